"""A readable closed form for the coefficients of a rational function, where one exists.

Roots of unity give a quasi-polynomial, written with (-1)^n and Mod. Rational roots give powers,
m-th roots of rationals give powers with a floor, powers of the golden ratio give Fibonacci numbers,
and other quadratic roots give surds.
"""

from collections import Counter
from collections.abc import Iterator
from itertools import islice
from math import lcm

from flint import fmpq, fmpq_poly, fmpz_poly

from nzero.algebra import ONE, ZERO, RationalFunction, Scalar, Surd, sqrt
from nzero.algebra.linear import solve
from nzero.algebra.polynomials import (
    Coefficients,
    coefficients_in,
    flint_polynomial,
    interpolate,
    polynomial_in,
)
from nzero.algebra.scalars import is_rational
from nzero.errors import TooLarge
from nzero.kernel import RationalGF
from nzero.language import Expr, N, Num, add, call, compile_expression, expression

MAX_ORDER = 4000
MAX_EXPONENTIALS = 24
MAX_PERIODIC_TERMS = 16
MAX_PERIOD = 5000
MAX_CLASSES = 6


def closed_form(gf: RationalGF) -> Expr | None:
    """A formula for the coefficient of t^n, valid from `gf.regular_from` on."""
    factors = _factors(gf.denominator) if gf.order <= MAX_ORDER else None
    if factors is None:
        return None
    cyclotomic, orders, degree, shapes = fmpq_poly([1]), [], 0, []
    for factor, multiplicity in factors:
        if is_rational(factor) and (d := _cyclotomic_order(factor)):
            cyclotomic *= flint_polynomial(factor) ** multiplicity
            orders.append(d)
            degree = max(degree, multiplicity)
        elif basis := _exponentials(factor):
            shapes += [(f, multiplicity) for f in basis]
        else:
            return None
    unknowns, period = sum(multiplicity for _, multiplicity in shapes), lcm(*orders)
    if unknowns > MAX_EXPONENTIALS or period > MAX_PERIOD or period * degree > 4 * MAX_PERIOD:
        return None

    start, count = gf.regular_from, max(gf.order, period * degree)
    terms = list(islice(gf.coefficients(start), count))
    exponential = _exponential_part(shapes, cyclotomic.coeffs(), terms, start)
    function = compile_expression(exponential)
    rest = [terms[i] - function(start + i) for i in range(period * degree)]
    periodic = _quasi_polynomial(rest, start, orders) if degree else Num(0)
    return None if periodic is None else exponential + periodic


def _factors(denominator: Coefficients) -> list[tuple[Coefficients, int]] | None:
    """The irreducible factors, each with constant term 1; None if they cannot all be small."""
    if is_rational(denominator):
        polynomial = flint_polynomial(denominator)
        # Roots of unity keep a polynomial's height down, so a tall one is not worth factoring.
        degree = polynomial.degree()
        if degree > 2 * MAX_EXPONENTIALS and polynomial.numer().height_bits() > 2 * degree:
            return None
        if (found := _few_but_cyclotomic(polynomial.numer())) is None:
            return None
        factors = [(tuple(map(fmpq, f.coeffs())), m) for f, m in found]
    elif len(denominator) > MAX_EXPONENTIALS or any(isinstance(c, Surd) for c in denominator):
        return [(denominator, 1)] if len(denominator) == 2 else None
    else:
        symbolic: RationalFunction = polynomial_in(denominator, "_t")
        factors = [(coefficients_in(f, "_t"), int(m)) for f, m in symbolic.numerator.factor()[1]]
    return [(tuple(c / f[0] for c in f), m) for f, m in factors if len(f) > 1]


def _few_but_cyclotomic(polynomial: fmpz_poly) -> list[tuple[fmpz_poly, int]] | None:
    """The factors, if few roots are not of a short period. FLINT is slow on many cyclotomics."""
    if polynomial.degree() <= 2 * MAX_EXPONENTIALS:
        return list(polynomial.factor()[1])
    factors, period = [], 1
    for rest, multiplicity in polynomial.factor_squarefree()[1]:
        value, orders = rest(2), iter(range(1, MAX_PERIOD + 1))
        while rest.degree() > MAX_EXPONENTIALS:
            d = next((d for d in orders if lcm(period, d) <= MAX_PERIOD), None)
            if d is None:
                return None
            if value % (factor := fmpz_poly.cyclotomic(d))(2) == 0 and rest % factor == 0:
                factors.append((factor, multiplicity))
                rest, period = rest / factor, lcm(period, d)
        factors += [(factor, multiplicity) for factor, _ in rest.factor()[1]]
    return factors


def _cyclotomic_order(factor: Coefficients) -> int:
    polynomial = flint_polynomial(factor) / factor[-1]
    return int(polynomial.numer().is_cyclotomic()) if polynomial.denom() == 1 else 0


