"""A PULS sheet, the results of numerical cases, and the column `collapsed`."""

import tomllib

import pandas as pd
import pytest

from lab_tables import changed, findings_of, frame_of, renamed, write, write_workbook
from panelbench.campaigns.campaign import read_campaign
from panelbench.campaigns.dataset import tables_of, validate
from specimens import table

PULS = (
    "Identification,Length of panel,Stiffener spacing,Plate thick.,Number of primary stiffeners,"
    '"Stiffener type (L,T,F)",Stiffener boundary,Stiff. Height,Web thick.,Flange width,Flange thick.,Tilt angle,'
    "Number of sec. stiffeners,Modulus of elasticity,Poisson's ratio,Yield stress plate,Yield stress stiffener,"
    "Axial stress,Trans. stress 1,Trans. stress 2,Shear stress,Pressure (fixed),In-plane support\n"
    "Deck,3000,700,15,6,T,C,300,10,120,15,0,0,210000,0.3,355,315,100,40,40,10,0.1,Int\n"
    "Side,3000,700,15,6,F,S,200,15,0,0,0,0,210000,0.3,355,315,100,30,50,10,0,Int\n"
)
UNITS = {"lengths": "mm", "stresses": "MPa"}
CREDIT = 'title = "T"\ncitation = "C"\nlicence = "L"\n'


def test_a_puls_sheet(tmp_path):
    path = write(tmp_path / "t.csv", PULS)
    frame = frame_of(path, units=UNITS)
    expected = {
        "specimen": "Deck", "L": 3000, "b": 700, "t": 15, "n_stiffeners": 6, "stiffener": "tee", "ends": "continuous",
        "hw": 300, "tw": 10, "bf": 120, "tf": 15, "E": 210_000, "fy_plate": 355, "fy_flange": 315, "sigma_y": 40,
        "tau": 10, "pressure": 0.1,
    }  # fmt: skip
    assert frame[list(expected)].iloc[0].to_dict() == expected
    assert frame[["stiffener", "ends", "sigma_y"]].iloc[1].tolist() == ["flat", "sniped", 50]
    assert ["the worse of its two" in text for text in frame["assumed"]] == [False, True]
    assert [each.column for each in findings_of(path, "warning", units=UNITS)] == ["", "Stiff. Height", "Axial stress"]


def test_the_headers_of_secondary_stiffeners_are_left_aside(tmp_path):
    text = PULS.replace("sec. stiffeners,", "sec. stiffeners,Stiff. Height,Flange width,").replace(
        ",210000", ",0,0,210000"
    )
    assert frame_of(write(tmp_path / "t.csv", text), units=UNITS)[["hw", "bf"]].iloc[0].tolist() == [300, 120]


def test_a_puls_sheet_without_units_is_told_of_them_all_at_once(tmp_path):
    errors = findings_of(write(tmp_path / "t.csv", PULS))
    assert {error.message for error in errors} == {"The column has no unit."}
    assert {"Web thick.", "Trans. stress 1", "Pressure (fixed)"} <= {error.column for error in errors}


def test_rows_of_symbols_and_units_under_the_descriptions(tmp_path):
    text = "Identification,Length of panel,Plate width,Plate thick.,Yield st. plate\nName,L,s,tp,σF\n,mm,mm,mm,MPa\n"
    frame = frame_of(write(tmp_path / "t.csv", text + "U1,2400,800,12,355\n"))
    assert frame[["specimen", "L", "b", "t", "fy_plate"]].iloc[0].tolist() == ["U1", 2400, 800, 12, 355]


def test_an_end_value_beside_a_mapped_one_is_not_lost_in_silence(tmp_path):
    options = {"units": UNITS, "mapping": {"Trans. stress 1": "sigma_y"}}
    assert "Trans. stress 2" in [w.column for w in findings_of(write(tmp_path / "t.csv", PULS), "warning", **options)]


@pytest.mark.parametrize("header", ["collapsed", "Collapsed?", "Failed", "Peak reached", "Tested to failure (Y/N)"])
@pytest.mark.parametrize("cells", [("Yes", "NO"), (True, False), (1, 0), ("1.0", "0.0"), ("ja", "nein")], ids=str)
def test_collapsed(header, cells, tmp_path):
    rows = changed(**{header: cells[0]})
    rows[2][-1] = cells[1]
    assert frame_of(write_workbook(tmp_path / "t.xlsx", S=rows))["collapsed"].tolist() == ["yes", "no", "yes"]


