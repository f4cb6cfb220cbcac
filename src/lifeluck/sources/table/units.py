"""Units of time, in headings and cells."""

import re
from functools import lru_cache

from lifeluck.sources.containers.items import key

_DAY = 1 / 365.25
_SPELLINGS = {
    1.0: "years year yrs yr y annual annually yearly jahre jahren ans années años anos anni jaar",
    1 / 12: "months month mos mo mon mth mths monthly monate monaten mois meses mesi maanden",
    7 * _DAY: "weeks week wks wk w weekly wochen semaines semanas settimane weken",
    _DAY: "days day d daily tage tagen jours días dias giorni dagen",
    _DAY / 24: "hours hour hrs hr h hourly stunden heures horas",
    10.0: "decades decade",
}
YEARS = {word: years for years, words in _SPELLINGS.items() for word in words.split()}
_NO_UNIT = re.compile(r"[xint]|ages?|class(es)?|groups?|interval|time|steps?|in|of|at|start|to|na")


_STATED = re.compile(
    r"(?i)(?:\b(?:ages?|x|time|intervals?|steps?)(?: \w+){0,2} in|\bunits?\W?) (\w+)"
    r"|\((?:in )?(days|weeks|months|hours)\)|\bage[ _](?:class(?:es)? )?[(\[]?(\w\w+)"
)


def stated_unit(text: str) -> float | None:
    """Return the years in the unit that a title states, as in "Ages in weeks" or "(days)"."""
    for groups in _STATED.findall(text):
        years = years_in("".join(groups))
        if years:
            return years
    return None


def words(text: str) -> list[str]:
    """Return the words of a heading in small letters. "AgeYears" and "age_years" have two."""
    spaced = re.sub("(?<=[A-Za-z][a-z]{2})(?=[A-Z])", " ", text[:200])
    return re.findall(r"[^\W\d_]+", spaced.casefold())


def without_unit(heading: str) -> str:
    """Return the key of a heading such as "age_days" or "Interval in months"."""
    outside = words(re.split(r"[(\[]", heading)[0])
    return "".join(word for word in outside if word not in YEARS and word != "in") or key(heading)


@lru_cache(maxsize=256)
def years_in(text: str) -> float | None:
    """Return the years in the unit that a text names, such as "days" or "(10 days)"."""
    unit = next((word for word in words(text) if word in YEARS), None)
    if unit is None:
        return None
    count = re.search(rf"(?i)(\d+(?:\.\d+)?)[ -]?{unit}\b", text)
    return YEARS[unit] * (float(count[1]) if count else 1)


@lru_cache(maxsize=256)
def unknown_unit(heading: str) -> str:
    """Return what a heading has in brackets, if that may be a unit but is none that we know."""
    inside = heading.replace("[", "(").partition("(")[2]
    return " ".join(word for word in words(inside) if not _NO_UNIT.fullmatch(word))
