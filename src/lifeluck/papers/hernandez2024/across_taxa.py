"""Beyond the papers: whole distributions, environmental luck and uncertainty, across taxa."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lifeluck.base.names import LABELS
from lifeluck.comparative.variables import by_group, commonest_taxa, taxa
from lifeluck.papers.hernandez2024 import scatter
from lifeluck.pipeline import declare
from lifeluck.plots import style
from lifeluck.plots.funnel import draw_funnel
from lifeluck.plots.style import Tables

Taxa = list[tuple[str, str, pd.DataFrame]]  # label, colour and rows


def _main_taxa(table: pd.DataFrame) -> Taxa:
    found = []
    for group, rows in by_group(table):
        common, names = commonest_taxa(rows, 4), taxa(rows)
        parts = {taxon: rows[names == taxon] for taxon in common}
        parts[f"Other {group}" if common else group.capitalize()] = rows[~names.isin(common)]
        colour = style.group_colour(group)
        found += [
            (f"{name} ({len(part)})", colour, part) for name, part in parts.items() if len(part)
        ]
    return found


def _label_taxa(axis: Axes, found: Taxa) -> None:
    axis.set_yticks(range(len(found)), [name for name, _, _ in found])
    axis.set_ylim(len(found) - 0.5, -0.5)


def _ranges(axis: Axes, found: Taxa, column: str) -> None:
    """Medians, quartiles and the middle 90%."""
    for place, (_, colour, rows) in enumerate(found):
        low, q1, median, q3, high = rows[column].quantile([0.05, 0.25, 0.5, 0.75, 0.95])
        axis.hlines([place, place], [low, q1], [high, q3], colour, linewidths=[0.8, 4])
        axis.plot(median, place, "o", color="white", markeredgecolor="black", markersize=4)


@declare.figure(
    tables=["distributions", "luck"],
    caption=(
        "Inequality, childlessness and bimodality of raw LRO: (A-C) by taxon, as medians, "
        "quartiles and the middle 90% of models; (D-I) against variance and skewness. Bimodality "
        "is averaged over tenths of the models."
    ),
    new=True,
)
def distributions(tables: Tables) -> Figure:
    models = tables["luck"].merge(
        tables["distributions"], on=["source", "model_id"], suffixes=("", "_")
    )
    models = models.dropna(subset=["gini"]).astype({"bimodal": float})
    if models.empty:
        return style.message()
    figure, found = style.new_figure(7.4), _main_taxa(models)
    top, bottom = style.stacked(figure, 2.8, 4.6)
    upper, lower = top.subplots(1, 3, sharey=True), bottom.subplots(2, 3)
    names = {
        "gini": "Gini index of raw LRO",
        "p_zero": "Chance of no offspring",
        "bimodal": "Share with several modes",
    }
    for axis, (column, name) in zip(upper, names.items(), strict=True):
        if column == "bimodal":
            axis.barh(
                range(len(found)),
                [rows[column].mean() for *_, rows in found],
                0.6,
                color=[c for _, c, _ in found],
            )
        else:
            _ranges(axis, found, column)
        axis.set(xlabel=name, xlim=(0, 1.03), xticks=[0, 0.5, 1])
    _label_taxa(upper[0], found)
    for row, x in zip(lower, ("lro_raw_var", "lro_raw_skew"), strict=True):
        for marker, (group, rows) in zip(
            style.MARKERS * 9, list(by_group(scatter.drawable(models, x)))[::-1], strict=False
        ):
            look = {"marker": marker, "color": style.group_colour(group)}
            for axis, column in zip(row[:2], names, strict=False):
                axis.plot(rows[x], rows[column], alpha=0.4, **look, **scatter.DOT)
            tenths = rows.groupby(
                np.minimum(10, max(len(rows) // 10, 1)) * (rows[x].rank() - 1) // len(rows)
            )
            row[2].plot(
                tenths[x].median(),
                tenths["bimodal"].mean(),
                markersize=3,
                label=group.capitalize(),
                **look,
            )
        for axis, name in zip(row, names.values(), strict=True):
            axis.set(xlabel=LABELS[x], ylabel=name, ylim=(-0.03, 1.03))
            style.log_scale(axis, "x" * bool((models[x] > 0).any()))
    bottom.legend(*lower[0, 2].get_legend_handles_labels(), loc="outside lower center", ncols=3)
    style.letter([*upper, *lower.flat])
    return figure


@declare.figure(
    tables=["environments"],
    caption=(
        "The share of LRO variance, skewness and third moment that is environmental luck, at "
        "birth and later, over populations with several yearly models. Sampling error in the "
        "yearly matrices counts as environment."
    ),
    new=True,
)
def environments(tables: Tables) -> Figure:
    table = tables["environments"]
    if table["var"].isna().all():
        return style.message("No kept population has enough yearly models")
    figure, axes = style.panels(2, 3, 5.4, sharey="row", sharex="col")
    measures = {"var": "variance", "skew": "skewness", "mu3": "third moment"}
    for row, (outcome, name) in zip(
        axes, {"lro": "Weighted", "lro_raw": "Raw"}.items(), strict=True
    ):
        found = _main_taxa(table[table["outcome"] == outcome].dropna(subset=["var"]))
        for axis, (measure, word) in zip(row, measures.items(), strict=True):
            _ranges(axis, found, f"{measure}_environmental_share")
            axis.axvline(0, color=style.GREY, linewidth=0.6, zorder=0)
            axis.set(title=f"{name} LRO", xlabel=f"Share of {word} (%)")
            axis.tick_params(labelbottom=True)
            style.percent(axis.xaxis)
        _label_taxa(row[0], found)
    figure.supxlabel(
        "Environmental luck over populations: median, quartiles and middle 90%", size=8
    )
    style.letter(axes.flat)
    return figure


@declare.figure(
    tables=["uncertainty"],
    caption=(
        "Each model's 95% interval from simulated resamples of its rates, relative to its "
        "estimate. Intervals are cut at a hundredfold, and those that reach 0 are left out."
    ),
    new=True,
)
def uncertainty(tables: Tables) -> Figure:
    figure, axes = style.panels(2, 2, 5.6)
    for axis, measure in zip(
        axes.flat, ("lifespan_var", "lro_var", "lifespan_skew", "lro_skew"), strict=True
    ):
        rows = tables["uncertainty"].query("measure == @measure and estimate > 0 and low > 0")
        for group, models in list(by_group(rows))[::-1]:
            bounds = (models[end] / models["estimate"] for end in ("low", "high"))
            axis.vlines(
                models["estimate"],
                *bounds,
                style.group_colour(group),
                linewidth=0.4 if len(rows) > 300 else 0.8,
                alpha=0.4 if len(rows) > 300 else 0.8,
                label=group.capitalize(),
            )
        axis.set(xlabel=LABELS[measure], ylabel="95% interval / estimate")
        if rows.empty:
            style.say(axis)
        else:
            axis.set_ylim(0.01, 100)
            style.log_scale(axis, "xy")
    legend = figure.legend(
        *axes[0, 0].get_legend_handles_labels(), loc="outside lower center", ncols=3
    )
    for line in legend.get_lines():
        line.set(linewidth=2, alpha=1)
    style.letter(axes.flat)
    return figure


@declare.figure(
    tables=["funnel"],
    caption="The records left after each screening criterion, in order.",
)
def funnel(tables: Tables) -> Figure:
    return draw_funnel(tables)
