"""When each row was recorded: years, seasons or dates, as the numbers of censuses."""

import re
from dataclasses import dataclass, field, replace

import numpy as np

from lifeluck.base.arrays import Array
from lifeluck.base.errors import InputError
from lifeluck.base.notices import Notice, Option
from lifeluck.census.table import Table, first
from lifeluck.sources.containers import numbers
from lifeluck.sources.containers.items import cell_text, key
from lifeluck.sources.table import dates, units
from lifeluck.sources.table.column import Column

DAY, MONTH = units.YEARS["day"], units.YEARS["month"]
SEASON_DAYS = 150  # within which the visits of one year are one census
EXCEL_1970 = 25_569  # a spreadsheet's number for the first day of 1970
_SEASON = re.compile(r"(\d{4}) ?[-/–_] ?(\d\d|\d{4})")
_DIGITS = re.compile(r"(1[89]\d\d|20\d\d)(0[1-9]|1[0-2])([0-3]\d)?")  # 20150615, or 201506
_WITHOUT_UNIT = ("census", "time", "occasion", "age", "t", "step", "timestep")


@dataclass(frozen=True)
class Clock:
    """What the times of the rows count.

    Attributes
    ----------
    unit : "year" for plain numbers, "age", "date" for days, "monthly date", or "visit" for
        numbered visits. It is empty if the rows have no times.
    years : the length of that unit, or None if nothing says what it is.
    names : the names of numbered visits.
    days : the distinct dates, if the records have dates.
    """

    unit: str = ""
    years: float | None = None
    names: dict[float, str] = field(default_factory=dict)
    days: Array | None = None

    def name(self, time: float) -> str:
        """Name a census, for a message."""
        if self.unit == "date":
            return str(np.datetime64(int(time), "D"))
        if self.unit == "monthly date":
            return str(np.datetime64(int(time), "M"))
        return self.names.get(time, f"{time:.10g}")

    def time(self, given: object) -> float:
        """Return the time of a census that the user names, or NaN if it cannot be one."""
        text = cell_text(given)
        if self.unit == "visit":
            return next((time for time, name in self.names.items() if name == text), np.nan)
        if self.unit.endswith("date"):
            if not dates.is_date(text):
                return np.nan
            day = np.floor(dates.days_of([text]))
            return float((day if self.unit == "date" else _months(day))[0])
        if _is_season(text):
            return float(text[:4])
        return numbers.parse(text, {"."}) if numbers.is_number(text) else np.nan


def is_even(times: Array) -> bool:
    """Return True if distinct, sorted times are whole steps apart, and few steps are missed."""
    if len(times) < 2:
        return True
    steps = (times - times[0]) / np.diff(times).min()
    return bool(steps[-1] < 2 * len(times) and np.abs(steps - steps.round()).max() <= 1e-6)


def read_times(table: Table, column: Column, is_age: bool = False) -> tuple[Array, Clock]:
    """Return the time in each cell of a column, and what it counts."""
    given = [text for text in column.texts[:1000] if not numbers.is_missing(text)]
    if given and all(map(_is_season, given)):
        times, clock = column.converted(_first_year), Clock("year", 1.0)
    elif any(dates.is_date(text) for text in given if not numbers.is_number(text)):
        times, clock = np.floor(column.dates()), Clock("date")
    else:
        times, clock = _numbered(table, column, is_age)
    if np.isnan(times).any():
        table.fail(f"{column.heading} is empty", first(np.isnan(times)))
    if clock.unit == "date":
        days = np.unique(times)
        times, clock = _dated(table, times)
        return times, replace(clock, days=days)
    interval = table.options.interval
    if interval and interval > 0 and clock.years and not is_age and not is_even(np.unique(times)):
        return _visits(table, times, clock, interval) or (times, clock)
    return times, clock


def _is_season(text: str) -> bool:
    season = _SEASON.fullmatch(text)
    return season is not None and str(int(season[1]) + 1).endswith(season[2])


def _first_year(season: str) -> float:
    if not _is_season(season):
        raise InputError(f'"{season}" is not a season such as 2001/02')
    return float(season[:4])


