"""Do an individual's time steps resemble each other in offspring, and does that fade with time?

The statistic is the sum, over individuals, of the products of their residuals in different time
steps. If an individual's mean is q times the expected one, a product has the expectation Var(q)
times the product of the two expected means, however far apart the time steps are.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
import scipy

from lifeluck.base.arrays import Array, ratio
from lifeluck.census.estimator import batch_sizes
from lifeluck.census.expected_offspring import main_effects

LEVEL = 0.05
POWER_Z = 0.8416  # the normal quantile of a power of 80%
FAR = 3  # time steps, from which on a lag is far
MOST_LAGS = 10
FEWEST = 5  # individuals with a pair of time steps, for an estimate at some lag
LAG_COLUMNS = ["lag", "correlation", "low", "high", "pairs"]


@dataclass(frozen=True)
class Pairs:
    """Some pairs of time steps: each individual's sums of `products` of residuals and of means."""

    products: Array
    weights: Array

    @property
    def _informative(self) -> Array:
        return self.weights > 1e-9 * max(self.weights.max(initial=0), 1e-3)

    @property
    def individuals(self) -> int:
        return int(self._informative.sum())

    @property
    def variance(self) -> float:
        """The estimate of Var(q), which may be negative."""
        return float(self.products.sum() / self.weights.sum())

    @property
    def errors(self) -> Array:
        """What each individual adds to the error of `variance`."""
        return (self.products - self.variance * self.weights) / self.weights.sum()

    def plausible(self, resamples: int, random: np.random.Generator) -> Array:
        """Return values of Var(q) whose quantiles bound it, by a studentised bootstrap."""
        weights, errors = self.weights[self._informative], self.errors[self._informative]
        count = len(weights)
        totals, spreads = np.zeros((2, resamples))
        for k in range(resamples):
            copies = np.bincount(random.integers(count, size=count), minlength=count)
            totals[k] = copies @ errors
            shift = totals[k] / (copies @ weights)
            spreads[k] = np.sqrt(copies @ (errors - shift * weights) ** 2)
        return self.variance - ratio(totals, spreads) * np.linalg.norm(errors)


