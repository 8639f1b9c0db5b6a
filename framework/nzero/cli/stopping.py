"""Ctrl-C, SIGTERM and SIGHUP all stop a batch in the same way, but not during a write."""

import signal
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager

from nzero.batch.job import STOP_SIGNALS

_ECHO_SECONDS = 1.0  # a terminal that closes sends its signal twice, and so does `timeout`


@contextmanager
def _handled(handler: Callable[..., object], signals: Iterable[int]) -> Iterator[None]:
    # A signal that the caller ignores, as nohup does, stays ignored.
    main = threading.current_thread() is threading.main_thread()
    names = [x for x in signals if main and signal.getsignal(x) != signal.SIG_IGN]
    usual = {name: signal.signal(name, handler) for name in names}
    try:
        yield
    finally:
        for name, before in usual.items():
            signal.signal(name, before)


def stoppable() -> AbstractContextManager[None]:
    """Each of the signals raises `KeyboardInterrupt` in the enclosed work."""
    deaf_until = 0.0

    def stop(*_: object) -> None:
        nonlocal deaf_until
        if time.monotonic() >= deaf_until:
            deaf_until = time.monotonic() + _ECHO_SECONDS
            raise KeyboardInterrupt

    return _handled(stop, STOP_SIGNALS)


@contextmanager
def uninterrupted(but_by_hand: bool = False) -> Iterator[None]:
    """Hold the signals back until the enclosed output is whole. Ctrl-C may be let through."""
    held = []
    signals = [x for x in STOP_SIGNALS if not (but_by_hand and x == signal.SIGINT)]
    with _handled(lambda name, _: held.append(name), signals):
        yield
    if held:
        signal.raise_signal(held[0])
