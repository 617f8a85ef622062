import re
import runpy
import tomllib
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from lab_tables import write_workbook
from machines import PEAK, compression, lines, plain_record, tension, written
from panelbench.campaigns.campaign import read_campaign
from panelbench.campaigns.dataset import validate
from panelbench.measurements.collect import measure
from panelbench.measurements.config import MeasurementConfig
from panelbench.measurements.locate import named_in
from panelbench.report.figures import measurements as figures
from panelbench.report.figures.style import render
from panelbench.report.tables import measurements as measurement_tables
from specimens import table

ROOT = Path(__file__).parents[2]
EXAMPLE = ROOT / "examples" / "synthetic-campaign"
MAKER = runpy.run_path(str(ROOT / "examples" / "make_synthetic_campaign.py"))
SPECIMENS = table(specimen=["A1", "A2", "B1"], design=["A", "A", "B"], b=600.0, t=10.0, fy=350.0, E=200_000.0)
X, Y = (axis.ravel() for axis in np.meshgrid(np.linspace(0, 2400, 17), np.linspace(0, 600, 5)))
Z = 2 * np.sin(np.pi * X / 2400) + 0.5 * np.sin(4 * np.pi * X / 2400) * np.cos(np.pi * Y / 600)
POSITION = np.arange(5, 600, 10.0)
STRESS = np.where(np.abs(POSITION - 300) < 40, -350, 350 * 8 / 52)


def measured(folder, files, **settings):
    for name, text in files.items():
        written(folder, text, name)
    return measure(folder, MeasurementConfig(**settings), SPECIMENS)


def fills(result, specimen="A1"):
    own = result.fills[result.fills["specimen"] == specimen]
    return dict(zip(own["column"], own["value"], strict=True))


def said(result, severity):
    return "\n".join(str(found) for found in result.findings if found.severity == severity)


@pytest.fixture(scope="module")
def example():
    return read_campaign(EXAMPLE)


def test_the_example_is_what_its_script_makes(tmp_path):
    MAKER["write_campaign"](tmp_path)
    made, kept = ({p.relative_to(top): p.read_bytes() for p in top.rglob("*.*")} for top in (tmp_path, EXAMPLE))
    assert made == kept


def test_the_example_reduces_to_the_constants_it_was_made_from(example):
    assert [found.file for found in validate([example]) if found.severity != "note"] == [
        f"{example.label}/campaign.toml"
    ]
    found = example.draft.frame.set_index("specimen")
    # The tolerances allow for the noise that the script adds.
    for name, (_, peak, buckling, _) in MAKER["TESTS"].items():
        assert found.loc[name, ["P_test", "P_buckle_test"]].tolist() == approx([peak, buckling], rel=0.005)
    for name, (bow, _, mode) in MAKER["SHAPES"].items():
        assert found.loc[name, ["w0_stiffener", "w0_mode"]].tolist() == approx([bow, mode], abs=0.03)
    for part, strengths in MAKER["STEELS"].items():
        assert found.loc["SYN-3", [f"fy_{part}", f"fu_{part}"]].tolist() == approx(strengths, rel=0.002)
    assert found.loc["SYN-1", ["E", "eta", "v0_stiffener"]].tolist() == approx(
        [MAKER["E"], MAKER["ETA"], 0.7], rel=0.01
    )
    records = example.tables["records"]
    assert records["stiffness_ratio"].tolist() == approx([MAKER["STIFFNESS_RATIO"]] * 3, rel=0.005)
    assert records["collapse"].tolist() == ["gradual", "gradual", "sudden"]
    assert len(example.tables["holds"]) == 6


def test_figures_and_tables_of_the_example(example):
    own = {name: rows[rows["specimen"] == "SYN-1"] for name, rows in example.tables.items()}
    drawn = {
        b"Static loads": figures.record_figure(own["curves"], own["records"].iloc[0], own["holds"]),
        b"Buckling mode": figures.survey_figure(own["survey_points"], own["survey_modes"]),
        b"$a$ &lt;b&gt;": figures.profile_figure(own["stress_profiles"], own["residual_stresses"], "$a$ <b>"),
    }
    assert all(text in render(figure, "svg") for text, figure in drawn.items())
    for name in ("records", "holds", "surveys", "residual_stresses", "coupons"):
        assert getattr(measurement_tables, f"{name}_table")(own[name]).cells[0][0] == "SYN-1"


