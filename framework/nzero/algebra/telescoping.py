"""The search for a telescoping certificate. Nothing here is trusted: the kernel checks the answer.

The algorithms are Gosper's (order 0) and Zeilberger's.
"""

from functools import lru_cache

from nzero.algebra.elimination import Elimination
from nzero.algebra.operators import (
    common_denominator,
    degree_in,
    denominator,
    irreducible_factors,
    numerator,
    shifted,
    with_integer_coefficients,
)
from nzero.algebra.polynomials import Coefficients, fraction_in
from nzero.algebra.rational_function import symbol
from nzero.algebra.scalars import ONE, ZERO, Scalar, as_integer
from nzero.errors import TooLarge

MAX_ORDER = 8
MAX_DEGREE = 70  # in k, of the polynomials in Gosper's equation


@lru_cache(maxsize=64)
def telescoper(along_k: Scalar, along_n: Scalar, step: int, k: str) -> tuple[Coefficients, Scalar]:
    """Polynomials p[j](n), and R(n, k), such that G = R F makes the following true.

        p[0] F(n, k) + p[1] F(n + step, k) + ... = G(n, k + 1) - G(n, k)

    F is given by `along_k` = F(n, k + 1)/F(n, k) and `along_n` = F(n + step, k)/F(n, k).

    >>> n, k = symbol("n"), symbol("k")
    >>> telescoper((n - k) / (k + 1), (n + 1) / (n + 1 - k), 1, "k")
    ((2, -1), (-k)/(k - n - 1))
    """
    ratios = [ONE]
    for order in range(MAX_ORDER + 1):
        if found := _of_order(along_k, ratios, k):
            return found
        ratios.append(ratios[-1] * shifted(along_n, step * order))
    raise TooLarge(f"no telescoping recurrence has order {MAX_ORDER} or less")


def _of_order(along_k: Scalar, ratios: list[Scalar], k: str) -> tuple[Coefficients, Scalar] | None:
    """Solve Gosper's equation a x(k + 1) - b x(k) = c (p[0] ratios[0] + ...) below, for x and p."""
    below = common_denominator(ratios)
    _afford(degree_in(below, k))
    a, b, c = _gosper_form(along_k * below / shifted(below, 1, k), k)
    b = shifted(b, -1, k)
    rights = [ratio * below * c for ratio in ratios]
    unknowns = max(_degree_bound(a, b, max(degree_in(p, k) for p in rights), k) + 1, 0)
    _afford(unknowns)
    v = symbol(k)
    lefts = [b * v**i - a * (v + 1) ** i for i in range(unknowns)]
    # The left sides have rising degrees, so with the highest power as pivot they are in echelon.
    elimination = Elimination(pivot=max)
    for column in lefts + rights:
        relation = elimination.add(dict(enumerate(fraction_in(column, k)[0])))
        if relation and len(relation) > unknowns:
            p = with_integer_coefficients(relation[unknowns:])
            x = sum((w * v**i for i, w in enumerate(relation[:unknowns])), ZERO)
            return p, x * (p[-1] / relation[-1]) * (b / (c * below))
    return None


def _afford(degree: int) -> None:
    if degree > MAX_DEGREE:
        raise TooLarge(f"a telescoping certificate would have a degree above {MAX_DEGREE}")


def _gosper_form(ratio: Scalar, k: str) -> tuple[Scalar, Scalar, Scalar]:
    """Write ratio = a/b c(k + 1)/c(k), where a(k) and b(k + h) are coprime for all h >= 0."""
    a, b, c = numerator(ratio), denominator(ratio), ONE
    above, below = (dict(irreducible_factors(p)) for p in (a, b))
    pairs = [(h, f, g) for f in above for g in below if (h := _distance(f, g, k))]
    for h, f, g in sorted(pairs, key=lambda triple: triple[0]):
        e = min(above[f], below[g])
        _afford(degree_in(c, k) + e * h * degree_in(f, k))
        above[f], below[g] = above[f] - e, below[g] - e
        a, b = a / shifted(g, h, k) ** e, b / g**e
        for i in range(h if e else 0):
            c *= shifted(g, i, k) ** e
    return a, b, c


def _distance(f: Scalar, g: Scalar, k: str) -> int | None:
    """The h > 0 for which f(k) is a multiple of g(k + h), if there is one."""
    p, q = fraction_in(f, k)[0], fraction_in(g, k)[0]
    if len(p) != len(q) or len(p) < 2:
        return None
    h = as_integer((p[-2] / p[-1] - q[-2] / q[-1]) / (len(p) - 1))
    return h if h and h > 0 and f * q[-1] == shifted(g, h, k) * p[-1] else None


def _degree_bound(a: Scalar, b: Scalar, right: int, k: str) -> int:
    """The greatest degree of an x for which a x(k + 1) - b x(k) has degree at most `right`."""
    degree = max(degree_in(a, k), degree_in(b, k))
    if degree_in(a - b, k) == degree:
        return right - degree
    gap = (ZERO, *fraction_in(b - a, k)[0]) + (ZERO,) * degree
    cancelling = as_integer(gap[degree] / fraction_in(a, k)[0][-1])
    return max(right - degree + 1, -1 if cancelling is None else cancelling)
