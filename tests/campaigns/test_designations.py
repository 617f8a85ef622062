"""Profiles and steels by name. The yield stresses are those of IACS UR W11 and of the grades' own names."""

import pandas as pd
import pytest

from panelbench.campaigns.campaign import read_campaign
from panelbench.campaigns.dataset import tables_of
from panelbench.campaigns.designations import DesignationError
from panelbench.campaigns.designations.grades import read_grade
from panelbench.campaigns.designations.profiles import read_profile
from panelbench.campaigns.specimens import read_specimens

BY_NAME = """\
Panel,Spacing [mm],t [mm],Span [m],Profile,Grade
Deck 1,750,12,3.2,HP 240x10,AH36
Deck 2,700,10,2.8,FB 150x12,S355
Side 1,800,14,3.0,L 250x90x10/15,DH32
Bottom 1,820,18,4.0,T 400x12+150x20,AH36
"""
PLATE = {"b": 700.0, "t": 12.0, "L": 2800.0}


def read(**columns):
    table, findings = read_specimens(pd.DataFrame([{**PLATE, **columns}]))
    return table.iloc[0], [str(found) for found in findings if found.severity == "error"], str(findings)


@pytest.mark.parametrize(
    ("names", "expected"),
    [
        (["HP 240x10", "hp240X10", "HP 240 × 10 mm", "240*10 HP", "Bulb 240x10", "HP-240x10"], ("bulb", 240, 10)),
        (["HP 220x11,5", "HP220x11.5"], ("bulb", 220, 11.5)),
        (["FB 150x12", "150x12 F.B.", "Flat bar 12x150", "FB 150mm x 12mm"], ("flat", 150, 12)),
        (["L 250x90x10/15", "L250x90x10x15", "250x90x10/15 IA"], ("angle", 235, 10, 90, 15)),
        (["T 400x12 W + 150x20 F", "T 400x12+FB150x20"], ("tee", 400, 12, 150, 20)),
        (["L 150x90x10", "∠150x90x10"], ("angle", 140, 10, 90, 10)),
        (["L 100x10", "L 100x100x10"], ("angle", 90, 10, 100, 10)),
        (["L 300x12+100x16"], ("angle", 300, 12, 100, 16)),
        (["T 400x12+150x20", "400x12 + 150x20 (T)", "T400x12/150x20", "T 12x400+20x150"], ("tee", 400, 12, 150, 20)),
    ],
)
def test_a_profile_is_read_however_it_is_typed(names, expected):
    for found in map(read_profile, names):
        assert (found.stiffener, found.hw, found.tw, found.bf, found.tf) == (*expected, None, None)[:5]


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("240x10", "a bulb or a flat bar"),
        ("400x12+150x20", "a tee or an angle"),
        ("T 400x150x12/20", "T 400x12\\+150x20 for the first, or else T 380x12\\+150x20"),
        ("T 400x12x150x20", "web's height, or the overall"),
        ("L 250x10x90x15", "web's height, or the overall"),
        ("L 90x250x10", "either leg"),
        ("HP 240", "each dimension"),
        ("HP 310x79", "no real stiffener"),
        ("FB 150x0", "no real stiffener"),
        ("L 6x4x3/8", "inches"),
        ("IPE 200", "IPE is not"),
        ("2 x HP 240x10", "not a profile"),
    ],
)
def test_a_doubtful_profile_is_refused(name, cause):
    with pytest.raises(DesignationError, match=cause):
        read_profile(name)


def test_grades():
    expected = {
        235: ["A", "Grade D", "NV-NS", "mild steel", "S235JR"],
        250: ["ASTM A36"],
        315: ["DH32", "A32", "KA32", "HT32"],
        355: ["AH36", "ah 36", "NV A36", "VL-36", "E36", "S355", "S355J2+N", "S 355 G10+M"],
        390: ["EH40"],
        690: ["S690QL", "NV E690"],
    }
    assert {fy: {read_grade(name).fy for name in names} for fy, names in expected.items()} == {
        fy: {fy} for fy in expected
    }
    for name in ("A36", "AH", "36", "HTS", "SS400", "A500", "S3555", "steel"):
        with pytest.raises(DesignationError):
            read_grade(name)


def test_a_campaign_by_names_is_marked_nominal_and_each_reading_is_shown(tmp_path):
    (tmp_path / "specimens.csv").write_text(BY_NAME)
    campaign = read_campaign(tmp_path)
    tables, said = tables_of([campaign]), str(campaign.findings)
    specimens, origins = tables["specimens"], tables["origins"]
    assert list(specimens["stiffener"]) == ["bulb", "flat", "angle", "tee"]
    assert list(specimens["hw"]) == [240, 150, 235, 400]
    assert list(specimens["fy_plate"]) == list(specimens["fy_web"]) == [355, 355, 315, 355]
    assert list(specimens["Grade"]) == list(specimens["grade"])
    assert set(origins["origin"][origins["column"].isin(["fy_plate", "fy_web", "hw"])]) == {"nominal"}
    assert specimens["assumed"].str.contains("nominal value").all()
    assert "250 mm high overall" in said
    assert "height is the web's" in said
    assert "DH32 is read as a nominal yield stress of 315 MPa" in said


def test_a_given_value_stands():
    row, errors, said = read(stiffener="FB 150x12", tw=14.0, fy_plate=391.0, grade="anything")
    assert (row["hw"], row["tw"], row["fy_plate"], row["fy_web"], errors) == (150, 14, 391, 391, [])
    assert "from what the profile's name gives" in said


def test_a_plate_s_size_is_no_profile():
    row, errors, _ = read(Size="700x2800", fy=355.0)
    assert (row["stiffener"], row["Size"], errors) == ("none", "700x2800", [])


def test_names_under_an_unknown_header_do_not_make_bare_plates():
    (error,) = read(Longitudinal="HP 240x10", grade="AH36")[1]
    assert "say which of 'Longitudinal' it is" in error


def test_names_may_have_a_unit_in_their_header():
    row, errors, _ = read(**{"Stiffener [mm]": "HP 240x10", "grade": "AH36"})
    assert (row["hw"], errors) == (240, [])


def test_kind_size_and_the_stiffener_s_grade_may_have_columns_of_their_own():
    row, errors, _ = read(**{"Type": "HP", "Profile": "240x10", "Steel": "A", "Stiffener grade": "AH36"})
    assert (row["stiffener"], row["hw"], row["fy_plate"], row["fy_web"], errors) == ("bulb", 240, 235, 355, [])


@pytest.mark.parametrize(
    ("columns", "cause"),
    [
        ({"stiffener": "FB 150x12", "fy": "S355", "grade": "S355"}, "It is a grade"),
        ({"stiffener": "240x10", "grade": "AH36"}, "ambiguous"),
        ({"stiffener": "FB 150x12", "grade": "A36"}, "ambiguous"),
        ({"stiffener": "FB 400x50", "grade": "S355"}, "up to 40 mm"),
        ({"stiffener": "flat", "size": "HP 240x10", "grade": "S355"}, "Correct one"),
        ({"stiffener": "HP 240x10", "bf": 40.0, "tf": 24.0, "grade": "S355"}, "overall height"),
    ],
)
def test_one_error_names_the_cause(columns, cause):
    (error,) = read(**columns)[1]
    assert cause in error
    assert "row 1" in error
