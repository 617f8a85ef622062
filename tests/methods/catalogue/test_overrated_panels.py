"""Panels that the rules overrated without a flag. The stresses were worked apart from this code."""

from functools import cache

import numpy as np
import pandas as pd
import pytest

from codes import explained, row
from panelbench.methods.catalogue.iacs.factors import k_y
from specimens import ROOT, random_table, run_method, table

IACS, ABS, REDUCED = ["iacs-s35", "bv-ni615"], "abs-offshore", "en1993-1-5-reduced-stress"


@cache
def panels():
    frame = pd.read_csv(ROOT / "tests/methods/catalogue/data/overrated-panels.csv", comment="#")
    return table(**frame.fillna({"pressure": 0.0, "e": 0.0}))


@cache
def found(method):
    return run_method(method, panels()).set_index("specimen")


def panel(name, **columns):
    return panels()[panels()["specimen"] == name].assign(**columns).reset_index(drop=True)


@pytest.mark.parametrize(
    ("methods", "names", "words"),
    [
        (IACS, "F1-pinned-pressure F1-pinned-e F1-sniped", "amplified moment"),
        (IACS, "F2-support", "bends the supports"),
        ([*IACS, "en1993-1-5", REDUCED], "F3-web-shear F3-web-shear-en", "web yields in shear"),
        ([ABS], "F4-abs-9.1", "3/9.1"),
        (["bv-ni615"], "F5-ni615-flange", "0.25 ≤"),
        (["bv-ni615"], "F5-ni615-plate", "s/(k t) ≤ 100"),
        (["bv-ni615"], "F5-ni615-outstand", "outstand/(k tf) ≤ 12"),
        (IACS, "F6-flat-330 F6-flat-345 F6-flat-346", "deep flat bar"),
    ],
)
def test_they_are_flagged(methods, names, words):
    for method in methods:
        rows = found(method).loc[names.split()]
        assert set(rows["status"]) == {"outside_validity"}, method
        assert rows["reason"].str.contains(words, regex=False).all(), method


def test_their_sound_neighbours_are_not():
    for method in IACS:
        assert set(found(method)["status"][["F2-no-pressure", "F8-pinned", "F8-continuous"]]) == {"ok"}
    assert set(found("iacs-s35").filter(like="F5", axis=0)["status"]) == {"ok"}


def test_the_rules_own_values_stand():
    names = ["F2-support", "F6-flat-330", "F6-flat-345", "F6-flat-346"]
    assert found("iacs-s35")["sigma_pred_MPa"][names].tolist() == pytest.approx([247.1, 274, 217, 152], abs=0.5)
    assert found(ABS)["sigma_pred_MPa"]["F4-abs-9.1"] == pytest.approx(161.7, abs=0.05)


@pytest.mark.parametrize("method", IACS)
def test_a_pinned_strut_is_held_to_first_yield_of_its_stretched_flange(method):
    """Beam-column theory, with the section that `explain` shows."""
    s = explained(method, panel("F1-pinned-pressure")).iloc[0]
    N = s["sigma"] * s["A"]
    moment = (0.025 * 700 * 4500**2 / 8 + N * s["wna"]) / (1 - N * 4500**2 / (np.pi**2 * 206_000 * s["I"]))
    assert moment / s["Z,SI"] - s["σa"] == pytest.approx(355)
    assert found(method)["mode"]["F1-pinned-pressure"] == "tension-yield"


@pytest.mark.parametrize("method", IACS)
def test_a_pinned_strut_is_held_to_first_yield_of_its_compressed_top(method):
    """A light bar on heavy plating, to which the rules' elastic support gave over 1.4 times its strength."""
    bar = table(stiffener="flat", b=872.0, t=17.8, L=2305.0, hw=84.0, tw=4.5, fy=235.0, e=-2.7)
    s = explained(method, bar).iloc[0]
    N = s["sigma"] * s["A"]
    moment = -N * s["wna,SI"] / (1 - N * 2305**2 / (np.pi**2 * 206_000 * s["I"]))
    assert s["σa"] + moment / s["Z,SI"] == pytest.approx(235, rel=5e-3)  # The rule thins the bar a little.


@pytest.mark.parametrize(("method", "stress"), [("iacs-s35", 169.6), ("bv-ni615", 192.4)])
def test_shear_lag_does_not_move_the_load_line_of_pinned_ends(method, stress):
    assert found(method)["sigma_pred_MPa"]["F8-pinned"] == pytest.approx(stress, abs=0.05)


@pytest.mark.parametrize("method", IACS)
def test_pinned_ends_are_not_stronger_than_continuous_ones(method):
    """But for the few per cent that the wider plating of their longer span gives."""
    pinned, continuous = (run_method(method, random_table(300, ends=ends)) for ends in ("pinned", "continuous"))
    assert (pinned["sigma_pred_MPa"] / continuous["sigma_pred_MPa"])[pinned["status"] == "ok"].max() < 1.05


@pytest.mark.parametrize("method", [*IACS, "dnv-cn30.1"])
def test_a_pressure_that_relieves_a_strut_gets_a_note(method):
    rows = run_method(method, table(e=[25.0, 25.0], L=4000.0, pressure=[-0.01, 0.01]))
    assert rows["reason"].str.contains("the pressure relieves").tolist() == [True, False]


def test_reduced_stresses_note_where_effective_widths_differ():
    reduced, effective = found(REDUCED), found("en1993-1-5")
    share = reduced["sigma_pred_MPa"] / effective["sigma_pred_MPa"]
    assert share["F7-reduced"] == pytest.approx(160.0 / 127.6, rel=1e-3)
    assert reduced["status"]["F7-reduced"] == "ok"
    assert reduced["reason"].str.contains("10 % more").tolist() == (share > 1.1).tolist()
    assert reduced["reason"].str.contains("10 % less").tolist() == (share < 0.9).tolist()


def test_the_least_stiffness_of_the_abs_guide():
    steps = explained(ABS, panel("F4-abs-9.1")).iloc[0]
    assert steps[["I,least", "I"]].tolist() == pytest.approx([3.451e7, 1.013e7], rel=5e-4)


def test_ni615_allows_more_slender_plating_inside_the_hull():
    statuses = [row("bv-ni615", {"hull_envelope": on}, t=7.0)["status"] for on in (True, False)]  # s/t = 116 k
    assert statuses == ["outside_validity", "ok"]


@pytest.mark.parametrize(
    ("alpha", "expected"), [(1, [7.813, 13.404, 23.888]), (2, [2.907, 4.347, 6.380]), (3, [2.165, 2.872, 3.745])]
)
def test_ky_of_a_stress_that_changes_sign(alpha, expected):
    assert k_y(np.full(3, float(alpha)), np.array([-1e-9, -0.5, -1])) == pytest.approx(expected, abs=6e-4)


@pytest.mark.parametrize("alpha", [1.0, 1.25, 2.0, 3.0, 8.0])
def test_ky_has_no_jump(alpha):
    """The rule's branches are fits, which meet within a few tenths of a per cent."""
    Ky = k_y(np.full(4001, alpha), np.linspace(1, -1, 4001))
    assert np.abs(np.diff(np.log(Ky))).max() < 0.005


def test_a_turned_plate_gains_from_a_stress_that_changes_sign():
    peak = np.array([100.0, 100.0])
    plates = table(stiffener="none", b=2400.0, L=800.0, sigma_test=peak * [0.5, 0.0], sigma_b=peak * [0.5, 1.0])
    one_sign, reversing = run_method("iacs-s35", plates).itertuples()
    assert (reversing.status, reversing.ratio < 0.9 * one_sign.ratio) == ("ok", True)
