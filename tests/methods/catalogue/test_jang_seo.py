import numpy as np
import pytest

from panelbench.conversion import to_panels
from panelbench.methods.catalogue.jang_seo import hinges, local, overall, welding
from panelbench.methods.engine.describe import describe
from panelbench.methods.engine.explanation import explain_specimen
from panelbench.methods.engine.registry import registry
from specimens import run_method, table

KGF, FY, E = 9.80665, 315.0, 206000.0
BAR = {"stiffener": "flat", "b": 400.0, "t": 10.0, "hw": 100.0, "tw": 10.0, "L": 1600.0}
CALCULATED = np.array([0.997, 0.995, 0.55, 0.535, 0.502])


def table_1(**columns):
    return table(
        stiffener="flat",
        b=[360.0, 360, 300, 300, 360],
        t=[6.15, 5.95, 4.38, 4.38, 4.38],
        fy_plate=KGF * np.array([23.9, 25.9, 45.1, 45.1, 45.1]),
        w0_plate=[0.101, 0.119, 0.515, 0.503, 0.523],
        sigma_r=KGF * np.array([2.1, 3.47, 3.8, 2.55, 3.85]),
        hw=[110, 118.5, 65, 90, 65],
        tw=[9.77, 7.98, 4.38, 4.38, 4.38],
        fy=KGF * np.array([29.3, 29.0, 45.1, 45.1, 45.1]),
        E=21000 * KGF,
        L=np.nan,
        strength_ratio=CALCULATED,
        **columns,
    )


def panels(**columns):
    return to_panels(table(**{**BAR, **columns}))


def predicted(**columns):
    return run_method("jang-seo", table(**{**BAR, **columns})).iloc[0]


def test_table_1_without_the_lengths():
    rows = run_method("jang-seo", table_1())
    # The paper does not print the half-wave length that it used. The second panel is the most sensitive to it.
    assert (np.abs(1 / rows["ratio"] - 1) < [0.03, 0.06, 0.03, 0.03, 0.03]).all()
    assert set(zip(rows["status"], rows["mode"], strict=True)) == {("ok", "tripping")}
    assert rows["reason"].str.contains("local modes only").all()


def test_table_1_is_met_by_one_half_wave_length():
    frame = table_1()
    rows = run_method("jang-seo", frame.assign(L_plate=0.75 * frame["b"]))
    assert list(rows["ratio"]) == pytest.approx([1] * 5, abs=0.04)


def test_torsional_rigidity_raises_the_load_of_stocky_bars():
    twisting, yielding = (run_method("jang-seo", table_1()[:2], torsional_rigidity=on) for on in (True, False))
    assert (twisting["P_pred_kN"] > 1.05 * yielding["P_pred_kN"]).all()
    assert set(yielding["mode"]) == {"plate-buckling"}


@pytest.mark.parametrize("angle", [0.0, 0.56, np.pi / 4, np.pi / 2])
def test_hinge_moment_is_that_of_von_mises_stress_blocks(angle):
    """The two layers of the hinge differ in normal stress alone, and lie on the yield surface."""
    alpha = 0.7
    along, shear = alpha * np.cos(angle) ** 2, alpha * np.sin(angle) * np.cos(angle)
    low, high = sorted(np.roots([1, -along, along**2 + 3 * shear**2 - 1]))
    share = (alpha * np.sin(angle) ** 2 - low) / (high - low)
    assert hinges.hinge_moment(np.array(alpha), angle) == pytest.approx(2 * share * (1 - share) * (high - low))


def test_the_two_roofs_meet():
    turn = 1 / np.tan(np.radians(32))
    work, lever = hinges.roof(np.array(0.6), np.array([turn - 1e-9, turn + 1e-9]))
    assert work[0] / lever[0] == pytest.approx(work[1] / lever[1])


def test_mode_2_lies_on_marguerres_curve():
    p = panels(b=800.0, w0_mode=0.0, sigma_r=0.0)
    shown = {step.symbol: step.value[0] for step in local.with_yielding(p).steps}
    expected = np.pi**2 * E / 80**2 * (4 / 10.92 + shown["W1 [2]"] ** 2 / 8)
    assert shown["α [2]"] * FY == pytest.approx(expected, rel=1e-5)


def test_a_stocky_flat_panel_carries_its_squash_load():
    row = predicted(b=150.0, L=300.0, w0_mode=0.0, w0_stiffener=0.0, sigma_r=0.0)
    assert row["sigma_pred_MPa"] == pytest.approx(FY, rel=1e-3)


