"""The report of a workspace with awkward names, measurements, outside predictions and a user's method."""

import os
import shutil
import subprocess
import sys
from urllib.parse import urlparse
from urllib.request import url2pathname

import openpyxl
import pandas as pd
import pytest
from playwright.sync_api import sync_playwright

import panelbench
from specimens import ROOT

pytestmark = pytest.mark.xdist_group("report")
NAMES = ["<b>A&B", "=1+1", "50%_a", "$x$", "../x"]
OUTSIDE = "<i>FE</i> $\\a$"
PARAMS = """
methods: {only: [csa-s16, faulkner, collapse, onset-elastic, plate-dnv, ssc433-perry, rankine], files: [methods/own.py]}
buckling_study: {cases: 30}
"""


def program(name):
    found = shutil.which(name)
    if found is None and not os.environ.get("CI"):
        pytest.skip(f"{name} is not installed")
    assert found, f"CI must install {name}"
    return found


@pytest.fixture(scope="module")
def reports(tmp_path_factory):
    root = panelbench.init(tmp_path_factory.mktemp("report") / "w")
    shutil.copytree(ROOT / "examples/synthetic-campaign", root / "raw/synthetic")
    shutil.copy(ROOT / "examples/own_method.py", root / "methods/own.py")
    (root / "params.yaml").write_text(PARAMS)
    odd = root / "raw/odd & $x$"
    odd.mkdir()
    (odd / "campaign.toml").write_text('title = "<script>alert(1)</script>"\ncitation = "Made up for a test"\n')
    sizes = {"b [mm]": 400, "t [mm]": [7, 8, 9, 10, 11], "L [mm]": 1200, "hw [mm]": 100, "tw [mm]": 10, "fy [MPa]": 300}
    frame = pd.DataFrame({"specimen": NAMES, "stiffener": "flat", **sizes, "P_test [kN]": [780, 950, 1100, 1290, 1400]})
    frame.to_csv(odd / "specimens.csv", index=False)
    outside = pd.DataFrame({"specimen": NAMES[:3], "method": OUTSIDE, "P_pred [kN]": [1000, 1000, 1000]})
    outside.to_csv(odd / "outside_predictions.csv", index=False)
    panelbench.run(root)
    return root / "reports"


