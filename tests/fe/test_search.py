"""How runs are ended, retried and compared, with made-up paths in place of the solver's."""

import numpy as np
import pytest

from fe_cases import PLATE, case_of
from panelbench.fe import search
from panelbench.fe.path import Increments
from panelbench.fe.solver import Run
from panelbench.methods.catalogue.shell_fe import Analysis


def path(factor, travel=None, deflection=None):
    control = 0.07 * np.arange(1, len(factor) + 1)
    moved = np.multiply.outer(deflection or control, np.ones((5000, 3)))
    return Increments(np.array(factor), control, control if travel is None else np.array(travel), moved)


@pytest.mark.parametrize(
    ("increments", "ending"),
    [
        (path([0.5, 0.9, 1.0, 0.995]), None),
        (path([0.5, 0.9, 1.0, 0.98]), "peak"),
        # A dip while the shortening goes back may be a change of buckling pattern. A long snap-back is a collapse.
        (path([0.5, 0.9, 1.0, 0.98], [0.1, 0.2, 0.3, 0.29]), None),
        (path([0.5, 0.9, 1.0, 0.97, 0.98], [0.1, 0.2, 0.3, 0.29, 0.32]), None),
        (path([0.5, 0.9, 1.0, 0.9], [0.1, 0.2, 0.3, 0.29]), "peak"),
        (path([0.5, 0.999, 1.0], [0.5, 1.0, 2.1]), "plateau"),
        (path([0.5, 0.95, 1.0], [0.5, 1.0, 2.1]), None),
        (path([0.5, 1.3]), "above"),
    ],
)
def test_when_a_run_has_shown_enough(increments, ending):
    assert increments.ending(ceiling=1.2) == ending


def test_the_bound_on_a_missed_peak_holds_for_a_sharp_one():
    x = 0.07 * np.arange(1, 8)
    sharp = path(np.minimum(x / 0.31, 1 - 2 * (x - 0.31)))
    assert sharp.highest * (1 + sharp.missed()) == pytest.approx(1, abs=0.005)


def test_the_bound_on_a_missed_peak_holds_for_a_cusp():
    """A stocky plate with a slender flat bar in CalculiX, which reaches 169.2 with finer increments."""
    control = np.array([0.175, 0.1925, 0.21, 0.2275, 0.245, 0.2625])
    cusp = Increments(np.array([120.3, 131.7, 142.9, 153.7, 164.2, 162.5]), control, control, np.zeros(0))
    assert cusp.highest * (1 + cusp.missed()) > 169.2


@pytest.fixture
def solved(monkeypatch):
    """Search a plate with two plausible shapes, which meets these runs in turn."""

    def run(*runs, **loads):
        left = list(runs)
        monkeypatch.setattr(search, "solve", lambda *_: left.pop(0))
        monkeypatch.setattr(search, "program", lambda: "")
        monkeypatch.setattr(search, "version", lambda _: "made up")
        case = case_of(**PLATE | {"L": 2400.0, **loads})
        outcome = search.Search(case, 1).weakest()
        assert not left
        return Analysis(case, outcome)

    return run


def peak(load):
    return Run(path(load * np.array([0.9, 0.99, 0.999, 1.0, 0.999, 0.98])), "peak")


def stall(load):
    return Run(path([0.5 * load, load]), "stalled")


def test_the_weakest_shape_governs(solved):
    found = solved(peak(0.8), peak(0.7))
    assert (found.factor, found.outcome.trial.shape.waves) == (0.7, 3)


def test_a_stall_is_retried(solved):
    assert solved(stall(0.6), peak(0.7), peak(0.9)).factor == 0.7


def test_a_stall_that_stays_is_never_a_peak_even_if_another_shape_has_one(solved):
    found = solved(peak(0.8), stall(0.6), stall(0.61), stall(0.61))
    assert np.isnan(found.factor)
    assert found.failure == "the solver stalled before the load fell"
    assert found.outcome.trial.path.highest == 0.61


def test_long_waves_that_snap_into_short_ones_have_not_collapsed(solved):
    snap = Run(path([0.45, 0.497, 0.5, 0.499, 0.498], [0.3, 0.53, 0.565, 0.566, 0.564]), "peak")
    assert solved(peak(0.7), snap, L=1600.0, sigma_y=5.0).factor == 0.7
    shrinks = Run(path([0.45, 0.497, 0.5, 0.499, 0.498], deflection=[8.5, 9.2, 9.65, 9.63, 9.57]), "peak")
    assert solved(peak(0.7), shrinks, L=1600.0, sigma_y=5.0).factor == 0.7
    assert solved(peak(0.7), peak(0.5), L=1600.0, sigma_y=5.0).factor == 0.5
