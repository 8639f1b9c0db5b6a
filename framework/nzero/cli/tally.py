"""Going through a batch's outcomes: errors are shown, results passed on, and both counted."""

import signal
import threading
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager

from nzero.batch import Batch, Outcome
from nzero.cli.console import (
    EXIT_BAD_INPUT,
    EXIT_INTERRUPTED,
    EXIT_UNPROVED,
    show_error,
    show_warning,
)
from nzero.errors import BadInput
from nzero.result import Result
from nzero.spec.model import Spec


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """Hold a Ctrl-C back until the enclosed output is whole."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    held = []
    usual = signal.signal(signal.SIGINT, lambda *_: held.append(True))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, usual)
    if held:
        raise KeyboardInterrupt


class Tally:
    """`keepers` are given each result, to store it."""

    def __init__(self, keepers: list[Callable[[Result], object]]) -> None:
        self.keepers, self.exit_code = keepers, 0
        self.counts: Counter[str] = Counter()

    def results(self, batch: Batch, jobs: Iterable[Spec | BadInput]) -> Iterator[tuple[str, str]]:
        """Yield each status and text. Ctrl-C ends the batch, but loses no finished result."""
        try:
            for outcome in batch.run(jobs):
                with _uninterrupted():
                    yield from self._counted(outcome)
        except KeyboardInterrupt:
            self.exit_code = EXIT_INTERRUPTED
            for outcome in batch.finished():
                yield from self._counted(outcome)
            show_warning("interrupted; the finished results are kept")

    def fail(self, error: BadInput) -> None:
        show_error(error)
        self.exit_code = max(self.exit_code, EXIT_BAD_INPUT)

    def _counted(self, outcome: Outcome) -> Iterator[tuple[str, str]]:
        if isinstance(outcome, BadInput):
            self.counts["with bad input"] += 1
            self.fail(outcome)
            return
        self.counts[outcome.status] += 1
        if not outcome.as_expected:
            self.exit_code = max(self.exit_code, EXIT_UNPROVED)
        yield outcome.status, outcome.text
        if outcome.spec.expect not in (None, outcome.status):
            where = outcome.spec.locate(BadInput("", key="expect")).where
            show_warning(f"{where}: expected {outcome.spec.expect}, but it is {outcome.status}")
        for keep in self.keepers:
            assert outcome.result
            try:
                keep(outcome.result)
            except BadInput as error:
                self.fail(error)

    def summary(self) -> str:
        return ", ".join(f"{count} {status}" for status, count in self.counts.most_common())
