"""The sixteen demographic outcomes of Varas Enríquez et al. (2022), and their summaries."""

from collections.abc import Sequence
from itertools import combinations, product

import numpy as np
import pandas as pd

from lifeluck.base.arrays import ratio
from lifeluck.chain.timing import maturity_ages, offspring_ages
from lifeluck.comparative.bootstrap import Bootstrap, interval
from lifeluck.comparative.stacking import chains
from lifeluck.comparative.variables import (
    FEWEST_MODELS,
    TOO_FEW,
    by_group,
    by_species,
    why_no_correlation,
)
from lifeluck.models.model import Model
from lifeluck.questions.table import luck_table

SIXTEEN = (
    *("lro_mean", "lro_var", "lro_ofs", "lro_skew", "lro_kurt"),
    *("longevity_mean", "longevity_sd", "longevity_cv", "longevity_skew", "longevity_kurt"),
    *("generation_mean", "generation_sd", "parity", "maturity_mean", "maturity_sd", "maturity_cv"),
)
LEVELS = {"q2.5": 0.025, "q25": 0.25, "median": 0.5, "q75": 0.75, "q97.5": 0.975}
COMPONENTS = ("within", "between", "k")


def outcomes(models: Sequence[Model]) -> pd.DataFrame:
    """Return outcomes.csv. Here LRO is raw, longevity is lifespan, and times are in years."""
    luck = luck_table(models)
    ages = np.empty((4, len(models)))
    for rows, chain in chains(models):
        ages[:, rows] = [*offspring_ages(chain), *maturity_ages(chain)]
    generation, generation_sd, maturity, maturity_sd = ages * luck["interval"].to_numpy()
    lifespan_sd = luck["lifespan_var"] ** 0.5
    table = luck[["source", "model_id", "group", "species"]].assign(
        lro_mean=luck["lro_raw_mean"],
        lro_var=luck["lro_raw_var"],
        lro_ofs=ratio(luck["lro_raw_var"], luck["lro_raw_mean"] ** 2, np.nan),
        lro_skew=luck["lro_raw_skew"],
        lro_kurt=luck["lro_raw_kurt"],
        longevity_mean=luck["lifespan_mean"],
        longevity_sd=lifespan_sd,
        longevity_cv=lifespan_sd / luck["lifespan_mean"],
        longevity_skew=luck["lifespan_skew"],
        longevity_kurt=luck["lifespan_kurt"],
        generation_mean=generation,
        generation_sd=generation_sd,
        parity=ratio(generation_sd, generation, np.nan),
        maturity_mean=maturity,
        maturity_sd=maturity_sd,
        maturity_cv=maturity_sd / maturity,
    )
    undefined = table[list(SIXTEEN)].isna().any(axis=1)
    table["note"] = np.where(undefined, "some outcomes are undefined; " + luck["note"], "")
    return table


def quantile_table(table: pd.DataFrame, bootstrap: Bootstrap) -> pd.DataFrame:
    """Make Table 1 for all sixteen outcomes, with an interval for each quantile."""
    rows = []
    for (group, models), name in product(by_group(by_species(table)), SIXTEEN):
        values = models[name].dropna()
        if values.empty:
            continue
        resamples = bootstrap.of(values.index)
        found = np.array([resamples.quantile(values, level) for level in LEVELS.values()])
        estimates, intervals = found[:, 0], found[:, 1:]
        rows.append((group, name, len(values), *estimates, *intervals.ravel()))
    bounds = [f"{level.replace('.', '_')}_{end}" for level in LEVELS for end in ("low", "high")]
    return pd.DataFrame(rows, columns=["group", "outcome", "n", *LEVELS, *bounds])


def variance_components(table: pd.DataFrame, bootstrap: Bootstrap) -> pd.DataFrame:
    """Table 4: how much of the variance among individuals lies between populations?

    Parameters
    ----------
    table : DataFrame
        outcomes.csv.
    bootstrap : Bootstrap

    Returns
    -------
    DataFrame
        table4.csv (docs/results.md).

    Notes
    -----
    `within` is the mean of the models' variances, `between` the sample variance of their means,
    and K = between / (within + between).
    """
    table = by_species(table.assign(longevity_var=table["longevity_sd"] ** 2))
    rows = []
    for (group, models), outcome in product(by_group(table), ("longevity", "lro")):
        defined = models[[f"{outcome}_mean", f"{outcome}_var"]].dropna()
        row = {"group": group, "outcome": outcome, "n": len(defined)}
        if len(defined) < FEWEST_MODELS:
            rows.append(row | {"note": TOO_FEW})
            continue
        mean, variance = defined.to_numpy(float).T
        gap = mean - mean.mean()
        terms = np.column_stack([np.ones(len(mean)), gap, gap**2, variance])
        resampled = bootstrap.of(defined.index).sums(terms)
        # The first row is the sample itself, and the others are its resamples.
        n, gaps, squares, variances = np.vstack([terms.sum(axis=0), resampled]).T
        within = variances / n
        between = (squares - gaps**2 / n) / (n - 1)
        found = within, between, ratio(between, within + between, np.nan)
        for name, values in zip(COMPONENTS, found, strict=True):
            row[name] = values[0]
            row[f"{name}_low"], row[f"{name}_high"] = interval(values[1:])
        rows.append(row | {"note": ""})
    bounds = [f"{name}_{end}" for name in COMPONENTS for end in ("low", "high")]
    return pd.DataFrame(rows, columns=["group", "outcome", *COMPONENTS, *bounds, "n", "note"])


def pearson(table: pd.DataFrame) -> pd.DataFrame:
    """Correlate the outcomes. Each is logged, unless it is 0 or less somewhere in the group."""
    from scipy.special import betainc  # Only this table needs it, and it is slow to import.

    rows = []
    for group, models in by_group(table):
        values = models[list(SIXTEEN)].dropna()
        logged = (values > 0).all()
        values = values.assign(**{name: np.log(values[name]) for name in values.columns[logged]})
        for x, y in combinations(SIXTEEN, 2):
            note = why_no_correlation(values, x, y)
            r = np.nan if note else np.corrcoef(values[x], values[y])[0, 1]
            p = betainc(len(values) / 2 - 1, 0.5, 1 - r**2)  # of the t test
            rows.append((group, x, y, r, p, len(values), logged[x], logged[y], note))
    return pd.DataFrame(rows, columns=["group", "x", "y", "r", "p", "n", "log_x", "log_y", "note"])
