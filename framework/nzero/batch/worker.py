"""A process that runs one job at a time. Killing it is the only way to stop native code."""

from __future__ import annotations

import os
import pickle
import signal
import subprocess
import sys
import threading
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import nullcontext, suppress
from functools import partial
from typing import IO

from attrs import evolve

from nzero import progress
from nzero.batch.job import INTERRUPTED, STOP_SIGNALS, Finished, Job, Outcome, Settings
from nzero.errors import PluginError, PluginWarning, crash
from nzero.plugin import Result, Task
from nzero.registry import Registry

# -P keeps the current folder off the path: a file beside a spec must not be imported.
# A worker collects garbage as rarely as the command itself does.
_PROGRAM = "import gc; gc.set_threshold(50_000); from nzero.batch.worker import serve; serve()"
_COMMAND = [sys.executable, "-P", "-c", _PROGRAM]

Replies = tuple[list[bytes], str | None]


def _send(stream: IO[bytes], message: bytes) -> None:
    stream.write(len(message).to_bytes(8) + message)
    stream.flush()


def _receive(stream: IO[bytes]) -> bytes:
    size = int.from_bytes(header := stream.read(8))
    if len(header) < 8 or len(message := stream.read(size)) < size:
        raise EOFError
    return message


class Worker:
    """The parent's end. It starts the process when needed, and again after it has died."""

    def __init__(self, settings: Settings) -> None:
        self.settings, self.timed_out, self.closed = settings, False, False
        self.process: subprocess.Popen[bytes] | None = None

    def _exchange(self, message: bytes) -> Iterator[bytes]:
        """The replies to a message. An empty one ends them."""
        assert self.process and self.process.stdin and self.process.stdout
        _send(self.process.stdin, message)
        return iter(partial(_receive, self.process.stdout), b"")

    def _expire(self) -> None:
        self.timed_out = True
        self.kill()

    def run(self, job: bytes) -> Replies:
        """What the process sent for a pickled job, and why it did not finish, if it did not."""
        seconds, replies = self.settings.timeout, []
        timer = (
            threading.Timer(min(seconds, threading.TIMEOUT_MAX), self._expire) if seconds else None
        )
        try:
            if self.process is None or self.timed_out or self.process.poll() is not None:
                self.reap()
                self.timed_out = False
                self.process = subprocess.Popen(
                    _COMMAND, stdin=subprocess.PIPE, stdout=subprocess.PIPE
                )
                if self.closed:
                    self.kill()
                list(self._exchange(pickle.dumps(self.settings)))  # start-up is not the job's time
            if timer:
                timer.start()
            for reply in self._exchange(job):
                replies.append(reply)
            return replies, None
        except (EOFError, OSError):
            code = self.reap()
            if self.timed_out:
                return replies, self.settings.timed_out
            if self.closed:
                return replies, INTERRUPTED
            how = f"signal {-code}" if code < 0 else f"exit code {code}"
            return replies, f"its worker process died ({how}), perhaps for lack of memory"
        finally:
            if timer and timer.is_alive():
                timer.cancel()
                timer.join()

    def kill(self) -> None:
        if process := self.process:
            process.kill()

    def close(self) -> None:
        """Stop the process, also from another thread."""
        self.closed = True
        self.kill()

    def reap(self) -> int:
        """Wait for the process to end, and return its exit code."""
        process, self.process = self.process, None
        if process is None:
            return 0
        process.kill()
        with suppress(OSError):
            process.communicate()
        return process.wait()


def unpack(job: Job, replies: Replies, settings: Settings) -> list[Outcome]:
    """The outcomes that a worker's replies stand for."""
    outcomes: list[Outcome] = []
    messages, reason = replies
    best = None
    for item in map(pickle.loads, messages):
        if isinstance(item, str):
            warnings.warn(item, PluginWarning, stacklevel=1)
        elif isinstance(item, Result):
            best = item
        else:
            own = isinstance(item, Finished) and item.spec is None
            outcomes.append(evolve(item, spec=job) if own else item)
    if reason is None or (outcomes and not isinstance(job, Task)):
        return outcomes
    return [*outcomes, *settings.cut_off(job, reason, len(outcomes), best)]


def serve() -> None:
    """The child's end: answer jobs until the parent closes the pipe."""
    for name in STOP_SIGNALS:
        signal.signal(name, signal.SIG_IGN)  # the parent decides what they stop
    _die_with_parent()
    jobs, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # a plugin's print must not reach the pipe

    def reply(item: object) -> None:
        _send(replies, pickle.dumps(item))

    with suppress(EOFError, BrokenPipeError), warnings.catch_warnings():
        warnings.simplefilter("ignore")  # the parent has reported the faults at loading itself
        settings: Settings = pickle.loads(_receive(jobs))
        registry = Registry(settings.plugins)
        assert registry.loader
        warnings.simplefilter("always", UserWarning)
        warnings.showwarning = lambda message, *_, **__: reply(str(message))
        while True:
            _send(replies, b"")
            message = _receive(jobs)
            try:
                _run(pickle.loads(message), settings, registry, reply)
            except Exception as error:
                reply(PluginError(crash("passing a job to a worker", error)))


def _run(job: Job, settings: Settings, registry: Registry, reply: Callable[[object], None]) -> None:
    alone = not isinstance(job, Task)
    with progress.offering(reply) if alone else nullcontext():
        for outcome in settings.outcomes(job, registry):
            lighter = alone and isinstance(outcome, Finished)  # the parent has the spec
            reply(evolve(outcome, spec=None) if lighter else outcome)  # type: ignore[misc]


def _die_with_parent() -> None:
    import ctypes

    if sys.platform == "linux":
        set_parent_death_signal = 1
        ctypes.CDLL(None).prctl(set_parent_death_signal, signal.SIGKILL)
    else:
        threading.Thread(target=outlive_no_one, args=[os.getppid()], daemon=True).start()


def outlive_no_one(parent: int) -> None:
    """End this process when its parent ends. It acts once native code lets Python run."""
    if sys.platform == "win32":
        import ctypes

        synchronize, forever, kernel = 0x100000, 0xFFFFFFFF, ctypes.windll.kernel32
        kernel.WaitForSingleObject(kernel.OpenProcess(synchronize, False, parent), forever)
    while sys.platform != "win32" and os.getppid() == parent:
        time.sleep(0.2)
    os._exit(1)
