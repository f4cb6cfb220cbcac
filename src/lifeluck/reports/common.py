"""The tables, notes and limits that several sections share."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from tqdm import tqdm

from lifeluck.base.measures import KIND_LABELS, OUTCOMES, capitalised, in_words, outcome_label
from lifeluck.models.expansions import Life
from lifeluck.pages.words import LRO
from lifeluck.reports.section import Cell, ModelNote, Picture, Table

Row = Mapping[str, Any]
SHOWN_OUTCOMES = ("lifespan", "lro_raw", "lro")  # in the order of every table
OUTCOME_NAMES = [capitalised(OUTCOMES[outcome]) for outcome in SHOWN_OUTCOMES]
MOST_IN_FULL = 3  # More models than this get a line each.
MOST_BARS = 30  # A picture of many models shows this many.
MOST_STAGES = 16  # More stages than this are summed in ranges.
ALL_STAGES = "all stages"
POPULATION = ("species", "study", "sex", "site", "treatment")  # what its models have in common

# Terms, which a report explains at its end
MOVES = (
    "Growth is the chance that a survivor moves to a later stage, and shrinkage that it moves to "
    "an earlier one. More of either means fewer survivors that stay."
)
LUCK = (
    "Every individual in a model has the same vital rates, so all the differences between their "
    "lives are luck: in who survives, in the stage that a survivor reaches (growth), in the number "
    "of offspring in a time step (fecundity), and in the stage at birth."
)
LIFE_HISTORY = (
    "Longevity is the mean lifespan of those that breed and survive their first breeding. "
    "Precocity is the share of it that is spent mature, and iteroparity is how widely breeding is "
    "spread over ages."
)
ELASTICITY = "An elasticity of 2 means that 1% more of a vital rate gives 2% more of the measure."
IN_GLOSSARY = (LRO, LUCK, LIFE_HISTORY, ELASTICITY)  # A page has its own entries for these.

_SPELLED_OUT = {
    "lro_raw_mean": "the mean number of offspring in a life (raw LRO)",
    "lro_raw_var": "the variance in lifetime offspring (raw LRO)",
    "lro_raw_skew": "the skewness of lifetime offspring (raw LRO)",
}


def spelled_out(measure: str) -> str:
    """Return a measure's name for a finding, which is read before any term is explained."""
    return _SPELLED_OUT.get(measure, in_words(measure))


def with_progress(items: Iterable[Any], unit: str) -> Iterable[Any]:
    """Show a progress bar in a terminal, if the work takes over a second."""
    return tqdm(items, unit=f" {unit}", delay=1, disable=None, leave=False)


def lines_of_notes(rows: Sequence[Row]) -> list[ModelNote]:
    """Return a line for the note of each row, such as why a record is no model."""
    return [ModelNote(row["note"], row["model_id"], is_named=True) for row in rows]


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


def picture_of_shares(
    shares: Sequence[Mapping[str, float]],
    names: Sequence[str] = OUTCOME_NAMES,
    outcome: str = "each outcome",
) -> Picture:
    """Return a bar for each name, split into its shares of the variance in the outcome."""

    def draw(axis: Any) -> None:
        from lifeluck.plots.results import shares_by_kind

        shares_by_kind(axis, names[:MOST_BARS], shares[:MOST_BARS])

    caption = f"The variance in {outcome}, split by the kind of chance event that makes it."
    if len(names) > MOST_BARS:
        caption += f" Only the first {MOST_BARS} of {len(names):,} are shown."
    height = 0.95 + 0.25 * len(names[:MOST_BARS])
    return Picture(draw, caption, height, title="Which luck makes the variance")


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
    return max(2.4, 1.1 + 0.42 * n_stages)
