"""Progress of long work. Any stage may report it; only a front end listens."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Listener = Callable[[str, int, int | None], None]

_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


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
