"""Find the row of a sheet that names its columns, and the row of units below it."""

from collections.abc import Collection
from typing import NamedTuple

from lifeluck.sources.containers.items import Row, Sheet, key
from lifeluck.sources.containers.numbers import is_number
from lifeluck.sources.table import units

_OTHER_UNITS = ("mm", "cm", "m", "g", "kg", "mg", "cm2", "mm2", "m2", "count", "number", "yyyy")


class Header(NamedTuple):
    """The row of names, and the row of units if there is one."""

    names: Row
    units: Row | None = None

    @property
    def last_row(self) -> int:
        return (self.units or self.names).number


def find_header(sheet: Sheet, known: Collection[str]) -> Header:
    """Return the first row with the most known names; without any, the first of the widest."""
    wanted = {key(name) for name in known}
    widest = max(len(row.filled) for row in sheet.top)

    def merit(row: Row) -> tuple[int, int]:
        matches = sum(key(cell) in wanted for cell in set(without_comment_sign(row).filled))
        if matches:
            return matches, 0
        # R leaves the column of row names without a heading, so a header may be one cell short.
        enough = widest - 1 if widest > 2 else widest
        return 0, min(len(row.filled), enough)

    names = max(sheet.top, key=merit)
    below = [row for row in sheet.top if row.number > names.number]
    has_units = len(below) > 1 and _is_row_of_units(below[0], below[1])
    return header_at(sheet, names, below[0] if has_units else None)


def header_at(sheet: Sheet, names: Row, unit_row: Row | None = None) -> Header:
    """Return a header whose names stand above their columns."""
    start = (unit_row or names).number
    below = [row for row in sheet.top if row.number > start]
    names = without_comment_sign(names)
    if names.cells[:1] == ["#"] and below and len(below[0].cells) < len(names.cells):
        names = Row(names.number, names.cells[1:])  # "# age lx mx"
    if below and all(len(row.cells) == len(names.cells) + 1 and row.cells[-1] for row in below):
        names = Row(names.number, ["", *names.cells])  # R's row names
    return Header(names, unit_row)


def without_comment_sign(row: Row) -> Row:
    """Return a row without the # or % that NumPy and MATLAB write before a header."""
    first = row[0].lstrip("#% ")
    if row[0] in ("%", "##"):
        return Row(row.number, ["#", *row.cells[1:]])
    return Row(row.number, [first, *row.cells[1:]]) if first and row[0][0] == "#" else row


def _is_row_of_units(row: Row, next_row: Row) -> bool:
    """Return True if a row has no number, and names a unit where the next row has a number."""
    if any(is_number(cell) for cell in row.cells):
        return False
    above_numbers = [cell for k, cell in enumerate(row.cells) if cell and is_number(next_row[k])]
    return any(_is_unit(cell) for cell in above_numbers)


def _is_unit(cell: str) -> bool:
    is_bracketed = cell[0] in "([" and cell[-1] in ")]"
    return is_bracketed or key(cell) in _OTHER_UNITS or (key(cell) in units.YEARS and len(cell) > 1)
