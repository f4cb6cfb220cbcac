"""The censuses of a study: when they were, where, and which of them another followed."""

from dataclasses import dataclass

import numpy as np

from lifeluck.base.arrays import Array
from lifeluck.base.notices import Option
from lifeluck.census.options import as_list
from lifeluck.census.rows import Rows
from lifeluck.census.table import Table
from lifeluck.census.times import Clock, is_even, uneven_censuses

LONGEST_STEP = 50  # years; beyond it the numbers of the censuses are no years
DOUBTFUL_STEP = 5  # years; a step this long needs a unit to be believed


@dataclass(frozen=True)
class Calendar:
    """The `years` with a census, and the time `step` between them.

    `held` and `followed` have a row for each site and a column for each census. They say whether
    the census was held there, and whether another was held there a time step later.
    """

    years: Array
    step: float
    held: Array
    followed: Array


def calendar_of(rows: Rows) -> Calendar:
    table, years = rows.table, np.unique(rows.visits["year"])
    complete = table.options.complete or rows.unit == "age"
    if rows.unit == "age" and not rows.fates_given:
        table.note("With ages and no years, every life is taken to end in its last row.")
    step = float(np.diff(years).min()) if len(years) > 1 else 1.0
    ticks = (years - years[0]) / step
    is_regular = is_even(years)
    if complete:  # Then any number of censuses in between may have found nobody.
        is_regular = np.abs(ticks - ticks.round()).max() <= 1e-6 and ticks[-1] < 1e6
    if not is_regular:
        table.fail(uneven_censuses(years, rows.clock))
    ticks = ticks.round().astype(int)
    sites = int(rows.visits["site"].max()) + 1
    if complete:
        every = years[0] + step * np.arange(ticks[-1] + 1)
        every[ticks] = years
        always = np.ones((sites, len(every)), bool)
        return Calendar(every, step, always, always)
    held = np.zeros((sites, len(years)), bool)
    held[rows.visits["site"], np.searchsorted(years, rows.visits["year"])] = True
    next_step = np.append(np.diff(ticks) == 1, _last_census(rows, years[-1]) > years[-1])
    followed = held & next_step & np.column_stack([held[:, 1:], held[:, -1]])
    skipped = [rows.clock.time(census) for census in as_list(table.options.skip_census)]
    missed = np.setdiff1d(years[:-1][~next_step[:-1]] + step, skipped)
    if len(missed) and not rows.fates_given:
        table.caution(
            "missed_census",
            "Nobody was seen in {years}. That is read as a missed census, so the fates before it "
            "are unknown. If all had died, give {option}.",
            years=", ".join(map(rows.when, missed[:5])),
            option=Option("complete", True),
        )
    return Calendar(years, step, held, followed)


def _last_census(rows: Rows, latest: float) -> float:
    given = rows.table.options.last_census
    if given is None:
        return latest
    last = rows.clock.time(given)
    if np.isnan(last):
        rows.table.refuse(
            "bad_last_census",
            "the last census must be written as {example} is, not {given}. If all had died, give "
            "{option}",
            example=rows.when(latest),
            given=given,
            option=Option("complete", True),
        )
    if last < latest:
        rows.table.refuse(
            "early_last_census",
            "the last census is {given}, but there are records of {latest}. To leave those out, "
            "give {option}",
            given=given,
            latest=rows.when(latest),
            option=Option("skip_census", rows.when(latest)),
        )
    return last


def years_per_step(table: Table, clock: Clock, step: float) -> float:
    """Return the years from one census to the next, which are `step` apart on the clock."""
    if table.options.interval is not None:
        return table.options.interval
    simulated = table.attrs.get("interval")
    years = step * (simulated or clock.years or 1.0)
    if years > LONGEST_STEP and simulated is None:
        template = (
            "the censuses seem to be {years:g} years apart. Give the true years from one census "
            "to the next by {option}"
        )
        table.refuse("long_step", template, years=years, option=Option("interval"))
    if years >= DOUBTFUL_STEP and not (simulated or clock.years):
        table.caution(
            "step_without_unit",
            "The censuses are {years:g} apart, and no heading names the unit, so it is taken to be "
            "years. Give the years from one census to the next by {option}.",
            years=years,
            option=Option("interval"),
        )
    table.note(f"A time step is taken to be {years:.3g} {'year' if years == 1 else 'years'}.")
    return years
