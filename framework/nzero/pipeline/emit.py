"""The emit stage: write results as a report."""

import os
from collections.abc import Iterable
from pathlib import Path

from nzero.errors import BadInput, Location
from nzero.plugin import Report, Reporter, Result
from nzero.registry import Registry


def reporter_for(path: Path, registry: Registry) -> Reporter:
    """The format that a file's suffix asks for."""
    for reporter in registry.reporters.values():
        if path.suffix.lower() in reporter.suffixes:
            return reporter
    known = ", ".join(s for reporter in registry.reporters.values() for s in reporter.suffixes)
    raise BadInput(f"no report format has this suffix; use {known}", Location(str(path)))


def emit(results: Iterable[Result], path: Path, registry: Registry) -> None:
    """Write a report, and any files that belong beside it."""
    files = reporter_for(path, registry).render(Report(path.name, tuple(results), registry.figures))
    for name, content in ({path.name: files} if isinstance(files, str) else files).items():
        write_atomically(path.parent / name, content)


def write_atomically(path: Path, content: str | bytes) -> None:
    """Replace a file in one step, so that a failure leaves the old one whole."""
    draft = path.with_name(f".{path.name}.{os.getpid()}.tmp")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            draft.write_bytes(
                content.encode(errors="replace") if isinstance(content, str) else content
            )
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise BadInput(f"cannot write it: {error.strerror}", Location(str(path))) from error
