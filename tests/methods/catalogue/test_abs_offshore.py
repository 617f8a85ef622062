"""The ABS Guide: plates against two other programs, panels against worked values, and the rest against closed forms."""

import numpy as np
import pytest

from codes import explained, reference, row, strength
from panelbench.conversion import to_panels
from panelbench.mechanics.section import plastic_moment, section
from panelbench.methods.catalogue.abs_offshore import plate
from panelbench.methods.engine.ledger import Ledger
from specimens import random_table, run_method, table

ABS, E = "abs-offshore", 206_000.0
# The second of the worked panels.
LIGHT = {"b": 500.0, "t": 8.0, "L": 2000.0, "hw": 100.0, "tw": 6.0, "bf": 60.0, "tf": 8.0, "fy": 355.0}


def plates():
    f = reference("abs-plates")
    return f.assign(stiffener=np.where(f["C1"] > 1, "tee", "flat"), hw=200.0, tw=20.0, bf=100.0, tf=20.0)


def test_plate_buckling_of_the_other_programs():
    """The worksheet prints four digits."""
    f = plates()
    s = plate.strengths(to_panels(f), f["psi_x"].to_numpy(), f["psi_y"].to_numpy(), Ledger())
    found, expected = np.transpose([s.Cx, s.Cy, s.Ct]), f[["sigma_Cx", "sigma_Cy", "tau_C"]].to_numpy()
    assert found[1:] == pytest.approx(expected[1:])
    assert found[0] == pytest.approx(expected[0], rel=1e-4)


def test_plate_strength_of_the_worksheet():
    f = plates()[:1].assign(sigma_test=12.7)
    steps = explained(ABS, f).iloc[0]
    assert list(steps[["σUx", "σUy", "τU"]]) == pytest.approx([201.093, 102.19, 174.202], rel=1e-4)
    assert (steps["buckling"] / steps["plate"]) ** 2 == pytest.approx(5.235 / 2.364, rel=3e-4)
    assert run_method(ABS, f, gamma_m=1 / 0.6)["interaction_value"][0] ** 2 == pytest.approx(2.364, rel=3e-4)


@pytest.mark.parametrize(("alpha", "psi"), [([2.0, 2.0 + 1e-9], [-0.5, -0.5]), ([3.0, 3.0], [1 / 3, 1 / 3 - 1e-9])])
def test_branches_of_ky_meet(alpha, psi):
    first, second = plate.k_y(np.array(alpha), np.array(psi))
    assert first == pytest.approx(second)


def test_worked_panels():
    f = reference("abs-worked")
    found, steps = run_method(ABS, f), explained(ABS, f)
    assert found["sigma_pred_MPa"].to_numpy() == pytest.approx(f["strength"])
    shown = steps[["σCx", "σUx", "K", "I0", "Γ", "n", "σET", "σCT"]].to_numpy()
    assert shown == pytest.approx(f[["sCx", "sUx", "K", "I0", "Gamma", "n", "sET", "sCT"]].to_numpy())
    assert steps["σCA Ae/A"][[0, 1, 4]].to_numpy() == pytest.approx([*f["col_red"][:2], f["col_full"][4]])
    assert "jumps" in found["reason"][3]
    assert list(found["status"] == "ok") == list(steps["I"] > steps["I,least"])


@pytest.mark.parametrize(
    ("ends", "divisor", "share"), [("continuous", 12, 0.73 + 0.2 * (4 / 3**0.5 - 2)), ("pinned", 8, 0.98)]
)
@pytest.mark.parametrize("pressure", [0.03, -0.03])
def test_beam_column_under_pressure(ends, divisor, share, pressure):
    """The plate has not buckled, so the column is the worked one with the full width."""
    bending = section(to_panels(table(**LIGHT)), share * 500)
    sigma_b = 0.03 * 500 * 2000**2 / divisor * bending.z_top[0] / bending.inertia[0]
    found = row(ABS, {"gamma_m": 1.25}, **LIGHT, ends=ends, pressure=pressure, sigma_test=100.0)
    assert found["interaction_value"] == pytest.approx(125 / 308.31627 + 0.75 * sigma_b / (284 * (1 - 125 / 647.89166)))
    assert bool(found["own_rule"]) == (ends == "pinned")


