"""Make a model by age from each life table of a sheet."""

import math
from functools import partial
from typing import NamedTuple

import numpy as np

from lifeluck.base.arrays import Array
from lifeluck.base.errors import InputError
from lifeluck.base.notices import Notice
from lifeluck.models.model import EULER_LOTKA
from lifeluck.sources.containers.items import Row
from lifeluck.sources.forms.drafts import Draft, Remedy, Step, caution, refusal
from lifeluck.sources.forms.grouping import rows_by_model
from lifeluck.sources.forms.life_table import ages, arithmetic, headings, other_columns
from lifeluck.sources.forms.life_table import fertility as fertilities
from lifeluck.sources.forms.life_table.columns import LifeColumns
from lifeluck.sources.forms.life_table.proposals import missing_columns
from lifeluck.sources.forms.life_table.survival import SurvivalReader, best_role
from lifeluck.sources.forms.model_table import FIT, ModelTable
from lifeluck.sources.record import Record, check_stages


class Schedule(NamedTuple):
    """Survival and fertility in each time step of life. `starts` are in the table's unit of age."""

    starts: Array
    survival: Array
    fertility: Array


def drafts(table: ModelTable) -> list[Draft]:
    columns = LifeColumns(table)
    has_rates = columns.present(headings.SURVIVALS) and columns.present(headings.FERTILITIES)
    has_ages = columns.present(headings.TIMES)
    if has_rates and not has_ages:
        other_columns.check_rows_are_ages(columns, table.data_rows(), None)
    if not (has_rates and has_ages):
        raise missing_columns(columns)
    by_stage = has_ages[0] != "age"
    first = columns.one(has_ages[0]) if by_stage else ages.age_column(columns, table.data_rows())
    survival = columns.roles[best_role(columns)][0]
    rows = ages.data_rows(columns, first, survival)
    data = {k for role, own in columns.roles.items() for k in own if role != "age"} | {first}
    if by_stage:
        groups = rows_by_model(table, rows, lambda row: row.number, data, by_context=True)
        table.used.update(columns.roles.get("age", []))
    else:
        groups = rows_by_model(table, rows, lambda row: row[first], data)
    if len(groups) > 1 and {row[survival] for row in rows} <= {"0", "1", "", "NA"}:
        template = "survival is always 0 or 1, so these are records of individuals: use {fit}"
        raise InputError(Notice("records_as_model", template, fit=FIT).at(table.place))
    fill = _fill_by_stage if by_stage else _fill_by_age
    found = []
    for names, own in groups.items():
        steps: list[Step] = [partial(table.describe, rows=own), partial(fill, columns, own, first)]
        found.append(Draft(names, len(own), steps))
    return found


def _fill_by_age(columns: LifeColumns, rows: list[Row], age_column: int, record: Record) -> None:
    for row in rows:
        columns.table.check_width(row)
    read = ages.read_ages(columns, rows, age_column)
    rows, starts, unit = read
    other_columns.check_rows_are_ages(columns, rows, np.diff(starts))
    joined = ages.count_joined(columns, read, age_column)
    step = float(starts[-1] - starts[-2]) if len(starts) > 1 else 1.0
    if record.interval in (None, 1.0, unit):
        record.interval = step * unit
    interval = record.interval or 1.0
    widths = np.append(np.diff(starts), step)
    found = SurvivalReader(columns, rows, widths, interval / step).read(record)
    survival = found.chances
    rows = rows[: len(survival)]
    column = fertilities.fertility_column(columns, rows, starts, survival, record)
    fertility = fertilities.read_fertility(columns, rows, column, record)
    other_columns.check_others(columns, rows, column, fertility, survival, record)
    daughters = found.first_share * float(arithmetic.survivorship(survival) @ fertility)
    if not columns.table.named:
        fertilities.compare_with_products(columns, rows, daughters, record)
    fertility = _per_time_step(columns, column, fertility, step, record)
    starts = starts[: len(survival)]
    fertilities.check_human_scale(columns, column, starts * unit, survival, fertility, record)
    schedule = Schedule(starts, survival, fertility)
    if joined:
        if fertility[: joined + 1].any() or len(survival) <= joined:
            raise ages.unequal_steps(columns, read, age_column, 1)
        record.add_note(f"the ages below {read.starts[joined + 1]:g} are joined into one class")
        schedule = _joined(schedule, joined)
    if found.role == "lx" and found.first_share == 1 and starts[0] >= step:
        _warn_of_unknown_radix(columns, rows[0], record)
    if found.first_share < 1:
        schedule = _from_birth(columns, schedule, step, found.first_share, record)
    _finish(columns, schedule, record, columns.sheet.cell(rows[0], column))


