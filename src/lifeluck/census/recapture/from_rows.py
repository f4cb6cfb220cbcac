"""Turn records with a row for each sighting into capture histories."""

import numpy as np
import pandas as pd

from lifeluck.base.arrays import Array
from lifeluck.base.notices import Option
from lifeluck.census.ages import ages_as_stages, count_ages, is_older_than_newborns, mark_births
from lifeluck.census.census_calendar import Calendar, years_per_step
from lifeluck.census.checks import refuse_stage_for_death
from lifeluck.census.gaps import first_rows, last_rows, without_duplicates
from lifeluck.census.headings import IGNORE
from lifeluck.census.histories import in_order
from lifeluck.census.offspring_checks import check_offspring
from lifeluck.census.recapture import captures as symbol
from lifeluck.census.recapture.captures import MOST_OCCASIONS, Captures
from lifeluck.census.rows import Rows, read_rows
from lifeluck.census.table import Table, column_option, first
from lifeluck.census.unused_columns import account_for_columns

MOST_CELLS = 200_000_000


def read_sightings(table: Table, kind: str) -> tuple[Table, Captures]:
    """Return the rows that were read, and their histories. `kind` is "stage" or "age"."""
    rows = read_rows(table, kind, recaptures=True)
    table = rows.table
    steps, calendar = in_order(rows)
    if calendar is None or not rows.ids:
        table.fail("the chance of being seen can be estimated only from records with ids and years")
    # A year without sightings needs no warning here: its detection is 0, and a note says so.
    table.cautions[:] = [notice for notice in table.cautions if notice.code != "missed_census"]
    steps = without_duplicates(rows, steps, recaptures=True)
    account_for_columns(rows, steps)
    check_offspring(rows, steps)
    has_ages = steps["age"].notna().any()
    newborn = (steps["age"].notna() & ~is_older_than_newborns(steps))[first_rows(steps)].to_numpy()
    stages, possible = rows.stages, None
    if kind == "age":
        stages, possible = _age_classes(rows, steps, calendar)
    else:
        ended = last_rows(steps) & (steps["census"] < steps["census"].max()).to_numpy()
        refuse_stage_for_death(rows, steps, ended)

    times = calendar.years[0] + calendar.step * np.arange(_occasions(rows, calendar))
    steps["history"] = np.cumsum(first_rows(steps)) - 1
    steps["occasion"] = ((steps["year"] - times[0]) / calendar.step).round().astype(int)
    if len(times) > MOST_OCCASIONS or len(times) * len(newborn) > MOST_CELLS:
        table.fail(f"{len(newborn):,} histories of {len(times):,} occasions are too many")
    symbols = _sightings(steps, calendar, times)
    _add_fates(rows, steps, symbols)
    _add_deaths(rows, steps, symbols, times)

    clutches = None
    if table.column("offspring") is not None:
        clutches = steps.dropna(subset=["state", "offspring"]).astype({"state": int})
        clutches = clutches.rename(columns={"state": "stage"})
        clutches = clutches[["history", "occasion", "stage", "offspring"]]
    starts = steps[first_rows(steps)]
    return table, Captures(
        symbols,
        starts["weight"].to_numpy(),
        starts["position"].to_numpy(),
        stages,
        [rows.when(time) for time in times],
        years_per_step(table, rows.clock, calendar.step),
        clutches,
        possible,
        newborn if has_ages else None,
    )


def _occasions(rows: Rows, calendar: Calendar) -> int:
    """Count the occasions. One that found nobody is added if the user says that there was one."""
    occasions = 1 + round((calendar.years[-1] - calendar.years[0]) / calendar.step)
    if calendar.followed[:, -1].any():
        occasions += 1
    return occasions


def _age_classes(rows: Rows, steps: pd.DataFrame, calendar: Calendar) -> tuple[list[str], Array]:
    """Make age the state. Return the names of the classes, and which leads to which."""
    table = rows.table
    if steps["age"].isna().all() and not table.options.cohort:
        table.refuse(
            "no_known_age",
            "no age is known, as a first sighting need not be a birth. Name a column of ages by "
            "{age}, or give {cohort} if all were marked at birth",
            age=Option("age"),
            cohort=Option("cohort", True),
        )
    lives = steps.assign(continues=False)
    mark_births(rows, lives, calendar)
    count_ages(rows, lives, calendar)
    # By default the last class starts where too few are left to tell survival from detection.
    at_least = lives["age"].value_counts().sort_index(ascending=False).cumsum()
    oldest = at_least.index[at_least >= 50].to_numpy().max(initial=0)
    # `ages_as_stages` starts the last class at the oldest death, so one is entered at that age.
    lives["survived"] = np.where(lives["age"] == min(oldest, lives["age"].max() - 1), 0, 1)
    names = ages_as_stages(rows, lives)
    steps["state"] = lives["state"]
    possible = np.eye(len(names), k=-1, dtype=bool)
    possible[-1, -1] = True
    return names, possible


