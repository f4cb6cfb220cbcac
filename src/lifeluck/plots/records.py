"""Records of individuals beside what a fitted model expects of them."""

import math
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from lifeluck.base.arrays import Array
from lifeluck.base.errors import InputError
from lifeluck.base.measures import outcome_label
from lifeluck.plots import style
from lifeluck.plots.results import axis_or_new

OBSERVED = ("lifespan", "lro_raw")  # the outcomes that records show
MOST_BARS = 60
MOST_DOTS = 3000
CLASSES = 12  # of size, in which the records of a rate are averaged


def grid(rows: int, columns: int) -> Any:
    """Return the axes of a new pyplot figure."""
    from matplotlib import pyplot

    return pyplot.subplots(rows, columns, layout="constrained")[1]


def lives(
    axis: Axes | None,
    table: pd.DataFrame,
    outcome: str,
    expected: dict[str, str] | None = None,
    label: str = "",
) -> Axes:
    """Draw bars for `observed`, and a line for each column that `expected` gives a label."""
    if outcome not in OBSERVED:
        raise InputError(f"the outcome must be {' or '.join(OBSERVED)}, not {outcome!r}")
    axis = axis_or_new(axis)
    rows = table[table["outcome"] == outcome]
    expected = expected or {"expected": "Luck alone"}
    axis.set(xlabel=label or outcome_label(outcome), ylabel="Share of lives (%)")
    if len(rows) < 2:
        style.say(axis, "No life was seen from birth")
        return axis
    values = rows["value"].to_numpy(float)
    unit = values[1] - values[0]
    pooled = math.ceil(len(rows) / MOST_BARS)  # values in one bar
    shares = rows[["observed", *expected]].groupby(np.arange(len(rows)) // pooled).sum()
    edges = values[0] + unit * (pooled * np.arange(len(shares) + 1) - 0.5)
    middles = (edges[1:] + edges[:-1]) / 2
    axis.bar(middles, shares["observed"], 0.9 * unit * pooled, color=style.PALE, label="Observed")
    has_tail = shares.iloc[-1].max() > 0.001
    for k, (column, name) in enumerate(expected.items()):
        look: dict[str, Any] = {
            "c": style.PALETTE[k],
            "marker": style.MARKERS[k],
            "ms": 2.5,
            "lw": 1,
        }
        axis.plot(middles[:-1], shares[column].iloc[:-1], label=name, **look)
        if has_tail:
            look |= {"mfc": "white", "ms": 4}
            axis.plot(middles[-1], shares[column].iloc[-1], **look)
    if has_tail:
        top = (middles[-1], shares.iloc[-1].max())
        axis.annotate(
            "or\nmore", top, (0, 5), textcoords="offset points", ha="center", size="small"
        )
    axis.set_ylim(0, None)
    style.percent(axis.yaxis)
    if unit == 1:
        style.whole_numbers(axis.xaxis)
    handles, labels = axis.get_legend_handles_labels()
    axis.legend([handles[-1], *handles[:-1]], [labels[-1], *labels[:-1]])
    return axis


def regression(
    axis: Axes | None, label: str, x: Array, y: Array, sizes: Array, mean: Array, sd: Array | None
) -> Axes:
    """Draw growth over its records, or another rate over the means of equally full size classes."""
    axis = axis_or_new(axis)
    if sd is not None:
        some = slice(None, None, max(math.ceil(len(x) / MOST_DOTS), 1))
        axis.plot(x[some], y[some], ".", color=style.GREY, ms=4, alpha=0.4, mew=0, label="Records")
        band = (mean - 1.96 * sd, mean + 1.96 * sd)
        axis.fill_between(sizes, *band, color=style.BLUE, alpha=0.15, lw=0, label="95% range")
    elif len(x):
        classes = np.argsort(np.argsort(x, kind="stable")) * min(CLASSES, len(x) // 2) // len(x)
        seen = pd.DataFrame({"x": x, "y": y}).groupby(classes)
        means = seen.mean()
        errors = seen["y"].sem()
        axis.vlines(means["x"], means["y"] - errors, means["y"] + errors, style.GREY, lw=0.8)
        axis.plot(
            means["x"], means["y"], "o", color=style.GREY, ms=3, label="Mean of a size class ± SE"
        )
    axis.plot(sizes, mean, color=style.BLUE, label="Fit")
    axis.set(xlabel="Size", ylabel=label)
    if sd is None and np.isin(y, (0, 1)).all() and mean.max() <= 1:  # It is a chance.
        axis.set_ylim(-0.02, 1.02)
    axis.legend()
    return axis


def recruits(axis: Axes | None, seen: Array, sizes: Array, density: Array) -> Axes:
    """Draw the fitted density of size at birth over a histogram of the recruits."""
    axis = axis_or_new(axis)
    shown = density > density.max() / 1000
    if len(seen):
        bins = min(20, math.ceil(len(seen) ** 0.5))
        axis.stairs(
            *np.histogram(seen, bins, density=True), fill=True, color=style.PALE, label="Recruits"
        )
    axis.plot(sizes[shown], density[shown], color=style.BLUE, label="Fit")
    axis.set(xlabel="Size at birth", ylabel="Probability density")
    axis.legend()
    return axis


def lags(
    axis: Axes | None,
    table: pd.DataFrame,
    unit: str = "time steps",
    colour: str = style.BLUE,
    marker: str = "o",
    label: str = "",
) -> Axes:
    """Draw the correlation of an individual's residual offspring at each lag, with its interval."""
    axis = axis_or_new(axis)
    axis.set(xlabel=f"Lag ({unit})", ylabel="Correlation of residual offspring")
    if table.empty:
        style.say(axis, "Too few individuals were seen twice")
        return axis
    correlation = table["correlation"].to_numpy(float)
    errors = [correlation - table["low"], table["high"] - correlation]
    axis.errorbar(
        table["lag"], correlation, errors, fmt=f"{marker}-", ms=3, lw=0.9, c=colour, label=label
    )
    axis.axhline(0, color=style.GREY, lw=0.6, zorder=0)
    style.whole_numbers(axis.xaxis, 11)
    return axis
