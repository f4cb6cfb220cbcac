"""No file gives a confident wrong answer: it is read, or refused with a command that works."""

import json
import shlex
from pathlib import Path

import numpy as np
import pytest
from pytest import approx
from support import EXAMPLES
from support import r_files as r

import lifeluck as ll
from lifeluck.base.notices import collect
from lifeluck.cli import main
from lifeluck.pipeline.records import own_records
from lifeluck.sources.record import Record
from lifeluck.sources.soundness import unsound

FILES = Path(__file__).parent / "files/models"
EXPECTED = json.loads((FILES / "expected.json").read_text())
NO_TABLES = {"script_as_table_a.R": "it is R code", "ramas_file_a.mp": "it is a RAMAS file"}
STAGES = ",s,j,a\ns,0,0,2\nj,0.3,0.4,0\na,0,0.2,0.9\n"
U, F = [[0, 0, 0], [0.3, 0.4, 0], [0, 0.2, 0.9]], [[0, 0, 2], [0, 0, 0], [0, 0, 0]]


@pytest.fixture
def path_of(tmp_path):
    def path_of(text, name="model.csv"):
        (tmp_path / name).write_bytes(text.encode() if isinstance(text, str) else text)
        return tmp_path / name

    return path_of


def read_with_codes(path, **options):
    with collect() as notices:
        return ll.read(path, **options), [notice.code for notice in notices]


def follow_advice(path, **options):
    """Return the model of each call that a refusal shows."""
    with pytest.raises(ll.InputError) as refusal:
        ll.read(path, **options)
    calls = [line for line in str(refusal.value).splitlines() if line.startswith("  lifeluck.")]
    with collect():
        return [eval(call.strip(), {"lifeluck": ll})[0] for call in calls]


@pytest.mark.parametrize("name", EXPECTED)
def test_each_kind_is_read_rightly_at_once_or_by_the_first_advice(name, monkeypatch, capsys):
    monkeypatch.chdir(FILES)
    if main(["analyse", *EXPECTED[name]["args"], "--json"]):
        message = capsys.readouterr().err
        if name in NO_TABLES:
            assert NO_TABLES[name] in message
            return
        command = next(line for line in message.splitlines() if line.startswith("  lifeluck "))
        assert main([*shlex.split(command)[1:], "--json"]) == 0
    rows = json.loads(capsys.readouterr().out)
    for row, right in zip(rows, EXPECTED[name]["right"], strict=True):
        assert {column: row[column] for column in right} == approx(right, rel=1e-8)


@pytest.mark.parametrize("name", ["long", "stacked", "bracketed", "life_table", "grazing"])
def test_the_examples_give_no_notice(name):
    assert read_with_codes(EXAMPLES / f"{name}.csv")[1] == []


@pytest.mark.parametrize(
    "text",
    [
        "Exercise\n\n,s,j,a,,N\ns,0,0,2,,90\nj,0.3,0.4,0,,30\na,0,0.2,0.9,,9\n\nt,n\n0,129\n1,90",
        ",s,j,a,N0\ns,0,0,2,90\nj,0.3,0.4,0,30\na,0,0.2,0.9,9\nSum,0.3,0.6,2.9,129",
        "0,0,2,90\n0.3,0.4,0,30\n0,0.2,0.9,9",
        "3\n0 0 2\n0.3 0.4 0\n0 0.2 0.9\n90 30 9",
        ",s,j,a\ns,,,2\nj,0.3,0.4,\na,,0.2,0.9",
        ",s,j,a\ns,–,–,2\nj,0.3,0.4,–\na,–,0.2,0.9",
        ",s,j,a\ns,0,0,0\nj,0.3,0.4,0\na,0,0.2,0.9\nFecundity,0,0,2",
        "Survival,,,,,Fertility\n,s,j,a,,,s,j,a,,N\ns,0,0,0,,s,0,0,2,,5\n"
        "j,0.3,0.4,0,,j,0,0,0,,5\na,0,0.2,0.9,,a,0,0,0,,5",
    ],
)
def test_the_only_advice_for_a_worksheet_gives_its_matrix(path_of, text):
    (model,) = follow_advice(path_of(text))
    assert (model.U.tolist(), model.F.tolist()) == (U, F)


