"""Luck and life history among species, allowing for their kinship."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from scipy.special import stdtrit

from lifeluck.base.names import LABELS, short
from lifeluck.comparative.variables import (
    LIFE_HISTORY,
    RESPONSES,
    logged,
    species_medians,
)
from lifeluck.papers.study_figures import finish, main_groups
from lifeluck.plots import cloud, heatmap, style
from lifeluck.plots.style import Tables

X = "lifespan_var"
OFFSPRING = {"lro_var": ("Weighted", style.GREY, "o"), "lro_raw_var": ("Raw", style.GREEN, "s")}


def _headline(axis: Axes, models: pd.DataFrame, fits: pd.DataFrame) -> int:
    """`models` are indexed by tip. Returns how many species lie off the scale."""
    points = {y: 10 ** species_medians(logged(models[[X, y]], X, y)) for y in OFFSPRING}
    across = cloud.Span.of(points["lro_var"][X])
    up = cloud.Span.of(np.concatenate([rows[y] for y, rows in points.items()]))
    off = 0
    for y, (name, colour, marker) in OFFSPRING.items():
        fit, x = fits.set_index(["x", "y"]).loc[X, y], points[y][X]
        off += cloud.dots(axis, x, points[y][y], across, up, color=colour, marker=marker)
        ends = np.array([x.min(), x.max()])
        label = f"{name}: slope {fit.slope:.2f}, Pagel's λ {fit.pagel_lambda:.2f}"
        line = 10**fit.intercept * ends**fit.slope
        axis.plot(ends, line, color=colour, path_effects=style.HALO, label=label.replace("-", "−"))
    cloud.frame(axis, across, up)
    axis.set(xlabel=LABELS[X], ylabel="LRO variance (offspring²)")
    axis.legend(loc="upper center", bbox_to_anchor=(0.5, -0.2), frameon=False)
    return off


def _slopes(axis: Axes, fits: pd.DataFrame, groups: list[str]) -> None:
    for k, group in enumerate(groups):
        rows = fits[fits["group"] == group].set_index("x").reindex(list(LIFE_HISTORY))
        place = np.arange(len(rows)) + 0.6 * ((k + 0.5) / len(groups) - 0.5)
        margin, colour = (
            rows["se"] * stdtrit(rows["n_species"] - 2, 0.975),
            style.group_colour(group),
        )
        axis.hlines(place, rows["slope"] - margin, rows["slope"] + margin, color=colour)
        marker, label = style.MARKERS[k % len(style.MARKERS)], group.capitalize()
        axis.plot(rows["slope"], place, marker, color=colour, markersize=3, label=label)
    axis.axvline(0, color=style.GREY, linewidth=0.6, zorder=0)
    axis.set_yticks(range(len(LIFE_HISTORY)), [short(name) for name in LIFE_HISTORY])
    axis.set(ylim=(len(LIFE_HISTORY) - 0.5, -0.5), xlabel="Log-log slope")


def phylogenetic(tables: Tables) -> Figure:
    fits = tables["phylogenetic"]
    fitted = fits[(fits["x"] == X) & (fits["y"] == "lro_var") & fits["slope"].notna()]
    models = tables["luck"].merge(tables["phylogenetic_species"].query("matched")).set_index("tip")
    models = models[models["group"].isin(fitted["group"])]
    if not (groups := main_groups(models)):
        return style.message("Too few species are on the tree")
    figure = style.new_figure(5.6)
    top, bottom = style.stacked(figure, 3.1, 2.5)
    above = top.subplots(1, len(groups), squeeze=False)[0]
    for axis, (group, rows) in zip(above, groups.items(), strict=True):
        off = _headline(axis, rows, fits[fits["group"] == group])
        title = f"{group.capitalize()}: {fitted.set_index('group')['n_species'][group]:,} species"
        axis.set_title(title + f", {off} points off scale" * bool(off))
    below = bottom.subplots(1, len(RESPONSES), sharey=True)
    for axis, response in zip(below, RESPONSES, strict=True):
        _slopes(axis, fits[fits["y"] == response], list(groups))
        axis.set_title(heatmap.two_lines(short(response)))
    bottom.legend(*below[0].get_legend_handles_labels(), loc="outside lower center", ncols=4)
    return finish(figure, [*above, *below], models)
