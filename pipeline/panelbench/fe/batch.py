"""Many specimens at once: from the cache, on this machine's cores, or on a Dask cluster."""

import threading
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import closing
from dataclasses import dataclass
from functools import partial

import joblib

from panelbench.fe import cache
from panelbench.fe.case import Case
from panelbench.fe.program import program, version
from panelbench.fe.search import Outcome, Search
from panelbench.findings import log
from panelbench.progress import progress_bar
from panelbench.workers import abandoned, run_all

Finished = tuple[str, Outcome]


@dataclass(frozen=True)
class Resources:
    """`seconds` limits each run of the solver. With no `workers`, there is one for each core."""

    seconds: float
    workers: int | None = None
    scheduler: str | None = None


def analyse(cases: Sequence[Case], resources: Resources) -> list[Outcome]:
    """The outcome of each case. Each is cached as it comes, and equal cases are solved once."""
    if not cases:
        return []
    solver = None if resources.scheduler else version(program())
    distinct = {case.digest: case for case in cases}
    done = {digest: kept for digest in distinct if (kept := cache.recall(digest, solver))}
    if waiting := [case for digest, case in distinct.items() if digest not in done]:
        log.info("shell-fe: %d model(s) to solve, %d from the cache", len(waiting), len(done))
        with progress_bar("Finite elements", len(waiting)) as advance, closing(_solved(waiting, resources)) as results:
            for digest, outcome in results:
                done[digest] = outcome
                advance(1)
    return [done[case.digest] for case in cases]


def _solved(cases: Sequence[Case], resources: Resources) -> Generator[Finished, None, None]:
    if resources.scheduler:
        job = partial(_job, seconds=resources.seconds, stop=abandoned)
        for digest, outcome in run_all(job, cases, scheduler=resources.scheduler):
            cache.remember(digest, outcome)
            yield digest, outcome
        return
    # Threads will do, since they only wait for the solver. Whatever ends the batch, Ctrl-C too, ends their solvers.
    stop = threading.Event()
    with ThreadPoolExecutor(resources.workers or joblib.cpu_count()) as pool:
        try:
            for job_done in as_completed([pool.submit(_job, case, resources.seconds, stop.is_set) for case in cases]):
                yield job_done.result()
        finally:
            stop.set()
            pool.shutdown(cancel_futures=True)


def _job(case: Case, seconds: float, stop: Callable[[], bool]) -> Finished:
    outcome = cache.recall(case.digest, version(program()))
    if outcome is None:
        outcome = Search(case, seconds, stop).weakest()
        cache.remember(case.digest, outcome)
    return case.digest, outcome
