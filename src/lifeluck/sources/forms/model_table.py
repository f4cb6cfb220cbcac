"""Tables with named columns: tell their models apart, and read what they say about each."""

import re
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from lifeluck.base.errors import InputError
from lifeluck.base.notices import Notice, Option, Wording
from lifeluck.sources.containers.items import Item, Row, Sheet, key
from lifeluck.sources.containers.numbers import is_blank, is_missing, is_number
from lifeluck.sources.forms.choices import Choices, NamedColumn
from lifeluck.sources.forms.drafts import Remedy, caution
from lifeluck.sources.forms.matrix_names import label_in, matrix_label
from lifeluck.sources.forms.periodicity import interval_of
from lifeluck.sources.record import DATABASE_NAMES, Record
from lifeluck.sources.table import units
from lifeluck.sources.table.header import Header, header_at
from lifeluck.sources.table.ranges import column_letter
from lifeluck.sources.table.summaries import is_total
from lifeluck.sources.table.table import Table

IDS = ("modelid", "model", "id", "matrixid", "modelname", "name")
STAGES = ("matrixclassauthor", "stages", "stagenames", "stage", "classes")
SAMPLE_SIZES = ("samplesize", "samplesizes")
_INTERVALS = (
    *("interval", "projectioninterval", "timestep", "timeinterval", "censusinterval"),
    *("steplength", "intervallength", "timesteplength", "projinterval"),
)
_UNITS = ("timeunit", "timeunits", "ageunit", "ageunits", "intervalunit", "unit", "units")
_ABOUT_SCALE = re.compile(r"(?i)per (1|thousand)|%|‰|percent|sexes|\bmales|instantaneous|\blog")
# The heading that stands for a column whose role the user has given.
_HEADING_OF_ROLE = {"id": "model_id", "ignore": "", **{x: f"mat{x}" for x in "UFAC"}}
_PLACES = ("site", "matrixpopulation", "population", "pop", "location", "plot", "patch")
_SYNONYMS = {
    "group": ("group", "kingdom"),
    **{ours: (key(ours), key(theirs)) for ours, theirs in DATABASE_NAMES.items()},
    "site": _PLACES,
    "year": ("year", "matrixstartyear", "startyear", "year2"),
    "season": ("season",),
}
FIT = Wording(python="lifeluck.fit", command="`lifeluck fit`")  # for records of individuals
_ABOUT_MODELS = ("metadata", "meta", "labels", "info", "about", "readme", "notes", "settings")
_GROUPS = {"animalia": "animals", "animal": "animals", "plantae": "plants", "plant": "plants"}


def is_about_models(sheet: Item) -> bool:
    return key(sheet.names[-1] if sheet.names else "") in _ABOUT_MODELS


def is_context(name: str) -> bool:
    return key(name) in ("species", "year", "season", "treatment", "matrix", *_PLACES, *IDS)


def is_detail(name: str) -> bool:
    """Return True if a line such as "Interval: 5 years" tells of the model."""
    return key(name) in ("species", "year", "treatment", *_PLACES[:3]) or is_about_time(name)


def is_about_time(name: str) -> bool:
    return key(name) in ("annualperiodicity", *_UNITS[:4]) or units.without_unit(name) in _INTERVALS


def is_metadata(name: str) -> bool:
    known = {synonym for synonyms in _SYNONYMS.values() for synonym in synonyms}
    return key(name) in {*known, *IDS, *SAMPLE_SIZES, *STAGES} or is_about_time(name)


