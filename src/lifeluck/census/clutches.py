"""Estimate a clutch law from the numbers of offspring that were counted."""

import numpy as np
import pandas as pd

from lifeluck.base.arrays import Array
from lifeluck.models.clutch import (
    Bernoulli,
    Clutch,
    ClutchTable,
    Fixed,
    NegativeBinomial,
    Poisson,
    clutch_law,
)

MAX_CLUTCH = 10_000  # the largest that a table of observed frequencies holds


def closest_to_observed(sizes: Array) -> str:
    """Return "observed", or "negative_binomial" for clutch sizes that no table can hold."""
    if (sizes % 1 > 0).any() or sizes.max() > MAX_CLUTCH:
        return "negative_binomial"
    return "observed"


def fitted_clutches(sizes: Array, counts: Array, law: str | Clutch) -> tuple[Array, Clutch]:
    """Return each stage's mean offspring, and the clutch law.

    `counts` has a row for each of the sorted clutch `sizes`, and a column for each stage. A `law`
    of "observed" or "negative_binomial" is estimated, and any other is taken as it is.
    """
    chances = counts / counts.sum(axis=0)
    means = sizes @ chances
    if law == "observed":
        table = np.zeros((int(sizes[-1]) + 1, len(means)))
        table[sizes.astype(int)] = chances
        largest = np.flatnonzero(table.any(axis=1))[-1]
        return means, ClutchTable(table[: largest + 1])
    if law == "negative_binomial":
        variances = sizes**2 @ chances - means**2
        return means, negative_binomial(means, variances, counts.sum(axis=0))
    return means, clutch_law(law)


def negative_binomial(mean: Array, squared_residuals: Array, weights: Array) -> Clutch:
    """Return the negative binomial with this spread, or Poisson if clutches vary no more."""
    excess = weights @ (squared_residuals - mean)
    if excess > 0:
        return NegativeBinomial(float(weights @ mean**2 / excess))
    return Poisson()


def next_largest(offspring: pd.Series) -> float:
    """Return a large clutch that the records may have missed.

    It lies as far beyond the largest as the five largest lie beyond the sixth; but at least one
    beyond, if the largest is so much rarer than the size below it that the tail goes on.
    """
    clutches = offspring.to_numpy()
    top = np.sort(clutches[~np.isnan(clutches)])[-6:]
    if len(top) < 6:
        return max(top, default=0)
    largest, beyond = top[-1], np.round(np.mean(top[1:] - top[0]))
    has_tail = largest > 1 and 2 * (clutches == largest).sum() < (clutches == largest - 1).sum()
    return float(largest + max(beyond, 1 if has_tail else 0))


def law_in_words(law: Clutch) -> str:
    """Name a clutch law, for the paragraph of methods."""
    if isinstance(law, NegativeBinomial):
        return f"a negative binomial law of size {law.size:.3g}"
    names = {Poisson: "a Poisson law", Bernoulli: "a Bernoulli law", Fixed: "a fixed number"}
    return names.get(type(law), "a law that we gave")
