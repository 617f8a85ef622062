import logging
import sys
from dataclasses import dataclass
from pathlib import Path

import pytest

from panelbench.cli.main import main
from panelbench.findings import log


@dataclass
class Finished:
    status: int
    out: str
    err: str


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
