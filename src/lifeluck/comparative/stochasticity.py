"""The sixteen demographic outcomes of Varas Enríquez et al. (2022), and their main axes."""

from collections.abc import Sequence
from itertools import combinations

import numpy as np
import pandas as pd

from lifeluck.base.arrays import Array, ratio, stacks
from lifeluck.chain.stack import stack
from lifeluck.chain.timing import maturity_ages, offspring_ages
from lifeluck.comparative.variables import FEWEST_MODELS, TOO_FEW, by_group, why_no_correlation
from lifeluck.models.model import Model
from lifeluck.questions.table import luck_table

LRO = ("lro_mean", "lro_var", "lro_ofs", "lro_skew", "lro_kurt")
LONGEVITY = ("longevity_mean", "longevity_sd", "longevity_cv", "longevity_skew", "longevity_kurt")
TIMING = (
    "generation_mean",
    "generation_sd",
    "parity",
    "maturity_mean",
    "maturity_sd",
    "maturity_cv",
)
OUTCOMES = LRO + LONGEVITY + TIMING
LEVELS = {"q2.5": 0.025, "q25": 0.25, "median": 0.5, "q75": 0.75, "q97.5": 0.975}
AXES = 3


def outcomes(models: Sequence[Model]) -> pd.DataFrame:
    """LRO is raw here, and longevity is everyone's lifespan. Times are in years."""
    luck, ages = luck_table(models), np.empty((4, len(models)))
    for rows in stacks(models, lambda model: model.n_stages, lambda model: model.census):
        chain = stack([models[row] for row in rows])
        ages[:, rows] = [*offspring_ages(chain), *maturity_ages(chain)]
    generation, generation_sd, maturity, maturity_sd = ages * luck["interval"].to_numpy()
    mean, variance, sd = luck["lro_raw_mean"], luck["lro_raw_var"], luck["lifespan_var"] ** 0.5
    values = [
        mean,
        variance,
        ratio(variance, mean**2, np.nan),
        luck["lro_raw_skew"],
        luck["lro_raw_kurt"],
    ]
    values += [
        luck["lifespan_mean"],
        sd,
        sd / luck["lifespan_mean"],
        luck["lifespan_skew"],
        luck["lifespan_kurt"],
    ]
    values += [generation, generation_sd, ratio(generation_sd, generation, np.nan)]
    values += [maturity, maturity_sd, maturity_sd / maturity]
    table = luck[["source", "model_id", "group", "species"]]
    table = table.assign(**dict(zip(OUTCOMES, values, strict=True)))
    undefined = table[list(OUTCOMES)].isna().any(axis=1)
    return table.assign(
        note=np.where(undefined, "some outcomes are undefined; " + luck["note"], "")
    )


def quantile_table(table: pd.DataFrame) -> pd.DataFrame:
    """Table 1, for all sixteen outcomes."""
    rows = [
        (group, name, len(values), *values.quantile(list(LEVELS.values())))
        for group, models in by_group(table)
        for name in OUTCOMES
        if len(values := models[name].dropna())
    ]
    return pd.DataFrame(rows, columns=["group", "outcome", "n", *LEVELS])


def pearson(table: pd.DataFrame) -> pd.DataFrame:
    """Between logarithms, except for an outcome that is 0 or less somewhere in the group."""
    from scipy.stats import pearsonr

    rows = []
    for group, models in by_group(table):
        values = models[list(OUTCOMES)].dropna()
        logged = (values > 0).all()
        values = values.assign(**{name: np.log(values[name]) for name in values.columns[logged]})
        for x, y in combinations(OUTCOMES, 2):
            note = why_no_correlation(values, x, y)
            r, p = (
                (np.nan, np.nan) if note else pearsonr(values[x].to_numpy(), values[y].to_numpy())
            )
            rows.append((group, x, y, r, p, len(values), logged[x], logged[y], note))
    return pd.DataFrame(rows, columns=["group", "x", "y", "r", "p", "n", "log_x", "log_y", "note"])


def principal_axes(values: Array) -> tuple[Array, Array, Array]:
    """Shares of variance, loadings and scores of standardised columns.

    The largest loading of each axis is made positive, so that runs agree.
    """
    standardised = ratio(
        values - values.mean(axis=0), values.std(axis=0, ddof=1) * (np.ptp(values, axis=0) > 0)
    )
    _, singular, axes = np.linalg.svd(standardised, full_matrices=False)
    axes *= np.sign(axes[np.arange(len(axes)), np.abs(axes).argmax(axis=1)])[:, None]
    return ratio(singular**2, (singular**2).sum(), np.nan), axes, standardised @ axes.T


def pca(table: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """The tables pca_variance, table2 (the loadings) and pca_scores, on unlogged outcomes."""
    variance: list[tuple] = []
    loadings: list[tuple] = []
    scores: list[tuple] = []
    for group, models in by_group(table):
        models = models.dropna(subset=list(OUTCOMES))
        if len(models) < FEWEST_MODELS:
            variance.append((group, 1, np.nan, TOO_FEW))
            continue
        shares, axes, points = principal_axes(models[list(OUTCOMES)].to_numpy(float))
        variance += [(group, axis, share, "") for axis, share in enumerate(shares, 1)]
        loadings += [(group, name, *axes[:AXES, k]) for k, name in enumerate(OUTCOMES)]
        names = models[["source", "model_id", "group"]].itertuples(index=False)
        scores += [(*name, *point[:AXES]) for name, point in zip(names, points, strict=True)]
    axis_names = [f"pc{axis + 1}" for axis in range(AXES)]
    return {
        "pca_variance": pd.DataFrame(variance, columns=["group", "axis", "share", "note"]),
        "table2": pd.DataFrame(loadings, columns=["group", "outcome", *axis_names]),
        "pca_scores": pd.DataFrame(scores, columns=["source", "model_id", "group", *axis_names]),
    }
