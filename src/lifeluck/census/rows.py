"""A table's columns as checked numbers: a row for each individual that is alive at a census."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from lifeluck.base.arrays import Array
from lifeluck.base.errors import InputError
from lifeluck.census.options import listed
from lifeluck.census.table import Table, number, text_of
from lifeluck.census.times import read_times
from lifeluck.sources.containers.items import same_name

DEAD, LIVING = -np.inf, np.inf  # states that say no more than that
MARKS = dict.fromkeys(("dead", "died", "death"), DEAD) | dict.fromkeys(
    ("alive", "survived"), LIVING
)
NOT_FOR = {  # the options that each kind of state has no use for
    "stage": ("max_age", "size", "next_size"),
    "age": ("stages", "merge", "size", "next_size"),
    "size": ("stages", "merge", "max_age", "stage", "fate"),
}


@dataclass
class Rows:
    """What the table says, before its rows are linked into lives.

    `frame` has the columns position (in the table), individual, year, state, offspring, survived,
    next and age, with NaN where unknown. A state is a size or the number of a stage, by `kind`.
    `censuses` are the years in which anybody was looked for, and `unit` is what they count.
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
        if self.unit.endswith("date"):
            return str(np.datetime64(int(year), "D" if self.unit == "date" else "M"))
        return f"{year:.10g}"

    def who(self, position: float) -> str:
        cells = [text_of(self.table.frame[heading].iloc[int(position)]) for heading in self.ids]
        row = self.table.frame.index[int(position)]
        return f"individual {' '.join(cells)}" if cells else f"the individual of row {row}"


def read_rows(table: Table, kind: str) -> Rows:
    """`kind` is "stage", "age" or "size"."""
    options = table.options
    for name in NOT_FOR[kind]:
        if getattr(options, name) not in (None, {}, [], ()):
            table.fail(f"{name}= does not apply when the state is the {kind}")
    ids = [table.heading(name, "id") for name in listed(options.id)]
    ids = ids or listed(table.column("id"))
    fate, survived = (
        table.column("next_size" if kind == "size" else "fate"),
        table.column("survived"),
    )
    fates_given = table.frame[listed(fate) + listed(survived)].notna().any(axis=None)
    if ids and options.count:
        table.fail("count= is for a stage-fate table without ids")
    if not ids and (heading := table.column("count")) is not None:
        table = _repeated(table, heading)
    age = table.numbers(table.column("age"))
    year, unit = read_times(table, age)
    if not fates_given and not (ids and unit):
        table.fail(
            "records need an id and a year, or a fate, or a column for each census. "
            f"Name yours by id=, year= or fate=. {table.headings}"
        )
    states = _States(table, kind)
    frame = pd.DataFrame(
        {
            "position": np.arange(len(year)),
            "individual": _individuals(table, ids),
            "year": year,
            "state": states.read(None if kind == "age" else table.column(kind), fate=False),
            "offspring": _offspring(table, states),
            "age": age,
        }
    )
    frame["next"], frame["survived"] = _fates(table, states.read(fate, fate=True), survived, year)
    if kind == "age":
        frame["next"] = np.nan
    alive, dead = _living(table, frame, kind)
    censuses = np.unique(year[(alive | dead) & (year >= year[alive].min())])
    rows = Rows(table, kind, frame[alive], list(states.names), ids, censuses, unit, fates_given)
    if dead.any():
        both = frame[dead].merge(frame[alive][["individual", "year"]])
        for position, when in both[["position", "year"]].to_numpy()[:1]:
            table.fail(
                f"{rows.who(position)} is both alive and dead in {rows.when(when)}. A death "
                "belongs in the row of the census after the last at which it was alive",
                int(position),
            )
    return rows


def _repeated(table: Table, heading: Any) -> Table:
    counts = table.numbers(heading)
    table.require((counts >= 0) & (counts % 1 == 0), heading, "is no number of individuals")
    if counts.sum() > 2e7:
        table.fail(f"{heading} adds up to over 20 million individuals")
    table.notes.append(f"A row stands for {heading} individuals, each with the row's offspring.")
    table.count("individuals that the rows stand for", counts)
    return replace(table, frame=table.frame.iloc[np.repeat(range(len(counts)), counts.astype(int))])


def _individuals(table: Table, headings: list[Any]) -> Array:
    codes = np.zeros(len(table.frame), int) if headings else np.arange(len(table.frame))
    for heading in headings:
        column = table.frame[heading]
        numeric = pd.api.types.is_numeric_dtype(column)
        own = pd.factorize(column)[0] if numeric else table.groups(heading)[0]
        table.require(own >= 0, heading, "is empty")
        codes = pd.factorize(codes * (own.max() + 1) + own)[0]
    return codes


