"""Find the formulas of a source, and the entry of U or F that each one stands for.

The ordinary readers know every layout, but read only numbers. So the source is read twice, with
slightly different numbers in the formulas' cells. An entry that changes is a formula, and its value
says which.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from difflib import get_close_matches

import numpy as np

from lifeluck.base.arrays import Array
from lifeluck.base.errors import InputError
from lifeluck.base.notices import Notice, collect
from lifeluck.models.model import Model
from lifeluck.models.stages import quoted_list
from lifeluck.sources.collection import Collection
from lifeluck.sources.containers.items import Row, Sheet
from lifeluck.sources.containers.opening import Contents
from lifeluck.sources.parameters.estimates import Parameters
from lifeluck.sources.parameters.formulas import Formula, names_in
from lifeluck.sources.reading import Edit

NUDGE = 1e-14  # small enough for the readers' checks of the numbers to hold

Read = Callable[[Edit], Collection]  # reads the source, after an edit of each of its files


@dataclass(frozen=True)
class Cell:
    """A cell that holds a formula. `place` names its file, row and column."""

    place: str
    text: str
    formula: Formula


@dataclass(frozen=True)
class Template:
    """A model, and where its formulas stand: `entries` has (matrix, row, column) for each cell."""

    model: Model
    cells: list[Cell]
    entries: list[tuple[int, int, int]]


class _Substitution:
    """One reading of the source, in which each formula is replaced by a number of its own."""

    def __init__(self, table: Parameters, value: Callable[[Cell], float], offset: int) -> None:
        self.table = table
        self.value = value
        self.offset = offset
        self.has_read_a_sheet = False
        self.cells: list[Cell] = []
        self.numbers: list[float] = []
        self.faults: list[InputError] = []  # of cells that may be labels, or bad formulas

    def __call__(self, contents: Contents) -> Contents:
        items = [self._sheet(item) if isinstance(item, Sheet) else item for item in contents.items]
        return replace(contents, items=items)

    def _sheet(self, sheet: Sheet) -> Sheet:
        lines = []
        for row in sheet.rows:
            cells = [self._cell(sheet, row, column) for column in range(len(row.cells))]
            lines.append((row.number, cells))
        self.has_read_a_sheet = True
        return replace(sheet, lines=lambda: lines)

    def _cell(self, sheet: Sheet, row: Row, column: int) -> str:
        text = row[column]
        place = sheet.cell(row, column)
        names = names_in(text)
        known = [name for name in names if self.table.own_name(name)]
        if text in ("U", "F", "A", "C") and any(other[column] == "U" for other in sheet.rows):
            return text  # It names a matrix, even if a parameter has that name too.
        if not known:
            if len(names) == 1 and get_close_matches(names[0], self.table.names, 1, 0.7):
                self.faults.append(InputError(f"{place}: {self.table.unknown(names[0])}"))
            return text
        try:
            cell = Cell(place, text, Formula.parse(text))
        except InputError as error:
            self.faults.append(error.at(f"{place}: {text!r} is not a valid formula"))
            return text
        for name in names:
            if name not in known:
                self.faults.append(InputError(f"{place}: in {text!r}, {self.table.unknown(name)}"))
                return text
        return self._number(cell)

    def _number(self, cell: Cell) -> str:
        value = self.value(cell)
        if not 0 <= value < np.inf:
            template = "at the estimates, {text!r} is {value:g}, which a rate cannot be"
            notice = Notice("impossible_rate", template, text=cell.text, value=value)
            raise InputError(notice.at(cell.place))
        nudge = NUDGE * (2 * len(self.cells) + self.offset)
        number = value * (1 - nudge) if value > 0 else nudge
        self.cells.append(cell)
        self.numbers.append(number)
        digits, exponent = f"{number:.16e}".replace(".", "").split("e")
        return f"{digits}e{int(exponent) - 16}"  # It has no decimal mark, so suits any file.

    def model(self, read: Read) -> Model:
        """Read the source. If that fails, a cell that is nearly a formula is the likely cause."""
        try:
            models = read(self)
        except InputError as error:
            if self.faults:
                raise self.faults[0] from None
            names = quoted_list(self.table.names)
            fields = {"table": self.table.place, "names": names, "error": error.notice}
            if self.has_read_a_sheet and not self.cells:
                message = "no cell uses a parameter of {table}, which has {names}. {error}"
                raise InputError(Notice("none_used", message, **fields)) from None
            if error.notice.code == "text_for_number":
                message = "{error}. If it is a formula, note that {table} has only {names}"
                raise InputError(Notice("unknown_parameter", message, **fields)) from None
            raise
        if self.faults and models.rejected:
            raise self.faults[0]
        count = len(models) + len(models.rejected)
        if count != 1 or not isinstance(models[0], Model):
            raise InputError(f"{models.name}: with parameters it must hold one model, not {count}")
        if not self.cells:
            raise InputError(
                f"{models.name}: no cell is a formula of the parameters in {self.table.place}"
            )
        models.warn_of(models)
        return models[0]


def _changed_entries(first: Model, second: Model) -> Iterator[tuple[tuple[int, int, int], float]]:
    matrices: Array = np.array([first.U, first.F])
    for matrix, i, j in np.argwhere(matrices != np.array([second.U, second.F])).tolist():
        yield (matrix, i, j), float(matrices[matrix, i, j])


def find_formulas(read: Read, table: Parameters, value: Callable[[Cell], float]) -> Template:
    """Return the source's model and its formulas. `value` gives a formula at the estimates."""
    first = _Substitution(table, value, offset=1)
    model = first.model(read)
    with collect():  # The first reading gave the warnings.
        again = _Substitution(table, value, offset=2).model(read)
    entry_of = {}
    for entry, number in _changed_entries(model, again):
        if number not in first.numbers or number in entry_of:
            matrix, i, j = entry
            raise InputError(
                f"{'UF'[matrix]} from {model.stage_name(j)} to {model.stage_name(i)} is worked out "
                "from a formula and other cells. Write U and F themselves, with a formula in each "
                "entry that needs one"
            )
        entry_of[number] = entry
    for cell, number in zip(first.cells, first.numbers, strict=True):
        if number not in entry_of:
            raise InputError(
                f"{cell.place}: {cell.text!r} uses a parameter, but is no entry of U or F. If it "
                "is a label, rename it or the parameter"
            )
    return Template(model, first.cells, [entry_of[number] for number in first.numbers])
