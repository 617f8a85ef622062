import numpy as np
import pandas as pd
import pytest

from panelbench.findings import UsageError
from panelbench.stats.where import evaluate

ROWS = pd.DataFrame(
    {
        "specimen": ["007", "7", "1.10", "t"],
        "campaign": ["ssc-433", "ssc-433", "a and b", None],
        "t": [0.1 + 0.2, 8.0, 12.0, np.nan],
        "tw": [1.0, 9.0, 6.0, 6.0],
        "damaged": [False, True, False, False],
        "heat [kJ]": pd.array([1, 2, 3, None], dtype="Int64"),
    }
)


@pytest.mark.parametrize(
    ("expression", "rows"),
    [
        ("campaign == 'ssc-433'", [0, 1]),
        ("campaign=ssc-433", [0, 1]),
        ('campaign != "ssc-433"', [2, 3]),
        ("'a and b' == campaign", [2]),
        ("specimen == 007", [0]),
        ("specimen in (1.10, t)", [2, 3]),
        ("specimen not in ['7',]", [0, 2, 3]),
        ("t == 0.3", [0]),
        ("t <= 0.3", [0]),
        ("t > 0.3", [1, 2]),
        ("1 < t <= 8", [1]),
        ("t > -1e3", [0, 1, 2]),
        ("t < tw", [0, 1]),
        ("t is empty", [3]),
        ("campaign is not empty", [0, 1, 2]),
        ("damaged", [1]),
        ("damaged == False", [0, 2, 3]),
        ("`heat [kJ]` >= 2", [1, 2]),
        ("t > 10 or t > 1 AND not damaged", [2]),
        ("(t > 10 | t > 1) & damaged", [1]),
    ],
)
def test_rows_that_meet_an_expression(expression, rows):
    assert np.flatnonzero(evaluate(expression, ROWS).rows).tolist() == rows


@pytest.mark.parametrize(
    ("expression", "message"),
    [
        ("campain == x", "Did you mean campaign"),
        ("t >", "missing at the end"),
        ("t > 8mm", "needs a number"),
        ("t > 8,5", "not expected"),
        ("campaign == 'open", "quote left open"),
        ("(t > 1", "is missing"),
        ("campaign > 3", "has no order"),
        ("t", "needs a comparison"),
        ("print('x')", "no column"),
        ("(" * 2000, "nested too deeply"),
    ],
    ids=lambda text: text[:20],
)
def test_a_wrong_expression_is_a_usage_error(expression, message):
    with pytest.raises(UsageError, match=message):
        evaluate(expression, ROWS)


def test_a_value_that_no_row_has_is_pointed_out(caplog):
    assert evaluate("campaign != ssc433", ROWS).rows.all()
    assert "Did you mean 'ssc-433'" in caplog.text
