"""A table of records: which column is which, and its cells as numbers or labels."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, NoReturn

import numpy as np
import pandas as pd

from lifeluck.base.arrays import Array
from lifeluck.base.errors import InputError
from lifeluck.base.notices import Notice, Option, as_notice
from lifeluck.census.headings import HEADINGS
from lifeluck.census.options import Options, as_list
from lifeluck.sources.containers import numbers
from lifeluck.sources.containers.items import cell_text, key
from lifeluck.sources.tables import read_tables

YES = ("true", "t", "yes", "y", "alive", "survived")
NO = ("false", "f", "no", "n", "dead", "died")
_DATE = re.compile(r"\d{4}\W\d\d?\W\d\d?( 00:00:00)?|.*[A-Za-z]{3}.*\W\d{4}")


@dataclass
class Table:
    """Rows of records, and what was noticed while reading them.

    Attributes
    ----------
    frame : the cells. The index holds each row's number in the file.
    place : the file and sheet, for messages.
    notes : how the records were read.
    cautions : what puts the result in doubt.
    counts : where every row went.
    """

    frame: pd.DataFrame
    place: str
    options: Options
    notes: list[str] = field(default_factory=list)
    cautions: list[Notice] = field(default_factory=list)
    counts: dict[str, int] = field(default_factory=dict)

    def fail(self, message: str | Notice, position: int | None = None) -> NoReturn:
        """Raise an error that names the file, and the row at `position` if there is one."""
        place = self.place
        if position is not None:
            place += f", row {self.frame.index[position]}"
        raise InputError(as_notice(message).at(place))

    def refuse(self, code: str, template: str, /, at: int | None = None, **fields: Any) -> NoReturn:
        """Raise an error made of a `Notice`. `at` is the position of the row at fault."""
        self.fail(Notice(code, template, **fields), at)

    def caution(self, code: str, template: str, /, **fields: Any) -> None:
        self.cautions.append(Notice(code, template, **fields))

    def note(self, sentence: str) -> None:
        if sentence not in self.notes:
            self.notes.append(sentence)

    def count(self, what: str, rows: Any) -> int:
        """Add the marked rows to `counts`, and return how many they are."""
        total = int(np.sum(rows))
        if total:
            self.counts[what] = self.counts.get(what, 0) + total
        return total

    def part(self, rows: Any, name: str = "") -> "Table":
        """Return some of the rows as a table of their own."""
        place = f"{self.place}, {name}" if name else self.place
        return Table(self.frame[rows], place, self.options, list(self.notes), list(self.cautions))

    def heading(self, name: Any, option: str) -> Any:
        """Find the column that the user names, in any letter case."""
        found = [c for c in self.frame if c == name] or self._like(key(cell_text(name)))
        if len(found) != 1:
            problem = f"{len(found)} columns are called" if found else "there is no column"
            self.fail(f"{option}: {problem} {name!r}. {self.headings}")
        return found[0]

    def _like(self, name: str) -> list[Any]:
        return [column for column in self.frame if key(cell_text(column)) == name]

    @property
    def headings(self) -> str:
        """A sentence that lists the columns."""
        names = [str(column) for column in self.frame]
        if len(names) > 15:
            names = [*names[:15], "..."]
        return f"The columns are {', '.join(names)}"

    def column(self, role: str) -> Any:
        """Return the heading of the column with this role, or None."""
        named = getattr(self.options, role)
        if named is not None:
            return self.heading(named, role)
        taken = {key(str(n)) for other in HEADINGS for n in as_list(getattr(self.options, other))}
        if self.options.stage == "age":  # that names no column
            taken.remove("age")
        known = [name for name in HEADINGS[role] if name not in taken and self._like(name)]
        if not known:
            return None
        heading = self.heading(known[0], role)
        if known[0] != HEADINGS[role][0]:
            if len(known) > 1 and role in ("id", "stage", "offspring"):
                self.refuse(
                    "two_candidates",
                    "{names} could be the {role}: choose with {option}",
                    names=" or ".join(known),
                    role=role,
                    option=Option(role),
                )
            self.note(f"The column {heading} is read as the {role}.")
        return heading

    def converted(self, heading: Any, convert: Callable[[str], float]) -> Array:
        """Pass a column through a function of its text, which is called once for each value."""
        codes, values = pd.factorize(self.frame[heading])
        found = np.full(len(values) + 1, np.nan)
        for code, text in enumerate(map(text_of, values)):
            try:
                found[code] = convert(text) if text else np.nan
            except InputError as error:
                self.fail(error.notice.at(heading), first(codes == code))
        return found[codes]

    def numbers(self, heading: Any, convert: Callable[[str], float] | None = None) -> Array:
        """Return floats, with NaN for an empty cell, and throughout if `heading` is None."""
        if heading is None:
            return np.full(len(self.frame), np.nan)
        column = self.frame[heading]
        if not pd.api.types.is_numeric_dtype(column):
            return self.converted(heading, convert or number)
        values = column.to_numpy(float, na_value=np.nan, copy=True)
        self.require(~np.isinf(values), heading, "is not finite")
        return values

    def truths(self, heading: Any) -> Array:
        """Return 1 for yes, 0 for no and NaN for an empty cell."""
        values = self.numbers(heading, truth)
        self.require(np.isin(values, (0, 1)) | np.isnan(values), heading, "is neither 0 nor 1")
        return values

    def groups(self, heading: Any) -> tuple[Array, list[str]]:
        """Return a code for each row, which is -1 if it is empty, and the label of each code."""
        labels: dict[str, int] = {}
        codes = self.converted(heading, lambda text: labels.setdefault(text, len(labels)))
        return np.nan_to_num(codes, nan=-1).astype(int), list(labels)

    def require(self, good: Array, heading: Any, problem: str) -> None:
        """Refuse the first row that is not `good`, and name its cell."""
        if not good.all():
            position = first(~good)
            value = text_of(self.frame[heading].iloc[position])
            self.fail(" ".join(filter(None, [str(heading), value, problem])), position)


def first(marked: Any) -> int:
    """Return the position of the first row that is marked True."""
    return int(np.argmax(marked))


def text_of(value: Any) -> str:
    """Return a cell as a label, which is empty if the cell marks a missing value."""
    text = "" if pd.isna(value) else cell_text(value)
    return "" if numbers.is_missing(text) and text.lower() != "none" else text


def number(text: str) -> float:
    return numbers.parse(text, {"."})


def truth(text: str) -> float:
    if text.lower() in YES:
        return 1.0
    if text.lower() in NO:
        return 0.0
    return number(text)


def day_of(text: str) -> float:
    """Return the days since 1970 of a date that can be read in only one way, and else NaN."""
    text = text.replace("_", " ")
    if not _DATE.fullmatch(text):
        return np.nan
    date = pd.to_datetime(text, errors="coerce")
    return np.nan if pd.isna(date) else float((date - pd.Timestamp(0)).days)


def open_table(records: Any, options: Options) -> Table:
    """Open a path or a DataFrame."""
    if isinstance(records, pd.DataFrame):
        table = Table(_flat(records), "the records", options)
    else:
        named = [name for role in HEADINGS for name in as_list(getattr(options, role))]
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
    """Turn the labels that a pivot leaves in the index and the columns into plain columns."""
    if frame.columns.nlevels > 1:
        joined = ["_".join(filter(None, map(cell_text, parts))) for parts in frame.columns]
        frame = frame.set_axis(joined, axis=1)
    levels = [name for name in frame.index.names if name is not None and name not in frame]
    if levels:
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
        raise InputError(
            Notice(
                "which_table",
                "{place} holds {held}: name the one with the records, by {option}",
                place=place,
                held=", ".join(map(repr, tables)) or "no table",
                option=Option("table"),
            )
        )
    return tables[names[0]]
