"""Small workspaces for the tests of the stages."""

import shutil

from specimens import ROOT

QUICK = "methods: {only: [csa-s16]}\nstats: {resamples: 200}\nbuckling_study: {cases: 10}\n"


def small_workspace(root, params=QUICK):
    """Three synthetic specimens in the campaign `lab`. Nothing has been run."""
    shutil.copytree(ROOT / "tests/formats/1/raw", root / "raw")
    (root / "params.yaml").write_text(params)
    return root


def put(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, "utf-8")
    return path


def contents(root):
    """The bytes of every file but the lock's."""
    files = (path for path in root.rglob("*") if path.is_file() and path.name != ".lock")
    return {path.relative_to(root).as_posix(): path.read_bytes() for path in files}