def test_typed_ranges_fill_their_sizes():
    """SSC-433 Table 2.4 and section 2.4."""
    found = read_campaign(ROOT / "raw" / "ssc-433").draft.frame.set_index("specimen").loc["SP-A1"]
    assert found[["w0_stiffener_unsigned", "w0_plate", "v0_stiffener", "sigma_r"]].tolist() == [2.2, 4.9, 0.7, 37]


@pytest.mark.parametrize(
    ("file", "owners"),
    [
        ("sp_a1", ["SP-A1"]), ("2024-03-01 SP-A1 final", ["SP-A1"]), ("SP-A10", ["SP-A10"]), ("SP-A1b", []),
        ("SP-A1-2", []), ("SP1.2 raw", ["SP1.2"]), ("Specimen_7", ["7"]), ("2024-03-7", []), ("A1_run", ["A1"]),
        ("SP-A10 and SP1", ["SP-A10", "SP1"]), ("A1 run 7", ["A1"]),
    ],
)  # fmt: skip
def test_files_are_matched_to_whole_names(file, owners):
    assert named_in(file, ["SP-A1", "SP-A10", "A1", "SP1", "SP1.2", "7"]) == owners


def test_records_are_kept_whole_and_strays_are_reported(tmp_path):
    for name in ("records/a1.dat", "records/C9.dat", "records/README.txt", "machine/run 17.dat"):
        written(tmp_path, plain_record(), name)
    kept = {}
    config = MeasurementConfig(records={"files": {"B1": "machine\\run 17.dat"}})

    def keep(specimen, path, recipe, reduce):
        *reduced, kept[specimen] = reduce()
        return reduced

    result = measure(tmp_path, config, SPECIMENS, keep)
    assert {name: record.shape for name, record in kept.items()} == {"A1": (201, 3), "B1": (201, 3)}
    assert fills(result, "B1") == {"P_test": PEAK}
    assert [(found.severity, found.file) for found in result.findings] == [("warning", "records/C9.dat")]


def test_a_record_without_a_peak_gives_a_lower_bound(tmp_path):
    _, load, travel = compression()
    rising, back = np.arange(60), np.r_[np.arange(60), np.arange(58, -1, -1)]
    cases = {
        "untyped": (rising, "", "", 737.5, "no"),
        "typed the same": (rising, 737, "", 737, "no"),
        "failed later": (rising, 990, "", 990, "yes"),
        "said to have failed": (rising, "", "yes", 737.5, "yes"),
        "unloaded": (back, "", "", 737.5, "no"),
        "unloaded and typed": (back, 737, "", 737, "yes"),
        "whole": (np.arange(201), "", "", PEAK, "yes"),
        "denied": (np.arange(201), "", "no", PEAK, "no"),
    }
    rows = "".join(
        f"S{n},600,10,2400,100,10,350,{typed},{said}\n" for n, (_, typed, said, *_) in enumerate(cases.values())
    )
    written(
        tmp_path,
        "specimen,b [mm],t [mm],L [mm],hw [mm],tw [mm],fy [MPa],P_test [kN],collapsed\n" + rows,
        "specimens.csv",
    )
    for number, (picks, *_) in enumerate(cases.values()):
        written(tmp_path, "Load [kN],Travel [mm]\n" + lines(load[picks], travel[picks]), f"records/S{number}.csv")
    campaign = read_campaign(tmp_path)
    assert campaign.draft.frame[["P_test", "collapsed"]].to_numpy().tolist() == [
        list(case[3:]) for case in cases.values()
    ]
    assert [(found.row, found.column) for found in campaign.findings if "disagrees" in found.message] == [
        (9, "collapsed")
    ]


