"""Tables of correlations as heat maps."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Colormap, LinearSegmentedColormap, Normalize
from matplotlib.figure import FigureBase

from lifeluck.base.measures import short_label
from lifeluck.plots import style

SIGNIFICANCE = 0.05
NOT_SIGNIFICANT = f"In brackets: p ≥ {SIGNIFICANCE}"


def _colours() -> Colormap:
    return LinearSegmentedColormap.from_list("diverging", [style.BLUE, "#F4F4F4", style.VERMILION])


def colour_bar(figure: FigureBase, axes: Any, label: str, **options: Any) -> None:
    """Put the key to the colours of `draw` beside some panels."""
    scale = ScalarMappable(Normalize(-1, 1), _colours())
    style.colour_bar(figure, scale, axes, label, ticks=[-1, -0.5, 0, 0.5, 1], **options)


def draw(
    axis: Axes,
    values: pd.DataFrame,
    significant: pd.DataFrame | None = None,
    text_size: str = "small",
    **column_style: Any,
) -> None:
    """Draw a table of values from −1 to 1, labelled by its index and columns.

    A value that is not `significant` is uncoloured and in brackets, and a missing one is blank.
    `column_style` sets the look of the columns' labels.
    """
    values = values.astype(float)
    if values.isna().all(axis=None):
        style.say(axis, "Too few to correlate")
        return
    numbers = values.map(_two_decimals)
    colours, colour_map = values, _colours()
    if significant is not None:
        numbers = numbers.where(significant, "(" + numbers + ")")
        colours = values.where(significant, 0)

    # seaborn draws the whole figure to see whether labels overlap, which is slow and needless here.
    page: Any = axis.get_figure(root=True)
    page.set_visible(False)
    sns.heatmap(
        colours,
        mask=values.isna(),
        annot=numbers,
        fmt="",
        annot_kws={"size": text_size, "in_layout": False},
        cmap=colour_map,
        vmin=-1,
        vmax=1,
        cbar=False,
        linewidths=0.8,
        xticklabels=False,
        yticklabels=False,
        ax=axis,
    )
    page.set_visible(True)
    # seaborn writes in white on colours that are still pale.
    for text, value in zip(axis.texts, colours.to_numpy()[values.notna()], strict=True):
        brightness = np.dot(colour_map((value + 1) / 2)[:3], [0.3, 0.59, 0.11])
        text.set_color("white" if brightness < 0.45 else "black")
    axis.tick_params(length=0)
    axis.set_xticks(np.arange(values.shape[1]) + 0.5, values.columns, **column_style)
    axis.set_yticks(np.arange(values.shape[0]) + 0.5, values.index, rotation=0)
    axis.set(xlabel="", ylabel="")


def _two_decimals(value: float) -> str:
    return f"{value:z.2f}".replace("0.", ".").replace("-", "−")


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
    """Draw a table with the columns group, x, y, tau and p, with a slice of a cell for each group.

    The measure x names the row, and y the column.
    """
    slices = pd.MultiIndex.from_product([columns, groups])
    tau, p = (
        taus.pivot(index="x", columns=["y", "group"], values=name)
        .reindex(index=rows, columns=slices)
        .rename(index=short_label)
        .set_axis(range(len(slices)), axis="columns")
        for name in ("tau", "p")
    )
    draw(axis, tau, p < SIGNIFICANCE, "small" if len(groups) < 3 else "xx-small")
    if tau.notna().any(axis=None):
        edges = len(groups) * np.arange(len(columns))
        axis.set_xticks(edges + len(groups) / 2, [two_lines(short_label(y)) for y in columns])
        axis.vlines(edges[1:], 0, len(rows), color="white", linewidth=5)


def key_to(groups: Sequence[str], p_values: pd.Series) -> str:
    """Explain the slices of a `tau_grid`, and its brackets if any of the p-values needs them."""
    sentences = []
    if len(groups) > 1:
        sentences.append(f"In each cell, from the left: {', '.join(groups)}")
    if (p_values >= SIGNIFICANCE).any():
        sentences.append(NOT_SIGNIFICANT)
    return ". ".join(sentences)
