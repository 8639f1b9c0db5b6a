"""Polynomial relations between series, or between lists of values, modulo a prime.

A basis of all the relations (a Hermite-Pade basis) is updated one equation at a time. For m series
and N equations that takes m N operations on rows of length N, where a dense nullspace takes N^2.
A row is one `nmod_poly`: the errors that the relation leaves, and above them its coefficients, that
of x^j in its i-th polynomial at place j m + i. So the degree of those counts its unknowns.
"""

from bisect import bisect
from collections import deque
from collections.abc import Callable, Iterator, Sequence

from attrs import frozen
from flint import nmod_poly

Relation = list[nmod_poly]
# From a row's errors and coefficients, the place of the k-th equation among the errors, and k:
# the same parts of the row times the linear factor that makes this equation hold.
_Mend = Callable[[nmod_poly, nmod_poly, int, int], tuple[nmod_poly, nmod_poly]]

_STRETCH = 24  # equations after which their errors, which are all 0 by then, are cut off


@frozen
class Relations:
    """Relations, shortest first, that hold in more equations than they have unknowns.

    They hold in the first `equations`, of which `spare` were not needed to fix the first.
    """

    found: list[Relation]
    equations: int
    spare: int


def series_relations(
    series: Sequence[nmod_poly], count: int, spare: int, unlikely: bool = False
) -> Relations | None:
    """Polynomials p_i with sum of p_i(x) series[i] = O(x^k), for the best k <= `count`.

    If a relation is `unlikely`, a quicker run first finds out whether there is one.

    >>> fibonacci = nmod_poly([1, 1, 2, 3, 5, 8, 13, 21], 101)
    >>> series_relations([fibonacci**0, fibonacci], 8, 1).found
    [[1, x^2 + x + 100]]
    """

    def times_x(errors: nmod_poly, p: nmod_poly, i: int, k: int) -> tuple[nmod_poly, nmod_poly]:
        return errors.truncate(count - k + i - 1).left_shift(1), p.left_shift(len(series))

    return _relations(series, count, spare, times_x, unlikely)


def value_relations(
    values: Sequence[nmod_poly], count: int, spare: int, unlikely: bool = False
) -> Relations | None:
    """Polynomials p_i with sum of p_i(x) values[i][x] = 0 for x < k, for the best k <= `count`."""

    def times_x_less_k(
        errors: nmod_poly, p: nmod_poly, i: int, k: int
    ) -> tuple[nmod_poly, nmod_poly]:
        # A derivative multiplies each error by its place.
        scaled = errors.right_shift(i).derivative().left_shift(i + 1)
        return scaled, p.left_shift(len(values)) - p * k

    return _relations(values, count, spare, times_x_less_k, unlikely)


def _relations(
    columns: Sequence[nmod_poly], count: int, least_spare: int, mend: _Mend, unlikely: bool
) -> Relations | None:
    errors, one = [c.truncate(count) for c in columns], nmod_poly([1], columns[0].modulus())
    if unlikely and not any(_bases(errors, count, least_spare, mend)):
        return None
    rows = [row + one.left_shift(count + i) for i, row in enumerate(errors)]
    if not (last := deque(_bases(rows, count, least_spare, mend), maxlen=1)):
        return None
    best, length, equations, spare = last[0]
    relations = (row.right_shift(length) for row in best)
    found = [_unpacked(p, len(columns)) for p in relations if equations - p.degree() >= least_spare]
    return Relations(found, equations, spare) if found else None


def _bases(
    rows: list[nmod_poly], count: int, spare: int, mend: _Mend
) -> Iterator[tuple[list[nmod_poly], int, int, int]]:
    """Yield the basis whenever its shortest row has as many spare equations as ever, and `spare` at
    least; with the number of errors in each row, and how many equations hold and are spare.

    The rows may be their errors alone, as the place of each one's last unknown is kept beside it.
    """
    rows, places, width, length = list(rows), list(range(len(rows))), len(rows), count
    for k in range(count):
        if (i := k % _STRETCH) == 0 and k:
            rows, length = [row.right_shift(_STRETCH) for row in rows], length - _STRETCH
        if (first := next((r for r in range(width) if rows[r][i]), None)) is not None:
            pivot, place = rows.pop(first), places.pop(first) + width
            monic = pivot * (1 / pivot[i])
            rows[first:] = [row - monic * row[i] for row in rows[first:]]
            errors, p = mend(pivot.truncate(length), pivot.right_shift(length), i, k)
            rows.insert(r := bisect(places, place), errors + p.left_shift(length) if p else errors)
            places.insert(r, place)
        if (surplus := k + 1 - places[0]) >= spare:
            yield list(rows), length, k + 1, (spare := surplus)


def _unpacked(packed: nmod_poly, width: int) -> Relation:
    coefficients = packed.coeffs()
    return [nmod_poly(coefficients[i::width], packed.modulus()) for i in range(width)]
