"""Polynomial relations between series, or between lists of values, modulo a prime.

A basis of all the relations (a Hermite-Pade basis) is updated one equation at a time. For m series
and N equations that takes m N operations on rows of length N, where a dense nullspace takes N^2.
A row is one `nmod_poly`: the N errors that the relation leaves, and above them its coefficients,
that of x^j in its i-th polynomial at place j m + i. So the degree of a row counts its unknowns.
"""

from bisect import insort
from collections.abc import Callable, Sequence

from attrs import frozen
from flint import nmod_poly

Relation = list[nmod_poly]


@frozen
class Relations:
    """Relations, shortest first, that hold in more equations than they have unknowns.

    They hold in the first `equations`, of which `spare` were not needed to fix the first.
    """

    found: list[Relation]
    equations: int
    spare: int


def series_relations(series: Sequence[nmod_poly], count: int, spare: int) -> Relations | None:
    """Polynomials p_i with sum of p_i(x) series[i] = O(x^k), for the best k <= `count`.

    >>> fibonacci = nmod_poly([1, 1, 2, 3, 5, 8, 13, 21], 101)
    >>> series_relations([fibonacci**0, fibonacci], 8, 1).found
    [[1, x^2 + x + 100]]
    """

    def times_x(errors: nmod_poly, relation: nmod_poly, k: int) -> nmod_poly:
        return errors.left_shift(1).truncate(count) + relation.left_shift(count + len(series))

    return _relations(series, count, spare, times_x)


def value_relations(values: Sequence[nmod_poly], count: int, spare: int) -> Relations | None:
    """Polynomials p_i with sum of p_i(x) values[i][x] = 0 for x < k, for the best k <= `count`."""

    def times_x_less_k(errors: nmod_poly, relation: nmod_poly, k: int) -> nmod_poly:
        raised = errors.derivative().left_shift(1) + relation.left_shift(count + len(values))
        return raised - (errors + relation.left_shift(count)) * k

    return _relations(values, count, spare, times_x_less_k)


def _relations(
    columns: Sequence[nmod_poly],
    count: int,
    least_spare: int,
    mend: Callable[[nmod_poly, nmod_poly, int], nmod_poly],
) -> Relations | None:
    """The basis when its shortest row has the most spare equations, if those are enough.

    `mend` multiplies a row by the linear factor that makes the k-th equation hold.
    """
    one = nmod_poly([1], columns[0].modulus())
    rows = [c.truncate(count) + one.left_shift(count + i) for i, c in enumerate(columns)]
    best, equations, spare = [], 0, least_spare
    for k in range(count):
        failing = [(i, error) for i, row in enumerate(rows) if (error := row[k])]
        if failing:
            (first, error), *others = failing
            pivot, inverse = rows[first], 1 / error
            for i, error in others:
                rows[i] -= pivot * (error * inverse)
            del rows[first]
            insort(rows, mend(pivot.truncate(count), pivot.right_shift(count), k), key=len)
        if (surplus := k + 1 - (rows[0].degree() - count)) >= spare:
            best, equations, spare = list(rows), k + 1, surplus
    found = [
        _unpacked(row.right_shift(count), len(columns))
        for row in best
        if equations - (row.degree() - count) >= least_spare
    ]
    return Relations(found, equations, spare) if found else None


def _unpacked(packed: nmod_poly, width: int) -> Relation:
    coefficients = packed.coeffs()
    return [nmod_poly(coefficients[i::width], packed.modulus()) for i in range(width)]
