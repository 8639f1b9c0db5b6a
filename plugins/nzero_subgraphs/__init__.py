"""Subgraphs of a graph times a path or a cycle."""

from nzero.plugin import Figure, Problem, Result, deferred, hookimpl
from nzero_subgraphs.parameters import NAME, SubgraphParams


@hookimpl
def nzero_problems() -> list[Problem]:
    summary = (
        "matchings, independent sets, dominating sets and Hamiltonian cycles of a graph times a"
        " path or a cycle"
    )
    build = deferred("nzero_subgraphs.problem", "build")
    return [Problem(NAME, summary, SubgraphParams, build, "graph: path(3)\ncount: matchings")]


@hookimpl
def nzero_figures(result: Result) -> list[Figure]:
    if result.spec.problem != NAME:
        return []
    from nzero_subgraphs.figures import figures

    return list(figures(result.spec.params))
