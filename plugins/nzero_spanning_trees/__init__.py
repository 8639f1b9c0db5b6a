"""Spanning trees, two-forests and resistance of a graph times a path or a cycle."""

from nzero.plugin import Figure, Problem, Result, Sequence, hookimpl
from nzero_spanning_trees.parameters import MAX_MOMENT, NAME, TreeParams

__all__ = ["MAX_MOMENT", "NAME", "TreeParams"]


def _build(given: TreeParams) -> Sequence:
    from nzero_spanning_trees.problem import build

    return build(given)


@hookimpl
def nzero_problems() -> list[Problem]:
    summary = "spanning trees, two-forests and resistance of a graph times a path or a cycle"
    return [Problem(NAME, summary, TreeParams, _build, "graph: path(3)")]


@hookimpl
def nzero_figures(result: Result) -> list[Figure]:
    if result.spec.problem != NAME or result.spec.claim:
        return []
    from nzero_spanning_trees.figures import figures

    return list(figures(result.spec.params))
