"""Run the commands of docs/amend-a-rule.md, and write what they print into its console blocks: `make docs`.

They run in a scratch workspace with the shipped campaigns and the guide's one rule, which takes seconds.
"""

import io
import re
import shlex
import shutil
import sys
import tempfile
from contextlib import chdir, redirect_stdout
from pathlib import Path
from unittest.mock import patch

import yaml

from panelbench.cli.main import main

ROOT = Path(__file__).resolve().parents[1]
GUIDE = ROOT / "docs/amend-a-rule.md"
RULE = "iacs-s35"
BLOCK = re.compile(r"```(sh|console)\n(.*?)```", re.DOTALL)


def params(*methods: str) -> str:
    """The shipped settings, with these methods alone."""
    shipped = yaml.safe_load((ROOT / "params.yaml").read_text("utf-8"))
    return yaml.safe_dump(shipped | {"methods": shipped["methods"] | {"only": list(methods)}})


def printed(command: str, workspace: Path) -> str:
    """The standard output of a command that succeeds."""
    words, out = shlex.split(command), io.StringIO()
    with chdir(workspace), redirect_stdout(out), patch.object(sys, "argv", words):
        try:
            main()
        except SystemExit as stopped:
            if stopped.code:
                raise RuntimeError(f"{command} ended with the status {stopped.code}") from None
    if "--save" in words:
        (workspace / "params.yaml").write_text(params(RULE, words[words.index("--save") + 1]), "utf-8")
    return out.getvalue()


def renewed(workspace: Path) -> str:
    """The guide's text, from a workspace whose predictions are made."""

    def block(found: re.Match[str]) -> str:
        commands = re.findall(r"^(?:\$ )?(panelbench .*)$", found[2], re.MULTILINE)
        shown = "".join(f"$ {command}\n{printed(command, workspace)}" for command in commands)
        return f"```console\n{shown}```" if found[1] == "console" else found[0]

    return BLOCK.sub(block, GUIDE.read_text("utf-8"))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        shutil.copytree(ROOT / "raw", scratch / "raw")
        (scratch / "params.yaml").write_text(params(RULE), "utf-8")
        for stage in ("ingest", "predict"):
            printed(f"panelbench {stage}", scratch)
        GUIDE.write_text(renewed(scratch), "utf-8", newline="\n")
