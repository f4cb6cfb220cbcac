"""Correlation tables as colours, with a slice of each cell for each group."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import PolyCollection
from matplotlib.colors import Colormap, LinearSegmentedColormap, Normalize
from matplotlib.figure import FigureBase

from lifeluck.base.names import short
from lifeluck.plots import style

SIGNIFICANCE = 0.05
Cell = tuple[float, float, float, float, bool]


def diverging(middle: str = "white") -> Colormap:
    """From the palette's first colour to its second."""
    return LinearSegmentedColormap.from_list("diverging", [style.BLUE, middle, style.VERMILION])


def scale() -> ScalarMappable:
    """The colours of correlations."""
    return ScalarMappable(Normalize(-1, 1), diverging())


def colour_bar(figure: FigureBase, axes: Any, label: str, **options: Any) -> None:
    style.colour_bar(figure, scale(), axes, label, ticks=[-1, -0.5, 0, 0.5, 1], **options)


def signed(value: float) -> str:
    """Two decimals, without the leading zero."""
    return f"{value:z.2f}".replace("0.", ".").replace("-", "−") if np.isfinite(value) else "–"


def cells(axis: Axes, entries: Sequence[Cell], size: float | str = "small") -> None:
    """Each entry is a cell's left edge, row, width, value and whether it is significant.

    A significant value is coloured, and any other is lightly hatched.
    """
    left, row, width, value, significant = np.array(entries, float).reshape(-1, 5).T
    if np.isnan(value).all():
        return style.say(axis, "Too few to correlate")
    solid, faces = significant == 1, scale().to_rgba(value)
    x = left[:, None] + width[:, None] * [0, 1, 1, 0]
    boxes = np.stack([x, row[:, None] + [-0.45, -0.45, 0.45, 0.45]], axis=2)
    for chosen, look in (
        (solid, {"facecolors": faces[solid], "edgecolors": "white"}),
        (~solid, {"facecolors": "white", "edgecolors": "#DDDDDD", "hatch": "/////"}),
    ):
        axis.add_collection(PolyCollection(boxes[chosen], linewidths=0.4, **look))
    dark = faces[:, :3] @ [0.3, 0.59, 0.11] < 0.45
    inks = np.where(solid, np.where(dark, "white", "black"), style.GREY).tolist()
    centred: dict[str, Any] = {"ha": "center", "va": "center", "size": size, "in_layout": False}
    for across, down, number, ink in zip(left + width / 2, row, value, inks, strict=True):
        axis.text(across, down, signed(number), color=ink, **centred)


def label_grid(
    axis: Axes, rows: Sequence[str], columns: Sequence[str], **column_style: Any
) -> None:
    axis.set(xlim=(-0.5, len(columns) - 0.5), ylim=(len(rows) - 0.5, -0.5))
    axis.tick_params(bottom=False, left=False, length=0)
    axis.set_xticks(range(len(columns)), columns, **column_style)
    axis.set_yticks(range(len(rows)), rows)
    axis.grid(False)
    axis.spines[:].set_visible(False)


def two_lines(text: str) -> str:
    """Break a label at the space nearest its middle."""
    spaces = [k for k, character in enumerate(text) if character == " "]
    if not spaces:
        return text
    cut = min(spaces, key=lambda k: abs(2 * k - len(text)))
    return f"{text[:cut]}\n{text[cut + 1 :]}"


def tau_grid(
    axis: Axes,
    taus: pd.DataFrame,
    rows: Sequence[str],
    columns: Sequence[str],
    groups: Sequence[str],
) -> None:
    """Draw a table with the columns group, x, y, tau and p. x names the row and y the column."""
    width = 0.92 / len(groups)
    shown = taus[taus["group"].isin(groups) & taus["x"].isin(rows) & taus["y"].isin(columns)]
    entries = [
        (
            columns.index(y) - 0.46 + groups.index(group) * width,
            rows.index(x),
            width,
            tau,
            p < SIGNIFICANCE,
        )
        for group, x, y, tau, p in shown[["group", "x", "y", "tau", "p"]].itertuples(index=False)
    ]
    cells(axis, entries, "small" if len(groups) < 3 else "xx-small")
    label_grid(axis, [short(name) for name in rows], [two_lines(short(name)) for name in columns])


def key_to(groups: Sequence[str]) -> str:
    order = f"In each cell: {' | '.join(groups)}. " * (len(groups) > 1)
    return f"{order}Hatched: p ≥ {SIGNIFICANCE}"
