"""What the commands print. Results go to stdout; progress and errors go to stderr."""

from __future__ import annotations

import os
import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, redirect_stdout, suppress
from typing import Any, TextIO

import click

from nzero import progress
from nzero.errors import BadInput
from nzero.progress import printable

EXIT_UNPROVED, EXIT_BAD_INPUT, EXIT_INTERRUPTED = 1, 2, 130
_COLOURS = {"proved": "green", "conditional": "cyan", "conjectured": "yellow", "refuted": "red"}
_QUIET_SECONDS = 0.5  # quicker work shows no bar
_STDOUT: list[TextIO] = []  # the real one, while sys.stdout is redirected


@contextmanager
def reserved_stdout() -> Iterator[None]:
    """Keep stdout for `show`: what a plugin prints would spoil the JSON or the b-file."""
    _STDOUT.append(sys.stdout)
    try:
        with redirect_stdout(sys.stderr):
            yield
    finally:
        _STDOUT.pop()


def show(text: str, nl: bool = True) -> None:
    """Print a command's output."""
    _BAR.clear()
    try:
        click.echo(text, _STDOUT[-1] if _STDOUT else None, nl)
    except OSError as error:
        _discard(_STDOUT[-1] if _STDOUT else sys.stdout)
        if isinstance(error, BrokenPipeError):
            raise
        raise BadInput(f"cannot write to stdout: {error.strerror}") from error


def _discard(stream: TextIO) -> None:
    """Let later output, and the flush at exit, go nowhere instead of failing again."""
    with suppress(OSError, ValueError), open(os.devnull, "w") as nowhere:
        os.dup2(nowhere.fileno(), stream.fileno())


@contextmanager
def _while_stderr_lasts() -> Iterator[None]:
    try:
        yield
    except OSError:  # the terminal has gone
        _discard(sys.stderr)


def open_closed_streams() -> None:
    """A command may be started without stdout or stderr. What it writes there is then dropped."""
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:
            os.set_inheritable(nowhere := os.open(os.devnull, os.O_WRONLY), True)
            setattr(sys, name, os.fdopen(nowhere, "w"))


def terminal_columns() -> int | None:
    """COLUMNS, or the width of the terminal; None if stdout is no terminal."""
    if (columns := os.environ.get("COLUMNS", "")).isascii() and columns.isdigit():
        return int(columns[:6])
    with suppress(OSError, ValueError):
        return os.get_terminal_size((_STDOUT[-1] if _STDOUT else sys.stdout).fileno()).columns
    return None


def is_terminal() -> bool:
    return (_STDOUT[-1] if _STDOUT else sys.stdout).isatty()


def _tell(label: str, colour: str, message: object) -> None:
    _BAR.clear()
    with _while_stderr_lasts():
        click.echo(f"{click.style(label, fg=colour, bold=True)} {printable(message)}", err=True)


def show_error(error: BadInput) -> None:
    _tell("error:", "red", error)


def show_warning(message: str) -> None:
    _tell("warning:", "yellow", message)


def show_results(results: Iterable[tuple[str, str]], as_json: bool) -> None:
    """Print each result, given as its status and text, as soon as it comes."""
    if as_json:
        from nzero.report.json_report import json_array

        for part in json_array(text for _, text in results):
            show(part, nl=False)
        return
    for status, text in results:
        show_result(status, text)


def show_result(status: str, text: str) -> None:
    heading, _, body = text.partition("\n")
    show(f"{click.style(heading, fg=_COLOURS.get(status), bold=True)}\n{body}\n")


def show_line(status: str, title: str, note: str = "") -> None:
    """One result in one line."""
    room = (terminal_columns() or 100) - 13 - len(note)
    title = printable(title if len(title) <= room else title[: max(room - 3, 10)] + "...")
    show(f"{click.style(status.ljust(12), fg=_COLOURS.get(status), bold=True)}{title}{note}")


class _Bar:
    """Appears once work has gone on for a while, and makes way for whatever is printed."""

    def __init__(self) -> None:
        self.title, self.due = "", 0.0
        self.display: Any = None

    def __call__(self, stage: str, done: int, total: int | None) -> None:
        if (now := time.monotonic()) < self.due:
            return
        self.due = now + 0.1
        with _while_stderr_lasts():
            self._draw(stage, done, total)

    def _draw(self, stage: str, done: int, total: int | None) -> None:
        if self.display is None:
            from rich.console import Console
            from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

            label = TextColumn("{task.description}", markup=False)
            self.display = Progress(
                *(label, BarColumn(), TimeElapsedColumn()),
                console=Console(stderr=True),
                transient=True,
                redirect_stdout=False,
            )
            self.display.add_task("")
            self.display.start()
        task = self.display.tasks[0]
        task.total, task.finished_time = total, None
        self.display.update(task.id, description=printable(self.title + stage), completed=done)

    def clear(self) -> None:
        self.due = time.monotonic() + _QUIET_SECONDS
        display, self.display = self.display, None
        if display:
            with _while_stderr_lasts():
                display.stop()


_BAR = _Bar()


@contextmanager
def progress_bar(title: str = "") -> Iterator[None]:
    """Show the progress of long work, if stderr is a terminal."""
    if not sys.stderr.isatty():
        yield
        return
    _BAR.title = f"{title[:40]}: " if title else ""
    _BAR.clear()
    try:
        with progress.listening(_BAR):
            yield
    finally:
        _BAR.clear()
