"""Scatter plots of models, a panel for each group."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import LogNorm, Normalize
from matplotlib.figure import Figure

from lifeluck.base.names import LABELS, LINEAR
from lifeluck.comparative.variables import by_group
from lifeluck.plots import style
from lifeluck.plots.style import Tables

DOT: dict[str, Any] = {"linestyle": "", "markersize": 2.6, "markeredgewidth": 0}


def drawable(models: pd.DataFrame, *columns: str) -> pd.DataFrame:
    """The rows that these columns' axes can show."""
    for name in columns:
        models = models[models[name].notna() if name in LINEAR else models[name] > 0]
    return models


def frame(axis: Axes, shown: pd.DataFrame, x: str, y: str, title: str) -> None:
    axis.set(xlabel=LABELS[x], ylabel=LABELS[y], title=title)
    if shown.empty:
        return style.say(axis)
    style.log_scale(axis, "x" * (x not in LINEAR) + "y" * (y not in LINEAR))


def colour_scale(luck: pd.DataFrame, by: str) -> ScalarMappable:
    """Shared by all groups, over the middle 96% of the values."""
    values = drawable(luck, by)[by]
    low, high = values.quantile([0.02, 0.98]) if len(values) else (1, 1)
    if by == "lambda":
        reach = max(abs(low - 1), abs(high - 1), 0.01)
        return ScalarMappable(Normalize(1 - reach, 1 + reach), "managua")
    return ScalarMappable(LogNorm(low, max(high, 2 * low)), "viridis")


def points(
    axis: Axes, group: str, models: pd.DataFrame, x: str, y: str, by: str = "", scale: Any = None
) -> pd.DataFrame:
    shown = drawable(models, x, y, *[by] * bool(by))
    if by:
        axis.scatter(
            shown[x],
            shown[y],
            7,
            scale.to_rgba(shown[by].to_numpy(float)),
            linewidths=0,
            rasterized=True,
        )
    else:
        axis.plot(
            shown[x], shown[y], marker="o", color=style.group_colour(group), alpha=0.45, **DOT
        )
    frame(axis, shown, x, y, f"{group.capitalize()}, n = {len(shown)}")
    return shown


def guide(axis: Axes, slope: float, label: str) -> None:
    """The line y = x^slope, which leaves the limits as they are."""
    if axis.get_xscale() == "log":
        limits = {"xlim": axis.get_xlim(), "ylim": axis.get_ylim()}
        x = np.array(limits["xlim"])
        axis.plot(x, x**slope, "--", color="black", linewidth=0.8, label=label)
        axis.set(**limits)
        axis.legend(loc="lower right" if slope > 0 else "lower left", handlelength=1.6)


def pair_grid(tables: Tables, pairs: Sequence[tuple[str, str]]) -> Figure:
    """A row for each (x, y), with Kendall's τ in the titles."""
    groups = list(by_group(tables["luck"]))
    taus = tables["correlations"]
    figure, axes = style.panels(len(pairs), len(groups), 2.3 * len(pairs), 3.3 * len(groups))
    for row, (x, y) in zip(axes, pairs, strict=True):
        for axis, (group, models) in zip(row, groups, strict=True):
            points(axis, group, models, x, y)
            found = taus[(taus["group"] == group) & taus["x"].isin([x, y]) & taus["y"].isin([x, y])]
            if np.isfinite(tau := found["tau"].iloc[0]):
                axis.set_title(f"τ = {tau:.2f}".replace("-", "−"), loc="right")
    style.letter(axes.flat)
    return figure
