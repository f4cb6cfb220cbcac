"""The main conclusions under other analysis choices."""

from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from lifeluck.comparative.bootstrap import Bootstrap
from lifeluck.comparative.kendall import tau_at_both_levels
from lifeluck.comparative.variables import CONCLUSIONS, by_group, by_species, species_medians
from lifeluck.comparative.variant_luck import changed, definitions

COLUMNS = ["group", "x", "y", "variant", "tau", "low", "high", "n", "n_species"]
COLUMNS += ["offspring", "clutch", "immortality", "lambda_range", "longevity", "releases", "note"]
COLUMNS += ["tau_species", "species_low", "species_high", "clutch_size", "flagged"]
COLUMNS += ["ipm_integration", "conclusion"]


def robustness(
    luck: pd.DataFrame,
    changes: pd.DataFrame,
    variants: Sequence[Mapping[str, Any]],
    bootstrap: Bootstrap,
) -> pd.DataFrame:
    """Does each conclusion hold, among species, under each variant of the analysis?

    Parameters
    ----------
    luck, changes : DataFrame
        luck.csv and variant_luck.csv.
    variants : sequence of dict
        From `pipeline.variants.variants`. One whose models `changes` lacks is left out.
    bootstrap : Bootstrap

    Returns
    -------
    DataFrame
        robustness.csv (docs/results.md).
    """
    rows_of: dict[str, list[dict[str, Any]]] = {variant["name"]: [] for variant in variants}
    for model_set, rows in changes.groupby("model_set", sort=False):
        members = [variant for variant in variants if variant["model_set"] == model_set]
        for group, models in by_group(by_species(changed(luck, rows))):
            medians = species_medians(models.select_dtypes("number"))
            known: dict[tuple[str, str], dict[str, Any]] = {}  # variants share most pairs
            for variant in members:
                column = definitions(variant)
                for x, y in CONCLUSIONS:
                    pair = (column[x], column[y])
                    if pair not in known:
                        known[pair] = tau_at_both_levels(models, medians, *pair, bootstrap)
                    row = {"group": group, "x": x, "y": y, "variant": variant["name"]}
                    row["conclusion"] = _conclusion(known[pair])
                    rows_of[variant["name"]].append(row | variant["labels"] | known[pair])
    return pd.DataFrame([row for rows in rows_of.values() for row in rows], columns=COLUMNS)


def _conclusion(taus: Mapping[str, Any]) -> str:
    """Say on which side of 0 the interval of τ among species lies."""
    if taus["species_low"] > 0:
        return "positive"
    if taus["species_high"] < 0:
        return "negative"
    return "unclear"