@pytest.mark.parametrize(
    ("text", "readings"),
    [
        ("Alter;Überleben;Junge\n0;0,5;0\n1;0,4;1\n2;0;3", 1),
        ("x,vivos,crías,peso\n0,200,0,1\n1,100,1,3\n2,40,3,5", 1),
        ("age,px,mx\n0,50,0\n1,40,1\n2,0,3", 1),
        ("age,lx_male,lx_female,mx\n0,1,1,0\n1,.3,.5,1\n2,.1,.2,3", 1),
        ("age,px,fec,sex ratio\n0,.5,0,.5\n1,.4,2,.5\n2,0,6,.5", 2),
        ("age,px,fec,mature\n0,.5,4,0\n1,.4,4,25\n2,0,3,100", 2),
        ("x,nx,Bx\n0,200,0\n1,100,100\n2,40,120", 2),
        ("Day,Alive,Total offspring\n0,200,0\n1,100,100\n2,40,120", 2),
        ("age,lx,px,mx\n0,1,1,0\n1,.5,.5,1\n2,.2,.4,3", 1),
        ("age,lx,mx,,R0,1.1\n0,1,0,,T,1.5\n1,.5,1\n2,.2,3", 1),
        ("age,lx,mx,,age,lx,mx\n0,1,0,,0,1,0\n1,.5,1,,1,.4,1\n2,.2,3,,2,.1,1", 2),
    ],
)
def test_the_first_advice_for_a_life_table_gives_its_rates(path_of, text, readings):
    models = follow_advice(path_of(text))
    assert len(models) == readings
    assert approx(np.diag([0.5, 0.4], -1)) == models[0].U and approx([0, 1, 3]) == models[0].F[0]


def test_age_classes_of_several_years_are_spelled_out(path_of):
    (model,) = follow_advice(path_of("age,survival,fecundity\n0,.5,0\n1-2,.8,1\n3+,.6,2"))
    assert model.U.sum(axis=0).tolist() == [0.5, 0.8, 0.8, 0.6] and model.U[3, 3] == 0.6
    assert model.F[0].tolist() == [0, 1, 1, 2]
    (model,) = follow_advice(path_of("age,annual survival,mx\n0-1,.5,0\n2-3,.8,1"))
    assert model.U.sum(axis=0).tolist() == [0.5, 0.5, 0.8, 0] and model.interval == 1


def test_hazards_add_and_apply_over_the_whole_class(path_of):
    path = path_of("Age (months),M,F,eggs\n0,0.2,0,0\n2,0.1,0.3,8")
    (model,) = ll.read(path, columns={"hazard": ["M", "F"], "mx": "eggs/2"})
    assert approx(np.exp([-0.4, -0.8])) == model.U.sum(axis=0) and model.F[0, 1] == 4
    assert model.interval == approx(1 / 6)


def test_deaths_before_the_first_row_are_kept(path_of):
    (model,), codes = read_with_codes(path_of("age,lx,mx\n2,.25,2\n3,.1,4"))
    assert approx([0.5, 0.5, 0.4, 0]) == model.U.sum(axis=0) and codes == ["ages_added"]


@pytest.mark.parametrize(
    ("labels", "years"),
    [
        (["0-4", "5-9", "10+"], 5),
        (["X0.4", "X5.9", "X10."], 5),
        (["0", "2", "4"], 2),
        (["0-3 months", "3-6 months", "6-9 months"], 0.25),
        (["day 1", "day 2", "day 3"], 1 / 365.25),
        (["0-5 cm", "5-10 cm", "10-15 cm"], 1),
        (["L1", "L3", "L5"], 1),
    ],
)
def test_a_leslie_matrix_takes_its_time_step_from_its_ages(path_of, labels, years):
    path = path_of(",{0},{1},{2}\n{0},0,1,3\n{1},.4,0,0\n{2},0,.5,0".format(*labels))
    assert ll.read(path, split="first_row")[0].interval == approx(years)
    assert ll.read(path, split="first_row", interval=3)[0].interval == 3


@pytest.mark.parametrize(
    "text",
    [
        f"Time step: 5 years\n{STAGES}",
        f"Projected in five-year time steps\n{STAGES}",
    ],
)
def test_a_time_step_above_a_range_still_holds(path_of, text):
    for cells in (None, "A2:D5"):
        assert ll.read(path_of(text), split="first_row", range=cells)[0].interval == 5


