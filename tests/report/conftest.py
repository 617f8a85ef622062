import pytest

import panelbench
from awkward_workspace import make_workspace


@pytest.fixture(scope="session")
def reports(tmp_path_factory):
    """The report of the awkward workspace. Tests that use it are in the xdist group `report`."""
    root = make_workspace(tmp_path_factory.mktemp("report") / "w")
    panelbench.run(root)
    return root / "reports"
