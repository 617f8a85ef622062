import json
import runpy
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from machines import lines, written
from panelbench.api.measurements import profile, survey
from panelbench.findings import DataError

EXAMPLES = Path(__file__).parents[2] / "examples"
SCAN = runpy.run_path(str(EXAMPLES / "make_synthetic_scan.py"))
X, Y = (axis.ravel() for axis in np.meshgrid(np.linspace(0, 1600, 17), np.linspace(0, 400, 5)))
Z = 1.5 * np.sin(np.pi * X / 1600) + 0.5 * np.sin(4 * np.pi * X / 1600) * np.cos(np.pi * Y / 400)
PANEL = {"length": 1600, "spacing": 400, "stiffeners": 1}
HEADER = "x [mm],y [mm],z [mm]\n"
COS, SIN = np.cos(0.05), np.sin(0.05)

LAYOUTS = {
    "along y": (HEADER + lines(Y, X, Z), {"along": "y"}),
    "upright": (HEADER + lines(Y, Z, X), {"along": "z", "normal": "y"}),
    "upright, not named": (HEADER + lines(X, Z, Y), {}),
    "askew": (HEADER + lines(COS * X - SIN * Y, SIN * X + COS * Y, Z), {}),
    "anyhow": (HEADER + lines(*SCAN["as_scanned"](np.column_stack([X, Y, Z])).T), {}),
    "own headers": (
        "Pt,Station (m),Offset,Dial (in)\n" + lines(np.arange(85), X / 1e3, Y, Z / 25.4, form="{:.7f}"),
        {"columns": {"Station": "x", "Offset": "y", "Dial (in)": "z", "Pt": "keep"}, "units": {"Offset": "mm"}},
    ),
    "numbered, no header": (
        lines(np.arange(85), X, Y, Z),
        {"columns": {"column 2": "x", "column 3": "y", "column 4": "z"}, "units": {"lengths": "mm"}},
    ),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_any_axes_and_headers_give_the_same_shape(tmp_path, layout):
    text, options = LAYOUTS[layout]
    found = survey(written(tmp_path, text), **PANEL, **options)
    assert (found.bow_mm, found.w0_mode_mm) == approx((1.5, 0.5), rel=2e-3)
    assert [each for each in found.findings if each.severity != "note"] == []


@pytest.mark.parametrize("sizes", [PANEL, {}])
def test_swapped_axes_are_noticed_and_the_setting_is_named(tmp_path, sizes):
    found = survey(written(tmp_path, HEADER + lines(Y, X, Z)), **sizes)
    assert (found.bow_mm, 'along = "y"' in str(found.findings[0])) == (approx(1.5, rel=1e-3), True)


def test_swapped_axes_are_noticed_where_both_ways_would_fit(tmp_path):
    path = written(tmp_path, HEADER + lines(3 * Y, X, Z))
    assert "along y" in survey(path, length=1600, spacing=1200, width=1200).findings[0].message


@pytest.mark.parametrize("count", [3, 9, 200])
@pytest.mark.parametrize("header", ["x [mm],y [mm],z [mm]", "y [mm],x [mm],z [mm]", "x [mm],note,reading [mm]"])
def test_one_line_gives_the_bow_from_its_chord(tmp_path, header, count):
    x = np.linspace(0, 1600, count)
    found = survey(
        written(tmp_path, f"{header}\n" + lines(x, 0 * x + 7, 12 + x / 200 - 1.5 * np.sin(np.pi * x / 1600)))
    )
    assert (found.bow_mm, found.w0_plate_mm) == approx((1.5, np.nan), rel=1e-3, nan_ok=True)
    assert set(found.reasons) >= {"w0_plate_mm", "w0_mode_mm"}


def test_a_line_that_lacks_a_reading_says_so_and_keeps_the_span(tmp_path):
    x = np.linspace(0, 1600, 9)
    path = written(tmp_path, "x [mm],z [mm]\n" + lines(x, np.where(x, 1.5 * np.sin(np.pi * x / 1600), np.nan)))
    found = survey(path, length=1600)
    assert (found.bow_mm, found.findings[0].severity, found.findings[0].row) == (approx(1.5, rel=1e-3), "warning", 2)


def scanned(folder, points, seed=0):
    np.savetxt(folder / "scan.xyz", SCAN["as_scanned"](points, seed), fmt="%.3f", header="[mm]")
    return folder / "scan.xyz"


def test_a_scan_shows_its_stiffeners_and_the_direction_of_the_bow(tmp_path):
    found = survey(scanned(tmp_path, SCAN["scan"](60_000)), web_height=SCAN["WEB"])
    ranges = found.ranges.set_index("quantity").abs().max(axis=1)
    assert found.stiffeners_at_mm == approx(SCAN["LINES"], abs=2)
    # The scanner's noise is 0.1 mm, and the flanges hide the plate along the stiffeners.
    made = [SCAN[name] for name in ("BOW", "BOW", "MODE", "SWEEP")]
    assert [found.bow_mm, ranges["u1"], found.w0_mode_mm, ranges["u3"]] == approx(made, abs=0.15)
    assert found.direction_known


@pytest.mark.parametrize("count", [6000, 30_000])
def test_a_scan_of_the_plate_side_beside_a_larger_floor(tmp_path, count):
    floor = np.random.default_rng(1).uniform((-2000, -2000, -700), (3000, 3000, -700), (count + 1000, 3))
    path = scanned(tmp_path, np.concatenate([SCAN["scan"](count, stiffeners=False), floor]), seed=count)
    found = survey(path, length=1600, spacing=400, width=1200, z_towards="stiffener")
    assert (abs(found.bow_mm), found.w0_mode_mm) == approx((SCAN["BOW"], SCAN["MODE"]), abs=0.1)


def test_a_few_dense_lines_are_no_scan(tmp_path):
    x, y = (axis.ravel() for axis in np.meshgrid(np.linspace(0, 1600, 7000), [0, 200, 400]))
    np.savetxt(tmp_path / "lines.xyz", np.column_stack([x, y, 1.5 * np.sin(np.pi * x / 1600)]), "%.4f", header="[mm]")
    assert survey(tmp_path / "lines.xyz", **PANEL).bow_mm == approx(1.5, rel=1e-4)


def test_a_scan_of_both_faces_or_in_another_unit_is_refused(tmp_path):
    points = SCAN["scan"](25_000, stiffeners=False)
    with pytest.raises(DataError, match="No flat part of the scan is the plate"):
        survey(scanned(tmp_path, points), **PANEL, units={"lengths": "m"})
    points[::2, 2] += 6
    with pytest.raises(DataError, match="both faces"):
        survey(scanned(tmp_path, points), spacing=400, thickness=6)


def test_survey_prints_json_text_and_a_plot(cli, tmp_path):
    path = written(tmp_path, HEADER + lines(X, Y, Z))
    found = json.loads(cli("survey", path, "--json", "--z-towards", "plate").out)
    assert (found["bow_mm"], found["half_waves"], found["ranges"][0]["quantity"]) == (approx(-1.5, rel=1e-3), 4, "u1")
    assert "Assumed: 1 stiffener" in found["warnings"][0]
    done = cli("survey", path, "--spacing", 400, "--stiffeners", 1, "--plot", tmp_path / "map.svg")
    assert (done.err, "it needs b and t" in done.out) == ("", True)
    assert "Buckling mode" in (tmp_path / "map.svg").read_text()


def test_profile_prints_json_text_and_a_plot(cli, tmp_path):
    """σr/σy = 2η/(b/t − 2η), with η = 2.5 and b/t = 55."""
    position = np.arange(-200, 201, 40.0)
    path = written(
        tmp_path, "X (mm),Y (mm),Sigma YY (MPa)\n" + lines(position, 0 * position, np.where(position, -36, 360))
    )
    mapping = ["--map", "X=position", "--map", "Sigma YY=stress", "--map", "Y=keep"]
    found = json.loads(cli("profile", path, *mapping, "--thickness", 8, "--fy", 360, "--json").out)
    assert [found[key] for key in ("mean_compression_MPa", "eta", "equilibrium_error")] == approx([36, 2.5, 0])
    done = cli("profile", path, *mapping, "--plot", tmp_path / "profile.svg")
    assert "it needs the thickness and the yield stress" in done.out
    assert "36 MPa" in (tmp_path / "profile.svg").read_text()


def test_the_balance_of_several_parts_needs_their_areas():
    path = EXAMPLES / "synthetic-campaign" / "stress_profiles" / "SYN-1.csv"
    assert "area of each part" in profile(path).reasons["equilibrium_error"]
    assert abs(profile(path, areas={"plate": 7200, "web": 1980, "flange": 1200}).equilibrium_error) < 0.25


@pytest.mark.parametrize(
    "line",
    [
        "survey --along w",
        "survey --along y --normal y",
        "survey --stiffeners -1",
        "profile --area rib=5",
        "profile --area web=x",
    ],
)
def test_wrong_flags_are_bad_usage(cli, tmp_path, line):
    assert cli(*line.split(), written(tmp_path, HEADER + lines(X, Y, Z))).status == 2


@pytest.mark.parametrize(
    ("title", "part"), [("", []), ("Plate A1\n", []), ("", [["plate"] * 11])], ids=["bare", "title", "with parts"]
)
def test_a_profile_without_a_header_keeps_its_first_row(tmp_path, title, part):
    position = np.arange(0, 401, 40.0)
    path = written(tmp_path, title + lines(position, np.where(position % 400, -40, 360), *part))
    with pytest.raises(DataError, match="'column 1', 'column 2'"):
        profile(path)
    columns = {"column 1": "position", "column 2": "stress"} | ({"column 3": "part"} if part else {})
    found = profile(path, columns=columns, units={"lengths": "mm", "stresses": "MPa"})
    assert (found.n_points, found.mean_compression_MPa) == (11, approx(40))
