"""The buckles of plate and stiffener, against classical coefficients and published strengths."""

import numpy as np
import pytest

from panelbench.conversion import to_panels
from panelbench.mechanics.collapse.continuation import follow
from panelbench.mechanics.collapse.imperfections import imperfections_of
from panelbench.mechanics.collapse.local import TRIPPING, WEB, local_curves
from panelbench.mechanics.collapse.shapes import plate_cell, tripping_cell, tripping_wave
from panelbench.mechanics.collapse.tables import STRAINS, look_up, tabulate
from panelbench.mechanics.widths import faulkner_width, plate_buckling_stress, winter_width
from specimens import table

HINGED = {"stiffener": "flat", "hw": 5.0, "tw": 1.0}
CLAMPING = {"hw": 100.0, "tw": 100.0, "bf": 200.0, "tf": 80.0}
YIELD_STRAIN = 315 / 206000


def panels(beta=2.0, **columns):
    return to_panels(table(t=700 / np.atleast_1d(beta) * np.sqrt(YIELD_STRAIN), **columns))


def curves(p):
    return local_curves(p, imperfections_of(p))


def coefficient(p, aspect):
    cell = plate_cell(p, aspect * p.b, 0.01 * p.t, np.zeros(len(p)), 1.0)
    return cell.critical_strain() * p.fy_plate / plate_buckling_stress(p, 1.0)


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
    cell = plate_cell(p, p.b, 0.005 * p.t, np.zeros(1), 0.3)
    path = follow(cell, *cell.unloaded(), ceiling=0.5)
    strains = cell.critical_strain()[0] * np.array([1.2, 1.6])
    stresses = np.interp(strains, path.x[0, :, -1], path.output[0, :, 0] * p.area / (p.b * p.t))
    assert np.diff(stresses) / np.diff(strains) == pytest.approx(0.5, abs=0.02)


def test_a_hinged_plate_with_average_deflection_has_the_strength_of_faulkner_and_winter():
    """Both are fits to scattered tests. Edges that stay straight add 5 to 15 % to slender plates (Amdahl 3.3.2)."""
    beta = np.array([1.0, 1.5, 2.0, 2.5, 3.0, 3.5])
    strength = curves(panels(beta, sigma_r=0.0, **HINGED)).plate[:, -1]
    assert strength == pytest.approx(faulkner_width(beta), rel=0.08)
    assert strength == pytest.approx(winter_width(beta / 1.9), rel=0.09)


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
    stress = tripping_cell(p, np.ones(1), 1.0).critical_strain() * p.fy_plate
    assert tripping_wave(p) / p.hw == pytest.approx(1.64, rel=0.12)
    assert stress / (np.pi**2 * p.E / (12 * 0.91) * (p.tw / p.hw) ** 2) == pytest.approx(1.28, rel=0.05)


def test_a_tee_on_a_thin_plate_trips_at_the_stress_of_a_hinged_rigid_section():
    """σ = (GJ + π²E Iz h²/L²)/Ip, Amdahl section 3.4.8; the web's distortion lowers it a little."""
    p = to_panels(table(t=0.5, hw=200.0, tw=9.0, bf=60.0, tf=9.0, L=4000.0))
    height, web, flange = 204.75, 200 * 9, 60 * 9
    twist = p.E / 2.6 * (200 + 60) * 9**3 / 3
    warping = np.pi**2 * p.E * (9 * 60**3 / 12 * height**2 + 200**3 * 9**3 / 36) / p.L**2
    expected = (twist + warping) / (web * 200**2 / 3 + flange * (height**2 + 60**2 / 12))
    assert tripping_cell(p, np.ones(1), 1.0).critical_strain() * p.fy_plate == pytest.approx(expected, rel=0.03)


def test_a_buckling_plate_drives_a_flat_bar_that_would_stay_straight_by_itself():
    losses = curves(panels([1.0, 3.5], stiffener="flat", hw=120.0, tw=10.0)).losses
    at_yield = losses[:, :, np.searchsorted(STRAINS, 0.9)]
    assert at_yield[:, TRIPPING].max() < 0.01
    assert at_yield[0, WEB] < 0.01
    assert at_yield[1, WEB] > 0.08


def test_a_table_follows_a_smooth_curve_and_its_tail():
    strain = np.linspace(0, 10, 60)[None] ** 2 / 10
    found = tabulate(strain, strain / (1 + strain**1.3), np.array([60]))
    at = np.array([[0.3, 1.0, 4.0, 15.0]])
    assert look_up(found, at)[0] == pytest.approx(at / (1 + at**1.3), rel=0.02)
    assert look_up(found, at[:, :3])[0] == pytest.approx((at / (1 + at**1.3))[:, :3], rel=1e-3)
