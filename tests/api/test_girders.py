import numpy as np
import pandas as pd
import pytest

from panelbench import UsageError
from panelbench.api.girders import girder_check
from panelbench.campaigns.panels import to_loads, to_panels
from panelbench.methods.catalogue.c201.girder import Girder, check_girder

ROW = {"stiffener": "tee", "b": 700, "t": 14, "L": 3000, "hw": 250, "tw": 10, "bf": 100, "tf": 15, "E": 210_000}
PANEL = pd.DataFrame([ROW]).assign(specimen="A", fy=355, pressure=0.05, sigma_y=40)
GIRDER = {"hw": 800, "tw": 14, "bf": 250, "tf": 25, "fy": 355, "span": 8000, "panel_length": 12_000}


@pytest.mark.parametrize("method", [1, 2])
def test_it_is_the_check_that_the_released_imports_give(method):
    stored = PANEL.assign(fy_plate=355, fy_web=355, fy_flange=355)
    p = to_panels(stored)
    released = check_girder(p, to_loads(stored, p, np.array([80.0])), Girder(**GIRDER), gamma_m=1.15, method=method)
    found = girder_check(PANEL, **GIRDER, sigma_x=80, gamma_m=1.15, method=method)
    assert found.table.usage.tolist() == pytest.approx(released.usage.tolist())
    assert found.table.status.tolist() == ["ok"]


def test_each_row_has_its_own_girder_status_and_steps():
    frame = pd.concat([PANEL] * 5).assign(
        specimen=list("ABCDE"), L=[3000, np.nan, 3000, 3000, 3000], M=[0, 0, 5, 0, 0], sigma_y=[40, 40, 40, -40, 40]
    )
    found = girder_check(frame.assign(sigma_test=[80, 80, 80, 80, np.nan]), **GIRDER | {"tw": [14, 14, 14, 20, 14]})
    assert found.table.status.tolist() == ["ok", "missing_input", "not_applicable", "outside_validity", "missing_input"]
    assert found.table.usage.notna().tolist() == [True, False, False, True, False]
    resistance = found.steps.query("symbol == 'VRd'").set_index("specimen")["value"]
    assert resistance.to_dict() == pytest.approx({"A": 825 * 14 * 0.355 / 3**0.5, "D": 825 * 20 * 0.355 / 3**0.5})


@pytest.mark.parametrize(
    ("wrong", "words"), [({"span": 8}, "in mm"), ({"hw": [800, 900]}, "one for each"), ({"method": 3}, "1 or 2")]
)
def test_a_wrong_argument_is_named(wrong, words):
    with pytest.raises(UsageError, match=words):
        girder_check(PANEL, **GIRDER | wrong, sigma_x=80)
