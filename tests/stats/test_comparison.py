import numpy as np
import pytest

from panelbench.report.tables.footnotes import footnotes
from panelbench.stats.caveats import doubts
from panelbench.stats.comparison import Basis, compare_methods
from panelbench.stats.settings import CalibrationSettings, StatsSettings
from synthetic_ratios import population

RATIOS = np.array([1.0, 1.1, 1.2, 1.1, 1.3, 0.9])


def compared(found):
    return compare_methods(found, Basis(StatsSettings(resamples=200), CalibrationSettings(), {}))


def test_a_failed_prediction_is_counted_and_shown():
    found = population([np.nan, *RATIOS], status=["not_converged", *["ok"] * 6], reason="no failure load was found")
    row = compared(found).iloc[0]
    assert (row["n"], row["failed"]) == (6, 1)
    assert "1 prediction(s) failed" in row["note"]
    assert found.exclusions["detail"].tolist() == ["no failure load was found"]


def test_an_unknown_bow_gives_the_ratios_of_both_directions_and_a_warning():
    found = population(RATIOS, ratio_stronger_bow=[0.8, 0.9, 1.0, np.nan, np.nan, np.nan])
    table = compared(found)
    assert table[["mean", "mean_stronger_bow"]].iloc[0].tolist() == pytest.approx([1.1, 1.0])
    assert "In the stronger, the mean is 1.000" in footnotes(table)[1][0]
    assert "does not carry over to a panel whose bow is known" in doubts(found.included, numerical=False)[0]
    assert compared(population(RATIOS))["mean_stronger_bow"].isna().all()


def test_a_lower_bound_in_another_league_than_the_tests_is_still_counted():
    row = compared(population(RATIOS, collapsed=["no", *["yes"] * 5], tau=[30, 0, 0, 0, 0, 0])).squeeze()
    assert (row["n"], row["excluded"], row["league"]) == (5, 1, "collapse")


def test_a_specimen_that_did_not_collapse_still_gives_its_onset_load():
    assert len(population(RATIOS, collapsed="no", quantity="onset", P_buckle_test=1.0).included) == 6
