"""`study`, and `shell-fe` through the commands. The panels are synthetic square plates, which solve in a second."""

import os
import signal
import subprocess
import sys
import time

import pandas as pd
import psutil
import pytest

import panelbench
from fe_cases import needs_solver
from panelbench.fe import batch
from panelbench.findings import DataError, UsageError
from specimens import ROOT

RANGES = """seed = 3
cases = 2
[ranges]
stiffener = "none"
b = [600, 900]
aspect = 1
beta = [1.5, 2.5]
fy = 315
"""
HEADER = "specimen,stiffener,b [mm],t [mm],L [mm],fy [MPa],E [MPa],w0_mode [mm],sigma_r [MPa]"
NAME = "=x; $(touch y) *STEP"
# β = 2.5 and w0 = b/200, for which OpenSees gives 0.669 fy.
SQUARE = "none,800,12.513,800,315,206000,4,0"


@pytest.fixture
def place(tmp_path, monkeypatch):
    (tmp_path / "raw").mkdir()
    (tmp_path / "params.yaml").write_text("methods: {only: [plate-faulkner]}\n")
    (tmp_path / "ranges.toml").write_text(RANGES)
    (tmp_path / "plates.csv").write_text(f"{HEADER}\n{NAME},{SQUARE}\n")
    monkeypatch.chdir(tmp_path)
    return tmp_path


def no_solving(monkeypatch):
    monkeypatch.setattr(batch, "Search", lambda *_: pytest.fail("the cache should have served"))


@needs_solver
def test_a_study_is_an_ordinary_numerical_campaign_and_resumes_from_the_cache(cli, place, monkeypatch):
    done = cli("study", "mine", "ranges.toml")
    assert "2 numerical case(s), of which 2 passed their peak" in done.out
    assert cli("ingest").status == 0
    assert panelbench.read_table("campaigns")["kind"].tolist() == ["numerical"]
    cases, curves = panelbench.read_table("specimens"), panelbench.read_table("curves")
    assert curves.groupby("specimen")["load"].max().tolist() == pytest.approx(cases["P_test"].tolist(), rel=1e-4)
    assert "test" not in "".join(path.read_text() for path in (place / "raw/mine").iterdir())

    assert "exists already" in cli("study", "mine", "ranges.toml").err
    no_solving(monkeypatch)
    panelbench.study("again", "ranges.toml")
    assert (place / "raw/again/specimens.csv").read_bytes() == (place / "raw/mine/specimens.csv").read_bytes()


@needs_solver
def test_a_table_keeps_every_row_and_a_name_reaches_no_deck(place):
    (place / "plates.csv").write_text(f"{HEADER}\n{NAME},{SQUARE}\nshort,none,800,12,,315,206000,4,0\n")
    cases = panelbench.study("table", "plates.csv", keep="models").cases
    assert cases["sigma_FE"][0] == pytest.approx(0.669 * 315, rel=0.01)
    assert cases["analysis"][1] == "needs L"
    deck, picture = sorted((place / "models").iterdir())
    assert "touch" not in deck.read_text()
    assert picture.read_bytes().startswith(b"\x89PNG")
    assert panelbench.check("table")["severity"].ne("error").all()


@needs_solver
def test_a_run_that_passes_its_time_limit_is_no_peak_and_is_not_cached(place, monkeypatch):
    monkeypatch.setenv("PANELBENCH_CACHE", str(place / "cache"))
    row = panelbench.assess("plates.csv", ["shell-fe"], options={"time_limit": 0.01}).iloc[0]
    assert (row["status"], pd.isna(row["P_pred_kN"])) == ("not_converged", True)
    assert "time_limit" in row["reason"]
    assert not list(place.glob("cache/*/*"))


@needs_solver
def test_stored_predictions_need_no_solver_and_are_noticed_when_stale(cli, place, monkeypatch):
    table = place / "raw/lab/specimens.csv"
    table.parent.mkdir()
    table.write_text(f"{HEADER},sigma_test [MPa]\n{NAME},{SQUARE},200\n")
    assert "1 ok" in cli("study", "lab", "--predict").out
    assert "CalculiX" in (place / "raw/lab/shell-fe.csv").read_text()
    monkeypatch.setenv("PANELBENCH_CCX", "no-such-program")

    def stored():
        assert cli("ingest").status == 0
        return cli("predict").err, panelbench.read_table("predictions").query("method == 'shell-fe'").iloc[0]

    assert stored()[1]["ratio"] == pytest.approx(200 / (0.669 * 315), rel=0.01)
    table.write_text(table.read_text().replace("12.513", "13"))
    said, row = stored()
    assert "study lab --predict" in said
    assert (row["status"], pd.isna(row["ratio"])) == ("missing_input", True)


