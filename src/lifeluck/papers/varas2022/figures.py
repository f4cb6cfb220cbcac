"""Varas Enríquez et al. (2022): Figures 1-3, the longevity histograms and the correlations."""

from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure

from lifeluck.comparative.variables import by_group
from lifeluck.pipeline import declare
from lifeluck.plots import heatmap, style
from lifeluck.plots.funnel import draw_funnel
from lifeluck.plots.style import Tables

NAMES = {
    "lro_mean": "LRO mean (offspring)",
    "lro_var": "LRO variance (offspring²)",
    "lro_ofs": "LRO opportunity for selection",
    "lro_skew": "LRO skewness",
    "lro_kurt": "LRO excess kurtosis",
    "longevity_mean": "Longevity mean (years)",
    "longevity_sd": "Longevity s.d. (years)",
    "longevity_cv": "Longevity CV",
    "longevity_skew": "Longevity skewness",
    "longevity_kurt": "Longevity excess kurtosis",
    "generation_mean": "Generation time (years)",
    "generation_sd": "Generation time s.d. (years)",
    "parity": "Parity",
    "maturity_mean": "Age at maturity (years)",
    "maturity_sd": "Age at maturity s.d. (years)",
    "maturity_cv": "Age at maturity CV",
}
SHORT = [name.partition(" (")[0] for name in NAMES.values()]


def histograms(outcomes: Sequence[str], tables: Tables) -> Figure:
    """As in the paper, long-tailed outcomes lose their lowest and highest tenth."""
    groups = list(by_group(tables["outcomes"]))[::-1]
    figure, axes = style.panels(len(outcomes), len(groups), 7.6, 3.4 * len(groups))
    for row, name in zip(axes, outcomes, strict=True):
        for axis, (group, models) in zip(row, groups, strict=True):
            values = models[name].dropna()
            if trimmed := name != "lro_mean" and len(values) >= 10:
                values = values[values.between(*values.quantile([0.1, 0.9]))]
            axis.hist(
                values.round(9),
                20,
                color=style.group_colour(group),
                edgecolor="white",
                linewidth=0.3,
            )
            title = f"{group.capitalize()}, " + ("middle 80%" if trimmed else f"n = {len(values)}")
            axis.set(xlabel=NAMES[name], ylabel="Models", title=title)
            style.whole_numbers(axis.yaxis, 4)
    style.letter(axes.flat)
    return figure


def principal_axes(group: str, tables: Tables) -> Figure:
    scores, loadings, variance = (
        tables[name][tables[name]["group"] == group]
        for name in ("pca_scores", "table2", "pca_variance")
    )
    if scores.empty:
        return style.message(f"Too few models of {group} for principal axes")
    figure = style.new_figure(5.0)
    axes = figure.subplot_mosaic("AC;BC", width_ratios=[1.5, 1])
    names = [f"PC{k} ({share:.1%})" for k, share in enumerate(variance["share"][:3], 1)]
    for axis, k in ((axes["A"], 2), (axes["B"], 3)):
        axis.axhline(0, color=style.PALE, linewidth=0.6)
        axis.axvline(0, color=style.PALE, linewidth=0.6)
        axis.plot(
            scores["pc1"],
            scores[f"pc{k}"],
            "o",
            markersize=3.5,
            markeredgewidth=0,
            alpha=0.55,
            color=style.group_colour(group),
        )
        axis.set(
            xlabel=names[0], ylabel=names[k - 1], title=f"{group.capitalize()}, n = {len(scores)}"
        )
    values = loadings[["pc1", "pc2", "pc3"]].to_numpy()
    heatmap.cells(
        axes["C"],
        [(k - 0.46, row, 0.92, value, True) for (row, k), value in np.ndenumerate(values)],
        7,
    )
    heatmap.label_grid(axes["C"], SHORT, [heatmap.two_lines(name) for name in names])
    axes["C"].set_title("Loadings")
    style.letter(axes[name] for name in "ABC")
    return figure


def correlations(tables: Tables) -> Figure:
    groups, order = list(by_group(tables["pearson"])), list(NAMES)
    figure, axes = style.panels(len(groups), 1, 1.4 + 3.2 * len(groups), sharex=True)
    for axis, (group, rows) in zip(axes[:, 0], groups, strict=True):
        entries = [
            (order.index(r.x) - 0.48, order.index(r.y) - 1, 0.96, r.r, r.p < 0.05)
            for r in rows.itertuples()
        ]
        heatmap.cells(axis, entries)
        heatmap.label_grid(
            axis, SHORT[1:], SHORT[:-1], rotation=45, ha="right", rotation_mode="anchor"
        )
        axis.set_title(f"{group.capitalize()}. Grey: p ≥ 0.05")
    style.colour_bar(figure, heatmap.SCALE, axes, "Pearson's r", shrink=0.4)
    style.letter(axes.flat)
    return figure


@declare.figure(
    tables=["outcomes"],
    caption="Statistics of LRO over models.",
)
def fig1(tables: Tables) -> Figure:
    return histograms(list(NAMES)[:5], tables)


@declare.figure(
    tables=["pca_scores", "pca_variance", "table2"],
    caption="Animals on the first three principal axes of the sixteen outcomes, and the loadings.",
)
def fig2(tables: Tables) -> Figure:
    return principal_axes("animals", tables)


@declare.figure(
    tables=["pca_scores", "pca_variance", "table2"],
    caption="Plants on the first three principal axes of the sixteen outcomes, and the loadings.",
)
def fig3(tables: Tables) -> Figure:
    return principal_axes("plants", tables)


@declare.figure(
    tables=["outcomes"],
    caption="Statistics of longevity over models.",
)
def longevity(tables: Tables) -> Figure:
    return histograms(list(NAMES)[5:10], tables)


@declare.figure(
    tables=["pearson"],
    caption=(
        "Pearson's r among the sixteen outcomes, as logarithms where all their values are above 0."
    ),
)
def pearson(tables: Tables) -> Figure:
    return correlations(tables)


@declare.figure(
    tables=["funnel"],
    caption="The records left after each screening criterion, in order.",
)
def funnel(tables: Tables) -> Figure:
    return draw_funnel(tables)
