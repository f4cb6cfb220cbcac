"""Kendall's τ between measures of luck and life-history traits."""

from collections.abc import Iterable, Iterator
from itertools import product
from typing import Any

import numpy as np
import pandas as pd
from scipy.stats import kendalltau, norm

from lifeluck.comparative import variables
from lifeluck.comparative.bootstrap import Bootstrap
from lifeluck.comparative.kendall import tau_at_both_levels
from lifeluck.comparative.variables import (
    FIGURE_PAIRS,
    LIFE_HISTORY,
    PACE,
    RESPONSES,
    by_group,
    holm,
)

OTHER_PAIRS = (variables.RAW_PAIR, *product(RESPONSES, ("lambda", "n_stages")))
TRENDS = (  # those of Figures 1D, 4 and 5
    ("lifespan_var", "skew_over_poisson"),
    *product(("precocity", "iteroparity", "clutch_size", "longevity"), ["survival_share"]),
    *product(("generation_time", "longevity"), ["fecundity_share"]),
)
COLUMNS = ["group", "x", "y", "tau", "p", "n", "note", "low", "high", "n_species"]
COLUMNS += ["tau_species", "species_low", "species_high", "p_species"]
SPECIES_COLUMNS = ["group", "x", "y", "tau", "low", "high", "p", "p_holm", "p_bootstrap"]
SPECIES_COLUMNS += ["tau_medians", "p_medians", "p_medians_holm", "n", "n_species", "note"]
SPECIES_COLUMNS += ["species_low", "species_high", "p_clustered"]


def _p_if_independent(rows: pd.DataFrame, x: str, y: str) -> float:
    """Return the p-value of τ = 0 that would hold if the rows were independent."""
    points, _ = variables.defined_points(rows, x, y)
    if variables.why_no_correlation(points, x, y):
        return np.nan
    return kendalltau(points[x], points[y]).pvalue


def _both_levels(
    models: pd.DataFrame, medians: pd.DataFrame, x: str, y: str, bootstrap: Bootstrap
) -> dict[str, Any]:
    """Compute τ among models, as the paper does, and among the medians of species."""
    row = tau_at_both_levels(models, medians, x, y, bootstrap)
    row["p_bootstrap"] = row["p"]
    row["p"] = _p_if_independent(models, x, y)
    row["p_species"] = _p_if_independent(medians, x, y)
    return row


def correlations(luck: pd.DataFrame, bootstrap: Bootstrap) -> dict[str, pd.DataFrame]:
    """Do luck and life history go together, among models and among species?

    Parameters
    ----------
    luck : DataFrame
        luck.csv. The bins of an IPM do not count as a number of stages.
    bootstrap : Bootstrap

    Returns
    -------
    dict of DataFrame
        The tables `correlations` and `species_correlations` (docs/results.md).
    """
    luck = variables.by_species(luck)
    measures = [*RESPONSES, *LIFE_HISTORY, "lro_raw_var", "lro_mean", "lambda"]
    luck = luck[["group", "class", "growth_form", *measures]].assign(
        n_stages=luck["n_stages"].where(luck["kind"] == "mpm"),
        survival_share=luck["lro_var_survival"] / luck["lro_var"],
        fecundity_share=luck["lro_var_fecundity"] / luck["lro_var"],
        skew_over_poisson=luck["lro_skew"] * luck["lro_var"] ** 0.5,
    )
    rows = []
    for group, models, pairs in _comparisons(luck):
        medians = variables.species_medians(models.drop(columns=["group", "class", "growth_form"]))
        for x, y in pairs:
            about = {"group": group, "x": x, "y": y}
            rows.append(about | _both_levels(models, medians, x, y, bootstrap))
    table = pd.DataFrame(rows, columns=[*COLUMNS, "p_bootstrap", "se"])
    in_figures = np.array([(row["x"], row["y"]) in FIGURE_PAIRS for row in rows], bool)
    main = table[in_figures & table["group"].isin(luck["group"])]
    return {"correlations": table[COLUMNS], "species_correlations": _corrected(main)}


def _comparisons(luck: pd.DataFrame) -> Iterator[tuple[str, pd.DataFrame, Iterable[tuple]]]:
    """Yield each group and each part of one, with its models and the pairs to correlate in it."""
    for group, models in by_group(luck):
        yield group, models, FIGURE_PAIRS + OTHER_PAIRS + TRENDS
    for part, models in variables.by_fish(luck):
        yield part, models, product(["lifespan_skew"], LIFE_HISTORY)
    for group, models in by_group(luck):
        yield group, models, [("lro_var", "lro_mean")]
        yield f"{group}, shrinking", models[models["lambda"] < 1], product(["lro_var"], PACE)
        yield f"{group}, growing", models[models["lambda"] >= 1], product(["lro_var"], PACE)
    animals = luck[luck["group"] == "animals"]
    for taxon in variables.commonest_taxa(animals, 3):
        yield taxon, animals[animals["class"] == taxon], [variables.RAW_PAIR]


def _corrected(table: pd.DataFrame) -> pd.DataFrame:
    """Add p-values that take species as the unit, and correct them for their number."""
    table = table.rename(columns={"tau_species": "tau_medians", "p_species": "p_medians"})
    # The bootstrap's own p is at least 2 / resamples, too coarse to survive a correction.
    with np.errstate(divide="ignore", invalid="ignore"):
        z = (table["tau"].abs() / table["se"]).astype(float)
    table["p_clustered"] = 2 * norm.sf(z)
    table["p_holm"] = holm(table["p_clustered"])
    table["p_medians_holm"] = holm(table["p_medians"])
    return table[SPECIES_COLUMNS]
