"""The files that scanners write, all of one plate with a mode of 2 mm in three half-waves."""

import numpy as np
import pytest
from pytest import approx

from machines import lines, written
from panelbench.api.measurements import survey
from panelbench.findings import DataError

X, Y = (axis.ravel() for axis in np.meshgrid(np.linspace(0, 1200, 25), np.linspace(0, 400, 9)))
Z = 2 * np.sin(3 * np.pi * X / 1200) * np.sin(np.pi * Y / 400)
GREY, FACES = 0 * X + 120, "3 0 1 25\n" * 500
PLATE = {"stiffeners": 0, "units": {"lengths": "mm"}}


def spaced(*columns):
    return lines(*columns, delimiter=" ")


def ply(properties, form="ascii", before=""):
    declared = "".join(f"property {each}\n" for each in properties.split(", "))
    faces = "element face 500\nproperty list uchar int vertex_indices\n"
    return f"ply\nformat {form} 1.0\n{before}element vertex 225\n{declared}{faces}end_header\n"


def binary(order, form):
    table = np.rec.fromarrays([GREY, X, Y, Z], formats=f"u1,{order}f4,{order}f4,{order}f8")
    return ply("uchar red, float x, float y, double z", form).encode() + table.tobytes() + bytes(range(256))


XYZ = "float x, float y, float z"
MESH = ply(XYZ) + spaced(X, Y, Z) + FACES
FILES = {
    "mesh": MESH,
    "mesh from Windows": MESH.replace("\n", "\r\n"),
    "other order": ply("float nz, float z, float x, float y") + spaced(GREY, Z, X, Y) + FACES,
    "camera first": ply(XYZ, before="element camera 1\nproperty float f\n") + "35\n" + spaced(X, Y, Z) + FACES,
    "little-endian": binary("<", "binary_little_endian"),
    "big-endian": binary(">", "binary_big_endian"),
    "colours": spaced(X, Y, Z, GREY, GREY, GREY),
    "header as a comment": "//X Y Z R\n" + spaced(X, Y, Z, GREY),
    "counted, with intensities": "225\n" + spaced(X, Y, Z, GREY),
}


@pytest.mark.parametrize("kind", FILES)
def test_every_file_gives_the_same_plate(tmp_path, kind):
    found = survey(written(tmp_path, FILES[kind]), **PLATE)
    assert (found.n_points, found.half_waves, found.w0_mode_mm) == (225, 3, approx(2, abs=1e-4))
    assert [each for each in found.findings if each.severity != "note"] == []


def test_a_comment_may_state_the_unit(tmp_path):
    text = ply(XYZ, before="comment Units: m\n") + spaced(X / 1e3, Y / 1e3, Z / 1e3)
    assert survey(written(tmp_path, text), stiffeners=0).length_mm == approx(1200)


@pytest.mark.parametrize(
    ("content", "says"),
    [
        (MESH[:2000], "declares 225 vertices"),
        (FILES["big-endian"][:2000], "declares 225 vertices"),
        (MESH[:40], "no end"),
        (MESH.replace("50.00000", "fifty", 1), "row 11.*fifty"),
        (MESH.replace("float z", "float w"), "no vertices with x, y and z"),
        (MESH.replace("float z", "real z"), "real z"),
        (ply(f"{XYZ}, float nz") + spaced(X, Y, Z), "has 3 numbers"),
        (spaced(np.arange(225), X, Y, Z), "does not say which numbers"),
        (b"LASF" + bytes(400), "LAS files are not read"),
        ("VERSION 0.7\nFIELDS x y z\nTYPE F F F\nDATA ascii\n" + spaced(X, Y, Z), "PCD files are not read"),
    ],
    ids=["cut", "cut binary", "cut header", "word", "no z", "type", "width", "numbered", "LAS", "PCD"],
)
def test_a_faulty_file_is_refused_with_its_cause(tmp_path, content, says):
    with pytest.raises(DataError, match=says):
        survey(written(tmp_path, content), **PLATE)


@pytest.mark.parametrize(("cell", "says"), [("about 12", "not a number"), ("#DIV/0!", "spreadsheet error")])
@pytest.mark.parametrize("place", range(3))
def test_an_unreadable_cell_is_not_called_empty(tmp_path, place, cell, says):
    row = ["100", "100", "1"]
    row[place] = cell
    with pytest.raises(DataError) as refused:
        survey(written(tmp_path, "x [mm],y [mm],z [mm]\n" + lines(X, Y, Z) + ",".join(row) + "\n"), stiffeners=0)
    assert [(says in each.message, each.row, each.value) for each in refused.value.findings] == [(True, 227, cell)]


def folded(folder, height, width):
    """A flat sheet with a rounded fold along its middle, a scatter of 0.08 mm, and some stray points."""
    rng = np.random.default_rng(0)
    x, y = rng.uniform(0, 900, 6000), rng.uniform(0, 160, 6000)
    z = height * np.exp(-(((y - 80) / width) ** 2) / 2) + rng.normal(0, 0.08, 6000)
    z[:100] -= rng.uniform(1, 6, 100)
    return survey(written(folder, "x [mm],y [mm],z [mm]\n" + lines(x, y, z)))


@pytest.mark.parametrize(("height", "width"), [(9, 6), (-10, 5), (0, 6)])
def test_the_flanks_of_a_folded_stiffener_are_no_plating(tmp_path, height, width):
    found = folded(tmp_path, height, width)
    assert found.ranges[["min", "max"]].abs().max(axis=None) < 0.4
    assert not found.fit_failed


@pytest.mark.parametrize(("height", "width"), [(2, 4), (6, 15)])
def test_a_fold_that_is_too_low_to_be_found_fails_the_fit_and_fills_nothing(tmp_path, height, width):
    found = folded(tmp_path, height, width)
    assert any(each.severity == "warning" and "has failed" in each.message for each in found.findings)
    assert found.tables == {}
