"""Summaries of a distribution on 0, 1, 2, ... that is known up to a count.

`pmf` holds the known chances, `tail` the mass beyond them and `mean` the exact mean.
"""

import math

import numpy as np

from lifeluck.base.arrays import Array

MODE_NOISE = 1e-11  # steps of a pmf below this share of P(total > 0) are rounding


def exceeds(pmf: Array, tail: float) -> Array:
    """Return P(total > k), summed from the small end."""
    return np.concatenate([[tail], pmf[:0:-1]]).cumsum()[::-1]


def _mean_beyond(pmf: Array, tail: float, mean: float) -> float:
    """Return the sum of P(total > k) over the counts that are not known."""
    return max(mean - float(np.arange(len(pmf)) @ pmf) - len(pmf) * tail, 0.0)


def gini(pmf: Array, tail: float, mean: float) -> tuple[float, float]:
    """Return 1 - Σ P(total > k)² / mean with a geometric tail, and a bound on its error."""
    if mean <= 0:
        return math.nan, math.nan
    above = exceeds(pmf, tail)
    beyond = _mean_beyond(pmf, tail, mean)
    squares = tail * beyond**2 / (2 * beyond + tail) if beyond else 0.0
    known = float(above @ above)
    return max(1 - (known + squares) / mean, 0.0), tail * beyond / mean


def top_share(pmf: Array, tail: float, mean: float, fraction: float) -> float:
    """Return the share of the total that the top `fraction` holds; NaN if the tail is larger."""
    if mean <= 0 or tail > fraction:
        return math.nan
    return 1 - float(np.maximum(exceeds(pmf, tail) - fraction, 0).sum()) / mean


def lorenz(pmf: Array, mean: float) -> tuple[Array, Array]:
    """Return cumulative shares of individuals and of the total, from (0, 0) to (1, 1)."""
    held = np.cumsum(np.arange(len(pmf)) * pmf) / mean if mean > 0 else np.cumsum(pmf)
    return tuple(np.minimum(np.r_[0, share, 1], 1) for share in (np.cumsum(pmf), held))


def modes(pmf: Array, tail: float) -> list[int]:
    """Return the counts that are likelier than their neighbours; the first of a plateau."""
    steps = np.diff(np.concatenate([[0], pmf, [0 if tail <= MODE_NOISE else pmf[-1]]]))
    changes = np.flatnonzero(np.abs(steps) > MODE_NOISE * (pmf[1:].sum() + tail))
    rising = steps[changes] > 0
    return [int(k) for k in changes[:-1][rising[:-1] & ~rising[1:]]]


def has_mode_beyond(pmf: Array, tail: float, mean: float) -> bool:
    """Say whether the pmf must peak past its last count, as it still rises or must hold `tail`."""
    noise = MODE_NOISE * (pmf[1:].sum() + tail)
    if tail <= 1e5 * noise or len(pmf) < 2:
        return False
    room = (pmf[-1] + noise) * (2 * _mean_beyond(pmf, tail, mean) + tail)
    return bool(pmf[-1] > pmf[-2] + noise or tail**2 > room)


def kullback_leibler(p: Array, q: Array) -> float:
    """Return Σ p ln(p / q), in nats. It is infinite if q rules out what p allows."""
    if (q[p > 0] == 0).any():
        return math.inf
    return float(p[p > 0] @ (np.log(p[p > 0]) - np.log(q[p > 0])))


def gram_charlier(x: Array, mean: float, variance: float, skewness: float) -> Array:
    """Return the normal density corrected for skewness. It can be negative."""
    sd = math.sqrt(variance)
    z = (x - mean) / sd
    return np.exp(-(z**2) / 2) / (sd * math.sqrt(2 * math.pi)) * (1 + skewness / 6 * (z**3 - 3 * z))
