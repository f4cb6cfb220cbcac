"""Name whatever a file holds besides its models, so that nothing is passed over in silence."""

from collections import defaultdict
from dataclasses import replace

from lifeluck.base.notices import Note, Notice, Option, warn
from lifeluck.sources.containers.items import Item, Matrix, Row, Sheet
from lifeluck.sources.containers.numbers import is_number
from lifeluck.sources.forms import blocks, regions
from lifeluck.sources.forms.drafts import with_remedies
from lifeluck.sources.forms.inventory import Inventory
from lifeluck.sources.forms.matrix_names import is_derived
from lifeluck.sources.forms.model_table import is_about_models, is_metadata
from lifeluck.sources.forms.whole_matrices import may_be_life_cycle
from lifeluck.sources.table.ranges import CellRange, item_name
from lifeluck.sources.table.summaries import is_total
from lifeluck.sources.table.table import in_brief


def report_unused(file: str, found: Inventory, used: list[Matrix], described: list[Sheet]) -> None:
    """Note the sheets, objects, columns and cells that no model has used."""
    for table, _ in found.tables:
        table.report_unused()
    for fault in found.faults:
        warn(
            Notice(
                "passed_over", "a table was not read: {reason}", reason=with_remedies(fault.notice)
            )
        )
    used_ids = {id(item) for item in (*used, *described)}
    by_place = defaultdict(list)
    for matrix in used:
        by_place[matrix.place].append(matrix)
    names = [describe(x) for x in found.matrices if id(x) not in used_ids and x.size and not x.area]
    for sheet in found.others:
        if sheet.loose:
            unknown = [name for name in sheet.top[0].filled if not is_metadata(name)]
            names += ["$".join(filter(None, [item_name(sheet), name])) for name in unknown]
        elif id(sheet) not in used_ids and not is_about_models(sheet):
            names += _unused_in(sheet, by_place[sheet.place])
            if by_place[sheet.place] or len(found.others) <= 50:
                _warn_of_other_matrices(sheet, by_place[sheet.place], has_tables=bool(found.tables))
    if names:
        names = list(dict.fromkeys(names))
        warn(Note("unused", "not used: {text}", text=in_brief(names), names=names).at(file))


def numbers_outside(sheet: Sheet, matrices: list[Matrix]) -> list[tuple[int, int]]:
    """Return the row and column of each number that is in no matrix, title or total."""
    inside = defaultdict(list)
    for matrix in matrices:
        if matrix.area:
            for number in matrix.area[0]:
                inside[number].append(matrix.area[1])
    cells = []
    for row in sheet.rows:
        if row.number and not _is_harmless(row):
            outside = (
                k for k in range(len(row.cells)) if not any(k in x for x in inside[row.number])
            )
            cells += [(row.number, k) for k in outside if is_number(row.cells[k])]
    return cells


def _is_harmless(row: Row) -> bool:
    are_years = all(blocks.YEAR.fullmatch(cell) for cell in row.filled)
    return are_years or is_total(row.filled[0]) or bool(blocks.detail(row))


def _unused_in(sheet: Sheet, matrices: list[Matrix]) -> list[str]:
    if not matrices:
        return [describe(sheet)]
    cells = numbers_outside(sheet, matrices)
    if not cells:
        return []
    rows, columns = [row for row, _ in cells], [column for _, column in cells]
    around = CellRange(item_name(sheet), min(rows), max(rows), min(columns), max(columns))
    count = "1 number" if len(cells) == 1 else f"{len(cells):,} numbers"
    return [f"{count} in {around}"]


def _warn_of_other_matrices(sheet: Sheet, matrices: list[Matrix], has_tables: bool) -> None:
    """Warn of a block that looks like a projection matrix, but was not read."""
    if has_tables or not regions.is_searchable(sheet):
        return
    outside = set(numbers_outside(sheet, matrices))
    if not outside:
        return
    for square in regions.squares(sheet):
        is_unread = (square.body.last_row, square.body.last_column) in outside
        is_result = is_derived(square.title) or is_derived(item_name(sheet))
        if is_unread and not is_result and may_be_life_cycle(square.values):
            cells = str(replace(square.cells, sheet=item_name(sheet)))
            template = "{cells} is not used, but may be a projection matrix. If so, give {option}"
            option = Option("range", cells)
            warn(Notice("unused_matrix", template, cells=cells, option=option).at(sheet.place))
            return


def describe(item: Item) -> str:
    """Return an item's name, with its shape and its first headings."""
    name = item_name(item)
    if isinstance(item, Sheet):
        first = ", ".join(cell[:30] for row in item.top[:1] for cell in row.filled[:10])
        shape = f"{item.height} x {max((len(row.cells) for row in item.top), default=0)}"
        return f"{name or 'a table'} ({shape}, headed {first})"
    if isinstance(item, Matrix):
        shape = f"{item.size} x {item.size}" if item.size else "not square"
        return f"{name or 'a matrix'} ({shape})"
    return f"{name} (a database)"


def describe_all(items: list[Item] | list[Matrix]) -> str:
    more = f"; and {len(items) - 8} more" if len(items) > 8 else ""
    return "; ".join(map(describe, items[:8])) + more or "no table or matrix"
