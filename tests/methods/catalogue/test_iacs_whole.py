"""UR S35 as a whole against another program, and NI 615 against worked values."""

import numpy as np
import pytest

from codes import explained, reference, row, strength
from panelbench.methods.catalogue.iacs import factors
from specimens import run_method, table

PANEL = {"b": 800.0, "t": 10.0, "hw": 250.0, "tw": 10.0, "bf": 100.0, "tf": 15.0, "fy": 355.0, "ends": "continuous"}
BARE = {"stiffener": "none", "b": 800.0, "t": 10.0, "fy": 355.0}
ALONE = {"checks": "stiffener"}


def at_factor(frame, g):
    """The table as tests that failed at g times its stresses."""
    return frame.assign(sigma_test=g * frame["sigma_x"], sigma_y=g * frame["sigma_y"], tau=g * frame["tau"])


@pytest.mark.parametrize(("options", "g"), [({}, "g"), (ALONE, "g_stiffener")])
def test_panels_of_the_other_program(options, g):
    """Two angles have a flange beyond its limit, which that program does not cut: 0.08 % at most."""
    panels = reference("iacs-panels").assign(ends="continuous")
    error = np.abs(run_method("iacs-s35", at_factor(panels, panels[g]), **options)["ratio"] - 1)
    assert error.max(skipna=False) < 1e-3
    assert (error > 1e-6).sum() <= 2


def test_reduction_factors_of_the_other_program():
    f = {name: column.to_numpy() for name, column in reference("iacs-plates").items()}
    alpha, squared = f["L"] / f["b"], f["fy"] * 10.92 / (np.pi**2 * f["E"]) * (f["b"] / f["t"]) ** 2
    Kx, Ky = f["Flong"] * factors.k_x(f["psi_x"]), factors.k_y(alpha, f["psi_y"])
    Cx = factors.c_x(np.sqrt(squared / Kx), f["psi_x"])
    Cy = factors.c_y(np.sqrt(squared / Ky), Ky, np.where(f["method"] == "A", 1 - 1 / alpha, 1.0), f["psi_y"])
    assert np.array([Kx, Ky]) == pytest.approx(np.array([f["Kx"], f["Ky"]]))
    assert np.where(f["sigma_x"] > 0, Cx, 1.0) == pytest.approx(f["Cx"])
    assert np.where(f["sigma_y"] > 0, Cy, 1.0) == pytest.approx(f["Cy"])


def test_plates_of_the_other_program():
    """Those that a specimen can describe: no axial tension, and a uniform σy."""
    f = reference("iacs-plates").query("sigma_x == 0 or sigma_x > 0 and psi_x >= -1")
    f = f.query("sigma_y <= 0 or psi_y == 1").assign(stiffener="none")
    assert len(f) > 30
    for (method, f_long), plates in f.groupby(["method", "Flong"]):
        tests = at_factor(plates, plates["g"])
        peak, psi = tests["sigma_test"], tests["psi_x"]
        tests = tests.assign(sigma_test=peak * (1 + psi) / 2, sigma_b=peak * (1 - psi) / 2)
        found = run_method("iacs-s35", tests, plate_method=method, f_long=f_long)
        assert found[["ratio", "interaction_value"]].to_numpy() == pytest.approx(1)


MIXED = {"t": 25.0, "L": 3000.0, "bf": 150.0, "tf": 20.0, "fy_web": 235.0}


@pytest.mark.parametrize(
    ("columns", "options", "stress", "status", "words"),
    [
        ({}, {}, 224.3, "ok", ""),
        ({}, ALONE, 251.8, "outside_validity", "plate check"),
        ({"sigma_y": 60.0}, {}, 200.4, "ok", ""),
        ({"sigma_y": 120.0}, {}, np.nan, "not_applicable", "no axial strength"),
        ({"t": 15.0, "L": 4000.0, "hw": 150.0, "bf": 300.0, "tf": 6.0}, {}, 172.8, "ok", "flange counts only"),
        (MIXED, {}, 215.1, "ok", ""),
        (MIXED, {"stiffener_yield": "weighted"}, 274.2, "ok", ""),
        ({"b": 2400.0, "t": 12.0, "L": 800.0}, {}, 107.6, "outside_validity", "b/L"),
    ],
)
def test_panels_that_the_stiffener_check_alone_overrates(columns, options, stress, status, words):
    found = row("iacs-s35", options, **PANEL | columns)
    assert found["sigma_pred_MPa"] == pytest.approx(stress, abs=0.05, nan_ok=True)
    assert (found["status"], words in found["reason"]) == (status, True)


