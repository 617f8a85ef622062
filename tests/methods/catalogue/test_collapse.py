"""The method `collapse`."""

import numpy as np
import pandas as pd
import pytest

from collapse_panels import wide_table
from panelbench.campaigns.campaign import read_campaign
from panelbench.campaigns.dataset import tables_of
from panelbench.conversion import to_panels
from panelbench.mechanics.collapse import paths
from panelbench.mechanics.section import gross_section
from specimens import ROOT, published, run_method, table

LENGTHS = ["b", "t", "L", "hw", "tw", "bf", "tf"]


def loads(frame):
    return run_method("collapse", frame)["P_pred_kN"].to_numpy()


@pytest.fixture(scope="module")
def panels():
    frame = wide_table(8, seed=1, ends=["pinned", "clamped", "continuous", "sniped"] * 2)
    return frame, loads(frame)


@pytest.mark.parametrize("name", ["t", "tw"])
def test_thicker_is_not_weaker(panels, name):
    frame, before = panels
    assert (loads(frame.assign(**{name: frame[name] * 1.05})) > before).all()


def test_the_load_scales_with_size_and_does_not_depend_on_the_batch(panels):
    frame, before = panels
    assert loads(frame.assign(**frame[LENGTHS] * 0.3)[::-2]) == pytest.approx(0.09 * before[::-2], rel=1e-9)


def test_the_published_specimens_have_the_strength_that_finite_elements_give():
    """CalculiX 2.20 with the same imperfections, in kN, with the bow each way. Its steps miss a peak by up to 1.6 %."""
    elements = {"SP-A1": (971, 1032), "SP-A3": (541, 580), "SP-B2": (1034, 1068), "SP1.2": (1639, 1721)}
    elements |= {"SSP1": (2078, 2141), "SSP4": (1700, 1779)}
    found = run_method("collapse", published().set_index("specimen", drop=False).loc[list(elements)])
    assert found[["P_pred_kN", "P_stronger_bow_kN"]].to_numpy() == pytest.approx(
        np.array([*elements.values()]), rel=0.03
    )


def numerical(*names):
    campaigns = [read_campaign(ROOT / "raw" / name) for name in ("fe-panels", "fe-plates")]
    return run_method("collapse", tables_of(campaigns)["specimens"].set_index("specimen", drop=False).loc[list(names)])


def test_slender_plating_under_biaxial_load_has_the_strength_that_finite_elements_give():
    """CalculiX 2.20. The series converges from above, and is cut where a few per cent are left."""
    assert numerical("U056", "U062", "P170", "P183")["ratio"].to_numpy() == pytest.approx(1, abs=0.04)


def test_the_regions_that_miss_the_finite_elements_are_flagged():
    light = {"b": 825.6, "t": 30.82, "L": 1748.0, "hw": 288.2, "tw": 6.0, "bf": 71.0, "tf": 10.13, "fy": 456.1}
    rows = pd.concat([numerical("P104", "P079", "U109"), run_method("collapse", table(stiffener="angle", **light))])
    assert rows["status"].tolist() == ["outside_validity", "ok", "ok", "outside_validity"]
    assert rows["reason"].str.contains("finite elements give").tolist() == [True, False, False, True]


def test_a_bow_of_unknown_direction_gives_both_loads_and_the_weaker_counts():
    found = run_method("collapse", table(w0_stiffener=[6.0, -6.0, np.nan], w0_stiffener_unsigned=6.0))
    weaker, stronger = sorted(found["P_pred_kN"][:2])
    assert found.loc[2, ["P_pred_kN", "P_stronger_bow_kN"]].tolist() == [weaker, stronger]
    assert weaker < 0.99 * stronger
    assert found["P_stronger_bow_kN"][:2].isna().all()


@pytest.mark.parametrize(("ends", "by_calculix"), [("continuous", 4037), ("clamped", 4089)])
def test_a_moment_between_restrained_ends_is_the_real_one_at_mid_span(ends, by_calculix):
    """52.5 kN·m is p b L²/24 for 0.2 MPa. The plate is thick enough for the pressure hardly to bend it.

    The bound below CalculiX is loose, since the method is cautious where a support yields.
    See docs/reference/collapse.md.
    """
    tee = {"t": 20.0, "L": 3000.0, "tw": 8.0, "fy": 355.0, "ends": ends}
    by_moment, by_pressure = loads(table(**tee, M=[52.5, 0], pressure=[0, 0.2]))
    assert by_moment == pytest.approx(by_pressure, rel=0.01)
    assert 0.9 * by_calculix < by_pressure < by_calculix