def _numbered(table: Table, column: Column, is_age: bool) -> tuple[Array, Clock]:
    """Read numbers, in the unit that their heading names."""
    times = column.numbers()
    if "date" in units.words(column.heading) and ((times > 10_000) & (times < 100_000)).all():
        table.note(f"The numbers under {column.heading} are read as a spreadsheet's dates.")
        return np.floor(times) - EXCEL_1970, Clock("date")
    digits = [_DIGITS.fullmatch(text) for text in column.texts] if times.min() > 1e5 else []
    if digits and all(digits):
        written = ["-".join(filter(None, found.groups())) for found in digits if found]
        return replace(column, values=written).dates(), Clock("date")
    years = column.years_per_unit or _years_in_singular(column.heading)
    if key(column.heading) == "year":
        years = years or 1.0
    unknown = units.unknown_unit(column.heading) or units.unknown_unit(f"({column.unit})")
    if years is None and unknown and table.options.interval is None:
        table.refuse(
            "unknown_unit",
            '{heading}: "{unit}" is not a unit of time that lifeluck knows. Give the years from '
            "one census to the next by {option}",
            heading=column.heading,
            unit=unknown,
            option=Option("interval"),
        )
    if years is None and ((times > 1500) & (times < 2200)).all():
        years = 1.0
    is_said = years or table.options.interval or table.attrs.get("interval")
    if not is_said and key(column.heading) not in _WITHOUT_UNIT:
        table.caution(
            "step_without_unit",
            "The numbers under {heading} are taken to be years. If they are not, give the years "
            "from one census to the next by {option}.",
            heading=column.heading,
            option=Option("interval"),
        )
    return times, Clock("age" if is_age else "year", years)


def _years_in_singular(heading: str) -> float | None:
    """Return the length of a unit such as "jour" or "Woche", which is known in the plural."""
    plurals = [key(heading) + ending for ending in ("s", "n", "e", "es")]
    return next((units.YEARS[x] for x in plurals if x in units.YEARS and len(x) > 3), None)


def _dated(table: Table, days: Array) -> tuple[Array, Clock]:
    """Take dates as they are if they are evenly spaced, and else as years, months or visits."""
    distinct = np.unique(days)
    spaces = np.diff(distinct)
    as_days = Clock("date", DAY)
    interval = table.options.interval
    if len(spaces) > 1 and is_even(distinct):
        years_apart = spaces.min() * DAY
        if years_apart < 0.5 or abs(years_apart - round(years_apart)) > 0.03:
            return days, as_days
    starts = distinct[np.append(True, spaces > 365 - SEASON_DAYS)]
    start = starts[np.searchsorted(starts, days, "right") - 1]
    is_seasonal = len(starts) > 1 and (days - start).max() < SEASON_DAYS
    within_years = interval is not None and 0 < interval < 0.75 and (days > start).any()
    if is_seasonal and not within_years:
        return _seasons(table, start, starts)
    if within_years and spaces.max() > 1.2 * spaces.min():
        visits = _visits(table, days, as_days, interval or 1.0)
        if visits:
            return visits
    if is_even(distinct):
        return days, as_days
    if spaces.min() > 20 and is_even(np.unique(_months(distinct))):
        return _months(days), Clock("monthly date", MONTH)
    if interval is not None and interval > 0:
        return _visits(table, days, as_days, interval) or _calendar_years(table, days, interval)
    return days, as_days


def _months(days: Array) -> Array:
    return days.astype("datetime64[D]").astype("datetime64[M]").astype(float)


def _years(days: Array) -> Array:
    return 1970 + days.astype("datetime64[D]").astype("datetime64[Y]").astype(float)


def _seasons(table: Table, start: Array, starts: Array) -> tuple[Array, Clock]:
    """Name each field season by its year. `start` is the first day of each row's season."""
    years_apart = np.diff(starts) * DAY
    typical = float(np.median(years_apart))
    drifts = np.ptp((starts - starts[0]) * DAY - np.round((starts - starts[0]) * DAY)) > 0.45
    if drifts:  # the censuses move through the year, so their step is no whole number of years
        interval = table.options.interval or typical
        found = _visits(table, start, Clock("date", DAY), interval)
        if found:
            return found
    table.note("The dates of one season are one census, named by the year it starts.")
    return _years(starts)[0] + np.round((start - starts[0]) * DAY), Clock("year", 1.0)


