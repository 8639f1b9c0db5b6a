"""The P-recursive ansatz: a linear recurrence with polynomial coefficients."""

from functools import reduce

from flint import fmpq_poly, fmpz

from nzero.algebra import Scalar, symbol
from nzero.algebra.polynomials import (
    Coefficients,
    flint_polynomial,
    fraction_in,
    polynomial_in,
    value_at,
)
from nzero.algebra.scalars import is_rational
from nzero.ansatz._evidence import box_sizes, leading_zeros
from nzero.errors import BadInput
from nzero.kernel import Formula, LinearRecurrence
from nzero.language import mul
from nzero.plugin import Ansatz, Fit, Form, Sample, hookimpl

_SCARCE_TERMS = 100


class PRecursiveAnsatz(Ansatz):
    name = "p-recursive"
    summary = "a linear recurrence with polynomial coefficients"
    rank = 60
    example = "{problem: formula, params: {term: 'Sum(binomial(n, k)^3, (k, 0, n))'}}"

    def sizes(self, count: int) -> str:
        from nzero.ansatz._least_operator import MAX_ORDER, MAX_TERMS

        return box_sizes("order", MAX_ORDER, min(count - 1, MAX_TERMS))

    def fit(self, sample: Sample) -> Fit | None:
        from nzero.ansatz._least_operator import least_recurrence

        zeros = leading_zeros(sample.tail)
        terms, first = sample.tail[zeros:], sample.start + zeros
        if found := least_recurrence(terms):
            coefficients = [_in_n(p, first) for p in found.coefficients]
        elif found := least_recurrence(_over_factorials(terms, first)):
            coefficients = _times_factorials([_in_n(p, first) for p in found.coefficients])
        else:
            return None
        recurrence = LinearRecurrence(tuple(polynomial_in(p, "n") for p in coefficients))
        start = max(
            first + found.start if found.start else sample.start, sample.start + recurrence.order
        )
        forms: tuple[Form, ...] = ()
        if recurrence.order == 1 and all(map(is_rational, [terms, *coefficients])):
            p0, p1 = map(flint_polynomial, coefficients)
            forms = _closed_form(p0, p1, sample, start)
        return Fit(recurrence, start, found.spare, forms)


def _over_factorials(terms: list[Scalar], first: int) -> list[Scalar]:
    """a(n)/n!, if terms are scarce: for labelled objects its recurrence has far fewer unknowns."""
    if not (first >= 0 and first + len(terms) <= _SCARCE_TERMS and is_rational(terms)):
        return []
    return [term / fmpz.fac_ui(n) for n, term in enumerate(terms, first)]


def _times_factorials(coefficients: list[Coefficients]) -> list[Coefficients]:
    """The recurrence of a(n) from that of a(n)/n!. What cancels is 0 only for 0 <= n < order."""
    falling, scaled = fmpq_poly([1]), []
    for i, p in enumerate(coefficients):
        scaled.append(flint_polynomial(p) * falling)
        falling *= fmpq_poly([-i, 1])
    common = reduce(fmpq_poly.gcd, scaled)
    return [tuple((p / common).coeffs()) for p in scaled]


def _in_n(p: Coefficients, first: int) -> Coefficients:
    """p(n - first)."""
    if is_rational(p):
        return tuple(flint_polynomial(p)(fmpq_poly([-first, 1])).coeffs())
    return fraction_in(value_at(p, symbol("n") - first), "n")[0]


def _closed_form(p0: fmpq_poly, p1: fmpq_poly, sample: Sample, start: int) -> tuple[Form, ...]:
    """The solution of p0 a(n) + p1 a(n - 1) = 0, as far back as it agrees with the terms."""
    from nzero.ansatz._hypergeometric import hypergeometric_shape

    sequence, stop = sample.sequence, sample.offset + len(sample.terms)
    # A term at a zero of p0 does not follow from the one before it.
    free = [n for n in range(start, stop) if p0(n) == 0 and sequence.term(n) != 0]
    anchor = next((n for n in range(max([start - 1, *free]), stop) if sequence.term(n) != 0), None)
    if anchor is None or (shape := hypergeometric_shape(-p1, p0, anchor)) is None:
        return ()
    try:
        formula = Formula(mul(sequence.term(anchor) / sequence.evaluator(shape)(anchor), shape))
        failures = [n for n, _ in formula.failures(sequence, sample.offset, anchor)]
    except (BadInput, ZeroDivisionError):
        return ()
    return (Form(formula, max(failures, default=sample.offset - 1) + 1),)


@hookimpl
def nzero_ansatzes() -> list[Ansatz]:
    return [PRecursiveAnsatz()]
