"""The C-finite ansatz: a linear recurrence with constant coefficients."""

from nzero.algebra import ONE, Scalar
from nzero.algebra.modular import minimal_polynomial
from nzero.algebra.polynomials import Coefficients, product
from nzero.algebra.scalars import is_rational
from nzero.ansatz._evidence import SPARE, convincing, integers, leading_zeros
from nzero.ansatz._least_denominator import least_denominator, symmetric_denominator
from nzero.ansatz._lifting import images
from nzero.ansatz._rational import fit_of, fit_of_definition, guessed_denominator, terms_for_order
from nzero.plugin import Ansatz, Fit, Sample, hookimpl

_SCARCE_TERMS = 250  # only in a list as short is a symmetric denominator worth a dense search


class CFiniteAnsatz(Ansatz):
    name = "c-finite"
    summary = "a linear recurrence with constant coefficients, or rational generating function"
    rank = 20
    example = "{problem: formula, params: {term: 'Sum(fibonacci(k)^2, (k, 0, n))'}}"
    terms_needed = staticmethod(terms_for_order)

    def sizes(self, count: int) -> str:
        return f"order up to {max(count - SPARE, 0) // 2}"

    def fit(self, sample: Sample) -> Fit | None:
        if fit := fit_of_definition(sample):
            return fit
        tail, guess = sample.tail, guessed_denominator(sample.sequence)
        if sample.complete:
            denominator = least_denominator(tail, len(tail) // 2, guess)
            return fit_of(sample, denominator, 0, len(tail) // 2) if denominator else None
        if not (terms := tail[leading_zeros(tail) :]):
            return fit_of(sample, (ONE,), len(tail)) if len(tail) >= SPARE else None
        many_fractions = len(terms) > _SCARCE_TERMS and not integers(terms)
        if (many_fractions or not is_rational(terms)) and not _short_modulo_a_prime(terms):
            return None
        if denominator := least_denominator(terms, (len(terms) - SPARE) // 2, guess):
            unknowns = len(denominator) - 1
        elif sample.sequence.finite and len(terms) <= _SCARCE_TERMS and is_rational(terms):
            denominator = symmetric_denominator(terms, SPARE)
            unknowns = (len(denominator or ()) - 1) // 2
        if not denominator:
            return None
        half = terms[: max(len(terms) // 2, len(denominator))]
        length = max(len(product(half, denominator, len(half))), len(denominator) - 1)
        spare = _informative(terms, denominator, length) - unknowns
        # Fatou's lemma: with such a denominator, the terms cannot stay integers.
        if integers(terms) and not integers(denominator) and spare < unknowns:
            return None
        if not convincing(terms, spare):
            return None
        return fit_of(sample, denominator, spare, len(tail) - len(terms) + length)


def _short_modulo_a_prime(terms: list[Scalar]) -> bool:
    """A quick test, as surds and unrelated denominators take longest when nothing fits."""
    values = next(images(terms), None)
    if values is None:
        return False
    annihilator = minimal_polynomial(list(map(int, values)), values[0].modulus())
    return 2 * (len(annihilator) - 1) + SPARE <= len(terms)


def _informative(terms: list[Scalar], denominator: Coefficients, length: int) -> int:
    """How many of the recurrence's equations read a nonzero term: 0 = 0 confirms nothing."""
    taps = [i for i, c in enumerate(denominator) if c != 0]
    return sum(any(terms[n - i] != 0 for i in taps) for n in range(length, len(terms)))


@hookimpl
def nzero_ansatzes() -> list[Ansatz]:
    return [CFiniteAnsatz()]
