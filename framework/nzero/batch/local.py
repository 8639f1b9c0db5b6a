"""Worker processes on this machine, each fed by a thread."""

import pickle
import threading
from concurrent.futures import Future, ThreadPoolExecutor

from nzero.batch.job import Outcome, Settings
from nzero.batch.worker import Worker, unpack
from nzero.spec.model import Spec


class LocalPool:
    def __init__(self, settings: Settings, size: int) -> None:
        self.settings, self.threads = settings, ThreadPoolExecutor(size)
        self.workers: dict[int, Worker] = {}
        self.closed = False

    def submit(self, spec: Spec) -> Future[Outcome]:
        return self.threads.submit(self._run, spec)

    def _run(self, spec: Spec) -> Outcome:
        worker = self.workers.setdefault(threading.get_ident(), Worker(self.settings))
        worker.closed |= self.closed
        return unpack(spec, worker.run(pickle.dumps(spec)), self.settings)

    def close(self) -> None:
        self.closed = True
        self.threads.shutdown(wait=False, cancel_futures=True)
        for worker in list(self.workers.values()):
            worker.close()
        self.threads.shutdown()
        for worker in self.workers.values():
            worker.reap()
