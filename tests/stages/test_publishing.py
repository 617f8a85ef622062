import os
import stat
import time

import pandas as pd
import pytest

from panelbench.stages.publishing import publish
from panelbench.stages.workspace import Workspace
from workspaces import contents, put

FRAME = pd.DataFrame({"n": [1]})


def report(root, files, **options):
    with publish(Workspace(root, **options), "report") as out:
        for name, text in files.items():
            out.file(f"reports/{name}", text)
    return {name: content.decode() for name, content in contents(root / "reports").items() if name[0] != "."}


def test_left_overs_go_and_the_users_files_stay(tmp_path):
    report(tmp_path, {"figures/old.png": "1", "figures/drawn-on.png": "1"})
    put(tmp_path / "reports/figures/fig1.png", "mine")
    put(tmp_path / "reports/figures/drawn-on.png", "my arrows")
    found = report(tmp_path, {"figures/new.png": "2"})
    assert found == {"figures/new.png": "2", "figures/fig1.png": "mine", "figures/drawn-on.png": "my arrows"}


def test_a_users_file_with_the_name_of_an_output_stays_where_it_is(tmp_path, caplog):
    put(tmp_path / "reports/README.md", "mine")
    for version in "12":
        assert report(tmp_path, {"README.md": version}) == {"README.md": "mine", "README.panelbench.md": version}
    assert "README.panelbench.md" in caplog.text
    (tmp_path / "reports/README.md").unlink()
    assert report(tmp_path, {"README.md": "3"}) == {"README.md": "3"}


def test_every_edit_of_an_output_is_kept(tmp_path, caplog):
    for edit in ("first edit", "second edit"):
        report(tmp_path, {"a.csv": "ours"})
        put(tmp_path / "reports/a.csv", edit)
    found = report(tmp_path, {"a.csv": "ours"})
    assert found == {"a.csv": "ours", "a.edited.csv": "first edit", "a.edited-2.csv": "second edit"}
    assert "reports/a.edited-2.csv" in caplog.text


def test_a_report_of_the_first_release_is_known_by_its_links_and_an_edit_by_its_time(tmp_path):
    title = "<title>Results · panelbench</title>"
    ours = {
        "index.html": f'{title}<a href="tables/a.csv"><a href="specimens/S.html#top"><a href="specimens/S.html">',
        "specimens/S.html": f'{title}<img src="../specimens/S-curves.svg"><a href="../../params.yaml">',
        "specimens/S-curves.svg": "",
        "tables/a.csv": "old",
        "README.md": "# Results\n\n`panelbench run` writes this folder.",
    }
    mine = {"figures/fig1.png": "mine", "tables/mine.csv": "mine", "specimens/notes.html": "mine"}
    for name, text in {**ours, **mine, "../params.yaml": ""}.items():
        put(tmp_path / "reports" / name, text)
    os.utime(tmp_path / "reports/README.md", (0, time.time() + 3600))
    new = {"index.html": "new", "README.md": "new", "tables/a.csv": "new"}
    assert report(tmp_path, new) == new | mine | {"README.edited.md": ours["README.md"]}
    assert (tmp_path / "params.yaml").exists()


def test_a_report_that_has_lost_its_receipt_is_renewed_whole(tmp_path):
    report(tmp_path, {"README.md": "`panelbench run` writes this folder.", "assets/data.js": "old"})
    (tmp_path / "reports/.report.json").unlink()
    put(tmp_path / "reports/index.html", "mine")
    found = report(tmp_path, {"assets/data.js": "new", "index.html": "new"})
    assert (found["assets/data.js"], found["assets/data.edited.js"], found["index.html"]) == ("new", "old", "mine")


def test_a_users_tables_and_metrics_survive(tmp_path):
    (tmp_path / "processed/records").mkdir(parents=True)
    for name in ("summary", "records/mine-01234567"):
        FRAME.to_parquet(tmp_path / f"processed/{name}.parquet")
    put(tmp_path / "metrics.json", '{"accuracy": 0.9}')
    (tmp_path / "raw").mkdir()
    before = contents(tmp_path)
    with publish(Workspace(tmp_path), "ingest") as out:
        out.table("summary", FRAME)
        out.file("metrics.json", "{}")
    after = contents(tmp_path)
    assert after["processed/summary.edited.parquet"] == before.pop("processed/summary.parquet")
    assert before.items() <= after.items()
    assert after["metrics.panelbench.json"] == b"{}"


def test_an_unchanged_file_is_left_alone_unless_forced(tmp_path):
    report(tmp_path, {"a.csv": "same"})
    os.utime(tmp_path / "reports/a.csv", (0, 0))
    for force in (False, True):
        report(tmp_path, {"a.csv": "same"}, force=force)
        assert ((tmp_path / "reports/a.csv").stat().st_mtime > 0) == force


def test_outputs_get_the_group_and_permissions_of_their_folder(tmp_path):
    groups = [4321] if os.geteuid() == 0 else sorted(set(os.getgroups()) - {os.getegid()})
    if not groups:
        pytest.skip("The user is in one group only.")
    (tmp_path / "reports").mkdir()
    os.chown(tmp_path / "reports", -1, groups[0])
    (tmp_path / "reports").chmod(0o775 | stat.S_ISGID)
    report(tmp_path, {"index.html": "", "tables/a.csv": ""})
    usual = put(tmp_path / "reports/mine.txt", "").stat()
    for name in ("index.html", "tables/a.csv"):
        made = (tmp_path / "reports" / name).stat()
        assert (made.st_gid, made.st_mode) == (groups[0], usual.st_mode)
