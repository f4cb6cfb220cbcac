"""The visible sheets of a workbook.

openpyxl reads .xlsx, as it alone tells a formula without a stored value from an empty cell.
calamine reads .xls, .xlsb and .ods.
"""

import io
from collections.abc import Iterable, Iterator
from typing import Any

from lifeluck.base.errors import InputError
from lifeluck.base.notices import Notice, warn
from lifeluck.sources.containers.isolation import isolated
from lifeluck.sources.containers.items import MAX_CELLS, MAX_ROWS, Sheet, cell_text, too_large

Pages = Iterator[tuple[str, Iterable[Iterable[Any]] | None]]  # a hidden sheet has no rows


def read_workbook(data: bytes, file: str, is_xlsx: bool) -> list[Sheet]:
    # Imported here, so that it is done once and not in every child process.
    if is_xlsx:
        from openpyxl import load_workbook as load
    else:
        from python_calamine import load_workbook as load

    def read(data: bytes) -> dict[str, list[list[str]] | None]:
        return _cells(_xlsx(load, data, file) if is_xlsx else _calamine(load, data), file)

    refusal = f"{file}: not a readable .xlsx, .xls or .ods workbook ({{}}). Save it anew, or as CSV"
    pages = isolated(read, data, refusal)
    hidden = ", ".join(name for name, cells in pages.items() if cells is None)
    if hidden:
        warn(Notice("hidden_sheets", "hidden sheets are skipped: {names}", names=hidden).at(file))
    return [
        Sheet.of_cells(f"{file}, sheet {name}", (cell_text(name),), cells)
        for name, cells in pages.items()
        if cells
    ]


def _cells(pages: Pages, file: str) -> dict[str, list[list[str]] | None]:
    tables: dict[str, Any] = {}
    count = 0
    for name, rows in pages:
        tables[name] = None if rows is None else []
        for row in rows or ():
            cells = [cell_text(value) for value in row]
            tables[name].append(cells)
            count += len(cells) + 1
            if count > MAX_CELLS or len(tables[name]) > MAX_ROWS:
                raise too_large(file)
    return tables


def _calamine(load: Any, data: bytes) -> Pages:
    book = load(io.BytesIO(data))
    for about in book.sheets_metadata:
        if "Hidden" in str(about.visible):
            yield about.name, None
        elif "WorkSheet" in str(about.typ):
            yield about.name, book.get_sheet_by_name(about.name).to_python(skip_empty_area=False)


def _xlsx(load: Any, data: bytes, file: str) -> Pages:
    books = [load(io.BytesIO(data), read_only=True, data_only=only) for only in (True, False)]
    for stored, typed in zip(*(book.worksheets for book in books), strict=True):
        stored.reset_dimensions()
        typed.reset_dimensions()
        visible = stored.sheet_state == "visible"
        yield stored.title, _stored_rows(stored, typed, file) if visible else None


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
