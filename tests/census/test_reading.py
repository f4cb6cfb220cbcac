"""Every layout and container of one small study gives the rates that were counted by hand."""

import io
import shutil
import subprocess
import zipfile

import numpy as np
import pandas as pd
import pytest
import scipy.io
from numpy.testing import assert_allclose

import lifeluck as ll
from lifeluck.base.notices import COMMAND
from lifeluck.census.histories import link
from lifeluck.census.opening import open_table
from lifeluck.census.options import Options

pytestmark = pytest.mark.filterwarnings("error::lifeluck.RecordsWarning")
TEXT = """id,year,stage,offspring
a,2001,young,0
a,2002,adult,2
a,2003,adult,1
a,2004,adult,3
b,2001,adult,1
b,2002,adult,
c,2002,young,0
d,2002,young,0
d,2003,young,0
d,2004,adult,0
e,2003,adult,5
f,2004,young,0
"""
LONG = pd.read_csv(io.StringIO(TEXT))
# Known fates of young: a and d grow, d stays, c dies. Of adults: a twice and b live; b and e die.
U = [[1 / 4, 0], [2 / 4, 3 / 5]]
BIRTH = np.array([3 / 4, 1 / 4])  # c, d, f and e
F = np.outer(BIRTH, [0, 12 / 6])
FATES = LONG.assign(
    fate=["adult"] * 3 + [None, "adult", "dead", "dead", "young", "adult", None, "dead", None]
)
PIVOTED = LONG.pivot(index="id", columns="year")
WIDE = PIVOTED.set_axis([f"{name}_{year}" for name, year in PIVOTED], axis=1).reset_index()


def check(fit, U=U, F=F):
    assert fit.model.stages == ("young", "adult")
    assert_allclose(fit.model.U, U)
    assert_allclose(fit.model.F, F)


def more(*rows):
    return pd.read_csv(io.StringIO(TEXT + "\n".join(rows)))


def test_counts_clutches_and_where_the_rows_went():
    check(fit := ll.fit(LONG))
    assert_allclose(fit.model.birth, BIRTH)
    assert_allclose(fit.model.clutch.probabilities[:, 1], np.array([1, 2, 1, 1, 0, 1]) / 6)
    assert fit.counts == {
        "rows read": 12,
        "time steps with a known fate": 9,
        "time steps with an unknown fate": 3,
        "time steps with unknown offspring": 1,
        "recruits": 4,
    }
    assert fit.to_frame().known_fates.tolist() == [4, 5] and "always seen" in fit.notes[-1]
    assert repr(fit) == "<Fit of 2 stages to 12 time steps of 6 individuals>"


def _r(frame, path, call):
    if not shutil.which("Rscript"):
        pytest.skip("needs Rscript")
    frame.to_csv(csv := path.with_suffix(".csv"), index=False)
    code = f"x <- read.csv('{csv}', na.strings='', stringsAsFactors=TRUE); {call % path}"
    subprocess.run(["Rscript", "--default-packages=utils", "-e", code], check=True)


def _workbook(frame, path):
    with pd.ExcelWriter(path) as book:
        pd.DataFrame({"About": ["invented"]}).to_excel(book, sheet_name="notes", index=False)
        frame.to_excel(book, sheet_name="census", index=False, startrow=2)


def _zipped(frame, path):
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("study/census.csv", frame.to_csv(index=False))


def _matlab(frame, path):
    columns = {
        name: (cells if cells.dtype.kind in "if" else cells.fillna("").astype(object)).to_numpy()
        for name, cells in frame.items()
    }
    scipy.io.savemat(path, {"census": columns}, oned_as="column")


WRITERS = {
    "csv": lambda frame, path: frame.to_csv(path, index=False),
    "txt": lambda frame, path: frame.to_csv(path, sep=";", decimal=",", encoding="utf-16"),
    "tsv": lambda frame, path: frame.to_csv(path, sep="\t", na_rep="NA", index=False),
    "csv.gz": lambda frame, path: frame.to_csv(path, index=False),
    "xlsx": _workbook,
    "zip": _zipped,
    "mat": _matlab,
    "rds": lambda frame, path: _r(frame, path, "saveRDS(x, '%s')"),
    "RData": lambda frame, path: _r(frame, path, "n <- 3; save(x, n, file='%s')"),
}