@pytest.mark.parametrize(
    "text",
    [
        f"{STAGES}dead,0.7,0.4,0.1",
        ",dead,s,j,a\ndead,1,.7,.4,.1\ns,0,0,0,2\nj,0,0.3,0.4,0\na,0,0,0.2,0.9",
        "from,to,value\ns,j,.3\ns,Dead,.7\nj,j,.4\nj,a,.2\na,a,.9\na,s,2",
        f"Mean\n{STAGES}SD\n{STAGES.replace('0.', '0.0')}",
        f"{STAGES}Table 3\n,s,j,a\ns,.02,.01,.04\nj,.1,.05,.2\na,.2,.1,.4",
        f"{STAGES}Table 2\n,s,j,a\ns,0,0,.1\nj,.1,.2,0\na,0,.1,.5",
    ],
)
def test_death_and_derived_matrices_are_no_part_of_the_model(path_of, text):
    (model,), _ = read_with_codes(path_of(text), split="first_row")
    assert (model.U.tolist(), model.F.tolist()) == (U, F)


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("U\n.2,0\n.4,.8\nF\n0,2\n0,0\nA\n.2,3\n.4,.8", "whole_differs"),
        ("U\n.33,0\n.68,.8\nF\n0,2\n0,0", "survival_rescaled"),
        ("age,px,mx,Reife\n0,.5,0,0\n1,.6,2,.3\n2,.2,3,1", "unknown_column"),
        ("age,px,qx,mx\n0,.5,.2,0\n1,.6,.4,2\n2,0,1,3", "survival_differs"),
        ("age,alive,px,mx\n0,100,.5,0\n1,80,.6,2\n2,20,0,3", "survival_differs"),
        ("age,lx,mx\n1,450,0\n2,330,2", "unknown_radix"),
        ("age,px,mx\n0,1,0\n1,.6,2\n2,.7,3", "first_survival_is_1"),
        ("x,lx,mx,lxmx\n0,1,0,0\n1,.5,2,.5\n2,.2,3,.3", "products_differ"),
        ("age,mortality rate,mx\n0,.9,0\n1,.4,9", "rate_or_chance"),
        ("x,stage,px,mx\n1,egg,.5,0\n2,adult,.8,2", "stages_as_ages"),
        ("age,lx,mx,weight\n0,1,0,2\n1,.5,3,40", "unused_columns"),
        ("age,lx,mx\n0,1,0\n1,.5,3\nmx counts both sexes", "unused_rows"),
        ("U\n.2,0\n.4,.8\nF\n0,2\n0,0\nCounted\n612", "unused"),
    ],
)
def test_doubts_and_unused_cells_are_named(path_of, text, code):
    assert code in read_with_codes(path_of(text))[1]


@pytest.mark.parametrize(
    ("text", "code"),
    [
        (",seed,j,a\nseed,.5,0,9\nj,.1,.4,0\na,0,.2,.9", "stasis_as_offspring"),
        (",seed,seedling,a\nseed,0,0,9\nseedling,.1,0,.05\na,0,.2,.9", "offspring_as_survival"),
        (",adult,young\nadult,.8,.4\nyoung,.15,0", "stages_out_of_order"),
        (",s,j,a\ns,.1,.05,0\nj,.3,.4,.05\na,0,.2,.9", "only_survival"),
        (f"From \\ To{STAGES}", "headed_as_transposed"),
    ],
)
def test_a_rule_that_seems_not_to_fit_is_doubted(path_of, text, code):
    assert code in read_with_codes(path_of(text), split="first_row")[1]


def test_no_rule_is_advised_where_offspring_have_two_stages_and_adults_shrink(path_of):
    text = ",seed,seedling,j,a\nseed,0,0,1,9\nseedling,.1,0,0,.05\nj,0,.3,.4,.1\na,0,0,.2,.8"
    assert follow_advice(path_of(text)) == []


@pytest.mark.parametrize(
    ("text", "name", "message"),
    [
        ("parameter,mean,se\ns0,0.4,0.05\nsa,0.8,0.02", "a.csv", "no model was found"),
        ("Age,P,Q,B\n0,.5,.4,0\n1,.7,.6,1\n2,.3,.2,2", "a.csv", "no model was found"),
        (f"Sensitivity matrix\n{STAGES}", "a.csv", "does not hold survival and offspring"),
        ("age,px,mx,years in class\n0,.4,0,1\n1,.6,2,2\n2,0,3,4", "a.csv", "more than one time"),
        (",j,a\nj,0,2\na,0,0", "a.csv", "no model was found"),
        ("0,.6,0,0\n.1,0,.7,0\n.4,0,0,.5\n.3,0,0,0", "a.csv", "looks transposed"),
        ("0,0,2\n.2,.335,0\n0,.668,.9", "a.csv", "sums to 1.003"),
        (",a,b,X\na,0,2,0\nb,.4,.8,0\nX,.6,.2,1", "a.csv", "looks like death"),
        (",0,1,5\n0,0,1,3\n1,.4,0,0\n5,0,.5,0", "a.csv", "differ in width"),
        ("x,Px,Gx,Fx\n1,0,.6,0\n2,.7,.1,0\n3,.8,0,6", "a.csv", "staying in a stage"),
        ("id,age,px,mx\n1,0,1,0\n1,1,0,2\n2,0,0,0", "a.csv", "records of individuals"),
        ("age,lx,mx\n0,1,0\n2021-05-09,.5,1", "a.csv", "is a date"),
        ("age,lx,mx\n0,1,0\n1,.5,1\n2,.2,999\n3,.1,2", "a.csv", "code for a missing value"),
        ("import numpy as np\nA = np.array([[0, 2],\n[.4, .7]])", "a.txt", "Python code"),
        ("A = [0 2; .4 .7];\nA(1,2) = 3;", "a.m", "MATLAB code"),
        (b"\x28\xb5\x2f\xfd\0\0", "a.rds", "zstd"),
        ("version https://git-lfs\nsize 9", "a.csv", "Git LFS"),
        (",j,a\nj,0,f*s\na,s,s", "a.csv", "parameters="),
    ],
)
def test_what_is_no_model_is_called_what_it_is(path_of, text, name, message):
    with pytest.raises(ll.InputError, match=message):
        ll.read(path_of(text, name), split="first_row")


