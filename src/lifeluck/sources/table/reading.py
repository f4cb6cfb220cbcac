"""Open the typed tables of a file or DataFrame."""

from collections.abc import Collection
from typing import Any

from lifeluck.base.errors import InputError
from lifeluck.base.notices import Note, Notice, Option, warn
from lifeluck.sources.containers.items import Matrix, Sheet, key
from lifeluck.sources.containers.nested import is_frame
from lifeluck.sources.containers.opening import is_path, open_contents
from lifeluck.sources.table.header import find_header
from lifeluck.sources.table.ranges import CellRange, item_name
from lifeluck.sources.table.table import Table, in_brief


def read_table(
    source: Any,
    *,
    known: Collection[str] = (),
    range: str | None = None,
    header: bool = True,
    encoding: str | None = None,
) -> Table:
    """Return the one table of a source: among several, that with the most known headings.

    Parameters
    ----------
    source
        A DataFrame, or the path of a text file, workbook, R or MATLAB file or zip archive.
    known
        Names that the header may hold, in any letter case. They find it below any titles.
    range
        Where the table is: "A3:D60", "Sheet2!A3:D60", or the name of a sheet or R object.
    header
        False if the table has none. Its headings are then the letters A, B, ...
    encoding
        The encoding of text that is neither Unicode nor Western European.

    Examples
    --------
    >>> import pandas as pd
    >>> table = read_table(pd.DataFrame({"ID": ["1.1", "1.10", "Total"], "eggs": [2, 3, 5]}))
    >>> table.find("id").labels().names, table.find("eggs").numbers(), table.summaries
    (['1.1', '1.10'], array([2., 3.]), {3: 'Total'})
    """
    if is_frame(source) and range is None:
        return Table.of_frame(source)
    sheets = _sheets(source, range, encoding)
    file = str(source) if is_path(source) else "the table"
    if not sheets:
        raise InputError(f"{file}: it holds no table")
    wanted = {key(name) for name in known}
    matches = [len(wanted & set(map(key, find_header(x, known).names.filled))) for x in sheets]
    best = [sheet for sheet, count in zip(sheets, matches, strict=True) if count == max(matches)]
    best = [sheet for sheet in best if not sheet.loose] or best  # a data frame before loose vectors
    if len(best) > 1:
        notice = Notice(
            "several_tables",
            "it holds the tables {names}. Choose one, as by {option}",
            names=in_brief(map(item_name, best)),
            option=Option("range", item_name(best[0])),
        )
        raise InputError(notice.at(file))
    others = [item_name(sheet) for sheet in sheets if sheet is not best[0]]
    if others:
        note = Note("unused_sheets", "not used: {text}", text=in_brief(others), names=others)
        warn(note.at(file))
    return Table.of_sheet(best[0], find_header(best[0], known) if header else None)


def read_tables(path: Any, *, known: Collection[str] = (), header: bool = True) -> list[Table]:
    """Return every table of a file. The arguments are those of `read_table`."""
    sheets = _sheets(path, range=None, encoding=None)
    return [Table.of_sheet(x, find_header(x, known) if header else None) for x in sheets]


def _sheets(source: Any, range: str | None, encoding: str | None) -> list[Sheet]:
    contents = open_contents(source, encoding)
    items = contents.items
    if range is not None:
        items = CellRange.parse(range).select(items, contents.file)
    sheets = [item.as_sheet() if isinstance(item, Matrix) else item for item in items]
    return [sheet for sheet in sheets if isinstance(sheet, Sheet) and sheet.top]
