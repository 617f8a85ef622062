"""The stats stage and the two commands that read its inputs, on whole workspaces."""

import io
import json
import shutil
import subprocess
import sys
from types import SimpleNamespace

import pandas as pd
import pytest

from panelbench.api.calibrate import calibrate
from panelbench.api.compare import compare
from panelbench.report.tables.statistics import statistics_tables
from panelbench.report.tables.verdict import verdict
from panelbench.stages.basis import _with_designs_regrouped
from specimens import PUBLISHED, ROOT, table
from synthetic_campaigns import run_stages, stored_statistics

PARAMS = "methods:\n  only: [csa-s136, api-2v, ssc433-perry, onset-elastic, plate-winter, hughes-pccb]\n"
HEADER = "specimen,stiffener,b [mm],t [mm],L [mm],hw [mm],tw [mm],fy [MPa],P_test [kN]\n"


def add_campaign(root, loads, toml="", **files):
    folder = root / "raw" / "made-up"
    folder.mkdir(parents=True)
    (folder / "campaign.toml").write_text(f'title = "Synthetic"\n{toml}\n')
    rows = "".join(f"S{i},flat,500,{10 + i},2000,120,10,300,{load}\n" for i, load in enumerate(loads))
    for name, text in {"specimens": HEADER + rows, **files}.items():
        (folder / f"{name}.csv").write_text(text)


@pytest.fixture(scope="module")
def root(tmp_path_factory):
    """The published campaigns, and a synthetic one with outside predictions."""
    root = tmp_path_factory.mktemp("statistics")
    for name in PUBLISHED:
        shutil.copytree(ROOT / "raw" / name, root / "raw" / name, ignore=shutil.ignore_patterns("shell-fe.csv"))
    outside = "specimen,method,P_pred [kN]\nS0,fe,1200\nS1,fe,1450\nS2,fe,1500\nS3,fe,1800\n"
    add_campaign(root, [1250, 1400, 1600, 1700], "synthetic = true", outside_predictions=outside)
    run_stages(root, PARAMS)
    return root


@pytest.fixture(scope="module")
def s(root):
    return stored_statistics(root)


def test_figure_4_1_has_the_line_of_the_reports_eight_points(s):
    fit = s["behaviour_fits"].set_index(["figure", "variable"]).sort_index().loc["4.1", "interaction_index_published"]
    assert fit[["n", "intercept", "slope", "r"]].squeeze().tolist() == pytest.approx(
        [8, 1.132, -0.425, -0.910], abs=5e-4
    )


def test_figures_4_10_and_4_17_have_the_specimens_that_the_report_names(s):
    names = s["behaviour_points"].groupby(["figure", "series"])["specimen"].agg(set)
    assert names["4.10"].tolist() == [{f"SP-{design}{number}" for design in "AB" for number in "123"}]
    assert names["4.17"].tolist() == [{"SP-A1", "SP-C1", "SP1.2"}, {"SSP1", "SSP3", "SSP4"}]


def test_the_index_against_the_modes_of_tables_1_2_4_1_and_4_3(s):
    assert s["index_separation"].iloc[0, 3:7].tolist() == [7, 3, 1, 2]


def test_every_prediction_is_counted_or_listed_with_its_cause(root, s):
    summary = s["summary"].set_index("method")
    assert (summary["n"] + summary["excluded"]).eq(29).all()
    causes = s["exclusions"].query("method == 'csa-s136'")["cause"].value_counts().to_dict()
    assert causes == {"damaged: stands apart": 7, "missing input": 5, "synthetic campaign": 4}
    assert summary["rank"].dropna().to_dict() == {"csa-s136": 1, "api-2v": 2}
    assert summary["note"]["plate-winter"].startswith("no test counts")
    assert json.loads((root / "metrics.json").read_text())["csa-s136"]["cov"] == round(summary["cov"]["csa-s136"], 4)


def test_compare_reproduces_the_summary_of_table_5_3(root, cli):
    where = "specimen not in (SP-C2, SSP2, SP1.2)"
    done = cli("-C", root, "compare", "--method", "ssc433-perry", "--where", where, "--format", "csv")
    row = pd.read_csv(io.StringIO(done.out)).iloc[0]
    # The report's own predictions are reproduced within 1.5 %, and it gives SP-C1 an eccentricity that it did not have.
    assert (row["n"], row["mean"], row["cov"]) == pytest.approx((10, 0.97, 0.11), abs=0.02)
    assert "--table exclusions lists them" in done.err


def test_damaged_synthetic_and_flagged_specimens_count_only_as_asked(root):
    def n(**options):
        return compare(["csa-s136"], workspace=root, **options)["n"].tolist()

    assert (n(), n(damaged=True), n(synthetic=True), n(by="campaign")) == ([13], [7], [17], [4, 1, 8])
    assert n(where="damage != 'pre-bent'") == [13, 4]
    assert n(within_validity=True)[0] == 13 - compare("csa-s136", workspace=root)["flagged"][0]


