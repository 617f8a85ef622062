import numpy as np
import pytest

from panelbench.fields.checks import CHECKS
from panelbench.method_runs.checks import specimen_checks
from specimens import random_table, table

# A flat bar 100 × 10 on a stocky plate 200 × 10, whose whole width is effective. Its centroids are 55 mm apart.
BAR = {"stiffener": "flat", "b": 200.0, "t": 10.0, "hw": 100.0, "tw": 10.0, "L": 1000.0}
INERTIA = 200 * 10**3 / 12 + 10 * 100**3 / 12 + 55**2 * 2000 * 1000 / 3000


def check(name, **columns):
    rows = specimen_checks(table(**{**BAR, **columns}))
    return rows[rows["check"] == name].reset_index(drop=True)


def test_flat_bar_limit_has_a_marginal_band():
    root = np.sqrt(206000 / 315)
    rows = check("flat-bar-tripping", hw=[3.4 * root, 3.6 * root, 3.8 * root])
    assert list(rows["verdict"]) == ["pass", "marginal", "fail"]
    assert rows["limit"][0] == pytest.approx(0.35 * root)


@pytest.mark.parametrize("span", [{"L_girder": 600.0}, {"n_stiffeners": 2, "B": 600.0}])
def test_girder_of_amdahls_example_3_1(span):
    needed = 20.25 * (200 / 1000) ** 3 * INERTIA
    rows = check("girder-stiffness", I_girder=[0.99 * needed, 1.01 * needed], **span)
    assert rows["limit"][0] == pytest.approx(needed)
    assert list(rows["verdict"]) == ["fail", "pass"]
    assert ("taken as B" in rows["note"][0]) == ("B" in span)


def test_the_needed_girder_balances_the_two_buckling_stresses():
    row = check("grillage-buckling", L_girder=4000.0, I_girder=INERTIA * 4000**4 / (4 * 200 * 1000**3)).iloc[0]
    euler = np.pi**2 * 206000 * INERTIA / (3000 * 1000**2)
    # Example 3.1 drops the plate's own stiffness, which is 0.6 % of the stiffener's here.
    assert (row["value"], row["limit"]) == pytest.approx((euler, euler), rel=0.01)


def test_grillage_takes_the_worst_whole_number_of_half_waves():
    rigidity, m = 206000 * 1000 / 10.92, np.arange(1, 6)
    ratio = m * 3000 / 5000
    k = (ratio + 1 / ratio) ** 2 + 206000 / rigidity * (INERTIA / 200 * ratio**2 + 2e7 / 1000 / ratio**2)
    row = check("grillage-buckling", L_girder=3000.0, I_girder=2e7, n_spans=5).iloc[0]
    assert row["value"] == pytest.approx(np.pi**2 * rigidity * k.min() / (3000**2 * 15))
    assert row["verdict"] == "fail"


def test_what_can_be_said_without_a_girder_is_said():
    row = check("girder-stiffness-ratio").iloc[0]
    assert (row["verdict"], row["note"]) == ("missing_input", "needs I_girder; needs L_girder")
    assert row["limit"] == pytest.approx(INERTIA / (4 * 200 * 1000**3))


def test_bleich_exact_and_fitted():
    panel = {"n_stiffeners": 1, "B": 400.0, "L": 800.0, "hw": [20.0, 100.0]}
    exact, fitted = check("stiffener-rigidity", **panel), check("stiffener-rigidity-fitted", **panel)
    assert list(exact["verdict"]) == list(fitted["verdict"]) == ["fail", "pass"]
    assert exact["value"][1] == pytest.approx(10.92 * INERTIA / (200 * 1000))
    assert fitted["limit"][1] == pytest.approx(22.8 * 2 + (2.5 + 16 * 0.5) * 4 - 10.8 * np.sqrt(2))


def test_transverse_buckling_is_the_least_of_eq_3_116():
    rigidity, ratio = 206000 * 1000 / 10.92, np.linspace(1, 20, 20_000)
    k = (ratio + 1 / ratio) ** 2 + 206000 * INERTIA / (200 * rigidity) / ratio**2
    least = np.pi**2 * rigidity * k.min() / (1000**2 * 10)
    rows = check("transverse-buckling", sigma_y=[0.99 * least, 1.01 * least, 0.0])
    assert rows["value"].to_numpy() == pytest.approx(least)
    assert list(rows["verdict"]) == ["pass", "fail", "missing_input"]


def test_every_specimen_has_every_check_and_a_reason_where_there_is_no_verdict():
    frame = random_table(30, L_girder=5000.0, I_girder=1e9)
    frame.loc[:4, "stiffener"], frame.loc[5:9, "L"], frame.loc[10:14, "fy_web"] = "none", np.nan, np.nan
    rows = specimen_checks(frame.set_axis(frame.index[::-1]))
    judged = rows["verdict"].isin(["pass", "marginal", "fail"])
    assert list(rows.columns) == [column.name for column in CHECKS]
    assert list(rows["specimen"]) == list(np.repeat(frame["specimen"], 7))
    assert rows.loc[judged, ["value", "limit"]].notna().all(axis=None)
    assert (rows.loc[~judged, "note"] != "").all()
    assert specimen_checks(frame[:0]).empty
