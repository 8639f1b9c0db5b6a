"""Eliminating unknowns by resultants. It serves small systems, which may hold parameters."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from math import prod

from flint import fmpq_poly

from nzero.algebra import ONE, Scalar, parameters_of, symbol
from nzero.algebra.modular import point_for, specialised
from nzero.algebra.operators import degree_in, irreducible_factors, numerator
from nzero.algebra.polynomials import flint_polynomial
from nzero.algebra.rational_function import quotient, ring
from nzero.errors import NoBound, TooLarge
from nzero.kernel import Lemma
from nzero.routes.grammar.system import System, Term

MAX_RESULTANT = 2_000_000  # the product of the two sizes and the square of the Sylvester order
_TERMS = 120

RESULTANTS = Lemma(
    "Elimination",
    "If two polynomials are 0 at some power series, then so is their resultant in any of the"
    " unknowns, and so is one of its irreducible factors.",
    "The resultant is a combination of the two with polynomial weights, and power series have no"
    " zero divisors. A factor is left out only if it has a nonzero coefficient at those series.",
)


def eliminated(
    polynomials: Iterable[Scalar], names: Collection[str], keep: Callable[[Scalar], bool]
) -> list[Scalar]:
    """Nonzero polynomials without `names` that are 0 wherever the given ones all are.

    Of each resultant, only the irreducible factors that `keep` accepts are kept.
    """
    remaining, names = [p for p in polynomials if p != 0], set(names)
    while choices := [(p, x) for p in remaining for x in sorted(names & parameters_of([p]))]:
        pivot, name = min(choices, key=lambda c: (degree_in(*c), len(c[0].numerator)))
        remaining.remove(pivot)
        for p in [p for p in remaining if degree_in(p, name) > 0]:
            remaining.remove(p)
            if (resultant := _resultant(pivot, p, name)) != 0:
                factors = (factor for factor, _ in irreducible_factors(resultant))
                remaining.append(prod(filter(keep, factors), start=ONE))
    return remaining


def _resultant(p: Scalar, q: Scalar, name: str) -> Scalar:
    context = ring(parameters_of([p, q]))
    first, second = p.over(context)[0], q.over(context)[0]
    if len(first) * len(second) * (degree_in(p, name) * degree_in(q, name)) ** 2 > MAX_RESULTANT:
        raise TooLarge("eliminating the unknowns would take too long")
    return quotient(first.resultant(second, name))


def is_nonzero_at(system: System) -> Callable[[Scalar], bool]:
    """A test that shows a polynomial not to be 0 at the solution, by a nonzero coefficient.

    Parameters get values, as a coefficient that is not 0 for one value is not 0.
    """
    point = point_for([ONE * term.weight for term in system.terms])

    def numeric(term: Term) -> Term:
        return Term(specialised([term.weight], point)[0], term.run, term.factors)

    sides = {x: tuple(map(numeric, side)) for x, side in system.equations.items()}  # type: ignore[arg-type]
    length = min(_TERMS // (1 + len(point)), system.affordable)
    series = System(sides).solution(length)
    values: dict[str, Sequence[Scalar]] = {x: [ONE * c for c in s] for x, s in series.items()}
    values |= {system.variable: [0 * ONE, ONE], **{x: [c] for x, c in point.items()}}
    return lambda p: not _value(p, values, length).is_zero()


def _value(polynomial: Scalar, series: Mapping[str, Sequence[Scalar]], length: int) -> fmpq_poly:
    if not parameters_of([polynomial]):
        return fmpq_poly([polynomial])
    p, total = polynomial.numerator, fmpq_poly()
    # A symbol that is in no weight may have any value.
    values = [flint_polynomial(series.get(x, [ONE * 48271])) for x in p.context().names()]
    for exponents, c in p.terms():
        term = fmpq_poly([c])
        for value, exponent in zip(values, exponents, strict=True):
            for _ in range(exponent):
                term = term.mul_low(value, length)
        total += term
    return total


def equation_by_elimination(system: System, unknown: str) -> Scalar:
    """The irreducible polynomial in the variable and one unknown that is 0 at the solution."""
    t, is_nonzero = symbol(system.variable), is_nonzero_at(system)

    def value(term: Term) -> Scalar:
        return prod(map(symbol, term.factors), start=t**term.run * term.weight)

    polynomials = [
        numerator(sum(map(value, side), -symbol(name)))  # type: ignore[arg-type]
        for name, side in system.equations.items()
    ]
    others = system.equations.keys() - {unknown}
    for polynomial in eliminated(polynomials, others, lambda p: not is_nonzero(p)):
        factors = [p for p, _ in irreducible_factors(polynomial) if not is_nonzero(p)]
        if len(factors) == 1:
            return factors[0]
    raise NoBound("the series is algebraic, but resultants do not single out its equation")
