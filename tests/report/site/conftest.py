import pytest
from playwright.sync_api import sync_playwright

from awkward_workspace import program

DESKTOP = {"width": 1366, "height": 768}


@pytest.fixture(scope="module")
def browser():
    chromium = program("chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=["--disable-gpu", "--disable-quic"])


@pytest.fixture
def page(browser, reports):
    """A tab with the network off. A test fails if a page logs an error or asks for anything outside the report."""
    page, problems = browser.new_page(viewport=DESKTOP, offline=True), []
    own = (reports.as_uri(), "blob:")
    page.on("console", lambda message: message.type == "error" and problems.append(message.text))
    page.on("pageerror", problems.append)
    page.on("dialog", problems.append)
    page.on("requestfailed", lambda request: problems.append(request.url))
    page.on("request", lambda request: request.url.startswith(own) or problems.append(request.url))
    yield page
    page.close()
    assert problems == []


@pytest.fixture
def visit(page, reports):
    """Open a page of the report by its path."""

    def open_page(path="index.html"):
        page.goto(f"{reports.as_uri()}/{path}")
        return page

    return open_page
