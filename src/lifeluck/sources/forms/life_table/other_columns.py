"""The columns of a life table that have no role: harmless, unknown, or a reason to stop."""

import re
from itertools import combinations

import numpy as np

from lifeluck.base.arrays import Array
from lifeluck.sources.containers.items import Row, key
from lifeluck.sources.containers.numbers import is_missing, is_number
from lifeluck.sources.forms.drafts import Remedy, caution, refusal
from lifeluck.sources.forms.life_table import arithmetic, headings
from lifeluck.sources.forms.life_table.columns import LifeColumns
from lifeluck.sources.record import Record

_STAGE_HEADINGS = ("stage", "stagename", "lifestage", "stageclass", "sizeclass", "instar")


def check_rows_are_ages(columns: LifeColumns, rows: list[Row], widths: Array | None) -> None:
    """Stop if the rows are stages, each of which may last several time steps.

    `widths` are the gaps between the rows' ages, if the table has ages.
    """
    table = columns.table
    for k in columns.others:
        kind = headings.change_of_meaning(table.header[k])
        values = columns.values_or_nan(rows, k)
        name = columns.name(k)
        if kind == "duration" and not all(is_missing(row[k]) for row in rows):
            if widths is not None and np.allclose(values[:-1], widths):
                table.used.add(k)
                continue
            remedy = Remedy(
                f"each row lasts {name} time steps, and its rates are those of one step",
                {"columns": {"duration": name}},
            )
            reason = f'the column "{name}" says that a row may last more than one time step'
            raise refusal("column_changes_meaning", table.place, reason, [remedy])
        if kind == "growth" and _are_chances(values):
            reason = (
                f'the column "{name}" says that individuals may stay in a stage, which a life '
                "table cannot hold. Write the model as matrices U and F"
            )
            remedy = Remedy(f"each row is one age, and {name} is something else", _ignored([name]))
            raise refusal("column_changes_meaning", table.place, reason, [remedy])


def check_others(
    columns: LifeColumns,
    rows: list[Row],
    fertility_column: int,
    fertility: Array,
    survival: Array,
    record: Record,
) -> None:
    """Stop at a column that may change fertility or survival, unless the user has named it."""
    table = columns.table
    counts_daughters = re.search(
        "(?i)daughter|female.(offspring|young|births|eggs)", table.header[fertility_column]
    )
    values = {k: columns.values_or_nan(rows, k) for k in columns.others}
    kinds = {k: headings.change_of_meaning(table.header[k]) for k in values}
    table.used.update(k for k in values if headings.is_computed(table.header[k]))
    values = {k: own for k, own in values.items() if k not in table.used and np.nansum(own) > 0}
    included = _factors_of(fertility, values)
    table.used.update(included)
    multipliers = [k for k in values if kinds[k] == "multiplier" and k not in included]
    multipliers = [k for k in multipliers if not _is_neutral(values[k], fertility)]
    if counts_daughters:
        multipliers = [k for k in multipliers if not re.search("(?i)sex|fem", table.header[k])]
    if multipliers:
        names = [columns.name(k) for k in multipliers]
        scaled = [_as_share(columns.name(k), values[k]) for k in multipliers]
        text = " and ".join(names)
        remedies = [
            Remedy(f"fertility is to be multiplied by {text}", {"columns": {"multiplier": scaled}}),
            Remedy("fertility already counts daughters of all females", _ignored(names)),
        ]
        reason = f"it is not clear whether the fertility already allows for {text}"
        raise refusal("column_changes_meaning", table.place, reason, remedies)
    deaths = [columns.name(k) for k in values if kinds[k] == "deaths"]
    if deaths:
        reason = f"{' and '.join(deaths)} may add deaths. Write one column of overall survival"
        remedy = Remedy("survival includes them, or they are to be left out", _ignored(deaths))
        raise refusal("column_changes_meaning", table.place, reason, [remedy])
    _check_sexes(columns, rows)
    _warn_of_stage_names(columns, rows, record)
    for k, own in values.items():
        sign = _sign_of_multiplier(own, fertility, survival)
        if sign and not kinds[k] and k not in included:
            name = columns.name(k)
            remedy = Remedy("it multiplies fertility", {"columns": {"multiplier": name}})
            reason = f'the column "{name}" {sign}, and is not used'
            caution(record, "unknown_column", reason, [remedy])
            table.used.add(k)


def _sign_of_multiplier(values: Array, fertility: Array, survival: Array) -> str:
    """Return why a column whose heading is not known may be a maturity or the like, if it may."""
    if _are_chances(values):
        known = [survival, 1 - survival, arithmetic.survivorship(survival)]
        is_known = any(np.allclose(values[:-1], own[:-1], atol=0.011) for own in known)
        return "" if is_known else "holds proportions"
    is_barren = fertility == 0
    if is_barren.any() and np.nanmax(values) < 10 and ((values > 0) != is_barren).all():
        return "is above 0 only at the ages of breeding"
    return ""


def _ignored(names: list[str]) -> dict[str, dict[str, list[str]]]:
    return {"columns": {"ignore": names}}


def _are_chances(values: Array) -> bool:
    return bool(np.nansum(values) > 0 and np.nanmax(values) <= 1)


def _as_share(name: str, values: Array) -> str:
    """Return how to name a multiplier, which may be in per cent without saying so."""
    return f"{name}/100" if 20 < np.nanmax(values) <= 100 else name


def _is_neutral(multiplier: Array, fertility: Array) -> bool:
    at_breeding_ages = multiplier[fertility > 0]
    return bool((at_breeding_ages == 1).all() or (at_breeding_ages == 100).all())


def _factors_of(fertility: Array, values: dict[int, Array]) -> set[int]:
    """Return the columns whose product, whole or halved for daughters, is the fertility."""
    if np.count_nonzero(fertility) < 2 or len(values) > 12:
        return set()
    for count in (4, 3, 2):
        for chosen in combinations(values, count):
            product = np.prod([np.nan_to_num(values[k]) for k in chosen], axis=0)
            for factor in (1, 0.5, 0.01, 0.005):
                if np.allclose(factor * product, fertility, rtol=0.02, atol=0.006):
                    return set(chosen)
    return set()


def _check_sexes(columns: LifeColumns, rows: list[Row]) -> None:
    for k in columns.table.described["sex"]:
        sexes = {key(row[k])[:1] for row in rows}
        if sexes >= {"m", "f"}:
            name = columns.name(k)
            remedy = Remedy("each sex has its own life table", {"columns": {"id": name}})
            reason = f'the column "{name}" has males and females in one life table'
            raise refusal("column_changes_meaning", columns.table.place, reason, [remedy])


def _warn_of_stage_names(columns: LifeColumns, rows: list[Row], record: Record) -> None:
    """Warn if x only numbers some named stages, which need not last one time step each."""
    ages = columns.roles.get("age", [])
    if not ages or columns.is_named(ages[0]) or key(columns.table.header[ages[0]]) != "x":
        return
    if [row[ages[0]] for row in rows[:2]] not in (["0", "1"], ["1", "2"]):
        return
    for k in columns.others:
        names = {row[k] for row in rows if not is_number(row[k])}
        if key(columns.table.header[k]) in _STAGE_HEADINGS and len(names) == len(rows):
            reason = "the rows are named stages, and each is taken to last exactly one time step"
            caution(record, "stages_as_ages", reason)
