"""What the commands print. Results go to stdout; progress and errors go to stderr."""

from __future__ import annotations

import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

import click

from nzero import progress
from nzero.errors import BadInput

if TYPE_CHECKING:
    from nzero.result import Result

EXIT_UNPROVED, EXIT_BAD_INPUT = 1, 2
_COLOURS = {"proved": "green", "conditional": "cyan", "conjectured": "yellow", "refuted": "red"}
_QUIET_SECONDS = 0.5  # quicker work shows no bar


def show_error(error: BadInput) -> None:
    click.echo(f"{click.style('error:', fg='red', bold=True)} {error}", err=True)


def show_results(results: Iterable[Result], as_json: bool) -> None:
    """Print each result as soon as it comes."""
    from nzero.report import json_report, terminal

    if as_json:
        for text in json_report.json_array(results):
            click.echo(text, nl=False)
        return
    for result in results:
        click.secho(terminal.heading(result), fg=_COLOURS.get(result.status), bold=True)
        click.echo(terminal.body(result) + "\n")


class _Bar:
    def __init__(self, title: str) -> None:
        self.title, self.due = title, time.monotonic() + _QUIET_SECONDS
        self.display: Any = None
        self.task: Any = None

    def __call__(self, stage: str, done: int, total: int | None) -> None:
        if (now := time.monotonic()) < self.due:
            return
        self.due = now + 0.1
        if self.display is None:
            from rich.console import Console
            from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

            columns = (
                TextColumn("{task.description}", markup=False),
                BarColumn(),
                TimeElapsedColumn(),
            )
            self.display = Progress(*columns, console=Console(stderr=True), transient=True)
            self.task = self.display.add_task("")
            self.display.start()
        self.display.tasks[0].total = total
        self.display.update(self.task, description=f"{self.title[:40]}: {stage}", completed=done)


@contextmanager
def progress_bar(title: str) -> Iterator[None]:
    """Show the progress of long work, if stderr is a terminal."""
    if not sys.stderr.isatty():
        yield
        return
    bar = _Bar(title)
    try:
        with progress.listening(bar):
            yield
    finally:
        if bar.display:
            bar.display.stop()
