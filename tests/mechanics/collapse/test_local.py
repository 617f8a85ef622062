"""The buckles of plate and stiffener, against classical coefficients and finite elements."""

from dataclasses import replace

import numpy as np
import pytest

from panelbench.conversion import to_panels
from panelbench.mechanics.collapse.local import buckles_of, local_curves
from panelbench.mechanics.collapse.paths import follow_cell
from panelbench.mechanics.collapse.restraint import Tripping, buckle_depth, corrugation_factor
from panelbench.mechanics.collapse.shapes import Series, plate_cells, tripping_cells, web_cells
from panelbench.mechanics.collapse.strut import TRIPPING, WEB
from panelbench.mechanics.collapse.tables import ELASTIC_STRAIN, STRAINS, tabulate
from panelbench.mechanics.imperfections import imperfections_of
from panelbench.mechanics.panel import Loads
from panelbench.mechanics.tripping import plate_spring, tripping_wave
from panelbench.mechanics.widths import plate_buckling_stress
from specimens import table

HINGED = {"stiffener": "flat", "hw": 5.0, "tw": 1.0}
CLAMPING = {"hw": 100.0, "tw": 100.0, "bf": 200.0, "tf": 80.0}
YIELD_STRAIN = 315 / 206000
ALONG, ACROSS, SHEAR = np.eye(3)


def panels(beta=2.0, **columns):
    return to_panels(table(t=700 / np.atleast_1d(beta) * np.sqrt(YIELD_STRAIN), **columns))


def loads(p, **given):
    return Loads(**{name: np.zeros(len(p)) + given.get(name, 0.0) for name in Loads.__annotations__})


def curves(p, **held):
    imperfections, step = imperfections_of(p), np.ones(len(p))
    return local_curves(p, imperfections, buckles_of(p, imperfections, step), loads(p, **held), step)


def cells_of(p, aspect, deflection, **series):
    imperfections = replace(imperfections_of(p), plate=deflection, plate_residual=np.zeros(len(p)))
    return plate_cells(p, aspect * p.b, imperfections, Series(**series))


def coefficient(p, aspect, load=ALONG, **series):
    factor = cells_of(p, aspect, 0.01 * p.t, **series).buckling_factors(0 * load, load)
    return factor * p.fy_plate / plate_buckling_stress(p, 1.0)


def tripping_stress(p):
    cells = tripping_cells(p, Tripping(plate_spring(p), tripping_wave(p), np.ones(1)), p.stiffener[0] == "angle")
    return cells.buckling_factors(0 * ALONG, ALONG) * p.fy_plate


@pytest.mark.parametrize("aspect", [0.5, 2 / 3, 1.0, 1.4])
def test_a_hinged_plate_has_bryans_coefficient(aspect):
    assert coefficient(panels(**HINGED), aspect) == pytest.approx((aspect + 1 / aspect) ** 2, rel=2e-3)


def test_the_onset_of_a_long_hinged_plate_is_at_k_4_less_the_residual_stress():
    """The tension block lies where the plate hardly deflects, so nearly all the residual stress counts."""
    p = panels(3.0, sigma_r=[0.0, 20.0], **HINGED)
    assert curves(p).buckling * p.fy_plate == pytest.approx(plate_buckling_stress(p, 4.0) - [0, 20], rel=0.003)


def test_a_clamped_plate_has_the_classical_coefficient():
    assert coefficient(panels(4.0, **CLAMPING), 2 / 3) == pytest.approx(6.97, rel=0.01)


def test_a_buckled_square_plate_keeps_half_its_stiffness():
    """Marguerre's result for straight edges that are free to move in. Further modes lower it a little."""
    p = panels(4.0, **HINGED)
    cells = cells_of(p, 1.0, 0.005 * p.t)
    path = follow_cell(next(iter(cells))._replace(step=0.3), end=0.5)
    strains = cells.buckling_factors(0 * ALONG, ALONG) * np.array([1.2, 1.6])
    stresses = np.interp(strains, path.q[:, -1], path.output[:, 0] * p.area / (p.b * p.t))
    assert np.diff(stresses) / np.diff(strains) == pytest.approx(0.5, abs=0.02)


