"""A life table's daughters per female: which column holds them, and on what scale."""

import re

import numpy as np

from lifeluck.base.arrays import Array
from lifeluck.base.errors import InputError
from lifeluck.sources.containers.items import Row, key
from lifeluck.sources.containers.numbers import is_missing
from lifeluck.sources.forms.drafts import Remedy, caution, refusal
from lifeluck.sources.forms.life_table import arithmetic, headings
from lifeluck.sources.forms.life_table.columns import LifeColumns
from lifeluck.sources.record import Record
from lifeluck.sources.table.column import likely_missing_codes


def fertility_column(
    columns: LifeColumns, rows: list[Row], starts: Array, survival: Array, record: Record
) -> int:
    """Return the column that is neither a death rate nor computed from fertility."""
    found = {k: role for role in headings.FERTILITIES for k in columns.roles.get(role, [])}
    named = [k for k in found if columns.is_named(k)]
    if named:
        return named[0]
    values = {k: columns.values_or_nan(rows, k) for k in found}
    is_demographers = bool(columns.roles.keys() & {"qx", "dx"}) and not starts[0]
    widths = np.diff(starts)
    for k in [k for k in found if found[k] == "mx"]:
        at_every_age = is_demographers and len(found) > 1 and (values[k] > 0).all()
        if at_every_age or arithmetic.is_death_rate(values[k], survival, widths, is_demographers):
            columns.table.used.add(k)
            del found[k]
    if not found:
        raise InputError(
            f"{columns.table.place}: mx is the death rate here, as it agrees with survival, so "
            "the table has no fertility. Add a column fx of daughters per female"
        )
    derived = {
        k
        for k in found
        for j in found
        if j != k and arithmetic.is_computed_from(values[k], values[j], survival)
    }
    columns.table.used.update(derived)
    kept = [k for k in found if k not in derived] or list(found)
    if len({found[k] for k in kept}) == 1:
        kept = [k for k in kept if headings.is_plain(columns.table.header[k], found[k])] or kept
    if any(not np.allclose(values[k], values[kept[0]], equal_nan=True) for k in kept[1:]):
        raise columns.rivals("mx", kept)
    columns.table.used.update(kept)
    if len(values) > 1:
        record.add_note(f"fertility is the column {columns.name(kept[0])}")
    return kept[0]


def read_fertility(columns: LifeColumns, rows: list[Row], column: int, record: Record) -> Array:
    """Return the column's numbers, per individual, times any multipliers that the user names."""
    fertility = _with_zeros(columns, rows, column, record)
    name = columns.name(column)
    if column in columns.named.get("births", []):
        if "nx" not in columns.roles:
            raise InputError(f"{columns.table.place}: births also need nx, the number alive")
        record.add_note(f"fertility is {name} divided by the number alive")
        fertility = fertility / columns.values(rows, columns.one("nx"))
    elif not columns.is_named(column):
        _check_per_individual(columns, rows, column, fertility, record)
    for k in columns.named.get("multiplier", []):
        breeding = np.flatnonzero(fertility)
        fertility[breeding] *= columns.values([rows[age] for age in breeding], k)
        record.add_note(f"fertility is multiplied by {columns.name(k)}")
    if columns.is_named(column) and columns.table.named[column].factor:
        record.add_note(f"{name} is multiplied by {columns.scale(column):g}")
    return fertility


def _with_zeros(columns: LifeColumns, rows: list[Row], column: int, record: Record) -> Array:
    """Return fertility. If it is blank before breeding starts, blanks after it ends are 0 too."""
    given = [k for k, row in enumerate(rows) if not is_missing(row[column])]
    if len(given) < len(rows) and columns.table.choices.take("blank_is_zero"):
        record.add_note("fertility is 0 where it is blank")
    elif given and given[0]:
        record.add_note("fertility is 0 where it is blank, outside the ages of breeding")
        given = list(range(given[0], given[-1] + 1))
    else:
        return columns.values(rows, column)
    fertility = np.zeros(len(rows))
    fertility[given] = columns.values([rows[k] for k in given], column)
    return fertility


