"""The search for a telescoping certificate. Nothing here is trusted: the kernel checks the answer.

The algorithms are Gosper's (order 0) and Zeilberger's.
"""

from functools import lru_cache
from itertools import accumulate
from operator import mul

from flint import fmpq, nmod_mat

from nzero.algebra.atoms import limited
from nzero.algebra.elimination import Elimination
from nzero.algebra.modular import primes, residues, specialised
from nzero.algebra.operators import (
    common_denominator,
    degree_in,
    denominator,
    irreducible_factors,
    numerator,
    shifted,
    with_integer_coefficients,
)
from nzero.algebra.polynomials import Coefficients, flint_polynomial, fraction_in
from nzero.algebra.rational_function import symbol
from nzero.algebra.scalars import ONE, ZERO, Scalar, as_integer, parameters_of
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
    # With numbers for n and the parameters, an order that is too low is ruled out cheaply.
    names = sorted(parameters_of([along_k, along_n]) - {k})
    point = {name: fmpq(1, 1009 + 2 * i * i) for i, name in enumerate(names)}
    factors: list[Scalar] = []
    for order in range(MAX_ORDER + 1):
        if _may_be_solvable([along_k, *factors], point, k) and (
            found := _solved(_Equation(along_k, factors, k))
        ):
            return found
        factors.append(shifted(along_n, step * order))
    raise TooLarge(f"no telescoping recurrence has order {MAX_ORDER} or less")


class _Equation:
    """Gosper's equation: a x(k + 1) - b x(k) = c (p[0] + p[1] factors[0] + ...) below.

    Its columns are the coefficients of the unknowns, which are those of x, and the p[j].
    """

    def __init__(self, along_k: Scalar, factors: list[Scalar], k: str) -> None:
        ratios = list(accumulate(factors, lambda x, y: limited(x * y), initial=ONE))
        below = limited(common_denominator(ratios))
        _afford(degree_in(below, k))
        a, b, c = _gosper_form(along_k * below / shifted(below, 1, k), k)
        b = shifted(b, -1, k)
        rights = [limited(ratio * below * c) for ratio in ratios]
        degree = _degree_bound(a, b, max(degree_in(p, k) for p in rights), k)
        _afford(degree)
        v = symbol(k)
        self.powers = [v**i for i in range(degree + 1)]
        lefts = [b * v**i - a * (v + 1) ** i for i in range(degree + 1)]
        self.columns = [fraction_in(p, k)[0] for p in lefts + rights]
        self.multiplier = b / (c * below)  # takes x to the certificate


def _may_be_solvable(ratios: list[Scalar], point: dict[str, fmpq], k: str) -> bool:
    """The cheap test. At a pole or a zero of a ratio the point says nothing."""
    try:
        sample, *sampled = numbers = specialised(ratios, point)
    except ZeroDivisionError:
        return True
    return any(x == 0 for x in numbers) or _seems_solvable(_Equation(sample, sampled, k))


def _seems_solvable(equation: _Equation) -> bool:
    """Whether an equation with numbers has a solution modulo a prime in which some p is not 0."""
    prime, height = next(primes()), max(map(len, equation.columns))
    rows = [residues(flint_polynomial(c).numer(), height, prime) for c in equation.columns]
    lefts = rows[: len(equation.powers)]
    rank = nmod_mat(lefts, prime).rank() if lefts else 0
    return bool(nmod_mat(rows, prime).rank() < rank + len(rows) - len(lefts))


def _solved(equation: _Equation) -> tuple[Coefficients, Scalar] | None:
    # The first columns have rising degrees, so with the highest power as pivot they are in echelon.
    elimination, unknowns = Elimination(pivot=max), len(equation.powers)
    for column in equation.columns:
        relation = elimination.add(dict(enumerate(column)))
        if relation and len(relation) > unknowns:
            p = with_integer_coefficients(relation[unknowns:])
            x = sum(map(mul, relation, equation.powers), ZERO)
            return p, x * (p[-1] / relation[-1]) * equation.multiplier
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
            c = limited(c * shifted(g, i, k) ** e)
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
