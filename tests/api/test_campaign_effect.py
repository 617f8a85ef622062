"""`compare --without`, on the published tests and a synthetic campaign with one typing error."""

import io
import shutil

import numpy as np
import pandas as pd
import pytest

import panelbench
from specimens import PUBLISHED, ROOT, random_table
from synthetic_campaigns import errors, run_stages, with_results, write_campaign
from workspaces import small_workspace

PARAMS = "methods: {only: [csa-s136, dnv-rp-c201]}\nstats: {synthetic: true, resamples: 200}\n"
COMPARED = ["n", "mean", "cov", "rank", "gamma_M_star_recommended"]


@pytest.fixture(scope="module")
def before_and_after(tmp_path_factory):
    """The comparison before the campaign `new` was added, and the workspace after."""
    root = tmp_path_factory.mktemp("effect")
    for name in PUBLISHED:
        shutil.copytree(ROOT / "raw" / name, root / "raw" / name)
    write_campaign(
        root, "cases", with_results(random_table(12, 1), "csa-s136", errors(12, 0.9, 0.08)), 'kind = "numerical"'
    )
    run_stages(root, PARAMS)
    before = panelbench.compare(workspace=root)
    ratios = np.array([1.0, 1.05, 1.1, 0.5, 1.02])
    write_campaign(root, "new", with_results(random_table(5, 2).assign(specimen=list("ABCDE")), "csa-s136", ratios))
    run_stages(root, PARAMS)
    return before, root


def table(cli, root, *arguments):
    done = cli("-C", root, "compare", *arguments, "--format", "csv")
    return pd.read_csv(io.StringIO(done.out)).set_index(["method", "league"]), done.err


def test_the_figures_without_a_campaign_are_those_from_before_it_was_added(before_and_after):
    before, root = before_and_after
    found = panelbench.compare(without="new", workspace=root).set_index(["method", "league"])
    for expected, ending in ((before, "_without"), (panelbench.compare(workspace=root), "")):
        expected = expected.set_index(["method", "league"])[COMPARED].astype(float)
        shown = found.loc[expected.index, [name + ending for name in COMPARED]].astype(float)
        np.testing.assert_allclose(shown, expected, rtol=1e-8)


def test_only_the_mistyped_result_is_named(cli, before_and_after, tmp_path):
    root = before_and_after[1]
    row = table(cli, root, "--without", "new")[0].loc["csa-s136", "collapse"]
    assert (row.n_new, row.surprises) == (5, "D")
    assert row.expected_low < row.mean_without < row.expected_high
    out = cli("-C", root, "compare", "--without", "new", "-m", "csa-s136", "--plot", tmp_path / "new.svg").out
    assert "4 of the 5 new test(s)" in out and "Outside: D." in " ".join(out.split())
    assert max(map(len, out.splitlines())) <= 100
    assert all("SYNTHETIC" in text for text in (out, (tmp_path / "new.svg").read_text("utf-8")))


def test_a_numerical_campaign_changes_no_figure_of_the_tests_but_the_factor(cli, before_and_after):
    found, err = table(cli, before_and_after[1], "--without", "cases")
    assert list(found.n) == list(found.n_without)
    assert "--numerical" in err


def test_the_only_campaign_leaves_nothing(cli, before_and_after):
    found = table(cli, before_and_after[1], "--without", "cases", "--numerical")[0]
    assert (found.n_without == 0).all() and found.expected_low.isna().all()


@pytest.mark.parametrize("arguments", [["old"], ["new", "--by", "campaign"], ["new", "--table", "pairs"]])
def test_bad_usage_is_status_2(cli, before_and_after, arguments):
    done = cli("-C", before_and_after[1], "compare", "--without", *arguments)
    assert (done.status, done.out) == (2, "")


def test_a_run_that_meets_a_new_campaign_ends_with_the_command(cli, tmp_path, monkeypatch):
    root, run = small_workspace(tmp_path), panelbench.run
    # The hint rests on ingest alone.
    monkeypatch.setattr("panelbench.api.pipeline.run", lambda force: run(stage="ingest"))
    assert "--without" not in cli("-C", root, "run").out
    write_campaign(root, "lab 2", random_table(3, 1, sigma_test=150.0))
    assert cli("-C", root, "run").out.splitlines()[-1].endswith('panelbench compare --without "lab 2" --synthetic')
    assert "--without" not in cli("-C", root, "run").out
