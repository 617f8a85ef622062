"""dnv-cn30.1, faulkner and elastoplastic-strut against closed forms, and what all the sources' methods must do."""

import numpy as np
import pytest

from panelbench.methods.engine.explanation import explain_specimen
from panelbench.methods.engine.options import resolve_options
from panelbench.methods.engine.registry import registry
from specimens import random_table, run_method, table

FY, E = 315.0, 206000.0
# A flat bar 100 × 20 on a stocky plate 200 × 10. Its plastic neutral axis is where the two meet.
BAR = {"stiffener": "flat", "b": 200.0, "t": 10.0, "hw": 100.0, "tw": 20.0, "L": 2000.0}
AREA, Z_PLATE, Z_TOP = 4000, 27.5, 77.5
INERTIA, PLASTIC_MOMENT = 200 * 1000 / 12 + 20e6 / 12 + 55**2 * 1000, FY * 2000 * 55


def predicted(method, options=None, **columns):
    return run_method(method, table(**{**BAR, **columns}), **(options or {})).iloc[0]


def stress(method, options=None, **columns):
    return predicted(method, options, **columns)["sigma_pred_MPa"]


def steps(method_id, frame, **options):
    method = registry()[method_id]
    shown = explain_specimen(frame, method, resolve_options([method], options)[method_id]).steps
    return dict(zip(shown["symbol"], shown["value"], strict=True))


def euler(length):
    return np.pi**2 * E * INERTIA / (AREA * length**2)


def first_yield(length, bow, z):
    """The lower root of σ (1 + μ/(1 − σ/σE)) = fy."""
    mu = bow * z * AREA / INERTIA
    return min(np.roots([1, -FY - (1 + mu) * euler(length), FY * euler(length)]))


@pytest.mark.parametrize("method", ["dnv-cn30.1", "faulkner", "elastoplastic-strut"])
def test_squash_and_euler_loads(method):
    # The bow is a share of the length, so both limits are only approached.
    assert stress(method, L=1.0) == pytest.approx(FY, rel=1e-3)
    assert stress(method, L=1e6) == pytest.approx(euler(1e6), rel=0.005)


def test_dnv_stiffener_induced_failure_has_the_larger_bow():
    row = predicted("dnv-cn30.1")
    assert row["sigma_pred_MPa"] == pytest.approx(first_yield(2000, 2.25 * 3, Z_TOP))
    assert row["mode"] == "stiffener-induced"
    assert stress("dnv-cn30.1", ends="clamped") == pytest.approx(first_yield(1200, 2.25 * 3, Z_TOP))
    assert stress("dnv-cn30.1", {"gamma_m": 1.15}) == pytest.approx(row["sigma_pred_MPa"] / 1.15)


def test_dnv_interaction_with_a_moment():
    row = predicted("dnv-cn30.1", M=-4.0, e=-2.0, sigma_test=100.0)
    bending = (4e6 + 100 * AREA * 2) * Z_TOP / INERTIA / (1 - 100 / euler(2000))
    assert row["interaction_value"] == pytest.approx(100 / first_yield(2000, 6.75, Z_TOP) + bending / FY)


def test_dnv_a_relieving_moment_comes_off_the_bow_of_a_single_span():
    assert stress("dnv-cn30.1", e=2.0) == pytest.approx(first_yield(2000, 6.75 - 2, Z_TOP))
    as_moment = predicted("dnv-cn30.1", M=2 * 100 * AREA / 1e6, sigma_test=100.0)
    assert as_moment["sigma_pred_MPa"] == pytest.approx(first_yield(2000, 6.75 - 2, Z_TOP))
    assert predicted("dnv-cn30.1", e=7.0)["mode"] == "plate-induced"
    assert stress("dnv-cn30.1", e=2.0, ends="continuous") == pytest.approx(first_yield(2000, 6.75, Z_TOP))
    assert "check without it" in predicted("dnv-cn30.1", pressure=0.01)["reason"]


def test_dnv_tension_side():
    row = predicted("dnv-cn30.1", M=15.0, sigma_test=10.0)
    assert row["interaction_value"] == pytest.approx((15e6 * Z_TOP / INERTIA / (1 - 10 / euler(2000)) - 10) / FY)
    assert row["mode"] == "tension-yield"


@pytest.mark.parametrize("side", [1, -1])
@pytest.mark.parametrize(
    ("ends", "modes", "divisor"),
    [("pinned", "symmetric", 8), ("continuous", "all", 8), ("continuous", "symmetric", 16), ("clamped", "all", 16)],
)
def test_dnv_pressure_alone_gives_first_yield(side, ends, modes, divisor):
    row = predicted("dnv-cn30.1", {"pressure_modes": modes}, ends=ends, pressure=0.1 * side, sigma_test=0.0)
    assert row["ratio"] == pytest.approx(0.1 * 200 * 2000**2 / divisor * Z_TOP / INERTIA / FY)


