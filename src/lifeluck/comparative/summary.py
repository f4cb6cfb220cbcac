"""The counts, medians and fractions that describe each group of a study."""

from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from lifeluck.comparative.bootstrap import Bootstrap, interval
from lifeluck.comparative.shares import shares
from lifeluck.comparative.variables import by_group, by_species, species_medians

KEY = ["source", "model_id"]


def summary(tables: Mapping[str, pd.DataFrame], bootstrap: Bootstrap) -> pd.DataFrame:
    """How many models has each group, and what is typical of them and of their species?

    Parameters
    ----------
    tables : mapping of DataFrame
        The study's `luck`, `screening`, `flags` and `distributions`, and `environments` if any.
    bootstrap : Bootstrap

    Returns
    -------
    DataFrame
        summary.csv (docs/results.md).
    """
    luck, table = tables["luck"], []
    luck = luck.merge(tables["distributions"][[*KEY, "p_zero", "gini", "top1_share"]], "left", KEY)
    luck["flagged"] = luck.set_index(KEY).index.isin(tables["flags"].set_index(KEY).index)
    for group, records in by_group(tables["screening"]):
        models = by_species(luck[luck["group"] == group])
        share, draws = shares(models).iloc[:, 3:], bootstrap.of(models.index.to_series())
        rows: dict[str, tuple] = {k: (n,) for k, n in _counts(records, models, share).items()}
        for name, values in _averaged(models, share).items():
            rows[name] = (values.mean(), *interval(draws.means(values))) if len(values) else ()
        quantities = dict(_quantities(models, share))
        if "environments" in tables:
            quantities["environment_share"] = _environment_shares(tables["environments"], group)
        for name, values in quantities.items():
            values = values.dropna().astype(float)
            for level, points in (("median", values), ("species_median", species_medians(values))):
                rows[f"{level}_{name}"] = (
                    bootstrap.of(points.index.to_series()).quantile(points, 0.5)
                    if len(points)
                    else ()
                )
        table += [(group, name, *row, *[np.nan] * (3 - len(row))) for name, row in rows.items()]
    return pd.DataFrame(table, columns=["group", "measure", "value", "low", "high"])


def _counts(records: pd.DataFrame, models: pd.DataFrame, share: pd.DataFrame) -> dict[str, float]:
    matrices, survival = records[records["kind"] == "mpm"], share["lifespan_skew_survival"]
    immortal = matrices["corrected"].sum(), (matrices["step"] == "not immortal").sum()
    return {
        "records": len(records),
        "species": models.index.nunique(),
        "kept": len(models),
        **{f"kept_{kind}": (models["kind"] == kind).sum() for kind in ("mpm", "ipm")},
        "immortal": sum(immortal),
        "immortal_corrected": immortal[0],
        "immortal_dropped": immortal[1],
        "singular": (matrices["step"] == "I − U invertible").sum(),
        "flagged": models["flagged"].sum(),
        "fewest_stages": models["n_stages"].min(),
        "most_stages": models["n_stages"].max(),
        "lro_skew_below_poisson": (models["lro_skew"] * models["lro_var"] ** 0.5 < 1 - 1e-9).sum(),
        "lifespan_skew_survival_below_0": (survival < 0).sum(),
        **{f"lifespan_skew_survival_above_{k}": (survival > k).sum() for k in (1.5, 2)},
    }


def _averaged(models: pd.DataFrame, share: pd.DataFrame) -> dict[str, pd.Series]:
    """Those whose mean is taken: for a condition, the share of models that meet it."""
    return {
        "mean_stages": models["n_stages"],
        "lro_skew_above_lifespan_skew": models["lro_skew"] > models["lifespan_skew"],
        "lifespan_skew_at_least_2": models["lifespan_skew"] >= 2,
        "lro_var_birth_under_5_percent": share["lro_var_birth"] < 0.05,
        "lifespan_var_birth_under_5_percent": share["lifespan_var_birth"] < 0.05,
        "lro_skew_birth_under_1_percent": share["lro_skew_birth"] < 0.01,
        "lro_skew_birth_under_1_percent_in_size": share["lro_skew_birth"].abs() < 0.01,
    }


def _quantities(models: pd.DataFrame, share: pd.DataFrame) -> Iterator[tuple[str, pd.Series]]:
    """Those whose median is taken."""
    share = share.assign(lro_var_lead=share["lro_var_survival"] - share["lro_var_fecundity"])
    yield from ((f"share_{name}", share[name]) for name in share)
    for trend, rows in (("shrinking", models["lambda"] < 1), ("growing", models["lambda"] > 1)):
        for kind in ("survival", "fecundity", "lead"):
            yield f"share_lro_var_{kind}_{trend}", share.loc[rows.to_numpy(), f"lro_var_{kind}"]
    yield from ((name, models[name]) for name in ("p_zero", "gini", "top1_share"))


def _environment_shares(environments: pd.DataFrame, group: str) -> pd.Series:
    rows = environments[(environments["group"] == group) & (environments["outcome"] == "lro")]
    return by_species(rows.assign(model_id=rows["model_ids"].astype(str)))[
        "var_environmental_share"
    ]
