"""Lasting differences in fecundity: do an individual's time steps resemble each other?

The statistic is the sum, over individuals, of the products of their residuals in different time
steps. If an individual's mean is q times that of its class, a product has the expectation
Var(q) times the product of the two classes' means.
"""

import numpy as np
import pandas as pd

from lifeluck.base.arrays import Array, ratio
from lifeluck.census.estimator import batch_sizes

LEVEL = 0.05
POWER_Z = 0.8416  # the normal quantile of a power of 80%


class Resemblance:
    """The statistic, for `offspring` that may be exchanged within `classes`.

    All three arrays have an entry for each time step of each individual.
    """

    def __init__(self, individual: Array, classes: Array, offspring: Array) -> None:
        by_class = pd.Series(offspring).groupby(classes)
        size = by_class.transform("size").to_numpy()
        mean = by_class.transform("mean").to_numpy()
        useful = np.flatnonzero((mean > 0) & (size > 1))
        # Classes of one size lie side by side, so that they can be shuffled together.
        order = useful[np.lexsort((classes[useful], size[useful]))]
        size, mean, classes = size[order], mean[order], classes[order]
        self._class_sizes, self._rows_of_size = np.unique(size, return_counts=True)
        self._class_variance = by_class.transform("var").to_numpy()[order]
        self._individual = pd.factorize(individual[order])[0]
        self._residual = offspring[order] - mean

        # A class's own mean takes up 1 / size of each residual, and correlates them negatively.
        self._mean = mean * (1 - 1 / size)
        own_rows = pd.Series(size).groupby([self._individual, classes]).transform("size").to_numpy()
        bias = self._sum((own_rows - 1) * self._class_variance / size) / 2
        self._bias = bias.sum()
        self.products = self._sum_of_pairs(self._residual) + bias
        self.weights = self._sum_of_pairs(self._mean)
        self.repeated = int(np.count_nonzero(np.bincount(self._individual) > 1))

    def _sum(self, values: Array) -> Array:
        """Return the sum for each individual."""
        return np.bincount(self._individual, values)

    def _sum_of_pairs(self, values: Array) -> Array:
        """Return, for each individual, the sum of the products of two different time steps."""
        return (self._sum(values) ** 2 - self._sum(values**2)) / 2

    @property
    def variance(self) -> float:
        """The estimate of Var(q), which may be negative."""
        return float(self.products.sum() / self.weights.sum())

    def permuted(self, permutations: int, random: np.random.Generator) -> Array:
        """Return values of `variance` with the offspring shuffled within classes."""
        ends = np.cumsum(self._rows_of_size)
        starts = ends - self._rows_of_size
        squared_totals = []
        for count in batch_sizes(permutations, len(self._residual)):
            shuffled = np.tile(self._residual, (count, 1))
            for size, start, end in zip(self._class_sizes, starts, ends, strict=True):
                block = shuffled[:, start:end].reshape(count, -1, size)
                random.permuted(block, axis=-1, out=block)
            for residuals in shuffled:
                totals = self._sum(residuals)
                squared_totals.append(totals @ totals)
        products = (np.array(squared_totals) - self._residual @ self._residual) / 2
        return (products + self._bias) / self.weights.sum()

    def p(self, permuted: Array, side: int = 1) -> float:
        """Return the chance of so high a value, or with side=-1 of so low a one. Ties count."""
        rounding = 1e-10 * (self._residual @ self._residual) / self.weights.sum()
        as_extreme = side * (permuted - self.variance) >= -rounding
        return (1 + int(as_extreme.sum())) / (1 + len(permuted))

    def plausible(self, resamples: int, random: np.random.Generator) -> Array:
        """Return values of Var(q) whose quantiles bound it, by a studentised bootstrap."""
        informative = self.weights > 1e-12 * self.weights.max()
        weights = self.weights[informative]
        errors = self.products[informative] - self.variance * weights
        count = len(weights)
        totals, spreads = np.zeros((2, resamples))
        for k in range(resamples):
            copies = np.bincount(random.integers(count, size=count), minlength=count)
            totals[k] = copies @ errors
            shift = totals[k] / (copies @ weights)
            spreads[k] = np.sqrt(copies @ (errors - shift * weights) ** 2)
        standard_error = np.sqrt(errors @ errors) / weights.sum()
        return self.variance - ratio(totals, spreads) * standard_error

    def detectable(self, permuted: Array) -> float:
        """Return the least Var(q) that 80% of such studies find, by a normal approximation."""
        total = self.weights.sum()
        critical = max(float(np.quantile(permuted, 1 - LEVEL)), 0.0)
        others = self._sum(self._mean)[self._individual] - self._mean
        # The estimate's variance is its null one + linear Var(q) + square Var(q)².
        linear = self._class_variance @ others**2 / total**2
        square = 2 * (self.weights @ self.weights) / total**2
        # Solve (Var(q) - critical)² = POWER_Z² times that variance.
        a = 1 - POWER_Z**2 * square
        b = 2 * critical + POWER_Z**2 * linear
        c = critical**2 - POWER_Z**2 * permuted.var()
        if a <= 0:
            return np.inf
        return float((b + np.sqrt(max(b * b - 4 * a * c, 0))) / (2 * a))
