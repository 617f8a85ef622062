"""Every command and function that reads a user's table has the same options for it."""

import inspect

import pytest
import typer

import panelbench
from panelbench.api.reading import Reading
from panelbench.cli.main import app
from panelbench.cli.reader_options import OPTIONS

TABLE = "specimen;b;tp;L;fy;Dicke des Stegs;hw\nA;600;10,5;2400;355;12;150\n"


@pytest.mark.parametrize("name", ["add", "assess", "explain", "simulate", "study", "buckle", "calibrate", "survey"])
def test_a_command_that_reads_a_table_has_every_option(name):
    flags = {flag for each in typer.main.get_command(app).commands[name].params for flag in each.opts}
    assert {flag for flag, *_ in OPTIONS.values()} <= flags


def test_the_functions_show_the_same_options_as_the_commands():
    assert list(OPTIONS) == list(Reading.__annotations__)
    assert set(OPTIONS) <= set(inspect.signature(panelbench.explain).parameters)


def test_explain_follows_its_own_advice(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "p.csv").write_text(TABLE)
    flags = ["--map", "Dicke des Stegs=tw", "--unit", "lengths=mm", "--unit", "stresses=MPa"]
    app(["explain", "A", "faulkner", "--file", "p.csv", *flags], standalone_mode=False)
    assert "A by faulkner" in capsys.readouterr().out
    with pytest.raises(panelbench.UsageError, match="--file"):
        panelbench.explain("A", "faulkner", sheet="Tests")
