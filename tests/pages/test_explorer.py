import shutil

import pandas as pd
import pytest
from playwright.sync_api import expect, sync_playwright
from support.models import herb, random_model

import lifeluck as ll
from lifeluck.comparative.distributions import survey
from lifeluck.pages.explorer import explorer_page

pytestmark = pytest.mark.xdist_group("explorer")
MARKUP = '</script><img src=x onerror="document.title=1"> {{css}} <!--'
QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
]


@pytest.fixture(scope="module")
def opened(tmp_path_factory):
    """A page of 12,000 records, of which 40 are kept."""
    if not (chromium := shutil.which("chromium") or shutil.which("google-chrome")):
        pytest.skip("needs Chromium on the PATH")
    names = ["Érable doux", MARKUP, *(f"Species {k}" for k in range(2, 12_000))]
    screening = pd.DataFrame(
        {"source": "s", "model_id": map(str, range(12_000)), "group": "plants", "species": names}
    )
    screening["reason"] = [""] * 40 + [f"reason {k}" for k in range(40, 12_000)]
    models = [herb(), *map(random_model, range(39))]
    path = tmp_path_factory.mktemp("explorer") / "page.html"
    path.write_text(
        explorer_page("<b>mine", screening, ll.luck_table(models), survey(models, 1e-6, 999)),
        "utf-8",
    )
    with (
        sync_playwright() as playwright,
        playwright.chromium.launch(executable_path=chromium, args=QUIET) as browser,
    ):
        yield browser, path


@pytest.fixture
def page(opened):
    browser, path = opened
    page, problems = browser.new_page(offline=True), []
    page.on("pageerror", lambda error: problems.append(error))
    page.on("request", lambda request: request.url == path.as_uri() or problems.append(request.url))
    page.goto(path.as_uri())
    yield page
    page.close()
    assert not problems


def test_search_shows_a_models_luck_and_its_place(page):
    page.locator("#search").fill("ERABLE")
    row = ll.luck_table(herb()).iloc[0]
    expect(page.locator("#count")).to_have_text("1 of 12,000 records")
    expect(page.locator("#record")).to_contain_text(
        f"Survival luck{row.lro_var_survival / row.lro_var:.1%}"
    )
    expect(page.locator("#record")).to_contain_text(f"None{1 - row.p_breed:.1%}")
    expect(page.locator("figcaption").first).to_have_text(
        f"Ringed: x = {row.lifespan_var:.3g}, y = {row.lro_var:.3g}"
    )


def test_by_keyboard_alone_to_a_record_that_was_screened_out(page):
    assert page.locator("#results li").count() < 500
    for key in ("Tab", "/", *"1199", "ArrowDown", "ArrowUp"):
        page.keyboard.press(key)
    expect(page.locator("[aria-selected=true]")).to_contain_text("Species 1199")
    expect(page.locator("#record")).to_contain_text("Screened out: reason 1199")


def test_a_click_on_a_point_opens_its_model(page):
    x, y = page.evaluate("scatters[0].point(kept[7])")
    page.locator("canvas").first.click(position={"x": x, "y": y})
    expect(page.locator("#record h2")).to_have_text("Species 7")


def test_markup_in_a_name_stays_text(page):
    page.locator("#search").fill("onerror")
    expect(page.locator("#record h2")).to_have_text(MARKUP)
    assert "<b>mine" in page.title() and not page.locator("img, h1 b").count()
