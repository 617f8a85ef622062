import numpy as np
import pandas as pd
import pytest

from panelbench.api.assess import assess
from panelbench.api.checks import iacs_curves, specimen_checks
from panelbench.findings import UsageError

PANELS = pd.DataFrame(
    {"specimen": ["bar", "plate"], "stiffener": ["flat", "none"], "b [m]": 0.7, "t": 12, "L": 2400, "fy": 315},
    index=[7, 3],
).assign(hw=[200, None], tw=[10, None])


def test_checks_of_a_frame_in_any_units():
    rows = specimen_checks(PANELS).set_index(["specimen", "check"])
    assert list(rows.loc[("bar", "flat-bar-tripping"), ["value", "verdict"]]) == [20, "fail"]
    assert set(rows.loc["plate", "verdict"]) == {"not_applicable"}


def test_curves_peak_at_the_prediction_and_keep_every_specimen(tmp_path):
    curves = iacs_curves(PANELS, np.linspace(-1, 2, 3001)).set_index("specimen")
    bar, plate, peak = curves.loc["bar"], curves.loc["plate"], assess(PANELS, ["iacs-csr-curves"], workspace=tmp_path)
    assert bar["P_kN"].max() == pytest.approx(peak["P_pred_kN"][0], rel=1e-3)  # The grid's step.
    assert list(bar[["strain", "governing_MPa"]].iloc[0]) == pytest.approx([-315 / 206_000, -315])
    assert plate["governing_MPa"].isna().all()
    assert set(plate["reason"]) == {"not for unstiffened plates"}


@pytest.mark.parametrize("strain", ["much", [], [1, np.nan]])
def test_strains_must_be_numbers(strain):
    with pytest.raises(UsageError, match="relative_strain"):
        iacs_curves(PANELS, strain)
