"""Hernández et al. (2024): how the four measures of luck relate. Figures 1 and S1-S6."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lifeluck.base.measures import label
from lifeluck.comparative.variables import RESPONSES, taxa
from lifeluck.papers.hernandez2024 import scatter
from lifeluck.papers.study_figures import cell, counted, finish, main_groups, with_interval, written
from lifeluck.plots import cloud, heatmap, style
from lifeluck.plots.cloud import Span
from lifeluck.plots.style import Tables

VARIANCES = ("lifespan_var", "lro_var")
SKEWNESSES = ("lifespan_skew", "lro_skew")
EQUAL, POISSON = "1:1", "Poisson LRO"
ORDINARY, ROBUST = "Least squares", "Robust (Theil-Sen)"


def fig1(tables: Tables) -> Figure:
    groups = main_groups(scatter.models_of(tables))
    figure = style.new_figure(9.5, max(1.2 + 3 * len(groups), 5))
    top, bottom = style.stacked(figure, 1.4, 8.1)

    grid, taus = top.subplots(), tables["correlations"]
    taus = taus[taus["group"].isin(groups) & taus["x"].isin(RESPONSES) & taus["y"].isin(RESPONSES)]
    heatmap.tau_grid(grid, taus, RESPONSES[:-1], RESPONSES[1:], list(groups))
    grid.set_title(f"Among models. {heatmap.key_to(list(groups), taus['p'])}")
    heatmap.colour_bar(top, grid, "Kendall's τ", aspect=9)

    axes = bottom.subplots(3, len(groups), squeeze=False)
    pairs = [VARIANCES, SKEWNESSES, ("lro_var", "lro_skew")]
    for row, (x, y), colour_by in zip(axes, pairs, ["lambda", "", "lifespan_var"], strict=True):
        scatter.draw_row(row, groups, x, y, colour_by, colour="#777777")
        scatter.add_taus(row, groups, x, y, tables)
    for axis, group in zip(axes[0], groups, strict=True):
        scatter.add_to_title(axis, _slope_given_mean(tables, group))
        raw = scatter.tau_in_words(tables, group, "lifespan_var", "lro_raw_var")
        if raw:
            scatter.add_to_title(axis, f"Raw LRO: {raw}")
    _guide(axes[1], EQUAL, power=1, dashes="--")
    _guide(axes[2], POISSON, power=-0.5, dashes=":")
    bottom.legend(handles=scatter.key(figure, EQUAL, POISSON), loc="outside lower center", ncols=5)
    return finish(figure, [grid, *axes.flat], tables["luck"])


def _slope_given_mean(tables: Tables, group: str) -> str:
    """Give the log-log slope between the two variances, alone and with mean LRO held fixed."""
    alone, given_mean = (
        cell(tables["given_mean"], name, group=group, x=VARIANCES[0], y=VARIANCES[1])
        for name in ("slope_alone", "slope")
    )
    if np.isnan(given_mean):
        return ""
    return f"Slope {written(alone)}; at equal mean LRO {written(given_mean)}"


def _guide(axes: Sequence[Axes], name: str, power: float, dashes: str) -> None:
    """Draw the line on which y is x to this power."""
    for axis in axes:
        x = np.array(axis.get_xlim())
        axis.plot(x, x**power, dashes, color="black", linewidth=0.8, label=name)


def figS1(tables: Tables) -> Figure:
    return _by_taxon(tables, *VARIANCES)


def figS2(tables: Tables) -> Figure:
    return _coloured(tables, *VARIANCES, "n_stages")


def figS3(tables: Tables) -> Figure:
    return _by_taxon(tables, *SKEWNESSES)


def figS4(tables: Tables) -> Figure:
    return _coloured(tables, *SKEWNESSES, "lambda")


def figS5(tables: Tables) -> Figure:
    return _coloured(tables, *SKEWNESSES, "n_stages")


def figS6(tables: Tables) -> Figure:
    pairs = [
        ("lifespan_var", "lifespan_skew"),
        ("lifespan_var", "lro_skew"),
        ("lro_var", "lro_skew"),
    ]
    return scatter.pair_grid(tables, pairs)


def _by_taxon(tables: Tables, x: str, y: str) -> Figure:
    """Draw a panel for each taxon that has a fitted line, and one for the rest of each group."""
    models = scatter.models_of(tables).dropna(subset=[x, y])
    if models.empty:
        return style.message()
    fits = tables["regressions"].query("x == @x and y == @y and taxon != 'all'")
    panels = []  # the name, colour, models and fit of each
    for group, rows in main_groups(models).items():
        colour, its_fits = style.group_colour(group), fits[fits["group"] == group]
        for fit in its_fits.itertuples():
            panels.append((fit.taxon, colour, rows[taxa(rows) == fit.taxon], fit))
        rest = rows[~taxa(rows).isin(its_fits["taxon"])]
        if len(rest):
            name = f"Other {group}" if len(its_fits) else group.capitalize()
            panels.append((name, colour, rest, None))

    columns = min(len(panels), 3)
    lines = math.ceil(len(panels) / columns)
    height, width = 0.6 + 2.4 * lines, 0.9 + 2.1 * columns
    figure, axes = style.panels(lines, columns, height, width, sharex=True, sharey=True)
    across, up = scatter.span(x, models), scatter.span(y, models)
    cloud.frame(axes[0, 0], across, up)  # the panels share their scales
    for axis, (name, colour, rows, fit) in zip(axes.flat, panels, strict=False):
        off_scale = cloud.dots(axis, rows[x], rows[y], across, up, color=colour, markersize=2.6)
        scatter.mark_flagged(axis, rows, x, y, across, up)
        axis.set_title(f"{name}\n{counted(len(rows), off_scale)}")
        if fit is not None and np.isfinite(fit.slope):
            _fitted_lines(axis, fit, rows[x])
    for axis in axes.flat[len(panels) :]:
        axis.set_axis_off()
    for axis in axes.flat[len(panels) - columns : len(panels)]:
        axis.set_xlabel(label(x))
        axis.tick_params(labelbottom=True)
    for axis in axes[:, 0]:
        axis.set_ylabel(label(y))
    key = scatter.key(figure, ORDINARY, ROBUST)
    return finish(figure, axes.flat[: len(panels)], tables["luck"], key)


def _fitted_lines(axis: Axes, fit: Any, x: pd.Series) -> None:
    """Draw both lines of a row of regressions.csv, and add their slopes to the title."""
    ends = Span.of(x).clip([fit.x_min, fit.x_max])
    for name, intercept, slope, dashes in (
        (ORDINARY, fit.intercept, fit.slope, "-"),
        (ROBUST, fit.robust_intercept, fit.robust_slope, ":"),
    ):
        y = 10 ** np.clip(intercept + slope * np.log10(ends), -300, 300)
        axis.plot(ends, y, dashes, color="black", linewidth=1.1, zorder=4, label=name)
    slope = with_interval(fit.slope, fit.species_low, fit.species_high)
    scatter.add_to_title(axis, f"Slope {slope}\nRobust slope {written(fit.robust_slope)}")


def _coloured(tables: Tables, x: str, y: str, colour_by: str) -> Figure:
    """Colour the models by a third column, and give its correlation with each of the two."""
    models = scatter.models_of(tables)
    shown = models[models["kind"] == "mpm"] if colour_by == "n_stages" else models
    groups = main_groups(shown)
    if not groups:
        return style.message("The study has no matrix models")
    figure, (axes,) = style.panels(1, len(groups), 3.7, 1.2 + 3 * len(groups))
    scatter.draw_row(axes, groups, x, y, colour_by)
    if (x, y) == SKEWNESSES:
        _guide(axes, EQUAL, power=1, dashes="--")
    third = "λ" if colour_by == "lambda" else "the number of stages"
    statistic = "skewness" if (x, y) == SKEWNESSES else "variance"
    for axis, group in zip(axes, groups, strict=True):
        with_x, with_y = (
            cell(tables["correlations"], "tau_species", group=group, x=name, y=colour_by)
            for name in (x, y)
        )
        if np.isfinite(with_x) and np.isfinite(with_y):
            scatter.add_to_title(
                axis,
                f"τ with {third}, among species:\n"
                f"lifespan {statistic} {written(with_x)}, LRO {statistic} {written(with_y)}",
            )
    return finish(figure, axes, models, scatter.key(figure, EQUAL))
