"""Turn a text file or workbook into sheets of tidy cells that know where they came from."""

import codecs
import csv
import io
import logging
import re
import unicodedata
import warnings
import zipfile
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from lifeluck.base.errors import InputError
from lifeluck.sources.text import numbers

MAX_BYTES = 100 * 2**20
MAX_ROWS = 500_000
MAX_CELLS = 9_000_000  # U and F of 2,000 stages
BRACKETED = re.compile(r"\[[^\[\]]*\]")
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# Separators inside a bracketed matrix are swapped for private characters while cells are split.
_HIDE = str.maketrans(";, \t\n", "\ue000\ue001\ue002\ue003\ue004")
_SHOW = {hidden: shown for shown, hidden in _HIDE.items()}
_UNSEEN = re.compile(r"\x1b\[[0-9;]*m|[\x00-\x08\x0e-\x1f\x7f\ufeff\u200b]")
logger = logging.getLogger(__name__)


def key(text: str) -> str:
    """A heading or keyword, without letter case, units or punctuation."""
    plain = re.sub(r"(?<=\S)\s*[(\[].*[)\]]", "", unicodedata.normalize("NFKC", text[:200]))
    return re.sub(r"[\W_]", "", plain.casefold())


def same_name(text: str) -> str:
    """A stage's or model's name as it is compared with others."""
    return unicodedata.normalize("NFKC", text).casefold().rstrip(".")


@dataclass(frozen=True)
class Row:
    """Cells of one line. `number` counts the file's lines from 1."""

    number: int
    cells: list[str]

    def __getitem__(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    @cached_property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]


@dataclass(frozen=True)
class Sheet:
    """The rows that are not empty. `name` is the sheet's in a workbook, or else empty."""

    path: Path
    name: str
    rows: list[Row]

    @property
    def place(self) -> str:
        return f"{self.path}, sheet {self.name}" if self.name else str(self.path)

    def cell(self, row: Row, column: int) -> str:
        return f"{self.place}, row {row.number}, column {column + 1}"

    @cached_property
    def decimal_marks(self) -> set[str]:
        texts = {cell for row in self.rows for cell in row.cells if "," in cell or "." in cell}
        parts = (re.split(r"[\s;\[\]]+", t) if t.startswith("[") else [t] for t in texts)
        return {numbers.decimal_mark(part) for cell in parts for part in cell}

    def number(self, row: Row, column: int, text: str | None = None) -> float:
        """The number in a cell, or in `text`, a part of it."""
        try:
            return numbers.parse(row[column] if text is None else text, self.decimal_marks)
        except InputError as error:
            raise InputError(f"{self.cell(row, column)}: {error}") from None


def read_sheets(path: Path, encoding: str | None = None) -> list[Sheet]:
    with path.open("rb") as file:
        magic = file.read(4)
    if magic == b"\xd0\xcf\x11\xe0":
        raise InputError(f"{path}: an old or encrypted Excel file. Save it as .xlsx or CSV")
    tables = _workbook(path) if magic == b"PK\x03\x04" else {"": delimited_rows(path, "", encoding)}
    sheets = [
        Sheet(path, name, [Row(n, cells) for n, cells in enumerate(rows, 1) if any(cells)])
        for name, rows in tables.items()
    ]
    if not any(sheet.rows for sheet in sheets):
        raise InputError(f"{path}: the file is empty")
    return [sheet for sheet in sheets if sheet.rows]


def _tidy(cell: str) -> str:
    if cell.isascii() and cell.isprintable():
        return cell.strip()
    return " ".join(unicodedata.normalize("NFC", _UNSEEN.sub("", cell.translate(_SHOW))).split())


def _too_large(path: Path) -> InputError:
    limits = f"{MAX_BYTES // 2**20} MB, {MAX_ROWS:,} rows and {MAX_CELLS:,} cells"
    return InputError(f"{path}: too large: the limits are {limits}")


