"""Sheets in the layouts of PULS. Every number is made up."""

import logging

import pytest
from pytest import approx

import panelbench
from lab_tables import write
from panelbench.campaigns.campaign import read_campaign
from panelbench.campaigns.config import CampaignConfig
from panelbench.campaigns.specimens import read_specimens
from panelbench.stages.new_campaign import add_campaign
from panelbench.stages.workspace import Workspace

UNITS = {"lengths": "mm", "stresses": "MPa"}
SECTION = {"Stiff. Height": 310, "Web thick.": 11, "Flange width": 120, "Flange thick.": 16}
STIFFENED = {
    "Plate geometry": {"Length of panel": 3100, "Stiffener spacing": 720, "Plate thick.": 14},
    "Primary stiffeners": {"Number of stiffeners": 6, "Stiffener type": "T-bar", "Stiffener boundary": "Cont",
                           **SECTION},
    "Secondary stiffeners": {"Number of sec. stiffeners": 0, "Stiffener boundary": "SS"} | dict.fromkeys(SECTION, 0),
    "Model imperfections": {"Imp. level": "Default", "Plate": 3.6, "Stiffener": 3.1},
    "Material": {"Modulus of elasticity": 206000, "Yield stress plate": 315, "Yield stress stiffener": 355},
    "Applied loads": {"Axial stress": 90, "Trans. stress": 45, "Trans. stress ": 30, "Shear stress": 25,
                      "Pressure (fixed)": 0.1},
    "Global elastic buckling": {"Axial stress": 450, "Trans. Stress": 225, "Trans. stress": 150, "Shear stress": 125},
}  # fmt: skip
BARE = {
    "Geometry": {"Plate length": 2100, "Plate width": 700, "Plate thick.": 14},
    "Model imp.": {"Model plate imperf.": 3.5},
    "Material": {"Modulus of elasticity": 206000, "Yield st. plate": 315},
    "Applied loads": {"Axial stress": 100, "Axial stress ": 80, "Trans. stress": 0, "Trans. stress ": 0,
                      "Shear stress": 25},
    "Elastic buckling": {"Axial stress": 290, "Axial stress ": 290, "Shear stress": 80},
}  # fmt: skip
EDGES = (
    "Identification,Length of plate,Plate width,Plate thickness,Modulus of elasticity,Axial stress 1,Axial stress 2,"
    "Rot left,Rot right,Rot upper,Rot lower\nP1,2100,700,14,206000,90,90,{}\n"
)


def output_sheet(path, groups, labels=""):
    def unit(name):
        pure = any(word in name for word in ("Number", "type", "boundary", "level"))
        return (
            "" if pure else "MPa" if any(word in name.lower() for word in ("stress", "st.", "modul", "pres")) else "mm"
        )

    columns = [(group * (not place), *cell) for group, own in groups.items() for place, cell in enumerate(own.items())]
    over, names, values = zip(*columns, strict=True)
    rows = [["", *over], ["Identification", *names], [labels], ["", *map(unit, names)], ["P1", *values]]
    return write(path, "".join(",".join(map(str, row)) + "\n" for row in rows))


def panel(path):
    table, findings = read_specimens(path)
    assert not [str(found) for found in findings if found.severity == "error"]
    return table.iloc[0], "\n".join(map(str, findings))


@pytest.mark.parametrize("labels", ["", ",length,spacing"])
def test_the_inputs_of_an_output_sheet_are_told_from_its_results(tmp_path, labels):
    row, said = panel(output_sheet(tmp_path / "p.csv", STIFFENED, labels))
    expected = {"hw": 310, "tw": 11, "bf": 120, "tf": 16, "ends": "continuous", "sigma_y": 45, "tau": 25}
    assert dict(row[[*expected, "pressure", "fy_web"]]) == expected | {"pressure": 0.1, "fy_web": 355}
    assert "column Global elastic buckling" not in said


def test_a_campaign_from_an_output_sheet_is_read_again_by_its_recorded_mapping(tmp_path):
    (tmp_path / "raw").mkdir()
    add_campaign(Workspace.at(tmp_path), "puls", output_sheet(tmp_path / "p.csv", STIFFENED), CampaignConfig())
    assert list(read_campaign(tmp_path / "raw/puls").draft.frame.loc[0, ["hw", "sigma_y", "tau"]]) == [310, 45, 25]


def test_a_flat_bar_s_leftover_flange_is_ignored(tmp_path):
    primary = STIFFENED["Primary stiffeners"] | {"Stiffener type": "Flatbar", "Stiff. Height": 200}
    row, said = panel(output_sheet(tmp_path / "p.csv", STIFFENED | {"Primary stiffeners": primary}))
    assert (row["stiffener"], row[["bf", "tf"]].isna().all()) == ("flat", True)
    assert "The flange of 1 flat bar(s) is ignored" in said


def test_an_output_sheet_of_bare_plates(tmp_path):
    path = output_sheet(tmp_path / "p.csv", BARE)
    assert list(panel(path)[0][["stiffener", "b", "tau", "fy_plate"]]) == ["none", 700, 25, 315]
    alone = panelbench.buckle(a=2100, b=700, t=14, E=206_000, sx=90, sbx=10, tau=25)
    assert panelbench.buckle_table(path)["exact"][0] == approx(alone.load_factor["exact"])


@pytest.mark.parametrize(("edges", "k"), [("SS,SS,SS,SS", 4), ("CL,CL,CL,CL", 7.37), ("SS,SS,CL,CL", 7.05)])
def test_rotational_supports(tmp_path, edges, k):
    """Timoshenko and Gere, Theory of Elastic Stability, chapter 9, at a/b = 3. Three figures, by truncated series."""
    euler = 186_185 * (14 / 700) ** 2
    found = panelbench.buckle_table(write(tmp_path / "p.csv", EDGES.format(edges)), units=UNITS)
    assert found["exact"][0] == approx(k * euler / 90, rel=5e-3)


def test_a_rotational_spring_is_refused(tmp_path):
    with pytest.raises(panelbench.DataError, match="row 2, column edge_x0, value '5000'"):
        panelbench.buckle_table(write(tmp_path / "p.csv", EDGES.format("5000,SS,SS,SS")), units=UNITS)


@pytest.mark.parametrize(("word", "warned"), [("CCCC", True), ("clamped", True), ("SSSS", False)])
def test_supports_under_an_unknown_header_get_a_warning(tmp_path, caplog, word, warned):
    with caplog.at_level(logging.WARNING, "panelbench"):
        panelbench.buckle_table(write(tmp_path / "p.csv", f"a,b,t,E,sx,BC\n900,700,14,206000,90,{word}\n"), units=UNITS)
    assert ("how an edge is held" in caplog.text) == warned
