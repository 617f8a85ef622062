"""`add`, `check` and `ingest` as a user runs them."""

import io
import shutil
import socket
import tomllib
from pathlib import Path

import openpyxl
import pandas as pd
import pyarrow.parquet as pq
import pytest

from lab_tables import changed, renamed, write, write_workbook
from panelbench.campaigns.dataset import SPECS
from panelbench.campaigns.validation import expectations
from panelbench.stages.storage.digests import file_hashes
from panelbench.stages.storage.parquet import read_metadata
from panelbench.stages.workspace import Workspace

ROOT = Path(__file__).parents[2]


@pytest.fixture
def home(tmp_path):
    (tmp_path / "w/raw").mkdir(parents=True)
    return tmp_path / "w"


def contents(folder):
    return {path.relative_to(folder).as_posix(): path.is_file() and path.read_bytes() for path in folder.rglob("*")}


def test_the_published_campaigns_ingest_with_no_network(cli, home, monkeypatch):
    attempts = []
    monkeypatch.setattr(socket.socket, "connect", lambda *arguments: attempts.append(arguments))
    monkeypatch.setattr(socket, "getaddrinfo", lambda *arguments, **_: attempts.append(arguments) or [])
    expectations._batch_definition.cache_clear()
    for name in ("ssc-433", "ssc-399", "alberta-2002", "tanaka-endo"):
        shutil.copytree(ROOT / "raw" / name, home / "raw" / name)
    assert cli("-C", home, "ingest").status == 0
    assert attempts == []
    workspace = Workspace(home)
    specimens = workspace.read("specimens").set_index("specimen")
    assert (len(specimens), specimens["damaged"].sum()) == (25, 7)
    assert specimens.loc["TE-1", "fy_plate"] == pytest.approx(23.9 * 9.80665)
    # Table 4.2 of SSC-433, over the gross area of Table 2.2.
    assert specimens.loc["SP-A1", "sigma_test"] == pytest.approx(1098e3 / (500 * 7.9 + 98 * 6.4 + 40 * 12.7))
    assert set(workspace.read("findings")["campaign"]) == {"tanaka-endo"}
    for spec in SPECS:
        assert read_metadata(workspace.table_path(spec.name))["inputs"] == file_hashes(home, workspace.raw_files())
    assert pq.read_schema(workspace.table_path("specimens")).field("P_test").metadata == {b"unit": b"kN"}


def test_a_refused_run_leaves_the_earlier_outputs_whole(cli, home):
    table = write(home / "raw/lab/specimens.csv")
    assert cli("-C", home, "ingest").status == 0
    before = contents(home / "processed")
    write(table, changed(E=0.2, bf="", t="thin"))
    refused = cli("-C", home, "ingest")
    assert refused.status == 1
    assert "raw/lab/specimens.csv, row 2, column t, value 'thin'" in refused.err
    after = contents(home / "processed")
    errors = pd.read_parquet(io.BytesIO(after.pop("findings_refused.parquet"))).query("severity == 'error'")
    assert (sorted(errors["column"]), after) == (["E", "bf", "t"], before)
    write(table)
    assert cli("-C", home, "ingest").status == 0
    assert contents(home / "processed") == before


def test_check_writes_nothing_and_can_keep_to_one_campaign(cli, home):
    write(home / "raw/good/specimens.csv")
    write(home / "raw/bad/specimens.csv", changed(t=-1))
    before = contents(home)
    everything, one = cli("-C", home, "check", "--format", "csv"), cli("-C", home, "check", "good")
    assert (everything.status, one.status, cli("-C", home, "check", "other").status) == (1, 0, 2)
    assert "error,bad,raw/bad/specimens.csv,2,t,-1," in everything.out
    assert "same specimen as bad/NA" in one.err
    assert contents(home) == before


def test_add_copies_the_table_and_records_how_it_was_read(cli, home):
    source = ROOT / "examples/synthetic-lab-table.csv"
    refused = cli("-C", home, "add", "lab", source)
    assert (refused.status, contents(home)) == (1, {"raw": False})
    assert str(source) in refused.err
    added = cli("-C", home, "add", "lab", source, "--map", "σy=fy", "--default", "L=2.4 m", "--synthetic")
    assert added.status == 0
    assert any(line.split()[:3] == ["tp", "t", "mm"] for line in added.out.splitlines())
    assert (home / "raw/lab/specimens.csv").read_bytes() == source.read_bytes()
    settings = tomllib.loads((home / "raw/lab/campaign.toml").read_text(encoding="utf-8"))
    assert settings["columns"].items() >= {"tp": "t", "σy": "fy", "Pu": "P_test"}.items()
    assert "synthetic" in cli("-C", home, "ingest").err
    first = Workspace(home).read("specimens").iloc[0]
    assert first[["specimen", "t", "L", "P_test", "Welder"]].tolist() == ["007", 9.8, 2400, 2140, "manual"]
    assert Workspace(home).read("campaigns")["synthetic"].all()