class _States:
    """Reads stages, numbering them as they come, or sizes."""

    def __init__(self, table: Table, kind: str) -> None:
        self.table, self.kind, options = table, kind, table.options
        self.marks = MARKS | {text_of(label).casefold(): DEAD for label in listed(options.dead)}
        merged = (options.merge or {}).items()
        self.merged = {text_of(old).casefold(): text_of(new) for old, new in merged}
        self.unused = set(self.merged)
        self.names = [text_of(stage) for stage in listed(options.stages)]
        # Letter case tells stages apart only if the user's list has it so.
        self.fold = _folded if _distinct(map(_folded, self.names)) else str
        self.codes = {self.fold(name): code for code, name in enumerate(self.names)}
        if not _distinct(self.names):
            table.fail(f"stages= names a stage twice: {', '.join(self.names)}")

    def read(self, heading: Any, fate: bool) -> Array:
        if heading is None:
            if not fate and self.kind != "age":
                others = ', or give stage="age"' * (self.kind == "stage")
                self.table.fail(
                    f"no column is called {self.kind}. Name it by {self.kind}={others}. "
                    f"{self.table.headings}"
                )
            states = self.table.numbers(None)
        elif self.kind == "size" and not self.table.options.dead:
            states = self.table.numbers(heading, self.marked_number)
        else:
            convert = self.marked_number if self.kind == "size" else self._stage
            states = self.table.converted(heading, convert)
        if fate and self.unused:
            self.table.fail(f"merge= names {min(self.unused)}, which is no stage of these records")
        if not fate and self.kind == "age" and (other := self._stage_column()) is not None:
            dead = self.table.converted(other, lambda text: self.marks.get(text.casefold(), 0))
            states[dead == DEAD] = DEAD
        return states

    def _stage_column(self) -> Any:
        return replace(self.table, options=replace(self.table.options, stage=None)).column("stage")

    def marked_number(self, text: str) -> float:
        return self.marks.get(text.casefold()) or number(text)

    def _stage(self, text: str) -> float:
        self.unused.discard(text.casefold())
        text = self.merged.get(text.casefold(), text)
        mark = self.marks.get(text.casefold()) or self.marks.get(_folded(text))
        if (name := self.fold(text)) not in self.codes:
            if mark:
                return mark
            if self.table.options.stages:
                raise InputError(
                    f'"{text}" is not among the stages, {", ".join(self.names)}. Add it to '
                    "stages=, join it to another by merge=, or name it in dead="
                )
            self.codes[name] = len(self.names)
            self.names.append(text)
        if text != (first := self.names[self.codes[name]]) and self.kind == "stage":
            self.table.notes.append(f'"{text}" is read as the stage "{first}".')
        return self.codes[name]


def _folded(label: str) -> str:
    """As the stages of models are compared, and without doubled spaces."""
    return same_name(" ".join(label.split()))


def _distinct(names: Any) -> bool:
    names = list(names)
    return len(set(names)) == len(names)


def _offspring(table: Table, states: _States) -> Array:
    if (heading := table.column("offspring")) is None and not table.options.blank_is_zero:
        table.fail(
            "no column is called offspring. Name it by offspring=, or give blank_is_zero=True "
            f"to study lifespan alone. {table.headings}"
        )
    offspring = table.numbers(heading, states.marked_number)
    table.require(~(offspring < 0) | (offspring == DEAD), heading, "is negative")
    return np.where(offspring == LIVING, np.nan, offspring)


def _fates(table: Table, fate: Array, heading: Any, year: Array) -> tuple[Array, Array]:
    """The next state, and whether there is one."""
    survived, implied = table.truths(heading), np.where(np.isnan(fate), np.nan, fate != DEAD)
    if heading is None and not np.isnan(fate).all() and not (fate == DEAD).any():
        revisited = np.isnan(year) | np.isin(year, year[~np.isnan(fate)])
        if blanks := np.count_nonzero(blank := np.isnan(fate) & revisited):
            implied[blank] = 0
            table.cautions.append(
                f"No fate is dead, so the {blanks} empty ones are read as deaths."
            )
    table.require(survived + implied != 1, heading, "contradicts the fate in that row")
    return np.where(np.isinf(fate), np.nan, fate), np.where(np.isnan(survived), implied, survived)


def _living(table: Table, frame: pd.DataFrame, kind: str) -> tuple[Array, Array]:
    """The rows of living individuals, and those of dead ones."""
    state, offspring = frame["state"].to_numpy(), frame["offspring"].to_numpy()
    dead = (state == DEAD) | (offspring == DEAD) | (table.truths(table.column("alive")) == 0)
    for position in np.flatnonzero(dead & (offspring > 0))[:1]:
        table.fail(
            "a dead individual has offspring. Put them in the row of the census before, at which "
            "their time step starts",
            position,
        )
    # Where everybody has a row at every census, as in a wide table, an empty one is an absence.
    grid = frame["individual"].nunique() * frame["year"].nunique() == len(frame)
    blank = np.isnan(offspring) if kind == "age" else np.isnan(state) & ~(offspring > 0)
    absent = grid & blank & ~dead & frame["next"].isna().to_numpy() & ~(frame["survived"] == 1)
    table.count("left out: marked as dead", dead)
    table.count("left out: empty, so not seen", absent)
    frame["state"] = np.where(np.isinf(state), np.nan, state)
    if table.options.blank_is_zero:
        frame["offspring"] = np.nan_to_num(offspring, neginf=0)
    if not (alive := ~dead & ~np.asarray(absent)).any():
        table.fail("no row is of a living individual")
    return alive, dead
