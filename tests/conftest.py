import logging
import os
import shutil
import sys
from dataclasses import dataclass
from pathlib import Path

import pytest
from filelock import FileLock

import panelbench
from panelbench.cli.main import main
from panelbench.findings import log
from specimens import init_published


@dataclass
class Finished:
    status: int
    out: str
    err: str


@pytest.fixture(scope="session", autouse=True)
def _own_cache(tmp_path_factory):
    """No test reads or fills the user's cache."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PANELBENCH_CACHE", str(tmp_path_factory.mktemp("cache")))
        yield


@pytest.fixture(scope="session")
def published_workspace(tmp_path_factory):
    """The published tests, run through every stage once for all processes. Copy it before you change anything."""
    base = tmp_path_factory.getbasetemp()
    shared = base.parent if "PYTEST_XDIST_WORKER" in os.environ else base
    root = shared / "published"
    with FileLock(shared / "published.lock"):
        if not (root / "reports/index.html").exists():
            shutil.rmtree(root, ignore_errors=True)
            panelbench.run(init_published(root))
    return root


@pytest.fixture
def cli(capsys, monkeypatch):
    """Run the command line in this process: `cli("assess", path, "--format", "csv")`."""

    def run(*arguments):
        with monkeypatch.context() as patch:
            patch.chdir(Path.cwd())
            patch.setattr(sys, "argv", ["panelbench", *map(str, arguments)])
            capsys.readouterr()
            with pytest.raises(SystemExit) as stopped:
                main()
        log.handlers, log.propagate = [], True
        log.setLevel(logging.NOTSET)
        return Finished(stopped.value.code or 0, *capsys.readouterr())

    return run
