"""The counts, medians and fractions that describe each group of a study."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from lifeluck.comparative.bootstrap import Bootstrap, interval
from lifeluck.comparative.shares import shares, with_raw_parts
from lifeluck.comparative.variables import KEY, by_group, by_species, species_medians, species_of

COLUMNS = ["group", "measure", "value", "low", "high"]
# The shares that are also given for shrinking and for growing populations
BY_GROWTH = ["lro_var_survival", "lro_var_fecundity", "lro_var_lead"]
BY_GROWTH += ["lro_raw_var_survival", "lro_raw_var_growth", "lro_raw_var_fecundity"]


def summary(tables: Mapping[str, pd.DataFrame], bootstrap: Bootstrap) -> pd.DataFrame:
    """How many models has each group, and what is typical of them and of their species?

    Parameters
    ----------
    tables : mapping of DataFrame
        The study's `luck`, `screening`, `flags` and `distributions`, and its `environments` and
        `raw_luck` if it has them.
    bootstrap : Bootstrap

    Returns
    -------
    DataFrame
        summary.csv (docs/results.md).
    """
    distributions = tables["distributions"][[*KEY, "p_zero", "gini", "top1_share"]]
    luck = with_raw_parts(tables).merge(distributions, how="left", on=KEY)
    luck["flagged"] = luck.set_index(KEY).index.isin(tables["flags"].set_index(KEY).index)
    table = []
    for group, records in by_group(tables["screening"]):
        models = by_species(luck[luck["group"] == group])
        share = shares(models).drop(columns=[*KEY, "group"])
        resamples = bootstrap.of(models.index)
        for name, count in _counts(records, models, share).items():
            table.append((group, name, count, np.nan, np.nan))
        for name, values in _averaged(models, share).items():
            low, high = interval(resamples.means(values)) if len(values) else (np.nan, np.nan)
            table.append((group, name, values.mean(), low, high))
        quantities = _quantities(models, share)
        if "environments" in tables:
            quantities["environment_share"] = _environment_shares(tables["environments"], group)
        for name, values in quantities.items():
            values = values.dropna().astype(float)
            table.append((group, f"median_{name}", *bootstrap.median(values)))
            medians = species_medians(values)
            table.append((group, f"species_median_{name}", *bootstrap.median(medians)))
    return pd.DataFrame(table, columns=COLUMNS)


def brief_summary(tables: Mapping[str, pd.DataFrame], bootstrap: Bootstrap) -> pd.DataFrame:
    """Return the counts of `summary`, and its main medians among species."""
    luck = with_raw_parts(tables)
    table = []
    for group, records in by_group(tables["screening"]):
        models = by_species(luck[luck["group"] == group])
        for name, count in _sizes(records, models).items():
            table.append((group, name, count, np.nan, np.nan))
        share = shares(models).filter(regex="^lro(_raw)?_var_").add_prefix("share_")
        for name, values in share.assign(p_zero=1 - models["p_breed"]).items():
            medians = species_medians(values.dropna().astype(float))
            table.append((group, f"species_median_{name}", *bootstrap.median(medians)))
    return pd.DataFrame(table, columns=COLUMNS)


def _sizes(records: pd.DataFrame, models: pd.DataFrame) -> dict[str, float]:
    return {
        "records": len(records),
        "species_before": species_of(records).nunique(),
        "species": models.index.nunique(),
        "kept": len(models),
    }


def _counts(records: pd.DataFrame, models: pd.DataFrame, share: pd.DataFrame) -> dict[str, float]:
    matrices = records[records["kind"] == "mpm"]
    corrected = matrices["corrected"].sum()
    dropped = (matrices["step"] == "not immortal").sum()
    survival = share["lifespan_skew_survival"]
    return _sizes(records, models) | {
        "kept_mpm": (models["kind"] == "mpm").sum(),
        "kept_ipm": (models["kind"] == "ipm").sum(),
        "immortal": corrected + dropped,
        "immortal_corrected": corrected,
        "immortal_dropped": dropped,
        "singular": (matrices["step"] == "I − U invertible").sum(),
        "flagged": models["flagged"].sum(),
        "fewest_stages": models["n_stages"].min(),
        "most_stages": models["n_stages"].max(),
        "lro_skew_below_poisson": (models["lro_skew"] * models["lro_var"] ** 0.5 < 1 - 1e-9).sum(),
        "lifespan_skew_survival_below_0": (survival < 0).sum(),
        "lifespan_skew_survival_above_1.5": (survival > 1.5).sum(),
        "lifespan_skew_survival_above_2": (survival > 2).sum(),
    }


def _averaged(models: pd.DataFrame, share: pd.DataFrame) -> dict[str, pd.Series]:
    """Return the quantities whose mean is taken. A condition's mean is the share that meet it."""
    return {
        "mean_stages": models["n_stages"],
        "lro_skew_above_lifespan_skew": models["lro_skew"] > models["lifespan_skew"],
        "lifespan_skew_at_least_2": models["lifespan_skew"] >= 2,
        "lro_var_birth_under_5_percent": share["lro_var_birth"] < 0.05,
        "lifespan_var_birth_under_5_percent": share["lifespan_var_birth"] < 0.05,
        "lro_skew_birth_under_1_percent": share["lro_skew_birth"] < 0.01,
        "lro_skew_birth_under_1_percent_in_size": share["lro_skew_birth"].abs() < 0.01,
    }


def _quantities(models: pd.DataFrame, share: pd.DataFrame) -> dict[str, pd.Series]:
    """Return the quantities whose median is taken."""
    share = share.assign(lro_var_lead=share["lro_var_survival"] - share["lro_var_fecundity"])
    found = {f"share_{name}": share[name] for name in share}
    for trend, rows in (("shrinking", models["lambda"] < 1), ("growing", models["lambda"] > 1)):
        for name in share.columns.intersection(BY_GROWTH):
            found[f"share_{name}_{trend}"] = share.loc[rows.to_numpy(), name]
    return found | {name: models[name] for name in ("p_zero", "gini", "top1_share")}


def _environment_shares(environments: pd.DataFrame, group: str) -> pd.Series:
    rows = environments[(environments["group"] == group) & (environments["outcome"] == "lro")]
    rows = by_species(rows.assign(model_id=rows["model_ids"].astype(str)))
    return rows["var_environmental_share"]
