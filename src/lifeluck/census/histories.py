"""Link rows into lives: who survived, into which state, and who was new."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from lifeluck.base.arrays import Array
from lifeluck.census.rows import Rows, read_rows
from lifeluck.census.table import Table, text_of
from lifeluck.census.times import YEARS_IN, time_of
from lifeluck.sources.containers.numbers import is_number

LONGEST_STEP = 50  # years; beyond it the numbers of the censuses are no years
ASSUMPTION = (
    "The fit assumes that the living are always seen: one that is never seen again died, "
    "so emigration counts as death."
)


@dataclass(frozen=True)
class Calendar:
    """The `years` with a census, and whether each was `followed` by one a time `step` later."""

    years: Array
    followed: Array
    step: float


@dataclass(frozen=True)
class Histories:
    """`steps` is `rows.frame` in the order of individuals and years, with what linking adds.

    continues : whether the next row is this individual's next time step.
    ahead : how many censuses followed this one without a break; infinite if all lives ended.
    newborn : whether a life starts with this row. birth : a recruit's state, once; else NaN.
    age : in time steps, from 0.
    """

    rows: Rows
    steps: pd.DataFrame
    stages: list[str]
    interval: float

    @property
    def table(self) -> Table:
        return self.rows.table

    @property
    def individuals(self) -> int:
        return int(self.steps["individual"].iloc[-1]) + 1

    def example(self, steps: Array) -> str:
        """The first of some steps, for a message."""
        step = self.steps[steps].iloc[0]
        return self.rows.who(step["position"]) + (
            f" in {self.rows.when(step['year'])}" if self.rows.unit else ""
        )


def link(table: Table, kind: str) -> Histories:
    rows = read_rows(table, kind)
    table, options = rows.table, rows.table.options
    steps = rows.frame.sort_values(["individual", "year"], kind="stable", ignore_index=True)
    calendar = _calendar(rows) if rows.unit else None
    steps["census"] = np.searchsorted(calendar.years, steps["year"]) if calendar else 0
    steps["continues"], steps["ahead"] = False, 0.0
    if calendar and rows.ids:
        steps = _bridged(rows, _single(rows, steps), calendar)
        _follow(rows, steps, calendar)
    steps["individual"] = np.cumsum(_first(steps)) - 1
    _mark_births(rows, steps, calendar)
    stages = _as_ages(rows, steps) if kind == "age" else rows.stages
    known = steps["state"].notna()
    table.count("time steps with a known fate", known & steps["survived"].notna())
    table.count("time steps with an unknown fate", known & steps["survived"].isna())
    table.count(f"time steps left out: unknown {kind}", ~known)
    table.count("time steps with unknown offspring", known & steps["offspring"].isna())
    table.count("recruits", steps["birth"].notna())
    if (years := options.interval) is None:
        years = (calendar.step if calendar else 1.0) * YEARS_IN.get(rows.unit, 1.0)
        if years > LONGEST_STEP:
            table.fail(f"the censuses seem {years:g} years apart. Give the years by interval=")
        table.notes.append(f"A time step is taken to be {years:.3g} year{'s' * (years != 1)}.")
    table.notes.append(ASSUMPTION)
    return Histories(rows, steps, stages, years)


def _first(steps: pd.DataFrame) -> Array:
    return np.diff(steps["individual"], prepend=-1) != 0


def _calendar(rows: Rows) -> Calendar:
    table, years = rows.table, rows.censuses
    complete = table.options.complete or rows.unit == "age"
    if rows.unit == "age" and not rows.fates_given:
        table.notes.append("With ages and no years, every life is taken to end in its last row.")
    spaces = np.diff(years)
    step = float(spaces.min()) if len(spaces) else 1.0
    ticks = (years - years[0]) / step
    sparse = ticks[-1] >= (1e6 if complete else 2 * len(years))
    if sparse or np.abs(ticks - ticks.round()).max() > 1e-6:
        short, long = (
            " to ".join(map(rows.when, years[k : k + 2]))
            for k in (spaces.argmin(), spaces.argmax())
        )
        table.fail(
            f"the censuses are not evenly spaced: one time step is from {short}, another from "
            f"{long}. Give each census one number, and name that column by year="
        )
    ticks = ticks.round().astype(int)
    if complete:
        every = years[0] + step * np.arange(ticks[-1] + 1)
        every[ticks] = years
        return Calendar(every, np.ones(len(every), bool), step)
    given = table.options.last_census
    if given is not None and not (rows.unit == "date" or is_number(text_of(given))):
        table.fail(f"last_census must be a year, not {given}. If all had died, give complete=True")
    last = years[-1] if given is None else time_of(text_of(given))
    if last < years[-1]:
        table.fail(f"last_census is {given}, but there are records of {rows.when(years[-1])}")
    followed = np.append(np.diff(ticks) == 1, last > years[-1])
    if len(missed := years[:-1][~followed[:-1]] + step) and not rows.fates_given:
        table.cautions.append(
            f"Nobody was seen in {', '.join(map(rows.when, missed[:5]))}. That is read as a missed "
            "census, so the fates before it are unknown. If all had died, give complete=True."
        )
    return Calendar(years, followed, step)


def _single(rows: Rows, steps: pd.DataFrame) -> pd.DataFrame:
    """With one row for each individual and census."""
    again = ~_first(steps) & (np.diff(steps["census"], prepend=-1) == 0)
    if not again.any():
        return steps
    rule, table = rows.table.options.duplicates, rows.table
    differs = again & (steps["state"].diff().abs() > 0).to_numpy()
    for k in np.flatnonzero(again if rule is None else differs & (rule == "sum"))[:1]:
        earlier, later = steps["position"].iloc[k - 1 : k + 1]
        table.fail(
            f"{rows.who(later)} has a duplicate row for {rows.when(steps['year'].iloc[k])} (see "
            f'row {table.frame.index[earlier]}). Keep one by duplicates="first" or "last", or '
            f'add up the offspring of rows with one {rows.kind} by duplicates="sum". If an id is '
            'unique only within a plot, give id=["plot", "id"]',
            later,
        )
    table.count(f"duplicate rows, settled by {rule}", again)
    if rule == "sum":
        steps["offspring"] = np.bincount(group := np.cumsum(~again) - 1, steps["offspring"])[group]
    return steps[~np.roll(again, -1) if rule == "last" else ~again].reset_index(drop=True)


def _bridged(rows: Rows, steps: pd.DataFrame, calendar: Calendar) -> pd.DataFrame:
    """With the user's choice applied to individuals that vanish and return."""
    table, rule = rows.table, rows.table.options.gaps
    again = ~np.roll(_first(steps), -1)
    missed = np.where(again, np.diff(steps["census"], append=0) - 1, 0)
    explained = steps["next"].notna() | (steps["survived"].isna() & rows.fates_given)
    returns = again & (((missed > 0) & ~explained) | (steps["survived"] == 0)).to_numpy()
    if not returns.any():
        return steps
    k = int(returns.argmax())
    gone, back = calendar.years[steps["census"].iloc[k] + 1], steps["year"].iloc[k + 1]
    story = (
        f"{rows.who(steps['position'].iloc[k])} is {'not seen' if missed[k] else 'dead'} in "
        f"{rows.when(gone)}, but returns in {rows.when(back)}"
    )
    if rule is None or (rule == "dormant" and rows.kind != "stage"):
        dormant = '"dormant" to give it a stage of that name, ' * (rows.kind == "stage")
        table.fail(
            f'{story} (returns in all: {returns.sum()}). Give gaps="fill" to take it as alive '
            f'meanwhile, {dormant}or "split" if the id was used again for another individual',
            steps["position"].iloc[k + 1],
        )
    table.count(f"returns, settled by {rule}", returns)
    if rule == "split":
        steps["individual"] = np.cumsum(_first(steps) | np.roll(returns, 1))
        return steps
    table.cautions.append(
        f"The living are not always seen: {story} (returns in all: {returns.sum()}). Others "
        "will have lived on unseen after their last record, so survival is underestimated."
    )
    steps.loc[returns, "survived"] = np.nan
    copies = 1 + missed * returns
    steps = steps.loc[steps.index.repeat(copies)].reset_index(drop=True)
    later = np.arange(len(steps)) - np.repeat(np.cumsum(copies) - copies, copies)
    steps["census"] += later
    steps["year"], unseen = calendar.years[steps["census"]], later > 0
    table.count("time steps added for the unseen", unseen)
    steps.loc[unseen, ["offspring", "age"]] = np.nan
    if rule == "dormant":
        rows.stages += ["dormant"] * ("dormant" not in rows.stages)
        steps.loc[unseen, ["state", "offspring"]] = rows.stages.index("dormant"), 0
    elif rows.kind == "size":
        steps.loc[unseen, "state"] = np.nan
    return steps


