"""`dnv-rp-c201` through the engine: against ANYbuckling 0.1.3, closed forms and its own symmetries."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from panelbench.conversion import to_loads, to_panels
from panelbench.mechanics.section import gross_section
from panelbench.methods.engine.options import resolve_options
from panelbench.methods.engine.registry import registry
from specimens import random_table, run_method, table

ID = "dnv-rp-c201"
PEER = pd.read_csv(Path(__file__).parent / "data" / "c201-anybuckling.csv", comment="#")
# The file holds six digits.
DIGITS = 2e-5
STOCKY = {"b": 300.0, "t": 25.0, "L": 400.0, "hw": 150.0, "tw": 20.0, "bf": 120.0, "tf": 25.0}


def run(frame, **options):
    return run_method(ID, frame, **options)


def strength(**columns):
    return run(table(**columns))["sigma_pred_MPa"].to_numpy()


def at_loads(frame, **options):
    """The result at the table's `sigma_test`, and the first value of each symbol in its steps."""
    method, p = registry()[ID], to_panels(frame)
    with np.errstate(all="ignore"):
        loads = to_loads(frame, p, frame["sigma_test"].to_numpy(float))
        result = method.calculate(p, loads, resolve_options([method], options)[ID])
    return result, {step.symbol: step.value for step in reversed(result.steps)}


@pytest.fixture(params=[1.0, 1.15])
def peer(request):
    rows = PEER[PEER["gamma_m"] == request.param].reset_index(drop=True)
    return table(**rows.to_dict("list")), request.param


def loaded_side(rows, suffix=""):
    """The peer checks both sides; the side without pressure counts only if p0 exceeds the pressure."""
    plate, stiffener = rows[f"plate_side{suffix}"], rows[f"stiffener_side{suffix}"]
    one = plate.where(rows["pressure"] > 0, stiffener)
    return one.where(rows["pressure"].abs() > rows["p0"], np.maximum(plate, stiffener))


@pytest.mark.parametrize(("z_star", "column"), [("optimal", "ultimate"), ("zero", "ultimate_z0")])
def test_ultimate_stress_agrees_with_the_peer(peer, z_star, column):
    rows, gamma_m = peer
    rows = rows.dropna(subset=column)
    assert len(rows) > 10
    for frame in (rows, rows.drop(columns="sigma_test")):
        found = run(frame, gamma_m=gamma_m, z_star=z_star)
        assert found["sigma_pred_MPa"].to_numpy() == pytest.approx(rows[column].to_numpy(), rel=DIGITS)


def test_interaction_value_agrees_with_the_peer(peer):
    rows, gamma_m = peer
    found = run(rows, gamma_m=gamma_m)["interaction_value"]
    assert found.to_numpy() == pytest.approx(loaded_side(rows).to_numpy(), rel=DIGITS)
    rows = rows[rows["ends"] == "continuous"]
    found = run(rows, gamma_m=gamma_m, z_star="zero")["interaction_value"]
    assert found.to_numpy() == pytest.approx(loaded_side(rows, "_z0").to_numpy(), rel=DIGITS)


def test_steps_agree_with_the_peer(peer):
    rows, gamma_m = peer
    _, shown = at_loads(rows, gamma_m=gamma_m)
    shown["between"] = np.maximum(shown["τ √3/fd"], shown["σy/(ksp σy,Rd)"])
    names = {"β": "beta", "V/VRd": "web_shear", "p/pRd": "plate_pressure"}
    for symbol in (*names, "between", "p0", "se", "lk", "fkp", "fks"):
        assert shown[symbol] == pytest.approx(rows[names.get(symbol, symbol)].to_numpy(), rel=DIGITS), symbol


def test_unstiffened_plates_agree_with_the_peer(peer):
    rows, gamma_m = peer
    rows = rows[rows["plate_pressure"] < 1].assign(stiffener="none")
    found = run(rows, gamma_m=gamma_m)["interaction_value"].to_numpy()
    # The peer's Cx is that of (6.24), which holds E = 210 GPa and differs by up to 0.6 %; (6.18) squares it.
    tolerance = np.where(rows["E"] == 210_000, 0.005, 0.013)
    assert (np.abs(found / rows["plate_combined"] - 1) < tolerance).all()


def test_an_unstiffened_plate_has_winters_strength():
    lam = 0.525 * 700 / 12 * (315 / 206_000) ** 0.5
    found = run(table(stiffener="none", t=[12.0, 40.0]))
    assert found["sigma_pred_MPa"].tolist() == pytest.approx([315 * (lam - 0.22) / lam**2, 315])
    assert found["mode"].tolist() == ["plate-buckling", "yield"]


def test_a_plate_under_in_plane_bending():
    """σb = σ gives ψ = 0 and kσ = 8.2/1.05, and the edge stress is 2σ."""
    lam = 700 / 6 / (28.4 * (235 / 315) ** 0.5 * (8.2 / 1.05) ** 0.5)
    found = strength(stiffener="none", t=6.0, sigma_test=50.0, sigma_b=[50.0, -50.0])
    assert found == pytest.approx(315 * (lam - 0.165) / lam**2 / 2)


