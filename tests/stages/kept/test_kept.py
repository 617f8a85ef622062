import shutil

import pytest

import panelbench
from panelbench.findings import DataError
from panelbench.measurements import collect
from panelbench.report import assemble
from panelbench.stages import ingest, predict
from specimens import ROOT
from workspaces import QUICK, contents, put, small_workspace


def spy(monkeypatch, module, name):
    """The first argument of each call."""
    calls, original = [], getattr(module, name)
    monkeypatch.setattr(module, name, lambda first, *rest: calls.append(first) or original(first, *rest))
    return calls


def add_cases(root, name):
    """Made-up numerical cases, with a column of their own."""
    table, settings = ((root / "raw/lab" / file).read_text("utf-8") for file in ("specimens.csv", "campaign.toml"))
    put(root / f"raw/{name}/specimens.csv", table.replace("remark", f"by {name}").replace("400", str(420 + len(name))))
    put(root / f"raw/{name}/campaign.toml", settings.replace("synthetic = true", 'kind = "numerical"'))


def test_a_run_after_a_campaign_is_added_keeps_the_others_and_equals_a_forced_one(tmp_path, monkeypatch, caplog):
    monkeypatch.setenv("LOKY_MAX_CPU_COUNT", "1")  # Only calls in this process can be watched.
    monkeypatch.setattr(assemble, "JOURNAL_KINDS", ("svg",))  # Drawing is most of this test's time.
    root = small_workspace(tmp_path, QUICK.replace("csa-s16", "csa-s16, collapse"))
    shutil.copytree(ROOT / "examples/synthetic-campaign", root / "raw/measured")
    add_cases(root, "fe")
    panelbench.run(root)
    # It comes first in the tables, and brings a column of its own.
    table = (root / "raw/lab/specimens.csv").read_text("utf-8").replace("remark", "welder").replace(",7,", ",7.5,")
    put(shutil.copytree(root / "raw/lab", root / "raw/added") / "specimens.csv", table)
    kept = [
        *root.glob("processed/records/*"),
        *root.glob("reports/specimens/*"),
        root / "reports/figures/buckling_diagrams.svg",
        *root.glob("processed/numerical_*"),
        *root.glob("reports/**/*numerical*"),
    ]
    written = [path.stat().st_mtime_ns for path in kept]
    read, predicted = spy(monkeypatch, collect, "reduce_record"), spy(monkeypatch, predict, "predict_with_curves")
    caplog.set_level("INFO")

    assert panelbench.run(root).query("skipped")["stage"].tolist() == ["buckling_study"]
    assert (read, [set(rows["campaign"]) for rows in predicted]) == ([], [{"added"}])
    assert [path.stat().st_mtime_ns for path in kept] == written
    assert caplog.text.count("the numerical cases are unchanged") == 2
    add_cases(root, "more-fe")
    panelbench.run(root)
    assert "the tests are unchanged" in caplog.text
    before = contents(root)
    assert not panelbench.run(root, force=True)["skipped"].any()
    assert (len(read), len(predicted)) == (3, 7)
    after = contents(root)
    assert [name for name in before | after if before.get(name) != after.get(name)] == []


def test_only_a_record_whose_file_or_specimen_has_changed_is_read_again(tmp_path, monkeypatch):
    folder = shutil.copytree(ROOT / "examples/synthetic-campaign", tmp_path / "raw/measured")
    panelbench.run(tmp_path, stage="ingest")
    read = spy(monkeypatch, collect, "reduce_record")
    with (folder / "records/SYN-1.csv").open("a") as record:
        record.write("\n")
    panelbench.run(tmp_path, stage="ingest")
    assert [path.name for path in read] == ["SYN-1.csv"]
    before = panelbench.read_table("records", workspace=tmp_path)["axial_stiffness"]
    put(folder / "specimens.csv", (folder / "specimens.csv").read_text("utf-8").replace("1600", "2000"))
    panelbench.run(tmp_path, stage="ingest")
    after = panelbench.read_table("records", workspace=tmp_path)["axial_stiffness"]
    assert (after / before).tolist() == pytest.approx([0.8] * 3)


def test_a_file_that_is_saved_during_the_ingest_is_not_taken_for_ingested(tmp_path, monkeypatch):
    root, original = small_workspace(tmp_path), ingest.tables_of
    monkeypatch.setattr(ingest, "tables_of", lambda read: put(root / "raw/lab/specimens.csv", "") and original(read))
    with pytest.raises(DataError, match=r"specimens\.csv: This file changed while"):
        panelbench.run(root, stage="ingest")
    assert not (root / "processed/specimens.parquet").exists()
