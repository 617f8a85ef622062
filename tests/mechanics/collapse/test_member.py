"""The beam-column, against closed forms, and its convergence."""

from dataclasses import replace

import numpy as np
import pytest

from panelbench.fields.modes import Mode
from panelbench.mechanics.collapse import analysis, beam_column
from panelbench.mechanics.collapse.analysis import analyse
from panelbench.mechanics.collapse.batch import Resolution
from panelbench.mechanics.collapse.fibres import shear_flexibility
from panelbench.mechanics.columns import euler_stress, perry_curve
from panelbench.mechanics.panel import LoadPath, Loads
from panelbench.mechanics.section import gross_section, plastic_moment
from panelbench.methods.engine.prediction import cases_of
from specimens import random_table, table

# A section that does not buckle locally, with nothing but a bow to trouble it.
COMPACT = {"b": 160.0, "t": 24.0, "hw": 100.0, "tw": 30.0, "bf": 80.0, "tf": 20.0}
CLEAN = {"sigma_r": 0.0, "w0_mode": 0.0, "v0_stiffener": 0.0}


def solve(frame, **options):
    cases = cases_of(frame)
    return cases.panels, analyse(cases.panels, cases.path, **options)


def compact(**columns):
    return table(**{**COMPACT, **CLEAN, **columns})


def test_a_stub_carries_its_squash_load_whatever_its_residual_stress():
    _, found = solve(
        compact(L=400.0, w0_stiffener=0.0, sigma_r=[0.0, 60.0], fy_web=400.0, fy_flange=250.0, ends="clamped")
    )
    assert found.values("factor") == pytest.approx(1.0, rel=0.005)
    assert list(found.values("mode")) == [Mode.YIELD] * 2


def test_a_pinned_stub_is_not_bent_by_the_residual_stress_in_its_web():
    _, found = solve(compact(L=400.0, w0_stiffener=0.0, sigma_r_web=60.0, stiffener=["tee", "flat"]))
    assert found.values("factor") == pytest.approx(1.0, rel=0.005)


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("loss", [0.0, 40.0])
def test_residual_stress_leaves_the_plastic_moment_as_it_is(sign, loss):
    p = cases_of(compact(L=2000.0, w0_stiffener=0.0, sigma_r_web=[0.0, 60.0], loss_flange=loss)).panels
    zero = np.zeros(2)
    bent = Loads(zero, sign * plastic_moment(p, p.b), zero, zero, zero, zero)
    clean, welded = analyse(p, LoadPath(Loads(*[zero] * 6), bent)).values("factor")
    assert welded == pytest.approx(clean, rel=0.005)


@pytest.mark.parametrize(("ends", "effective"), [("pinned", 1.0), ("continuous", 1.0), ("clamped", 0.5)])
def test_a_slender_straight_strut_carries_eulers_load(ends, effective):
    p, found = solve(compact(L=8000.0 / effective, w0_stiffener=0.0, ends=ends))
    euler = euler_stress(p.E, gross_section(p), effective * p.L)
    assert found.values("factor") * p.fy_mean == pytest.approx(euler, rel=0.005)


def test_a_bow_grows_as_in_theory_up_to_perrys_first_yield_and_the_peak_is_beyond():
    p, found = solve(compact(L=4000.0, w0_stiffener=-8.0), resolution=Resolution(step=0.2))
    section, curve = gross_section(p), found.collapses[0].curve
    engesser = 1 / (1 / euler_stress(p.E, section, p.L) + p.area * shear_flexibility(p))
    euler = (engesser / p.fy_mean)[0]
    first_yield = perry_curve(euler**-0.5, 8.0 * section.z_top / section.radius**2)[0]
    rising = slice(1, found.collapses[0].peak + 1)
    factor, excess = curve.factor[rising], curve.deflection[rising] / (-8.0 / (euler / curve.factor[rising] - 1)) - 1
    assert np.abs(excess[factor <= first_yield]).max() < 0.005
    assert excess[factor > 1.02 * first_yield].min() > 0.005


def test_an_eccentric_load_follows_the_secant_formula_and_shortens_by_hookes_law():
    p, found = solve(compact(L=3000.0, e=10.0, w0_stiffener=0.0, P_test=100.0))
    curve, section = found.collapses[0].curve, gross_section(p)
    stress = curve.factor[1] * 1e5 / p.area[0]
    angle = np.pi / 2 * np.sqrt(stress / euler_stress(p.E, section, p.L))
    assert curve.deflection[1] == pytest.approx(10 * (1 / np.cos(angle) - 1), rel=0.01)
    assert curve.shortening[1] == pytest.approx(stress * p.L / p.E * (1 + 100 / section.radius**2), rel=0.01)


