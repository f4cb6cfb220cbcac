"""Beyond the paper: how far sampling error could move each model's luck."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from lifeluck.base.measures import label
from lifeluck.comparative.variables import RESPONSES
from lifeluck.papers.study_figures import colours_of, counted, finish, main_groups
from lifeluck.plots import cloud, style
from lifeluck.plots.cloud import Span
from lifeluck.plots.style import Tables

RATIOS = Span(0.01, 100, log=True)
UNRELIABLE = "#999999"


def uncertainty(tables: Tables) -> Figure:
    table = tables["uncertainty"]
    colours = colours_of(main_groups(table))
    usable = table[table["group"].isin(colours) & (table["estimate"] > 0) & table["low"].notna()]
    figure, axes = style.panels(2, 2, 5.6)
    for axis, measure in zip(axes.flat, RESPONSES, strict=True):
        rows = usable[usable["measure"] == measure]
        rows = rows.sample(frac=1, random_state=0)  # so that no group lies on top
        across = Span.of(rows["estimate"])
        cloud.frame(axis, across, RATIOS)
        faintness = float(np.clip((100 / max(len(rows), 1)) ** 0.3, 0.1, 0.8))
        axis.vlines(
            across.clip(rows["estimate"]),
            RATIOS.clip(rows["low"] / rows["estimate"]),
            RATIOS.clip(rows["high"] / rows["estimate"]),
            colors=np.where(rows["reliable"], rows["group"].map(colours), UNRELIABLE),
            linewidth=faintness,
            alpha=faintness,
            rasterized=len(rows) > cloud.MOST_VECTORS,
        )
        axis.axhline(1, color=style.GREY, linewidth=0.6)
        axis.set(xlabel=label(measure), ylabel="95% interval / estimate", title=counted(len(rows)))
    key = [Line2D([], [], color=colours[group], label=group.capitalize()) for group in colours]
    key.append(Line2D([], [], color=UNRELIABLE, label="Unreliable: too few events were seen"))
    return finish(figure, axes.flat, table, key)
