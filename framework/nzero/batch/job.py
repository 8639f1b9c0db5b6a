"""One job of a batch, wherever it runs."""

from __future__ import annotations

from typing import TypeAlias

from attrs import frozen

from nzero import active, pipeline, progress
from nzero.errors import BadInput
from nzero.registry import PluginFile, Registry
from nzero.report import printed
from nzero.result import Answer, Result
from nzero.spec.model import Spec


@frozen
class Finished:
    """A result as it is printed. `result` is None unless the settings ask to keep it."""

    status: str
    as_expected: bool
    text: str
    spec: Spec
    result: Result | None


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

    def finished(self, result: Result) -> Finished:
        text, kept = printed(result, self.as_json), result if self.keep else None
        return Finished(result.status, result.as_expected, text, result.spec, kept)

    def run(self, spec: Spec, registry: Registry) -> Outcome:
        """Run a job in this process."""
        try:
            with progress.titled(spec.title), active.using(registry):
                return self.finished(pipeline.run(spec, registry))
        except BadInput as error:
            return error

    def cut_off(self, spec: Spec, reason: str) -> Finished:
        """What stands for a job that could not finish."""
        definition = f"A spec of the problem {spec.problem}."
        return self.finished(Result(spec, definition, Answer(None, reason=reason)))