class Resemblance:
    """The statistic, for `offspring` that may be exchanged within `classes`.

    Every array has an entry for each time step, in the order of individuals and of `time`, which
    counts time steps. `factors` are codes, such as of the year, whose main effects are removed.

    Attributes
    ----------
    all, adjacent, far : the `Pairs` at every lag, at lag 1, and at lags of `FAR` or more.
    repeated : the number of individuals with two time steps in which they could breed.
    """

    def __init__(
        self,
        individual: Array,
        classes: Array,
        offspring: Array,
        time: Array,
        factors: Sequence[Array] = (),
    ) -> None:
        mean = main_effects(offspring, classes, factors)
        could_breed = mean > 1e-9 * mean.max(initial=0)
        useful = could_breed & (np.bincount(classes, could_breed)[classes] > 1)
        mean, self._time = mean[useful], time[useful].astype(int)
        self._individual = pd.factorize(individual[useful])[0]
        self._classes = pd.factorize(classes[useful])[0]
        self._residual = offspring[useful] - mean
        self._scale = np.sqrt(mean)
        self.repeated = int(np.count_nonzero(np.bincount(self._individual) > 1))

        self._class_size = self._class_sum(np.ones(len(mean)))
        dispersion = self._class_sum(self._residual**2 / mean) / (self._class_size - 1)
        self._variance = dispersion * mean
        # A fitted mean takes up a share of each residual in its class or level, and so correlates
        # those negatively. Each factor's share of the grand mean is then counted twice.
        self._levels = [self._classes, *(codes[useful] for codes in factors)]
        shares = [mean / np.bincount(codes, mean)[codes] for codes in self._levels]
        counted_twice = len(factors) * ratio(mean, mean.sum())
        self._mean = mean * np.clip(1 - sum(shares) + counted_twice, 0, 1)
        self._shared = [np.sqrt(self._variance * share) for share in shares]
        self._excess = len(factors) * float(ratio(self._variance.sum(), mean.sum() ** 2))

        biases = list(map(self._pairs_within, self._levels, self._shared))
        self._class_bias = biases[0].sum()
        weights = self._sum_of_pairs(self._mean)
        products = self._sum_of_pairs(self._residual) + sum(biases) - self._excess * weights
        self.all = Pairs(products, weights)
        near = [self._pairs_at(lag) for lag in range(1, FAR)]
        self.adjacent = near[0]
        self.far = Pairs(
            products - sum(pairs.products for pairs in near),
            weights - sum(pairs.weights for pairs in near),
        )

    def _class_sum(self, values: Array) -> Array:
        """Return, for each time step, the sum over its class."""
        return np.bincount(self._classes, values)[self._classes]

    def _sum(self, values: Array, rows: Array | slice = slice(None)) -> Array:
        """Return the sum for each individual, of values that belong to these rows."""
        return np.bincount(self._individual[rows], values, self._individual.max(initial=-1) + 1)

    def _sum_of_pairs(self, values: Array) -> Array:
        """Return, for each individual, the sum of the products of two different time steps."""
        return (self._sum(values) ** 2 - self._sum(values**2)) / 2

    def _pairs_within(self, codes: Array, values: Array) -> Array:
        """Return `_sum_of_pairs`, over only the pairs of time steps with the same code."""
        own = pd.factorize(self._individual * (codes.max(initial=0) + 1) + codes)[0]
        return self._sum(values * (np.bincount(own, values)[own] - values)) / 2

    def _rows_at(self, lag: int) -> tuple[Array, Array]:
        """Return the earlier and the later row of each pair at this lag."""
        place = self._individual * (self._time.max(initial=0) + lag + 1) + self._time
        later = np.minimum(np.searchsorted(place, place + lag), len(place) - 1)
        earlier = np.flatnonzero(place[later] == place + lag)
        return earlier, later[earlier]

    def _products(self, earlier: Array, later: Array) -> Array:
        """Return the products of residuals, without the bias from the fitted means."""
        products = self._residual[earlier] * self._residual[later]
        for codes, shared in zip(self._levels, self._shared, strict=True):
            products += np.where(codes[earlier] == codes[later], shared[earlier] * shared[later], 0)
        return products - self._excess * self._mean[earlier] * self._mean[later]

    def _pairs_at(self, lag: int) -> Pairs:
        earlier, later = self._rows_at(lag)
        weights = self._mean[earlier] * self._mean[later]
        return Pairs(
            self._sum(self._products(earlier, later), earlier), self._sum(weights, earlier)
        )

    def by_lag(self) -> pd.DataFrame:
        """Return the correlation of residuals at each lag, with a 95% interval.

        Its standard error is by the delta method, with individuals as the units. That is too small
        where they are few, so it is at least that of independent pairs.
        """
        rows = []
        for lag in range(1, MOST_LAGS + 1):
            earlier, later = self._rows_at(lag)
            individuals = len(np.unique(self._individual[earlier]))
            products = self._sum(self._products(earlier, later), earlier)
            first = self._sum(self._residual[earlier] ** 2, earlier)
            second = self._sum(self._residual[later] ** 2, earlier)
            scale = np.sqrt(first.sum() * second.sum())
            if individuals < FEWEST or scale < 1e-12:
                continue
            correlation = products.sum() / scale
            spread = (first / first.sum() + second / second.sum()) / 2
            by_individuals = float(np.linalg.norm(products / scale - correlation * spread))
            error = max(by_individuals, (1 - correlation**2) / np.sqrt(len(earlier)))
            margin = error * scipy.special.stdtrit(individuals - 1, 1 - LEVEL / 2)
            values = np.clip([correlation, correlation - margin, correlation + margin], -1, 1)
            rows.append((lag, *values, len(earlier)))
        return pd.DataFrame(rows, columns=LAG_COLUMNS)

    @property
    def has_far_lags(self) -> bool:
        return min(self.far.individuals, self.adjacent.individuals) >= FEWEST

    def p_fading(self) -> float:
        """Return the chance of so large a fall from lag 1 to the far lags, if there is none."""
        fall = self.adjacent.variance - self.far.variance
        return _p_above(fall, np.linalg.norm(self.adjacent.errors - self.far.errors))

    def p_far(self) -> float:
        """Return the chance of so much resemblance at the far lags, if there is none."""
        variance = self._sum_of_pairs(self._variance).sum()  # of the sum of products, under luck
        for lag in range(1, FAR):
            earlier, later = self._rows_at(lag)
            variance -= self._variance[earlier] @ self._variance[later]
        return _p_above(self.far.products.sum(), np.sqrt(max(variance, 0)))

    def permuted(self, permutations: int, random: np.random.Generator) -> Array:
        """Return values of `all.variance` with the Pearson residuals shuffled within classes."""
        # Classes of one size lie side by side, so that they can be shuffled together.
        order = np.lexsort((self._classes, self._class_size))
        sizes, rows_of_size = np.unique(self._class_size.astype(int), return_counts=True)
        ends = np.cumsum(rows_of_size)
        scale, individual = self._scale[order], self._individual[order]
        pearson = self._residual[order] / scale
        products = []
        for count in batch_sizes(permutations, len(order)):
            shuffled = np.tile(pearson, (count, 1))
            for size, start, end in zip(sizes, ends - rows_of_size, ends, strict=True):
                block = shuffled[:, start:end].reshape(count, -1, size)
                random.permuted(block, axis=-1, out=block)
            shuffled *= scale
            for residuals in shuffled:
                totals = np.bincount(individual, residuals)
                products.append((totals @ totals - residuals @ residuals) / 2)
        return (np.array(products) + self._class_bias) / self.all.weights.sum()

    def p(self, permuted: Array, side: int = 1) -> float:
        """Return the chance of so high a value, or with side=-1 of so low a one. Ties count."""
        rounding = 1e-10 * (self._residual @ self._residual) / self.all.weights.sum()
        as_extreme = side * (permuted - self.all.variance) >= -rounding
        return (1 + int(as_extreme.sum())) / (1 + len(permuted))

    def detectable(self, permuted: Array) -> float:
        """Return the least Var(q) that 80% of such studies find, by a normal approximation."""
        weights = self.all.weights
        critical = max(float(np.quantile(permuted, 1 - LEVEL)), 0.0)
        others = self._sum(self._mean)[self._individual] - self._mean
        # The estimate's variance is its null one + linear Var(q) + square Var(q)².
        linear = self._variance @ others**2 / weights.sum() ** 2
        square = 2 * (weights @ weights) / weights.sum() ** 2
        # Solve (Var(q) - critical)² = POWER_Z² times that variance.
        a = 1 - POWER_Z**2 * square
        b = 2 * critical + POWER_Z**2 * linear
        c = critical**2 - POWER_Z**2 * permuted.var()
        if a <= 0:
            return np.inf
        return float((b + np.sqrt(max(b * b - 4 * a * c, 0))) / (2 * a))


def _p_above(estimate: float, standard_error: float | np.floating) -> float:
    return float(scipy.special.ndtr(-ratio(estimate, standard_error)))