def _follow(rows: Rows, steps: pd.DataFrame, calendar: Calendar) -> None:
    """Fill in the fates that the next census shows."""
    followed = calendar.followed[steps["census"]]
    continues = ~np.roll(_first(steps), -1) & (np.diff(steps["census"], append=0) == 1) & followed
    seen = steps["state"].shift(-1).where(continues)
    if (differs := (seen - steps["next"]).abs() > 1e-9).any():
        step = steps[differs].iloc[0]
        rows.table.cautions.append(
            f"In {differs.sum()} rows the fate is not the {rows.kind} at the next census, as for "
            f"{rows.who(step['position'])} in {rows.when(step['year'])}. The fate is used."
        )
    shown = np.where(continues, 1, np.where(followed & (not rows.fates_given), 0, np.nan))
    steps["continues"], steps["next"] = continues, steps["next"].fillna(seen)
    steps["survived"] = steps["survived"].fillna(pd.Series(shown))
    ends = np.append(np.flatnonzero(~calendar.followed), np.inf)
    steps["ahead"] = ends[np.searchsorted(ends, steps["census"])] - steps["census"]


def _mark_births(rows: Rows, steps: pd.DataFrame, calendar: Calendar | None) -> None:
    """Recruits are those first seen a time step after a census, or entered with only a fate."""
    first, given = _first(steps), steps["age"]
    entered = (first & steps["state"].isna() & steps["next"].notna()).to_numpy()
    newborn = np.zeros(len(steps), bool)
    if calendar and rows.ids:
        newborn = first & np.append(False, calendar.followed[:-1])[steps["census"]]
    cohort = rows.table.options.cohort
    if rows.kind == "age" and given.notna().any():
        newborn = first & (given == given.min()).to_numpy()
    elif cohort or (rows.ids and calendar and not (newborn | entered).any()):
        newborn = first if cohort else first & (steps["census"] == 0).to_numpy()
        alike = steps["state"][newborn].nunique() <= 1 or given[newborn].nunique() == 1
        if not cohort:
            (rows.table.notes if alike else rows.table.cautions).append(
                "There are no recruits, so those of the first census are taken as newborns."
            )
    steps["birth"] = steps["next"].where(entered, steps["state"].where(newborn))
    steps["newborn"] = (newborn & ~entered) | np.roll(entered & steps["continues"], 1)
    if calendar and rows.ids:
        by_individual = steps["individual"]
        ticks = (steps["year"] / calendar.step).rename(None)
        if given.notna().any():
            start = ticks - (given - given.min()) / _spacing(given)
        else:
            start = ticks.where(steps["newborn"])
        derived = (ticks - start.groupby(by_individual).transform("first")).round(6)
        if rows.kind == "age":
            for position in steps["position"][((ticks - start) - derived).abs() > 1e-5][:1]:
                problem = "does not grow one time step older at each census"
                rows.table.fail(f"{rows.who(position)} {problem}", position)
        steps["age"] = derived
    else:
        steps["age"] = ((given - given.min()) / _spacing(given)).round(6)