def _exponentials(factor: Coefficients) -> list[Expr] | None:
    """A basis of the sequences whose denominator is this factor."""
    if len(factor) == 2:
        return [expression(-factor[1], factored=True) ** N]
    if (m := len(factor) - 1) <= MAX_CLASSES and all(c == 0 for c in factor[1:-1]):
        base = expression(-factor[-1], factored=True)  # it is geometric on each class modulo m
        return [base ** call("floor", (N + r) / m) for r in range(m)]
    if len(factor) != 3 or not is_rational(factor):
        return None
    trace, norm = -factor[1], factor[2]
    m, lucas, following = 1, 1, 3
    while lucas < abs(trace):
        m, lucas, following = m + 1, following, lucas + following
    if lucas == abs(trace) and norm == (-1) ** m:
        sign = Num(1) if trace > 0 else Num(-1) ** N
        return [sign * call("fibonacci", m * N + 1), sign * call("fibonacci", m * N)]
    try:
        root = sqrt(trace**2 - 4 * norm)
    except TooLarge:
        return None
    return [expression((trace + r) / 2) ** N for r in (root, -root)]


def _exponential_part(
    shapes: list[tuple[Expr, int]], cyclotomic: list[fmpq], terms: list[Scalar], start: int
) -> Expr:
    """Solve for the polynomials that multiply the shapes, once the quasi-polynomial is killed."""
    unknowns = sum(multiplicity for _, multiplicity in shapes)
    if not unknowns:
        return Num(0)
    taps = [(i, c) for i, c in enumerate(reversed(cyclotomic)) if c]

    def killed(values: list[Scalar]) -> list[Scalar]:
        return [sum((c * values[n + i] for i, c in taps), ZERO) for n in range(unknowns)]

    indices, columns = range(start, start + unknowns + len(cyclotomic) - 1), []
    for shape, multiplicity in shapes:
        values = list(map(compile_expression(shape), indices))
        for j in range(multiplicity):
            columns.append(killed([v * n**j for v, n in zip(values, indices, strict=True)]))
    solution = iter(solve(list(zip(*columns, strict=True)), killed(terms)) or ())
    return add(*(_times(list(islice(solution, m)), shape) for shape, m in shapes))


def _times(polynomial: list[Scalar] | Coefficients, shape: Expr) -> Expr:
    value = polynomial_in(polynomial, "n")
    return Num(0) if value == 0 else expression(value, factored=True) * shape


def _quasi_polynomial(terms: list[Scalar], start: int, orders: list[int]) -> Expr | None:
    period = lcm(*orders)
    degree = len(terms) // period
    classes = {}  # the coefficients of the polynomial on each residue class
    for i in range(period):
        found = interpolate(range(start + i, start + len(terms), period), terms[i::period])
        classes[(start + i) % period] = found + (ZERO,) * (degree - len(found))
    if period <= 2:
        pairs = list(zip(classes[0], classes[period - 1], strict=True))
        mean, swing = ([(x + sign * y) / 2 for x, y in pairs] for sign in (1, -1))
        return _times(mean, Num(1)) + _times(swing, Num(-1) ** N)

    periods = sorted(d for d in orders if not any(e > d and e % d == 0 for e in orders))
    weights: dict[tuple[int, int], list[Scalar]] = {}
    for j in range(degree):
        values = [classes[r][j] for r in range(period)]
        for p in reversed(periods):  # averaging splits off the part of period p
            part = [sum(values[r::p], ZERO) * p / period for r in range(p)]
            values = [value - part[r % p] for r, value in enumerate(values)]
            for key, weight in _sawteeth(part):
                weights.setdefault(key, [ZERO] * degree)[j] += weight
    if len(weights) > MAX_PERIODIC_TERMS:
        return None
    shapes = {(p, r): call("Mod", N + r, p) if p > 1 else Num(ONE) for p, r in weights}
    return add(*(_times(weights[key], shapes[key]) for key in sorted(weights)))


def _sawteeth(values: list[Scalar]) -> Iterator[tuple[tuple[int, int], Scalar]]:
    """Write a periodic function as a sum of weights times Mod(n + r, p), where p = 1 means 1.

    Mod(n + r, p) rises by 1, except that it falls by p - 1 where p divides n + r. So one such
    term is needed for each of the function's unusual steps.
    """
    p = next(p for p in range(1, len(values) + 1) if values == values[:p] * (len(values) // p))
    steps = [values[r] - values[r - 1] for r in range(p)]
    usual, constant = Counter(steps).most_common(1)[0][0], values[0]
    for r in range(p):
        if (weight := (usual - steps[-r]) / p) != 0:
            yield (p, r), weight
            constant -= weight * r
    yield (1, 0), constant
