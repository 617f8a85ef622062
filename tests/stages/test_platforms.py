"""What Windows, a Mac, Excel, OneDrive and a killed command do to a workspace, by mocks."""

import os
import shutil
import subprocess
import sys

import pandas as pd
import pytest
import typer

import panelbench
from panelbench.findings import DataError
from panelbench.stages import freshness, ingest
from panelbench.stages.destinations import write_file
from panelbench.stages.publishing import publish
from panelbench.stages.storage.new_folders import new_folder
from panelbench.stages.workspace import Workspace
from specimens import ROOT
from workspaces import put, small_workspace

ADDING = """
import sys
from pathlib import Path
from panelbench.stages.storage.new_folders import new_folder

with new_folder(Path(sys.argv[1])):
    print("filling", flush=True)
    sys.stdin.read()
"""


@pytest.fixture
def root(published_workspace, tmp_path):
    return shutil.copytree(published_workspace, tmp_path / "w")


def test_a_read_only_workspace_is_read(root):
    (root / "processed").chmod(0o555)
    try:
        assert len(panelbench.compare(["csa-s16"], workspace=root)) == 1
    finally:
        (root / "processed").chmod(0o755)


def test_a_stage_in_a_read_only_workspace_names_the_folder(tmp_path, monkeypatch):
    """By mocks, since the administrator may write anywhere."""

    def denied(path, *_, **__):
        raise PermissionError(13, "Permission denied", str(path))

    monkeypatch.setattr(os, "mkdir", denied)
    monkeypatch.setattr(os, "access", lambda _, mode: mode != os.W_OK)
    with pytest.raises(DataError, match="this folder is read-only"), publish(Workspace(tmp_path), "report"):
        pass


def test_the_system_s_own_files_change_nothing(root):
    for name in ("desktop.ini", "Thumbs.db", ".DS_Store", "._specimens.csv", ".ipynb_checkpoints/a.csv"):
        put(root / "raw/ssc-433" / name, "litter")
    put(root / "raw/__MACOSX/ssc-433/._specimens.csv", "litter")
    assert freshness.reason_to_run(Workspace(root), "ingest") is None


def test_new_permissions_are_no_change_of_a_file(root):
    before = ingest._signatures(Workspace(root))
    (root / "raw/ssc-433/specimens.csv").chmod(0o600)
    assert ingest._signatures(Workspace(root)) == before


def test_a_file_that_is_held_for_a_moment_is_tried_again(tmp_path, monkeypatch):
    held = set()

    def scanned(source, target, replace=os.replace):
        if source not in held:
            held.add(source)
            raise PermissionError(13, "The file is being used by another process")
        replace(source, target)

    monkeypatch.setattr(os, "replace", scanned)
    with publish(Workspace(tmp_path), "report") as out:
        out.file("reports/a.txt", "a")
    with new_folder(tmp_path / "raw/lab") as folder:
        write_file(folder / "b.txt", "b")
    assert [(tmp_path / name).read_text() for name in ("reports/a.txt", "raw/lab/b.txt")] == ["a", "b"]


def test_the_next_command_removes_what_a_killed_add_left_and_not_before(root):
    line = [sys.executable, "-c", ADDING, root / "raw/lab"]
    with subprocess.Popen(line, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as adding:
        assert adding.stdout.readline().strip() == b"filling"
        with Workspace(root).locked():
            assert len(list(root.glob("raw/.staging-*"))) == 1
        adding.kill()
    with Workspace(root).locked():
        assert not list(root.glob("raw/.staging-*"))


def test_a_file_s_name_is_no_pattern_on_windows(cli, monkeypatch):
    seen = {}
    monkeypatch.setattr(typer.core.TyperGroup, "main", lambda *_, **options: sys.exit(seen.update(options)))
    cli("assess", "panels[1].csv")
    assert seen["windows_expand_args"] is False


def test_excel_and_pandas_read_a_csv_with_greek_letters_alike(cli, root):
    cli("methods", "-o", root / "methods.csv")
    tables = [root / "methods.csv", *root.glob("reports/tables/*.csv")]
    marked = [path for path in tables if path.read_bytes().startswith(b"\xef\xbb\xbf")]
    assert marked == [path for path in tables if not path.read_bytes().isascii()]
    assert pd.read_csv(marked[0]).columns[0] == "method"


@pytest.mark.parametrize("home", ["methods", "mine"])
def test_an_edited_helper_is_noticed_and_run_in_its_new_state(tmp_path, home, monkeypatch):
    """It lies in a linked folder, is imported inside a function, and keeps its size and time."""
    monkeypatch.setattr(sys, "dont_write_bytecode", False)
    root = small_workspace(tmp_path / "w", f"methods: {{only: [rankine], files: [{home}/own.py]}}\n")
    source = (ROOT / "examples/own_method.py").read_text("utf-8").replace("1 / euler", "factor() / euler")
    put(root / home / "own.py", f"{source}\n\ndef factor():\n    from linked.helper import K\n\n    return K\n")
    helper = put(tmp_path / "elsewhere/helper.py", "K = 1\n")
    (root / home / "linked").symlink_to(helper.parent, target_is_directory=True)
    (helper.parent / "loop").symlink_to(helper.parent, target_is_directory=True)

    def state():
        place = Workspace(root)
        loads = panelbench.assess(ROOT / "examples/panels.csv", workspace=root)["P_pred_kN"]
        return [path.read_bytes() for path in freshness.input_files(place, "predict")], loads.sum()

    (inputs, load), written = state(), helper.stat()
    put(helper, "K = 2\n")
    os.utime(helper, ns=(written.st_atime_ns, written.st_mtime_ns))
    new_inputs, new_load = state()
    assert new_inputs != inputs
    assert new_load < load


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_params_yaml_as_editors_save_it(tmp_path, encoding):
    (tmp_path / "params.yaml").write_bytes("# µ\r\nstats:\xa0{synthetic:\xa0true}\r\n".encode(encoding))
    assert Workspace(tmp_path).params == {"stats": {"synthetic": True}}


def test_a_misnamed_or_tabbed_params_yaml_is_not_passed_over(tmp_path, caplog):
    (tmp_path / "raw").mkdir()
    path = put(tmp_path / "params.yaml.txt", "stats:\n\tsynthetic: true\n")
    assert Workspace(tmp_path).params == {}
    assert "params.yaml.txt is not read" in caplog.text
    path.rename(tmp_path / "params.yaml")
    with pytest.raises(DataError, match=r"row 2.*spaces, not tabs"):
        _ = Workspace(tmp_path).params
