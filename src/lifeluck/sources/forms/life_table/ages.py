"""The ages of a life table, and the rows below it that are no ages."""

import re
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from lifeluck.base.arrays import Array
from lifeluck.base.errors import InputError
from lifeluck.sources.containers.items import Row, key
from lifeluck.sources.containers.numbers import is_number
from lifeluck.sources.forms.drafts import Remedy, refusal
from lifeluck.sources.forms.life_table import headings
from lifeluck.sources.forms.life_table.columns import LifeColumns
from lifeluck.sources.forms.square import is_value
from lifeluck.sources.record import check_stages
from lifeluck.sources.table.dates import is_date
from lifeluck.sources.table.summaries import is_total

HOLD_UNTIL_NEXT_AGE = "a row's rates are for one unit of age, and hold until the next row's age"
_AGE = re.compile(
    r"(?i)(?:age ?)?(?:[<≤] ?|under )([\d.,]+)()|(?:age ?)?[>≥]?=? ?([\d.,]+(?:e[-+]?\d+)?)"
    r"(?: ?(?:[-–—]|to) ?[\d.,]*)? ?(?:\+|(?:and|or) \w+)? ?([^\W\d]*)\+?"
)
_RESULT = re.compile(
    r"r[0om]?|[tg]c?|grr|nrr|tfr|lambda|λ|net\w*|gross\w*|generation\w*|intrinsic\w*"
)


class Ages(NamedTuple):
    """Rows in order of age. `starts` are in a unit that is `unit` years long."""

    rows: list[Row]
    starts: Array
    unit: float


@lru_cache(maxsize=4096)
def age_parts(cell: str) -> re.Match[str] | None:
    """Match an age. Group 3 is its start, which "<1" lacks, and group 4 is its unit."""
    return _AGE.fullmatch(re.sub(r"^[\[(]([\d.]+), ?[\w.]+[)\]]$", r"\1", cell))


def age_column(columns: LifeColumns, rows: list[Row]) -> int:
    """Return the column of ages. A label such as 5-9 may stand beside the age at its start."""
    candidates = columns.roles["age"]
    header = columns.table.header
    candidates = [k for k in candidates if headings.is_plain(header[k], "age")] or candidates
    if len(candidates) == 1:
        return columns.one("age")
    starts = {k: [_start(row[k]) for row in rows] for k in candidates}
    counts = {k: sum(map(bool, own)) for k, own in starts.items()}
    complete = [k for k in candidates if counts[k] == max(counts.values())]
    if any(starts[k] != starts[complete[0]] for k in complete):
        raise columns.rivals("age", complete)
    if len({header[k] for k in candidates}) < len(candidates):  # tables side by side
        raise columns.rivals("age", candidates)
    columns.table.used.update(candidates)
    return max(complete, key=lambda k: columns.table.years(rows[0], k) != 1)


def _start(cell: str) -> str:
    found = age_parts(cell)
    return (found[3] or "0") if found else ""


def data_rows(columns: LifeColumns, labels: int, survival: int) -> list[Row]:
    """Return the rows of ages or stages. Lines such as "R0 = 1.4" are set aside."""
    rows = []
    for row in columns.table.data_rows():
        label = row[labels]
        if age_parts(label) or (is_value(row[survival]) and not _is_result(row, label)):
            rows.append(row)
        else:
            columns.table.set_aside(row)
    if not rows:
        raise InputError(f"{columns.table.place}: there are no ages below the header")
    return rows


def _is_result(row: Row, label: str) -> bool:
    """Return True for a row that is called "Total", or that names R0, lambda or the like."""
    words = [label.partition("=")[0]] if label else row.filled
    return any(is_total(word) or _RESULT.fullmatch(key(word)) for word in words)