def test_a_cyclic_record_fills_nothing(tmp_path):
    turn = np.linspace(0, 5 * np.pi, 400)
    text = "Load [kN],Travel [mm]\n" + lines(60 * turn * np.sin(turn), turn * np.sin(turn - 0.2))
    result = measured(tmp_path, {"records/A1.csv": text})
    assert (fills(result), result.tables["records"]["ending"][0]) == ({}, "cyclic")
    assert "cyclic" in said(result, "warning")


def test_one_file_of_digitised_curves_serves_several_specimens(tmp_path):
    _, load, travel = (signal[::-5] for signal in compression())
    text = "Test A1,,Fig. 3b,,FE,\nX,Y,X,Y,X,Y\n" + lines(travel, load, travel, load / 2, travel, 2 * load)
    settings = {"units": {"X": "mm", "Y": "kN"}, "datasets": {"B1": "Fig. 3b"}}
    result = measured(tmp_path, {"records/wpd_datasets.csv": text, "records/A2.csv": plain_record()}, records=settings)
    assert result.fills[["specimen", "value", "source"]].to_numpy().tolist() == [
        ["A1", PEAK, "records/wpd_datasets.csv (digitised)"],
        ["A2", PEAK, "records/A2.csv"],
        ["B1", PEAK / 2, "records/wpd_datasets.csv (digitised)"],
    ]
    assert result.tables["records"]["digitised"].tolist() == [True, False, True]
    assert [found.message for found in result.findings if "data sets" in found.message] == [
        "These data sets belong to no specimen, and are not read: FE."
    ]


def test_every_bad_file_is_reported(tmp_path):
    files = {"records/A1.csv": plain_record(), "records/A1 again.csv": plain_record(), "records/A2.csv": b""}
    result = measured(tmp_path, {**files, "surveys/B1.csv": b"\x89PNG....", "imperfections.csv": "specimen\nA1\n"})
    errors = said(result, "error")
    assert all(text in errors for text in ("Several files", "A2.csv: The file is empty", "image", "quantity"))


@pytest.mark.parametrize(
    "settings",
    [
        {"records": {"files": {"A1": "../A1.csv"}}},
        {"surveys": {"folder": ".."}},
        {"tables": {"published": "/A1.csv"}},
        {"tables": {"coupons": "list.csv"}},
        {"records": {"folder": "linked"}},
        {"records": {"folder": "links"}},
    ],
)
def test_paths_stay_inside_the_campaign(tmp_path, settings):
    outside, folder = written(tmp_path, plain_record(), "A1.csv"), tmp_path / "campaign"
    (folder / "links").mkdir(parents=True)
    (folder / "links" / "A1.csv").symlink_to(outside)
    (folder / "linked").symlink_to(tmp_path)
    result = measured(folder, {"list.csv": "specimen,part,curve\nA1,web,../A1.csv\n"}, **settings)
    assert "leads out of the campaign's folder" in said(result, "error")
    assert result.fills.empty


@pytest.mark.parametrize(("towards", "bow"), [("stiffener", 2), ("plate", -2), (None, None)])
def test_the_bow_has_a_sign_only_with_a_direction(tmp_path, towards, bow):
    text = "x [m];y [m];z [mm]\n" + lines(X / 1e3 + 5, Y / 1e3 - 2, Z + X / 500, delimiter=";", mark=",")
    result = measured(tmp_path, {"surveys/A1.csv": text}, surveys={"z_towards": towards})
    found = fills(result)
    assert found.get("w0_stiffener") == (bow and approx(bow, rel=1e-4))
    assert (found["w0_stiffener_unsigned"], found["w0_mode"]) == approx((2, 0.5), rel=1e-4)
    assert result.findings == []
    assert result.tables["survey_points"][["x", "y"]].to_numpy() == approx(np.column_stack([X, Y]), abs=0.05)


