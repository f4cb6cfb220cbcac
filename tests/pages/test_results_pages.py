"""The front page and the studies' pages, on a made-up paper whose every value is known."""

import json
from pathlib import Path
from urllib.parse import unquote, urlparse

import pandas as pd
import pytest
from matplotlib.image import imsave
from playwright.sync_api import expect
from support import ROOT
from support.models import herb
from support.pages import findings_and_evidence

import lifeluck as ll
from lifeluck.base.tidy import write_table
from lifeluck.comparative.environments import environmental_luck
from lifeluck.comparative.treatments import treatments
from lifeluck.pages.front_page import front_page, summary_lines
from lifeluck.pages.outline import outline
from lifeluck.pages.study_page import story, study_page
from lifeluck.pages.words import percent
from lifeluck.papers.catalogue import papers
from lifeluck.papers.headlines import Headline
from lifeluck.pipeline.plan import Plan
from lifeluck.pipeline.settings import resolve
from lifeluck.screening.settings import Screening
from lifeluck.sources.record import Record

pytestmark = pytest.mark.xdist_group("pages")
MARKUP = "<img src=x onerror=alert(1)>"
CLAIMS = """claim,figure,published,test,table,where,column,interval,independent,reason
The mean,fig1,1.4,equals,lives,measure=mean,value,,,
The share,,0.30,equals,lives,measure=share,value,,false,another census
The share again,fig1,0.21,equals,lives,measure=share,value,low high,,
It is large,,1,above,lives,measure=mean,value,,false,
It is small,,2,below,lives,measure=mean,value,,,
"""


def declared(name, finding, table="lives", new=False):
    words = {"title": f"Title of {name}", "caption": "What is drawn. <*Poa*>", "finding": finding}
    label = "" if new else "Figure 1"
    return words | {"name": name, "label": label, "tables": [table], "new": new, "appendix": False}


def outlined(study, changes=None, can_be_had=lambda *names: True):
    settings = resolve(changes or {}, ROOT, papers())
    return outline(study, Plan(settings, papers(), can_be_had, ROOT))


def build(results, plain, tables):
    folder = results / plain["name"]
    for name, table in tables.items():
        write_table(table, folder / "tables" / f"{name}.csv")
    (folder / "figures").mkdir(exist_ok=True)
    for figure in plain["figures"]:
        imsave(folder / "figures" / f"{figure['name']}.png", [[0.0] * 1440] * 90)
        (folder / "figures" / f"{figure['name']}.pdf").touch()
    for name in ("manifest.json", "explorer.html", "../reproduction.csv"):
        (folder / name).touch()
    told = story(plain | {"tables": dict.fromkeys(tables, "A table.")}, results)
    (folder / "index.html").write_text(study_page(told), "utf-8")
    return json.loads(json.dumps(told))


@pytest.fixture(scope="module")
def shipped():
    return outlined("snyder2016")


@pytest.fixture
def paper(tmp_path, shipped):
    """Builds the paper's page, with changes to its outline."""
    field = "{lives.value[measure=share]:.0%}"
    line = Headline("fig1", "Few breed", f"Only {field} breed.", bars={"Breed": field})
    claims = tmp_path / "papers/snyder2016/claims.csv"
    claims.parent.mkdir(parents=True)
    claims.write_text(CLAIMS)
    figures = [
        declared("fig1", "The mean is {lives.value[measure=mean]:.2f}."),
        declared("extra", "It is {lives.value[measure=absent]}.", "guessed", new=True),
    ]
    tables = {
        "lives": pd.DataFrame(
            {"measure": ["mean", "share"], "value": [1.423, 0.25], "low": 0.2, "high": 0.3}
        ),
        "guessed": pd.DataFrame({"stand_in": ["synthetic shrub"]}),
    }
    plain = shipped | {"figures": figures, "claims_files": [str(claims)], "headlines": [vars(line)]}
    return lambda **changes: build(tmp_path, plain | changes, tables)


@pytest.fixture(scope="module")
def own_tables():
    """Two treatments of one population in three years, and a record that is screened out."""
    about = {"source": "s", "species": MARKUP, "site": "Ridge", "kind": "mpm", "group": "plants"}
    models = [
        herb().replace(
            F=herb().F * k * share,
            metadata=about | {"model_id": f"{name}{k}", "year": f"200{k}", "treatment": name},
        )
        for name, share in (("control", 1), ("mown", 0.5))
        for k in (1, 2, 3)
    ]
    records = [{"model_id": "bad", "kept": False, "reason": "no reproduction"}]
    records += [model.metadata | {"kept": True} for model in models]
    measures = {"records": 7, "kept": 6, "species": 1, "species_median_p_zero": 0.75}
    return {
        "luck": ll.luck_table(models),
        "screening": pd.DataFrame(records),
        "environments": environmental_luck(models, 3, 0.0),
        "treatments": treatments(
            lambda: [Record(m.metadata, m.U, m.F, 1) for m in models], Screening()
        ),
        "summary": pd.DataFrame(
            {"group": "plants", "measure": list(measures), "value": list(measures.values())}
        ),
    }


