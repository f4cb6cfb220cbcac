"""For a table whose headings are not known: the readings that its numbers allow.

Nothing here is applied. Each reading is shown with its condition, for the user to choose.
"""

import re
from itertools import product

import numpy as np

from lifeluck.base.arrays import Array
from lifeluck.base.errors import InputError
from lifeluck.base.notices import Notice, Option
from lifeluck.sources.containers.items import Row, key
from lifeluck.sources.forms.drafts import Remedy
from lifeluck.sources.forms.life_table import headings
from lifeluck.sources.forms.life_table.ages import age_parts
from lifeluck.sources.forms.life_table.columns import MEANINGS, LifeColumns
from lifeluck.sources.table.table import in_brief

MOST_READINGS = 4
_NO_RATE = re.compile(r"(?i)weight|mass|length|height|diam|size(?<!clutch.size)(?<!litter.size)|wt")
_DEATHS = re.compile(r"(?i)mort|death|sterb|dying|^[qmz]$")
_LIVES = re.compile(r"(?i)surv|superv|sobrev|leben|^[sp]([\W_].*)?$|^phi")
_BOTH_SEXES = re.compile(r"(?i)clutch|litter|eggs|pups|chicks|fledg|young|offspring|births|calves")


def missing_columns(columns: LifeColumns) -> InputError:
    """Return the refusal of a life table that lacks ages, survival or fertility."""
    lacking = {}
    if not columns.present(headings.TIMES):
        lacking["age"] = "age"
    if not columns.present(headings.SURVIVALS):
        lacking["px"] = "survival (px, qx, hazard, lx or nx)"
    if not columns.present(headings.FERTILITIES):
        lacking["mx"] = "fertility (mx)"
    if "age" in lacking and any(key(name).endswith("stage") for name in columns.table.names):
        advice: Notice | str = (
            "Its rows are stages, which may last more than one time step: add a column duration, "
            "or write the model as matrices U and F"
        )
        remedies = []
    else:
        option = Option("columns", dict.fromkeys(lacking, "HEADING"), flag="--column")
        advice = Notice("name_columns", "Say which it is, as in {option}", option=option)
        remedies = readings(columns)
    notice = Notice(
        "missing_columns",
        "a life table needs the columns age, survival and fertility, but no column of {lacking} "
        "was recognised among {held}",
        lacking=" or ".join(lacking.values()),
        held=in_brief(columns.table.header.filled),
        otherwise=advice,
        remedies=remedies,
    )
    return InputError(notice.at(columns.table.place))


def readings(columns: LifeColumns) -> list[Remedy]:
    """Return each way to complete a life table from its unknown columns, if there are few."""
    rows = [row for row in columns.table.rows[:200] if len(row.filled) > 2]
    header = columns.table.header
    unknown = [k for k in columns.others if not headings.is_computed(header[k])]
    unknown = [k for k in unknown if not headings.is_of_males(header[k])]
    if len(rows) < 3 or len(set(header.filled)) < len(header.filled):
        return []
    open_roles: list[list[tuple[str, int]]] = []
    if not columns.present(headings.TIMES):
        ages = [k for k in unknown if _may_be_ages(rows, k, header[k])][:1]
        open_roles.append([("age", k) for k in ages])
        unknown = [k for k in unknown if k not in ages]
    values = {k: columns.values_or_nan(rows, k) for k in unknown if not _NO_RATE.search(header[k])}
    values = {k: own for k, own in values.items() if np.isfinite(own).sum() >= len(rows) / 2}
    if not columns.present(headings.SURVIVALS):
        found = [(role, k) for k in values for role in _survival_roles(header[k], values[k])]
        open_roles.append(found)
    if not columns.present(headings.FERTILITIES):
        open_roles.append([("mx", k) for k in values if _may_be_fertility(header[k], values[k])])
    choices = [dict(own) for own in product(*open_roles) if len({k for _, k in own}) == len(own)]
    choices = [x for own in choices for x in _per_female_or_in_all(columns, own, values)]
    if not open_roles or len(choices) > MOST_READINGS:
        return []
    return [remedy for own in choices for remedy in _remedies(columns, own)]


def _per_female_or_in_all(
    columns: LifeColumns, roles: dict[str, int], values: dict[int, Array]
) -> list[dict[str, int]]:
    """Beside a count of those alive, whole numbers of offspring may be the whole cohort's."""
    if "mx" not in roles or not ("nx" in roles or "nx" in columns.roles):
        return [roles]
    offspring = np.nan_to_num(values[roles["mx"]])
    in_all = {"births" if role == "mx" else role: k for role, k in roles.items()}
    if re.search("(?i)total|sum", columns.table.header[roles["mx"]]):
        return [in_all]
    is_count = (offspring == offspring.round()).all() and offspring.max() >= 10
    return [in_all, roles] if is_count else [roles]


def _remedies(columns: LifeColumns, roles: dict[str, int]) -> list[Remedy]:
    names = {role: columns.name(k) for role, k in roles.items()}
    condition = " and ".join(f"{name} is {MEANINGS[role]}" for role, name in names.items())
    remedies = [Remedy(condition, {"columns": names})]
    role = "births" if "births" in names else "mx"
    if _BOTH_SEXES.search(names.get(role, "")):
        both_sexes = condition.replace("daughters", "sons and daughters")
        remedies.append(Remedy(both_sexes, {"columns": names | {role: f"{names[role]}/2"}}))
    return remedies


def _may_be_ages(rows: list[Row], column: int, heading: str) -> bool:
    """Return True for a column that starts near 0 and rises in equal steps."""
    found = [age_parts(row[column]) for row in rows[:4]]
    if not all(found) or re.search(r"(?i)stage|size|instar|^id$|^no\b", heading):
        return False
    try:
        starts = [float((x[3] or "0").replace(",", ".")) for x in found if x]
    except ValueError:
        return False
    steps = np.diff(starts)
    return bool(steps[0] >= 0.5 and np.allclose(steps, steps[0]) and starts[0] <= steps[0])


def _survival_roles(heading: str, values: Array) -> list[str]:
    values = values[np.isfinite(values)]
    if not values[0] or headings.change_of_meaning(heading):
        return []
    falls = (np.diff(values) <= 0).all() and values[-1] < values[0]
    if _DEATHS.search(heading):
        if values.max() > 10:
            return []
        return ["hazard"] if values.max() > 1 or len(heading) == 1 else ["hazard", "qx"]
    if falls and values[0] >= 1:
        return ["lx" if values[0] == 1 else "nx"]
    if values.max() > 1:
        return []
    roles = ["px", "lx"] if falls else ["px"]
    return roles if _LIVES.search(heading) or not values[-1] else [*roles, "qx"]


def _may_be_fertility(heading: str, values: Array) -> bool:
    """Return True for a column that is 0 or blank at the first age, or is named for offspring."""
    if headings.change_of_meaning(heading) or np.nansum(values) == 0:
        return False
    if values[0] >= 100 and (np.diff(values[np.isfinite(values)]) <= 0).all():  # survivors
        return False
    is_named = _BOTH_SEXES.search(heading) or re.match(r"(?i)[fb]([\W_].*)?$|m$|fe[cr]", heading)
    return bool(is_named or values[0] == 0 or (np.isnan(values[0]) and np.nanmax(values) < 1000))
