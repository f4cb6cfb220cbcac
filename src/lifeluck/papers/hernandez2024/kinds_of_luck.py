"""Hernández et al. (2024): which kind of luck is to blame. Figures 3-6, S16 and S17."""

from collections.abc import Sequence
from itertools import product

import numpy as np
import pandas as pd
from matplotlib import ticker
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lifeluck.base.measures import KIND_LABELS, MEASURES, in_words, label
from lifeluck.papers.hernandez2024 import scatter
from lifeluck.papers.study_figures import cell, counted, finish, group_for, main_groups, written
from lifeluck.plots import cloud, style
from lifeluck.plots.cloud import Span
from lifeluck.plots.histogram import histogram, histogram_key
from lifeluck.plots.style import LUCK_COLOURS, Tables

SHOWN_FOR_LRO = ("survival", "growth", "fecundity")
SHOWN_FOR_LIFESPAN = ("survival", "growth", "birth")


def fig3(tables: Tables) -> Figure:
    return _histograms(tables, ["lro_var", "lro_raw_var"], SHOWN_FOR_LRO, log_counts=False)


def fig4(tables: Tables) -> Figure:
    return _along_traits(tables, "animals", ("lambda", "precocity", "iteroparity", "clutch_size"))


def fig5(tables: Tables) -> Figure:
    return _along_traits(tables, "plants", ("lambda", "generation_time", "longevity", "precocity"))


def fig6(tables: Tables) -> Figure:
    return _histograms(tables, ["lro_skew"], SHOWN_FOR_LRO)


def figS16(tables: Tables) -> Figure:
    return _histograms(tables, ["lifespan_var"], SHOWN_FOR_LIFESPAN)


def figS17(tables: Tables) -> Figure:
    return _histograms(tables, ["lifespan_skew"], SHOWN_FOR_LIFESPAN)


def _histograms(
    tables: Tables, measures: Sequence[str], kinds: Sequence[str], log_counts: bool = True
) -> Figure:
    """Draw the shares of each measure: a row for each group, and a column for each kind of luck."""
    groups = main_groups(tables["shares"])
    rows = list(product(measures, groups))
    sharey = "row" if log_counts else "none"
    figure, axes = style.panels(len(rows), len(kinds), 0.3 + 2.2 * len(rows), sharey=sharey)
    for row, (measure, group) in zip(axes, rows, strict=True):
        for axis, kind in zip(row, kinds, strict=True):
            share = f"{measure}_{kind}"
            if MEASURES[measure].statistic == "var":
                edges = np.linspace(0, 1, 41)
            else:
                edges = _central_edges(groups, share)
            median = _summary(tables, group, f"median_share_{share}")
            histogram(axis, groups[group][share], edges, LUCK_COLOURS[kind], median)
            axis.set_title(f"{group.capitalize()}: {KIND_LABELS[kind].lower()}")
            if np.isfinite(median):
                of_species = _summary(tables, group, f"species_median_share_{share}")
                scatter.add_to_title(axis, f"Median model: {written(median, '.0%')}")
                scatter.add_to_title(axis, f"Median species: {written(of_species, '.0%')}")
            axis.set_xlabel(f"% of {in_words(measure)}")
            style.percent(axis.xaxis)
            if log_counts:
                axis.set_ylim(0.6, max(1.5 * len(groups[group]), 10))
                style.log_scale(axis, "y")
            else:
                style.whole_numbers(axis.yaxis, 4)
        row[0].set_ylabel("Models")
    return finish(figure, axes.flat, tables["shares"], histogram_key(figure))


def _summary(tables: Tables, group: str, measure: str) -> float:
    return cell(tables["summary"], "value", group=group, measure=measure)


def _central_edges(groups: scatter.Groups, share: str) -> np.ndarray:
    """Return about 40 bins over the central shares, with 0 and 100% in the middle of theirs."""
    span = Span.of(*(models[share] for models in groups.values()), log=False, tail=0.04)
    low, high = min(span.low, span.high - 0.1), max(span.high, span.low + 0.1)
    middles = ticker.MaxNLocator(60, steps=[1, 2, 2.5, 5, 10]).tick_values(low, high)
    step = middles[1] - middles[0]
    return np.append(middles, middles[-1] + step) - step / 2


def _along_traits(tables: Tables, wanted: str, traits: Sequence[str]) -> Figure:
    """Draw one group's shares of the variance in LRO, with a panel for each trait."""
    models = scatter.models_of(tables)
    group = group_for(wanted, models)
    quartiles = tables["quartiles"][tables["quartiles"]["group"] == group]
    if quartiles.empty:
        return style.message(f"Too few models of {group} to draw this figure")
    models = models[models["group"] == group]
    figure, axes = style.panels(2, 2, 5.6)
    for axis, trait in zip(axes.flat, traits, strict=True):
        count, off_scale = _shares_along(axis, quartiles[quartiles["x"] == trait], models, trait)
        axis.set_title(f"{group.capitalize()}: {counted(count, off_scale)}")
        if trait == "lambda":
            scatter.add_to_title(axis, _fecundity_by_growth(tables, group))
    for axis in axes[:, 0]:
        axis.set_ylabel("Share of weighted LRO variance (%)")
    return finish(figure, axes.flat, quartiles, scatter.key(figure, *KIND_LABELS.values()))


def _fecundity_by_growth(tables: Tables, group: str) -> str:
    """Give fecundity luck's share in shrinking and growing populations, weighted and raw."""
    lines = []
    for trend in ("shrinking", "growing"):
        weighted, raw = (
            _summary(tables, group, f"species_median_share_{measure}_fecundity_{trend}")
            for measure in ("lro_var", "lro_raw_var")
        )
        if np.isfinite(weighted):
            lines.append(f"{weighted:.0%} if {trend} (raw LRO: {written(raw, '.0%')})")
    if not lines:
        return ""
    return "\n".join(["Fecundity luck in the median species:", *lines])


def _shares_along(
    axis: Axes, bins: pd.DataFrame, models: pd.DataFrame, trait: str
) -> tuple[int, int]:
    """Draw a trait's bins. Return the number of models in them, and in those off scale."""
    logarithmic = MEASURES[trait].logarithmic
    # A bin that lies beyond every plausible model would set the axis.
    plausible = models.loc[~models["flagged"], trait]
    is_extreme = (bins["x_median"] > plausible.max()) | (bins["x_median"] < plausible.min())
    shown = ~is_extreme
    if logarithmic:
        shown &= bins["x_median"] > 0
    across = Span.of(bins.loc[shown, "x_median"], log=logarithmic, tail=0)
    up = Span(-0.02, 1.02, log=False)
    cloud.frame(axis, across, up)
    for kind, marker in zip(SHOWN_FOR_LRO, style.MARKERS, strict=False):
        colour = LUCK_COLOURS[kind]
        rows = bins[shown & (bins["luck"] == kind)]
        x = rows["x_median"]
        axis.fill_between(x, rows["q25"], rows["q75"], color=colour, alpha=0.18, linewidth=0)
        axis.plot(x, rows["median"], color=colour, marker=marker, ms=3, label=KIND_LABELS[kind])
        beyond = bins[~shown & (bins["luck"] == kind)]
        cloud.arrowheads(axis, beyond["x_median"], beyond["median"], across, up, colour)
    if trait == "lambda":
        axis.axvline(1, color=style.PALE, linewidth=0.6, zorder=0)
    axis.set_xlabel(label(trait))
    style.percent(axis.yaxis)
    counts = bins["n"].where(bins["luck"] == "survival", 0)  # each kind of luck repeats the bins
    return counts.sum(), counts[~shown].sum()
