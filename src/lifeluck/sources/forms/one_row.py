"""A model a row: matrices as strings like "[0 1.5; 0.3 0.8]", or in columns a11, a12, ..."""

import math
import re
from dataclasses import replace
from functools import partial

import numpy as np

from lifeluck.base.arrays import Array
from lifeluck.base.errors import InputError
from lifeluck.sources.containers.items import Matrix, Row, Sheet
from lifeluck.sources.containers.numbers import is_missing
from lifeluck.sources.forms.assembly import assemble
from lifeluck.sources.forms.drafts import Draft
from lifeluck.sources.forms.model_table import IDS, ModelTable
from lifeluck.sources.record import Record

_STRING = re.compile(r"\[(?!,\d+\]|\d+,\])")  # but not [,1] or [1,], as R prints them
_ASSIGNMENT = re.compile(r"(\w+) ?= ?(\[[^\[\]]*\])")
_ENTRY = re.compile(r"(?i)(?:mat)?([aufc])[\W_]?(?:(\d)(\d)|(\d\d?)[\W_](\d\d?))\W?")


def is_one_row(table: ModelTable) -> bool:
    if _entry_columns(table):
        return True
    columns = table.matrix_columns.values()
    if "matu" in table.keys and not table.rows:
        return True
    return bool(columns) and any(_STRING.match(row[k]) for row in table.rows for k in columns)


def assignments(sheet: Sheet) -> list[Matrix]:
    """Return matrices as MATLAB's users write them: A = [0 1.5; 0.3 0.8]"""
    if not any("=" in row[0] + row[1] for row in sheet.top):
        return []
    found = []
    for row in sheet.rows:
        line = _ASSIGNMENT.match(" ".join(row.filled))
        if line:
            matrix = _from_string(sheet, Row(row.number, [line[2]]), 0)
            area = range(row.number, row.number + 1), range(len(row.cells))
            found.append(
                replace(matrix, place=sheet.place, names=(*sheet.names, line[1]), area=area)
            )
    return [matrix for matrix in found if matrix.size > 1]


def _entry_columns(table: ModelTable) -> dict[str, Array]:
    """Return, for each matrix with a column for every entry, the position of each column."""
    found: dict[str, dict[tuple[int, ...], int]] = {}
    for column, cell in enumerate(table.header.cells):
        entry = _ENTRY.fullmatch(cell)
        if entry:
            at = tuple(int(index) - 1 for index in entry.groups()[1:] if index)
            found.setdefault(entry[1].upper(), {})[at] = column
    sizes = {label: math.isqrt(len(columns)) for label, columns in found.items()}
    return {
        label: np.reshape([found[label][at] for at in np.ndindex(n, n)], (n, n))
        for label, n in sizes.items()
        if n > 1 and found[label].keys() == set(np.ndindex(n, n))
    }


def drafts(table: ModelTable) -> list[Draft]:
    ids, grids = table.column(*IDS), _entry_columns(table)
    found = []
    table.used.update(k for grid in grids.values() for k in grid.ravel().tolist())
    table.used.update(table.matrix_columns.values())
    for number, row in enumerate(table.rows_with_means() or table.data_rows(), 1):
        if grids:
            parts = {label: _from_columns(table, row, grid) for label, grid in grids.items()}
        else:
            parts = {x: _from_string(table.sheet, row, k) for x, k in table.matrix_columns.items()}
        name = (row[ids] if ids is not None else "") or str(number)
        steps = [partial(table.describe, rows=[row]), partial(_fill, table, row, parts)]
        found.append(Draft((name,), max(part.size for part in parts.values()), [*steps]))
    return found


def _from_columns(table: ModelTable, row: Row, grid: Array) -> Matrix:
    sheet = table.sheet

    def load() -> Array:
        return np.array([[table.number(row, column) for column in line] for line in grid])

    place = f"{sheet.place}, row {row.number}"
    return Matrix(place, (), len(grid), load, locate=lambda i, j: sheet.cell(row, grid[i, j]))


def _from_string(sheet: Sheet, row: Row, column: int) -> Matrix:
    text = row[column].strip("[]; ")
    size = text.count(";") + 1 if ";" in text else math.isqrt(text.count(" ") + 1)
    if not re.search(r"\d", text):  # the matrix is missing
        size = 0
    return Matrix(sheet.cell(row, column), (), size, partial(_matrix, sheet, row, column))


def _entries(line: str) -> list[str]:
    """Return the numbers of a row, split at spaces or at commas that are not decimal commas."""
    line = line.strip()
    if "," not in line:
        return line.split() or [""]
    return re.split(r",\s+|\s+" if " " in line else ",", line)


def _matrix(sheet: Sheet, row: Row, column: int) -> Array:
    text, cell = row[column], sheet.cell(row, column)
    if is_missing(text):
        raise InputError(f"{cell}: the matrix is missing")
    if not (text.startswith("[") and text.endswith("]")):
        raise InputError(f'{cell}: "{text[:40]}" is not a matrix like [0 1.5; 0.3 0.8]')
    lines = text[1:-1].strip().rstrip(";").split(";")
    entries = [_entries(line) for line in lines] if len(lines) > 1 else [lines[0].split()]
    n = math.isqrt(len(entries[0]))
    if len(lines) == 1 and n > 0 and n * n == len(entries[0]):
        entries = [entries[0][k * n : (k + 1) * n] for k in range(n)]  # row by row
    for number, line in enumerate(entries, 1):
        if len(line) != len(entries):
            raise InputError(
                f"{cell}: the matrix is not square: it has {len(entries)} rows, and "
                f"{len(line)} entries in row {number}"
            )
    return np.array([[sheet.number(row, column, entry) for entry in line] for line in entries])


def _fill(table: ModelTable, row: Row, parts: dict[str, Matrix], record: Record) -> None:
    table.check_width(row)
    names = table.column("stages", "matrixclassauthor")
    if names is not None:
        mark = next((mark for mark in ("||", "|", ";") if mark in row[names]), ",")
        record.stages = [name.strip() for name in row[names].strip("[]").split(mark)]
    given = {label: part for label, part in parts.items() if part.size}
    if given.keys() >= {"U", "F"} or ("A" in given and table.choices.split):
        parts = given
    elif "C" not in given:
        parts.pop("C", None)
    assemble(record, parts, table.choices, from_database="speciesauthor" in table.keys)
