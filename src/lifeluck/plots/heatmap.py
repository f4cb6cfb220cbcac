"""Tables of correlations as heat maps."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Colormap, LinearSegmentedColormap, Normalize
from matplotlib.figure import FigureBase

from lifeluck.base.measures import short_label
from lifeluck.plots import style

SIGNIFICANCE = 0.05
NOT_SIGNIFICANT = f"In brackets: p ≥ {SIGNIFICANCE}"
_CENTRED: dict[str, Any] = {"ha": "center", "va": "center", "in_layout": False}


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
    if values.isna().all(axis=None):
        style.say(axis, "Too few to correlate")
        return
    numbers = values.to_numpy(float)
    known = ~np.isnan(numbers)
    bracketed = np.zeros_like(known)
    if significant is not None:
        bracketed = known & ~significant.to_numpy(bool)

    # seaborn.heatmap takes a second to import, and draws the whole figure to test its labels.
    shading = np.where(bracketed, 0, numbers)
    mesh = axis.pcolormesh(shading, cmap=_colours(), vmin=-1, vmax=1, edgecolor="white", lw=0.8)
    brightness = mesh.to_rgba(shading)[..., :3] @ [0.3, 0.59, 0.11]
    for row, column in np.argwhere(known):
        text = f"{numbers[row, column]:z.2f}".replace("0.", ".").replace("-", "−")
        if bracketed[row, column]:
            text = f"({text})"
        ink = "white" if brightness[row, column] < 0.45 else "black"
        axis.text(column + 0.5, row + 0.5, text, color=ink, size=text_size, **_CENTRED)

    axis.invert_yaxis()
    axis.spines[:].set_visible(False)
    axis.tick_params(length=0, bottom=False, left=False)
    axis.set_xticks(np.arange(values.shape[1]) + 0.5, values.columns, **column_style)
    axis.set_yticks(np.arange(values.shape[0]) + 0.5, values.index)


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
