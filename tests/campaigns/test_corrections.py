"""Typing errors of a source are corrected in campaign.toml."""

import pytest
import tomlkit

from lab_tables import changed, renamed, write
from panelbench.campaigns.campaign import read_campaign
from panelbench.campaigns.dataset import tables_of, validate

CORRECTION = {"specimen": "007", "column": "t", "value": "9.8 mm", "reason": "The drawing has 9.8"}


def read(folder, rows, *corrections, **settings):
    write(folder / "specimens.csv", rows)
    given = [{key: value for key, value in (CORRECTION | each).items() if value is not None} for each in corrections]
    credit = {"title": "T", "citation": "C", "licence": "L"}
    write(folder / "campaign.toml", tomlkit.dumps({**credit, **settings, "corrections": given}))
    campaigns = [read_campaign(folder)]
    return campaigns, [finding for finding in validate(campaigns) if finding.severity != "note"]


def stored(*arguments, **settings):
    campaigns, findings = read(*arguments, **settings)
    assert findings == []
    tables = tables_of(campaigns)
    return tables["specimens"], tables["origins"].query("specimen == '007'").set_index("column")


@pytest.mark.parametrize("typed", [980, "9.B", "", "#REF!"])
@pytest.mark.parametrize("how", [{}, {"value": 9.8}, {"value": "0.98 cm", "column": "t [mm]"}], ids=str)
def test_the_value_is_replaced_and_traced(typed, how, tmp_path):
    specimens, origins = stored(tmp_path, changed(t=typed), how)
    assert specimens["t"].tolist() == pytest.approx([9.8, 9.8, 7.9])
    source = f"specimens.csv, row 2 has '{typed}': The drawing has 9.8"
    assert origins.loc["t", ["origin", "source"]].tolist() == ["corrected", source]


def test_a_bare_number_is_in_the_unit_of_the_column(tmp_path):
    assert stored(tmp_path, changed(), {"column": "E", "value": 201})[0]["E"][0] == 201_000


def test_a_word_a_name_and_a_cell_that_should_be_empty(tmp_path):
    rows = changed(stiffener="tea", specimen="NA")
    changes = (
        {"column": "stiffener", "value": "T"},
        {"column": "specimen", "value": "007"},
        {"column": "e", "value": ""},
    )
    specimens, origins = stored(tmp_path, rows, *({**change, "specimen": "NA", "row": 2} for change in changes))
    assert specimens[["specimen", "stiffener"]].iloc[0].tolist() == ["007", "tee"]
    assert specimens["e"].isna().tolist() == [True, False, False]
    assert set(origins.loc[["specimen", "stiffener", "e"], "origin"]) == {"corrected"}


def test_a_shorthand_passes_its_correction_on_and_nominal_steel_stays_nominal(tmp_path):
    correction = {"column": "fy", "value": 355}
    specimens, origins = stored(tmp_path, changed(fy=3550), correction)
    assert (specimens["fy_web"][0], origins.loc["fy_web", "origin"]) == (355, "corrected")
    origins = stored(tmp_path, changed(fy=3550), correction, nominal={"fy": "Grade"})[1]
    assert origins.loc["fy_web", "origin"] == "nominal"
    assert "has '3550'" in origins.loc["fy_web", "source"]


@pytest.mark.parametrize(
    ("rows", "corrections", "cause"),
    [
        (changed(), [{"specimen": "07"}], "Did you mean 007"),
        (changed(), [{"column": "pressure"}], "not read from the table"),
        (changed(), [{"reason": " "}], "reason"),
        (changed(), [{"reason": None}], "reason"),
        (changed(), [{"value": "9 kN"}], "cannot be converted"),
        (changed(), [{"value": -9}], "outside the possible"),
        (changed(), [{}], "changes nothing"),
        (changed(), [{"value": 9}, {"value": 10}], "corrected twice"),
        (changed(specimen="NA"), [{"specimen": "NA"}], "row = 4"),
        (renamed(t="t"), [{}], "no unit"),
    ],
)
def test_a_wrong_correction_is_explained(rows, corrections, cause, tmp_path):
    assert cause in str(read(tmp_path, rows, *corrections)[1][0])
