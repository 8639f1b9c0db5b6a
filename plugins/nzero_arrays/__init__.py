"""Arrays and words under a rule, and walks in a graph."""

from nzero.plugin import Problem, Route, hookimpl
from nzero_arrays import arrays, walks


@hookimpl
def nzero_problems() -> list[Problem]:
    return [arrays.PROBLEM, walks.PROBLEM]


@hookimpl
def nzero_routes() -> list[Route]:
    return [arrays.FIXED_ROUTE]
