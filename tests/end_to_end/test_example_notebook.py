"""The example notebook runs from top to bottom."""

import ast
import json
import shutil
import tempfile

import panelbench
from specimens import PUBLISHED, ROOT
from workspaces import QUICK, contents

CELLS = json.loads((ROOT / "examples/three-jobs.ipynb").read_text("utf-8"))["cells"]
CODE = [cell for cell in CELLS if cell["cell_type"] == "code"]


def run_cell(cell, names):
    """The value of its last line, as a notebook would show it."""
    *statements, last = ast.parse("".join(cell["source"])).body
    exec(compile(ast.Module(statements, []), cell["id"], "exec"), names)
    return eval(compile(ast.Expression(last.value), cell["id"], "eval"), names)


def test_it_is_stored_without_outputs():
    assert [cell["id"] for cell in CODE if cell["outputs"] or cell["execution_count"]] == []


def test_it_does_the_three_jobs_in_a_scratch_workspace(tmp_path, monkeypatch):
    def init_small(folder, init=panelbench.init):
        """With one method and no numerical cases, which would take most of the time."""
        root = init(folder)
        (root / "params.yaml").write_text(QUICK.replace("csa-s16", "dnv-rp-c201"))
        for campaign in (root / "raw").iterdir():
            if campaign.name not in PUBLISHED:
                shutil.rmtree(campaign)
        return root

    monkeypatch.setattr(panelbench, "init", init_small)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    monkeypatch.chdir(shutil.copytree(ROOT / "examples", tmp_path / "checkout/examples"))
    before, names = contents(tmp_path / "checkout"), {}
    shown = [run_cell(cell, names) for cell in CODE]

    views = [value._repr_html_() for value in shown if hasattr(value, "_repr_html_")]
    assert any("Recommended factor" in view for view in views if view)
    assert "synthetic-demo" in set(names["comparison"]["campaign"])
    assert names["calibration"].n_synthetic == 0
    assert names["checked"]["factor"].iloc[0] == names["calibration"].gamma_M_star_recommended
    assert names["checked"]["utilisation"].iloc[0] > 0
    assert list(tmp_path.glob("*/reports/index.html")) == [names["workspace"] / "reports/index.html"]
    assert contents(tmp_path / "checkout") == before