def test_a_hinged_plate_has_the_strength_that_finite_elements_give():
    """CalculiX 2.20 with C3D20R bricks, w0 = 0.1 β²t. Shell elements in OpenSees differ from it by up to 1.1 %."""
    beta = np.array([1.5, 2.5, 3.5])
    p = panels(beta, sigma_r=0.0, L_plate=700.0, **HINGED)
    cells = cells_of(p, 1.0, 0.1 * beta**2 * p.t)
    strength = [follow_cell(cell, end=5.0).output[:, 0].max() for cell in cells] * p.area / (p.b * p.t)
    assert strength == pytest.approx([0.866, 0.633, 0.566], rel=0.012)


def test_a_long_plate_has_the_classical_coefficient_across():
    assert coefficient(panels(**HINGED), 4.0, ACROSS, harmonics=3) == pytest.approx((1 + 1 / 16) ** 2, rel=2e-3)


def test_a_clamped_plate_has_the_classical_coefficient_in_shear():
    """Southwell and Skan's 8.98, at a half-wave of 0.8 widths. Two skew shapes leave it a little high."""
    assert coefficient(panels(4.0, **CLAMPING), 0.8, SHEAR, sheared=True) == pytest.approx(8.98, rel=0.02)


def test_pressure_bends_the_plate_as_a_clamped_strip_up_to_its_three_hinges():
    """4 fy (t/b)², times 2/√3 as the strip cannot contract. The points nearest the hinges lie a little off them."""
    p = panels(sigma_r=0.0)
    mechanism = 8 / np.sqrt(3) * p.fy_plate * (p.t / p.b) ** 2
    assert curves(p, pressure=0.9 * mechanism).carried == 1
    assert not curves(p, pressure=1.3 * mechanism).carried >= 1


def test_deflection_and_residual_stress_weaken_the_plate_and_restraint_strengthens_it():
    def strength(**columns):
        return curves(panels(2.2, **{"sigma_r": 0.0, **HINGED, **columns})).plate[0, -1]

    plain = strength()
    assert strength(w0_mode=8.0) < 0.95 * plain
    assert strength(sigma_r=60.0) < 0.95 * plain
    assert strength(stiffener="tee", **CLAMPING) > 1.1 * plain


def test_a_flat_bar_on_a_rigid_plate_buckles_as_a_clamped_outstand():
    """k = 1.28 at a half-wave of 1.64 heights. The bar is taken to bend as a beam along its length, without ν."""
    p = to_panels(table(stiffener="flat", hw=400.0, tw=4.0, t=30.0, b=100.0))
    stress = tripping_stress(p)
    assert tripping_wave(p) / p.hw == pytest.approx(1.64, rel=0.12)
    assert stress / (np.pi**2 * p.E / (12 * 0.91) * (p.tw / p.hw) ** 2) == pytest.approx(1.28, rel=0.05)


def test_a_tee_on_a_thin_plate_trips_at_the_stress_of_a_hinged_rigid_section():
    """σ = (GJ + π²E Iz h²/L²)/Ip, Amdahl section 3.4.8; the web's distortion lowers it a little."""
    p = to_panels(table(t=0.5, hw=200.0, tw=9.0, bf=60.0, tf=9.0, L=4000.0))
    height, web, flange = 204.75, 200 * 9, 60 * 9
    twist = p.E / 2.6 * (200 + 60) * 9**3 / 3
    warping = np.pi**2 * p.E * (9 * 60**3 / 12 * height**2 + 200**3 * 9**3 / 36) / p.L**2
    expected = (twist + warping) / (web * 200**2 / 3 + flange * (height**2 + 60**2 / 12))
    assert tripping_stress(p) == pytest.approx(expected, rel=0.03)


