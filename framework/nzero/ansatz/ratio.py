"""The ansatz for a ratio of C-finite sequences: a generating function for each part."""

from nzero.algebra.polynomials import product
from nzero.ansatz._least_denominator import least_denominator
from nzero.ansatz._rational import guessed_denominator
from nzero.kernel import RationalGF, Sequence, Space
from nzero.plugin import Ansatz, Fit, Sample, hookimpl

SHOWN_TERMS = 10


class RatioAnsatz(Ansatz):
    name = "c-finite-ratio"
    summary = "a ratio of C-finite sequences, where the problem defines one"
    rank = 25
    example = "{problem: spanning-trees, params: {graph: path(2), count: resistance}}"

    def applies(self, sequence: Sequence) -> bool:
        return False  # a problem that defines a ratio asks for this ansatz

    def terms_needed(self, sequence: Sequence, space: Space) -> int | None:
        return SHOWN_TERMS  # the fit reads the parts' terms instead

    def fit(self, sample: Sample) -> Fit | None:
        from nzero.routes.ratio import Quotients, Ratio

        if not isinstance(space := sample.space, Quotients):
            return None
        gfs = []
        for name, bound in space.parts.items():
            part = sample.sequence.auxiliaries[name]
            length = max(bound.start - part.offset, 0) + bound.order
            terms = part.terms(2 * length + 1)
            guess = guessed_denominator(part)
            if not (denominator := least_denominator(terms, len(terms) // 2, guess)):
                return None
            numerator = product(terms, denominator, length)
            gfs.append(RationalGF.of(numerator, denominator, part.offset, part.offset))
        return Fit(Ratio(space.expr, tuple(space.parts), tuple(gfs)), sample.offset, 0)


@hookimpl
def nzero_ansatzes() -> list[Ansatz]:
    return [RatioAnsatz()]
