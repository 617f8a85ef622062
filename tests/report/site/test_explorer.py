"""The explorer in Chromium, with the network off."""

import io
import shlex

import numpy as np
import pandas as pd
import pytest

from awkward_workspace import CAMPAIGN, NAMES, OUTSIDE, OWN, OWN_VALUES
from panelbench.report.site.paths import explorer_path
from panelbench.stats.lines import fit_line

pytestmark = pytest.mark.xdist_group("report")
SIZES = {"desktop": {"width": 1366, "height": 768}, "phone": {"width": 375, "height": 667}}
ROWS = ".summary:not([hidden]) tbody tr"


def shown(page):
    """n, mean and COV of each row that has any."""
    rows = page.eval_on_selector_all(ROWS, "all => all.map(row => [...row.cells].map(cell => cell.textContent))")
    return sorted(tuple(row[1:4]) for row in rows if row[1] != "0")


def repeated(page, cli, reports):
    """The same, from the command that the page gives."""
    program, *arguments = shlex.split(page.locator("#command").text_content())
    assert program == "panelbench"
    done = cli("-C", reports.parent, *arguments, "--format", "csv")
    assert done.status == 0, done.err
    rows = pd.read_csv(io.StringIO(done.out)).query("n > 0")
    return sorted(
        (str(n), f"{mean:.3f}", f"{cov:.3f}".replace("nan", ""))
        for n, mean, cov in rows[["n", "mean", "cov"]].itertuples(index=False)
    )


def add_filter(page, name):
    page.select_option("#add-filter", name)
    return page.locator("#filters fieldset").last


def set_bound(page, box, end, value):
    before = page.locator("#command").text_content()
    box.locator(f"[name={end}]").fill(value)
    page.wait_for_function("before => document.querySelector('#command').textContent !== before", arg=before)


@pytest.mark.parametrize("size", SIZES)
def test_a_reader_picks_filters_saves_and_clicks(visit, page, cli, reports, size):
    page.set_viewport_size(SIZES[size])
    visit(explorer_path(method="csa-s16"))
    page.locator("#methods").get_by_label(OUTSIDE).check()
    page.select_option("#x", "beta")
    page.select_option("#colour", "specimen")
    assert [row[0] for row in shown(page)] == ["18", "3"]

    add_filter(page, "campaign").get_by_label("ssc-399").uncheck()
    set_bound(page, add_filter(page, "t"), "max", "9.5")
    assert [row[0] for row in shown(page)] == ["10", "3"]
    assert shown(page) == repeated(page, cli, reports)
    assert page.locator("#plot .point").count() == 13
    assert page.locator("#plot .js-fill").count() == 2
    assert page.locator("main :is(b, i, u, s, img)").count() == 0
    assert OUTSIDE in page.locator("#plot .annotation-text").all_text_contents()
    assert page.evaluate("document.documentElement.scrollWidth") <= SIZES[size]["width"]

    with page.expect_download() as saving:
        page.click("#save")
    saved = pd.read_csv(saving.value.path())
    assert saved.groupby("method").size().to_dict() == {"csa-s16": 10, OUTSIDE: 3}
    assert saved.loc[saved.method == OUTSIDE, ["specimen", "ratio"]].to_numpy().tolist() == [
        [name, ratio] for name, ratio in zip(NAMES, (0.78, 0.95, 1.1), strict=False)
    ]
    assert saved["command"].dropna().tolist() == [page.locator("#command").text_content()]

    before = shown(page)
    pane = page.evaluate("[...document.querySelectorAll('#plot .annotation-text')].map(e => e.textContent)").index(
        OUTSIDE
    )
    points = page.locator("#plot .subplot").nth(pane).locator(".point")
    points.first.scroll_into_view_if_needed()
    lowest = max((point.bounding_box() for point in points.all()), key=lambda box: box["y"])
    middle = lowest["x"] + lowest["width"] / 2, lowest["y"] + lowest["height"] / 2
    page.mouse.move(*middle)
    assert NAMES[0] in page.locator("#plot .hovertext").text_content()
    page.mouse.click(*middle)
    page.wait_for_url("**/specimens/*")
    assert page.locator("h1").text_content() == NAMES[0]
    page.go_back()
    assert shown(page) == before


def test_every_kind_of_selection_is_repeated_by_its_command(visit, cli, reports):
    page = visit(explorer_path(method=["csa-s16", "dnv-rp-c201"]))
    own = add_filter(page, OWN)
    for value in (*OWN_VALUES[:3], "empty"):
        own.get_by_label(value, exact=True).uncheck()
        assert shown(page) == repeated(page, cli, reports)
    assert [row[0] for row in shown(page)] == ["1", "1"]
    with page.expect_download() as saving:
        page.click("#save")
    assert pd.read_csv(saving.value.path())[["campaign", "specimen"]].iloc[0].tolist() == [CAMPAIGN, "'=1+1"]

    own.get_by_role("button", name="Remove").click()
    page.select_option("#set", "damaged")
    assert shown(page) == repeated(page, cli, reports)

    page.select_option("#set", "numerical")
    page.locator("#methods").get_by_role("button", name="All").click()
    page.select_option("#x", "stiffener")
    set_bound(page, add_filter(page, "ratio"), "min", "0.9")
    assert len(shown(page)) > 4
    assert shown(page) == repeated(page, cli, reports)
    assert "test" not in page.locator(".view").inner_text().lower()

    page.locator("#methods").get_by_role("button", name="None").click()
    assert page.locator("#nothing").is_visible()


