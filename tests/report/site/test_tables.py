"""The tables of the pages in Chromium: sorting, Back, and what is out of sight."""

import pandas as pd
import pytest

from panelbench.report.site.paths import explorer_path, specimen_path

pytestmark = pytest.mark.xdist_group("report")
MATRIX = "#matrix-collapse"
PHONE = {"width": 375, "height": 667}


def test_back_brings_back_the_sorting_and_the_filter(visit):
    page = visit("numerical.html")
    page.locator(f"{MATRIX} th", has_text="faulkner").dblclick()
    page.fill(f"{MATRIX} [data-filter=rows]", "R1")
    page.locator("summary").first.click()
    names = page.locator(f"{MATRIX} tbody tr:not([hidden]) td:first-child")
    before = names.all_text_contents()
    assert sorted(before) == ["R1", "R10", "R11"]
    page.locator(f"{MATRIX} tbody tr:not([hidden]) td.n").first.click()
    page.get_by_role("heading", name=before[0], exact=True).wait_for()
    page.go_back()
    assert names.all_text_contents() == before
    assert page.input_value(f"{MATRIX} [data-filter=rows]") == "R1"
    assert page.locator(f"{MATRIX} th[aria-sort=descending]").text_content() == "faulkner"
    assert page.locator("details[open]").count() == 1


def test_printed_and_recomputed_cells_sort_by_the_printed_number(visit):
    page = visit("published.html")
    page.locator("summary", has_text="Table 5.3").first.click()
    table = page.locator("details[open] table")
    for place in range(2, table.locator("th").count()):
        table.locator(f"th:nth-child({place})").press("Enter")
        cells = table.locator(f"td:nth-child({place})").all_text_contents()
        printed = [float(cell.partition(" / ")[0]) for cell in cells if cell]
        assert printed and printed == sorted(printed)


@pytest.mark.parametrize("path", [specimen_path("ssc-433", "SP-A1"), explorer_path(set="numerical", method="collapse")])
def test_no_table_hides_rows_and_a_wide_one_says_so(visit, page, path):
    page.set_viewport_size({"width": 375, "height": 200})
    visit(path)
    line, box = page.locator(".sideways:visible").first, page.locator(".scroll.wide:visible").first
    assert " more column" in line.inner_text()
    assert (
        page.locator(".scroll").evaluate_all("all => all.filter(box => box.scrollHeight > box.clientHeight + 1)") == []
    )
    line.get_by_role("button", name="→").click()
    assert box.evaluate("box => box.scrollLeft") > 0


def test_a_phone_shows_the_factor_and_the_cov(visit, page):
    page.set_viewport_size(PHONE)
    for words in ("COV", "Factor"):
        box = visit().locator("table").first.locator("th", has_text=words).first.bounding_box()
        assert box["x"] + box["width"] <= PHONE["width"] - 12


def test_a_cell_of_the_heat_map_opens_its_cases_in_the_explorer(visit, reports):
    groups = pd.read_csv(reports / "tables/numerical_groups.csv").set_index(["method", "stiffener", "load_class"])
    page = visit("numerical.html")
    page.locator("table.heat").first.locator("tr", has_text="dnv-rp-c201").locator("td.n a").nth(2).click()
    cells = page.locator(".summary:not([hidden]) td")
    cells.first.wait_for()
    n, mean = groups.loc["dnv-rp-c201", "flat", "axial"][["n", "mean"]]
    assert cells.all_text_contents()[1:3] == [str(n), f"{mean:.3f}"]
