"""A life table: age; survival, mortality, survivorship or numbers alive; and fertility."""

import math
import re
from functools import partial

import numpy as np

from lifeluck.base.arrays import Array
from lifeluck.base.errors import InputError
from lifeluck.models.model import joined_notes
from lifeluck.sources.containers.items import HEADER_ROWS, Row, Sheet
from lifeluck.sources.containers.numbers import is_missing, is_number
from lifeluck.sources.forms import headings, schedules
from lifeluck.sources.forms.drafts import Draft
from lifeluck.sources.forms.matrix_names import matrix_label
from lifeluck.sources.forms.model_table import ModelTable
from lifeluck.sources.record import Record

SCHEDULES = ("px", "sx", "gx", "lx", "qx", "nx", "dx", "ax")  # in order of preference
FERTILITIES = ("fertility", "fx", "mx", "bx")
MANY_ALIVE = 0.05
_COUNTS = ("lx", "nx", "dx", "ax")
_THOUSANDS = re.compile(r"0|[1-9]\d{0,2}(,\d{3})*")
_MEANINGS = {"lx": "survivorship", "qx": "mortality", "nx": "the number alive"}
_AGE = re.compile(
    r"(?i)(?:age ?)?(?:[<≤] ?|under )([\d.,]+)()|(?:age ?)?[>≥]?=? ?([\d.,]+(?:e[-+]?\d+)?)"
    r"(?: ?(?:[-–—]|to) ?[\d.,]*)? ?(?:\+|(?:and|or) \w+)? ?([^\W\d]*)\+?"
)


def is_life_table(table: ModelTable) -> bool:
    roles = {headings.role(cell) for cell in table.header.filled}
    has_survival, has_fertility = (bool(roles & {*own}) for own in (SCHEDULES, FERTILITIES))
    if "age" in roles:
        return has_survival or has_fertility
    return has_survival and has_fertility and not all(map(matrix_label, table.header.filled))


def runs_across(sheet: Sheet) -> bool:
    """Whether a life table has a column for each age."""
    roles = {headings.role(row.filled[0]) for row in sheet.top if len(row.filled) > 2}
    return sheet.height < HEADER_ROWS and all(
        roles & {*x} for x in (["age"], SCHEDULES, FERTILITIES)
    )


