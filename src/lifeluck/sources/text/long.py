"""A long table: a row for each entry of U or F, for any number of models."""

import numpy as np

from lifeluck.base.errors import InputError
from lifeluck.sources.record import MAX_STAGES, Record
from lifeluck.sources.text.columns import Table
from lifeluck.sources.text.diagnosis import check_rates
from lifeluck.sources.text.matrices import matrix_label
from lifeluck.sources.text.sheet import Row, same_name

FROM = ("from", "fromstage", "stagefrom", "col", "column")
TO = ("to", "tostage", "stageto", "row")
MAX_ENTRIES = 2**26  # of all the models' matrices together


def is_long(table: Table) -> bool:
    return table.column(*FROM) is not None and table.column(*TO) is not None


class LongTable:
    """Columns from, to, and either matrix and value, or U and F."""

    def __init__(self, table: Table) -> None:
        self.table, self.sheet = table, table.sheet
        self.ends = (table.column(*TO) or 0, table.column(*FROM) or 0)
        self.value = table.column("value", "rate")
        self.matrix = table.column("matrix", "mat", "component", "type", "kind")
        self.wide = table.matrix_columns
        self.entries_left = MAX_ENTRIES
        if None in (self.value, self.matrix) and not {"U", "F"} <= self.wide.keys():
            raise InputError(
                f"{table.place}: a long table needs the columns matrix (U or F) and value, or "
                "the columns U and F. The whole matrix A cannot be used without that split"
            )

    def _entries(self, row: Row) -> list[tuple[str, int]]:
        """The matrices that a row has a value for, and the columns of those values."""
        self.table.check_width(row)
        if self.value is None or self.matrix is None:
            return list(self.wide.items())
        if not (label := matrix_label(row[self.matrix])):
            cell = self.sheet.cell(row, self.matrix)
            raise InputError(f'{cell}: the matrix must be U or F, not "{row[self.matrix]}"')
        return [(label, self.value)]

    def _stages(self, rows: list[Row]) -> dict[str, str]:
        """Names in order of appearance as a source; or in numerical order, if all are numbers."""
        names: dict[str, str] = {}
        for column in reversed(self.ends):
            for row in rows:
                if not row[column]:
                    raise InputError(f"{self.sheet.cell(row, column)}: the stage is missing")
                names.setdefault(_stage_key(row[column]), row[column])
        if all(name.isdecimal() for name in names):
            names = {name: name for name in sorted(names, key=int)}
        self.entries_left -= len(names) ** 2
        if len(names) > MAX_STAGES or self.entries_left < 0:
            raise InputError(
                f"{self.sheet.place}: {len(names)} stages, over the limit of {MAX_STAGES} a model "
                f"or {MAX_ENTRIES:,} matrix entries a file"
            )
        return names

    def fill(self, record: Record, rows: list[Row]) -> None:
        stages = self._stages(rows)
        index = {name: position for position, name in enumerate(stages)}
        matrices = {label: np.zeros((len(stages),) * 2) for label in "UFAC"}
        cells: dict[tuple[str, int, int], tuple[Row, int]] = {}
        for row in rows:
            i, j = (index[_stage_key(row[column])] for column in self.ends)
            for label, column in self._entries(row):
                if first := cells.get((label, i, j)):
                    raise InputError(
                        f"{self.sheet.cell(row, column)}: this entry of {label} is also given in "
                        f"row {first[0].number}"
                    )
                cells[label, i, j] = row, column
                matrices[label][i, j] = self.sheet.number(row, column)
        if missing := {"U", "F"} - {label for label, _, _ in cells}:
            raise InputError(
                f"{self.sheet.place}, row {rows[0].number}: the model has no entry of "
                f"{' or '.join(sorted(missing))}. A must be split into U and F"
            )
        record.U, record.F, record.stages = matrices["U"], matrices["F"], list(stages.values())
        record.metadata["clonal"] = bool(matrices["C"].any())
        check_rates(record.U, record.F, record.stages, lambda *at: self.sheet.cell(*cells[at]))
        for end, lack in ((1, "leads to"), (2, "starts from")):
            for stage in sorted(set(index.values()) - {at[end] for at in cells}):
                record.add_note(f'no entry {lack} "{record.stages[stage]}": is it misspelt?')


def _stage_key(text: str) -> str:
    name = same_name(text)
    return name.removesuffix(".0") if name.removesuffix(".0").isdecimal() else name
