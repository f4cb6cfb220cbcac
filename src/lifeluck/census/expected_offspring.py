"""The offspring to expect of a time step, from its class and from its year, age and sex."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import scipy

from lifeluck.base.arrays import Array, ratio

FEWEST = 10  # time steps in a year or an age; rarer ones join their neighbours
ROUNDS = 100


def main_effects(offspring: Array, classes: Array, factors: Sequence[Array]) -> Array:
    """Return the means of a Poisson regression on the classes and the factors, which are codes.

    It is fitted by iterative proportional scaling, which needs no design matrix.
    """
    mean = np.ones(len(offspring))
    for _ in range(ROUNDS):
        before = mean
        for codes in (classes, *factors, classes):
            mean = mean * ratio(np.bincount(codes, offspring), np.bincount(codes, mean))[codes]
        if np.allclose(mean, before, rtol=1e-4):
            break
    return mean


def levels_of(values: Array, fewest: int = FEWEST) -> Array:
    """Return a code for each value. Neighbours share one until it has `fewest` time steps.

    Unknown values have a code of their own.
    """
    known = ~np.isnan(values)
    _, place, counts = np.unique(values[known], return_inverse=True, return_counts=True)
    level_of_value = np.zeros(len(counts), int)
    level, held = 0, 0
    for position, count in enumerate(counts):
        if held >= fewest:
            level, held = level + 1, 0
        level_of_value[position] = level
        held += count
    if held < fewest and level > 0:
        level_of_value[level_of_value == level] = level - 1
    codes = np.full(len(values), level + 1)
    codes[known] = level_of_value[place]
    return codes


def changes_with_age(offspring: Array, classes: Array, age: Array) -> bool:
    """Return whether offspring differ among ranges of age, within classes, at the 5% level."""
    mean = main_effects(offspring, classes, [])
    residual, age = (offspring - mean)[mean > 0], age[mean > 0]
    rows = pd.DataFrame({"residual": residual, "level": levels_of(age, len(age) // 5)})
    by_level = rows.assign(square=rows["residual"] ** 2).groupby("level").sum()
    if len(by_level) < 2:
        return False
    statistic = ratio(by_level["residual"] ** 2, by_level["square"]).sum()
    return bool(scipy.special.chdtrc(len(by_level) - 1, statistic) < 0.05)
