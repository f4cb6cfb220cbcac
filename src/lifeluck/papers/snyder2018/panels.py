"""The kinds of panel that the models of Snyder & Ellner (2018) share."""

from collections.abc import Mapping, Sequence

import matplotlib as mpl
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure, FigureBase
from matplotlib.ticker import MaxNLocator

from lifeluck.papers.case_figures import finish
from lifeluck.plots import style
from lifeluck.plots.look import shades


def lro_quantile(rows: pd.DataFrame, share: float) -> float:
    """Return the least raw LRO that this share of individuals does not exceed."""
    return rows.loc[rows["cumulative"] >= share, "lro"].min()


def central(rows: pd.DataFrame) -> pd.DataFrame:
    """Keep the rows from the 5th percentile of raw LRO to the 95th."""
    first, last = lro_quantile(rows, 0.05), lro_quantile(rows, 0.95)
    return rows[rows["lro"].between(first, np.nan_to_num(last, nan=np.inf))]


def densities(figure: Figure, parts: Mapping[Axes, pd.DataFrame], x: str, y: str) -> None:
    """Draw the density of y given x, with its mean. The panels share one colour scale."""
    rows = pd.concat(parts.values())
    levels = MaxNLocator(9, steps=[1, 2, 5, 10]).tick_values(0, rows["density"].max())
    seen = rows.loc[rows["density"] > levels[1] / 3, y]
    for axis, part in parts.items():
        grid = part.pivot(index=y, columns=x, values="density")
        filled = axis.contourf(grid.columns, grid.index, grid, levels, cmap=shades(style.BLUE))
        mean = grid.index.to_numpy() @ grid / grid.sum()
        axis.plot(grid.columns, mean, color=style.ORANGE, label="Mean")
        axis.set_ylim(seen.min(), seen.max())
    axis.legend(loc="upper left")
    style.colour_bar(figure, filled, list(parts), "Probability density")


def courses(
    figure: FigureBase,
    axes: Sequence[Axes],
    rows: pd.DataFrame,
    labels: Mapping[str, str],
    trait: str,
) -> None:
    """Draw each column in `labels` by age, with a curve for each percentile of the trait."""
    percentiles = rows.groupby("percentile")
    colours = mpl.colormaps[mpl.rcParams["image.cmap"]](np.linspace(0, 0.85, len(percentiles)))
    for axis, (column, label) in zip(axes, labels.items(), strict=False):
        for (percentile, course), colour in zip(percentiles, colours, strict=True):
            look = {"color": colour, "linewidth": 2.2 if percentile == 50 else 1}
            axis.plot(course["age"], course[column], label=f"{percentile}th", **look)
        axis.set(xlabel="Age (years)", ylabel=label)
    handles = axes[0].get_legend_handles_labels()
    figure.legend(*handles, loc="outside lower center", ncols=5, title=f"Percentile of {trait}")


def headed(figure: Figure, rows: pd.DataFrame, heading: str = "") -> Figure:
    """Letter the panels under a heading, by default the species. A stand-in is named instead."""
    finish(figure)
    figure.suptitle(
        heading or rows["species"].iloc[0], style="normal" if heading else "italic", size="medium"
    )
    return style.flagged(figure, rows)
