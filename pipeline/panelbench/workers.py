"""Run one function on many pieces of work: here, on this machine's cores, or on a Dask cluster."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import TypeVar

import joblib

from panelbench import jobs
from panelbench.findings import PanelbenchError, UsageError, log

A = TypeVar("A")
R = TypeVar("R")
CONNECT_SECONDS = 10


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
    pool = joblib.Parallel(count, return_as="generator", max_nbytes=None)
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
    try:
        client = Client(scheduler, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise UsageError(f"No Dask scheduler answers at {scheduler!r}: {error}") from None
    with client:
        if not client.nthreads():
            log.warning("warning: the cluster has no workers yet. Waiting for one.")
        try:
            for future in client.map(function, pieces, pure=False, key="panelbench"):
                yield future.result()
        except PanelbenchError:
            raise
        except Exception as error:  # A cluster can fail in any way.
            remedy = "The scheduler and each worker need this release of panelbench, and any file of methods."
            raise UsageError(f"The cluster failed with {type(error).__name__}: {error}. {remedy}") from error
