"""Clouds of points on axes that extreme values do not set."""

from dataclasses import dataclass
from typing import Any, Self

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from numpy.typing import ArrayLike, NDArray

from lifeluck.plots import style
from lifeluck.plots.look import DEFAULT

MOST_VECTORS = 3000  # a larger cloud is stored as pixels in PDF and SVG
MEDIAN: dict[str, Any] = {
    "color": "black",
    "linewidth": 1.1,
    "zorder": 4,
    "label": "Running median",
}


@dataclass(frozen=True)
class Span:
    """The part of an axis that shows values where they are. The rest are drawn at its edges."""

    low: float
    high: float
    log: bool

    @classmethod
    def of(cls, *samples: ArrayLike, log: bool = True, tail: float = 0.025) -> Self:
        """Each sample but for the `tail` at each end, and what of those lies near the rest."""
        ends = []
        for sample in samples:
            found = np.asarray(sample, float)
            found = found[np.isfinite(found) & ((found > 0) | (not log))]
            if len(found := np.log10(found) if log else found):
                low = np.quantile(found, tail, method="lower")
                high = np.quantile(found, 1 - tail, method="higher")
                near = found[abs(found - (low + high) / 2) <= 0.62 * (high - low) + 1e-12]
                ends += [near.min(), near.max()]
        low, high = min(ends, default=0), max(ends, default=0)
        room = 0.04 * (high - low) if high - low > 1e-6 else 0.5
        limits = np.array([low - room, high + room])
        low, high = 10**limits if log else limits
        return cls(float(low), float(high), log)

    def clip(self, values: ArrayLike) -> NDArray[np.float64]:
        return np.clip(np.asarray(values, float), self.low, self.high)


def frame(axis: Axes, across: Span, up: Span) -> None:
    """Set the limits and scales."""
    axis.set(xlim=(across.low, across.high), ylim=(up.low, up.high))
    style.log_scale(axis, "x" * across.log + "y" * up.log)


def dots(
    axis: Axes,
    x: ArrayLike,
    y: ArrayLike,
    across: Span,
    up: Span,
    colours: ArrayLike | None = None,
    **look: Any,
) -> int:
    """Draw points, and those off scale as arrowheads at the edge. Returns how many those are.

    `colours` has a row of RGBA for each point; without it, `look` is passed to `Axes.plot`. A
    point with a missing value is left out.
    """
    x, y = np.asarray(x, float), np.asarray(y, float)
    beyond = [np.isnan(x + y), x < across.low, x > across.high, y < up.low, y > up.high]
    side = np.select(beyond, list("?<>v^"), "o")
    crowd = min(1.0, (MOST_VECTORS / max(len(x), 1)) ** 0.2)
    room = min(1.0, mpl.rcParams["font.size"] / DEFAULT["font_size"])  # small text, small page
    look = {
        "linestyle": "",
        "markersize": (2.6 if len(x) > 60 else 4) * crowd * room,
        "markeredgewidth": 0,
        "alpha": (0.45 if len(x) > 60 else 0.8) * crowd**3,
        "rasterized": len(x) > MOST_VECTORS,
    } | look
    for marker in ["o", *(arrow for arrow in "<>v^" if arrow in side)]:
        rows = np.flatnonzero(side == marker)
        own: dict[str, Any] = {"marker": marker} | look
        if marker != "o":
            own |= {"marker": marker, "markersize": 3.8 * room, "label": "_off scale"}
            own |= {"clip_on": False, "in_layout": False, "zorder": 3}
        if colours is None:
            (line,) = axis.plot(across.clip(x[rows]), up.clip(y[rows]), **own)
            look["color"] = line.get_color()
        else:
            rows = np.random.default_rng(0).permutation(rows)  # so that no colour lies on top
            axis.scatter(
                across.clip(x[rows]),
                up.clip(y[rows]),
                own["markersize"] ** 2,
                np.asarray(colours)[rows],
                linewidths=0,
                rasterized=len(rows) > MOST_VECTORS,
                **{key: own[key] for key in own.keys() & {"marker", "clip_on", "in_layout"}},
            )
    return int(np.isin(side, list("<>v^")).sum())


def running_median(axis: Axes, x: ArrayLike, y: ArrayLike, **look: Any) -> None:
    """Join the medians of up to 12 bins along x, of about 15 points or more."""
    pairs = np.column_stack([x, y]).astype(float)
    pairs = pairs[~np.isnan(pairs).any(axis=1)]
    if (count := min(len(pairs) // 15, 12)) < 3:
        return
    edges = np.quantile(pairs[:, 0], np.linspace(0, 1, count + 1)[1:-1])
    bins = np.searchsorted(edges, pairs[:, 0])  # equal values of x share a bin
    medians = np.array([np.median(pairs[bins == k], axis=0) for k in np.unique(bins)])
    axis.plot(*medians.T, path_effects=style.HALO, **MEDIAN | look)


def off_scale_key() -> Line2D:
    """The legend entry for arrowheads."""
    return Line2D([], [], linestyle="", marker=">", ms=3.5, color=style.GREY, label="Off scale")
