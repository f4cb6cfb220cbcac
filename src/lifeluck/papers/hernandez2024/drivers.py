"""Beyond the paper: the vital rates that luck is most elastic to."""

import numpy as np
from matplotlib.figure import Figure

from lifeluck.base.measures import in_words, label, rate_label
from lifeluck.papers.study_figures import cell, finish, main_groups
from lifeluck.plots import ranges, style
from lifeluck.plots.style import LUCK_COLOURS, Tables

SHOWN = ("lifespan_var", "lro_raw_var", "lro_var")
RATE_COLOURS = {
    "survival": LUCK_COLOURS["survival"],
    "growth": LUCK_COLOURS["growth"],
    "fecundity": LUCK_COLOURS["fecundity"],
    "shrinkage": style.GREY,
}
TICKS = {-1: "−1", 0: "0", 1: "1", 10: "10", 100: "100", 1000: "1,000"}


def drivers(tables: Tables) -> Figure:
    table = tables["driver_species"]
    groups = main_groups(table)
    height = 0.7 + 2.5 * len(groups)
    figure, axes = style.panels(len(groups), len(SHOWN), height, sharex=True, sharey=True)
    for row, (group, species) in zip(axes, groups.items(), strict=True):
        for axis, measure in zip(row, SHOWN, strict=True):
            for (rate, colour), marker in zip(RATE_COLOURS.items(), style.MARKERS, strict=False):
                if (measure, rate) == ("lifespan_var", "fecundity"):
                    continue  # it is 0, and would hide shrinkage
                look = {"color": colour, "marker": marker, "label": rate_label(rate)}
                elasticities = species[f"{measure}_{rate}"]
                ranges.along(axis, species["generation_time"], elasticities, average=False, **look)
            title = f"{group.capitalize()}: {in_words(measure)}"
            where = {"group": group, "measure": measure, "rate": "survival"}
            share = cell(tables["driver_summary"], "largest", **where)
            if np.isfinite(share):
                title += f"\nMost elastic to survival\nin {share:.0%} of {len(species):,} species"
            axis.set_title(title)
        row[0].set_ylabel("Elasticity")
    for axis in axes[-1]:
        axis.set_xlabel(label("generation_time"))

    first = axes[0, 0]  # the panels share their scales
    first.set_yscale("symlog", linthresh=1, linscale=0.6)
    first.set_yticks(list(TICKS), TICKS.values())
    first.set_yticks([], minor=True)
    first.set_ylim(-2, 1000)
    if table["generation_time"].notna().any():
        style.log_scale(first, "x")
    key, _ = axes[0, -1].get_legend_handles_labels()
    return finish(figure, axes.flat, table, key)
