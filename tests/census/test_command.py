"""`lifeluck fit`, and records as a source of the workflow."""

import html
import inspect
import json
import shlex

import pandas as pd
import pytest
from numpy.testing import assert_allclose
from pytest import approx
from support import EXAMPLES

import lifeluck as ll
from lifeluck.census.fit import fit_any
from lifeluck.census.options import DESCRIPTIONS, Options
from lifeluck.cli import main
from lifeluck.pipeline.records import own_records

BIRDS, SHRUBS = EXAMPLES / "invented_birds.csv", EXAMPLES / "invented_shrubs.csv"
RECORDS = pd.read_csv(BIRDS)
RECORDS["lives_on"] = RECORDS.id.duplicated(keep="last")
ADULTS = RECORDS.query("stage == 'adult' and year < 2024")


@pytest.fixture
def fit(capsys):
    def run(*arguments, status=0):
        assert main(["fit", "--resamples", "20", *map(str, arguments)]) == status
        return capsys.readouterr()[status]

    return run


def test_json_report_and_saved_model_agree_with_the_records(fit, tmp_path):
    page, saved = tmp_path / "birds.html", tmp_path / "birds.zip"
    found = json.loads(fit(BIRDS, "--json", "--html", page, "--save", saved))
    assert found["stages"] == ["fledgling", "yearling", "adult"]
    assert found["U"][2][2] == approx(ADULTS.lives_on.mean())
    assert found["counts"]["rows read"] == len(RECORDS)
    (model,) = ll.read(saved)
    assert_allclose(model.U, found["U"])
    variance = next(row for row in found["intervals"] if row["measure"] == "lro_raw_var")
    assert ll.partition(model).variance["total"] == approx(variance["estimate"])
    text = page.read_text("utf-8")
    assert found["beyond_luck"]["verdict"] in html.unescape(text)
    assert "<img" in text and "always seen" in text


def test_groups_and_years_are_saved_apart(fit, tmp_path):
    text = fit(BIRDS, "--by", "site", "--years", "--save", tmp_path / "years.zip")
    assert text.count("Environment luck") == 2 and "site north" in text
    survival = ADULTS.groupby(["site", "year"]).lives_on.mean()
    models = ll.read(tmp_path / "years.zip")
    found = [models[f"{site} {year}"].U[2, 2] for site, year in survival.index]
    assert_allclose(found, survival)


def test_sizes_give_an_ipm_with_a_picture_of_its_fits(fit, tmp_path):
    assert "size bins" in fit(SHRUBS, "--html", tmp_path / "a.html", "--save", tmp_path / "a.zip")
    assert (tmp_path / "a.html").read_text("utf-8").count("<img") == 8
    assert_allclose(ll.read(tmp_path / "a.zip")[0].U, ll.fit_ipm(SHRUBS).model.U)


def test_a_named_size_is_used_though_there_are_stages():
    records = pd.read_csv(SHRUBS).assign(stage="plant")
    assert isinstance(fit_any(records, size="size").model, ll.IPM)
    assert fit_any(records).model.stages == ("plant",)


@pytest.mark.parametrize("law", ["poisson", "fixed", "negative_binomial", "negative_binomial:2"])
def test_every_clutch_law_can_be_named(fit, law):
    found = json.loads(fit(BIRDS, "--clutch", law, "--json"))
    assert (found["shares"]["fecundity"] == 0) == (law == "fixed")


def test_advice_is_given_as_flags_and_names_stay_text(fit, tmp_path):
    rows = RECORDS.drop(columns="lives_on").replace({"adult": "<b>old</b>"})
    middle = rows.index[rows.id.duplicated() & RECORDS.lives_on][0]
    rows.drop(index=middle).to_csv(path := tmp_path / "gap.csv", index=False)
    error = fit(path, status=1)
    assert f"individual {rows.id[middle]} is not seen in {rows.year[middle]}" in error
    assert "gap.csv" in error and "--gaps fill" in error
    again = fit(path, "--stages", "fledgling,yearling,<b>old</b>", status=1).splitlines()[-1]
    assert shlex.split(again)[:5] == [
        "lifeluck",
        "fit",
        str(path),
        "--stages",
        "fledgling,yearling,<b>old</b>",
    ]
    assert "not always seen" in fit(path, "--gaps", "fill", "--html", tmp_path / "a.html")
    assert "<b>old" not in (tmp_path / "a.html").read_text("utf-8")
    assert "overwritten" in fit(path, "--save", path, status=1)


def test_a_label_that_looks_like_an_option_is_not_rewritten(fit, tmp_path):
    rows = RECORDS.drop(columns="lives_on")
    rows.loc[rows.year.idxmax(), "stage"] = "age=2"
    rows.to_csv(path := tmp_path / "odd.csv", index=False)
    error = fit(path, status=1)
    assert 'stage "age=2" has no known fate' in error and "by --merge;" in error
    assert "age=2" not in fit(path, "--merge", "age=2=adult")


@pytest.mark.parametrize("function", [ll.fit, ll.fit_ipm])
def test_editors_see_every_option_with_its_default_and_meaning(function):
    parameters = inspect.signature(function).parameters
    for name, option in DESCRIPTIONS.items():
        assert parameters[name].default == getattr(Options(), name)
        assert f"{name} : {option.meaning}" in " ".join(function.__doc__.split())


def test_records_are_a_source_whole_by_year_or_by_group():
    def models(records):
        source = {"path": BIRDS, "records": records, "group": "animals"}
        return {record.id: record for record in own_records("birds", source, 0)}

    (whole,) = models(True).values()
    assert whole.U[2, 2] == approx(ADULTS.lives_on.mean()) and whole.metadata["source"] == "birds"
    for column in ("year", "site"):
        found = {name: record.U[2, 2] for name, record in models({"by": column}).items()}
        assert found == approx(ADULTS.groupby(column).lives_on.mean().rename(str).to_dict())
