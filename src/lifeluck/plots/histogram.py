"""Histograms that account for every value."""

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike, NDArray

from lifeluck.plots import style

MEDIAN: dict = {"color": "black", "linestyle": "--", "linewidth": 0.7, "label": "Median of models"}


def histogram(
    axis: Axes, values: ArrayLike, edges: NDArray[np.float64], colour: str, median: float
) -> None:
    """Count values into equal bins. Those beyond make a grey, numbered bar at each end."""
    if np.isfinite(median):
        axis.axvline(median, **MEDIAN)
    values = np.asarray(values, float).round(9)  # rounding error must not push 100% off scale
    counts, _ = np.histogram(values[~np.isnan(values)], edges)
    axis.stairs(counts, edges, fill=True, facecolor=colour, edgecolor=colour, linewidth=0.4)
    width = (edges[-1] - edges[0]) / 36
    axis.set_xlim(edges[0] - 3 * width, edges[-1] + 3 * width)
    ticks = MaxNLocator(5, steps=[1, 2, 2.5, 5, 10]).tick_values(edges[0], edges[-1])
    among_bins = abs(ticks - edges.mean()) <= 18.5 * width  # a grey bar has no place on the scale
    axis.set_xticks(ticks[among_bins])
    for count, place, side in (
        ((values < edges[0]).sum(), edges[0] - 1.5 * width, "left"),
        ((values > edges[-1]).sum(), edges[-1] + 1.5 * width, "right"),
    ):
        if count:
            axis.bar(place, count, width, color=style.GREY)
            axis.annotate(
                f"{count:,}",
                (place, count),
                (0, 1.5),
                textcoords="offset points",
                ha="center" if count < 100 else side,  # a long number stays inside the axes
                size="x-small",
                color=style.GREY,
                in_layout=False,
            )


def histogram_key(figure: Figure) -> list[Artist]:
    beyond = [Patch(color=style.GREY, label="All models beyond this end")]
    return [Line2D([], [], **MEDIAN), *beyond * any(axis.containers for axis in figure.axes)]
