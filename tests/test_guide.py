"""The guide to amending a rule shows what its commands print today."""

import logging
import re
import runpy
import shutil

from panelbench.findings import log
from specimens import PUBLISHED, ROOT
from synthetic_campaigns import predicted


def test_the_guides_commands_run_and_print_what_it_shows(tmp_path, monkeypatch):
    """If only the figures differ, run `make docs`."""
    for name, value in {"handlers": [], "propagate": True, "level": logging.NOTSET}.items():
        monkeypatch.setattr(log, name, value)
    script = runpy.run_path(str(ROOT / "docs/transcripts.py"))
    # The guide's figures rest on the tests and the bare plates alone.
    for name in (*PUBLISHED, "fe-plates"):
        shutil.copytree(ROOT / "raw" / name, tmp_path / "raw" / name)
    predicted(tmp_path, script["params"](script["RULE"]))
    assert script["renewed"](tmp_path) == script["GUIDE"].read_text("utf-8")


def test_the_example_in_python_declares_its_methods(tmp_path):
    page = (ROOT / "docs/reference/write-a-method.md").read_text("utf-8")
    (code,) = re.findall(r"```python\n(.*?)```", page, re.DOTALL)
    (tmp_path / "own.py").write_text(code)
    assert [method.fitted is not None for method in runpy.run_path(str(tmp_path / "own.py"))["METHODS"]] == [
        False,
        True,
    ]
