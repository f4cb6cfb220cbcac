"""Kendall's τ-b with an interval from resampling species.

τ is a ratio of quadratic forms in the weights of species, over counts of pairs that are taken
once. Calling scipy for each resample gives the same numbers far more slowly: docs/benchmarks.md.
"""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy import sparse

from lifeluck.base.arrays import Array, ratio
from lifeluck.comparative.bootstrap import MOST_UNITS, NO_INTERVAL, Bootstrap, Resamples, interval
from lifeluck.comparative.variables import defined_points, why_no_correlation

MOST_EXACT = 4000  # models. Beyond, pairs are too many, and a resample's τ is taken to first order
FEW_POINTS = 500  # Up to this many, comparing every pair is faster than sorting.


class Tau(NamedTuple):
    """τ with its 95% interval, the two-sided bootstrap p of τ = 0, and its standard error."""

    tau: float = np.nan
    low: float = np.nan
    high: float = np.nan
    p: float = np.nan
    n: int = 0
    n_species: int = 0
    note: str = ""
    se: float = np.nan


def resampled_tau(rows: pd.DataFrame, x: str, y: str, bootstrap: Bootstrap) -> Tau:
    """How strongly do two columns rise together, and how sure is that, given the species?

    Parameters
    ----------
    rows : DataFrame
        A row for each point, indexed by species (`variables.by_species`).
    x, y : str
        Its columns. Rows in which either is undefined are left out.
    bootstrap : Bootstrap

    Returns
    -------
    Tau
        With a note in place of whatever cannot be computed.
    """
    points, species = defined_points(rows, x, y)
    resamples = bootstrap.of(species)
    counts = Tau(n=len(species), n_species=resamples.n_species)
    note = why_no_correlation(points, x, y)
    if note:
        return counts._replace(note=note)
    x_ranks, y_ranks = _ranks(points[x]), _ranks(points[y])
    if len(species) <= MOST_EXACT and resamples.n_species <= MOST_UNITS:
        tau, taus = exact_taus(x_ranks, y_ranks, resamples)
    else:
        tau, taus = first_order_taus(x_ranks, y_ranks, resamples)
    taus = taus[np.isfinite(taus)]
    if taus.size == 0:
        return counts._replace(tau=tau, note=NO_INTERVAL)
    low, high = interval(taus)
    beyond_zero = min((taus <= 0).sum(), (taus >= 0).sum())
    p = min(2 * (1 + beyond_zero) / (1 + len(taus)), 1)
    return counts._replace(tau=tau, low=low, high=high, p=p, se=taus.std())


def tau_at_both_levels(
    models: pd.DataFrame, medians: pd.DataFrame, x: str, y: str, bootstrap: Bootstrap
) -> dict[str, Any]:
    """Return the fields of `Tau` among models, and τ among their species' medians."""
    among_models = resampled_tau(models, x, y, bootstrap)
    among_species = among_models
    if len(medians) < len(models):  # Some species has several models.
        among_species = resampled_tau(medians, x, y, bootstrap)
    return among_models._asdict() | {
        "tau_species": among_species.tau,
        "species_low": among_species.low,
        "species_high": among_species.high,
    }


def kendall_tau(x: Array, y: Array) -> float:
    """Return τ-b over the points that have both values. Importing scipy's would take far longer."""
    both = np.isfinite(x) & np.isfinite(y)
    if both.sum() < 2:
        return np.nan
    x_ranks, y_ranks = _ranks(x[both]), _ranks(y[both])
    untied_x = both.sum() ** 2.0 - (np.bincount(x_ranks) ** 2.0).sum()
    untied_y = both.sum() ** 2.0 - (np.bincount(y_ranks) ** 2.0).sum()
    return float(ratio(concordances(x_ranks, y_ranks).sum(), np.sqrt(untied_x * untied_y), np.nan))


def _ranks(values: Array) -> Array:
    """Number the distinct values from 0, in rising order."""
    return np.unique(values, return_inverse=True)[1]


def _signs(ranks: Array) -> Array:
    """Return the sign of the difference between every two ranks, in one byte each."""
    ranks = ranks.astype(np.int16)
    signs = np.greater.outer(ranks, ranks).view(np.int8)
    signs -= np.less.outer(ranks, ranks).view(np.int8)
    return signs


