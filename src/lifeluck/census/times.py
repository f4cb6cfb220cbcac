"""When each row was recorded: years, seasons or dates, as numbers with a unit."""

import re

import numpy as np
import pandas as pd

from lifeluck.base.arrays import Array
from lifeluck.base.errors import InputError
from lifeluck.census.table import Table, day_of, number, text_of
from lifeluck.sources.containers import numbers
from lifeluck.sources.containers.items import key
from lifeluck.sources.forms.units import YEARS

YEARS_IN = {unit: YEARS[unit] for unit in ("month", "week", "day")}
YEARS_IN |= {"date": YEARS["day"], "monthly date": YEARS["month"]}
_SEASON = re.compile(r"(\d{4})[-/–_](\d\d|\d{4})")
VISITS = 150  # days, within which the visits of one year are one census

_YEAR_LAST = re.compile(r"(\d\d?)[-/.](\d\d?)[-/.](\d{4})")
EXCEL_1970 = 25_569  # a spreadsheet's number for the first day of 1970


def time_of(text: str) -> float:
    """A number; the first year of a season such as 2001/02; or the day of a date."""
    if numbers.is_number(text):
        return number(text)
    season = _SEASON.fullmatch(text)
    if season and str(int(season[1]) + 1).endswith(season[2]):
        return float(season[1])
    day = day_of(text)
    if np.isnan(day):
        raise InputError(f'"{text}" is neither a number nor a date such as 2021-06-30')
    return day


def read_times(table: Table, age: Array) -> tuple[Array, str]:
    """The time of each row, and its unit, which is empty if the rows have no times."""
    heading = table.column("year")
    if heading is None:
        if np.isnan(age).any():
            return np.full(len(age), np.nan), ""
        heading, unit = table.column("age"), "age"
    else:
        unit = key(str(heading)) if key(str(heading)) in YEARS_IN else "year"
    first = text_of(table.frame[heading].iloc[0])
    year_last = _YEAR_LAST.fullmatch(first)
    years = _year_last(table, heading) if year_last else table.numbers(heading, time_of)
    table.require(~np.isnan(years), heading, "is empty")
    if year_last or not np.isnan(day_of(first)):
        return _dated(table, years)
    if unit == "date" and 10_000 < years.min() <= years.max() < 100_000:
        table.notes.append(f"The numbers under {heading} are read as a spreadsheet's dates.")
        return _dated(table, np.floor(years) - EXCEL_1970)
    return years, "year" if unit == "date" else unit


def _dated(table: Table, days: Array) -> tuple[Array, str]:
    """Dates as years if they fall in short seasons, else as months or as they are."""
    dates = np.unique(days)
    spaces = np.diff(dates)
    starts = dates[np.append(True, spaces > 365 - VISITS)]
    start = starts[np.searchsorted(starts, days, "right") - 1]
    if len(starts) > 1 and (days - start).max() < VISITS:
        table.notes.append("The dates of one season are one census, named by the year it starts.")
        first = pd.Timestamp(starts[0], unit="D").year
        return first + np.round((start - starts[0]) * YEARS["day"]), "year"
    months = days.astype("datetime64[D]").astype("datetime64[M]").astype(float)
    if len(spaces) and spaces.min() > 20 and (spaces % spaces.min()).any():
        return months, "monthly date"
    return days, "date"


def _year_last(table: Table, heading: str) -> Array:
    """Days from dates such as 15/06/2021, if the column shows which number is the month."""
    texts = set(map(text_of, table.frame[heading].unique())) - {""}
    readings = []
    for order in (r"\3-\2-\1", r"\3-\1-\2"):
        days = {text: day_of(_YEAR_LAST.sub(order, text)) for text in texts}
        if not np.isnan(list(days.values())).any() and days not in readings:
            readings.append(days)
    if len(readings) != 1:
        table.fail(
            f"{heading}: the day cannot be told from the month. Write dates as 2021-06-30", 0
        )
    return table.converted(heading, readings[0].__getitem__)
