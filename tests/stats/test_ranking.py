import numpy as np
import pandas as pd
import pytest
from scipy import stats

from panelbench.stats.comparison import describe
from panelbench.stats.distributions import fit_distributions, outliers
from panelbench.stats.ranking import compare_pairs, rank_methods
from panelbench.stats.settings import StatsSettings

ERRORS = np.random.default_rng(0).normal(size=(6, 40))


def method(name, scatter, specimens=range(20), errors=0, **columns):
    rows = list(specimens)
    return pd.DataFrame(
        {
            "method": name, "campaign": "c", "specimen": rows, "design": rows, "status": "ok", "quantity": "collapse",
            "ranked": True, "league": "collapse", "laboratory": "c",
            "ratio": np.exp(scatter * ERRORS[errors, rows]), **columns,
        }
    )  # fmt: skip


def ranks(*methods, **options):
    return rank_methods(pd.concat(methods, ignore_index=True), 0.95, **options).ranks.set_index("method")


def test_a_narrow_method_is_left_out_unless_it_is_asked_for():
    methods = [method("a", 0.1), method("b", 0.2, range(25)), method("narrow", 0.01, range(3))]
    found = ranks(*methods)
    assert found["rank"].dropna().to_dict() == {"a": 1, "b": 2}
    assert found["rank_note"]["narrow"] == "not ranked: covers 3 of the 20 shared specimens"
    assert ranks(*methods, keep_all=True)["rank"]["narrow"] == 1


def test_a_wide_method_on_other_specimens_does_not_block_the_rest():
    found = ranks(method("a", 0.1, range(8)), method("b", 0.2, range(8)), method("wide", 0.1, range(8, 40)))
    assert found["rank"].dropna().index.tolist() == ["a", "b"]


def test_a_large_campaign_that_few_methods_cover_does_not_unrank_the_rest():
    methods = [method(name, 0.1, range(8), errors) for errors, name in enumerate("abcdef")]
    large = [method(name, 0.1, range(8, 40), campaign="large") for name in "ab"]
    assert ranks(*methods, *large)["rank"].count() == 6


def test_a_rank_that_the_best_beats_is_not_marked_although_a_lower_one_is():
    """`twin` errs as the best does, a little more on every specimen, so that the pair is told apart with ease."""
    methods = [method("best", 0.1), method("twin", 0.104), method("noisy", 0.115, errors=1)]
    assert ranks(*methods)[["rank", "could_be_best"]].to_numpy().tolist() == [[1, True], [2, False], [3, True]]


def test_resamples_of_one_design_do_not_draw_the_cov_down_to_nothing():
    rows = method("a", 0.1, range(6), design=list("aaaabc"), ratio=[1.0, 1.001, 1.002, 1.0, 0.85, 1.2])
    found = describe(rows, StatsSettings(), None).iloc[0]
    assert found["cov"] / 10 < found["cov_low"] < found["cov"]


def test_onset_plates_and_reference_methods_do_not_compete_with_collapse():
    others = [{"league": "onset"}, {"league": "collapse of plates"}, {"ranked": False}]
    found = ranks(method("a", 0.1), method("b", 0.2), *(method(f"x{i}", 0.01, **own) for i, own in enumerate(others)))
    assert found["rank"].dropna().to_dict() == {"a": 1, "b": 2}


def test_close_methods_tie_and_a_poor_one_does_not():
    found = ranks(method("a", 0.1), method("b", 0.1, errors=1), method("poor", 0.8, errors=2))
    assert found["could_be_best"].tolist() == [True, True, False]
    assert found["tied_with"].tolist() == [str(found["rank"]["b"]), str(found["rank"]["a"]), ""]


def test_a_constant_factor_changes_no_rank():
    scaled = method("b", 0.1).assign(ratio=lambda rows: 1.5 * rows["ratio"])
    assert ranks(method("a", 0.1), scaled)["rank"].tolist() == [1, 1]
    pair = compare_pairs(pd.concat([method("a", 0.1), scaled]), 0.95).iloc[0]
    assert not pair["told_apart"]
    assert pair["mean_other"] == pytest.approx(1.5 * pair["mean"])


def test_without_repeats_the_interval_of_the_mean_is_students():
    rows = method("a", 0.1, range(8))
    found = describe(rows, StatsSettings(), None).iloc[0]
    assert (found["mean_low"], found["mean_high"]) == pytest.approx(
        stats.ttest_1samp(rows["ratio"], 1).confidence_interval()
    )


def test_copies_of_a_design_do_not_narrow_the_interval_and_row_order_changes_nothing():
    rows, settings = method("a", 0.1, range(8)), StatsSettings()
    once, often = describe(rows, settings, None), describe(pd.concat([rows] * 5, ignore_index=True), settings, None)
    assert (often["n"][0], often["designs"][0]) == (40, 8)
    assert often["mean_high"][0] == pytest.approx(once["mean_high"][0])
    pd.testing.assert_frame_equal(once, describe(rows[::-1], settings, None))


def test_two_outliers_that_hide_each_other_are_both_found():
    api_column_of_table_5_2 = np.array([1.82, 2.10, 1.97, 1.77, 1.68, 1.35, 2.04, 1.41, 6.41, 5.83])
    assert np.flatnonzero(outliers(api_column_of_table_5_2, np.zeros(10, int), 0.95)).tolist() == [8, 9]


def test_a_skewed_sample_rejects_the_normal_fit_only():
    fits = fit_distributions(method("a", 1.0, range(40)), 0.95).set_index("distribution")
    assert fits["rejected"].to_dict() == {"normal": True, "lognormal": False}