def _decode(path: Path, encoding: str | None) -> str:
    with path.open("rb") as file:
        if path.stat().st_size > MAX_BYTES or len(data := file.read(MAX_BYTES + 1)) > MAX_BYTES:
            raise _too_large(path)
    head = data[:2000]
    encoding = next((name for mark, name in _MARKS.items() if head.startswith(mark)), encoding)
    if encoding is None and head.count(0) > len(head) / 4:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding or "utf-8", "strict" if encoding else "surrogateescape")
    except (UnicodeError, LookupError) as error:
        raise InputError(f"{path}: cannot be read as {encoding} text: {error}") from None
    if len(re.findall(r"[\x00-\x08\x0e-\x1a]", text[:2000])) > 3 + len(text[:2000]) / 50:
        raise InputError(f"{path}: not a text table, workbook, R file or saved collection")
    text, strays = re.subn("[\udc80-\udcff]", _western, text)
    if strays:
        logger.warning(
            "%s is not UTF-8, so its names are read as Western European (cp1252). "
            "If they look wrong, give the encoding.",
            path,
        )
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _western(stray: re.Match[str]) -> str:
    return bytes([ord(stray[0]) - 0xDC00]).decode("cp1252", errors="replace")


def delimited_rows(path: Path, delimiter: str, encoding: str | None = None) -> list[list[str]]:
    """The cells of each line. An empty `delimiter` is found from the text."""
    text = re.sub(r"(?m)^```.*$", "", _decode(path, encoding))
    if declared := re.match(r'(?i)"?sep=(.)"?[ ,;\t]*$', text.partition("\n")[0]):
        delimiter, text = declared[1], text[declared.end() :]
    text = re.sub(r"\[[^\[\]\"]*\]", _hidden_if_matrix, text)
    if text.count("\n") > MAX_ROWS or sum(map(text.count, ",;\t")) > 2 * MAX_CELLS:
        raise _too_large(path)
    try:
        rows = _split(text, delimiter or _likeliest_delimiter(text[: 2**16]))
    except csv.Error as error:
        raise InputError(f"{path}: cannot be split into cells: {error}") from None
    if sum(map(len, rows)) > MAX_CELLS:
        raise _too_large(path)
    return rows


def _hidden_if_matrix(brackets: re.Match[str]) -> str:
    return brackets[0].translate(_HIDE) if re.search(r"\d|NA", brackets[0]) else brackets[0]


def _split(text: str, delimiter: str) -> list[list[str]]:
    csv.field_size_limit(MAX_BYTES)
    lines = io.StringIO(text.replace("\0", ""))
    lines_in = (line.strip() for line in lines) if delimiter == " " else lines
    reader = csv.reader(lines_in, delimiter=delimiter, skipinitialspace=True)
    return [[_tidy(cell) for cell in row] for row in reader]


def _likeliest_delimiter(sample: str) -> str:
    """The one that sets most numbers free. Spaces count half, as names hold them too."""

    def score(delimiter: str) -> float:
        rows = [row for row in _split(sample, delimiter)[:200] if len(row) > 1]
        found = sum(numbers.is_number(c) or bool(BRACKETED.fullmatch(c)) for r in rows for c in r)
        return (found + len(rows) / 1000) / (2.01 if delimiter == " " else 1)

    return max("\t;,| ", key=score)


def _workbook(path: Path) -> dict[str, list[list[str]]]:
    import openpyxl

    tables: dict[str, list[list[str]]] = {}
    try:
        with zipfile.ZipFile(path) as archive:
            if sum(member.file_size for member in archive.infolist()) > MAX_BYTES:
                raise _too_large(path)
        with path.open("rb") as file, warnings.catch_warnings(action="ignore"):  # about styles
            cells = 0
            for sheet in openpyxl.load_workbook(file, read_only=True, data_only=True).worksheets:
                sheet.reset_dimensions()
                rows = tables[sheet.title] = []
                for row in sheet.iter_rows(values_only=True):
                    rows.append([_cell_text(value) for value in row])
                    if (cells := cells + len(row) + 1) > MAX_CELLS or len(rows) > MAX_ROWS:
                        raise _too_large(path)
    except InputError:
        raise
    except Exception as error:  # openpyxl lets the errors of zip and XML libraries through
        raise InputError(
            f"{path}: not a readable .xlsx workbook ({error}). Save it as .xlsx or CSV"
        ) from None
    return tables


def _cell_text(value: object) -> str:
    if isinstance(value, float) and numbers.is_ambiguous(repr(value)):
        return f"{value!r}0"  # a stored number is never a thousands mark
    return "" if value is None else _tidy(str(value))
