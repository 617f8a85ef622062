import numpy as np
import pandas as pd
import pytest

from panelbench.conversion import to_panels
from panelbench.mechanics.section import column_slenderness
from panelbench.method_runs.design.sampling import sample

RANGES = {
    "stiffener": ["tee", "angle", "flat"], "b": [600, 900], "fy": 315, "beta": [1, 4], "aspect": [[2, 3], [5, 6]],
    "lambda": [0.4, 1.2], "hw_over_tw": 15, "bf_over_hw": 0.4, "tf_over_tw": 1.5,
}  # fmt: skip


def test_the_cases_fill_each_range_evenly_and_the_seed_fixes_them():
    cases = sample([(12, RANGES)], 5, "C")
    p = to_panels(cases.assign(fy_plate=315.0, fy_web=315.0, fy_flange=315.0))
    middles = (np.arange(12) + 0.5) / 12
    # One case lies in each twelfth of a range, and its sizes are rounded to four digits.
    assert np.sort(p.beta) == pytest.approx(1 + 3 * middles, abs=3 / 24 + 0.005)
    assert np.sort(column_slenderness(p)) == pytest.approx(0.4 + 0.8 * middles, abs=0.8 / 24 + 0.005)
    assert (p.L / p.b < 4).sum() == 6
    assert cases["stiffener"].value_counts().tolist() == [4, 4, 4]
    assert cases["bf"].isna().equals(cases["stiffener"] == "flat")
    pd.testing.assert_frame_equal(cases, sample([(12, dict(reversed(RANGES.items())))], 5, "C"), check_like=True)
    assert not cases["b"].equals(sample([(12, RANGES)], 6, "C")["b"])


def test_named_profiles_take_equal_shares_unless_lambda_chooses_among_them():
    names = ["FB 100x10", "HP 200x9", "T 400x12+150x20"]
    ranges = {"profile_name": names, "b": 800, "t": 15, "L": 3000, "fy": 315}
    assert sorted(sample([(6, ranges)], 1, "C")["profile_name"]) == sorted(2 * names)
    # By hand, the radii of gyration with the plate are 17, 63 and 158 mm, so that λ is 2.2, 0.59 and 0.24.
    chosen = sample([(1, ranges | {"lambda": wanted}) for wanted in (1.8, 0.5, 0.1)], 1, "C")
    assert chosen["profile_name"].tolist() == names
    assert chosen[["stiffener", "hw", "tw"]].values.tolist() == [["flat", 100, 10], ["bulb", 200, 9], ["tee", 400, 12]]
