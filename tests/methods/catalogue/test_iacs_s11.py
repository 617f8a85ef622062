"""UR S11 against a scalar calculation of its equations, with loops where the method has closed forms, and limits."""

import math

import numpy as np
import pytest
from scipy.optimize import brentq

from codes import explained, row, strength
from panelbench.conversion import to_panels
from panelbench.methods.catalogue.iacs import s11
from panelbench.methods.engine.ledger import Ledger
from specimens import random_table, run_method, table

S11, E = "iacs-s11", 206_000.0
WORKED = {"b": 800.0, "t": 15.0, "L": 3000.0, "hw": 250.0, "tw": 10.0, "bf": 100.0, "tf": 15.0, "fy": 355.0}
BARE = {"stiffener": "none", "b": 800.0, "t": 8.0, "fy": 355.0}


def johnson(stress, fy):
    return stress if stress <= fy / 2 else fy * (1 - fy / (4 * stress))


def by_scalars(kind, s, t, l, hw, tw, bf, tf, fy, beta):
    """The strength and its mode."""
    parts = [(s, t, 0), (tw, hw, (t + hw) / 2), (bf, tf, t / 2 + hw + tf / 2)]
    A = sum(w * h for w, h, _ in parts)
    z = sum(w * h * y for w, h, y in parts) / A
    I = sum(w * h**3 / 12 + w * h * (y - z) ** 2 for w, h, y in parts)
    plate = 3.6 * E * (t / s) ** 2
    Ip, It = hw**3 * tw / 3 + hw**2 * bf * tf, (hw * tw**3 + (bf * tf**3 * (1 - 0.63 * tf / bf) if bf else 0)) / 3
    Iw = {
        "tee": tf * bf**3 * hw**2 / 12,
        "flat": hw**3 * tw**3 / 36,
        "angle": bf**3 * hw**2 * (tf * (bf**2 + 2 * bf * hw + 4 * hw**2) + 3 * tw * bf * hw) / (12 * (bf + hw) ** 2),
    }[kind]

    def torsion(sigma):
        kp = max(1 - sigma / plate, 0.1 if bf else 0)
        K = kp * E * t**3 / (3 * s * (1 + 1.33 * kp * hw * t**3 / (s * tw**3))) * l**4 / (math.pi**4 * E * Iw)
        least = min(m**2 + K / m**2 for m in range(1, 60))
        return johnson(math.pi**2 * E * Iw / (Ip * l**2) * least + 0.385 * E * It / Ip, fy)

    return min(
        (johnson(plate, fy), "plate-buckling"),
        (johnson(10 * E * I / (A * l**2), fy) / beta, "overall-buckling"),
        (brentq(lambda sigma: beta * sigma - torsion(sigma), 0, fy), "tripping"),
        (johnson(3.8 * E * (tw / hw) ** 2, fy) if bf else math.inf, "web-buckling"),
    )


def test_the_stresses_of_a_tee_that_was_worked_apart():
    steps = explained(S11, table(**WORKED)).iloc[0]
    expected = {"σp": 260.7, "J(σp)": 234.2, "σe,C": 1849.8, "J(σe,C)": 338.0, "σe,w": 1252.5, "J(σe,w)": 329.8}
    assert steps[list(expected)].to_dict() == pytest.approx(expected, abs=0.05)
    assert steps["σu"] == pytest.approx(steps["J(σp)"])
    p, show = to_panels(table(**WORKED)), Ledger()
    torsion = s11.torsion_of(p, s11.plate_stress(p, 1.0, 1.0, show), show).elastic(np.array([150.0]), show)
    shown = {step.symbol: step.value[0] for step in show}
    assert [shown[name] for name in ("kp", "C", "K", "m")] == pytest.approx([0.425, 77_095, 3.983, 1], rel=1e-3)
    assert [torsion[0], s11.corrected(torsion, p.fy_web)[0]] == pytest.approx([703.8, 310.2], abs=0.05)


@pytest.mark.parametrize(("safety_factors", "beta"), [(False, 1.0), (True, 1.1)])
def test_every_profile_and_mode_against_a_scalar_calculation(safety_factors, beta):
    rng, frame = np.random.default_rng(11), random_table(120, seed=11)
    frame = frame.assign(tw=frame["tw"] * rng.uniform(0.4, 1, 120), L=np.maximum(frame["L"], frame["b"]))
    sizes = frame[["stiffener", "b", "t", "L", "hw", "tw", "bf", "tf", "fy_plate"]].fillna(0.0)
    stresses, modes = zip(*(by_scalars(*panel, beta) for panel in sizes.itertuples(index=False)), strict=True)
    found = run_method(S11, frame, safety_factors=safety_factors)
    assert found["sigma_pred_MPa"].tolist() == pytest.approx(stresses, rel=1e-8)
    assert (found["mode"].tolist(), len(set(modes))) == (list(modes), 4)


def test_a_flat_bar_on_a_limp_plate_twists_as_a_hinged_outstand():
    """G (tw/hw)², with the rule's G = 0.385 E."""
    p = to_panels(table(stiffener="flat", hw=200.0, tw=2.0, L=20_000.0))
    torsion = s11.torsion_of(p, np.array([100.0]), Ledger())
    assert torsion.elastic(np.array([100.0]), Ledger()) == pytest.approx(0.385 * E * 1e-4, rel=1e-3)


def test_a_slender_column_has_10_for_pi_squared_and_is_flagged_above_euler_s_load():
    found = row(S11, t=25.0, L=12_000.0)
    assert found["sigma_pred_MPa"] == pytest.approx(10 / np.pi**2 * strength("iacs-csr-curves", t=25.0, L=12_000.0)[0])
    assert "elastic buckling stress of the whole panel" in found["reason"]


def test_a_bare_plate_along_and_across():
    unit = 0.9 * E * (8 / 800) ** 2
    assert strength(S11, **BARE, L=2400.0) == pytest.approx(4 * unit)
    across = row(S11, {"c_across": 1.21}, **BARE | {"b": 2400.0}, L=800.0)
    assert across["sigma_pred_MPa"] == pytest.approx(1.21 * (1 + 1 / 9) ** 2 * unit)
    assert (across["status"], "c = 1.21" in across["reason"]) == ("ok", True)


def test_a_gradient_raises_m_down_to_psi_0_and_is_flagged_beyond():
    found = run_method(S11, table(**BARE, sigma_test=[75.0, 20.0], sigma_b=[25.0, 80.0]))
    assert (100 / found["ratio"]).tolist() == pytest.approx(0.9 * E * 1e-4 * 8.4 / np.array([1.6, 1.1]))
    assert found["status"].tolist() == ["ok", "outside_validity"]


@pytest.mark.parametrize(
    ("columns", "status", "words"),
    [
        ({"pressure": 0.05}, "not_applicable", "no term for pressure"),
        ({"sigma_b": 10.0}, "not_applicable", "no term for sigma_b"),
        ({"ends": "sniped"}, "outside_validity", "sniped ends"),
        ({"bf": 300.0, "tf": 6.0}, "outside_validity", "outstand"),
        ({"L": 600.0}, "outside_validity", "b/L"),
    ],
)
def test_what_the_rule_does_not_cover(columns, status, words):
    found = row(S11, **columns)
    assert (found["status"], words in found["reason"]) == (status, True)


def test_the_material_factor_divides_the_strength():
    assert strength(S11, options={"gamma_m": 1.25}, tw=3.5) == pytest.approx(strength(S11, tw=3.5) / 1.25)
