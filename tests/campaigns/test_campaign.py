"""A campaign's folder: its settings, the origins of its values, and its side tables."""

import pytest

from lab_tables import changed, renamed, write
from panelbench.campaigns.campaign import read_campaign
from panelbench.campaigns.dataset import tables_of, validate

CREDIT = 'title = "T"\ncitation = "C"\nlicence = "L"\n'


@pytest.fixture
def folder(tmp_path):
    return write(tmp_path / "lab/specimens.csv").parent


def read(folder, settings="", severity="error"):
    write(folder / "campaign.toml", CREDIT + settings)
    campaigns = [read_campaign(folder, label="lab")]
    return campaigns, [finding for finding in validate(campaigns) if finding.severity == severity]


def stored(folder, settings=""):
    campaigns, errors = read(folder, settings)
    assert errors == []
    return tables_of(campaigns)


def test_a_table_alone_is_a_campaign(folder):
    campaigns = [read_campaign(folder)]
    (warning,) = validate(campaigns)
    assert "no title, citation, licence" in warning.message
    assert tables_of(campaigns)["campaigns"]["title"].tolist() == ["lab"]


def test_settings_say_how_to_read_the_table(folder):
    write(folder / "data/panels.txt", "Nr;Dicke;b;σy;stiffener\n1;9,875;0,5;36,5;none\n".encode("cp1253"))
    settings = (
        'specimens = "data/panels.txt"\nencoding = "cp1253"\ndecimal = ","\n'
        '[columns]\nNr = "specimen"\nDicke = "t"\n"σy" = "fy"\n[units]\nlengths = "mm"\nb = "m"\nfy = "kg/mm2"\n'
    )
    specimens = stored(folder, settings)["specimens"]
    assert specimens[["t", "b", "fy_plate"]].iloc[0].tolist() == pytest.approx([9.875, 500, 36.5 * 9.80665])


def test_every_value_has_its_origin(folder):
    write(folder / "specimens.csv", changed(L="", nu=None, ends=None, n_stiffeners=1))
    write(folder / "residual_stresses.csv", "specimen,part,mean_compression [MPa]\n007,plate,40\n")
    tables = stored(
        folder,
        '[defaults]\nL = "2.5 m"\nends = "Fixed"\n[sources]\n"b, t" = "Table 1"\nresidual_stresses = "Table 9"\n'
        '[nominal]\nfy = "Grade"\n[inferred]\nends = "Photo"\n',
    )
    assert tables["specimens"]["L"].tolist() == [2500, 2400, 1800]
    origins = tables["origins"].query("specimen == '007'").set_index("column")
    assert {
        name: tuple(origins.loc[name, ["origin", "source"]]) for name in ("t", "hw", "fy_web", "ends", "L", "sigma_r")
    } == {
        "t": ("given", "Table 1"),
        "hw": ("given", "specimens.csv, row 2"),
        "fy_web": ("nominal", "Grade"),
        "ends": ("inferred", "Photo"),
        "L": ("default", "campaign.toml"),
        "sigma_r": ("reduced", "residual_stresses.csv: Table 9"),
    }
    assert origins.loc[["nu", "B", "sigma_test"], "origin"].tolist() == ["default", "inferred", "derived"]
    filled = tables["specimens"].iloc[0].dropna().index.drop(["campaign", "laboratory", "assumed", "damaged"])
    assert set(origins.index) == set(filled)


