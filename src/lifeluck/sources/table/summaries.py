"""Rows that are no data: totals, means and other summaries of the rows above them."""

import re
from collections.abc import Sequence

import numpy as np

from lifeluck.sources.containers.items import key
from lifeluck.sources.table.column import Column

TOTALS = (
    *("total", "totals", "sum", "sums", "grandtotal", "subtotal", "σ"),
    *("summe", "gesamt", "somme", "totale", "totaal", "suma", "soma", "summa"),
    *("итого", "合计", "合計"),
)
_STATISTICS = (
    *("mean", "means", "average", "avg", "median", "sd", "se", "stdev", "variance"),
    *("mittelwert", "moyenne", "promedio"),
)
_ALSO_NAMES = ("min", "max", "n", "all")  # summaries only below another summary
_MOST_AT_END = 12


def is_total(text: str) -> bool:
    """Return True for a label such as "Total", "Sum:" or "Total eggs"."""
    return key(text) in TOTALS or re.match(r"(?i)(grand |sub)?totals? |sum of ", text) is not None


def summary_rows(columns: Sequence[Column]) -> dict[int, str]:
    """Return the position and label of each row that sums up others."""
    if not columns or len(columns[0]) < 2:
        return {}
    found = _subtotals(columns) | _at_the_end(columns)
    last = len(columns[0]) - 1
    if not found and _is_unlabelled_total(columns):
        found[last] = "the sums of the columns"
    return dict(sorted(found.items()))


def _first_filled(columns: Sequence[Column], position: int) -> Column | None:
    return next((column for column in columns if column.text(position)), None)


def _at_the_end(columns: Sequence[Column]) -> dict[int, str]:
    """Find the last rows whose first cell is a word like "Total" that is used only once."""
    height = len(columns[0])
    found: dict[int, str] = {}
    for position in range(height - 1, max(height - 1 - _MOST_AT_END, 0), -1):
        column = _first_filled(columns, position)
        if column is None:
            continue
        label = column.text(position)
        is_word = is_total(label) or key(label) in (*_STATISTICS, *_ALSO_NAMES)
        if not is_word or np.count_nonzero(column.codes == column.codes[position]) > 1:
            break
        found[position] = label
    if all(key(label) in _ALSO_NAMES for label in found.values()):
        return {}
    return found


def _subtotals(columns: Sequence[Column]) -> dict[int, str]:
    """Find rows called "Total", anywhere, that hold the sums of the rows since the last such."""
    found: dict[int, str] = {}
    for column in columns[:3]:
        if column.is_stored_as_numbers:
            continue
        totals = [code for code, text in enumerate(column.texts) if _may_be_total(text)]
        start = 0
        for position in np.flatnonzero(np.isin(column.codes, totals)).tolist():
            if _columns_that_add_up(columns, start, position):
                found[position] = column.text(position)
            start = position + 1
    return found


def _may_be_total(text: str) -> bool:
    # A column of ids may hold a million texts, so most are ruled out by their last letter.
    return not text[-1:].isdigit() and is_total(text)


def _columns_that_add_up(columns: Sequence[Column], start: int, position: int) -> int:
    """Count the columns in which a row holds the sum of at least two rows above it."""
    adds_up = []
    for column in columns:
        total = column.numbers_or_nan[position]
        above = column.numbers_or_nan[start:position]
        if total > 0 and np.count_nonzero(above > 0) > 1:
            adds_up.append(np.isclose(np.nansum(above), total, rtol=1e-3))
    return int(np.count_nonzero(adds_up))


def _is_unlabelled_total(columns: Sequence[Column]) -> bool:
    """Return True if the last row has no label, and most of its numbers are their columns' sums."""
    last = len(columns[0]) - 1
    if columns[0].text(last) or not columns[0].text(0):
        return False
    filled = [column for column in columns if column.text(last) not in ("", "0")]
    return _columns_that_add_up(filled, 0, last) > len(filled) / 2
