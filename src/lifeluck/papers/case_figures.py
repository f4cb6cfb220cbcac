"""What the figures of the worked examples share: letters, ticks, and marks on quoted values."""

from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import AutoLocator

from lifeluck.plots import style

LRO = "Raw LRO (offspring)"


def by_measure(summary: pd.DataFrame) -> pd.Series:
    """Return the values of a summary table, by the names of their measures."""
    return summary.set_index("measure")["value"]


def finish(figure: Figure) -> Figure:
    """Put (A), (B)... on the panels, if there are several, and thin out their ticks."""
    panels = [axis for axis in figure.axes if axis.get_label() != "<colorbar>"]
    if len(panels) > 1:
        style.letter(panels)
    for panel in panels:
        for axis in (panel.xaxis, panel.yaxis):
            locator = axis.get_major_locator()
            if isinstance(locator, AutoLocator):  # few ticks but at least four, at round values
                locator.set_params(nbins=6, steps=[1, 2, 5, 10], min_n_ticks=4)
    return figure


def mark(
    axis: Axes, x: float, y: float, text: str, offset: tuple[int, int] = (8, 8), **look: Any
) -> None:
    """Ring a point that a finding quotes, and write beside it. The `offset` is in points."""
    look = {"color": "black"} | look
    ring: dict[str, Any] = {"markerfacecolor": "none", "markeredgewidth": 0.8, "markersize": 5}
    axis.plot(x, y, "o", label="_quoted", clip_on=False, zorder=5, **ring, **look)
    axis.annotate(
        text,
        (x, y),
        offset,
        textcoords="offset points",
        ha="left" if offset[0] >= 0 else "right",
        va="bottom" if offset[1] >= 0 else "top",
        size="small",
        **look,
    )


def rule(axis: Axes, x: float, text: str, side: str = "right", height: float = 0.99) -> None:
    """Draw a dotted line at `x`, with words on one `side`, at a share of the panel's `height`."""
    axis.axvline(x, color=style.GREY, linestyle=":", linewidth=0.9, label="_quoted")
    axis.annotate(
        text,
        (x, height),
        (3, 0) if side == "right" else (-3, 0),
        xycoords=axis.get_xaxis_transform(),
        textcoords="offset points",
        ha="left" if side == "right" else "right",
        va="top",
        size="small",
    )


def remark(axis: Axes, text: str, side: str = "left") -> None:
    """Write in the upper left or right corner of a panel."""
    x = 0.03 if side == "left" else 0.97
    axis.text(x, 0.97, text, ha=side, va="top", size="small", transform=axis.transAxes)
