"""Intervals from resampling species, since the models of one species are alike.

A resample only reweights species. So a statistic that is a function of sums over models needs one
pass over them, however many resamples there are.
"""

import zlib
from collections.abc import Callable
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import sparse

from lifeluck.base.arrays import Array, ratio
from lifeluck.comparative.variables import FEWEST_MODELS
from lifeluck.questions.intervals import interval_ends

MOST_UNITS = 500  # more species are pooled at random into this many, which bounds time and memory
AT_ONCE = 2000  # resamples that are computed together, which bounds memory
NO_INTERVAL = "too few species to resample"


class Estimate(NamedTuple):
    """A value with its 95% interval."""

    value: float = np.nan
    low: float = np.nan
    high: float = np.nan


class Bootstrap(NamedTuple):
    """How many resamples to draw, and from which seed."""

    resamples: int
    seed: int

    def of(self, species: pd.Index | pd.Series) -> "Resamples":
        """Return the resamples of some models, given the species of each."""
        return _resamples(tuple(species.tolist()), self)

    def median(self, values: pd.Series) -> Estimate:
        """Return the median of values that are indexed by species, and its 95% interval."""
        if values.empty:
            return Estimate()
        return self.of(values.index).quantile(values, 0.5)


class Resamples:
    """Resamples of species. They depend on the seed and the species present, and on nothing else.

    Parameters
    ----------
    species : tuple of str
        The species of each model.
    bootstrap : Bootstrap

    Attributes
    ----------
    n_species : int
    unit : array, (models,)
        The number of each model's unit: its species, or a pool of species.
    members : sparse array, (units, models)
        1 where a model belongs to a unit.
    weights : array, (resamples, units)
        How often each unit is drawn.
    """

    def __init__(self, species: tuple[str, ...], bootstrap: Bootstrap) -> None:
        self.unit, names = pd.factorize(np.array(species, object), sort=True)
        self.n_species = len(names)
        n_units = min(self.n_species, MOST_UNITS)
        if n_units < self.n_species:
            shuffled = np.random.default_rng(bootstrap.seed).permutation(self.n_species)
            self.unit = shuffled[self.unit] % n_units
        n_models = len(self.unit)
        ones = np.ones(n_models, np.int16)
        places = (self.unit, np.arange(n_models))
        self.members = sparse.csr_array((ones, places), shape=(n_units, n_models))
        self.weights = _weights(n_units, zlib.crc32("\n".join(names).encode()), bootstrap)

    @cached_property
    def most_models(self) -> int:
        """The number of models in the largest resample."""
        sizes = np.einsum("ij,j->i", self.weights, np.bincount(self.unit).astype(np.int32))
        return int(sizes.max(initial=len(self.unit)))

    def each(self, statistic: Callable[[Array], Array], dtype: type = float) -> Array:
        """Apply a function of the weights to every resample. Too few species give NaN."""
        values = np.concatenate([statistic(part.astype(dtype)) for part in _parts(self.weights)])
        if self.n_species < FEWEST_MODELS:
            return np.full(values.shape, np.nan)
        return values

    def sums(self, values: ArrayLike) -> Array:
        """Sum `values`, which has a row for each model, in each resample."""
        by_unit = self.members @ np.asarray(values, float)
        return self.each(lambda weights: weights @ by_unit)

    def means(self, values: ArrayLike) -> Array:
        """Average `values`, which has a row for each model, in each resample."""
        n_models = self.sums(np.ones(len(self.unit)))
        return (self.sums(values).T / n_models).T

    def slopes(self, x: Array, y: Array) -> Array:
        """Return the least-squares slope of y on x in each resample."""
        x = x - x.mean()
        y = y - y.mean()
        mean_x, mean_y, squares, products = self.means(np.column_stack([x, y, x * x, x * y])).T
        variance = squares - mean_x**2
        variance[variance <= 1e-12 * squares] = 0  # what is left is rounding error
        return ratio(products - mean_x * mean_y, variance, np.nan)

    def quantile(self, values: ArrayLike, level: float) -> Estimate:
        """Return a quantile and its 95% interval.

        The interval follows from that of the share of values below the quantile (Woodruff 1952).
        """
        values = np.asarray(values, float)
        estimate = np.quantile(values, level)
        below = (values < estimate) + 0.5 * (values == estimate)
        levels = np.array(interval(level + below.mean() - self.means(below)))
        if np.isnan(levels).any():
            return Estimate(estimate)
        low, high = np.quantile(values, levels.clip(0, 1))
        return Estimate(estimate, low, high)


@lru_cache(maxsize=8)  # One statistic after another is computed on the same models.
def _resamples(species: tuple[str, ...], bootstrap: Bootstrap) -> Resamples:
    return Resamples(species, bootstrap)


def _parts(weights: Array) -> list[Array]:
    return np.split(weights, range(AT_ONCE, len(weights), AT_ONCE))


@lru_cache(maxsize=8)
def _weights(n_units: int, checksum_of_names: int, bootstrap: Bootstrap) -> Array:
    """Count how often each unit is drawn in each resample."""
    # Sparse products are fastest with arrays that are stored by column.
    weights = np.zeros((bootstrap.resamples, n_units), np.uint8, order="F")
    if n_units == 0:
        return weights
    random = np.random.default_rng([bootstrap.seed, checksum_of_names])
    for part in _parts(weights):
        drawn = random.integers(n_units, size=part.shape)
        cells = drawn + n_units * np.arange(len(part))[:, None]
        part[:] = np.bincount(cells.ravel(), minlength=cells.size).reshape(cells.shape)
    return weights


def interval(resampled: Array) -> tuple[float, float]:
    """Return the central 95% of the resamples in which a statistic is defined."""
    low, high = interval_ends(resampled)
    return low, high
