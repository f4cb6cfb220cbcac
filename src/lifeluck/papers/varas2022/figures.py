"""Varas Enríquez et al. (2022): Figures 1-3, the lifespan histograms and the correlations."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from lifeluck.comparative.variables import commonest_taxa, taxa
from lifeluck.papers.study_figures import (
    cell,
    counted,
    finish,
    group_for,
    main_groups,
    screening_funnel,
    written,
)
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
SHORT = {outcome: name.partition(" (")[0] for outcome, name in NAMES.items()}
# The outcomes behind each of the paper's names for its axes. The last name is ours.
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
TAXON_COLOURS = (style.BLUE, style.VERMILION, style.GREEN, style.PURPLE)


def fig1(tables: Tables) -> Figure:
    return _histograms(tables, [name for name in NAMES if name.startswith("lro_")])


def fig2(tables: Tables) -> Figure:
    return _principal_axes(tables, "animals")


def fig3(tables: Tables) -> Figure:
    return _principal_axes(tables, "plants")


def longevity(tables: Tables) -> Figure:
    return _histograms(tables, [name for name in NAMES if name.startswith("longevity_")])


def funnel(tables: Tables) -> Figure:
    return screening_funnel(tables)


def pearson(tables: Tables) -> Figure:
    groups, order = main_groups(tables["pearson"]), list(NAMES)
    figure, axes = style.panels(len(groups), 1, 1.4 + 3.3 * len(groups))
    for axis, (group, rows) in zip(axes.flat, groups.items(), strict=True):
        logged = {*rows.loc[rows["log_x"], "x"], *rows.loc[rows["log_y"], "y"]}
        labels = {name: f"{SHORT[name]}*" if name in logged else SHORT[name] for name in order}
        r, p = (
            rows.pivot(index="y", columns="x", values=name)
            .reindex(index=order[1:], columns=order[:-1])
            .rename(index=labels, columns=labels)
            for name in ("r", "p")
        )
        slanted = {"rotation": 35, "ha": "right", "rotation_mode": "anchor"}
        heatmap.draw(axis, r, p < heatmap.SIGNIFICANCE, "x-small", **slanted)
        axis.set_title(f"{group.capitalize()}, among models")
    figure.supxlabel(f"* As logarithms. {heatmap.NOT_SIGNIFICANT}")
    heatmap.colour_bar(figure, axes, "Pearson's r", shrink=0.3)
    return finish(figure, axes.flat, tables["pearson"])


def _histograms(tables: Tables, outcomes: Sequence[str]) -> Figure:
    """Draw a row for each outcome, whose groups share their bins."""
    groups = dict(reversed(main_groups(tables["outcomes"]).items()))  # plants first, as the paper
    figure, axes = style.panels(len(outcomes), len(groups), 7.8, 0.4 + 3.4 * len(groups))
    for row, outcome in zip(axes, outcomes, strict=True):
        samples = [models[outcome].dropna() for models in groups.values()]
        # Skewness and kurtosis can be negative. A few such values go to the bar at the left end.
        log = bool((pd.concat(samples) > 0).mean() > 0.9)
        span = Span.of(*samples, log=log, tail=0.01)
        spacing = np.geomspace if log else np.linspace
        edges = spacing(span.low, span.high, 31)
        for axis, group, values in zip(row, groups, samples, strict=True):
            median = cell(tables["table1"], "median", group=group, outcome=outcome)
            histogram(axis, values, edges, style.group_colour(group), median, log)
            title = f"{group.capitalize()}, n = {len(values):,}"
            if np.isfinite(median):
                title += f": median {written(median, '.3g')}"
            axis.set(xlabel=NAMES[outcome], title=title, ymargin=0.15)
            style.whole_numbers(axis.yaxis, 3)
        row[0].set_ylabel("Models")
    return finish(figure, axes.flat, tables["outcomes"], histogram_key(figure))


def meaning(loadings: pd.Series) -> str:
    """Return the family of outcomes with the largest sum of squared loadings."""
    return max(FAMILIES, key=lambda family: (loadings[FAMILIES[family]] ** 2).sum())


def _principal_axes(tables: Tables, wanted: str) -> Figure:
    """Draw one group's models on the first three principal components, beside the loadings."""
    group = group_for(wanted, tables["luck"])
    scores, loadings, variance = (
        tables[name][tables[name]["group"] == group]
        for name in ("pca_scores", "table2", "pca_variance")
    )
    if scores.empty:
        return style.message(f"Too few models of {group} for principal axes")
    scores = scores.merge(tables["luck"], on=["source", "model_id", "group"])
    loadings = loadings.set_index("outcome").loc[list(NAMES), ["pc1", "pc2", "pc3"]]
    labels = {
        pc: f"{pc.upper()} ({share:.1%}): {meaning(loadings[pc])}"
        for pc, share in zip(loadings, variance["share"], strict=False)
    }
    figure = style.new_figure(5.8)
    axes = figure.subplot_mosaic("AC;BC", width_ratios=[2.3, 1])
    for axis, y in ((axes["A"], "pc2"), (axes["B"], "pc3")):
        key = _scores(axis, scores, y)
        axis.set(xlabel=labels["pc1"], ylabel=labels[y])
    heatmap.draw(axes["C"], loadings.rename(index=SHORT, columns=str.upper))
    axes["C"].set_title("Loadings")
    key += cloud.off_scale_key(figure.axes)
    return finish(figure, [axes[name] for name in "ABC"], scores, key)


def _scores(axis: Axes, scores: pd.DataFrame, y: str) -> list[Line2D]:
    """Draw the models on the first axis and on `y`, and return the key to their taxa."""
    across = Span.of(scores["pc1"], log=False, tail=0.015)
    up = Span.of(scores[y], log=False, tail=0.015)
    cloud.frame(axis, across, up)
    axis.axhline(0, color=style.PALE, linewidth=0.6, zorder=0)
    axis.axvline(0, color=style.PALE, linewidth=0.6, zorder=0)

    common = commonest_taxa(scores, len(TAXON_COLOURS))
    members = {taxon: scores[taxa(scores) == taxon] for taxon in common}
    members["Others" if common else "All"] = scores[~taxa(scores).isin(common)]
    colours = [*TAXON_COLOURS[: len(common)], style.GREY]
    off_scale, key = 0, []
    for (name, rows), colour, marker in zip(members.items(), colours, "osDPX", strict=False):
        if len(rows):
            look: dict = {"color": colour, "marker": marker, "markersize": 3.8}
            off_scale += cloud.dots(axis, rows["pc1"], rows[y], across, up, alpha=0.7, **look)
            key.append(Line2D([], [], linestyle="", mew=0, label=name, **look))

    title = f"{scores['group'].iloc[0].capitalize()}: {counted(len(scores), off_scale)}"
    if off_scale:
        title += f"\n{_farthest(scores, y, across, up)}"
    axis.set_title(title)
    return key


def _farthest(scores: pd.DataFrame, y: str, across: Span, up: Span) -> str:
    """Name the model that lies farthest beyond the axes, and give its place."""
    gaps = np.hypot(scores["pc1"] - across.clip(scores["pc1"]), scores[y] - up.clip(scores[y]))
    model = scores.iloc[np.argmax(gaps)]
    place = f"({written(model['pc1'], '.1f')}, {written(model[y], '.1f')})"
    return f"Farthest: {model['species'] or model['model_id']} {place}"
