"""The main conclusions under other analysis choices."""

from collections.abc import Mapping, Sequence
from itertools import product
from typing import Any

import pandas as pd

from lifeluck.comparative.bootstrap import Bootstrap
from lifeluck.comparative.kendall import resampled_tau
from lifeluck.comparative.model_sets import changed, definitions
from lifeluck.comparative.variables import CONCLUSIONS, by_group, by_species, species_medians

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
    table: list[list[dict[str, Any]]] = [[] for _ in variants]
    for model_set, rows in changes.groupby("model_set", sort=False):
        members = [(k, v) for k, v in enumerate(variants) if v["model_set"] == model_set]
        for group, models in by_group(by_species(changed(luck, rows))):
            medians = species_medians(models.select_dtypes("number"))
            known: dict[tuple[str, str], dict[str, Any]] = {}
            for (k, variant), (x, y) in product(members, CONCLUSIONS):
                if (pair := (definitions(variant)[x], definitions(variant)[y])) not in known:
                    known[pair] = _taus(models, medians, pair, bootstrap)
                row = {"group": group, "x": x, "y": y, "variant": variant["name"]}
                table[k].append(row | variant["labels"] | known[pair])
    return pd.DataFrame([row for rows in table for row in rows], columns=COLUMNS)


def _taus(
    models: pd.DataFrame, medians: pd.DataFrame, pair: tuple[str, str], bootstrap: Bootstrap
) -> dict[str, Any]:
    each = resampled_tau(models, *pair, bootstrap)
    alone = len(medians) == len(models)  # each species has one model
    tau, low, high, *_ = each if alone else resampled_tau(medians, *pair, bootstrap)
    conclusion = "positive" if low > 0 else "negative" if high < 0 else "unclear"
    species = {"tau_species": tau, "species_low": low, "species_high": high}
    return each._asdict() | species | {"conclusion": conclusion}
