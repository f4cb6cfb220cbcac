"""Each kind of luck as a share of its total, and summaries of those shares."""

import numpy as np
import pandas as pd

from lifeluck.comparative.variables import LIFE_HISTORY, by_group

KINDS = {
    "lro": ("survival", "growth", "fecundity", "birth"),
    "lifespan": ("survival", "growth", "birth"),
}
BINS = 18
FEWEST_IN_A_BIN = 5
QUANTILE_MEASURES = (
    *("p_breed", "lifespan_mean", "lifespan_var", "lifespan_skew"),
    *("lro_var", "lro_skew", "lro_raw_mean", "lro_raw_var", "lro_raw_skew", *LIFE_HISTORY),
)


def shares(luck: pd.DataFrame) -> pd.DataFrame:
    """Parts of skewness and third moment may be negative or exceed their total."""
    table = luck[["source", "model_id", "group"]].copy()
    for outcome, kinds in KINDS.items():
        for measure in ("var", "skew", "mu3"):
            parts = luck[[f"{outcome}_{measure}_{kind}" for kind in kinds]].astype(float)
            total = luck.get(f"{outcome}_{measure}", parts.sum(axis=1, skipna=False))
            total = total.where(total != 0).to_numpy(float)
            table[parts.columns] = parts.to_numpy() / total[:, None]
    return table


def binned_quartiles(luck: pd.DataFrame) -> pd.DataFrame:
    """Shares of LRO variance in bins of each trait that hold equal numbers of models."""
    table = []
    for group, models in by_group(luck.reset_index(drop=True)):
        parts = shares(models)[[f"lro_var_{kind}" for kind in KINDS["lro"]]]
        for x in ("lambda", *LIFE_HISTORY):
            values = models[x].dropna().sort_values(kind="stable")
            if not (count := min(BINS, len(values) // FEWEST_IN_A_BIN)):
                continue
            bins = np.array_split(values.to_numpy(), count)
            number = np.repeat(range(count), list(map(len, bins)))
            found = parts.loc[values.index].groupby(number).quantile(np.array([0.25, 0.5, 0.75]))
            for members, quartiles in zip(
                bins, found.to_numpy().reshape(count, 3, -1), strict=True
            ):
                where = group, x, np.median(members), len(members)
                table += [(*where, *row) for row in zip(KINDS["lro"], *quartiles, strict=True)]
    return pd.DataFrame(
        table, columns=["group", "x", "x_median", "n", "luck", "q25", "median", "q75"]
    )


def quantiles(luck: pd.DataFrame) -> pd.DataFrame:
    """Percentiles 0, 5, ..., 100 of the main measures, for placing a user's model."""
    levels = np.arange(0, 101, 5)
    table = [
        (group, name, len(values), *values.quantile(levels / 100))
        for group, models in by_group(luck)
        for name in QUANTILE_MEASURES
        if len(values := models[name].dropna())
    ]
    return pd.DataFrame(table, columns=["group", "measure", "n", *(f"p{k}" for k in levels)])
