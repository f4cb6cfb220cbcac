"""A table's columns as checked numbers: a row for each individual that is alive at a census."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from lifeluck.base.arrays import Array
from lifeluck.base.notices import Option
from lifeluck.census.options import as_list
from lifeluck.census.stage_labels import DEAD, LIVING, StateReader
from lifeluck.census.table import Table, first, text_of
from lifeluck.census.times import read_times

NOT_FOR = {  # the options that each kind of state has no use for
    "stage": ("max_age", "size", "next_size"),
    "age": ("stages", "merge", "size", "next_size"),
    "size": ("stages", "merge", "max_age", "stage", "fate"),
}


@dataclass
class Rows:
    """What the table says, before its rows are linked into lives.

    Attributes
    ----------
    kind : "stage", "age" or "size".
    frame : the columns position (in the table), individual, year, state, offspring, survived,
        next and age, with NaN where unknown. A state is a size, or the number of a stage.
    ids : the headings of the columns that name an individual.
    censuses : the times at which anybody was looked for.
    unit : what those times count; empty if the rows have no times.
    fates_given : whether a column says who survived.
    """

    table: Table
    kind: str
    frame: pd.DataFrame
    stages: list[str]
    ids: list[Any]
    censuses: Array
    unit: str
    fates_given: bool

    def when(self, year: float) -> str:
        """Name a census, for a message."""
        if self.unit == "date":
            return str(np.datetime64(int(year), "D"))
        if self.unit == "monthly date":
            return str(np.datetime64(int(year), "M"))
        return f"{year:.10g}"

    def who(self, position: float) -> str:
        """Name the individual of a row, for a message."""
        frame = self.table.frame
        if not self.ids:
            return f"the individual of row {frame.index[int(position)]}"
        cells = [text_of(frame[heading].iloc[int(position)]) for heading in self.ids]
        return f"individual {' '.join(cells)}"


def read_rows(table: Table, kind: str) -> Rows:
    """Read every column that has a role. `kind` is "stage", "age" or "size"."""
    options = table.options
    for name in NOT_FOR[kind]:
        if getattr(options, name) not in (None, {}, [], ()):
            template = "{option} does not apply when the state is the {kind}"
            table.refuse("needless_option", template, option=Option(name), kind=kind)
    ids = [table.heading(name, "id") for name in as_list(options.id)] or as_list(table.column("id"))
    fate = table.column("next_size" if kind == "size" else "fate")
    survived = table.column("survived")
    fates_given = table.frame[as_list(fate) + as_list(survived)].notna().any(axis=None)
    if ids and options.count:
        template = "{option} is for a stage-fate table without ids"
        table.refuse("needless_option", template, option=Option("count"))
    if not ids and table.column("count") is not None:
        table = _repeated(table, table.column("count"))
    age = table.numbers(table.column("age"))
    year, unit = read_times(table, age)
    if not fates_given and not (ids and unit):
        table.refuse(
            "no_form",
            "records need an id and a year, or a fate, or a column for each census. "
            "Name yours by {id}, {year} or {fate}. {headings}",
            id=Option("id"),
            year=Option("year"),
            fate=Option("fate"),
            headings=table.headings,
        )
    reader = StateReader(table, kind)
    frame = pd.DataFrame(
        {
            "position": np.arange(len(year)),
            "individual": _individuals(table, ids),
            "year": year,
            "state": reader.states(),
            "offspring": _offspring(table, reader),
            "age": age,
        }
    )
    frame["next"], frame["survived"] = _fates(table, reader.fates(fate), survived, year)
    if kind == "age":
        frame["next"] = np.nan
    alive, dead = _living(table, frame, kind)
    censuses = np.unique(year[(alive | dead) & (year >= year[alive].min())])
    rows = Rows(table, kind, frame[alive], list(reader.names), ids, censuses, unit, fates_given)
    if dead.any():
        _refuse_alive_and_dead(rows, frame[dead])
    return rows


def _refuse_alive_and_dead(rows: Rows, deaths: pd.DataFrame) -> None:
    both = deaths.merge(rows.frame[["individual", "year"]])
    if len(both):
        position, year = both["position"].iloc[0], both["year"].iloc[0]
        rows.table.fail(
            f"{rows.who(position)} is both alive and dead in {rows.when(year)}. A death belongs "
            "in the row of the census after the last at which it was alive",
            position,
        )


def _repeated(table: Table, heading: Any) -> Table:
    counts = table.numbers(heading)
    table.require((counts >= 0) & (counts % 1 == 0), heading, "is no number of individuals")
    if counts.sum() > 2e7:
        table.fail(f"{heading} adds up to over 20 million individuals")
    table.note(f"A row stands for {heading} individuals, each with the row's offspring.")
    table.count("individuals that the rows stand for", counts)
    return replace(table, frame=table.frame.iloc[np.repeat(range(len(counts)), counts.astype(int))])


def _individuals(table: Table, headings: list[Any]) -> Array:
    """Number the individuals from 0. Without ids, each row is one."""
    if not headings:
        return np.arange(len(table.frame))
    codes = np.zeros(len(table.frame), int)
    for heading in headings:
        column = table.frame[heading]
        numeric = pd.api.types.is_numeric_dtype(column)
        own = pd.factorize(column)[0] if numeric else table.groups(heading)[0]
        table.require(own >= 0, heading, "is empty")
        codes = pd.factorize(codes * (own.max() + 1) + own)[0]
    return codes


def _offspring(table: Table, reader: StateReader) -> Array:
    heading = table.column("offspring")
    if heading is None and not table.options.blank_is_zero:
        table.refuse(
            "no_offspring_column",
            "no column is called offspring. Name it by {option}, or give {zero} to study "
            "lifespan alone. {headings}",
            option=Option("offspring"),
            zero=Option("blank_is_zero", True),
            headings=table.headings,
        )
    offspring = table.numbers(heading, reader.number_or_mark)
    table.require(~(offspring < 0) | (offspring == DEAD), heading, "is negative")
    return np.where(offspring == LIVING, np.nan, offspring)


def _fates(table: Table, fate: Array, heading: Any, year: Array) -> tuple[Array, Array]:
    """Return each row's next state, and whether it survived. `heading` is that of survival."""
    survived = table.truths(heading)
    empty = np.isnan(fate)
    implied = np.where(empty, np.nan, fate != DEAD)
    if heading is None and not empty.all() and not (fate == DEAD).any():
        revisited = np.isnan(year) | np.isin(year, year[~empty])
        deaths = empty & revisited
        if deaths.any():
            implied[deaths] = 0
            template = "No fate is dead, so the {count} empty ones are read as deaths."
            table.caution("empty_fates", template, count=int(deaths.sum()))
    table.require(survived + implied != 1, heading, "contradicts the fate in that row")
    return np.where(np.isinf(fate), np.nan, fate), np.where(np.isnan(survived), implied, survived)