def _visits(
    table: Table, times: Array, clock: Clock, interval: float
) -> tuple[Array, Clock] | None:
    """Number the visits, taking them as about `interval` years apart. Return None if they are not.

    Times that lie close together are one visit.
    """
    step = interval / (clock.years or 1.0)
    found = _starts_of_visits(np.unique(times), step)
    if found is None:
        return None
    starts, numbered = found
    visit = np.searchsorted(starts, times, "right") - 1
    lengths = np.diff(starts) / np.diff(numbered) / step * interval
    if lengths.max() > 1.25 * lengths.min():
        table.caution(
            "uneven_steps",
            "The time steps last from {least:.3g} to {most:.3g} years, but are taken as equal. "
            "Survival is an average over short and long ones.",
            least=lengths.min(),
            most=lengths.max(),
        )
    table.note(f"The records fall into {len(starts)} visits, each of which is a census.")
    names = {number: clock.name(start) for number, start in zip(numbered, starts, strict=True)}
    return numbered[visit], Clock("visit", interval, names)


def _starts_of_visits(distinct: Array, step: float) -> tuple[Array, Array] | None:
    """Return when each visit starts, and its number of steps from the first, or else None."""
    starts = distinct[np.append(True, np.diff(distinct) > 0.4 * step)]
    since_start = distinct - starts[np.searchsorted(starts, distinct, "right") - 1]
    if len(starts) < 2 or since_start.max() > 0.6 * step:
        return None
    steps = np.maximum(np.floor(np.diff(starts) / step + 0.499), 1)
    numbered = np.append(0, np.cumsum(steps))
    return (starts, numbered) if is_even(numbered) else None


def _calendar_years(table: Table, days: Array, interval: float) -> tuple[Array, Clock]:
    if interval != 1:
        return days, Clock("date", DAY)
    table.caution(
        "calendar_years",
        "The dates fall into no short seasons, so each calendar year is taken as one census.",
    )
    return _years(days), Clock("year", 1.0)


def usual_interval(times: Array, years_per_unit: float) -> float | None:
    """Return years between visits under which the times can be read, to suggest to the user."""
    distinct = np.unique(times)
    spaces = np.diff(distinct) * years_per_unit
    between_visits = spaces[spaces > 0.25 * np.quantile(spaces, 0.95)]
    usual = between_visits[between_visits < 2.5 * np.median(between_visits)].mean()
    visits_a_year = round(1 / usual)
    if 1 <= visits_a_year <= 12 and abs(usual * visits_a_year - 1) < 0.1:
        usual = 1 / visits_a_year
    found = _starts_of_visits(distinct, usual / years_per_unit)
    if found is not None and len(found[0]) > 2:
        starts, numbered = found
        if abs((starts[-1] - starts[0]) * years_per_unit / numbered[-1] / usual - 1) < 0.1:
            return float(f"{usual:.3g}")
    return None


def uneven_censuses(times: Array, clock: Clock) -> Notice:
    """Return the refusal of censuses that are no whole time steps apart."""
    shortest, longest = np.diff(times).argmin(), np.diff(times).argmax()
    template = (
        "the censuses are not evenly spaced: one time step is from {short}, another from {long}. "
        "Give each census one number, and name that column by {year}"
    )
    interval = usual_interval(times, clock.years) if clock.years and clock.unit != "age" else None
    if interval is not None:
        template += ". Or give {interval} to take the visits as that many years apart"
    elif clock.unit == "year" and times[0] < 30 and 70 < times[-1] < 100:
        template += ". Write years with four digits"
    elif clock.unit == "date" and np.ptp(times) * DAY > 2:
        interval = 1
        template += ". Or give {interval} to take each calendar year as a census"
    return Notice(
        "uneven_censuses",
        template,
        short=" to ".join(map(clock.name, times[shortest : shortest + 2])),
        long=" to ".join(map(clock.name, times[longest : longest + 2])),
        year=Option("year"),
        interval=Option("interval", interval),
    )