def test_dnv_width_and_shift_of_the_neutral_axis():
    beta = 70 * np.sqrt(FY / E)
    shown = steps("dnv-cn30.1", table(**{**BAR, "b": 700.0, "sigma_y": -FY / 2, "tau": 0.3 * FY}))
    width = 700 * (1.8 / beta - 0.8 / beta**2) * (np.sqrt(13) - 1) / 4 * np.sqrt(0.73)
    assert shown["be [p]"] == pytest.approx(width)
    assert shown["weq [p]"] == pytest.approx(3 + 0.65 * 55 * 2000 * (1 / (2000 + 10 * width) - 1 / 9000))
    assert shown["be [s]"] == pytest.approx(700 * (1.1 - 0.1 * beta))


@pytest.mark.parametrize(
    ("t", "hw", "tw", "bf", "tf", "fy", "Pu"),
    [(7.9, 98, 6.4, 40, 12.7, 355, 986), (9.7, 119, 6.5, 104, 8.1, 425, 1656), (6.4, 86, 4.8, 55, 6.4, 399, 643)],
)
def test_dnv_plate_induced_strength_against_ssc_433_table_5_1(t, hw, tw, bf, tf, fy, Pu):
    shown = steps("dnv-cn30.1", table(b=500, L=2075, E=2e5, t=t, hw=hw, tw=tw, bf=bf, tf=tf, fy=fy))
    # The report takes 0.7 of the neutral axis's shift, and Amdahl 0.65.
    assert shown["σxcr [p, span]"] * shown["Ae [p]"] / 1e3 == pytest.approx(Pu, rel=0.03)


def test_dnv_tripping_of_a_long_flat_bar_is_that_of_a_hinged_outstand():
    frame = table(**{**BAR, "tw": 4.0, "L_tripping": 1e5})
    hinged = 0.425 * np.pi**2 * E / 10.92 * 0.04**2
    assert steps("dnv-cn30.1", frame, tripping_factor=False)["σET"] == pytest.approx(hinged, rel=0.002)
    free, restrained = (run_method("dnv-cn30.1", frame, tripping_factor=on).iloc[0] for on in (False, True))
    assert free["mode"] == "tripping"
    assert free["sigma_pred_MPa"] < min(restrained["sigma_pred_MPa"], hinged)


@pytest.mark.parametrize("method", ["dnv-cn30.1", "faulkner"])
@pytest.mark.parametrize("load", [{"tau": 190.0}, {"sigma_y": 320.0}, {"sigma_y": -320.0}])
def test_the_stiffener_does_not_outlive_its_plate(method, load):
    assert predicted(method, **load)["status"] == "not_applicable"


def test_faulkner_follows_johnson_ostenfeld():
    assert stress("faulkner") == pytest.approx(FY * (1 - FY / euler(2000) / 4))


def test_faulkner_gives_a_short_panel_its_plates_strength():
    beta = 70 * np.sqrt(FY / E)
    transverse = FY * (0.9 / beta**2 + 1.9 / (3 * beta) * (1 - 0.9 / beta))
    loads = {"sigma_r": 0.1 * FY, "sigma_y": 0.2 * transverse, "tau": 0.6 * FY / np.sqrt(3)}
    share = (2 / beta - 1 / beta**2) * 0.9 * 0.96 * 0.8
    assert stress("faulkner", b=700.0, L=0.1, L_plate=2100.0, **loads) == pytest.approx(FY * (2 + 7 * share) / 9)


def test_faulkners_iteration_agrees_with_plain_substitution():
    edge = FY
    for _ in range(60):
        beta = 70 * np.sqrt(edge / E)
        tangent, area = 7000 / beta, 2000 + 7000 * (2 / beta - 1 / beta**2)
        inertia = tangent * 100 / 12 + 20e6 / 12 + 55**2 * 2000 * tangent / (2000 + tangent)
        edge = FY * (1 - FY * area * 2000**2 / (4 * np.pi**2 * E * inertia))
    assert stress("faulkner", b=700.0, sigma_r=0.0) == pytest.approx(edge * area / 9000)


