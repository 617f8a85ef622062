"""The weakest of a specimen's plausible initial shapes, with each peak found closely and each stall retried."""

import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

import numpy as np

from panelbench.fe.case import Case, Load
from panelbench.fe.deck import Stretch
from panelbench.fe.layout import Shape, is_long, plausible_shapes, stiffeners_modelled
from panelbench.fe.model import model_of
from panelbench.fe.path import COLLAPSED, Ending, Increments
from panelbench.fe.program import SolverError, program, version
from panelbench.fe.reading import SIDEWAYS, Reading
from panelbench.fe.solver import solve
from panelbench.fields.modes import Mode

# The increment and the end of an analysis, over `Model.reach`.
INCREMENT, FARTHEST = 0.07, 6.0
# A run is repeated with finer increments near its end if it stalled, or may have stepped over this much of its peak.
MOST_MISSED, FINER, RETRIES = 0.01, 0.25, 2
# A stalled shape cannot matter if another one has failed within this share above its load.
CLOSE = 0.005


@dataclass(frozen=True, eq=False)
class Trial:
    """One shape, followed to its end. `overloaded` says that the held loads alone make it collapse.

    `error` names the breakdown of a trial that `failed`.
    """

    shape: Shape
    stretches: tuple[Stretch, ...]
    path: Increments
    ending: Ending
    error: str = ""
    overloaded: bool = False

    @property
    def collapsed(self) -> bool:
        return self.ending in COLLAPSED or self.overloaded


@dataclass(frozen=True, eq=False)
class Outcome:
    """The trial that governs. `other_bow` is the load factor with an unknown bow the other way, or NaN.

    An outcome is not `final` if any of its runs failed or timed out, since another attempt may then give more.
    """

    trial: Trial
    other_bow: float
    runs: int
    solver: str
    final: bool = True


@dataclass
class Search:
    """`seconds` is the time limit of each run, and `stop` says when to give up."""

    case: Case
    seconds: float
    stop: Callable[[], bool] = lambda: False
    runs: int = 0
    timed_out: bool = False

    def weakest(self) -> Outcome:
        """If any run breaks down there is no result, since the shape of that run may be the weakest."""
        solver = version(program())
        try:
            trial, other_bow = self._governing()
        except SolverError as error:
            shape, no_path = plausible_shapes(self.case)[0], Increments(*np.zeros((4, 0)))
            failed = Trial(shape, (Stretch(FARTHEST, INCREMENT),), no_path, "failed", str(error))
            return Outcome(failed, np.nan, self.runs, solver, final=False)
        return Outcome(trial, other_bow, self.runs, solver, final=not self.timed_out)

    def _governing(self) -> tuple[Trial, float]:
        case = self.case
        trial, other = self._lowest(plausible_shapes(case)), np.nan
        if case.two_bows and not trial.overloaded and trial.ending != "timed out":
            turned = self.settled(trial.shape._replace(bow=-1))
            trial, stronger = self._in_order(trial, turned)
            other = stronger.path.highest if stronger.collapsed else np.nan
        if self._sweep_matters(trial):
            trial = self._lowest([trial.shape._replace(sweep=-1)], trial)
        return trial, other

    def _sweep_matters(self, trial: Trial) -> bool:
        """An assumed sweep that adds to the turn of the plate is the worse, unless the stiffener fails sideways.

        A model with two stiffeners has both signs already. Beside a surveyed plate either sign may add.
        """
        case = self.case
        if trial.ending not in COLLAPSED or case.bare:
            return False
        if case.survey is not None:
            return bool(np.isnan(case.survey.sweep).any())
        return stiffeners_modelled(case, trial.shape) == 1 and Reading(case, trial.shape, trial.path).mode in SIDEWAYS

    def _lowest(self, shapes: Iterable[Shape], best: Trial | None = None) -> Trial:
        for shape in shapes:
            if best and (best.overloaded or best.ending == "timed out"):
                break
            trial = self.settled(shape, best.path.highest if best else np.inf)
            if best is None:
                best = trial
            elif not self._changes_pattern(trial):
                best = self._in_order(best, trial)[0]
        assert best is not None
        return best

    def _changes_pattern(self, trial: Trial) -> bool:
        """Whether long half-waves of the plate end by snapping into the short ones, which have been followed already.

        The load dips there, and would recover: it is no collapse.
        """
        case, path = self.case, trial.path
        long = case.carries("sigma") and is_long(case, trial.shape)
        if not long or trial.ending not in ("peak", "stalled") or path.highest <= 0:
            return False
        reading = Reading(case, trial.shape, path)
        if case.bare:  # A shear load may move on while the long wave gives way, so its crest is watched too.
            return not path.onward or abs(reading.deflection[-1]) < abs(reading.deflection[path.top])
        return not path.onward and reading.mode in (Mode.PLATE_BUCKLING, Mode.PLATE_INDUCED)

    @staticmethod
    def _in_order(one: Trial, other: Trial) -> list[Trial]:
        """The weaker first. A lower bound governs unless it is all but a peak that was found."""
        return sorted((one, other), key=lambda t: (not t.overloaded, t.path.highest * (1 + CLOSE * (not t.collapsed))))

    def settled(self, shape: Shape, ceiling: float = np.inf) -> Trial:
        increment = INCREMENT * self.case.step
        trial = self._run(self.case, shape, (Stretch(FARTHEST, increment),), ceiling)
        if not trial.path.carried:
            return self._under_held_loads(trial)
        for _ in range(RETRIES):
            path, stalled = trial.path, trial.ending == "stalled"
            if not (stalled or (trial.ending == "peak" and path.missed() > MOST_MISSED * self.case.step)):
                break
            again = self._run(self.case, shape, _finer(trial, increment), ceiling)
            if again.ending == "timed out":
                return replace(trial, ending="timed out")
            if again.collapsed or again.ending == "above" or (stalled and again.path.highest >= path.highest):
                trial = again
            else:
                break
        return trial

    def _under_held_loads(self, trial: Trial) -> Trial:
        """The solver stopped while the held loads were put on. Let them grow instead, to see if they are too much."""
        if trial.ending == "timed out":
            return trial
        alone = self._run(replace(self.case, held=Load(), growing=self.case.held), trial.shape, trial.stretches, 1.0)
        return replace(trial, overloaded=alone.collapsed)

    def _run(self, case: Case, shape: Shape, stretches: tuple[Stretch, ...], ceiling: float) -> Trial:
        self.runs += 1
        run = solve(model_of(case, shape), stretches, ceiling, time.monotonic() + self.seconds, self.stop)
        self.timed_out |= run.ending == "timed out"
        return Trial(shape, stretches, run.path, run.ending)


def _finer(trial: Trial, increment: float) -> tuple[Stretch, ...]:
    """The usual increments to a little before the highest load, finer ones over it, and then the usual again."""
    control, fine = trial.path.control, min(stretch.increment for stretch in trial.stretches) * FINER
    top = float(control[trial.path.top]) if len(control) else 0.0
    start, end = round(top - fine / FINER, 4), round(top + fine / FINER, 4)
    approach = [Stretch(start, 1.001 * start / np.ceil(start / increment))] if start > fine else []
    return (*approach, Stretch(max(end, increment), fine), Stretch(FARTHEST + increment, increment))
