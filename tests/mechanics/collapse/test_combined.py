"""Stiffened panels under transverse stress, shear and pressure."""

import numpy as np
import pytest

from panelbench.conversion import to_loads, to_panels
from panelbench.fields.modes import Mode
from panelbench.mechanics.collapse.analysis import analyse
from panelbench.mechanics.collapse.fibres import shear_flexibility
from panelbench.mechanics.collapse.overall import overall_buckle
from panelbench.mechanics.grillage import transverse_buckling_stress
from panelbench.mechanics.section import gross_section
from panelbench.mechanics.widths import plate_rigidity
from panelbench.methods.engine.prediction import cases_of
from specimens import table

# A slender stiffener on a thick plate, which buckles as a whole.
LIGHT = {"stiffener": "flat", "b": 300.0, "t": 12.0, "hw": 70.0, "tw": 10.0, "L": 4000.0, "ends": "continuous"}


def solve(frame):
    cases = cases_of(frame)
    found = analyse(cases.panels, cases.path)
    return cases.path.at(found.values("factor")), found


def destabilising_over_stiffness(**loads):
    frame = table(**LIGHT, **loads)
    p = to_panels(frame)
    buckle = overall_buckle(p, to_loads(frame, p, np.zeros(1)))
    return buckle.destabilising / (p.E * gross_section(p).inertia * (np.pi / p.L) ** 4)


def test_the_overall_buckle_uses_up_the_stiffener_at_the_buckling_stresses_of_an_orthotropic_plate():
    """Timoshenko and Gere, 9.12; and Seydel's long strip in shear, for which two terms are 5 % high in stress."""
    p = to_panels(table(**LIGHT))
    plate, stiffened = plate_rigidity(p), p.E * gross_section(p).inertia / p.b
    across = 2 * np.pi**2 * (np.sqrt(plate * stiffened) + plate) / (p.L**2 * p.t)
    assert destabilising_over_stiffness(sigma_y=across) == pytest.approx(1.0, rel=1e-3)
    seydel = 4 * (stiffened**3 * plate) ** 0.25 * (8.125 + 5.05 * np.sqrt(plate / stiffened)) / (p.L**2 * p.t)
    assert destabilising_over_stiffness(tau=seydel) < 1 < destabilising_over_stiffness(tau=1.06 * seydel)


def test_a_lightly_stiffened_panel_fails_as_a_whole():
    critical = transverse_buckling_stress(to_panels(table(**LIGHT)))[0]
    loads, found = solve(table(**LIGHT, sigma_y=[0.0, 0.8 * critical, 2 * critical]))
    assert found.values("mode")[1] == Mode.OVERALL_BUCKLING
    assert loads.sigma[1] < 0.7 * loads.sigma[0]
    assert loads.sigma[2] == 0


def test_shear_in_a_stocky_panel_leaves_the_plate_what_von_mises_allows():
    stocky = table(b=300.0, t=30.0, tw=20.0, tf=20.0, L=600.0, ends="clamped", w0_mode=0.0, sigma_r=0.0, tau=120.0)
    p = to_panels(stocky)
    expected = (p.b * p.t * np.sqrt(315**2 - 3 * 120**2) + p.stiffener_area * 315) / p.area
    assert solve(stocky)[0].sigma == pytest.approx(expected, rel=0.01)


@pytest.mark.parametrize("held", [{"sigma_y": 70.0}, {"tau": 110.0}, {"pressure": 0.15}])
def test_loads_that_grow_together_fail_where_held_ones_do(held):
    axial = solve(table(ends="continuous", **held))[0].sigma
    halved = {name: value / 2 for name, value in held.items()}
    assert solve(table(ends="continuous", sigma_test=axial / 2, **halved))[1].values("factor") == pytest.approx(
        2, rel=0.005
    )


def test_more_of_a_load_beside_the_axial_one_is_not_stronger():
    for name, values in {
        "sigma_y": [45.0, 65.0, 85.0],
        "tau": [40.0, 90.0, 140.0],
        "pressure": [0.05, 0.1, 0.2],
    }.items():
        assert (np.diff(solve(table(ends="continuous", **{name: values}))[0].sigma) < 0).all(), name


def test_pressure_weakens_a_panel_more_than_its_moment_does_as_it_also_bends_the_plate():
    stiff = {"ends": "continuous", "t": 28.0, "hw": 500.0, "tw": 20.0, "bf": 200.0, "tf": 25.0}
    by_pressure, by_moment = solve(table(**stiff, pressure=[1.8, 0.0], M=[0.0, 1.8 * 700 * 2400**2 / 24e6]))[0].sigma
    assert by_pressure < 0.97 * by_moment


def test_an_angle_bends_more_than_a_tee_of_the_same_size_as_its_flange_gives_way_sideways():
    """A flange that nothing held would keep a quarter of its area; one held rigidly, all of it."""
    frame = table(stiffener=["tee", "angle"], hw=300.0, tw=8.0, bf=150.0, tf=18.0, t=20.0, L=3000.0, M=30.0)
    whole = [c.curve.deflection[np.argmax(c.curve.held_share == 1)] for c in solve(frame)[1].collapses]
    tee, angle = np.abs(whole) - 30e6 * shear_flexibility(to_panels(frame))  # Shear adds M/GAs at mid-span.
    quartered = to_panels(frame.assign(bf=[150.0, 150.0 / 4]))
    most = np.divide(*gross_section(quartered).inertia)
    assert 1.2 < angle / tee < most
