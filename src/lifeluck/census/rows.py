"""A table's columns as checked numbers: a row for each individual that is alive at a census."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from lifeluck.base.arrays import Array
from lifeluck.base.notices import Option
from lifeluck.census import codes
from lifeluck.census.codes import Codes
from lifeluck.census.individuals import counts_of, individuals_of, sexes_of
from lifeluck.census.options import as_list
from lifeluck.census.stage_labels import StateReader
from lifeluck.census.summary_rows import summary_rows
from lifeluck.census.table import Table, column_option, first
from lifeluck.census.times import Clock, read_times

NOT_FOR = {  # the options that each kind of state has no use for
    "stage": ("max_age", "size", "next_size"),
    "age": ("stages", "merge", "size", "next_size"),
    "size": ("stages", "merge", "max_age", "stage", "fate"),
}
ONLY_STAGE = "alive"  # of capture records that give no stages


@dataclass
class Rows:
    """What the table says, before its rows are linked into lives.

    Attributes
    ----------
    kind : "stage", "age" or "size".
    frame : a row for each living individual and census, with NaN where a value is unknown.
        position : the row of the table.
        individual, site, sex : numbers from 0. Each site has its own censuses.
        weight : how many individuals the row stands for.
        year, age, offspring : as in the table.
        state, next : a size, or the number of a stage, at this census and the next.
        survived : 1 or 0.
        censored : whether it was not followed beyond this census.
    deaths : the position, individual and year of each row for a dead individual.
    visits : the distinct pairs of site and year at which anybody was looked for.
    ids : the headings of the columns that name an individual.
    used : the headings of all the columns that were read.
    fates_given : whether a column says who survived.
    """

    table: Table
    kind: str
    frame: pd.DataFrame
    deaths: pd.DataFrame
    visits: pd.DataFrame
    stages: list[str]
    ids: list[str]
    used: list[str]
    clock: Clock
    fates_given: bool

    @property
    def unit(self) -> str:
        """What the times count. It is empty if the rows have no times."""
        return self.clock.unit

    def when(self, year: float) -> str:
        """Name a census, for a message."""
        return self.clock.name(year)

    def who(self, position: float) -> str:
        """Name the individual of a row, for a message."""
        if not self.ids:
            return f"the individual of row {self.table.row_numbers[int(position)]}"
        return "individual " + " ".join(self.table.text(name, position) for name in self.ids)


def read_rows(table: Table, kind: str, recaptures: bool = False) -> Rows:
    """Read every column that has a meaning. `kind` is "stage", "age" or "size".

    Records of `recaptures` need neither stages nor offspring.
    """
    refuse_needless_options(table, kind)
    ids = table.ids()
    headings = _headings(table, kind, bool(ids))
    year, clock = _times(table, headings)
    table, year = _without_skipped(table, year, clock)
    summaries = summary_rows(table, ids, year, headings["offspring"])
    if table.count("left out: totals and other summaries", summaries):
        table, year = table.take(~summaries), year[~summaries]
    reader = StateReader(table, kind)
    age, _ = reader.codes.numbers(headings["age"])
    reader.codes.refuse_likely_codes(headings["age"], age)
    frame = pd.DataFrame({"position": np.arange(len(table)), "year": year, "age": age})
    frame["individual"] = individuals_of(table, ids, year)
    frame["weight"] = counts_of(table, headings["count"])
    frame["sex"] = sexes_of(table, headings["sex"])
    frame["site"] = _sites(table)

    if kind == "age":
        frame["state"], state_says = np.nan, reader.read_deaths()
    elif recaptures and headings["state"] is None:
        frame["state"], state_says = 0.0, np.full(len(table), codes.VALUE)
        reader.names.append(ONLY_STAGE)
    else:
        frame["state"], state_says = reader.read(headings["state"])
    if kind != "age":
        state_says = np.where(
            state_says == codes.EMPTY, reader.codes.meaning_of_empty(), state_says
        )
    frame["offspring"], offspring_says = _offspring(reader.codes, headings["offspring"], kind)
    fates_given = _read_fates(frame, reader, headings)
    if not fates_given and not (ids and clock.unit):
        _refuse_form(table)
    if not recaptures:
        _require_columns(table, kind, headings)
    reader.refuse_unused_merges()

    alive, dead, unseen = _living(reader, frame, headings, state_says, offspring_says)
    if table.options.blank_is_zero:
        frame.loc[offspring_says == codes.EMPTY, "offspring"] = 0.0
    looked_for = (alive | dead | unseen) & ~(year < year[alive].min())
    visits = frame.loc[looked_for, ["site", "year"]].drop_duplicates()
    deaths = frame.loc[dead, ["position", "individual", "year"]]
    used = [*ids, *filter(None, headings.values())]
    rows = Rows(
        table, kind, frame[alive], deaths, visits, list(reader.names), ids, used, clock, fates_given
    )
    if dead.any():
        _refuse_alive_and_dead(rows)
    return rows


def refuse_needless_options(table: Table, kind: str) -> None:
    for name in NOT_FOR[kind]:
        if getattr(table.options, name) not in (None, {}, [], ()):
            template = "{option} does not apply when the state is the {kind}"
            table.refuse("needless_option", template, option=Option(name), kind=kind)


def _headings(table: Table, kind: str, has_ids: bool) -> dict[str, str | None]:
    """Return the heading of each column that is to be read, or None if there is none."""
    meanings = ("year", "age", "offspring", "survived", "died", "alive", "dead", "seen")
    headings = {meaning: table.column(meaning) for meaning in (*meanings, "censored", "sex")}
    headings["state"] = None if kind == "age" else table.column(kind)
    headings["fate"] = table.column("next_size" if kind == "size" else "fate")
    if "count" in table.named and (has_ids or len(table.named["count"]) > 1):
        template = "{option} takes a single column, and only in a stage-fate table without ids"
        table.refuse("needless_option", template, option=Option("count"))
    headings["count"] = None if has_ids else table.column("count")
    if table.options.censused_by is not None:
        headings["site"] = table.heading(table.options.censused_by, "censused by")
    return headings


def _times(table: Table, headings: dict[str, str | None]) -> tuple[Array, Clock]:
    """Return the time of each row. Without a column of years, ages that are all known serve."""
    if headings["year"] is not None:
        return read_times(table, table.cells[headings["year"]])
    ages = headings["age"]
    if ages is not None and not np.isnan(Codes(table).numbers(ages)[0]).any():
        return read_times(table, table.cells[ages], is_age=True)
    return np.full(len(table), np.nan), Clock()


def _without_skipped(table: Table, year: Array, clock: Clock) -> tuple[Table, Array]:
    for census in as_list(table.options.skip_census):
        skipped = year == clock.time(census)
        if skipped.all() or not (skipped.any() or table.is_part):
            table.refuse(
                "unmatched_census",
                "{option} must name one of the censuses, and leave another. They are {names}",
                option=Option("skip_census", census),
                names=", ".join(map(clock.name, np.unique(year[~np.isnan(year)])[:40])) or "none",
            )
        table.count(f"left out: the census of {census}", skipped)
        table, year = table.take(~skipped), year[~skipped]
    return table, year


def _sites(table: Table) -> Array:
    if table.options.censused_by is None:
        return np.zeros(len(table), int)
    heading = table.heading(table.options.censused_by, "censused by")
    sites, _ = table.groups(heading)
    table.require(sites >= 0, heading, "is empty")
    return sites


def _refuse_spans(table: Table) -> None:
    """Stop at a row for each life with its first and last dates, which is not a form of records."""
    dated = [heading for heading, column in table.cells.items() if column.is_dates]
    ids = [table.cells[heading] for heading in table.ids()]
    if len(dated) > 1 and all(len(column.values) > 0.8 * len(table) for column in ids):
        table.refuse(
            "spans_not_censuses",
            "a row seems to hold a whole life, with the dates {dates}. lifeluck reads censuses: "
            "make a row for each individual and year in which it was alive, with its stage or age",
            dates=" and ".join(dated[:2]),
        )


def _refuse_form(table: Table) -> None:
    _refuse_spans(table)
    lacking = [name for name in ("id", "year") if not table.named.get(name, table.candidates(name))]
    table.refuse(
        "no_form",
        "records need an id and a year, or a fate, or a column for each census. Say which column "
        "is which, as by {these}, or by {fate}. {headings}",
        these=Option("columns", dict.fromkeys(lacking or ["year"], "HEADING"), flag="--column"),
        fate=column_option("fate", "HEADING"),
        headings=table.headings,
    )


def _require_columns(table: Table, kind: str, headings: dict[str, str | None]) -> None:
    if kind != "age" and headings["state"] is None:
        _refuse_spans(table)
        template = "no column is called {kind}. Name it by {option}"
        if kind == "stage":
            template += " or {size}, or give {by_age}"
        table.refuse(
            "no_state",
            template + ". {headings}",
            kind=kind,
            option=Option(kind, "HEADING"),
            size=Option("size", "HEADING"),
            by_age=Option("stage", "age"),
            headings=table.headings,
        )
    if headings["offspring"] is None and not table.options.blank_is_zero:
        table.refuse(
            "no_offspring_column",
            "no column is called offspring. Name it by {option}, or give {zero} to study "
            "lifespan alone. {headings}",
            option=Option("offspring", "HEADING"),
            zero=Option("blank_is_zero", True),
            headings=table.headings,
        )


def _offspring(reader: Codes, heading: str | None, kind: str) -> tuple[Array, Array]:
    offspring, says = reader.numbers(heading, is_state=kind == "age")
    if heading is not None and (offspring < 0).any():
        position = first(offspring < 0)
        code = codes.label_of(reader.table.text(heading, position))
        reader.table.refuse(
            "negative_offspring",
            "{heading} {code} is negative. If it stands for an unknown number, give {option}",
            at=position,
            heading=heading,
            code=code,
            option=Option("missing", f"{heading}={code}"),
        )
    reader.refuse_likely_codes(heading, offspring)
    return offspring, says


def _read_fates(frame: pd.DataFrame, reader: StateReader, headings: dict[str, str | None]) -> bool:
    """Add the columns next, survived and censored. Return True if any fate is given."""
    table = reader.table
    following, says = reader.read(headings["fate"])
    implied = np.select(
        [says == codes.DEAD, np.isin(says, (codes.VALUE, codes.ALIVE))], [0, 1], np.nan
    )
    survived = reader.codes.truths(headings["survived"], codes.ALIVE)
    if headings["died"] is not None:
        died = reader.codes.truths(headings["died"], codes.DEAD)
        table.require(survived != died, headings["died"], "contradicts the survival in that row")
        survived = np.where(np.isnan(survived), 1 - died, survived)
    if reader.kind == "size":  # The dead are often given a next size of 0.
        is_nothing = (following == 0) & (survived == 0)
        following[is_nothing], implied[is_nothing] = np.nan, 0
    survival = headings["survived"] or headings["died"]
    fates_given = bool((says != codes.EMPTY).any() or not np.isnan(survived).all())
    if survival is None and fates_given and not (says == codes.DEAD).any():
        year, empty = frame["year"].to_numpy(), says == codes.EMPTY
        deaths = empty & (np.isnan(year) | np.isin(year, year[~empty]))
        if deaths.any():
            implied[deaths] = 0
            template = 'No fate says "dead", so the {count} empty fates are read as deaths.'
            table.caution("empty_fates", template, count=int(deaths.sum()))
    table.require(survived + implied != 1, survival, "contradicts the fate in that row")
    censored = reader.codes.truths(headings["censored"]) == 1
    survived = np.where(np.isnan(survived), implied, survived)
    frame["next"] = np.nan if reader.kind == "age" else following
    frame["survived"] = np.where(censored & (survived == 0), np.nan, survived)
    frame["censored"] = censored
    return fates_given


def _living(
    reader: StateReader,
    frame: pd.DataFrame,
    headings: dict[str, str | None],
    state_says: Array,
    offspring_says: Array,
) -> tuple[Array, Array, Array]:
    """Mark the rows of the living, those of the dead, and those that say "not seen"."""
    table, truths = reader.table, reader.codes.truths
    has_offspring = (frame["offspring"] > 0).to_numpy()
    dead = (state_says == codes.DEAD) | (offspring_says == codes.DEAD)
    dead |= truths(headings["alive"], codes.ALIVE) == 0
    dead |= truths(headings["dead"], codes.DEAD) == 1
    if (dead & has_offspring).any():
        _refuse_dead_parent(table, first(dead & has_offspring), headings)
    unseen = (state_says == codes.UNSEEN) | (offspring_says == codes.UNSEEN)
    unseen = (unseen | (truths(headings["seen"]) == 0)) & ~dead
    if (unseen & has_offspring).any():
        table.fail("an individual that was not seen has offspring", first(unseen & has_offspring))

    # Where everybody has a row at every census, as in a wide table, an empty one is an absence.
    if reader.kind == "age":
        blank = offspring_says == codes.EMPTY
    else:
        blank = (state_says == codes.EMPTY) & ~has_offspring
    has_fate = (frame["next"].notna() | (frame["survived"] == 1)).to_numpy()
    absent = blank & ~dead & ~unseen & ~has_fate
    if absent.any() and frame["individual"].nunique() * frame["year"].nunique() != len(frame):
        absent[:] = False
    nobody = (frame["weight"] == 0).to_numpy()
    table.count("left out: marked as dead", dead)
    table.count("left out: marked as not seen", unseen)
    table.count("left out: empty, so not seen", absent)
    table.count("left out: a count of 0", nobody)
    alive = ~dead & ~unseen & ~absent & ~nobody
    if not alive.any():
        table.fail("no row is of a living individual")
    # A year in which nobody at all was seen is taken as one without a census.
    return alive, dead, unseen & np.isin(frame["year"], frame["year"][alive | dead])


def _refuse_dead_parent(table: Table, position: int, headings: dict[str, str | None]) -> None:
    template = (
        "a dead individual has offspring. Put them in the row of the census before, at which "
        "their time step starts"
    )
    option = None
    if headings["alive"] is not None:
        option = column_option("survived", headings["alive"])
    elif headings["dead"] is not None:
        option = column_option("died", headings["dead"])
    if option is not None:
        template += ". If the column says what became of it after this census, give {option}"
    table.refuse("dead_parent", template, at=position, option=option)


def _refuse_alive_and_dead(rows: Rows) -> None:
    both = rows.deaths.merge(rows.frame[["individual", "year"]])
    if len(both):
        position, year = both["position"].iloc[0], both["year"].iloc[0]
        rows.table.fail(
            f"{rows.who(position)} is both alive and dead in {rows.when(year)}. A death belongs "
            "in the row of the census after the last at which it was alive",
            position,
        )
