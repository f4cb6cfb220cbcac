"""A life table: age, survival or survivorship, and fertility."""

import numpy as np

from lifeluck.base.arrays import Array
from lifeluck.base.errors import InputError
from lifeluck.sources.record import MAX_STAGES, Record
from lifeluck.sources.text.columns import Table
from lifeluck.sources.text.sheet import Row, key

AGE = ("age", "x", "ageclass", "ageyears")
FERTILITY = ("fertility", "fecundity", "mx", "fx", "bx")
_SCHEDULES = {
    "survival": ("px", "sx", "survival", "survivalrate", "survivalprobability"),
    "survivorship": ("survivorship", "lx"),
    "mortality": ("qx", "mortality"),
}


def is_life_table(table: Table) -> bool:
    others = [*FERTILITY, *(name for names in _SCHEDULES.values() for name in names)]
    return table.column(*AGE) is not None and table.column(*others) is not None


def leslie(survival: Array, fertility: Array) -> tuple[Array, Array]:
    """U and F by age. Survivors of the last age stay in it."""
    U, F = np.diag(survival[:-1], -1), np.zeros((len(survival),) * 2)
    U[-1, -1], F[0] = survival[-1], fertility
    return U, F


class LifeTable:
    def __init__(self, table: Table) -> None:
        self.table, self.sheet = table, table.sheet
        self.age = table.column(*AGE) or 0
        found = {kind: table.column(*names) for kind, names in _SCHEDULES.items()}
        schedules = [(kind, column) for kind, column in found.items() if column is not None]
        fertility = table.column(*FERTILITY)
        if not schedules or fertility is None:
            raise InputError(
                f"{table.place}: a life table needs the columns age, survival (px) or "
                "survivorship (lx), and fertility (mx)"
            )
        (self.kind, self.schedule), self.fertility = schedules[0], fertility

    def fill(self, record: Record, rows: list[Row]) -> None:
        sheet = self.sheet
        if len(rows) > MAX_STAGES:
            raise InputError(f"{sheet.place}: {len(rows)} ages are over the limit of {MAX_STAGES}")
        for row in rows:
            self.table.check_width(row)
        aged = [(sheet.number(row, self.age, row[self.age].rstrip("+")), row) for row in rows]
        aged.sort(key=lambda pair: pair[0])
        ages, rows = np.array([age for age, _ in aged]), [row for _, row in aged]
        steps = np.diff(ages)
        for k in np.flatnonzero((steps <= 0) | ~np.isclose(steps, steps[:1], rtol=1e-3)):
            raise InputError(
                f"{sheet.cell(rows[k + 1], self.age)}: age {ages[k + 1]:g} follows {ages[k]:g}, "
                "but ages must rise in equal steps"
            )
        survival = self._survival(rows)
        rows = rows[: len(survival)]
        record.U, record.F = leslie(survival, self._column(rows, self.fertility))
        record.stages = [f"age {age:g}" for age in ages[: len(rows)]]
        record.options["birth"] = [1.0] + [0.0] * (len(rows) - 1)
        if steps.size and (record.interval in (None, 1.0)):
            record.interval = float(steps[0]) * self._years_an_age()
        if survival[-1]:
            record.add_note(f"survivors of {record.stages[-1]} keep its rates from then on")

    def _years_an_age(self) -> float:
        heading = self.table.header[self.age].casefold()
        units = {"month": 1 / 12, "week": 7 / 365.25, "day": 1 / 365.25}
        return next((years for unit, years in units.items() if unit in heading), 1.0)

    def _column(self, rows: list[Row], column: int) -> Array:
        values = np.array([self.sheet.number(row, column) for row in rows])
        for k in np.flatnonzero(values < 0):
            raise InputError(f"{self.sheet.cell(rows[k], column)}: {values[k]:g} is negative")
        return values

    def _survival(self, rows: list[Row]) -> Array:
        values = self._column(rows, self.schedule)

        def refuse(k: int, fault: str) -> InputError:
            cell = self.sheet.cell(rows[k], self.schedule)
            return InputError(f"{cell}: {self.kind} is {values[k]:.10g}{fault}")

        rises = np.flatnonzero(np.diff(values) > 0)
        if self.kind == "survivorship":
            if rises.size or not values[0]:
                fault = ", but it is the share of newborns still alive: above 0, and never rising"
                raise refuse(rises[0] + 1 if rises.size else 0, fault)
            alive = values[values > 0]
            return np.append(alive[1:], 0) / alive
        for k in np.flatnonzero(values > 1):
            hint = ". If these are percentages, write proportions" * bool(2 < values.max() <= 100)
            raise refuse(int(k), f", above 1{hint}")
        named_survival = key(self.table.header[self.schedule]) == "survival"
        if named_survival and values[0] == 1 and not rises.size and len(set(values)) > 3:
            raise refuse(
                0,
                " and then only falls, like survivorship. Name the column survivorship (or lx) if "
                "it is the share still alive, and px if it is survival to the next age",
            )
        return 1 - values if self.kind == "mortality" else values