@pytest.mark.parametrize("suffix", WRITERS)
@pytest.mark.parametrize("frame", [LONG, FATES, WIDE], ids=["long", "fates", "wide"])
def test_every_layout_in_every_container(frame, suffix, tmp_path):
    WRITERS[suffix](frame, path := tmp_path / f"census.{suffix}")
    check(ll.fit(path, stages=["young", "adult"]))


DEATHS = "b,2003,%s,", "c,2003,%s,", "e,2004,%s,"
SAME = {
    "shuffled": (LONG.sample(frac=1, random_state=1), {"stages": ["young", "adult"]}),
    "pivoted": (PIVOTED, {}),
    "indexed": (LONG.set_index(["id", "year"]), {}),
    "nullable and categories": (LONG.convert_dtypes().astype({"stage": "category"}), {}),
    "usual headings": (LONG.set_axis(["Ring", "CENSUS", "State", "Chicks"], axis=1), {}),
    "mapped": (
        LONG.set_axis(list("wxyz"), axis=1).assign(stage="x", offspring=9),
        {"id": "w", "year": "x", "stage": "Y", "offspring": "z"},
    ),
    "id within plot": (
        LONG.assign(plot=LONG.id > "c", id=LONG.id.map(dict(zip("abcdef", "123123", strict=True)))),
        {"id": ["plot", "id"]},
    ),
    "dates": (LONG.assign(year=pd.to_datetime(LONG.year.astype(str) + "-06-15")), {}),
    "dates of a field season": (
        LONG.assign(year=[f"{year}-06-{10 + k}" for k, year in enumerate(LONG.year)]),
        {},
    ),
    "day first": (LONG.assign(year="15.6." + LONG.year.astype(str)), {}),
    "month first": (LONG.assign(year="06/15/" + LONG.year.astype(str)), {}),
    "serial dates": (LONG.eval("date = 37057 + 365 * (year - 2001)").drop(columns="year"), {}),
    "no fate filled in": (LONG.assign(fate=np.nan), {}),
    "seasons": (LONG.assign(year=[f"{year}/{year - 1999:02}" for year in LONG.year]), {}),
    "rows for the dead": (more(*(row % "Dead" for row in DEATHS)), {}),
    "own word for dead": (more(*(row % "X" for row in DEATHS)), {"dead": "x"}),
    "alive": (more(*(row % "adult" for row in DEATHS)).assign(alive=[1] * 12 + [0] * 3), {}),
    "survived": (LONG.assign(survived=FATES.fate.map(lambda x: x != "dead", "ignore")), {}),
    "merged": (LONG.assign(stage=LONG.stage.mask(LONG.id == "e", "x")), {"merge": {"x": "adult"}}),
    "letter case": (LONG.assign(stage=LONG.stage.mask(LONG.id == "e", " Ａdult.")), {}),
    "wide, years first": (WIDE.rename(columns=lambda c: ".".join(c.split("_")[::-1])), {}),
    "wide, mapped": (
        WIDE.rename(columns=lambda c: c.replace("stage_", "S").replace("offspring_", "fl")),
        {"stage": "S", "offspring": "fl"},
    ),
    "wide, with ages and survival": (
        FATES.assign(age=FATES.year - 2000, surv=FATES.fate.map(lambda x: x != "dead", "ignore"))
        .drop(columns="fate").pivot(index="id", columns="year"),
        {},
    ),
    "wide, bare years": (WIDE.rename(columns=lambda c: c.removeprefix("stage_")), {}),
    "wide, dead for good": (WIDE.assign(stage_2004=WIDE.stage_2004.fillna("dead")), {}),
}  # fmt: skip


@pytest.mark.parametrize("name", SAME)
def test_other_spellings_of_the_same_study(name):
    records, options = SAME[name]
    before = records.copy()
    check(fit := ll.fit(records, **options))
    assert fit.model.interval == 1 and records.equals(before)


def test_stages_are_in_order_of_appearance_and_may_be_numbers():
    assert ll.fit(LONG[::-1].iloc[1:]).model.stages == ("adult", "young")
    numbered = ll.fit(LONG.assign(stage=LONG.stage.map({"young": 2, "adult": 1})), stages=[1, 2])
    assert_allclose(numbered.model.U, np.flip(U))


def test_a_stage_fate_table_needs_no_ids_and_may_hold_counts():
    table = FATES[["stage", "fate", "offspring"]]
    counted = table.value_counts(dropna=False, sort=False).reset_index()
    assert len(counted) < len(table)
    for records in (table, counted):
        fit = ll.fit(records, birth="young", stages=["young", "adult"])
        check(fit, F=[[0, 2], [0, 0]])
        assert "cannot tell" in fit.beyond_luck().verdict
    with pytest.warns(ll.RecordsWarning, match='life is taken to start in stage "young"'):
        ll.fit(table)


