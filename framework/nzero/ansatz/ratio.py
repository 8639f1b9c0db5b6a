"""The ansatz for a ratio of C-finite sequences: a generating function for each part."""

from nzero.algebra.polynomials import flint_polynomial, product
from nzero.algebra.scalars import is_rational
from nzero.ansatz._least_denominator import least_denominator
from nzero.ansatz._rational import guessed_denominator
from nzero.kernel import RationalGF, Sequence, Space
from nzero.plugin import Ansatz, Fit, Sample, hookimpl

SHOWN_TERMS = 10
_SHORT = 64  # a length up to which fewer terms save nothing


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
        gfs: list[RationalGF] = []
        for name, bound in space.parts.items():
            part = sample.sequence.auxiliaries[name]
            length = max(bound.start - part.offset, 0) + bound.order
            if not (gf := _generating_function(part, length, _continued(gfs))):
                return None
            gfs.append(gf)
        return Fit(Ratio(space.expr, tuple(space.parts), tuple(gfs)), sample.offset, 0)


def _generating_function(part: Sequence, length: int, guess: list[int]) -> RationalGF | None:
    """A function of length L that gives `length` + L terms is right, so a short one needs fewer."""
    for longest in sorted({min(max(length * i // 8, _SHORT), length) for i in range(1, 9)}):
        terms = part.terms(length + longest + 1)
        longest = min(longest, len(terms) // 2)
        if denominator := least_denominator(terms, longest, guessed_denominator(part) or guess):
            numerator = product(terms, denominator, longest)
            return RationalGF.of(numerator, denominator, part.offset, part.offset)
    return None


def _continued(gfs: list[RationalGF]) -> list[int]:
    """A likely next denominator: that of each total of a statistic has one more equal factor."""
    if len(gfs) < 2 or not is_rational(gfs[-2].denominator + gfs[-1].denominator):
        return []
    before, last = (flint_polynomial(gf.denominator) for gf in gfs[-2:])
    likely = last * (last // last.gcd(before))
    return list(map(int, (likely / likely[0]).numer().coeffs()))


@hookimpl
def nzero_ansatzes() -> list[Ansatz]:
    return [RatioAnsatz()]
