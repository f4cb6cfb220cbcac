"""Intervals from resampling species, since the models of one species are alike.

A resample only reweights species. So a statistic that is a function of sums over models needs one
pass over them, however many resamples there are.
"""

import zlib
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import sparse

from lifeluck.base.arrays import Array, ratio
from lifeluck.comparative.variables import FEWEST_MODELS

MOST_UNITS = 500  # more species are pooled at random into this many, which bounds time and memory
AT_ONCE = 2000  # resamples
NO_INTERVAL = "too few species to resample"


class Bootstrap(NamedTuple):
    """How many resamples to draw, and from which seed."""

    resamples: int
    seed: int

    def of(self, species: pd.Series) -> "Resamples":
        """The resamples of some models, given the species of each."""
        return Resamples(species, self)


class Resamples:
    """Resamples of species. They depend on the seed and the species present, and on nothing else.

    Parameters
    ----------
    species : Series, (models,)
        Fastest as `variables.species_of` gives it.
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

    def __init__(self, species: pd.Series, bootstrap: Bootstrap) -> None:
        named = species.astype("category").cat
        present, unit = np.unique(named.codes, return_inverse=True)
        names = zlib.crc32("\n".join(named.categories.to_numpy()[present]).encode())
        self.n_species, units = len(present), min(len(present), MOST_UNITS)
        if units < self.n_species:
            unit = np.random.default_rng(bootstrap.seed).permutation(self.n_species)[unit] % units
        entries = np.ones(len(unit), np.int16), (unit, np.arange(len(unit)))
        self.members = sparse.csr_array(entries, (units, len(unit)))
        self.unit, self.weights = unit, _weights(units, names, bootstrap)

    @property
    def most_models(self) -> int:
        """The size of the largest resample."""
        sizes = np.einsum("ij,j->i", self.weights, np.bincount(self.unit).astype(np.int32))
        return int(sizes.max(initial=len(self.unit)))

    def each(self, statistic: Callable[[Array], Array], kind: type = float) -> Array:
        """A function of weights, (some resamples, units), for all. NaN with too few species."""
        parts = np.split(self.weights, range(AT_ONCE, len(self.weights), AT_ONCE))
        values = np.concatenate([statistic(part.astype(kind)) for part in parts])
        return values if self.n_species >= FEWEST_MODELS else values * np.nan

    def sums(self, values: ArrayLike) -> Array:
        """(resamples, ...): the sums of `values`, (models,) or (models, columns), over models."""
        by_unit = self.members @ np.asarray(values, float)
        return self.each(lambda weights: weights @ by_unit)

    def means(self, values: ArrayLike) -> Array:
        """As `sums`, but divided by each resample's number of models."""
        return (self.sums(values).T / self.sums(np.ones(self.members.shape[1]))).T

    def slopes(self, x: Array, y: Array) -> Array:
        """(resamples,): the least-squares slope of y on x."""
        x, y = x - x.mean(), y - y.mean()
        mean_x, mean_y, squares, products = self.means(np.array([x, y, x * x, x * y]).T).T
        spread = squares - mean_x**2
        return ratio(products - mean_x * mean_y, spread * (spread > 1e-12 * squares), np.nan)

    def quantile(self, values: ArrayLike, level: float) -> tuple[float, float, float]:
        """A quantile and its 95% interval, from that of the share below it (Woodruff 1952)."""
        values = np.asarray(values, float)
        estimate = np.quantile(values, level)
        below = (values < estimate) + 0.5 * (values == estimate)
        levels = np.array(interval(level + below.mean() - self.means(below)))
        low, high = levels if np.isnan(levels).any() else np.quantile(values, levels.clip(0, 1))
        return estimate, low, high


@lru_cache(maxsize=8)
def _weights(units: int, names: int, bootstrap: Bootstrap) -> Array:
    random = np.random.default_rng([bootstrap.seed, names])
    weights = np.zeros((bootstrap.resamples, units), np.uint8, "F")  # as sparse products take it
    for part in np.split(weights, range(AT_ONCE, len(weights), AT_ONCE)) if units else ():
        draws = random.integers(units, size=part.shape) + units * np.arange(len(part))[:, None]
        part[:] = np.bincount(draws.ravel(), minlength=draws.size).reshape(draws.shape)
    return weights


def interval(resampled: Array) -> tuple[float, float]:
    """The central 95% of the resamples in which a statistic is defined."""
    defined = resampled[np.isfinite(resampled)]
    low, high = np.quantile(defined, [0.025, 0.975]) if defined.size else (np.nan, np.nan)
    return low, high