def _spacing(ages: pd.Series) -> float:
    spaces = np.diff(np.unique(ages.dropna()))
    return float(spaces.min()) if len(spaces) else 1.0


def _as_ages(rows: Rows, steps: pd.DataFrame) -> list[str]:
    """Make age the state. The last class starts at `max_age`, or at the oldest death."""
    table, age, given = rows.table, steps["age"], rows.frame["age"]
    youngest, spacing = (given.min(), _spacing(given)) if given.notna().any() else (0.0, 1.0)
    if (age % 1 > 0).any():
        table.fail("the ages are not evenly spaced: give them in whole time steps")
    oldest, asked = age[steps["survived"] == 0].max(), table.options.max_age
    if asked is not None:
        oldest = min((asked - youngest) // spacing, age.max())
    if not 0 <= oldest < 1e5:
        table.fail(
            "no individual of known age died, or max_age is below every age. Name a column by "
            "age=, or give cohort=True if all were first seen at birth"
        )
    beyond = (age > oldest) | ((age == oldest) & (steps["survived"] == 1))
    steps["state"] = age.clip(upper=oldest)
    steps["next"] = (age + 1).clip(upper=oldest).where(steps["survived"] == 1)
    steps["birth"] = steps["state"].where(age == 0)
    names = [f"{youngest + spacing * k:g}" for k in range(int(oldest) + 1)]
    return [*names[:-1], names[-1] + "+" * bool(beyond.any())]
