"""`compare` with regions, bins, an axis and options, on synthetic cases whose stocky plates are weak."""

import numpy as np
import pytest

import panelbench
from panelbench.conversion import to_panels
from specimens import random_table, run_method
from synthetic_campaigns import errors, predicted, with_results, write_campaign

RULE = "dnv-rp-c201"
BARE = {"stiffener": "none", **dict.fromkeys(("hw", "tw", "bf", "tf"), np.nan)}
PLATES = random_table(20, 1, **BARE, w0_mode=2.0, sigma_r=40.0)
BETA = to_panels(PLATES).beta
CASES = with_results(PLATES, RULE, np.where(np.median(BETA) > BETA, 0.8, 1.1) * errors(20, 1, 0.01))


@pytest.fixture(scope="module")
def root(tmp_path_factory):
    root = tmp_path_factory.mktemp("regions")
    write_campaign(root, "cases", CASES, 'kind = "numerical"')
    predicted(root, f"methods: {{only: [{RULE}, collapse, plate-faulkner-residual]}}\nstats: {{synthetic: true}}\n")
    return root


@pytest.mark.parametrize(
    ("method", "options"), [(RULE, None), (RULE, {"gamma_m": 1.1}), ("plate-faulkner-residual", None)]
)
def test_a_region_is_given_on_the_rules_basis_too(root, method, options):
    shared = {"numerical": True, "options": options, "workspace": root}
    line = panelbench.compare([method], table="regions", where="t > 0", **shared).iloc[0]
    (row,) = panelbench.compare([method], where=line["region"], **shared).to_dict("records")
    assert (line["n"], line["mean"], line["min"]) == pytest.approx((row["n"], row["mean"], row["min"]))

    inside = CASES.assign(beta=BETA).query(line["region"].replace("L / b", "L/b"))
    on_basis = inside.assign(w0_mode=np.minimum(inside["b"], inside["L"]) / 200, sigma_r=0.0)
    gain = run_method("collapse", on_basis)["P_pred_kN"] / run_method("collapse", inside)["P_pred_kN"]
    ratios = run_method(method, on_basis, **options or {})["ratio"]
    assert line["mean_rule_basis"] == pytest.approx((gain * ratios).mean(), rel=1e-4)


def test_an_option_is_set_for_one_comparison_only(root):
    means = [
        panelbench.compare([RULE], numerical=True, options=options, workspace=root)["mean"][0]
        for options in ({"gamma_m": 1.15}, None)
    ]
    assert means[0] == pytest.approx(1.15 * means[1])


def test_the_command_groups_on_bins_and_draws_against_arithmetic(root, cli, tmp_path):
    line = ["-C", root, "compare", "--numerical", "-m", RULE]
    done = cli(*line, "--by", "beta:1.5,2", "--format", "csv", "--x", "b / t", "--plot", tmp_path / "plot.svg")
    rows = [row.split(",")[1:3] for row in done.out.splitlines()[1:]]
    counts = np.bincount(np.digitize(BETA, [1.5, 2])).astype(str)
    assert rows == [list(row) for row in zip(["beta < 1.5", "1.5 <= beta < 2", "beta >= 2"], counts, strict=True)]
    assert "b / t" in (tmp_path / "plot.svg").read_text("utf-8")
    assert "on the rules' basis" in cli(*line, "--table", "regions").out
