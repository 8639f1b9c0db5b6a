"""The emit stage: write results as a report."""

import os
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from threading import get_ident
from typing import Any

from nzero import active
from nzero.errors import BadInput, Location, PluginError, crash
from nzero.plugin import Figure, Report, Reporter, Result, Subject
from nzero.plugin.reporting import Reviewed
from nzero.registry import Registry


def reporter_for(path: Path, registry: Registry) -> Reporter:
    """The format that a file's suffix asks for."""
    for reporter in registry.reporters.values():
        if path.suffix.lower() in reporter.suffixes:
            return reporter
    known = ", ".join(s for reporter in registry.reporters.values() for s in reporter.suffixes)
    raise BadInput(f"no report format has this suffix; use {known}", Location(str(path)))


def emit(
    results: Iterable[Result],
    path: Path,
    registry: Registry,
    title: str | None = None,
    author: str | None = None,
) -> None:
    """Write a report, and any files that belong beside it."""
    Emitter(results, registry).write(path, title, author)


def _to_stderr(line: str) -> None:
    print("".join(c if c.isprintable() else " " for c in line), file=sys.stderr, flush=True)


class Emitter:
    """Writes the same results in several formats, which then share their work.

    `tell` shows what a format has to say about the file that it wrote. `paths` are the files
    that will be asked for.
    """

    def __init__(
        self,
        results: Iterable[Result],
        registry: Registry,
        tell: Callable[[str], None] = _to_stderr,
        paths: Iterable[Path] = (),
    ) -> None:
        self.results, self.registry, self.tell = tuple(results), registry, tell
        kinds = (reporter_for(path, registry).figure_kind for path in paths)
        self._figure_kinds = tuple(filter(None, kinds))
        self._shared: dict[Any, Any] = {}
        # By id. Keeping the result too keeps its id from being used again.
        self._figures: dict[int, tuple[Result, list[Figure]]] = {}

    def figures(self, result: Result) -> list[Figure]:
        if id(result) not in self._figures:
            self._figures[id(result)] = result, self.registry.figures(result)
        return self._figures[id(result)][1]

    def subject(self, result: Result) -> Subject:
        return self.registry.problems[result.spec.problem].build(result.spec.params)

    def write(self, path: Path, title: str | None = None, author: str | None = None) -> None:
        reporter = reporter_for(path, self.registry)
        about = title, author, self._figure_kinds, self._shared
        report = Report(path.name, self.results, self.figures, self.subject, *about)
        with self._located(reporter, path):
            files = reporter.render(report)
        if isinstance(files, Reviewed):
            write_atomically(path, files.text)
            with self._located(reporter, path):
                for line in files.review():
                    self.tell(line)
            return
        for name, content in ({path.name: files} if isinstance(files, str) else files).items():
            write_atomically(path.parent / name, content)

    @contextmanager
    def _located(self, reporter: Reporter, path: Path) -> Iterator[None]:
        try:
            with active.using(self.registry):
                yield
        except BadInput as error:
            raise error.at(Location(str(path))) from error.__cause__
        except Exception as error:
            cause = crash(f"the report format '{reporter.name}'", error)
            raise PluginError(cause, Location(str(path))) from error


def write_atomically(path: Path, content: str | bytes) -> None:
    """Replace a file in one step, so that a failure leaves the old one whole."""
    data = content.encode(errors="replace") if isinstance(content, str) else content
    draft = path.with_name(f".nzero-{os.getpid()}-{get_ident()}.tmp")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            draft.write_bytes(data)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise BadInput(f"cannot write it: {error.strerror}", Location(str(path))) from error