def test_the_shipped_predictions_are_those_of_these_models(published_workspace):
    """If this fails, run `panelbench study NAME --predict` for each campaign of tests."""
    rows = panelbench.read_table("predictions", workspace=published_workspace).query("method == 'shell-fe'")
    assert not rows["reason"].str.contains("stale|no analysis").any()
    assert rows["ratio"].notna().sum() >= 13


def test_without_the_solver_only_a_command_that_names_it_fails(cli, place, monkeypatch):
    monkeypatch.setenv("PATH", str(place))
    (place / "params.yaml").unlink()
    for arguments in (("study", "mine", "ranges.toml"), ("assess", "plates.csv", "--method", "shell-fe")):
        done = cli(*arguments)
        assert (done.status, "apt install calculix-ccx" in done.err) == (2, True)
    assert not list((place / "raw").iterdir())
    assert "shell-fe" not in set(panelbench.assess("plates.csv")["method"])


@needs_solver
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
def test_an_interrupted_study_leaves_no_solver_and_no_folder(place, stop):
    (place / "ranges.toml").write_text(RANGES.replace("aspect = 1", "aspect = 6\ntau = 40"))
    line = [sys.executable, "-m", "panelbench", "study", "mine", "ranges.toml"]
    with subprocess.Popen(line, stderr=subprocess.PIPE, env={**os.environ, "TMPDIR": str(place)}) as process:
        while not any(place.glob("panelbench-fe-*/model.dat")):
            assert process.poll() is None
            time.sleep(0.05)
        solvers = psutil.Process(process.pid).children(recursive=True)
        process.send_signal(stop)
        assert b"Traceback" not in process.communicate()[1]
    _, alive = psutil.wait_procs(solvers, timeout=0 if stop == signal.SIGINT else 10)
    assert solvers
    assert [solver for solver in alive if solver.status() != psutil.STATUS_ZOMBIE] == []
    assert not list((place / "raw").iterdir())


@needs_solver
def test_a_cluster_gives_the_same_load(place, monkeypatch):
    distributed = pytest.importorskip("distributed")
    alone = panelbench.assess("plates.csv", ["shell-fe"])
    monkeypatch.setenv("PANELBENCH_CACHE", str(place / "cache"))
    local = {"host": "127.0.0.1", "protocol": "tcp", "processes": False, "dashboard_address": None, "n_workers": 1}
    quiet = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(**local, scheduler_kwargs=quiet, local_directory=str(place)) as cluster:
        there = panelbench.assess("plates.csv", ["shell-fe"], options={"scheduler": cluster.scheduler_address})
    pd.testing.assert_frame_equal(there, alone)


def test_the_starting_file_is_valid_and_is_never_overwritten(cli, place):
    assert "panelbench study mine mine.toml" in cli("study", "mine").out
    assert len(panelbench.study("mine", "mine.toml", dry_run=True).cases) == 12
    with pytest.raises(UsageError, match="exists already"):
        panelbench.study("mine")


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("beta =", "betta =", "row 7, column betta, value '[1.5, 2.5]': A study cannot set this. Did you mean beta?"),
        ("[600, 900]", "[0.6, 0.9]", "row 5, column b, value '[0.6, 0.9]'"),
        ("[600, 900]", "[900, 600]", "[lowest, highest]"),
        ("aspect = 1", "aspect = 1\nL = 700", "Give L or aspect, not both"),
        ('"none"', '"tee"', "Give hw or lambda"),
        ('"none"', "none", "not valid TOML"),
        ("cases = 2", "", "no cases"),
    ],
)
def test_a_faulty_study_file_is_refused_before_anything_is_solved(place, old, new, said):
    (place / "ranges.toml").write_text(RANGES.replace(old, new))
    with pytest.raises(DataError) as refused:
        panelbench.study("mine", "ranges.toml")
    assert said in str(refused.value)


@pytest.mark.parametrize(("name", "least"), [("fe-panels", 200), ("fe-plates", 100)])
def test_the_shipped_campaigns_are_those_of_their_study_files(place, name, least):
    stored = pd.read_csv(ROOT / "raw" / name / "specimens.csv").rename(columns=lambda header: header.split()[0])
    drawn = panelbench.study("again", ROOT / "raw" / name / "study.toml", dry_run=True).cases
    sizes = ["b", "t", "L", "fy", "w0_mode", "sigma_r"]
    pd.testing.assert_frame_equal(stored[sizes], drawn[sizes], check_dtype=False)
    assert len(stored) >= least
    assert stored["collapsed"].eq("yes").mean() >= 0.95
