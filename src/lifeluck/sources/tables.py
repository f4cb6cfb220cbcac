"""The plain tables of any container, for readers of things other than models."""

import re
from collections.abc import Collection
from typing import Any

import numpy as np
import pandas as pd

from lifeluck.base.errors import InputError
from lifeluck.sources.containers import numbers
from lifeluck.sources.containers.items import Matrix, Row, Sheet, key
from lifeluck.sources.containers.opening import open_contents


def read_tables(
    source: Any, *, columns: Collection[str] = (), header: bool = True, encoding: str | None = None
) -> dict[str, pd.DataFrame]:
    """Every table in a text file, workbook, R or MATLAB file, zip archive or DataFrame.

    Parameters
    ----------
    source : a path, or a DataFrame.
    columns : names that the header may hold, in any letter case. The header is the first row with
        the most of them; without any, it is the first of the widest rows. Titles are passed over.
    header : false if the table has none; its columns are then numbered from 0.
    encoding : of text that is neither Unicode nor Western European.

    Returns
    -------
    The tables by the name of their sheet, object or file; the one table of a text file is "".
    A column of numbers is float, whatever its decimal mark; any other is text. Missing values are
    NaN. The index holds the row numbers of the file, and `attrs["place"]` names it for messages.

    Examples
    --------
    >>> read_tables(pd.DataFrame({"id": ["007", "b"], "size": ["0,5", "NA"]}))[""]
        id  size
    1  007   0.5
    2    b   NaN
    """
    tables = {}
    for item in open_contents(source, encoding).items:
        sheet = item.as_sheet() if isinstance(item, Matrix) else item
        if isinstance(sheet, Sheet) and sheet.rows:
            name = "/".join(filter(None, sheet.names))
            if name in tables:
                name += f" ({sheet.height} rows)"
            tables[name] = _frame(sheet, {key(column) for column in columns}, header)
    return tables


def _frame(sheet: Sheet, wanted: set[str], has_header: bool) -> pd.DataFrame:
    def merit(row: Row) -> tuple[int, int]:
        found = len(wanted & set(map(key, row.cells)))
        return found, 0 if found else min(len(row.filled), widest - 1)

    rows, widest = sheet.rows, max(len(row.filled) for row in sheet.top)
    names: list[Any] = list(range(max(len(row.cells) for row in rows)))
    if has_header:
        header = max(sheet.top, key=merit if wanted or widest > 2 else lambda r: len(r.filled))
        rows = [row for row in rows if row.number > header.number and row.cells != header.cells]
        names = header.cells
        if rows and all(len(row.cells) == len(names) + 1 and row.cells[-1] for row in rows):
            names = ["", *names]  # R leaves row names unheaded
        for row in rows:
            sheet.check_width(row, len(names))
    cells = {k: [row[k] for row in rows] for k in range(len(names))}
    kept = [k for k, name in enumerate(names) if name != "" or any(cells[k])]
    frame = pd.DataFrame({k: _column(cells[k], sheet) for k in kept}, [r.number for r in rows])
    frame.columns = pd.Index([names[k] for k in kept])
    frame.attrs["place"] = sheet.place
    return frame


def _column(cells: list[str], sheet: Sheet) -> Any:
    given = {cell for cell in set(cells) if not numbers.is_missing(cell)}
    try:
        if not any(re.match(r"0\d|\d{16,}$", cell) for cell in given):  # such numbers are ids
            values = {cell: numbers.parse(cell, sheet.decimal_marks) for cell in given}
            return np.array([values.get(cell, np.nan) for cell in cells])
    except InputError:
        pass
    return np.array([np.nan if cell in ("", "NA") else cell for cell in cells], object)