def _sightings(steps: pd.DataFrame, calendar: Calendar, times: Array) -> Array:
    """Return the symbols for who was seen, who was missed and who was not looked for."""
    sought = np.zeros((len(calendar.held), len(times)), bool)
    sought[:, ((calendar.years - times[0]) / calendar.step).round().astype(int)] = calendar.held
    sought[:, -1] |= calendar.followed[:, -1]
    last = steps[last_rows(steps)]
    symbols = np.where(sought, symbol.UNSEEN, symbol.NOT_SOUGHT).astype(np.int16)[last["site"]]
    censored = last["censored"].to_numpy()
    after_last = np.arange(len(times)) > last["occasion"].to_numpy()[censored, None]
    symbols[censored] = np.where(after_last, symbol.NOT_SOUGHT, symbols[censored])
    seen = np.nan_to_num(symbol.seen_in(steps["state"].to_numpy()), nan=symbol.SEEN_STAGE_UNKNOWN)
    symbols[steps["history"], steps["occasion"]] = seen
    return symbols


def _add_fates(rows: Rows, steps: pd.DataFrame, symbols: Array) -> None:
    """Enter what a column of fates says about the occasion after each sighting."""
    if not rows.fates_given:
        return
    table = rows.table
    heading = table.column("survived") or table.column("died") or table.column("fate")
    ignore = column_option(IGNORE, str(heading))
    is_last = last_rows(steps)
    returns = (steps["survived"] == 0).to_numpy() & ~is_last
    if returns.any():
        position = steps["position"].iloc[first(returns)]
        table.refuse(
            "dead_returns",
            "the column {heading} says that {who} died, but it is seen later. If that column says "
            "only who was seen at the next census, give {ignore}",
            at=position,
            who=rows.who(position),
            heading=heading,
            ignore=ignore,
        )
    inside = steps[steps["occasion"] + 1 < symbols.shape[1]]
    there = symbols[inside["history"], inside["occasion"] + 1]
    missed = inside[there == symbol.UNSEEN]
    returned = ~is_last[missed.index]
    lived_unseen = (missed["survived"] == 1).to_numpy()
    if (lived_unseen & returned).sum() > 20 and not (lived_unseen & ~returned).any():
        table.refuse(
            "fates_from_sightings",
            "in the column {heading}, only those that were seen again survive. So it seems to be "
            "made from the sightings, and would hide those that lived on unseen. Give {ignore}",
            heading=heading,
            ignore=ignore,
        )
    if missed["survived"].isna().mean() > 0.1:
        table.refuse(
            "fates_partly_known",
            "the column {heading} gives the fates of only some of the unseen. Deaths are seldom "
            "noticed as often as survivals, so give {ignore}. Those found dead can have a row of "
            'their own, with the stage "dead"',
            heading=heading,
            ignore=ignore,
        )
    missed = missed.dropna(subset="survived")
    alive = np.nan_to_num(symbol.known_in(missed["next"].to_numpy()), nan=symbol.KNOWN_ALIVE)
    known = np.where(missed["survived"] == 1, alive, symbol.KNOWN_DEAD)
    symbols[missed["history"], missed["occasion"] + 1] = known
    table.note(f"The fates under {heading} are taken as known, also for those that were missed.")


def _add_deaths(rows: Rows, steps: pd.DataFrame, symbols: Array, times: Array) -> None:
    """Enter the first row in which each individual is dead."""
    last = steps[last_rows(steps)].set_index("individual")
    deaths = rows.deaths.sort_values("year").drop_duplicates("individual")
    deaths = deaths[deaths["individual"].isin(last.index)]
    own = last.loc[deaths["individual"]]
    occasion = np.searchsorted(times, deaths["year"] - 1e-9)
    too_early = occasion <= own["occasion"].to_numpy()
    if too_early.any():
        position = deaths["position"].iloc[first(too_early)]
        rows.table.fail(f"{rows.who(position)} is dead in this row, but is seen later", position)
    is_news = ~(own["survived"] == 0).to_numpy()
    symbols[own["history"][is_news], occasion[is_news]] = symbol.FOUND_DEAD
