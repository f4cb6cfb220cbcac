"""Each kind of luck as a share of its total, and summaries of those shares."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from lifeluck.base.measures import PARTITIONED
from lifeluck.comparative.variables import KEY, LIFE_HISTORY, by_group

SHOWN = {  # the kinds of luck of each outcome, in the order of the columns
    "lro": ("survival", "growth", "fecundity", "birth"),
    "lifespan": ("survival", "growth", "birth"),
}
BINS = 18
FEWEST_IN_A_BIN = 5
QUANTILE_MEASURES = (
    *("p_breed", "lifespan_mean", "lifespan_var", "lifespan_skew"),
    *("lro_var", "lro_skew", "lro_raw_mean", "lro_raw_var", "lro_raw_skew", *LIFE_HISTORY),
)


def with_raw_parts(tables: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """Return a study's luck table, with the kinds of luck in raw LRO if the study has them."""
    luck = tables["luck"]
    if "raw_luck" in tables:
        return luck.merge(tables["raw_luck"], how="left", on=KEY)
    if "clutch_laws" not in tables:
        return luck
    poisson = luck[KEY].merge(tables["clutch_laws"].query("clutch == 'poisson'"), "left", KEY)
    # These parts are a model's own only if its own clutches are Poisson.
    variance = luck["lro_raw_var"].to_numpy(float)
    is_own = np.isclose(poisson["lro_raw_var"].to_numpy(float), variance, rtol=1e-4, atol=0)
    parts = poisson.filter(like="lro_raw_var_").set_axis(luck.index)
    return luck.join(parts[is_own])


def shares(luck: pd.DataFrame) -> pd.DataFrame:
    """Return shares.csv. A share of skewness or of the third moment may be negative or over 1."""
    table = luck[["source", "model_id", "group"]].copy()
    for outcome, kinds in SHOWN.items():
        for measure in PARTITIONED:
            parts = luck[[f"{outcome}_{measure}_{kind}" for kind in kinds]].astype(float)
            total = luck.get(f"{outcome}_{measure}", parts.sum(axis=1, skipna=False))
            total = total.where(total != 0).to_numpy(float)
            table[parts.columns] = parts.to_numpy() / total[:, None]
    for name in luck.filter(like="lro_raw_var_"):
        table[name] = luck[name] / luck["lro_raw_var"].where(luck["lro_raw_var"] != 0)
    return table


def binned_quartiles(luck: pd.DataFrame) -> pd.DataFrame:
    """Give quartiles of the shares of LRO variance, in bins of each trait with equal numbers."""
    table = []
    for group, models in by_group(luck.reset_index(drop=True)):
        parts = shares(models)[[f"lro_var_{kind}" for kind in SHOWN["lro"]]]
        for x in ("lambda", *LIFE_HISTORY):
            values = models[x].dropna().sort_values(kind="stable")
            n_bins = min(BINS, len(values) // FEWEST_IN_A_BIN)
            if n_bins == 0:
                continue
            bins = np.array_split(values.to_numpy(), n_bins)
            bin_of_model = np.repeat(range(n_bins), [len(members) for members in bins])
            by_bin = parts.loc[values.index].groupby(bin_of_model)
            quartiles = by_bin.quantile(np.array([0.25, 0.5, 0.75])).to_numpy()
            for members, of_bin in zip(bins, quartiles.reshape(n_bins, 3, -1), strict=True):
                for kind, of_kind in zip(SHOWN["lro"], of_bin.T, strict=True):
                    table.append((group, x, np.median(members), len(members), kind, *of_kind))
    columns = ["group", "x", "x_median", "n", "luck", "q25", "median", "q75"]
    return pd.DataFrame(table, columns=columns)


def quantiles(luck: pd.DataFrame) -> pd.DataFrame:
    """Give percentiles 0, 5, ..., 100 of the main measures, for placing a user's model."""
    levels = np.arange(0, 101, 5)
    table = []
    for group, models in by_group(luck):
        for name in QUANTILE_MEASURES:
            values = models[name].dropna()
            if len(values):
                table.append((group, name, len(values), *values.quantile(levels / 100)))
    return pd.DataFrame(table, columns=["group", "measure", "n", *(f"p{k}" for k in levels)])
