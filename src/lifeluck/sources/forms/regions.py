"""Find the blocks of cells in a worksheet that may be a matrix or a table, to suggest ranges."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

import numpy as np

from lifeluck.base.arrays import Array
from lifeluck.base.errors import InputError
from lifeluck.sources.containers.items import Row, Sheet, same_name
from lifeluck.sources.containers.numbers import is_blank, is_number
from lifeluck.sources.forms.matrix_names import matrix_label
from lifeluck.sources.record import MAX_STAGES
from lifeluck.sources.table.ranges import CellRange

MOST_CELLS = 200_000  # larger sheets are not searched
_EMPTY = Row(0, [])


class Square(NamedTuple):
    """A square of numbers. `cells` takes in its labels, and `body` does not."""

    cells: CellRange
    body: CellRange
    title: str
    values: Array
    has_blanks: bool
    headings: list[str]
    offspring: CellRange | None  # a row just below, which is labelled as fertility


def is_searchable(sheet: Sheet) -> bool:
    width = max((len(row.cells) for row in sheet.top), default=0)
    return not sheet.loose and sheet.height * width <= MOST_CELLS


def squares(sheet: Sheet) -> list[Square]:
    """Return the squares with the same labels on two sides, and the other full squares."""
    rows = {row.number: row for row in sheet.rows}
    labelled = list(_labelled_bodies(rows))
    bare = [x for x in _number_blocks(rows) if not any(overlap(x, y) for y in labelled)]
    found = []
    for body in labelled + bare:
        with suppress(InputError):  # an ambiguous number
            square = _square_in(sheet, rows, body, is_labelled=body in labelled)
            if square:
                found.append(square)
    return sorted(found, key=lambda x: (x.cells.first_row, x.cells.first_column))


def tables(sheet: Sheet) -> list[CellRange]:
    """Return the blocks that have three or more headings, and rows of numbers below them."""
    rows = {row.number: row for row in sheet.rows}
    found = []
    for number, row in rows.items():
        for first, last in _runs([bool(cell) and not is_number(cell) for cell in row.cells]):
            starts = [k for k in range(first, last + 1) if row[k] == row[first]]
            for start, stop in zip(starts, [*starts[1:], last + 1], strict=True):
                end = number
                while sum(map(is_number, rows.get(end + 1, _EMPTY).cells[start:stop])) > 1:
                    end += 1
                if stop - start > 2 and end > number + 1:
                    found.append(CellRange("", number, end, start, stop - 1))
    return found


def with_zeros(sheet: Sheet, ranges: list[CellRange]) -> Sheet:
    """Return a sheet in which the blank cells and dashes of its matrices are 0."""
    rows = {row.number: Row(row.number, list(row.cells)) for row in sheet.rows}
    bodies = list(_labelled_bodies(rows))
    is_bare = all(is_number(cell) or is_blank(cell) for row in sheet.rows for cell in row.cells)
    for cells in ranges:  # a range without labels says how large its matrix is
        number, column = sheet.rows[0].number, sheet.rows[0].cells.index(sheet.rows[0].filled[0])
        corner = CellRange("", number, number, column, column)
        if is_bare and _height(cells) == _width(cells) <= MAX_STAGES and overlap(cells, corner):
            bodies.append(cells)
    for body in bodies:
        for number in range(body.first_row, body.last_row + 1):
            row = rows.setdefault(number, Row(number, []))
            row.cells += [""] * (body.last_column + 1 - len(row.cells))
            for k in range(body.first_column, body.last_column + 1):
                row.cells[k] = row.cells[k] or "-"
    lines = []
    for number, row in sorted(rows.items()):
        is_header = sum(not (is_number(cell) or is_blank(cell)) for cell in row.cells) > 1
        dashed = ["0" if cell and is_blank(cell) else cell for cell in row.cells]
        lines.append((number, row.cells if is_header else dashed))
    return replace(sheet, height=len(lines), lines=lines.copy, blank_is_zero=True)


def _height(cells: CellRange) -> int:
    return cells.last_row - cells.first_row + 1


def _width(cells: CellRange) -> int:
    return cells.last_column - cells.first_column + 1


def overlap(a: CellRange, b: CellRange) -> bool:
    in_rows = a.first_row <= b.last_row and b.first_row <= a.last_row
    return in_rows and a.first_column <= b.last_column and b.first_column <= a.last_column


def _runs(flags: list[bool]) -> Iterator[tuple[int, int]]:
    """Yield the first and last position of each run of true values."""
    for flag, run in groupby(range(len(flags)), flags.__getitem__):
        if flag:
            positions = list(run)
            yield positions[0], positions[-1]


def _labelled_bodies(rows: dict[int, Row]) -> Iterator[CellRange]:
    """Yield the cells that have the same two or more labels above them and to their left."""
    for number, row in rows.items():
        if number + 1 not in rows:
            continue
        for corner in range(len(row.cells) - 2):
            labels: list[str] = []
            while True:
                label = same_name(row[corner + len(labels) + 1])
                beside = same_name(rows.get(number + len(labels) + 1, _EMPTY)[corner])
                if not label or label != beside or label in labels:
                    break
                labels.append(label)
            size = len(labels)
            are_values = all(map(is_number, labels)) and is_number(row[corner])
            if size < 2 or are_values or labels[-1] in ("total", "sum"):
                continue
            lines = [rows[number + i] for i in range(1, size + 1)]
            body = [line[corner + j] for line in lines for j in range(1, size + 1)]
            if all(is_number(cell) or is_blank(cell) for cell in body):
                yield CellRange("", number + 1, number + size, corner + 1, corner + size)


def _number_blocks(rows: dict[int, Row]) -> list[CellRange]:
    """Return the rectangles made by runs of numbers that start and end in the same columns."""
    blocks: list[CellRange] = []
    latest: dict[tuple[int, int], int] = {}  # the position in `blocks` of each run's last block
    for number, row in rows.items():
        for run in _runs([is_number(cell) for cell in row.cells]):
            if run in latest and blocks[latest[run]].last_row == number - 1:
                blocks[latest[run]] = replace(blocks[latest[run]], last_row=number)
            else:
                latest[run] = len(blocks)
                blocks.append(CellRange("", number, number, *run))
    return blocks


def _square_in(
    sheet: Sheet, rows: dict[int, Row], block: CellRange, is_labelled: bool
) -> Square | None:
    """Return a block that is square; or its top left corner, if a vector or sums adjoin that."""
    size = min(_height(block), _width(block))
    whole = None
    if _height(block) == _width(block) > 1:
        whole = _square(sheet, rows, block, is_labelled)
        if is_labelled or np.tril(whole.values, -1).sum(axis=0).max() <= 1:
            return whole
        size -= 1
    if size < 3:
        return whole
    last_row, last_column = block.first_row + size - 1, block.first_column + size - 1
    corner = _square(sheet, rows, replace(block, last_row=last_row, last_column=last_column), False)
    only_next_stage = corner.values.diagonal(-1).all() and not np.tril(corner.values, -2).any()
    return corner if only_next_stage and corner.values.diagonal(-1).max() <= 1 else whole


def _square(sheet: Sheet, rows: dict[int, Row], body: CellRange, is_labelled: bool) -> Square:
    lines = [rows[number] for number in range(body.first_row, body.last_row + 1)]
    columns = range(body.first_column, body.last_column + 1)
    values = [[0 if is_blank(x[k]) else sheet.number(x, k) for k in columns] for x in lines]
    has_blanks = any(is_blank(line[k]) for line in lines for k in columns)
    above = rows.get(body.first_row - 1, _EMPTY)
    cells = body
    if is_labelled or all(above[k] and not is_number(above[k]) for k in columns):
        cells = replace(cells, first_row=body.first_row - 1)
    if body.first_column and all(line[body.first_column - 1] for line in lines):
        cells = replace(cells, first_column=body.first_column - 1)
    has_corner = cells.first_row < body.first_row and cells.first_column < body.first_column
    titles = [above[cells.first_column]] if has_corner else []
    for number in (cells.first_row - 1, cells.first_row - 2):
        texts = rows.get(number, _EMPTY).cells[
            max(cells.first_column - 1, 0) : cells.last_column + 1
        ]
        if any(map(is_number, texts)) and sum(map(bool, texts)) > 1:
            break
        titles += [text for text in texts if text]
    offspring = None
    for number in (body.last_row + 1, body.last_row + 2):
        row = rows.get(number, _EMPTY)
        is_fertility = body.first_column and matrix_label(row[body.first_column - 1]) == "F"
        if is_fertility and all(is_number(row[k]) for k in columns):
            offspring = replace(body, first_row=number, last_row=number)
    names = [above[k] for k in columns]
    title = " ".join(filter(None, titles))
    return Square(cells, body, title, np.array(values, float), has_blanks, names, offspring)