def test_stage_compare_and_calibrate_give_one_factor(root, s):
    found = calibrate("csa-s136", workspace=root)
    for frame in (s["summary"], s["calibration"], compare(workspace=root)):
        assert frame.set_index("method")["gamma_M_star"]["csa-s136"] == pytest.approx(found.gamma_M_star)
    assert found.V_rt > 0


def test_outside_predictions_get_the_factor_of_the_model_error_alone(root):
    found = calibrate("fe", synthetic=True, workspace=root)
    assert (found.n, found.V_rt) == (4, 0)


def test_a_prior_from_json_is_updated_with_a_new_campaign(root, cli, tmp_path):
    earlier = cli("-C", root, "calibrate", "csa-s136", "--where", "campaign != alberta-2002", "--json")
    (tmp_path / "prior.json").write_text(earlier.out, encoding="utf-8")
    updated = calibrate("csa-s136", where="campaign == alberta-2002", prior=tmp_path / "prior.json", workspace=root)
    pooled = calibrate("csa-s136", workspace=root)
    assert updated.posterior.model_dump() == pytest.approx(pooled.posterior.model_dump())


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["compare", "--by", "campain"], 2, "Did you mean campaign"),
        (["compare", "--method", "csa"], 2, "no method"),
        (["compare", "--where", "t > 500"], 1, "No test is left"),
        (["calibrate", "plate-winter"], 1, "not applicable"),
        (["calibrate", "csa-s136", "--where", "design == SP-A"], 1, "too few tests"),
        (["calibrate"], 2, "either a METHOD"),
    ],
)
def test_refusals(root, cli, arguments, status, message):
    done = cli("-C", root, *arguments)
    assert (done.status, done.out) == (status, "")
    assert message in done.err


def test_compare_imports_nothing_heavy(root):
    heavy = "{'statsmodels', 'scipy.stats', 'great_expectations', 'matplotlib'}"
    code = f"import atexit, sys; atexit.register(lambda: print({heavy} & set(sys.modules)))"
    code += "; from panelbench.cli.main import main; main()"
    done = subprocess.run([sys.executable, "-c", code, "-C", root, "compare"], capture_output=True, check=True)
    assert done.stdout.split()[-1] == b"set()"


def test_the_tables_and_the_verdict_lead_with_the_recommended_factor(s):
    headline, factor = statistics_tables(s)["headline"].frame, s["summary"]["gamma_M_star_recommended"][0]
    assert headline[["method", "γM* rec."]].iloc[0].tolist() == ["csa-s136", factor]
    assert f"{factor:.2f}" in verdict(s)[0]
    assert "tees with pinned ends, β 1.6 to 3.5" in verdict(s)[0]


def test_a_method_that_is_outside_its_validity_on_every_test_gets_no_factor(root, cli):
    out = cli("-C", root, "calibrate", "hughes-pccb").out
    assert "supports no factor: every test is outside" in out
    assert "γM* =" not in out
    found = calibrate("hughes-pccb", workspace=root)
    assert (found.gamma_M_star_recommended, found.gamma_M_star > 10) == (None, True)


def test_a_workspace_of_numerical_cases_alone_has_empty_tables_of_tests(tmp_path, cli):
    add_campaign(tmp_path, [1250, 1400, 1600, 1700], 'kind = "numerical"')
    s = run_stages(tmp_path, "methods:\n  only: [csa-s136]\n")
    assert (len(s["summary"]), len(s["exclusions"]), s["numerical_summary"]["n"].tolist()) == (0, 0, [4])
    assert statistics_tables(s)["headline"].frame.empty
    assert len(s["numerical_groups"])
    assert "too few tests" in verdict(s)[0]
    assert "Add --numerical" in cli("-C", tmp_path, "compare").err


def test_measured_thicknesses_in_a_table_of_the_first_release_are_one_design():
    specimens = table(specimen=list("abcd"), campaign="c", t=[7.93, 8.02, 8.06, 12.0], design=list("abcd"))
    origins = specimens[["campaign", "specimen"]].assign(column="design", origin="derived")
    stored = SimpleNamespace(read={"specimens": specimens, "origins": origins}.get)
    assert _with_designs_regrouped(stored, specimens)["design"].nunique() == 2


@pytest.mark.parametrize(("loads", "note"), [([1250], "too few tests (1 of"), (["", ""], "no test result")])
def test_one_test_or_none_gives_rows_that_say_why(tmp_path, loads, note):
    add_campaign(tmp_path, loads)
    s = run_stages(tmp_path, "methods:\n  only: [csa-s136]\n")
    assert note in s["summary"].set_index("method")["note"]["csa-s136"]
    assert statistics_tables(s)["headline"].frame.empty
    assert "too few tests" in verdict(s)[0]
