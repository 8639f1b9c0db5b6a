"""The variable of a series. It is chosen here, for definitions, claims and output alike."""

import warnings
from collections.abc import Collection
from itertools import chain, count

from nzero.errors import BadInput
from nzero.language.printer import brief
from nzero.language.tree import Expr, free_names


def printed_variable(parameters: Collection[str]) -> str:
    """The variable that results are written in: t, unless a parameter has that name."""
    return next(x for x in chain("tz", (f"t{i}" for i in count())) if x not in parameters)


def series_variable(expr: Expr, parameters: Collection[str] = ()) -> str:
    """The variable that a user means: t; or else x; or else a lone z or q.

    It is never one of the `parameters`, which a definition has already given a meaning.

    >>> from nzero.notation import parse
    >>> series_variable(parse("1/(1 - c*z)")), series_variable(parse("1/(1 - t*x)"), ["t"])
    ('z', 'x')
    """
    names = free_names(expr) - set(parameters)
    if "n" in names:
        raise BadInput("a generating function is written in t or x, and cannot hold n")
    for name in ("t", "x", printed_variable(parameters)):
        if name in names:
            return name
    if names >= {"z", "q"}:
        raise BadInput("the variable of the series may be z or q; write t for it")
    return min(names & {"z", "q"}, default=printed_variable({*parameters, *names}))


def checked_variable(expr: Expr, parameters: Collection[str] = ()) -> str:
    """As `series_variable`, with a warning if the series does not hold it."""
    variable = series_variable(expr, parameters)
    if variable not in free_names(expr):
        cause = f"the series {brief(expr)} does not hold its variable {variable}"
        warnings.warn(f"{cause}, so it is read as a constant", stacklevel=1)
    return variable
