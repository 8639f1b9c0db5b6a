"""Lattice paths with any finite set of steps, and the route that proves what a grammar counts."""

from importlib import import_module

from nzero.plugin import (
    Ansatz,
    Figure,
    Fit,
    Problem,
    Result,
    Route,
    Sample,
    Sequence,
    deferred,
    hookimpl,
)
from nzero_paths.parameters import PathParams

PROBLEM = Problem(
    "paths",
    "lattice paths with any steps: Dyck, Motzkin, Schröder, ...; avoided words, area",
    PathParams,
    deferred(f"{__name__}.sequences", "build"),
    example="steps: {U: 1, H: 0, D: -1}\navoid: [UD]",
)


class GrammarAnsatz(Ansatz):
    name = "grammar"
    summary = "the algebraic equation that a grammar gives, with the recurrence"
    rank = 5
    example = "{problem: paths, params: {steps: {U: 2, D: -1}, length: 3n}}"

    def applies(self, sequence: Sequence) -> bool:
        return getattr(sequence, "from_grammar", False)

    def fit(self, sample: Sample) -> Fit | None:
        from nzero_paths.fitting import fit

        return fit(sample)

    def terms_needed(self, sequence: Sequence, space: object) -> int:
        return 1  # the fit starts from the bound, and takes what terms it needs


@hookimpl
def nzero_problems() -> list[Problem]:
    return [PROBLEM]


@hookimpl
def nzero_ansatzes() -> list[Ansatz]:
    return [GrammarAnsatz()]


@hookimpl
def nzero_routes() -> list[Route]:
    return [
        Route(
            "grammar",
            "algebraic series, from a grammar or a proper system of equations",
            statements=lambda: [import_module("nzero.routes.grammar").Quotient],
            rank=35,
        )
    ]


@hookimpl
def nzero_figures(result: Result) -> list[Figure]:
    if result.spec.problem != PROBLEM.name:
        return []
    from nzero_paths.figures import figures_of

    return figures_of(result)
