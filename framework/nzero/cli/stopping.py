"""Ctrl-C, SIGTERM and SIGHUP all stop a batch in the same way, but not during a write."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager

from nzero.batch.job import STOP_SIGNALS


@contextmanager
def _handled(handler: Callable[..., object]) -> Iterator[None]:
    # A signal that the caller ignores, as nohup does, stays ignored.
    main = threading.current_thread() is threading.main_thread()
    names = [x for x in STOP_SIGNALS if main and signal.getsignal(x) != signal.SIG_IGN]
    usual = {name: signal.signal(name, handler) for name in names}
    try:
        yield
    finally:
        for name, before in usual.items():
            signal.signal(name, before)


def stoppable() -> AbstractContextManager[None]:
    """Each of the signals raises `KeyboardInterrupt` in the enclosed work."""
    return _handled(signal.default_int_handler)


@contextmanager
def uninterrupted() -> Iterator[None]:
    """Hold the signals back until the enclosed output is whole."""
    held = []
    with _handled(lambda *_: held.append(True)):
        yield
    if held:
        raise KeyboardInterrupt
