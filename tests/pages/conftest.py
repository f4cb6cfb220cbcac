import shutil

import pytest
from playwright.sync_api import Error, sync_playwright

QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
]


@pytest.fixture(scope="package")
def browser():
    chromium = shutil.which("chromium") or shutil.which("google-chrome")
    if not chromium:
        pytest.skip("needs Chromium on the PATH")
    with sync_playwright() as playwright:
        try:
            browser = playwright.chromium.launch(executable_path=chromium, args=QUIET)
        except Error as error:  # as where the command only offers to install a browser
            pytest.skip(f"{chromium} does not start: {error.message.splitlines()[0]}")
        with browser:
            yield browser


@pytest.fixture(scope="package")
def tab(browser):
    """One for all tests, as each new one costs a second."""
    tab, problems = browser.new_page(offline=True), []
    tab.on("pageerror", problems.append)
    tab.on("console", lambda message: problems.append(message.text))
    tab.on("request", lambda sent: sent.url.startswith("http") and problems.append(sent.url))
    return tab, problems


@pytest.fixture
def visit(tab):
    """Opens a file offline. The test fails on a script's error, or a request to any server."""
    page, problems = tab
    problems.clear()

    def visit(path, fragment="", width=1280):
        page.set_viewport_size({"width": width, "height": 800})
        page.goto("about:blank")
        page.goto(path.as_uri() + fragment)
        return page

    yield visit
    assert not problems
