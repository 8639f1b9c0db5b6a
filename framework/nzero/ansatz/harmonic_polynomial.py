"""The harmonic-polynomial ansatz: a polynomial in H_1(n), H_2(n), ..., rational in n."""

from flint import fmpq

from nzero.kernel import Formula, Sequence, Space
from nzero.plugin import Ansatz, Fit, Sample, hookimpl


def _is_derived(space: Space | None) -> bool:
    return space is not None and space.route == "harmonic"


class HarmonicPolynomialAnsatz(Ansatz):
    name = "harmonic-polynomial"
    summary = "a polynomial in harmonic numbers, with coefficients rational in n"
    rank = 40
    example = "{problem: formula, params: {term: 'Sum(k*harmonic(k), (k, 1, n))'}}"

    def terms_needed(self, sequence: Sequence, space: Space) -> int | None:
        return 1 if _is_derived(space) else None

    def fit(self, sample: Sample) -> Fit | None:
        if _is_derived(sample.space):
            return _read_off(sample)
        last = sample.tail[-4:]
        if not all(isinstance(term, fmpq) for term in last) or all(term.q == 1 for term in last):
            return None
        from nzero.ansatz._harmonic_search import search

        return search(sample)


def _read_off(sample: Sample) -> Fit:
    """The form that the bound already holds, as far back as it agrees with the terms."""
    from nzero.routes.harmonic import Harmonic, HarmonicFamily

    assert isinstance(sample.space, Harmonic | HarmonicFamily)
    expr, start = sample.space.formula(sample.sequence, sample.start)
    return Fit(Formula(expr), start, 0)


@hookimpl
def nzero_ansatzes() -> list[Ansatz]:
    return [HarmonicPolynomialAnsatz()]
