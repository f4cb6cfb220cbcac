"""A table of named columns, which keeps account of what is used and what is not."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from lifeluck.base.arrays import R_MISSING, Array
from lifeluck.base.errors import InputError
from lifeluck.base.notices import Note, warn
from lifeluck.sources.containers.items import Row, Sheet, cell_text, key
from lifeluck.sources.containers.nested import plain_cell
from lifeluck.sources.table import summaries, units
from lifeluck.sources.table.column import Column, factorised
from lifeluck.sources.table.header import Header, without_comment_sign
from lifeluck.sources.table.ranges import column_letter, item_name

if TYPE_CHECKING:
    import pandas as pd


@dataclass
class Table:
    """The rows of data below a header. Titles, totals and footnotes are set aside.

    Attributes
    ----------
    place, name
        The file and sheet, for messages; and the name of the sheet or object alone.
    titles, footnotes
        The rows of text above the header, and below the data.
    summaries
        The label of each row of totals or means, by its number in the file.
    used
        The positions of the columns that a reader has taken.
    """

    place: str
    name: str
    columns: list[Column]
    row_numbers: Array = field(repr=False)
    titles: list[Row] = field(default_factory=list)
    footnotes: list[Row] = field(default_factory=list)
    summaries: dict[int, str] = field(default_factory=dict)
    used: set[int] = field(default_factory=set)

    @classmethod
    def of_sheet(cls, sheet: Sheet, header: Header | None, check_width: bool = True) -> "Table":
        """Read the rows below a header. Without one, the headings are the letters A, B, ..."""
        titles, rows, footnotes = _parts(sheet, header)
        if header:
            headings = header.names.cells
        else:
            headings = [column_letter(k) for k in range(max(len(row.cells) for row in rows))]
        if check_width:
            for row in rows:
                if len(row.cells) > len(headings):
                    sheet.check_width(row, len(headings))
        row_numbers = np.array([row.number for row in rows], int)
        marks = frozenset(sheet.decimal_marks)
        columns = []
        for k, heading in enumerate(headings):
            codes, texts = factorised(_cells(sheet, rows, k))
            unit = header.units[k] if header and header.units else ""
            if any(texts) or (header and heading):
                columns.append(
                    Column(sheet.place, heading, k, codes, texts, row_numbers, unit, marks)
                )
        table = cls(sheet.place, item_name(sheet), columns, row_numbers, titles, footnotes)
        return table._without_summaries()

    @classmethod
    def of_frame(cls, frame: "pd.DataFrame", place: str = "the table") -> "Table":
        """Read a DataFrame, whose rows count from 1. A named index becomes columns."""
        named = [name for name in frame.index.names if name is not None and name not in frame]
        if named:
            frame = frame.reset_index(named)
        row_numbers = np.arange(1, len(frame) + 1)
        columns = []
        for k, (heading, series) in enumerate(frame.items()):
            parts = heading if isinstance(heading, tuple) else (heading,)
            text = "_".join(filter(None, map(cell_text, parts)))
            codes, values = _factorised_series(series)
            columns.append(Column(place, text, k, codes, values, row_numbers))
        table = cls(place, "", columns, row_numbers)
        is_filled = frame.notna().any(axis=1).to_numpy()
        if not is_filled.all():
            table = table.take(is_filled)
        label = cell_text(frame.index[-1]) if len(frame) else ""
        is_margin = summaries.is_total(label) or label == "All"  # as in a pivot table
        if is_margin and is_filled[-1]:
            return table._set_aside({len(table) - 1: label})
        return table._without_summaries()

    def _without_summaries(self) -> "Table":
        return self._set_aside(summaries.summary_rows(self.columns))

    def _set_aside(self, labels: dict[int, str]) -> "Table":
        if not labels:
            return self
        table = self.take(np.delete(np.arange(len(self)), list(labels)))
        table.summaries = {int(self.row_numbers[k]): label for k, label in labels.items()}
        return table

    def __len__(self) -> int:
        return len(self.row_numbers)

    @property
    def headings(self) -> list[str]:
        return [column.heading for column in self.columns]

    def take(self, rows: Array) -> "Table":
        """Return some rows, given by their positions or by a mask. They share the set `used`."""
        columns = [column.take(rows) for column in self.columns]
        return replace(self, columns=columns, row_numbers=self.row_numbers[rows])

    def find(self, *names: str) -> Column | None:
        """Use the column with the first of the names that the table has, or return None.

        Letter case, punctuation and a unit in the heading make no difference.
        """
        for name in names:
            found = [column for column in self.columns if key(column.heading) == key(name)]
            if not found:
                found = [x for x in self.columns if units.without_unit(x.heading) == key(name)]
            if len(found) > 1:
                raise InputError(f"{self.place}: {len(found)} columns are called {name}")
            if found:
                self.used.add(found[0].position)
                return found[0]
        return None

    def unused(self) -> list[Column]:
        return [column for column in self.columns if column.position not in self.used]

    def report_unused(self) -> None:
        """Note the columns that no reader took, and the rows that were set aside."""
        names = [x.heading or f"column {column_letter(x.position)}" for x in self.unused()]
        if names:
            note = Note(
                "unused_columns", "columns not used: {text}", text=in_brief(names), names=names
            )
            warn(note.at(self.place))
        rows = {row.number: " ".join(row.filled) for row in (*self.titles, *self.footnotes)}
        note_unused_rows(self.place, rows | self.summaries)

    def to_frame(self) -> "pd.DataFrame":
        """Return floats for the columns of numbers, and text for the others.

        Missing values are NaN, and the index holds the row numbers of the file.
        """
        import pandas as pd

        cells = []
        for column in self.columns:
            if column.is_numeric:
                cells.append(column.numbers())
            else:
                codes, names = column.labels(join_similar=False)
                cells.append(np.array([*names, np.nan], object)[codes])
        frame = pd.DataFrame(dict(enumerate(cells)), self.row_numbers)
        return frame.set_axis(self.headings, axis=1)


def note_unused_rows(place: str, texts: dict[int, str]) -> None:
    """Note the rows that were not read as data. `texts` has what each says, by its number."""
    if texts:
        rows = sorted(texts)
        text = in_brief(f'{number} ("{texts[number][:40]}")' for number in rows)
        warn(Note("unused_rows", "rows not read as data: {text}", text=text, rows=rows).at(place))


def positions_named(name: Any, headings: dict[int, str]) -> list[int]:
    """Return the columns that a user may mean: by heading, in any letter case, or by letter."""
    text = cell_text(name)
    exact = [k for k, heading in headings.items() if heading == text]
    alike = [k for k, heading in headings.items() if key(text) and key(heading) == key(text)]
    by_letter = [k for k in headings if column_letter(k) == text]
    return exact or alike or by_letter


def in_brief(names: Iterable[str], most: int = 15) -> str:
    """Return names with commas between, and the count of those that there is no room for."""
    names = list(names)
    if len(names) > most:
        return f"{', '.join(names[:most])} and {len(names) - most} more"
    return ", ".join(names)


def _parts(sheet: Sheet, header: Header | None) -> tuple[list[Row], list[Row], list[Row]]:
    """Return the titles, the rows of data and the footnotes. A repeated header is none of these."""
    if header is None:
        return [], sheet.rows, []
    titles = [row for row in sheet.top if row.number < header.names.number]
    own = next(row for row in sheet.top if row.number == header.names.number)
    repeats = (own.cells, header.names.cells, without_comment_sign(own).cells)
    start = header.last_row
    rows = [row for row in sheet.rows if row.number > start and row.cells not in repeats]
    footnotes: list[Row] = []
    while rows and len(header.names.filled) > 2 and _is_sentence(rows[-1]):
        footnotes.insert(0, rows.pop())
    return titles, rows, footnotes


def _is_sentence(row: Row) -> bool:
    return len(row.filled) == 1 and " " in row.filled[0]


def _cells(sheet: Sheet, rows: list[Row], column: int) -> list[str]:
    """Return a column's cells. A cell that is merged over several rows stands in each of them."""
    try:
        cells = [row.cells[column] for row in rows]
    except IndexError:  # some rows are short
        cells = [row[column] for row in rows]
    continued = sheet.merged.get(column)
    if continued:
        for k in range(1, len(rows)):
            if rows[k].number in continued:
                cells[k] = cells[k] or cells[k - 1]
    return cells


def _factorised_series(series: "pd.Series") -> tuple[Array, list[str] | Array]:
    codes, distinct = series.factorize(use_na_sentinel=False)
    if series.dtype.kind in "iu" and not series.hasnans and not (distinct == R_MISSING).any():
        return codes, distinct.to_numpy(np.int64)  # long ids keep every digit
    if series.dtype.kind in "fiu":
        values = distinct.to_numpy(float, na_value=np.nan)
        return codes, np.where(values == R_MISSING, np.nan, values)  # R's NA, through reticulate
    cells = zip(distinct.tolist(), distinct.isna().tolist(), strict=True)
    recoded, texts = factorised(["" if is_na else cell_text(plain_cell(x)) for x, is_na in cells])
    return recoded[codes], texts
