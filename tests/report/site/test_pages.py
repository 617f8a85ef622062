"""The report's pages, as text and in Chromium."""

import json
import re
from html import unescape

import pandas as pd
import pytest

from awkward_workspace import CAMPAIGN, NAMES, OUTSIDE, OWN
from panelbench.report.site.paths import cases_path, method_path, specimen_path

pytestmark = pytest.mark.xdist_group("report")
MATRIX = "#matrix-collapse"
PHONE = {"width": 375, "height": 667}


@pytest.fixture(scope="module")
def pages(reports):
    return {path.relative_to(reports).as_posix(): path.read_text("utf-8") for path in reports.rglob("*.html")}


def column(page, number):
    return page.locator(f"{MATRIX} tbody tr:not([hidden]) td:nth-child({number})").all_text_contents()


def charts_of(html):
    return [json.loads(chart) for chart in re.findall(r"data-chart='(.*?)'>", html)]


def test_the_first_screen_has_the_verdict_and_both_kinds_of_evidence(visit, reports):
    page = visit()
    best = pd.read_csv(reports / "tables/summary.csv").iloc[0]
    assert best["method"] in page.locator(".verdict").inner_text()
    table = page.locator("table").first
    headings = {text.strip() for text in table.locator("th").all_text_contents()}
    assert {"n", "Mean", "COV", "Cases", "Mean, cases", "COV, cases", "Usable strength"} <= headings
    assert f"{best['gamma_M_star_recommended']:.2f}" in table.locator("tbody tr").first.inner_text()
    box = table.bounding_box()
    assert box["y"] + box["height"] < 768


def test_every_heading_is_words_and_explains_itself(pages):
    heads = {head for html in pages.values() for head in re.findall(r"<th\b(?![^>]*\"method\")(.*?)>(.*?)</th>", html)}
    assert len(heads) > 100
    assert [words for about, words in heads if "_" in words or not re.search(r'title="[^"]{10}', about)] == []
    assert [words for about, words in heads if "campaign&#x27;s own table" in about] == []


def test_no_page_shows_a_backtick(pages):
    assert [name for name, html in pages.items() if "`" in html] == []


def test_every_link_and_file_of_every_page_is_there(pages, reports):
    for name, html in pages.items():
        for link in set(map(unescape, re.findall(r'<(?:a|img|link|script)\b[^>]* (?:href|src)="([^"]*)"', html))) - {
            "data:,"
        }:
            path, _, anchor = link.partition("#")
            target = ((reports / name).parent / path).resolve() if path else reports / name
            assert target.is_file(), (name, link)
            if anchor and "=" not in anchor:
                assert f'id="{anchor}"' in pages[target.relative_to(reports).as_posix()], (name, link)


def test_numerical_pages_never_speak_of_a_case_as_a_test(pages, reports):
    cases = (reports / cases_path("made-up-fe")).read_text("utf-8")
    assert "FE / predicted" in cases
    assert re.findall(r".{20}(?<![a-z])[Tt]ests?(?![a-z]).{10}", cases) == []
    assert not re.search(r"Test / predicted|SP-A1", pages["numerical.html"])
    assert "made-up-fe" not in pages["index.html"]


def test_the_front_page_has_four_sections_and_every_table_is_one_click_away(pages, reports):
    assert re.findall(r'<h[12] id="(.*?)"', pages["index.html"]) == ["ranking", "index", "matrix", "ssc-433"]
    assert 'href="data.html' in pages["index.html"]
    assert [path.name for path in reports.glob("tables/*") if f"tables/{path.name}" not in pages["data.html"]] == []


