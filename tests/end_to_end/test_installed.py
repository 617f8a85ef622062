"""The wheel, outside the checkout, as a new user meets it."""

import os
import re
import shutil
import subprocess
import sys
import sysconfig

import pandas as pd
import pytest

from specimens import PUBLISHED, ROOT

pytestmark = pytest.mark.xdist_group("installed")
BLOCKS = re.compile(r"^```(sh|python)\n(.*?)^```", re.DOTALL | re.MULTILINE)
DECIMAL = re.compile(r"(\d+\.\d+)")
GUIDES = sorted(path for path in (ROOT / "docs").rglob("*.md") if BLOCKS.search(path.read_text("utf-8")))
# Its blocks are signatures, and test_docstrings.py runs its examples.
GUIDES.remove(ROOT / "docs/reference/python.md")
# test_guide.py runs its blocks, together with its transcripts.
GUIDES.remove(ROOT / "docs/amend-a-rule.md")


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
    # Spare compiling `collapse` again. Numba takes a cache whose source has the same size and time.
    kernels, installed = (top / "panelbench/mechanics/collapse/kernels" for top in (ROOT / "pipeline", folder / "site"))
    shutil.copystat(kernels / "continuation.py", installed / "continuation.py")
    if (kernels / "__pycache__").is_dir():
        compiled = {"ignore": shutil.ignore_patterns("*.pyc"), "dirs_exist_ok": True}
        shutil.copytree(kernels / "__pycache__", installed / "__pycache__", **compiled)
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


def quicken(root):
    """Leave one method and the published tests."""
    (root / "params.yaml").write_text("methods: {only: [csa-s16]}\nbuckling_study: {cases: 30}\n")
    for campaign in (root / "raw").iterdir():
        if campaign.name not in PUBLISHED:
            shutil.rmtree(campaign)


def test_a_new_workspace_has_every_file_of_the_shipped_campaigns(workspace):
    shipped, copied = ({path.relative_to(root) for path in root.glob("raw/**/*")} for root in (ROOT, workspace))
    assert copied == shipped


def test_every_specimen_has_a_row_for_every_method(workspace):
    predictions = pd.read_parquet(workspace / "processed/predictions.parquet")
    assert (
        predictions.groupby("method").size().eq(len(pd.read_parquet(workspace / "processed/specimens.parquet"))).all()
    )
    assert not predictions.duplicated(["campaign", "specimen", "method"]).any()
    assert (predictions.status[predictions.campaign.isin(PUBLISHED)] != "not_converged").all()
    assert (predictions.reason[predictions.status != "ok"] != "").all()


def test_the_committed_reports_are_those_of_this_code(workspace):
    """If this fails, run `make report docs` and commit the result.

    `collapse` differs by up to 0.01 % between processors, which may round a last digit the other way.
    """
    committed = [ROOT / "reports/README.md", *(ROOT / "reports/tables").glob("published_*.md")]
    for path in [*committed, ROOT / "reports/tables/headline.md"]:
        stored, made = (DECIMAL.split(file.read_text("utf-8")) for file in (path, workspace / path.relative_to(ROOT)))
        assert stored[::2] == made[::2], path
        for one, other in zip(stored[1::2], made[1::2], strict=True):
            assert len(one.partition(".")[2]) == len(other.partition(".")[2]), path
            assert abs(int(one.replace(".", "")) - int(other.replace(".", ""))) <= 1, path


def test_dvc_repeats_only_what_a_change_touches(shell, tmp_path):
    def repeated(stages=""):
        return re.findall(r"Running stage '(.*)'", shell(f"dvc repro {stages}", tmp_path))

    shell("git init -q && panelbench init .", tmp_path)
    quicken(tmp_path)  # Its params.yaml leaves two sections out.
    shell("dvc repro && git add . && git -c user.name=test -c user.email=test@example.org commit -qm first", tmp_path)
    shutil.rmtree(tmp_path / "reports/tables")
    (tmp_path / "reports/figures/mine.png").write_text("mine")
    assert repeated() == ["report"]
    assert (tmp_path / "reports/tables/summary.csv").exists()
    assert (tmp_path / "reports/figures/mine.png").exists()
    shutil.copy(ROOT / "tests/formats/1/raw/lab/specimens.csv", tmp_path / "lab.csv")
    shell("panelbench add lab lab.csv && echo 'calibration: {beta: 3.0}' >> params.yaml", tmp_path)
    assert sorted(repeated("stats buckling-study")) == ["ingest", "predict", "split-params", "stats"]
    assert re.search(r"csa-s16\.n +13 +16", shell("dvc metrics diff", tmp_path))


@pytest.mark.parametrize("guide", GUIDES, ids=lambda path: path.name)
def test_the_commands_of_a_guide_run(shell, workspace, tmp_path, guide):
    copy = shutil.copytree(workspace, tmp_path / "mon étude")
    shutil.copytree(ROOT / "examples", copy / "examples")
    if guide.name == "add-a-campaign.md":  # It runs the pipeline again.
        quicken(copy)
    blocks = BLOCKS.findall(guide.read_text("utf-8"))
    # The test above runs DVC, and no test may change the user's shell.
    printed = [shell(code, copy, kind) for kind, code in blocks if not re.search("dvc repro|-completion", code)]
    assert printed
