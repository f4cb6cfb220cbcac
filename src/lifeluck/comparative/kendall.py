"""Kendall's τ-b with an interval from resampling species.

τ is a ratio of quadratic forms in the weights of species, over counts of pairs that are taken
once. Calling scipy for each resample gives the same numbers far more slowly: docs/benchmarks.md.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import sparse

from lifeluck.base.arrays import Array, ratio
from lifeluck.comparative.bootstrap import MOST_UNITS, NO_INTERVAL, Bootstrap, Resamples, interval
from lifeluck.comparative.variables import why_no_correlation

MOST_EXACT = 4000  # models. Beyond, pairs are too many, and a resample's τ is taken to first order


class Tau(NamedTuple):
    """τ, its 95% interval, and the two-sided bootstrap p of τ = 0, and its standard error."""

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
    rows = rows[[x, y]].dropna()
    draws = bootstrap.of(rows.index.to_series())
    counts = len(rows), draws.n_species
    if note := why_no_correlation(rows, x, y):
        return Tau(np.nan, np.nan, np.nan, np.nan, *counts, note)
    ranks = (np.unique(rows[name].to_numpy(), return_inverse=True)[1] for name in (x, y))
    exact = len(rows) <= MOST_EXACT and draws.n_species <= MOST_UNITS
    tau, taus = (exact_taus if exact else first_order_taus)(*ranks, draws=draws)
    if not (taus := taus[np.isfinite(taus)]).size:
        return Tau(tau, np.nan, np.nan, np.nan, *counts, NO_INTERVAL)
    p = min(2 * (1 + min((taus <= 0).sum(), (taus >= 0).sum())) / (1 + len(taus)), 1)
    return Tau(tau, *interval(taus), p, *counts, se=taus.std())


def exact_taus(x: Array, y: Array, *, draws: Resamples) -> tuple[float, Array]:
    """τ of the ranks x and y, and of each resample. Time goes as the square of their number."""
    sizes = np.bincount(draws.unit)
    # Every sum is a whole number of pairs, which single precision holds exactly up to 2^24.
    kind = np.float32 if draws.most_models**2 < 2**24 else np.float64
    net = _net_pairs(x, y, draws).astype(kind)
    ties = [[part.astype(kind) for part in _ties(ranks, draws.unit)] for ranks in (x, y)]

    def taus(weights: Array) -> Array:
        pairs, squares = (weights @ sizes.astype(kind)) ** 2, weights * weights
        untied_x, untied_y = (
            (pairs - squares @ alone - ((shared @ weights.T) ** 2).sum(axis=0)).astype(float)
            for alone, shared in ties
        )
        balance = np.einsum("ij,ij->j", net @ weights.T, weights.T).astype(float)
        return ratio(2 * balance, np.sqrt(untied_x * untied_y), np.nan)

    return taus(np.ones((1, len(sizes)), kind))[0], draws.each(taus, kind)


def _net_pairs(x: Array, y: Array, draws: Resamples) -> Array:
    """(units, units): concordant less discordant pairs, each counted at its higher x."""
    x, y = x.astype(np.int16), y.astype(np.int16)
    signs = np.greater.outer(y, y).view(np.int8)
    signs -= np.less.outer(y, y).view(np.int8)
    signs *= np.greater.outer(x, x).view(np.int8)
    return draws.members @ (draws.members @ signs).T.astype(np.int32, "C")


def _ties(ranks: Array, unit: Array) -> tuple[Array, sparse.csr_array]:
    """By unit: its models whose value is theirs alone, and those of each shared value."""
    counts = np.bincount(ranks)
    tied, units = counts[ranks] > 1, unit.max() + 1
    value = np.cumsum(counts > 1)[ranks[tied]] - 1
    places = value * units + unit[tied]
    shared = np.bincount(places, minlength=(counts > 1).sum() * units).reshape(-1, units)
    return np.bincount(unit[~tied], minlength=units), sparse.csr_array(1.0 * shared)


def first_order_taus(x: Array, y: Array, *, draws: Resamples) -> tuple[float, Array]:
    """As `exact_taus` in n log n, from the derivative of τ by each model's weight."""
    net = concordances(x, y)
    untied_x, untied_y = (len(x) - 1.0 * np.bincount(ranks)[ranks] for ranks in (x, y))
    pairs = np.sqrt(untied_x.sum() * untied_y.sum())
    tau = net.sum() / pairs
    influence = 2 * net / pairs - tau * (untied_x / untied_x.sum() + untied_y / untied_y.sum())
    return tau, np.clip(tau + draws.sums(influence), -1, 1)


def concordances(x: Array, y: Array) -> Array:
    """For each point, Σ sign(x - x') sign(y - y') over all points. x and y are ranks from 0.

    With points in order of x, each pair is counted at the highest bit in which its y differ.
    """
    both = np.unique(x * (y.max() + 1) + y, return_inverse=True)[1]
    order = np.argsort(both)
    net = (np.bincount(both)[both] - np.bincount(x)[x])[order]  # undoes the pairs tied in x alone
    ranks, places = y[order], np.arange(len(y))
    for shift in reversed(range(int(y.max()).bit_length())):
        starts = np.flatnonzero(np.diff(ranks >> (shift + 1), prepend=-1))
        sizes, high = np.diff(starts, append=len(y)), (ranks >> shift) & 1
        highs_before = np.cumsum(high) - high
        highs_before -= np.repeat(highs_before[starts], sizes)
        lows_before = places - np.repeat(starts, sizes) - highs_before
        highs = np.repeat(np.add.reduceat(high, starts), sizes)
        lows = np.repeat(sizes, sizes) - highs
        net += np.where(high, 2 * lows_before - lows, highs - 2 * highs_before)
        moved = np.argsort(high.astype(bool), kind="stable")
        ranks, net, order = ranks[moved], net[moved], order[moved]
    return net[np.argsort(order)]
