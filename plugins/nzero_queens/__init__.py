"""Peaceable queens: families of layouts on the unit square, and real boards."""

from nzero.plugin import Figure, Problem, Result, hookimpl
from nzero_queens import problems


@hookimpl
def nzero_problems() -> list[Problem]:
    return [problems.QUEENS, problems.QUEENS_BOARD]


@hookimpl
def nzero_figures(result: Result) -> list[Figure] | None:
    if not isinstance(result.spec.params, problems.QueensParams | problems.BoardParams):
        return None
    from nzero_queens.pictures import figures

    return figures(result)
