import pandas as pd
import pytest
from playwright.sync_api import expect
from support.models import herb, random_model

import lifeluck as ll
from lifeluck.comparative.distributions import survey
from lifeluck.pages.explorer import explorer_page

pytestmark = pytest.mark.xdist_group("pages")
MARKUP = '</script><img src=x onerror="document.title=1"> {{css}} <!--'
KEPT, RECORDS = 40, 3000


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    names = ["Érable doux", MARKUP, *(f"Species {k}" for k in range(2, RECORDS))]
    ids = [str(k) for k in range(RECORDS)]
    screening = pd.DataFrame({"source": "s", "model_id": ids, "group": "plants", "species": names})
    screening["reason"] = [""] * KEPT + [f"reason {k}" for k in range(KEPT, RECORDS)]
    about = ["common_name", "class", "authors", "site", "doi"]
    screening[about] = ""
    screening.loc[0, about] = ["Sugar maple", "Magnoliopsida", "Lin", "=Ridge", "doi:10.1234/a#b"]
    screening.loc[1, about] = [MARKUP, "Mammalia", MARKUP, MARKUP, "javascript:alert(1)"]
    screening.loc[2, ["common_name", "authors"]] = ["Linnet", "Doak (c++)"]
    screening.loc[51, "reason"] = "split is Indivisible, not Divided"
    screening.loc[50, "model_id"] = "it's 50"
    models = [herb(), *map(random_model, range(KEPT - 1))]
    luck = ll.luck_table(models).assign(source="s", model_id=ids[:KEPT])
    flags = pd.DataFrame({"source": "s", "model_id": "3", "detail": ["too old", "a copy"]})
    tables = screening, luck, survey(models, 1e-6, 999)
    path = tmp_path_factory.mktemp("explorer") / "page.html"
    path.write_text(
        explorer_page("<b>mine", *tables, flags=flags, stored=True, credits=["CC BY-SA"]), "utf-8"
    )
    return path


def test_search_shows_a_models_luck_its_source_and_its_place(visit, path):
    page, row = visit(path), ll.luck_table(herb()).iloc[0]
    page.locator("#search").fill("ERABLE")
    expect(page.locator("#count")).to_have_text("1 of 3,000 records")
    record = page.locator("#record").text_content()
    assert f"Survival luck{row.lro_var_survival / row.lro_var:.1%}" in record
    assert f"None{1 - row.p_breed:.1%}" in record and "StudyLin" in record
    assert page.get_by_text("10.1234").get_attribute("href") == "https://doi.org/10.1234/a%23b"
    expect(page.locator("figcaption").first).to_have_text(
        f"Ringed: x = {row.lifespan_var:.3g}, y = {row.lro_var:.3g}"
    )
    expect(page.locator("main > .notice")).to_contain_text("are the stored ones")
    expect(page.locator("main > .notice")).to_contain_text("CC BY-SA")


def test_common_names_taxa_and_slips_are_found(visit, path):
    page = visit(path)
    queries = ["maple", "magnoliopsida lin", "mapel", "sugr maple", "erabble", "mabl", "mammals"]
    found = page.evaluate(
        "queries => queries.map((q) => find(q, records).found.map((record) => record.row))",
        [*queries, "maple mammalia", "mxxle", "29999"],
    )
    assert found == [[0]] * 6 + [[1], [], [], []]


def test_a_whole_word_comes_first_and_no_author_is_found_by_its_end(visit, path):
    found = visit(path).evaluate(
        "queries => queries.map((q) => find(q, records).found.map((record) => record.row))",
        ["lin", "oak", "doa", "(c++", "\\"],
    )
    assert found == [[0, 2], [], [2], [2], []]


def test_by_keyboard_alone_to_a_record_that_was_screened_out(visit, path):
    page = visit(path)
    assert page.locator("#results li").count() < 500
    for key in ("Tab", "/", *"50", "ArrowDown", "ArrowDown", "ArrowUp", "ArrowUp"):
        page.keyboard.press(key)
    expect(page.locator("[aria-selected=true]")).to_contain_text("Species 50 ")
    expect(page.locator("#record")).to_contain_text("Screened out: reason 50")
    expect(page.locator(".command")).to_contain_text("sources/s.zip --id='it'\\''s 50'")
    page = visit(path, "#id=51")
    expect(page.locator("#record")).to_contain_text("does not tell survival from reproduction")


def test_a_point_names_and_opens_its_model_and_back_returns(visit, path):
    page = visit(path, "#source=s&id=3")
    expect(page.locator("#record .notice")).to_have_text(["Flag: too old", "Flag: a copy"])
    page.locator("#search").fill("")
    x, y = page.evaluate("scatters[0].point(kept[7])")
    page.locator("canvas").first.hover(position={"x": x, "y": y})
    expect(page.get_by_role("tooltip")).to_contain_text("Species 7")
    page.locator("canvas").first.click(position={"x": x, "y": y})
    expect(page.locator("#record h2")).to_have_text("Species 7")
    page.go_back()
    expect(page.locator("#count")).to_have_text("3,000 of 3,000 records")
    page.go_forward()
    expect(page.locator("#record h2")).to_have_text("Species 7")
    page.locator("#search").fill("")
    page.locator("#show").select_option("flagged")
    expect(page.locator("#results i")).to_have_text(["Species 3"])


def test_the_download_has_the_matches_and_no_formula(visit, path):
    page = visit(path, "#q=maple")
    with page.expect_download() as download:
        page.locator("#download").click()
    (row,) = pd.read_csv(download.value.path()).itertuples()
    assert row.site == "'=Ridge"
    assert row.lro_var == pytest.approx(ll.luck_table(herb())["lro_var"][0], rel=1e-5)


def test_markup_stays_text_and_fits_a_phone(visit, path):
    page = visit(path, "#q=onerror", width=360)
    expect(page.locator("#record h2")).to_have_text(MARKUP)
    assert "<b>mine" in page.title()
    assert not page.locator("img, h1 b, a[href^=javascript]").count()
    assert page.evaluate("document.documentElement.scrollWidth") == 360
