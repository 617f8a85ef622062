"""Ordinary campaigns that must not give unsafe factors, and numerical cases beside them. All are synthetic."""

import json
import re
import shutil

import numpy as np
import pandas as pd
import pytest

from panelbench import DataError
from panelbench.api.calibrate import calibrate
from panelbench.api.compare import compare
from panelbench.report.tables.numerical import numerical_verdict
from panelbench.report.tables.statistics import statistics_tables
from specimens import PUBLISHED, ROOT, random_table
from synthetic_campaigns import errors, run_stages, stored_statistics, with_results, write_campaign

METHOD = "dnv-rp-c201"
PARAMS = f"methods:\n  only: [csa-s136, api-2v, {METHOD}, plate-winter, iacs-s35]\nstats:\n  synthetic: true\n"
NO_STIFFENER = {"stiffener": "none", **dict.fromkeys(("hw", "tw", "bf", "tf"), np.nan)}
YIELDS = ["fy_plate", "fy_web", "fy_flange"]
FACTOR = "gamma_M_star_recommended"


def tees(size, seed, **columns):
    shape = random_table(size, seed)["hw"]
    return random_table(
        size, seed, **{"stiffener": "tee", "bf": 0.4 * shape, "tf": shape / 15, "tw": shape / 20} | columns
    )


def write_tests(root):
    for name in PUBLISHED:
        shutil.copytree(ROOT / "raw" / name, root / "raw" / name, ignore=shutil.ignore_patterns("shell-fe.csv"))
    measured = with_results(tees(20, 1, fy=1.15 * 300), METHOD, errors(20, 1.05, 0.08))
    fe = {
        "specimen": measured["specimen"],
        "method": "fe",
        "sigma_pred [MPa]": measured["sigma_test"] / errors(20, 1, 0.05),
    }
    write_campaign(root, "measured", measured, outside_predictions=fe)
    nominal = measured.drop(columns=YIELDS).assign(fy_plate=300.0)
    write_campaign(root, "nominal", nominal, '[nominal]\nfy_plate = "The grade"')
    write_campaign(root, "stopped", with_results(tees(1, 2, collapsed="no"), METHOD, 0.6), 'laboratory = "measured"')
    write_campaign(root, "plates", with_results(random_table(14, 3, **NO_STIFFENER), METHOD, errors(14, 1.4, 0.05)))
    write_campaign(root, "shear", with_results(tees(40, 4, tau=30.0), METHOD, errors(40, 1.1, 0.05)))
    write_campaign(root, "large", with_results(tees(200, 5), "csa-s136", errors(200, 1.15, 0.04)))


def write_cases(root):
    panels = random_table(60, 6, ends="continuous", tau=np.tile([0.0, 0.0, 30.0], 20), w0_mode=2.0, sigma_r=30.0)
    plates = random_table(12, 7, **NO_STIFFENER, sigma_test=0.0, sigma_y=50.0)
    write_campaign(root, "fe-a", with_results(panels, METHOD, errors(60, 0.9, 0.06)), 'kind = "numerical"')
    write_campaign(root, "fe-b", with_results(plates, METHOD, errors(12, 1.2, 0.05)), 'kind = "numerical"')


@pytest.fixture(scope="module")
def without_cases(tmp_path_factory):
    root = tmp_path_factory.mktemp("mixed")
    write_tests(root)
    return root, run_stages(root, PARAMS)


@pytest.fixture(scope="module")
def root(without_cases):
    write_cases(without_cases[0])
    run_stages(without_cases[0], PARAMS)
    return without_cases[0]


def among(*campaigns):
    return f"campaign in ({', '.join(campaigns)})"


def test_nominal_steel_gives_the_factors_and_the_bias_of_measured_steel(root):
    measured, nominal = (calibrate(METHOD, where=among(name), workspace=root) for name in ("measured", "nominal"))
    # Few of these specimens are among those whose sensitivities are stored, which may move V_rt a little.
    assert (nominal.gamma_M_star, getattr(nominal, FACTOR)) == pytest.approx(
        (measured.gamma_M_star, getattr(measured, FACTOR)), rel=0.015
    )
    row = compare(METHOD, where=among("nominal"), workspace=root).iloc[0]
    assert (row["mean"], row["nominal_steel"]) == (pytest.approx(errors(20, 1.05, 0.08).mean()), 20)
    assert "nominal steel" in row["note"]
    assert any("nominal yield" in text for text in nominal.warnings)


def test_one_large_laboratory_sets_neither_the_recommended_factor_nor_the_outliers(root):
    before, after = (calibrate("csa-s136", where=among(*PUBLISHED, *more), workspace=root) for more in ([], ["large"]))
    assert after.gamma_M_star < 1.1
    assert 0.8 * getattr(before, FACTOR) < getattr(after, FACTOR) < getattr(before, FACTOR)
    assert after.r_d_recommended < after.tests["ratio"].min()
    assert not after.tests.query("campaign != 'large'")["outlier"].any()
    assert any("200 of the 213" in text for text in after.warnings)
    row = compare("csa-s136", where=among(*PUBLISHED, "large"), workspace=root).iloc[0]
    assert row["mean_low"] < before.mean
    assert "one laboratory has 200" in row["note"]