def test_an_angle_trips_with_its_flange_bending_about_a_line_nearer_the_web():
    """As for the tee. The web takes a third of its area to the flange's edge, since the plate holds its foot."""
    p = to_panels(table(stiffener="angle", t=0.5, hw=200.0, tw=9.0, bf=60.0, tf=9.0, L=4000.0))
    height, web, flange, offset = 204.75, 200 * 9, 60 * 9, 25.5
    sideways = flange * (60**2 / 12 + offset**2 * web / (web + 3 * flange))
    twist = p.E / 2.6 * (200 + 60) * 9**3 / 3
    warping = np.pi**2 * p.E * (sideways * height**2 + 200**3 * 9**3 / 36) / p.L**2
    expected = (twist + warping) / (web * 200**2 / 3 + flange * (height**2 + 60**2 / 12 + offset**2))
    assert tripping_stress(p) == pytest.approx(expected, rel=0.03)


@pytest.mark.parametrize(("tf", "k"), [(0.5, 5.41), (40.0, 7.29)])
def test_a_web_on_a_rigid_plate_buckles_as_a_plate_with_one_edge_or_both_clamped(tf, k):
    """Timoshenko and Gere, 9.4, at a half-wave of 0.8 heights."""
    p = to_panels(table(t=40.0, b=100.0, hw=400.0, tw=4.0, bf=150.0, tf=tf))
    stress = web_cells(p, np.zeros(1)).buckling_factors(0 * ALONG, ALONG) * p.fy_plate
    assert stress / (np.pi**2 * p.E / (12 * 0.91) * (p.tw / p.hw) ** 2) == pytest.approx(k, rel=0.03)


def test_a_nearly_flat_plate_has_marguerres_deflection():
    """ε − εcr = π² w²/(4 b²) for a square buckle. The least initial deflection adds a little."""
    p = panels(4.0, sigma_r=0.0, w0_mode=0.0)
    beyond = ELASTIC_STRAIN * YIELD_STRAIN - plate_buckling_stress(p, 4.0) / p.E
    assert buckle_depth(p, imperfections_of(p)) * p.t == pytest.approx(2 * p.b / np.pi * np.sqrt(beyond), rel=0.02)


def test_buckled_plating_restrains_its_edges_as_the_least_energy_of_a_strip_says():
    """The strip's energy is ⟨κ²⟩ + 6 (1 − ν²) (w/t)² ⟨κ sin πy/b⟩². It is minimised here over 200 curvatures κ."""
    crest, mean = np.sin(np.pi * (np.arange(200) + 0.5) / 200) / 200, np.full(200, 1 / 200)
    energy = np.diag(mean) + 6 * 0.91 * 0.8**2 * np.outer(crest, crest)
    assert corrugation_factor(0.8, 0.3) == pytest.approx(1 / (mean @ np.linalg.solve(energy, mean)), rel=1e-3)


def test_a_buckling_plate_drives_a_flat_bar_that_would_stay_straight_by_itself():
    losses = curves(panels([1.0, 3.5], stiffener="flat", hw=120.0, tw=10.0)).losses
    at_yield = losses[:, :, np.searchsorted(STRAINS, 0.9)]
    assert at_yield[:, TRIPPING].max() < 0.01
    assert at_yield[0, WEB] < 0.01
    assert at_yield[1, WEB] > 0.08


def test_a_table_follows_a_smooth_curve_and_its_tail():
    strain = np.linspace(0, 10, 60)[None] ** 2 / 10
    found = tabulate(strain, strain / (1 + strain**1.3), np.array([60]))
    at = np.array([0.3, 1.0, 4.0, 15.0])
    assert np.interp(at, STRAINS, found[0]) == pytest.approx(at / (1 + at**1.3), rel=0.02)
    assert np.interp(at[:3], STRAINS, found[0]) == pytest.approx((at / (1 + at**1.3))[:3], rel=1e-3)
