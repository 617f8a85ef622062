import numpy as np
import pytest

from panelbench.conversion import to_panels
from panelbench.mechanics import columns, widths
from panelbench.mechanics.section import gross_section, lateral_inertia, plastic_moment, section
from specimens import random_table, table

# Plate and flange alike make a symmetric I section, 220 mm deep.
I_BEAM = {"b": 100.0, "t": 10.0, "hw": 200.0, "tw": 6.0, "bf": 100.0, "tf": 10.0, "fy": 300.0}


def test_symmetric_i_section_has_its_closed_form_properties():
    p = to_panels(table(**I_BEAM))
    found = gross_section(p)
    assert found.inertia == pytest.approx((100 * 220**3 - 94 * 200**3) / 12)
    assert (found.z_outer, found.z_top, found.z_plate) == pytest.approx((110, 110, 105))
    assert plastic_moment(p, p.b) == pytest.approx(300 * (100 * 10 * 210 + 6 * 200**2 / 4))


def test_axial_force_in_the_web_lowers_the_plastic_moment_by_the_closed_form():
    p, force = to_panels(table(**I_BEAM)), 150e3
    assert plastic_moment(p, p.b, force) == pytest.approx(plastic_moment(p, p.b) - force**2 / (4 * 6 * 300))


def test_no_moment_is_left_at_the_squash_load():
    p = to_panels(random_table(20))
    assert plastic_moment(p, p.b, p.squash_load) == pytest.approx(0, abs=1e-3)


def test_equal_angle_is_as_stiff_sideways_as_upright():
    p = to_panels(table(stiffener="angle", hw=90.0, tw=10.0, bf=100.0, tf=10.0))
    assert lateral_inertia(p) == pytest.approx(section(p, 0.0).inertia)


def test_equivalent_angle_has_the_area_of_the_bulb():
    # EN 10067: a 200 × 10 bulb flat has 25.66 cm². The equivalence is a fit to the whole series, hence 2 %.
    p = to_panels(table(stiffener="bulb", hw=200.0, tw=10.0, bf=np.nan, tf=np.nan))
    assert p.stiffener.tolist() == ["angle"]
    assert p.hw + p.tf == pytest.approx(200)
    assert p.stiffener_area == pytest.approx(2566, rel=0.02)


@pytest.mark.parametrize(
    ("curve", "far_factor"),
    [
        (lambda lam: columns.perry_curve(lam, 0.0), 1),
        (columns.johnson_ostenfeld_curve, 1),
        (columns.elliptic_curve, 1),
        (columns.s16_curve, 1),
        (columns.s136_curve, 0.877),
    ],
)
def test_column_curves_fall_from_yield_to_euler(curve, far_factor):
    lam = np.linspace(0, 30, 3001)
    values = curve(lam)
    assert values[0] == pytest.approx(1)
    assert values[-1] * 30**2 == pytest.approx(far_factor, rel=1e-3)
    assert (np.diff(values) <= 1e-9).all()


@pytest.mark.parametrize("width", [widths.winter_width, widths.faulkner_width, widths.dnv_width, columns.api_curve])
def test_widths_fall_without_a_jump_from_the_full_width(width):
    values = width(np.linspace(0, 6, 6001))
    assert values[0] == 1
    assert -2e-3 < np.diff(values).min() <= np.diff(values).max() <= 0
