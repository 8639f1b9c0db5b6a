"""A matrix as a product of sparse ones, which together take fewer additions than it does."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from functools import reduce
from itertools import chain
from math import lcm, prod
from operator import add, itemgetter
from typing import NamedTuple

from flint import fmpq

from nzero import progress
from nzero.algebra import Scalar
from nzero.errors import TooLarge
from nzero.routes.transfer.reduction import Matrix, System, Vector, advanced, renamed

# How many transitions between states are found at most.
MAX_TRANSITIONS = 6_000_000
MAX_PRODUCTS = 100_000_000  # of two entries, while factors are multiplied out


class Factored(NamedTuple):
    """A row u, a square matrix M as the product of `factors`, and a column v."""

    initial: Vector
    factors: list[Matrix]
    final: Vector

    @classmethod
    def of(cls, system: System) -> Factored:
        """With M as its only factor."""
        return cls(system.initial, [system.rows], system.final)

    def cost(self) -> int:
        """The additions that multiply a column by M, where each row takes at least one."""
        return sum(max(len(row) - 1, 1) for factor in self.factors for row in factor)

    def cleared(self) -> tuple[Factored, int, int]:
        """A form without fractions, whose j-th term is c d^j times this one's; and c and d.

        With any weight that is not a rational number, it is this form itself.
        """
        parts = [[self.initial], [self.final], *self.factors]
        kinds = {type(weight) for part in parts for row in part for weight in row.values()}
        if kinds - {int} != {fmpq}:
            return self, 1, 1
        scales = [lcm(*{int(w.denominator) for row in p for w in row.values()}) for p in parts]
        (u,), (v,), *factors = (
            [{j: int(weight * scale) for j, weight in row.items()} for row in part]
            for part, scale in zip(parts, scales, strict=True)
        )
        return Factored(u, factors, v), prod(scales[:2]), prod(scales[2:])

    def growth(self) -> int | None:
        """A bound G <= 2^28 on v, and on how much u or factors enlarge a column of integers.

        None if there is no such bound, or a weight is not an integer.
        """
        if not all(type(weight) is int for weight in self.weights()):
            return None
        steps = prod(map(_norm, self.factors))
        bound: int = max(steps, _norm([self.initial]), *map(abs, self.final.values()))
        return bound if bound <= 2**28 else None

    def terms(self) -> Iterator[Scalar]:
        """Yield u M^j v for j = 0, 1, ..."""
        return self.terms_of(self.columns())

    def terms_of(self, columns: Iterator[list[Scalar]]) -> Iterator[Scalar]:
        """Yield u times each of the columns."""
        total = _multiplier([self.initial])
        return (total(column)[0] for column in columns)

    def columns(self) -> Iterator[list[Scalar]]:
        """Yield M^j v for j = 0, 1, ..."""
        steps = list(map(_multiplier, reversed(self.factors)))
        column = [self.final.get(state, 0) for state in range(len(self.factors[0]))]
        while True:
            yield column
            for step in steps:
                column = step(column)

    def weights(self) -> list[Scalar]:
        """The nonzero entries of u, v and the factors."""
        vectors = chain([self.initial, self.final], *self.factors)
        return [weight for vector in vectors for weight in vector.values()]

    def held(self) -> int:
        """The most entries that a step holds at once: two columns, and the multiples of one."""
        return max(
            2 * len(factor) + len({pair for row in factor for pair in row.items() if pair[1] != 1})
            for factor in self.factors
        )


def afford(entries: int) -> None:
    """Refuse a matrix with too many nonzero entries."""
    if entries > MAX_TRANSITIONS:
        raise TooLarge(f"the transfer matrix has more than {MAX_TRANSITIONS:,} nonzero entries")


def of_walks(
    rows: Matrix, sources: list[int], name: Mapping[int, int], length: int
) -> list[Matrix]:
    """Factors of the matrix whose entry (i, b) weighs the walks from sources[i] to a state named b.

    The walks have `length` steps. States on the way that have equal rows share one.
    """
    levels = [sources]
    for _ in range(length - 1):
        levels.append(sorted({target for state in levels[-1] for target in rows[state]}))
    factors: list[Matrix] = []
    for level in reversed(levels[1:]):
        distinct: dict[frozenset[tuple[int, Scalar]], int] = {}
        name = {
            state: distinct.setdefault(frozenset(renamed(rows[state], name).items()), len(distinct))
            for state in level
        }
        factors.append(list(map(dict, distinct)))
    return [[renamed(rows[state], name) for state in sources], *reversed(factors)]


def product(factors: list[Matrix]) -> Matrix:
    """The factors multiplied out."""
    *waiting, right = factors
    work = 0
    while waiting:
        factor, lengths = waiting.pop(), list(map(len, right))
        work += (products := sum(lengths[j] for row in factor for j in row))
        # In a power the same factor comes again, and its products seldom get fewer.
        if work + products * sum(other is factor for other in waiting) > MAX_PRODUCTS:
            raise TooLarge(f"the transfer matrix takes more than {MAX_PRODUCTS:,} products to find")
        result, entries = [], 0
        for row in factor:
            progress.report("Merging states")
            result.append(advanced(row, [right]))
            afford(entries := entries + len(result[-1]))
        right = result
    return right


def _norm(matrix: Matrix) -> int:
    return max([1, *(sum(map(abs, row.values())) for row in matrix)])


def _multiplier(matrix: Matrix) -> Callable[[list[Scalar]], list[Scalar]]:
    """The map from a column x to `matrix` x."""
    # Each multiple of an entry of x is made once. They follow x, last first, and then comes a 0.
    multiples: dict[tuple[int, Scalar], int] = {}
    summands: list[Callable[[list[Scalar]], list[Scalar]]] = []
    for row in matrix:
        places = [
            j if weight == 1 else multiples.setdefault((j, weight), -2 - len(multiples))
            for j, weight in row.items()
        ]
        if len(places) > 1:
            summands.append(itemgetter(*places))
        else:
            summands.append(itemgetter(slice(places[0], places[0] + 1) if row else slice(-1, None)))

    def times(column: list[Scalar]) -> list[Scalar]:
        values = [*column, *(weight * column[j] for j, weight in reversed(multiples)), 0]
        return [reduce(add, pick(values)) for pick in summands]

    return times
