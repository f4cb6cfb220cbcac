"""Tables with named columns: find the header, and what it says about each model."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from lifeluck.base.errors import InputError
from lifeluck.sources import compadre
from lifeluck.sources.containers.numbers import is_missing
from lifeluck.sources.record import Record
from lifeluck.sources.text.matrices import TOTALS, matrix_label
from lifeluck.sources.text.sheet import Row, Sheet, key, same_name

HEADER_ROWS = 30  # a header is looked for among this many
_SYNONYMS = {
    "model_id": ("modelid", "model", "id", "matrixid", "modelname", "name"),
    "interval": ("interval", "projectioninterval", "timestep"),
    "group": ("group", "kingdom"),
    **{ours: (key(ours), key(theirs)) for ours, theirs in compadre.NAMES.items()},
}
_GROUPS = {"animalia": "animals", "animal": "animals", "plantae": "plants", "plant": "plants"}


@dataclass(frozen=True)
class Table:
    """A sheet's header, and the rows of data below it."""

    sheet: Sheet
    header: Row
    rows: list[Row]

    @classmethod
    def below(cls, sheet: Sheet, header: Row) -> "Table":
        rows = [row for row in sheet.rows if row.number > header.number]
        if rows and not any(matrix_label(c) or any(map(str.isdigit, c)) for c in rows[0].cells):
            rows = rows[1:]  # units
        if rows and key(rows[-1].filled[0]) in TOTALS:
            rows = rows[:-1]
        if rows and all(len(row.cells) == len(header.cells) + 1 and row.cells[-1] for row in rows):
            header = Row(header.number, ["", *header.cells])  # R leaves row names unheaded
        return cls(sheet, header, [row for row in rows if row.cells != header.cells])

    @cached_property
    def _keys(self) -> list[str]:
        return [key(cell) for cell in self.header.cells]

    def column(self, *names: str) -> int | None:
        """The column with the first of the names that is present."""
        keys = self._keys
        for name in names:
            if keys.count(name) > 1:
                raise InputError(f"{self.place}: two columns are named {name}")
            if name in keys:
                return keys.index(name)
        return None

    @cached_property
    def matrix_columns(self) -> dict[str, int]:
        labels = [matrix_label(cell) for cell in self.header.cells]
        return {label: labels.index(label) for label in labels if label}

    @property
    def place(self) -> str:
        return f"{self.sheet.place}, row {self.header.number}"

    def require_rows(self) -> None:
        if not self.rows:
            raise InputError(f"{self.place}: there are no data below the header")

    def check_width(self, row: Row) -> None:
        for column in range(len(self.header.cells), len(row.cells)):
            if row[column]:
                raise InputError(
                    f'{self.sheet.cell(row, column)}: "{row[column]}" is beyond the last named '
                    "column. A comma inside a number or name needs quotes around it"
                )

    def by_model(self) -> dict[str, list[Row]]:
        """Rows by their model's id; by species if there is none, and else as one model."""
        column = self.column(*_SYNONYMS["model_id"], *_SYNONYMS["species"])
        models: dict[str, list[Row]] = {}
        spellings: dict[str, str] = {}
        for row in self.rows:
            name = (
                Path(self.sheet.place.partition(", sheet")[0]).stem
                if column is None
                else row[column]
            )
            if not name:
                raise InputError(f"{self.sheet.cell(row, column or 0)}: the model is not named")
            models.setdefault(spellings.setdefault(same_name(name), name), []).append(row)
        return models

    def describe(self, record: Record, rows: list[Row]) -> None:
        """Fill a record's metadata and interval from the optional columns."""
        for name, column in self._described.items():
            given = [row for row in rows if row[column]]
            if name == "interval":
                known = [row for row in given if not is_missing(row[column])]
                record.interval = self._interval(known, column)
            elif given and name != "model_id" and given[0][column] != "NA":
                record.metadata[name] = _value(name, given[0][column])

    @cached_property
    def _described(self) -> dict[str, int]:
        found = {name: self.column(*synonyms) for name, synonyms in _SYNONYMS.items()}
        return {name: column for name, column in found.items() if column is not None}

    def _interval(self, rows: list[Row], column: int) -> float | None:
        years = [self.sheet.number(row, column) for row in rows]
        for row, value in zip(rows, years, strict=True):
            if value <= 0 or value != years[0]:
                fault = "not above 0" if value <= 0 else f"but {years[0]:g} earlier in the model"
                raise InputError(
                    f"{self.sheet.cell(row, column)}: an interval of {value:g}, {fault}"
                )
        return years[0] if years else None

    def id_column(self) -> int | None:
        return self.column(*_SYNONYMS["model_id"])


def _value(name: str, text: str) -> Any:
    if name == "group":
        return _GROUPS.get(key(text), key(text))
    return text.replace("_", " ") if name == "species" else text
