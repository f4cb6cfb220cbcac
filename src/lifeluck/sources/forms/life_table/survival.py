"""A life table's chance of surviving each age, from its best column, checked by the others."""

import re
from typing import NamedTuple

import numpy as np

from lifeluck.base.arrays import Array
from lifeluck.base.errors import InputError
from lifeluck.sources.containers.items import Row
from lifeluck.sources.containers.numbers import is_missing, is_number
from lifeluck.sources.forms.drafts import Remedy, caution, refusal
from lifeluck.sources.forms.life_table import headings
from lifeluck.sources.forms.life_table.ages import HOLD_UNTIL_NEXT_AGE
from lifeluck.sources.forms.life_table.columns import COUNTS, MEANINGS, USERS_ROLE, LifeColumns
from lifeluck.sources.record import Record

MANY_ALIVE = 0.05
TOLERANCE = 0.05  # between the shares still alive that two columns give
_WORDS = {"lx": "survivorship", "qx": "mortality", "nx": "the number alive"}
_CHANCES = ("px", "sx", "gx", "qx")


class Survival(NamedTuple):
    """`chances[k]` is from row k to the next. `first_share` of newborns reach the first row."""

    chances: Array
    role: str
    notes: list[str]
    first_share: float = 1.0


class SurvivalReader:
    """A reader of rows whose age classes are `widths` wide, in a unit of `unit` years."""

    def __init__(self, columns: LifeColumns, rows: list[Row], widths: Array, unit: float) -> None:
        self.columns, self.rows = columns, rows
        self.widths, self.unit = widths, unit
        self.sheet = columns.sheet

    def read(self, record: Record) -> Survival:
        role = best_role(self.columns)
        is_named = role in self.columns.named
        if role != "lx" and has_survivorship(self.columns) and not is_named:
            survival = self._beside_survivorship(role)
        else:
            survival = self._from_shifted_counts(role) or self._schedule(role)
        for note in survival.notes:
            record.add_note(note)
        if survival.role == "lx" and not has_survivorship(self.columns):
            reason = (
                "Lx is read as survivorship (lx). If it is the time lived in each age class, as "
                "it is to demographers, some early deaths are left out"
            )
            caution(record, "person_years", reason)
        self._compare_with_others(survival, record)
        self._warn_of_certain_survival(survival, record)
        self._check_rate_or_chance(survival, record)
        if "nx" in self.columns.roles:
            column, rows = self.columns.roles["nx"][0], self.rows[: len(survival.chances)]
            if all(is_number(row[column]) for row in rows):
                record.metadata["sample_sizes"] = self.columns.values(rows, column).tolist()
        return survival

    def _attempt(self, role: str) -> Survival | None:
        try:
            return self._schedule(role)
        except InputError:
            return None

    def _beside_survivorship(self, role: str) -> Survival:
        """Return survival, checked against survivorship, which stands in if it cannot be read."""
        implied, own = self._attempt("lx"), self._attempt(role)
        if implied is None:
            return self._schedule(role)
        column = self.columns.one(role)
        name = self.columns.name(column)
        if own is None:
            return implied._replace(notes=[*implied.notes, f"survival is from lx, not from {name}"])
        k = _first_difference(own.chances, implied.chances)
        if k is None:
            return own._replace(first_share=implied.first_share)
        other = self.columns.name(self.columns.one("lx"))
        remedies = [Remedy(f"{other} is right", {"columns": {"lx": other, "ignore": name}})]
        if not self._is_shifted(column, role, implied.chances):
            options = {"columns": {USERS_ROLE.get(role, role): name, "ignore": other}}
            remedies.append(Remedy(f"{name} is right", options))
        reason = (
            f"{name} gives a survival of {own.chances[k]:.4g}, but survivorship gives "
            f"{implied.chances[k]:.4g} from this age to the next"
        )
        raise refusal("survival_differs", self.sheet.cell(self.rows[k], column), reason, remedies)

    def _is_shifted(self, column: int, role: str, counted: Array) -> bool:
        """Return True if a column gives survival into each age, where `counted` is out of it."""
        values = self.columns.values_or_nan(self.rows, column)
        chances = 1 - values if role == "qx" else values
        n = min(len(counted) - 1, len(chances) - 1)
        agrees_shifted = np.allclose(chances[1 : n + 1], counted[:n], atol=0.011)
        return n > 1 and agrees_shifted and not np.allclose(chances[:n], counted[:n], atol=0.011)

    def _from_shifted_counts(self, role: str) -> Survival | None:
        """Return the survival of the counts, if they show that px is survival into each age."""
        if role not in _CHANCES or role in self.columns.named or "nx" not in self.columns.roles:
            return None
        counted, column = self._attempt("nx"), self.columns.one(role)
        if counted is None or not self._is_shifted(column, role, counted.chances):
            return None
        name, counts = self.columns.name(column), self.columns.name(self.columns.one("nx"))
        note = f"{name} is for the step from the age before, so survival is taken from {counts}"
        return counted._replace(notes=[*counted.notes, note])

    def _compare_with_others(self, survival: Survival, record: Record) -> None:
        """Warn where another column of the table gives another survival."""
        columns = self.columns
        name = columns.name(columns.one(survival.role)) if survival.role != "hazard" else "hazard"
        for role in columns.present(headings.SURVIVALS):
            if role == "lx" and not has_survivorship(columns):
                columns.table.used.update(columns.roles["lx"])
                continue
            if role in (survival.role, "dx", "ax", "hazard") or len(columns.roles[role]) > 2:
                columns.table.used.update(_bare(columns, role))
                continue
            other = self._attempt(role)
            k = _first_difference(survival.chances, other.chances) if other else None
            if other is None or k is None:
                continue
            column = columns.one(role)
            if self._is_shifted(column, role, survival.chances) or _is_sample(columns, column):
                continue
            if role == "gx" and survival.role not in columns.named:
                raise InputError(
                    f"{columns.table.place}: {name} and {columns.name(column)} differ, so they may "
                    "be the chances of staying in a stage and of growing. A life table cannot "
                    "hold those: write the model as matrices U and F"
                )
            reason = (
                f"in row {self.rows[k].number}, {name} gives a survival of "
                f"{survival.chances[k]:.4g}, but {columns.name(column)} gives "
                f"{other.chances[k]:.4g}. {name} is used"
            )
            options = {
                "columns": {USERS_ROLE.get(role, role): columns.name(column), "ignore": name}
            }
            caution(record, "survival_differs", reason, [Remedy("the other is right", options)])

    def _warn_of_certain_survival(self, survival: Survival, record: Record) -> None:
        """Warn if all survive the first age and only that, and no other column bears it out."""
        columns, chances = self.columns, survival.chances
        is_alone = len(columns.present(headings.SURVIVALS)) == 1
        falls = not (np.diff(chances) > 0).any()
        is_settled = survival.role in columns.named and not falls
        if survival.role not in ("px", "sx") or is_settled or not is_alone:
            return
        if len(chances) > 2 and chances[0] == 1 and (chances[1:] < 1).all():
            name = columns.name(columns.one(survival.role))
            remedies = [Remedy("it is survival into each age", {"columns": {"px_into": name}})]
            if falls:
                remedies.insert(0, Remedy(f"it is {MEANINGS['lx']}", {"columns": {"lx": name}}))
            reason = f"{name} is read as survival to the next age, so nobody dies at the first age"
            caution(record, "first_survival_is_1", reason, remedies)

    def _check_rate_or_chance(self, survival: Survival, record: Record) -> None:
        """Stop or warn if a "mortality rate" may be instantaneous, as M and Z usually are."""
        columns = self.columns
        if survival.role in columns.named or columns.present(headings.SURVIVALS) != ["qx"]:
            return
        column = columns.one("qx")
        name, heading = columns.name(column), columns.table.heading(column)
        if re.search(r"(?i)q|prob|%|percent|propor|finite", heading) or survival.chances.min() == 0:
            return
        as_rate = Remedy(f"it is {MEANINGS['hazard']}", {"columns": {"hazard": name}})
        if re.search(r"\b[MZ]\b|-1|⁻¹|1 ?/", heading):
            as_chance = Remedy(f"it is {MEANINGS['qx']}", {"columns": {"qx": name}})
            reason = f"{name} may be an instantaneous rate, or a chance"
            raise refusal("rate_or_chance", columns.table.place, reason, [as_rate, as_chance])
        if re.search(r"(?i)rate|per\b|/", heading):
            caution(record, "rate_or_chance", f"{name} is read as {MEANINGS['qx']}", [as_rate])

    def _schedule(self, role: str) -> Survival:
        """Return the survival that one measure gives."""
        if role == "hazard":
            return self._from_hazards()
        column, rows = self.columns.one(role), self.rows
        if role == "px_into":
            return self._closed(self._chances(column, role, rows[1:]), role, len(rows))
        given = max((k + 1 for k, row in enumerate(rows) if not is_missing(row[column])), default=1)
        values = self.columns.values(rows[:given], column)
        if role == "dx":  # of the whole cohort, so that those alive are those yet to die
            values = values[::-1].cumsum()[::-1]
        falls = not (np.diff(values) > 0).any()
        if role in COUNTS or (role == "sx" and falls and values[0] > 100):
            return self._from_counts(values, column, role)
        chances = self._chances(column, role, rows[:given])
        if given < len(rows) and chances[-1] > 0:  # the last age has no next
            return self._closed(chances, role, given + 1)
        return Survival(chances, role, self._notes_on_period(column))

    def _closed(self, chances: Array, role: str, length: int) -> Survival:
        """Return a survival in which nobody outlives row `length`, which must be the last."""
        if length < len(self.rows):
            self.sheet.number(self.rows[length - 1], self.columns.one(role))  # it is missing
        notes = []
        if chances.prod() > MANY_ALIVE:
            notes.append(
                f"{chances.prod():.0%} reach the last age of the table, and none outlives it"
            )
        return Survival(np.append(chances, 0), role, notes)

    def _from_counts(self, values: Array, column: int, role: str) -> Survival:
        rises = np.diff(values) > 0
        if rises.any() or not values[0]:
            k = int(rises.argmax()) + 1 if rises.any() else 0
            fault = "but it counts those still alive, so it must start above 0 and never rise"
            remedies = []
            if role == "lx" and values.max() <= 1 and values[0] < 1:
                options = {"columns": {"px": self.columns.name(column)}}
                remedies.append(Remedy(f"it is {MEANINGS['px']}", options))
            raise self._refusal(column, role, k, f"{values[k]:.10g}, {fault}", remedies)
        alive = values[values > 0]
        if values[-1] > 0:
            if len(values) < len(self.rows):
                self.sheet.number(self.rows[len(values)], column)  # it is missing
            survival = self._closed(alive[1:] / alive[:-1], role, len(self.rows))
        else:
            survival = Survival(np.append(alive[1:], 0) / alive, role, [])
        if role == "lx" and values[0] < 0.9995:
            return survival._replace(first_share=float(values[0]))
        return survival

    def _chances(self, column: int, role: str, rows: list[Row]) -> Array:
        values = self.columns.values(rows, column)
        name, users_role = self.columns.name(column), USERS_ROLE.get(role, role)
        falls = len(values) > 1 and not (np.diff(values) > 0).any()
        if (values > 1).any():
            remedies = []
            if role != "qx" and falls and (role == "sx" or values[0] >= 100):
                remedies.append(Remedy(f"it is {MEANINGS['nx']}", {"columns": {"nx": name}}))
            if role == "qx" and values.max() < 10:
                remedies.append(
                    Remedy(f"it is {MEANINGS['hazard']}", {"columns": {"hazard": name}})
                )
            if 2 < values.max() <= 1000 and not (falls and values[0] in (100, 1000)):
                radix = 100 if values.max() <= 100 else 1000
                condition = "these are percentages" if radix == 100 else "these are per 1,000"
                remedies.append(Remedy(condition, {"columns": {users_role: f"{name}/{radix}"}}))
            k = int(np.argmax(values > 1))
            raise self._refusal(column, role, k, f"{values[k]:.10g}, above 1", remedies)
        is_certain = self.columns.is_named(column) or re.search("(?i)rate|prob", name)
        if role != "qx" and not is_certain and values[0] == 1 and falls and len(set(values)) > 3:
            remedies = [Remedy(f"it is {MEANINGS['lx']}", {"columns": {"lx": name}})]
            if not self._is_share_of_counts(values):
                remedies.append(Remedy(f"it is {MEANINGS['px']}", {"columns": {"px": name}}))
            fault = "1 and then only falls, like survivorship"
            raise self._refusal(column, role, 0, fault, remedies)
        if self.widths[-1] > 1 and self._periods(column)[-1] >= self.widths[-1] - 1e-9:
            reason = f"{name} is a rate for a shorter time than an age class spans"
            ages = self.columns.name(self.columns.roles["age"][0])
            remedy = Remedy(HOLD_UNTIL_NEXT_AGE, {"columns": {"age_class": ages}})
            raise refusal("wide_classes", self.columns.table.place, reason, [remedy])
        chances = 1 - values if role == "qx" else values
        return chances ** self._periods(column)[: len(chances)]

    def _is_share_of_counts(self, values: Array) -> bool:
        if "nx" not in self.columns.roles:
            return False
        counts = self.columns.values_or_nan(self.rows[: len(values)], self.columns.roles["nx"][0])
        return bool(np.allclose(values * counts[0], counts, atol=0.011 * counts[0]))

    def _periods(self, column: int) -> Array:
        """Return how often a rate such as "annual survival" applies within each age class."""
        period = headings.rate_period(self.columns.table.heading(column))
        return self.widths * self.unit / period if period else np.ones(len(self.widths))

    def _notes_on_period(self, column: int) -> list[str]:
        periods = self._periods(column)[-1]
        if np.isclose(periods, 1):
            return []
        name = self.columns.name(column)
        return [f"survival from {name} is raised to the power {periods:.4g}, to be per time step"]

    def _from_hazards(self) -> Survival:
        """Return exp(-rate x time). Several rates, such as natural and fishing mortality, add."""
        columns = self.columns.named.get("hazard") or [self.columns.one("hazard")]
        total = np.zeros(len(self.rows))
        for column in columns:
            period = headings.rate_period(self.columns.table.heading(column)) or self.unit
            total += self.columns.values(self.rows, column) * self.widths * self.unit / period
        names = " + ".join(map(self.columns.name, columns))
        note = f"{names} is read as an instantaneous rate: survival is exp(-rate × time)"
        return Survival(np.exp(-total), "hazard", [note])

    def _refusal(
        self, column: int, role: str, k: int, fault: str, remedies: list[Remedy]
    ) -> InputError:
        reason = f"{_WORDS.get(role, 'survival')} is {fault}"
        return refusal("bad_survival", self.sheet.cell(self.rows[k], column), reason, remedies)