def test_the_end_of_the_study_is_no_death_unless_a_later_census_found_nobody():
    for options in ({"complete": True}, {"last_census": 2005}):
        check(ll.fit(LONG, **options), U=[[1 / 5, 0], [2 / 5, 3 / 7]])


def test_a_single_death_is_no_sign_of_a_partial_census():
    rows = [(1, 1, "adult", 2), (1, 2, "adult", 0), (2, 2, "young", 0), (2, 3, "adult", 1)]
    assert not ll.fit(pd.DataFrame(rows, columns=LONG.columns)).notices


def test_an_empty_clutch_is_zero_only_if_the_user_says_so():
    check(ll.fit(LONG, blank_is_zero=True), F=F * 6 / 7)


def test_a_year_without_a_census_is_neither_a_death_nor_a_birth():
    later = more("a,2006,adult,2", "g,2006,adult,2", "g,2007,adult,2")
    with pytest.warns(ll.RecordsWarning, match="Nobody was seen in 2005"):
        check(ll.fit(later), U=[[1 / 4, 0], [2 / 4, 4 / 7]])


@pytest.mark.parametrize(
    ("name", "factor", "years"), [("year", 2, 2), ("month", 3, 0.25), ("day", 1, 1 / 365.25)]
)
def test_the_time_step_is_the_spacing_of_the_censuses(name, factor, years):
    fit = ll.fit(LONG.drop(columns="year").assign(**{name: LONG.year * factor}))
    check(fit)
    assert fit.model.interval == pytest.approx(years)


def test_monthly_dates_are_evenly_spaced():
    fit = ll.fit(LONG.assign(year=[f"2020-{year - 2000:02}-15" for year in LONG.year]))
    check(fit)
    assert fit.model.interval == pytest.approx(1 / 12)


def test_one_that_returns_is_named_and_each_option_settles_it():
    records = more("c,2004,adult,2")
    with pytest.raises(ll.InputError, match=r"individual c is not seen in 2003, .* 2004.*gaps="):
        ll.fit(records)
    with pytest.warns(ll.RecordsWarning, match="not always seen: individual c"):
        filled, dormant = (ll.fit(records, gaps=rule) for rule in ("fill", "dormant"))
    check(filled, U=[[2 / 5, 0], [3 / 5, 3 / 5]])
    assert filled.counts["time steps added for the unseen"] == 1
    assert_allclose(dormant.model.U, [[1 / 4, 0, 0], [2 / 4, 3 / 5, 1], [1 / 4, 0, 0]])
    check(ll.fit(records, gaps="split"), F=np.outer([3 / 5, 2 / 5], [0, 2]))


@pytest.mark.parametrize(("rule", "total"), [("first", 12), ("last", 14), ("sum", 16)])
def test_a_duplicate_is_named_and_each_option_settles_it(rule, total):
    records = more("a,2002,adult,4")
    with pytest.raises(ll.InputError, match=r"row 13: individual a .* 2002 \(see row 2\).*duplic"):
        ll.fit(records)
    check(fit := ll.fit(records, duplicates=rule), F=F * total / 12)
    assert fit.counts[f"duplicate rows, settled by {rule}"] == 1


def test_age_as_the_stage_gives_the_life_table():
    days = pd.DataFrame([[0, 2, 1], [0, 4, None], [0, None, None], [0, 3, 3]])
    long = days.rename_axis(index="id", columns="age").stack().dropna().rename("offspring")
    by_year = long.reset_index().eval("year = age + id")
    for records, options in (
        (long.reset_index(), {}),
        (by_year, {"stage": "age", "complete": True}),
        (by_year.drop(columns="age"), {"stage": "age", "complete": True, "cohort": True}),
        (days, {"cells": "offspring", "complete": True}),
        (days.add_prefix("age_"), {"cells": "offspring"}),
    ):
        model = ll.fit(records, **options).model
        assert_allclose(model.U, np.diag([3 / 4, 2 / 3], -1))
        assert_allclose(model.F[0], [0, 3, 2])
    pooled = ll.fit(long.reset_index(), max_age=1).model
    assert pooled.stages == ("0", "1+") and pooled.U[1, 1] == pytest.approx(2 / 5)


