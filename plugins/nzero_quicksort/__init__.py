"""Quicksort and other divide-and-conquer costs: their moments and distributions.

`nzero_quicksort.analysis` and `nzero_quicksort.algorithms` are the Python API.
"""

from nzero.plugin import Figure, Problem, Result, hookimpl
from nzero_quicksort.problems import DIVIDE_AND_CONQUER, QUICKSORT


@hookimpl
def nzero_problems() -> list[Problem]:
    return [QUICKSORT, DIVIDE_AND_CONQUER]


@hookimpl
def nzero_figures(result: Result) -> list[Figure] | None:
    if result.spec.problem not in (QUICKSORT.name, DIVIDE_AND_CONQUER.name):
        return None
    from nzero_quicksort.figures import figures_of

    return list(figures_of(result))
