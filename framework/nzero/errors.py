"""The ways in which work can stop. "False", "undefined" and "could not decide" differ."""

from __future__ import annotations

import os
from collections.abc import Iterable

from attrs import frozen


@frozen
class Location:
    """A place in a user's file."""

    file: str
    line: int | None = None

    def __str__(self) -> str:
        return self.file if self.line is None else f"{self.file}:{self.line}"


class BadInput(Exception):
    """Something the user must fix. `key` names the parameter at fault, to find its line."""

    def __init__(self, cause: str, where: Location | None = None, key: str | None = None) -> None:
        super().__init__(cause)
        self.cause, self.where, self.key = cause, where, key

    def at(self, where: Location) -> BadInput:
        """Give this error a place, unless it has a closer one."""
        self.where = self.where or where
        return self

    def __str__(self) -> str:
        return f"{self.where}: {self.cause}" if self.where else self.cause


class Undefined(BadInput):
    """An expression has no value here, as at a pole."""


class TooLarge(BadInput):
    """A value or a computation would pass a stated limit."""


class PluginError(BadInput):
    """A plugin broke its contract."""


class PluginWarning(UserWarning):
    """A plugin failed, and the work went on without it."""


def crash(culprit: str, error: BaseException) -> str:
    """Word an unexpected exception in one line, with the innermost place outside nzero."""
    import traceback
    from pathlib import Path

    frames = traceback.extract_tb(error.__traceback__)
    own = str(Path(__file__).parent) + os.sep
    outside = [f for f in frames if not f.filename.startswith((own, "<", "src/"))] or frames
    place = f" at {outside[-1].filename}:{outside[-1].lineno}" if outside else ""
    if os.environ.get("NZERO_TRACEBACK"):
        traceback.print_exception(error)
    message = " ".join(str(error).split())[:300]
    return f"{culprit} failed{place}: {type(error).__name__}" + f": {message}" * bool(message)


class NoBound(Exception):
    """No rule gives a bound. The message tells the user why."""


class OutOfTerms(Exception):
    """A term past the last available one was asked for."""


def suggestion(name: str, known: Iterable[str]) -> str | None:
    """The known name that this one is likely a slip for, or the start of."""
    from difflib import get_close_matches

    folded = {candidate.lower(): candidate for candidate in sorted(known)}
    name = name[:60].lower()
    close = get_close_matches(name, [x for x in folded if abs(len(x) - len(name)) < 2], 1, 0.75)
    close = close or get_close_matches(name, folded, 1, 0.8)
    close = close or [x for x in folded if len(name) > 2 and x.startswith(name)]
    return folded[close[0]] if close else None


def unknown_name(kind: str, name: str, known: Iterable[str]) -> str:
    """Word the error for a name that is not known, with the nearest that is, if it is close."""
    names = sorted(known)
    shown = name if len(name) <= 60 else name[:57] + "..."
    if nearest := suggestion(name, names):
        return f"unknown {kind} '{shown}'; did you mean '{nearest}'?"
    return f"unknown {kind} '{shown}'" + (f"; choose from {', '.join(names)}" if names else "")