def best_role(columns: LifeColumns) -> str:
    role, *others = columns.present(headings.SURVIVALS)
    if role == "lx" and "qx" in others and not has_survivorship(columns):
        return "qx"
    return role


def has_survivorship(columns: LifeColumns) -> bool:
    header = columns.table.header
    own = columns.roles.get("lx", [])
    return any(columns.is_named(k) or not headings.is_person_years(header[k]) for k in own)


def _bare(columns: LifeColumns, role: str) -> list[int]:
    """Return the columns of a role that are no other group's, as lx_males would be."""
    own = columns.roles[role]
    if len(own) == 1:
        return own
    return [k for k in own if headings.is_plain(columns.table.header[k].lower(), role)]


def _is_sample(columns: LifeColumns, column: int) -> bool:
    """Return True for a count that need not follow one cohort: a sample, or a population."""
    heading = columns.table.header[column]
    is_count = column in columns.roles.get("nx", [])
    return is_count and not re.search(r"(?i)alive|surviv|cohort", heading)


def _first_difference(chances: Array, others: Array) -> int | None:
    """Return the first age after which two schedules leave different shares alive."""
    n = min(len(chances), len(others)) - 1
    differs = np.abs(np.cumprod(chances[:n]) - np.cumprod(others[:n])) > TOLERANCE
    return int(differs.argmax()) if differs.any() else None
