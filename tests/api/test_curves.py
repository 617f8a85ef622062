"""The curves of `collapse` for a user's own table."""

import pandas as pd
import pytest

import panelbench
from panelbench.api.curves import collapse_curves

PANELS = pd.DataFrame(
    {
        "specimen": ["panel", "plate", "no span"],
        "stiffener": ["flat", "none", "flat"],
        "b [m]": 0.7,
        "t": 12.0,
        "L": [2400.0, 2400.0, None],
        "hw": [150.0, None, 150.0],
        "tw": [15.0, None, 15.0],
        "fy": 315.0,
        "tau": [0.0, 40.0, 0.0],
    }
)


def test_a_frame_gives_curves_that_peak_at_its_predictions():
    points, summary = collapse_curves(PANELS)
    predicted = panelbench.assess(PANELS, ["collapse"])
    assert summary["status"].tolist() == ["ok", "ok", "missing_input"]
    assert points.groupby("specimen")["load"].max().tolist() == pytest.approx(predicted["P_pred_kN"][:2].tolist())
    plate = points.query("specimen == 'plate' and load > 0")
    assert plate["tau"].to_numpy() == pytest.approx(40.0)
    assert plate["load"].iloc[-1] < 0.9 * plate["load"].max()
