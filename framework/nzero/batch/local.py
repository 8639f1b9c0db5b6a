"""Worker processes on this machine, each fed by a thread."""

import pickle
import threading
from concurrent.futures import Future, ThreadPoolExecutor

from nzero.batch.job import Job, Outcome, Settings
from nzero.batch.worker import Worker, unpack


class LocalPool:
    def __init__(self, settings: Settings, size: int) -> None:
        self.settings, self.threads = settings, ThreadPoolExecutor(size)
        self.workers: dict[int, Worker] = {}
        self.closed = False

    def submit(self, job: Job) -> Future[list[Outcome]]:
        return self.threads.submit(self._run, job)

    def _run(self, job: Job) -> list[Outcome]:
        worker = self.workers.setdefault(threading.get_ident(), Worker(self.settings))
        worker.closed |= self.closed
        return unpack(job, worker.run(pickle.dumps(job)), self.settings)

    def check(self) -> None:
        """A worker that dies is replaced, so no job waits for ever."""

    def close(self) -> None:
        self.closed = True
        self.threads.shutdown(wait=False, cancel_futures=True)
        for worker in list(self.workers.values()):
            worker.close()
        self.threads.shutdown()
        for worker in self.workers.values():
            worker.reap()
