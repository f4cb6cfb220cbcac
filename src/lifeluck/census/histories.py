"""Link rows into lives: who survived, into which state, and who was new."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from lifeluck.base.arrays import Array
from lifeluck.census.ages import ages_as_stages, count_ages, mark_births
from lifeluck.census.census_calendar import Calendar, calendar_of, years_per_step
from lifeluck.census.checks import check_lives
from lifeluck.census.gaps import first_rows, last_rows, without_duplicates, without_gaps
from lifeluck.census.rows import Rows, read_rows
from lifeluck.census.table import Table
from lifeluck.census.unused_columns import account_for_columns

ASSUMPTION = (
    "The fit assumes that the living are always seen: one that is never seen again died, "
    "so emigration counts as death."
)


@dataclass(frozen=True)
class Histories:
    """The lives in a table.

    `steps` is `rows.frame` in the order of individuals and years, with these columns added:

    census : the number of the census, from 0.
    continues : whether the next row is this individual's next time step.
    ahead : how many censuses followed this one without a break; infinite if all lives ended.
    newborn : whether a life starts with this row.
    birth : a recruit's state, in one of its rows; else NaN.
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

    @property
    def weights(self) -> Array:
        """How many real individuals each of the `individuals` stands for."""
        return self.steps["weight"].to_numpy()[first_rows(self.steps)]

    def example(self, steps: Array) -> str:
        """Name the first of the marked steps, for a message."""
        step = self.steps[steps].iloc[0]
        who = self.rows.who(step["position"])
        return f"{who} in {self.rows.when(step['year'])}" if self.rows.unit else who


def link(table: Table, kind: str) -> Histories:
    """Read the lives in a table, taking the living as always seen."""
    rows = read_rows(table, kind)
    table = rows.table
    steps, calendar = in_order(rows)
    steps["continues"] = False
    steps["ahead"] = 0.0
    followed = calendar if rows.ids else None  # without ids, nobody is followed through time
    if followed:
        steps = without_duplicates(rows, steps)
    account_for_columns(rows, steps)
    if followed:
        steps = without_gaps(rows, steps, followed)
        _follow(rows, steps, followed)
    steps["individual"] = np.cumsum(first_rows(steps)) - 1
    mark_births(rows, steps, followed)
    check_lives(rows, steps, followed)
    count_ages(rows, steps, followed)
    stages = ages_as_stages(rows, steps) if kind == "age" else rows.stages
    known = steps["state"].notna()
    counted = {
        "time steps with a known fate": known & steps["survived"].notna(),
        "time steps with an unknown fate": known & steps["survived"].isna(),
        f"time steps left out: unknown {kind}": ~known,
        "time steps with unknown offspring": known & steps["offspring"].isna(),
        "recruits": steps["birth"].notna(),
    }
    for what, marked in counted.items():
        table.count(what, steps["weight"][marked])
    interval = years_per_step(table, rows.clock, calendar.step if calendar else 1.0)
    table.note(ASSUMPTION)
    return Histories(rows, steps, stages, interval)


def in_order(rows: Rows) -> tuple[pd.DataFrame, Calendar | None]:
    """Sort the rows by individual and year, and number their censuses."""
    steps = rows.frame.sort_values(["individual", "year"], kind="stable", ignore_index=True)
    calendar = calendar_of(rows) if rows.unit else None
    steps["census"] = np.searchsorted(calendar.years, steps["year"]) if calendar else 0
    return steps, calendar


def _follow(rows: Rows, steps: pd.DataFrame, calendar: Calendar) -> None:
    """Fill in the fates that the next census shows."""
    followed = calendar.followed[steps["site"], steps["census"]]
    continues = ~last_rows(steps) & (np.diff(steps["census"], append=0) == 1) & followed
    seen_next = steps["state"].shift(-1).where(continues)
    differs = (seen_next - steps["next"]).abs() > 1e-9
    if differs.any():
        step = steps[differs].iloc[0]
        rows.table.caution(
            "fate_differs",
            "In {count} rows the fate is not the {kind} at the next census, as for {who} in "
            "{when}. The fate is used.",
            count=int(differs.sum()),
            kind=rows.kind,
            who=rows.who(step["position"]),
            when=rows.when(step["year"]),
        )
    survived = np.where(continues, 1, np.nan)
    if not rows.fates_given:
        survived[followed & ~continues & ~steps["censored"].to_numpy()] = 0
    steps["continues"] = continues
    steps["next"] = steps["next"].fillna(seen_next)
    steps["survived"] = steps["survived"].fillna(pd.Series(survived))
    censuses = np.arange(len(calendar.years))
    breaks = np.where(calendar.followed, np.inf, censuses)
    next_break = np.minimum.accumulate(breaks[:, ::-1], axis=1)[:, ::-1]
    steps["ahead"] = (next_break - censuses)[steps["site"], steps["census"]]
