"""Tables with named columns: tell their models apart, and read what they say about each."""

import re
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from lifeluck.base.errors import InputError
from lifeluck.base.notices import Notice, Option
from lifeluck.sources.containers.items import Names, Row, Sheet, key, same_name
from lifeluck.sources.containers.numbers import is_missing
from lifeluck.sources.forms import units
from lifeluck.sources.forms.drafts import Choices
from lifeluck.sources.forms.matrix_names import label_in, matrix_label
from lifeluck.sources.record import DATABASE_NAMES, Record

TOTALS = ("total", "totals", "sum", "grandtotal")
IDS = ("modelid", "model", "id", "matrixid", "modelname", "name")
SAMPLE_SIZES = ("samplesize", "samplesizes")
_INTERVALS: tuple[str, ...]
_INTERVALS = ("interval", "projectioninterval", "timestep", "timeinterval", "censusinterval")
_INTERVALS += ("steplength", "intervallength", "timesteplength", "projinterval")
_UNITS = ("timeunit", "timeunits", "ageunit", "ageunits", "intervalunit", "unit", "units")
_UNIT_SAID = re.compile(
    r"(?i)(?:\b(?:ages?|x|time|intervals?|steps?)(?: \w+){0,2} in|\bunits?\W?) (\w+)"
    r"|\((?:in )?(days|weeks|months|hours)\)"
)
_PLACES = ("site", "matrixpopulation", "population", "pop", "location", "plot", "patch")
_SYNONYMS = {
    "group": ("group", "kingdom"),
    **{ours: (key(ours), key(theirs)) for ours, theirs in DATABASE_NAMES.items()},
    "site": _PLACES,
    "year": ("year", "matrixstartyear", "startyear", "year2"),
}
_ABOUT_MODELS = ("metadata", "meta", "labels", "info", "about", "readme", "notes", "settings")
_GROUPS = {"animalia": "animals", "animal": "animals", "plantae": "plants", "plant": "plants"}


def is_about_models(sheet: Sheet) -> bool:
    return key(sheet.names[-1] if sheet.names else "") in _ABOUT_MODELS


def is_context(name: str) -> bool:
    return key(name) in ("species", "year", "treatment", "matrix", *_PLACES, *IDS)


def is_detail(name: str) -> bool:
    """Whether a line such as "Interval: 5 years" tells of the model."""
    known = ("species", "year", "treatment", "annualperiodicity", *_PLACES[:3], *_UNITS[:4])
    return key(name) in known or units.without_unit(name) in _INTERVALS


