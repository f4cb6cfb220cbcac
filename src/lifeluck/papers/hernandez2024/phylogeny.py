"""Beyond the paper: luck and life history among species, allowing for their phylogeny."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from scipy.special import stdtrit  # the quantiles of t; scipy.stats takes a second to import

from lifeluck.base.measures import label, short_label
from lifeluck.comparative.variables import LIFE_HISTORY, RESPONSES, logged, species_medians
from lifeluck.papers.study_figures import colours_of, finish, main_groups, written
from lifeluck.plots import cloud, heatmap, style
from lifeluck.plots.cloud import Span
from lifeluck.plots.style import Tables

X = "lifespan_var"
OFFSPRING = {"lro_var": ("Weighted", style.GREY, "o"), "lro_raw_var": ("Raw", style.GREEN, "s")}


def phylogenetic(tables: Tables) -> Figure:
    fits = tables["phylogenetic"]
    fitted = fits[(fits["x"] == X) & (fits["y"] == "lro_var") & fits["slope"].notna()]
    on_tree = tables["phylogenetic_species"].query("matched")
    models = tables["luck"].merge(on_tree).set_index("tip")
    models = models[models["group"].isin(fitted["group"])]
    groups = main_groups(models)
    if not groups:
        return style.message("Too few species are on the tree")
    figure = style.new_figure(6)
    top, bottom = style.stacked(figure, 3.5, 2.5)

    above = top.subplots(1, len(groups), squeeze=False)[0]
    species_counts = fitted.set_index("group")["n_species"]
    for axis, (group, rows) in zip(above, groups.items(), strict=True):
        _variances(axis, rows, fits[fits["group"] == group])
        axis.set_title(f"{group.capitalize()}: {species_counts[group]:,} species")

    below = bottom.subplots(1, len(RESPONSES), sharey=True)
    for axis, measure in zip(below, RESPONSES, strict=True):
        _slopes(axis, fits[fits["y"] == measure], list(groups))
        axis.set_title(heatmap.two_lines(short_label(measure)))
    below[0].set_yticks(range(len(LIFE_HISTORY)), [short_label(name) for name in LIFE_HISTORY])
    key, _ = below[0].get_legend_handles_labels()
    key.append(Line2D([], [], color=style.GREY, label="95% interval"))
    bottom.legend(
        handles=key + cloud.off_scale_key(list(above)), loc="outside lower center", ncols=5
    )
    return finish(figure, [*above, *below], models)


def _variances(axis: Axes, models: pd.DataFrame, fits: pd.DataFrame) -> None:
    """Draw variance in LRO against that in lifespan. `models` are indexed by their tip."""
    species = {y: 10 ** species_medians(logged(models[[X, y]], X, y)) for y in OFFSPRING}
    across = Span.of(species["lro_var"][X])
    up = Span.of(np.concatenate([rows[y] for y, rows in species.items()]))
    key = []
    for y, (name, colour, marker) in OFFSPRING.items():
        fit, x = fits.set_index(["x", "y"]).loc[X, y], species[y][X]
        cloud.dots(axis, x, species[y][y], across, up, color=colour, marker=marker)
        ends = np.array([x.min(), x.max()])
        line = 10**fit.intercept * ends**fit.slope
        axis.plot(ends, line, color=colour, path_effects=style.HALO, label=name)
        text = (
            f"{name} LRO: slope {written(fit.slope)}, phylogenetic signal {fit.pagel_lambda:.2f}\n"
            f"Slope at equal mean LRO: {written(fit.slope_given_mean)}"
        )
        key.append(Line2D([], [], color=colour, marker=marker, markersize=3, label=text))
    cloud.frame(axis, across, up)
    axis.set(xlabel=label(X), ylabel="LRO variance (offspring²)")
    axis.legend(handles=key, loc="upper center", bbox_to_anchor=(0.5, -0.2))


def _slopes(axis: Axes, fits: pd.DataFrame, groups: list[str]) -> None:
    """Draw the slope on each life-history trait, with its 95% interval."""
    for k, (group, colour) in enumerate(colours_of(groups).items()):
        rows = fits[fits["group"] == group].set_index("x").reindex(list(LIFE_HISTORY))
        places = np.arange(len(rows)) + 0.6 * ((k + 0.5) / len(groups) - 0.5)
        margin = rows["se"] * stdtrit(rows["n_species"] - 2, 0.975)
        axis.hlines(places, rows["slope"] - margin, rows["slope"] + margin, color=colour)
        axis.plot(rows["slope"], places, style.MARKERS[k], c=colour, ms=3, label=group.capitalize())
    axis.axvline(0, color=style.GREY, linewidth=0.6, zorder=0)
    axis.set(ylim=(len(LIFE_HISTORY) - 0.5, -0.5), xlabel="Log-log slope")
