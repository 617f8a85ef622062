"""What the supports allow and forbid, seen in a random displacement that obeys them. No solver is run."""

from types import SimpleNamespace

import numpy as np
import pytest

from fe_cases import PLATE, case_of
from panelbench.fe.case import Load
from panelbench.fe.layout import Shape, layout_of
from panelbench.fe.mesh import PLATE as PLATING
from panelbench.fe.mesh import WEB, mesh_of
from panelbench.fe.supports import Supports

CONTINUOUS, EDGES = {"ends": "continuous"}, {"long_edges": "supported", "n_stiffeners": 2, "B": 1800.0}
PANELS = {
    "plate": PLATE,
    "sheared plate": PLATE | {"tau": 10.0, "L": 1200.0},
    "pinned": {"e": 7.0},
    "pinned and sheared": {"tau": 10.0},
    "pinned under transverse stress": {"sigma_y": 10.0, "stiffener": "angle"},
    "clamped": {"ends": "clamped"},
    "continuous": CONTINUOUS,
    "continuous and sheared": CONTINUOUS | {"tau": 10.0},
    "between edges": EDGES,
    "between edges under pressure": EDGES | {"pressure": 0.1},
    "between edges and sheared": EDGES | CONTINUOUS | {"tau": 10.0},
}


def moved(name, **changes):
    case = case_of({"refinement": 0.5, **changes}, **PANELS[name])
    layout = layout_of(case, Shape(1))
    mesh = mesh_of(case, layout, Shape(1))
    supports = Supports(case, layout, mesh)
    values = np.random.default_rng(0).normal(size=3 * supports.next_node)
    for dof, total in supports.equations.dependent.items():
        values[dof] = sum(share * values[other] for other, share in total.items())
    x, y, z = mesh.nodes.T
    u, v, w = values.reshape(-1, 3)[: len(x)].T
    along, across = (x - layout.x[0]) / layout.length, (y - layout.y[0]) / layout.width
    shortening, narrowing, slide = values[[supports.shortening, supports.narrowing, supports.slide]]
    return SimpleNamespace(**locals(), at=mesh.at)


def mean(values, areas):
    return values @ areas / areas.sum()


@pytest.mark.parametrize("name", PANELS)
def test_a_uniform_strain_is_allowed_and_no_rigid_movement_is(name):
    m = moved(name)
    dependent, count = m.supports.equations.dependent, 3 * len(m.x)

    def residuals(u, v, w, extras=()):
        values = np.zeros(len(m.values))
        values[:count] = np.column_stack(np.broadcast_arrays(u, v, w, m.x)[:3]).ravel()
        for dof, value in extras:
            values[dof] = value
        return [values[dof] - sum(k * values[other] for other, k in total.items()) for dof, total in dependent.items()]

    slide = 3.0 * m.case.carries("tau")
    across = (np.where(m.z > m.case.t / 2 + 0.01, m.mesh.axis, m.y) - m.layout.y[0]) / m.layout.width
    extras = [(m.supports.shortening, 1.0), (m.supports.narrowing, 2.0), (m.supports.slide, slide)]
    assert residuals(slide * across - m.along, -2 * across, 0, extras) == pytest.approx([0] * len(dependent), abs=1e-7)
    rigid = [(1, 0, 0), (0, 1, 0), (0, 0, 1), (0, -m.z, m.y), (m.z, 0, -m.x), (-m.y, m.x, 0)]
    assert np.linalg.matrix_rank([residuals(*movement) for movement in rigid], tol=1e-6) == 6
    assert (abs(m.slide) > 0) == m.case.carries("tau")


@pytest.mark.parametrize("name", ["plate", "sheared plate", "between edges", "between edges and sheared"])
def test_a_supported_edge_stays_straight_and_is_free_to_turn_and_to_strain_unevenly(name):
    m = moved(name)
    bottom, middle, top = (m.at(y=m.layout.y[0], z=z) for z in (-m.case.t / 2, 0, m.case.t / 2))
    assert np.abs([m.w[middle], m.v[middle], m.v[top] + m.v[bottom], m.u[top] - m.u[bottom]]).max() < 1e-9
    assert m.v[top][1:-1].std() > 0.01
    assert (m.u + m.shortening * m.along)[middle][1:-1].std() > 0.01


@pytest.mark.parametrize("name", ["sheared plate", "between edges and sheared"])
def test_shear_does_the_work_of_a_uniform_stress_on_the_long_edges(name):
    m = moved(name)
    near, far = (mean(m.u, m.mesh.shares(PLATING, y=y)) for y in m.layout.y)
    assert (near, far - near) == pytest.approx((-m.shortening / 2, m.slide))


@pytest.mark.parametrize("name", ["sheared plate", "pinned and sheared"])
def test_the_ends_of_a_sheared_plate_do_not_slide_past_each_other(name):
    m = moved(name)
    assert [mean(m.v, m.mesh.shares(PLATING, x=x)) for x in m.layout.x] == pytest.approx([-m.narrowing / 2] * 2)