def test_pressure_limits_a_plate_and_flags_a_panel():
    yield_line = 4 * 315 * (12 / 700) ** 2 * (1 + (700 / 2400) ** 2)
    plates = run(table(stiffener="none", pressure=[0.999 * yield_line, -1.001 * yield_line]))
    assert plates["status"].tolist() == ["ok", "not_applicable"]
    panel = run(table(ends="continuous", hw=500.0, tw=20.0, bf=200.0, tf=20.0, pressure=1.001 * yield_line)).iloc[0]
    assert panel["status"] == "outside_validity"
    assert "(5.1)" in panel["reason"]


@pytest.mark.parametrize("ends", ["pinned", "continuous"])
def test_a_stocky_panel_squashes(ends):
    assert strength(**STOCKY, ends=ends) == pytest.approx(315)


def test_each_face_has_its_own_yield_stress():
    weak_plate = run(table(**STOCKY, fy_plate=235.0)).iloc[0]
    weak_stiffener = run(table(**STOCKY, fy_web=200.0, fy_flange=300.0)).iloc[0]
    assert (weak_plate["sigma_pred_MPa"], weak_plate["mode"]) == (pytest.approx(235), "plate-induced")
    assert (weak_stiffener["sigma_pred_MPa"], weak_stiffener["mode"]) == (pytest.approx(250), "stiffener-induced")


@pytest.mark.parametrize("e", [10.0, -10.0])
def test_a_stocky_pinned_strut_fails_at_first_yield(e):
    p = to_panels(table(**STOCKY))
    gross, sigma = gross_section(p), strength(**STOCKY, e=e)
    euler = np.pi**2 * 206_000 * gross.inertia / (p.area * 400**2)
    fibre = gross.z_plate if e > 0 else gross.z_top
    assert sigma * (1 + p.area * abs(e) * fibre / gross.inertia / (1 - sigma / euler)) == pytest.approx(315)


def test_a_very_slender_strut_nears_the_euler_load():
    slender = {**STOCKY, "L": 500_000.0, "L_tripping": 400.0}
    p = to_panels(table(**slender))
    euler = np.pi**2 * 206_000 * gross_section(p).inertia / (p.area * p.L**2)
    assert 0.99 < strength(**slender) / euler < 1


def test_pinned_with_the_load_in_the_plate_is_sniped():
    e = gross_section(to_panels(table())).z_plate[0]
    assert strength(e=e, pressure=[0.0, 0.05]) == pytest.approx(strength(ends="sniped", pressure=[0.0, 0.05]))


def test_pinned_strength_is_continuous_where_the_moment_changes_sign():
    hogging, straight, sagging = strength(e=[-1e-6, 0.0, 1e-6], t=25.0)
    assert [hogging, sagging] == pytest.approx([straight, straight])
    _, shown = at_loads(table(t=25.0, sigma_test=straight))
    assert shown["z*"] == 0
    assert shown["N"] == pytest.approx(shown["Nks"])


@pytest.mark.parametrize(("ends", "divisor"), [("pinned", 8), ("sniped", 8), ("continuous", 24)])
def test_m_is_the_mid_span_moment(ends, divisor):
    """The stiffener is stocky, so that the shorter buckling length under pressure changes only the amplification."""
    pressure = np.array([2.0, -2.0])
    by_moment = run(table(**STOCKY, ends=ends, M=pressure * 300 * 400**2 / divisor / 1e6))
    assert by_moment["sigma_pred_MPa"].to_numpy() == pytest.approx(
        strength(**STOCKY, ends=ends, pressure=pressure), rel=1e-5
    )
    assert by_moment["reason"].str.contains("2M").all() == (ends == "continuous")


def test_tripping_factor_and_brackets():
    tripping = {"ends": "continuous", "t": 22.0, "hw": 300.0, "bf": 60.0, "L": 4000.0, "sigma_test": 100.0}
    assert at_loads(table(**tripping), tripping_factor=False)[1]["β"] == 1
    without = run(table(**tripping), tripping_factor=False).iloc[0]
    assert without["mode"] == "tripping"
    assert without["sigma_pred_MPa"] < strength(**tripping) < strength(**tripping, L_tripping=800.0)


def test_tension_field():
    slender = {"t": 5.0, "ends": "continuous", "tau": 80.0}
    assert run(table(**slender))["status"][0] == "not_applicable"
    assert "L_girder" in run(table(**slender), tension_field=True)["reason"][0]
    assert run(table(**slender, sigma_y=1.0), tension_field=True)["status"][0] == "not_applicable"
    _, shown = at_loads(table(**slender, L_girder=4800.0, sigma_test=50.0), tension_field=True)
    tau_crg = 0.904 * (5.34 + 4 / 4) * 206_000 * (5 / 2400) ** 2
    assert shown["u"] == 0
    assert shown["N"] * 1e3 == pytest.approx(50 * (3500 + 2880) + (80 - tau_crg) * 3500)


