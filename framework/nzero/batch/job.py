"""One job of a batch, wherever it runs."""

from __future__ import annotations

import signal
from collections.abc import Iterator
from typing import Any, TypeAlias

from attrs import Factory, evolve, frozen

from nzero import active, pipeline, progress
from nzero.errors import BadInput
from nzero.plugin import Task
from nzero.registry import PluginFile, Registry
from nzero.report import printed, terminal
from nzero.result import Answer, Result
from nzero.spec.model import Spec

# Each of these ends a batch as Ctrl-C does.
STOP_SIGNALS = [getattr(signal, x) for x in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, x)]

TIMED_OUT, INTERRUPTED = "time ran out", "the run was interrupted"

Job: TypeAlias = Spec | Task


@frozen
class Finished:
    """A result as it is printed. `result` is None unless the settings ask to keep it.

    `extra` is its further JSON fields. It was `cut_off` if its job did not run to the end.
    """

    status: str
    as_expected: bool
    text: str
    spec: Spec
    result: Result | None
    extra: dict[str, Any] = Factory(dict)
    cut_off: str | None = None


Outcome: TypeAlias = Finished | BadInput


@frozen
class Settings:
    """What a worker needs beside the job itself.

    Workers print their own results, and send them whole only if they are to be kept: for small
    jobs, the parent would otherwise do a third of the work.
    """

    plugins: tuple[PluginFile, ...] = ()
    timeout: float | None = None
    as_json: bool = False
    keep: bool = True
    columns: int | None = None

    def finished(self, result: Result, cut_off: str | None = None) -> Finished:
        with terminal.wrapping_at(self.columns):
            text = printed(result, self.as_json)
        kept, extra = result if self.keep else None, result.answer.extra
        return Finished(result.status, result.as_expected, text, result.spec, kept, extra, cut_off)

    @property
    def timed_out(self) -> str:
        return f"{TIMED_OUT}: the timeout stopped it after {self.timeout:g} s"

    def outcomes(self, job: Job, registry: Registry) -> Iterator[Outcome]:
        """Run a job in this process."""
        try:
            with progress.titled(job.title), active.using(registry):
                if isinstance(job, Task):
                    yield from map(self.finished, job.results(registry))
                else:
                    yield self.finished(pipeline.run(job, registry))
        except BadInput as error:
            yield error

    def cut_off(
        self, job: Job, reason: str, done: int = 0, best: Result | None = None
    ) -> list[Finished]:
        """What stands for the rest of a job that could not finish. `best` is what it had found."""
        if isinstance(job, Task):
            results = list(job.stopped(reason, done))
        elif best:
            why = best.reason and f"{best.reason}; then {reason}"
            results = [evolve(best, answer=evolve(best.answer, reason=why))]
        else:
            definition = f"A spec of the problem {job.problem}."
            results = [Result(job, definition, Answer(None, reason=reason))]
        return [self.finished(result, reason) for result in results]
