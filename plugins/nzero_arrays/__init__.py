"""Arrays and words under a local rule, and walks in a graph, by transfer matrices."""

from nzero.plugin import Problem, hookimpl
from nzero_arrays import arrays, walks


@hookimpl
def nzero_problems() -> list[Problem]:
    return [arrays.PROBLEM, walks.PROBLEM]
