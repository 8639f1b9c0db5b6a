"""What the commands print. Results go to stdout; progress and errors go to stderr."""

from __future__ import annotations

import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, redirect_stdout
from typing import Any, TextIO

import click

from nzero import progress
from nzero.errors import BadInput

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
    except BrokenPipeError:
        raise
    except OSError as error:
        raise BadInput(f"cannot write to stdout: {error.strerror}") from error


def show_error(error: BadInput) -> None:
    _BAR.clear()
    click.echo(f"{click.style('error:', fg='red', bold=True)} {error}", err=True)


def show_warning(message: str) -> None:
    _BAR.clear()
    click.echo(f"{click.style('warning:', fg='yellow', bold=True)} {message}", err=True)


def show_results(results: Iterable[tuple[str, str]], as_json: bool) -> None:
    """Print each result, given as its status and text, as soon as it comes."""
    if as_json:
        from nzero.report.json_report import json_array

        for part in json_array(text for _, text in results):
            show(part, nl=False)
        return
    for status, text in results:
        heading, _, body = text.partition("\n")
        show(f"{click.style(heading, fg=_COLOURS.get(status), bold=True)}\n{body}\n")


class _Bar:
    """Appears once work has gone on for a while, and makes way for whatever is printed."""

    def __init__(self) -> None:
        self.title, self.due = "", 0.0
        self.display: Any = None

    def __call__(self, stage: str, done: int, total: int | None) -> None:
        if (now := time.monotonic()) < self.due:
            return
        self.due = now + 0.1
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
        self.display.update(task.id, description=self.title + stage, completed=done)

    def clear(self) -> None:
        self.due = time.monotonic() + _QUIET_SECONDS
        if self.display:
            self.display.stop()
            self.display = None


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
