"""Every hook. A plugin is a module whose functions of these names carry `@hookimpl`."""

from collections.abc import Iterable

import pluggy

from nzero.marker import hookimpl as hookimpl
from nzero.plugin import Ansatz, Command, Figure, Function, Problem, Reporter, Result, Route

hookspec = pluggy.HookspecMarker("nzero")


@hookspec
def nzero_problems() -> Iterable[Problem]:
    """Give the problems that a spec's `problem` may name. They generate terms and bounds."""
    raise NotImplementedError


@hookspec
def nzero_ansatzes() -> Iterable[Ansatz]:
    """Give the ansätze that a spec's `ansatz` may name. They fit statements to terms."""
    raise NotImplementedError


@hookspec
def nzero_routes() -> Iterable[Route]:
    """Give ways to a proof. A theorem names the routes that it rests on."""
    raise NotImplementedError


@hookspec
def nzero_functions() -> Iterable[Function]:
    """Give functions that formulas may call."""
    raise NotImplementedError


@hookspec
def nzero_commands() -> Iterable[Command]:
    """Give commands, which run as `nzero NAME`."""
    raise NotImplementedError


@hookspec
def nzero_reporters() -> Iterable[Reporter]:
    """Give the report formats, which `-o` chooses by file suffix."""
    raise NotImplementedError


@hookspec
def nzero_figures(result: Result) -> Iterable[Figure] | None:
    """Give figures for one result of any problem. Only reports call this."""
    raise NotImplementedError