@pytest.fixture(scope="module")
def browser():
    chromium = program("chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=["--disable-gpu", "--disable-quic"])


@pytest.fixture
def page(browser, reports):
    """The front page. A test fails if any page logs an error or asks for anything but a file of the report."""
    page, problems = browser.new_page(viewport={"width": 1366, "height": 768}, offline=True), []
    page.on("console", lambda message: message.type == "error" and problems.append(message.text))
    page.on("pageerror", problems.append)
    page.on("dialog", problems.append)
    page.on("requestfailed", lambda request: problems.append(request.url))
    page.on("request", lambda request: request.url.startswith(reports.as_uri()) or problems.append(request.url))
    page.goto((reports / "index.html").as_uri())
    yield page
    page.close()
    assert problems == []


def column(page, number):
    return page.locator(f"#matrix-collapse tbody tr:not([hidden]) td:nth-child({number})").all_text_contents()


def test_the_first_screen_answers_the_question(page):
    verdict = page.locator(".verdict")
    assert all(words in verdict.inner_text() for words in ("scatters least", "as-built tests", "COV of", "γM* ="))
    assert page.locator("table tbody tr").first.bounding_box()["y"] < 700


def test_the_matrix_sorts_with_reasons_last(page):
    heading = page.locator("#matrix-collapse th").nth(3)
    for descending in (False, True):
        heading.click()
        cells = column(page, 4)
        ratios = [float(cell) for cell in cells if cell[0].isdigit()]
        assert ratios == sorted(ratios, reverse=descending)
        assert cells[-5:] == ["needs L"] * 5


def test_the_matrix_filters_and_no_cell_is_blank(page):
    assert all(page.locator("#matrix-collapse td").all_text_contents())
    page.fill("#matrix-collapse [data-filter=rows]", "ssc-433 damaged")
    assert column(page, 1) == ["SP-DA", "SP-DB"]
    page.fill("#matrix-collapse [data-filter=columns]", "rankine")
    assert page.locator("#matrix-collapse th:not([hidden])").all_text_contents()[3:] == ["rankine"]


def test_every_page_loads_and_every_link_leads_somewhere(page, reports):
    anchors = set(page.eval_on_selector_all("[id]", "all => all.map(e => e.id)"))
    for path in sorted(reports.rglob("*.html")):
        page.goto(path.as_uri())
        assert page.evaluate("[...document.images].every(image => image.naturalWidth > 0)"), path
        for link in map(urlparse, set(page.eval_on_selector_all("a", "all => all.map(a => a.href)"))):
            assert link.scheme == "file"
            assert os.access(url2pathname(link.path), os.R_OK), (path, link)
            assert link.fragment in {"", *anchors}


def test_names_stay_text_in_the_pages(page):
    assert page.locator("main b:has-text('A&B'), main i, main script").count() == 0
    assert OUTSIDE in page.locator("#matrix-collapse th").all_text_contents()
    for name in NAMES:
        page.locator("#matrix-collapse").get_by_role("link", name=name, exact=True).click()
        assert page.locator("h1").text_content() == name
        page.go_back()
        page.wait_for_load_state()


def test_names_stay_text_in_the_workbook_and_make_no_paths(reports):
    book = openpyxl.load_workbook(reports / "tables.xlsx", read_only=True)
    cells = [row[1] for row in book["ratios_collapse"].iter_rows()]
    assert {cell.value for cell in cells if cell.data_type == "s"} >= set(NAMES)
    assert len(list(reports.glob("specimens/*.html"))) == 25 + 3 + len(NAMES)
    assert len(book.sheetnames) - 1 == len(list(reports.glob("tables/*.csv"))) == len(list(reports.glob("tables/*.md")))


def test_every_latex_table_compiles(reports, tmp_path):
    tables = "\\clearpage\n".join(path.read_text("utf-8") for path in sorted(reports.glob("tables/*.tex")))
    preamble = r"\documentclass{article}\usepackage{booktabs,longtable}\begin{document}"
    (tmp_path / "all.tex").write_text(f"{preamble}\n{tables}\\end{{document}}\n", "utf-8")
    command = [program("pdflatex"), "-interaction=nonstopmode", "-halt-on-error", "all.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, errors="replace")
    assert done.returncode == 0, done.stdout[-1500:]


def test_outside_predictions_are_scored_and_synthetic_data_are_not(reports):
    summary = pd.read_csv(reports / "tables/summary.csv").set_index("method")
    assert summary.loc[OUTSIDE, "mean"] == pytest.approx((780 + 950 + 1100) / 3000)
    assert summary.loc["csa-s16", "n"] == 13 + len(NAMES)


def test_a_report_on_statistics_older_than_the_predictions_says_so(reports, tmp_path, cli, monkeypatch):
    monkeypatch.setattr("panelbench.stages.report.report_files", lambda contents: ())
    root = shutil.copytree(reports.parent, tmp_path / "w", ignore=shutil.ignore_patterns("reports"))
    assert "older than" not in cli("-C", root, "report").err
    (root / "params.yaml").write_text(PARAMS.replace("files:", "options: {gamma_m: 1.2}, files:"))
    panelbench.run(root, stage="predict")
    assert "older than the predictions" in cli("-C", root, "report").err


def test_the_same_input_gives_the_same_bytes(reports, tmp_path):
    again = shutil.copytree(reports.parent, tmp_path / "again", ignore=shutil.ignore_patterns("reports", "processed"))
    subprocess.run([sys.executable, "-m", "panelbench", "-C", again, "run"], check=True, capture_output=True)
    made = [
        path.relative_to(reports.parent)
        for top in ("reports", "processed")
        for path in reports.parent.glob(f"{top}/**/*.*")
    ]
    assert [name for name in made if (again / name).read_bytes() != (reports.parent / name).read_bytes()] == []
