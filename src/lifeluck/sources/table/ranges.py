"""Ranges of cells, written as in a spreadsheet: A3:D6, Sheet2!A3:D6, or only the name Sheet2."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from lifeluck.base.errors import InputError
from lifeluck.sources.containers.items import MAX_ROWS, Item, Matrix, Sheet, same_name

_CORNERS = re.compile(r"([A-Z]{0,3})(\d{0,9}):([A-Z]{0,3})(\d{0,9})")
_LAST_COLUMN = 18_278  # ZZZ


def column_letter(column: int) -> str:
    """Return a spreadsheet's letters for a column, which counts from 0."""
    first, last = divmod(column, 26)
    return (column_letter(first - 1) if first else "") + chr(ord("A") + last)


def column_number(letters: str) -> int:
    """Return the position, from 0, of a column such as "C" or "AB"."""
    number = 0
    for letter in letters.upper():
        number = 26 * number + ord(letter) - ord("A") + 1
    return number - 1


def item_name(item: Item) -> str:
    """Return the name of a sheet, or of an object as R would write it."""
    return "$".join(name for name in item.names if name)


@dataclass(frozen=True)
class CellRange:
    """A rectangle of cells. Rows count from 1 and columns from 0, and both ends belong to it."""

    sheet: str = ""
    first_row: int = 0
    last_row: int = MAX_ROWS
    first_column: int = 0
    last_column: int = _LAST_COLUMN

    @classmethod
    def parse(cls, text: str) -> "CellRange":
        """Read A3:D6, A:D, 3:6 or A3:D, each with or without "Sheet!"; or a sheet's name alone."""
        if not isinstance(text, str) or not text.strip():
            raise InputError(f"a range is text such as A3:D6 or Sheet2!A3:D6, not {text!r}")
        sheet, _, cells = text.strip().rpartition("!")
        if not sheet and ":" not in cells:
            sheet, cells = cells, ""
        sheet = sheet.strip("'\"")
        if not cells:
            return cls(sheet)
        corners = _CORNERS.fullmatch(re.sub(r"[$ ]", "", cells).upper())
        if not corners or not (corners[1] or corners[2]) or not (corners[3] or corners[4]):
            raise InputError(f'the range "{text}" is not like A3:D6 or Sheet2!A3:D6')
        rows = sorted([int(corners[2] or 0), int(corners[4] or MAX_ROWS)])
        columns = sorted([column_number(corners[1] or "A"), column_number(corners[3] or "ZZZ")])
        return cls(sheet, rows[0], rows[1], columns[0], columns[1])

    @property
    def is_whole_sheet(self) -> bool:
        return self == CellRange(self.sheet)

    def __str__(self) -> str:
        if self.is_whole_sheet:
            return self.sheet
        first = column_letter(self.first_column) + str(self.first_row or "")
        last = column_letter(self.last_column) + str(self.last_row % MAX_ROWS or "")
        return f"{self.sheet}!{first}:{last}" if self.sheet else f"{first}:{last}"

    def crop(self, sheet: Sheet) -> Sheet:
        """Return the sheet with all other cells empty, so that each cell keeps its address."""
        if self.is_whole_sheet:
            return sheet
        margin = [""] * self.first_column

        def lines() -> Iterator[tuple[int, list[str]]]:
            for number, cells in sheet.lines():
                is_header_of_frame = number == 0
                if is_header_of_frame or self.first_row <= number <= self.last_row:
                    yield number, margin + cells[self.first_column : self.last_column + 1]

        height = sum(any(cells) for number, cells in lines() if number)
        if not height:
            raise InputError(f"{sheet.place}: the range {self} is empty")
        around = [row for row in sheet.top if not self.first_row <= row.number <= self.last_row]
        outside = [row for row in around if row.number and len(row.filled) <= 3]
        return replace(sheet, height=height, lines=lines, outside=outside)

    def select(self, items: list[Item], file: str) -> list[Item]:
        """Return the part of a file that the range names."""
        names = list(dict.fromkeys(map(item_name, items)))
        held = ", ".join(names[:12]) or "one table without a name"
        chosen = [item for item in items if self._names(item)]
        if not chosen:
            raise InputError(
                f'{file}: no sheet or object is called "{self.sheet}". It holds {held}. '
                "A range of cells has two corners, as in A3:D6"
            )
        if self.is_whole_sheet:
            return chosen
        if len(chosen) > 1:
            example = replace(self, sheet=item_name(chosen[0]))
            raise InputError(f"{file}: it holds {held}. Name one in the range, as in {example}")
        sheet = chosen[0].as_sheet() if isinstance(chosen[0], Matrix) else chosen[0]
        if not isinstance(sheet, Sheet):
            raise InputError(f"{file}: a database has no range of cells")
        return [self.crop(sheet)]

    def _names(self, item: Item) -> bool:
        name, wanted = same_name(item_name(item)), same_name(self.sheet)
        return not wanted or name == wanted or name.startswith(f"{wanted}$")
