"""Hernández et al. (2024): how the four measures of luck relate. Figures 1 and S1-S6."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from lifeluck.comparative.variables import RESPONSES, taxa
from lifeluck.papers.hernandez2024 import scatter
from lifeluck.papers.study_figures import finish, main_groups
from lifeluck.plots import cloud, heatmap, style
from lifeluck.plots.cloud import Span
from lifeluck.plots.style import Tables

VARIANCES = ("lifespan_var", "lro_var")
SKEWNESSES = ("lifespan_skew", "lro_skew")
GUIDES = {"1:1": (1, "--"), "Poisson LRO": (-0.5, ":")}  # y = x to this power


def overview(tables: Tables) -> Figure:
    groups = main_groups(scatter.models_of(tables))
    figure = style.new_figure(9.2, max(1.2 + 3 * len(groups), 5))
    top, bottom = style.stacked(figure, 1.5, 7.7)
    grid = top.subplots()
    heatmap.tau_grid(grid, tables["correlations"], RESPONSES[:-1], RESPONSES[1:], list(groups))
    grid.set_title(f"Over models. {heatmap.key_to(list(groups))}")
    heatmap.colour_bar(top, grid, "Kendall's τ", aspect=9)
    axes = bottom.subplots(3, len(groups), squeeze=False)
    scatter.row(axes[0], groups, *VARIANCES, tables, "lambda")
    scatter.row(axes[1], groups, *SKEWNESSES, tables)
    scatter.row(axes[2], groups, "lro_var", "lro_skew", tables, "lifespan_var")
    for row, (label, (power, dashes)) in zip(axes[1:], GUIDES.items(), strict=True):
        for axis in row:
            x = np.array(axis.get_xlim())
            axis.plot(x, x**power, dashes, color="black", linewidth=0.8, label=label)
    bottom.legend(handles=scatter.key(figure, *GUIDES), loc="outside lower center", ncols=5)
    return finish(figure, [grid, *axes.flat], tables["luck"])


def by_taxon(x: str, y: str, tables: Tables) -> Figure:
    groups = main_groups(scatter.models_of(tables).dropna(subset=[x, y]))
    if not groups:
        return style.message()
    fits = tables["regressions"].query("x == @x and y == @y and taxon != 'all'")
    figure, axes = style.panels(1, len(groups), 4.9, 0.4 + 3.4 * len(groups))
    for axis, (group, models) in zip(axes[0], groups.items(), strict=True):
        own, names = fits[fits["group"] == group], taxa(models)
        across, up = scatter.frame(axis, models, x, y)
        dot: dict[str, Any] = {"markersize": 2.6, "alpha": 0.4} if 60 < len(models) < 3000 else {}
        rest = models[~names.isin(own["taxon"])]
        off_scale = cloud.dots(axis, rest[x], rest[y], across, up, color="#999999", **dot)
        key = []
        for fit, colour, marker in zip(own.itertuples(), style.PALETTE, "osDP", strict=False):
            rows = models[names == fit.taxon]
            look: dict[str, Any] = {"color": colour, "marker": marker}
            off_scale += cloud.dots(axis, rows[x], rows[y], across, up, **look, **dot)
            _fitted_lines(axis, fit, rows[x], colour)
            key.append(
                Line2D(
                    [],
                    [],
                    linestyle="",
                    markersize=4,
                    label=_fit_label(fit, len(groups) > 2),
                    **look,
                )
            )
        others = f"{'Others' if key else 'All'}, n = {len(rest):,}"
        key += [Line2D([], [], ls="", marker="o", ms=4, color="#999999", label=others)] * bool(
            len(rest)
        )
        axis.legend(handles=key, loc="upper left", bbox_to_anchor=(-0.05, -0.16), handlelength=0.8)
        axis.set_title(scatter.heading(group, len(models), off_scale))
    lines = {"Least squares": "--", "Robust (Theil-Sen)": "-"} if len(fits) else {}
    key = [Line2D([], [], ls=dashes, color="black", label=name) for name, dashes in lines.items()]
    return finish(figure, axes.flat, tables["luck"], key + scatter.key(figure))


def _fitted_lines(axis: Axes, fit: Any, x: pd.Series, colour: str) -> None:
    reach = Span.of(x)
    ends = reach.clip([fit.x_min, fit.x_max])
    for intercept, slope, dashes, name in (
        (fit.intercept, fit.slope, "--", "least squares"),
        (fit.robust_intercept, fit.robust_slope, "-", "robust"),
    ):
        y = 10 ** np.clip(intercept + slope * np.log10(ends), -300, 300)
        look: dict[str, Any] = {"color": colour, "label": f"{fit.taxon}: {name}"}
        layer = {"zorder": 4, "path_effects": style.HALO} if dashes == "-" else {"zorder": 5}
        axis.plot(ends, y, dashes, **look | layer)


def _fit_label(fit: Any, narrow: bool) -> str:
    label = f"{fit.taxon}, n = {fit.n:,}"
    if np.isnan(fit.slope):
        return label
    interval = f" ({fit.species_low:z.2f} to {fit.species_high:z.2f})"
    slopes = f"slope {fit.slope:z.2f}{interval * int(np.isfinite(fit.species_low))}"
    slopes += ("\n" if narrow else "; ") + f"robust {fit.robust_slope:z.2f}"
    return f"{label}\n{slopes.replace('-', '−')}"


def coloured(x: str, y: str, by: str, tables: Tables) -> Figure:
    models = scatter.models_of(tables)
    if not (groups := main_groups(models.query("kind == 'mpm'") if by == "n_stages" else models)):
        return style.message("The study has no matrix models")
    figure, axes = style.panels(1, len(groups), 3.3, 1.2 + 3 * len(groups))
    scatter.row(axes[0], groups, x, y, tables, by)
    return finish(figure, axes.flat, models, scatter.key(figure))


def fig1(tables: Tables) -> Figure:
    return overview(tables)


def figS1(tables: Tables) -> Figure:
    return by_taxon(*VARIANCES, tables)


def figS2(tables: Tables) -> Figure:
    return coloured(*VARIANCES, "n_stages", tables)


def figS3(tables: Tables) -> Figure:
    return by_taxon(*SKEWNESSES, tables)


def figS4(tables: Tables) -> Figure:
    return coloured(*SKEWNESSES, "lambda", tables)


def figS5(tables: Tables) -> Figure:
    return coloured(*SKEWNESSES, "n_stages", tables)


def figS6(tables: Tables) -> Figure:
    pairs = [("lifespan_var", "lifespan_skew"), ("lifespan_var", "lro_skew")]
    return scatter.pair_grid(tables, [*pairs, ("lro_var", "lro_skew")])
