"""Varas Enríquez et al. (2022): Figures 1-3, the lifespan histograms and the correlations."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from lifeluck.comparative.variables import commonest_taxa, taxa
from lifeluck.papers.study_figures import cell, finish, group_for, main_groups, screening_funnel
from lifeluck.plots import cloud, heatmap, style
from lifeluck.plots.cloud import Span
from lifeluck.plots.histogram import histogram, histogram_key
from lifeluck.plots.style import Tables

# The paper's "longevity" is over all newborns, which lifeluck calls lifespan
NAMES = {
    "lro_mean": "Raw LRO mean (offspring)",
    "lro_var": "Raw LRO variance (offspring²)",
    "lro_ofs": "Raw LRO variance / mean² (opportunity for selection)",
    "lro_skew": "Raw LRO skewness",
    "lro_kurt": "Raw LRO excess kurtosis",
    "longevity_mean": "Lifespan mean (years)",
    "longevity_sd": "Lifespan s.d. (years)",
    "longevity_cv": "Lifespan CV",
    "longevity_skew": "Lifespan skewness",
    "longevity_kurt": "Lifespan excess kurtosis",
    "generation_mean": "Generation time (years)",
    "generation_sd": "Generation time s.d. (years)",
    "parity": "Parity",
    "maturity_mean": "Age at maturity (years)",
    "maturity_sd": "Age at maturity s.d. (years)",
    "maturity_cv": "Age at maturity CV",
}
SHORT = [name.partition(" (")[0] for name in NAMES.values()]
# The outcomes behind the paper's names for its axes, and the one left over
FAMILIES = {
    "life cycle uncertainty": [
        "lro_ofs",
        "lro_skew",
        "lro_kurt",
        "longevity_skew",
        "longevity_kurt",
    ],
    "life cycle length": ["longevity_mean", "longevity_sd", "generation_mean", "generation_sd"],
    "timing of reproduction": [
        "longevity_cv",
        "parity",
        "maturity_mean",
        "maturity_sd",
        "maturity_cv",
    ],
    "amount of reproduction": ["lro_mean", "lro_var"],
}


def histograms(outcomes: Sequence[str], tables: Tables) -> Figure:
    groups = dict(reversed(main_groups(tables["outcomes"]).items()))  # plants first, as the paper
    figure, axes = style.panels(len(outcomes), len(groups), 7.8, 0.4 + 3.4 * len(groups))
    for row, name in zip(axes, outcomes, strict=True):
        for axis, (group, models) in zip(row, groups.items(), strict=True):
            values = models[name].dropna().round(9)
            tail = 0.1 * (name != "lro_mean" and len(values) >= 10)
            ends = values.quantile([0, 1 - tail]).dropna()
            edges = np.histogram_bin_edges(ends, 24)
            median = cell(tables["table1"], "median", group=group, outcome=name)
            histogram(axis, values, edges.round(9), style.group_colour(group), median)
            title = f"{group.capitalize()}, n = {len(values):,}"
            if np.isfinite(median):
                title += f": median {median:.3g}".replace("-", "−")
            axis.set(xlabel=NAMES[name], title=title, ymargin=0.15)
            style.whole_numbers(axis.yaxis, 3)
        row[0].set_ylabel("Models")
    return finish(figure, axes.flat, tables["outcomes"], histogram_key(figure))


def meaning(loadings: pd.Series) -> str:
    """The family of outcomes with the largest sum of squared loadings."""
    return max(FAMILIES, key=lambda family: (loadings[FAMILIES[family]] ** 2).sum())


def principal_axes(wanted: str, tables: Tables) -> Figure:
    group = group_for(wanted, tables["luck"])
    scores, loadings, variance = (
        tables[name][tables[name]["group"] == group]
        for name in ("pca_scores", "table2", "pca_variance")
    )
    if scores.empty:
        return style.message(f"Too few models of {group} for principal axes")
    scores = scores.merge(tables["luck"], on=["source", "model_id", "group"])
    loadings = loadings.set_index("outcome").loc[list(NAMES), ["pc1", "pc2", "pc3"]]
    shares = dict(zip(loadings, variance["share"], strict=False))
    names = {pc: f"{pc.upper()} ({shares[pc]:.1%}): {meaning(loadings[pc])}" for pc in loadings}
    figure = style.new_figure(5.8)
    axes = figure.subplot_mosaic("AC;BC", width_ratios=[2.3, 1])
    for axis, y in ((axes["A"], "pc2"), (axes["B"], "pc3")):
        key = _scores(axis, scores, y)
        axis.set(xlabel=names["pc1"], ylabel=names[y])
    entries = [(k - 0.46, row, 0.92, value, True) for (row, k), value in np.ndenumerate(loadings)]
    heatmap.cells(axes["C"], entries)
    heatmap.label_grid(axes["C"], SHORT, [pc.upper() for pc in loadings])
    axes["C"].set_title("Loadings")
    return finish(figure, (axes[name] for name in "ABC"), scores, key)


def _scores(axis: Axes, scores: pd.DataFrame, y: str) -> list[Line2D]:
    """Draw one plane, and return its key."""
    across, up = (Span.of(scores[name], log=False, tail=0.015) for name in ("pc1", y))
    cloud.frame(axis, across, up)
    axis.axhline(0, color=style.PALE, linewidth=0.6, zorder=0)
    axis.axvline(0, color=style.PALE, linewidth=0.6, zorder=0)
    common, names = commonest_taxa(scores, 4), taxa(scores)
    parts = {taxon: scores[names == taxon] for taxon in common}
    parts["Others" if common else "All"] = scores[~names.isin(common)]
    colours = [*style.PALETTE[: len(common)], style.GREY]
    off_scale, key = 0, []
    for (name, rows), colour, marker in zip(parts.items(), colours, "osDPX", strict=False):
        if len(rows):
            look: dict = {"color": colour, "marker": marker, "markersize": 3.8}
            off_scale += cloud.dots(axis, rows["pc1"], rows[y], across, up, alpha=0.7, **look)
            key.append(Line2D([], [], linestyle="", mew=0, label=name, **look))
    title = f"{scores['group'][0].capitalize()}: {len(scores):,} models"
    if off_scale:
        title += f", {off_scale:,} off scale\n{_farthest(scores, y, across, up)}"
    axis.set_title(title)
    return key


def _farthest(scores: pd.DataFrame, y: str, across: Span, up: Span) -> str:
    gaps = np.hypot(scores["pc1"] - across.clip(scores["pc1"]), scores[y] - up.clip(scores[y]))
    model = scores.iloc[np.argmax(gaps)]
    place = f"({model['pc1']:.1f}, {model[y]:.1f})".replace("-", "−")
    return f"Farthest: {model['species'] or model['model_id']} {place}"


def correlations(tables: Tables) -> Figure:
    groups, order = main_groups(tables["pearson"]), list(NAMES)
    figure, axes = style.panels(len(groups), 1, 1.4 + 3.2 * len(groups))
    for axis, (group, rows) in zip(axes[:, 0], groups.items(), strict=True):
        entries = [
            (order.index(x) - 0.48, order.index(y) - 1, 0.96, r, p < heatmap.SIGNIFICANCE)
            for x, y, r, p in rows[["x", "y", "r", "p"]].itertuples(index=False)
        ]
        heatmap.cells(axis, entries)
        slanted = {"rotation": 35, "ha": "right", "rotation_mode": "anchor"}
        heatmap.label_grid(axis, SHORT[1:], SHORT[:-1], **slanted)
        axis.set_title(f"{group.capitalize()}, over models. {heatmap.key_to([])}")
    heatmap.colour_bar(figure, axes, "Pearson's r", shrink=0.3)
    return finish(figure, axes.flat, tables["pearson"])


def fig1(tables: Tables) -> Figure:
    return histograms(list(NAMES)[:5], tables)


def fig2(tables: Tables) -> Figure:
    return principal_axes("animals", tables)


def fig3(tables: Tables) -> Figure:
    return principal_axes("plants", tables)


def longevity(tables: Tables) -> Figure:
    return histograms(list(NAMES)[5:10], tables)


def pearson(tables: Tables) -> Figure:
    return correlations(tables)


def funnel(tables: Tables) -> Figure:
    return screening_funnel(tables)
