import numpy as np
import pytest

from specimens import run_method, table

FY, E = 315.0, 206000.0
UNIT = np.pi**2 * E / 10.92 * (10 / 700) ** 2
# A flat bar 100 × 10 on the plate 700 × 10: its area, second moment, and the distance to the plate's mid-plane.
BAR = {"stiffener": "flat", "t": 10.0, "hw": 100.0, "tw": 10.0, "L": 2100.0}
AREA, INERTIA, Z = 8000, 700 * 1000 / 12 + 1e7 / 12 + 55**2 * 7000 / 8, 55 / 8


def onset(name="elastic", options=None, **columns):
    return run_method(f"onset-{name}", table(**{**BAR, **columns}), **(options or {})).iloc[0]


@pytest.mark.parametrize("stiffener", ["none", "flat", "tee", "angle"])
def test_the_three_curves(stiffener):
    squared = FY / (4 * UNIT * 1.5**2)
    expected = {"elastic": 1 / squared, "johnson-ostenfeld": 1 - squared / 4, "elliptic": 1 / np.hypot(1, squared)}
    for name, phi in expected.items():
        assert onset(name, stiffener=stiffener, t=15.0)["sigma_pred_MPa"] == pytest.approx(phi * FY)


def test_an_elastic_onset_above_yield_is_flagged():
    assert "passes yield" in onset(stiffener="none", t=20.0)["reason"]


def test_a_wide_plate_buckles_in_one_half_wave():
    assert onset(stiffener="none", L=350.0)["sigma_pred_MPa"] == pytest.approx(6.25 * UNIT)


def test_combined_stresses():
    square = onset(stiffener="none", L=700.0, sigma_y=UNIT, tau=-0.25 * 9.34 * UNIT)
    assert square["sigma_pred_MPa"] == pytest.approx(2 * UNIT)
    long = onset(stiffener="none", L=np.nan, tau=0.6 * 5.34 * UNIT)
    assert long["sigma_pred_MPa"] == pytest.approx(0.8 * 4 * UNIT)
    assert onset(stiffener="none", sigma_y=-50.0)["sigma_pred_MPa"] == pytest.approx(4 * UNIT)


def test_in_plane_bending():
    # A triangular stress has k = 8.4/1.1 on its peak, which is twice the mean.
    row = onset(stiffener="none", sigma_b=100.0, P_buckle_test=700.0)
    assert row["sigma_pred_MPa"] == pytest.approx(8.4 / 1.1 * UNIT / 2)


def test_the_plate_feels_the_amplified_moment():
    euler = np.pi**2 * E * INERTIA / (AREA * 2100**2)
    stress = onset(M=5.0, e=3.0, w0_stiffener=2.0)["sigma_pred_MPa"]
    assert stress + (5e6 + stress * AREA * 5) * Z / INERTIA / (1 - stress / euler) == pytest.approx(4 * UNIT)


def test_only_an_eccentricity_relieves_the_whole_length_of_the_plate():
    assert onset(e=-10.0)["sigma_pred_MPa"] == pytest.approx(4 * UNIT / (1 - 10 * AREA * Z / INERTIA))
    for relief in ({"M": -5.0}, {"pressure": -0.02}, {"w0_stiffener": -10.0}):
        assert onset(**relief)["sigma_pred_MPa"] == pytest.approx(4 * UNIT)
    assert onset(M=-9.0, e=2.0)["sigma_pred_MPa"] == pytest.approx(4 * UNIT / (1 + 2 * AREA * Z / INERTIA))
    assert onset(M=-5.0, ends="clamped")["sigma_pred_MPa"] < 4 * UNIT


@pytest.mark.parametrize(
    ("ends", "pressure", "divisor"), [("pinned", 1, 8), ("continuous", 1, 24), ("continuous", -1, 12)]
)
def test_pressure_acts_where_it_compresses_the_plate(ends, pressure, divisor):
    equivalent = onset(M=0.02 * 700 * 2100**2 / divisor / 1e6)["sigma_pred_MPa"]
    assert onset(ends=ends, pressure=0.02 * pressure)["sigma_pred_MPa"] == pytest.approx(equivalent)


def test_it_is_scored_against_the_buckling_load_alone():
    assert onset(P_test=2000.0, P_buckle_test=1000.0)["ratio"] == pytest.approx(1e6 / (4 * UNIT * AREA))
    assert np.isnan(onset(P_test=2000.0)["ratio"])


def test_residual_stress_is_an_option():
    on = {"residual_stress": True}
    assert onset(sigma_r=30.0)["sigma_pred_MPa"] == pytest.approx(4 * UNIT)
    assert onset(options=on, sigma_r=30.0)["sigma_pred_MPa"] == pytest.approx(4 * UNIT - 30)
    assumed = onset(options=on)
    assert assumed["sigma_pred_MPa"] == pytest.approx(4 * UNIT - FY * 6 / 64)
    assert "residual stress assumed" in assumed["reason"]


@pytest.mark.parametrize("name", ["elastic", "elliptic"])
@pytest.mark.parametrize(
    ("columns", "status", "reason"),
    [
        ({"sigma_r": 200.0}, "not_applicable", "residual stress alone"),
        ({"e": -200.0}, "not_applicable", "not compressed"),
        ({"M": 5.0, "L": np.nan}, "not_applicable", "needs L"),
        ({"M": 5.0, "stiffener": "none"}, "not_applicable", "no term for M"),
        ({"L": 9000.0}, "outside_validity", "as a column"),
    ],
)
def test_cases_without_a_plain_answer(name, columns, status, reason):
    row = onset(name, {"residual_stress": True}, **columns)
    assert row["status"] == status
    assert reason in row["reason"]
