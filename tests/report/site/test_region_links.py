"""A region's link into the explorer, in Chromium."""

import pytest

import panelbench
from panelbench.report.site.paths import explorer_path
from panelbench.report.site.regions import region_filters

pytestmark = pytest.mark.xdist_group("report")


def test_the_explorer_keeps_the_rows_that_the_regions_filter_keeps(visit, reports):
    region = "L / b >= 3 and stiffener != flat"
    (row,) = panelbench.compare(["csa-s16"], where=region, workspace=reports.parent).to_dict("records")
    page = visit(explorer_path(region_filters(region), set="tests", method="csa-s16"))
    cells = page.locator(".summary:not([hidden]) tbody tr td").all_text_contents()
    assert cells[1:3] == [str(row["n"]), f"{row['mean']:.3f}"]
    assert "L / b >= 3" in page.locator("#command").text_content()
