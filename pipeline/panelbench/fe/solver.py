"""Run the solver on a model, reading its results as they come, and end it once they show enough."""

import re
import signal
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from panelbench.fe.deck import Stretch, deck_of, extra_nodes
from panelbench.fe.model import Model
from panelbench.fe.path import LEAST_FALL, Ending, Increments
from panelbench.fe.program import SolverError, started

POLL_SECONDS = 0.05
# If the held loads move the spring's near end further than this, the run starts again with its far end there.
SLACK = (-0.1, 0.03)
# What starts an increment in the .dat file. A line for each node follows, with its number and displacements.
INCREMENT = re.compile(rb"displacements \([^\n]*time +(\S+)\s+")
# Fortran leaves the E out of an exponent of three digits.
BARE_EXPONENT = re.compile(rb"(?<=\d)([-+]\d{3})")
# What the solver prints as it starts an increment, and when it cannot follow the path.
STARTS_INCREMENT = re.compile(r"increment +\d+ +attempt +1\b")
GIVES_UP = re.compile(
    r"\*ERROR.*(increment size smaller|too many cutbacks|solution seems to diverge|max\. # of increments)"
)
CUT_OFF = "its results are cut off; check that the temporary folder's disk is not full"


class InterruptError(Exception):
    """The batch that this run belongs to was stopped."""


@dataclass(frozen=True, eq=False)
class Run:
    path: Increments
    ending: Ending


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
    """Follow the path until it has passed its peak or the load factor `ceiling`, or the monotonic clock `deadline`.

    Raises SolverError if the run ends for any other reason than the panel's behaviour or the deadline.
    """
    results, shifted = _Results(model), 0.0
    try:
        with started(deck_of(model, stretches, origin)) as (process, file, printed):
            while True:
                status = process.poll()
                # Each increment is judged in turn, so that the result does not depend on how far the solver has got.
                for path in results.new_increments(file):
                    if not origin and (shifted := origin_for(model, path)):
                        break
                    if ending := path.ending(ceiling):
                        return Run(path, ending)
                if stop():
                    raise InterruptError
                if shifted or status is not None:
                    break
                if time.monotonic() > deadline:
                    return Run(results.path(), "timed out")
                time.sleep(POLL_SECONDS)
    except OSError as error:
        raise SolverError(f"it cannot work in the temporary folder: {error.strerror or error}") from None
    if shifted:
        return solve(model, stretches, ceiling, deadline, stop, shifted)
    said = b"".join(printed).decode(errors="replace")
    return Run(results.path(), _own_ending(results, stretches[-1].end, said, process.returncode))


def _own_ending(results: "_Results", last_control: float, said: str, status: int) -> Ending:
    """How a solver that stopped by itself has ended. It writes on into a full disk, and says nothing of that."""
    path = results.path()
    if status == 0 and "Job finished" in said:
        ending: Ending = "still rising"
        whole = len(path.control) > 0 and path.control[-1] > last_control - 1e-4
    elif status >= 0 and GIVES_UP.search(said):
        ending, whole = "stalled", results.count >= len(STARTS_INCREMENT.findall(said)) - 1
    else:
        raise SolverError(_breakdown(said, status))
    if not whole:
        raise SolverError(CUT_OFF)
    return "peak" if path.fall > LEAST_FALL else ending


def _breakdown(said: str, status: int) -> str:
    if "No space left" in said:
        return "the temporary folder's disk is full"
    if error := re.search(r"\*ERROR.*\n?.*", said):
        return " ".join(error[0].split())
    if status < 0:
        return f"it was killed by signal {-status}, {signal.strsignal(-status)}"
    return f"it crashed or was stopped, with exit status {status}" if status else CUT_OFF


class _Results:
    """The increments in a .dat file that is still being written. `count` includes those under the held loads."""

    def __init__(self, model: Model) -> None:
        self.model, self.place, self.count = model, 0, 0
        self.start = 1.0 if model.held else 0.0
        self.carried = not model.held
        self.points: list[tuple[float, float, float]] = []
        self.moved: list[np.ndarray] = []

    def new_increments(self, file: Path) -> Iterator[Increments]:
        """The path up to each increment that has been completed since the last call."""
        try:
            with file.open("rb") as opened:
                opened.seek(self.place)
                text, offset = opened.read(), self.place
        except (FileNotFoundError, PermissionError):  # The solver makes, deletes and remakes the file as it starts.
            return
        model, (_, loaded, driver) = self.model, extra_nodes(self.model)
        for found in INCREMENT.finditer(text):
            *lines, rest = text[found.end() :].split(b"\n", driver)
            if len(lines) < driver:
                return
            self.place, self.count = offset + len(text) - len(rest), self.count + 1
            step_time, rows = _numbers(found[1], lines)
            since = step_time - self.start
            if since < -1e-6:
                continue
            travel, far_end = rows[[loaded - 1, driver - 1], 0] / model.reach
            factor = model.stiffness * model.reach * (since + far_end - travel) / model.force if since > 1e-6 else 0.0
            self.carried = True
            self.points.append((factor, since, travel))
            self.moved.append(rows.astype(np.float32))
            yield self.path()

    def path(self) -> Increments:
        factor, control, travel = np.reshape(self.points, (-1, 3)).T
        return Increments(factor, control, travel, np.array(self.moved), self.carried)


def _numbers(step_time: bytes, lines: list[bytes]) -> tuple[float, np.ndarray]:
    """An increment's time, and its displacements as (node, xyz)."""
    try:
        values = np.array(BARE_EXPONENT.sub(rb"E\1", b" ".join([step_time, *lines])).split(), dtype=float)
        rows = values[1:].reshape(len(lines), 4)
    except ValueError:
        raise SolverError("its results are damaged, and cannot be read") from None
    if not np.isfinite(values).all():
        raise SolverError("its results hold NaN or infinity in place of numbers")
    if (rows[:, 0] != np.arange(1, len(lines) + 1)).any():
        raise SolverError("its results are damaged: nodes are missing")
    return float(values[0]), rows[:, 1:]