def test_a_grid_either_way_round_and_bare_points_agree(tmp_path):
    z, x, y = Z.reshape(5, 17), X[:17], Y[::17]
    files = {
        "surveys/A1.csv": "x\\y [mm]," + lines(*y[:, None]) + lines(x, *z),
        "surveys/A2.csv": "Survey (mm)\ny / x," + lines(*x[:, None]) + lines(y, *z.T) + "Taken with a dial gauge\n",
        "surveys/B1.xyz": lines(X, Y, Z, delimiter=" "),
    }
    assert "B1.xyz, column x: The file states no unit" in said(measured(tmp_path, files), "error")
    result = measured(tmp_path, files, surveys={"units": {"lengths": "mm"}})
    assert fills(result)["w0_mode"] == approx(0.5, rel=1e-4)
    assert fills(result, "A2") == approx(fills(result)) == fills(result, "B1")


@pytest.mark.parametrize(
    ("columns", "says"),
    [((X / 3, Y, Z), "must cover one span"), ((X, Y, 1e3 * Z), "off the plate's plane"), ((0 * X, Y, Z), "one line")],
)
def test_an_implausible_survey_is_refused(tmp_path, columns, says):
    assert says in said(measured(tmp_path, {"surveys/A1.csv": "x [mm],y [mm],z [mm]\n" + lines(*columns)}), "error")


def test_a_typed_range_stands_and_its_conflict_is_reported(tmp_path):
    files = {
        "surveys/A1.csv": "x [mm],y [mm],z [mm]\n" + lines(X, Y, Z),
        "imperfections.csv": "specimen,quantity,min [mm],max [mm]\nA1,u1,0,3\n",
    }
    result = measured(tmp_path, files)
    assert fills(result)["w0_stiffener_unsigned"] == 3
    assert "imperfections.csv, row 2, column max, value '3': This disagrees with surveys/A1.csv" in said(
        result, "warning"
    )


@pytest.mark.parametrize(
    ("header", "columns"),
    [
        ("stress [MPa]", [STRESS]),
        ("stress [ksi]", [-STRESS / 6.894757]),
        ("strain [µε]", [-STRESS / 0.2]),
        ("before [in],after [in]", [4 + 0 * STRESS, 4 + STRESS / 50_000]),
    ],
)
def test_every_kind_of_sectioning_reading_agrees(tmp_path, header, columns):
    parts = ["plate"] + [""] * 59
    text = f"part,position [mm],{header}\n" + lines(parts, POSITION, *columns, form="{:.9f}")
    result = measured(tmp_path, {"stress_profiles/A1.csv": text})
    assert fills(result) == approx({"sigma_r": 350 * 8 / 52, "eta": 4}, rel=1e-5)
    assert said(result, "warning") == ""


def test_a_sign_that_the_profile_does_not_show_must_be_stated(tmp_path):
    files = {"stress_profiles/A1.csv": "part,position [mm],stress [MPa]\nplate,0,-30\nplate,50,-30\nplate,99,-30\n"}
    assert "which sign is tension" in said(measured(tmp_path, files), "error")
    result = measured(tmp_path, files, stress_profiles={"positive": "tension"})
    assert fills(result) == {"sigma_r": approx(30)}
    assert "out of balance" in said(result, "warning")


def test_coupons_by_name_by_list_and_typed(tmp_path):
    strain, stress = tension()
    files = {
        "coupons/A_plate_1.csv": "Stress [MPa],Strain [-]\n" + lines(stress, strain),
        "coupons/0042.csv": "Load [kN],Strain [%]\n" + lines(stress / 10, 100 * strain),
        "coupons/spare.csv": "",
        "coupons.csv": "specimen,part,file,area [mm2],fy [MPa]\nall,web,0042.csv,100,\nA2; B1,plate,,,340\n",
    }
    result = measured(tmp_path, files)
    assert fills(result) == approx({"E": 200_000, "fy_plate": 360, "fu_plate": 500, "fy_web": 360, "fu_web": 500})
    assert (fills(result, "A2")["fy_plate"], fills(result, "B1")["fy_plate"]) == approx((350, 340))
    assert [found.file for found in result.findings] == ["coupons/spare.csv"]