class LifeTable:
    def __init__(self, table: ModelTable) -> None:
        self.table, self.sheet = table, table.sheet
        self.roles: dict[str, list[int]] = {}
        for k, cell in enumerate(table.header.cells):
            role = headings.role(table.heading(k)) or headings.role(cell)
            if role:
                self.roles.setdefault(role, []).append(k)
        times = self.roles.pop("time", [])
        if not (times or table.header[0]) and table.data_rows()[0][0].startswith("0"):
            times = [0]  # R's row names
        ages = self.roles.setdefault("age", times)
        if not (ages and self.roles.keys() & SCHEDULES and self.roles.keys() & FERTILITIES):
            raise InputError(
                f"{table.place}: a life table needs the columns age; survival (px), survivorship "
                "(lx) or the number alive (nx); and fertility (mx). It has "
                f"{', '.join(table.header.filled[:12])}. Add or rename a column"
            )
        self.age = self._column("age")

    def _column(self, role: str) -> int:
        columns, header = self.roles[role], self.table.header
        columns = [k for k in columns if headings.is_plain(header[k], role)] or columns
        if role == "lx":  # Lx is person-years
            columns = [k for k in columns if not re.search("L.?x", header[k])] or columns
        if len(columns) > 1:
            first, second = (header[k] for k in columns[:2])
            raise InputError(
                f'{self.table.place}: two columns are named {role}: "{first}" and "{second}". Keep '
                "one, or put the tables one below the other, with a column that names each"
            )
        return columns[0]

    def drafts(self) -> list[Draft]:
        data = {k for role in self.roles if role != "age" for k in self.roles[role]} | {self.age}
        return [
            Draft(
                names,
                len(rows),
                [partial(self.table.describe, rows=rows), partial(self.fill, rows)],
            )
            for names, rows in self.table.models(lambda row: row[self.age], data).items()
        ]

    def _age(self, row: Row) -> tuple[float, float]:
        """Where an age such as "5", "5-9", "<1", "85+" or "3 d" starts, and its unit in years."""
        self.table.check_width(row)
        found = _AGE.fullmatch(re.sub(r"^[\[(]([\d.]+), ?[\w.]+[)\]]$", r"\1", row[self.age]))
        start = self.sheet.number(row, self.age, found and (found[3] or "0"))
        return start, self.table.years(row, self.age, (found and found[4]) or "")

    def fill(self, rows: list[Row], record: Record) -> None:
        starts, units = np.array([self._age(row) for row in rows]).T
        order = np.argsort(starts * units, kind="stable")
        rows, ages, unit = [rows[k] for k in order], (starts * units)[order] / units[-1], units[-1]
        merged = self._check_steps(rows, ages)
        survival = self._survival(rows, record)
        column = self._fertility_column(rows, ages, survival, record)
        fertility = self._fertility(rows[: len(survival)], column, record)
        if self.roles.keys() & {"nx", "ax"} and re.fullmatch("[BF].?x", self.table.header[column]):
            name = self.table.header[column]
            record.add_note(f"{name} is read as offspring of one individual, not of the cohort")
        if merged:
            if fertility[: merged + 1].any() or len(survival) <= merged:
                raise self._unequal(rows, ages, 1)
            record.add_note(f"the ages below {ages[merged + 1]:g} are joined into one class")
            survival = np.append(survival[: merged + 1].prod(), survival[merged + 1 :])
            fertility, ages = fertility[merged:], np.append(ages[0], ages[merged + 1 :])
        step = float(ages[1] - ages[0]) if len(ages) > 1 else 1.0
        if record.interval in (None, 1.0, unit):
            record.interval = step * unit
        period = headings.rate_period(self.table.heading(column))
        if period:
            factor = (record.interval or 1) / period
            fertility = fertility * factor
            if not np.isclose(factor, 1):
                record.add_note(f"fertility is multiplied by {factor:.4g}, to be per time step")
        elif not math.isclose(step, 1, rel_tol=1e-5):
            record.add_note(f"fertility is read as offspring in a whole age class, {step:g} wide")
        if ages[0]:
            record.add_note(f"the table starts at age {ages[0]:g}: lives are counted from there")
        else:
            growth = schedules.euler_lotka(survival, fertility)
            if growth is not None:
                record.metadata["lambda_euler_lotka"] = growth
        record.stages = [f"age {age:g}" for age in ages[: len(survival)]]
        if survival[-1]:
            record.add_note(f"survivors of {record.stages[-1]} keep its rates from then on")
        if self.table.choices.take("timing") == "textbook":
            fertility = self._at_birth(rows[0], column, survival, fertility, record)
        record.U, record.F = schedules.leslie(survival, fertility)
        record.options["birth"] = [1.0] + [0.0] * (len(survival) - 1)

    def _at_birth(
        self, first: Row, column: int, survival: Array, fertility: Array, record: Record
    ) -> Array:
        if fertility[0]:
            raise InputError(
                f"{self.sheet.cell(first, column)}: with the textbook's timing the first age is "
                f"birth, so its fertility must be 0, not {fertility[0]:g}"
            )
        record.options["census"] = "post"
        record.add_note("textbook timing: individuals survive, then breed at their new age")
        return survival * np.append(fertility[1:], fertility[-1])

    def _check_steps(self, rows: list[Row], ages: Array) -> int:
        """How many rows to join to the first: an abridged table runs 0, 1, 5, 10, ..."""
        steps = np.diff(ages)
        odd = (steps <= 0) | (abs(steps - steps[:1]) > 1e-3 * abs(steps[:1]))
        if not odd.any():
            return 0
        merged = int(np.argmax(np.isclose(ages - ages[0], steps[-1]))) - 1
        rest = steps[merged + 1 :]
        if merged > 0 and len(rest) > 1 and steps.all() and np.allclose(rest, steps[-1]):
            return merged
        raise self._unequal(rows, ages, int(odd.argmax()))

    def _unequal(self, rows: list[Row], ages: Array, k: int) -> InputError:
        return InputError(
            f"{self.sheet.cell(rows[k + 1], self.age)}: age {ages[k + 1]:g} follows {ages[k]:g}, "
            "but ages must rise in equal steps"
        )

    def _values(self, rows: list[Row], column: int) -> Array:
        texts = [row[column] for row in rows]
        is_count = any(column in self.roles.get(role, ()) for role in _COUNTS)
        if is_count and all(map(_THOUSANDS.fullmatch, texts)):
            texts = [text.replace(",", "") for text in texts]
        cells = zip(rows, texts, strict=True)
        values = np.array([self.sheet.number(row, column, text) for row, text in cells])
        if (values < 0).any():
            k = np.argmax(values < 0)
            raise InputError(f"{self.sheet.cell(rows[k], column)}: {values[k]:g} is negative")
        return values * headings.scale(self.table.heading(column))

    def _survival(self, rows: list[Row], record: Record) -> Array:
        """From the best schedule. Survivorship is a check on survival, and stands in for it."""
        role, *others = (name for name in SCHEDULES if name in self.roles)
        if role == "lx" and "qx" in others and not self._has_survivorship():
            role = "qx"
        if role == "lx" or not self._has_survivorship():
            survival, note = self._schedule(rows, role)
        else:
            survival, note = self._checked_schedule(rows, role)
        record.add_note(note)
        if "nx" in self.roles:
            k = self.roles["nx"][0]
            if all(is_number(row[k]) for row in rows[: len(survival)]):
                record.metadata["sample_sizes"] = self._values(rows[: len(survival)], k).tolist()
        return survival

    def _has_survivorship(self) -> bool:
        return any(not re.search("L.?x", self.table.header[k]) for k in self.roles.get("lx", []))

    def _checked_schedule(self, rows: list[Row], role: str) -> tuple[Array, str]:
        name = self.table.header[self._column(role)]
        try:
            implied, note = self._schedule(rows, "lx")
        except InputError:
            return self._schedule(rows, role)
        try:
            survival, own_note = self._schedule(rows, role)
        except InputError:
            return implied, joined_notes(note, f"survival is from lx, not from {name}")
        n = min(len(survival), len(implied) - 1)
        differs = np.abs(np.cumprod(survival[:n]) - np.cumprod(implied[:n])) > 0.05
        if differs.any():
            k = np.argmax(differs)
            raise InputError(
                f"{self.sheet.cell(rows[k], self._column(role))}: {name} is {survival[k]:.4g}, but "
                f"survivorship gives {implied[k]:.4g} from this age to the next. Keep one of them"
            )
        return survival, own_note

    def _schedule(self, rows: list[Row], role: str) -> tuple[Array, str]:
        """The chance of surviving from each age to the next, and a note."""
        column = self._column(role)
        given = max((k + 1 for k, row in enumerate(rows) if not is_missing(row[column])), default=1)
        values = self._values(rows[:given], column)
        if role == "dx":  # of the whole cohort, so that those alive are those yet to die
            values = values[::-1].cumsum()[::-1]
        falls, notes = not (np.diff(values) > 0).any(), []

        def refuse(k: int, fault: str) -> InputError:
            cell, meaning = self.sheet.cell(rows[k], column), _MEANINGS.get(role, "survival")
            return InputError(f"{cell}: {meaning} is {values[k]:.10g}{fault}")

        counts = role in _COUNTS or (role == "sx" and falls and values[0] > 100)
        if counts:
            if not (falls and values[0]):
                fault = ", but it counts those still alive: above 0 at first, and never rising"
                raise refuse(0 if falls else int(np.argmax(np.diff(values) > 0)) + 1, fault)
            alive = values[values > 0]
            survival, is_cut = np.append(alive[1:], 0) / alive, values[-1] > 0
        else:
            if (values > 1).any():
                fault = ", above 1"
                if 2 < values.max() <= 100:
                    fault += ". If these are percentages, put (%) in the heading"
                raise refuse(int(np.argmax(values > 1)), fault)
            may_be_lx = role != "qx" and not re.search("(?i)rate|prob", self.table.header[column])
            like_lx = may_be_lx and values[0] == 1 and falls
            if like_lx and len(set(values)) == 3:
                notes.append(f"{self.table.header[column]} is read as survival, not survivorship")
            if like_lx and len(set(values)) > 3:
                raise refuse(
                    0,
                    " and then only falls, like survivorship. Name the column lx if it is the "
                    "share still alive, and survival_rate if it is survival to the next age",
                )
            survival = 1 - values if role == "qx" else values
            is_cut = given < len(rows) and survival[-1] > 0
            if is_cut:  # the last age has no next
                survival = np.append(survival, 0)
        if is_cut and len(survival) < len(rows):
            self.sheet.number(rows[given], column)  # refuses the missing value
        share = survival[:-1].prod()
        if is_cut and share > MANY_ALIVE:
            notes.append(f"{share:.0%} reach the last age of the table, and none outlives it")
        if counts and role == "lx" and not self._has_survivorship():
            notes.append("Lx is read as survivorship (lx), not as time lived")
        return survival, "; ".join(notes)

    def _fertility_column(
        self, rows: list[Row], ages: Array, survival: Array, record: Record
    ) -> int:
        """Neither a death rate, nor a column that is computed from fertility."""
        found = {k: role for role in FERTILITIES for k in self.roles.get(role, [])}
        values = {k: self._numbers_or_nan(rows[: len(survival)], k) for k in found}
        likely = bool(self.roles.keys() & {"qx", "dx"}) and not ages[0]
        for k in [k for k in found if found[k] == "mx"]:
            if schedules.is_death_rate(values[k], survival, np.diff(ages), likely):
                del found[k]
        if not found:
            raise InputError(
                f"{self.table.place}: mx is the death rate here, as it agrees with survival, so "
                "the table has no fertility. Add a column fx of daughters per female"
            )
        kept = [
            k
            for k in found
            if not any(
                schedules.is_derived(values[k], values[j], survival) for j in found if j != k
            )
        ]
        kept = kept or list(found)
        if len(kept) > 1:
            self.roles[found[kept[0]]] = [k for k in kept if found[k] == found[kept[0]]]
            kept[0] = self._column(found[kept[0]])
        if len(values) > 1:
            record.add_note(f"fertility is the column {self.table.header[kept[0]]}")
        return kept[0]

    def _numbers_or_nan(self, rows: list[Row], column: int) -> Array:
        values = np.full(len(rows), np.nan)
        given = [k for k, row in enumerate(rows) if is_number(row[column])]
        values[given] = self._values([rows[k] for k in given], column)
        return values

    def _fertility(self, rows: list[Row], column: int, record: Record) -> Array:
        """A table that leaves the ages before breeding blank may do so with those after it."""
        given = [k for k, row in enumerate(rows) if not is_missing(row[column])]
        if not given or not given[0]:
            return self._values(rows, column)
        record.add_note("fertility is 0 where it is blank, outside the ages of breeding")
        values = self._values(rows[given[0] : given[-1] + 1], column)
        return np.pad(values, (given[0], len(rows) - 1 - given[-1]))
