"""Settle two faults of a life's records: duplicate rows, and gaps after which it returns."""

import numpy as np
import pandas as pd

from lifeluck.base.arrays import Array
from lifeluck.base.notices import Option
from lifeluck.census.census_calendar import Calendar
from lifeluck.census.rows import Rows
from lifeluck.census.table import first


def first_rows(steps: pd.DataFrame) -> Array:
    """Mark each individual's first row."""
    return np.diff(steps["individual"], prepend=-1) != 0


def last_rows(steps: pd.DataFrame) -> Array:
    """Mark each individual's last row."""
    return np.roll(first_rows(steps), -1)


def without_duplicates(rows: Rows, steps: pd.DataFrame) -> pd.DataFrame:
    """Return one row for each individual and census."""
    again = ~first_rows(steps) & (np.diff(steps["census"], prepend=-1) == 0)
    if not again.any():
        return steps
    rule = rows.table.options.duplicates
    if rule is None:
        _refuse_duplicate(rows, steps, first(again))
    if rule == "sum":
        other_state = again & (steps["state"].diff().abs() > 0).to_numpy()
        if other_state.any():
            _refuse_duplicate(rows, steps, first(other_state))
        group = np.cumsum(~again) - 1
        steps["offspring"] = np.bincount(group, steps["offspring"])[group]
    rows.table.count(f"duplicate rows, settled by {rule}", again)
    dropped = np.roll(again, -1) if rule == "last" else again
    return steps[~dropped].reset_index(drop=True)


def _refuse_duplicate(rows: Rows, steps: pd.DataFrame, step: int) -> None:
    earlier, later = steps["position"].iloc[step - 1 : step + 1]
    rows.table.refuse(
        "duplicate_row",
        "{who} has a duplicate row for {when} (see row {row}). Keep one by {first} or {last}, or "
        "add up the offspring of rows with one {kind} by {sum}. If an id is unique only within a "
        "plot, give {ids}",
        at=later,
        who=rows.who(later),
        when=rows.when(steps["year"].iloc[step]),
        row=rows.table.frame.index[earlier],
        kind=rows.kind,
        first=Option("duplicates", "first"),
        last=Option("duplicates", "last"),
        sum=Option("duplicates", "sum"),
        ids=Option("id", ["plot", "id"]),
    )


def without_gaps(rows: Rows, steps: pd.DataFrame, calendar: Calendar) -> pd.DataFrame:
    """Apply the user's choice to individuals that vanish and return."""
    table, rule = rows.table, rows.table.options.gaps
    seen_again = ~last_rows(steps)
    missed = np.where(seen_again, np.diff(steps["census"], append=0) - 1, 0)
    explained = steps["next"].notna() | (steps["survived"].isna() & rows.fates_given)
    vanished = ((missed > 0) & ~explained) | (steps["survived"] == 0)
    returns = seen_again & vanished.to_numpy()
    if not returns.any():
        return steps
    step = first(returns)
    example = (
        f"{rows.who(steps['position'].iloc[step])} is {'not seen' if missed[step] else 'dead'} in "
        f"{rows.when(calendar.years[steps['census'].iloc[step] + 1])}, but returns in "
        f"{rows.when(steps['year'].iloc[step + 1])} (returns in all: {returns.sum()})"
    )
    if rule is None or (rule == "dormant" and rows.kind != "stage"):
        _refuse_gap(rows, example, steps["position"].iloc[step + 1])
    table.count(f"returns, settled by {rule}", returns)
    if rule == "split":
        steps["individual"] = np.cumsum(first_rows(steps) | np.roll(returns, 1))
        return steps
    table.caution(
        "not_always_seen",
        "The living are not always seen: {example}. Others will have lived on unseen after their "
        "last record, so survival is underestimated.",
        example=example,
    )
    steps.loc[returns, "survived"] = np.nan
    return _filled(rows, steps, calendar, np.where(returns, missed, 0))


def _refuse_gap(rows: Rows, example: str, position: int) -> None:
    template = "{example}. Give {fill} to take it as alive meanwhile, "
    if rows.kind == "stage":
        template += "{dormant} to give it a stage of that name, "
    rows.table.refuse(
        "gap_in_life",
        template + "or {split} if the id was used again for another individual",
        at=position,
        example=example,
        fill=Option("gaps", "fill"),
        dormant=Option("gaps", "dormant"),
        split=Option("gaps", "split"),
    )


def _filled(rows: Rows, steps: pd.DataFrame, calendar: Calendar, missed: Array) -> pd.DataFrame:
    """Add a row for each of the censuses that were `missed` after a step."""
    copies = 1 + missed
    steps = steps.loc[steps.index.repeat(copies)].reset_index(drop=True)
    since_seen = np.arange(len(steps)) - np.repeat(np.cumsum(copies) - copies, copies)
    unseen = since_seen > 0
    rows.table.count("time steps added for the unseen", unseen)
    steps["census"] += since_seen
    steps["year"] = calendar.years[steps["census"]]
    steps.loc[unseen, ["offspring", "age"]] = np.nan
    if rows.table.options.gaps == "dormant":
        if "dormant" not in rows.stages:
            rows.stages.append("dormant")
        steps.loc[unseen, ["state", "offspring"]] = rows.stages.index("dormant"), 0
    elif rows.kind == "size":
        steps.loc[unseen, "state"] = np.nan
    return steps
