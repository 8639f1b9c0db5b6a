"""Sequences given by a formula, a recurrence, a generating function or their first terms."""

from nzero.plugin import Problem, hookimpl
from nzero_sequences import formula, recurrence, series, terms


@hookimpl
def nzero_problems() -> list[Problem]:
    return [formula.PROBLEM, recurrence.PROBLEM, series.PROBLEM, terms.PROBLEM]
