"""`fit`, on synthetic tests and cases whose results are a method's predictions times a known multiplier and noise."""

import json
import shutil

import numpy as np
import pytest
from scipy.stats import linregress, t

import panelbench
from panelbench import DataError, UsageError
from panelbench.conversion import to_panels
from specimens import random_table, run_method
from synthetic_campaigns import errors, predicted, with_results, write_campaign

METHOD = "csa-s136"
PARAMS = "methods:\n  only: [{}]\n  files: [methods/own.py]\nstats: {{synthetic: true, resamples: 200}}\n"
DIP = "1 - a * exp(-((beta - c) / 0.8)**2)"
OWN = """
from dataclasses import replace

from panelbench import Fitted, Method, Option, Result, amend


def calculate(p, loads, options):
    return Result(strength=options["k"] * p.fy_mean * p.beta ** -options["m"])


OPTIONS = (Option("k", 0.5, "Scale", limits=(0, 5)), Option("m", 0.1, "Power"))
POWER = Method(id="power", title="A power of beta", reference="A test", calculate=calculate, options=OPTIONS)
METHODS = [
    POWER,
    replace(POWER, id="tuned", fitted=Fitted(["lab-a", "lab-b"], held_out=[(["lab-a"], {"k": 0.25})])),
    amend("csa-s136", lambda p: 0.5 + 0 * p.b, id="half"),
]
"""


def with_dip(size, seed, scatter):
    panels = random_table(size, seed)
    dip = 1 - 0.2 * np.exp(-(((to_panels(panels).beta - 2) / 0.8) ** 2))
    return with_results(panels, METHOD, dip * errors(size, 1, scatter, seed))


@pytest.fixture(scope="module")
def root(tmp_path_factory):
    root = tmp_path_factory.mktemp("fit")
    write_campaign(root, "cases", with_dip(60, 1, 0.01), 'kind = "numerical"')
    write_campaign(root, "lab-a", with_dip(6, 2, 0.05))
    write_campaign(root, "lab-b", with_dip(6, 3, 0.05), '[nominal]\nfy_plate = "The grade"')
    (root / "methods").mkdir()
    (root / "methods/own.py").write_text(OWN)
    predicted(root, PARAMS.format(f"{METHOD}, tuned, half"))
    return root


@pytest.fixture(scope="module")
def saved(root, tmp_path_factory):
    """A copy of the workspace with a fit to the cases and one to the tests, both saved and run."""
    copy = shutil.copytree(root, tmp_path_factory.mktemp("saved") / "copy")
    fits = {
        "dip": panelbench.fit(METHOD, {"a": 0.1, "c": 2.4}, times=DIP, numerical=True, save="dip", workspace=copy),
        "law": panelbench.fit("power", {"k": 0.5, "m": 0.1}, save="law", workspace=copy),
    }
    predicted(copy, PARAMS.format("dip, law"))
    return copy, fits


def test_a_planted_multiplier_is_recovered_and_judged_on_the_tests_too(saved):
    found = saved[1]["dip"]
    # The noise of 1 % on 60 cases leaves about 0.003 open in a, and 0.015 in c.
    assert found.coefficients == pytest.approx({"a": 0.2, "c": 2.0}, rel=0.04)
    assert found.fitted["cov"] < found.held_out["cov"] == found.ways["cov"].max() < found.before["cov"]
    assert set(found.ways["without"]) == {"designs", "bands of λ", "bands of β"}
    before, after = found.other_evidence.to_dict("records")
    assert (before["n"], after["n"]) == (12, 12)
    assert before["mean"] < after["mean"]


def test_a_formula_that_is_linear_in_its_logarithm_gives_the_regression_line(root):
    found = panelbench.fit(METHOD, {"a": 0, "c": 0}, times="exp(a + c * beta)", workspace=root)
    rows = found.ratios
    beta = rows["beta"] * np.where(rows["nominal_steel"], 1.15**0.5, 1)
    logs = np.log(rows["ratio_before"])
    line = linregress(beta, logs)
    half = t.ppf(0.975, len(rows) - 2) * line.stderr
    assert found.intervals.iloc[1, 1:].tolist() == pytest.approx(line.slope + np.array([0, -half, half]), rel=1e-4)

    held = np.empty(len(rows))
    for own in (rows["laboratory"] == name for name in rows["laboratory"].unique()):
        held[own] = np.exp(logs[own] - np.polyval(np.polyfit(beta[~own], logs[~own], 1), beta[own]))
    without = found.ways.set_index("without").loc["laboratories"]
    assert (without["mean"], without["min"]) == pytest.approx((held.mean(), held.min()), rel=1e-4)
    assert any("designs are few" in text for text in found.warnings)