def test_transverse_stress_and_shear_narrow_a_buckled_plate():
    frame = table(**LIGHT | {"L": 3000.0}, sigma_y=55.0, tau=40.0)
    steps = explained(ABS, frame).iloc[0]
    y, phi = 55 / steps["σUy"], 1 - steps["β"] / 2
    share = steps["Cx"] * (phi * y / 2 + np.sqrt(1 - (1 - phi**2 / 4) * y**2)) * np.sqrt(1 - 3 * (40 / 355) ** 2)
    assert steps["buckling"] > 1
    assert steps["σEC"] == pytest.approx(np.pi**2 * E * section(to_panels(frame), share * 500).radius[0] ** 2 / 3000**2)


def test_the_worst_number_of_half_waves_is_found():
    frame = random_table(12, L_tripping=np.geomspace(300, 30_000, 12))
    s, n = explained(ABS, frame), np.arange(1, 400)[:, None]
    b, t, l = (frame[name].to_numpy() for name in ("b", "t", "L_tripping"))
    K, warping, C0, I0 = (s[name].to_numpy() for name in ("K", "Γ", "C0", "I0"))
    k, local = n * np.pi / l, np.pi**2 * E / 10.92 * (t / b) ** 2 * (n * b / l + l / (n * b)) ** 2
    scanned = E * (K / 2.6 + k**2 * warping + C0 / (E * k**2)) / (I0 + C0 / (local * k**2))
    assert s["σET"].to_numpy() == pytest.approx(scanned.min(axis=0))


@pytest.mark.parametrize(
    ("columns", "K", "ratio"),
    [
        ({"hw": 400.0, "tw": 5.0, "bf": 200.0, "tf": 20.0}, 4.0, 80.0),
        ({"bf": 360.0, "tf": 6.0}, 0.44, 30.0),
        ({"stiffener": "flat", "hw": 270.0}, 0.44, 30.0),
        ({"stiffener": "bulb", "hw": 300.0, "tw": 6.0, "bf": np.nan, "tf": np.nan}, 1.32, 50.0),
    ],
)
def test_a_part_beyond_its_limit_buckles_as_a_plate(columns, K, ratio):
    found = row(ABS, **columns, t=25.0, L_tripping=300.0)
    assert found["sigma_pred_MPa"] == pytest.approx(K * np.pi**2 * E / 10.92 / ratio**2)
    assert found["mode"] == "web-buckling"


def test_pressure_limits_a_plate_and_flags_a_panel():
    alone = 4 * 315 * (12 / 700) ** 2 * (1 + (700 / 2400) ** 2)
    assert strength(ABS, stiffener="none", pressure=0.8 * alone) == pytest.approx(0.6 * 315)
    assert "3/3.5" in row(ABS, hw=400.0, tw=15.0, bf=200.0, tf=25.0, ends="continuous", pressure=0.9 * alone)["reason"]


def test_a_stocky_plate_in_transverse_tension_yields_by_von_mises():
    found = row(ABS, stiffener="none", t=60.0, sigma_test=100.0, sigma_y=-100.0)
    assert (found["ratio"], found["own_rule"]) == (pytest.approx(100 * 3**0.5 / 315), "transverse tension")


def test_a_turned_plate_is_the_same_plate():
    upright = row(ABS, stiffener="none", sigma_test=90.0, sigma_y=30.0, tau=40.0)
    turned = row(ABS, stiffener="none", b=2400.0, L=700.0, sigma_test=30.0, sigma_y=90.0, tau=40.0)
    assert (turned["ratio"], turned["status"]) == (pytest.approx(upright["ratio"]), "ok")


def test_the_closed_form_for_axial_stress_is_what_the_search_finds():
    frame = random_table(200, seed=1)
    closed, searched = (run_method(ABS, frame.assign(tau=tau), gamma_m=1.25) for tau in (0.0, 1e-9))
    assert closed["sigma_pred_MPa"].to_numpy() == pytest.approx(searched["sigma_pred_MPa"])
    assert closed["mode"].equals(searched["mode"])
    assert closed["reason"].str.contains("jumps").any()


def test_a_weak_stiffener_that_bends_on_the_yield_stress_of_its_plate_is_flagged():
    """The Guide's weighted yield stress takes it past three plastic hinges, at p b L²/16 = Mp."""
    columns = {"t": 20.0, "fy": 235.0, "fy_plate": [235.0, 460.0], "ends": "continuous"}
    hinges = plastic_moment(to_panels(table(**columns)), 700.0) * 16 / 24 / 1e6
    found = run_method(ABS, table(**columns, sigma_test=0.0, M=list(hinges)))
    assert list(found["ratio"] < 1) == [False, True]
    assert list(found["reason"].str.contains("weighted yield stress")) == [False, True]