@pytest.fixture
def own(tmp_path, own_tables):
    """Builds the page of a user's study, with changes to its tables."""
    plain = outlined("mine", {"studies": {"mine": {"like": "hernandez2024"}}})
    figures = [declared(name, "Species differ.", "luck") for name in ("fig1", "uncertainty")]
    return lambda **changes: build(tmp_path, plain | {"figures": figures}, own_tables | changes)


def test_findings_are_asserted_only_of_a_paper_as_it_ships(shipped):
    changed = {
        "cases": {"dacrydium": str(ROOT / "src/lifeluck/papers/snyder2016/dacrydium.yaml")},
        "studies": {
            "varas2022": {"screening": {"min_stages": 3}},
            "hernandez2024": {"uncertainty": {"sample_size": 50}},
        },
        "figures": {"dpi": 100},
    }
    plan = Plan(resolve(changed, ROOT, papers()), papers(), lambda *names: True, ROOT)
    asserted = [study for study in plan.names if outline(study, plan)["as_shipped"]]
    assert shipped["as_shipped"] and {"hernandez2024", "snyder2018"} <= set(asserted)
    assert not {"demo", "varas2022", "snyder2016"} & set(asserted)


def test_a_figure_without_its_data_is_named_with_them():
    plain = outlined("tuljapurkar2020", can_be_had=lambda *names: not names)
    assert "Figure 2" in plain["undrawn"] and "COMPADRE" in " ".join(plain["missing"])
    assert not set(plain["data"]) & set(plain["missing"])


def test_changed_settings_leave_captions_and_no_findings(paper, tmp_path):
    told = paper(as_shipped=False)
    page = (tmp_path / "snyder2016/index.html").read_text("utf-8")
    assert "Changed settings" in page and "What is drawn." in page
    assert "The mean is" not in page and not summary_lines([told])


def test_stored_values_are_said_to_be_so_with_their_licence(paper, tmp_path):
    told = paper(stored=True, data=["COMADRE_v.2.0.1"])
    for page in (front_page([told], {}, []), study_page(told)):
        notice = page.partition('<p class="notice">')[2].partition("</p>")[0]
        assert "stored ones" in notice and "CC BY-SA 4.0" in notice
    assert "stored ones" not in front_page([paper()], {}, [])


def test_from_the_front_page_to_a_figure_by_keyboard(visit, paper, own, tmp_path, caplog):
    stories = [paper(), own()]
    assert "measure=absent" in caplog.text
    front = front_page(stories, {"varas2022": ["COMADRE_v.2.0.1"]}, ["snyder2018"])
    (tmp_path / "index.html").write_text(front, "utf-8")
    page = visit(tmp_path / "index.html")
    text = page.locator("main").inner_text()
    for words in ("Only 25% breed.", "6 models of 1 species, kept from 7", "Title of extra"):
        assert words in text
    assert "Not built. These data are neither present nor reachable: COMADRE_v.2.0.1" in text
    counts = [row.split() for row in page.locator(".tally tbody tr").all_inner_texts()]
    assert [" ".join(row) for row in counts] == [
        "Numbers, to the digit 1 1 1 0",
        "Numbers, within our interval 1 1",
        "Bounds 2 1 0 0",
    ]
    for _ in range(12):
        page.keyboard.press("Tab")
        if page.evaluate("document.activeElement.textContent") == "Few breed":
            break
    page.keyboard.press("Enter")
    expect(page.locator(":target .finding")).to_have_text("The mean is 1.42.")
    assert page.locator("#fig1 figcaption").inner_html().endswith("&lt;<i>Poa</i>&gt;")
    expect(page.locator("#fig1 .claims td")).to_have_text(
        [
            "1.4",
            "1.42",
            "to the digit",
            "0.21",
            "0.25095% interval: 0.2 to 0.3",
            "within our interval",
        ]
    )
    cells = page.locator("#claims + details td").all_text_contents()
    assert cells[:3] == ["0.30", "0.250", "differs"]
    expect(page.locator("#claims + details summary")).to_contain_text("2 agree, 1 independent")
    expect(page.locator("#claims + details")).to_contain_text("No independent check")
    expect(page.locator("#extra")).to_contain_text("Not the paper's inputs: synthetic shrub")
    assert not page.locator("#extra .finding").count()

    page = visit(tmp_path / "index.html")
    page.get_by_label("Numbers that differ: 1").click()
    expect(page.locator(":target .cause")).to_have_text(["Cause: Another census."])
    expect(page.locator(":target tbody th")).to_have_text(["The share"])

    for name in ("index.html", "snyder2016/index.html", "mine/index.html"):
        page = visit(tmp_path / name, width=320)
        page.evaluate("document.querySelectorAll('details').forEach((fold) => (fold.open = true))")
        assert page.evaluate("document.documentElement.scrollWidth") == 320
        addresses = "[...document.querySelectorAll('a, img')].map((each) => each.href ?? each.src)"
        for link in map(urlparse, page.evaluate(addresses)):
            content = Path(unquote(link.path)).read_bytes()
            assert not content or not link.fragment or f'id="{link.fragment}"'.encode() in content


