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

import lifeluck as ll
from lifeluck.base.tidy import write_table
from lifeluck.comparative.environments import environmental_luck
from lifeluck.pages import headlines
from lifeluck.pages.front import front_page, summary_lines
from lifeluck.pages.outline import outline
from lifeluck.pages.story import story, study_page
from lifeluck.pages.words import percent
from lifeluck.papers.catalogue import papers
from lifeluck.pipeline.plan import Plan
from lifeluck.pipeline.settings import resolve

pytestmark = pytest.mark.xdist_group("pages")
MARKUP = "<img src=x onerror=alert(1)>"
CLAIMS = """claim,figure,published,test,table,where,column,interval,independent,reason
The mean,fig1,1.4,equals,lives,measure=mean,value,,,
The share,,0.30,equals,lives,measure=share,value,,false,another census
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
def paper(tmp_path, shipped, monkeypatch):
    """Builds the paper's page, with changes to its outline."""
    field = "{lives.value[measure=share]:.0%}"
    line = headlines.Headline("fig1", "Few breed", "Only {} breed.", {"Breed": field})
    monkeypatch.setitem(headlines.HEADLINES, "snyder2016", [line])
    (claims := tmp_path / "papers/snyder2016/claims.csv").parent.mkdir(parents=True)
    claims.write_text(CLAIMS)
    figures = [
        declared("fig1", "The mean is {lives.value[measure=mean]:.2f}."),
        declared("extra", "It is {lives.value[measure=absent]}.", "guessed", new=True),
    ]
    tables = {
        "lives": pd.DataFrame({"measure": ["mean", "share"], "value": [1.423, 0.25]}),
        "guessed": pd.DataFrame({"stand_in": ["synthetic shrub"]}),
    }
    plain = shipped | {"figures": figures, "claims_files": [str(claims)]}
    return lambda **changes: build(tmp_path, plain | changes, tables)


@pytest.fixture
def own(tmp_path):
    """A user's study of one population in three years, and a record that is screened out."""
    about = {"source": "s", "species": MARKUP, "site": "Ridge", "kind": "mpm", "group": "plants"}
    models = [
        herb().replace(F=herb().F * k, metadata=about | {"model_id": f"y{k}", "year": f"200{k}"})
        for k in (1, 2, 3)
    ]
    records = [{"model_id": "bad", "kept": False, "reason": "no reproduction"}]
    records += [model.metadata | {"kept": True} for model in models]
    tables = {
        "luck": ll.luck_table(models),
        "screening": pd.DataFrame(records),
        "environments": environmental_luck(models, 3, 0.0),
        "summary": pd.DataFrame({"measure": ["records", "kept", "species"], "value": [4, 3, 1]}),
    }
    plain = outlined("mine", {"studies": {"mine": {"like": "hernandez2024"}}})
    figures = [declared("fig1", "Species differ.", "luck")]
    return build(tmp_path, plain | {"figures": figures}, tables), tables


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
    stories = [paper(), own[0]]
    assert summary_lines(stories) == "Only 25% breed.\n" and "measure=absent" in caplog.text
    front = front_page(stories, {"varas2022": ["COMADRE_v.2.0.1"]}, ["snyder2018"])
    (tmp_path / "index.html").write_text(front, "utf-8")
    page = visit(tmp_path / "index.html")
    text = page.locator("main").inner_text()
    for words in ("Only 25% breed.", "1 agrees", "1 differs", "3 of 4 records", "Title of extra"):
        assert words in text
    assert "Not built. These data are neither present nor reachable: COMADRE_v.2.0.1" in text
    for _ in range(10):
        page.keyboard.press("Tab")
        if page.evaluate("document.activeElement.textContent") == "Few breed":
            break
    page.keyboard.press("Enter")
    expect(page.locator(":target .finding")).to_have_text("The mean is 1.42.")
    assert page.locator("#fig1 figcaption").inner_html().endswith("&lt;<i>Poa</i>&gt;")
    expect(page.locator("#fig1 tbody td")).to_have_text(["1.4", "1.42", "agrees"])
    expect(page.locator("#claims + details td")).to_have_text(["0.30", "0.250", "differs"])
    expect(page.locator("#claims + details")).to_contain_text("No independent check")
    expect(page.locator("#extra")).to_contain_text("Not the paper's inputs: synthetic shrub")
    assert not page.locator("#extra .finding").count()

    for name in ("index.html", "snyder2016/index.html", "mine/index.html"):
        page = visit(tmp_path / name, width=360)
        assert page.evaluate("document.documentElement.scrollWidth") == 360
        addresses = "[...document.querySelectorAll('a, img')].map((each) => each.href ?? each.src)"
        for link in map(urlparse, page.evaluate(addresses)):
            content = Path(unquote(link.path)).read_bytes()
            assert not content or not link.fragment or f'id="{link.fragment}"'.encode() in content


def test_a_small_study_leads_with_its_models_and_years(visit, own, tmp_path):
    page, tables = visit(tmp_path / "mine/index.html"), own[1]
    headings = page.locator("h2").all_inner_texts()
    assert headings[:3] == ["The models side by side", "Good and bad years", "Screened out"]
    rows, last = page.locator("tbody tr").all_inner_texts(), tables["luck"].iloc[2]
    assert all(words in rows[2] for words in (MARKUP, "Ridge, 2003", f"{last.lro_raw_mean:.3g} ±"))
    share = tables["environments"].set_index("outcome")["var_environmental_share"]["lro"]
    assert percent(share) in rows[3] and "no reproduction" in rows[4]
    assert not page.locator("#fig1").is_visible() and "Species differ" not in page.content()
