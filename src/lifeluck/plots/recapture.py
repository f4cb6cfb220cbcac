"""The rates of a capture-recapture fit."""

import pandas as pd
from matplotlib.axes import Axes

from lifeluck.plots import style
from lifeluck.plots.results import axis_or_new

NAMES = {"survival": "Survival", "move": "Move", "detection": "Detection", "recovery": "Found dead"}


def rates(axis: Axes | None, table: pd.DataFrame) -> Axes:
    """Draw each `rate` and `level` as its `estimate`, with a line from `low` to `high`."""
    axis = axis_or_new(axis)
    table = table.reset_index(drop=True)
    for k, rate in enumerate(NAMES):
        rows = table[table["rate"] == rate]
        colour = style.PALETTE[k]
        marker = style.MARKERS[k]
        axis.hlines(rows.index, rows["low"], rows["high"], color=colour)
        axis.plot(rows["estimate"], rows.index, marker, color=colour, ms=4, clip_on=False)
    labels = (table["rate"].map(NAMES) + ": " + table["level"]).str.removesuffix(": all")
    axis.set_yticks(table.index, labels, parse_math=False)
    axis.set(xlim=(0, 1), ylim=(len(table) - 0.5, -0.5), xlabel="Chance, with its 95% interval")
    return axis