@pytest.mark.parametrize("n", [1, 2, 5])
def test_eq_29_is_the_derivative_of_the_energy(n):
    """Eq. 23 and 26 by quadrature, beside Marguerre's terms for the plate."""
    a, b, t, stress, bow, amplitude, d = 1600, 400 * (n + 1), 10, 120.0, 3.0, 8.0, 4 - 55 * n / (5 * n + 4)
    x, z = np.meshgrid((np.arange(2000) + 0.5) * a / 2000, 5 + (np.arange(400) + 0.5) / 4)
    k = np.pi / a

    def energy(A):
        growth, total = A**2 + 2 * A * bow, 0.0
        for y in np.pi * np.arange(1, n + 1) / (n + 1):
            fibres = stress + E * k**2 * (growth * np.cos(2 * y) / 8 - z * A * np.sin(k * x) * np.sin(y))
            total += np.mean(fibres**2) * 1000 * a / (2 * E)
        total += E * t * a * b * np.pi**4 * (growth**2 * (a**-4 + b**-4) / 256 + (t * A * (a**-2 + b**-2)) ** 2 / 87.36)
        return total - stress * (b * t + 1000 * n) * (growth * k**2 * a / 8 + d * 4 * A / a)

    expected = (energy(amplitude + 1e-3) - energy(amplitude - 1e-3)) / 2e-3 * 4 * a * b / (E * t**4 * np.pi**4)
    p, W1, W0 = panels(n_stiffeners=n, B=b, sigma_r=0.0, e=4.0), (amplitude + bow) / t, bow / t
    cubic, quadratic, linear = overall.stiffness_terms(p, np.ones(1))
    axial, bending = overall.load_terms(p, np.array([stress]), np.zeros(1))
    found = (W1 - W0) * (cubic * (W1 + W0) * W1 - quadratic * (3 * W1 + W0) + linear) - axial * W1 - bending
    assert found[0] == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize(("side", "mode"), [(1, "plate-induced"), (-1, "stiffener-induced")])
def test_a_stiff_wide_panel_fails_on_the_plastic_interaction_of_a_strut(side, mode):
    rigid = table(**{**BAR, "b": 200.0, "E": 1e12, "sigma_r": 0.0, "w0_stiffener": 0.0, "e": 40.0 * side})
    strut, panel = (run_method(method, rigid).iloc[0] for method in ("elastoplastic-strut", "jang-seo"))
    # The hundred bays that stand for a wide panel still have two supported edges.
    assert panel["sigma_pred_MPa"] == pytest.approx(strut["sigma_pred_MPa"], rel=0.01)
    assert strut["mode"] == mode


def test_weaker_stiffeners_move_collapse_from_the_plate_to_the_panel():
    panel = {**BAR, "b": 700.0, "L": 2100.0, "n_stiffeners": 2, "B": 2100.0, "hw": [30.0, 90.0, 200.0], "tw": 15.0}
    rows = run_method("jang-seo", table(**panel, w0_mode=0.0))
    assert [mode.split("-")[-1] for mode in rows["mode"]] == ["buckling", "induced", "tripping"]
    assert rows["sigma_pred_MPa"].is_monotonic_increasing


def test_extensions_are_flagged_and_a_moment_needs_the_span():
    assert "flanged" in predicted(stiffener="tee")["reason"]
    assert predicted(M=5.0)["status"] == "outside_validity"
    assert predicted(M=5.0, L=np.nan)["status"] == "not_applicable"
    assert "more than one half-wave" in predicted(hw=30.0, L=8000.0, n_stiffeners=1, B=800.0)["reason"]


def test_welding_estimates():
    p = panels(heat_input=900.0, weld_leg=5.0, L=20000.0)
    angle = 1.42e-3 * (2 / 3 * 1800) / 100
    inertia = 400 * 1000 / 12 + 1e7 / 12 + 55**2 * 800
    assert welding.tension_width(p)[0] == pytest.approx(5 + 0.619 * 30)
    assert welding.imperfections(p).g[0] == pytest.approx(FY * 2 * (5 + 0.619 * 30) / 400)
    # A long plate bends into a parabola with that slope at its edges.
    assert welding.plate_distortion(p)[0] == pytest.approx(400 * 0.95 * angle / 4, rel=1e-3)
    assert welding.welding_bow(p)[0] == pytest.approx(0.366e-3 * 900 * 6 / inertia * 20000**2 / 8)
    assert list(welding.weld_tension(np.array([300.0, 500.0, 800.0]))) == pytest.approx([300, 400, 440])


