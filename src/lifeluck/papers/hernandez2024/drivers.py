"""Beyond the paper: the vital rates that luck is most elastic to, and what treatments do to it."""

from itertools import product

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lifeluck.base.measure_words import described, rate_name
from lifeluck.base.names import LABELS
from lifeluck.comparative.variables import by_group
from lifeluck.plots import cloud, style
from lifeluck.plots.drivers import RATE_COLOURS
from lifeluck.plots.style import Tables

MEASURES = ("lifespan_var", "lro_raw_var", "lro_var")
RATES = {"survival": "o", "growth": "P", "shrinkage": "s", "fecundity": "D"}  # and their markers
ELASTICITIES = cloud.Span(-6, 1500, log=False)
RATIOS = cloud.Span(1 / 300, 300, log=True)
CHANGED = {
    "lifespan_mean": "Mean lifespan",
    "lifespan_var": "Lifespan variance",
    "lro_raw_mean": "Mean raw LRO",
    "lro_raw_var": "Raw LRO variance",
    "lro_var": "Weighted LRO variance",
    "opportunity": "Raw LRO variance / mean²",
}
PAIRS = {
    "all": ("All pairs", "black"),
    "same site and year": ("Same site and year", style.GREY),
    "lower lambda": ("λ lower than the control's", style.ORANGE),
    "higher lambda": ("λ higher than the control's", style.SKY),
}


def drivers(tables: Tables) -> Figure:
    table = tables["driver_species"]
    groups, across = list(by_group(table)), cloud.Span.of(table["generation_time"])
    figure, axes = style.panels(
        len(groups), len(MEASURES), 0.7 + 2.3 * len(groups), sharex=True, sharey=True
    )
    for axis, ((group, rows), measure) in zip(axes.flat, product(groups, MEASURES), strict=True):
        for rate, marker in RATES.items():
            x, y, colour = rows["generation_time"], rows[f"{measure}_{rate}"], RATE_COLOURS[rate]
            look: dict = {"color": colour, "marker": marker, "label": rate_name(rate)}
            cloud.dots(axis, x, y, across, ELASTICITIES, **look)
            cloud.running_median(axis, x, y, color=colour, label="_", zorder=3)
        axis.set_title(f"{group.capitalize()}, {len(rows):,} species\n{described(measure)}")
    axes[0, 0].set_yscale("symlog", linthresh=1, linscale=0.6)
    ticks = [-1, 0, 1, 10, 100, 1000]
    axes[0, 0].set_yticks(ticks, [f"{tick:,}".replace("-", "−") for tick in ticks])
    axes[0, 0].set_yticks([], minor=True)
    cloud.frame(axes[0, 0], across, ELASTICITIES)
    for axis in axes[:, 0]:
        axis.set_ylabel("Elasticity")
    for axis in axes[-1]:
        axis.set_xlabel(LABELS["generation_time"])
    handles = axes[0, 0].get_legend_handles_labels()
    legend = figure.legend(*handles, loc="outside lower center", ncols=4, markerscale=2)
    for handle in filter(None, legend.legend_handles):
        handle.set_alpha(1)
    style.letter(axes.flat)
    return figure


def treatments(tables: Tables) -> Figure:
    groups = list(by_group(tables["treatment_summary"]))
    figure, axes = style.panels(1, len(groups), 4.0, sharex=True, sharey=True)
    for axis, (group, rows) in zip(axes.flat, groups, strict=True):
        _ratios(axis, rows[rows["measure"].isin(CHANGED)])
        counts = f"{rows['n_pairs'].max():,} pairs, {rows['n_species'].max():,} species"
        axis.set(title=f"{group.capitalize()}: {counts}", xlabel="Treatment / control")
    axes[0, 0].set_yticks(range(len(CHANGED)), CHANGED.values())
    cloud.frame(axes[0, 0], RATIOS, cloud.Span(len(CHANGED) - 0.5, -0.5, log=False))
    figure.legend(*axes[0, 0].get_legend_handles_labels(), loc="outside lower center", ncols=4)
    style.letter(axes.flat)
    return figure


def _ratios(axis: Axes, rows: pd.DataFrame) -> None:
    rules = np.arange(1, len(CHANGED)) - 0.5
    axis.hlines(rules, RATIOS.low, RATIOS.high, style.PALE, linewidth=0.5)
    axis.axvline(1, color=style.GREY, linewidth=0.6)
    up = cloud.Span(-1, len(CHANGED), log=False)
    for k, (pairs, (label, colour)) in enumerate(PAIRS.items()):
        own = rows[rows["pairs"] == pairs]
        places = own["measure"].map(list(CHANGED).index) + 0.2 * (k - 1.5)
        axis.hlines(places, RATIOS.clip(own["low"]), RATIOS.clip(own["high"]), colour, linewidth=1)
        look: dict = {"color": colour, "marker": style.MARKERS[k], "label": label, "alpha": 1}
        cloud.dots(axis, own["ratio"], places, RATIOS, up, **look)
