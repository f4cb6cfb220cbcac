"""Matrices as strings, "[0 1.5; 0.3 0.8]", a model a row: what Rcompadre's cdb_flatten writes."""

import re

import numpy as np

from lifeluck.base.arrays import Array
from lifeluck.base.errors import InputError
from lifeluck.sources.containers.numbers import is_missing
from lifeluck.sources.record import MAX_STAGES, Record
from lifeluck.sources.text.columns import Table
from lifeluck.sources.text.diagnosis import check_rates
from lifeluck.sources.text.sheet import Row, Sheet, key


def is_bracketed(table: Table) -> bool:
    if not table.rows:
        return "matu" in map(key, table.header.cells)
    columns = table.matrix_columns.values()
    return any(row[column].startswith("[") for row in table.rows for column in columns)


def _entries(line: str) -> list[str]:
    """Numbers are parted by spaces, or by commas that cannot be decimal commas."""
    line = line.strip()
    return re.split(r",\s+|\s+" if " " in line else ",", line)


def _matrix(sheet: Sheet, row: Row, column: int) -> Array:
    text, cell = row[column], sheet.cell(row, column)
    if is_missing(text):
        raise InputError(f"{cell}: the matrix is missing")
    if not (text.startswith("[") and text.endswith("]")):
        raise InputError(f'{cell}: "{text[:40]}" is not a matrix like [0 1.5; 0.3 0.8]')
    lines = text[1:-1].strip().rstrip(";").split(";")
    entries = [_entries(line) for line in lines] if len(lines) > 1 else [lines[0].split()]
    if len(lines) == 1 and (n := round(len(entries[0]) ** 0.5)) ** 2 == len(entries[0]) > 0:
        entries = [entries[0][k * n : (k + 1) * n] for k in range(n)]  # by row, unparted
    if len(entries) > MAX_STAGES:
        raise InputError(f"{cell}: {len(entries)} stages are over the limit of {MAX_STAGES}")
    for number, line in enumerate(entries, 1):
        if len(line) != len(entries):
            raise InputError(
                f"{cell}: the matrix is not square: it has {len(entries)} rows, and "
                f"{len(line)} entries in row {number}"
            )
    return np.array([[sheet.number(row, column, entry) for entry in line] for line in entries])


def fill(table: Table, record: Record, row: Row) -> None:
    columns, sheet = table.matrix_columns, table.sheet
    table.check_width(row)
    U, F = (_matrix(sheet, row, columns[label]) for label in "UF")
    if U.shape != F.shape:
        cell = sheet.cell(row, columns["F"])
        raise InputError(f"{cell}: unequal sizes: U has {len(U)} stages, but F has {len(F)}")
    record.U, record.F = U, F
    if "C" in columns:
        record.metadata["clonal"] = bool(
            re.search("[1-9]", re.sub(r"e.?\d+", "", row[columns["C"]]))
        )
    if (names := table.column("stages", "matrixclassauthor")) is not None:
        stages = [name.strip() for name in row[names].strip("[]").split("||")]
        record.stages = stages if len(stages) == len(U) and all(stages) else None

    def locate(label: str, i: int, j: int) -> str:
        return f"{sheet.cell(row, columns[label])}, entry ({i + 1}, {j + 1})"

    check_rates(U, F, record.stages, locate)
