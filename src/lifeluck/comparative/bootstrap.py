"""Kendall's τ with an interval from resampling species, since their models are alike.

A resample only reweights species, so τ is a ratio of quadratic forms in the weights, over pair
counts by species that are taken once. Calling scipy for each resample gives the same numbers
far more slowly: see docs/benchmarks.md.
"""

import zlib
from typing import NamedTuple

import numpy as np
import pandas as pd

from lifeluck.base.arrays import Array, ratio
from lifeluck.comparative.variables import FEWEST_MODELS, species_of, why_no_correlation

PAIRS_AT_ONCE = 2**22


class Interval(NamedTuple):
    """τ, its 95% interval, and the two-sided bootstrap p of τ = 0."""

    tau: float = np.nan
    low: float = np.nan
    high: float = np.nan
    p: float = np.nan
    n: int = 0
    n_species: int = 0
    note: str = ""


def weighted_taus(x: Array, y: Array, species: Array, weights: Array) -> Array:
    """τ-b when species s (numbered from 0) appears weights[k, s] times, for each k."""
    order = np.argsort(species, kind="stable")
    species = species[order]
    x, y = (np.unique(values, return_inverse=True)[1][order].astype(np.int32) for values in (x, y))
    starts = np.flatnonzero(np.diff(species, prepend=-1))
    counts = np.zeros(
        (3, len(starts), len(starts))
    )  # concordant less discordant; untied in x; in y
    for first in range(0, len(x), step := max(PAIRS_AT_ONCE // len(x), 1)):
        rows = slice(first, first + step)
        by_x, by_y = (
            (v[rows, None] > v).view("i1") - (v[rows, None] < v).view("i1") for v in (x, y)
        )
        present, own_starts = np.unique(species[rows], return_index=True)
        for total, pairs in zip(counts, (by_x * by_y, by_x * by_x, by_y * by_y), strict=True):
            blocks = [part.sum(axis=0, dtype=np.int32) for part in np.split(pairs, own_starts[1:])]
            total[present] += np.add.reduceat(np.array(blocks), starts, axis=1)
    net, untied_x, untied_y = ((weights @ counts) * weights).sum(axis=-1)
    return ratio(net, np.sqrt(untied_x * untied_y), np.nan)


def species_interval(rows: pd.DataFrame, x: str, y: str, resamples: int, seed: int) -> Interval:
    """The draws depend on the seed and on the species present, and on nothing else."""
    rows = rows[["species", "source", "model_id", x, y]].dropna(subset=[x, y])
    names, species = np.unique(species_of(rows).to_numpy(str), return_inverse=True)
    if note := why_no_correlation(rows, x, y):
        return Interval(n=len(rows), n_species=len(names), note=note)
    random = np.random.default_rng([seed, zlib.crc32("\n".join(names).encode())])
    draws = random.integers(len(names), size=(resamples, len(names)))
    draws += len(names) * np.arange(resamples)[:, None]
    weights = np.bincount(draws.ravel(), minlength=draws.size).reshape(draws.shape)
    weights = np.vstack([np.ones(len(names)), weights])
    taus = weighted_taus(rows[x].to_numpy(), rows[y].to_numpy(), species, weights)
    tau, taus = taus[0], taus[1:][np.isfinite(taus[1:])]
    if len(names) < FEWEST_MODELS or not taus.size:
        return Interval(tau, n=len(rows), n_species=len(names), note="too few species to resample")
    low, high = np.quantile(taus, [0.025, 0.975])
    p = min(2 * (1 + min((taus <= 0).sum(), (taus >= 0).sum())) / (1 + len(taus)), 1)
    return Interval(tau, low, high, p, len(rows), len(names))
