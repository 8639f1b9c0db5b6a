"""A timeout within this process, for a job that no worker can load, such as a notebook's."""

import signal
import threading

from nzero import progress
from nzero.batch.job import Outcome, Settings
from nzero.errors import BadInput
from nzero.plugin import Result, Spec
from nzero.registry import Registry

_LONGEST, _AGAIN = 1e8, 0.5  # seconds; the alarm rings again, in case a bare `except` took it


class _Late(BaseException):
    """Like Ctrl-C, it passes every `except Exception`."""


def _ring(*_: object) -> None:
    raise _Late


def run_with_alarm(spec: Spec, settings: Settings, registry: Registry) -> Outcome:
    """The outcome of a job, or what it had found when its time ran out."""
    if not hasattr(signal, "setitimer") or threading.current_thread() != threading.main_thread():
        raise BadInput("here a timeout needs a worker, which loads only plugins that are in files")
    assert settings.timeout
    offers: list[Result | None] = [None]
    handler, timer = signal.signal(signal.SIGALRM, _ring), signal.getitimer(signal.ITIMER_REAL)
    try:
        with progress.offering(offers.append):
            try:
                signal.setitimer(signal.ITIMER_REAL, min(settings.timeout, _LONGEST), _AGAIN)
                (outcome,) = settings.outcomes(spec, registry)
            finally:
                signal.setitimer(signal.ITIMER_REAL, *timer)
    except _Late:
        (outcome,) = settings.cut_off(spec, settings.timed_out, best=offers[-1])
    finally:
        signal.signal(signal.SIGALRM, handler)
    return outcome
