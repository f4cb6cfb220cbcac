"""The tables, notes and limits that several sections share."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from tqdm import tqdm

from lifeluck.base.measures import KIND_LABELS, OUTCOMES, capitalised, outcome_label
from lifeluck.base.notices import Note, Notice
from lifeluck.models.expansions import Life
from lifeluck.reports.section import Cell, Picture, Table

Row = Mapping[str, Any]
SHOWN_OUTCOMES = ("lifespan", "lro_raw", "lro")  # in the order of every table
OUTCOME_NAMES = [capitalised(OUTCOMES[outcome]) for outcome in SHOWN_OUTCOMES]
MOST_IN_FULL = 3  # More models than this get a line each.
MOST_BARS = 30  # A picture of many models shows this many.
MOST_STAGES = 16  # More stages than this are summed in ranges.
ALL_STAGES = "all stages"
MOVES = (
    "Growth and shrinkage are survivors' moves to later and earlier stages, in place of staying."
)


def with_progress(items: Iterable[Any], unit: str) -> Iterable[Any]:
    """Show a progress bar in a terminal, if the work takes over a second."""
    return tqdm(items, unit=f" {unit}", delay=1, disable=None, leave=False)


def noted(note: str) -> list[Notice]:
    """Return the column `note` of a row as a block, if it says anything."""
    if note:
        return [Note("note", "{note}", note=note)]
    return []


def lines_of_notes(rows: Sequence[Row]) -> list[Notice]:
    """Return a line for the note of each row, such as why a record is no model."""
    return [Note("note", "model {id}: {why}", id=row["model_id"], why=row["note"]) for row in rows]


def labels_of(model: Life) -> dict[str, str]:
    """Return the columns that name a model in a table."""
    return {name: str(model.metadata.get(name) or "") for name in ("model_id", "species")}


def moments_table(row: Row) -> Table:
    """Return the mean, standard deviation and skewness of each outcome in a `luck_table` row."""
    rows = []
    for outcome in SHOWN_OUTCOMES:
        deviation = row[f"{outcome}_var"] ** 0.5
        skewness = row[f"{outcome}_skew"]
        rows.append([outcome_label(outcome), row[f"{outcome}_mean"], deviation, skewness])
    return Table(["In the life of a newborn", "mean", "s.d.", "skewness"], rows)


def shares_of(variance: Mapping[str, float]) -> dict[str, float]:
    """Return each kind of luck as a share of a partition's total, or none if that is 0."""
    if not variance["total"] > 0:
        return {}
    return {kind: variance[kind] / variance["total"] for kind in KIND_LABELS if kind in variance}


def picture_of_shares(shares: Sequence[Mapping[str, float]]) -> Picture:
    """Return a bar for each of `SHOWN_OUTCOMES`, split into these shares of its variance."""

    def draw(axis: Any) -> None:
        from lifeluck.plots.results import shares_by_kind

        shares_by_kind(axis, OUTCOME_NAMES, shares)

    caption = "The variance of each outcome, split by the kind of chance event that makes it."
    return Picture(draw, caption, height=1.7, title="Which luck makes the variance")


def largest_part(table: pd.DataFrame, column: str) -> Row | None:
    """Return the row that is furthest from 0 in this column, or None if all are 0 or undefined."""
    sizes = table[column].abs().fillna(0).to_numpy()
    if not sizes.any():
        return None
    return table.iloc[int(sizes.argmax())].to_dict()


def by_stage_and_rate(table: pd.DataFrame, column: str, cell: Callable[[float], Cell]) -> Table:
    """Return a row for each stage and one for their sum, with a column for each vital rate."""
    wide = table.pivot_table(column, "stage", "rate", sort=False, dropna=False)
    total = wide.sum(min_count=1)
    wide = wide.drop(ALL_STAGES, errors="ignore")
    if len(wide) > MOST_STAGES:
        sums = {}
        for stages in np.array_split(np.arange(len(wide)), 10):
            name = f"stages {stages[0] + 1} to {stages[-1] + 1}"
            sums[name] = wide.iloc[stages].sum(min_count=1)
        wide = pd.DataFrame(sums).T
    wide.loc[ALL_STAGES] = total
    rounding_error = 1e-12 * wide.abs().max(axis=None)
    wide = wide.mask(wide.abs() < rounding_error, 0.0)
    rows = []
    for stage, values in zip(wide.index, wide.to_numpy(), strict=True):
        rows.append([stage, *(None if np.isnan(value) else cell(value) for value in values)])
    return Table(["Stage", *wide.columns], rows)


def height_for_stages(n_stages: int) -> float:
    """Return the inches that a picture needs for a group of bars in each stage."""
    if n_stages > MOST_STAGES:  # They are drawn as lines.
        return 2.8
    return max(2.4, 1.2 + 0.3 * n_stages)
