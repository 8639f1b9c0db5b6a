"""Running many jobs: here, in worker processes, or on a cluster. The order never changes."""

from __future__ import annotations

import time
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Future
from contextlib import AbstractContextManager
from typing import Protocol

from nzero import progress
from nzero.batch.job import INTERRUPTED, Finished, Job, Outcome, Settings
from nzero.errors import BadInput
from nzero.plugin import Task
from nzero.registry import Registry

__all__ = ["Batch", "Finished", "Job", "Outcome", "Settings"]

AHEAD = 500  # jobs that may be under way or waiting to be shown; this bounds the memory
_NAP_SECONDS = 0.05


class Pool(Protocol):
    """Somewhere to run jobs."""

    def submit(self, job: Job) -> Future[list[Outcome]]: ...

    def check(self) -> None:
        """Raise `BadInput` if the jobs would wait for ever."""

    def close(self) -> None: ...


class Store(Protocol):
    """Somewhere that outcomes go as soon as their job ends, in any order."""

    def recall(self, job: Job) -> list[Outcome] | None: ...

    def keep(self, job: Job, outcomes: list[Outcome]) -> None: ...


class Batch(AbstractContextManager["Batch"]):
    """Runs jobs, and gives their outcomes in the order of the input."""

    def __init__(
        self,
        registry: Registry,
        settings: Settings,
        workers: int = 1,
        scheduler: str | None = None,
        store: Store | None = None,
    ) -> None:
        self.registry, self.settings, self.store = registry, settings, store
        self.pool = _pool(settings, workers, scheduler)
        self._pending: deque[Future[list[Outcome]]] = deque()
        self._ready: deque[Outcome] = deque()
        self._ended: deque[tuple[Job, Future[list[Outcome]]]] = deque()  # but not yet stored

    def __exit__(self, *_: object) -> None:
        pool, self.pool = self.pool, None
        if pool:
            pool.close()

    def run(self, jobs: Iterable[Job | BadInput]) -> Iterator[Outcome]:
        """Yield each job's results or error."""
        for job in jobs:
            self._pending.append(self._started(job))
            while self._pending and (len(self._pending) >= AHEAD or self._pending[0].done()):
                yield from self._next()
        while self._pending:
            yield from self._next()

    def _started(self, job: Job | BadInput) -> Future[list[Outcome]]:
        future: Future[list[Outcome]] = Future()
        if isinstance(job, BadInput):
            future.set_result([job])
        elif self.store and (recalled := self.store.recall(job)) is not None:
            future.set_result(recalled)
        else:
            if self.pool:
                future = self.pool.submit(job)
            else:
                future.set_result(self._run_here(job))
            future.add_done_callback(lambda ended: self._ended.append((job, ended)))
        self._store_ended()
        return future

    def _run_here(self, job: Job) -> list[Outcome]:
        outcomes: list[Outcome] = []
        with progress.keeping() as offer:
            try:
                outcomes += self.settings.outcomes(job, self.registry)
            except KeyboardInterrupt:
                if not isinstance(job, Task) and not outcomes and (best := offer(True)):
                    outcomes += self.settings.cut_off(job, INTERRUPTED, best=best)
                if self.store and outcomes:
                    self.store.keep(job, [*outcomes, BadInput(INTERRUPTED)])  # not as complete
                self._ready += filter(_is_informative, outcomes)
                raise
        return outcomes

    def _store_ended(self) -> None:
        while self._ended:
            job, future = self._ended[0]
            if self.store and not future.cancelled():
                self.store.keep(job, future.result())
            self._ended.popleft()

    def _next(self) -> Iterator[Outcome]:
        while not self._pending[0].done():
            # A nap lets quick jobs gather; waking for each would take a core's time from them.
            time.sleep(_NAP_SECONDS)
            if self.pool:
                self.pool.check()
            self._store_ended()
            progress.report("Running", sum(f.done() for f in self._pending), len(self._pending))
        self._ready += self._pending.popleft().result()
        self._store_ended()
        while self._ready:
            yield self._ready.popleft()

    def finished(self) -> list[Outcome]:
        """End the batch. Give the outcomes that are left, and what stopped jobs had found."""
        whole = {future for future in self._pending if future.done()}
        if self.pool:
            time.sleep(_NAP_SECONDS / 10)  # a future is done just before it calls back
        self.__exit__()
        self._store_ended()
        outcomes = list(self._ready)
        for future in self._pending:
            if future.done() and not future.cancelled():
                outcomes += (x for x in future.result() if future in whole or _is_informative(x))
        return outcomes


def _is_informative(outcome: Outcome) -> bool:
    return isinstance(outcome, Finished) and outcome.status != "unknown"


def _pool(settings: Settings, workers: int, scheduler: str | None) -> Pool | None:
    if scheduler:
        from nzero.batch.cluster import ClusterPool

        return ClusterPool(settings, scheduler)
    if workers > 1 or settings.timeout is not None:
        from nzero.batch.local import LocalPool

        return LocalPool(settings, workers)
    return None
