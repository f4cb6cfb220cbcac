"""U and F as square tables, with or without stage names."""

import re
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from lifeluck.base.arrays import Array
from lifeluck.base.errors import InputError
from lifeluck.sources.containers.numbers import is_number
from lifeluck.sources.record import MAX_STAGES
from lifeluck.sources.text.sheet import Row, Sheet, key, same_name

_LABELS = {
    "U": ("u", "p", "t", "survival", "transition", "transitions", "survivalgrowth"),
    "F": ("f", "fecundity", "fertility", "reproduction"),
    "A": ("a", "projection"),
    "C": ("c", "clonal"),
}
TOTALS = ("total", "totals", "sum", "grandtotal")


def _is_value(cell: str) -> bool:
    """A percentage is no name, though it is refused when read."""
    return is_number(cell.rstrip("% "))


def matrix_label(text: str) -> str:
    """Which of U, F, A and C a heading such as "matU" or "F matrix" names; empty if none."""
    word = re.sub("^matrix|^mat|matrix$|mat$", "", key(text))
    return next((label for label, words in _LABELS.items() if word in words), "")


@dataclass(frozen=True)
class Block:
    """A matrix, and the cells that it was read from."""

    sheet: Sheet
    rows: list[Row]
    columns: list[int]
    stages: list[str] | None
    values: Array

    def cell(self, i: int, j: int) -> str:
        return self.sheet.cell(self.rows[i], self.columns[j])


def labelled_parts(sheet: Sheet) -> dict[str, list[Row]]:
    """The rows of each matrix in a sheet, where a line or corner cell says "U" or "F"."""
    if len(sheet.rows) > 5 * MAX_STAGES:
        raise InputError(
            f"{sheet.place}: {len(sheet.rows):,} rows are too many for matrices of at most "
            f"{MAX_STAGES} stages, and no header of a long table was found"
        )
    parts: dict[str, list[Row]] = {}
    current: list[Row] = []
    for row in sheet.rows:
        first, *others = row.filled
        label = matrix_label(first)
        # "A" and "C" in a corner, and anything beside numbers, could be a stage's name.
        if label and (not others or (label in "UF" and _is_heading(row, sheet))):
            if label in parts and any(_is_value(c) for seen in parts[label] for c in seen.cells):
                raise InputError(f"{sheet.place}, row {row.number}: a second matrix {label}")
            current = parts[label] = []
        if others or not label:
            current.append(row)
    return parts


def _is_heading(row: Row, sheet: Sheet) -> bool:
    """Whether a row is a corner cell and the names of the rows below it."""
    names = [same_name(cell) for cell in row.filled[1:]]
    below = [other for other in sheet.rows if other.number > row.number][: len(names)]
    return sorted(names) == sorted(same_name(other.filled[0]) for other in below)


def _counts_up(cells: list[str]) -> bool:
    whole = all(cell.isdecimal() for cell in cells)
    return whole and all(int(b) == int(a) + 1 for a, b in pairwise(cells))


def _body(rows: list[Row]) -> tuple[list[Row], list[Row]]:
    """The rows above the numbers, and those of the table itself."""
    widest = max((len(row.filled) for row in rows), default=0)

    def holds_data(row: Row) -> bool:
        cells = row.filled
        detail = len(cells) < min(3, widest - 1) and not _is_value(cells[0])  # "Year: | 2020"
        return any(map(_is_value, cells)) and not detail

    inside = [position for position, row in enumerate(rows) if holds_data(row)]
    if not inside:
        return rows, []
    last = max([inside[-1], *(p for p, row in enumerate(rows) if len(row.filled) == widest > 1)])
    body = [row for row in rows[inside[0] : last + 1] if key(row.filled[0]) not in TOTALS]
    return rows[: inside[0]], body


