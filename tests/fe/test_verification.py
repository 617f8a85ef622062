"""The models against closed forms. These run the solver on small meshes."""

import re

import numpy as np
import pytest

import panelbench
from fe_cases import PLATE, case_of, needs_solver
from panelbench.fe.case import Load
from panelbench.fe.deck import Stretch, deck_of, extra_nodes
from panelbench.fe.layout import Shape
from panelbench.fe.model import model_of
from panelbench.fe.program import started
from panelbench.fe.reading import Reading
from panelbench.fe.search import Search
from panelbench.fe.solver import solve

pytestmark = needs_solver
E, FY, NU = 206_000, 315, 0.3
STRAIGHT = {"w0_mode": 0.0, "w0_stiffener": 0.05, "v0_stiffener": 0.0}
BEAM = {"stiffener": "flat", "bf": np.nan, "tf": np.nan, "sigma_r": 0.0, "sigma_r_web": 0.0, **STRAIGHT}


def read(case):
    trial = Search(case, 300).weakest().trial
    return Reading(case, trial.shape, trial.path)


def test_a_stub_with_balanced_residual_stress_reaches_its_squash_load_along_the_exact_curve():
    """Given as a stress, not a strain, the residual stress makes CalculiX stop 6 % short, and say nothing."""
    stub = {"b": 300.0, "t": 25.0, "L": 200.0, "hw": 80.0, "tw": 14.0, "bf": 60.0, "tf": 14.0}
    found = read(
        case_of({"refinement": 0.5, "step": 2.0}, **stub, **STRAIGHT, ends="clamped", sigma_r=90.0, sigma_r_web=0.0)
    )
    assert found.stress.max() == pytest.approx(FY, rel=0.01)
    assert found.mode.label == "yield"
    strain, plating, rest = found.shortening / 200, 300 * 25, 80 * 14 + 60 * 14
    block = 90 / (FY + 90)
    in_plate = (1 - block) * np.minimum(E * strain + 90, FY) + block * np.minimum(E * strain - FY, FY)
    exact = (plating * in_plate + rest * np.minimum(E * strain, FY)) / (plating + rest)
    assert found.stress == pytest.approx(exact, rel=0.01)


def test_a_slender_strut_has_eulers_load():
    case = case_of(**BEAM | {"w0_stiffener": 1.0}, b=300.0, t=10.0, L=1200.0, hw=30.0, tw=8.0)
    found = read(case)
    # The plate bends into a cylinder, so its own stiffness is that of a plate.
    inertia = case.inertia + 300 * 10**3 / 12 * NU**2 / (1 - NU**2)
    euler = np.pi**2 * E * inertia / 1200**2 / case.area
    stress, deflection = found.stress[:2], found.deflection[:2]
    # From δ = δ0 σ/(σE − σ) while it is elastic. Shear lag and the web's shear take about 2 %, and Euler has neither.
    assert stress * (1 + 1.0 / deflection) == pytest.approx(euler, rel=0.03)
    assert found.stress.max() < euler


@pytest.mark.parametrize("e", [3.0, -3.0])
def test_an_eccentric_load_bends_the_strut_as_the_secant_formula_says(e):
    """A positive e compresses the plate, so the strut deflects towards its stiffener."""
    case = case_of(**BEAM | {"w0_stiffener": 0.02}, b=150.0, t=10.0, L=1200.0, hw=50.0, tw=10.0, e=e)
    run = solve(model_of(case, Shape(1)), [Stretch(0.2, 0.1)], np.inf, np.inf, lambda: False)
    found = Reading(case, Shape(1), run.path)
    half_angle = 1200 / 2 * np.sqrt(found.stress * case.area / (E * case.inertia))
    assert half_angle.max() > 0.5
    # Shear deformation and the plate's own bending stiffness are worth about 2 %, and the formula has neither.
    assert found.deflection == pytest.approx(e * (1 / np.cos(half_angle) - 1), rel=0.03)


