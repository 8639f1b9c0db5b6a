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
MOST_RUNS, ENOUGH_SECONDS = 3, 12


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
    """Time a command. A quick one is run several times, and its best run counts."""
    runs = [_run(command, folder)]
    while len(runs) < MOST_RUNS and sum(run.wall for run in runs) < ENOUGH_SECONDS:
        runs.append(_run(command, folder))
    return min(runs, key=lambda run: (run.correct, run.cpu))


def _run(command: Command, folder: Path) -> Measurement:
    """CPU time counts the command's workers; memory is that of its largest process."""
    (folder / "stdin").write_text(command.stdin)
    launcher = [sys.executable, "-S", str(ROOT / "benchmarks/launch.py"), str(folder / "usage")]
    with (folder / "stdin").open() as stdin, (folder / "stdout").open("w") as stdout:
        began = time.perf_counter()
        process = subprocess.Popen(
            launcher + command.argv,
            stdin=stdin,
            stdout=stdout,
            stderr=subprocess.STDOUT,
            cwd=ROOT,
            env=os.environ | command.environment,
            start_new_session=True,
        )
        timer = threading.Timer(command.timeout, _stop, [process])
        timer.start()
        try:
            process.wait()
        finally:
            timer.cancel()
            _stop(process)
    wall = time.perf_counter() - began
    if process.returncode:
        return Measurement(wall, wall, 0, wall >= command.timeout, False)
    code, cpu, megabytes = map(float, (folder / "usage").read_text().split())
    output = (folder / "stdout").read_text(errors="replace")
    correct = code == command.exit_code and command.expect in output
    return Measurement(cpu, wall, megabytes, False, correct)


def _stop(process: subprocess.Popen[bytes]) -> None:
    with suppress(ProcessLookupError):
        os.killpg(process.pid, signal.SIGKILL)
