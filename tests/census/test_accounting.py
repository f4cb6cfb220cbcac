"""Records as people keep them give the right value, or name the cause and an option that does."""

import json
import shlex
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from pytest import approx
from support import EXAMPLES
from support.invented_birds import BIRDS, STAGES, U, check, counted, objection

import lifeluck as ll
from lifeluck.base.notices import COMMAND
from lifeluck.census.fit import fit_any
from lifeluck.census.remedies import remedy_of
from lifeluck.cli import main

FILES = Path(__file__).parent / "files"
SHRUBS = pd.read_csv(EXAMPLES / "invented_shrubs.csv")
IS_LAST = ~BIRDS["id"].duplicated(keep="last") & (BIRDS["year"] < 2024)
DEATHS = BIRDS[IS_LAST].assign(year=BIRDS["year"] + 1, offspring=0)


def with_deaths(living, dead):
    return pd.concat([BIRDS.assign(**living), DEATHS.assign(**dead)], ignore_index=True)


RESPELLED = BIRDS["id"].str.replace("invented-", "B 00")
SAME = {
    "leading zeros and case": BIRDS.assign(
        id=RESPELLED.where(BIRDS.year < 2020, RESPELLED.str.replace("B 00", "b"))
    ),
    "ids that differ by case alone": BIRDS.assign(id=pd.factorize(BIRDS.id)[0]).assign(
        id=lambda x: (x.id // 2).astype(str) + np.where(x.id % 2, "a", "A")
    ),
    "a totals row": pd.concat(
        [BIRDS, pd.DataFrame({"id": ["Total"], "offspring": BIRDS.offspring.sum()})]
    ),
    "totals under any name": pd.concat(
        [BIRDS, BIRDS.groupby("year", as_index=False).offspring.sum().assign(id="Yht", stage="*")]
    ),
    "a row of dashes": pd.concat([BIRDS[:1].map(lambda _: "-"), BIRDS]),
    "a status that is no death": BIRDS.assign(
        status=np.where(BIRDS.offspring > 0, "breeder", "idle")
    ),
    "the fate of the nest": BIRDS.assign(nest=np.where(BIRDS.index % 3, "fledged", "predated")),
    "a lifetime total": BIRDS.assign(seasons=BIRDS.groupby("id").year.transform("size")),
    "the last year": BIRDS.assign(last=BIRDS.groupby("id").year.transform("max")),
    "the cohort": BIRDS.assign(cohort=BIRDS.groupby("id").year.transform("min")),
}


@pytest.mark.parametrize("name", SAME)
def test_harmless_differences_change_nothing_and_raise_no_warning(name):
    check(fit := fit_any(SAME[name]))
    assert not fit.notices


# Each with a part of the advice, and the same as options of Python.
ASKED = {
    "a status": (
        with_deaths({"status": "alive"}, {"status": "dead"}),
        "--column alive=status",
        {"columns": {"alive": "status"}},
    ),
    "a status in Finnish": (
        with_deaths({"tila": "elossa"}, {"tila": "kuollut"}),
        "--column dead=tila --dead kuollut",
        {"columns": {"dead": "tila"}, "dead": "kuollut"},
    ),
    "a flag for the dead": (
        with_deaths({"mort": 0}, {"mort": 1}),
        "--column dead=mort",
        {"columns": {"dead": "mort"}},
    ),
    "a flag for the living": (
        with_deaths({"vivo": 1}, {"vivo": 0}),
        "--column alive=vivo",
        {"columns": {"alive": "vivo"}},
    ),
    "a death after the census": (
        BIRDS.assign(died=IS_LAST.astype(int).where(BIRDS.year < 2024)),
        "--column died=died",
        {"columns": {"died": "died"}},
    ),
    "a code for death": (with_deaths({}, {"stage": "D"}), "--dead D", {"dead": "D"}),
    "a word for death": (
        with_deaths({}, {"stage": "kuollut"}),
        "--dead kuollut",
        {"dead": "kuollut"},
    ),
    "empty rows for the dead": (with_deaths({}, {"stage": np.nan}), "--dead NA", {"dead": "NA"}),
    "a few that were found dead": (
        pd.concat([BIRDS, DEATHS[::40].assign(stage="Leiche", offspring=np.nan)]),
        "--dead Leiche",
        {"dead": "Leiche"},
    ),
    "the dead at two censuses": (
        pd.concat([BIRDS, *(DEATHS.assign(stage="M", year=DEATHS.year + k) for k in (0, 1))]).query(
            "year <= 2024"
        ),
        "--dead M",
        {"dead": "M"},
    ),
    "survival to this census": (
        with_deaths({"survival": 1}, {"survival": 0}),
        "--column alive=survival",
        {"columns": {"alive": "survival"}},
    ),
    "rows for the unseen": (
        with_deaths({}, {"stage": "not found"}),
        "--unseen 'not found'",
        {"unseen": "not found"},
    ),
    "a column for the seen": (
        with_deaths({"seen": 1}, {"seen": 0}),
        "--column seen=seen",
        {"columns": {"seen": "seen"}},
    ),
    "a row in the next year": (
        pd.concat([BIRDS, BIRDS[:1].assign(id="new", year=2025)]),
        "--skip-census 2025",
        {"skip_census": 2025},
    ),
    "rows to discard": (
        pd.concat([BIRDS.assign(discard="no"), BIRDS[:9].assign(id="x", discard="yes")[:1]]),
        "--only discard=no",
        {"only": {"discard": "no"}},
    ),
    "ids within plots": (
        BIRDS.assign(id=BIRDS.groupby("site").id.transform(lambda x: pd.factorize(x)[0])),
        "--id site --id id",
        {"id": ["site", "id"]},
    ),
    "a second visit": (
        pd.concat([BIRDS.assign(month=5), BIRDS.assign(month=9, offspring=0)]),
        "--only month=5",
        {"only": {"month": 5}},
    ),
    "other headings": (
        BIRDS.rename(columns={"id": "Vogel", "year": "Jahr"}),
        "--column id=HEADING --column year=HEADING",
        {"columns": {"id": "Vogel", "year": "Jahr"}},
    ),
    "a code that matches nothing": (BIRDS, "--dead X matches no cell", {}),
}


@pytest.mark.parametrize("name", ASKED)
def test_what_could_change_the_meaning_is_asked_and_the_advice_gives_the_truth(name):
    records, advice, options = ASKED[name]
    assert advice in objection(records, **({} if options else {"dead": "X"})).sentence(COMMAND)
    check(fit := fit_any(records, **options))
    assert not fit.notices


def test_a_column_that_the_user_declares_harmless_is_named_and_left():
    records = BIRDS.assign(status=np.where(IS_LAST, "dead", "alive"))
    assert "--column alive" not in objection(records).sentence(COMMAND)  # The dead have offspring.
    check(fit := fit_any(records, columns={"ignore": "status"}))
    assert "The rates do not use these columns: site, status." in fit.notes


BY_ID = BIRDS.groupby("id")
NEXT_STAGE = BY_ID["stage"].shift(-1).fillna("dead")
IS_ODD = BIRDS["id"].str[-1].isin(list("13579"))
WIDE = pd.read_csv(FILES / "wide_no_total.csv", index_col="id")
SUSPECT = {
    "half a last census": (BIRDS[(BIRDS.year < 2024) | IS_ODD], "partial_census"),
    "all dead after the last census": (BIRDS.assign(fate=NEXT_STAGE), "partial_census"),
    "a sex under another name": (
        BIRDS.assign(sexo=IS_ODD, offspring=BIRDS.offspring * IS_ODD),
        "both_sexes",
    ),
    "running totals": (BIRDS.assign(offspring=BY_ID.offspring.cumsum()), "offspring_totals"),
    "lifetime totals": (
        BIRDS.assign(offspring=BY_ID.offspring.transform("sum")),
        "offspring_totals",
    ),
    "a code of 88": (
        BIRDS.assign(offspring=BIRDS.offspring.mask(BIRDS.index < 9, 88)),
        "likely_code",
    ),
    "an unread survival": (BIRDS.assign(Survival_t1=1 - IS_LAST), "unclear_column"),
    "zeros for the dead": (
        pd.wide_to_long(WIDE.fillna(0).reset_index(), "age_", "id", "age").set_axis(
            ["offspring"], axis=1
        ),
        "zeros_after_death",
    ),
}


@pytest.mark.parametrize("name", SUSPECT)
def test_a_pattern_that_betrays_a_misreading_is_named_first(name):
    records, code = SUSPECT[name]
    assert objection(records).code == code


@pytest.mark.parametrize("summary", ["sum", "count", "mean"])
def test_a_summary_row_is_known_by_its_arithmetic(summary):
    records = pd.concat([WIDE.agg(summary).to_frame("kaikki").T, WIDE]).rename_axis("id")
    fit = fit_any(records, cells="offspring")
    assert fit.individuals == 60 and ll.partition(fit.model).mean == approx(7.5)


def test_a_date_of_death_is_asked_about():
    records = with_deaths({}, {"found": [f"2020-03-{1 + k % 28}" for k in range(len(DEATHS))]})
    assert objection(records).fields["heading"] == "found"


def test_the_remedy_of_a_refusal_is_a_command_that_gives_the_truth(tmp_path, capsys):
    ASKED["a status in Finnish"][0].to_csv(path := tmp_path / "linnut.csv", index=False)
    options = remedy_of(objection(path))
    flags = shlex.split(" ".join(option.sentence(COMMAND) for option in options))
    assert main(["fit", str(path), *flags, "--json", "--resamples", "2"]) == 0
    assert_allclose(json.loads(capsys.readouterr().out)["U"], U)


def test_censored_individuals_have_no_known_fate():
    removed = IS_LAST & (BIRDS.index % 2 == 0)
    records = BIRDS.assign(removed=removed)
    assert "--column censored=removed" in objection(records).sentence(COMMAND)
    expected = counted(BIRDS.assign(fate_known=(BIRDS["year"] < 2024) & ~removed))
    check(fit_any(records, columns={"censored": "removed"}), U=expected)
    foreign = BIRDS.assign(poistettu=removed)
    assert objection(foreign).code == "marks_last_rows"


def test_a_site_that_is_dropped_or_added_is_no_mass_death_and_no_wave_of_recruits():
    south = BIRDS["site"] == "south"
    dropped, added = BIRDS[~south | (BIRDS.year < 2020)], BIRDS[~south | (BIRDS.year > 2018)]
    for records in (dropped, added):
        assert "--censused-by site" in objection(records).sentence(COMMAND)
        fit = fit_any(records, censused_by="site")
        known = records["year"] < records.groupby("site")["year"].transform("max")
        assert_allclose(fit.model.U, counted(records.assign(fate_known=known)))
        assert fit.model.birth.tolist() == [1, 0, 0]


@pytest.mark.parametrize("code", [999, -1, -99])
def test_codes_for_missing_offspring_are_not_data_nor_zero(code):
    unknown = (BIRDS.index % 40 == 7) & (BIRDS["stage"] == "adult")
    records = BIRDS.assign(offspring=BIRDS["offspring"].mask(unknown, code))
    assert f"--missing offspring={code}" in objection(records).sentence(COMMAND)
    means = BIRDS[~unknown].fillna(0).groupby("stage")["offspring"].mean()[STAGES]
    check(fit_any(records, missing=f"offspring={code}", blank_is_zero=True), F=means)
    if code > 0:
        assert fit_any(records, missing="none").model.F.sum() > 10


def test_codes_among_sizes_are_asked_about():
    unmeasured = SHRUBS.index % 50 == 3
    coded = SHRUBS.assign(size=SHRUBS["size"].mask(unmeasured, -99))
    assert "--missing size=-99" in objection(coded).sentence(COMMAND)
    blank = fit_any(SHRUBS.assign(size=SHRUBS["size"].mask(unmeasured)))
    assert_allclose(fit_any(coded, missing=-99).model.U, blank.model.U)
    last = SHRUBS[~SHRUBS["id"].duplicated(keep="last") & (SHRUBS.year < SHRUBS.year.max())]
    zeros = pd.concat([SHRUBS, last.assign(year=last["year"] + 1, size=0, offspring=0)])
    assert "--dead 0" in objection(zeros).sentence(COMMAND)
    assert_allclose(fit_any(zeros, dead=0).model.U, fit_any(SHRUBS).model.U)


@pytest.mark.parametrize("unknown", ["unknown", -2147483648])
def test_an_unknown_stage_and_the_missing_integer_of_r_are_no_stage(unknown):
    numbered = BIRDS["stage"].map(STAGES.index).astype("int32")
    stage = numbered if unknown == -2147483648 else numbered.astype(object)
    hidden = BIRDS.index % 30 == 29
    fit = fit_any(BIRDS.assign(stage=stage.mask(hidden, unknown)))
    assert fit.model.stages == ("0", "1", "2")
    assert fit.counts["time steps left out: unknown stage"] == hidden.sum()
    assert_allclose(fit.model.U, fit_any(BIRDS.assign(stage=numbered.mask(hidden))).model.U)


def test_ids_stay_text_and_a_totals_row_is_no_individual():
    fit = fit_any(FILES / "ids_1.1_vs_1.10.csv")
    assert fit.individuals == 5 and ll.partition(fit.model, "lifespan").mean == approx(1.9)
    with_total = fit_any(FILES / "wide_total_row.csv", cells="offspring")
    cells = pd.read_csv(FILES / "wide_no_total.csv", index_col="id")
    assert ll.partition(with_total.model).mean == approx(cells.sum(axis=1).mean())
    assert with_total.individuals == 60 and any("Total" in note for note in with_total.notes)


def test_counts_are_weights():
    fit = fit_any(FILES / "count_15_million.csv", birth="seed")
    assert fit.model.U[1, 0] == approx(2000 / 15_002_000) and fit.individuals > 15_000_000
    renamed = pd.read_csv(FILES / "count_15_million.csv").rename(columns={"count": "Anzahl"})
    assert "--column count=Anzahl" in objection(renamed).sentence(COMMAND)


def test_late_entries_are_not_newborns():
    aged = BIRDS.assign(age=BIRDS.groupby("id").cumcount())
    late = IS_ODD & (aged["age"] < 2)
    fit = fit_any(aged[~late])
    assert fit.model.birth.tolist() == [1, 0, 0]
    assert fit.counts["late entries, older than the youngest"] > 20


def test_a_sex_without_offspring_is_named_and_can_be_left_out():
    is_male = IS_ODD
    records = BIRDS.assign(sex=np.where(is_male, "M", "F"), offspring=BIRDS.offspring * ~is_male)
    assert "--only sex=F" in objection(records).sentence(COMMAND)
    records.loc[records["id"].duplicated(), "sex"] = np.nan  # It is written down only once.
    females = BIRDS[~is_male]
    means = females.groupby("stage")["offspring"].mean()[STAGES]
    check(fit_any(records, only={"sex": "f"}), U=counted(females), F=means)


def test_a_range_and_letters_read_any_sheet(tmp_path):
    with pd.ExcelWriter(path := tmp_path / "vögel.xlsx") as book:
        BIRDS[:3].to_excel(book, sheet_name="Beispiel", index=False)
        german = BIRDS.set_axis(["Vogel", "Jahr", "Ort", "Stadium", "Junge"], axis=1)
        german.to_excel(book, sheet_name="Daten", index=False, startrow=2, startcol=1)
        BIRDS[:3].to_excel(book, sheet_name="Daten", index=False, startcol=8)
    columns = {"id": "Vogel", "year": "jahr", "stage": "E", "offspring": "Junge"}
    check(fit_any(path, range=f"Daten!B3:F{len(BIRDS) + 3}", columns=columns))
    check(fit_any(path, table="Daten", range="B3:F2000", columns=columns))


def test_a_file_of_models_is_called_what_it_is():
    assert "lifeluck analyse" in objection(EXAMPLES / "grazing.csv").sentence(COMMAND)


SMALL = BIRDS[BIRDS["id"].isin(BIRDS["id"].unique()[::4])].drop(columns="site")
WORDS = ["dead", "alive", "D", "0", "1", "-99", "", "total", "lost", "north", "2.5"]
HEADINGS = ["status", "mass", "n", "seen", "sex", "Ort", "died", "date", "notes", "size", "2020"]


@settings(max_examples=20)
@given(
    heading=st.sampled_from(HEADINGS),
    cells=st.lists(st.sampled_from(WORDS), min_size=1, max_size=4),
    label=st.sampled_from(["Total", "mean", "Checked in the field", None]),
    seed=st.integers(0, 99),
)
def test_an_extra_column_or_row_changes_nothing_or_is_reported(
    tmp_path_factory, heading, cells, label, seed
):
    records = SMALL.assign(**{heading: np.random.default_rng(seed).choice(cells, len(SMALL))})
    text = records.to_csv(index=False)
    if label:
        text += label + ("\n" if " " in label else f",,,{SMALL['offspring'].sum()}\n")
    (path := tmp_path_factory.mktemp("extra") / "birds.csv").write_text(text)
    try:
        fit = fit_any(path)
    except ll.InputError as error:
        assert heading in str(error)
        return
    assert_allclose(fit.model.U, counted(SMALL))
    said = " ".join(fit.notes + fit.warnings)
    assert heading == "sex" or heading in said
    assert label is None or label in said
