"""The designs that follow from the dimensions."""

import numpy as np
import pandas as pd
import pytest

from panelbench.campaigns.designs import design_names
from specimens import random_table, table


def measured(seed):
    """Two designs of nine specimens each, with every size measured to 0.01 mm."""
    rng = np.random.default_rng(seed)
    nominal = table(t=np.repeat([10.0, 12.0], 9))
    scatter = {"t": 0.012, "tw": 0.012, "tf": 0.012, "b": 0.002, "hw": 0.004, "bf": 0.004, "L": 0.001}
    return nominal.assign(**{name: (nominal[name] * rng.normal(1, v, 18)).round(2) for name, v in scatter.items()})


@pytest.mark.parametrize("seed", range(5))
def test_measured_sizes_do_not_split_a_design(seed):
    assert pd.factorize(design_names(measured(seed)))[0].tolist() == [0] * 9 + [1] * 9


@pytest.mark.parametrize(
    "sizes", [{"t": [12, 12.5]}, {"L": [2400, 2500]}, {"n_stiffeners": [30, 31]}, {"stiffener": ["tee", "angle"]}]
)
def test_neighbouring_nominal_sizes_are_two_designs(sizes):
    assert design_names(table(**sizes)).nunique() == 2


def test_a_finely_graded_series_is_not_one_design():
    frame = table(t=np.arange(6, 20, 0.05))
    ranges = frame["t"].groupby(design_names(frame)).agg(["min", "max"])
    assert (ranges["max"] / ranges["min"]).max() < 1.11


def test_the_order_of_the_rows_changes_no_name():
    frame = pd.concat([measured(0), random_table(200), table(t=np.arange(6, 20, 0.05))], ignore_index=True)
    shuffled = frame.sample(frac=1, random_state=1)
    pd.testing.assert_series_equal(design_names(shuffled).sort_index(), design_names(frame))


def test_the_name_has_the_median_sizes_unless_they_are_exact():
    frame = table(t=[11.9, 12, 12.05], stiffener="flat", bf=np.nan, tf=np.nan)
    assert set(design_names(frame)) == {"flat b700 t12 L2400 hw200 tw9"}
    assert design_names(frame, exact=True).nunique() == 3