@pytest.fixture
def ours(tmp_path, shipped, own_tables):
    """Builds a study that regenerates no paper, and has more species than any other."""
    headline = Headline(
        "lucky",
        "Most are childless",
        "Of newborns, {nulls.value[data=real]:.0%} never breed.",
        against_null="Chance alone gives {nulls.value[data=null]:.0%}.",
        assumes="Poisson clutches.",
    )
    outline = shipped | {"name": "wide", "all_new": True, "comparative": True, "claims_files": []}
    outline["figures"] = [declared("lucky", "", "nulls", new=True)]
    outline["headlines"] = [vars(headline)]
    nulls = pd.DataFrame({"data": ["real", "null"], "value": [0.81, 0.37]})
    luck = own_tables["luck"].assign(species=list("abcdef"))
    return build(tmp_path, outline, own_tables | {"nulls": nulls, "luck": luck})


def test_our_findings_stand_apart_from_the_papers_and_lead_to_their_numbers(
    visit, paper, ours, own, tmp_path
):
    stories = [paper(), own(), ours]
    assert summary_lines(stories).splitlines() == [
        "The papers' numbers: 1 agree to the digit, 1 only within our 95% interval, 1 differ and "
        "0 could not be checked.",
        "Snyder and Ellner (2016), recomputed: Only 25% breed.",
        "Our own finding: Of newborns, 81% never breed. Chance alone gives 37%. "
        "Assumes: Poisson clutches.",
    ]
    (tmp_path / "index.html").write_text(front_page(stories, {}, []), "utf-8")
    found = {link: (said, there) for link, said, there in findings_and_evidence(tmp_path)}
    assert [said for said, _ in found.values()] == [{"25%"}, {"81%", "37%"}]
    assert all(said <= there for said, there in found.values())

    page = visit(tmp_path / "index.html")
    expect(page.locator("#papers .headline a")).to_have_text(["Few breed"])
    expect(page.locator("#new .headline a")).to_have_text(["Most are childless"])
    expect(page.locator("#new .null")).to_have_text("Against the null: Chance alone gives 37%.")
    expect(page.locator(".callout a")).to_have_attribute("href", "wide/explorer.html")
    page.get_by_text("Most are childless").click()
    assert page.locator(":target .sources tbody tr").all_inner_texts() == [
        "81%\tnulls.csv\tvalue, where data = real",
        "37%\tnulls.csv\tvalue, where data = null",
    ]


def test_a_small_study_leads_with_its_models_years_and_treatments(visit, own, own_tables, tmp_path):
    own()
    page = visit(tmp_path / "mine/index.html")
    assert page.locator("h2").all_inner_texts()[:4] == [
        *("The models side by side", "Good and bad years"),
        *("Treatments against their controls", "Screened out"),
    ]
    rows, luck = page.locator("tbody tr").all_inner_texts(), own_tables["luck"]
    for words in (MARKUP, "Ridge, 2003", f"{luck.lro_raw_mean[2]:.3g} ±"):
        assert words in rows[2]
    years = own_tables["environments"].query("outcome == 'lro'").set_index("treatment")
    assert "mown" in rows[7] and percent(years.var_environmental_share["mown"]) in rows[7]
    assert "against control1" in rows[8] and rows[8].split()[-3] == "0.5"  # half the offspring
    assert "no reproduction" in rows[11] and "Species differ" not in page.content()
    assert page.locator("#uncertainty").is_visible() and not page.locator("#fig1").is_visible()


def test_models_without_a_species_are_not_called_species(own, own_tables):
    unnamed = own_tables["luck"].assign(species="")
    few = own(luck=pd.concat([unnamed] * 5))
    assert few["small"] and "None named" in study_page(few)
    many = study_page(own(luck=pd.concat([unnamed] * 20)))
    assert "name no species (120)" in many and "75.0%" in many and "side by side" not in many


def test_a_study_links_to_the_front_page_only_if_there_is_one(tmp_path, monkeypatch, paper):
    monkeypatch.chdir(tmp_path)
    settings = resolve({}, ROOT, papers())
    for target, has_front in (("snyder2016", False), ("all", True)):
        plan = Plan(settings, papers(), lambda *names: True, ROOT, [target].copy)
        page = study_page(paper(has_front=outline("snyder2016", plan)["has_front"]))
        assert ("../index.html" in page) == has_front
