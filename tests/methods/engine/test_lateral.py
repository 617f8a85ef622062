"""The engine's flags on the supports of any method, against beam theory, and its note on a relieving load."""

from dataclasses import replace

import numpy as np
import pytest

from panelbench.methods.engine.declaration import ANY_ENDS, PLATES, STIFFENED, Method, Result
from panelbench.methods.engine.prediction import predict
from specimens import table

# A user's method that sees no lateral load.
BLIND = Method(
    id="blind",
    title="",
    reference="",
    calculate=lambda p, *_: Result(strength=np.full(len(p), 10.0)),
    stiffeners=(*STIFFENED, *PLATES),
    loads=("M", "pressure"),
    ends=ANY_ENDS,
)
AROUND = np.array([0.999, 1.001, -0.999, -1.001])
# Of the ordinary tee: 700 × 12, 200 × 9 and 90 × 12, with fy = 315 and L = 2400.
SHEAR_YIELD = 212 * 9 * 315 / 3**0.5
CENTROID = (1800 * 106 + 1080 * 212) / 11_280
INERTIA = (700 * 12**3 + 9 * 200**3 + 90 * 12**3) / 12 + 1800 * 106**2 + 1080 * 212**2 - 11_280 * CENTROID**2


def says(words, method=BLIND, **columns):
    found = predict(table(**columns), [method])
    return (found.reason.str.contains(words) & (found.status == "outside_validity")).tolist()


@pytest.mark.parametrize("ends", ANY_ENDS)
def test_a_pressure_that_yields_the_web_in_shear(ends):
    assert says("shear", ends=ends, pressure=AROUND * 2 * SHEAR_YIELD / (700 * 2400)) == [False, True] * 2


@pytest.mark.parametrize(
    ("columns", "lever"), [({"shear_span": 300.0}, 300), ({}, 2400 / 4), ({"ends": "continuous"}, 2400 / 12)]
)
def test_a_moment_that_yields_the_web_in_shear(columns, lever):
    assert says("shear", M=AROUND * SHEAR_YIELD * lever / 1e6, **columns) == [False, True] * 2


@pytest.mark.parametrize(("fy_web", "fibre"), [(315.0, 218), (235.0, 206)])
def test_a_support_is_flagged_from_0_7_of_yield_in_its_weakest_part(fy_web, fibre):
    pressure = AROUND * 0.7 * fy_web * INERTIA / (fibre - CENTROID) * 12 / (700 * 2400**2)
    assert says("bends the supports", ends="continuous", pressure=pressure, fy_web=fy_web) == [False, True] * 2
    assert not any(says("bends the supports", ends="pinned", pressure=pressure, fy_web=fy_web))


def test_the_load_that_counts_is_that_at_the_predicted_failure():
    pressure = 2 * SHEAR_YIELD / (700 * 2400)
    assert says("shear", pressure=pressure, sigma_test=[9.9, 10.1]) == [True, False]


def test_plates_and_methods_that_model_the_supports_are_spared():
    loads = {"ends": "continuous", "pressure": 5.0}
    assert says("", **loads, stiffener=["tee", "none"]) == [True, False]
    assert says("", replace(BLIND, models_supports=True), **loads) == [False]


def test_a_lateral_load_that_adds_over_one_per_cent_gets_a_note():
    def calculate(p, loads, options):
        return Result(strength=100 + 100 * loads.pressure + loads.M / 1e6)

    frame = table(pressure=[0.02, 0.005, -0.02, 0.0, 0.0], M=[0.0, 0.0, 0.0, 2.0, 0.0])
    found = predict(frame, [replace(BLIND, calculate=calculate)])
    assert found.reason.str.partition(" relieves")[0].tolist() == ["the pressure", "", "", "the moment", ""]
    assert set(found.status) == {"ok"}
