"""Distributions as medians and ranges: for each of several classes, or along a variable."""

from collections.abc import Mapping, Sequence
from functools import partial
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


def _middle(values: pd.Series, share: float) -> tuple[float, float]:
    """Return the ends of the middle `share` of the values, or their median if they are few."""
    if values.count() < FEWEST:
        share = 0
    low, high = values.quantile([0.5 - share / 2, 0.5 + share / 2])
    return low, high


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
    order = list(colours)
    for colour in dict.fromkeys(colours.values()):
        chosen = classes.map(colours) == colour
        for share, width in ((0.9, 0.8), (0.5, 4)):
            sns.pointplot(
                x=values[chosen],
                y=classes[chosen],
                order=order,
                color=colour,
                estimator="median",
                errorbar=partial(_middle, share=share),
                err_kws={"linewidth": width, "solid_capstyle": "butt"},
                marker="",
                linestyle="none",
                ax=axis,
            )
    by_name = values.groupby(classes)
    medians = by_name.median().reindex(order)
    axis.plot(medians, range(len(order)), linestyle="", label="Median", zorder=5, **_MEDIAN)

    names = medians.dropna().index
    outer = np.array([_middle(by_name.get_group(name), 0.9) for name in names]).reshape(-1, 2)
    if span is None:
        quartiles = [_middle(by_name.get_group(name), 0.5) for name in names]
        inner = Span.of(np.append(quartiles, 0), log=False, tail=0)
        reach = (inner.high - inner.low) / 2
        shown = np.clip(outer, inner.low - reach, inner.high + reach)
        span = Span.of(np.append(shown, 0), log=False, tail=0)
    rows = Span(-0.5, len(order) - 0.5, log=False)
    for name, ends in zip(names, outer, strict=True):
        cloud.arrowheads(axis, ends, [order.index(name)] * 2, span, rows, style.GREY)
    axis.set(xlim=(span.low, span.high), ylim=(rows.high, rows.low), xlabel="", ylabel="")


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
