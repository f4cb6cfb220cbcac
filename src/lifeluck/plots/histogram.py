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
ROUNDING = 9  # decimals, so that rounding error cannot push a share of 100% off scale


def histogram(
    axis: Axes,
    values: ArrayLike,
    edges: NDArray[np.float64],
    colour: str,
    median: float,
    log: bool = False,
) -> None:
    """Count values into bins of equal width, on a linear or a logarithmic axis.

    The values beyond the bins make a grey, numbered bar at each end.
    """
    if np.isfinite(median):
        axis.axvline(median, **MEDIAN)
    values = np.asarray(values, float).round(ROUNDING)
    counts, _ = np.histogram(values[~np.isnan(values)], edges)
    axis.stairs(counts, edges, fill=True, facecolor=colour, edgecolor=colour, linewidth=0.4)

    def place(share: float) -> float:
        """Return the value that lies this share of the way from the first edge to the last."""
        if log:
            return edges[0] * (edges[-1] / edges[0]) ** share
        return edges[0] + (edges[-1] - edges[0]) * share

    if log:
        axis.set_xlim(edges[0], edges[-1])
        style.log_scale(axis, "x")
        ticks = np.array(axis.get_xticks())
    else:
        ticks = np.array(MaxNLocator(5, steps=[1, 2, 2.5, 5, 10]).tick_values(edges[0], edges[-1]))
    axis.set_xlim(place(-0.085), place(1.085))
    axis.set_xticks(ticks[(ticks >= place(-0.015)) & (ticks <= place(1.015))])  # not under a bar
    _end_bar(axis, int((values < edges[0]).sum()), place(-0.056), place(-0.028), "left")
    _end_bar(axis, int((values > edges[-1]).sum()), place(1.028), place(1.056), "right")


def _end_bar(axis: Axes, count: int, left: float, right: float, side: str) -> None:
    if not count:
        return
    axis.bar(left, count, right - left, align="edge", color=style.GREY)
    axis.annotate(
        f"{count:,}",
        ((left + right) / 2, count),
        (0, 1.5),
        textcoords="offset points",
        ha="center" if count < 100 else side,  # a long number stays inside the axes
        size="x-small",
        color=style.GREY,
        in_layout=False,
    )


def histogram_key(figure: Figure) -> list[Artist]:
    """Return the legend entries for the marks that a figure's histograms have."""
    key: list[Artist] = [Line2D([], [], **MEDIAN)]
    if any(axis.containers for axis in figure.axes):
        key.append(Patch(color=style.GREY, label="All models beyond this end"))
    return key
