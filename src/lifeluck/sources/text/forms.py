"""Tell which form a table has, and make its records."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from lifeluck.base.errors import InputError
from lifeluck.sources.containers.numbers import is_number
from lifeluck.sources.record import Record
from lifeluck.sources.text import bracketed, matrices
from lifeluck.sources.text.columns import HEADER_ROWS, Table
from lifeluck.sources.text.diagnosis import check_orientation, check_rates
from lifeluck.sources.text.life_table import LifeTable, is_life_table
from lifeluck.sources.text.long import LongTable, is_long
from lifeluck.sources.text.sheet import Row, Sheet, read_sheets

Part = tuple[Sheet, list[Row]]
_NO_SPLIT = (
    "Luck needs the matrix A split into survival and growth (U) and offspring (F): give two "
    "tables (--U and --F), or sheets, blocks or columns named U and F"
)


def read_tables(paths: list[Path], transposed: bool | None, encoding: str | None) -> list[Record]:
    """The records of one file, or the one record of two files that hold U and F."""
    files = [read_sheets(path, encoding) for path in paths]
    if len(files) == 2:
        parts = {
            label: _matrix_parts(sheets).get(label) or (sheets[0], sheets[0].rows)
            for label, sheets in zip("UF", files, strict=True)
        }
    else:
        records = [record for sheet in files[0] for record in _named_columns(sheet)]
        parts = {} if records else _matrix_parts(files[0])
        if records:
            return _distinct(records)
    if not {"U", "F"} <= parts.keys():
        raise _unrecognised(files[0], parts)
    return [_record(paths[0].stem, partial(_fill_from_blocks, parts, transposed))]


def _record(model_id: str, *fillers: Callable[[Record], None]) -> Record:
    record = Record({"model_id": model_id}, interval=1.0)
    try:
        for fill in fillers:
            fill(record)
    except InputError as error:
        record.problem = str(error)
    return record


def _distinct(records: list[Record]) -> list[Record]:
    seen = set()
    for record in records:
        if record.id in seen:
            record.problem = record.problem or f"an earlier model also has the id {record.id}"
        seen.add(record.id)
    return records


def _named_columns(sheet: Sheet) -> list[Record]:
    """The records of a long table, life table or table of bracketed matrices, if it is one."""
    for header in sheet.rows[:HEADER_ROWS]:
        if any(map(is_number, header.cells)):
            continue
        table = Table.below(sheet, header)
        if bracketed.is_bracketed(table):
            return _bracketed_records(table)
        if is_long(table) or is_life_table(table):
            form = LongTable(table) if is_long(table) else LifeTable(table)
            table.require_rows()
            return [
                _record(name, partial(table.describe, rows=rows), partial(form.fill, rows=rows))
                for name, rows in table.by_model().items()
            ]
    return []


def _bracketed_records(table: Table) -> list[Record]:
    if not {"U", "F"} <= table.matrix_columns.keys():
        raise InputError(
            f"{table.place}: the columns matU and matF are not both there. {_NO_SPLIT}"
        )
    table.require_rows()
    ids = table.id_column()
    return [
        _record(
            (row[ids] if ids is not None else "") or str(number),
            partial(table.describe, rows=[row]),
            partial(bracketed.fill, table, row=row),
        )
        for number, row in enumerate(table.rows, 1)
    ]


def _matrix_parts(sheets: list[Sheet]) -> dict[str, Part]:
    """Where each matrix is, by the name of its sheet or by a label above it."""
    parts: dict[str, Part] = {}
    for sheet in sheets:
        label = matrices.matrix_label(sheet.names[0])
        found = {label: sheet.rows} if label else matrices.labelled_parts(sheet)
        for label, rows in found.items():
            if label in parts:
                raise InputError(f"{sheet.place}: a second matrix {label}")
            parts[label] = sheet, rows
    return parts


def _unrecognised(sheets: list[Sheet], parts: dict[str, Part]) -> InputError:
    path = sheets[0].place
    if parts:
        return InputError(f"{path}: it holds only {' and '.join(parts)}. {_NO_SPLIT}")
    try:
        matrices.read_block(sheets[0], sheets[0].rows)
    except InputError:
        return InputError(
            f"{path}: no model was found. Expected are matrices labelled U and F; a long table "
            "(columns model_id, matrix, from, to, value); a life table (age, survival or "
            "survivorship, fertility); or columns matU and matF of strings like [0 1.5; 0.3 0.8]"
        )
    return InputError(f"{path}: it holds one matrix, without its split. {_NO_SPLIT}")


def _fill_from_blocks(parts: dict[str, Part], transposed: bool | None, record: Record) -> None:
    blocks = {label: matrices.read_block(*parts[label]) for label in "UFC" if label in parts}
    U, F = blocks["U"], blocks["F"]
    if U.values.shape != F.values.shape:
        raise InputError(
            f"unequal sizes: U in {U.sheet.place} has {len(U.values)} stages, but F in "
            f"{F.sheet.place} has {len(F.values)}"
        )
    if U.stages and F.stages:
        matrices.check_order(F.stages, U.stages, f"F in {F.sheet.place}", f"U in {U.sheet.place}")

    def locate(label: str, i: int, j: int) -> str:
        return blocks[label].cell(j, i) if transposed else blocks[label].cell(i, j)

    record.U, record.F = (block.values.T if transposed else block.values for block in (U, F))
    record.stages = U.stages or F.stages
    record.metadata["clonal"] = "C" in blocks and bool(blocks["C"].values.any())
    check_rates(record.U, record.F, record.stages, locate)
    if transposed is None:
        check_orientation(record.U, record.F, locate)