def test_each_stiffener_carries_its_share():
    found = loads(table(n_stiffeners=[1, 4, 4], B=[700.0, 2800.0, 2100.0], M=[20.0, 80.0, 80.0]))
    assert found[1] == pytest.approx(4 * found[0])
    assert found[2] < found[1]


def test_a_sniped_stiffener_is_a_pinned_one_loaded_through_its_plate():
    offset = gross_section(to_panels(table())).z_plate[0]
    found = loads(table(ends=["sniped", "pinned"], e=[0.0, offset]))
    assert found[0] == pytest.approx(found[1])


def test_a_test_load_grows_in_proportion_and_meets_the_held_path_at_failure():
    proportional = run_method("collapse", table(M=30.0, P_test=1500.0)).iloc[0]
    held = loads(table(M=30.0 / proportional["ratio"]))
    assert held == pytest.approx(proportional["P_pred_kN"], rel=0.005)


def test_the_modes_follow_the_section_and_the_direction_of_bending():
    frame = table(t=[12.0, 30.0, 12.0], M=[10.0, 160.0, -10.0], loss_flange=[0, 0, 80.0], loss_length=150.0)
    assert run_method("collapse", frame)["mode"].tolist() == ["plate-induced", "tension-yield", "local-damage"]


def test_a_stiffener_fails_in_the_mode_that_finite_elements_give():
    """CalculiX 2.20: a stocky tee, a slender flat bar, and two slender webs."""
    modes = numerical("P002", "P104", "P133", "P141")["mode"].tolist()
    assert modes == ["stiffener-induced", "tripping", "web-buckling", "web-buckling"]


def test_every_assumed_value_is_named_and_none_that_was_measured():
    measured = {"w0_mode": 2.0, "w0_stiffener": 2.0, "v0_stiffener": 1.0, "sigma_r": 30.0, "sigma_r_web": 10.0}
    frame = pd.concat([table(), table(**measured, E_hardening=3000.0, strain_hardening=0.015)])
    assumed, known = run_method("collapse", frame)["reason"]
    for words in ("plate deflection", "bow assumed", "weaker direction", "sweep", "η = 3", "web residual", "hardening"):
        assert words in assumed
    assert known == ""


def test_a_weld_gives_its_residual_stress():
    """Amdahl eq. 3.27 with η = 4, and the heat input for which Jang and Seo's eq. 1 gives the same block."""
    heat = (4 * 12 - 4.5) * (9 + 24) / 0.619
    frame = table(sigma_r=[315 * 8 / (700 / 12 - 8), np.nan, np.nan], eta=[np.nan, 4, np.nan], heat_input=heat)
    assert loads(frame) == pytest.approx(loads(frame[:1])[0])


def test_damage_is_flagged_unless_its_size_is_given():
    frame = table(damage="dent", w0_stiffener=[1.0, 30.0, 1.0], loss_web=[0, 0, 100.0], loss_length=200.0)
    rows = run_method("collapse", frame)
    assert rows["status"].tolist() == ["outside_validity", "ok", "ok"]
    assert "size of the damage" in rows["reason"][0]
    assert (rows["P_pred_kN"][1:] < rows["P_pred_kN"][0]).all()


def test_rows_without_a_strength_say_why():
    frame = table(L=[np.nan, 2400, 2400, 2400], M=[0, 500.0, 0, 0], sigma_b=[0, 0, 30.0, 0], tw=[9, 9, 9, 0.0])
    expected = ["missing_input", "not_applicable", "not_applicable", "not_converged"]
    assert run_method("collapse", frame)["status"].tolist() == expected


@pytest.mark.parametrize("points", [1, 12])
def test_an_unfinished_solve_gives_no_number(monkeypatch, points):
    monkeypatch.setattr(paths, "MOST_POINTS", points)
    row = run_method("collapse", table()).iloc[0]
    assert row["status"] == "not_converged"
    assert np.isnan(row["P_pred_kN"])


def test_only_slender_and_nearly_flat_plating_is_said_to_change_its_pattern():
    """β is 3.4 and 1.4, so that the average deflections β²t/25 are 3.7 and 1.5 mm."""
    panels = table(t=[8.0, 8.0, 20.0], w0_mode=[0.5, 3.0, 0.3])
    reasons = run_method("collapse", panels)["reason"]
    assert reasons.str.contains("change its buckling pattern").tolist() == [True, False, False]
