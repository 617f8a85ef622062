import numpy as np
import pandas as pd
import pytest

from panelbench.stats.summary import summarise


def test_summary_of_three_values_in_closed_form():
    row = summarise(pd.DataFrame({"ratio": [0.9, 1.0, 1.4, np.nan]})).iloc[0]
    assert row.to_dict() == pytest.approx(
        {"n": 3, "mean": 1.1, "cov": 0.07**0.5 / 1.1, "min": 0.9, "max": 1.4, "share_unsafe": 1 / 3}
    )


def test_an_empty_key_is_a_group_and_one_value_has_no_cov():
    table = summarise(pd.DataFrame({"lab": ["a", "a", None], "r": [1.0, 3.0, 5.0]}), ["lab"], column="r")
    assert table["n"].tolist() == [2, 1]
    assert np.isnan(table["cov"][1])


def test_no_rows_give_a_count_of_zero():
    assert summarise(pd.DataFrame({"ratio": []}))["n"].tolist() == [0]
