"""Tuljapurkar et al. (2020): Figures 1-4. Its lifetime reproductive success is raw LRO."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lifeluck.papers.case_figures import LRO, by_measure, finish, mark, remark
from lifeluck.plots import style
from lifeluck.plots.style import Tables

REAL_YEARLINGS = (40, 100)  # the range of mass classes in the paper's data


def _common(rows: pd.DataFrame) -> pd.DataFrame:
    """Keep the rows up to the count that only one individual in 10,000 exceeds."""
    return rows[rows["individuals"].shift(fill_value=0) < 0.9999]


def _mean_and_sd(axis: Axes, summary: pd.Series) -> None:
    """Draw the mean as a vertical line: a marker would seem to have a probability."""
    mean, sd = summary["mean"], summary["sd"]
    axis.axvline(mean, color=style.VERMILION, linewidth=1, label=f"Mean: {mean:.2f}", zorder=1)
    label = f"Mean ± s.d. ({sd:.2f})"
    low, high = max(mean - sd, 0), mean + sd
    axis.axvspan(low, high, color=style.VERMILION, alpha=0.12, linewidth=0, label=label)


def fig1(tables: Tables) -> Figure:
    rows = _common(tables["human_distribution"])
    summary = by_measure(tables["human_summary"])
    figure, ((exact, approximate),) = style.panels(1, 2, 3.0, sharey=True)
    x, y = rows["count"], rows["probability"]
    exact.plot(x, y, "o-", markersize=3.5, label="Exact")
    _mean_and_sd(exact, summary)
    mark(exact, 0, summary["p_zero"], f"{summary['p_zero']:.0%}", (6, -1))
    exact.set(title=rows["population"].iloc[0], ylabel="Probability")
    approximate.plot(x, y, color=style.PALE, label="Exact, as in A")
    look = {"markersize": 3.5, "color": style.ORANGE, "label": "Gram-Charlier approximation"}
    approximate.plot(x, rows["gram_charlier"], "s", **look)
    approximate.set_title("From three moments alone")
    for axis in (exact, approximate):
        axis.set_xlabel(LRO)
        axis.legend(loc="upper right")
        style.whole_numbers(axis.xaxis)
    return style.flagged(finish(figure), rows)


def fig2(tables: Tables) -> Figure:
    rows = _common(tables["hemlock_distribution"])
    summary = by_measure(tables["hemlock_summary"])
    figure, ((axis,),) = style.panels(1, 1, 3.2, 4.8)
    look = {"color": style.BLUE, "markeredgewidth": 0, "markersize": 2.5}
    axis.plot(rows["count"], rows["probability"], "o", label="Exact", **look)
    _mean_and_sd(axis, summary)
    mark(axis, 0, summary["p_zero"], f"No offspring: {summary['p_zero']:.1%}", (14, -1))
    top = f"The most successful 1% leave\n{summary['top1_share']:.1%} of all offspring"
    remark(axis, top, side="right")
    axis.set(xlabel=LRO, ylabel="Probability", title="Eastern hemlock")
    axis.legend(loc="center right")
    style.log_scale(axis, "y")
    return style.flagged(finish(figure), rows)


def fig3(tables: Tables) -> Figure:
    table = tables["roe_deer_distribution"]
    sizes = tables["roe_deer_birth_sizes"].set_index("birth_class")
    figure, ((counts, childless),) = style.panels(1, 2, 3.2, sharey=True)
    for k, (birth_class, rows) in enumerate(table.query("count <= 12").groupby("birth_class")):
        look = {"marker": style.MARKERS[k % 6], "linestyle": style.DASHES[k % 4], "markersize": 3.5}
        label = f"Class {birth_class} ({sizes['mass'][birth_class]:.1f} kg)"
        counts.plot(rows["count"], rows["probability"], label=label, **look)
    counts.set(xlabel=LRO, ylabel="Probability", title="Roe deer, by mass as a yearling")
    counts.legend()

    childless.plot(sizes["mass"], sizes["p_zero"], color=style.GREY, label="_no offspring")
    real = sizes[sizes.index.isin(REAL_YEARLINGS)]
    look = {"color": style.SKY, "alpha": 0.2, "linewidth": 0, "label": "Masses of real yearlings"}
    childless.axvspan(real["mass"].min(), real["mass"].max(), **look)
    for mass, p_zero in zip(real["mass"], real["p_zero"], strict=True):
        mark(childless, mass, p_zero, f"{p_zero:.0%} at {mass:.0f} kg", (5, 3))
    childless.set(xlabel="Mass as a yearling (kg)", title="Probability of no offspring")
    childless.legend()
    return style.flagged(finish(figure), table)


def fig4(tables: Tables) -> Figure:
    figure, axes = style.panels(1, 3, 2.8, sharey=True)
    classes = tables["roe_deer_distribution"]["birth_class"].unique()
    middle = classes[len(classes) // 2]
    titles = {
        "human": tables["human_summary"]["population"].iloc[0],
        "hemlock": "Eastern hemlock",
        "roe_deer": f"Roe deer, mass class {middle}",
    }
    for axis, (case, title) in zip(axes[0], titles.items(), strict=True):
        rows = tables[f"{case}_distribution"]
        summary = tables[f"{case}_summary"]
        if case == "roe_deer":
            rows = rows[rows["birth_class"] == middle]
            summary = summary[summary["birth_class"] == middle]
        x = [0, *rows["individuals"], 1]
        y = [0, *rows["offspring"], 1]
        axis.fill_between(x, y, x, color=style.SKY, alpha=0.25, linewidth=0)
        axis.plot([0, 1], [0, 1], "--", color=style.GREY, linewidth=0.8)
        axis.plot(x, y, clip_on=False, zorder=3, label="Lorenz curve")
        axis.text(0.04, 0.96, f"Gini index {by_measure(summary)['gini']:.3f}", va="top")
        if rows["stand_in"].iloc[0]:
            axis.text(0.04, 0.87, "Stand-in", va="top", color=style.VERMILION, weight="bold")
        axis.set(title=title, xlabel="Share of the cohort", xlim=(0, 1), ylim=(0, 1))
    axes[0, 0].set_ylabel("Share of all offspring")
    return finish(figure)
