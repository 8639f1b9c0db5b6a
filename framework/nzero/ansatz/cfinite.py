"""The C-finite ansatz: a linear recurrence with constant coefficients."""

from nzero.algebra import Scalar
from nzero.algebra.polynomials import Coefficients, product
from nzero.algebra.scalars import is_rational
from nzero.ansatz._least_denominator import least_denominator, symmetric_denominator
from nzero.ansatz._rational import SPARE, fit_of, terms_for_order
from nzero.plugin import Ansatz, Fit, Sample, hookimpl


class CFiniteAnsatz(Ansatz):
    name = "c-finite"
    summary = "a linear recurrence with constant coefficients, or rational generating function"
    rank = 20
    example = "{problem: formula, params: {term: 'Sum(fibonacci(k)^2, (k, 0, n))'}}"
    terms_needed = staticmethod(terms_for_order)

    def fit(self, sample: Sample) -> Fit | None:
        tail = sample.tail
        terms = tail[next((i for i, term in enumerate(tail) if term != 0), len(tail)) :]
        if sample.complete:
            denominator = least_denominator(tail, len(tail) // 2)
            return fit_of(sample, denominator, 0) if denominator else None
        if denominator := least_denominator(terms, (len(terms) - SPARE) // 2):
            spare = _informative(terms, denominator) - (len(denominator) - 1)
            if spare >= SPARE or (not terms and len(tail) >= SPARE):
                return fit_of(sample, denominator, spare)
        elif sample.sequence.finite and is_rational(terms):
            denominator = symmetric_denominator(terms, SPARE)
            if denominator:
                spare = _informative(terms, denominator) - (len(denominator) - 1) // 2
                return fit_of(sample, denominator, spare) if spare >= SPARE else None
        return None


def _informative(terms: list[Scalar], denominator: Coefficients) -> int:
    """How many of the recurrence's equations read a nonzero term: 0 = 0 confirms nothing."""
    order = len(denominator) - 1
    length = max(len(product(terms, denominator, len(terms))), order)
    taps = [i for i, c in enumerate(denominator) if c != 0]
    return sum(any(terms[n - i] != 0 for i in taps) for n in range(length, len(terms)))


@hookimpl
def nzero_ansatzes() -> list[Ansatz]:
    return [CFiniteAnsatz()]
