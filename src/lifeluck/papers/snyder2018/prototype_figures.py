"""The prototype IPM: Figures B1-B5."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from lifeluck.papers.case_figures import mark
from lifeluck.papers.snyder2018 import panels
from lifeluck.plots import style
from lifeluck.plots.style import Tables

DOTS: dict[str, Any] = {"color": style.BLUE, "markersize": 3.5, "markeredgewidth": 0, "alpha": 0.55}
TINY = 0.001  # a smaller variance is drawn at this value, so that it does not set a log axis


def _courses(tables: Tables, number: int) -> Figure:
    rows = tables["prototype_by_age"].query("set == @number")
    means = tables["prototype_by_quality"].query("set == @number")
    share = tables["prototype_summary"].set_index("set")["trait_share"][number]
    figure, axes = style.panels(2, 2, 5.2)
    labels = {
        "survivorship": "Share still alive",
        "size": "Mean log size",
        "fecundity": "Mean offspring per year",
    }
    panels.courses(figure, list(axes.flat), rows, labels, "quality")
    style.log_scale(axes[0, 0], "y")
    axes[1, 1].plot(means["quality"], means["r0"], color=style.GREY, label="R₀")
    axes[1, 1].set(xlabel="Quality (standard deviations)", ylabel="Mean raw LRO, R₀ (offspring)")
    axes[1, 1].set_title(f"Quality explains {share:.0%} of the variance")
    ends = rows.groupby("percentile")[["quality", "r0"]].first()
    for percentile, offset in ((5, (0, 8)), (95, (-6, 2))):
        quality, r0 = ends.loc[percentile]
        mark(axes[1, 1], quality, r0, f"{percentile}th percentile:\n{r0:.2f}", offset)
    return panels.headed(figure, rows, f"The prototype with parameter set {number}")


def _draws(tables: Tables, number: int) -> Figure:
    """Lifespan is on a linear axis with every draw, as the paper's point is where D levels off."""
    rows = tables["prototype_draws"].query("set == @number")
    summary = tables["prototype_summary"].set_index("set").loc[number]
    figure, axes = style.panels(2, 2, 5.2)
    spread, trait, luck, share = axes.flat
    labels = {
        "lifespan_sd": "S.d. of lifespan (years)",
        "trait_variance": "Raw LRO variance from\nquality (offspring²)",
        "luck_variance": "Raw LRO variance from\nluck (offspring²)",
        "trait_share": "Share of the variance\nfrom quality (%)",
    }
    years = rows["lifespan_mean"] - 1
    for axis, (column, label) in zip(axes.flat, labels.items(), strict=True):
        values = rows[column]
        if axis in (trait, luck):
            tiny = values < TINY
            axis.plot(years[tiny], values[tiny].clip(TINY), "v", label="_tiny", **DOTS)
            values = values[~tiny]
        axis.plot(years[values.index], values, "o", clip_on=False, in_layout=False, **DOTS)
        axis.set(xlabel="Mean lifespan after the first year (years)", ylabel=label, xlim=(0, None))
        style.whole_numbers(axis.xaxis)
    style.log_scale(trait, "y")
    style.log_scale(luck, "y")

    ends = np.array([0, years.max()])
    slope = summary["lifespan_sd_slope"]
    label = f"Regression through the origin: slope {slope:.2f}"
    spread.plot(ends, slope * ends, "--", color=style.VERMILION, label=label)
    spread.legend(loc="upper left")
    spread.set_ylim(0, 1.15 * max(slope * years.max(), rows["lifespan_sd"].max()))

    long_lived = summary["trait_share_long_lived"]
    median = summary["trait_share_median"]
    label = f"Mean of the longest-lived 5%: {long_lived:.0%}"
    share.axhline(long_lived, color=style.VERMILION, linestyle="--", label=label)
    share.axhline(median, color=style.GREY, linestyle=":", label=f"Median of all: {median:.0%}")
    share.legend(loc="lower right")
    share.set_ylim(0, None)
    style.percent(share.yaxis)
    heading = f"{len(rows)} random variants of the prototype with parameter set {number}"
    return panels.headed(figure, rows, heading)


def figB1(tables: Tables) -> Figure:
    table = tables["prototype_rates"].eval("growth = next_size - size")
    lifespans = tables["prototype_summary"].set_index("set")["lifespan_mean"]
    figure, axes = style.panels(2, 2, 5.2)
    survival, fecundity = axes[0]
    for k, (number, rows) in enumerate(table.groupby("set")):
        growth = axes[1, k % 2]
        colour = style.PALETTE[k % 6]
        label = f"Set {number}: mean lifespan {lifespans[number]:.1f} years"
        for axis, column in ((survival, "survival"), (fecundity, "fecundity"), (growth, "growth")):
            rate = rows.pivot(index="size", columns="quality", values=column)
            axis.plot(rate[0], color=colour, linewidth=0.9, label=label)
            axis.plot(rate[[-1, 1]], "--", color=colour, linewidth=0.6)
        growth.axhline(0, color=style.PALE, linewidth=0.6, zorder=0)
        growth.set(title=f"Set {number}", ylabel="Mean growth (log size per year)")
    survival.set_ylabel("Annual survival")
    fecundity.set_ylabel("Mean offspring per year")
    for axis in axes.flat:
        axis.set_xlabel("Log size")
    handles, _ = survival.get_legend_handles_labels()
    dashed = Line2D([], [], linestyle="--", color=style.GREY, linewidth=0.6)
    dashed.set_label("Quality 1 s.d. above or below the mean")
    figure.legend(handles=[*handles, dashed], loc="outside lower center", ncols=3)
    return panels.headed(figure, table, "The vital rates of the prototype")


def figB2(tables: Tables) -> Figure:
    return _courses(tables, 1)


def figB3(tables: Tables) -> Figure:
    return _courses(tables, 2)


def figB4(tables: Tables) -> Figure:
    return _draws(tables, 1)


def figB5(tables: Tables) -> Figure:
    return _draws(tables, 2)
