"""Tuljapurkar et al. (2020): Figures 1-4. Its lifetime reproductive success is raw LRO."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lifeluck.plots import style
from lifeluck.plots.style import Tables

LRO = "Raw LRO (offspring)"


def _values(summary: pd.DataFrame) -> pd.Series:
    return summary.set_index("measure")["value"]


def _common(rows: pd.DataFrame) -> pd.DataFrame:
    """Up to the count that only one in 10,000 exceeds."""
    return rows[rows["individuals"].shift(fill_value=0) < 0.9999]


def _note(axis: Axes, text: str, x: float, y: float, colour: str) -> None:
    """Words to the right of a point. A legend's markers would read as more data."""
    axis.annotate(
        text, (x, y), (7, 0), textcoords="offset points", va="center", color=colour, size="small"
    )


def _mean_and_sd(axis: Axes, summary: pd.Series, height: float) -> None:
    mean, sd = summary["mean"], summary["sd"]
    reach = [[min(mean, sd)], [sd]]
    axis.errorbar(mean, height, xerr=reach, fmt="v", color=style.VERMILION, capsize=3, label="Mean")
    _note(axis, f"Mean {mean:.2f} ± s.d. {sd:.2f}", mean + sd, height, style.VERMILION)


def fig1(tables: Tables) -> Figure:
    rows = _common(tables["human_distribution"])
    figure, ((exact, approximate),) = style.panels(1, 2, 3.0, sharey=True)
    x, y = rows["count"], rows["probability"]
    exact.plot(x, y, "o-", markersize=3.5, label="Exact")
    _mean_and_sd(exact, _values(tables["human_summary"]), 0.7 * y.max())
    exact.set(title=rows["population"].iloc[0], ylabel="Probability")
    approximate.plot(x, y, color=style.PALE, label="Exact, as in A")
    look = {"markersize": 3.5, "color": style.ORANGE, "label": "Gram-Charlier approximation"}
    approximate.plot(x, rows["gram_charlier"], "s", **look)
    approximate.set_title("From three moments alone")
    for axis in (exact, approximate):
        axis.set_xlabel(LRO)
        style.whole_numbers(axis.xaxis)
    figure.legend(handles=[exact.lines[0], *approximate.lines], loc="outside lower center", ncols=3)
    style.letter([exact, approximate])
    return style.flagged(figure, rows)


def fig2(tables: Tables) -> Figure:
    rows, summary = _common(tables["hemlock_distribution"]), _values(tables["hemlock_summary"])
    figure, ((axis,),) = style.panels(1, 1, 3.2, 4.8)
    look = {"color": style.BLUE, "markeredgewidth": 0, "label": "Exact"}
    for part, size in ((rows[:1], 5), (rows[1:], 2)):
        axis.plot(part["count"], part["probability"], "o", markersize=size, **look)
    _mean_and_sd(axis, summary, 0.01)
    _note(axis, f"No offspring: {summary['p_zero']:.4f}", 0, summary["p_zero"], style.BLUE)
    axis.set(xlabel=LRO, ylabel="Probability", title="Eastern hemlock")
    style.log_scale(axis, "y")
    return style.flagged(figure, rows)


def fig3(tables: Tables) -> Figure:
    table = tables["roe_deer_distribution"]
    masses = tables["roe_deer_birth_sizes"].set_index("birth_class")["mass"]
    figure, ((axis,),) = style.panels(1, 1, 3.4, 4.8)
    for k, (birth_class, rows) in enumerate(table.query("count <= 12").groupby("birth_class")):
        look = {"marker": style.MARKERS[k % 6], "linestyle": style.DASHES[k % 4], "markersize": 3.5}
        label = f"Class {birth_class} ({masses[birth_class]:.1f} kg)"
        axis.plot(rows["count"], rows["probability"], label=label, **look)
    axis.set(xlabel=LRO, ylabel="Probability", title="Roe deer, by mass as a yearling")
    figure.legend(loc="outside lower center", ncols=3)
    return style.flagged(figure, table)


def fig4(tables: Tables) -> Figure:
    figure, axes = style.panels(1, 3, 2.8, sharey=True)
    classes = tables["roe_deer_distribution"]["birth_class"].unique()
    middle = classes[len(classes) // 2]
    titles = {
        "human": tables["human_summary"]["population"].iloc[0],
        "hemlock": "Eastern hemlock",
        "roe_deer": f"Roe deer, class {middle}",
    }
    for axis, (case, title) in zip(axes[0], titles.items(), strict=True):
        rows, summary = tables[f"{case}_distribution"], tables[f"{case}_summary"]
        if case == "roe_deer":
            rows, summary = (table[table["birth_class"] == middle] for table in (rows, summary))
        x, y = (np.r_[0, rows[name], 1] for name in ("individuals", "offspring"))
        axis.fill(x, y, color=style.SKY, alpha=0.25, linewidth=0)
        axis.plot([0, 1], [0, 1], "--", color=style.GREY, linewidth=0.8)
        axis.plot(x, y, clip_on=False, zorder=3, label="Lorenz curve")
        axis.text(0.04, 0.96, f"Gini index {_values(summary)['gini']:.3f}", va="top")
        if rows["stand_in"].iloc[0]:
            axis.text(0.04, 0.87, "Stand-in", va="top", color=style.VERMILION, weight="bold")
        axis.set(title=title, xlabel="Share of the cohort", xlim=(0, 1), ylim=(0, 1))
    axes[0, 0].set_ylabel("Share of all offspring")
    style.letter(axes.flat)
    return figure