def test_eq_6_and_7_meet_and_end_at_zero():
    heat = np.array([20.949, 20.951, 73.32]) * 75
    assert list(welding.angular_distortion(panels(heat_input=heat))) == pytest.approx([0.03, 0.03, 0], abs=3e-4)
    assert "eq. 7 ends" in predicted(heat_input=6000.0)["reason"]


def test_measurements_win_over_estimates_and_estimates_over_assumptions():
    measured = {"sigma_r": 30.0, "w0_plate": 2.0, "w0_stiffener": 1.0}
    assert predicted(heat_input=900.0, **measured).equals(predicted(**measured))
    assert predicted(**measured)["reason"] == ""
    assert predicted(heat_input=900.0)["reason"].count("estimated from heat_input") == 3
    assert predicted()["reason"].count("assumed") == 3
    assert welding.imperfections(panels(b=800.0, L=2500.0, w0_plate=-2.0)).A0[0] == pytest.approx(2 / 4)


def test_the_assumed_plate_deflection_is_used_whatever_else_is_in_the_batch():
    bar = {"stiffener": "flat", "tw": 16.0}
    assumed = 12 * (700 / 12) ** 2 * 315 / 206000 / 25
    given = run_method("jang-seo", table(**bar, w0_mode=assumed))["P_pred_kN"][0]
    for heat_input in (np.nan, [np.nan, 1500.0]):
        assert run_method("jang-seo", table(**bar, heat_input=heat_input))["P_pred_kN"][0] == pytest.approx(given)


def test_a_strut_above_its_euler_load_is_flagged():
    # A flat bar 200 × 30 on 400 × 10 of plate: the centroid is far from the plate's mid-plane.
    strut = {"stiffener": "flat", "b": 400.0, "t": 10.0, "tw": 30.0, "sigma_r": 0.0}
    inertia = 400 * 10**3 / 12 + 30 * 200**3 / 12 + 105**2 * 2400
    rows = run_method("jang-seo", table(**strut, L=[2000.0, 9000.0]))
    assert rows["P_pred_kN"][1] * 1e3 > np.pi**2 * 206000 * inertia / 9000**2
    assert list(rows["reason"].str.contains("elastic buckling stress")) == [False, True]


def shown(**columns):
    steps = explain_specimen(table(**{**BAR, **columns}), registry()["jang-seo"], {"torsional_rigidity": True}).steps
    return dict(zip(steps["symbol"], steps["value"], strict=True))


PANEL = {"b": 700.0, "L": 2100.0, "n_stiffeners": 2, "B": 2100.0, "tw": 15.0}


@pytest.mark.parametrize(("hw", "governing"), [(30.0, 1), (90.0, 3), (200.0, 4)])
def test_the_four_mode_loads_hold_the_prediction(hw, governing):
    steps = shown(**PANEL, hw=hw, w0_mode=0.0)
    assert min(steps[f"P [{mode}]"] for mode in (1, 2, 3, 4)) > 0
    assert steps[f"P [{governing}]"] == pytest.approx(predicted(**PANEL, hw=hw, w0_mode=0.0)["P_pred_kN"])
    assert np.isnan(shown(stiffener="tee")["P [4]"])


def test_bending_gives_way_to_tripping_at_the_limiting_height():
    steps = shown(**PANEL)
    limit = 10 * steps["(h/t)lim"]
    assert 15 * steps["(h/ts)lim"] == pytest.approx(limit)
    lower, higher = (shown(**PANEL, hw=share * limit) for share in (0.999, 1.001))
    assert lower["P [3]"] < lower["P [4]"] < higher["P [4]"] < higher["P [3]"]


def test_the_plate_collapses_first_from_the_least_stiffness_on():
    steps = shown(**PANEL)
    least = steps["hu,min"]
    assert steps["γu,min"] == pytest.approx(15 * least**3 / 12 * 10.92 / (10**3 * 2100))
    frame = table(**{**BAR, **PANEL, "hw": [0.999 * least, 1.001 * least]})
    assert list(run_method("jang-seo", frame, torsional_rigidity=False)["mode"] == "plate-buckling") == [False, True]


def test_the_evidence_says_how_the_half_wave_was_chosen():
    assert "chosen with the table in view" in describe([registry()["jang-seo"]])["evidence"][0]
