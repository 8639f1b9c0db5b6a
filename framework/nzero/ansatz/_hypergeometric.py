"""A closed form for a sequence whose ratio a(n)/a(n - 1) is a rational function.

The ratio's irreducible factors are grouped into classes of shifts of each other. Within a class
they telescope to a rational function, up to a power of one member. Those that remain give
factorials by Gauss's multiplication formula, or else binomials, or else a product.
"""

from collections import Counter
from math import gcd

from flint import fmpq, fmpq_poly

from nzero.algebra import ONE
from nzero.algebra.polynomials import polynomial_in
from nzero.language import Expr, Iterated, N, call, expression, mul, power

MAX_SHIFT = 2000
MAX_MULTIPLE = 60  # the greatest m in (m n)!

# Monic irreducible polynomials in n, by their coefficients, with their exponents.
Factors = Counter[tuple[fmpq, ...]]


def hypergeometric_shape(above: fmpq_poly, below: fmpq_poly, start: int) -> Expr | None:
    """An expression h, defined for n >= `start`, with h(n)/h(n - 1) = `above`/`below`.

    >>> from nzero.language import plain
    >>> plain(hypergeometric_shape(fmpq_poly([-2, 4]), fmpq_poly([1, 1]), 0))
    'factorial(2*n)/(factorial(n + 1)*factorial(n))'
    """
    base = above.leading_coefficient() / below.leading_coefficient()
    ratio = _factors(above)
    ratio.subtract(_factors(below))
    parts: Counter[Expr] = Counter()
    # A zero of the ratio ends the sequence, unless a later pole cancels it.
    while (end := _last_unmatched_zero(ratio, start)) is not None:
        ratio.subtract({_linear(-end): 1, _linear(0): -1})
        parts[call("binomial", end - 1, N)] += 1
        base = -base
    if (split := _telescoped(ratio)) is None:
        return None
    rational, classes = split
    factorials, base = _factorials(classes, base)
    for m, exponent in sorted(factorials.items()):
        sign = 1 if exponent > 0 else -1
        for _ in range(abs(exponent)):
            parts[call("factorial", m * N + _absorbed(m, sign, rational, start))] += sign
    for factor, exponent in classes.items():
        if len(factor) == 2:
            parts[call("binomial", N + factor[0], N)] += exponent
        else:
            body = expression(polynomial_in(factor, "k"))
            parts[Iterated("Product", body, "k", mul(start + 1), N)] += exponent
    value = ONE
    for factor, exponent in rational.items():
        value *= polynomial_in(factor, "n") ** exponent
    powers = [(base.p, N), (base.q, -N)]
    return mul(
        *(power(fmpq(b), e) for b, e in powers if b != 1),
        expression(value, factored=True),
        *(power(part, exponent) for part, exponent in parts.items() if exponent),
    )


def _factors(polynomial: fmpq_poly) -> Factors:
    pairs = polynomial.factor()[1]
    return Counter({tuple((f / f.leading_coefficient()).coeffs()): int(m) for f, m in pairs})


def _linear(constant: fmpq | int) -> tuple[fmpq, ...]:
    return ONE * constant, ONE


def _moved(factor: tuple[fmpq, ...], k: int) -> tuple[fmpq, ...]:
    return tuple(fmpq_poly(list(factor))(fmpq_poly([k, 1])).coeffs())


def _last_unmatched_zero(ratio: Factors, start: int) -> int | None:
    roots = {int(-f[0].p): e for f, e in ratio.items() if len(f) == 2 and f[0].q == 1}
    late = {root: e for root, e in roots.items() if root > max(start, 0)}
    return max(root for root, e in late.items() if e > 0) if sum(late.values()) > 0 else None


def _telescoped(ratio: Factors) -> tuple[Factors, Factors] | None:
    """R and C with ratio = C R(n)/R(n - 1), where no two factors of C are shifts of each other.

    A linear factor of C is n + c with -1 < c <= 0.
    """
    rational: Factors = Counter()
    classes: Factors = Counter()
    for factor, exponent in ratio.items():
        shift = int((factor[-2] / (len(factor) - 1)).ceil())
        if abs(shift) > MAX_SHIFT:
            return None
        classes[member := _moved(factor, -shift)] += exponent
        for k in range(min(shift, 0) + 1, max(shift, 0) + 1):
            rational[_moved(member, k)] += exponent if shift > 0 else -exponent
    return rational, classes


def _factorials(classes: Factors, base: fmpq) -> tuple[Counter[int], fmpq]:
    """Take from `classes` the exponents of the (m n)!, whose ratio is m^m prod (n - j/m)."""
    exponents: Counter[int] = Counter()
    for m in range(MAX_MULTIPLE, 1, -1):
        found = {classes[_linear(fmpq(-j, m))] for j in range(m) if gcd(j, m) == 1}
        if len(found) == 1 and (exponent := found.pop()):
            exponents[m], base = exponent, base / fmpq(m) ** (m * exponent)
            classes.subtract({_linear(fmpq(-j, m)): exponent for j in range(m)})
    # Each linear factor that is left becomes n! binomial(n + c, n).
    exponents[1] = sum(exponent for factor, exponent in classes.items() if len(factor) == 2)
    del classes[_linear(0)]
    return exponents, base


def _absorbed(m: int, sign: int, rational: Factors, start: int) -> int:
    """The s for which (m n + s)!^sign, in place of (m n)!^sign, takes most out of `rational`."""
    s = 0
    while sign * rational[factor := _linear(fmpq(s + 1, m))] > 0:
        s, rational[factor] = s + 1, rational[factor] - sign
    while sign * rational[factor := _linear(fmpq(s, m))] < 0 and m * start + s > 0:
        s, rational[factor] = s - 1, rational[factor] + sign
    return s
