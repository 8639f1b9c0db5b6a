"""The ansatz A + B E1: polynomials in n and the parameters, and a problem's auxiliary sequences."""

from nzero.algebra import ONE, symbol
from nzero.algebra.polynomials import fraction_in
from nzero.kernel import Formula, Sequence, Space
from nzero.plugin import Ansatz, Fit, Sample, hookimpl

SPARE = 6
MAX_UNKNOWNS = 400
_SHOWN_TERMS = 10  # a known formula needs no terms, but its result shows some


class PolynomialPlusAuxiliary(Ansatz):
    name = "polynomial-plus-e1"
    summary = "A + B*E1, with polynomials A and B and a sequence E1 that the problem supplies"
    rank = 40
    example = "{problem: parking, params: {statistic: area, moment: 2, kind: factorial}}"

    def applies(self, sequence: Sequence) -> bool:
        return bool(sequence.auxiliaries)

    def terms_needed(self, sequence: Sequence, space: Space) -> int | None:
        from nzero.routes.auxiliary import KnownFormula, LinearInAuxiliary

        if isinstance(space, LinearInAuxiliary):
            return max(space.n0, _SHOWN_TERMS)
        return _SHOWN_TERMS if isinstance(space, KnownFormula) else None

    def fit(self, sample: Sample) -> Fit | None:
        from nzero.routes.auxiliary import KnownFormula, LinearInAuxiliary

        space, names = sample.space, list(sample.sequence.auxiliaries)
        if isinstance(space, KnownFormula):
            return Fit(Formula(space.formula), sample.offset, 0)
        if isinstance(space, LinearInAuxiliary):
            enough = len(sample.terms) >= space.n0
            return (
                _fit(sample, sample.offset, [space.auxiliary], [*space.degrees]) if enough else None
            )
        size = min(len(sample.tail) - SPARE, MAX_UNKNOWNS) // (len(names) + 1)
        return (
            _fit(sample, sample.start, names, [size - 1] * (len(names) + 1)) if size > 0 else None
        )


def _fit(sample: Sample, start: int, names: list[str], degrees: list[int]) -> Fit | None:
    """The combination of 1 and the named auxiliaries that fits the terms from n = `start` on."""
    from nzero.algebra.combination import polynomial_combination
    from nzero.routes.auxiliary import formula_of

    terms, auxiliaries = sample.terms[start - sample.offset :], sample.sequence.auxiliaries
    cases = range(start, start + len(terms))
    basis = [[ONE] * len(terms), *([auxiliaries[name].term(n) for n in cases] for name in names)]
    if (polynomials := polynomial_combination(start, terms, basis, degrees)) is None:
        return None
    total = sum(p * x for p, x in zip(polynomials, [ONE, *map(symbol, names)], strict=True))
    unknowns = sum(len(fraction_in(p, "n")[0]) for p in polynomials)
    return Fit(Formula(formula_of(total, auxiliaries)), start, len(terms) - unknowns)


@hookimpl
def nzero_ansatzes() -> list[Ansatz]:
    return [PolynomialPlusAuxiliary()]
