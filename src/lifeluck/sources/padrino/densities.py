"""The densities that PADRINO's formulas may name, and their distribution functions."""

from collections.abc import Callable

import numpy as np

from lifeluck.base.arrays import Array
from lifeluck.models.quadrature import Normal


def _valid(condition: Array) -> Array:
    return np.where(condition, 1.0, np.nan)


def _spread(sd: Array) -> Array:
    """As in R, a standard deviation of 0 is a point mass, and a negative one gives NaN."""
    return np.maximum(sd, np.finfo(float).smallest_subnormal) * _valid(sd >= 0)


def _log(x: Array) -> Array:
    return np.log(np.maximum(x, 0))


DENSITY: dict[str, Callable[..., Array]] = {
    "Norm": lambda x, mean, sd: Normal(mean, _spread(sd)).pdf(x),
    "Lognorm": lambda x, mean, sd: (
        DENSITY["Norm"](_log(x), mean, sd) / np.where(x > 0, x, 1)  # the density is 0 for x <= 0
    ),
    "Expo": lambda x, rate: (x >= 0) * rate * np.exp(-rate * np.maximum(x, 0)) * _valid(rate >= 0),
    "Unif": lambda x, low, high: ((x >= low) & (x <= high)) / (high - low) * _valid(high > low),
}
CUMULATIVE: dict[str, Callable[..., Array]] = {
    "Norm": lambda x, mean, sd: Normal(mean, _spread(sd)).cdf(x),
    "Lognorm": lambda x, mean, sd: CUMULATIVE["Norm"](_log(x), mean, sd),
    "Expo": lambda x, rate: -np.expm1(-rate * np.maximum(x, 0)) * _valid(rate >= 0),
    "Unif": lambda x, low, high: np.clip((x - low) / (high - low), 0, 1) * _valid(high > low),
}