def read_block(sheet: Sheet, rows: list[Row]) -> Block:
    above, body = _body(rows)
    if not body:
        raise InputError(f"{sheet.place}: no table of numbers was found")
    columns = sorted({column for row in body for column, cell in enumerate(row.cells) if cell})
    if max(len(body), len(columns)) > MAX_STAGES + 2:
        size = f"{len(body)} rows and {len(columns)} columns"
        raise InputError(f"{sheet.place}: {size} are over the limit of {MAX_STAGES} stages")
    headers = [row for row in above if len(row.filled) >= max(len(columns) - 1, 1)]
    headers = [row for row in headers if len(row.filled) > 1 or len(columns) == 1]
    if _first_row_is_header(body, columns):
        headers, body = [body[0]], body[1:]
    columns = [c for c in columns if not (headers and key(headers[-1][c]) in TOTALS)]
    row_names = None
    if len(columns) > len(body):  # names beside the numbers, and perhaps remarks
        words = [c for c in columns if not any(_is_value(row[c]) for row in body)]
        first = [row[columns[0]] for row in body]
        numbered = len(columns) == len(body) + 1 and _are_names(first)
        if words or numbered:
            beside = columns[:1] if numbered else words
            row_names = [row[beside[0]] for row in body]
            columns = [c for c in columns if c not in beside]
    if len(columns) != len(body):
        raise _not_square(sheet, body, columns)
    stages = _stage_names(sheet, headers, columns, row_names)
    values = np.array([[sheet.number(row, column) for column in columns] for row in body])
    return Block(sheet, body, columns, stages, values)


def _are_names(cells: list[str]) -> bool:
    distinct = len(set(cells)) == len(cells) and all(cells)
    return distinct and (_counts_up(cells) or not all(map(_is_value, cells)))


def _first_row_is_header(body: list[Row], columns: list[int]) -> bool:
    """Whether the first row names the stages, although some of its cells are numbers."""
    top = [body[0][column] for column in columns]
    side = [row[columns[0]] for row in body]
    if len(body) == len(columns) > 1:
        cornered = not _is_value(top[0]) and len(side) > 1 and _are_names(top[1:])
        same = sorted(map(same_name, top[1:])) == sorted(map(same_name, side[1:]))
        short = not top[-1] and top[:-1] == side[1:]  # as R's write.table leaves it
        return short or (
            cornered and (same or (len(top) > 2 and _counts_up(top[1:]) and _are_names(side[1:])))
        )
    return len(body) == len(columns) + 1 and _are_names(top)


def _not_square(sheet: Sheet, body: list[Row], columns: list[int]) -> InputError:
    for row in body:  # a cell that is no number may be the cause, and says more
        if len(row.filled) != len(body[0].filled) and len(body) != 2 * len(columns):
            return InputError(
                f"{sheet.place}, row {row.number}: {len(row.filled)} cells, but row "
                f"{body[0].number} has {len(body[0].filled)}. A value may be missing"
            )
    return InputError(
        f"{sheet.place}: the table from row {body[0].number} is not square: it has {len(body)} "
        f"rows and {len(columns)} columns. If it is not a matrix, check its column names against "
        "the forms that `lifeluck analyse --help` lists"
    )


def _stage_names(
    sheet: Sheet, headers: list[Row], columns: list[int], row_names: list[str] | None
) -> list[str] | None:
    n = len(columns)
    for header in reversed(headers):
        names = header.filled if len(header.filled) == n else [header[c] for c in columns]
        if row_names is None and all(names):
            return names
        if row_names and sorted(map(same_name, names)) == sorted(map(same_name, row_names)):
            check_order(names, row_names, f"{sheet.place}, row {header.number}", "the rows")
            break
    return row_names


def check_order(names: list[str], expected: list[str], place: str, other: str) -> None:
    """Refuse stage names that are not those of `other`, in their order."""
    own, theirs = ([same_name(name) for name in side] for side in (names, expected))
    numbered = (all(re.fullmatch(r"[vx]?\d+", name) for name in side) for side in (own, theirs))
    if own == theirs or (sorted(own) != sorted(theirs) and any(numbered)):
        return
    k = next(k for k in range(len(own)) if own[k] != theirs[k])
    fault = "are in another order than" if sorted(own) == sorted(theirs) else "differ from those of"
    raise InputError(
        f'{place}: the stage names {fault} {other}: stage {k + 1} is "{names[k]}" here, but '
        f'"{expected[k]}" there'
    )
