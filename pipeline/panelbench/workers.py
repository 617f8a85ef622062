"""Run one function on many pieces of work: here, on this machine's cores, or on a Dask cluster."""

import logging
import os
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from typing import Any, TypeVar

import joblib

from panelbench import jobs
from panelbench.findings import PanelbenchError, UsageError, log
from panelbench.worker_process import end_with

A = TypeVar("A")
R = TypeVar("R")
CONNECT_SECONDS = 10
# How often a cluster is asked whether it still has workers, and how long it may take to replace the last.
POLL_SECONDS, NO_WORKER_SECONDS = 2, 60


def run_all(
    function: Callable[[A], R], pieces: Sequence[A], *, workers: int | None = None, scheduler: str | None = None
) -> Iterator[R]:
    """The results in the order of the pieces. `workers` is the number of processes; by default, one for each core."""
    if scheduler is not None:
        return _on_cluster(function, pieces, scheduler)
    count = max(min(workers or joblib.cpu_count(), len(pieces)), 1)
    if count > 1 and jobs.pool_serves(count):
        started = [jobs.start(partial(function, piece)) for piece in pieces]
        return (job.result() for job in started)
    pool = joblib.Parallel(count, return_as="generator", max_nbytes=None, initializer=end_with, initargs=(os.getpid(),))
    return iter(pool(map(joblib.delayed(function), pieces)))


def abandoned() -> bool:
    """On a cluster: whether the client has given up the piece of work that this thread is running."""
    from distributed import get_worker
    from distributed.worker import thread_state

    task = get_worker().state.tasks.get(thread_state.key)
    return task is None or bool(task.state == "cancelled")


def _on_cluster(function: Callable[[A], R], pieces: Sequence[A], scheduler: str) -> Iterator[R]:
    if not scheduler.strip():
        raise UsageError("The scheduler's address is empty. Give one such as tcp://HOST:PORT, or leave the option out.")
    try:
        from distributed import Client
    except ImportError:
        raise UsageError('A scheduler needs Dask. Install it with `pip install "dask[distributed]"`.') from None
    logging.getLogger("distributed.client").addFilter(_is_not_about_closing)
    try:
        client = Client(scheduler, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise UsageError(f"No Dask scheduler answers at {scheduler!r}: {error}") from None
    try:
        if not (has_workers := bool(client.nthreads())):
            log.warning("warning: the cluster has no workers yet. Waiting for one.")
        for future in client.map(function, pieces, pure=False, key="panelbench"):
            yield _result(future, client, has_workers)
            has_workers = True
    except PanelbenchError:
        raise
    except Exception as error:  # A cluster can fail in any way.
        raise UsageError(_failure(error, client, scheduler)) from error
    finally:
        with suppress(Exception):
            client.close(timeout=CONNECT_SECONDS)


def _is_not_about_closing(record: logging.LogRecord) -> bool:
    """A client that has lost its scheduler logs the tracebacks of its own cancelled tasks."""
    return not (record.exc_info and type(record.exc_info[1]).__name__ == "CancelledError")


def _result(future: Any, client: Any, had_workers: bool) -> Any:
    """Dask itself would wait for ever, and in silence, once the last worker has died."""
    lost_at = None
    while True:
        try:
            return future.result(timeout=POLL_SECONDS)
        except TimeoutError:
            if future.status == "error":  # The work itself has raised it.
                raise
        if client.nthreads():
            had_workers, lost_at = True, None
        elif had_workers and lost_at is None:
            log.warning("warning: the cluster has lost its last worker. Waiting %g s for another.", NO_WORKER_SECONDS)
            lost_at = time.monotonic()
        elif lost_at is not None and time.monotonic() - lost_at > NO_WORKER_SECONDS:
            raise UsageError("The cluster has no workers left. Start some, and repeat the command.")


def _failure(error: Exception, client: Any, scheduler: str) -> str:
    from distributed import KilledWorker
    from distributed.comm import CommClosedError

    if client.status != "running" or isinstance(error, CommClosedError) or "scheduler-" in getattr(error, "reason", ""):
        return f"The Dask scheduler at {scheduler!r} no longer answers. Start it again, and repeat the command."
    if isinstance(error, KilledWorker):
        return "Several workers of the cluster died on one piece of work. See their logs: they may lack memory."
    remedy = "The scheduler and each worker need this release of panelbench, and any file of methods."
    return f"The cluster failed with {type(error).__name__}: {error}. {remedy}"
