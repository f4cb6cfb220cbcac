"""Hernández et al. (2024): which kind of luck is to blame. Figures 3-6, S16 and S17."""

from collections.abc import Sequence

import numpy as np
from matplotlib import ticker
from matplotlib.figure import Figure

from lifeluck.base.names import LABELS, LINEAR, LUCKS, short
from lifeluck.papers.hernandez2024 import scatter
from lifeluck.papers.study_figures import cell, finish, group_for, main_groups
from lifeluck.plots import cloud, style
from lifeluck.plots.cloud import Span
from lifeluck.plots.histogram import histogram, histogram_key
from lifeluck.plots.style import LUCK_COLOURS, Tables

OF_LRO = ("survival", "growth", "fecundity")
OF_LIFESPAN = ("survival", "growth", "birth")


def histograms(measure: str, kinds: Sequence[str], tables: Tables, log: bool = True) -> Figure:
    """A row for each group, and a column for each kind of luck."""
    groups = main_groups(tables["shares"])
    figure, axes = style.panels(len(groups), len(kinds), 0.3 + 2.05 * len(groups))
    for column, kind in zip(axes.T, kinds, strict=True):
        name = f"{measure}_{kind}"
        edges = np.linspace(0, 1, 41) if measure.endswith("var") else _edges(groups, name)
        for axis, (group, models) in zip(column, groups.items(), strict=True):
            median, by_species = (
                cell(tables["summary"], "value", group=group, measure=f"{unit}median_share_{name}")
                for unit in ("", "species_")
            )
            histogram(axis, models[name], edges, LUCK_COLOURS[kind], median)
            axis.set_title(
                f"{group.capitalize()}: {LUCKS[kind].lower()}{_medians(median, by_species)}"
            )
            style.percent(axis.xaxis)
            if log:
                axis.set_ylim(0.6, max(1.5 * len(models), 10))
                style.log_scale(axis, "y")
            else:
                style.whole_numbers(axis.yaxis, 4)
    for axis in axes[:, 0]:
        axis.set_ylabel("Models")
    for axis in axes[-1]:
        axis.set_xlabel(
            f"Share of {short(measure)[0].lower()}{short(measure)[1:]} (%)".replace(
                " LRO ", " LRO\n"
            )
        )
    return finish(figure, axes.flat, tables["shares"], histogram_key(figure))


def _edges(groups: scatter.Groups, name: str) -> np.ndarray:
    """About 40 bins over the central shares, with 0 and 100% in the middle of theirs."""
    span = Span.of(*(models[name] for models in groups.values()), log=False, tail=0.04)
    low, high = min(span.low, span.high - 0.1), max(span.high, span.low + 0.1)
    middles = ticker.MaxNLocator(60, steps=[1, 2, 2.5, 5, 10]).tick_values(low, high)
    step = middles[1] - middles[0]
    return np.append(middles, middles[-1] + step) - step / 2


def _medians(models: float, species: float) -> str:
    if np.isnan(models):
        return ""
    text = f"\nmedian {models:z.0%}" + f"; by species {species:z.0%}" * int(np.isfinite(species))
    return text.replace("-", "−")


def along_traits(wanted: str, traits: Sequence[str], tables: Tables) -> Figure:
    models = scatter.models_of(tables)
    group = group_for(wanted, models)
    quartiles = tables["quartiles"][tables["quartiles"]["group"] == group]
    if quartiles.empty:
        return style.message(f"Too few models of {group} to draw this figure")
    flagged = models[models["flagged"] & (models["group"] == group)]
    figure, axes = style.panels(2, 2, 5.0)
    up = Span(-0.07, 1.02, log=False)
    for axis, x in zip(axes.flat, traits, strict=True):
        binned = quartiles[(quartiles["x"] == x) & ((quartiles["x_median"] > 0) | (x in LINEAR))]
        across = Span.of(binned["x_median"], log=x not in LINEAR, tail=0)
        cloud.frame(axis, across, up)
        for kind, marker in zip(OF_LRO, style.MARKERS, strict=False):
            rows, colour = binned[binned["luck"] == kind], LUCK_COLOURS[kind]
            at, look = rows["x_median"], {"color": colour, "marker": marker, "markersize": 3}
            axis.fill_between(at, rows["q25"], rows["q75"], color=colour, alpha=0.18, linewidth=0)
            axis.plot(at, rows["median"], label=LUCKS[kind], **look)
        marked = flagged[x].dropna()
        scatter.mark_flagged(axis, marked, np.full(len(marked), -0.04), across, up)
        if x == "lambda":
            axis.axvline(1, color=style.PALE, linewidth=0.6, zorder=0)
        count = binned.loc[binned["luck"] == OF_LRO[0], "n"].sum()
        title = scatter.heading(group, count, 0) + f", {len(marked):,} flagged" * bool(len(marked))
        axis.set(xlabel=LABELS[x], title=title)
        style.percent(axis.yaxis)
    for axis in axes[:, 0]:
        axis.set_ylabel("Share of weighted LRO variance (%)")
    return finish(figure, axes.flat, quartiles, scatter.key(figure, *LUCKS.values()))


def fig3(tables: Tables) -> Figure:
    return histograms("lro_var", OF_LRO, tables, log=False)


def fig4(tables: Tables) -> Figure:
    return along_traits("animals", ("lambda", "precocity", "iteroparity", "clutch_size"), tables)


def fig5(tables: Tables) -> Figure:
    return along_traits("plants", ("lambda", "generation_time", "longevity", "precocity"), tables)


def fig6(tables: Tables) -> Figure:
    return histograms("lro_skew", OF_LRO, tables)


def figS16(tables: Tables) -> Figure:
    return histograms("lifespan_var", OF_LIFESPAN, tables)


def figS17(tables: Tables) -> Figure:
    return histograms("lifespan_skew", OF_LIFESPAN, tables)