@pytest.mark.parametrize(("ends", "hinges"), [("pinned", 1), ("clamped", 2), ("continuous", 2)])
def test_pressure_alone_gives_the_plastic_mechanism(ends, hinges):
    """A hinge at a support has only what the shear force leaves of the web's yield stress."""
    p = cases_of(compact(L=2000.0, w0_stiffener=0.0, ends=ends)).panels
    zero, one = np.zeros(1), np.ones(1)
    pressure = analyse(p, LoadPath(Loads(*[zero] * 6), Loads(zero, zero, one, zero, zero, zero))).values("factor")
    shear = pressure * p.b * p.L / 2 / ((p.t + p.hw + p.tf) * p.tw)
    sheared = replace(p, fy_web=np.sqrt(p.fy_web**2 - 3 * shear**2))
    moments = plastic_moment(p, p.b) + (hinges - 1) * plastic_moment(sheared, p.b)
    assert pressure * p.b * p.L**2 / 8 == pytest.approx(moments, rel=0.005)


@pytest.mark.parametrize("sign", [1, -1])
def test_the_falling_branch_is_that_of_a_plastic_hinge(sign, monkeypatch):
    monkeypatch.setattr(analysis, "CURVE_END", 0.35)
    monkeypatch.setattr(beam_column, "MOST_STRAIN", 0.2)
    p, found = solve(compact(L=3000.0, w0_stiffener=5.0 * sign), whole_curve=True)
    curve = found.collapses[0].curve
    force = curve.factor[-1] * p.squash_load
    assert curve.factor[-1] < 0.35 * curve.factor.max()
    # The hinge keeps a small elastic core, so it approaches the plastic moment from below.
    assert force * (5 + sign * curve.deflection[-1]) == pytest.approx(plastic_moment(p, p.b, sign * force), rel=0.015)


def test_hardening_raises_a_stub_to_no_more_than_its_ultimate_stress():
    fu = {f"fu_{part}": 350.0 for part in ("plate", "web", "flange")}
    stub = compact(b=100.0, L=400.0, w0_stiffener=0.0, ends="clamped", E_hardening=4000.0, strain_hardening=0.002, **fu)
    p, found = solve(stub)
    assert found.values("factor") * p.fy_mean == pytest.approx(350, rel=0.02)


def test_a_pin_ended_strut_with_a_slender_plate_fails_towards_its_stiffener_as_the_neutral_axis_shifts():
    _, found = solve(table(t=7.0, w0_stiffener=-0.2, ends=["pinned", "clamped"]))
    assert found.values("deflection")[0] > 2
    assert found.values("mode")[0] == Mode.PLATE_INDUCED
    assert found.values("factor")[1] > 1.1 * found.values("factor")[0]


@pytest.mark.parametrize(
    "finer", [Resolution(elements=16), Resolution(web_layers=10, plate_layers=5), Resolution(step=0.4)]
)
def test_the_peak_has_converged(finer):
    frame = random_table(6, seed=1, ends=["pinned", "clamped", "continuous"] * 2, pressure=[0, 0, 0.05, 0.05, -0.05, 0])
    assert solve(frame)[1].values("factor") == pytest.approx(
        solve(frame, resolution=finer)[1].values("factor"), rel=0.005
    )


def test_the_little_strength_that_is_left_beside_a_held_pressure_has_converged():
    flat_bar = {"stiffener": "flat", "b": 196.4, "t": 3.03, "hw": 36.6, "tw": 2.45, "fy": 260.0}
    frame = table(**flat_bar, L=548.0, pressure=-0.036)
    usual, finer = (solve(frame, resolution=Resolution(step=step))[1].values("factor") for step in (1.0, 0.2))
    assert finer < 0.25
    assert usual == pytest.approx(finer, rel=0.005)


def test_the_falling_branch_does_not_depend_on_the_mesh():
    def after_the_peak(elements):
        resolution = Resolution(elements=elements, step=0.4)  # Short steps, as the curve is interpolated linearly.
        found = solve(table(w0_stiffener=3.0), whole_curve=True, resolution=resolution)[1]
        curve = found.collapses[0].curve
        return np.interp([10.0, 15.0, 25.0], curve.deflection, curve.factor)

    assert after_the_peak(8) == pytest.approx(after_the_peak(24), rel=0.01)