@pytest.mark.parametrize("name", ["pinned and sheared", "continuous and sheared"])
def test_the_edge_that_takes_shear_is_held_at_no_single_point(name):
    """Holding a corner as well as an edge's mean would put a point force into the plate."""
    m = moved(name)
    corner = m.at(x=m.layout.x[0], y=m.layout.y[0], z=0)
    assert (abs(m.v[corner][0]) > 1e-6) == (name == "pinned and sheared")


def test_a_pinned_end_stays_plane_and_turns_about_the_line_of_the_load():
    m = moved("pinned")
    end, arm = m.at(x=0), m.z - (m.case.centroid - 7.0)
    turn = m.u[end] @ arm[end] / (arm[end] @ arm[end])
    assert abs(turn) > 1e-4
    assert m.u[end] == pytest.approx(turn * arm[end])
    assert m.u[m.at(x=m.case.L / 2)] == pytest.approx(-m.shortening)
    assert m.v[m.at(y=m.layout.y[1])] == pytest.approx(-m.narrowing)


def test_between_edges_the_load_acts_at_the_centroid_of_the_whole_section():
    m = moved("between edges")
    areas = sum(m.mesh.shares(part, x=0) for part in range(3))
    web = m.at(x=0, y=m.case.tw / 2)
    assert np.polyval(np.polyfit(m.z[web], m.u[web], 1), mean(m.z, areas)) == pytest.approx(0, abs=1e-6)


def test_a_clamped_end_does_not_turn():
    m = moved("clamped")
    assert np.abs(m.u[m.at(x=0)]).max() < 1e-9


def test_the_plate_is_hinged_at_a_pinned_end_only_for_the_long_wave_of_transverse_stress():
    m = moved("pinned under transverse stress")
    arm, under_web = m.z - m.case.centroid, np.abs(m.y - m.mesh.axis) < m.case.tw / 2 + 0.01
    turns = []
    for axis in m.layout.stiffeners:
        web = m.at(x=0, y=axis + m.case.tw / 2)
        turns.append(m.u[web][-1] / arm[web][-1])
        assert m.u[web][m.z[web] > m.case.t] == pytest.approx(turns[-1] * arm[web][m.z[web] > m.case.t])
    # Between two webs the section's turn goes evenly from the one's to the other's.
    on_plane = np.interp(m.y, m.layout.stiffeners, turns, period=m.layout.width) * arm
    bottom, top = (m.at(x=0, z=z) for z in (-m.case.t / 2, m.case.t / 2))
    off_bottom, off_top = (m.u - on_plane)[bottom], (m.u - on_plane)[top]
    assert off_top == pytest.approx(-off_bottom, abs=1e-9)
    assert (np.abs(off_top) < 1e-9).tolist() == under_web[top].tolist()
    inside = m.at(x=m.mesh.stations[1], z=0) & ~under_web
    assert np.abs(m.u + m.shortening * m.along - on_plane)[inside].min() > 1e-6
    assert not layout_of(m.case, Shape(5)).hinged_at_ends
    assert not layout_of(case_of({"growing": Load(sigma=1, tau=1)}), Shape(1)).hinged_at_ends


@pytest.mark.parametrize(
    ("name", "frames"),
    [
        ("pinned", [0]),
        ("continuous", [0]),
        ("continuous and sheared", [-1, 0, 1]),
        ("between edges under pressure", [0]),
    ],
)
def test_at_a_frame_the_plate_stays_straight_and_the_web_neither_deflects_nor_sways(name, frames):
    m = moved(name)
    for x in m.case.L * np.array(frames):
        assert np.ptp(m.w[m.at(x=x, z=0)]) < 1e-9
        for axis in m.layout.stiffeners:
            assert mean(m.w, m.mesh.shares(WEB, x=x) * (m.mesh.axis == axis)) == pytest.approx(0, abs=1e-9)
            held = (m.z == 0) | (m.z > m.case.t / 2 + 0.01)
            left, right = (m.v[m.at(x=x, y=axis + side * m.case.tw / 2) & held] for side in (-1, 1))
            assert np.ptp(left + right) < 1e-9 < np.ptp(left)
    assert np.ptp(m.w[m.at(x=m.case.L / 2, z=0)]) > 1


def test_supported_edges_alone_carry_a_panel_that_has_no_lateral_load():
    m, bent = moved("between edges"), moved("between edges", held=Load(M=1e6))
    assert abs(mean(m.w, m.mesh.shares(WEB, x=0))) > 1e-3
    assert mean(bent.w, bent.mesh.shares(WEB, x=0)) == pytest.approx(0, abs=1e-9)


def test_opposite_sides_of_an_endless_panel_differ_by_the_uniform_strain_alone():
    m = moved("continuous and sheared")
    for axis, sides, steps in (("x", m.layout.x, (-m.shortening, 0, 0)), ("y", m.layout.y, (m.slide, -m.narrowing, 0))):
        near, far = (m.at(**{axis: side}) for side in sides)
        for values, step in zip((m.u, m.v, m.w), steps, strict=True):
            assert values[far] - values[near] == pytest.approx(step, abs=1e-9)
