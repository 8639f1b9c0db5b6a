"""Every hook. A plugin is a module whose functions of these names carry `@hookimpl`."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

import pluggy

if TYPE_CHECKING:
    from nzero.plugin import Ansatz, Figure, Problem, Reporter, Result

hookspec = pluggy.HookspecMarker("nzero")
hookimpl = pluggy.HookimplMarker("nzero")


@hookspec
def nzero_problems() -> Iterable[Problem]:
    """Give the problems that a spec's `problem` may name. They generate terms and bounds."""
    raise NotImplementedError


@hookspec
def nzero_ansatzes() -> Iterable[Ansatz]:
    """Give the ansätze that a spec's `ansatz` may name. They fit statements to terms."""
    raise NotImplementedError


@hookspec
def nzero_reporters() -> Iterable[Reporter]:
    """Give the report formats, which `-o` chooses by file suffix."""
    raise NotImplementedError


@hookspec
def nzero_figures(result: Result) -> Iterable[Figure] | None:
    """Give figures for one result of any problem. Only reports call this."""
    raise NotImplementedError
