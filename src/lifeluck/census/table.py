"""A table of records: which column is which, and what was noticed while reading it."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from typing import Any, NoReturn

import numpy as np

from lifeluck.base.arrays import Array
from lifeluck.base.errors import InputError
from lifeluck.base.notices import Notice, Option, as_notice, collect
from lifeluck.census.headings import HEADINGS, RARER_HEADINGS
from lifeluck.census.options import Options
from lifeluck.sources.containers.items import key
from lifeluck.sources.table import units
from lifeluck.sources.table.column import Column
from lifeluck.sources.table.table import in_brief, positions_named


@dataclass
class Table:
    """Rows of records, and what was noticed while reading them.

    Attributes
    ----------
    cells : the columns, by their headings.
    row_numbers : each row's number in the file.
    place : the file and sheet, for messages.
    named : the columns that the user names, by their meaning.
    notes : how the records were read.
    cautions : what puts the result in doubt.
    counts : where every row went.
    attrs : what simulated records carry with them, such as their `interval`.
    capture_histories : whether the records tell "not seen" from "dead".
    occasions : in a table of capture codes, the heading of each occasion's column, by its time.
    is_part : whether these are one group's rows, of records that were checked as a whole.
    """

    cells: dict[str, Column]
    row_numbers: Array
    place: str
    options: Options
    named: dict[str, list[str]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    cautions: list[Notice] = field(default_factory=list)
    counts: dict[str, int] = field(default_factory=dict)
    attrs: dict[Any, Any] = field(default_factory=dict)
    capture_histories: bool = False
    occasions: dict[str, str] = field(default_factory=dict)
    is_part: bool = False

    def __len__(self) -> int:
        return len(self.row_numbers)

    def fail(self, message: str | Notice, position: int | None = None) -> NoReturn:
        """Raise an error that names the file, and the row at `position` if there is one."""
        place = self.place
        if position is not None:
            place += f", row {self.row_numbers[position]}"
        raise InputError(as_notice(message).at(place))

    def refuse(self, code: str, template: str, /, at: int | None = None, **fields: Any) -> NoReturn:
        """Raise an error made of a `Notice`. `at` is the position of the row at fault."""
        self.fail(Notice(code, template, **fields), at)

    def caution(self, code: str, template: str, /, **fields: Any) -> None:
        notice = Notice(code, template, **fields)
        if notice not in self.cautions:
            self.cautions.append(notice)

    def note(self, sentence: str) -> None:
        if sentence not in self.notes:
            self.notes.append(sentence)

    def keep_notices(self, notices: Iterable[Notice]) -> None:
        """Enter what the typed table had to say among the notes and cautions."""
        for notice in notices:
            bare = Notice(notice.code, notice.template, **notice.fields)  # without the file's name
            if notice.level == "note":
                sentence = str(bare)
                self.note(f"{sentence[0].upper()}{sentence[1:].rstrip('.')}.")
            else:
                self.cautions.append(bare)

    def count(self, what: str, rows: Any) -> int:
        """Add the marked rows to `counts`, and return how many they are."""
        total = int(np.sum(rows))
        if total:
            self.counts[what] = self.counts.get(what, 0) + total
        return total

    def take(self, rows: Array) -> "Table":
        """Return some rows, given by their positions or by a mask. The account is shared."""
        cells = {heading: column.take(rows) for heading, column in self.cells.items()}
        return replace(self, cells=cells, row_numbers=self.row_numbers[rows])

    def with_own_account(self) -> "Table":
        """Return the same rows, with copies of the notes and cautions, and nothing counted."""
        return replace(self, notes=list(self.notes), cautions=list(self.cautions), counts={})

    def part(self, rows: Array, name: str) -> "Table":
        """Return the rows of one group, as a table with an account of its own."""
        part = self.take(rows).with_own_account()
        part.counts["rows read"] = len(part)
        return replace(part, place=f"{self.place}, {name}", is_part=True)

    @property
    def headings(self) -> str:
        """A sentence that lists the columns."""
        return f"The columns are {in_brief(self.cells)}"

    def positions_of(self, names: Iterable[Any]) -> set[int]:
        """Return the positions of all the columns that the user may mean by these names."""
        headings = {column.position: column.heading for column in self.cells.values()}
        return {position for name in names for position in positions_named(name, headings)}

    def heading(self, name: Any, option: str) -> str:
        """Find the column that the user names: by its heading in any letter case, or its letter."""
        positions = self.positions_of([name])
        found = [heading for heading, c in self.cells.items() if c.position in positions]
        if len(found) != 1:
            problem = f"{len(found)} columns are called" if found else "there is no column"
            self.fail(f"{option}: {problem} {name!r}. {self.headings}")
        return found[0]

    def named_columns(self, meaning: str) -> list[str]:
        """Return the headings of the columns to which the user gives this meaning."""
        return [self.heading(name, meaning) for name in self.named.get(meaning, ())]

    def column(self, meaning: str) -> str | None:
        """Return the heading of the column with this meaning, or None."""
        if meaning in self.named:
            return self.named_columns(meaning)[0]
        known = self.candidates(meaning)
        if not known:
            return None
        name, found = next(iter(known.items()))
        is_plain = name == HEADINGS[meaning][0]
        if not is_plain and meaning in ("id", "stage", "offspring"):
            found = [heading for headings in known.values() for heading in headings]
        if len(found) > 1:
            self.refuse(
                "two_candidates",
                "{names} could be the {meaning}: choose one, as by {option}",
                names=" or ".join(found),
                meaning=meaning,
                option=column_option(meaning, found[0]),
            )
        if not is_plain:
            self.note(f'The column {found[0]} is read as "{meaning}".')
        return found[0]

    def candidates(self, meaning: str) -> dict[str, list[str]]:
        """Return the columns that have a usual heading for this meaning, by that heading."""
        taken = self.positions_of(name for given in self.named.values() for name in given)
        rarer = RARER_HEADINGS.get(meaning, ())
        found: dict[str, list[str]] = {}
        for heading, column in self.cells.items():
            name = key(column.heading)
            if meaning in ("year", "age") and name not in (*HEADINGS[meaning], *rarer):
                name = _without_unit(column.heading)
            if column.position not in taken:
                found.setdefault(name, []).append(heading)
        usual = [name for name in HEADINGS[meaning] if name in found]
        return {name: found[name] for name in usual or rarer if name in found}

    def ids(self) -> list[str]:
        """Return the headings of the columns that together name an individual."""
        if "id" in self.named:
            return self.named_columns("id")
        heading = self.column("id")
        return [] if heading is None else [heading]

    def text(self, heading: str, position: float) -> str:
        return self.cells[heading].text(int(position))

    def converted(self, heading: str, convert: Callable[[str], float]) -> Array:
        """Pass a column through a function of its text, which is called once for each value."""
        column = self.cells[heading]
        found = np.empty(len(column.texts))
        for code, text in enumerate(column.texts):
            try:
                found[code] = convert(text)
            except InputError as error:
                self.fail(error.notice.at(heading), first(column.codes == code))
        return found[column.codes]

    def groups(self, heading: str) -> tuple[Array, list[str]]:
        """Return a code for each row, which is -1 if it is empty, and the label of each code."""
        with collect() as notices:
            codes, labels = self.cells[heading].labels()
        self.keep_notices(notices)
        return codes, labels

    def require(self, good: Array, heading: Any, problem: str) -> None:
        """Refuse the first row that is not `good`, and name its cell."""
        if not good.all():
            position = first(~good)
            words = [heading, self.text(heading, position), problem]
            self.fail(" ".join(filter(None, words)), position)


def first(marked: Any) -> int:
    """Return the position of the first row that is marked True."""
    return int(np.argmax(marked))


def column_option(meaning: str, heading: str | list[str]) -> Option:
    """Return the option that gives a column a meaning, for a message."""
    return Option("columns", {meaning: heading}, flag="--column")


def _without_unit(heading: str) -> str:
    """Return "age" for "age_days", but nothing for "age_3", which is one of many columns."""
    return "" if any(letter.isdigit() for letter in heading) else units.without_unit(heading)