def test_outside_predictions_keep_the_users_text(tmp_path):
    text = "specimen,method,P_pred [MN],sigma_pred [MPa]\nA1,=FE <b>,1.5,\nA2,PULS,,280\nB1,PULS,,\n"
    result = measured(tmp_path, {"Outside predictions.csv": text})
    assert result.tables["outside_predictions"].loc[0, ["method", "P_pred_kN"]].tolist() == ["=FE <b>", 1500]
    assert [(found.severity, found.row) for found in result.findings] == [("error", 4)]


def test_a_side_table_may_be_a_workbook_with_macros(tmp_path):
    write_workbook(
        tmp_path / "residual_stresses.xlsm", Data=[["specimen", "part", "sigma_r [MPa]"], ["A1", "plate", 45]]
    )
    assert fills(measured(tmp_path, {})) == {"sigma_r": 45}


def test_typed_curves_enter_as_they_are_and_give_way_to_a_record(tmp_path):
    text = "specimen,load [kN],shortening [mm],deflection [mm]\nA2,0,0,1\nA2,0,-0.5,3\nA2,0,0.2,2\nA1,5,1,\n"
    result = measured(tmp_path, {"curves.csv": text, "records/A1.csv": plain_record()})
    curves = result.tables["curves"].set_index("specimen")
    assert curves.loc["A2", ["load", "shortening", "deflection"]].to_numpy().tolist() == [
        [0, 0, 1], [0, -0.5, 3], [0, 0.2, 2],
    ]  # fmt: skip
    assert set(curves.loc["A1", "file"]) == {"records/A1.csv"}
    assert (fills(result, "A2"), [(found.severity, found.row) for found in result.findings]) == ({}, [("warning", 5)])


def test_another_file_called_curves_does_not_stop_the_run(tmp_path):
    result = measured(tmp_path, {"curves.csv": plain_record()})
    assert [(found.severity, found.file) for found in result.findings] == [("warning", "curves.csv")]


def test_stored_analyses_join_the_outside_predictions_and_may_have_no_load(tmp_path):
    files = {
        "outside_predictions.csv": "specimen;method;P_pred [kN]\nA1;PULS;1,5\n",
        "shell-fe.csv": "specimen,method,P_pred_kN,status\nA1,shell-fe,1.250,ok\nA2,shell-fe,,not_converged\n",
    }
    result = measured(tmp_path, files, tables={"decimal": ","})
    assert result.tables["outside_predictions"]["P_pred_kN"].tolist() == approx([1.5, 1.25, np.nan], nan_ok=True)
    assert result.findings == []


def test_one_line_of_readings_fills_only_the_bow(tmp_path):
    x = np.linspace(0, 2400, 9)
    text = "x [mm],y [mm],z [mm]\n" + lines(x, 0 * x, 12 + x / 1000 - 1.5 * np.sin(np.pi * x / 2400))
    result = measured(tmp_path, {"surveys/A1.csv": text}, surveys={"z_towards": "plate"})
    assert fills(result) == approx({"w0_stiffener": 1.5, "w0_stiffener_unsigned": 1.5}, rel=1e-4)
    assert "only along stiffeners" in result.tables["surveys"]["left_empty"][0]
    assert b"From the chord" in render(
        figures.survey_figure(result.tables["survey_points"], result.tables["survey_modes"]), "svg"
    )


def test_the_setting_that_a_profile_is_told_to_give_reads_it(tmp_path):
    files = {"stress_profiles/A1.csv": "X (mm),Y (mm),Sigma YY (MPa)\n" + lines(POSITION, 0 * POSITION, -STRESS)}
    (advice,) = re.findall(r"columns = {[^}]*}", said(measured(tmp_path, files), "error"))
    result = measured(tmp_path, files, stress_profiles=tomllib.loads(advice))
    assert fills(result) == approx({"sigma_r": 350 * 8 / 52, "eta": 4})


def test_a_profile_that_welding_cannot_leave_fills_nothing(tmp_path):
    files = {"stress_profiles/A1.csv": "position [mm],stress [MPa]\n" + lines(POSITION, STRESS)}
    result = measured(tmp_path, files, stress_profiles={"positive": "tension"})
    assert (fills(result), len(result.tables["stress_profiles"])) == ({}, 60)
    assert "the reverse of a welded plate" in said(result, "warning")
