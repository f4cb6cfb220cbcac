"""A long table: a row for each entry of a matrix, for any number of models."""

from functools import lru_cache, partial

import numpy as np

from lifeluck.base.arrays import Array
from lifeluck.base.errors import InputError
from lifeluck.sources.containers.items import Matrix, Row
from lifeluck.sources.containers.numbers import is_number
from lifeluck.sources.forms.assembly import assemble
from lifeluck.sources.forms.drafts import Draft, caution
from lifeluck.sources.forms.grouping import rows_by_model
from lifeluck.sources.forms.matrix_names import matrix_label
from lifeluck.sources.forms.model_table import SAMPLE_SIZES, ModelTable
from lifeluck.sources.forms.stage_names import is_death
from lifeluck.sources.record import Record
from lifeluck.sources.table.labels import label_key

FROM = ("from", "fromstage", "stagefrom")
TO = ("to", "tostage", "stageto")
COLUMN, ROW = ("col", "column", "j", "var2"), ("row", "i", "var1")
VALUE = ("value", "rate", "estimate", "mean", "probability", "prob", "freq", "x")
Cells = dict[tuple[int, int], tuple[Row, int]]


def is_long(table: ModelTable) -> bool:
    keys = set(table.keys)
    return bool(keys & {*FROM, *COLUMN}) and bool(keys & {*TO, *ROW})


class LongTable:
    """A table with the columns from and to; and matrix and value, U and F, or the value of A."""

    def __init__(self, table: ModelTable) -> None:
        self.table, self.sheet = table, table.sheet
        self.ends = (table.column(*TO, *ROW) or 0, table.column(*FROM, *COLUMN) or 0)
        self.value = table.column(*VALUE)
        self.matrix = table.column("matrix", "mat", "component", "type", "kind", "l1")
        self.sizes = table.column(*SAMPLE_SIZES, "n")
        self.wide = table.matrix_columns
        if self.matrix is None and self.value is not None:
            self.matrix = self._column_of_matrix_names()
        if self.value is not None and (self.matrix is not None or len(self.wide) < 2):
            self.wide = {} if self.matrix is not None else {"A": self.value}
        elif not self.wide:
            raise InputError(
                f"{table.place}: a long table needs the columns matrix (U or F) and value, or the "
                f"columns U and F. It has {', '.join(table.header.filled[:12])}"
            )

    def _column_of_matrix_names(self) -> int | None:
        """Return a column that has only words such as survival and fecundity, if there is one."""
        for column in self.table.typed.columns:
            is_free = column.position not in self.table.used | self.table.described_columns
            if is_free and len(column.texts) < 5 and column.position not in self.table.named:
                labels = {matrix_label(text) if len(text) > 1 else "" for text in column.texts}
                if labels >= {"U", "F"} and "" not in labels:
                    return column.position
        return None

    def drafts(self) -> list[Draft]:
        def entry(row: Row) -> tuple[str, ...]:
            label = "" if self.wide else matrix_label(row[self.matrix or 0])
            return label, *(_stage_key(row[column]) for column in self.ends)

        data = {*self.ends, *self.wide.values(), self.value, self.matrix, self.sizes}
        columns = {k for k in data if k is not None}
        self.table.used.update(columns)
        models = rows_by_model(self.table, self.table.data_rows(), entry, columns, by_context=True)
        found = []
        for names, rows in models.items():
            stages = self._stages(rows)
            steps = [partial(self.table.describe, rows=rows), partial(self._fill, rows, stages)]
            found.append(Draft(names, len(stages), [*steps]))
        return found

    def _entries(self, row: Row) -> list[tuple[str, int]]:
        """Return the matrices that a row has a value for, and the columns of those values."""
        self.table.check_width(row)
        for column in self.ends:
            if not row[column]:
                raise InputError(f"{self.sheet.cell(row, column)}: the stage is missing")
        if self.wide or self.matrix is None or self.value is None:
            return list(self.wide.items())
        label = matrix_label(row[self.matrix])
        if not label:
            cell = self.sheet.cell(row, self.matrix)
            raise InputError(f'{cell}: the matrix must be U, F, A or C, not "{row[self.matrix]}"')
        return [(label, self.value)]

    def _stages(self, rows: list[Row]) -> dict[str, str]:
        """Return the stages in their order in the column "from", or by number if all are such."""
        names: dict[str, str] = {}
        for text in dict.fromkeys(row[column] for column in reversed(self.ends) for row in rows):
            names.setdefault(_stage_key(text), text)
        if all(name.isdecimal() and len(name) < 20 for name in names):
            return {name: name for name in sorted(names, key=int)}
        return names

    def _matrix(self, cells: Cells, stages: list[str], place: str) -> Matrix:
        def load() -> Array:
            values = np.zeros((len(stages),) * 2)
            for at, cell in cells.items():
                values[at] = self.table.number(*cell)
            return values

        def locate(i: int, j: int) -> str:
            return self.sheet.cell(*cells[i, j]) if (i, j) in cells else place

        return Matrix(place, (), len(stages), load, locate=locate)

    def _fill(self, rows: list[Row], stages: dict[str, str], record: Record) -> None:
        index = {name: position for position, name in enumerate(stages)}
        cells: dict[str, Cells] = {}
        sizes: dict[int, set[float]] = {}
        for row in rows:
            i, j = (index[_stage_key(row[column])] for column in self.ends)
            for label, column in self._entries(row):
                first = cells.setdefault(label, {}).get((i, j))
                if first:
                    raise InputError(
                        f"{self.sheet.cell(row, column)}: this entry of {label} is also given in "
                        f"row {first[0].number}"
                    )
                cells[label][i, j] = row, column
            if self.sizes is not None and is_number(row[self.sizes]):
                sizes.setdefault(j, set()).add(self.sheet.number(row, self.sizes))
        record.stages = names = list(stages.values())
        place = f"{self.sheet.place}, row {rows[0].number}"
        parts = {label: self._matrix(own, names, place) for label, own in cells.items()}
        directed = self.table.keys[self.ends[1]] in FROM
        assemble(record, parts, self.table.choices, directed=directed, may_be_transposed=False)
        living = [k for k, name in enumerate(names) if not is_death(name)]
        if all(len(sizes.get(j, ())) == 1 for j in living):
            record.metadata["sample_sizes"] = [sizes[j].pop() for j in living]
        for end, lack in enumerate(("leads to", "starts from")):
            seen = {at[end] for own in cells.values() for at in own}
            for stage in sorted(set(living) - seen):
                reason = f'no entry {lack} "{names[stage]}": is it misspelt?'
                caution(record, "lone_stage", reason)


@lru_cache(maxsize=4096)
def _stage_key(text: str) -> str:
    name = label_key(text).rstrip(".")
    return name.removesuffix(".0") if name.removesuffix(".0").isdecimal() else name
