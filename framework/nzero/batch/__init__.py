"""Running many jobs: here, in worker processes, or on a cluster. The order never changes."""

from __future__ import annotations

import time
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Future
from contextlib import AbstractContextManager
from typing import Protocol

from nzero import progress
from nzero.batch.job import Outcome, Settings
from nzero.errors import BadInput
from nzero.registry import Registry
from nzero.spec.model import Spec

__all__ = ["Batch", "Outcome", "Settings"]

AHEAD = 500  # jobs that may be under way or waiting to be shown; this bounds the memory
_NAP_SECONDS = 0.05


class Pool(Protocol):
    """Somewhere to run jobs."""

    def submit(self, spec: Spec) -> Future[Outcome]: ...

    def close(self) -> None: ...


class Batch(AbstractContextManager["Batch"]):
    """Runs jobs, and gives their outcomes in the order of the input."""

    def __init__(
        self,
        registry: Registry,
        settings: Settings,
        workers: int = 1,
        scheduler: str | None = None,
    ) -> None:
        self.registry, self.settings = registry, settings
        self.pool = _pool(settings, workers, scheduler)
        self._pending: deque[Future[Outcome]] = deque()

    def __exit__(self, *_: object) -> None:
        if self.pool:
            self.pool.close()

    def run(self, jobs: Iterable[Spec | BadInput]) -> Iterator[Outcome]:
        """Yield each job's result or error."""
        for job in jobs:
            if self.pool is None:
                yield job if isinstance(job, BadInput) else self.settings.run(job, self.registry)
                continue
            if isinstance(job, BadInput):
                self._pending.append(Future())
                self._pending[-1].set_result(job)
            else:
                self._pending.append(self.pool.submit(job))
            while self._pending and (len(self._pending) >= AHEAD or self._pending[0].done()):
                yield self._next()
        while self._pending:
            yield self._next()

    def _next(self) -> Outcome:
        while not self._pending[0].done():
            # A nap lets quick jobs gather; waking for each would take a core's time from them.
            time.sleep(_NAP_SECONDS)
            progress.report("Running", sum(f.done() for f in self._pending), len(self._pending))
        return self._pending.popleft().result()

    def finished(self) -> list[Outcome]:
        """After an interruption: the outcomes that were ready, but behind an unfinished job."""
        return [future.result() for future in self._pending if future.done()]


def _pool(settings: Settings, workers: int, scheduler: str | None) -> Pool | None:
    if scheduler:
        from nzero.batch.cluster import ClusterPool

        return ClusterPool(settings, scheduler)
    if workers > 1 or settings.timeout is not None:
        from nzero.batch.local import LocalPool

        return LocalPool(settings, workers)
    return None
