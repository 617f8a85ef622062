"""Jobs that run side by side: in worker processes, and in this process whenever it has to wait for one.

This process works too, so two cores take two processes. Each holds its own copy of the libraries, and a third would
cost more memory than all the data. That is why joblib's pool, whose caller only waits, is not used here.
"""

import threading
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import partial
from typing import Any, Generic, TypeVar

from panelbench.findings import log
from panelbench.worker_process import Answer, Worker, pickled

R = TypeVar("R")
MOST_WORKERS = 3

_POOL: ContextVar["Pool | None"] = ContextVar("pool", default=None)


class Job(Generic[R]):
    """Work that `start` has queued."""

    def __init__(self, work: Callable[[], R], pool: "Pool") -> None:
        self._work, self._pool = work, pool
        # Pickled at once, since the caller goes on using the arguments.
        self.pickled = pickled(partial(_alone, work)) if pool.size else b""
        self.done = threading.Event()
        self.answer: Answer | None = None
        self._error: Exception | None = None

    def result(self) -> R:
        """What the work returns or raises. Until that is known, this process takes jobs from the queue."""
        while not self.done.is_set() and (job := self._pool.take(self)):
            job.run_here()
        self.done.wait()
        if self._error:
            raise self._error
        if self.answer is None:  # It failed in a worker. Here it succeeds, or fails with its own traceback.
            self.answer = Answer(self._work(), [])
        while self.answer.messages:
            log.log(*self.answer.messages.pop(0))
        value: R = self.answer.value
        return value

    def run_here(self) -> None:
        try:
            self.answer = Answer(self._work(), [])
        except Exception as error:  # It is raised for whoever asks for this job.
            self._error = error
        self.done.set()


class Pool:
    """A queue of jobs, and up to `size` workers. A thread feeds each worker."""

    def __init__(self, size: int) -> None:
        self.size = size
        self._queue: deque[Job[Any]] = deque()
        self._changed = threading.Condition()
        self._is_free: dict[Worker, bool] = {}
        self._closed = False

    def add(self, job: Job[Any]) -> None:
        with self._changed:
            self._queue.append(job)
            if len(self._queue) > sum(self._is_free.values()) and len(self._is_free) < self.size:
                worker = Worker.resting() or Worker()
                self._is_free[worker] = False
                threading.Thread(target=self._feed, args=(worker,), daemon=True).start()
            self._changed.notify()

    def take(self, wanted: Job[Any]) -> Job[Any] | None:
        """The wanted job if no worker has it yet, or else the next."""
        with self._changed:
            job = wanted if wanted in self._queue else next(iter(self._queue), None)
            if job:
                self._queue.remove(job)
            return job

    def close(self) -> None:
        """Stop the workers that are busy. The others rest for the next pool."""
        with self._changed:
            self._closed = True
            self._changed.notify_all()
            for worker, free in self._is_free.items():
                worker.rest() if free else worker.stop()

    def _feed(self, worker: Worker) -> None:
        """A worker gets no job until it has started, since this process may be done with the queue by then."""
        job, alive = None, worker.is_ready()
        while True:
            with self._changed:
                self._is_free[worker] = alive
                if job:
                    job.done.set()
                self._changed.wait_for(lambda: self._queue or self._closed or not self._is_free[worker])
                if self._closed or not alive:
                    return
                job, self._is_free[worker] = self._queue.popleft(), False
            job.answer = worker.ask(job.pickled)
            alive = job.answer is not None or worker.is_ready()


@contextmanager
def side_by_side(workers: int | None = None) -> Iterator[None]:
    """Within this block, jobs are shared with workers: by default one for each further core."""
    if workers is None:
        import joblib

        workers = min(joblib.cpu_count() - 1, MOST_WORKERS)
    outer = _POOL.set(pool := Pool(workers))
    try:
        yield
    finally:
        _POOL.reset(outer)
        pool.close()


def start(work: Callable[[], R]) -> Job[R]:
    """Queue the work, which must write nothing. Outside `side_by_side`, it is done when its result is asked for."""
    pool = _POOL.get() or Pool(0)
    job = Job(work, pool)
    pool.add(job)
    return job


def pool_serves(processes: int) -> bool:
    """Whether work that could keep so many processes busy should go to `start`, and not to processes of its own."""
    pool = _POOL.get()
    return pool is not None and (processes <= pool.size + 1 or not pool.size)


def _alone(work: Callable[[], R]) -> R:
    """How a worker runs a job: the other cores are taken, so it starts no processes of its own."""
    with side_by_side(0):
        return work()
