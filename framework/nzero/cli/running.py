"""Running a batch for a command: print each result, store it, count it, and write the reports."""

import math
import os
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import chain, islice
from pathlib import Path
from typing import Any

import click
from attrs import Factory, define, field

from nzero.batch import Batch, Finished, Job, Outcome, Settings
from nzero.cli import console
from nzero.cli.options import has_broken_file
from nzero.cli.stopping import stoppable, uninterrupted
from nzero.errors import BadInput, Location
from nzero.pipeline.emit import Emitter, reporter_for
from nzero.plugin import Result, Spec
from nzero.progress import printable
from nzero.registry import Registry
from nzero.spec.inputs import paths_in

MANY = 4  # from this many jobs on, a terminal gets a line for each


@define
class Run:
    """One run, with the values of `batch_options`. No report may overwrite one of its `inputs`."""

    registry: Registry
    inputs: Iterable[Path] = ()
    as_json: bool = False
    outputs: list[Path] = field(converter=list, default=())
    certificates: Path | None = None
    timeout: float | None = None
    workers: int = 1
    scheduler: str | None = None
    journal: Path | None = None
    brief: bool | None = None
    title: str | None = None
    author: str | None = None
    # It is shown each result, for a command that has a summary of its own.
    watch: Callable[[Finished], object] | None = None
    # It gives the text of a result that is printed in full, for a command that adds to it.
    reword: Callable[[Finished], str] | None = None

    counts: Counter[str] = Factory(Counter)
    exit_code: int = 0
    _record: Any = None
    _kept: list[Result] = Factory(list)
    _knows_inputs: bool = False  # whether every spec was read, and so every file that one names
    _unexpected: int = 0
    _opening: str = "[\n"

    def __attrs_post_init__(self) -> None:
        if self.timeout is not None and math.isnan(self.timeout):
            raise click.UsageError("--timeout needs a number of seconds")
        for output in self.outputs:
            reporter_for(output, self.registry)
        plugins = (Path(file.path) for file in self.registry.files)
        self._protect(self.inputs, "spec")
        self._protect([*plugins, *filter(None, [self.journal])], "file, which the run needs")

    def _protect(self, paths: Iterable[Path], what: str) -> None:
        for path in paths:
            if same := [x for x in self.outputs if _same_file(x, path)]:
                self.outputs = [x for x in self.outputs if x not in same]
                raise BadInput(f"the report would overwrite this {what}", Location(str(same[0])))

    def through(self, jobs: Iterable[Job | BadInput]) -> int:
        """Run the jobs, and give the exit code. Whatever stops it, no finished result is lost."""
        jobs = self._guarded(jobs)
        if self.brief is None and not self.as_json and console.is_terminal():
            first = list(islice(jobs, MANY))
            self.brief, jobs = len(first) == MANY, chain(first, jobs)
        keep = bool(self.outputs or self.certificates or self.journal)
        files, columns = tuple(self.registry.files), console.terminal_columns()
        settings = Settings(files, self.timeout, self.as_json, keep, columns)
        if self.journal:
            from nzero.batch.journal import Journal

            self._record = Journal(self.journal, self.registry, settings)
        with stoppable():
            with Batch(self.registry, settings, self.workers, self.scheduler, self) as batch:
                self._follow(batch, jobs)
            with uninterrupted(but_by_hand=True):
                written = self._write_reports()
        if self._record:
            self._record.close()
        with suppress(BrokenPipeError):
            self._summarise(written)
        return max(self.exit_code, console.EXIT_BAD_INPUT * has_broken_file(self.registry))

    def _guarded(self, jobs: Iterable[Job | BadInput]) -> Iterator[Job | BadInput]:
        """The jobs. A report that would overwrite a file of theirs is given up."""
        complete = True
        for job in jobs:
            where = job.node.where if isinstance(job, Spec) else getattr(job, "where", None)
            paths = [Path(where.file)] if where else []
            for path in chain(paths, paths_in(job.params) if isinstance(job, Spec) else ()):
                try:
                    self._protect([path], "input")
                except BadInput as error:
                    self.fail(error)
            complete &= not isinstance(job, BadInput)
            yield job
        self._knows_inputs = complete

    def _follow(self, batch: Batch, jobs: Iterable[Job | BadInput]) -> None:
        try:
            with console.progress_bar():
                for outcome in batch.run(jobs):
                    with uninterrupted():
                        self._take(outcome)
        except (KeyboardInterrupt, BrokenPipeError):
            self.exit_code = console.EXIT_INTERRUPTED
            console.show_warning("interrupted; the finished results are kept")
        except BadInput as error:  # stdout is full
            self.fail(error)
        for outcome in batch.finished():
            with suppress(BrokenPipeError, BadInput):
                self._take(outcome)
        if self.as_json:
            with suppress(BrokenPipeError):
                console.show("[]" if self._opening == "[\n" else "\n]")

    def recall(self, job: Job) -> list[Outcome] | None:
        """The outcomes that the journal has."""
        found = self._record and self._record.recall(job)
        self._certify(found or [])
        return found

    def keep(self, job: Job, outcomes: list[Outcome]) -> None:
        """Store a job's outcomes at once, though earlier jobs may still be running."""
        with uninterrupted():
            self._certify(outcomes)
            try:
                if self._record:
                    self._record.keep(job, outcomes)
            except BadInput as error:
                self._record = None
                self.fail(error)

    def _certify(self, outcomes: list[Outcome]) -> None:
        if not self.certificates:
            return
        from nzero.certificate import write_certificate

        for outcome in outcomes:
            try:
                if isinstance(outcome, Finished) and outcome.result:
                    write_certificate(outcome.result, self.certificates)
            except BadInput as error:
                self.fail(error)

    def fail(self, error: BadInput) -> None:
        console.show_error(error)
        self.exit_code = max(self.exit_code, console.EXIT_BAD_INPUT)

    def _take(self, outcome: Outcome) -> None:
        if isinstance(outcome, BadInput):
            self.counts["with bad input"] += 1
            self.fail(outcome)
            return
        self.counts[outcome.status] += 1
        if not outcome.as_expected:
            self.exit_code = max(self.exit_code, console.EXIT_UNPROVED)
            self._unexpected += 1
        if self.outputs and outcome.result:
            self._kept.append(outcome.result)
        if self.watch:
            self.watch(outcome)
        self._print(outcome)
        if outcome.spec.expect not in (None, outcome.status):
            where = outcome.spec.locate(BadInput("", key="expect")).where
            expected = f"expected {outcome.spec.expect}, but it is {outcome.status}"
            console.show_warning(f"{where}: {expected}")

    def _print(self, outcome: Finished) -> None:
        if self.as_json:
            opening, self._opening = self._opening, ",\n"
            console.show(opening + outcome.text, nl=False)
        elif self.brief:
            foreseen = outcome.status != "proved" and outcome.as_expected
            console.show_line(outcome.status, outcome.spec.title, " (as expected)" * foreseen)
        else:
            text = self.reword(outcome) if self.reword else outcome.text
            console.show_result(outcome.status, text)

    def _write_reports(self) -> list[Path]:
        emitter, written = Emitter(self._kept, self.registry, paths=self.outputs), []
        for output in self.outputs if self._kept else ():  # with no result, keep an old one
            try:
                if not self._knows_inputs and _may_be_input(output):
                    cause = "a spec that was not read may need this file, so it is left as it is"
                    raise BadInput(cause, Location(str(output)))
                emitter.write(output, self.title, self.author)
                written.append(output)
            except BadInput as error:
                self.fail(error)
        return written

    def _summarise(self, written: list[Path]) -> None:
        if self.as_json or (self.counts.total() <= 1 and not self.brief):
            return
        console.show(", ".join(f"{count} {status}" for status, count in self.counts.most_common()))
        if not self.brief:
            return
        if self._unexpected:
            console.show(f"{self._unexpected} not as expected; --full shows each reason.")
        elif not self.exit_code:
            console.show("All results are as expected.")
        if written:
            console.show(f"Reports: {', '.join(map(printable, written))}")
        if self.certificates:
            console.show(f"Certificates: {printable(self.certificates)}")


def _same_file(one: Path, other: Path) -> bool:
    try:
        one, other = Path(os.path.realpath(one)), Path(os.path.realpath(other))
        return one == other or one.samefile(other)
    except (OSError, ValueError):
        return False


def _may_be_input(output: Path) -> bool:
    """Whether a report would replace JSON that is no earlier report, as specs and terms are."""
    if output.suffix.lower() != ".json":
        return False
    with suppress(OSError), open(os.path.realpath(output), "rb") as file:
        head = file.read(2**16).strip()
        is_report = head == b"[]" or (b'\n  "problem": ' in head and b'\n  "status": ' in head)
        return bool(head) and not is_report
    return False
