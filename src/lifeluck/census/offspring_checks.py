"""Look for offspring that are not what the fit takes them for: one individual's, in one step."""

import numpy as np
import pandas as pd

from lifeluck.base.notices import Option
from lifeluck.census.gaps import first_rows, last_rows
from lifeluck.census.headings import IGNORE
from lifeluck.census.rows import Rows
from lifeluck.census.table import column_option
from lifeluck.census.unused_columns import survival_classes

MANY = 20  # cases, from which a pattern without exception is no accident


def check_offspring(rows: Rows, steps: pd.DataFrame) -> None:
    _note_sexes(rows, steps)
    if (steps["offspring"] > 0).any() and not rows.table.is_part:
        _warn_of_barren_group(rows, steps)
        _warn_of_totals(rows, steps)
        _warn_of_zeros_after_death(rows, steps)


def _note_sexes(rows: Rows, steps: pd.DataFrame) -> None:
    """Say that the sexes share one model, and warn if only one of them has offspring."""
    table, heading = rows.table, rows.table.column("sex")
    if heading is None or steps["sex"].nunique() < 2:
        return
    labels = table.groups(heading)[1]
    totals = steps["offspring"].groupby(steps["sex"]).sum()
    breeding = [labels[int(code)] for code, total in totals.items() if total > 0]
    if len(breeding) == 1:
        _warn_of_one_sex(rows, heading, breeding[0])
    elif breeding:
        table.note(
            "The sexes share one model. An offspring that is entered for both of its parents "
            "counts twice in λ."
        )


def _warn_of_one_sex(rows: Rows, heading: str, breeding: str) -> None:
    rows.table.caution(
        "both_sexes",
        "Only individuals whose {heading} is {breeding} have offspring. All share one model, so "
        "the others count as unlucky. If those are the other sex, leave them out by {only}. To "
        "keep them, give {ignore}.",
        heading=heading,
        breeding=breeding,
        only=Option("only", {heading: breeding}),
        ignore=column_option(IGNORE, heading),
    )


def _warn_of_barren_group(rows: Rows, steps: pd.DataFrame) -> None:
    """Find the sex under any heading: of two lifelong groups, one never breeds though it could."""
    table, breeds = rows.table, steps["offspring"] > 0
    ignored = table.named_columns(IGNORE)
    for heading, column in table.cells.items():
        if heading in (*rows.used, *ignored) or not 1 < len(column.values) <= 4:
            continue
        group = column.codes[steps["position"]]
        breeding = np.unique(group[breeds])
        changes = (group != np.roll(group, 1)) & ~first_rows(steps)
        if len(breeding) > 1 or changes.any() or first_rows(steps).all():
            continue
        is_breeding = group == breeding[0]
        usual = breeds.where(is_breeding).astype(float).groupby(survival_classes(rows, steps))
        if usual.transform("mean")[~is_breeding].sum() > MANY:
            _warn_of_one_sex(rows, heading, column.texts[breeding[0]])


def _warn_of_totals(rows: Rows, steps: pd.DataFrame) -> None:
    """Warn if offspring differ among individuals, but never fall within a life."""
    offspring = steps["offspring"]
    before = offspring.shift().where(~first_rows(steps))
    pairs = (before > 0) & offspring.notna()
    if pairs.sum() < MANY or (offspring < before).any():
        return
    if offspring[pairs].groupby(survival_classes(rows, steps)[pairs]).nunique().max() > 2:
        rows.table.caution(
            "offspring_totals",
            "No individual's number of offspring ever falls from one census to the next, so the "
            "numbers may be {what}. Each row must hold the offspring of its own time step, or LRO "
            "is too large.",
            what="running totals" if (offspring > before).any() else "lifetime totals",
        )


def _warn_of_zeros_after_death(rows: Rows, steps: pd.DataFrame) -> None:
    """Warn if everybody has a row at every census, and many end in a run of zeros."""
    censuses, is_last = steps["census"].nunique(), last_rows(steps)
    if rows.fates_given or censuses < 4 or len(steps) != censuses * is_last.sum():
        return
    ends_in_zeros = is_last & (steps["offspring"] == 0) & (steps["offspring"].shift() == 0)
    if ends_in_zeros.sum() >= max(3, 0.2 * is_last.sum()) and rows.kind == "age":
        rows.table.caution(
            "zeros_after_death",
            "Nobody dies before the last census, and {count} lives end in a run of zeros. If zeros "
            "were entered for the dead, lifespans are wrong: leave those cells empty.",
            count=int(ends_in_zeros.sum()),
        )