def test_one_page_draws_any_numerical_case(visit, reports):
    predictions = pd.read_csv(reports / "tables/numerical_predictions.csv").dropna(subset="ratio")
    page = visit("numerical.html")
    page.locator(MATRIX).get_by_role("link", name="R0", exact=True).click()
    page.locator(".plot .trace").first.wait_for()
    for case in ("R0", "P0"):
        visit(specimen_path("made-up-fe", case, numerical=True))
        page.get_by_role("heading", name=case).wait_for()
        rows = page.locator("table").first.locator("tbody tr")
        shown = dict(rows.evaluate_all("all => all.map(row => [row.cells[0].textContent, row.cells[1].textContent])"))
        expected = predictions[predictions["specimen"] == case].set_index("method")["ratio"].map("{:.2f}".format)
        assert {method: ratio for method, ratio in shown.items() if ratio} == expected.to_dict()
    assert page.get_by_role("cell", name="bare plate").count() == 1
    visit("case.html#campaign=constructor&case=%E0%A4%A").get_by_role("heading", name="No such case").wait_for()


def test_the_matrix_diverges_about_one(visit):
    cells = visit().eval_on_selector_all(
        f"{MATRIX} td[style]", "all => all.map(td => [+td.textContent, td.style.backgroundColor.match(/\\d+/g)])"
    )
    warmth = {ratio: int(red) - int(blue) for ratio, (red, _, blue) in cells}
    assert [warmth[ratio] for ratio in sorted(warmth)] == sorted(warmth.values(), reverse=True)
    assert all((warm > 0, warm < 0) == (ratio < 1, ratio > 1) for ratio, warm in warmth.items())


def test_the_matrix_sorts_with_reasons_last_and_filters(visit):
    page = visit()
    assert max(map(len, page.locator(f"{MATRIX} td:nth-child(n+4)").all_text_contents())) <= 5
    place = page.locator(f"{MATRIX} th").all_text_contents().index("csa-s16") + 1
    for descending in (False, True):
        page.locator(f"{MATRIX} th:nth-child({place})").click()
        cells = column(page, place)
        assert cells[-5:] == ["?"] * 5
        assert list(map(float, cells[:-5])) == sorted(map(float, cells[:-5]), reverse=descending)
    assert page.locator(f"{MATRIX} tbody tr:last-child td:nth-child({place})").get_attribute("title") == "needs L"
    page.fill(f"{MATRIX} [data-filter=rows]", "ssc-433 damaged")
    assert sorted(column(page, 1)) == ["SP-DA", "SP-DB"]
    page.fill(f"{MATRIX} [data-filter=columns]", "rankine")
    assert page.locator(f"{MATRIX} th:not([hidden])").all_text_contents()[3:] == ["rankine"]


def test_names_stay_text(visit, pages):
    page = visit()
    assert page.locator("main b:has-text('A&B'), main i, main script, main img:not([alt])").count() == 0
    assert OUTSIDE in page.locator(f"{MATRIX} th").all_text_contents()
    assert set(NAMES) <= set(column(page, 1))
    assert [name for name, html in pages.items() if re.search(r"<(u|s|em|i)>|<img src=x|<script>|<b>A", html)] == []
    page.locator(MATRIX).get_by_role("link", name=NAMES[0], exact=True).click()
    assert page.locator("h1").text_content() == NAMES[0]
    assert page.get_by_role("cell", name=OWN).count() == 1


@pytest.mark.parametrize(
    "path", [method_path(OUTSIDE), specimen_path("synthetic", "SYN-1"), specimen_path("made-up-fe", "R0", True)]
)
def test_a_page_leads_with_a_picture_and_fits_a_phone(visit, page, path):
    visit(path)
    first = page.locator("main :is(figure, table)").first
    assert first.evaluate("first => first.tagName") == "FIGURE"
    assert first.bounding_box()["y"] < 500
    page.set_viewport_size(PHONE)
    page.locator(".chart").first.scroll_into_view_if_needed()
    page.wait_for_function("document.querySelector('.plot .main-svg')?.clientWidth < 375")
    assert page.locator(".plot .trace").count() > 0
    assert page.evaluate("[...document.images].every(image => image.naturalWidth > 0)")
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]


