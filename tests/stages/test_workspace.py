import pytest

from panelbench.findings import DataError
from panelbench.stages.workspace import Workspace


def test_a_setting_that_is_given_twice_is_refused(tmp_path):
    (tmp_path / "params.yaml").write_text("calibration:\n  beta: 3.0\n  alpha_R: 0.8\n  beta: 3.8\n")
    with pytest.raises(DataError, match=r"row 4.*beta is given twice"):
        Workspace.at(tmp_path).params  # noqa: B018
