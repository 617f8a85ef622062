import io
import json

import numpy as np
import pandas as pd
import pytest

from panelbench.api.buckle import buckle, buckle_table

PLATE = ("buckle", "--a", 2400, "--b", 800, "--t", 12, "--E", 206_000)
SIGMA_E = np.pi**2 * 206_000 * (12 / 800) ** 2 / (12 * 0.91)
METHODS = ["exact", "ueda", "lloyds", "dnv-1984"]


@pytest.fixture
def answer(cli):
    def run(*arguments):
        done = cli(*PLATE, *arguments, "--json")
        assert done.status == 0, done.err
        return json.loads(done.out)

    return run


def test_uniform_compression_gives_k_4_by_every_method(answer):
    found = answer("--sx", 100)
    assert found["load_factor"] == pytest.approx(dict.fromkeys(METHODS, 4 * SIGMA_E / 100))
    assert (found["half_waves"], found["inputs"]["nu"], set(found["status"].values())) == ([3, 1], 0.3, {"ok"})


def test_a_wide_plate_is_turned_and_its_mode_turned_back():
    common = {"t": 12, "E": 206_000, "tau": -30}
    long = buckle(a=2400, b=800, sx=50, sy=5, sbx=40, sby=-20, held={"sy": 4}, **common)
    wide = buckle(a=800, b=2400, sy=50, sx=5, sby=40, sbx=-20, held={"sx": 4}, **common)
    assert wide.load_factor == long.load_factor
    pd.testing.assert_frame_equal(wide.mode.T, long.mode, check_names=False)


def test_the_mode_follows_the_sign_conventions():
    plate = {"a": 1000, "b": 1000, "t": 10, "E": 206_000}
    x, y = buckle(**plate, sbx=1, sby=-1).mode.stack().idxmax()
    assert x > 500 > y
    sheared = buckle(**plate, tau=1).mode
    # The crest lies along the stretched diagonal, which is not the one through the origin.
    assert sheared.iloc[15, -16] > 2 * abs(sheared.iloc[15, 15])


def test_held_stress_follows_the_closed_form(answer):
    """Three half-waves, and sx + sy = 4 σE."""
    assert answer("--sx", 1, "--held", "sy=10")["load_factor"]["exact"] == pytest.approx(4 * SIGMA_E - 10)


@pytest.mark.parametrize(
    ("loads", "status"),
    [
        ((), "no_buckling"),
        (("--sx", -50), "no_buckling"),
        (("--sx", -50, "--sy", -50, "--tau", 20), "no_buckling"),
        (("--tau", 1, "--held", "sx=500"), "already_buckled"),
    ],
)
def test_no_load_factor_is_null_with_a_reason(answer, loads, status):
    found = answer(*loads)
    assert found["load_factor"] == dict.fromkeys(METHODS)
    assert set(found["status"].values()) == {status} and all(found["reason"].values())


def test_an_unconverged_value_is_withheld(answer):
    found = answer("--a", 8e6, "--sx", 10)
    assert (found["load_factor"]["exact"], found["status"]["exact"]) == (None, "not_converged")


def test_formulas_are_flagged_outside_their_range(answer):
    assert list(answer("--sx", 50, "--sy", -20)["status"].values()) == ["ok", *["outside_validity"] * 3]
    assert list(answer("--a", 4000, "--sx", 50)["status"].values()) == ["ok", "ok", "outside_validity", "ok"]
    assert answer("--a", 6400, "--sby", 50)["status"]["ueda"] == "outside_validity"


@pytest.mark.parametrize(
    ("flags", "named"),
    [
        (("--t", 0), "t:"),
        (("--b", -800), "b:"),
        (("--E", 206), "E:"),
        (("--b", 0.8), "as thick as"),
        (("--nu", 0.7), "nu:"),
        (("--sx", "nan"), "sx must"),
        (("--held", "sz=1"), "'sz'"),
        (("--held", "sx=much"), "held_sx"),
        (("plates.csv",), "With FILE"),
        (("--edge", "top=free"), "not an edge"),
        (("--edge", "x0=glued"), "clamped or free"),
        (("--edge", "x0=f", "--edge", "y0=f", "--edge", "yb=f"), "free to move"),
        (("--fy", 0), "fy:"),
        (("--sx", 1, "--plot", "mode.doc"), ".svg"),
    ],
)
def test_bad_values_are_refused(cli, flags, named):
    done = cli(*PLATE, *flags)
    assert (done.status, done.out) == (2, "") and named in done.err


def test_the_mode_is_plotted(cli, tmp_path):
    assert cli(*PLATE, "--tau", 50, "--plot", tmp_path / "mode.svg").status == 0
    assert "x [mm]" in (tmp_path / "mode.svg").read_text()
    assert "no mode" in cli(*PLATE, "--sx", -50, "--plot", tmp_path / "none.svg").err