def exact_taus(x: Array, y: Array, resamples: Resamples) -> tuple[float, Array]:
    """Return τ of the ranks x and y, and τ in each resample. Time grows as their number squared."""
    # Every sum is a whole number of pairs, which single precision holds exactly up to 2^24.
    dtype = np.float32 if resamples.most_models**2 < 2**24 else np.float64
    sizes = np.bincount(resamples.unit).astype(dtype)
    net_pairs = _net_pairs(x, y, resamples).astype(dtype)
    x_ties = _ties(x, resamples.unit, dtype)
    y_ties = _ties(y, resamples.unit, dtype)

    def untied_pairs(weights: Array, alone: Array, shared: sparse.csr_array) -> Array:
        all_pairs = (weights @ sizes) ** 2
        with_own_copy = weights**2 @ alone
        with_equal_value = ((shared @ weights.T) ** 2).sum(axis=0)
        return (all_pairs - with_own_copy - with_equal_value).astype(float)

    def taus(weights: Array) -> Array:
        net = np.einsum("ij,ij->j", net_pairs @ weights.T, weights.T).astype(float)
        untied = untied_pairs(weights, *x_ties) * untied_pairs(weights, *y_ties)
        return ratio(2 * net, np.sqrt(untied), np.nan)

    each_once = np.ones((1, len(sizes)), dtype)
    return taus(each_once)[0], resamples.each(taus, dtype)


def _net_pairs(x: Array, y: Array, resamples: Resamples) -> Array:
    """Count concordant less discordant pairs between every two units, at the higher x."""
    x = x.astype(np.int16)
    signs = _signs(y)
    signs *= np.greater.outer(x, x).view(np.int8)
    return resamples.members @ (resamples.members @ signs).T.astype(np.int32, "C")


def _ties(ranks: Array, unit: Array, dtype: type) -> tuple[Array, sparse.csr_array]:
    """Count each unit's models whose value is theirs alone, and those with each shared value."""
    n_units = unit.max() + 1
    is_shared = np.bincount(ranks) > 1
    tied = is_shared[ranks]
    alone = np.bincount(unit[~tied], minlength=n_units)
    shared_value = np.cumsum(is_shared)[ranks[tied]] - 1
    cells = shared_value * n_units + unit[tied]
    shared = np.bincount(cells, minlength=is_shared.sum() * n_units).reshape(-1, n_units)
    return alone.astype(dtype), sparse.csr_array(shared.astype(dtype))


def first_order_taus(x: Array, y: Array, resamples: Resamples) -> tuple[float, Array]:
    """Approximate `exact_taus` in n log n time, from the derivative of τ by each model's weight."""
    net = concordances(x, y)
    untied_x = float(len(x)) - np.bincount(x)[x]
    untied_y = float(len(y)) - np.bincount(y)[y]
    pairs = np.sqrt(untied_x.sum() * untied_y.sum())
    tau = net.sum() / pairs
    influence = 2 * net / pairs - tau * (untied_x / untied_x.sum() + untied_y / untied_y.sum())
    return tau, np.clip(tau + resamples.sums(influence), -1, 1)


def concordances(x: Array, y: Array) -> Array:
    """Sum sign(x - x') sign(y - y') over all points, for each point. x and y are ranks from 0.

    Many points are put in order of x. Each pair is then counted at the highest bit in which its y
    differ, which takes n log n time.
    """
    if len(x) <= FEW_POINTS:
        return (_signs(x) * _signs(y)).sum(axis=1, dtype=np.int16).astype(int)
    both = _ranks(x * (y.max() + 1) + y)
    order = np.argsort(both)
    net = (np.bincount(both)[both] - np.bincount(x)[x])[order]  # undoes the pairs tied in x alone
    ranks = y[order]
    places = np.arange(len(y))
    for shift in reversed(range(int(y.max()).bit_length())):
        # A block is a run of points whose y agree in all higher bits.
        starts = np.flatnonzero(np.diff(ranks >> (shift + 1), prepend=-1))
        sizes = np.diff(starts, append=len(y))
        high = (ranks >> shift) & 1
        highs_before = np.cumsum(high) - high
        highs_before -= np.repeat(highs_before[starts], sizes)
        lows_before = places - np.repeat(starts, sizes) - highs_before
        highs = np.repeat(np.add.reduceat(high, starts), sizes)
        lows = np.repeat(sizes, sizes) - highs
        net += np.where(high, 2 * lows_before - lows, highs - 2 * highs_before)
        moved = np.argsort(high.astype(bool), kind="stable")
        ranks, net, order = ranks[moved], net[moved], order[moved]
    return net[np.argsort(order)]
