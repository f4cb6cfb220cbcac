"""The visible sheets of a workbook.

openpyxl reads .xlsx, as it alone tells a formula without a stored value from an empty cell. xlrd
reads .xls, as it tells an error such as #DIV/0! from an empty cell. calamine reads .xlsb and .ods,
and the merged cells of .xlsx.
"""

import io
import re
import zipfile
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from importlib import import_module
from typing import Any, NamedTuple

from lifeluck.base.errors import InputError
from lifeluck.base.notices import Notice, warn
from lifeluck.sources.containers.isolation import isolated
from lifeluck.sources.containers.items import MAX_CELLS, MAX_ROWS, Sheet, cell_text, too_large

_LIBRARIES = {"xlsx": "openpyxl", "xls": "xlrd", "other": "python_calamine"}
_ODS_ERROR = re.compile(rb'office:string-value="" calcext:value-type="error"')


class Page(NamedTuple):
    """A sheet, which has no rows if it is hidden.

    Each merged block is its first row, last row and first column, all counted from 0.
    """

    name: str
    rows: Iterable[Iterable[Any]] | None
    merged: Iterable[tuple[int, int, int]] = ()


def read_workbook(data: bytes, file: str, kind: str) -> list[Sheet]:
    """Return the sheets of a workbook, whose `kind` is "xlsx", "xls" or "other"."""
    import_module(_LIBRARIES[kind])  # here, so that it is done once and not in every child process
    pages_of = {"xlsx": _xlsx, "xls": _xls, "other": _other}[kind]

    def read(data: bytes) -> list[tuple[str, Any, Any]]:
        return _as_text(pages_of(data, file), file)

    refusal = (
        f"{file}: not a readable .xlsx, .xls or .ods workbook ({{}}). Save it again, or as CSV"
    )
    pages = isolated(read, data, refusal)
    hidden = ", ".join(name for name, cells, _ in pages if cells is None)
    if hidden:
        warn(Notice("hidden_sheets", "hidden sheets are skipped: {names}", names=hidden).at(file))
    return [
        replace(Sheet.of_cells(f"{file}, sheet {name}", (cell_text(name),), cells), merged=merged)
        for name, cells, merged in pages
        if cells
    ]


def _as_text(pages: Iterator[Page], file: str) -> list[tuple[str, Any, Any]]:
    """Return each sheet's name, its cells as text, and its merged rows by column."""
    found = []
    count = 0
    for page in pages:
        table = []
        for row in page.rows or ():
            table.append([cell_text(value) for value in row])
            count += len(table[-1]) + 1
            if count > MAX_CELLS or len(table) > MAX_ROWS:
                raise too_large(file)
        merged: dict[int, set[int]] = defaultdict(set)
        for first, last, column in page.merged:
            merged[column].update(range(first + 2, min(last + 1, len(table)) + 1))
        found.append((page.name, None if page.rows is None else table, dict(merged)))
    return found


def _merged(sheet: Any) -> list[tuple[int, int, int]]:
    return [(start[0], end[0], start[1]) for start, end in sheet.merged_cell_ranges or ()]


def _other(data: bytes, file: str) -> Iterator[Page]:
    from python_calamine import load_workbook

    book = load_workbook(io.BytesIO(_with_errors_as_text(data)))
    for about in book.sheets_metadata:
        if "Hidden" in str(about.visible):
            yield Page(about.name, None)
        elif "WorkSheet" in str(about.typ):
            sheet = book.get_sheet_by_name(about.name)
            yield Page(about.name, sheet.to_python(skip_empty_area=False), _merged(sheet))


def _with_errors_as_text(data: bytes) -> bytes:
    """Return an .ods file whose errors are text. LibreOffice stores each as an empty string."""
    archive = zipfile.ZipFile(io.BytesIO(data))
    is_ods = "content.xml" in archive.namelist()
    if not (is_ods and _ODS_ERROR.search(archive.read("content.xml"))):
        return data
    copy = io.BytesIO()
    with zipfile.ZipFile(copy, "w") as changed:
        for name in archive.namelist():
            changed.writestr(name, _ODS_ERROR.sub(b"", archive.read(name)))
    return copy.getvalue()


def _xls(data: bytes, file: str) -> Iterator[Page]:
    import xlrd

    book = xlrd.open_workbook(file_contents=data, formatting_info=True, logfile=io.StringIO())

    def value(cell: Any) -> Any:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(cell.value, "#ERROR!")
        if cell.ctype == xlrd.XL_CELL_DATE:
            return xlrd.xldate_as_datetime(cell.value, book.datemode)
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value

    for sheet in book.sheets():
        rows = None if sheet.visibility else (map(value, row) for row in sheet.get_rows())
        merged = [(first, stop - 1, column) for first, stop, column, _ in sheet.merged_cells]
        yield Page(sheet.name, rows, merged)


def _xlsx(data: bytes, file: str) -> Iterator[Page]:
    from openpyxl import load_workbook

    values = load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    formulas = load_workbook(io.BytesIO(data), read_only=True)
    merged = _merged_in_xlsx(data)
    for stored, typed in zip(values.worksheets, formulas.worksheets, strict=True):
        stored.reset_dimensions()
        typed.reset_dimensions()
        rows = _stored_rows(stored, typed, file) if stored.sheet_state == "visible" else None
        yield Page(stored.title, rows, merged.get(stored.title, ()))


def _merged_in_xlsx(data: bytes) -> dict[str, list[tuple[int, int, int]]]:
    """Return each sheet's merged cells, which openpyxl leaves out when it reads row by row."""
    from python_calamine import CalamineError, load_workbook

    archive = zipfile.ZipFile(io.BytesIO(data))
    sheets = [name for name in archive.namelist() if name.startswith("xl/worksheets/")]
    if not any(b"mergeCell " in archive.read(name) for name in sheets):
        return {}
    try:
        book = load_workbook(io.BytesIO(data))
        return {name: _merged(book.get_sheet_by_name(name)) for name in book.sheet_names}
    except CalamineError:  # the cells then count as empty, and are reported where they matter
        return {}


def _stored_rows(stored: Any, typed: Any, file: str) -> Iterator[list[Any]]:
    for row, formulas in zip(stored.iter_rows(), typed.iter_rows(), strict=True):
        for cell, formula in zip(row, formulas, strict=True):
            if formula.data_type == "f" and cell.value is None and cell.data_type != "str":
                raise InputError(
                    f"{file}, sheet {stored.title}, row {cell.row}, column {cell.column}: a value "
                    f"is missing: the formula in {cell.coordinate} was never calculated. Open the "
                    "workbook in a spreadsheet program, and save it"
                )
        yield [cell.value for cell in row]