def test_a_vanishing_shear_changes_nothing():
    """With edges that strained evenly under any shear, this biaxial plate gained 14 %."""
    plate = {**PLATE, "b": 815.6, "L": 1055.0, "t": 10.2, "w0_mode": 4.61, "sigma_r": 29.55}
    # At this refinement the quarter that is modelled without shear has the same bricks as the whole plate.
    cases = [case_of({"growing": Load(117, sigma_y=97, tau=tau), "refinement": 0.4}, **plate) for tau in (0, 0.01)]
    without, with_shear = (Search(case, 300).settled(Shape(1)).path.highest for case in cases)
    assert with_shear == pytest.approx(without, rel=0.001)


@pytest.mark.parametrize(
    ("length", "waves", "load", "stresses"),
    [
        (800, 1, Load(sigma=1), {"sx": 1}),
        (2400, 3, Load(sigma=1), {"sx": 1}),
        (2400, 1, Load(sigma_y=1), {"sy": 1}),
        (800, 1, Load(tau=1), {"tau": 1}),
    ],
)
def test_a_flat_plate_has_the_eigenvalues_of_buckle(length, waves, load, stresses):
    case = case_of({"growing": load, "dent": 0.0}, **PLATE | {"L": float(length)}, t=8.0, sigma_r=0.0)
    model = model_of(case, Shape(waves))
    _, loaded, driver = extra_nodes(model)
    spring_and_yield = rf"\*ELEMENT,TYPE=SPRING2(.*\n){{5}}|(?m:^({loaded}|{driver}),2,3\n)|\*PLASTIC(.*\n){{3}}"
    elastic = re.sub(spring_and_yield, "", deck_of(model, []))
    step = f"*STEP\n*BUCKLE\n2,1e-4\n*CLOAD\n{loaded},1,{10 * model.force}\n*END STEP\n"
    with started(elastic + step) as (process, results, _):
        process.wait()
        factor = 10 * min(abs(float(value)) for value in re.findall(r"^ +\d +(\S+E\S+)$", results.read_text(), re.M))
    # The mesh is the one of the collapse analysis: six bricks to a buckle each way, at most.
    assert factor == pytest.approx(
        panelbench.buckle(a=length, b=800, t=8, E=E, **stresses).load_factor["exact"], rel=0.02
    )


@pytest.mark.parametrize("side", [1, -1])
def test_pressure_on_either_side_forms_the_plastic_mechanism(side):
    b, t, span, hw, tw = 150.0, 12.0, 900.0, 50.0, 10.0
    case = case_of({"growing": Load(pressure=side), "refinement": 0.8}, **BEAM, b=b, t=t, L=span, hw=hw, tw=tw)
    run = solve(model_of(case, Shape(1)), [Stretch(2.5, 0.25)], np.inf, np.inf, lambda: False)
    found = Reading(case, Shape(1), run.path)
    axis = (b * t + hw * tw) / 2 / b  # The plastic neutral axis, from the plate's outer face.
    plastic = FY * (b * (axis**2 + (t - axis) ** 2) / 2 + hw * tw * (t - axis + hw / 2))
    # At seven times the deflection of first yield the hinge is all but formed, and the web has thinned or thickened.
    assert found.path.highest == pytest.approx(8 * plastic / (b * span**2), rel=0.04)
    assert np.sign(found.deflection[-1]) == side


def test_a_square_plate_meets_another_solver_and_is_as_strong_along_y():
    """β = 2.5 and w0 = b/200: OpenSees with 8 × 8 shells on a quarter gives 0.669 of the yield stress."""
    plate = {**PLATE, "t": 800 / 2.5 * np.sqrt(FY / E), "w0_mode": 4.0, "sigma_r": 0.0}
    along_x, along_y = (read(case_of({"growing": load}, **plate)) for load in (Load(FY), Load(sigma_y=FY)))
    assert along_x.path.highest == pytest.approx(0.669, rel=0.01)
    assert along_y.path.highest == pytest.approx(along_x.path.highest, rel=0.002)