def _living(table: Table, frame: pd.DataFrame, kind: str) -> tuple[Array, Array]:
    """Mark the rows of living individuals, and those of dead ones."""
    state = frame["state"].to_numpy()
    offspring = frame["offspring"].to_numpy()
    dead = (state == DEAD) | (offspring == DEAD) | (table.truths(table.column("alive")) == 0)
    if (dead & (offspring > 0)).any():
        table.fail(
            "a dead individual has offspring. Put them in the row of the census before, at which "
            "their time step starts",
            first(dead & (offspring > 0)),
        )
    # Where everybody has a row at every census, as in a wide table, an empty one is an absence.
    grid = frame["individual"].nunique() * frame["year"].nunique() == len(frame)
    blank = np.isnan(offspring) if kind == "age" else np.isnan(state) & ~(offspring > 0)
    has_fate = (frame["next"].notna() | (frame["survived"] == 1)).to_numpy()
    absent = grid & blank & ~dead & ~has_fate
    table.count("left out: marked as dead", dead)
    table.count("left out: empty, so not seen", absent)
    frame["state"] = np.where(np.isinf(state), np.nan, state)
    if table.options.blank_is_zero:
        frame["offspring"] = np.nan_to_num(offspring, neginf=0)
    alive = ~dead & ~absent
    if not alive.any():
        table.fail("no row is of a living individual")
    return alive, dead
