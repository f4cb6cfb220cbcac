"""The variables and groups that the comparisons use."""

from collections.abc import Iterator
from itertools import combinations, product

import pandas as pd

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
FISH = ("Actinopterygii", "Chondrichthyes", "Elasmobranchii", "Sarcopterygii", "Teleostei")
FEWEST_MODELS = 5  # for any statistic
TOO_FEW = f"too few models: fewer than {FEWEST_MODELS}"
Groups = Iterator[tuple[str, pd.DataFrame]]


def by_group(table: pd.DataFrame) -> Groups:
    """Animals and plants, or whichever groups a study has."""
    for group in sorted(set(table["group"])):
        yield group, table[table["group"] == group]


def by_fish(luck: pd.DataFrame) -> Groups:
    animals = luck[luck["group"] == "animals"]
    if len(animals):
        yield "non-fish", animals[~animals["class"].isin(FISH)]
        yield "fish", animals[animals["class"].isin(FISH)]


def taxa(table: pd.DataFrame) -> pd.Series:
    """Class for animals, and growth form for plants."""
    return table["growth_form"].where(table["group"] == "plants", table["class"])


def commonest_taxa(rows: pd.DataFrame, count: int) -> list[str]:
    counts = taxa(rows).value_counts().drop("", errors="ignore")
    return sorted(counts.index, key=lambda taxon: (-counts[taxon], taxon))[:count]


def species_of(rows: pd.DataFrame) -> pd.Series:
    """A model without a species counts as a species of its own."""
    return rows["species"].where(rows["species"] != "", rows["source"] + rows["model_id"])


def why_no_correlation(rows: pd.DataFrame, x: str, y: str) -> str:
    if len(rows) < FEWEST_MODELS:
        return TOO_FEW
    return next((f"{name} does not vary" for name in (x, y) if rows[name].nunique() < 2), "")
