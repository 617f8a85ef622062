"""How a table is cut into batches, and how those are shared among the cores.

The batches depend on the table and the method alone, so the number of workers cannot change a result.
"""

import itertools
import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import pandas as pd

from panelbench.methods.engine.declaration import Method
from panelbench.methods.engine.registry import is_built_in, registry

# The most panels in a batch: enough to hide the interpreter, in which threads take turns, and few enough that temporary
# arrays stay in the cache.
BATCH = 65_536
# A method that traces the load path is slow enough for a small batch, which keeps every core and the progress bar busy.
TRACED_BATCH = 128
# Fewer panels than this are traced in less time than other processes take to start.
SHARED_FROM = 200
# The threads take turns outside NumPy's loops, so that more of them gain nothing.
MOST_THREADS = 8

# The outcomes of some methods on one batch, by their ids.
Outcomes = dict[str, pd.DataFrame]
Work = Callable[[Sequence[Method], pd.DataFrame], Outcomes]


def share(work: Work, methods: Sequence[Method], specimens: pd.DataFrame, workers: int | None) -> Iterator[Outcomes]:
    """`work` on every batch for every method. The batches of each method come in the order of the table."""
    if closed := [method for method in methods if method.calculate and not method.on_request]:
        # Other people's functions may not be safe in threads.
        own = all(map(is_built_in, closed))
        yield from _in_threads(partial(work, closed), _batches(specimens, BATCH), workers if own else 1)
    for method in methods:
        if method.on_request:
            yield work([method], specimens)
        # Another process cannot load a fitted method from one file, since it may amend that of another.
        elif method.trace and (len(specimens) < SHARED_FROM or method.fitted):
            yield from map(partial(work, [method]), _batches(specimens, TRACED_BATCH))
        elif method.trace:
            from panelbench.workers import run_all

            task = _Task(work, (method.file, method.id) if method.file else method)
            yield from run_all(task, _batches(specimens, TRACED_BATCH), workers=workers)


def _batches(specimens: pd.DataFrame, most: int) -> list[pd.DataFrame]:
    """One batch, or an even number of equal ones, so that no core waits for an odd last one."""
    size = len(specimens)
    count = 1 if size <= most else min(2 * -(-size // (2 * most)), size)
    ends = [size * index // count for index in range(count + 1)]
    return [specimens.iloc[start:end] for start, end in itertools.pairwise(ends)]


def _in_threads(
    work: Callable[[pd.DataFrame], Outcomes], batches: list[pd.DataFrame], workers: int | None
) -> Iterator[Outcomes]:
    """NumPy lets other threads run during its loops, and threads need neither a start-up nor a copy of the table."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    count = min(workers or cores, len(batches), MOST_THREADS)
    if count == 1:
        yield from map(work, batches)
        return
    with ThreadPoolExecutor(count) as pool:
        yield from pool.map(work, batches)


@dataclass(frozen=True, eq=False)
class _Task:
    """Work for another process, which has to load a user's method from its file."""

    work: Work
    method: Method | tuple[Path, str]

    def __call__(self, batch: pd.DataFrame) -> Outcomes:
        if isinstance(self.method, Method):
            return self.work([self.method], batch)
        file, name = self.method
        return self.work([registry([file])[name]], batch)
