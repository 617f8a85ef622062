"""What goes into a model. No solver is run."""

from dataclasses import replace

import numpy as np
import pytest

from fe_cases import PLATE, case_of
from panelbench.fe.case import EDGE_REVISION, REVISION, Load
from panelbench.fe.constraints import Constraints
from panelbench.fe.layout import Shape, layout_of, plausible_shapes, stiffeners_modelled
from panelbench.fe.mesh import PLATE as PLATING
from panelbench.fe.model import model_of
from panelbench.fe.surveys import survey_of

FLAT = {"stiffener": "flat", "bf": np.nan, "tf": np.nan}


def volumes(model):
    return np.ptp(model.mesh.nodes[model.mesh.bricks], axis=1).prod(axis=1)


@pytest.mark.parametrize("columns", [{}, {"stiffener": "angle"}, FLAT, PLATE, {"ends": "continuous", "tau": 30.0}])
def test_the_mesh_has_the_true_section_and_the_residual_stress_is_balanced(columns):
    case = case_of(**columns)
    model = model_of(case, plausible_shapes(case)[0])
    layout, volume = model.layout, volumes(model)
    area = layout.width * case.t + len(layout.stiffeners) * case.stiffener_area
    assert volume.sum() == pytest.approx(area * layout.length)
    assert (model.stress.mean(axis=1) * volume).sum() / volume.sum() == pytest.approx(0, abs=0.01)
    assert model.stress[model.mesh.part == PLATING].min() == pytest.approx(-case.plate_residual, rel=0.002)


def test_each_load_sums_to_its_resultant():
    case = case_of({"held": Load(pressure=0.1)}, ends="continuous")
    model = model_of(case, Shape(5))
    assert model.mesh.shares(PLATING, z=0.0).sum() == pytest.approx(700 * 2400)
    assert model.force * model.growing[model.supports.shortening] == pytest.approx(315 * case.area)


def test_a_pressure_and_its_equivalent_moment_do_the_same_work_on_a_continuous_stiffener():
    def work(load):
        model = model_of(case_of({"held": load}, ends="continuous"), Shape(5))
        sag = np.sin(np.pi * model.mesh.nodes[:, 0] / 2400) ** 2
        return sum(force * sag[dof // 3] for dof, force in model.held.items() if dof % 3 == 2)

    # The moment's line load is lumped at the stations.
    assert work(Load(M=0.1 * 700 * 2400**2 / 24)) == pytest.approx(work(Load(pressure=0.1)), rel=0.01)


def test_the_imperfections_have_the_sizes_and_signs_that_the_table_gives():
    case = case_of(w0_mode=4.0, w0_stiffener=-3.0, b=800.0)
    model = model_of(case, Shape(3))
    moved, at = model.nodes - model.mesh.nodes, model.mesh.at
    assert moved[at(x=1200, y=0, z=0), 2] == pytest.approx(-3)
    assert moved[at(x=1200, y=400, z=0), 2] - moved[at(x=1200, y=-400, z=0), 2] == pytest.approx(2 * 4)
    assert np.abs(moved[at(x=0)]).max() < 1e-9


def test_the_half_waves_that_are_tried():
    def waves(**columns):
        return [shape.waves for shape in plausible_shapes(case_of(b=800.0, **columns))]

    assert waves(L=2400.0) == [5, 3]
    assert waves(L=2200.0) == [4, 3]
    assert waves(L=500.0) == [1]
    assert waves(L=2400.0, sigma_y=20.0) == [5, 1]


def test_a_panel_with_weak_stiffeners_is_modelled_over_a_whole_wave_of_its_transverse_buckle():
    weak = case_of(**FLAT, hw=90.0, tw=8.0, t=14.0, L=3600.0, sigma_y=10.0)
    plate, stiffened = 14**3 / 12 / 0.91, weak.inertia / 700
    assert layout_of(weak, plausible_shapes(weak)[-1]).width >= 2 * 3600 * (plate / stiffened) ** 0.25 > 3 * 700
    assert stiffeners_modelled(case_of(), Shape(5)) == 1


def test_a_plate_that_transverse_stress_folds_has_short_bricks_at_its_supports():
    case = case_of(sigma_y=40.0)
    short, long = plausible_shapes(case)[:2]
    lengths = np.diff(model_of(case, long).mesh.stations)
    assert lengths.min() < case.b / 12 and lengths.max() < case.b / 3.5
    assert short.ripple > 0 and layout_of(case, long).width == case.b


def test_a_survey_is_the_initial_shape_whatever_the_tilt_and_twist_of_the_table():
    def shape(x, y):
        bays = 3 * np.sin(5 * np.pi * x / 2400) * np.sin(np.pi * y / 700)
        return bays + 2 * np.sin(np.pi * x / 2400) + np.sin(2 * np.pi * x / 2400)

    x, y = (grid.ravel() for grid in np.meshgrid(np.linspace(0, 2400, 41), np.linspace(0, 700, 11)))
    plate = np.column_stack([x, y, shape(x, y - 350) + 5 + 0.002 * x - 0.004 * y + 1e-6 * x * y])
    along = np.linspace(0, 2400, 13)
    top = np.column_stack([along, 354.5 + 1.5 * np.sin(np.pi * along / 2400), np.full(13, 218.0)])
    survey = survey_of(plate, top, 2400, 700, np.array([350.0]), 700, True)
    case = case_of({"survey": survey})
    model = model_of(case, plausible_shapes(case)[0])
    moved, on_plate = model.nodes - model.mesh.nodes, model.mesh.at(z=0)
    assert model.layout.x == (0, 2400)
    assert moved[on_plate, 2] == pytest.approx(shape(*model.mesh.nodes[on_plate, :2].T), abs=0.03)
    assert moved[model.mesh.at(x=1200, z=218), 1] == pytest.approx(1.5)
    assert case.digest != case_of().digest != replace(case_of(), t=12.1).digest


def test_redundant_constraints_are_passed_over_and_none_depends_on_another():
    equations = Constraints(first_extra=9)
    for terms in ([(0, 1), (1, -1)], [(1, 1), (2, -1)], [(0, 1), (2, -1)], [(2, 1), (9, -2)]):
        equations.zero(*terms)
    assert equations.dependent == {dof: {9: 2.0} for dof in range(3)}


def test_a_change_to_the_models_raises_their_revision():
    """Not a check of correctness: stored results go stale only by `REVISION`. Raise it, renew them, and then this."""
    found = []
    for columns in ({}, {"stiffener": "angle", "ends": "continuous", "pressure": 0.1}, PLATE | {"tau": 50.0}):
        case = case_of(**columns)
        model = model_of(case, plausible_shapes(case)[0])
        moved = np.abs(model.nodes - model.mesh.nodes).sum()
        found.append((len(model.nodes), len(model.supports.equations.dependent), round(moved), round(model.reach, 3)))
    assert (REVISION, EDGE_REVISION) == (1, 2)
    assert found == [(1299, 380, 2554, 1.809), (5167, 890, 9179, 3.618), (1029, 384, 966, 1.223)]


def test_a_wide_plate_is_the_long_one_turned():
    wide = case_of(**PLATE | {"b": 2400.0, "L": 800.0})
    long = case_of({"growing": Load(sigma_y=315)}, **PLATE | {"b": 800.0, "L": 2400.0})
    assert wide.turned
    assert replace(wide, B=long.B) == long
