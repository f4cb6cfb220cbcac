"""Dates as people write them. The order of day and month is never guessed."""

import calendar
import re
from collections.abc import Sequence
from datetime import date

from lifeluck.base.errors import InputError

_MONTH_NAMES = (
    "january february march april may june july august september october november december"
)
MONTHS = {
    spelling: number
    for number, name in enumerate(_MONTH_NAMES.split(), 1)
    for spelling in (name, name[:3], name[:4])
}
_TIME_OF_DAY = re.compile(
    r"(?i)[ T_](\d\d?):(\d\d)(?::(\d\d(?:\.\d+)?))? ?([ap]m)? ?(?:Z|UTC|GMT|[-+]\d\d(?::?\d\d)?)?$"
)
_PARTS = re.compile(r"(?i)(\d+)(?:st|nd|rd|th)?|([a-z]+)")
_ORDERS = {3: ("ymd", "dmy", "mdy"), 2: ("ym", "my")}
_FIRST_DAY = date(1970, 1, 1)
_LAST_SHORT_YEAR = 68  # as in R, 68 is 2068 and 69 is 1969


def is_date(text: str) -> bool:
    """Return True if the text is a date under some order of day, month and year."""
    return bool(_readings(text))


def check_date(text: str) -> None:
    if not is_date(text):
        raise InputError(f'"{text[:40]}" is not a date such as 2021-06-30')


def is_month(text: str) -> bool:
    """Return True for a date without a day, such as 2015-04 or April 2015."""
    return any(len(order) == 2 for order in _readings(text))


def days_of(texts: Sequence[str]) -> list[float]:
    """Return the days since 1970 of one column's dates. A time of day gives a fraction.

    A date such as 03/04/2021 is read in the one order that fits the whole column. A month without
    a day stands for its first day.
    """
    readings = [_readings(text) for text in texts]
    orders = {"ymd", "dmy", "mdy"}
    for text, own in zip(texts, readings, strict=True):
        if not own:
            check_date(text)
        if not _is_plain_date(text, own):
            orders &= own.keys()
    days = []
    for text, own in zip(texts, readings, strict=True):
        possible = set(own.values())
        if not _is_plain_date(text, own):
            possible = {own[order] for order in orders}
        if len(possible) != 1:
            raise InputError(
                f'in "{text}" the day cannot be told from the month. Write dates as 2021-06-30'
            )
        days.append(possible.pop())
    return days


def _is_plain_date(text: str, readings: dict[str, float]) -> bool:
    """Return True if a date says nothing about the order in others: 2021-06-30 or 30 June 2021."""
    has_month_name = re.search(r"(?i)[a-z]{3}", _TIME_OF_DAY.sub("", text)) is not None
    return has_month_name or not readings.keys() & {"dmy", "mdy"}


def _readings(text: str) -> dict[str, float]:
    """Return the day that a text means, under each order of its parts that gives a real date."""
    fraction = 0.0
    clock = _TIME_OF_DAY.search(text)
    if clock:
        hours = int(clock[1])
        if clock[4]:
            hours = hours % 12 + (12 if clock[4].lower() == "pm" else 0)
        fraction = (hours + int(clock[2]) / 60 + float(clock[3] or 0) / 3600) / 24
        text = text[: clock.start()]
    if not re.fullmatch(r"[0-9A-Za-z][-/., _0-9A-Za-z]{4,30}", text):
        return {}
    parts = [number or word.lower() for number, word in _PARTS.findall(text)]
    if len(parts) == 2 and re.fullmatch(r"\d+[.,]\d+", text):  # a decimal number
        return {}
    readings = {}
    for order in _ORDERS.get(len(parts), ()):
        day = _day(dict(zip(order, parts, strict=True)), order)
        if day is not None:
            readings[order] = day + fraction
    return readings


def _day(parts: dict[str, str], order: str) -> int | None:
    year, month, day = parts["y"], parts["m"], parts.get("d", "1")
    if not (year.isdecimal() and day.isdecimal() and len(day) <= 2):
        return None
    may_be_short = order in ("dmy", "mdy") or (order == "my" and month in MONTHS)
    if len(year) == 2 and may_be_short:
        year = ("20" if int(year) <= _LAST_SHORT_YEAR else "19") + year
    month_number = int(month) if month.isdecimal() and len(month) <= 2 else MONTHS.get(month, 0)
    if len(year) != 4 or int(year) < 1000 or not 1 <= month_number <= 12:
        return None
    if not 1 <= int(day) <= calendar.monthrange(int(year), month_number)[1]:
        return None
    return (date(int(year), month_number, int(day)) - _FIRST_DAY).days