def test_years_and_groups_are_fitted_apart():
    first, second, third = ll.fit(LONG).years().models
    assert_allclose([first.U, second.U], [[[0, 0], [1, 1]], [[1 / 2, 0], [0, 1 / 2]]])
    assert third.id == "2003" and third.F[:, 1].sum() == pytest.approx(3)
    rich = LONG.assign(id=LONG.id + "2", offspring=2 * LONG.offspring, site="rich")[::-1]
    groups = ll.fit(pd.concat([LONG.assign(site="poor"), rich])).by("site")
    check(groups["poor"])
    check(groups["rich"], F=2 * F)


REFUSED = [
    (more("g,2004,old,1"), {}, r'"old" has no known fate: individual g in 2004.*merge='),
    (more("g,2003,old,"), {}, r'offspring of stage "old" are never known: individual g in 2003'),
    (more("g,2003,adult,-1"), {}, "row 13: offspring -1 is negative"),
    (more("g,2003,adult,two"), {}, "row 13: offspring.*two"),
    (more("g,2003,adult,1.5"), {}, "individual g in 2003 has 1.5 offspring.*clutch="),
    (more(",2003,adult,1"), {}, "row 13: id is empty"),
    (more("g,,adult,1"), {}, "row 13: year is empty"),
    (more("g,203,adult,1"), {}, "not evenly spaced.* 203 to 2001"),
    (more("c,2003,dead,2"), {}, "row 13: a dead individual has offspring"),
    (more("c,2003,dead,", "c,2004,adult,1"), {}, "individual c .* 2003, but returns in 2004"),
    (more("c,2002,dead,"), {}, "individual c .*2002"),
    (more("g,2003,adlt,1"), {"stages": ["young", "adult"]}, 'row 13: stage: "adlt" is not among'),
    (LONG.drop(columns="year"), {}, "need an id and a year.*columns are id, stage, offspring"),
    (LONG.drop(columns="offspring"), {}, "no column is called offspring"),
    (LONG.rename(columns={"offspring": "eggs"}).assign(chicks=1), {}, "could be the offspring"),
    (LONG.assign(offspring=np.nan), {}, "no offspring are known.*blank_is_zero"),
    (LONG.assign(year="5/6/" + LONG.year.astype(str)), {}, "day cannot be told from the month"),
    (LONG.eval("year = year * 100 + 50"), {}, "100 years apart"),
    (LONG.iloc[:0], {}, "no rows"),
    (LONG, {"stage": "class"}, "there is no column 'class'"),
    (LONG, {"gap": "fill"}, "no option gap"),
    (LONG, {"gaps": "ignore"}, "gaps must be one of"),
    (LONG, {"merge": {"old": "adult"}}, "merge= names old"),
    (LONG, {"max_age": 3}, "max_age"),
    (LONG, {"cells": "stage"}, "cells"),
    (LONG, {"last_census": 2003}, "there are records of 2004"),
    (LONG, {"interval": -1}, "interval"),
    (LONG, {"birth": "egg"}, "egg"),
    (LONG.assign(count=2), {"count": "count"}, "count"),
]


@pytest.mark.parametrize(("records", "options", "message"), REFUSED, ids=[r[2] for r in REFUSED])
def test_what_cannot_be_read_is_refused_with_its_cause(records, options, message):
    with pytest.raises(ll.InputError, match=message):
        ll.fit(records, **options)


def test_advice_is_spelled_for_the_command_and_labels_stay_as_they_are():
    records = more("age=2,2001,adult,2", "age=2,2003,adult,2")
    with pytest.raises(ll.InputError) as caught:
        ll.fit(records)
    sentence = caught.value.notice.sentence(COMMAND)
    assert "row 14: individual age=2 is not seen in 2002" in sentence and "--gaps fill" in sentence


def test_ages_are_counted_in_time_steps_of_two_years():
    biennial = LONG.assign(year=2 * LONG.year)
    steps = link(open_table(biennial, Options()), "stage").steps
    assert steps["age"][steps["individual"] == 3].tolist() == [0, 1, 2]  # d, a recruit
    assert steps["ahead"][steps["individual"] == 3].tolist() == [2, 1, 0]
    assert steps["age"][steps["individual"] == 0].isna().all()  # a was there from the start
    aged = pd.DataFrame({"id": [1, 1, 1, 2], "age": [2, 4, 6, 2], "offspring": [0, 1, 3, 0]})
    model = ll.fit(aged, max_age=4).model
    assert model.stages == ("2", "4+") and model.interval == 2
    assert_allclose(model.U, [[0, 0], [1 / 2, 1 / 2]])
