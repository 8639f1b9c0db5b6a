"""The first coefficients of Q(n,a)(1 + w), from which every moment follows.

With [m] = 1 + x + ... + x^(m-1), the logarithmic derivative of the identity in `enumerators.py` is

    Q(n + 1, a) = sum_k binomial(n, k) [a (k + 1)] Q(k, 1) Q(n - k, a),

Kreweras's recurrence when a = 1. It has no division, so it can be cut at w^order. For symbolic a
a series is packed into one polynomial in a, with w = a^stride.
"""

from functools import lru_cache
from math import comb, factorial

from flint import fmpq, fmpq_poly

from nzero import progress
from nzero.algebra import Scalar
from nzero.algebra.polynomials import polynomial_in

# Enough for the three rows that one order reads, at the greatest order.
_CACHED_SERIES = 1500


def direct_terms(order: int) -> int:
    """How many n are served for this order: N0, and some to spare."""
    return 4 * order + 16


def _precision(order: int) -> int:
    """The order at which to cut. Rounding it up lets the jobs of a `for` range share series."""
    step = 2 if order <= 6 else 5 if order <= 20 else 10
    return order + -order % step


def _stride(a: int | None, precision: int) -> int:
    # The coefficient of w^j in Q(n,a) has degree at most n + j in a.
    return direct_terms(precision) + precision if a is None else 1


@lru_cache(maxsize=_CACHED_SERIES)
def _series(n: int, a: int | None, precision: int) -> fmpq_poly:
    """Q(n,a)(1 + w). The lower n are asked for in rising order, so the recursion stays shallow."""
    lower = [_series(k, a, precision) for k in range(n)]
    length, total = (precision + 1) * _stride(a, precision), fmpq_poly([] if n else [1])
    progress.report("Generating terms", n, direct_terms(precision))
    for k in range(n):
        total += _block(k, a, precision).mul_low(lower[n - 1 - k], length) * comb(n - 1, k)
    return total


@lru_cache(maxsize=_CACHED_SERIES)
def _block(k: int, a: int | None, precision: int) -> fmpq_poly:
    """[a (k + 1)] Q(k, 1), where [m] is the sum of binomial(m, j + 1) w^j."""
    stride, m = _stride(a, precision), fmpq_poly([0, 1] if a is None else [a]) * (k + 1)
    binomial, bracket, ordinary = fmpq_poly([1]), fmpq_poly(), fmpq_poly()
    for j in range(precision + 1):
        binomial = binomial * (m - j) / (j + 1)
        bracket += binomial.left_shift(j * stride)
        ordinary += fmpq_poly([_series(k, 1, precision)[j]]).left_shift(j * stride)
    return bracket.mul_low(ordinary, (precision + 1) * stride)


def derivative(n: int, a: int | None, j: int, order: int) -> Scalar:
    """The j-th derivative of Q(n,a) at x = 1, for j <= `order`. An `a` of None is the symbol.

    >>> derivative(2, None, 0, 1), derivative(3, 1, 1, 1)
    (a^2 + 2*a, 15)
    """
    assert j <= order and n < direct_terms(order)
    precision = _precision(order)
    stride = _stride(a, precision)
    part = _series(n, a, precision).right_shift(j * stride).truncate(stride) * factorial(j)
    return polynomial_in(part.coeffs(), "a") if a is None else fmpq(part[0])