def test_the_plate_between_stiffeners_governs_once_it_fails():
    strong = {"ends": "continuous", "hw": 400.0, "tw": 20.0, "bf": 200.0, "tf": 25.0, "sigma_test": 10.0}
    frame = table(**strong, sigma_y=[60.0, 85.0])
    found, limit = run(frame, gamma_m=1.15), at_loads(frame)[1]["σy,R"] / 1.15
    assert found["ratio"].to_numpy() == pytest.approx(frame["sigma_y"] / limit)
    assert found["mode"].tolist() == ["plate-buckling"] * 2
    assert found["interaction_value"][0] < 0.5
    assert found["interaction_value"][1] == pytest.approx(85 / limit[1])


@pytest.mark.parametrize(
    ("columns", "status", "words"),
    [
        ({"hw": 330.0}, "outside_validity", "(9.2)"),
        ({"stiffener": "angle", "bf": 160.0}, "outside_validity", "(9.1)"),
        ({"bf": 160.0}, "ok", ""),
        ({"L": 600.0}, "outside_validity", "b/L"),
        ({"ends": "clamped"}, "outside_validity", "computed as continuous"),
        ({"ends": "sniped", "e": 5.0}, "outside_validity", "eccentricity"),
        ({"L": 900.0, "pressure": 0.6, "t": 25.0}, "outside_validity", "0.5 VRd"),
        ({"sigma_b": 10.0}, "not_applicable", "sigma_b"),
        ({"stiffener": "none", "M": 1.0}, "not_applicable", "M on an unstiffened"),
        ({"sigma_y": -400.0}, "not_applicable", "no axial strength"),
        ({"sigma_y": 300.0, "pressure": 5.0}, "not_applicable", "no axial strength"),
        ({"L": np.nan}, "missing_input", "needs L"),
    ],
)
def test_statuses(columns, status, words):
    row = run(table(**columns)).iloc[0]
    assert row["status"] == status
    assert words in row["reason"]


def mixed_table(size):
    rng = np.random.default_rng(1)

    def some(low, high):
        return rng.uniform(low, high, size) * (rng.random(size) < 0.4)

    frame = random_table(
        size,
        ends=rng.choice(["pinned", "sniped", "continuous"], size),
        pressure=some(-0.12, 0.08),
        sigma_y=some(-60, 40),
        tau=some(-60, 60),
        sigma_test=np.where(rng.random(size) < 0.5, rng.uniform(30, 250, size), np.nan),
    )
    return frame.assign(stiffener=frame["stiffener"].where(rng.random(size) > 0.1, "none"))


def test_a_row_is_the_same_alone_and_in_any_batch():
    frame = mixed_table(1500)
    together = run(frame)
    assert "not_converged" not in set(together["status"])
    pd.testing.assert_frame_equal(run(frame[::-1])[::-1].reset_index(drop=True), together, check_exact=True)
    alone = pd.concat([run(frame[i : i + 1]) for i in range(30)], ignore_index=True)
    pd.testing.assert_frame_equal(alone, together[:30], check_exact=True)


def test_no_lower_load_fails():
    """A sniped stiffener with pressure on its side changes equations, and its usage drops, as the load grows."""
    pressure = np.random.default_rng(2).uniform(-0.15, 0, 1500)
    frame = random_table(1500, ends="sniped", pressure=pressure)
    frame = frame.assign(failure=run(frame)["sigma_pred_MPa"]).dropna(subset="failure")
    method, p = registry()[ID], to_panels(frame)
    options, loads = resolve_options([method], {})[ID], to_loads(frame, p, frame["failure"].to_numpy())
    shares = np.linspace(0, 0.9999, 60)
    usage = np.array([method.calculate(p, replace(loads, sigma=s * loads.sigma), options).usage for s in shares])
    assert (np.diff(usage, axis=0) < -0.1).any()
    assert usage.max() < 1


def test_scale_and_sign_of_shear_change_nothing():
    frame = mixed_table(300)
    lengths = ["b", "t", "L", "hw", "tw", "bf", "tf"]
    model = frame.assign(tau=-frame["tau"], **{name: frame[name] / 4 for name in lengths})
    expected = run(frame)["sigma_pred_MPa"].to_numpy()
    assert run(model)["sigma_pred_MPa"].to_numpy() == pytest.approx(expected, rel=1e-7, nan_ok=True)


def test_a_thicker_plate_carries_more():
    frame = random_table(300, ends="continuous")
    assert (run(frame.assign(t=1.1 * frame["t"]))["P_pred_kN"] > run(frame)["P_pred_kN"]).all()


def test_two_yield_stresses_give_no_more_than_the_squash_load():
    """The best z* loads the strong plate and relieves the tip of the weak bar, whose root no check looks at."""
    bar = {"stiffener": "flat", "b": 200.0, "t": 14.0, "L": 300.0, "hw": 150.0, "tw": 25.0, "bf": np.nan, "tf": np.nan}
    row = run(table(**bar, ends="continuous", fy_plate=460.0, fy_web=235.0), gamma_m=1.15).iloc[0]
    assert row["P_pred_kN"] == pytest.approx((200 * 14 * 460 + 150 * 25 * 235) / 1.15e3)
    assert row["mode"] == "yield"
