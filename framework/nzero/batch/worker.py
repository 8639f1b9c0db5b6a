"""A process that runs one job at a time. Killing it is the only way to stop native code."""

from __future__ import annotations

import os
import pickle
import signal
import subprocess
import sys
import threading
import warnings
from contextlib import suppress
from typing import IO, Any

from attrs import evolve

from nzero.batch.job import Finished, Outcome, Settings
from nzero.errors import BadInput, PluginError, PluginWarning, crash
from nzero.registry import Registry
from nzero.spec.model import Spec

# -P keeps the current folder off the path: a file beside a spec must not be imported.
# A worker collects garbage as rarely as the command itself does.
_PROGRAM = "import gc; gc.set_threshold(50_000); from nzero.batch.worker import serve; serve()"
_COMMAND = [sys.executable, "-P", "-c", _PROGRAM]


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

    def _exchange(self, message: bytes) -> bytes:
        assert self.process and self.process.stdin and self.process.stdout
        _send(self.process.stdin, message)
        return _receive(self.process.stdout)

    def _expire(self) -> None:
        self.timed_out = True
        self.kill()

    def run(self, job: bytes) -> bytes | str:
        """The pickled outcome of a pickled spec, or why there is none."""
        seconds = self.settings.timeout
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
                self._exchange(pickle.dumps(self.settings))  # its start-up is not the job's time
            if timer:
                timer.start()
            return self._exchange(job)
        except (EOFError, OSError):
            code = self.reap()
            if self.timed_out:
                return f"time ran out: the timeout stopped it after {seconds:g} s"
            how = f"signal {-code}" if code < 0 else f"exit code {code}"
            return f"its worker process died ({how}), perhaps for lack of memory"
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


def unpack(spec: Spec, reply: bytes | str, settings: Settings) -> Outcome:
    """The outcome that a worker's reply stands for."""
    if isinstance(reply, str):
        return settings.cut_off(spec, reply)
    outcome, notes = pickle.loads(reply)
    for note in notes:
        warnings.warn(note, PluginWarning, stacklevel=1)
    return outcome if isinstance(outcome, BadInput) else evolve(outcome, spec=spec)


def serve() -> None:
    """The child's end: answer jobs until the parent closes the pipe."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides what Ctrl-C stops
    _die_with_parent()
    jobs, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # a plugin's print must not reach the pipe
    with suppress(EOFError, BrokenPipeError), warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        settings: Settings = pickle.loads(_receive(jobs))
        registry = Registry(settings.plugins)
        assert registry.loader
        _send(replies, b"")
        while True:
            caught.clear()  # the parent has reported the faults at loading itself
            job = _receive(jobs)
            try:
                outcome: Any = settings.run(pickle.loads(job), registry)
                if isinstance(outcome, Finished):  # the parent has the spec
                    outcome = evolve(outcome, spec=None)  # type: ignore[arg-type]
                notes = [str(w.message) for w in caught if issubclass(w.category, UserWarning)]
                reply = pickle.dumps((outcome, notes))
            except Exception as error:
                reply = pickle.dumps((PluginError(crash("passing a job to a worker", error)), []))
            _send(replies, reply)


def _die_with_parent() -> None:
    if sys.platform == "linux":
        import ctypes

        set_parent_death_signal = 1
        ctypes.CDLL(None).prctl(set_parent_death_signal, signal.SIGKILL)
