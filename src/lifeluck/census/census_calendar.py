"""The censuses of a study: when they were, and which of them another followed."""

from dataclasses import dataclass

import numpy as np

from lifeluck.base.arrays import Array
from lifeluck.base.notices import Option
from lifeluck.census.rows import Rows
from lifeluck.census.table import text_of
from lifeluck.census.times import time_of
from lifeluck.sources.containers.numbers import is_number


@dataclass(frozen=True)
class Calendar:
    """The `years` with a census, and whether each was `followed` by one a time `step` later."""

    years: Array
    followed: Array
    step: float


def calendar_of(rows: Rows) -> Calendar:
    table, years = rows.table, rows.censuses
    complete = table.options.complete or rows.unit == "age"
    if rows.unit == "age" and not rows.fates_given:
        table.note("With ages and no years, every life is taken to end in its last row.")
    step = float(np.diff(years).min()) if len(years) > 1 else 1.0
    ticks = (years - years[0]) / step
    sparse = ticks[-1] >= (1e6 if complete else 2 * len(years))
    if sparse or np.abs(ticks - ticks.round()).max() > 1e-6:
        _refuse_uneven(rows)
    ticks = ticks.round().astype(int)
    if complete:
        every = years[0] + step * np.arange(ticks[-1] + 1)
        every[ticks] = years
        return Calendar(every, np.ones(len(every), bool), step)
    followed = np.append(np.diff(ticks) == 1, _last_census(rows) > years[-1])
    missed = years[:-1][~followed[:-1]] + step
    if len(missed) and not rows.fates_given:
        table.caution(
            "missed_census",
            "Nobody was seen in {years}. That is read as a missed census, so the fates before it "
            "are unknown. If all had died, give {option}.",
            years=", ".join(map(rows.when, missed[:5])),
            option=Option("complete", True),
        )
    return Calendar(years, followed, step)


def _refuse_uneven(rows: Rows) -> None:
    years = rows.censuses
    shortest, longest = np.diff(years).argmin(), np.diff(years).argmax()
    rows.table.refuse(
        "uneven_censuses",
        "the censuses are not evenly spaced: one time step is from {short}, another from {long}. "
        "Give each census one number, and name that column by {option}",
        short=" to ".join(map(rows.when, years[shortest : shortest + 2])),
        long=" to ".join(map(rows.when, years[longest : longest + 2])),
        option=Option("year"),
    )


def _last_census(rows: Rows) -> float:
    given, latest = rows.table.options.last_census, rows.censuses[-1]
    if given is None:
        return latest
    if rows.unit != "date" and not is_number(text_of(given)):
        rows.table.refuse(
            "bad_last_census",
            "the last census must be a year, not {given}. If all had died, give {option}",
            given=given,
            option=Option("complete", True),
        )
    last = time_of(text_of(given))
    if last < latest:
        rows.table.fail(f"the last census is {given}, but there are records of {rows.when(latest)}")
    return last
