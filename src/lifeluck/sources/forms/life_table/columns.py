"""Which column of a life table is which, and whether any other would change its meaning."""

import re

import numpy as np

from lifeluck.base.arrays import Array
from lifeluck.base.errors import InputError
from lifeluck.sources.containers.items import HEADER_ROWS, Row, Sheet
from lifeluck.sources.forms.choices import LIFE_TABLE_ROLES
from lifeluck.sources.forms.drafts import Remedy, refusal
from lifeluck.sources.forms.life_table import headings
from lifeluck.sources.forms.life_table.headings import FERTILITIES, SURVIVALS
from lifeluck.sources.forms.matrix_names import matrix_label
from lifeluck.sources.forms.model_table import ModelTable
from lifeluck.sources.forms.square import is_value

COUNTS = ("lx", "nx", "dx", "ax")
MEANINGS = {
    "age": "the age",
    "px": "the chance of surviving to the next age",
    "qx": "the chance of dying before the next age",
    "hazard": "an instantaneous rate of mortality",
    "lx": "the share still alive",
    "nx": "the number still alive",
    "dx": "a cohort's deaths",
    "mx": "daughters per female",
    "births": "the daughters of all those alive",
}
# The roles that a user can give, for those of the headings that mean the same.
USERS_ROLE = {"sx": "px", "gx": "px", "ax": "nx", "fertility": "mx", "fx": "mx", "bx": "mx"}
_THOUSANDS = re.compile(r"0|[1-9]\d{0,2}(,\d{3})*")


def is_life_table(table: ModelTable) -> bool:
    if any(column.role in LIFE_TABLE_ROLES for column in table.named.values()):
        return True
    names = [name for name in table.names if name]
    roles = {headings.role(name) for name in names}
    has_survival, has_fertility = bool(roles & {*SURVIVALS}), bool(roles & {*FERTILITIES})
    if "age" in roles:
        return has_survival or has_fertility
    return has_survival and has_fertility and not all(map(matrix_label, names))


def runs_across(sheet: Sheet) -> bool:
    """Return True if a life table has a column for each age."""
    roles = {headings.role(row.filled[0]) for row in sheet.top if len(row.filled) > 2}
    has_rates = roles & {*SURVIVALS} and roles & {*FERTILITIES}
    return sheet.height < HEADER_ROWS and "age" in roles and bool(has_rates)


class LifeColumns:
    """The columns of a life table by role. What the user says outranks any heading."""

    def __init__(self, table: ModelTable) -> None:
        self.table, self.sheet = table, table.sheet
        self.named: dict[str, list[int]] = {}
        for k, column in table.named.items():
            self.named.setdefault(column.role, []).append(k)
        self.roles: dict[str, list[int]] = {}
        for k, name in enumerate(table.names):
            if name and k not in table.named:
                role = headings.role(table.heading(k)) or headings.role(name)
                if role:
                    self.roles.setdefault(role, []).append(k)
        if self.named.keys() & {"mx", "births"}:
            self.roles = {role: own for role, own in self.roles.items() if role not in FERTILITIES}
        self.roles |= {role: own for role, own in self.named.items() if role in LIFE_TABLE_ROLES}
        times = self.roles.pop("time", [])
        if not (times or table.header[0]) and table.data_rows()[0][0].startswith("0"):
            times = [0]  # R's row names
        if times:
            self.roles.setdefault("age", times)

    def name(self, column: int) -> str:
        return self.table.mention(column)

    def is_named(self, column: int) -> bool:
        return column in self.table.named

    def present(self, roles: tuple[str, ...]) -> list[str]:
        """Return those of the roles that have a column, with the user's first."""
        found = [role for role in roles if role in self.roles]
        return sorted(found, key=lambda role: role not in self.named)

    def one(self, role: str) -> int:
        """Return the column with a role. Two that are equally plain are refused."""
        columns, header = self.roles[role], self.table.header
        columns = [k for k in columns if headings.is_plain(header[k], role)] or columns
        if role == "lx":
            columns = [k for k in columns if not headings.is_person_years(header[k])] or columns
        if len(columns) > 1:
            raise self.rivals(role, columns)
        self.table.used.add(columns[0])
        return columns[0]

    def rivals(self, role: str, columns: list[int]) -> InputError:
        role = USERS_ROLE.get(role, role)
        names = " and ".join(f'"{self.table.header[k]}"' for k in columns)
        remedies = [
            Remedy(f"{self.name(k)} is {MEANINGS[role]}", {"columns": {role: self.name(k)}})
            for k in columns
            if not headings.is_of_males(self.table.header[k])
        ]
        if len({self.table.header[k] for k in columns}) == 1:
            remedies = []  # tables side by side, whose columns must not be mixed
        reason = f"{len(columns)} columns could be {role}: {names}"
        return refusal("rival_columns", self.table.place, reason, remedies)

    def scale(self, column: int) -> float:
        """Return the user's factor for a column, or else the one in its heading, such as %."""
        factor = self.table.named[column].factor if self.is_named(column) else None
        return factor or headings.scale(self.table.heading(column))

    def values(self, rows: list[Row], column: int) -> Array:
        texts = [row[column] for row in rows]
        is_count = any(column in self.roles.get(role, ()) for role in COUNTS)
        if is_count and all(map(_THOUSANDS.fullmatch, texts)):
            texts = [text.replace(",", "") for text in texts]
        if all(text.endswith("%") for text in texts) and self.scale(column) in (1, 0.01):
            texts, scale = [text.rstrip("% ") for text in texts], 0.01
        else:
            scale = self.scale(column)
        cells = zip(rows, texts, strict=True)
        values = np.array([self.sheet.number(row, column, text) for row, text in cells])
        if (values < 0).any():
            k = np.argmax(values < 0)
            raise InputError(f"{self.sheet.cell(rows[k], column)}: {values[k]:g} is negative")
        return values * scale

    def values_or_nan(self, rows: list[Row], column: int) -> Array:
        """Return a column's numbers, with NaN for each other cell."""
        values = np.full(len(rows), np.nan)
        given = [k for k, row in enumerate(rows) if is_value(row[column])]
        try:
            values[given] = self.values([rows[k] for k in given], column)
        except InputError:
            values[:] = np.nan
        return values

    @property
    def others(self) -> list[int]:
        """The columns without a role."""
        known = {k for own in self.roles.values() for k in own} | self.table.named.keys()
        known |= self.table.described_columns | self.table.used
        return [k for k, name in enumerate(self.table.header.cells) if name and k not in known]
