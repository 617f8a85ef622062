"""How the benchmarks time work, measure processes and print their figures. Unix only.

Nothing heavy is imported here, because a child's peak memory counts from its parent's.
"""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from typing import IO, NamedTuple, TypeVar

T = TypeVar("T")
RUNS = 3
PANELBENCH = ("-m", "panelbench")
POLL_SECONDS = 0.05


class Usage(NamedTuple):
    """What a process took. `seconds` are by the wall clock, and `gb` is the peak of its memory."""

    seconds: float
    gb: float
    cpu_seconds: float


def timed(work: Callable[[], T], runs: int = RUNS, clock: Callable[[], float] = time.perf_counter) -> tuple[float, T]:
    """The least time of several runs, and the last result."""
    seconds = []
    for _ in range(runs):
        start = clock()
        result = work()
        seconds.append(clock() - start)
    return min(seconds), result


def least_seconds(work: Callable[[], object]) -> float:
    return timed(work)[0]


def run_python(
    *arguments: object, output: IO[bytes] | None = None, watch: Callable[[int], None] | None = None
) -> Usage:
    """Run Python, and stop with its messages if it fails. `watch` is given the process's id, and waits for its end."""
    line = [sys.executable, *map(str, arguments)]
    with tempfile.TemporaryFile() as errors:
        start = time.perf_counter()
        process = subprocess.Popen(line, stdout=output or subprocess.DEVNULL, stderr=errors)
        if watch:
            watch(process.pid)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        if status:
            errors.seek(0)
            sys.exit(f"{' '.join(line)} failed:\n{errors.read().decode()}")
    peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return Usage(seconds, peak / 1e9, usage.ru_utime + usage.ru_stime)


def run_with_workers(*arguments: object) -> Usage:
    """As `run_python`, with the memory of the process and its workers together, which has to be sampled."""
    import psutil

    totals = [0]

    def sample(pid: int) -> None:
        process = psutil.Process(pid)
        while process.status() != psutil.STATUS_ZOMBIE:
            with suppress(psutil.NoSuchProcess):
                totals.append(sum(each.memory_info().rss for each in (process, *process.children(recursive=True))))
            time.sleep(POLL_SECONDS)

    usage = run_python(*arguments, watch=sample)
    return usage._replace(gb=max(totals) / 1e9)


def report(what: str, figure: str, target: str = "", met: bool = True) -> bool:
    """Print a figure, and whether it meets its target if it has one. Returns `met`."""
    verdict = "met" if met else "missed"
    print(f"{what:<44} {figure:<32} {target:<12} {verdict if target else ''}".rstrip())
    return met


def report_at_most(what: str, value: float, limit: float, unit: str) -> bool:
    return report(what, f"{value:.2f} {unit}", f"≤ {limit:g} {unit}", value <= limit)
