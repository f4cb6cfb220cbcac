"""A result that cannot be true gets an alarm in every format, and a sound one gets none."""

import json

import numpy as np
import pandas as pd
import pytest
from support import EXAMPLES
from support.models import HERB_F, HERB_U, herb, random_model

import lifeluck as ll
from lifeluck.base.notices import COMMAND
from lifeluck.reports.plausibility import doubts_about

U, F = np.array(HERB_U), np.array(HERB_F)


def leslie(stages, **options):
    return ll.Model(
        0.8 * np.eye(4, k=-1), np.outer([1, 0, 0, 0], [0, 0, 1, 1]), stages=stages, **options
    )


def look(model):
    return doubts_about(model, ll.luck_table(model).iloc[0])


@pytest.mark.parametrize(
    ("model", "code", "words"),
    [
        (ll.Model(U, 1000 * F), "explosive_growth", "per 100 or 1,000"),
        (ll.Model([[0]], [[101]], interval=10), "explosive_growth", "101 offspring"),
        (ll.Model([[0]], [[101]], interval=2), "explosive_growth", "101 offspring"),
        (herb(stages=["a", "b", "c", "4. Dead"]), "dead_stage", "'4. Dead'"),
        (herb(stages=["young", "female", "adult_male", "♀"]), "male_stages", "'adult_male'"),
        (leslie(["0-4", "5-9", "10-14", "15+"]), "step_and_ages", "--interval 5"),
        (leslie(["Week 0", "Week 1", "Week 2", "Week 3"]), "step_and_ages", "--interval 0.01916"),
        (leslie(["0 yr", "1 yr", "2 yrs", "3 yrs"], interval=2), "step_and_ages", "--interval 1"),
        (ll.Model(0 * U, U + F), "no_survivors", "whole matrix"),
        (ll.Model([[0, 0.9], [0, 0]], [[0, 0], [0.5, 0.8]]), "swapped", "swapped"),
        (ll.Model([[0.5, 0.3], [0, 0.5]], [[0, 1], [0, 0]]), "nobody_matures", "--transposed"),
        (ll.Model([[0.997]], [[1]], 2, metadata={"group": "animals"}), "too_old", "670 years"),
        (ll.Model([[1]], [[1]]), "never_die", "rounded to 1"),
        (ll.Model([[0.9997]], [[1]], interval=2), "too_old", "6,670 years"),
        (ll.Model([[0.991]], [[1]], 2, metadata={"class": "Aves"}), "too_old", "225 years"),
        (ll.Model(U, 0 * F, metadata={"MatrixFec": "No"}), "fecundity_unmeasured", "Only lifespan"),
    ],
)
def test_the_likely_cause_is_named(model, code, words):
    (alarm,) = look(model)
    assert (alarm.level, alarm.code) == ("alarm", code) and words in alarm.sentence(COMMAND)


def test_a_database_that_gives_no_time_step_gets_a_warning():
    unstated = {"ProjectionInterval": None}
    assert [notice.code for notice in look(herb(metadata=unstated))] == ["unknown_step"]
    assert look(herb(metadata=unstated, interval=2)) == []


def test_an_unused_column_is_named_in_every_format(run, tmp_path, monkeypatch):
    monkeypatch.setattr("lifeluck.reports.as_html.image", lambda picture: "")
    (tmp_path / "a.csv").write_text("age,px,mx,colour\n0,0.5,0,red\n1,0,2,blue\n")
    for output in (["--html", tmp_path / "a.html"], ["--json"], ["--csv", "-"]):
        assert "colour" in run("analyse", tmp_path / "a.csv", "--drivers", *output)
    assert "colour" in (tmp_path / "a.html").read_text("utf-8")


def test_a_fact_about_the_reading_is_given_once(run, tmp_path, monkeypatch):
    monkeypatch.setattr("lifeluck.reports.as_html.image", lambda picture: "")
    (path := tmp_path / "a.csv").write_text("age,px,mx\n0,1,0\n1,0.5,1\n2,0.5,2\n")
    text = run("analyse", path, "--luck", "--drivers", "--drift", "--html", tmp_path / "a.html")
    note = json.loads(run("analyse", path, "--json"))[0]["note"]
    warned, only_noted = note.split("; ")
    for report in (text, (tmp_path / "a.html").read_text("utf-8")):
        assert (report.count(warned), report.count(only_noted)) == (1, 1)