def test_a_typed_value_stands_against_a_measurement_and_a_default_gives_way(folder):
    write(folder / "specimens.csv", changed(**{"sigma_r [MPa]": 60}))
    write(folder / "residual_stresses.csv", "specimen,part,mean_compression [MPa]\n007,plate,40\n1.10,plate,30\n")
    settings = '[defaults]\nsigma_r = "50 MPa"\n'
    assert stored(folder, settings)["specimens"]["sigma_r"].tolist() == [60, 30, 50]
    conflicts = read(folder, settings, "warning")[1]
    assert [(each.file, each.row, each.column) for each in conflicts] == [
        ("lab/campaign.toml", None, "sigma_r"),
        ("lab/specimens.csv", 2, "sigma_r"),
    ]


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ("[defaults]\nL = 2000 mm", "not valid TOML"),
        ("[defaults]\nL = 2000", "no unit"),
        ('[defaults]\nE = "200 MPa"', "outside the possible"),
        ('[defaults]\nL = "2,000 mm"', "ambiguous"),
        ('[defaults]\nends = "welded"', "not a known word"),
        ('[defaults]\nfy_plat = "355 MPa"', "Did you mean fy_plate"),
        ('labratory = "X"', "Did you mean laboratory"),
        ("format = 2", "Upgrade"),
        ('specimens = "../other.csv"', "leads out"),
        ('specimens = "C:/other.csv"', "leads out"),
        ('specimens = "absent.csv"', "no such file"),
    ],
)
def test_bad_settings(folder, settings, cause):
    (error,) = read(folder, settings)[1]
    assert cause in str(error)


def test_a_link_may_not_leave_the_folder(folder, tmp_path):
    (folder / "specimens.csv").rename(tmp_path / "outside.csv")
    try:
        (folder / "specimens.csv").symlink_to(tmp_path / "outside.csv")
    except OSError:
        pytest.skip("this system makes no links")
    assert "leads out" in read(folder)[1][0].message


@pytest.mark.parametrize(
    ("settings", "cause"), [("synthetic = true", "synthetic"), ('[nominal]\nfy_plat = "x"', "Did you mean fy_plate")]
)
def test_doubtful_settings(folder, settings, cause):
    (warning,) = read(folder, settings, "warning")[1]
    assert cause in str(warning)


def test_two_tables_need_a_choice(folder):
    write(folder / "specimens.txt", renamed())
    assert "several specimen tables" in read(folder)[1][0].message


@pytest.mark.parametrize("twin", ["nobody", "007"])
def test_a_twin_is_another_specimen_of_the_campaign(folder, twin):
    write(folder / "specimens.csv", changed(as_built_twin=twin, damage="dent"))
    assert [(error.row, error.column) for error in read(folder)[1]] == [(2, "as_built_twin")]


def test_side_tables_are_validated(folder):
    rows = "007,u1,-1,2\n007,u1,-1,2\nS9,u2,0,1\nNA,u7,0,1\n1.10,u2,0,900\n"
    write(folder / "imperfections.csv", "specimen,quantity,min [mm],max [mm]\n" + rows)
    places = {(error.row, error.column) for error in read(folder)[1] if error.file == "lab/imperfections.csv"}
    assert places >= {(2, "specimen"), (3, "specimen"), (4, "specimen"), (5, "quantity"), (6, "max")}


def test_an_own_column_may_hold_numbers_in_one_campaign_and_words_in_another(tmp_path):
    folders = [
        write(tmp_path / name / "specimens.csv", changed(batch=batch)).parent for name, batch in (("a", 1), ("b", "x"))
    ]
    specimens = tables_of([read_campaign(folder) for folder in folders])["specimens"]
    assert specimens["batch"].dropna().tolist() == ["1", "x"]
    assert specimens["design"].nunique() == 3


@pytest.mark.parametrize("name", ["Campaign.toml", "campaign.toml.txt", "CAMPAIGN.TOML.TXT"])
def test_settings_under_a_name_that_windows_hides_are_read(folder, name):
    write(folder / name, "synthetic = true")
    campaign = read_campaign(folder, label="lab")
    assert campaign.config.synthetic
    assert (
        str(campaign.findings[0]) == f"warning: lab/{name}: This is read as the settings. Rename it to campaign.toml."
    )


@pytest.mark.parametrize("names", [["campaign.toml", "campaign.toml.txt"], ["campaign (1).toml"], ["campaign.yaml"]])
def test_settings_that_are_not_read_are_named(folder, names):
    for name in names:
        write(folder / name, CREDIT)
    assert f"{names[-1]}: This file is not read" in str(read_campaign(folder).findings[0])
