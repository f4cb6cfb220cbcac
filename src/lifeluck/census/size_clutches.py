"""The clutch law of a fit by size: one count regression, or a chance of breeding times a clutch.

In the second form, a hurdle model, a breeder has at least one offspring. Its clutch follows a
zero-truncated Poisson or negative binomial law, or else the frequencies that were observed.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import scipy

from lifeluck.base.arrays import Array, ratio
from lifeluck.census.clutches import negative_binomial
from lifeluck.models.clutch import Breeding, Clutch, ClutchTable, NegativeBinomial, Poisson

Function = Callable[[Array], Array]  # of size

MOST_FREQUENT = 200  # the largest clutch for which frequencies are fitted
POISSON_SIZE = 1e6  # A negative binomial of this size is as good as Poisson.
LEAST_SIZE = 0.05
GROUPS = 20  # of breeders with like means, for fitting the frequencies


def _log_chances(offspring: Array, mean: Array, size: float) -> Array:
    """Return the log of each count's chance under a negative binomial."""
    gammaln, xlogy = scipy.special.gammaln, scipy.special.xlogy
    ways = gammaln(offspring + size) - gammaln(size) - gammaln(offspring + 1)
    return ways - size * np.log1p(mean / size) + xlogy(offspring, mean / (mean + size))


def _chance_of_any(mean: Array, size: float) -> Array:
    """Return the chance of any offspring under a negative binomial."""
    return -np.expm1(-size * np.log1p(mean / size))


def _mean_with_zeros(breeders_mean: Array, size: float) -> Array:
    """Return the mean of the negative binomial whose counts above 0 have `breeders_mean`."""
    grid = np.geomspace(1e-6, max(breeders_mean.max(), 2.0), 400)
    log_excess = np.log(grid / _chance_of_any(grid, size) - 1)
    wanted = np.log(np.maximum(breeders_mean - 1, 1e-12))
    return np.exp(np.interp(wanted, log_excess, np.log(grid)))


@dataclass(frozen=True)
class TruncatedCounts:
    """A breeder's clutch is a negative binomial of this `size`, without its zero."""

    size: float

    @classmethod
    def fitted(cls, clutches: Array, mean: Array, weights: Array) -> "TruncatedCounts":
        """Return the law whose variance is that of the clutches about their means."""
        mean = np.maximum(mean, 1)
        observed = weights @ (clutches - mean) ** 2

        def excess(log_size: float) -> float:
            size = np.exp(log_size)
            second_moment = mean * (1 + _mean_with_zeros(mean, size) * (1 + 1 / size))
            return float(weights @ (second_moment - mean**2) - observed)

        least, most = np.log([LEAST_SIZE, POISSON_SIZE])
        if excess(most) >= 0:
            return cls(POISSON_SIZE)
        if excess(least) <= 0:
            return cls(LEAST_SIZE)
        return cls(float(np.exp(scipy.optimize.brentq(excess, least, most, xtol=1e-3))))

    @property
    def name(self) -> str:
        law = "Poisson" if self.size == POISSON_SIZE else "negative binomial"
        return f"a zero-truncated {law} law"

    def bounded(self, mean: Array) -> Array:
        return np.maximum(mean, 1)

    def attempts(self, breeds: Array, mean: Array) -> Array:
        """Return the chance of drawing from the whole law, zero included, that gives `breeds`."""
        with_zeros = _mean_with_zeros(mean, self.size)
        return np.minimum(breeds / _chance_of_any(with_zeros, self.size), 1)

    def law(self, breeds: Function, mean: Function) -> Clutch:
        count = Poisson() if self.size == POISSON_SIZE else NegativeBinomial(self.size)
        return Breeding(lambda sizes: self.attempts(breeds(sizes), mean(sizes)), count)

    def log_likelihood(self, offspring: Array, breeds: Array, mean: Array) -> float:
        mean = self.bounded(mean)
        attempts = self.attempts(breeds, mean)
        counts = np.exp(_log_chances(offspring, ratio(breeds * mean, attempts), self.size))
        return _log_sum(attempts * counts + np.where(offspring == 0, 1 - attempts, 0))