@dataclass(frozen=True)
class ModelTable:
    """A sheet's header, and the rows below it."""

    sheet: Sheet
    header: Row
    choices: Choices
    units: Row | None = None

    @classmethod
    def below(cls, sheet: Sheet, header: Row, choices: Choices) -> "ModelTable":
        """With its row of units, if it has one, and a heading for R's row names."""
        rows = [row for row in sheet.top if row.number > header.number]
        is_data = rows and any(matrix_label(c) or re.match(r"\[?\W?\d", c) for c in rows[0].cells)
        unit_row = None if is_data or not rows else rows.pop(0)
        if rows and all(len(row.cells) == len(header.cells) + 1 and row.cells[-1] for row in rows):
            header = Row(header.number, ["", *header.cells])
        return cls(sheet, header, choices, unit_row)

    @cached_property
    def rows(self) -> list[Row]:
        last, header = (self.units or self.header).number, self.header.cells
        rows = [row for row in self.sheet.rows if row.number > last and row.cells != header]
        while len(header) > 2 and rows and len(rows[-1].filled) == 1 and " " in rows[-1].filled[0]:
            rows.pop()  # a footnote
        return rows[:-1] if rows and key(rows[-1].filled[0]) in TOTALS else rows

    @property
    def place(self) -> str:
        if self.header.number:
            return f"{self.sheet.place}, row {self.header.number}"
        return self.sheet.place

    def heading(self, column: int) -> str:
        unit = self.units[column] if self.units else ""
        return f"{self.header[column]} ({unit})" if unit else self.header[column]

    @cached_property
    def keys(self) -> list[str]:
        return [key(cell) for cell in self.header.cells]

    def column(self, *names: str) -> int | None:
        """The column with the first of the names that is present."""
        for name in names:
            if self.keys.count(name) > 1:
                raise InputError(f"{self.place}: two columns are named {name}")
            if name in self.keys:
                return self.keys.index(name)
        return None

    @cached_property
    def matrix_columns(self) -> dict[str, int]:
        named = [(label_in(c), k) for k, c in enumerate(self.header.cells) if matrix_label(c)]
        return {label.matrix: k for label, k in sorted(named, key=lambda x: (x[0].rank, -x[1]))}

    def data_rows(self) -> list[Row]:
        if not self.rows:
            raise InputError(f"{self.place}: there are no data below the header")
        return self.rows

    def check_width(self, row: Row) -> None:
        self.sheet.check_width(row, len(self.header.cells))

    def models(
        self, entry: Callable[[Row], Hashable], data: set[int], by_context: bool = False
    ) -> dict[Names, list[Row]]:
        """Rows by model: by id or species, then by any column that tells repeated entries apart.

        `entry` says which entry of a model a row is, and `data` are the columns of no use for that.
        With `by_context`, site, year and treatment part models even where no entry is repeated.
        """
        rows = self.data_rows()
        named = self.column(*IDS, *_SYNONYMS["species"])
        for row in rows:
            if named is not None and not row[named]:
                raise InputError(f"{self.sheet.cell(row, named)}: the model is not named")
        entries = {row.number: entry(row) for row in rows}

        def repeats(groups: dict[Names, list[Row]]) -> int:
            return sum(len(g) - len({entries[row.number] for row in g}) for g in groups.values())

        groups: dict[Names, list[Row]] = {(): rows}
        groups = groups if named is None else _parted(groups, named, always=True)
        known = {k for columns in self._described.values() for k in columns}
        context = {k for x in ("species", "site", "year", "treatment") for k in self._described[x]}
        others = sorted(set(range(len(self.keys))) - data - {named})
        variety = {k: len({row[k] for row in rows}) for k in others}
        left = repeats(groups)
        for k in sorted(others, key=lambda k: (k not in context or not by_context, variety[k])):
            forced = by_context and k in context
            if variety[k] > 1 and (left or forced):
                finer = _parted(groups, k)
                single = sum(len(group) == 1 for group in finer.values())
                forced = forced and (named is None or not single)  # else it is a slip of the pen
                most_single = len(finer) / 4 if k in known else 0
                if forced or (repeats(finer) < left and single <= most_single):
                    groups, left = finer, repeats(finer)
        return groups

    @cached_property
    def _described(self) -> dict[str, list[int]]:
        """The columns of each item of metadata. A site may have several: population and plot."""
        found = {
            name: [self.keys.index(s) for s in dict.fromkeys(synonyms) if s in self.keys]
            for name, synonyms in _SYNONYMS.items()
        }
        return {name: columns if name == "site" else columns[:1] for name, columns in found.items()}

    def describe(self, record: Record, rows: list[Row]) -> None:
        """Fill a record's metadata and interval from the optional columns."""
        for name, columns in self._described.items():
            if not columns:
                continue
            firsts = (next((row[k] for row in rows if row[k]), "") for k in columns)
            text = " ".join(first for first in firsts if first not in ("", "NA"))
            if text:
                record.metadata[name] = _value(name, text)
        years, per_year = (self._constant(rows, column) for column in self._timing)
        interval, note = units.interval_of(years, per_year)
        record.interval = interval or record.interval
        record.add_note(note)
        if not interval and self._about_time:
            record.add_note(f"no interval is taken from the column {self._about_time}")

    @cached_property
    def _about_time(self) -> str:
        """A heading that seems to be about the time step, whether or not it is understood."""
        about = re.compile("(?!age|x).*(interval|periodicity|timestep)|dt$")
        return next((cell for cell in self.header.cells if about.match(key(cell))), "")

    @property
    def has_interval(self) -> bool:
        return self._timing != (None, None)

    @cached_property
    def _timing(self) -> tuple[int | None, int | None]:
        bare = [units.without_unit(cell) for cell in self.header.cells]
        interval = next((bare.index(name) for name in _INTERVALS if name in bare), None)
        if interval is None and self.sheet.loose:  # "Time unit: months"
            interval = self.column(*_UNITS[:2])
        return interval, self.column("annualperiodicity", "stepsperyear")

    def _constant(self, rows: list[Row], column: int | None) -> float | None:
        if column is None:
            return None
        first = None
        for row in {row[column]: row for row in rows if not is_missing(row[column])}.values():
            number, unit = re.split(r"\s*(?![eE][-+]?\d)(?=[^\W\d]|$)", row[column], maxsplit=1)
            value = self.sheet.number(row, column, number or ("1" if unit in units.YEARS else None))
            if column == self._timing[0]:
                value *= self.years(row, column, unit)
            first = first or value
            if value <= 0 or value != first:
                fault = "not above 0" if value <= 0 else f"but {first:g} earlier in the model"
                cell = self.sheet.cell(row, column)
                raise InputError(f"{cell}: an interval of {value:g}, {fault}")
        return first

    @cached_property
    def _unit_in_title(self) -> str:
        """Or in a footnote."""
        lines = [row for row in self.sheet.top if row.number < self.header.number]
        lines += [row for row in self.sheet.rows[-5:] if row.number > self.data_rows()[-1].number]
        said = _UNIT_SAID.findall(" ".join(cell for row in lines for cell in row.filled))
        return next((x for x in map("".join, said) if units.years_in(x)), "")

    def years(self, row: Row, column: int, in_cell: str = "") -> float:
        """The unit of a time, from its cell, its heading, a column of units, or a title."""
        beside = next((row[self.keys.index(name)] for name in _UNITS if name in self.keys), "")
        for text in (in_cell, self.heading(column), beside, self._unit_in_title):
            years = units.years_in(text)
            if years:
                return years
        unknown = units.unknown_unit(f"{self.heading(column)} ({in_cell} {beside})")
        if unknown and self.choices.interval is None:
            notice = Notice(
                "unknown_unit",
                'the unit of time "{unit}" is unknown. Write years, months, weeks, days or hours, '
                "or give the years in a time step with {option}",
                unit=unknown,
                option=Option("interval"),
            )
            raise InputError(notice.at(self.sheet.cell(row, column)))
        return 1.0


def _parted(
    groups: dict[Names, list[Row]], column: int, always: bool = False
) -> dict[Names, list[Row]]:
    """Each group, by the values in a column. An empty cell, as if merged, is like the one above."""
    finer: dict[Names, list[Row]] = {}
    for names, rows in groups.items():
        parts: dict[str, list[Row]] = {}
        spellings: dict[str, str] = {}
        name = ""
        for row in rows:
            name = row[column] or name
            parts.setdefault(spellings.setdefault(same_name(name), name), []).append(row)
        finer |= {(*names, name): part for name, part in parts.items()}
    return finer if always or len(finer) > len(groups) else groups


def _value(name: str, text: str) -> Any:
    if name == "group":
        return _GROUPS.get(key(text), key(text))
    return text.replace("_", " ") if name == "species" else text
