"""What every container yields: sheets of text cells, and square matrices, each with its names."""

import lzma
import re
import unicodedata
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import islice, zip_longest
from typing import Any

from lifeluck.base.arrays import Array
from lifeluck.base.errors import InputError
from lifeluck.sources.containers import numbers

MAX_BYTES = 128 * 2**20  # unpacked; the largest release of COMPADRE unpacks to 30 MB
MAX_ROWS = 2_000_000
MAX_CELLS = 16_000_000  # a long table of 130,000 small models
HEADER_ROWS = 30  # a header is looked for among this many
# What the standard library raises for a damaged archive.
DAMAGED = (OSError, EOFError, ValueError, RuntimeError, zlib.error, lzma.LZMAError, zipfile.error)
_UNSEEN = re.compile(r"\x1b\[[0-9;]*m|[\x00-\x08\x0e-\x1f\x7f\ufeff\u200b]")

Names = tuple[str, ...]  # the object or sheet, or ""; then each list's element on the way down


class Position(str):
    """The name of a list's member that has none: its number, from 1."""


@lru_cache(maxsize=4096)
def key(text: str) -> str:
    """Return a heading or keyword, without letter case, units or punctuation."""
    plain = re.sub(r"(?<=\S)\s*[(\[].*[)\]]", "", unicodedata.normalize("NFKC", text[:200]))
    return re.sub(r"[\W_]", "", plain.casefold())


@lru_cache(maxsize=4096)
def same_name(text: str) -> str:
    """Return a stage's or model's name as it is compared with others."""
    return unicodedata.normalize("NFKC", text).casefold().rstrip(".")


def cell_text(value: Any) -> str:
    """Return a cell as tidy text. A stored number keeps every digit, and is never ambiguous."""
    if isinstance(value, str):
        if value.isascii() and value.isprintable():
            return value.strip()
        return " ".join(unicodedata.normalize("NFC", _UNSEEN.sub("", value)).split())
    if value is None or value != value:
        return ""
    if isinstance(value, float):
        text = repr(float(value)).removesuffix(".0")
        return f"{text}0" if numbers.is_ambiguous(text) else text
    return str(value).upper() if isinstance(value, bool) else cell_text(str(value))


def too_large(place: object) -> InputError:
    limits = f"{MAX_BYTES // 2**20} MB unpacked, {MAX_ROWS:,} rows and {MAX_CELLS:,} cells"
    return InputError(f"{place}: too large: the limits are {limits}")


@dataclass(slots=True)
class Row:
    """Cells of one line. `number` counts a file's lines, or a data frame's rows, from 1."""

    number: int
    cells: list[str]

    def __getitem__(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def filled(self) -> list[str]:
        return list(filter(None, self.cells))


@dataclass(frozen=True)
class Sheet:
    """A grid of text. `lines` gives its numbered rows, so that an unused one costs nothing.

    Attributes
    ----------
    loose
        True for the vectors of one length in a list, which are a table but never a matrix.
    merged
        By column, the numbers of the rows whose cell is merged with the one above.
    outside
        If the sheet is cut to a range, the rows of text around it, which may state a unit.
    """

    place: str
    names: Names
    height: int
    lines: Callable[[], Iterable[tuple[int, list[str]]]]
    loose: bool = False
    merged: Mapping[int, set[int]] = field(default_factory=dict)
    outside: Sequence[Row] = ()
    blank_is_zero: bool = False

    @classmethod
    def of_cells(cls, place: str, names: Names, cells: list[list[str]]) -> "Sheet":
        return cls(place, names, sum(map(any, cells)), lambda: enumerate(cells, 1))

    @classmethod
    def of_columns(
        cls, place: str, names: Names, header: list[str] | None, columns: Any, **kind: Any
    ) -> "Sheet":
        def lines() -> Iterator[tuple[int, list[str]]]:
            yield 0, header or []
            for number, values in enumerate(zip(*columns, strict=True), 1):
                yield number, [cell_text(value) for value in values]

        return cls(place, names, len(columns[0]), lines, **kind)

    def _rows(self) -> Iterator[Row]:
        count = 0
        for number, cells in self.lines():
            count += len(cells)
            if count > MAX_CELLS:
                raise too_large(self.place)
            if any(cells):
                yield Row(number, cells)

    @cached_property
    def top(self) -> list[Row]:
        return list(islice(self._rows(), HEADER_ROWS))

    @cached_property
    def rows(self) -> list[Row]:
        """The rows that are not empty."""
        if self.height > MAX_ROWS:
            raise too_large(self.place)
        return list(self._rows())

    def turned(self) -> "Sheet":
        """Return the sheet with its rows and columns swapped."""
        columns = zip_longest(*(row.cells for row in self.rows), fillvalue="")
        return self.of_cells(
            f"{self.place} (with rows and columns swapped)", self.names, list(map(list, columns))
        )

    def cell(self, row: Row, column: int) -> str:
        return f"{self.place}, row {row.number}, column {column + 1}"

    def check_width(self, row: Row, width: int) -> None:
        for column in range(width, len(row.cells)):
            if row[column]:
                raise InputError(
                    f'{self.cell(row, column)}: "{row[column]}" is beyond the last named column. '
                    "Give that column a heading, or put quotes around a cell that holds a comma"
                )

    @cached_property
    def decimal_marks(self) -> set[str]:
        if not any("," in "".join(row.cells) for row in self.rows):
            return {"."}
        texts = {cell for row in self.rows for cell in row.cells if "," in cell or "." in cell}
        parts = (re.split(r"[\s;\[\]]+", t) if t.startswith("[") else [t] for t in texts)
        return {numbers.decimal_mark(part) for cell in parts for part in cell}

    def number(self, row: Row, column: int, text: str | None = None) -> float:
        """Return the number in a cell, or in `text`, a part of it."""
        if self.blank_is_zero and numbers.is_blank(row[column]):
            return 0.0
        try:
            return numbers.parse(row[column] if text is None else text, self.decimal_marks)
        except InputError as error:
            raise error.at(self.cell(row, column)) from None


@dataclass(frozen=True)
class Matrix:
    """A square of numbers, which `load` makes once its size is known to be within the limits.

    Attributes
    ----------
    rows, columns
        The names along each side.
    caption
        In a sheet, the text above the matrix and in its corner.
    area
        In a sheet, the numbers of the rows and the positions of the columns that it fills.
    """

    place: str
    names: Names
    size: int
    load: Callable[[], Array]
    rows: list[str] | None = None
    columns: list[str] | None = None
    locate: Callable[[int, int], str] | None = None
    caption: str = ""
    area: tuple[range, range] | None = None

    def cell(self, i: int, j: int) -> str:
        return self.locate(i, j) if self.locate else f"{self.place}, entry ({i + 1}, {j + 1})"

    def as_sheet(self) -> Sheet:
        if self.size**2 > MAX_CELLS:
            raise too_large(self.place)
        return Sheet.of_columns(self.place, self.names, self.columns, self.load().T)


@dataclass(frozen=True)
class Database:
    """COMADRE or COMPADRE, left whole: its 36,000 matrices are read faster in one go."""

    place: str
    names: Names
    fields: dict[str, Any]


Item = Sheet | Matrix | Database
