"""What the polynomial and C-finite ansätze share: from a denominator to a fit."""

from nzero.algebra.polynomials import Coefficients, product
from nzero.ansatz._closed_form import closed_form
from nzero.kernel import CFinite, Formula, RationalGF, Sequence, Space
from nzero.plugin import Fit, Form, Sample

# Without a bound, a fit needs this many more equations than unknowns (the thesis's rule).
SPARE = 3


def terms_for_order(sequence: Sequence, space: Space) -> int | None:
    """Twice the length: that many terms determine a C-finite sequence."""
    if not isinstance(space, CFinite):
        return None
    return 2 * (max(space.start - sequence.offset, 0) + space.order) + 1


def fit_of(sample: Sample, denominator: Coefficients, spare: int) -> Fit:
    """The generating function with this least denominator, and a closed form if it has one."""
    numerator = product(sample.terms, denominator, len(sample.terms))
    gf = RationalGF.of(numerator, denominator, sample.offset, sample.offset)
    formula = closed_form(gf)
    forms = () if formula is None else (Form(Formula(formula), gf.regular_from),)
    return Fit(gf, sample.offset, spare, forms)
