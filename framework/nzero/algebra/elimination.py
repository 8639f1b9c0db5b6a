"""Linear relations among sparse vectors of rational functions, found without fractions."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import Any

from flint import fmpq_mpoly, fmpq_mpoly_ctx

from nzero.algebra.rational_function import RationalFunction, quotient, ring
from nzero.algebra.scalars import ZERO, Scalar, parameters_of
from nzero.errors import NoBound, TooLarge

MAX_WORK = 150_000_000  # in the units of `_cost`; a few seconds

Vector = Mapping[Any, Scalar]
_Entries = dict[Any, fmpq_mpoly]
_Row = tuple[_Entries, _Entries]  # a vector, and the weights that make it from those given


def _cost(p: fmpq_mpoly, q: fmpq_mpoly) -> int:
    """Roughly the cost of a product. Coefficients grow with the degree."""
    size = (len(p) + len(q)) * (int(p.total_degree() + q.total_degree()) + 8)
    return size if p.context().nvars() == 1 else 4 * size + 2 * len(p) * len(q)


def fraction_over(value: Scalar, context: fmpq_mpoly_ctx) -> tuple[fmpq_mpoly, fmpq_mpoly]:
    """The numerator and denominator of a rational function or number."""
    if isinstance(value, RationalFunction):
        return value.over(context)
    return context.constant(value), context.constant(1)


class Elimination:
    """Takes vectors one by one, and tells when one is a combination of the earlier ones.

    `pivot` chooses among a row's keys; by default the one with the smallest entry.
    """

    def __init__(self, pivot: Callable[[Iterable[Any]], Hashable] | None = None) -> None:
        self._choose, self._context = pivot, ring(["n"])
        self._rows: list[tuple[Hashable, _Row]] = []
        self._count = self._work = 0

    def add(self, vector: Vector) -> list[Scalar] | None:
        """Polynomials c, the last not 0, such that the sum of c[i] * (i-th vector) is 0."""
        row = self._cleared({key: value for key, value in vector.items() if value != 0})
        self._count += 1
        for key, other in self._rows:
            if key in row[0]:
                row = self._reduced(row, other, key)
        entries, weights = row
        if not entries:
            return [quotient(weights[i]) if i in weights else ZERO for i in range(self._count)]
        if self._choose:
            self._rows.append((self._choose(entries), row))
        else:
            self._rows.append((min(entries, key=lambda key: len(entries[key])), row))
        return None

    def _cleared(self, vector: Vector) -> _Row:
        names = parameters_of(vector.values())
        if not names <= set(self._context.names()):
            self._context = ring([*names, *self._context.names()])
            for _, row in self._rows:
                for half in row:
                    half.update({i: p.project_to_context(self._context) for i, p in half.items()})
        fractions = {key: fraction_over(value, self._context) for key, value in vector.items()}
        common = self._context.constant(1)
        for _, below in fractions.values():
            common *= below / common.gcd(below)
        entries = {key: above * (common / below) for key, (above, below) in fractions.items()}
        return entries, {self._count: common}

    def _reduced(self, row: _Row, other: _Row, key: Hashable) -> _Row:
        """The combination of two rows that has no `key`, without its content."""
        p, q = other[0][key], row[0][key]
        common = p.gcd(q)
        p, q = p / common, q / common
        for factor, (entries, weights) in ((p, row), (q, other)):
            self._work += sum(_cost(factor, x) for x in (*entries.values(), *weights.values()))
        if self._work > MAX_WORK:
            raise TooLarge("the linear algebra would pass its limit")
        halves = []
        for mine, theirs in zip(row, other, strict=True):
            half = {i: p * x for i, x in mine.items()}
            for i, y in theirs.items():
                half[i] = half[i] - q * y if i in half else -q * y
            halves.append({i: x for i, x in half.items() if not x.is_zero()})
        content, *rest = sorted((x for half in halves for x in half.values()), key=len)
        scale = content.leading_coefficient()
        for x in rest:
            if content.is_constant():
                break
            content = content.gcd(x)
        content *= scale / content.leading_coefficient()
        entries, weights = ({i: x / content for i, x in half.items()} for half in halves)
        return entries, weights


def first_relation(vectors: Iterable[Vector], most: int) -> list[Scalar]:
    """The shortest linear relation among the first vectors, which may hold `most` + 1 of them.

    >>> from nzero.algebra import ONE, symbol
    >>> x = symbol("x")
    >>> p, q = first_relation([{0: ONE, 1: x}, {0: x, 1: x * x}], 5)
    >>> p / q
    -x
    """
    elimination, taken = Elimination(), []
    for _, vector in zip(range(most + 1), vectors, strict=False):
        taken.append(vector)
        if relation := elimination.add(vector):
            require_relation(relation, taken)
            return relation
    raise TooLarge(f"the order would be above {most}")


def require_relation(weights: Sequence[Scalar], vectors: Sequence[Vector]) -> None:
    """Check what elimination found, so that a proof need not trust the search."""
    total: dict[Any, Scalar] = {}
    for weight, vector in zip(weights, vectors, strict=True):
        for key, value in vector.items() if weight != 0 else ():
            total[key] = total.get(key, ZERO) + weight * value
    if weights[-1] == 0 or any(value != 0 for value in total.values()):
        raise NoBound("a relation found by elimination failed its check")
