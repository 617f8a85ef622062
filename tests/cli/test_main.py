import re

import pytest
import typer

from panelbench.cli.help import TASKS
from panelbench.cli.main import app
from workspaces import small_workspace

COMMANDS = {name: each for name, each in typer.main.get_command(app).commands.items() if not each.hidden}


@pytest.mark.parametrize("columns", ["50", "80", "200"])
def test_the_help_lists_every_command_under_a_task_with_its_whole_sentence(cli, monkeypatch, columns):
    monkeypatch.setenv("COLUMNS", columns)
    text = cli("--help").out
    assert re.findall(r"^(\w[\w ]*):$", text, re.MULTILINE) == ["Options", *TASKS]
    listed = re.findall(r"^  ([a-z-]+)  ", text[text.index("Get started") :], re.MULTILINE)
    assert listed[:3] == ["init", "run", "add"]
    assert sorted(listed) == sorted(COMMANDS)
    for command in COMMANDS.values():
        assert "".join(command.help.split("\n\n")[0].split()) in "".join(text.split())


@pytest.mark.parametrize(
    ("typed", "offered"),
    [("cal", ["calibrate"]), ("run --f", ["--force"]), ("compare -m csa-s1", ["csa-s136", "csa-s16"])],
)
def test_the_shell_completes_commands_flags_and_methods(cli, monkeypatch, tmp_path, typed, offered):
    monkeypatch.chdir(small_workspace(tmp_path))
    monkeypatch.setenv("_PANELBENCH_COMPLETE", "complete_bash")
    monkeypatch.setenv("COMP_WORDS", f"panelbench {typed}")
    monkeypatch.setenv("COMP_CWORD", str(len(typed.split())))
    assert cli().out.split() == offered