def test_plates_and_panels_have_their_own_rows_ranks_and_factors(root):
    both = compare(where=among(*PUBLISHED, "plates"), workspace=root).set_index(["method", "league"])
    alone = compare(where=among(*PUBLISHED), workspace=root).set_index(["method", "league"])
    figures = ["n", "mean", "rank", "gamma_M_star", FACTOR]
    pd.testing.assert_frame_equal(both.loc[alone.index, figures], alone[figures])
    plates = both.loc[METHOD, "collapse of plates"]
    assert (plates["n"], plates["mean"]) == (14, pytest.approx(errors(14, 1.4, 0.05).mean()))
    found = calibrate(METHOD, where=among(*PUBLISHED, "plates"), workspace=root)
    assert (found.n, found.other_leagues.query("n > 0")[FACTOR].item()) == (13, pytest.approx(plates[FACTOR]))
    assert (found.exclusions["detail"] == "collapse of plates").sum() == 14


def test_tests_in_shear_leave_the_ranking_in_compression_alone(root):
    both, alone = (compare(where=among(*PUBLISHED, *more), workspace=root) for more in (["shear"], []))
    assert both.query("league == 'collapse'")[["method", "rank"]].equals(alone[["method", "rank"]])
    assert both.query("load_class == 'axial + shear'")["rank"].count() == 2


def test_every_prediction_is_in_one_row_of_its_method(root):
    counts = stored_statistics(root)["summary"].groupby("method")[["n", "excluded"]].sum().sum(axis=1)
    assert counts.eq(25 + 20 + 20 + 1 + 14 + 40 + 200).all()


def test_a_test_that_did_not_collapse_is_listed_and_is_outside_n(root):
    alone, found = (calibrate(METHOD, where=among("measured", *more), workspace=root) for more in ([], ["stopped"]))
    assert (found.n, found.lower_bounds, found.gamma_M_star) == (20, 1, alone.gamma_M_star)
    assert (getattr(found, FACTOR), found.phi) == pytest.approx((getattr(alone, FACTOR), alone.phi))
    assert found.exclusions.query("campaign == 'stopped'")["cause"].item().startswith("did not collapse")
    assert compare(METHOD, where=among("measured", "stopped"), workspace=root)["lower_bounds"].item() == 1


def test_a_rule_of_ours_is_marked_beside_the_figures(root, cli):
    out = cli("-C", root, "compare", "--where", among("measured")).out
    assert "†" in next(line for line in out.splitlines() if line.startswith("iacs-s35"))
    assert "† Rests on a rule of ours, not the source's: pinned ends (20 of 20)" in out


def test_the_prior_of_another_method_league_or_kind_is_refused(root):
    prior = calibrate(METHOD, where=among("measured"), workspace=root)
    for method, options in [("csa-s136", {}), (METHOD, {"where": among("plates")}), (METHOD, {"numerical": True})]:
        with pytest.raises(DataError, match="This prior is of"):
            calibrate(method, prior=prior, workspace=root, **options)
    again = calibrate(METHOD, where=among("measured"), prior=prior, workspace=root)
    assert any(text.startswith("20 test(s) are in the prior too") for text in again.warnings)


def test_numerical_cases_change_nothing_of_the_tests_and_lower_no_factor(without_cases, root):
    before, after = without_cases[1], stored_statistics(root)
    with_factors = {
        "summary",
        "summary_by_campaign",
        "calibration",
        "factors",
        "model_uncertainty",
        "resistance_factors",
    }
    for name in before.keys() - with_factors:
        assert before[name].empty if name.startswith("numerical_") else before[name].equals(after[name]), name
    before, after = before["summary"], after["summary"]
    of_tests = ["n", "mean", "cov", "rank", "gamma_M_star", "gamma_M_star_tests"]
    assert before[of_tests].equals(after[of_tests])
    assert not (after[FACTOR] < before[FACTOR]).any()
    assert (before["n_cases"].any(), after["n_cases"].any()) == (False, True)


def test_a_filter_on_campaigns_keeps_the_cases_and_says_so(root):
    found = calibrate(METHOD, where=among("measured"), workspace=root)
    assert (found.n_cases, any("cases still count" in text for text in found.warnings)) == (40, True)
    assert compare(METHOD, where=among("measured"), workspace=root)[FACTOR].item() == getattr(found, FACTOR)


@pytest.mark.parametrize(
    "arguments", [["--table", "pairs", "--format", "json"], ["--table", "modes"], ["--format", "latex"]]
)
def test_every_output_says_that_synthetic_data_are_counted(root, cli, arguments):
    out = cli("-C", root, "compare", "-m", METHOD, "-m", "csa-s136", "--where", among("measured"), *arguments).out
    assert "synthetic" in out.lower()
    assert all("SYNTHETIC" in table.title for table in statistics_tables(stored_statistics(root)).values())


