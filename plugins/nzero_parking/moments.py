"""From the factorial moments of the area to any moment. It serves numbers and formulas alike."""

from collections.abc import Callable

from flint import fmpz

from nzero.algebra import ONE, ZERO, Scalar
from nzero.algebra.moments import central_moment


def raw_moment(factorial: Callable[[int], Scalar], order: int) -> Scalar:
    """E X^order from the factorial moments of X, by Stirling numbers of the second kind."""
    return sum((factorial(j) * fmpz.stirling_s2(order, j) for j in range(1, order + 1)), ZERO)


def moment(
    statistic: str, kind: str, order: int, factorial: Callable[[int], Scalar], top: Scalar
) -> Scalar:
    """A moment of the area X, or of the sum `top` - X, given the factorial moments of X."""
    if statistic == "area" and kind != "central":
        return factorial(order) if kind == "factorial" else raw_moment(factorial, order)
    known = [ONE, *map(factorial, range(1, order + 1))]
    raw = [ONE, *(raw_moment(known.__getitem__, j) for j in range(1, order + 1))]
    sign = -1 if statistic == "sum" else 1
    if kind == "central":
        return central_moment(raw) * sign**order
    # Otherwise it is the mean of p(top - X), for p(y) = y^order or y (y - 1) ... (y - order + 1).
    coefficients = [ONE]
    for i in range(order):
        root = top - i if kind == "factorial" else top
        shifted = zip([*coefficients, ZERO], [ZERO, *coefficients], strict=True)
        coefficients = [c * root - lower for c, lower in shifted]
    return sum((c * m for c, m in zip(coefficients, raw, strict=True)), ZERO)
