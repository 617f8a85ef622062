"""Test / FE has a median of 1.05 and a scatter of 0.08, and FE / predicted 0.95 and 0.06."""

import numpy as np
import pytest
from scipy import special

from panelbench.stats.calibration.annex_d import NO_SENSITIVITIES, NoFactor, Procedure
from panelbench.stats.calibration.two_step import calibrate_in_two_steps
from panelbench.stats.settings import CalibrationSettings
from synthetic_ratios import population

MEDIAN, SCATTER = 1.05 * 0.95, np.hypot(0.08, 0.06)


def two_steps(rng, laboratories, each, cases, **of_cases):
    labs = np.repeat(range(laboratories), each)
    logs = 0.08 * (0.5 * rng.normal(size=laboratories)[labs] + 0.75**0.5 * rng.normal(size=len(labs)))
    tests = population(1.05 * np.exp(logs), laboratory=labs.astype(str))
    computed = population(0.95 * np.exp(0.06 * rng.normal(size=cases)), **of_cases)
    return calibrate_in_two_steps(tests, computed, Procedure(NO_SENSITIVITIES, CalibrationSettings()))


def test_ample_evidence_gives_the_true_factor():
    found = two_steps(np.random.default_rng(0), 100, 20, 2000)
    # The median of 100 laboratories is known to 0.5 %, and the prior still adds a little to their scatter.
    assert found.gamma_M_star_recommended == pytest.approx(np.exp(3.04 * SCATTER) / MEDIAN, rel=0.025)
    assert found.steps["cov_model"].tolist() == pytest.approx([0.08, 0.06, 0.1], rel=0.05)


def test_with_little_evidence_a_new_panel_falls_below_the_design_value_no_more_often_than_claimed():
    rng = np.random.default_rng(0)
    values = np.array([two_steps(rng, 2, 6, 30).r_d_recommended for _ in range(25)])
    assert special.ndtr(np.log(values / MEDIAN) / SCATTER).mean() < 0.0012


def test_more_cases_leave_the_first_step_as_it_is():
    few, many = (two_steps(np.random.default_rng(0), 2, 6, cases) for cases in (10, 5000))
    assert few.steps.iloc[0].equals(many.steps.iloc[0])
    first, second, both = many.steps.to_dict("records")
    assert both["fractile_design"] / both["median"] < first["fractile_design"] / first["median"]
    assert second["n"] == 5000


def test_the_favourable_bias_of_panels_is_not_credited_to_plates():
    panels, plates = (two_steps(np.random.default_rng(0), 10, 6, 20, stiffener=kind) for kind in ("tee", "none"))
    assert panels.r_d_recommended / plates.r_d_recommended == pytest.approx(panels.steps["median"][0])


def test_it_names_the_loads_that_no_test_had_and_the_step_that_lacks_evidence():
    assert two_steps(np.random.default_rng(0), 2, 6, 10, tau=30.0).unlike == ("axial + shear load (10 of 10 cases)",)
    with pytest.raises(NoFactor, match="for FE / predicted, too few cases"):
        two_steps(np.random.default_rng(0), 2, 6, 3)
