"""A Dask cluster. Each of its threads runs jobs in a process of its own, so timeouts work there."""

import pickle
import threading
from concurrent.futures import Future
from typing import Any

from nzero.batch.job import Outcome, Settings
from nzero.batch.worker import Worker, unpack
from nzero.errors import BadInput
from nzero.spec.model import Spec

CONNECT_SECONDS = 10

_thread = threading.local()


def run_remotely(settings: Settings, job: bytes) -> bytes | str:
    """What a Dask worker runs."""
    worker: Worker | None = getattr(_thread, "worker", None)
    if worker is None or worker.settings != settings:
        if worker:
            worker.close()
        worker = _thread.worker = Worker(settings)
    return worker.run(job)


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
        self.settings = settings
        self.running: set[Any] = set()  # Dask drops a task when nothing refers to it

    def submit(self, spec: Spec) -> Future[Outcome]:
        outcome: Future[Outcome] = Future()

        def deliver(task: Any) -> None:
            try:
                outcome.set_result(unpack(spec, task.result(), self.settings))
            except BaseException as error:  # a cancelled task raises no Exception
                reason = f"the cluster could not finish it ({type(error).__name__})"
                outcome.set_result(self.settings.cut_off(spec, reason))
            self.running.discard(task)

        # The scheduler gives a dead worker's tasks to the others.
        task = self.client.submit(run_remotely, self.settings, pickle.dumps(spec), pure=False)
        self.running.add(task)
        task.add_done_callback(deliver)
        return outcome

    def close(self) -> None:
        self.client.close()