def test_a_table_keeps_every_row_in_any_units(cli, tmp_path):
    path = tmp_path / "plates.csv"
    path.write_text(
        "name;a [m];b [mm];t [mm];E [GPa];sigma_x [MPa];sy [MPa];deck\n"
        "007;2,4;800;12;206;100;;A\n1.10;0,8;2400;12;206;;100;B\n;2,4;800;12;206;-5;;C\n"
    )
    done = cli("buckle", path, "--format", "csv")
    table = pd.read_csv(io.StringIO(done.out), dtype={"plate": str})
    assert list(table) == ["plate", "deck", *METHODS, "notes"]
    assert list(table["plate"]) == ["007", "1.10", "row 4"]
    assert table[METHODS][:2].to_numpy() == pytest.approx(4 * SIGMA_E / 100)
    assert table[METHODS][2:].isna().all(axis=None) and "No buckling" in table["notes"][2]
    assert "'deck'" in done.err


def test_a_frame_gives_what_single_plates_give():
    plates = pd.DataFrame({"a": [900, 2000], "b": 1000, "t": 10, "E": 7e4, "nu": 0.33, "tau": 9, "held_sx": [0, 5]})
    single = buckle(a=2000, b=1000, t=10, E=7e4, nu=0.33, tau=9, held={"sx": 5})
    assert buckle_table(plates).loc[1, METHODS].to_dict() == pytest.approx(single.load_factor)


def test_every_bad_cell_of_a_table_is_named(cli, tmp_path):
    path = tmp_path / "plates.csv"
    path.write_text("a [mm],b [mm],t [mm],E [MPa],sx [MPa]\n2400,800,,206000,1\n2400,wide,12,206,1\n")
    done = cli("buckle", path)
    assert (done.status, done.out, len(done.err.splitlines())) == (1, "", 3)
    assert all(place in done.err for place in ("row 2, column t", "row 3, column b", "row 3, column E"))


def test_a_table_takes_the_decimal_mark_that_is_named(cli, tmp_path):
    path = tmp_path / "plates.csv"
    path.write_text("a [m];b [mm];t [mm];E [GPa];sx [MPa]\n2,400;800;12;206;100\n")
    assert "--decimal" in cli("buckle", path).err
    (plate,) = json.loads(cli("buckle", path, "--decimal", ",", "--json").out)
    assert plate["exact"] == pytest.approx(4 * 0.90381 * 206_000 * (12 / 800) ** 2 / 100, rel=1e-3)  # k = 4


def test_edges_are_named_by_their_place(answer):
    found = answer("--sx", SIGMA_E, "--a", 1312, "--edge", "y0=Fixed", "--edge", "yb=free")
    assert found["load_factor"] == {**dict.fromkeys(METHODS), "exact": pytest.approx(1.28, rel=1e-3)}
    assert (found["status"]["ueda"], found["edges"]["y0"], found["half_waves"]) == ("not_applicable", "clamped", [1, 1])
    mode = buckle(a=800, b=2400, t=12, E=206_000, sy=1, edges={"xa": "free"}).mode
    assert mode.stack().idxmax() == (800, 1200)
    assert answer("--sx", 1, "--edge", "y0=c", "--edge", "yb=c")["half_waves"] == [5, 1]


@pytest.mark.parametrize("held", [None, {"sy": 15}, {"sx": 400}])
@pytest.mark.parametrize("method", METHODS)
def test_the_critical_thickness_just_buckles(method, held):
    plate = {"a": 2400, "b": 800, "E": 206_000, "sx": 100, "sbx": 40, "tau": 50, "held": held}
    critical = buckle(**plate, t=12).critical_thickness_mm[method]
    assert buckle(**plate, t=critical).load_factor[method] == pytest.approx(1, rel=1e-3)


def test_the_critical_thickness_also_carries_a_held_stress_that_is_relieved(answer):
    assert answer("--sx", -50, "--held", "sx=100")["critical_thickness_mm"]["exact"] == pytest.approx(
        12 * np.sqrt(100 / (4 * SIGMA_E))
    )
    assert answer("--sx", -50)["critical_thickness_mm"] == dict.fromkeys(METHODS)


def test_a_plate_that_yields_first_is_flagged(cli, answer):
    loads = ("--sx", 60, "--sbx", -40, "--held", "tau=100", "--fy", 235)
    stocky, thin = answer(*loads, "--t", 30), answer(*loads, "--t", 10)
    assert stocky["yield_factor"] == pytest.approx(np.sqrt(235**2 - 3 * 100**2) / 100)
    assert (set(stocky["status"].values()), set(thin["status"].values())) == ({"outside_validity"}, {"ok"})
    assert "yields" in cli(*PLATE, *loads, "--t", 30).err


def test_a_table_with_edges_yield_stress_and_thickness(cli, tmp_path):
    path = tmp_path / "plates.csv"
    rows = "a [m],b [mm],t [mm],E [GPa],sx [MPa],fy [GPa],edge_y0,edge_yb\n"
    rows += "2.4,800,24,206,100,0.235,,\n0.8,800,12,206,100,,C,clamped\n"
    path.write_text(rows)
    first, second = json.loads(cli("buckle", path, "--thickness", "--json").out)
    assert (first["fy [GPa]"], first["yield_factor"], "yields first" in first["notes"]) == (0.235, 2.35, True)
    assert first["t_ueda [mm]"] == pytest.approx(12 * np.sqrt(100 / (4 * SIGMA_E)))
    assert (second["exact"], second["ueda"]) == (pytest.approx(7.69 * SIGMA_E / 100, rel=1e-3), None)
    path.write_text(rows.replace("clamped", "glued"))
    assert "row 3, column edge_yb" in cli("buckle", path).err
