"""Progress of long work. Any stage may report it; only a front end listens."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

Listener = Callable[[str, int, int | None], None]

_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)
_keeper: ContextVar[Callable[[Any], None] | None] = ContextVar("keeper", default=None)


def so_far(result: Any) -> None:
    """Offer the best result yet, which stands for the job if that is stopped."""
    if keeper := _keeper.get():
        keeper(result)


def may_be_stopped() -> bool:
    """Whether anybody keeps what `so_far` offers."""
    return _keeper.get() is not None


@contextmanager
def keeping(keeper: Callable[[Any], None] | None) -> Iterator[None]:
    """Send what the enclosed work offers to `keeper`."""
    token = _keeper.set(keeper)
    try:
        yield
    finally:
        _keeper.reset(token)


def report(stage: str, done: int = 0, total: int | None = None) -> None:
    """Say that `done` of `total` steps of `stage` are finished."""
    if listener := _listener.get():
        listener(stage, done, total)


@contextmanager
def listening(listener: Listener) -> Iterator[None]:
    """Send the progress of the enclosed work to `listener`."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


@contextmanager
def titled(title: str) -> Iterator[None]:
    """Put a title before the stages of the enclosed work."""
    outer = _listener.get()
    if outer is None:
        yield
        return
    with listening(lambda stage, done, total: outer(f"{title[:40]}: {stage}", done, total)):
        yield


def printable(text: object) -> str:
    """Text for one line of a terminal: a control character in a user's text becomes a space."""
    text = str(text)
    return text if text.isprintable() else "".join(c if c.isprintable() else " " for c in text)
