"""Synthetic panels that were once wrong or unsafe with the status `ok`."""

import numpy as np
import pytest

from specimens import published, run_method, table

T = {"b": 700.0, "t": 12.0, "L": 3000.0, "hw": 200.0, "tw": 8.0, "bf": 90.0, "tf": 12.0, "fy": 355.0}
# The mid-span moment of a continuous T under a unit pressure, in kN·m.
PER_PRESSURE = 700 * 3000**2 / 24e6


def rows(method, options=None, **columns):
    return run_method(method, table(**columns), **(options or {}))


def test_cn_30_1_checks_the_support_for_a_moment_too():
    loads = {"M": [0.0, 20.0, 20.0, 0.0], "pressure": [0.0, 0.0, 1e-6, 20 / PER_PRESSURE]}
    unloaded, *loaded = rows("dnv-cn30.1", **T, ends="continuous", **loads).sigma_pred_MPa
    assert loaded == pytest.approx([loaded[2]] * 3, rel=1e-4)
    assert loaded[0] < 0.8 * unloaded


def test_cn_30_1_has_no_strength_left_where_alternate_spans_would_yield():
    # M = 60 kN·m stands for q b L²/8 = 180 kN·m, and the section yields at about 100.
    loads = {"M": 60.0, "pressure": [0.0, 1e-6], "ends": "continuous"}
    assert set(rows("dnv-cn30.1", **T, **loads).status) == {"not_applicable"}
    assert rows("dnv-cn30.1", {"pressure_modes": "symmetric"}, **T, **loads).sigma_pred_MPa.between(1, 41.3).all()


def test_cn_30_1_takes_tripping_at_a_support_over_a_part_of_the_span():
    clamped, braced = rows("dnv-cn30.1", **T, ends="clamped", pressure=0.1, L_tripping=[3000.0, 1200.0]).itertuples()
    assert 1.2 * 82.9 < clamped.sigma_pred_MPa < braced.sigma_pred_MPa
    assert (clamped.status, clamped.own_rule) == ("outside_validity", "tripping stress of RP-C201")


def test_the_borrowed_tripping_stress_is_marked_and_can_be_left_out():
    tests = published().query("not damaged").dropna(subset="L")
    borrowed, left_out = (run_method("dnv-cn30.1", tests, torsional_buckling=on) for on in (True, False))
    assert borrowed.own_rule.str.contains("tripping").sum() == 7
    assert not left_out.own_rule.str.contains("tripping").any()
    assert (left_out.ratio.mean(), left_out.ratio.std() / left_out.ratio.mean()) == pytest.approx(
        (1.15, 0.135), abs=0.005
    )


def test_c201_gains_nothing_from_the_least_pressure():
    tee = {"b": 690.0, "t": 10.0, "L": 1780.0, "hw": 210.0, "tw": 6.0, "bf": 60.0, "tf": 8.0, "ends": "continuous"}
    found = rows("dnv-rp-c201", **tee, pressure=[0.0, -1e-6, 1e-6])
    assert found.sigma_pred_MPa.tolist() == pytest.approx([144.6] * 3, abs=0.05)


def test_c201_marks_pinned_ends():
    found = rows("dnv-rp-c201", stiffener=["tee", "tee", "none"], ends=["pinned", "sniped", "pinned"])
    assert found.own_rule.tolist() == ["pinned ends", "", ""]


def test_faulkner_does_not_jump_with_the_least_moment():
    found = rows("faulkner", **T, ends="continuous", pressure=0.1, M=[0.0, 1e-4])
    assert found.sigma_pred_MPa.tolist() == pytest.approx([167.9] * 2, abs=0.05)


def test_faulkner_sees_buckling_under_pressure():
    tee = {"b": 660.0, "t": 7.5, "L": 3880.0, "hw": 160.0, "tw": 6.5, "bf": 60.0, "tf": 11.0, "fy": 355.0}
    row = rows("faulkner", **tee, ends="continuous", pressure=0.06).iloc[0]
    assert row.sigma_pred_MPa == pytest.approx(86, abs=0.5)
    assert "eq. 3.101" in row.own_rule


def test_faulkner_marks_the_tests_that_his_method_has_no_rule_for():
    found = run_method("faulkner", published().query("not damaged").dropna(subset="L"))
    assert (len(found), (found.own_rule == "moment on a single span").sum()) == (13, 10)


@pytest.mark.parametrize("name", ["elastic", "elliptic", "johnson-ostenfeld"])
def test_an_onset_with_a_yielded_stiffener_is_flagged(name):
    row = rows(f"onset-{name}", stiffener="flat", b=690.0, t=14.0, L=3410.0, hw=200.0, tw=14.0, fy=355.0, e=-11.8).iloc[
        0
    ]
    assert row.status == "outside_validity"
    assert "stiffener has yielded" in row.reason


@pytest.mark.parametrize("method", ["dnv-cn30.1", "faulkner", "onset-elastic"])
def test_a_panel_that_buckles_under_transverse_stress_alone_is_not_ok(method):
    angle = {"b": 550.0, "t": 9.5, "L": 3190.0, "hw": 110.0, "tw": 6.0, "bf": 60.0, "tf": 9.0, "fy": 355.0}
    found = rows(method, **angle, stiffener="angle", ends="continuous", sigma_y=[55.0, 80.0])
    assert "elastic buckling stress of the whole panel" in found.reason[0]
    assert found.status[1] != "ok"


@pytest.mark.parametrize(("method", "strength"), [("plate-transverse", 265.3), ("plate-biaxial-dnv", 248.4)])
def test_a_square_plate_has_the_printed_eq_3_25_and_no_more_than_along_x(method, strength):
    row = rows(method, stiffener="none", b=800.0, L=800.0, t=16.6, fy=355.0, sigma_y=100.0, sigma_test=0.0).iloc[0]
    assert 100 / row.ratio == pytest.approx(strength, abs=0.1)


def test_jang_seo_s_mode_1_is_flagged_where_its_plate_has_buckled():
    row = rows("jang-seo", stiffener="flat", b=480.0, t=5.5, L=2220.0, hw=90.0, tw=12.0, e=5.4).iloc[0]
    assert (row.status, row["mode"]) == ("outside_validity", "overall-buckling")
    assert "the plate buckles at a lower load" in row.reason


@pytest.mark.parametrize("method", ["csa-s16", "csa-s136", "perry-robertson", "ssc433-perry", "faulkner"])
def test_a_weak_web_that_the_method_does_not_see_is_flagged(method):
    flat = {"stiffener": "flat", "b": 510.0, "t": 7.5, "L": 2480.0, "hw": 210.0, "tw": 29.0, "fy_plate": 355.0}
    found = rows(method, **flat, fy=[235.0, 355.0])
    assert np.array_equal(found.reason.str.contains("effective section yields"), [True, False])
