"""The models of an Idaho shrub and grass: Figures 5-8."""

import numpy as np
from matplotlib.figure import Figure

from lifeluck.papers.snyder2018 import panels
from lifeluck.plots import style
from lifeluck.plots.style import Tables

LAST_AGE = 25


def _courses(tables: Tables, code: str) -> Figure:
    rows = tables["idaho_by_age"].query("code == @code and age <= @LAST_AGE").copy()
    rows.loc[rows["age"] == 1, "size"] = np.nan  # seedlings have none
    figure, axes = style.panels(2, 2, 5.2)
    alive, survival = axes[0]
    labels = {
        "survivorship": "Share still alive",
        "survival": "Annual survival",
        "size": "Mean size (log cm²)",
        "fecundity": "Mean recruits per year",
    }
    panels.courses(figure, list(axes.flat), rows, labels, "crowding as a seedling")
    last = rows[rows["age"] == rows["age"].max()].set_index("percentile")["survivorship"]
    floor = max(last.min() / 2, last.median() / 50)
    alive.set_ylim(floor, 1.3)
    style.log_scale(alive, "y")
    note = {"ha": "right", "size": "small", "color": style.GREY}
    lost = [
        f"The {k}th falls to {style.power_of_ten(float(f'{share:.1g}'))}"
        for k, share in last[last < floor].items()
    ]
    alive.text(0.98, 0.03, "\n".join(lost), transform=alive.transAxes, **note)
    summary = tables["idaho_summary"].query("code == @code").set_index("measure")["value"]
    plateau = summary["mortality_plateau"]
    survival.axhline(1 - plateau, color=style.GREY, linestyle=":", linewidth=0.8)
    survival.text(LAST_AGE, 1.01, f"Annual mortality plateau: {plateau:.1%}", **note)
    early = rows[rows["age"].isin([2, 3])].groupby("age")["survival"].agg(["min", "max"])
    look = {"color": style.VERMILION, "linestyle": "--", "linewidth": 1, "zorder": 3}
    survival.vlines(early.index, early["min"], early["max"], label="Range at ages 2 and 3", **look)
    survival.legend(handles=survival.collections, loc="lower right")
    survival.set_ylim(0, 1.08)
    return panels.headed(figure, rows)


def _winners(tables: Tables, code: str) -> Figure:
    rows = tables["idaho_by_lifespan"].query("code == @code")
    figure = style.new_figure(4.2)
    axes = figure.subplot_mosaic("AB;AC", width_ratios=[1.4, 1])
    density = tables["idaho_crowding"].query("code == @code")
    panels.densities(figure, {axes["A"]: density}, "lifespan", "w")
    axes["A"].set_ylabel("Log crowding as a seedling")
    for name, column, label, everyone in (
        ("B", "z_score", "Mean log crowding\n(standard deviations)", 0),
        ("C", "p_above_median", "Probability of crowding\nabove the median", 0.5),
    ):
        axes[name].axhline(everyone, color=style.GREY, linestyle=":", label="All seedlings")
        axes[name].plot(rows["lifespan"], rows[column], "o-", markersize=2.5, label="_given")
        axes[name].set_ylabel(label)
    axes["B"].legend(loc="center right")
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
