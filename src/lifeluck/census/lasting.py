"""Lasting differences in fecundity: do an individual's time steps resemble each other?

The statistic is the sum, over individuals, of the products of their residuals in different time
steps. If an individual's mean is q times that of its class, a product has the expectation
Var(q) times the product of the two classes' means.
"""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from lifeluck.base.arrays import Array, ratio

BATCH = 2**21  # numbers held at once
LEVEL, POWER_Z = 0.05, 0.8416  # the normal quantile of a power of 80%


def batches(total: int, size: int) -> Iterator[int]:
    most = max(1, BATCH // max(size, 1))
    return (min(most, total - done) for done in range(0, total, most))


class Resemblance:
    """`offspring` may be exchanged within `classes`; all three arrays are over time steps."""

    def __init__(self, individual: Array, classes: Array, offspring: Array) -> None:
        by_class = pd.Series(offspring).groupby(classes)
        size, mean = (by_class.transform(name).to_numpy() for name in ("size", "mean"))
        useful = np.flatnonzero((mean > 0) & (size > 1))
        order = useful[np.lexsort((classes[useful], size[useful]))]  # equal classes side by side
        self._variance = by_class.transform("var").to_numpy()[order]
        size, mean, classes = size[order], mean[order], classes[order]
        self._who, self._residual = pd.factorize(individual[order])[0], offspring[order] - mean
        self._sizes = np.unique(size, return_counts=True)
        # A class's own mean takes up 1 / size of each residual, and makes its residuals repel.
        self._mean = mean * (1 - 1 / size)
        own = pd.Series(size).groupby([self._who, classes]).transform("size").to_numpy()
        repulsion = self._sum((own - 1) * self._variance / size) / 2
        self.products = self._pairs(self._residual) + repulsion
        self.weights, self._repulsion = self._pairs(self._mean), repulsion.sum()
        self.repeated = int(np.count_nonzero(np.bincount(self._who) > 1))

    def _sum(self, values: Array) -> Array:
        return np.bincount(self._who, values)

    def _pairs(self, values: Array) -> Array:
        return (self._sum(values) ** 2 - self._sum(values**2)) / 2

    @property
    def variance(self) -> float:
        """The estimate of Var(q), which may be negative."""
        return float(self.products.sum() / self.weights.sum())

    def permuted(self, permutations: int, random: np.random.Generator) -> Array:
        """`variance` with the offspring shuffled within classes."""
        squares, sums = self._residual @ self._residual, []
        for count in batches(permutations, len(self._residual)):
            shuffled, start = np.tile(self._residual, (count, 1)), 0
            for size, rows in zip(*self._sizes, strict=True):
                block = shuffled[:, start : (start := start + rows)].reshape(count, -1, size)
                random.permuted(block, axis=-1, out=block)
            sums += [totals @ totals for totals in map(self._sum, shuffled)]
        return ((np.array(sums) - squares) / 2 + self._repulsion) / self.weights.sum()

    def p(self, permuted: Array, side: int = 1) -> float:
        """Of so high a value, or with side=-1 so low. Ties count, however they are rounded."""
        rounding = 1e-10 * (self._residual @ self._residual) / self.weights.sum()
        return (1 + int(np.sum(side * (permuted - self.variance) >= -rounding))) / (
            1 + len(permuted)
        )

    def plausible(self, resamples: int, random: np.random.Generator) -> Array:
        """Values of Var(q) whose quantiles bound it: a studentised bootstrap of individuals."""
        some = self.weights > 1e-12 * self.weights.max()
        b = self.weights[some]
        a = self.products[some] - self.variance * b
        terms, count, pivots = np.array([a, b, a * a, a * b, b * b]), len(b), []
        for _ in range(resamples):
            sa, sb, aa, ab, bb = terms @ np.bincount(
                random.integers(count, size=count), None, count
            )
            shift = sa / sb
            pivots.append((sa, np.sqrt(max(aa - 2 * shift * ab + shift**2 * bb, 0))))
        return self.variance - ratio(*np.transpose(pivots)) * np.sqrt(a @ a) / b.sum()

    def detectable(self, permuted: Array) -> float:
        """The least Var(q) that is found in 80% of such studies, by a normal approximation."""
        total, critical = self.weights.sum(), max(float(np.quantile(permuted, 1 - LEVEL)), 0.0)
        others = self._sum(self._mean)[self._who] - self._mean
        # The estimate's variance is its null one + linear Var(q) + square Var(q)².
        linear = self._variance @ others**2 / total**2
        square = 2 * (self.weights @ self.weights) / total**2
        z2 = POWER_Z**2
        a, b, c = 1 - z2 * square, 2 * critical + z2 * linear, critical**2 - z2 * permuted.var()
        return float((b + np.sqrt(max(b * b - 4 * a * c, 0))) / (2 * a)) if a > 0 else np.inf