def test_the_keyboard_adds_one_filter_and_keeps_its_focus(visit):
    page = visit("explorer.html")
    page.focus("#add-filter")
    for key in ("ArrowDown", "ArrowDown", "p"):
        page.keyboard.press(key)
    assert page.locator("#filters fieldset").count() == 0
    page.keyboard.press("Enter")
    assert page.locator("#filters fieldset").count() == page.locator("#filters input:focus").count() == 1
    page.keyboard.press("Shift+Tab")
    page.keyboard.press("Enter")
    assert (page.locator("#filters fieldset").count(), page.locator("#add-filter:focus").count()) == (0, 1)


def test_back_brings_back_the_zoom_and_the_sorting(visit):
    page = visit(explorer_path(method=["csa-s16", "faulkner", "collapse"], x="beta"))
    page.locator(".summary:not([hidden]) th", has_text="Mean").dblclick()
    means = page.locator(f"{ROWS} td:nth-child(3)")
    assert means.all_text_contents() == sorted(means.all_text_contents(), reverse=True)
    axis = "document.querySelector('#plot .plot').layout.xaxis.range"
    box, whole = page.locator("#plot .nsewdrag").first.bounding_box(), page.evaluate(axis)
    page.mouse.move(box["x"] + 30, box["y"] + 30)
    page.mouse.down()
    page.mouse.move(box["x"] + 130, box["y"] + 130, steps=3)
    page.mouse.up()
    page.wait_for_function(f"low => {axis}[0] > low", arg=whole[0])
    zoomed, order = page.evaluate(axis), means.all_text_contents()
    page.locator(f"{ROWS} a").first.click()
    page.wait_for_url("**/methods/*")
    page.go_back()
    page.wait_for_function(f"zoomed => String({axis}) === String(zoomed)", arg=zoomed)
    assert means.all_text_contents() == order


@pytest.mark.parametrize("method", ["plate-dnv", "collapse"])
def test_bare_plates_are_drawn_and_called_so(visit, method):
    page = visit(explorer_path(set="numerical", method=method))
    page.locator("#plot .point").first.wait_for()
    assert page.locator("#plot .point").count() == sum(int(n) for n, *_ in shown(page))
    assert page.input_value("#x") == "beta"
    assert "bare plate" in page.locator("#plot .key").inner_text()


def test_another_set_keeps_the_filters_that_apply_and_names_the_others(visit):
    filters = [{"name": "beta", "min": 1.5}, {"name": OWN, "only": ["it's"]}]
    page = visit(explorer_path(filters, method="csa-s16"))
    page.select_option("#set", "numerical")
    assert "beta >= 1.5" in page.locator("#command").text_content()
    assert f"“{OWN}” does not apply here" in page.locator("#problems").inner_text()


@pytest.mark.parametrize(
    ("address", "words"),
    [
        ("method=nonesuch", "No method “nonesuch”"),
        ("set=%E0%A4%A&x=ratio&colour=beta", "has no set"),
        ('filters=[{"name":"bet', "cannot be read"),
        ('filters=[null,7,{"name":"campaign","without":5},{"name":"beta","min":"x"}]', "is dropped"),
    ],
)
def test_an_address_that_cannot_be_followed_says_so(visit, address, words):
    page = visit(f"explorer.html#{address}")
    assert words in page.locator("#problems").inner_text()
    assert page.locator("#nothing").is_visible() == ("method" in address)


def test_the_line_and_its_bands_are_those_of_the_statistics(visit):
    page, rng = visit("explorer.html"), np.random.default_rng(0)
    for n, designs, laboratories in ((3, 3, 1), (13, 8, 2), (40, 40, 6), (60, 4, 4), (3000, 700, 3)):
        codes = np.resize(np.arange(designs), n)
        labs = codes % laboratories
        x = 0.5 * labs + rng.normal(2, 1, designs)[codes] + rng.normal(0, 0.1, n)
        y = 1 + 0.02 * x + rng.normal(0, 0.05, designs)[codes] + rng.normal(0, 0.05, n)
        found = page.evaluate(
            "data => fitLine(...data, DATA.lines)", [x.tolist(), y.tolist(), codes.tolist(), labs.tolist()]
        )
        line, band = fit_line(x, y, codes, 0.95, labs), pd.DataFrame(found["band"])
        assert (found["slope"], found["p"]) == pytest.approx((line.row["slope"], line.row["p_value"]), rel=1e-6)
        assert (band.fitted + band.line).tolist() == pytest.approx(line.band["confidence_high"].tolist())
        assert (band.fitted - band.one).tolist() == pytest.approx(line.band["prediction_low"].tolist())
