"""One job of a batch, wherever it runs."""

from typing import TypeAlias

from attrs import frozen

from nzero import pipeline, progress
from nzero.errors import BadInput
from nzero.registry import PluginFile, Registry
from nzero.result import Answer, Result
from nzero.spec.model import Spec

Outcome: TypeAlias = Result | BadInput


@frozen
class Settings:
    """What a worker needs beside the job itself."""

    plugins: tuple[PluginFile, ...]
    timeout: float | None


def outcome_of(spec: Spec, registry: Registry) -> Outcome:
    """Run a job in this process."""
    try:
        with progress.titled(spec.title):
            return pipeline.run(spec, registry)
    except BadInput as error:
        return error


def unfinished(spec: Spec, reason: str) -> Result:
    """The result of a job that was cut off."""
    return Result(spec, f"A spec of the problem {spec.problem}.", Answer(None, reason=reason))
