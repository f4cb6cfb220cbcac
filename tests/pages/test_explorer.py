import random
from string import ascii_lowercase

import pandas as pd
import pytest
from playwright.sync_api import expect
from support import ROOT
from support.models import herb, random_model

import lifeluck as ll
from lifeluck.base.tidy import read_table
from lifeluck.comparative.distributions import survey
from lifeluck.pages.explorer import FAULTS, explorer_page
from lifeluck.pages.glossary import STEPS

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
    screening[["unsound", "step", "kind", "composite"]] = ""
    screening.loc[51, "unsound"] = "some individuals never die"
    screening.loc[54, "step"] = "split into U and F"
    screening.loc[55, "kind"] = "ipm"
    screening.loc[56, ["step", "composite"]] = ["composite: Mean", "Seasonal"]
    screening.loc[52:53, "doi"] = ["(10.1016/S0006-32(01)5).", "10.1016/j.2016.09.016."]
    screening.loc[50, "model_id"] = "it's 50"
    models = [herb(), *map(random_model, range(KEPT - 1))]
    luck = ll.luck_table(models).assign(source="s", model_id=ids[:KEPT])
    flags = pd.DataFrame({"source": "s", "model_id": "3", "detail": ["too old", "a copy"]})
    tables = screening, luck, survey(models, 1e-6, 999)
    path = tmp_path_factory.mktemp("explorer") / "page.html"
    drift = ll.drift_table(models).assign(source="s", model_id=ids[:KEPT])[::-1]
    more = {"flags": flags, "drift": drift, "stored": True, "credits": ["CC BY-SA"]}
    path.write_text(explorer_page("<b>mine", *tables, **more), "utf-8")
    return path


@pytest.fixture(scope="module")
def real(tmp_path_factory):
    """The page of the databases' own names, with one record for each species and treatment."""
    files = sorted((ROOT / "results/snapshot").glob("**/screening.csv*"))
    screening = pd.concat(map(read_table, files)).sort_values("kept", ascending=False)
    screening = screening.drop_duplicates(["species", "treatment"], ignore_index=True)
    luck = ll.luck_table(herb()).assign(source="s", model_id="1")
    page = explorer_page("real", screening.assign(reason="any"), luck, survey([herb()], 1e-3, 9))
    path = tmp_path_factory.mktemp("explorer") / "real.html"
    path.write_text(page, "utf-8")
    return path, screening


def rows_found(page, *queries):
    script = "queries => queries.map((query) => find(query).found.map((record) => record.row))"
    return page.evaluate(script, list(queries))


def test_search_shows_a_models_luck_its_source_and_its_place(visit, path):
    page, row = visit(path), ll.luck_table(herb()).iloc[0]
    page.locator("#search").fill("ERABLE")
    expect(page.locator("#count")).to_have_text("1 of 3,000 records")
    record = page.locator("#record").text_content()
    assert f"Survival luck{row.lro_var_survival / row.lro_var:.1%}" in record
    assert f"None{1 - row.p_breed:.1%}" in record and "StudyLin" in record
    assert page.get_by_text("10.1234").get_attribute("href") == "https://doi.org/10.1234/a%23b"
    assert f"Ne/adults{ll.drift(herb()).ne_over_adults:.3g}" in record
    assert f"dies out{ll.extinction(herb()).probability:.3g}" in record
    expect(page.locator("#results .common")).to_have_text("Sugar maple")
    expect(page.locator("figcaption").first).to_have_text(
        f"The ring marks the chosen record: x = {row.lifespan_var:.3g}, y = {row.lro_var:.3g}"
    )
    expect(page.locator("main > .notice")).to_contain_text("are the stored ones")
    expect(page.locator("main > .notice")).to_contain_text("CC BY-SA")


def test_common_names_taxa_and_slips_are_found(visit, path):
    page = visit(path)
    queries = ["maples", "magnoliopsida lin", "mapel", "sugr mapel", "erabble", "mabl", "Lin sugr"]
    assert rows_found(page, *queries) == [[0]] * len(queries)
    assert rows_found(page, "mammals", "maple mammalia", "mxxle", "29999") == [[1], [], [], []]


