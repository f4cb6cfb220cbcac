"""Scatter plots of models: a row of panels for each pair of measures, a column for each group."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import LinearSegmentedColormap, LogNorm, Normalize, to_hex, to_rgb
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from lifeluck.base.measures import MEASURES, label
from lifeluck.papers.study_figures import cell, counted, finish, main_groups, published, written
from lifeluck.plots import cloud, style
from lifeluck.plots.cloud import Span
from lifeluck.plots.look import shades
from lifeluck.plots.style import Tables

Groups = Mapping[str, pd.DataFrame]

# The flags that doubt a model's values. The others doubt its entry in a database.
IMPLAUSIBLE = ("long_generation", "long_life", "long_time_step", "few_offspring")
FLAGGED: dict[str, Any] = {
    "linestyle": "",
    "marker": "x",
    "markersize": 3,
    "markeredgewidth": 0.5,
    "color": "black",
    "label": "Flagged as implausible",
}


def models_of(tables: Tables) -> pd.DataFrame:
    """Return the luck table, with a column `flagged` that marks implausible models."""
    flags, luck, key = tables["flags"], tables["luck"], ["source", "model_id"]
    implausible = flags[flags["flag"].isin(IMPLAUSIBLE)]
    flagged = luck.set_index(key).index.isin(implausible.set_index(key).index)
    return luck.assign(flagged=flagged)


def span(column: str, models: pd.DataFrame) -> Span:
    """Return the axis for a column. Flagged models do not set it, unless there are no others."""
    if not models["flagged"].all():
        models = models[~models["flagged"]]
    return Span.of(models[column], log=MEASURES[column].logarithmic)


def mark_flagged(axis: Axes, models: pd.DataFrame, x: str, y: str, across: Span, up: Span) -> None:
    """Put a cross on each flagged model that lies within the axes."""
    rows = models[models["flagged"] & across.holds(models[x]) & up.holds(models[y])]
    if rows.empty:
        return
    look: dict[str, Any] = FLAGGED | {"zorder": 3.5, "rasterized": len(rows) > cloud.MOST_VECTORS}
    if len(rows) > 300:
        look |= {"markersize": 1.6, "markeredgewidth": 0.3, "alpha": (300 / len(rows)) ** 0.4}
    axis.plot(rows[x], rows[y], **look)


def add_to_title(axis: Axes, line: str) -> None:
    """Add a line to a panel's title, unless the line is empty."""
    if line:
        axis.set_title(f"{style.title_of(axis)}\n{line}")


def tau_in_words(tables: Tables, group: str, x: str, y: str) -> str:
    """Give Kendall's τ among models, the paper's if it is known, and τ among species."""
    taus = tables["correlations"]
    if np.isnan(cell(taus, "tau", group=group, x=x, y=y)):
        x, y = y, x
    among_models = cell(taus, "tau", group=group, x=x, y=y)
    if np.isnan(among_models):
        return ""
    text = f"τ = {written(among_models)}"
    papers = published(tables, "correlations", "tau", group=group, x=x, y=y)
    if papers:
        text += f" (paper: {papers.replace('-', '−')})"
    among_species = cell(taus, "tau_species", group=group, x=x, y=y)
    if np.isfinite(among_species):
        text += f"; among species {written(among_species)}"
    return text


def add_taus(axes: Sequence[Axes], groups: Groups, x: str, y: str, tables: Tables) -> None:
    """Add each group's Kendall's τ to the title of its panel."""
    for axis, group in zip(axes, groups, strict=True):
        add_to_title(axis, tau_in_words(tables, group, x, y))


def growth_colours() -> tuple[str, str, str]:
    """Return the colours of shrinking, stationary and growing populations.

    They avoid blue and vermilion, which stand for plants and animals.
    """
    red, green, blue = to_rgb(style.GREEN)
    if red == green == blue:  # in a grey palette, only lightness can tell the two ends apart
        return "#000000", "#646464", "#B0B0B0"
    return to_hex(shades(style.PURPLE)(0.95)), style.PALE, style.GREEN


def _colour_scale(groups: Groups, column: str) -> ScalarMappable:
    """Return one scale for all groups, over the middle 90% of the values."""
    values = pd.concat(models[column] for models in groups.values())
    low, high = values[values > 0].quantile([0.05, 0.95]).fillna(1)
    if column != "lambda":
        return ScalarMappable(LogNorm(low, max(high, 2 * low), clip=True))
    reach = max(abs(low - 1), abs(high - 1), 0.01)
    colour_map = LinearSegmentedColormap.from_list("growth", growth_colours())
    return ScalarMappable(Normalize(1 - reach, 1 + reach), colour_map)


def draw_row(
    axes: Sequence[Axes], groups: Groups, x: str, y: str, colour_by: str = "", colour: str = ""
) -> None:
    """Draw a panel for each group: in its own colour, in `colour`, or coloured by a column."""
    scale = _colour_scale(groups, colour_by) if colour_by else None
    for axis, (group, all_models) in zip(axes, groups.items(), strict=True):
        models = all_models.dropna(subset=[x, y])
        across, up = span(x, models), span(y, models)
        cloud.frame(axis, across, up)
        look: dict[str, Any] = {"color": colour or style.group_colour(group)}
        if scale:
            look = {"colours": scale.to_rgba(models[colour_by].to_numpy(float))}
        off_scale = cloud.dots(axis, models[x], models[y], across, up, **look)
        mark_flagged(axis, models, x, y, across, up)
        cloud.running_median(axis, models[x], models[y])
        axis.set(xlabel=label(x), title=f"{group.capitalize()}: {counted(len(models), off_scale)}")
    axes[0].set_ylabel(label(y))
    if scale:
        options: dict[str, Any] = {"extend": "both", "aspect": 18}
        if colour_by == "n_stages":
            options["ticks"] = np.unique(np.geomspace(*scale.get_clim(), 6).round())
        style.colour_bar(axes[0].figure, scale, axes, label(colour_by), **options)


def key(figure: Figure, *labels: str) -> list[Line2D]:
    """Return legend entries for the marks that a figure has, and for the lines with `labels`."""
    drawn = {line.get_label(): line for axis in figure.axes for line in axis.lines}
    entries = [drawn[name] for name in (cloud.MEDIAN, *labels) if name in drawn]
    if FLAGGED["label"] in drawn:
        entries.append(Line2D([], [], **FLAGGED))
    return entries + cloud.off_scale_key(figure.axes)


def pair_grid(tables: Tables, pairs: Sequence[tuple[str, str]]) -> Figure:
    """Draw a row of panels for each (x, y)."""
    groups = main_groups(models_of(tables))
    height, width = 0.3 + 2.45 * len(pairs), 0.6 + 3.3 * len(groups)
    figure, axes = style.panels(len(pairs), len(groups), height, width)
    for row, (x, y) in zip(axes, pairs, strict=True):
        draw_row(row, groups, x, y)
        add_taus(row, groups, x, y, tables)
    return finish(figure, axes.flat, tables["luck"], key(figure))
