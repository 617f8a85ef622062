"""Each rule finds its fault, and Great Expectations finds just what pandas does."""

import numpy as np
import pandas as pd
import pytest

from lab_tables import findings_of
from panelbench.campaigns.validation.expectations import evaluate_with_gx
from panelbench.campaigns.validation.sense import specimen_rules
from panelbench.files.many import MOST_OF_A_KIND
from panelbench.typed_columns.rules import apply_rules
from specimens import table

NAN = np.nan
# The ordinary tee has 11,280 mm² and a squash load of 3553 kN.
ERRORS = [
    ({"t": -12}, "t"),
    ({"t": NAN}, "t"),
    ({"t": np.inf}, "t"),
    ({"E": 200}, "E"),
    ({"stiffener": "zed"}, "stiffener"),
    ({"ends": "welded"}, "ends"),
    ({"n_stiffeners": 2.5}, "n_stiffeners"),
    ({"n_stiffeners": 0}, "n_stiffeners"),
    ({"bf": NAN}, "bf"),
    ({"stiffener": "angle", "tf": 0}, "tf"),
    ({"stiffener": "flat"}, "stiffener"),
    ({"stiffener": "none"}, "stiffener"),
    ({"tw": NAN}, "tw"),
    ({"stiffener": "bulb", "hw": 18, "bf": NAN, "tf": NAN}, "hw"),
    ({"t": 0.5}, "b"),
    ({"n_stiffeners": 4, "B": 1000}, "B"),
    ({"P_test": 25_000}, "P_test"),
    ({"P_test": 2.5}, "P_test"),
    ({"P_test": -2500}, "P_test"),
    ({"P_test": 0}, "P_test"),
    ({"P_test": 2500, "sigma_test": 280}, "sigma_test"),
    ({"sigma_test": 250, "strength_ratio": 0.6}, "strength_ratio"),
    ({"P_test": 2500, "P_buckle_test": 2700}, "P_buckle_test"),
    ({"lateral_load": 30}, "lateral_load"),
    ({"lateral_load": 30, "shear_span": 800, "M": -24}, "M"),
    ({"shear_span": 1500}, "shear_span"),
    ({"P_test": 2500, "M": 24_000}, "M"),
    ({"sigma_r": 400}, "sigma_r"),
    ({"loss_web": 250}, "loss_web"),
]
WARNINGS = [
    ({"E": 70_000}, "E"),
    ({"t": 3}, "b"),
    ({"P_test": 4400}, "P_test"),
    ({"P_test": 250}, "P_test"),
    ({"lateral_load": 30, "shear_span": 800, "M": 26}, "M"),
    ({"lateral_load": 30, "shear_span": 800, "M": 24, "ends": "clamped"}, "M"),
    ({"M": 24_000}, "M"),
    ({"fu_plate": 300}, "fu_plate"),
    ({"sigma_y": 315}, "sigma_y"),
]
SOUND = [
    {"P_test": 0, "pressure": 0.2},
    {"P_test": 2500, "sigma_test": 222, "strength_ratio": 0.70},
    {"n_stiffeners": 4, "B": 2100, "P_test": 8000},
    {"lateral_load": -30, "shear_span": 800, "M": -24},
    {"lateral_load": 30, "shear_span": 800, "M": 8, "ends": "clamped"},  # P L/9 for loads at the third points.
    {"stiffener": "none", "hw": NAN, "tw": NAN, "bf": NAN, "tf": NAN, "n_stiffeners": 0},
]


def on_rows(frame, severity):
    return [(finding.row, finding.column) for finding in findings_of(frame, severity) if finding.row]


@pytest.mark.parametrize(("cells", "column"), ERRORS, ids=str)
def test_errors(cells, column):
    assert on_rows(table(**cells), "error") == [(1, column)]


@pytest.mark.parametrize(("cells", "column"), WARNINGS, ids=str)
def test_warnings(cells, column):
    assert (on_rows(table(**cells), "error"), on_rows(table(**cells), "warning")) == ([], [(1, column)])


@pytest.mark.parametrize("cells", SOUND, ids=str)
def test_sound_rows(cells):
    assert on_rows(table(**cells), "error") + on_rows(table(**cells), "warning") == []


def test_a_bad_shorthand_is_reported_where_it_was_typed():
    frame = table().drop(columns=["fy_plate", "fy_web", "fy_flange"]).assign(fy=35)
    assert on_rows(frame, "error") == [(1, "fy")]


def test_endless_findings_are_counted():
    errors = findings_of(table(specimen=list(map(str, range(MOST_OF_A_KIND + 7))), E=200))
    assert len(errors) == MOST_OF_A_KIND + 1
    assert errors[0].message.startswith("7 more rows")


@pytest.mark.parametrize(
    ("second", "flagged"),
    [
        ({"specimen": "A", "P_test": 2300}, True),
        ({"specimen": "B", "t": 0.472 * 25.4, "P_test": 562 * 4.448}, True),
        ({"specimen": "B", "P_test": 2504, "M": 20}, False),
        ({"specimen": "B", "P_test": 2450}, False),
        ({"specimen": "A", "t": 14, "P_test": 2500}, False),
    ],
)
def test_the_same_specimen_in_two_campaigns(second, flagged):
    frame = pd.concat([table(campaign="one", specimen="A", P_test=2500), table(campaign="two", **second)])
    assert on_rows(frame, "warning") == ([(1, "specimen"), (2, "specimen")] if flagged else [])


def test_great_expectations_finds_the_same():
    cases = [*(cells for cells, _ in ERRORS + WARNINGS), *SOUND, {"as_built_twin": "nobody"}, {"specimen": "0"}]
    frame = pd.concat(
        [
            *(table(**{"campaign": "one", "specimen": str(n), **cells}) for n, cells in enumerate(cases)),
            table(campaign="two", specimen=list(map(str, range(250))), E=200),  # More than its list of samples holds.
        ],
        ignore_index=True,
    )
    frame = frame.assign(file="t.csv", row=frame.index + 2)
    rules = specimen_rules(frame)
    plain = apply_rules(frame, "specimens", rules)
    assert apply_rules(frame, "specimens", rules, evaluate_with_gx) == plain
    assert len({finding.row for finding in plain}) >= len(ERRORS) + len(WARNINGS) + 250
    assert {rule.test for rule in rules} == {"between", "one_of", "present", "absent", "unique"}