def test_a_whole_word_comes_first_and_no_author_is_found_by_its_end(visit, path):
    found = rows_found(visit(path), "lin", "oak", "doa", "doak (c++", "\\")
    assert found == [[0, 2], [], [2], [2], []]


def test_one_slip_anywhere_in_a_kept_species_name_is_forgiven(visit, real):
    path, screening = real
    chance, slips = random.Random(1), []
    for name in sorted(set(screening.loc[screening["kept"], "species"])):
        dropped, changed, swapped = (chance.randrange(len(name) - k) for k in (0, 0, 1))
        letter = chance.choice(ascii_lowercase.replace(name[changed].lower(), ""))
        slips += [
            (name, name[:dropped] + name[dropped + 1 :]),
            (name, name[:changed] + letter + name[changed + 1 :]),
            (name, name[:swapped] + name[swapped + 1] + name[swapped] + name[swapped + 2 :]),
        ]
    script = "s => s.filter(([name, typed]) => !find(typed).found.map(nameOf).includes(name))"
    lost = visit(path).evaluate(script, slips)
    assert len(slips) > 1000
    assert len(lost) <= 0.01 * len(slips), lost


def test_plurals_are_as_singulars_and_a_group_means_the_group(visit, real):
    path, screening = real
    page = visit(path)
    for singular, plural, first in [
        ("human", "humans", "Homo"),
        ("orca", "orcas", "Orcinus"),
        ("bear", "bears", "Ursus"),
        ("wolf", "wolves", "Canis"),
        ("tree swallow", "tree swallows", "Tachycineta"),
    ]:
        one, many = rows_found(page, singular, plural)
        assert one == many
        assert first in {name.split()[0] for name in screening["species"][many[:3]]}
    for query, column, value in [
        ("mammals", "class", "Mammalia"),
        ("birds", "class", "Aves"),
        ("Insects", "class", "Insecta"),
        ("trees", "growth_form", "Tree"),
        ("ferns", "growth_form", "Fern"),
        ("palms", "growth_form", "Palm"),
        ("primates", "order", "Primates"),
        ("animals", "group", "animals"),
        ("cats", "family", "Felidae"),
        ("sea turtles", "family", "Cheloniidae"),
    ]:
        assert set(*rows_found(page, query)) == set(screening.index[screening[column] == value])
    assert rows_found(page, "bees") == [[]]  # and neither beetles nor beeches


def test_a_match_by_author_alone_is_said_to_be_one(visit, path):
    page = visit(path)
    remark = "In {}, only the author, place or treatment matches."
    for typed, expected in [("lin", "1 of these"), ("ridge", "these")]:
        page.locator("#search").fill(typed)
        expect(page.locator("#guess")).to_have_text(remark.format(expected))


def test_a_guess_is_shown_as_one(visit, real):
    page = visit(real[0])
    remark = "Nothing has that spelling. As a guess, showing “{}”."
    for typed, expected in [
        ("Tsuga canadenis", remark.format("tsuga canadensis")),
        ("estern hemlock", remark.format("eastern hemlock")),
        ("Tsugacanadensis", remark.format("tsuga canadensis")),
        ("Tsuga canadensis var. pendula", remark.format("tsuga canadensis")),
        ("Tsuga canad", ""),
    ]:
        page.locator("#search").fill(typed)
        expect(page.locator("#record h2")).to_have_text("Tsuga canadensis")
        expect(page.locator("#guess")).to_have_text(expected)


def test_by_keyboard_alone_to_a_record_that_was_screened_out(visit, path):
    page = visit(path)
    assert page.locator("#results li").count() < 500
    for key in ("Tab", "/", *"50", "ArrowDown", "ArrowDown", "ArrowUp", "ArrowUp"):
        page.keyboard.press(key)
    expect(page.locator("[aria-selected=true]")).to_contain_text("Species 50 ")
    expect(page.locator("#record")).to_contain_text("Screened out: reason 50")
    expect(page.locator(".command")).to_contain_text("sources/s.zip --id='it'\\''s 50'")


