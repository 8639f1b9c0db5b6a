"""The totals of all the powers of a statistic at once, from one matrix without marks.

Give a step that adds x to X the factor z^x, and put z = 1 + w. The coefficient of w^m in a term is
then the total of binomial(X, m), so series that are cut after w^r give every total up to X^r.
One addition of such series does the work of some r^2 additions in the matrices with marks.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from math import factorial
from typing import Any

from attrs import frozen
from flint import fmpz, fmpz_poly

from nzero.algebra import ONE, Scalar, as_integer, scalar, symbol
from nzero.algebra.polynomials import flint_polynomial, fraction_in
from nzero.errors import TooLarge
from nzero.routes.transfer.automaton import Automaton, discover
from nzero.routes.transfer.factors import Factored
from nzero.routes.transfer.reduction import Vector
from nzero.routes.transfer.tally import Tally

_FEWEST_ADDITIONS = 1000  # a term, for a second search for states to pay
_MOST_INCREMENT = 10_000


def is_slow(marked: Automaton) -> bool:
    """Whether a matrix with marks is large, and its weights are too long for machine words."""
    return marked.cost >= _FEWEST_ADDITIONS and marked._quickest.growth() is None


def all_totals(
    tally: Tally[Any], order: int, slope: int, residue: int
) -> Iterator[list[Scalar]] | None:
    """For the walks of `slope` j + `residue` strides, the totals of X^0, ..., X^`order`.

    None unless the weights are integers, and the increments are natural numbers.

    >>> ones = Tally([(0, 1, 0)], lambda _: [(0, 1, 0), (0, 1, 1)], lambda _: [(1, 0)])
    >>> next(all_totals(ones, 2, 3, 2))  # X = 0, 1, 1, 2
    [4, 4, 6]
    """
    with suppress(TooLarge):
        return _totals(_in_z(tally).every(slope, residue)._quickest, order)
    return None


def _in_z(tally: Tally[Any]) -> Automaton:
    @cache
    def monomial(weight: Scalar, increment: Scalar) -> Scalar:
        c, x = as_integer(ONE * weight), as_integer(ONE * increment)
        if c is None or x is None or not 0 <= x <= _MOST_INCREMENT:
            raise TooLarge("a step is no monomial over the integers")
        return c * symbol("z") ** x

    def step(state: Any) -> Iterator[tuple[Any, Scalar]]:
        return ((target, monomial(w, x)) for target, w, x in tally.moves(state))

    def final(state: Any) -> Scalar:
        return sum(monomial(w, x) for w, x in tally.final(state))

    initial: dict[Any, Scalar] = {}
    for state, w, x in tally.initial:
        initial[state] = initial.get(state, 0) + monomial(w, x)
    return discover(initial, step, final, tally.limit, tally.stride)


@frozen(eq=False)
class _Cut:
    """A series in w as a weight: its products are cut to `length` coefficients."""

    series: fmpz_poly
    length: int

    def __mul__(self, other: fmpz_poly | int) -> fmpz_poly | int:
        return other and self.series.mul_low(other, self.length)


def _totals(form: Factored, order: int) -> Iterator[list[Scalar]]:
    @cache
    def in_w(weight: Scalar) -> _Cut:
        in_z = flint_polynomial(fraction_in(scalar(weight), "z")[0]).numer()
        return _Cut(in_z(fmpz_poly([1, 1])).truncate(order + 1), order + 1)

    def weights(row: Vector) -> Vector:
        return {j: 1 if weight == 1 else in_w(weight) for j, weight in row.items()}

    factors = [list(map(weights, factor)) for factor in form.factors]
    final = {j: in_w(weight).series for j, weight in form.final.items()}
    # X^r is the sum of m! S(r, m) binomial(X, m), with Stirling numbers of the second kind.
    surjections = [
        [fmpz.stirling_s2(r, m) * factorial(m) for m in range(r + 1)] for r in range(order + 1)
    ]
    for term in map(fmpz_poly, Factored(weights(form.initial), factors, final).terms()):
        yield [ONE * sum(c * term[m] for m, c in enumerate(row)) for row in surjections]
