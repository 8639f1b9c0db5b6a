"""Recurrence operators: tuples (p0, ..., pd) that stand for p0(n) a(n) + ... + pd(n) a(n - d)."""

from collections.abc import Mapping, Sequence
from functools import reduce

from flint import fmpq, fmpq_mpoly

from nzero.algebra.elimination import fraction_over
from nzero.algebra.polynomials import Coefficients, flint_polynomial, trimmed
from nzero.algebra.rational_function import RationalFunction, quotient, ring, symbol
from nzero.algebra.scalars import ONE, ZERO, Scalar, as_integer, parameters_of
from nzero.errors import TooLarge

MAX_FACTORED_TERMS = 900


def composed(value: Scalar, images: Mapping[str, Scalar]) -> Scalar:
    """Put polynomials for some variables, all at once. A pole raises ZeroDivisionError."""
    if not isinstance(value, RationalFunction):
        return value
    names = value.numerator.context().names()
    context = ring(parameters_of(images.values()).union(set(names) - images.keys()) or ["n"])
    fractions = (fraction_over(images.get(name, symbol(name)), context) for name in names)
    points = [above / below for above, below in fractions]  # raises unless it is a polynomial
    return quotient(
        *(p.compose(*points, ctx=context) for p in (value.numerator, value.denominator))
    )


def shifted(value: Scalar, by: int, name: str = "n") -> Scalar:
    """The rational function at n + `by`."""
    return composed(value, {name: symbol(name) + by}) if by else value


def derivative(value: Scalar, name: str) -> Scalar:
    """The derivative of a rational function."""
    if name not in parameters_of([value]):
        return ZERO
    p, q = value.numerator, value.denominator
    return quotient(p.derivative(name) * q - p * q.derivative(name), q * q)


def numerator(value: Scalar) -> Scalar:
    """The numerator of a rational function; a number is its own."""
    return quotient(value.numerator) if isinstance(value, RationalFunction) else value


def denominator(value: Scalar) -> Scalar:
    """The monic denominator of a rational function; 1 for a number."""
    return quotient(value.denominator) if isinstance(value, RationalFunction) else ONE


def common_denominator(values: Sequence[Scalar]) -> Scalar:
    """The least polynomial whose products with the values are polynomials."""
    return reduce(lambda common, value: common * denominator(common * value), values, ONE)


def degree_in(polynomial: Scalar, name: str) -> int:
    """The degree in one variable; -1 for 0."""
    if name not in parameters_of([polynomial]):
        return -1 if polynomial == 0 else 0
    p = polynomial.numerator
    return int(p.degrees()[p.context().names().index(name)])


def irreducible_factors(polynomial: Scalar) -> list[tuple[Scalar, int]]:
    """The non-constant factors, with integer coefficients, and their multiplicities."""
    if not isinstance(polynomial, RationalFunction):
        return []
    parts = polynomial.numerator.factor_squarefree()[1]
    if any(len(part) > MAX_FACTORED_TERMS for part, _ in parts):
        raise TooLarge(f"a polynomial of more than {MAX_FACTORED_TERMS} terms would be factored")
    return [(quotient(p), int(e * f)) for part, e in parts for p, f in part.factor()[1]]


def without_parameters(polynomial: fmpq_mpoly, variables: Sequence[str]) -> fmpq_mpoly:
    """A polynomial in `variables` that is 0 wherever this one is 0 for all parameter values."""
    context = polynomial.context()
    kept = [name in variables for name in context.names()]
    parts: dict[tuple[int, ...], dict[tuple[int, ...], fmpq]] = {}
    for exponents, c in polynomial.terms():
        own = tuple(e if keep else 0 for e, keep in zip(exponents, kept, strict=True))
        parts.setdefault(tuple(e - x for e, x in zip(exponents, own, strict=True)), {})[own] = c
    return min(map(context.from_dict, parts.values()), key=lambda p: p.total_degree())


def integer_roots(value: Scalar) -> list[int]:
    """The integers n at which a nonzero rational function is 0, whatever its parameters are.

    >>> n, x = symbol("n"), symbol("x")
    >>> integer_roots((n - 100) * (2 * n - 7) * (n - x))
    [100]
    """
    assert value != 0
    if "n" not in parameters_of([value]):
        return []
    p = without_parameters(value.numerator, ["n"])
    coefficients = [ZERO] * (int(p.total_degree()) + 1)
    for exponents, c in p.terms():
        coefficients[sum(exponents)] = c
    roots = (as_integer(root) for root, _ in flint_polynomial(coefficients).roots())
    return sorted(n for n in roots if n is not None and value.numerator.subs({"n": n}).is_zero())


def past_roots(value: Scalar, start: int) -> int:
    """The least n >= `start` from which on a nonzero rational function is finite and not 0."""
    return max([start, *(n + 1 for p in (value, 1 / value) for n in integer_roots(p))])


def with_integer_coefficients(polynomials: Sequence[Scalar]) -> Coefficients:
    """The polynomials times a number: coprime integer coefficients, the very first positive."""
    numbers = [
        c
        for p in polynomials
        if p != 0
        for c in (p.numerator.coeffs() if isinstance(p, RationalFunction) else [p])
    ]
    above = reduce(lambda x, c: x.gcd(c.p), numbers, ZERO.p)
    below = reduce(lambda x, c: x.lcm(c.q), numbers, ONE.q)
    scale = fmpq(below, above) * (1 if numbers[0] > 0 else -1)
    return trimmed([p * scale for p in polynomials])


def operator_product(left: Sequence[Scalar], right: Sequence[Scalar]) -> Coefficients:
    """The operator that applies `right`, and then `left`."""
    result = [ZERO] * (len(left) + len(right) - 1)
    for i, p in enumerate(left):
        for j, q in enumerate(right):
            if p != 0:
                result[i + j] += p * shifted(q, -i)
    return tuple(result)
