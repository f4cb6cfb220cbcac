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
MOST_ARROWHEADS = 16  # along one edge; more would fuse into a bar
OFF_SCALE = "_off scale"  # the label of arrowheads, which Matplotlib's own legends leave out
MEDIAN = "Running median"


@dataclass(frozen=True)
class Span:
    """The part of an axis that shows values where they are. The rest are marked at its edges."""

    low: float
    high: float
    log: bool

    @classmethod
    def of(cls, *samples: ArrayLike, log: bool = True, tail: float = 0.025) -> Self:
        """Cover each sample but for the `tail` at each end. Values just beyond are covered too."""
        ends = []
        for sample in samples:
            values = np.asarray(sample, float)
            values = values[np.isfinite(values)]
            if log:
                values = np.log10(values[values > 0])
            if len(values):
                low = np.quantile(values, tail, method="lower")
                high = np.quantile(values, 1 - tail, method="higher")
                beyond = 0.12 * (high - low) + 1e-12
                near = values[(values >= low - beyond) & (values <= high + beyond)]
                ends += [near.min(), near.max()]
        low, high = min(ends, default=0), max(ends, default=0)
        margin = 0.04 * (high - low) if high - low > 1e-6 else 0.5
        low, high = float(low - margin), float(high + margin)
        if log:
            return cls(10**low, 10**high, log)
        return cls(low, high, log)

    def clip(self, values: ArrayLike) -> NDArray[np.float64]:
        """Move the values that are off scale to the nearer end."""
        return np.clip(np.asarray(values, float), self.low, self.high)

    def holds(self, values: ArrayLike) -> NDArray[np.bool_]:
        """Return whether each value is on scale."""
        return self.clip(values) == np.asarray(values, float)

    def position(self, values: ArrayLike) -> NDArray[np.float64]:
        """Return how far along the axis each value lies, from 0 to 1."""
        if self.log:
            return np.log(self.clip(values) / self.low) / np.log(self.high / self.low)
        return (self.clip(values) - self.low) / (self.high - self.low)


def frame(axis: Axes, across: Span, up: Span) -> None:
    """Set a panel's limits and scales."""
    axis.set(xlim=(across.low, across.high), ylim=(up.low, up.high))
    if across.log:
        style.log_scale(axis, "x")
    if up.log:
        style.log_scale(axis, "y")


def dots(
    axis: Axes,
    x: ArrayLike,
    y: ArrayLike,
    across: Span,
    up: Span,
    colours: ArrayLike | None = None,
    **look: Any,
) -> int:
    """Draw points, with arrowheads for those off scale, and return the number off scale.

    `colours` has a row of RGBA for each point. Without it, `look` is passed to `Axes.plot`. A
    point with a missing value is left out.
    """
    x, y = np.asarray(x, float), np.asarray(y, float)
    inside = across.holds(x) & up.holds(y)
    outside = ~inside & ~np.isnan(x) & ~np.isnan(y)
    look = _dot_look(len(x)) | look
    if colours is None:
        (line,) = axis.plot(x[inside], y[inside], **look)
        colour = line.get_color()
    else:
        rows = np.random.default_rng(0).permutation(np.flatnonzero(inside))  # no colour is on top
        axis.scatter(
            x[rows],
            y[rows],
            s=look["markersize"] ** 2,
            c=np.asarray(colours)[rows],
            linewidths=0,
            rasterized=look["rasterized"],
        )
        colour = style.GREY
    arrowheads(axis, x[outside], y[outside], across, up, colour)
    return int(outside.sum())


def _dot_look(count: int) -> dict[str, Any]:
    """Make dots smaller and fainter the more there are, and smaller on a small page."""
    size, opacity = (2.6, 0.45) if count > 60 else (4, 0.8)
    thinning = min(1.0, (MOST_VECTORS / max(count, 1)) ** 0.2)
    page = min(1.0, mpl.rcParams["font.size"] / DEFAULT["font_size"])
    return {
        "linestyle": "",
        "marker": "o",
        "markersize": size * thinning * page,
        "markeredgewidth": 0,
        "alpha": opacity * thinning**3,
        "rasterized": count > MOST_VECTORS,
    }


def arrowheads(axis: Axes, x: ArrayLike, y: ArrayLike, across: Span, up: Span, colour: Any) -> None:
    """Point from the edges to the points beyond them. Neighbours share an arrowhead."""
    x, y = np.asarray(x, float), np.asarray(y, float)
    beyond = [x < across.low, x > across.high, y < up.low, y > up.high]
    directions = np.select(beyond, ["<", ">", "v", "^"], "")
    for direction in "<>v^":
        rows = np.flatnonzero(directions == direction)
        if not len(rows):
            continue
        along_edge = up.position(y[rows]) if direction in "<>" else across.position(x[rows])
        _, first = np.unique(np.round(MOST_ARROWHEADS * along_edge), return_index=True)
        axis.plot(
            across.clip(x[rows[first]]),
            up.clip(y[rows[first]]),
            direction,
            color=colour,
            markersize=4.5,
            markeredgecolor="white",
            markeredgewidth=0.3,
            label=OFF_SCALE,
            zorder=3,
            clip_on=False,
            in_layout=False,
        )


def running_median(axis: Axes, x: ArrayLike, y: ArrayLike, **look: Any) -> None:
    """Join the medians of up to 12 bins along x, which each hold about 15 points or more."""
    pairs = np.column_stack([x, y]).astype(float)
    pairs = pairs[~np.isnan(pairs).any(axis=1)]
    count = min(len(pairs) // 15, 12)
    if count < 3:
        return
    bins = equal_bins(pairs[:, 0], count)
    medians = np.array([np.median(pairs[bins == k], axis=0) for k in np.unique(bins)])
    look = {"color": "black", "linewidth": 1.1, "zorder": 4, "label": MEDIAN, **look}
    axis.plot(medians[:, 0], medians[:, 1], path_effects=style.HALO, **look)


def equal_bins(values: ArrayLike, count: int) -> NDArray[np.intp]:
    """Return each value's bin, among `count` bins of equal numbers. Ties share a bin."""
    values = np.asarray(values, float)
    edges = np.quantile(values, np.linspace(0, 1, count + 1)[1:-1])
    return np.searchsorted(edges, values)


def off_scale_key(panels: list[Axes]) -> list[Line2D]:
    """Return the legend entry for arrowheads, or none if the panels have no arrowheads."""
    if any(line.get_label() == OFF_SCALE for axis in panels for line in axis.lines):
        return [Line2D([], [], ls="", marker=">", ms=3.5, color=style.GREY, label="Off scale")]
    return []