def test_every_method_has_its_means_by_profile_and_load_and_its_trends_on_the_numerical_page(visit, reports):
    page, groups = visit("numerical.html"), pd.read_csv(reports / "tables/numerical_groups.csv")
    table = page.locator("table.heat").first
    headings = table.locator("th").all_text_contents()
    assert headings == ["Method", "All", "Angle, axial", "Flat, axial", "Tee, axial", "Axial", "Axial + pressure"]
    mean, cov = groups.set_index(["method", "structure", "stiffener", "load_class"]).loc[
        "dnv-rp-c201", "panel", "all", "axial + pressure"
    ][["mean", "cov"]]
    assert table.locator("tr", has_text="dnv-rp-c201").locator("td").last.inner_text() == f"{mean:.2f} {cov:.2f}"
    assert (
        page.locator("[data-ratios]").count()
        == groups["method"][~groups["method"].str.match("hughes|ssc433")].nunique()
    )
    picture = page.get_by_label("Ratios of dnv-rp-c201")
    picture.scroll_into_view_if_needed()
    picture.locator(".point").first.wait_for()
    assert {"Interaction index", "Plate slenderness β", "Column slenderness λ", "FE / predicted"} <= set(
        picture.locator("text").all_text_contents()
    )


@pytest.mark.parametrize("path", ["index.html", "comparison.html", "numerical.html", "published.html", "data.html"])
def test_the_main_pages_fit_a_phone_and_show_their_figures(visit, page, path):
    page.set_viewport_size(PHONE)
    visit(path)
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
    assert page.evaluate("[...document.images].every(image => image.naturalWidth > 0)")


def test_the_moment_pane_of_sp_b3_has_the_points_of_tables_4_1_and_4_2(pages):
    pane = charts_of(pages[specimen_path("ssc-433", "SP-B3")])[0][2]
    points = {one["name"]: (*one["x"], *one["y"]) for one in pane["series"] if one["kind"] == "points"}
    assert points == {"Measured peak load": (30, 80.9), "Measured, lateral load alone": (30, 63.5)}


def test_a_case_under_shear_alone_names_its_load_and_has_no_curve_of_axial_load(visit):
    page = visit(specimen_path("made-up-fe", "P1", numerical=True))
    assert "Collapse with no axial load. Shear stress τ [MPa]: 120.0" in page.locator(".lead").inner_text()
    assert page.locator(".chart").count() == 0


def test_a_record_lies_under_the_prediction_without_its_seating(pages, reports):
    response, record, _ = charts_of(pages[specimen_path("synthetic", "SYN-1")])
    seating = pd.read_parquet(reports.parent / "processed/records.parquet").set_index("specimen")["seating"]["SYN-1"]
    shifted, read = (chart[0]["series"][0]["x"][-1] for chart in (response, record))
    assert seating > 0.01
    assert read - shifted == pytest.approx(seating, abs=2e-4)


def test_ssc_433_has_a_section_that_says_what_each_figure_shows(pages):
    section = pages["index.html"].partition('id="ssc-433"')[2].partition("<h2")[0]
    assert re.findall(r"<h3>(\w+ [\d.]+)", section) == ["Figure 4.1", "Figure 4.10", "Figure 4.17", "Table 4.2"]
    assert "On 8 tests of 4 designs it falls with a slope of −0.425 (r = −0.91" in section


def test_a_correction_and_a_lower_bound_show_on_the_specimen_s_page(pages):
    corrected = pages[specimen_path(CAMPAIGN, "=1+1")].partition("<h3>Corrections</h3>")[2].partition("</table>")[0]
    assert all(words in unescape(corrected) for words in ("Web height", ">100<", "110", "<em>A slip</em>"))
    assert "1200 kN is a lower bound" in pages[specimen_path(CAMPAIGN, NAMES[-1])]


def test_a_figure_that_rests_on_a_rule_of_ours_is_marked(visit, reports):
    rule = pd.read_csv(reports / "tables/summary.csv").set_index("method")["own_rule"]["faulkner"]
    page = visit()
    assert "†" in page.locator("table").first.locator("tr", has_text="faulkner").inner_text()
    assert rule in page.locator(".beside .note").first.inner_text()
    assert "faulkner †" in (reports / "figures/ranking.svg").read_text("utf-8")
    assert page.locator(f"{MATRIX} td.own").count() > 0
