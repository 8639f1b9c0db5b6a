"""The P-recursive ansatz: a linear recurrence with polynomial coefficients."""

from functools import reduce

from attrs import evolve
from flint import fmpq_poly, fmpz

from nzero.algebra import Scalar, Surd, parameters_of
from nzero.algebra.polynomials import Coefficients, flint_polynomial, fraction_in, polynomial_in
from nzero.algebra.scalars import is_rational
from nzero.algebra.shift import shifted_by
from nzero.ansatz._evidence import SPARE, box_sizes, integers, leading_zeros
from nzero.kernel import LinearRecurrence, Sequence, Space
from nzero.plugin import Ansatz, Fit, Sample, hookimpl

_SCARCE_TERMS = 100
_INTEGRAL_TERMS = 30


class PRecursiveAnsatz(Ansatz):
    name = "p-recursive"
    summary = "a linear recurrence with polynomial coefficients"
    rank = 60
    example = "{problem: formula, params: {term: 'Sum(binomial(n, k)^3, (k, 0, n))'}}"

    def sizes(self, count: int) -> str:
        from nzero.ansatz._least_operator import MAX_ORDER, MAX_TERMS

        return box_sizes("order", MAX_ORDER, min(count - 1, MAX_TERMS))

    def terms_needed(self, sequence: Sequence, space: Space) -> int | None:
        """Enough to find the bound's own recurrence, even if half of the terms are 0."""
        from nzero.ansatz._least_operator import MAX_TERMS
        from nzero.routes.precursive import PRecursive

        if not isinstance(space, PRecursive):
            return None
        late = max(space.stop - sequence.offset, 0)
        if len(parameters_of(space.coefficients)) > 3:  # n, and so many that terms are huge
            return late + space.order + 1
        most = MAX_TERMS if space.order > 1 else late + sequence.effort  # no order is less than 1
        return min(2 * (late + (space.order + 1) * (space.degree + 2) + SPARE), most, MAX_TERMS)

    def fit(self, sample: Sample) -> Fit | None:
        if not (fit := _least(sample) or _of_bound(sample)):
            return None
        from nzero.ansatz._solution import solved

        assert isinstance(fit.statement, LinearRecurrence)
        form = solved(fit.statement, fit.start, sample.sequence)
        return evolve(fit, forms=(form,)) if form else fit


def _least(sample: Sample) -> Fit | None:
    from nzero.ansatz._least_operator import least_recurrence

    zeros = leading_zeros(sample.tail)
    terms, first = sample.tail[zeros:], sample.start + zeros
    if found := least_recurrence(terms, [shifted_by(p, first) for p in _known(sample.space)]):
        coefficients = [shifted_by(p, -first) for p in found.coefficients]
    elif found := least_recurrence(_over_factorials(terms, first)):
        coefficients = _times_factorials([shifted_by(p, -first) for p in found.coefficients])
    else:
        return None
    if any(isinstance(c, Surd) for p in coefficients if len(p) > 1 for c in p):
        return None  # the kernel has no such polynomials
    recurrence = LinearRecurrence(tuple(polynomial_in(p, "n") for p in coefficients))
    start = first + found.start if found.start else sample.start
    # With little to spare, integers should be continued as integers.
    if sample.space is None and found.spare < sum(map(len, coefficients)) - 1 and integers(terms):
        known = len(sample.terms)
        continued = recurrence.solution(sample.sequence, sample.offset + known)
        if not integers(continued.terms(known + _INTEGRAL_TERMS)[known:]):
            return None
    return Fit(recurrence, max(start, sample.start + recurrence.order), found.spare)


def _known(space: Space | None) -> list[Coefficients]:
    """The bound's own recurrence, if it has one."""
    if space is None:
        return []
    from nzero.routes.precursive import PRecursive

    polynomials = space.coefficients if isinstance(space, PRecursive) else ()
    fractions = (fraction_in(p, "n") for p in polynomials)
    return [tuple(c / below for c in above) for above, (below,) in fractions]


def _of_bound(sample: Sample) -> Fit | None:
    """The bound's own recurrence, for a sequence that is beyond the search."""
    if not sample.complete:
        return None
    from nzero.routes.precursive import PRecursive

    if not isinstance(space := sample.space, PRecursive):
        return None
    recurrence, start = LinearRecurrence(space.coefficients), sample.start + space.order
    if space.start > sample.offset + len(sample.terms):
        return Fit(recurrence, max(start, space.start), 0)
    failures = (n + 1 for n, _ in recurrence.failures(sample.sequence, start, space.start))
    return Fit(recurrence, max(failures, default=start), 0)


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


@hookimpl
def nzero_ansatzes() -> list[Ansatz]:
    return [PRecursiveAnsatz()]
