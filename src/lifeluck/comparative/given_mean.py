"""Regressions among species with mean LRO held fixed, since a variance grows with its mean."""

import numpy as np
import pandas as pd

from lifeluck.base.arrays import Array
from lifeluck.comparative.bootstrap import Bootstrap, Estimate, interval
from lifeluck.comparative.variables import by_group, by_species, species_medians

FEWEST_SPECIES = 10  # for a regression with several terms
PAIRS = (
    ("lifespan_var", "lro_var"),
    ("lifespan_var", "lro_raw_var"),
    ("lambda", "lro_var"),
    ("lambda", "lro_raw_var"),
    ("lambda", "lifespan_var"),
    ("longevity", "lro_var"),
    ("generation_time", "lro_var"),
    ("clutch_size", "lro_var"),
)
COLUMNS = ["group", "x", "y", "slope", "low", "high", "given", "n_species"]
COLUMNS += ["slope_alone", "alone_low", "alone_high", "slope_curved", "curved_low", "curved_high"]


def mean_of(y: str) -> str:
    """Name the mean LRO that is held fixed for y: raw for raw LRO, and otherwise weighted."""
    return "lro_raw_mean" if y == "lro_raw_var" else "lro_mean"


def positive_logs(models: pd.DataFrame, columns: list[str]) -> pd.DataFrame:
    """Return log10 of some columns, in the rows in which all of them are above 0."""
    values = models[columns].astype(float)
    return np.log10(values[(values > 0).all(axis=1)])


def piecewise_linear(values: pd.Series) -> Array:
    """Return the terms of a line that may bend at each quartile of the values."""
    knots = np.quantile(values, [0.25, 0.5, 0.75])
    return np.column_stack([values, *(np.maximum(values - knot, 0) for knot in knots)])


def slope(x: pd.Series, y: pd.Series, fixed: Array | None, bootstrap: Bootstrap) -> Estimate:
    """Fit y to x by least squares, and resample species for the slope's interval.

    Parameters
    ----------
    x, y : Series
        They are indexed by species, which may have several rows each.
    fixed : array, or None
        The terms that are held fixed, with a row for each row of x.
    bootstrap : Bootstrap
    """
    resamples = bootstrap.of(x.index)
    if resamples.n_species < FEWEST_SPECIES or np.ptp(x) == 0:
        return Estimate()
    terms = np.column_stack([x, y] if fixed is None else [fixed, x, y]).astype(float)
    terms = np.column_stack([np.ones(len(x)), terms - terms.mean(axis=0)])
    size = terms.shape[1]
    products = (terms[:, :, None] * terms[:, None, :]).reshape(len(x), -1)
    sums = np.vstack([products.sum(axis=0), resamples.sums(products)]).reshape(-1, size, size)
    slopes = last_slope(sums)
    return Estimate(slopes[0], *interval(slopes[1:]))


def last_slope(sums: Array) -> Array:
    """Return the slope of the last variable on the last but one, with all others held fixed.

    `sums` holds the sums of products of the variables in its last two axes. The slope is NaN
    where the others leave no variation in its variable.
    """
    left = partialled(sums)
    varies = left[..., 0, 0] > 1e-10 * sums[..., -2, -2]
    return np.where(varies, left[..., 0, 1] / np.where(varies, left[..., 0, 0], 1), np.nan)


def partialled(sums: Array) -> Array:
    """Return the sums of products of the last two variables, once the others are regressed out."""
    squares = sums.diagonal(axis1=-2, axis2=-1)
    for first in range(sums.shape[-1] - 2):
        pivot = sums[..., :1, :1]
        # A variable that the earlier ones explain wholly has nothing more to remove.
        is_new = pivot > 1e-10 * squares[..., first, None, None]
        explained = sums[..., 1:, :1] * sums[..., :1, 1:] / np.where(is_new, pivot, np.inf)
        sums = sums[..., 1:, 1:] - explained
    return sums


def given_mean(luck: pd.DataFrame, bootstrap: Bootstrap) -> pd.DataFrame:
    """Does y still rise with x among species that have the same mean LRO?

    Parameters
    ----------
    luck : DataFrame
        luck.csv. The points are species' medians of the logarithms.
    bootstrap : Bootstrap

    Returns
    -------
    DataFrame
        given_mean.csv (docs/results.md).
    """
    table = []
    for group, models in by_group(by_species(luck)):
        for x, y in PAIRS:
            given = mean_of(y)
            logs = species_medians(positive_logs(models, [x, y, given]))
            straight = alone = curved = Estimate()
            if len(logs):
                straight = slope(logs[x], logs[y], logs[given].to_numpy(), bootstrap)
                alone = slope(logs[x], logs[y], None, bootstrap)
                curved = slope(logs[x], logs[y], piecewise_linear(logs[given]), bootstrap)
            table.append((group, x, y, *straight, given, len(logs), *alone, *curved))
    return pd.DataFrame(table, columns=COLUMNS)
