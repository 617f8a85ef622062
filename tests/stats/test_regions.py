"""The search for low regions, on synthetic ratios whose truth is known. benchmarks/regions.py is the long version."""

import numpy as np
import pandas as pd
import pytest

from panelbench.stats.curvature import curved_band
from panelbench.stats.regions import find_regions, low_regions, regions_table
from panelbench.stats.where import evaluate

SIZE = 96


def cases(seed=0, **columns):
    rng, names = np.random.default_rng(seed), [f"C{number:03}" for number in range(SIZE)]
    about = {"method": "m", "league": "collapse", "load_class": "axial", "campaign": "c", "laboratory": "c"}
    about |= {"specimen": names, "design": names, "status": "ok", "mode": "tripping", "for_design": True}
    shapes = {"beta": rng.uniform(1, 4, SIZE), "column_slenderness": rng.uniform(0.2, 1.2, SIZE)}
    return pd.DataFrame(about | shapes | {"stiffener": rng.choice(["tee", "flat"], SIZE)} | columns)


def noise(seed, size=SIZE):
    return np.random.default_rng(seed).lognormal(0, 0.05, size)


def planted(rows, bias=1.1):
    inside = (rows["beta"] < 2.5) & (rows["stiffener"] == "flat")
    return rows.assign(ratio=bias * noise(1) * np.where(inside, 0.8, 1.0)), inside


def methods_that_find_any(rows, ratios):
    many = pd.concat([rows.assign(method=f"m{number}", ratio=own) for number, own in enumerate(ratios)])
    return len({region.rows["method"].iloc[0] for region in find_regions(many, 0)})


def test_a_planted_region_is_found_and_its_filter_selects_what_its_line_says():
    rows, truth = planted(cases())
    line = regions_table(find_regions(rows, 0)).iloc[0]
    inside = evaluate(line["region"], rows).rows
    assert (inside & truth).sum() / (inside | truth).sum() > 0.8
    assert line["n"] == inside.sum()
    assert [line["mean"], line["min"], line["mean_outside"]] == pytest.approx(
        [rows["ratio"][inside].mean(), rows["ratio"][inside].min(), rows["ratio"][~inside].mean()]
    )
    assert (line["p_value"], line["mode"]) == (0.001, "tripping")


@pytest.mark.parametrize(("bias", "verdict"), [(1.1, "unsafe"), (1.3, "partly unsafe"), (2.0, "low, but safe")])
def test_low_is_not_unsafe(bias, verdict):
    assert regions_table(find_regions(planted(cases(), bias)[0], 0))["verdict"][0] == verdict


def test_the_order_of_the_rows_changes_nothing():
    rows = planted(cases())[0]
    pd.testing.assert_frame_equal(low_regions(rows, 0), low_regions(rows.sample(frac=1, random_state=1), 0))


def test_noise_seldom_shows_a_region_even_with_replicates_or_laboratories():
    # At a rate of 5 %, more than 8 finds in 60 have a chance of 0.3 %.
    rows = cases()
    assert methods_that_find_any(rows, map(noise, range(60))) <= 8

    triples = rows.iloc[np.arange(SIZE) // 3].assign(specimen=rows["specimen"].to_numpy())
    assert methods_that_find_any(triples, (np.repeat(noise(seed, SIZE // 3), 3) for seed in range(60))) <= 8

    stocky = rows["beta"] < 2
    by_laboratory = (noise(seed) * np.where(stocky, 0.8, 1.0) for seed in range(60))
    assert methods_that_find_any(rows.assign(laboratory=np.where(stocky, "A", "B")), by_laboratory) <= 8


def test_a_league_that_is_low_throughout_gets_a_line_on_both_bases():
    rows = cases(ratio=0.8)
    (line,) = low_regions(rows, 0, rows.assign(ratio_rule_basis=0.9)[5:]).to_dict("records")
    assert (line["region"], line["n"]) == ("", SIZE)
    assert (line["mean"], line["mean_rule_basis"]) == pytest.approx((0.8, 0.9))
    assert low_regions(rows, 0, rows.assign(ratio_rule_basis=0.9)[50:])["mean_rule_basis"].isna().all()


def test_a_trend_is_curved_only_where_the_ratios_show_it():
    x, codes = cases()["beta"].to_numpy(), np.arange(SIZE)
    band = curved_band(x, noise(0) + 0.1 * (x - 2.5) ** 2, codes, 0.95)
    # A spline is straight at its ends, and the scatter leaves about 0.02 open there.
    assert band["fitted"].to_numpy() == pytest.approx(1 + 0.1 * (band["x"] - 2.5) ** 2, abs=0.05)
    assert sum(curved_band(x, noise(seed) + 0.1 * x, codes, 0.95) is not None for seed in range(100)) <= 11
