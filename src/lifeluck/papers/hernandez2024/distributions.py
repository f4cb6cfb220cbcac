"""Beyond the paper: the whole distribution of offspring numbers, across taxa."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lifeluck.base.measures import label
from lifeluck.papers.study_figures import (
    colours_of,
    finish,
    main_groups,
    median_species,
    species_by_taxon,
)
from lifeluck.plots import ranges, style
from lifeluck.plots.cloud import Span
from lifeluck.plots.style import Tables

SHOWN = {
    "p_zero": "Chance of no offspring",
    "gini": "Gini index of raw LRO",
    "bimodal": "Share with several peaks",
}
MOMENTS = ["lro_raw_var", "lro_raw_skew"]
ZERO_TO_ONE = Span(-0.03, 1.03, log=False)


def distributions(tables: Tables) -> Figure:
    key = ["source", "model_id"]
    models = tables["luck"].merge(tables["distributions"][[*key, *SHOWN]], on=key)
    models = models.dropna(subset=["gini"]).astype({"bimodal": float})
    if models.empty:
        return style.message()
    species, colours = species_by_taxon(models, ["p_zero", "gini"])
    heights = 1.3 + 0.17 * len(colours), 4.4
    figure = style.new_figure(sum(heights))
    top, bottom = style.stacked(figure, *heights)

    by_taxon = top.subplots(1, 3, sharey=True)
    for axis, column in zip(by_taxon, ["p_zero", "gini"], strict=False):
        ranges.by_class(axis, species[column], species["label"], colours, ZERO_TO_ONE)
        axis.set_title(median_species(species, column, ".0%"))
    peaks, _ = species_by_taxon(models, ["bimodal"], "mean")
    shares = peaks.groupby("label")["bimodal"].mean()[list(colours)]
    by_taxon[2].barh(range(len(shares)), shares, 0.6, color=list(colours.values()))
    by_taxon[2].set_title("Mean over species")
    for axis, name in zip(by_taxon, SHOWN.values(), strict=True):
        axis.set(xlabel=f"{name} (%)", xlim=(0, ZERO_TO_ONE.high), xticks=[0, 0.5, 1])
        style.percent(axis.xaxis)
    top.legend(handles=ranges.key(by_taxon), loc="outside lower center", ncols=3)

    trends = bottom.subplots(2, 3)
    for row, moment in zip(trends, MOMENTS, strict=True):
        for axis, column in zip(row, SHOWN, strict=True):
            _against_moment(axis, models[models[moment] > 0], moment, column)
    bottom.legend(*trends[0, 0].get_legend_handles_labels(), loc="outside lower center", ncols=3)
    return finish(figure, [*by_taxon, *trends.flat], models)


def _against_moment(axis: Axes, models: pd.DataFrame, moment: str, column: str) -> None:
    """Draw a column against the variance or skewness of LRO, with a line for each group."""
    groups = main_groups(models)
    for (group, rows), marker in zip(groups.items(), style.MARKERS, strict=False):
        look = {"color": colours_of(groups)[group], "marker": marker, "label": group.capitalize()}
        ranges.along(axis, rows[moment], rows[column], average=column == "bimodal", **look)
    if groups:
        style.log_scale(axis, "x")
    axis.set(xlabel=label(moment), ylabel=f"{SHOWN[column]} (%)", yticks=[0, 0.5, 1])
    axis.set_ylim(ZERO_TO_ONE.low, ZERO_TO_ONE.high)
    style.percent(axis.yaxis)