@dataclass(frozen=True)
class Frequencies:
    """A breeder's clutch is one of the `values` seen, with `weights` tilted to give each mean.

    Tilting multiplies the weight of a clutch of k by exp(θk). It is how the Poisson and the
    binomial change with their means, but it starts from the observed shape.
    """

    values: Array
    weights: Array

    name = "the observed frequencies, shifted to the mean at each size"

    @classmethod
    def fitted(cls, clutches: Array, mean: Array, weights: Array) -> "Frequencies":
        """Return the law under which each clutch size is expected as often as it was seen."""
        values, place = np.unique(clutches, return_inverse=True)
        seen = np.bincount(place, weights)
        group = pd.factorize(np.argsort(np.argsort(mean)) * GROUPS // len(mean))[0]
        group_weights = np.bincount(group, weights)
        group_means = np.bincount(group, weights * clutches) / group_weights
        law = cls(values, seen)
        for _ in range(10):
            expected = law.chances(law.bounded(group_means)) @ group_weights
            law = cls(values, law.weights * seen / np.maximum(expected, 1e-12))
        return law

    def bounded(self, mean: Array) -> Array:
        margin = 1e-3 * np.ptp(self.values)
        return np.clip(mean, self.values[0] + margin, self.values[-1] - margin)

    def chances(self, mean: Array) -> Array:
        """Return a row for each value and a column for each mean, which is never undershot."""
        log_weights, values = np.log(self.weights)[:, None], self.values[:, None]
        softmax = scipy.special.softmax
        low, high = np.full(len(mean), -50.0), np.full(len(mean), 50.0)
        for _ in range(30):  # bisection
            middle = (low + high) / 2
            too_low = self.values @ softmax(log_weights + values * middle, axis=0) < mean
            low, high = np.where(too_low, middle, low), np.where(too_low, high, middle)
        return softmax(log_weights + values * high, axis=0)

    def law(self, breeds: Function, mean: Function) -> Clutch:
        return _TableBySize(self, breeds)

    def log_likelihood(self, offspring: Array, breeds: Array, mean: Array) -> float:
        bred = offspring > 0
        least, most = self.bounded(np.array([mean.min(), mean.max()]))
        grid = np.linspace(least, most, 200)
        nearest = np.minimum(np.searchsorted(grid, mean[bred]), len(grid) - 1)
        clutch = self.chances(grid)[np.searchsorted(self.values, offspring[bred]), nearest]
        return _log_sum(1 - breeds[~bred]) + _log_sum(breeds[bred] * clutch)


class _TableBySize(ClutchTable):
    """Becomes a table once an IPM says what its bins are, so that the mesh may be changed."""

    def __init__(self, frequencies: Frequencies, breeds: Function) -> None:
        self._frequencies = frequencies
        self._breeds = breeds

    def for_stages(self, model: Any) -> ClutchTable:
        law, fecundity = self._frequencies, model.F.sum(axis=0)
        breeds = sum(weight * self._breeds(sizes) for sizes, weight in model.mesh.nodes(7))
        chances = law.chances(law.bounded(ratio(fecundity, breeds)))
        breeds = np.minimum(fecundity / (law.values @ chances), 1)  # Now the means agree exactly.
        table = np.zeros((int(law.values[-1]) + 1, model.n_stages))
        table[law.values.astype(int)] = chances * breeds
        table[0] = 1 - breeds
        return ClutchTable(table)


Hurdle = TruncatedCounts | Frequencies


def _log_sum(chances: Array) -> float:
    return float(np.log(np.maximum(chances, 1e-300)).sum())


def best_hurdle(
    offspring: Array, breeds: Array, mean: Array, single: Array | None, terms: int
) -> Hurdle | None:
    """Return the hurdle with the least BIC, or None if one count regression has less.

    The arrays are over time steps: `breeds` is the fitted chance of breeding, `mean` a breeder's
    fitted clutch, and `single` the mean of the one regression, if that is a candidate. The chance
    of breeding has this many `terms`. Each law is judged as it would be used, with the variance
    of the records, and not at the greatest likelihood that it could reach.
    """
    bred = offspring > 0
    fitted_to = (offspring[bred], mean[bred], np.ones(bred.sum()))
    price = np.log(len(offspring)) / 2  # of a parameter, in log likelihood

    counts = TruncatedCounts.fitted(*fitted_to)
    scores: list[tuple[float, Hurdle | None]] = [
        (counts.log_likelihood(offspring, breeds, mean) - price * (terms + 1), counts)
    ]
    if offspring.max() <= MOST_FREQUENT:
        table = Frequencies.fitted(*fitted_to)
        free = terms + max(len(table.values) - 2, 0)
        scores.append((table.log_likelihood(offspring, breeds, mean) - price * free, table))
    if single is not None:
        law = negative_binomial(single, (offspring - single) ** 2, np.ones(len(single)))
        size = min(law.size, POISSON_SIZE) if isinstance(law, NegativeBinomial) else POISSON_SIZE
        scores.append((_log_chances(offspring, single, size).sum() - price, None))
    return max(scores, key=lambda score: score[0])[1]