def test_a_command_says_if_two_sources_share_an_id(visit, tmp_path):
    keys = {"source": ["animals", "plants", "plants"], "model_id": ["1", "1", "2"]}
    screening = pd.DataFrame(keys).assign(species=["Ursus arctos", "Poa annua", "Acer"], reason="")
    models = [herb()] * 3
    luck = ll.luck_table(models).assign(**keys)
    page = explorer_page("mine", screening, luck, survey(models, 1e-3, 9))
    (tmp_path / "page.html").write_text(page, "utf-8")
    page = visit(tmp_path / "page.html")
    for typed, words in (("Poa", "that has the same id:"), ("Acer", "report of this model:")):
        page.locator("#search").fill(typed)
        expect(page.locator("#record")).to_contain_text(words)


def test_no_command_is_offered_for_a_model_that_is_faulty_or_unchecked(visit, path):
    page = visit(path)
    for model, words in [
        (51, "soundly: some individuals never die"),
        (54, "does not tell survival from reproduction"),
        (55, "reason 55"),
        (56, "keeps only some types of matrix"),
    ]:
        page.locator("#search").fill(f"Species {model}")
        expect(page.locator("#record")).to_contain_text(words)
        expect(page.locator(".command")).to_have_count(0)


def test_the_steps_that_the_explorer_knows_are_steps_of_screening():
    funnels = map(read_table, (ROOT / "results/snapshot").glob("**/funnel.csv*"))
    steps = {step.partition(":")[0] for funnel in funnels for step in funnel["step"]}
    assert {*FAULTS, *STEPS} <= steps


def test_a_doi_keeps_its_own_brackets_and_loses_the_sentences(visit, path):
    for model, doi in ((52, "10.1016/S0006-32(01)5"), (53, "10.1016/j.2016.09.016")):
        link = visit(path, f"#id={model}").locator("#record a[href*='doi.org']")
        assert link.get_attribute("href") == f"https://doi.org/{doi}"


@pytest.mark.parametrize("by", ["mouse", "keyboard"])
def test_back_retraces_records_and_searches_and_words_keeps_the_search(visit, path, by):
    page = visit(path)
    page.locator("#search").press_sequentially("spec 1")
    for row in (1, 2):
        if by == "mouse":
            page.locator("#results li").nth(row).click()
        else:
            page.keyboard.press("ArrowDown")
    page.locator("#search").fill("maple")
    page.get_by_role("link", name="Words").click()
    expect(page.locator("#words")).to_be_focused()
    page.reload()
    expect(page.locator("#search")).to_have_value("maple")
    for name in ("Érable doux", "Species 12", "Species 11", "Species 10"):
        page.go_back()
        expect(page.locator("#record h2")).to_have_text(name)
    page.go_back()
    expect(page.locator("#count")).to_have_text("3,000 of 3,000 records")


def test_the_link_to_a_record_is_copied_and_keeps_the_focus(visit, path):
    page = visit(path, "#id=7")
    link = page.get_by_role("link", name="link to this record")
    link.press("Enter")
    expect(page.locator("#record [role=status]")).to_have_text("Copied.")
    expect(link).to_be_focused()
    page.locator("#search").fill("")
    page.keyboard.press("ControlOrMeta+v")
    expect(page.locator("#search")).to_have_value(f"{path.as_uri()}#source=s&id=7")


@pytest.mark.parametrize("width", [1280, 320])
def test_a_clicked_records_name_and_flags_come_onto_the_screen(visit, path, width):
    page = visit(path, width=width)
    page.get_by_text("How many offspring?").scroll_into_view_if_needed()
    page.locator("#results li", has_text="flagged").click()
    expect(page.locator("#record h2")).to_be_in_viewport(ratio=1)
    expect(page.locator("#record .notice").last).to_be_in_viewport(ratio=0.9)
    assert page.evaluate("document.documentElement.scrollWidth") == width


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
    assert download.value.path().read_bytes().startswith(b"\xef\xbb\xbfsource,")
    assert row.species == "Érable doux"
    assert row.site == "'=Ridge"
    assert row.lro_var == pytest.approx(ll.luck_table(herb())["lro_var"][0], rel=1e-5)


def test_markup_stays_text_and_fits_a_phone(visit, path):
    page = visit(path, "#q=onerror", width=320)
    expect(page.locator("#record h2")).to_have_text(MARKUP)
    assert "<b>mine" in page.title()
    assert not page.locator("img, h1 b, a[href^=javascript]").count()
    assert page.evaluate("document.documentElement.scrollWidth") == 320
