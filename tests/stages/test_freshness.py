import shutil

import pytest

import panelbench
from panelbench.stages import freshness
from panelbench.stages.workspace import Workspace
from specimens import ROOT
from workspaces import contents, put, small_workspace


@pytest.fixture
def root(published_workspace, tmp_path):
    return shutil.copytree(published_workspace, tmp_path / "w")


def edit(path, old, new):
    assert old in path.read_text("utf-8")
    put(path, path.read_text("utf-8").replace(old, new, 1))


def due(root):
    """The stages that have a reason of their own to run."""
    return [stage for stage in freshness.STAGES if freshness.reason_to_run(Workspace(root), stage) is not None]


def test_a_run_with_nothing_changed_says_so_and_touches_nothing(cli, root):
    edit(root / "params.yaml", "stats:", "# A comment is no change.\nstats:")
    put(root / "raw/ssc-433/~$specimens.xlsx", "Nor is a spreadsheet's lock file.")
    before = contents(root)
    done = cli("-C", root, "run")
    assert (done.status, done.err.count("up to date, skipped")) == (0, 5)
    assert "--force" in done.out
    assert "`panelbench check` repeats its" in done.err
    assert contents(root) == before


@pytest.mark.parametrize(
    ("file", "old", "new", "stages"),
    [
        ("params.yaml", "beta: 3.8", "beta: 3.0", ["stats"]),
        ("params.yaml", "gamma_m: 1.0", "gamma_m: 1.1", ["predict", "stats"]),
        ("params.yaml", "cases: 1000", "cases: 100", ["buckling_study"]),
        ("raw/ssc-433/specimens.csv", "SP-A1", "SP-A9", ["ingest"]),
    ],
)
def test_a_change_is_noticed_by_its_stages_and_by_all_that_follow(root, caplog, file, old, new, stages):
    edit(root / file, old, new)
    assert due(root) == stages
    for stage, about in freshness.STAGES.items():
        caplog.clear()
        freshness.warn_if_stale(Workspace(root), stage)
        assert (f"{file} has changed" in caplog.text) == (stages[0] in (stage, *about.after)), stage


def test_a_single_stage_warns_of_older_results_before_it(cli, root):
    edit(root / "params.yaml", "beta: 3.8", "beta: 3.0")
    assert "`calibration` in params.yaml has changed since `stats` ran" in cli("-C", root, "report").err


@pytest.mark.parametrize(("name", "stages"), [("reports/tables/summary.tex", ["report"]), ("metrics.json", ["stats"])])
def test_a_lost_output_is_made_again(root, name, stages):
    (root / name).unlink()
    assert due(root) == stages


def test_a_damaged_table_is_refused_and_then_made_again(cli, root):
    path = root / "processed/buckling_summary.parquet"
    whole = path.read_bytes()
    path.write_bytes(whole[:100] + bytes([whole[100] ^ 1]) + whole[101:])
    assert "buckling_summary.parquet: This file is damaged" in cli("-C", root, "report").err
    assert panelbench.run(root).query("not skipped")["stage"].tolist() == ["buckling_study"]
    assert path.read_bytes() == whole


@pytest.mark.parametrize(
    ("source", "stages"),
    [
        ("cli/main.py", []),
        ("report/site/templates/base.html", ["report"]),
        ("fe/model.py", ["predict", "stats", "report"]),
        ("typed_columns/reader.py", ["ingest", "predict", "stats", "report"]),
    ],
)
def test_a_change_of_the_code_is_noticed_by_the_stages_that_use_it(root, monkeypatch, source, stages):
    sources = freshness._sources(freshness.PACKAGE)
    assert source in sources
    monkeypatch.setattr(freshness, "_sources", lambda _: sources | {source: "changed"})
    assert due(root) == stages


def test_a_users_method_and_the_files_beside_it_are_inputs(tmp_path):
    root = small_workspace(tmp_path, "methods: {only: [rankine], files: [methods/own.py]}\n")
    own = put(root / "methods/own.py", (ROOT / "examples/own_method.py").read_text("utf-8"))
    panelbench.run(root, stage="ingest")
    loads = []
    for change in (lambda: None, lambda: edit(own, "1 / euler", "2 / euler"), lambda: put(root / "methods/k.csv", "")):
        change()
        assert "predict" in due(root)
        panelbench.run(root, stage="predict")
        assert "predict" not in due(root)
        loads.append(panelbench.read_table("predictions", workspace=root)["P_pred_kN"].sum())
    assert loads[0] > loads[1] == loads[2]


def test_the_findings_of_a_refused_run_go_with_the_next(cli, tmp_path):
    root = small_workspace(tmp_path)
    panelbench.run(root, stage="ingest")
    (root / "raw/empty").mkdir()
    assert cli("-C", root, "run").status == 1
    shutil.rmtree(root / "raw/empty")
    assert "ingest" in due(root)
    panelbench.run(root, stage="ingest")
    assert not (root / freshness.REFUSED).exists()


def test_results_of_the_first_release_are_called_old_and_a_changed_campaign_comes_first(tmp_path, caplog):
    root = shutil.copytree(ROOT / "tests/formats/1", tmp_path / "w")
    freshness.warn_if_stale(Workspace(root), "ingest")
    edit(root / "raw/lab/specimens.csv", "007", "008")
    freshness.warn_if_stale(Workspace(root))
    assert "panelbench has changed" in caplog.messages[0]
    assert "raw/lab/specimens.csv has changed" in caplog.messages[1]
