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
        rows: dict[str, tuple] = {name: (n,) for name, n in _counts(records, models).items()}
        for name, holds in _conditions(models, share).items():
            rows[name] = (holds.mean(), *interval(draws.means(holds))) if len(holds) else ()
        rows["max_share_lifespan_var_birth"] = (share["lifespan_var_birth"].max(),)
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


def _counts(records: pd.DataFrame, models: pd.DataFrame) -> dict[str, float]:
    matrices = records[records["kind"] == "mpm"]
    return {
        "records": len(records),
        "species": models.index.nunique(),
        "kept": len(models),
        **{f"kept_{kind}": (models["kind"] == kind).sum() for kind in ("mpm", "ipm")},
        "immortal_corrected": matrices["corrected"].sum(),
        "immortal_dropped": (matrices["step"] == "not immortal").sum(),
        "singular": (matrices["step"] == "I − U invertible").sum(),
        "flagged": models["flagged"].sum(),
    }


def _conditions(models: pd.DataFrame, share: pd.DataFrame) -> dict[str, pd.Series]:
    return {
        "lro_skew_above_lifespan_skew": models["lro_skew"] > models["lifespan_skew"],
        "lro_skew_above_poisson": models["lro_skew"] * models["lro_var"] ** 0.5 >= 1 - 1e-9,
        "lifespan_skew_at_least_2": models["lifespan_skew"] >= 2,
        "lro_var_birth_under_5_percent": share["lro_var_birth"] < 0.05,
        "lifespan_var_birth_under_5_percent": share["lifespan_var_birth"] < 0.05,
        "lifespan_var_birth_under_3_percent": share["lifespan_var_birth"] < 0.03,
        "lro_skew_birth_under_1_percent": share["lro_skew_birth"] < 0.01,
        "lro_skew_birth_under_1_percent_in_size": share["lro_skew_birth"].abs() < 0.01,
    }


def _quantities(models: pd.DataFrame, share: pd.DataFrame) -> Iterator[tuple[str, pd.Series]]:
    """Those whose median is taken."""
    yield from ((f"share_{name}", share[name]) for name in share)
    for trend, rows in (("shrinking", models["lambda"] < 1), ("growing", models["lambda"] > 1)):
        for kind in ("survival", "fecundity"):
            yield f"share_lro_var_{kind}_{trend}", share.loc[rows.to_numpy(), f"lro_var_{kind}"]
    yield from ((name, models[name]) for name in ("p_zero", "gini", "top1_share"))


def _environment_shares(environments: pd.DataFrame, group: str) -> pd.Series:
    rows = environments[(environments["group"] == group) & (environments["outcome"] == "lro")]
    return by_species(rows.assign(model_id=rows["model_ids"].astype(str)))[
        "var_environmental_share"
    ]
