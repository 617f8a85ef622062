"""`study`, and `shell-fe` through the commands. The panels are synthetic square plates, which solve in a second."""

import os
import re
import shutil
import signal
import subprocess
import sys
import time
from functools import partial

import pandas as pd
import psutil
import pytest

import panelbench
from fe_cases import needs_solver
from panelbench.conversion import to_panels
from panelbench.fe import batch
from panelbench.findings import DataError, UsageError
from panelbench.mechanics.section import column_slenderness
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

    no_solving(monkeypatch)
    panelbench.study("again", "ranges.toml")
    assert (place / "raw/again/specimens.csv").read_bytes() == (place / "raw/mine/specimens.csv").read_bytes()


def files_of(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@needs_solver
def test_a_campaign_made_in_parts_is_the_one_made_at_once(cli, place, monkeypatch):
    whole = RANGES + "[[group]]\ncases = 1\nfy = 355\n"
    panelbench.study("mine", "ranges.toml")
    (place / "ranges.toml").write_text(whole)
    panelbench.study("at-once", "ranges.toml")
    monkeypatch.setenv("PANELBENCH_CACHE", str(place / "empty"))
    assert "2 case(s) are kept, and 1 are analysed" in cli("study", "mine", "ranges.toml").err
    assert len(list(place.glob("empty/*/*"))) == 1
    made = files_of(place / "raw/mine")
    assert made == {name: text.replace(b"at-once", b"mine") for name, text in files_of(place / "raw/at-once").items()}


@needs_solver
def test_extending_keeps_what_the_user_added_and_replaces_what_changed(cli, place):
    panelbench.study("mine", "plates.csv")
    settings, table = place / "raw/mine/campaign.toml", place / "raw/mine/specimens.csv"
    settings.write_text(settings.read_text().replace('licence = ""', 'licence = "CC0"  # agreed'))
    header, row = table.read_text().splitlines()
    table.write_text(f"{header},checked by\n{row},007\n")
    # The same model turned by 90° has the same hash, and must not take over the other's results.
    long, wide = "none,800,12.513,820,315,206000,4,0,100,0", "none,820,12.513,800,315,206000,4,0,0,100"
    (place / "more.csv").write_text(f"{HEADER},sigma_test [MPa],sigma_y [MPa]\nB,{long}\n")
    assert "are not in this study. They stay as they are" in cli("study", "mine", "more.csv").err
    along = pd.read_csv(table, dtype="str").set_index("specimen")
    assert along["checked by"].dropna().to_dict() == {f"'{NAME}": "007"}
    assert set(pd.read_csv(place / "raw/mine/curves.csv")["specimen"]) == set(along.index)
    assert 'licence = "CC0"  # agreed' in settings.read_text()

    (place / "more.csv").write_text(f"{HEADER},sigma_test [MPa],sigma_y [MPa]\nB,{wide}\n")
    assert "the inputs or the model of B have changed" in cli("study", "mine", "more.csv").err
    across = pd.read_csv(table, dtype="str").set_index("specimen").loc["B"]
    assert (across["sigma_FE [MPa]"], across["sigma_y [MPa]"]) == ("0", along["sigma_FE [MPa]"]["B"])


@needs_solver
def test_a_curve_with_no_elastic_slope_is_reported_and_solved_again(cli, place):
    panelbench.study("mine", "ranges.toml")
    sound, file = files_of(place / "raw/mine"), place / "raw/mine/curves.csv"
    curves = pd.read_csv(file)
    rising = curves["load [kN]"] < 0.95 * curves.groupby("specimen")["load [kN]"].transform("max")
    curves.loc[rising & (curves["specimen"] == "C002"), "shortening [mm]"] = 0
    curves.to_csv(file, index=False)
    found = panelbench.check("mine").query("severity == 'warning'")
    assert found["message"].str.contains("The curve of C002 has no elastic slope").sum() == 1
    assert "1 case(s) are kept" in cli("study", "mine", "ranges.toml").err
    assert files_of(place / "raw/mine") == sound


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [(",", ";", "column specimen"), ("t [mm]", "t [in]", "column t [in]"), (",yes,yield,", "x,yes,yield,", "value")],
)
def test_a_campaign_that_was_saved_in_another_form_is_left_alone(place, old, new, said):
    folder = shutil.copytree(ROOT / "raw/fe-plates", place / "raw/mine")
    (folder / "specimens.csv").write_text((folder / "specimens.csv").read_text().replace(old, new))
    before = files_of(folder)
    with pytest.raises(DataError, match=re.escape(said)):
        panelbench.study("mine", "ranges.toml")
    assert files_of(folder) == before


def test_a_campaign_of_tests_is_never_extended(place):
    shutil.copytree(ROOT / "raw/ssc-399", place / "raw/lab")
    with pytest.raises(UsageError, match="exists already"):
        panelbench.study("lab", "ranges.toml")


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
    # A test run in the background inherits an ignored Ctrl-C.
    listen = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    environment = {**os.environ, "TMPDIR": str(place)}
    with subprocess.Popen(line, stderr=subprocess.PIPE, env=environment, preexec_fn=listen) as process:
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
        ('stiffener = "none"', 'profile_name = ["HP 240x10", "200x12"]', "200x12: This name is ambiguous"),
        ("aspect = 1", 'aspect = 1\nprofile_name = "HP 240x10"', "Give stiffener or profile_name, not both"),
    ],
)
def test_a_faulty_study_file_is_refused_before_anything_is_solved(place, old, new, said):
    (place / "ranges.toml").write_text(RANGES.replace(old, new))
    with pytest.raises(DataError) as refused:
        panelbench.study("mine", "ranges.toml")
    assert said in str(refused.value)


@pytest.mark.parametrize(("name", "least"), [("fe-panels", 200), ("fe-plates", 100), ("fe-ships", 120)])
def test_the_shipped_campaigns_are_what_study_writes_for_these_models(place, monkeypatch, name, least):
    """If this fails, run `panelbench study NAME raw/NAME/study.toml`."""
    folder = shutil.copytree(ROOT / "raw" / name, place / "raw" / name)
    monkeypatch.setenv("PANELBENCH_CCX", "no-such-program")
    cases = panelbench.study(name, folder / "study.toml").cases
    assert files_of(folder) == files_of(ROOT / "raw" / name)
    assert len(cases) >= least
    assert cases["collapsed"].eq("yes").mean() >= 0.95


def test_the_ship_panels_keep_to_their_ranges_and_no_web_yields_in_shear():
    cases = pd.read_csv(ROOT / "raw/fe-ships/specimens.csv").rename(columns=lambda header: header.split()[0])
    p = to_panels(cases.assign(**dict.fromkeys(("fy_plate", "fy_web", "fy_flange"), cases["fy"])))
    assert ((p.beta > 1) & (p.beta < 2.6) & (column_slenderness(p) > 0.15) & (column_slenderness(p) < 0.7)).all()
    assert (cases["stiffener"] == "bulb").sum() >= 30
    assert (cases["pressure"].count() >= 50, cases[["pressure", "sigma_y"]].dropna().shape[0] >= 20) == (True, True)
    shear = cases["pressure"].abs() * p.b * p.L / 2 / (p.hw * p.tw)
    assert (shear / (cases["fy"] / 3**0.5)).max() < 1
