"""A Dask cluster. Each of its threads runs jobs in a process of its own, so timeouts work there."""

import pickle
import threading
import time
from concurrent.futures import Future
from contextlib import suppress
from typing import Any
from uuid import uuid4

from nzero.batch.job import Job, Outcome, Settings
from nzero.batch.worker import Replies, Worker, unpack
from nzero.errors import BadInput

CONNECT_SECONDS = WORKER_SECONDS = 10
_CHECK_SECONDS, _LAST_WORDS_SECONDS = 2, 0.5

# On a Dask worker: the process of each thread, with the batch that it serves.
_workers: dict[int, tuple[str, Worker]] = {}


def run_remotely(batch: str, settings: Settings, job: bytes) -> Replies:
    """What a Dask worker runs."""
    owner, worker = _workers.get(threading.get_ident(), (None, None))
    if worker is None or owner != batch:
        if worker:
            worker.close()
            worker.reap()
        worker = Worker(settings)
        _workers[threading.get_ident()] = batch, worker
    return worker.run(job)


def stop_remotely(batch: str) -> None:
    """End a batch's processes on a Dask worker. Cancelling a task would leave them running."""
    for owner, worker in list(_workers.values()):
        if owner == batch:
            worker.close()


class ClusterPool:
    def __init__(self, settings: Settings, address: str) -> None:
        try:
            from distributed import Client
        except ImportError:
            cause = "--scheduler needs Dask; in a clone of nzero, run: pip install '.[cluster]'"
            raise BadInput(cause) from None
        try:
            self.client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise BadInput(f"cannot reach a Dask scheduler at {address}: {error}") from None
        self.address, self.due = address, 0.0
        try:
            self.check()
        except BadInput:
            self.client.close()
            raise
        self.settings, self.name = settings, uuid4().hex
        self.running: set[Any] = set()  # Dask drops a task when nothing refers to it

    def check(self) -> None:
        if time.monotonic() < self.due:
            return
        try:
            self.client.wait_for_workers(1, timeout=WORKER_SECONDS)
        except Exception:  # the time ran out, or the scheduler itself has gone
            raise BadInput(f"the Dask scheduler at {self.address} has no workers") from None
        self.due = time.monotonic() + _CHECK_SECONDS

    def submit(self, job: Job) -> Future[list[Outcome]]:
        outcome: Future[list[Outcome]] = Future()

        def deliver(task: Any) -> None:
            try:
                outcome.set_result(unpack(job, task.result(), self.settings))
            except BaseException as error:  # a cancelled task raises no Exception
                reason = f"the cluster could not finish it ({type(error).__name__})"
                outcome.set_result([*self.settings.cut_off(job, reason)])
            self.running.discard(task)

        # The scheduler gives a dead worker's tasks to the others.
        arguments = self.name, self.settings, pickle.dumps(job)
        task = self.client.submit(run_remotely, *arguments, pure=False)
        self.running.add(task)
        task.add_done_callback(deliver)
        return outcome

    def close(self) -> None:
        with suppress(Exception):  # the scheduler may be gone
            if self.running:  # a job that is stopped, and not cancelled, sends what it has
                self.client.run(stop_remotely, self.name, on_error="ignore")
                time.sleep(_LAST_WORDS_SECONDS)
            self.client.cancel(list(self.running))
            self.client.run(stop_remotely, self.name, on_error="ignore")
        self.client.close()
