"""Correlation tables as colours, with a slice of each cell for each group."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import PatchCollection
from matplotlib.colors import Normalize
from matplotlib.patches import Rectangle

from lifeluck.base.names import short

SCALE = ScalarMappable(Normalize(-1, 1), "RdBu_r")
NOT_SIGNIFICANT = "#BDBDBD"


def signed(value: float) -> str:
    """Two decimals, without the leading zero."""
    return f"{value:z.2f}".replace("0.", ".").replace("-", "−") if np.isfinite(value) else "too few"


def cells(
    axis: Axes,
    entries: Sequence[tuple[float, float, float, float, bool]],
    size: float | str = "small",
) -> None:
    """Each entry is a cell's left edge, row, width, value and whether it is significant."""
    boxes, colours = [], list[Any]()
    for left, row, width, value, significant in entries:
        boxes.append(Rectangle((left, row - 0.45), width, 0.9))
        colours.append(SCALE.to_rgba(np.array(value)) if significant else NOT_SIGNIFICANT)
        ink = "white" if significant and abs(value) > 0.55 else "black"
        axis.text(
            left + width / 2,
            row,
            signed(value),
            size=size,
            color=ink,
            ha="center",
            va="center",
            in_layout=False,
        )
    axis.add_collection(
        PatchCollection(boxes, facecolors=colours, edgecolors="white", linewidths=0.4)
    )


def label_grid(
    axis: Axes, rows: Sequence[str], columns: Sequence[str], **column_style: Any
) -> None:
    axis.set(xlim=(-0.5, len(columns) - 0.5), ylim=(len(rows) - 0.5, -0.5))
    axis.set_xticks(range(len(columns)), columns, **column_style)
    axis.set_yticks(range(len(rows)), rows)
    axis.tick_params(length=0)
    axis.spines[:].set_visible(False)


def two_lines(text: str) -> str:
    return "\n".join(text.rsplit(" ", 1))


def tau_grid(
    axis: Axes,
    taus: pd.DataFrame,
    rows: Sequence[str],
    columns: Sequence[str],
    groups: Sequence[str],
) -> None:
    """x names the row and y the column."""
    width = 0.92 / len(groups)
    shown = taus[taus["group"].isin(groups) & taus["x"].isin(rows) & taus["y"].isin(columns)]
    entries = [
        (columns.index(y) - 0.46 + groups.index(group) * width, rows.index(x), width, tau, p < 0.05)
        for group, x, y, tau, p in shown[["group", "x", "y", "tau", "p"]].itertuples(index=False)
    ]
    cells(axis, entries)
    label_grid(axis, [short(name) for name in rows], [two_lines(short(name)) for name in columns])


def key_to(groups: Sequence[str]) -> str:
    order = f"In each cell: {' | '.join(groups)}. " * (len(groups) > 1)
    return f"{order}Grey: p ≥ 0.05"
