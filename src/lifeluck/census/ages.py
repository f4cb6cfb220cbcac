"""Find who was new at each census, and how old everybody is."""

import numpy as np
import pandas as pd

from lifeluck.base.arrays import Array
from lifeluck.base.notices import Option
from lifeluck.census.census_calendar import Calendar
from lifeluck.census.gaps import first_rows
from lifeluck.census.rows import Rows

NO_RECRUITS = "There are no recruits, so those of the first census are taken as newborns."


def mark_births(rows: Rows, steps: pd.DataFrame, calendar: Calendar | None) -> None:
    """Add the columns `birth` and `newborn`. `calendar` is None if lives cannot be followed.

    Recruits are those first seen a time step after a census, or entered with only a fate.
    Where ages are known, those first seen when older than the youngest are late entries.
    """
    first, ages = first_rows(steps), steps["age"]
    entered = (first & steps["state"].isna() & steps["next"].notna()).to_numpy()
    if not (rows.fates_given or rows.table.options.blank_is_zero):
        entered = entered & steps["offspring"].isna().to_numpy()  # else it was there, unclassified
    late = first & is_older_than_newborns(steps)
    newborn = np.zeros(len(steps), bool)
    if calendar:
        follows_a_census = np.roll(calendar.followed, 1, axis=1)
        follows_a_census[:, 0] = False
        newborn = first & follows_a_census[steps["site"], steps["census"]]
        # The youngest are no newborns if they were all there at the start, in several stages.
        youngest_stages = steps["state"][first & ~late].nunique() if rows.kind == "stage" else 1
        if (newborn & ~late).any() or youngest_stages == 1:
            rows.table.count("late entries, older than the youngest", newborn & late)
            newborn &= ~late
    if rows.kind == "age" and ages.notna().any():
        newborn = first & (ages == ages.min()).to_numpy()
    elif rows.table.options.cohort:
        newborn = first
    elif calendar and not (newborn | entered).any():
        newborn = first & ~late & (steps["census"] == 0).to_numpy()
        if steps["state"][newborn].nunique() <= 1 or ages[newborn].nunique() == 1:
            rows.table.note(NO_RECRUITS)
        else:
            rows.table.caution("no_recruits", NO_RECRUITS)
    steps["birth"] = steps["next"].where(entered, steps["state"].where(newborn))
    steps["newborn"] = (newborn & ~entered) | np.roll(entered & steps["continues"], 1)


def is_older_than_newborns(steps: pd.DataFrame) -> Array:
    """Mark the rows whose age is known to exceed the youngest by half a time step or more."""
    ages = steps["age"]
    if ages.isna().all():
        return np.zeros(len(steps), bool)
    gained = ages.diff()[~first_rows(steps) & (steps["census"].diff() == 1)].dropna()
    half_step = gained.median() / 2 if len(gained) else 0
    return (ages - ages.min() > max(half_step - 1e-9, 0)).to_numpy()


def count_ages(rows: Rows, steps: pd.DataFrame, calendar: Calendar | None) -> None:
    """Turn the column `age` into time steps from 0, and fill it in where a birth was seen."""
    given = (steps["age"] - steps["age"].min()) / _spacing(steps["age"])
    if calendar is None:
        steps["age"] = given.round(6)
        return
    now = steps["year"] / calendar.step
    born = now - given if given.notna().any() else now.where(steps["newborn"])
    ages = (now - born.groupby(steps["individual"]).transform("first")).round(6)
    inconsistent = (now - born - ages).abs() > 1e-5
    if rows.kind == "age" and inconsistent.any():
        position = steps["position"][inconsistent].iloc[0]
        problem = "does not grow one time step older at each census"
        rows.table.fail(f"{rows.who(position)} {problem}", position)
    steps["age"] = ages


def _spacing(ages: pd.Series) -> float:
    spaces = np.diff(np.unique(ages.dropna()))
    return float(spaces.min()) if len(spaces) else 1.0


def ages_as_stages(rows: Rows, steps: pd.DataFrame) -> list[str]:
    """Make age the state, and return the names of the age classes.

    The last class starts at `max_age`, or at the greatest age at death.
    """
    table, age, given = rows.table, steps["age"], rows.frame["age"]
    youngest = given.min() if given.notna().any() else 0.0
    spacing = _spacing(given)
    if (age % 1 > 0).any():
        table.fail("the ages are not evenly spaced: give them in whole time steps")
    oldest = age[steps["survived"] == 0].max()
    if table.options.max_age is not None:
        oldest = min((table.options.max_age - youngest) // spacing, age.max())
    if not 0 <= oldest < 1e5:
        table.refuse(
            "no_known_age",
            "no individual of known age died, or {max_age} is below every age. Name a column by "
            "{age}, or give {cohort} if all were first seen at birth",
            max_age=Option("max_age"),
            age=Option("age"),
            cohort=Option("cohort", True),
        )
    steps["state"] = age.clip(upper=oldest)
    steps["next"] = (age + 1).clip(upper=oldest).where(steps["survived"] == 1)
    steps["birth"] = steps["state"].where(age == 0)
    names = [f"{youngest + spacing * k:g}" for k in range(int(oldest) + 1)]
    if ((age > oldest) | ((age == oldest) & (steps["survived"] == 1))).any():
        names[-1] += "+"
    return names