def test_sound_models_raise_nothing():
    models = [
        ll.Model([[0]], [[99]], interval=2),
        ll.Model([[0.991]], [[1]], interval=2),
        ll.Model([[0.5]], [[1]], interval=1 / 365),  # It is fast by the year, not by generation.
        herb(stages=["dead or dormant", "female", "males and females", "amen"]),
        herb(stages=["young", "a", "b", "old males"], metadata={"sex": "M"}),
        herb(stages=["0-4", "5-9", "10-14", "15+"]),  # These are not ages, as some stay.
        leslie(["0-4", "5-9", "10-14", "15+"], interval=5),
        leslie(["0-4 cm", "5-9 cm", "10-14 cm", "15+ cm"]),
        leslie(["0", "12", "24", "36"], metadata={"lambda_euler_lotka": 1}),  # a life table
        ll.Model([[0.97]], [[4]], interval=10),  # Its λ is 5 a step, but under 1.2 a year.
        ll.Model([[0.997]], [[0.01]], 2, metadata={"group": "animals", "Phylum": "Porifera"}),
        leslie(["d1", "d2", "d3", "d4"]),
        leslie(["1", "2", "3", "4"], interval=2),
        *(random_model(seed, n=1 + seed % 7, fertility=3) for seed in range(40)),
    ]
    assert [alarm for model in models for alarm in look(model)] == []


@pytest.mark.parametrize("name", ["bracketed", "grazing", "life_table", "long", "stacked"])
def test_the_shipped_examples_raise_nothing(run, name):
    rows = json.loads(run("analyse", EXAMPLES / f"{name}.csv", "--json"))
    assert not any("notices" in row for row in rows)


def test_an_alarm_is_in_every_format(run, saved, tmp_path, monkeypatch):
    monkeypatch.setattr("lifeluck.reports.as_html.image", lambda picture: "")
    path = saved((ll.Model([[0.5]], [[1000]]), {"model_id": "a"}), (herb(), {"model_id": "b"}))
    assert "No population keeps" in run("analyse", path).splitlines()[1]
    files = {name: tmp_path / f"out.{name}" for name in ("csv", "html", "svg")}
    rows = json.loads(
        run("analyse", path, "--json", "--csv", files["csv"], "--html", files["html"])
    )
    assert [[notice["code"] for notice in row["notices"]] for row in rows] == [
        ["explosive_growth"],
        [],
    ]
    assert pd.read_csv(files["csv"]).notices.notna().tolist() == [True, False]
    page = files["html"].read_text("utf-8")
    assert page.index("No population keeps") < page.index('class="lead"')
    run("analyse", path, "--id", "a", "--drivers", "--measure", "lambda", "--plot", files["svg"])
    assert "do not trust" in files["svg"].read_text("utf-8")


@pytest.mark.parametrize(
    "command", ["analyse --years", "analyse --seasons", "analyse --drift", "contrast"]
)
def test_every_question_checks_plausibility(run, saved, command):
    path = saved(*((ll.Model([[0.5]], [[f]]), {"model_id": str(f)}) for f in (1000, 2000)))
    rows = json.loads(run(*command.split(), path, "--json"))
    assert rows[0]["notices"][0]["code"] == "explosive_growth"


def test_one_odd_year_is_no_alarm_if_the_years_together_are_sound(run, saved):
    path = saved(*((ll.Model([[s]], [[1]]), {"year": str(s)}) for s in (0.5, 1)))
    assert "notices" not in json.loads(run("analyse", path, "--years", "--json"))[0]


def test_a_matrix_that_is_not_split_is_refused_and_keeps_its_row(run, saved):
    unsplit = (ll.Model(0 * U, 0 * F), {"model_id": "a", "MatrixSplit": "Indivisible"})
    assert "does not split" in run("analyse", saved(unsplit), status=1)
    assert "cannot be told apart" in run("analyse", saved((herb(), {"split": "Indivisible"})))
    path = saved(unsplit, (herb(), {"model_id": "b"}))
    for question in ("--luck", "--drivers", "--drift"):
        last = json.loads(run("analyse", path, question, "--json"))[-1]
        assert last["model_id"] == "a" and "does not split" in last["note"]