@pytest.mark.parametrize("method", ["iacs-s35", "bv-ni615"])
@pytest.mark.parametrize(
    ("columns", "words"),
    [
        ({"hw": 600.0, "tw": 6.0, "bf": 150.0}, "hw/(k tw) ≤ 75"),
        ({"stiffener": "flat", "hw": 300.0}, "hw/(k tw) ≤ 22"),
        ({"stiffener": "bulb", "hw": 370.0, "bf": np.nan, "tf": np.nan}, "hw/(k tw) ≤ 45"),
        ({"hw": 400.0, "bf": 60.0}, "bf/hw"),
    ],
)
def test_proportions_that_the_rule_does_not_permit(method, columns, words):
    found = row(method, **PANEL | columns)
    assert (found["status"], found["reason"].count("outside")) == ("outside_validity", 1)
    assert words in found["reason"]


def test_a_turned_plate_is_the_same_plate():
    upright = row("iacs-s35", **BARE, L=2400.0, sigma_test=90.0, sigma_y=30.0, tau=40.0)
    turned = row("iacs-s35", **BARE | {"b": 2400.0}, L=800.0, sigma_test=30.0, sigma_y=90.0, tau=40.0)
    assert (turned["ratio"], turned["status"]) == (pytest.approx(upright["ratio"]), "ok")


@pytest.mark.parametrize(
    ("columns", "status", "words"),
    [
        ({"pressure": 0.05}, "outside_validity", "pressure"),
        ({"M": 1.0}, "not_applicable", "no term for M"),
        ({"t": 50.0, "tau": 100.0}, "outside_validity", "below β = 1"),
    ],
)
def test_limits_of_the_plate_check(columns, status, words):
    found = row("iacs-s35", **BARE | columns)
    assert (found["status"], words in found["reason"]) == (status, True)


@pytest.mark.parametrize("method", ["iacs-s35", "bv-ni615"])
def test_only_pinned_stiffeners_rest_on_our_rule(method):
    frame = table(stiffener=["tee", "tee", "tee", "none"], ends=["pinned", "continuous", "sniped", "pinned"])
    assert list(run_method(method, frame)["own_rule"]) == ["pinned ends", "", "", ""]
    assert run_method(method, frame, **ALONE)["status"][3] == "not_applicable"


def test_ni615_meets_the_worked_values():
    f = reference("ni615-worked")
    of_stiffener = f[["sigma_x_PI", "sigma_x_SI"]].min(axis=1).to_numpy()
    assert strength("bv-ni615", f, ALONE) == pytest.approx(of_stiffener)
    assert strength("bv-ni615", f) == pytest.approx(np.minimum(of_stiffener, f["sigma_x_plate"]))
    assert strength("iacs-s35", f, ALONE) == pytest.approx(f["sigma_x_stiffener_S35"])
    steps = explained("bv-ni615", f[::3])
    assert steps[["σET", "σw"]].to_numpy() == pytest.approx(f[["sigma_ET", "sigma_w"]].to_numpy()[::3])
    assert (steps["sigma"] / steps["Pz/cf"]).to_numpy() == pytest.approx(f["sigma_x_overall"][::3])


@pytest.mark.parametrize(("L", "m1", "m2"), [(2400.0, 1.47, 0.49), (1200.0, 1.96, 0.37)])
def test_ni615_lateral_load_from_transverse_stress_and_shear(L, m1, m2):
    steps = explained("bv-ni615", table(**PANEL | {"t": 8.0}, L=L, sigma_y=10.0, tau=105.0)).iloc[0]
    tau1 = 105 - 8 * np.sqrt(355 * 206_000 * (m1 / L**2 + m2 / 800**2))
    assert tau1 > 0
    assert steps["Pz"] == pytest.approx(steps["sigma"] * 10_400 * (np.pi / L) ** 2 + (20 + 2**0.5 * tau1) / 100)


def test_ni615_says_why_a_limp_stiffener_has_no_strength():
    assert "0.4 ReH" in row("bv-ni615", t=5.0, hw=600.0, tw=4.0, bf=30.0, tf=4.0)["reason"]


def test_a_stocky_square_plate_yields_in_either_direction():
    frame = table(**BARE | {"t": 40.0}, L=800.0, sigma_test=[355.0, 0.0], sigma_y=[0.0, 355.0])
    found = run_method("iacs-s35", frame)
    assert (list(found["ratio"]), list(found["mode"])) == (pytest.approx([1, 1]), ["yield", "yield"])
