"""A table of records: which column is which, and its cells as numbers or labels."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, NoReturn

import numpy as np
import pandas as pd

from lifeluck.base.arrays import Array
from lifeluck.base.errors import InputError
from lifeluck.census.options import HEADINGS, Options, listed
from lifeluck.sources.containers import numbers
from lifeluck.sources.containers.items import cell_text, key
from lifeluck.sources.tables import read_tables

TRUTHS = dict.fromkeys(("true", "t", "yes", "y", "alive", "survived"), 1.0) | dict.fromkeys(
    ("false", "f", "no", "n", "dead", "died"), 0.0
)
_DATE = re.compile(r"\d{4}\W\d\d?\W\d\d?( 00:00:00)?|.*[A-Za-z]{3}.*\W\d{4}")


@dataclass
class Table:
    """Rows whose index is their number in the file, and all that is said about them on the way.

    `cautions` are the notes that put a result in doubt. `counts` says where every row went.
    """

    frame: pd.DataFrame
    place: str
    options: Options
    notes: list[str] = field(default_factory=list)
    cautions: list[str] = field(default_factory=list)
    counts: dict[str, int] = field(default_factory=dict)

    def fail(self, message: str, position: int | None = None) -> NoReturn:
        row = "" if position is None else f", row {self.frame.index[position]}"
        raise InputError(f"{self.place}{row}: {message}")

    def count(self, what: str, rows: Any) -> int:
        if total := int(np.sum(rows)):
            self.counts[what] = self.counts.get(what, 0) + total
        return total

    def part(self, rows: Any, name: str = "") -> "Table":
        """Some rows, to be read afresh."""
        place = ", ".join(filter(None, [self.place, name]))
        return Table(self.frame[rows], place, self.options, list(self.notes), list(self.cautions))

    def heading(self, name: Any, option: str) -> Any:
        """The column that the user names, in any letter case."""
        found = [c for c in self.frame if c == name] or self._like(key(cell_text(name)))
        if len(found) != 1:
            problem = f"{len(found)} columns are called" if found else "there is no column"
            self.fail(f"{option}: {problem} {name!r}. {self.headings}")
        return found[0]

    def _like(self, name: str) -> list[Any]:
        return [column for column in self.frame if key(cell_text(column)) == name]

    @property
    def headings(self) -> str:
        names = [str(column) for column in self.frame]
        return f"The columns are {', '.join(names[:15])}{', ...' * (len(names) > 15)}"

    def column(self, role: str) -> Any:
        """The heading of the column with this role, or None."""
        if (name := getattr(self.options, role)) is not None:
            return self.heading(name, role)
        taken = {key(str(n)) for other in HEADINGS for n in listed(getattr(self.options, other))}
        taken -= {"age"} if self.options.stage == "age" else set()  # which names no column
        known = [name for name in HEADINGS[role] if name not in taken and self._like(name)]
        if not known:
            return None
        heading = self.heading(known[0], role)
        if known[0] != HEADINGS[role][0]:
            if len(known) > 1 and role in ("id", "stage", "offspring"):
                self.fail(f"{' or '.join(known)} could be the {role}: choose with {role}=")
            if (note := f"The column {heading} is read as the {role}.") not in self.notes:
                self.notes.append(note)
        return heading

    def converted(self, heading: Any, convert: Callable[[str], float]) -> Array:
        """A column through a function of its text, which is called once for each value."""
        codes, values = pd.factorize(self.frame[heading])
        found = np.full(len(values) + 1, np.nan)
        for code, text in enumerate(map(text_of, values)):
            try:
                found[code] = convert(text) if text else np.nan
            except InputError as error:
                self.fail(f"{heading}: {error}", int(np.argmax(codes == code)))
        return found[codes]

    def numbers(self, heading: Any, convert: Callable[[str], float] | None = None) -> Array:
        """Floats, with NaN for an empty cell, and throughout if there is no such column."""
        if heading is None:
            return np.full(len(self.frame), np.nan)
        if not pd.api.types.is_numeric_dtype(column := self.frame[heading]):
            return self.converted(heading, convert or number)
        values = column.to_numpy(float, na_value=np.nan, copy=True)
        self.require(~np.isinf(values), heading, "is not finite")
        return values

    def truths(self, heading: Any) -> Array:
        values = self.numbers(
            heading, lambda t: TRUTHS[t.lower()] if t.lower() in TRUTHS else number(t)
        )
        self.require(np.isin(values, (0, 1)) | np.isnan(values), heading, "is neither 0 nor 1")
        return values

    def groups(self, heading: Any) -> tuple[Array, list[str]]:
        """A code for each row, -1 if it is empty, and the label of each code."""
        labels: dict[str, int] = {}
        codes = self.converted(heading, lambda text: labels.setdefault(text, len(labels)))
        return np.nan_to_num(codes, nan=-1).astype(int), list(labels)

    def require(self, good: Array, heading: Any, problem: str) -> None:
        for position in np.flatnonzero(~good)[:1]:
            value = text_of(self.frame[heading].iloc[position])
            self.fail(" ".join(filter(None, [str(heading), value, problem])), position)


def text_of(value: Any) -> str:
    """A cell as a label; empty if it marks a missing value."""
    text = "" if pd.isna(value) else cell_text(value)
    return "" if numbers.is_missing(text) and text.lower() != "none" else text


def number(text: str) -> float:
    return numbers.parse(text, {"."})


def day_of(text: str) -> float:
    """Days since 1970, from a date that can be read in only one way; else NaN."""
    if not _DATE.fullmatch(text := text.replace("_", " ")):
        return np.nan
    date = pd.to_datetime(text, errors="coerce")
    return np.nan if pd.isna(date) else float((date - pd.Timestamp(0)).days)


def open_table(records: Any, options: Options) -> Table:
    if isinstance(records, pd.DataFrame):
        table = Table(_flat(records), "the records", options)
    else:
        named = [name for role in HEADINGS for name in listed(getattr(options, role))]
        known = [*map(str, named), *(name for names in HEADINGS.values() for name in names)]
        found = read_tables(records, columns=known, encoding=options.encoding)
        frame = _chosen(found, set(map(key, known)), options.table, str(records))
        table = Table(frame, frame.attrs["place"], options)
    if table.frame.empty:
        table.fail("there are no rows of records")
    empty = table.frame.isna().all(axis=1).to_numpy()
    table.count("rows read", len(empty))
    return replace(table, frame=table.frame[~empty]) if table.count("empty rows", empty) else table


def _flat(frame: pd.DataFrame) -> pd.DataFrame:
    """With the labels that a pivot leaves in the index and the columns as plain columns."""
    if frame.columns.nlevels > 1:
        joined = ["_".join(filter(None, map(cell_text, parts))) for parts in frame.columns]
        frame = frame.set_axis(joined, axis=1)
    if levels := [name for name in frame.index.names if name is not None and name not in frame]:
        frame = frame.reset_index(levels)
    return frame.set_axis(pd.RangeIndex(1, len(frame) + 1))


def _chosen(
    tables: dict[str, pd.DataFrame], known: set[str], wanted: str | None, place: str
) -> pd.DataFrame:
    def merit(frame: pd.DataFrame) -> int:
        """2 with two known headings; else 1 if it could have a column for each census."""
        names = [key(str(heading)) for heading in frame]
        numbered = sum(re.search(r"\d", name) is not None for name in names)
        return 2 if len(known.intersection(names)) > 1 else int(numbered > 1)

    if wanted is not None:
        names = [name for name in tables if key(name) == key(wanted)]
    else:
        best = max(map(merit, tables.values()), default=0)
        names = [name for name, frame in tables.items() if merit(frame) == best]
    if len(names) != 1:
        held = ", ".join(map(repr, tables)) or "no table"
        raise InputError(f"{place} holds {held}: name the one with the records, by table=")
    return tables[names[0]]
