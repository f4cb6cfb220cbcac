"""A square table of numbers among a sheet's cells, with stage names on any side or none."""

from itertools import pairwise

import numpy as np

from lifeluck.base.errors import InputError
from lifeluck.base.notices import Notice, Option
from lifeluck.sources.containers.items import Matrix, Row, Sheet, key, same_name
from lifeluck.sources.containers.numbers import is_number
from lifeluck.sources.forms.stage_names import is_death
from lifeluck.sources.record import MAX_STAGES
from lifeluck.sources.table.summaries import TOTALS

WHERE_AND_WHAT = Notice(
    "where_and_what",
    "Say where a matrix or table is, as by {range}, or what its columns are, as by {columns}",
    range=Option("range", "A3:D6"),
    columns=Option("columns", {"px": "s_a", "mx": "f_a"}, flag="--column"),
)


def is_value(cell: str) -> bool:
    """Return True for a number, or a percentage, which is no name but is refused when read."""
    return is_number(cell.rstrip("% "))


def _counts_up(cells: list[str]) -> bool:
    whole = all(cell.isdecimal() for cell in cells)
    return whole and all(int(b) == int(a) + 1 for a, b in pairwise(cells))


def _body(rows: list[Row]) -> tuple[list[Row], list[Row]]:
    """Return the rows above the numbers, and those of the table itself."""
    widest = max((len(row.filled) for row in rows), default=0)

    def holds_data(row: Row) -> bool:
        cells = row.filled or [""]
        detail = len(cells) < min(3, widest - 1) and not is_value(cells[0])  # "Year: | 2020"
        return any(map(is_value, cells)) and not detail

    inside = [position for position, row in enumerate(rows) if holds_data(row)]
    if not inside:
        return rows, []
    last = max([inside[-1], *(p for p, row in enumerate(rows) if len(row.filled) == widest > 1)])
    body = [row for row in rows[inside[0] : last + 1] if key("".join(row.filled[:1])) not in TOTALS]
    return rows[: inside[0]], body


def read_square(sheet: Sheet, rows: list[Row]) -> Matrix:
    above, body = _body(rows)
    if not body:
        raise InputError(f"{sheet.place}: no table of numbers was found")
    columns = sorted({column for row in body for column, cell in enumerate(row.cells) if cell})
    if max(len(body), len(columns)) > MAX_STAGES + 2:
        size = f"{len(body)} rows and {len(columns)} columns"
        raise InputError(f"{sheet.place}: {size} are over the limit of {MAX_STAGES} stages")
    area = range(rows[len(above)].number, body[-1].number + 1), range(columns[0], columns[-1] + 1)
    headers = [row for row in above if len(row.filled) >= max(len(columns) - 1, 1)]
    headers = [row for row in headers if len(row.filled) > 1 or len(columns) == 1]
    if _first_row_is_header(body, columns):
        headers, body = [body[0]], body[1:]
    columns = [c for c in columns if not (headers and key(headers[-1][c]) in TOTALS)]
    if not any(is_death(cell) for row in headers for cell in row.cells) and len(body) > 2:
        body = [row for row in body if not is_death(row[columns[0]])] or body  # what U leaves over
    row_names = None
    if len(columns) > len(body):  # names beside the numbers, and perhaps remarks
        words = [c for c in columns if not any(is_value(row[c]) for row in body)]
        first = [row[columns[0]] for row in body]
        as_above = bool(headers) and [headers[-1][c] for c in columns[1:]] == first
        numbered = len(columns) == len(body) + 1 and (as_above or _are_names(first))
        if words or numbered:
            beside = columns[:1] if numbered else words
            full = [c for c in beside if len({row[c] for row in body} - {""}) == len(body)]
            row_names = [row[(full or beside)[0]] for row in body]
            columns = [c for c in columns if c not in beside]
    has_words = len(body) > 1 and not any(is_value(row[columns[0]]) for row in body)
    if len(columns) != len(body) or (has_words and all(row[columns[0]] for row in body)):
        raise _not_square(sheet, headers[-1].filled if headers else [], body, columns)
    return Matrix(
        sheet.place,
        sheet.names,
        len(body),
        lambda: np.array([[sheet.number(row, column) for column in columns] for row in body]),
        row_names,
        _column_names(headers, columns, row_names),
        lambda i, j: sheet.cell(body[i], columns[j]),
        _caption(above, headers, columns),
        area,
    )


def _caption(above: list[Row], headers: list[Row], columns: list[int]) -> str:
    """Return the text above a matrix and in its corner, without the names of its columns."""
    cells = [cell for row in above if row not in headers for cell in row.filled]
    cells += [cell for row in headers for cell in row.cells[: columns[0]] if cell]
    return " ".join(cells)


def _are_names(cells: list[str]) -> bool:
    distinct = len(set(cells)) == len(cells) and all(cells)
    return distinct and (_counts_up(cells) or not all(map(is_value, cells)))


def _first_row_is_header(body: list[Row], columns: list[int]) -> bool:
    """Return True if the first row names the stages, although some of its cells are numbers."""
    top = [body[0][column] for column in columns]
    side = [row[columns[0]] for row in body]
    if len(body) == len(columns) > 1:
        same = sorted(map(same_name, top[1:])) == sorted(map(same_name, side[1:]))
        counts_up = len(top) > 2 and _counts_up(top[1:]) and _are_names(side[1:])
        has_corner = not is_value(top[0]) and len(set(top[1:])) == len(top) - 1 and all(top[1:])
        short = not top[-1] and top[:-1] == side[1:]  # as R's write.table leaves it
        return short or (has_corner and (same or counts_up))
    return len(body) == len(columns) + 1 and _are_names(top)


def _not_square(sheet: Sheet, header: list[str], body: list[Row], columns: list[int]) -> InputError:
    for row in body:  # a cell that is no number may be the cause, and says more
        if len(row.filled) != len(body[0].filled) and len(body) != 2 * len(columns):
            notice = Notice(
                "not_square",
                "it has {cells} cells, but row {first} has {expected}. A value may be missing",
                cells=len(row.filled),
                first=body[0].number,
                expected=len(body[0].filled),
                otherwise=WHERE_AND_WHAT,
            )
            return InputError(notice.at(f"{sheet.place}, row {row.number}"))
    if len(body) == len(columns):  # but for its first column, which holds names
        columns = columns[1:]
    if len(body) > len(columns) > 1 and not len(body) % len(columns):
        code = "several_matrices"
        advice: Notice | str = (
            "If it is several matrices, put a line above each with its name, such as U or F"
        )
    else:
        code = "not_square"
        advice = WHERE_AND_WHAT
    notice = Notice(
        code,
        "the table from row {row} is not square: it has {rows} rows and {columns} columns{headed}",
        row=body[0].number,
        rows=len(body),
        columns=len(columns),
        headed=f", headed {', '.join(cell[:30] for cell in header[:10])}" if header else "",
        otherwise=advice,
    )
    return InputError(notice.at(sheet.place))


def _column_names(
    headers: list[Row], columns: list[int], row_names: list[str] | None
) -> list[str] | None:
    """Return the lowest header that repeats the row names, or else the lowest that is full."""
    lines = [
        header.filled if len(header.filled) == len(columns) else [header[c] for c in columns]
        for header in reversed(headers)
    ]
    wanted = sorted(map(same_name, row_names or ()))
    full = [names for names in lines if all(names)]
    return max(full, key=lambda names: sorted(map(same_name, names)) == wanted, default=None)
