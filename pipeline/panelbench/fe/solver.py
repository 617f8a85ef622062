"""Run `ccx` on a model, reading its results as they come, and end it once they show enough."""

import os
import re
import shutil
import subprocess
import tempfile
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import IO

import numpy as np

from panelbench.fe.deck import Stretch, deck_of, extra_nodes
from panelbench.fe.model import Model
from panelbench.fe.path import LEAST_FALL, Ending, Increments
from panelbench.findings import UsageError

PROGRAM = "PANELBENCH_CCX"
JOB = "model"
POLL_SECONDS = 0.05
# If the held loads move the spring's near end further than this, the run starts again with its far end there.
SLACK = (-0.1, 0.03)
# What starts an increment in the .dat file. A line for each node follows, with its number and displacements.
INCREMENT = re.compile(rb"displacements \([^\n]*time +(\S+)\s+")
# Fortran leaves the E out of an exponent of three digits.
BARE_EXPONENT = re.compile(rb"(?<=\d)([-+]\d{3})")
# What the solver prints when it cannot follow the path. Any other error is a fault of the model or of the machine.
GIVES_UP = re.compile(r"increment size smaller|too many cutbacks|solution seems to diverge|max\. # of increments")


class InterruptError(Exception):
    """The batch that this run belongs to was stopped."""


@dataclass(frozen=True, eq=False)
class Run:
    """`error` is what the solver said, if it failed for another reason than the path."""

    path: Increments
    ending: Ending
    error: str = ""


def program() -> str:
    """The solver's path."""
    named = os.environ.get(PROGRAM)
    if found := shutil.which(named or "ccx"):
        return str(Path(found).absolute())
    missing = f"{PROGRAM} names no program: {named!r}." if named else "The solver CalculiX (`ccx`) is not on the PATH."
    raise UsageError(
        f"{missing} The method shell-fe needs it. Install it with `apt install calculix-ccx` on Debian or Ubuntu, or "
        f"`conda install -c conda-forge calculix` elsewhere; or set {PROGRAM} to its path."
    )


@cache
def version(path: str) -> str:
    try:
        said = subprocess.run([path, "-v"], capture_output=True, text=True, timeout=60, errors="replace").stdout
    except (OSError, subprocess.TimeoutExpired) as error:
        said = str(error)
    if found := re.search(r"Version +([\w.]+)", said):
        return f"CalculiX {found[1]}"
    raise UsageError(
        f"{path} does not answer as CalculiX does. Install the solver again, or set {PROGRAM} to its path."
    )


@contextmanager
def started(deck: str) -> Iterator[tuple[subprocess.Popen[bytes], Path, list[bytes]]]:
    """The running solver, its .dat file, and the lines that it prints. Leaving the block ends it.

    It prints into a pipe, so it also dies at its next line if this process is killed outright.
    """
    with tempfile.TemporaryDirectory(prefix="panelbench-fe-", ignore_cleanup_errors=True) as folder:
        Path(folder, f"{JOB}.inp").write_text(deck, encoding="ascii")
        results = Path(folder, f"{JOB}.dat")
        # One thread each: the jobs share out the cores, and the sums keep their order.
        threads = {name: "1" for name in os.environ if name.startswith("CCX_NPROC")}
        environment = {**os.environ, **threads, "OMP_NUM_THREADS": "1", "NUMBER_OF_CPUS": "1"}
        pipes = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
        printed: list[bytes] = []
        with subprocess.Popen([program(), "-i", JOB], cwd=folder, env=environment, **pipes) as process:  # type: ignore[call-overload]
            reader = threading.Thread(target=_collect, args=(process.stdout, printed), daemon=True)
            try:
                reader.start()
                yield process, results, printed
            finally:
                process.kill()
                process.wait()
                reader.join(5)


def _collect(pipe: IO[bytes], lines: list[bytes]) -> None:
    for line in pipe:
        lines.append(line)


def origin_for(model: Model, path: Increments) -> float:
    """Where the spring's far end must start, so that it is about slack once the held loads are on."""
    start = float(path.travel[0]) if model.held and len(path.travel) else 0.0
    return 0.0 if SLACK[0] < start < SLACK[1] else start


def solve(
    model: Model,
    stretches: Sequence[Stretch],
    ceiling: float,
    deadline: float,
    stop: Callable[[], bool],
    origin: float = 0.0,
) -> Run:
    """Follow the path until it has passed its peak or the load factor `ceiling`, or the monotonic clock `deadline`."""
    reading = _Reading(model)
    with started(deck_of(model, stretches, origin)) as (process, results, printed):
        while True:
            finished = process.poll() is not None
            # Each increment is judged in turn, so that the result does not depend on how far the solver has got.
            for path in reading.news(results):
                if not origin and (shifted := origin_for(model, path)):
                    process.kill()
                    return solve(model, stretches, ceiling, deadline, stop, shifted)
                if ending := path.ending(ceiling):
                    return Run(path, ending)
            if stop():
                raise InterruptError
            if finished:
                break
            if time.monotonic() > deadline:
                return Run(reading.path(), "timed out")
            time.sleep(POLL_SECONDS)
    path, said = reading.path(), b"".join(printed).decode(errors="replace")
    if path.fall > LEAST_FALL:
        return Run(path, "peak")
    if process.returncode == 0 and "Job finished" in said and len(path.factor):
        return Run(path, "still rising")
    if GIVES_UP.search(said):
        return Run(path, "stalled")
    error = re.search(r"\*ERROR.*\n?.*", said)
    return Run(path, "stalled", " ".join(error[0].split()) if error else f"exit status {process.returncode}")


class _Reading:
    """The increments in a .dat file that is still being written."""

    def __init__(self, model: Model) -> None:
        self.model, self.place = model, 0
        self.start = 1.0 if model.held else 0.0
        self.carried = not model.held
        self.points: list[tuple[float, float, float]] = []
        self.moved: list[np.ndarray] = []

    def news(self, results: Path) -> Iterator[Increments]:
        """The path up to each increment that has been completed since the last call."""
        try:
            with results.open("rb") as file:
                file.seek(self.place)
                text, offset = file.read(), self.place
        except (FileNotFoundError, PermissionError):  # The solver makes, deletes and remakes the file as it starts.
            return
        model, (_, loaded, driver) = self.model, extra_nodes(self.model)
        for found in INCREMENT.finditer(text):
            *lines, rest = text[found.end() :].split(b"\n", driver)
            if len(lines) < driver:
                return
            self.place = offset + len(text) - len(rest)
            since = float(found[1]) - self.start
            if since < -1e-6:
                continue
            rows = np.array(BARE_EXPONENT.sub(rb"E\1", b" ".join(lines)).split(), dtype=float).reshape(-1, 4)[:, 1:]
            travel, far_end = rows[[loaded - 1, driver - 1], 0] / model.reach
            factor = model.stiffness * model.reach * (since + far_end - travel) / model.force if since > 1e-6 else 0.0
            self.carried = True
            self.points.append((factor, since, travel))
            self.moved.append(rows.astype(np.float32))
            yield self.path()

    def path(self) -> Increments:
        factor, control, travel = np.reshape(self.points, (-1, 3)).T
        return Increments(factor, control, travel, np.array(self.moved), self.carried)
