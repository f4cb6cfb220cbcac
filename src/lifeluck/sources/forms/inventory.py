"""Sort the sheets and matrices of a file by their form."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from itertools import pairwise

from lifeluck.base.errors import InputError
from lifeluck.sources.containers.items import Database, Item, Matrix, Names, Row, Sheet, key
from lifeluck.sources.containers.numbers import is_number
from lifeluck.sources.forms import blocks, one_row, pairing, regions
from lifeluck.sources.forms.choices import Choices
from lifeluck.sources.forms.drafts import Draft
from lifeluck.sources.forms.life_table import headings
from lifeluck.sources.forms.life_table import models as life_table
from lifeluck.sources.forms.life_table.columns import is_life_table, runs_across
from lifeluck.sources.forms.life_table.grids import joined_grids
from lifeluck.sources.forms.long import LongTable, is_long
from lifeluck.sources.forms.model_table import ModelTable
from lifeluck.sources.table.ranges import column_letter

# The forms that go by the names of a table's columns: how to know one, and how to read it.
_FORMS: list[tuple[Callable[[ModelTable], bool], Callable[[ModelTable], list[Draft]]]] = [
    (one_row.is_one_row, one_row.drafts),
    (is_long, lambda table: LongTable(table).drafts()),
    (is_life_table, life_table.drafts),
]


@dataclass
class Inventory:
    """What a file holds.

    Attributes
    ----------
    tables
        Each table that has a form, with its models.
    beside
        Tables that may describe the models, and lines such as "Interval: 5".
    others
        The sheets that are no table of models. Their matrices are among `matrices`.
    faults
        Why some tables are no models after all.
    """

    choices: Choices
    tables: list[tuple[ModelTable, list[Draft]]] = field(default_factory=list)
    matrices: list[Matrix] = field(default_factory=list)
    databases: list[Database] = field(default_factory=list)
    beside: list[Sheet] = field(default_factory=list)
    others: list[Sheet] = field(default_factory=list)
    faults: list[InputError] = field(default_factory=list)

    @classmethod
    def of(cls, items: list[Item], choices: Choices) -> "Inventory":
        found = cls(choices)
        for item in joined_grids(items):
            try:
                found._add(item)
            except InputError as error:
                found.faults.append(error)
        return found

    def _add(self, item: Item) -> None:
        if isinstance(item, Database):
            self.databases.append(item)
        elif isinstance(item, Sheet):
            self._add_sheet(item)
        elif not (self._may_be_table(item) and self._add_table(item.as_sheet())):
            self.matrices.append(item)

    def _may_be_table(self, matrix: Matrix) -> bool:
        """Return True if a square data frame has the headings of a table of models."""
        columns = matrix.columns or []
        has_known_heading = any(
            headings.role(name) == "age" or key(name) in ("from", "row", "a11", "u11")
            for name in columns
        )
        is_named = bool(self.choices.named_columns(columns))
        return is_named or (has_known_heading and columns != matrix.rows)

    def _add_sheet(self, sheet: Sheet) -> None:
        try:
            if self._add_table(sheet.turned() if self._runs_across(sheet) else sheet):
                return
        except InputError:  # but a table of rates may stand above the matrices made from it
            if not any(row.filled in (["U"], ["matU"]) for row in sheet.top):
                raise
        self.others.append(sheet)
        if not (sheet.top and sheet.top[0].number and blocks.detail(sheet.top[0])):
            self.beside.append(sheet)
        if sheet.loose:
            return
        if self.choices.blank_is_zero and regions.is_searchable(sheet):
            self.choices.take("blank_is_zero")
            sheet = regions.with_zeros(sheet, [cells for _, cells in self.choices.ranges])
        self._add_blocks([*(one_row.assignments(sheet) or blocks.blocks(sheet))])

    def _runs_across(self, sheet: Sheet) -> bool:
        """Return True if the headings stand down the first column, and not along a row."""
        if not self.choices.all_headings:
            return runs_across(sheet)
        side = [row.filled[0] for row in sheet.top if len(row.filled) > 2]
        by_heading = any(text.split("/")[0] in side for text in self.choices.all_headings)
        in_a_row = any(self.choices.named_columns(row.cells) for row in sheet.top)
        return by_heading and (not in_a_row or runs_across(sheet))

    def _add_blocks(self, items: list[Matrix | Sheet]) -> None:
        self.matrices += [item for item in items if isinstance(item, Matrix)]
        self.beside += [item for item in items if isinstance(item, Sheet)]

    def _add_table(self, sheet: Sheet) -> bool:
        """Return True if a sheet has a form that goes by the names of its columns."""
        for position, table in self._possible_tables(sheet):
            form = next((form for fits, form in _FORMS if fits(table)), None)
            if form and sheet.loose and sheet.height < 2 and form is not one_row.drafts:
                continue  # a workspace's single numbers, which may be called i, j and x
            if form:
                if table.named:
                    self.choices.take("columns")
                for own in _sections(table):
                    self.tables.append((own, form(own)))
                names = pairing.plain(sheet.names)
                self.beside += blocks.details(sheet, sheet.top[:position], names)
                return True
            keyed = [] if sheet.loose else blocks.keyed_blocks(table)
            if keyed:
                self._add_blocks(keyed)
                return True
        return False

    def _possible_tables(self, sheet: Sheet) -> list[tuple[int, ModelTable]]:
        """Return the table below each row that may be a header, with that row's position."""
        rows = sheet.top[:1] if sheet.loose else sheet.top
        if not self.choices.all_headings:
            headers = [(k, row) for k, row in enumerate(rows) if not any(map(is_number, row.cells))]
            return [(k, ModelTable.below(sheet, row, self.choices)) for k, row in headers]
        tables = []
        for position, row in enumerate(rows):
            is_data = sum(map(is_number, row.cells)) > len(row.filled) / 2
            is_named = set(self.choices.all_headings) & set(row.cells)
            if is_data and not is_named:
                if not position:  # a table without a header, whose columns are named by letter
                    tables.append((0, self._without_header(sheet)))
            elif len(row.filled) > 1:
                tables.append((position, ModelTable.below(sheet, row, self.choices)))
        return [(position, table) for position, table in tables if table.named]

    def _without_header(self, sheet: Sheet) -> ModelTable:
        """Return a table whose headings are letters. Columns outside a range get none."""
        filled = {k for row in sheet.rows for k, cell in enumerate(row.cells) if cell}
        width = len(sheet.top[0].cells)
        header = Row(0, [column_letter(k) if k in filled else "" for k in range(width)])
        lines = [(row.number, row.cells) for row in (header, *sheet.rows)]
        return ModelTable.below(replace(sheet, lines=lines.copy), header, self.choices)


def _sections(table: ModelTable) -> list[ModelTable]:
    """Return a table; or several below one another, each with a title and the same header."""
    sheet, rows = table.sheet, table.sheet.rows
    starts = [
        k - 1
        for k, row in enumerate(rows)
        if k and row.cells == table.header.cells and len(rows[k - 1].filled) == 1
    ]
    if len(starts) < 2 or rows[starts[0] + 1] != table.header:
        return [table]
    found = []
    for start, stop in pairwise([*starts, len(rows)]):
        lines = [(row.number, row.cells) for row in rows[start:stop]]
        names: Names = (*sheet.names, *rows[start].filled)
        own = Sheet(sheet.place, names, len(lines), lines.copy, outside=rows[: starts[0]])
        found.append(ModelTable.below(own, rows[start + 1], table.choices))
    return found