def test_add_takes_what_the_file_does_not_say(cli, home, tmp_path):
    header = 'Dicke "neu" {0}\\'
    source = write_workbook(tmp_path / "lab.XLSX", Old=changed(), New=renamed(t=header))
    flags = ("--sheet", "New", "--map", f"{header}=t", "--unit", "t=mm")
    assert cli("-C", home, "add", "Labor Süd", source, *flags).status == 0
    settings = tomllib.loads((home / "raw/Labor Süd/campaign.toml").read_text(encoding="utf-8"))
    assert (settings["sheet"], settings["columns"][header], settings["units"]) == ("New", "t", {"t": "mm"})


@pytest.mark.parametrize(
    ("rows", "flags", "status"),
    [(4, ("--map", "e=eccentric"), 1), (4, ("--map", "ecc=e"), 1), (4, ("--decimal", "x"), 2), (1, (), 1)],
)
def test_add_makes_nothing_of_a_wrong_flag_or_an_empty_table(rows, flags, status, cli, home, tmp_path):
    source = write_workbook(tmp_path / "lab.xlsx", S=changed()[:rows])
    assert (cli("-C", home, "add", "lab", source, *flags).status, contents(home)) == (status, {"raw": False})


def test_add_copies_a_folder_of_records(cli, home, tmp_path):
    curve = "".join(f"{step / 10},{2000 - (step - 100) ** 2 / 5}\n" for step in range(150))
    write(tmp_path / "exports/007.csv", "Shortening [mm],Load [kN]\n" + curve)
    source = write(tmp_path / "exports/table.csv", changed(P_test=""))
    assert cli("-C", home, "add", "lab", source, "--measurements", tmp_path / "exports").status == 0
    assert cli("-C", home, "ingest").status == 0
    assert Workspace(home).read("specimens")["P_test"][0] == pytest.approx(2000)
    (record,) = (home / "processed/records").iterdir()
    assert read_metadata(record)["specimen"] == "007"


@pytest.mark.parametrize("name", ["../up", "a/b", "a\\b", ".hidden", "nul", "end.", "", "x" * 65, "LAB"])
def test_add_refuses_unsafe_and_taken_names(name, cli, home):
    write(home / "raw/lab/specimens.csv")
    before = contents(home.parent)
    assert cli("-C", home, "add", name).status == 2
    assert contents(home.parent) == before


def test_the_template_waits_until_it_is_filled_in(cli, home):
    assert cli("-C", home, "add", "new").status == 0
    write(home / "raw/lab/specimens.csv")
    waiting = cli("-C", home, "ingest")
    assert waiting.status == 0
    assert "no specimens yet" in waiting.err
    book = openpyxl.load_workbook(home / "raw/new/specimens.xlsx")
    values = {"specimen": "P1", "stiffener": "none", "b [mm]": 500, "t [mm]": 10, "fy_plate [MPa]": 355}
    book["specimens"].append([values.get(cell.value) for cell in book["specimens"][1]])
    book.save(home / "raw/new/specimens.xlsx")
    assert cli("-C", home, "ingest").status == 0
    assert Workspace(home).read("specimens")["campaign"].tolist() == ["lab"] * 3 + ["new"]


def test_a_table_beside_the_empty_template_is_used(cli, home):
    cli("-C", home, "add", "new")
    assert "no campaign with specimens" in cli("-C", home, "ingest").err
    write(home / "raw/new/specimens.csv")
    assert cli("-C", home, "check").status == 0


def test_add_prints_a_note_about_a_whole_file_without_a_row(cli, home, tmp_path):
    write(tmp_path / "lab/residual_stresses.csv", "specimen,part,sigma_r [MPa],operator\n007,plate,45,night shift\n")
    added = cli("-C", home, "add", "lab", write(tmp_path / "t.csv"), "--measurements", tmp_path / "lab")
    assert "\nresidual_stresses.csv: These columns are not read: operator.\n" in added.out
