"""Find where each life starts and ends, and settle its duplicate rows and its gaps."""

from typing import Any

import numpy as np
import pandas as pd

from lifeluck.base.arrays import Array
from lifeluck.base.notices import Notice, Option
from lifeluck.census.census_calendar import Calendar
from lifeluck.census.headings import HEADINGS
from lifeluck.census.rows import Rows
from lifeluck.census.table import first
from lifeluck.census.times import DAY, usual_interval
from lifeluck.sources.table.units import words


def first_rows(steps: pd.DataFrame) -> Array:
    """Mark each individual's first row."""
    return np.diff(steps["individual"], prepend=-1) != 0


def last_rows(steps: pd.DataFrame) -> Array:
    """Mark each individual's last row."""
    return np.roll(first_rows(steps), -1)


def without_duplicates(rows: Rows, steps: pd.DataFrame, recaptures: bool = False) -> pd.DataFrame:
    """Return one row for each individual and census.

    In records of `recaptures`, a second sighting that adds nothing is dropped without asking.
    """
    again = ~first_rows(steps) & (np.diff(steps["census"], prepend=-1) == 0)
    if not again.any():
        return steps
    rule = rows.table.options.duplicates
    if rule is None:
        same_state = (steps["state"].diff() == 0).to_numpy()
        adds_nothing = same_state & steps["offspring"].isna().all() & recaptures
        if (again & ~adds_nothing).any():
            _refuse_duplicate(rows, steps, first(again & ~adds_nothing))
        rule = "first"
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
    _refuse_several_visits(rows, steps, earlier, later)
    _refuse_shared_id(rows, steps, later)
    rows.table.refuse(
        "duplicate_row",
        "{who} has a duplicate row for {when} (see row {row}). Keep one by {first} or {last}, or "
        "add up the offspring of rows with one {kind} by {sum}. If an id is unique only within a "
        "plot, give {ids}",
        at=later,
        who=rows.who(later),
        when=rows.when(steps["year"].iloc[step]),
        row=rows.table.row_numbers[earlier],
        kind=rows.kind,
        first=Option("duplicates", "first"),
        last=Option("duplicates", "last"),
        sum=Option("duplicates", "sum"),
        ids=Option("id", ["plot", "id"]),
    )


def _refuse_several_visits(rows: Rows, steps: pd.DataFrame, earlier: int, later: int) -> None:
    """Stop if two rows of one census are really of two visits in one year."""
    table, days = rows.table, rows.clock.days
    year = table.column("year")
    if year is None:
        return
    choices: dict[str, Any] = {}
    if days is not None and table.text(year, earlier) != table.text(year, later):
        heading = year
        interval = usual_interval(days, DAY)
        if interval is not None and interval < 0.75:
            choices["each_visit"] = Option("interval", interval)
    else:
        others = [name for name in table.cells if name != year and _says_when(name)]
        differing = [x for x in others if table.text(x, earlier) != table.text(x, later)]
        if not differing:
            return
        heading = differing[0]
        choices["one_visit"] = Option("only", {heading: table.text(heading, earlier)})
    template = "{who} has rows for several visits in {when}: {heading} {one} and {other}. "
    if "each_visit" in choices:
        template += "If each visit is a census, give the years between them, as by {each_visit}. "
    if "one_visit" in choices:
        template += "To take one visit a year as the census, give {one_visit}. "
    table.refuse(
        "several_visits",
        template + "To join a year's visits into one census, give {first}, {last} or {sum}",
        at=later,
        who=rows.who(later),
        when=rows.when(steps["year"][steps["position"] == later].iloc[0]),
        heading=heading,
        one=table.text(heading, earlier),
        other=table.text(heading, later),
        **choices | {rule: Option("duplicates", rule) for rule in ("first", "last", "sum")},
    )


def _says_when(heading: str) -> bool:
    return bool(set(words(heading)) & {*HEADINGS["year"], "season", "visit", "session", "survey"})


