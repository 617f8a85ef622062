import errno
import os
import shutil
from pathlib import Path

import pytest

from panelbench.findings import DataError, UsageError
from panelbench.stages.destinations import write_file
from panelbench.stages.storage.new_folders import new_folder
from specimens import ROOT
from workspaces import contents, put, small_workspace


@pytest.fixture
def root(tmp_path):
    root = small_workspace(tmp_path / "w", "methods: {files: [rules/own.py]}\n")
    put(root / "rules/own.py", (ROOT / "examples/own_method.py").read_text("utf-8"))
    put(root / "processed/summary.parquet", "")
    (root / "link.csv").symlink_to(root / "raw/lab/specimens.csv")
    (root / "raw/lab/coupons.csv").symlink_to(put(tmp_path / "shared.csv", ""))
    shutil.copy(ROOT / "examples/panels.csv", root)
    return root


@pytest.mark.parametrize(
    "line",
    [
        "compare -o raw/lab/specimens.csv",
        "compare -o raw/lab/../lab/campaign.toml",
        "compare -o raw/lab/published.csv",
        "compare -o link.csv",
        "compare -o ../shared.csv",
        "check -o params.yaml",
        "methods -o rules/own.py",
        "methods -o processed/summary.parquet",
        "assess panels.csv -o ./panels.csv",
        "simulate A csa-s16 --file panels.csv -o panels.csv",
        "record panels.csv --plot raw/lab/records/curve.png",
        "buckle --a 1 --b 1 --t 1 --E 1 --plot both.png -o both.png",
    ],
)
def test_no_output_lands_on_an_input(cli, root, line):
    before = contents(root.parent)
    done = cli("-C", root, *line.split())
    assert done.status == 2
    assert Path(line.split()[-1]).name in done.err
    assert contents(root.parent) == before


def test_a_workspace_is_guarded_from_outside_too(cli, root):
    assert cli("-C", root.parent, "methods", "-o", "w/raw/lab/specimens.csv").status == 2
    assert cli("-C", root.parent, "methods", "-o", "w/methods.csv").status == 0


def test_a_failed_write_leaves_the_earlier_file_whole(tmp_path, monkeypatch):
    def half(path, data, write=Path.write_bytes):
        write(path, data[:2])
        raise OSError(errno.ENOSPC, "No space left on device")

    path = put(tmp_path / "out.csv", "earlier")
    monkeypatch.setattr(Path, "write_bytes", half)
    with pytest.raises(DataError, match=r"out\.csv: The disk is full"):
        write_file(path, "later")
    assert contents(tmp_path) == {"out.csv": b"earlier"}


def test_a_link_a_device_and_a_files_permissions_stay_what_they_are(tmp_path):
    path = put(tmp_path / "out.csv", "earlier")
    path.chmod(0o640)
    (tmp_path / "link.csv").symlink_to(path)
    write_file(tmp_path / "link.csv", "later")
    assert (path.read_text(), path.stat().st_mode & 0o777) == ("later", 0o640)
    os.mkfifo(tmp_path / "pipe")
    reader = os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK)
    write_file(tmp_path / "pipe", "through")
    assert os.read(reader, 99) == b"through"
    os.close(reader)


def test_a_new_folder_appears_whole_or_not_at_all(tmp_path):
    with pytest.raises(KeyboardInterrupt), new_folder(tmp_path / "lab") as folder:
        put(folder / "half.csv", "")
        raise KeyboardInterrupt
    with pytest.raises(UsageError, match="exists already"), new_folder(tmp_path / "lab") as slower:
        put(slower / "slower.csv", "")
        with new_folder(tmp_path / "lab") as quicker:
            put(quicker / "quicker.csv", "")
    assert list(contents(tmp_path)) == ["lab/quicker.csv"]