@pytest.mark.parametrize(("name", "numerical"), [("dip", True), ("law", False)])
def test_a_saved_fit_is_compared_and_calibrated_on_its_held_out_predictions(saved, name, numerical):
    copy, found = saved[0], saved[1][name]
    (row,) = panelbench.compare([name], numerical=numerical, workspace=copy).to_dict("records")
    row["gamma_M_star_recommended"] = panelbench.calibrate(name, workspace=copy).gamma_M_star_recommended
    figures = ["n", "mean", "cov", "min", "gamma_M_star_recommended"]
    assert [row[key] for key in figures] == pytest.approx([found.held_out[key] for key in figures], rel=1e-5)
    assert row["cov"] > found.fitted["cov"]
    assert "fitted without" in row["own_rule"]
    assert panelbench.read_table("methods", workspace=copy).set_index("method")["kind"][name] == "fitted"


def test_a_saved_fit_predicts_new_panels_and_flags_those_outside_its_data(saved):
    copy, values = saved[0], saved[1]["dip"].coefficients
    panels = random_table(3, 1, t=[16.0, 4.0, 16.0], ends=["pinned", "pinned", "continuous"])
    k = 1 - values["a"] * np.exp(-(((to_panels(panels).beta - values["c"]) / 0.8) ** 2))
    found = panelbench.assess(panels, ["dip"], workspace=copy)
    assert found["P_pred_kN"].tolist() == pytest.approx(run_method(METHOD, panels)["P_pred_kN"] * k)
    assert ["beta" in found["reason"][1], "fitted only to ends" in found["reason"][2]] == [True, True]
    assert "fitted only" not in found["reason"][0]


def test_a_users_own_method_can_say_what_it_was_fitted_to(root):
    ratios = (
        panelbench.read_table("predictions", workspace=root).set_index(["method", "campaign"]).sort_index(kind="stable")
    )
    specimens = panelbench.read_table("specimens", workspace=root).query("campaign == 'lab-a'")
    p = to_panels(specimens)
    assert ratios.loc[("tuned", "lab-a"), "sigma_pred_MPa"].tolist() == pytest.approx(0.25 * p.fy_mean * p.beta**-0.1)
    assert ratios.loc[("tuned", "lab-b"), "status"].eq("not_applicable").all()
    assert ratios.loc["half", "ratio"].tolist() == pytest.approx(2 * ratios.loc[METHOD, "ratio"])


@pytest.mark.parametrize(
    ("times", "free", "message"),
    [
        ("a + c*beta + d*t + f*tw + g*hw + h*L + i*bf", "acdfghi", "Too many coefficients: 7 for 12"),
        ("a * c", "ac", "cannot tell a and c apart"),
        ("a + c * (beta > 100)", "ac", "cannot fix c"),
        ("a - beta", "a", "not positive for"),
        ("a / (beta - beta)", "a", "not finite for 12 of the 12 tests"),
        ("a * sigma_r", "a", "sigma_r is empty"),
        ("a * sigma_test", "a", "is a result"),
        ("a * betta", "a", "Did you mean beta"),
        ("a * __import__('os')", "a", "no column or function"),
        ("a", "ac", "c is not in the formula"),
        (None, "a", "needs a formula"),
        ("a", "", "Name each coefficient"),
    ],
)
def test_a_fit_that_cannot_be_made_says_why(root, times, free, message):
    with pytest.raises(UsageError, match=message):
        panelbench.fit(METHOD, dict.fromkeys(free, 1.0), times=times, workspace=root)


def test_nothing_is_overwritten_and_no_fit_is_fitted_again(saved):
    for method, save, message in [(METHOD, "DIP", "exists"), (METHOD, "../x", "id"), ("dip", None, "fitted already")]:
        with pytest.raises(UsageError, match=message):
            panelbench.fit(method, {"z": 1}, times="z", save=save, workspace=saved[0])


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("format = 1", "format = 2", "Upgrade"),
        (f'"{METHOD}"', '"gone"', "unknown"),
        ("exp(", "open(", "no column or function"),
        ("[validity]", "[validity]\nbetta = [1, 2]", "names no column"),
        ("[validity]", "[validity", "not valid TOML"),
    ],
)
def test_a_damaged_file_is_refused_by_its_name(saved, tmp_path, old, new, message):
    (tmp_path / "methods").mkdir()
    text = (saved[0] / "methods/dip.fit.toml").read_text("utf-8")
    (tmp_path / "methods/dip.fit.toml").write_text(text.replace(old, new), "utf-8")
    with pytest.raises(DataError, match=f"methods/dip.fit.toml.*{message}"):
        panelbench.list_methods(workspace=tmp_path)


def test_the_command_prints_json_and_draws(root, cli, tmp_path):
    line = ["-C", root, "fit", METHOD, "--times", "a", "--free", "a=1", "--json", "--plot", tmp_path / "fit.svg"]
    found = json.loads(cli(*line).out)
    assert found["fitted"]["mean"] == pytest.approx(found["before"]["mean"] / found["coefficients"]["a"])
    assert all({"n", "mean", "cov", "min"} <= found[stage].keys() for stage in ("before", "fitted", "held_out"))
    assert "Held out" in (tmp_path / "fit.svg").read_text("utf-8")