def test_a_barren_year_stays_among_its_siblings(path_of):
    models = ll.read(path_of("2001\n0,2\n.4,.7\n2002\n0,0\n.4,.7"), split="first_row")
    assert [model.id for model in models] == ["2001", "2002"]


def test_range_and_columns_in_a_source_and_without_a_header(path_of):
    path = path_of("junk,,,\n,0,1,0\n,1,.5,3\n,9,9,9")
    options = {"range": "B2:D3", "columns": {"age": "B", "lx": "C", "mx": "D"}}
    with collect() as notices:
        (record,) = own_records("mine", {"path": str(path), **options}, 0)
    assert (record.U[1, 0], record.F[0, 1]) == (0.5, 3) and not notices
    long = path_of("de,vers,sorte,taux\nj,a,U,.4\na,a,U,.8\na,j,F,2")
    (model,) = ll.read(
        long, columns={"from": "de", "to": "vers", "matrix": "sorte", "value": "taux"}
    )
    assert model.U.tolist() == [[0, 0], [0.4, 0.8]]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"columns": {"px": "s_a"}}, 'no single column is called "s_a".* age, lx, mx'),
        ({"columns": {"lx": "lx", "ignore": "weight"}}, 'called "weight"'),
        ({"columns": {"s_a": "px"}}, 'cannot be "s_a"'),
        ({"range": "Sheet2"}, 'no sheet or object is called "Sheet2"'),
        ({"range": {"U": "A1:B2", "G": "A1:B2"}}, "each of U, F, A and C"),
    ],
)
def test_an_option_that_matches_nothing_stops_the_reading(path_of, options, message):
    with pytest.raises(ll.InputError, match=message):
        ll.read(path_of("age,lx,mx\n0,1,0\n1,.5,3"), **options)


def test_a_databases_record_whose_whole_is_not_its_parts(path_of):
    def record(whole):
        return r.r_list(matA=r.matrix(whole), matU=r.matrix(U), matF=r.matrix(F))

    matrices = r.r_list(record(np.add(U, F)), record(U))
    path = path_of(r.rds(r.r_list(metadata=r.r_list(Authors=r.strings(["a", "b"])), mat=matrices)))
    with collect() as notices:
        ll.read(path)
    assert [(x.code, x.fields["model_id"]) for x in notices] == [("whole_differs", "2")]


def test_a_doubt_about_many_models_is_one_warning():
    with collect() as notices:
        ll.read({name: {"U": U, "F": F, "A": U} for name in "vwxyz"})
    (notice,) = notices
    assert notice.code == "whole_differs" and notice.fields["count"] == 5
    assert "model v" in str(notice) and str(notice).endswith("w, x, y, z")


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({}, ""),
        ({"U": np.zeros((3, 3)), "metadata": {"MatrixSplit": "Indivisible"}}, "does not split"),
        ({"stages": ["young", "female", "male"]}, "males"),
        ({"F": np.zeros((3, 3))}, "no offspring"),
        ({"U": np.diag([0, 0, 0.5])}, "no newborn can reach"),
        ({"U": np.add(U, np.diag([0, 0, 0.1]))}, "never die"),
    ],
)
def test_why_a_record_is_unsound(changes, reason):
    found = unsound(Record(**{"metadata": {}, "U": np.array(U), "F": np.array(F)} | changes))
    assert reason in found and bool(found) == bool(reason)