def test_faulkner_with_pressure_and_with_a_moment():
    collapse, axial = 16 * PLASTIC_MOMENT / (200 * 2000**2), FY * (1 - FY / euler(2000) / 4)
    assert stress("faulkner", ends="continuous", pressure=0.05 * collapse) == pytest.approx(0.95 * axial)
    assert stress("faulkner", ends="continuous", pressure=-0.6 * collapse) == pytest.approx(0.4 * axial)
    row = predicted("faulkner", M=0.25 * PLASTIC_MOMENT / 1e6, e=5.0)
    assert row["sigma_pred_MPa"] == pytest.approx(0.75 / (1 / axial + 5 * AREA / PLASTIC_MOMENT))
    assert row["status"] == "outside_validity"


THIN = {"b": 1e6, "t": 0.004, "E": 1e20, "L": 2000.0, "w0_stiffener": 0.0, "sigma_test": 0.2 * FY}


def test_strut_has_amdahls_interactions_for_a_thin_plate_with_a_flat_bar():
    """A rigid strut with 4000 mm² of plate at no thickness, so that Mp = fy Aw hw/2."""
    moment = FY * 2000 * 50 / 1e6
    assert predicted("elastoplastic-strut", M=-0.8 * moment, **THIN)["ratio"] == pytest.approx(1, rel=1e-4)
    # At 0.6 of the squash load the plate and z = 40 mm of the web are compressed.
    towards_stiffener = moment * (1 + 0.6 - 2 * 0.4**2)
    row = predicted("elastoplastic-strut", M=towards_stiffener, **{**THIN, "sigma_test": 0.6 * FY})
    assert row["ratio"] == pytest.approx(1, rel=1e-4)
    assert row["mode"] == "plate-induced"


def test_strut_fails_where_its_curves_cross():
    shown = steps("elastoplastic-strut", table(**BAR, w0_stiffener=-5.0))
    assert shown["δp,s"] == pytest.approx(5 / (1 - shown["sigma"] / euler(2000)))
    assert predicted("elastoplastic-strut", M=1.0, sigma_test=0.0)["ratio"] == pytest.approx(1e6 / PLASTIC_MOMENT)


def test_strut_takes_an_unsigned_bow_the_worse_way():
    signed = [stress("elastoplastic-strut", w0_stiffener=bow) for bow in (3.0, -3.0)]
    assert stress("elastoplastic-strut", w0_stiffener_unsigned=3.0) == pytest.approx(min(signed))
    assumed = predicted("elastoplastic-strut")
    assert assumed["sigma_pred_MPa"] == pytest.approx(min(signed))
    assert "bow assumed" in assumed["reason"]


WITHOUT_TRIPPING = ["faulkner", "elastoplastic-strut", "hughes-pccb", "csa-s16", "api-2v", "perry-robertson"]


@pytest.mark.parametrize("method", [*WITHOUT_TRIPPING, "dnv-cn30.1"])
def test_a_web_or_flange_that_buckles_before_yield_is_flagged(method):
    reasons = run_method(method, table(stiffener=["tee", "tee", "angle"], tw=[9, 4, 9], bf=200.0, tf=8.0))["reason"]
    assert [("web" in text, "flange's" in text) for text in reasons] == [(False, False), (True, False), (False, True)]


@pytest.mark.parametrize("method", ["dnv-cn30.1", "faulkner"])
def test_shear_beyond_the_plates_buckling_stress_is_flagged(method):
    # τE is 5.68 π²E (6/700)²/10.92 = 78 MPa.
    reasons = run_method(method, table(t=6.0, tau=[70.0, -85.0]))["reason"]
    assert list(reasons.str.contains("shear buckling")) == [False, True]


@pytest.mark.parametrize("method", WITHOUT_TRIPPING)
def test_a_slender_flat_bar_is_flagged_where_tripping_is_not_checked(method):
    assert "flat bar" in predicted(method, tw=5.0)["reason"]


@pytest.mark.parametrize(
    "method", ["dnv-cn30.1", "faulkner", "elastoplastic-strut", "hughes-pccb", "jang-seo", "onset-elliptic"]
)
def test_order_and_scale_change_nothing_and_thicker_is_not_weaker(method):
    frame = random_table(200, seed=4)
    rows = run_method(method, frame)
    assert rows["sigma_pred_MPa"].gt(0).all()
    np.testing.assert_allclose(run_method(method, frame[::-1])["P_pred_kN"][::-1], rows["P_pred_kN"], rtol=1e-8)
    doubled = frame.assign(**{name: 2 * frame[name] for name in ("b", "t", "L", "hw", "tw", "bf", "tf")})
    np.testing.assert_allclose(run_method(method, doubled)["P_pred_kN"], 4 * rows["P_pred_kN"], rtol=1e-7)
    assert (run_method(method, frame.assign(t=1.1 * frame["t"]))["P_pred_kN"] > rows["P_pred_kN"]).all()
