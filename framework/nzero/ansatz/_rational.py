"""What the polynomial and C-finite ansätze share: from a denominator to a fit."""

from flint import nmod_poly

from nzero.algebra import Surd
from nzero.algebra.modular import primes
from nzero.algebra.polynomials import (
    Coefficients,
    flint_polynomial,
    fraction_in,
    polynomial_in,
    product,
    without_root_one,
)
from nzero.algebra.scalars import is_rational
from nzero.ansatz._closed_form import MAX_EXPONENTIALS, closed_form
from nzero.errors import TooLarge
from nzero.kernel import Formula, RationalGF, Sequence, Space
from nzero.plugin import Fit, Form, Sample
from nzero.routes.cfinite import CFinite

MAX_DEGREE = 3000  # of a polynomial that is fitted


def length_in(sequence: Sequence, space: CFinite) -> int:
    """A bound on the length, max(deg Q, deg P + 1), of the generating function P/Q."""
    return max(space.start - sequence.offset, 0) + space.order


def terms_for_order(sequence: Sequence, space: Space) -> int | None:
    """Twice the length: that many terms determine a C-finite sequence."""
    if not isinstance(space, CFinite) or space.spectrum.greatest_multiplicity > MAX_DEGREE + 1:
        return None
    return max(2 * length_in(sequence, space), 1)


def guessed_denominator(sequence: Sequence) -> list[int]:
    """What the sequence's transfer matrix has guessed while making the terms; or nothing."""
    return getattr(getattr(sequence, "automaton", None), "guess", [])


def fit_of_definition(sample: Sample) -> Fit | None:
    """The lowest terms of a rational function that defines the sequence; they need no search."""
    given = sample.sequence.defined_by
    if not (sample.space and given and isinstance(gf := given.statement, RationalGF)):
        return None
    p, q = gf.numerator, gf.denominator
    if gf.lowest < sample.offset or any(isinstance(c, Surd) for c in p + q):
        return None
    p, q = fraction_in(polynomial_in(p, "_t") / polynomial_in(q, "_t"), "_t")
    if len(without_root_one(q)[0]) == 1:  # it is for the polynomial ansatz
        return None
    return _with_closed_form(RationalGF.of(p, q, gf.lowest, sample.offset), 0)


def _is_mostly_reciprocal(denominator: Coefficients) -> bool:
    """Whether all but a few roots may be roots of unity, as they are in a closed form.

    Their inverses are roots too. Seeing that modulo a prime is far quicker than factoring.
    """
    if len(denominator) <= 2 * MAX_EXPONENTIALS or not is_rational(denominator):
        return True
    image = nmod_poly(flint_polynomial(denominator).numer(), next(primes()))
    return bool(image.degree() - image.gcd(image.reverse()).degree() <= MAX_EXPONENTIALS)


def fit_of(sample: Sample, denominator: Coefficients, spare: int, length: int | None = None) -> Fit:
    """The generating function with this least denominator, and a closed form if it has one.

    The denominator annihilates the sample's tail from place `length` on, if that is known.
    """
    head = sample.terms[: None if length is None else sample.start - sample.offset + length]
    numerator = product(head, denominator, len(head))
    return _with_closed_form(
        RationalGF.of(numerator, denominator, sample.offset, sample.offset), spare
    )


def _with_closed_form(gf: RationalGF, spare: int) -> Fit:
    try:
        formula = closed_form(gf) if _is_mostly_reciprocal(gf.denominator) else None
    except TooLarge:  # such as 2^n at a huge offset
        formula = None
    forms = () if formula is None else (Form(Formula(formula), gf.regular_from),)
    return Fit(gf, gf.offset, spare, forms)