def _refuse_shared_id(rows: Rows, steps: pd.DataFrame, position: int) -> None:
    """Stop if another column, such as the plot, tells apart the many rows that share an id."""
    table = rows.table
    if steps.duplicated(["individual", "census"]).mean() < 0.1:
        return
    for heading, column in table.cells.items():
        if heading in rows.used or len(column.values) > len(table) / 3:
            continue
        within = steps.assign(within=column.codes[steps["position"]])
        if not within.duplicated(["individual", "census", "within"]).any():
            table.refuse(
                "duplicate_row",
                "{who} has a duplicate row, in another {heading}. If an id is unique only within "
                "its {heading}, give {ids}. If those rows are of one individual, give {duplicates} "
                "with first, last or sum",
                at=position,
                who=rows.who(position),
                heading=heading,
                ids=Option("id", [heading, *rows.ids]),
                duplicates=Option("duplicates"),
            )


def without_gaps(rows: Rows, steps: pd.DataFrame, calendar: Calendar) -> pd.DataFrame:
    """Apply the user's choice to individuals that vanish and return."""
    table, rule = rows.table, rows.table.options.gaps
    seen_again = ~last_rows(steps)
    held_so_far = calendar.held.cumsum(axis=1)
    site, census = steps["site"].to_numpy(), steps["census"].to_numpy()
    next_seen = np.where(seen_again, np.roll(census, -1), census + 1)
    missed = held_so_far[site, next_seen - 1] - held_so_far[site, census]
    explained = steps["next"].notna() | (steps["survived"].isna() & rows.fates_given)
    explained |= steps["censored"]
    vanished = ((missed > 0) & ~explained) | (steps["survived"] == 0)
    returns = seen_again & vanished.to_numpy()
    if not returns.any():
        return steps
    step = first(returns)
    who = rows.who(steps["position"].iloc[step])
    gone = rows.when(calendar.years[census[step] + 1])
    back = rows.when(steps["year"].iloc[step + 1])
    example = f"{who} is not seen in {gone}, but returns in {back}"
    if not missed[step]:
        example = f"{who} is said to be dead by {gone}, but has a row for {back}"
    if returns.sum() > 1:
        example += f" (one of {returns.sum():,} such returns)"
    if rule is None or (rule == "dormant" and rows.kind != "stage"):
        _refuse_gap(rows, example, steps["position"].iloc[step + 1], missed[step] > 0)
    table.count(f"returns, settled by {rule}", returns)
    if rule == "split":
        steps["individual"] = np.cumsum(first_rows(steps) | np.roll(returns, 1))
        return steps
    bias = "Others will have lived on unseen after their last record, so survival is underestimated"
    if rule == "dormant":
        bias = "Others will have stayed dormant to the end, so survival is underestimated"
    elif rows.fates_given:
        bias = "The unseen years are filled in only for survivors, so survival is overestimated"
    table.caution(
        "not_always_seen",
        "The living are not always seen: {example}. {bias}. {remedy}.",
        example=example,
        bias=bias,
        remedy=_detection_remedy(rows),
    )
    steps.loc[returns, "survived"] = np.nan
    return _filled(rows, steps, calendar, np.where(returns, next_seen - census - 1, 0))


def _detection_remedy(rows: Rows) -> Notice:
    template = "Give {option} to estimate the chance of being seen"
    if rows.kind == "size":
        template = (
            "Sort the sizes into stages, and give {option} to estimate the chance of being seen"
        )
    by = "stage" if rows.kind == "stage" and len(rows.stages) > 1 else "constant"
    return Notice("detection", template, option=Option("detection", by))


def _refuse_gap(rows: Rows, example: str, position: int, was_missed: bool) -> None:
    can_be_fitted = was_missed and rows.kind != "size"
    template = "{example}. "
    if was_missed:
        template += (
            "{remedy}. If hardly any are missed, give {fill} to take it as alive meanwhile; "
        )
    else:
        template += "Correct that row, or give {fill} to take it as alive meanwhile; "
    if rows.kind == "stage":
        template += "if it was dormant, {dormant}; "
    template += "if the id was used again for another individual, {split}"
    if was_missed:
        template += "; if some sites were not visited in some years, {sites}"
    rows.table.refuse(
        "gap_in_life",
        template,
        at=position,
        example=example,
        remedy=_detection_remedy(rows),
        together=[_detection_remedy(rows).fields["option"]] if can_be_fitted else [],
        fill=Option("gaps", "fill"),
        dormant=Option("gaps", "dormant"),
        split=Option("gaps", "split"),
        sites=Option("censused_by", "HEADING"),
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
