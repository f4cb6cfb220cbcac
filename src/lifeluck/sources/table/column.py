"""A column of a table. Its cells are text until they are asked for as numbers, labels or dates."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from lifeluck.base.arrays import Array
from lifeluck.base.errors import InputError
from lifeluck.base.notices import Note, warn
from lifeluck.sources.containers import numbers
from lifeluck.sources.containers.items import cell_text
from lifeluck.sources.table import dates, labels, units

MISSING_CODES = (-9, -99, -999, -9999, -99999, -99.9, -999.9, 99, 999, 9999, 99999, 99.9, 999.9)


class Labels(NamedTuple):
    """Row i has the label `names[codes[i]]`, or none if its code is -1."""

    codes: Array
    names: list[str]


@dataclass(frozen=True, eq=False)
class Column:
    """Row i holds `values[codes[i]]`, so that each distinct cell is converted only once.

    Attributes
    ----------
    heading
        As in the file. Two columns may have the same.
    position
        The column's place in its sheet, from 0.
    values
        The distinct cells: texts, or an array where the source stores numbers.
    row_numbers
        Each row's number in the file.
    unit
        What a row of units says below the heading.
    decimal_marks
        The decimal marks that the numbers of the whole table prove.
    """

    place: str
    heading: str
    position: int
    codes: Array = field(repr=False)
    values: list[str] | Array = field(repr=False)
    row_numbers: Array = field(repr=False)
    unit: str = ""
    decimal_marks: frozenset[str] = frozenset(".")

    def __len__(self) -> int:
        return len(self.codes)

    @property
    def is_stored_as_numbers(self) -> bool:
        return isinstance(self.values, np.ndarray)

    @cached_property
    def texts(self) -> list[str]:
        """The distinct cells as text."""
        if isinstance(self.values, np.ndarray):
            return [cell_text(value) for value in self.values.tolist()]
        return self.values

    def text(self, position: int) -> str:
        """Return the cell in a row, which counts from 0."""
        return cell_text(self.values[self.codes[position]])

    @property
    def years_per_unit(self) -> float | None:
        """The unit of time that the heading or the row of units names, in years."""
        return units.years_in(self.unit) or units.years_in(self.heading)

    def take(self, rows: Array) -> "Column":
        """Return some rows, given by their positions or by a mask."""
        kept, codes = np.unique(self.codes[rows], return_inverse=True)
        values: list[str] | Array
        if isinstance(self.values, np.ndarray):
            values = self.values[kept]
        else:
            values = [self.values[code] for code in kept.tolist()]
        return replace(self, codes=codes, values=values, row_numbers=self.row_numbers[rows])

    def where(self, position: int) -> str:
        """Return the file, row and column of a cell, for a message."""
        name = self.heading or self.position + 1
        return f"{self.place}, row {self.row_numbers[position]}, column {name}"

    def converted(self, convert: Callable[[str], float]) -> Array:
        """Return a function of each cell, and NaN for a missing one. An error names its row."""
        found = np.full(len(self.texts), np.nan)
        for code, text in enumerate(self.texts):
            try:
                if not numbers.is_missing(text):
                    found[code] = convert(text)
            except InputError as error:
                raise error.at(self.where(int(np.argmax(self.codes == code)))) from None
        return found[self.codes]

    def numbers(self) -> Array:
        """Return floats, with NaN for a missing value. Any other text is an error."""
        if isinstance(self.values, np.ndarray) and not np.isinf(self.values).any():
            return self.values[self.codes].astype(float)
        return self.converted(lambda text: numbers.parse(text, self.decimal_marks))

    @cached_property
    def numbers_or_nan(self) -> Array:
        """Floats, with NaN for every cell that is no number."""
        if isinstance(self.values, np.ndarray):
            return self.values[self.codes].astype(float)
        return np.array([self._number_or_nan(text) for text in self.texts], float)[self.codes]

    def _number_or_nan(self, text: str) -> float:
        try:
            return numbers.parse(text, self.decimal_marks)
        except InputError:
            return np.nan

    @property
    def is_numeric(self) -> bool:
        """Whether every cell is a number or is missing."""
        if self.is_stored_as_numbers:
            return True
        return all(numbers.is_number(text) or numbers.is_missing(text) for text in self.texts)

    def labels(self, join_similar: bool = True) -> Labels:
        """Return the cells as labels, in order of first appearance.

        Labels that differ only by letter case, spaces or leading zeros are joined under their
        first spelling, with a note. NA, "unknown" and the like are no label.
        """
        given = [text for text in self.texts if not labels.is_missing_label(text)]
        groups = labels.similar_labels(given) if join_similar else []
        first_spelling = {text: group[0] for group in groups for text in group}
        if groups:
            warn(joined_note(self.heading, groups).at(self.place))
        names = list(dict.fromkeys(first_spelling.get(text, text) for text in given))
        index = {name: code for code, name in enumerate(names)}
        recoded = [index.get(first_spelling.get(text, text), -1) for text in self.texts]
        return Labels(np.array(recoded, int)[self.codes], names)

    @property
    def is_dates(self) -> bool:
        """Whether every cell that is given is a date."""
        given = [text for text in self.texts if not numbers.is_missing(text)]
        return bool(given) and all(dates.is_date(text) for text in given)

    def dates(self) -> Array:
        """Return days since 1970, with NaN for a missing date. See `dates.days_of`."""
        given = [text for text in self.texts if not numbers.is_missing(text)]
        self.converted(_checked_date)  # so that an error names its row
        try:
            days = dict(zip(given, dates.days_of(given), strict=True))
        except InputError as error:
            raise error.at(f"{self.place}, column {self.heading}") from None
        return self.converted(days.__getitem__)


def _checked_date(text: str) -> float:
    dates.check_date(text)
    return 0.0


def joined_note(heading: str, groups: list[list[str]]) -> Note:
    examples = [" and ".join(f'"{text}"' for text in group) for group in groups[:3]]
    if len(groups) > 3:
        examples.append(f"and {len(groups) - 3} more")
    return Note(
        "labels_joined",
        "in the column {heading}, labels that differ only by letter case, spaces or leading zeros "
        "are read as one: {examples}",
        heading=heading,
        examples="; ".join(examples),
        groups=groups,
    )


def likely_missing_codes(values: Array) -> list[float]:
    """Return the numbers such as -99 or 999 that stand far from all the other values."""
    is_code = np.isin(values, MISSING_CODES)
    others = values[~is_code & np.isfinite(values)]
    if not others.size:
        return []
    low, high = others.min(), others.max()
    codes = np.unique(values[is_code]).tolist()
    return [code for code in codes if code < min(0, 3 * low) or code > max(0, 3 * high)]


def factorised(cells: Sequence[str]) -> tuple[Array, list[str]]:
    """Return a code for each cell, and the distinct cells in order of first appearance."""
    index = {text: code for code, text in enumerate(dict.fromkeys(cells))}
    return np.fromiter(map(index.__getitem__, cells), np.intp, len(cells)), list(index)
