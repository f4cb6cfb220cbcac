"""The two-stage models: Figures 1-3 and S1-S4."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.contour import ContourSet
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, MultipleLocator

from lifeluck.papers.case_figures import LRO, by_measure, remark, rule
from lifeluck.papers.snyder2018 import panels
from lifeluck.plots import style
from lifeluck.plots.look import shades
from lifeluck.plots.style import Tables

PARAMETERS = {
    "s": "Survival to adulthood",
    "L": "Mean adult lifespan (years)",
    "F": "Mean clutch size (offspring)",
    "b": "Annual probability of breeding",
    "d": "Annual probability of dying",
}
LIFESPANS = {
    "semelparous": "",
    "constant": ",\nconstant lifespan",
    "geometric": ",\ngeometric lifespan",
    "gaussian": ",\nGaussian lifespan",
}
TRAITS = {
    "s": "survival to adulthood",
    "L": "mean adult lifespan",
    "F": "mean clutch size",
    "b": "annual probability of breeding",
    "d": "annual probability of dying",
}
LOGGED = ("L", "F")
LEVELS = np.array([0, 1, 2, 5, 7, 10, 20, 30, 40, 50, 100])  # percent


def _contours(axis: Axes, rows: pd.DataFrame, most: float) -> None:
    """Draw labelled lines and shades. Their levels depend on the figure's largest percentage."""
    levels = LEVELS if most > 10 else MaxNLocator(8, steps=[1, 2, 5, 10]).tick_values(0, most)
    bands = np.less(levels, most).sum()
    colours = shades(style.BLUE)(np.linspace(0, 0.5, bands))  # pale, under black labels
    grid = 100 * rows.pivot(index="y", columns="x", values="share")
    x = grid.columns
    y = grid.index
    low = grid.min(axis=None)
    high = grid.max(axis=None)
    names = {side: rows[f"{side}_name"].iloc[0] for side in "xy"}
    axis.set(xlim=(x[0], x[-1]), ylim=(y[0], y[-1]))
    axis.set(xlabel=PARAMETERS[names["x"]], ylabel=PARAMETERS[names["y"]])
    style.log_scale(axis, "".join(side for side, name in names.items() if name in LOGGED))
    if names["y"] == "s":
        axis.yaxis.set_major_locator(MultipleLocator(0.2, offset=0.1))  # the findings quote 0.9
    inner = levels[(levels > low + 1e-6) & (levels < high - 1e-6)]
    axis.contourf(x, y, grid, levels[: len(colours) + 1], colors=colours)
    if len(inner):
        lines = axis.contour(x, y, grid, inner, colors="black", linewidths=0.5)
        places = list(_middles(axis, lines))
        for label in axis.clabel(lines, fmt="%g%%", fontsize="small", manual=places):
            label.set(clip_on=False, in_layout=False)  # the highest line runs along the top
    else:
        words = f"{_range(rows)} everywhere"
        axis.text(0.5, 0.5, words, ha="center", size="small", transform=axis.transAxes)


def _middles(axis: Axes, lines: ContourSet) -> Iterator[np.ndarray]:
    """Yield the middle of each line that has room for a label. Matplotlib may choose an edge."""
    for line in (line for level in lines.allsegs for line in level):
        places = (axis.transData - axis.transAxes).transform(line)
        along = np.hypot(*np.diff(places, axis=0).T).cumsum()
        if len(along) == 0 or along[-1] < 0.2:
            continue
        middle = np.searchsorted(along, along[-1] / 2) + 1
        across, up = places[middle]
        if across > 0.04 and up < 0.99:  # any other label would touch the axis or the title
            yield line[middle]


def _percent(share: float) -> str:
    return f"{share:.1%}" if share < 0.1 else f"{share:.0%}"


def _range(rows: pd.DataFrame) -> str:
    """Word the smallest and the largest share in a panel."""
    low, high = _percent(rows["share"].min()), _percent(rows["share"].max())
    return high if low == high else f"{low} to {high}"


def _surfaces(tables: Tables, name: str) -> Figure:
    table = tables["two_stage_shares"].query("figure == @name")
    parts = table.groupby(["clutch", "lifespan"], sort=False)
    shape = (2, 3) if len(parts) > 2 else (1, 2)
    figure, axes = style.panels(*shape, 0.8 + 2.2 * shape[0], sharex=True, sharey=True)
    for axis, ((clutch, lifespan), rows) in zip(axes.flat, parts, strict=True):
        _contours(axis, rows, 100 * table["share"].max())
        axis.set_title(f"{clutch.capitalize()} clutch{LIFESPANS[lifespan]}: {_range(rows)}")
        axis.label_outer()
    trait = TRAITS[table["trait"].iloc[0]]
    return panels.headed(
        figure, table, f"Share of the variance in raw LRO from differences in {trait}"
    )


def fig1(tables: Tables) -> Figure:
    return _surfaces(tables, "fig1")


def fig2(tables: Tables) -> Figure:
    return _surfaces(tables, "fig2")


def fig3(tables: Tables) -> Figure:
    table = tables["two_stage_traits"]
    summary = by_measure(tables["two_stage_summary"])
    parts = {}
    figure, axes = style.panels(1, 2, 3.2, sharey=True)
    for axis, (name, rows) in zip(axes[0], table.groupby("lifespan"), strict=True):
        parts[axis] = panels.central(rows)
        axis.set(title=f"{name.capitalize()} lifespan", xlabel=LRO)
        axis.axhline(table["trait"].mean(), color=style.GREY, linewidth=0.6)
        below = summary[f"winners_below_average_{name}"]
        words = f"At the 90th percentile,\n{below:.0%} are below average"
        rule(axis, panels.lro_quantile(rows, 0.9), words, side="left", height=0.12)
    axes[0, 0].set_ylabel(PARAMETERS["F"])
    panels.densities(figure, parts, "lro", "trait")
    return panels.headed(figure, table, "Mean clutch size, given lifetime success")


def figS1(tables: Tables) -> Figure:
    rows = tables["four_term_check"]
    figure, ((axis,),) = style.panels(1, 1, 3.4, 3.6)
    axis.axline((0, 0), slope=1, color=style.GREY, linewidth=0.8, label="1:1")
    look = {"markersize": 4, "markerfacecolor": "none", "label": "One set of parameters"}
    axis.plot(rows["sum"], rows["simulated"], "o", **look)
    axis.set(xlabel="Sum of the four terms (offspring²)", ylabel="Simulated variance (offspring²)")
    axis.set(xlim=(0, None), ylim=(0, None))
    gap = by_measure(tables["two_stage_summary"])["four_term_median_gap"]
    remark(axis, f"Median difference: {gap:.1%}")
    axis.legend(loc="lower right")
    return panels.headed(figure, rows, "Variance of raw LRO in simulated lives")


def figS2(tables: Tables) -> Figure:
    return _surfaces(tables, "figS2")


def figS3(tables: Tables) -> Figure:
    return _surfaces(tables, "figS3")


def figS4(tables: Tables) -> Figure:
    return _surfaces(tables, "figS4")
