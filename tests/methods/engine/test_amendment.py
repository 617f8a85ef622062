"""A multiplier scales all the loads at failure together, whichever way the method is solved."""

import numpy as np
import pytest

from panelbench import amend, get_method
from panelbench.methods.engine.prediction import predict
from specimens import random_table, run_method

RULE = "dnv-rp-c201"
PANELS = random_table(4, 1, ends="continuous", sigma_y=20.0, pressure=0.05)


def scaled(panels, k):
    return panels.assign(sigma_y=panels["sigma_y"] * k, pressure=panels["pressure"] * k)


@pytest.mark.parametrize("method", [RULE, "collapse"])
def test_beside_held_loads_the_whole_failure_surface_is_scaled(method):
    found = predict(scaled(PANELS, 0.8), [amend(method, "0.8", id="m")])
    assert found["P_pred_kN"].tolist() == pytest.approx(0.8 * run_method(method, PANELS)["P_pred_kN"], rel=1e-6)


def test_a_formula_reads_the_loads_at_which_the_method_fails_and_never_those_of_the_test():
    amended = amend(RULE, "1 - sigma_y / fy_plate - sigma / 2000", id="m")
    sigma = run_method(RULE, PANELS)["sigma_pred_MPa"]
    k = 1 - 20 / PANELS["fy_plate"] - sigma / 2000
    # The multiplier beside held loads is found to a part in a million.
    assert predict(scaled(PANELS, k), [amended])["sigma_pred_MPa"].tolist() == pytest.approx(k * sigma, rel=1e-5)
    tested = scaled(PANELS, 1.3).assign(sigma_test=1.3 * sigma)
    assert predict(tested, [amended])["ratio"].tolist() == pytest.approx(1.3 / k, rel=1e-6)


def test_a_multiplier_that_is_not_positive_gives_no_strength():
    found = predict(PANELS, [amend(get_method(RULE), lambda p: np.array([1, 0, np.inf, np.nan]), id="m")])
    assert found["status"].tolist()[1:] == ["not_converged", "not_converged", "not_applicable"]
    assert found["P_pred_kN"].notna().tolist() == [True, False, False, False]
