"""Clouds of points on axes that extreme values do not set."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike, NDArray

from lifeluck.plots import style

MOST_VECTORS = 3000  # a larger cloud is stored as pixels in PDF and SVG


@dataclass(frozen=True)
class Span:
    """The part of an axis that shows values where they are. The rest are drawn at its edges."""

    low: float
    high: float
    log: bool

    @classmethod
    def of(cls, values: ArrayLike, log: bool = True, tail: float = 0.025) -> Self:
        """All but the `tail` at each end, and as much of the tails as lies near the rest."""
        found = np.asarray(values, float)
        found = found[np.isfinite(found) & ((found > 0) | (not log))]
        if not len(found):
            return cls(0.1, 10, log)
        found = np.log10(found) if log else found
        low = np.quantile(found, tail, method="lower")
        high = np.quantile(found, 1 - tail, method="higher")
        near = found[abs(found - (low + high) / 2) <= 0.62 * (high - low) + 1e-12]
        low, high = near.min(), near.max()
        room = 0.04 * (high - low) if high - low > 1e-6 else 0.5
        ends = np.array([low - room, high + room])
        return cls(*(10**ends if log else ends).tolist(), log)

    def clip(self, values: ArrayLike) -> NDArray[np.float64]:
        return np.clip(np.asarray(values, float), self.low, self.high)


def frame(axis: Axes, across: Span, up: Span) -> None:
    """Set the limits and scales."""
    axis.set(xlim=(across.low, across.high), ylim=(up.low, up.high))
    style.log_scale(axis, "x" * across.log + "y" * up.log)


def dots(axis: Axes, x: ArrayLike, y: ArrayLike, across: Span, up: Span, **look: Any) -> int:
    """Draw points, and those off scale as arrowheads at the edge. Returns how many those are.

    `look` is passed to `Axes.plot`. A point with a missing value is left out.
    """
    x, y = np.asarray(x, float), np.asarray(y, float)
    x, y = x[known := ~np.isnan(x + y)], y[known]
    crowd = min(1.0, (MOST_VECTORS / max(len(x), 1)) ** 0.25)
    look = {
        "linestyle": "",
        "marker": "o",
        "markersize": (2.6 if len(x) > 60 else 4) * crowd,
        "markeredgewidth": 0,
        "alpha": (0.45 if len(x) > 60 else 0.8) * crowd**2,
        "rasterized": len(x) > MOST_VECTORS,
    } | look
    side = np.select([x < across.low, x > across.high, y < up.low, y > up.high], list("<>v^"), "")
    (inside,) = axis.plot(x[side == ""], y[side == ""], **look)
    look |= {"color": inside.get_color(), "label": "_off scale", "markersize": 3.6}
    for arrow in sorted(set(side.tolist()) - {""}):
        at = across.clip(x[side == arrow]), up.clip(y[side == arrow])
        axis.plot(*at, **look | {"marker": arrow, "clip_on": False, "in_layout": False})
    return int((side != "").sum())


def running_median(axis: Axes, x: ArrayLike, y: ArrayLike, **look: Any) -> None:
    """Join the medians of up to twelve bins along x, each of at least fifteen points."""
    pairs = np.column_stack([x, y]).astype(float)
    pairs = pairs[~np.isnan(pairs).any(axis=1)]
    if (count := min(len(pairs) // 15, 12)) < 3:
        return
    edges = np.quantile(pairs[:, 0], np.linspace(0, 1, count + 1)[1:-1])
    bins = np.searchsorted(edges, pairs[:, 0])  # equal values of x share a bin
    medians = np.array([np.median(pairs[bins == k], axis=0) for k in np.unique(bins)])
    look = {"color": "black", "linewidth": 1.1, "label": "Running median"} | look
    axis.plot(*medians.T, path_effects=style.HALO, **look)
