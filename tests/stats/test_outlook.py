"""The simulation of further tests, against what the laboratory model implies."""

import numpy as np
import pandas as pd
import pytest
from scipy import special

import panelbench
from panelbench.stats.calibration import outlook
from panelbench.stats.calibration.annex_d import NO_SENSITIVITIES, Procedure
from panelbench.stats.calibration.league_factor import FactorBasis
from panelbench.stats.calibration.recommended import Ratios, posterior_of
from panelbench.stats.settings import CalibrationSettings
from synthetic_campaigns import errors

PROCEDURE = Procedure(NO_SENSITIVITIES, CalibrationSettings())
TESTS = pd.DataFrame({"ratio": errors(12, 1.1, 0.08), "design": range(12), "laboratory": [0, 1] * 6, "status": "ok"})
FORECAST = outlook.Forecast("collapse", TESTS, TESTS[:0], FactorBasis(PROCEDURE, None, None), None, seed=1)


def test_simulated_tests_follow_the_predictive_distribution_and_share_their_laboratory_s_offset():
    model = posterior_of(Ratios.of(TESTS), PROCEDURE)
    normals = np.random.default_rng(0).normal(size=(40_000, outlook.OF_THE_TRUTH + 2 + 3))
    logs = outlook.new_tests(model, normals, np.array([0, 0, 1]))
    u = [-1.645, 0.0, 1.645]
    # The standard error of these fractiles is about 0.002.
    assert np.quantile(logs[:, 2], special.ndtr(u)) == pytest.approx(model.predictive.at(u), abs=0.006)
    together, apart = np.var(logs[:, 0] - logs[:, 1]) / 2, np.var(logs[:, 0] - logs[:, 2]) / 2
    within, between = (model.mean.weights @ variances for variances in (model.within, model.between))
    # The variance between laboratories has a heavy tail.
    assert (together, apart) == pytest.approx((within, within + between), rel=0.1)


def test_more_laboratories_lower_the_factor_on_average_but_may_raise_it(monkeypatch):
    monkeypatch.setattr(outlook, "TRIALS", 32)
    rows = outlook.programmes_to_lower(FORECAST, target=1.0, programmes=(4, 64))
    assert list(rows.laboratories) == [1, 8]
    assert rows.factor_mean[1] < rows.factor_mean[0]
    assert 0 < rows.share_higher[0] < 0.5
    assert len(outlook.programmes_to_lower(FORECAST, target=3.0, programmes=(4, 64))) == 1


def test_lower_by_answers_for_the_recommended_factor(cli, tmp_path, monkeypatch):
    monkeypatch.setattr(outlook, "TRIALS", 16)
    TESTS.assign(rule=1.0).to_csv(tmp_path / "pairs.csv", index=False)
    found = panelbench.calibrate_pairs(tmp_path / "pairs.csv", test="ratio", predicted="rule", lower_by=0.02)
    row = found.more_tests.iloc[0]
    assert (row.factor, row.target) == ("gamma_M_star_recommended", 0.98 * found.gamma_M_star_recommended)
    assert found.outlook.set_index("more_tests").factor_mean[row.more_tests] <= row.target
    arguments = ["--pairs", tmp_path / "pairs.csv", "--test", "ratio", "--predicted", "rule", "--lower-by", 0.6]
    assert "by 60 % on average takes more than 64" in " ".join(cli("calibrate", *arguments).out.split())