def _fill_by_stage(columns: LifeColumns, rows: list[Row], column: int, record: Record) -> None:
    """Spell out stages of fixed duration as ages, which is exact for lifespan and offspring."""
    first_age, durations, is_open = ages.read_durations(columns, rows, column)
    role = best_role(columns)
    if role not in ("px", "sx", "qx", "hazard"):
        raise InputError(
            f"{columns.table.place}: with durations, survival must be that of one time step "
            f"(px, qx or hazard), not {role}"
        )
    record.interval = record.interval or columns.table.years(rows[0], column)
    reader = SurvivalReader(columns, rows, np.ones(len(rows)), record.interval)
    chances = reader.read(record).chances
    if len(chances) < len(rows):
        columns.values(rows, columns.one(role))  # refuses the missing value
    starts = np.cumsum(durations) - durations
    own = fertilities.fertility_column(columns, rows, starts, chances, record)
    fertility = fertilities.read_fertility(columns, rows, own, record)
    other_columns.check_others(columns, rows, own, fertility, chances, record)
    fertility = _per_time_step(columns, own, fertility, 1.0, record)
    survival = np.repeat(chances, durations)
    if not is_open:
        survival[-1] = 0
    record.metadata.pop("sample_sizes", None)
    record.add_note(f"each row lasts exactly as long as the column {columns.name(column)} says")
    schedule = Schedule(
        first_age + np.arange(len(survival)), survival, np.repeat(fertility, durations)
    )
    _finish(columns, schedule, record, columns.sheet.cell(rows[0], own))


def _per_time_step(
    columns: LifeColumns, column: int, fertility: Array, step: float, record: Record
) -> Array:
    period = headings.rate_period(columns.table.heading(column))
    if period:
        factor = (record.interval or 1) / period
        if not np.isclose(factor, 1):
            record.add_note(f"fertility is multiplied by {factor:.4g}, to be per time step")
        return fertility * factor
    if not math.isclose(step, 1, rel_tol=1e-5):
        record.add_note(f"fertility is read as offspring in a whole age class, {step:g} wide")
    return fertility


def _joined(schedule: Schedule, count: int) -> Schedule:
    """Join the first classes of an abridged table, in which nobody breeds."""
    starts, survival, fertility = schedule
    first = survival[: count + 1].prod()
    starts = np.append(starts[0], starts[count + 1 :])
    return Schedule(starts, np.append(first, survival[count + 1 :]), fertility[count:])


def _from_birth(
    columns: LifeColumns, schedule: Schedule, step: float, share: float, record: Record
) -> Schedule:
    """Put back the ages before the first row, in which survivorship fell from 1 to `share`."""
    starts, survival, fertility = schedule
    count = int(starts[0] / step + 1e-6)
    name = columns.name(columns.one("lx"))
    if not count:
        remedies = [Remedy("lives are to be counted from this age", {"columns": {"nx": name}})]
        reason = (
            f"{name} is {share:.4g} at the first age, but survivorship starts at 1, so the first "
            "deaths would vanish. Start the table at birth, with 1"
        )
        if not starts[0]:
            remedies = [Remedy("it is survival to the next age", {"columns": {"px": name}})]
        raise refusal("survivorship_below_1", columns.table.place, reason, remedies)
    check_stages(columns.table.place, count + len(survival))
    fact = f"{name} is {share:.4g} at age {starts[0]:g}, so the ages from birth are added"
    if count == 1:
        record.add_note(fact)
    else:
        reason = f"{fact}, with the same survival in each. Lifespan depends on that assumption"
        caution(record, "ages_added", reason)
    record.metadata.pop("sample_sizes", None)
    return Schedule(
        np.append(starts[0] - step * np.arange(count, 0, -1), starts),
        np.append(np.full(count, share ** (1 / count)), survival),
        np.append(np.zeros(count), fertility),
    )


def _warn_of_unknown_radix(columns: LifeColumns, first: Row, record: Record) -> None:
    """Warn of survivorship that starts at 450, say: out of 1,000, it has lost early deaths."""
    column = columns.one("lx")
    name, alive = columns.name(column), columns.values([first], column)[0]
    radix = 10 ** math.ceil(math.log10(alive) - 1e-9)
    if alive < 0.9995 * radix:
        remedy = Remedy(f"it is out of {radix:,} newborns", {"columns": {"lx": f"{name}/{radix}"}})
        reason = f"{name} starts at {alive:g} after birth, and any earlier deaths are left out"
        caution(record, "unknown_radix", reason, [remedy])


def _finish(columns: LifeColumns, schedule: Schedule, record: Record, first_cell: str) -> None:
    starts, survival, fertility = schedule
    if starts[0]:
        record.add_note(f"the table starts at age {starts[0]:g}: lives are counted from there")
    else:
        growth = arithmetic.euler_lotka(survival, fertility)
        if growth is not None:
            record.metadata[EULER_LOTKA] = growth
    record.stages = [f"age {age:g}" for age in starts]
    if survival[-1]:
        record.add_note(f"survivors of {record.stages[-1]} keep its rates from then on")
    if columns.table.choices.take("timing") == "textbook":
        if fertility[0]:
            raise InputError(
                f"{first_cell}: with the textbook's timing the first age is birth, so its "
                f"fertility must be 0, not {fertility[0]:g}"
            )
        record.options["census"] = "post"
        record.add_note("textbook timing: individuals survive, then breed at their new age")
        fertility = survival * np.append(fertility[1:], fertility[-1])
    record.U, record.F = arithmetic.leslie(survival, fertility)
    record.options["birth"] = [1.0] + [0.0] * (len(survival) - 1)
