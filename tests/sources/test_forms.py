"""The kinds of file that ecologists have. All the examples are invented."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import lifeluck as ll
from lifeluck.base.notices import InputWarning
from lifeluck.cli import main
from lifeluck.pipeline.records import own_records
from lifeluck.sources import record

# These tests read untidy files, of which lifeluck warns. The warnings have tests of their own.
pytestmark = pytest.mark.filterwarnings("ignore::lifeluck.InputWarning")

FILES = Path(__file__).parent / "files"
EXPECTED = json.loads((FILES / "kinds/expected.json").read_text())
U = np.array([[0.15, 0, 0], [0.35, 0.3, 0.05], [0, 0.45, 0.72]])  # as in files/from_r/make.R
F = np.array([[0, 0.4, 1.9], [0, 0, 0.1], [0, 0, 0]])
U2, F2 = "0.2,0\n0.4,0.8\n", "0,2\n0,0\n"


@pytest.fixture
def read(tmp_path):
    def read(text, **options):
        (tmp_path / "model.csv").write_text(text)
        return ll.read(tmp_path / "model.csv", **options)

    return read


def analysed(capsys, *arguments):
    status = main(["analyse", *map(str, arguments), "--json"])
    out, err = capsys.readouterr()
    return err if status else json.loads(out)


@pytest.mark.parametrize("name", EXPECTED)
def test_each_kind_gives_the_right_values(name, monkeypatch, capsys):
    monkeypatch.chdir(FILES / "kinds")
    rows = analysed(capsys, *EXPECTED[name]["args"])
    if EXPECTED[name].get("or_refused"):
        assert "death rate" in rows or "like survivorship" in rows
    else:
        for row, right in zip(rows, EXPECTED[name]["right"], strict=True):
            assert {column: row[column] for column in right} == approx(right, rel=1e-8)


def test_one_model_as_r_users_spell_it():
    models = ll.read(FILES / "from_r/spellings.rds")
    assert len(models) == 12 and not models.rejected
    for model in models:
        assert approx(U) == model.U and approx(F) == model.F, model.id
        assert model.stages == ("seed", "small plant", "2 yr"), model.id
    described = models["described"]
    assert described.interval == approx(26 * 7 / 365.25) and "array 2002" in models
    assert described.metadata["sample_sizes"] == [40, 30, 20]


def test_parallel_lists_take_their_labels_and_stages_from_beside_them():
    _, second = ll.read(FILES / "from_r/lefko.rds")
    assert approx(U / 2) == second.U and second.stages[0] == "seed"
    assert (second.metadata["site"], second.metadata["year"]) == ("1 B", "2004")
    assert "group" not in second.metadata  # that column is about stages


def test_what_stands_beside_lists_goes_to_the_right_model():
    models = ll.read(FILES / "from_r/beside.RData")
    assert {model.id: (model.interval, model.U[0, 0] / U[0, 0]) for model in models} == {
        "p": (1, 1),
        "r": (3, 0.5),
        "listed 1": (2, 1),
        "listed 2": (5, 0.5),
        "marked": (4, 1),
        "nested matrices": (6, 1),
        "years 2001": (1, 1),
        "years 2002": (1, 0.5),
        "years 2003": (1, 0.25),
        "7": (1, 1),
    }
    assert [x.id for x in models.rejected] == ["q"]
    assert all(approx(F) == model.F and model.stages[0] == "seed" for model in models)


def test_whole_matrices_keep_their_names(read):
    A = "0,2\n.4,.5\n"
    for text, ids in (
        (f"Site A\n{A}Site B\n{A}", ["Site A", "Site B"]),
        ("2001,,,2002\n0,2,,0,2\n.4,.5,,.4,.5", ["2001", "2002"]),
    ):
        assert [(m.id, m.F[0, 1]) for m in read(text, split="first_row")] == [(x, 2) for x in ids]


def test_numpy_stacks_matrices_along_the_first_axis():
    models = ll.read({"U": np.array([U, U / 2, U / 4]), "F": F})
    assert approx(U / 4) == models[2].U and approx(F) == models[2].F


def test_life_tables_below_their_titles_and_in_pandas_types(read):
    models = read("North\nage,lx,mx\n0,1,0\n1,.5,2\n\nSouth\nage,lx,mx\n0,1,0\n1,.4,2")
    assert {model.id: model.U[1, 0] for model in models} == {"North": 0.5, "South": 0.4}
    table = pd.DataFrame({"age": pd.to_timedelta([0, 7], "D"), "lx": [1, 0.5], "mx": [0, 2]})
    assert ll.read(pd.concat({"a": table, "b": table}))["b"].interval == approx(7 / 365.25)


def test_fertility_that_is_only_near_the_death_rate_is_fertility(read):
    (model,) = read("age,qx,mx\n1,.5,.8\n2,.6,1.5\n3,.7,2\n4,1,1")
    assert model.F[0].tolist() == [0.8, 1.5, 2, 1]


def test_a_time_step_that_is_not_understood_is_noted(read):
    assert "from the column periodicity" in read("periodicity,matU,matF\n4,[0.5],[1]")[0].note


def test_a_workspace_with_code_and_fits():
    with pytest.warns(InputWarning, match=r"not used: N \(3 x 3\), plants \(6 x 2"):
        models = ll.read(FILES / "from_r/workspace.RData")
    assert approx(U / 2) == models["2020"].U and len(models) == 2 and not models.rejected


def test_names_of_whole_matrices_are_not_taken_for_labels():
    models = ll.read(FILES / "from_r/whole.rda", split="first_row")
    assert {model.id for model in models} == {
        *("years A85", "years A86", "sites A", "sites B", "sites C", "sites F", "1"),
        *("scenarios high_survival", "scenarios low_fecundity"),
    }
    assert approx(U + F) == models["1"].U + models["1"].F


@pytest.mark.parametrize(
    ("rule", "offspring"),
    [
        ("first_row", [[0.1, 0.2, 0.3], [0, 0, 0], [0, 0, 0]]),
        ("first_row_off_diagonal", [[0, 0.2, 0.3], [0, 0, 0], [0, 0, 0]]),
        ("above_diagonal", [[0, 0.2, 0.3], [0, 0, 0.15], [0, 0, 0]]),
        ("last_column", [[0, 0, 0.3], [0, 0, 0.15], [0, 0, 0.5]]),
    ],
)
def test_a_split_is_stated_and_never_guessed(rule, offspring):
    A = np.array([[0.1, 0.2, 0.3], [0.4, 0.25, 0.15], [0, 0.35, 0.5]])
    (model,) = ll.read(A, split=rule)
    assert model.F.tolist() == offspring and approx(A) == model.U + model.F and rule in model.note
    with pytest.raises(ll.InputError, match=r'survival 0.4 0.6 0.65; .*\n.*split="first_row"'):
        ll.read([A, A])


@pytest.mark.parametrize(
    "source",
    [
        {"U": U.T, "F": F.T},
        pd.DataFrame({"matU": [U.T], "matF": [F.T]}),
        pd.DataFrame(
            {"matU": ["[.15 .35 0; 0 .3 .45; 0 .05 .72]"], "matF": ["[0 0 0 .4 0 0 1.9 .1 0]"]}
        ),
        pd.DataFrame(
            [(i, j, U[j, i], F[j, i]) for i, j in np.ndindex(3, 3)],
            columns=["row", "col", "U", "F"],
        ),
    ],
)
def test_transposed_applies_to_every_form_that_has_rows_and_columns(source):
    assert approx(U) == ll.read(source, transposed=True)[0].U


@pytest.mark.parametrize(
    "option",
    [{"transposed": True}, {"split": "first_row"}, {"clonal": True}, {"timing": "textbook"}],
    ids=str,
)
def test_an_option_that_cannot_apply_is_named(read, option):
    with pytest.warns(InputWarning, match=f"the option {next(iter(option))}= applies to nothing"):
        read("matrix,from,to,value\nU,1,2,0.4\nF,2,1,3", **option)


def test_clonal_offspring_count_on_request():
    C = np.diag([0, 0, 0.25])
    for source in ({"U": U, "F": F, "C": C}, {"A": U + F + C, "F": F, "C": C}):
        (without,), (counted,) = ll.read(source), ll.read(source, clonal=True)
        assert approx(U) == counted.U and approx(F + C) == counted.F and approx(F) == without.F
        assert "left out" in without.note and "left out" not in counted.note


def test_stages_are_aligned_by_name_on_both_axes(read):
    (model,) = read("U\n,b,a\na,0,0.2\nb,0.8,0.4\nF\nb,a\n0,0\n2,0")
    assert (model.U.tolist(), model.F.tolist()) == ([[0.2, 0], [0.4, 0.8]], [[0, 2], [0, 0]])
    with pytest.raises(ll.InputError, match='"c" is not one of a, b'):
        read(f"U\na,b\n{U2}F\nc,a\n{F2}")


@pytest.mark.parametrize(
    ("text", "ids"),
    [
        (f"2019\nU\n{U2}F\n{F2}2020\nU\n{U2}Source: table 2\nF\n{F2}", ["2019", "2020"]),
        (f"U 2019\n{U2}U 2020\n{U2}F 2019\n{F2}F 2020\n{F2}", ["2019", "2020"]),
        (f"wet\nU\n{U2}dry\nU\n{U2}dry\nF\n{F2}wet\nF\n{F2}", ["wet", "dry"]),
        (f"U\n{U2}F\n{F2}U\n{U2}F\n{F2}", ["1", "2"]),
        (f"stage,survival,fecundity\na,.6,0\nb,.8,2\nU\n{U2}F\n{F2}", ["model"]),
        ("U = [0.2 0; 0.4 0.8];\nF = [0 2\n 0 0];", ["model"]),
        ("$U\n [,1] [,2]\n[1,] 0.2 0\n[2,] 0.4 0.8\n$F\n [,1] [,2]\n[1,] 0 2\n[2,] 0 0", ["model"]),
        ("year,matrix,a,b\n7,U,.2,0\n7,U,.4,.8\n7,F,0,2\n7,F,0,0", ["7"]),
        ("id,species,from,to,U,F\n1,a,1,1,.2,0\n1,b,1,2,.4,0\n1,a,2,2,.8,0\n1,a,2,1,0,2", ["1"]),
        ("U,,,F\n0.2,0,,0,2\n0.4,0.8,,0,0", ["model"]),
        ("year,matrix,stage,a,b\n7,U,a,.2,0\n,,b,.4,.8\n7,F,a,0,2\n,,b,0,0", ["7"]),
        (
            "habitat,from,to,U,F\n"
            + "".join(f"{x},1,1,.2,0\n,1,2,.4,0\n,2,2,.8,0\n,2,1,0,2\n" for x in "xy"),
            ["x", "y"],
        ),
    ],
)
def test_no_model_of_a_sheet_vanishes(read, text, ids):
    models = read(text)
    assert [model.id for model in models] == ids and not models.rejected
    assert all(m.U.tolist() == [[0.2, 0], [0.4, 0.8]] and m.F[0, 1] == 2 for m in models)


def test_repeated_options_and_ids_give_every_model(tmp_path, capsys):
    for name, text in {"a": U2, "b": F2, "c": U2.replace("0.8", "0.5")}.items():
        (tmp_path / name).write_text(text)
    a, b, c = (tmp_path / name for name in "abc")
    rows = analysed(capsys, "--U", a, "--F", b, "--U", c, "--F", b)
    assert [row["lifespan_mean"] for row in rows] == approx([1.25 * 3, 1.25 * 1.8])
    a.write_text("id,site,matU,matF\n7,wet,[0.5],[1]\n7,dry,[0.75],[1]")
    assert [row["lifespan_mean"] for row in analysed(capsys, a, "--id", 7)] == approx([2, 4])
    with pytest.raises(KeyError, match=r"2 models have the id 7.*\n  7: site wet\n  7: site dry"):
        ll.read(a)["7"]
    assert [x.id for x in own_records("mine", {"path": str(a)}, 0)] == ["7", "7#2"]


def test_a_source_takes_the_reading_options(tmp_path):
    for name, matrix in {"whole": U + F, "young": F}.items():
        np.savetxt(tmp_path / name, matrix.T)
    source = {"path": str(tmp_path / "whole"), "transposed": True}
    (given,) = own_records("mine", source | {"F": str(tmp_path / "young"), "whole": True}, 0)
    (split,) = own_records("mine", source | {"split": "first_row"}, 0)
    assert approx(U) == given.U and approx((U + F)[0]) == split.F[0]


@pytest.mark.parametrize(
    ("text", "days"),
    [
        ("Age (d),lx,mx\n0,1,0\n2,0.5,3", 2),
        ("age_weeks,lx,mx\n0,1,0\n1,0.5,3", 7),
        ("Ages in days\nx,lx,mx\n0,1,0\n1,0.5,3", 1),
        ("Aphids (days)\nTime,lx,mx\n0,1,0\n1,0.5,3", 1),
        ("age,lx,mx\n0,1,0\n1,0.5,3\nAge is in weeks", 7),
        ("# time unit: days\nage,lx,mx\n0,1,0\n2,0.5,3", 2),
        (f"Time unit,weeks\nU\n{U2}F\n{F2}", 7),
        (f"Weekly matrices\nU\n{U2}F\n{F2}", 7),
        ("age,lx,mx\n0 h,1,0\n12 h,0.5,3", 0.5),
        ("age,unit,lx,mx\n0,day,1,0\n1,day,0.5,3", 1),
        ("interval (months),matU,matF\n6,[0.5],[1]", 365.25 / 2),
        ("interval,matU,matF\n2 weeks,[0.5],[1]", 14),
        (f"Interval: 10 days\nU\n{U2}F\n{F2}", 10),
        ("ProjectionInterval,AnnualPeriodicity,matU,matF\n0.2,0.2,[0.5],[1]", 5 * 365.25),
    ],
)
def test_units_of_time_are_converted(read, text, days):
    assert read(text)[0].interval == approx(days / 365.25)


@pytest.mark.parametrize(
    "text",
    [
        "Age (x),Number alive (nx),Mortality (dx),Fecundity (bx)\n"
        "0,200,100,0\n1,100,60,1\n2,40,40,3",
        "x,S(x),b(x),l(x)b(x)\n0,500,0,0\n1,250,1,.5\n2,100,3,.6\n3,0,,",
        "x,ax,lx,Fx,mx,lxmx,log(lx)\n0,200,1,0,0,0,0\n1,100,.5,100,1,.5,-.3\n2,40,.2,120,3,.6,-.7",
        "x,dx,Mean number of daughters\n0,100,–\n1,60,1\n2,40,3",
        'AgeYears,lx,mx\n0,"100,000",0\n1,"50,000",1\n2,"20,000",3',
        "age,0,1,2\nlx,1,.5,.2\nmx,0,1,3",
        '"","lx","mx"\n"0",1,0\n"1",.5,1\n"2",.2,3',
        "Age,Survival (%),Births per female\n0-1,50,-\n1-2,40,1\n2+,0,3",
        "Age,Survivorship,Fecundity\nx,lx,mx\n0,1000,0\n1,500,1\n2,200,3\nR0 is 1.1",
        "age,px,lx,fertility (per 1000)\n0,,1,0\n1,.5,.5,1000\n2,.4,.2,3000",
        "Utopia, Life tables (period 1x1)\n\n Year Age mx qx ax lx dx Lx fx\n"
        " 1990 0 .667 .5 .5 1000 500 750 0\n 1990 1 .857 .6 .5 500 300 350 1\n"
        " 1990 2+ 2 1 .5 200 200 100 3",
    ],
)
def test_one_life_table_as_books_print_it(read, text):
    (model,) = read(text)
    assert approx(np.diag([0.5, 0.4], -1)) == model.U and approx([0, 1, 3]) == model.F[0]


def test_an_abridged_table_with_yearly_birth_rates(read):
    (model,) = read("age,nqx,ASFR\n<1,.2,0\n1-4,.5,0\n5-9,.1,0\n10-14,.5,.1\n15+,1,.04")
    assert approx([0.4, 0.9, 0.5]) == model.U.diagonal(-1) and model.interval == 5
    assert approx([0, 0, 0.5, 0.2]) == model.F[0] and "joined" in model.note


@pytest.mark.parametrize("last", [0, 0.6])
def test_the_textbooks_timing_solves_euler_lotka_and_keeps_the_lives(read, last):
    text = f"age,px,mx\n0,.5,0\n1,.8,1\n2,{last},2"
    (census,), (textbook,) = read(text), read(text, timing="textbook")
    growth = census.metadata["lambda_euler_lotka"]
    assert 0.5 / growth + 0.8 / growth**2 / (1 - last / growth) == approx(1, abs=1e-12)
    table = ll.luck_table([census, textbook])
    assert table["lambda"][1] == approx(growth) != table["lambda"][0]
    for column in ("lifespan_var", "lro_raw_mean", "lro_raw_var"):
        assert table[column][0] == approx(table[column][1])


def test_a_life_table_that_is_cut_short_has_notes(read):
    (model,) = read("age,lx,mx\n3,1,1\n4,0.6,2")
    assert "starts at age 3" in model.note and "60% reach the last age" in model.note
    assert "lambda_euler_lotka" not in model.metadata


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Age (instars),lx,mx\n0,1,0\n1,.5,3", 'unit of time "instars" is unknown'),
        ("age,px,lx,mx\n0,.9,1,0\n1,.5,.5,1\n2,0,.25,1", "of 0.9, but survivorship gives 0.5"),
        ("age,lx,mx\n0,200,.667\n1,100,.857\n2,40,.667\n3,20,2", "mx is the death rate"),
        ("age,lx,death rate (mx)\n0,1,.1\n1,.5,.2", "needs the columns"),
        ("stage,survival,fecundity\negg,.5,0\nadult,.2,3", "needs the columns age"),
        ("year,a,b\n2001,0,2\n2001", "no model was found"),
        (U2 + F2, "put a line above each"),
        ("age,px,mx\n0,.5,0\n1,,1\n2,0,1", "row 3, column 2: a value is missing"),
        ("age,lx,mx\n0,1,0\n1,.5,1\n2,.2,", "row 4, column 3: a value is missing"),
        ("age,lx_male,lx_female,mx\n0,1,1,0\n1,.5,.6,1", "2 columns could be lx"),
        ("plant,height\n7,2\n3,4\n5,6", r"holds a table \(4 x 2, headed plant, height\)"),
        (f"A\n{U2}F\n{F2}", "U is negative"),
    ],
)
def test_what_cannot_be_told_is_refused(read, text, message):
    with pytest.raises(ll.InputError, match=message):
        read(text)


def test_one_limit_on_entries_holds_before_any_matrix_is_made(read, tmp_path, monkeypatch):
    ll.save(ll.read({"U": U, "F": F}), tmp_path / "saved")
    monkeypatch.setattr(record, "MAX_ENTRIES", 8)
    monkeypatch.setattr(ll.Model, "__init__", None)
    for attempt in (
        lambda: read("age,lx,mx\n0,1,0\n1,.5,1\n2,.2,1"),
        lambda: read("from,to,U,F\n1,2,.5,0\n3,1,0,2"),
        lambda: ll.read({"U": U, "F": F}),
        lambda: ll.read(tmp_path / "saved"),
    ):
        with pytest.raises(ll.InputError, match=r"9 matrix entries .* over the limit of 8"):
            attempt()
