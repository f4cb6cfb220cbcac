"""Tuljapurkar et al. (2020): exact distributions of lifetime reproductive success (LRS)."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lifeluck.pipeline import declare
from lifeluck.plots import style
from lifeluck.plots.style import Tables

LRS = "Lifetime reproductive success (offspring)"


def _values(summary: pd.DataFrame) -> pd.Series:
    return summary.set_index("measure")["value"]


def _mean_and_sd(axis: Axes, summary: pd.Series, height: float) -> None:
    mean, sd = summary["mean"], summary["sd"]
    label = f"Mean {mean:.2f} ± s.d. {sd:.2f}"
    axis.errorbar(
        mean,
        height,
        xerr=[[min(mean, sd)], [sd]],
        fmt="v",
        color=style.VERMILION,
        capsize=3,
        label=label,
    )


def human(tables: Tables) -> Figure:
    rows, summary = tables["human_distribution"], _values(tables["human_summary"])
    rows = rows[(rows["individuals"] < 0.9999) | (rows["count"] < 10)]
    figure, axes = style.panels(1, 2, 3.0, sharey=True)
    exact, approximate = axes[0]
    exact.plot(rows["count"], rows["probability"], "o-", markersize=3.5, label="Exact")
    _mean_and_sd(exact, summary, 0.7 * rows["probability"].max())
    exact.set(title=rows["population"].iloc[0], ylabel="Probability")
    approximate.plot(rows["count"], rows["probability"], color=style.PALE, label="Exact")
    approximate.plot(
        rows["count"],
        rows["gram_charlier"],
        "s",
        markersize=3.5,
        color=style.ORANGE,
        label="Gram-Charlier",
    )
    approximate.set_title("From three moments alone")
    for axis in axes[0]:
        axis.set_xlabel(LRS)
        style.whole_numbers(axis.xaxis)
        axis.legend(loc="upper right")
    style.letter(axes.flat)
    return style.flagged(figure, rows)


def hemlock(tables: Tables) -> Figure:
    rows, summary = tables["hemlock_distribution"].iloc[:301], _values(tables["hemlock_summary"])
    figure, axes = style.panels(1, 1, 3.2, 4.8)
    axis = axes[0, 0]
    axis.plot(
        rows["count"], rows["probability"], "o", markersize=2.5, markeredgewidth=0, label="Exact"
    )
    _mean_and_sd(axis, summary, 1e-3)
    axis.annotate(
        f"P(LRS = 0) = {summary['p_zero']:.4f}",
        (2, summary["p_zero"]),
        (40, summary["p_zero"]),
        va="center",
        arrowprops={"arrowstyle": "->"},
    )
    axis.set(xlabel=LRS, ylabel="Probability", title="Eastern hemlock")
    style.log_scale(axis, "y")
    axis.legend(loc="center right")
    return figure


def roe_deer(tables: Tables) -> Figure:
    masses = tables["roe_deer_birth_sizes"].set_index("birth_class")["mass"]
    figure, axes = style.panels(1, 1, 3.2, 4.8)
    axis = axes[0, 0]
    classes = tables["roe_deer_distribution"].query("count <= 12").groupby("birth_class")
    for k, (birth_class, rows) in enumerate(classes):
        look = {"marker": style.MARKERS[k % 6], "linestyle": style.DASHES[k % 4], "markersize": 3.5}
        axis.plot(
            rows["count"],
            rows["probability"],
            label=f"{birth_class} ({masses[birth_class]:.1f} kg)",
            **look,
        )
    axis.set(xlabel=LRS, ylabel="Probability", title="Roe deer")
    axis.legend(title="Size class as a yearling")
    return style.flagged(figure, tables["roe_deer_distribution"])


def lorenz_curves(tables: Tables) -> Figure:
    figure, axes = style.panels(1, 3, 2.8, sharey=True)
    classes = tables["roe_deer_distribution"]["birth_class"].unique()
    middle = classes[len(classes) // 2]
    human = tables["human_summary"].iloc[0]
    titles = {
        "human": human["population"],
        "hemlock": "Eastern hemlock",
        "roe_deer": f"Roe deer, class {middle}",
    }
    for axis, (case, title) in zip(axes[0], titles.items(), strict=True):
        rows, summary = tables[f"{case}_distribution"], tables[f"{case}_summary"]
        if case == "roe_deer":
            rows, summary = (table[table["birth_class"] == middle] for table in (rows, summary))
        x, y = (np.r_[0, rows[name], 1] for name in ("individuals", "offspring"))
        axis.fill_between(x, y, x, color=style.SKY, alpha=0.25, linewidth=0)
        axis.plot([0, 1], [0, 1], "--", color=style.GREY, linewidth=0.8)
        axis.plot(x, y, clip_on=False, zorder=3)
        axis.text(0.04, 0.96, f"Gini index {_values(summary)['gini']:.3f}", va="top")
        axis.text(
            0.04,
            0.87,
            "(stand-in)" * bool(rows["stand_in"].iloc[0]),
            va="top",
            color=style.VERMILION,
        )
        axis.set(title=title, xlabel="Share of the cohort", xlim=(0, 1), ylim=(0, 1))
    axes[0, 0].set_ylabel("Share of all offspring")
    style.letter(axes.flat)
    return figure


@declare.figure(
    tables=["human_summary", "human_distribution"],
    caption=(
        "(A) The exact distribution of LRS in women, and (B) what its first three moments make of"
        " it. The inputs are a stand-in, unless you have supplied the published ones."
    ),
)
def fig1(tables: Tables) -> Figure:
    return human(tables)


@declare.figure(
    tables=["hemlock_summary", "hemlock_distribution"],
    caption="The exact distribution of LRS in eastern hemlock, up to 300 offspring.",
)
def fig2(tables: Tables) -> Figure:
    return hemlock(tables)


@declare.figure(
    tables=["roe_deer_summary", "roe_deer_distribution", "roe_deer_birth_sizes"],
    caption="The exact distribution of LRS in roe deer of three sizes as yearlings.",
)
def fig3(tables: Tables) -> Figure:
    return roe_deer(tables)


@declare.figure(
    tables=[
        "human_summary",
        "human_distribution",
        "hemlock_summary",
        "hemlock_distribution",
        "roe_deer_summary",
        "roe_deer_distribution",
    ],
    caption="Lorenz curves and Gini indices of LRS. Panel A is from a stand-in.",
)
def fig4(tables: Tables) -> Figure:
    return lorenz_curves(tables)
