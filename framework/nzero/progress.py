"""Progress of long work. Any stage may report it; only a front end listens."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

Listener = Callable[[str, int, int | None], None]

_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)
_offers: ContextVar[list[Any] | None] = ContextVar("offers", default=None)


def so_far(offer: Callable[[bool], Any]) -> None:
    """Give a way to the best result yet, which stands for the job if that is stopped.

    `offer` is told whether the job has stopped. It gives None if it has nothing new.
    """
    if (offers := _offers.get()) is not None:
        offers.append(offer)


@contextmanager
def keeping() -> Iterator[Callable[[bool], Any]]:
    """Give the offer that the enclosed work has made last."""
    offers = [lambda stopped: None]
    token = _offers.set(offers)
    try:
        yield lambda stopped: offers[-1](stopped)
    finally:
        _offers.reset(token)


@contextmanager
def offering(keeper: Callable[[Any], None]) -> Iterator[None]:
    """Pass on the best result as it changes, for work that may be cut off at any moment."""

    def ask(*_: object) -> None:
        if best := offer(False):
            keeper(best)

    with keeping() as offer, listening(ask):
        yield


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