def test_numerical_cases_have_their_own_tables(root):
    s = stored_statistics(root)
    groups = s["numerical_groups"].query("method == @METHOD").set_index(["structure", "stiffener", "load_class"])
    assert groups.loc[("panel", "all", "all"), "mean"] == pytest.approx(errors(60, 0.9, 0.06).mean())
    assert groups.loc[("panel", ["tee", "angle", "flat"], "axial"), "n"].sum() == 40
    assert groups.loc[("plate", "all", "transverse"), "mean"] == pytest.approx(errors(12, 1.2, 0.05).mean())
    assert s["numerical_trends"].query("method == @METHOD and league == 'collapse'")["n"].tolist() == [40] * 3
    pd.testing.assert_series_equal(compare(numerical=True, workspace=root)["cov"], s["numerical_summary"]["cov"])
    tables = [table for name, table in statistics_tables(s).items() if name.startswith("numerical_")]
    texts = [*numerical_verdict(s), *(f"{t.title} {t.note} {t.header} {t.cells}" for t in tables)]
    assert METHOD in texts[1]
    assert not re.search("test", " ".join(texts), re.IGNORECASE)


def test_cases_without_axial_load_get_a_factor_from_their_ratios(root):
    found = calibrate(METHOD, numerical=True, where="structure == plate", workspace=root)
    assert (found.n, found.b) == (12, pytest.approx(errors(12, 1.2, 0.05).mean()))
    assert found.V_rt > 0.03


@pytest.mark.parametrize(
    "arguments",
    [
        ["compare", "--full"],
        ["compare", "--where", "t > 500"],
        ["calibrate", METHOD, "--full"],
        ["calibrate", METHOD, "--where", "specimen == R1"],
    ],
)
def test_numerical_cases_are_never_called_tests(root, cli, arguments):
    done = cli("-C", root, *arguments, "--numerical")
    assert done.out or done.status
    assert not re.findall(".*test.*", done.out + done.err, re.IGNORECASE)


def test_two_steps_show_each_part_and_what_no_test_covers(root, cli):
    found = json.loads(cli("-C", root, "calibrate", METHOD, "--two-step", "--fe-method", "fe", "--json").out)
    first, second, both = found["steps"]
    assert (first["n"], first["mean"], second["n"]) == (20, pytest.approx(errors(20, 1, 0.05).mean()), 40)
    assert both["mean"] == pytest.approx(first["mean"] * second["mean"])
    assert found[FACTOR] > getattr(calibrate(METHOD, numerical=True, workspace=root), FACTOR)
    assert found["unlike"][0].startswith("angles and flat bars")
    assert "continuous ends (40 of 40 cases)" in found["unlike"]
    assert "residual stress in the plate 0.085 to 0.13 fy" in found["imperfections"]
    assert "none by shell-fe" in cli("-C", root, "calibrate", METHOD, "--two-step").err


@pytest.mark.parametrize(
    "arguments",
    [
        ["compare", "--by", "laboratory", "--by", "design", "--by", "league", "--where", among(*PUBLISHED, "plates")],
        *(["compare", "--table", table] for table in ("pairs", "modes", "exclusions")),
        ["calibrate", METHOD, "--lower-by", "0.05", "--v-known", "0.02"],
        ["calibrate", METHOD, "--two-step", "--fe-method", "fe"],
    ],
)
def test_the_terminal_gets_100_columns_and_calibrate_40_lines(root, cli, arguments):
    done = cli("-C", root, *arguments)
    lines = (done.out + done.err).splitlines()
    assert (done.status, max(map(len, lines)) <= 100, len(done.err.splitlines()) <= 1) == (0, True, True)
    assert arguments[0] == "compare" or (len(lines) <= 40 and "Recommended factor" in "".join(lines[:3]))


def test_full_shows_every_column_and_a_known_v_is_not_headed_annex_d(root, cli):
    assert set(compare(METHOD, workspace=root)) <= set(cli("-C", root, "compare", "-m", METHOD, "--full").out.split())
    known = cli("-C", root, "calibrate", "csa-s136", "--where", among("measured"), "--v-known", "0.1", "--full").out
    assert "Calibration of csa-s136 with V taken as known" in known
    assert "by EN 1990 Annex D.8" not in known.replace("By ", "by ")


def test_a_plot_is_drawn_for_the_selection(root, cli, tmp_path):
    assert cli("-C", root, "compare", "--plot", tmp_path / "a.txt").status == 2
    cli("-C", root, "compare", "-m", "csa-s136", "--where", among("measured"), "--plot", tmp_path / "a.svg")
    assert "csa-s136" in (tmp_path / "a.svg").read_text(encoding="utf-8")
