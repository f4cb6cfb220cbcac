"""The variables and groups that the comparisons use, and helpers for their tables."""

from collections.abc import Iterator, Mapping
from itertools import combinations, product
from typing import TypeVar

import numpy as np
import pandas as pd

from lifeluck.base.arrays import Array

KEY = ["source", "model_id"]  # These columns identify a model.
RESPONSES = ("lifespan_var", "lro_var", "lifespan_skew", "lro_skew")
PACE = ("longevity", "maturity_age", "generation_time")
STRATEGY = ("precocity", "iteroparity", "clutch_size")
LIFE_HISTORY = PACE + STRATEGY
# Every pair in Figures 1 and 2 of Hernández et al. (2024).
FIGURE_PAIRS = (
    *combinations(RESPONSES, 2),
    *combinations(LIFE_HISTORY, 2),
    *product(RESPONSES, LIFE_HISTORY),
)
LOG_LOG_PAIRS = (
    ("lifespan_var", "lro_var"),
    ("lifespan_skew", "lro_skew"),
    ("lro_var", "lro_skew"),
)
# The correlations whose robustness is tested
CONCLUSIONS = (
    *LOG_LOG_PAIRS,
    ("lifespan_var", "lifespan_skew"),
    ("lifespan_var", "longevity"),
    ("lro_var", "longevity"),
    ("lro_var", "generation_time"),
    ("lro_var", "clutch_size"),
)
RAW_PAIR = ("lifespan_var", "lro_raw_var")  # on which the two comparative papers differ
FISH = ("Actinopterygii", "Chondrichthyes", "Elasmobranchii", "Sarcopterygii", "Teleostei")
FEWEST_MODELS = 5  # for any statistic
SHUFFLES = 39  # for a null. Their range then holds 95% of all shuffles.
TOO_FEW = f"too few models: fewer than {FEWEST_MODELS}"
Groups = Iterator[tuple[str, pd.DataFrame]]
Rows = TypeVar("Rows", pd.DataFrame, pd.Series)


def by_group(table: pd.DataFrame) -> Groups:
    """Yield the rows of animals and of plants, or of whichever groups a study has."""
    for group in sorted(table["group"].unique()):
        yield group, table[table["group"] == group]


def by_fish(luck: pd.DataFrame) -> Groups:
    """Yield the animals other than fish, and then the fish."""
    animals = luck[luck["group"] == "animals"]
    if len(animals):
        yield "non-fish", animals[~animals["class"].isin(FISH)]
        yield "fish", animals[animals["class"].isin(FISH)]


def taxa(table: pd.DataFrame) -> pd.Series:
    """Return the class of each animal, and the growth form of each plant."""
    return table["growth_form"].where(table["group"] == "plants", table["class"])


def commonest_taxa(rows: pd.DataFrame, count: int) -> list[str]:
    """Name the classes or growth forms that have the most rows."""
    counts = taxa(rows).value_counts().drop("", errors="ignore")
    return sorted(counts.index, key=lambda taxon: (-counts[taxon], taxon))[:count]


def species_of(rows: pd.DataFrame) -> pd.Series:
    """Return each row's species. A model without one counts as a species of its own."""
    return rows["species"].where(rows["species"] != "", rows["source"] + " " + rows["model_id"])


def by_species(rows: pd.DataFrame) -> pd.DataFrame:
    """Return the same rows, with their species as the index."""
    return rows.set_axis(pd.CategoricalIndex(species_of(rows)).rename(None))


def species_medians(rows: Rows) -> Rows:
    """Take each species' medians, from rows that are indexed `by_species`."""
    return rows.groupby(level=0, observed=True).median()


def logged(rows: pd.DataFrame, x: str, y: str) -> pd.DataFrame:
    """Keep the rows in which both columns are above 0, and take log10 of those columns."""
    rows = rows[(rows[x] > 0) & (rows[y] > 0)]
    return rows.assign(**{name: np.log10(rows[name].astype(float)) for name in (x, y)})


def why_no_correlation(points: pd.DataFrame | Mapping[str, Array], x: str, y: str) -> str:
    """Say why two columns cannot be correlated, or return "" if they can."""
    if len(points[x]) < FEWEST_MODELS:
        return TOO_FEW
    for name in (x, y):
        if np.ptp(np.asarray(points[name])) == 0:
            return f"{name} does not vary"
    return ""


def defined_points(rows: pd.DataFrame, x: str, y: str) -> tuple[dict[str, Array], pd.Index]:
    """Return two columns, and the index, in the rows in which both are defined."""
    x_values, y_values = rows[x].to_numpy(float), rows[y].to_numpy(float)
    defined = ~np.isnan(x_values) & ~np.isnan(y_values)
    return {x: x_values[defined], y: y_values[defined]}, rows.index[defined]


def holm(p: pd.Series) -> pd.Series:
    """Correct p-values for their number by Holm's method. Undefined ones do not count."""
    rising = p.dropna().astype(float).sort_values()
    return (rising * np.arange(len(rising), 0, -1)).cummax().clip(upper=1).reindex(p.index)
