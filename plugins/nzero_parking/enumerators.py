"""The whole distribution of the area and of the sum, for one n and a.

Both this and `series.py` rest on one identity, which docs/proofs/parking.md proves:

    sum_n Q(n,a)(x) z^n/n! = H(x^a z)/H(z),   H(z) = sum_n x^binomial(n,2) (z/(x - 1))^n/n!.
"""

from fractions import Fraction
from functools import lru_cache
from math import comb, sqrt

from flint import fmpz_poly

from nzero.errors import BadInput, TooLarge
from nzero_parking.functions import check_sizes, greatest_sum

MAX_WORK = 2 * 10**9  # n^2 times the degree: n = 250 for a = 1
MAX_DEGREE = 10**6


@lru_cache(maxsize=4)
def _area_counts(n: int, a: int) -> tuple[int, ...]:
    if n * n * greatest_sum(n, a) > MAX_WORK or greatest_sum(n, a) > MAX_DEGREE:
        raise TooLarge(f"the distribution for n = {n} and a = {a} is past the limit")
    # Multiplied out, the identity needs only shifts of the (x - 1)^m Q(m,a), and no products.
    scaled: list[fmpz_poly] = []
    for m in range(n + 1):
        lower = fmpz_poly()
        for k, polynomial in enumerate(scaled):
            lower = lower.left_shift(m - k) + polynomial * comb(m, k)
        scaled.append(fmpz_poly([1]).left_shift(comb(m, 2) + a * m) - lower)
    return tuple(map(int, (scaled[n] // fmpz_poly([-1, 1]) ** n).coeffs()))


def area_polynomial(n: int, a: int = 1) -> fmpz_poly:
    """Q(n,a): the sum of x^area over the a-parking functions of length n."""
    check_sizes(n, a)
    return fmpz_poly(list(_area_counts(n, a)))


def sum_polynomial(n: int, a: int = 1) -> fmpz_poly:
    """P(n,a): the sum of x^(sum of the entries) over the a-parking functions of length n.

    >>> sum_polynomial(2)
    2*x^3 + x^2
    """
    return fmpz_poly(area_polynomial(n, a).coeffs()[::-1]).left_shift(n)


def area_distribution(n: int, a: int = 1) -> list[Fraction]:
    """The probabilities of the areas 0, 1, 2, ..."""
    check_sizes(n, a)
    counts = _area_counts(n, a)
    total = sum(counts)
    return [Fraction(count, total) for count in counts]


def scaled_distribution(n: int, a: int = 1) -> list[tuple[float, float]]:
    """For each area, (area - mean)/deviation and the height of its bar in a histogram of area 1."""
    probabilities = area_distribution(n, a)
    mean, square = (sum(p * k**r for k, p in enumerate(probabilities)) for r in (1, 2))
    if square == mean**2:
        raise BadInput(f"for n = {n} and a = {a} the area is constant, so it cannot be scaled")
    deviation = sqrt(square - mean**2)
    return [(float(k - mean) / deviation, p * deviation) for k, p in enumerate(probabilities)]
