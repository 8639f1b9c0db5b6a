"""Timing whole processes."""

import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from attrs import Factory, frozen

ROOT = Path(__file__).resolve().parent.parent


@frozen
class Command:
    """A process to time. `expect` must occur in its output; it is stopped after `timeout` s."""

    argv: list[str]
    stdin: str = ""
    expect: str = ""
    exit_code: int = 0
    timeout: float = 600
    environment: dict[str, str] = Factory(dict)


@frozen
class Case:
    """One benchmark. Each maker is given a scratch folder, and returns the command to time.

    A peer's maker returns None where that system is not installed.
    """

    name: str
    make: Callable[[Path], Command]
    target: str = ""
    peers: dict[str, Callable[[Path], Command | None]] = Factory(dict)


@frozen
class Measurement:
    cpu: float
    wall: float
    megabytes: float
    timed_out: bool
    correct: bool


def nzero(*arguments: object, expect: str = "", exit_code: int = 0) -> Command:
    """The nzero command of this environment."""
    argv = [sys.executable, "-m", "nzero", *map(str, arguments)]
    return Command(argv, expect=expect, exit_code=exit_code)


def proving(spec: str) -> Callable[[Path], Command]:
    """A maker that runs `nzero prove --json` on this YAML text."""

    def make(folder: Path) -> Command:
        (folder / "spec.yaml").write_text(spec)
        return nzero("prove", folder / "spec.yaml", "--json")

    return make


def measure(command: Command, folder: Path) -> Measurement:
    """Run a command once. CPU time counts its workers; memory is that of the largest process."""
    (folder / "stdin").write_text(command.stdin)
    with (folder / "stdin").open() as stdin, (folder / "stdout").open("w") as stdout:
        began = time.perf_counter()
        process = subprocess.Popen(
            command.argv,
            stdin=stdin,
            stdout=stdout,
            stderr=subprocess.STDOUT,
            cwd=ROOT,
            env=os.environ | command.environment,
            start_new_session=True,
        )

        def stop() -> None:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)

        timer = threading.Timer(command.timeout, stop)
        timer.start()
        try:
            _, status, usage = os.wait4(process.pid, 0)
        finally:
            timer.cancel()
            stop()
    wall = time.perf_counter() - began
    process.returncode = os.waitstatus_to_exitcode(status)
    output = (folder / "stdout").read_text(errors="replace")
    correct = process.returncode == command.exit_code and command.expect in output
    megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    cpu = usage.ru_utime + usage.ru_stime
    return Measurement(cpu, wall, megabytes, wall >= command.timeout, correct)