def read_ages(columns: LifeColumns, rows: list[Row], column: int) -> Ages:
    """Read cells such as "5", "5-9", "<1", "85+" or "3 d"."""
    starts, units = np.zeros(len(rows)), np.zeros(len(rows))
    for k, row in enumerate(rows):
        found = age_parts(row[column])
        if not found and is_date(row[column]):
            raise InputError(
                f'{columns.sheet.cell(row, column)}: "{row[column]}" is a date, which a '
                "spreadsheet may have made of an age class such as 5-9. Write the age at its start"
            )
        starts[k] = columns.sheet.number(row, column, (found[3] or "0") if found else None)
        units[k] = columns.table.years(row, column, (found[4] or "") if found else "")
    if columns.is_named(column):
        units *= columns.table.named[column].factor or 1
    years = starts * units
    order = np.argsort(years, kind="stable")
    unit = float(units[-1])
    if starts.min() > 1500 and unit == 1:
        raise InputError(
            f"{columns.sheet.cell(rows[0], column)}: {starts[0]:g} is a calendar year, not an age"
        )
    return Ages([rows[k] for k in order], years[order] / unit, unit)


def count_joined(columns: LifeColumns, ages: Ages, column: int) -> int:
    """Return how many rows to join to the first: an abridged table runs 0, 1, 5, 10, ..."""
    steps = np.diff(ages.starts)
    odd = (steps <= 0) | (abs(steps - steps[:1]) > 1e-3 * abs(steps[:1]))
    if not odd.any():
        return 0
    joined = int(np.argmax(np.isclose(ages.starts - ages.starts[0], steps[-1]))) - 1
    rest = steps[joined + 1 :]
    if joined > 0 and len(rest) > 1 and steps.all() and np.allclose(rest, steps[-1]):
        return joined
    raise unequal_steps(columns, ages, column, int(odd.argmax()))


def unequal_steps(columns: LifeColumns, ages: Ages, column: int, k: int) -> InputError:
    reason = (
        f"age {ages.starts[k + 1]:g} follows {ages.starts[k]:g}, but ages must rise in equal steps"
    )
    remedy = Remedy(HOLD_UNTIL_NEXT_AGE, {"columns": {"age_class": columns.name(column)}})
    steps = np.diff(ages.starts)
    has_chances = columns.present(headings.SURVIVALS)[0] in ("px", "sx", "qx", "hazard")
    remedies = [remedy] if has_chances and steps.all() and (steps == steps.round()).all() else []
    if steps.all() and not remedies:
        reason += ". Give the table's values at equally spaced ages"
    return refusal("unequal_ages", columns.sheet.cell(ages.rows[k + 1], column), reason, remedies)


def read_durations(columns: LifeColumns, rows: list[Row], column: int) -> tuple[float, Array, bool]:
    """Return the first age, the time steps that each row lasts, and whether the last has no end.

    The column holds durations, or age classes such as 2-7 and 8+.
    """
    last = rows[-1][column]
    if column in columns.roles.get("duration", []):
        first_age, is_open = 0.0, not is_number(last)
        durations = columns.values(rows[:-1] if is_open else rows, column)
    else:
        starts = [columns.sheet.number(row, column, _start(row[column]) or None) for row in rows]
        end = re.fullmatch(r"\d+ ?(?:[-–—]|to) ?(\d+)\D*", last)
        first_age, is_open = starts[0], end is None
        if end:  # 8-12 takes in age 12, unless each class starts where the one before ends
            overlaps = len(rows) > 1 and re.search(rf"\D{starts[-1]:g}\D*$", rows[-2][column])
            starts.append(int(end[1]) if overlaps else int(end[1]) + 1)
        durations = np.diff(starts)
    wrong = (durations < 1) | (durations != durations.round())
    if wrong.any():
        k = int(wrong.argmax())
        raise InputError(
            f"{columns.sheet.cell(rows[k], column)}: a row must last a whole number of time "
            f"steps, not {durations[k]:g}"
        )
    check_stages(columns.table.place, int(min(durations.sum(), 1e9)))
    return first_age, np.append(durations, [1] if is_open else []).astype(int), is_open
