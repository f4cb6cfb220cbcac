"""The models of an Idaho shrub and grass: Figures 5-8."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lifeluck.papers.case_figures import by_measure, mark, remark
from lifeluck.papers.snyder2018 import panels
from lifeluck.plots import style
from lifeluck.plots.style import Tables

LAST_AGE = 25
TERMS = {
    "initial": "Crowding as a seedling",
    "first_survival": "Luck in surviving to age 2",
    "second_size": "Size at age 2",
    "later": "Later luck",
}


def _courses(tables: Tables, code: str) -> Figure:
    rows = tables["idaho_by_age"].query("code == @code and age <= @LAST_AGE").copy()
    rows.loc[rows["age"] == 1, "size"] = np.nan  # seedlings have none
    figure = style.new_figure(6.4)
    top, bottom = style.stacked(figure, 4.2, 1)
    axes = top.subplots(2, 2, sharex=True)
    labels = {
        "survivorship": "Share still alive",
        "survival": "Annual survival",
        "size": "Mean size (log cm²)",
        "fecundity": "Mean recruits per year",
    }
    panels.courses(top, list(axes.flat), rows, labels, "crowding as a seedling")
    for axis in axes[0]:
        axis.xaxis.set_tick_params(labelbottom=True)
    _finish_survivorship(axes[0, 0], rows)
    summary = by_measure(tables["idaho_summary"].query("code == @code"))
    _finish_survival(axes[0, 1], rows, summary["mortality_plateau"])

    terms = tables["table2"].query("code == @code and recruits == 'size-dependent'")
    percent = terms.set_index("term")["percent"][list(TERMS)]
    variance = bottom.subplots()
    bars = variance.barh(list(TERMS.values()), percent, color=style.GREY)
    variance.bar_label(bars, fmt="%.1f%%", size="small", padding=2)
    variance.set(xlabel="Share of the variance in raw LRO (%)", xlim=(0, 100), ylim=(3.6, -0.6))
    return panels.headed(figure, rows)


def _finish_survivorship(axis: Axes, rows: pd.DataFrame) -> None:
    """Use a log scale, on which a curve that falls far below the others leaves the panel."""
    last = rows[rows["age"] == rows["age"].max()].set_index("percentile")["survivorship"]
    floor = max(last.min() / 2, last.median() / 50)
    axis.set_ylim(floor, 1.3)
    style.log_scale(axis, "y")
    first_year = rows[rows["age"] == 1].set_index("percentile")["survival"]
    lines = [f"{k}th percentile: {100 * first_year[k]:.2g}% reach age 2" for k in (5, 95)]
    remark(axis, "\n".join(lines), side="right")
    lost = [
        f"{k}th percentile: {style.power_of_ten(float(f'{share:.1g}'))} at age {LAST_AGE}"
        for k, share in last[last < floor].items()
    ]
    axis.text(0.98, 0.03, "\n".join(lost), transform=axis.transAxes, ha="right", size="small")


def _finish_survival(axis: Axes, rows: pd.DataFrame, plateau: float) -> None:
    axis.axhline(1 - plateau, color=style.GREY, linestyle=":", linewidth=0.8)
    axis.text(LAST_AGE, 1.01, f"Annual mortality plateau: {plateau:.1%}", ha="right", size="small")
    early = rows[rows["age"].isin([2, 3])].groupby("age")["survival"].agg(["min", "max"])
    ranges = axis.vlines(early.index, early["min"], early["max"], style.VERMILION, "--")
    ranges.set(label="Range at ages 2 and 3", linewidth=1, zorder=3)
    axis.legend(handles=[ranges], loc="lower right")
    axis.set_ylim(0, 1.08)


def _winners(tables: Tables, code: str) -> Figure:
    rows = tables["idaho_by_lifespan"].query("code == @code")
    figure = style.new_figure(4.2)
    axes = figure.subplot_mosaic("AB;AC", width_ratios=[1.4, 1])
    density = tables["idaho_crowding"].query("code == @code")
    panels.densities(figure, {axes["A"]: density}, "lifespan", "w")
    axes["A"].set_ylabel("Log crowding as a seedling")
    for name, column, label, everyone in (
        ("B", "z_score", "Mean log crowding\n(s.d. from the mean)", 0),
        ("C", "p_above_median", "Probability of crowding\nabove the median", 0.5),
    ):
        axes[name].axhline(everyone, color=style.GREY, linestyle=":", label="All seedlings")
        axes[name].plot(rows["lifespan"], rows[column], "o-", markersize=2.5, label="_given")
        axes[name].set_ylabel(label)
    axes["B"].legend(loc="center right")
    lifespan, share = rows[["lifespan", "p_above_median"]].iloc[-1]
    mark(axes["C"], lifespan, share, f"{share:.0%} at {lifespan:g} years", (-2, -6))
    axes["C"].set_ylim(0, None)
    for axis in axes.values():
        axis.set_xlabel("Lifespan (years)")
    style.log_scale(axes["A"], "x")
    return panels.headed(figure, rows)


def fig5(tables: Tables) -> Figure:
    return _courses(tables, "ARTR")


def fig6(tables: Tables) -> Figure:
    return _courses(tables, "PSSP")


def fig7(tables: Tables) -> Figure:
    return _winners(tables, "ARTR")


def fig8(tables: Tables) -> Figure:
    return _winners(tables, "PSSP")