@pytest.mark.parametrize("header", ["Lower bound", "Not collapsed", "uncollapsed", "Run-out"])
def test_the_opposite_of_collapsed_is_a_warning_and_never_a_mapping(header, tmp_path):
    (warning,) = findings_of(write(tmp_path / "t.csv", changed(**{header: "yes"})), "warning")
    assert "Add a column `collapsed`" in warning.remedy


def test_collapsed_in_a_frame():
    frame = table(specimen=["A", "B", "C"], collapsed=pd.array([True, False, None]))
    assert frame_of(frame)["collapsed"].tolist() == ["yes", "no", "yes"]
    assert [error.row for error in findings_of(frame.assign(collapsed=["yes", "nearly", "no"]))] == [2]


def campaign(folder, rows, kind="test"):
    write(folder / "specimens.csv", rows)
    write(folder / "campaign.toml", f'{CREDIT}kind = "{kind}"\n')
    return read_campaign(folder)


def test_the_defaults_of_newer_columns_are_recorded_without_a_warning(tmp_path):
    campaigns = [campaign(tmp_path, changed())]
    origins = tables_of(campaigns)["origins"].set_index("column")["origin"]
    assert (set(origins[["collapsed", "long_edges"]]), validate(campaigns)) == ({"default"}, [])


@pytest.mark.parametrize("header", ["P_FE [kN]", "Pu,FEM (kN)", "PFE [kN]", "Abaqus [kN]", "Ultimate load FEA [kN]"])
def test_a_computed_result_counts_only_in_a_numerical_campaign(header, tmp_path):
    assert campaign(tmp_path, renamed(P_test=header), "numerical").draft.frame["P_test"][0] == 2140.5
    as_tests = campaign(tmp_path, renamed(P_test=header))
    assert "P_test" not in as_tests.draft.frame
    assert "add --numerical" in as_tests.findings[0].remedy


@pytest.mark.parametrize(("kind", "stress"), [("test", 267.2), ("numerical", 200)])
def test_of_a_test_and_its_analysis_each_campaign_takes_its_own(kind, stress, tmp_path):
    campaigns = [campaign(tmp_path, changed(**{"sigma_FE [MPa]": 200}), kind)]
    assert tables_of(campaigns)["specimens"]["sigma_test"][0] == pytest.approx(stress, abs=0.1)
    assert "This column is not used" in validate(campaigns)[-1].message


def test_numerical_cases_repeat_no_test_and_may_fail_without_axial_stress(tmp_path):
    plates = [
        [
            "specimen",
            "stiffener",
            "b [mm]",
            "t [mm]",
            "L [mm]",
            "fy [MPa]",
            "sigma_FE [MPa]",
            "sigma_y [MPa]",
            "tau [MPa]",
        ],
        ["A", "none", 500, 30, 1000, 355, 0, 350, 0],
    ]
    campaigns = [
        campaign(tmp_path / "lab", changed()),
        campaign(tmp_path / "fe", changed(), "numerical"),
        campaign(tmp_path / "across", plates, "numerical"),
        campaign(tmp_path / "shear", [plates[0], [*plates[1][:-2], 0, 200]], "numerical"),
    ]
    assert [str(finding) for finding in validate(campaigns) if "Assumed" not in finding.message] == []
    again = campaign(tmp_path / "again", changed(), "numerical")
    assert {finding.campaign for finding in validate([*campaigns[:2], again])} == {"fe", "again"}


def test_add_numerical_never_speaks_of_tests(cli, tmp_path):
    (tmp_path / "raw").mkdir()
    rows = renamed(P_test="P_FE [kN]")
    done = cli("-C", tmp_path, "add", "fe", write(tmp_path / "t.csv", [*rows[:3], [*rows[3][:-1], ""]]), "--numerical")
    assert tomllib.loads((tmp_path / "raw/fe/campaign.toml").read_text(encoding="utf-8"))["kind"] == "numerical"
    assert "3 numerical case(s)" in done.out
    assert "1 of 3 cases have no result" in done.err
    assert " test" not in done.out + done.err
