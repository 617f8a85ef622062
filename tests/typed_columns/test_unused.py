"""No column is dropped unremarked, and the advice is right."""

import pytest

from lab_tables import changed, findings_of, frame_of, write


@pytest.fixture
def saved(tmp_path):
    return lambda content: write(tmp_path / "t.csv", content)


@pytest.mark.parametrize("header", ["Axial preload [kN]", "side pressure [kPa]", "presure", "t_nominal [mm]"])
def test_an_unread_column_that_may_matter_is_warned_about(header, saved):
    path = saved(changed(**{header: 5}))
    assert [warning.column for warning in findings_of(path, "warning")] == [header]
    assert findings_of(path, "warning", mapping={header: "keep"}) == []
    assert frame_of(path)[header][0] == 5


@pytest.mark.parametrize(
    "header", ["Trans. stress A", "Querdruck", "Ny", "sig_2", "Edge thrust", "w [kN/m]", "Sxy", "Water head [m]"]
)
def test_a_column_that_may_be_a_load_is_a_warning_even_without_a_unit(header, saved):
    assert [warning.column for warning in findings_of(saved(changed(**{header: 55})), "warning")] == [header]


def test_any_numbers_may_be_a_load_where_the_settings_give_the_units(saved):
    path = saved(changed(zz=55, tilt=0))
    assert findings_of(path, "warning") == []
    assert [warning.column for warning in findings_of(path, "warning", units={"stresses": "MPa"})] == ["zz"]


def test_the_other_columns_are_named_in_one_note_that_is_printed(saved, cli):
    path = saved(changed(Welder="Ada", batch=3, **{"Test rig": "east"}))
    done = cli("assess", path, "-m", "csa-s16", "--map", "batch=keep")
    assert "These columns are not used: 'Welder', 'Test rig'." in done.err
    assert "warning" not in done.err


@pytest.mark.parametrize(
    ("header", "advised"),
    [
        ("sig_a [MPa]", "COLUMN"), ("sigma_y1 [MPa]", "sigma_y"), ("Trans. stress A", "sigma_y"),
        ("fy_mean [MPa]", "COLUMN"), ("M_pl [kNm]", "COLUMN"), ("Shear stress 2", "tau"),
    ],
)  # fmt: skip
def test_advice_names_only_a_column_that_fits_and_is_not_there(header, advised, saved):
    rows = changed(**{header: 20})
    rows[0][9] = "sig_yp [MPa]"
    (warning,) = (each for each in findings_of(saved(rows), "warning") if each.column == header)
    assert f'"{header}={advised}"' in warning.remedy


def test_an_ambiguous_name_is_not_offered_the_yield_stress_that_is_there(saved):
    rows = changed(**{"σy [MPa]": 20})
    rows[0][9] = "fy_plate [MPa]"
    (error,) = findings_of(saved(rows))
    assert "sigma_y" in error.remedy
    assert "fy" not in str(error)
