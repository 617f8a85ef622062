"""The wheel, outside the checkout, as a new user meets it."""

import os
import re
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import pandas as pd
import pytest
import yaml

from panelbench.campaigns.dataset import SPECS
from panelbench.stages import buckling_study, predict, report, stats
from specimens import ROOT

pytestmark = pytest.mark.xdist_group("installed")
BLOCKS = re.compile(r"^```(sh|python)\n(.*?)^```", re.DOTALL | re.MULTILINE)
GUIDES = sorted(path.name for path in (ROOT / "docs").glob("*.md") if BLOCKS.search(path.read_text("utf-8")))


@pytest.fixture(scope="module")
def shell(tmp_path_factory):
    """Run a script with the built wheel ahead of the checkout, and return what it prints."""
    folder = tmp_path_factory.mktemp("wheel")
    for arguments in (
        ["build", "--no-isolation", "--outdir", folder, ROOT],
        [
            "pip",
            "install",
            "--no-deps",
            "--no-index",
            "--find-links",
            folder,
            "--target",
            folder / "site",
            "panelbench",
        ],
    ):
        subprocess.run([sys.executable, "-m", *arguments], check=True, capture_output=True)
    path = os.pathsep.join([str(folder / "site/bin"), sysconfig.get_path("scripts"), os.environ["PATH"]])
    environment = {**os.environ, "PYTHONPATH": str(folder / "site"), "PATH": path, "DVC_NO_ANALYTICS": "1"}
    environment["DVC_SITE_CACHE_DIR"] = str(folder / "dvc")

    def run(script, cwd, language="sh"):
        command = ["bash", "-euc", script] if language == "sh" else [sys.executable, "-c", script]
        done = subprocess.run(command, cwd=cwd, env=environment, capture_output=True, encoding="utf-8")
        assert done.returncode == 0, f"{script}\n{done.stdout}\n{done.stderr}"
        assert "Traceback" not in done.stderr
        return done.stdout

    assert str(folder) in run("import panelbench; print(panelbench.__file__)", folder, "python")
    return run


@pytest.fixture(scope="module")
def workspace(shell, tmp_path_factory):
    folder = tmp_path_factory.mktemp("user") / "Essais à Brest"
    folder.mkdir()
    shell("panelbench init w && panelbench -C w run", folder)
    return folder / "w"


def test_every_specimen_has_a_row_for_every_method(workspace):
    predictions = pd.read_parquet(workspace / "processed/predictions.parquet")
    assert predictions.groupby("method").size().eq(25).all()
    assert not predictions.duplicated(["campaign", "specimen", "method"]).any()
    assert (predictions.status != "not_converged").all()
    assert (predictions.reason[predictions.status != "ok"] != "").all()


def test_the_committed_reports_are_those_of_this_code(workspace):
    """If this fails, run `make report docs` and commit the result."""
    committed = [ROOT / "reports/README.md", *(ROOT / "reports/tables").glob("published_*.md")]
    for path in [*committed, ROOT / "reports/tables/headline.md"]:
        assert path.read_text("utf-8") == (workspace / path.relative_to(ROOT)).read_text("utf-8"), path


def test_dvc_knows_every_table_that_a_stage_reads_or_writes(workspace):
    stages = yaml.safe_load((ROOT / "dvc.yaml").read_text("utf-8"))["stages"]

    def tables(stage, key):
        paths = (entry if isinstance(entry, str) else next(iter(entry)) for entry in stages[stage].get(key, ()))
        return {Path(path).stem for path in paths if path.endswith(".parquet")}

    written = {"predict": predict.TABLES, "stats": stats.TABLES, "buckling-study": buckling_study.TABLES}
    written["ingest"] = [*(spec.name for spec in SPECS), "findings"]
    assert {stage: tables(stage, "outs") for stage in written} == {s: set(names) for s, names in written.items()}
    assert {path.stem for path in workspace.glob("processed/*.parquet")} == set().union(*written.values())
    for name, stage in (("predict", predict), ("stats", stats), ("report", report)):
        assert tables(name, "deps") == set(stage.READS)


def test_dvc_reruns_only_what_a_new_campaign_touches_and_shows_its_effect(shell, tmp_path):
    shell("git init -q && panelbench init .", tmp_path)
    (tmp_path / "params.yaml").write_text(
        "methods: {only: [csa-s16]}\nstats: {}\ncalibration: {}\nbuckling_study: {cases: 30}\n"
    )
    shell("dvc repro && git add . && git -c user.name=test -c user.email=test@example.org commit -qm first", tmp_path)
    assert "Running stage" not in shell("dvc repro", tmp_path)
    shutil.copy(ROOT / "tests/formats/1/raw/lab/specimens.csv", tmp_path / "lab.csv")
    shell("panelbench add lab lab.csv", tmp_path)
    ran = re.findall(r"Running stage '(.*)'", shell("dvc repro stats buckling-study", tmp_path))
    assert ran == ["ingest", "predict", "stats"]
    assert re.search(r"csa-s16\.n +13 +16", shell("dvc metrics diff", tmp_path))


@pytest.mark.parametrize("guide", GUIDES)
def test_the_commands_of_a_guide_run(shell, workspace, tmp_path, guide):
    copy = shutil.copytree(workspace, tmp_path / "mon étude")
    shutil.copytree(ROOT / "examples", copy / "examples")
    if guide == "add-a-campaign.md":  # It runs the pipeline again, which one method makes quick.
        (copy / "params.yaml").write_text("methods: {only: [csa-s16]}\nbuckling_study: {cases: 30}\n")
    blocks = BLOCKS.findall((ROOT / "docs" / guide).read_text("utf-8"))
    # The fixture has just run the whole pipeline, and the test above runs DVC.
    skipped = [("sh", "panelbench run\n")] * (guide == "regenerate-tables.md")
    printed = [
        shell(code, copy, kind) for kind, code in blocks if (kind, code) not in skipped and "dvc repro" not in code
    ]
    assert printed