def _check_per_individual(
    columns: LifeColumns, rows: list[Row], column: int, fertility: Array, record: Record
) -> None:
    """Stop at a code for a missing value, or at what may be the births of a whole cohort."""
    name = columns.name(column)
    as_given = Remedy(f"{name} is daughters per female", {"columns": {"mx": name}})
    codes = [code for code in likely_missing_codes(fertility) if code >= 999]
    if codes and np.count_nonzero((fertility > 0) & (fertility != codes[0])) > 1:
        cell = columns.sheet.cell(rows[int(np.argmax(fertility == codes[0]))], column)
        reason = f"{codes[0]:g} looks like a code for a missing value"
        raise refusal("missing_code", cell, reason, [as_given])
    has_counts = bool(columns.roles.keys() & {"nx", "ax"})
    if not (has_counts and re.fullmatch("[BF].?x", columns.table.header[column])):
        return
    if (fertility == fertility.round()).all() and fertility.max() >= 10:
        counts = columns.name((columns.roles.get("nx") or columns.roles["ax"])[0])
        options = {"columns": {"births": name, "nx": counts}}
        remedies = [Remedy(f"{name} is the daughters of all those alive", options), as_given]
        reason = f"{name} may be the offspring of the whole cohort, or of one individual"
        raise refusal("births_or_fertility", columns.table.place, reason, remedies)
    record.add_note(f"{name} is read as offspring of one individual, not of the cohort")


def check_human_scale(
    columns: LifeColumns,
    column: int,
    years: Array,
    survival: Array,
    fertility: Array,
    record: Record,
) -> None:
    """Stop or warn if a table of people's ages has rates per 1,000, or per year of a wider class.

    `fertility` is per time step, and `years` are the ages at which the classes start.
    """
    breeding = np.flatnonzero(fertility)
    if len(breeding) < 3 or columns.is_named(column):
        return
    alive = arithmetic.survivorship(survival)
    first, last = years[breeding[0]], years[breeding[-1]]
    if not (10 <= first <= 20 and 35 <= last <= 55 and alive[breeding[0]] > 0.3):
        return
    name, width = columns.name(column), years[-1] - years[-2]
    is_yearly = headings.rate_period(columns.table.heading(column)) is not None
    to_class = 1 if is_yearly else width
    if fertility.sum() > 100:
        divisor = 1000 / to_class
        remedies = [
            Remedy(f"{name} is {who} a year per 1,000 women", {"columns": {"mx": f"{name}/{x:g}"}})
            for who, x in (("daughters", divisor), ("children of both sexes", 2.05 * divisor))
        ]
        if not is_yearly:
            condition = f"these are not people, and {name} is daughters per female"
            remedies.append(Remedy(condition, {"columns": {"mx": name}}))
        reason = (
            f"{name} gives {fertility.sum():,.0f} offspring in a full life, so it may be per 1,000"
        )
        raise refusal("rates_per_1000", columns.table.place, reason, remedies)
    if to_class > 1 and fertility.max() < 0.35 and alive @ fertility < 0.7:
        options = {"columns": {"mx": f"{name}*{width:g}"}}
        reason = f"a newborn has only {alive @ fertility:.2g} daughters, as if {name} were per year"
        caution(record, "rates_per_year", reason, [Remedy("it is", options)])
    if "asfr" in key(name):
        options = {"columns": {"mx": f"{name}/2.05"}}
        reason = f"{name} is read as daughters, but usually counts children of both sexes"
        caution(record, "both_sexes", reason, [Remedy("it does", options)])


def compare_with_products(
    columns: LifeColumns, rows: list[Row], daughters: float, record: Record
) -> None:
    """Warn if the table's own column lx mx does not sum to the daughters of a newborn."""
    for k, heading in enumerate(columns.table.header.cells):
        if re.fullmatch(r"lx[mb]x", re.sub(r"[\W_]", "", heading)) and not columns.is_named(k):
            stated = float(np.nansum(columns.values_or_nan(rows, k)))
            radixes = 10.0 ** np.arange(6)
            if stated and not np.isclose(stated / radixes, daughters, rtol=0.05, atol=0.03).any():
                reason = (
                    f"the column {heading} sums to {stated:.4g}, but survival and fertility give "
                    f"{daughters:.4g} daughters in a life"
                )
                caution(record, "products_differ", reason)
