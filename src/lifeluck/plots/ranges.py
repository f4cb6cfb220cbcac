"""Distributions as medians and ranges: for each of several classes, or along a variable."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from lifeluck.plots import cloud, style
from lifeluck.plots.cloud import Span

FEWEST = 5  # values that a range needs
_MEDIAN: dict[str, Any] = {"marker": "o", "markersize": 4, "mfc": "white", "mec": "black"}


def by_class(
    axis: Axes,
    values: pd.Series,
    classes: pd.Series,
    colours: Mapping[str, str],
    span: Span | None = None,
) -> None:
    """Draw the median, middle 50% and middle 90% of each class, in the order of `colours`.

    Without a `span`, the quartiles set the axis, and longer ranges end in arrowheads.
    """
    names = list(colours)
    by_name = values.groupby(classes)
    quantiles = by_name.quantile(np.array([0.05, 0.25, 0.5, 0.75, 0.95])).unstack().reindex(names)
    medians = quantiles[0.5]
    too_few = by_name.count().reindex(names) < FEWEST
    quantiles = quantiles.mask(too_few, medians, axis="index")  # their ranges have no length
    outer, inner = quantiles[[0.05, 0.95]].to_numpy(), quantiles[[0.25, 0.75]].to_numpy()

    rows = np.arange(len(names))
    for ends, width in ((outer, 0.8), (inner, 4)):
        axis.hlines(rows, ends[:, 0], ends[:, 1], list(colours.values()), linewidth=width)
    axis.plot(medians, rows, linestyle="", label="Median", zorder=5, **_MEDIAN)

    if span is None:
        quartiles = Span.of(np.append(inner, 0), log=False, tail=0)
        reach = (quartiles.high - quartiles.low) / 2
        shown = np.clip(outer, quartiles.low - reach, quartiles.high + reach)
        span = Span.of(np.append(shown, 0), log=False, tail=0)
    down = Span(-0.5, len(names) - 0.5, log=False)
    for row, ends in zip(rows, outer, strict=True):
        cloud.arrowheads(axis, ends, [row, row], span, down, style.GREY)
    axis.set_yticks(rows, names)
    axis.set(xlim=(span.low, span.high), ylim=(down.high, down.low))


def key(panels: Sequence[Axes]) -> list[Line2D]:
    """Return the legend entries for `by_class`."""
    return [
        Line2D([], [], linestyle="", label="Median", **_MEDIAN),
        Line2D([], [], color=style.GREY, linewidth=4, solid_capstyle="butt", label="Middle 50%"),
        Line2D([], [], color=style.GREY, linewidth=0.8, label="Middle 90%"),
        *cloud.off_scale_key(list(panels)),
    ]


def along(axis: Axes, x: pd.Series, y: pd.Series, average: bool = False, **look: Any) -> None:
    """Draw the median of y, with a band between its quartiles, in up to 8 equal bins of x.

    With `average`, draw the mean of y and no band. `look` is passed to `seaborn.lineplot`.
    """
    known = x.notna() & y.notna()
    x, y = x[known], y[known]
    if x.empty:
        return
    bins = cloud.equal_bins(x, int(np.clip(len(x) // 15, 1, 8)))
    sns.lineplot(
        x=x.groupby(bins).transform("median").to_numpy(),
        y=y.to_numpy(),
        estimator="mean" if average else "median",
        errorbar=None if average else ("pi", 50),
        err_kws={"linewidth": 0, "alpha": 0.18},
        markersize=3,
        markeredgewidth=0,
        legend=False,
        ax=axis,
        **look,
    )
