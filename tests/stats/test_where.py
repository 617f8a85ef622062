import numpy as np
import pandas as pd
import pytest

from panelbench.expressions.parser import numbers_of
from panelbench.findings import UsageError
from panelbench.stats.where import evaluate, groups_of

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
        ("t / tw > 0.5", [1, 2]),
        ("t/tw>0.5 and ssc-433 == campaign", [1]),
        ("(t - 2) * 2 == tw+3 or t*1e-1 > 1", [1, 2]),
        ("abs(t - tw) <= 1 and not (t / tw < 0.5)", [1]),
        ("t / tw is empty", [3]),
        ("t / (tw - 6) > 100", [2]),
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
        ("__import__('os').getcwd()", "no column or function"),
        ("campain == ssc-433", "Did you mean campaign"),
        ("t / tww > 1", "Did you mean tw"),
        ("t / tw", "needs a comparison"),
        ("2 t > 1", "write . for a product"),
        ("campaign * 2 > 1", "holds text"),
        ("sqrt(t, 2) > 1", "takes one number"),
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


def test_a_formula_follows_the_usual_precedence():
    columns = {"x": np.array([1.0, 4.0]), "kind": np.array(["tee", "flat"]), "a": 3.0}
    for formula, expected in {
        "-x**2 + 2^-1": [-0.5, -15.5],
        "2**3**2 / 64 / 2 - x - 1": [2, -1],
        "a*(kind == flat) + max(x, 2, sqrt(a*3))": [3, 7],
        "exp(ln(x)) × 1e-1 − 2.5E+1": [-24.9, -24.6],
    }.items():
        assert numbers_of(formula, columns).values == pytest.approx(expected), formula


def test_bins_are_named_by_the_filters_that_select_them():
    bins = groups_of("t / tw:0.3,2", ROWS)
    assert bins.cat.codes.tolist() == [1, 1, 2, -1]
    for name in bins.cat.categories:
        assert (evaluate(name, ROWS).rows == (bins == name)).all()


@pytest.mark.parametrize("by", ["t:", "t:3,2", "t:1,x", "t:nan", "campaign:1", "tt:1", "tt"])
def test_wrong_bins_are_a_usage_error(by):
    with pytest.raises(UsageError, match="--by"):
        groups_of(by, ROWS)
