"""Tilings of a strip by polyominoes."""

from nzero.plugin import Figure, Problem, Result, deferred, hookimpl
from nzero_tilings.parameters import NAME, TilingParams


@hookimpl
def nzero_problems() -> list[Problem]:
    summary = "tilings of a width x n strip by polyominoes, and the number of tiles of a shape"
    build = deferred("nzero_tilings.problem", "build")
    return [Problem(NAME, summary, TilingParams, build, "width: 3\ntiles: ['##', '##/#.']")]


@hookimpl
def nzero_figures(result: Result) -> list[Figure]:
    if result.spec.problem != NAME:
        return []
    from nzero_tilings.figures import figures

    return list(figures(result.spec.params))
