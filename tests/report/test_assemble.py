"""The report's files."""

import ast
import re
import shutil
import subprocess
import sys

import openpyxl
import pandas as pd
import pytest

from awkward_workspace import NAMES, OUTSIDE, PANELS, PLATES, program
from panelbench.report.writers.latex import NOT_IN_DEFAULT_FONT, escape_latex
from specimens import ROOT

pytestmark = pytest.mark.xdist_group("report")


def test_names_stay_text_in_the_workbook_and_make_no_paths(reports):
    book = openpyxl.load_workbook(reports / "tables.xlsx", read_only=True)
    cells = [row[1] for row in book["ratios_collapse"].iter_rows()]
    assert {cell.value for cell in cells if cell.data_type == "s"} >= set(NAMES)
    assert len(list(reports.glob("specimens/*.html"))) == 25 + 3 + len(NAMES)
    assert len(book.sheetnames) - 1 == len(list(reports.glob("tables/*.csv"))) == len(list(reports.glob("tables/*.md")))


def own_characters():
    """All in the texts of the package that can reach a table, and in the bundled campaigns."""
    layers = ("api", "cli", "fe", "fields/labels", "method_runs", "methods", "report", "stages", "stats")
    sources = [path for layer in layers for path in (ROOT / "pipeline/panelbench" / layer).rglob("*.py")]
    nodes = (node for path in sources for node in ast.walk(ast.parse(path.read_text("utf-8"))))
    texts = [node.value for node in nodes if isinstance(node, ast.Constant) and isinstance(node.value, str)]
    texts += [path.read_text("utf-8-sig") for path in ROOT.glob("raw/*/*.*") if path.suffix in (".csv", ".toml")]
    return sorted(mark for mark in set("".join(texts)) if not mark.isascii() and mark.isprintable())


def test_every_latex_table_compiles_and_prints_every_character_of_ours(reports, tmp_path):
    tables = "\\clearpage\n".join(path.read_text("utf-8") for path in sorted(reports.glob("tables/*.tex")))
    tables += escape_latex(" ".join(mark for mark in own_characters() if mark not in NOT_IN_DEFAULT_FONT))
    preamble = r"\documentclass{article}\usepackage{booktabs,longtable}\begin{document}"
    (tmp_path / "all.tex").write_text(f"{preamble}\n{tables}\\end{{document}}\n", "utf-8")
    command = [program("pdflatex"), "-interaction=nonstopmode", "-halt-on-error", "all.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, errors="replace")
    assert done.returncode == 0, done.stdout[-1500:]
    read = subprocess.run([program("pdftotext"), "all.pdf", "-"], cwd=tmp_path, capture_output=True, check=True)
    text = read.stdout.decode()
    assert re.findall(r"\[U\+\w+\]", text) == []
    assert "†" in text and "γ" in text


def test_outside_predictions_are_scored_and_synthetic_data_are_not(reports):
    summary = pd.read_csv(reports / "tables/summary.csv").set_index("method")
    assert summary.loc[OUTSIDE, "mean"] == pytest.approx((780 + 950 + 1100) / 3000)
    assert summary.loc["csa-s16", "n"] == 13 + len(NAMES) - 1


def test_numerical_cases_have_tables_of_their_own_and_are_never_called_tests(reports):
    for path in reports.glob("tables/*.csv"):
        text = path.read_text("utf-8")
        if path.stem.startswith("numerical_"):
            assert "SP-A1" not in text, path.name
            assert (
                re.findall(r"(?<![a-z])tests?(?![a-z]).{0,30}", path.with_suffix(".md").read_text("utf-8").lower())
                == []
            )
        elif path.stem not in ("campaigns", "findings", "inputs"):
            assert "made-up-fe" not in text, path.name
    assert len(pd.read_csv(reports / "tables/numerical_cases.csv")["sigma_FE [MPa]"]) == PANELS + PLATES


def test_a_ratio_of_a_test_that_did_not_collapse_is_marked(reports):
    ratios = pd.read_csv(reports / "tables/ratios_collapse.csv")
    assert ratios.loc[ratios.collapsed == "no", "specimen"].tolist() == NAMES[-1:]


def test_the_same_input_gives_the_same_bytes(reports, tmp_path):
    again = shutil.copytree(reports.parent, tmp_path / "again", ignore=shutil.ignore_patterns("reports", "processed"))
    subprocess.run([sys.executable, "-m", "panelbench", "-C", again, "run"], check=True, capture_output=True)
    made = [
        path.relative_to(reports.parent)
        for top in ("reports", "processed")
        for path in reports.parent.glob(f"{top}/**/*.*")
    ]
    assert [name for name in made if (again / name).read_bytes() != (reports.parent / name).read_bytes()] == []
