"""Peaceable queens: families of layouts on the unit square, and real boards."""

from nzero.plugin import Figure, Problem, Result, Route, hookimpl
from nzero_queens import problems


@hookimpl
def nzero_problems() -> list[Problem]:
    return [problems.QUEENS, problems.QUEENS_BOARD]


def _statements() -> list[type]:
    from nzero_queens.optimum import optimum, piecewise, witness

    return [optimum.Optimum, piecewise.Identity, witness.Extremum]


@hookimpl
def nzero_routes() -> list[Route]:
    summary = "piecewise quadratics on a polytope, and their optima"
    return [Route("optimum", summary, statements=_statements)]


@hookimpl
def nzero_figures(result: Result) -> list[Figure] | None:
    if not isinstance(result.spec.params, problems.QueensParams | problems.BoardParams):
        return None
    from nzero_queens.pictures import figures

    return figures(result)
