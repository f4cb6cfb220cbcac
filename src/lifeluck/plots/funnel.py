"""How many records are left after each criterion."""

import numpy as np
from matplotlib.figure import Figure

from lifeluck.plots import style
from lifeluck.plots.style import Tables

KINDS = {"mpm": "matrix models", "ipm": "IPMs"}


def draw_funnel(tables: Tables) -> Figure:
    table = tables["funnel"]
    groups = sorted(set(table["group"]))
    steps = {kind: rows["step"].unique() for kind, rows in table.groupby("kind", sort=False)}
    heights = [len(names) + 3 for names in steps.values()]
    width = 2.2 + 2.5 * len(groups)
    figure, axes = style.panels(
        len(steps),
        len(groups),
        0.4 + 0.17 * sum(heights),
        width,
        sharey="row",
        height_ratios=heights,
    )
    for row, (kind, names) in zip(axes, steps.items(), strict=True):
        for axis, group in zip(row, groups, strict=True):
            left = table.loc[(table["kind"] == kind) & (table["group"] == group), "n"].to_numpy()
            places = np.arange(len(left))
            axis.barh(places, np.append(left[:1], left[:-1]), color=style.PALE)
            axis.barh(places, left, color=style.group_colour(group))
            for place, count in enumerate(left):
                axis.text(1.14 * left[0], place, f"{count:,}", ha="right", va="center", size=7)
            axis.set(
                title=f"{group.capitalize()}: {KINDS[kind]}",
                xlabel="Records left (grey: lost here)",
            )
            axis.set_xlim(0, 1.15 * left.max(initial=1))
            style.whole_numbers(axis.xaxis, 4)
        row[0].set_yticks(range(len(names)), names)
        row[0].set_ylim(len(names) - 0.4, -0.6)
    return figure
