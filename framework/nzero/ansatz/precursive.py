"""The P-recursive ansatz: a linear recurrence with polynomial coefficients."""

from flint import fmpq_poly

from nzero.algebra import symbol
from nzero.algebra.polynomials import (
    Coefficients,
    flint_polynomial,
    fraction_in,
    polynomial_in,
    value_at,
)
from nzero.algebra.scalars import is_rational
from nzero.ansatz._evidence import leading_zeros
from nzero.errors import BadInput
from nzero.kernel import Formula, LinearRecurrence
from nzero.language import mul
from nzero.plugin import Ansatz, Fit, Form, Sample, hookimpl


class PRecursiveAnsatz(Ansatz):
    name = "p-recursive"
    summary = "a linear recurrence with polynomial coefficients"
    rank = 60
    example = "{problem: formula, params: {term: 'Sum(binomial(n, k)^3, (k, 0, n))'}}"

    def fit(self, sample: Sample) -> Fit | None:
        from nzero.ansatz._least_operator import least_recurrence

        zeros = leading_zeros(sample.tail)
        terms, first = sample.tail[zeros:], sample.start + zeros
        if not (found := least_recurrence(terms)):
            return None
        coefficients = [_in_n(p, first) for p in found.coefficients]
        recurrence = LinearRecurrence(tuple(polynomial_in(p, "n") for p in coefficients))
        start = max(
            first + found.start if found.start else sample.start, sample.start + recurrence.order
        )
        forms: tuple[Form, ...] = ()
        if recurrence.order == 1 and all(map(is_rational, [terms, *coefficients])):
            p0, p1 = map(flint_polynomial, coefficients)
            forms = _closed_form(p0, p1, sample, start)
        return Fit(recurrence, start, found.spare, forms)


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
