"""Plates without a stiffener, against closed forms and finite elements."""

import numpy as np
import pytest

from panelbench.fields.modes import Mode
from panelbench.mechanics.collapse.analysis import analyse
from panelbench.mechanics.widths import plate_buckling_stress, von_mises
from panelbench.methods.engine.prediction import cases_of
from specimens import table

FLAT = {"sigma_r": 0.0, "w0_mode": 0.0}


def solve(beta, **columns):
    thickness = 800 / np.asarray(beta) * np.sqrt(315 / 206000)
    cases = cases_of(table(**{"stiffener": "none", "b": 800.0, "t": thickness, **columns}))
    return cases, analyse(cases.panels, cases.path)


def test_a_square_plate_has_the_strength_that_finite_elements_give():
    """CalculiX 2.20 with C3D20R bricks, w0 = b/200. Shell elements in OpenSees differ from it by up to 0.8 %."""
    _, found = solve([1.5, 2.5, 3.5], L=800.0, sigma_r=0.0, w0_mode=4.0)
    assert found.values("factor") == pytest.approx([0.883, 0.664, 0.582], rel=0.015)


def test_a_thick_flat_plate_yields_by_von_mises():
    stresses = {"sigma_test": [100.0, 0, 0, 100, 100], "sigma_y": [0, 100.0, 0, 60, -60], "tau": [0, 0, 100.0, 0, 40]}
    _, found = solve(0.3, L=1200.0, **FLAT, **stresses)
    assert found.values("factor") * von_mises(*map(np.array, stresses.values())) == pytest.approx(315, rel=0.005)
    assert set(found.values("mode")) == {Mode.YIELD}


def test_the_onset_is_at_the_classical_buckling_stress():
    """Timoshenko and Gere, 9.2, 9.4 and Table 9-10. Three half-waves across leave shear up to 1.5 % high."""
    stresses = {"sigma_test": [100.0, 0, 0, 0], "sigma_y": [0, 100.0, 0, 0], "tau": [0, 0, 100.0, 100.0]}
    cases, found = solve(5.0, L=[2400.0, 1600.0, 800.0, 1600.0], **FLAT, **stresses)
    onset = np.array([100 * collapse.at(collapse.onset, "factor") for collapse in found.collapses])
    assert onset / plate_buckling_stress(cases.panels, 1.0) == pytest.approx([4, 1.25**2, 9.34, 6.55], rel=0.015)


def test_a_turned_plate_is_the_same_plate():
    thickness = 800 / 2.5 * np.sqrt(315 / 206000)
    sizes = {"t": thickness, "b": [800.0, 2000.0], "L": [2000.0, 800.0]}
    long, wide = solve(2.5, **sizes, sigma_test=[100.0, 30.0], sigma_y=[30.0, 100.0], tau=20.0)[1].values("factor")
    assert wide == pytest.approx(long, rel=1e-9)


def test_neither_the_sign_of_the_shear_nor_the_side_of_the_pressure_matters():
    _, found = solve(2.5, L=1200.0, tau=[50.0, -50.0], pressure=[0.05, -0.05])
    assert found.values("factor")[1] == pytest.approx(found.values("factor")[0], rel=1e-6)


def test_held_loads_that_are_too_much_leave_no_strength():
    assert solve(2.5, L=2400.0, sigma_y=[150.0, 0], tau=[0, 190.0])[1].values("factor").tolist() == [0, 0]