@dataclass(frozen=True)
class ModelTable:
    """A typed table that may hold models, read row by row.

    Attributes
    ----------
    named
        What the user says that some columns are, by position.
    used
        The columns that a form has taken, or knows to be harmless.
    """

    sheet: Sheet
    header: Row
    choices: Choices
    units: Row | None = None
    named: dict[int, NamedColumn] = field(default_factory=dict)
    used: set[int] = field(default_factory=set)

    @classmethod
    def below(cls, sheet: Sheet, names: Row, choices: Choices) -> "ModelTable":
        """Return the table below a header. A next row without numbers is a row of units."""
        unit_row = next((row for row in sheet.top if row.number > names.number), None)
        if unit_row and _is_data(unit_row):
            unit_row = None
        header = header_at(sheet, names, unit_row).names
        return cls(sheet, header, choices, unit_row, choices.named_columns(header.cells) or {})

    @cached_property
    def typed(self) -> Table:
        header = Header(self.header, self.units)
        return Table.of_sheet(self.sheet, header, check_width=False)

    @cached_property
    def rows(self) -> list[Row]:
        """The rows of data, with merged cells filled in."""
        numbers = set(self.typed.row_numbers.tolist())
        rows = [row for row in self.sheet.rows if row.number in numbers]
        if not self.sheet.merged:
            return rows
        rows = [Row(row.number, row.cells + [""] * len(self.header.cells)) for row in rows]
        for column in self.typed.columns:
            for position, row in enumerate(rows):
                row.cells[column.position] = column.text(position)
        return rows

    def rows_with_means(self) -> list[Row]:
        """Return the rows of a table that has a model a row, where "mean" is a model too."""
        means = {number for number, label in self.typed.summaries.items() if not is_total(label)}
        for number in means:
            del self.typed.summaries[number]
        rows = self.rows + [row for row in self.sheet.rows if row.number in means]
        return sorted(rows, key=lambda row: row.number)

    def set_aside(self, row: Row) -> None:
        """Enter a row as no data, so that the note on unused rows names it."""
        self.typed.summaries[row.number] = " ".join(row.filled)

    def report_unused(self) -> None:
        """Note the columns and rows that no model has used. A plain title is harmless."""
        table = self.typed
        table.used |= self.used | self.named.keys() | self.described_columns
        if not self.header[0] and table.columns and table.columns[0].position == 0:
            table.used.add(0)  # R's row names
        table.titles = [
            row
            for row in table.titles
            if sum(map(is_number, row.cells)) > 1 or _ABOUT_SCALE.search(" ".join(row.cells))
        ]
        table.report_unused()

    @cached_property
    def names(self) -> list[str]:
        """The headings, with the user's roles in place of those that were named."""
        roles = {k: _HEADING_OF_ROLE.get(x.role, x.role) for k, x in self.named.items()}
        taken = {key(role) for role in roles.values()}
        others = ["" if key(cell) in taken else cell for cell in self.header.cells]
        return [roles.get(k, cell) for k, cell in enumerate(others)]

    def mention(self, column: int) -> str:
        """Return how the user can name a column: by its heading, or else by its letter."""
        heading = self.header[column]
        is_clear = heading and self.header.cells.count(heading) == 1
        return heading if is_clear else column_letter(column)

    def number(self, row: Row, column: int) -> float:
        """Return the number in a cell, times the factor that the user gave for its column."""
        if is_blank(row[column]) and self.choices.take("blank_is_zero"):
            return 0.0
        factor = self.named[column].factor if column in self.named else None
        return self.sheet.number(row, column) * (factor or 1)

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
        return [key(name) for name in self.names]

    def column(self, *names: str) -> int | None:
        """Use the column with the first of the names that is present."""
        for name in names:
            if self.keys.count(name) > 1:
                raise InputError(f"{self.place}: two columns are named {name}")
            if name in self.keys:
                self.used.add(self.keys.index(name))
                return self.keys.index(name)
        return None

    @cached_property
    def matrix_columns(self) -> dict[str, int]:
        named = [(label_in(c), k) for k, c in enumerate(self.names) if matrix_label(c)]
        return {label.matrix: k for label, k in sorted(named, key=lambda x: (x[0].rank, -x[1]))}

    def data_rows(self) -> list[Row]:
        if not self.rows:
            raise InputError(f"{self.place}: there are no data below the header")
        return self.rows

    def check_width(self, row: Row) -> None:
        self.sheet.check_width(row, len(self.header.cells))

    @cached_property
    def described(self) -> dict[str, list[int]]:
        """The columns of each item of metadata. A site may have several: population and plot."""
        found = {
            name: [self.keys.index(s) for s in dict.fromkeys(synonyms) if s in self.keys]
            for name, synonyms in _SYNONYMS.items()
        }
        return {name: columns if name == "site" else columns[:1] for name, columns in found.items()}

    @cached_property
    def described_columns(self) -> set[int]:
        """The columns that give metadata, the time step or its unit."""
        found = {k for columns in self.described.values() for k in columns}
        found |= {k for k in self._timing if k is not None}
        return found | {self.keys.index(name) for name in _UNITS if name in self.keys}

    def describe(self, record: Record, rows: list[Row]) -> None:
        """Fill a record's metadata and interval from the optional columns."""
        for name, columns in self.described.items():
            if not columns:
                continue
            firsts = (next((row[k] for row in rows if row[k]), "") for k in columns)
            text = " ".join(first for first in firsts if first not in ("", "NA"))
            if text:
                record.metadata[name] = _value(name, text)
        years, per_year = (self._constant(rows, column) for column in self._timing)
        interval, note = interval_of(years, per_year)
        record.interval = interval or record.interval
        record.add_note(note)
        if not interval and self._about_time:
            reason = f"no time step could be read from the column {self._about_time}"
            options = {"columns": {"interval": self._about_time}}
            remedy = Remedy("it is the length of a time step in years", options)
            caution(record, "interval_not_taken", reason, [remedy])

    @cached_property
    def _about_time(self) -> str:
        """A heading that seems to be about the time step, whether or not it is understood."""
        about = re.compile("(?!age|x).*(interval|periodicity|timestep)|dt$")
        return next((cell for cell in self.names if about.match(key(cell))), "")

    @property
    def has_interval(self) -> bool:
        return self._timing != (None, None)

    @cached_property
    def _timing(self) -> tuple[int | None, int | None]:
        """The column of the time step's length, and that of the time steps a year."""
        bare = [units.without_unit(cell) for cell in self.names]
        interval = next((bare.index(name) for name in _INTERVALS if name in bare), None)
        if interval is None and self.sheet.loose:  # "Time unit: months"
            interval = self.column(*_UNITS[:2])
        return interval, self.column("annualperiodicity", "stepsperyear")

    def _constant(self, rows: list[Row], column: int | None) -> float | None:
        """Return the one value that a model's rows have in a column about the time step."""
        if column is None:
            return None
        first = None
        for row in {row[column]: row for row in rows if not is_missing(row[column])}.values():
            number, unit = re.split(r"\s*(?![eE][-+]?\d)(?=[^\W\d]|$)", row[column], maxsplit=1)
            value = self.sheet.number(row, column, number or ("1" if unit in units.YEARS else None))
            if column == self._timing[0]:
                value *= self.years(row, column, unit)
            first = first or value
            cell = self.sheet.cell(row, column)
            if value <= 0:
                raise InputError(f"{cell}: the interval must be above 0, not {value:g}")
            if value != first:
                raise InputError(f"{cell}: one model has two intervals, {first:g} and {value:g}")
        return first

    @cached_property
    def _unit_in_title(self) -> float | None:
        """The unit of time that a title or a footnote states, in years."""
        lines = [row for row in self.sheet.top if row.number < self.header.number]
        lines += [row for row in self.sheet.rows[-5:] if row.number > self.data_rows()[-1].number]
        lines += [row for row in self.sheet.outside if len(row.filled) <= 2]
        return units.stated_unit(" ".join(cell for row in lines for cell in row.filled))

    def years(self, row: Row, column: int, in_cell: str = "") -> float:
        """Return the years in a time's unit: from its cell, its heading, a column or a title."""
        beside = next((row[self.keys.index(name)] for name in _UNITS if name in self.keys), "")
        for text in (in_cell, self.heading(column), beside):
            years = units.years_in(text)
            if years:
                return years
        if self._unit_in_title:
            return self._unit_in_title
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


def _is_data(row: Row) -> bool:
    """Return True unless the row below a header can be a row of units."""
    names_unit = any(key(cell) in units.YEARS and len(cell) > 2 for cell in row.cells)
    if names_unit and not any(is_number(cell) or cell.startswith("[") for cell in row.cells):
        return False
    return any(matrix_label(cell) or re.match(r"\[?\W?\d", cell) for cell in row.cells)


def _value(name: str, text: str) -> Any:
    if name == "group":
        return _GROUPS.get(key(text), key(text))
    return text.replace("_", " ") if name == "species" else text
