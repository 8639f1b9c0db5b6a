"""Linear relations between rational functions, with polynomials in one variable as weights."""

from collections import defaultdict

from flint import fmpq

from nzero.algebra import ZERO, RationalFunction, Scalar
from nzero.algebra.linear import first_dependency
from nzero.algebra.operators import common_denominator
from nzero.algebra.rational_function import quotient
from nzero_coq.syntax import Refused

MAX_SYSTEM = 10_000  # coefficients in the polynomials of one linear system

_SAMPLE = fmpq(100_003, 101)


def dependency(values: list[Scalar], variable: str) -> list[Scalar] | None:
    """The shortest list of polynomials that combines the first values to 0."""
    found = first_dependency(_system(values, variable))
    scale = common_denominator(found or [])
    return found and [c * scale for c in found]


def likely_length(values: list[Scalar], variable: str) -> int | None:
    """The length of that list, judged quickly with a number for the variable."""

    def sampled(c: Scalar) -> Scalar:
        return c.subs({variable: _SAMPLE}) if isinstance(c, RationalFunction) else c

    found = first_dependency([list(map(sampled, row)) for row in _system(values, variable)])
    return None if found is None else len(found)


def _system(values: list[Scalar], variable: str) -> list[list[Scalar]]:
    """A column for each value, and a row for each monomial in the other variables."""
    scale = common_denominator(values)
    polynomials = [value * scale for value in values]
    if sum(len(p.numerator) for p in polynomials if isinstance(p, RationalFunction)) > MAX_SYSTEM:
        raise Refused("the linear system for the proof is too large")
    rows: dict[object, list[Scalar]] = defaultdict(lambda: [ZERO] * len(values))
    for column, polynomial in enumerate(polynomials):
        for monomial, coefficient in _by_monomial(polynomial, variable).items():
            rows[monomial][column] = coefficient
    return list(rows.values())


def _by_monomial(polynomial: Scalar, variable: str) -> dict[object, Scalar]:
    if not isinstance(polynomial, RationalFunction):
        return {(): polynomial}
    context = polynomial.numerator.context()
    parts: dict[object, dict[tuple[int, ...], fmpq]] = defaultdict(dict)
    for exponents, c in polynomial.numerator.terms():
        powers = list(zip(context.names(), map(int, exponents), strict=True))
        others = tuple((name, e) for name, e in powers if e and name != variable)
        parts[others][tuple(e * (name == variable) for name, e in powers)] = c
    return {others: quotient(context.from_dict(terms)) for others, terms in parts.items()}
