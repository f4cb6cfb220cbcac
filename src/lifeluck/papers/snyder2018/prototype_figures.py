"""The prototype IPM: Figures B1-B5."""

import numpy as np
from matplotlib.figure import Figure

from lifeluck.papers.snyder2018 import panels
from lifeluck.pipeline import declare
from lifeluck.plots import cloud, style
from lifeluck.plots.style import Tables


def _courses(tables: Tables, number: int) -> Figure:
    rows, means = (
        tables[f"prototype_by_{name}"].query(f"set == {number}") for name in ("age", "quality")
    )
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
    return panels.headed(figure, rows, f"The prototype with parameter set {number}")


def _draws(tables: Tables, number: int) -> Figure:
    rows, summary = (
        tables[f"prototype_{name}"].query(f"set == {number}") for name in ("draws", "summary")
    )
    figure, axes = style.panels(2, 2, 5.2)
    labels = {
        "lifespan_sd": "S.d. of lifespan (years)",
        "trait_variance": "Raw LRO variance from\nthe trait (offspring²)",
        "luck_variance": "Raw LRO variance from\nluck (offspring²)",
        "trait_share": "Trait's share of the variance",
    }
    years = rows["lifespan_mean"] - 1
    across = cloud.Span.of(years)
    for axis, (column, label) in zip(axes.flat, labels.items(), strict=True):
        bounded = column == "trait_share"
        up = cloud.Span.of(rows[column], log=not bounded, tail=0 if bounded else 0.05)
        off = cloud.dots(axis, years, rows[column], across, up, color=style.BLUE)
        cloud.running_median(axis, years, rows[column])
        cloud.frame(axis, across, up)
        axis.set_xticks([x for x in (0.5, 1, 2, 3, 5, 10, 20, 50) if across.low < x < across.high])
        axis.set(xlabel="Mean lifespan − 1 (years)", ylabel=label)
        if off:
            axis.set_title(f"{off} points off scale")
    ends, slope = np.array([across.low, across.high]), summary["lifespan_sd_slope"].iloc[0]
    label = f"Regression through the origin: slope {slope:.2f}"
    axes[0, 0].plot(ends, slope * ends, "--", color=style.VERMILION, zorder=5, label=label)
    figure.legend(*axes[0, 0].get_legend_handles_labels(), loc="outside lower center", ncols=2)
    return panels.headed(
        figure, rows, f"{len(rows)} random perturbations of parameter set {number}"
    )


@declare.figure(
    tables=["prototype_rates"],
    title="The vital rates of the prototype",
    caption=(
        "An imaginary plant classified by size and lifelong quality, with two sets of parameters. "
        "(A) Survival. (B) Fecundity. (C, D) Growth, as the mean change in log size; it is zero "
        "at the adult size. Lines are for average quality, and bands reach one standard deviation "
        "to each side."
    ),
    finding=(
        "Set 1 lives {prototype_summary.lifespan_mean[set=1]:.1f} years on average and has "
        "{prototype_rates.fecundity[set=1;quality=0;size=2]:.2f} offspring per year as an adult; "
        "set 2 lives {prototype_summary.lifespan_mean[set=2]:.1f} and has "
        "{prototype_rates.fecundity[set=2;quality=0;size=2]:.2f}."
    ),
)
def figB1(tables: Tables) -> Figure:
    table = tables["prototype_rates"].eval("growth = next_size - size")
    figure, axes = style.panels(2, 2, 5.2)
    for k, (number, rows) in enumerate(table.groupby("set")):
        growth, look = axes[1, k % 2], {"color": style.PALETTE[k % 6]}
        for axis, column in (
            (axes[0, 0], "survival"),
            (axes[0, 1], "fecundity"),
            (growth, "growth"),
        ):
            rate = rows.pivot(index="size", columns="quality", values=column)
            axis.fill_between(rate.index, rate[-1], rate[1], alpha=0.25, linewidth=0, **look)
            axis.plot(rate.index, rate[0], linewidth=0.9, label=f"Set {number}", **look)
        growth.axhline(0, color=style.PALE, linewidth=0.6, zorder=0)
    labels = (
        "Annual survival",
        "Mean offspring per year",
        *["Mean growth (log size per year)"] * 2,
    )
    for axis, label in zip(axes.flat, labels, strict=True):
        axis.set(xlabel="Log size", ylabel=label)
    figure.legend(*axes[0, 0].get_legend_handles_labels(), loc="outside lower center", ncols=4)
    return panels.headed(figure, table, "The prototype, at quality 0 ± 1 standard deviation")


@declare.figure(
    tables=["prototype_by_age", "prototype_by_quality"],
    title="The course of a short life, by quality",
    caption=(
        "The prototype with parameter set 1, at five percentiles of quality. (A) Survival to each "
        "age, on a log scale. (B) Mean size and (C) mean fecundity of the living. (D) Mean raw LRO "
        "against quality."
    ),
    finding=(
        "Mean raw LRO rises from {prototype_by_age.r0[set=1;percentile=5]:.2f} at the 5th "
        "percentile of quality to {prototype_by_age.r0[set=1;percentile=95]:.1f} at the 95th, yet "
        "quality makes only {prototype_summary.trait_share[set=1]:.0%} of the variance."
    ),
)
def figB2(tables: Tables) -> Figure:
    return _courses(tables, 1)


@declare.figure(
    tables=["prototype_by_age", "prototype_by_quality"],
    title="The course of a longer life, by quality",
    caption=(
        "As Figure B2, for parameter set 2: (A) survival to each age, (B) mean size and (C) mean "
        "fecundity at five percentiles of quality, and (D) mean raw LRO against quality."
    ),
    finding=(
        "Mean raw LRO rises from {prototype_by_age.r0[set=2;percentile=5]:.2f} at the 5th "
        "percentile of quality to {prototype_by_age.r0[set=2;percentile=95]:.1f} at the 95th, yet "
        "quality makes only {prototype_summary.trait_share[set=2]:.0%} of the variance."
    ),
)
def figB3(tables: Tables) -> Figure:
    return _courses(tables, 2)


@declare.figure(
    tables=["prototype_draws", "prototype_summary"],
    title="Pluck and luck grow with lifespan: set 1",
    caption=(
        "Random perturbations of parameter set 1, against the years of life that are not "
        "guaranteed. (A) The standard deviation of lifespan; the regression is fitted without "
        "logarithms, so the longest lives weigh most. (B, C) The variance in raw LRO from "
        "the trait, and from luck. (D) The trait's share. All axes but that of the share are "
        "logarithmic, and arrowheads at an edge are off scale."
    ),
    finding=(
        "The trait's share is {prototype_summary.trait_share_median[set=1]:.0%} at the median, and "
        "{prototype_summary.trait_share_long_lived[set=1]:.0%} in the longest-lived twentieth."
    ),
)
def figB4(tables: Tables) -> Figure:
    return _draws(tables, 1)


@declare.figure(
    tables=["prototype_draws", "prototype_summary"],
    title="Pluck and luck grow with lifespan: set 2",
    caption=(
        "As Figure B4, for random perturbations of parameter set 2: (A) the standard deviation of "
        "lifespan, (B, C) the variance in raw LRO from the trait and from luck, and (D) the "
        "trait's share."
    ),
    finding=(
        "The trait's share is {prototype_summary.trait_share_median[set=2]:.0%} at the median, and "
        "{prototype_summary.trait_share_long_lived[set=2]:.0%} in the longest-lived twentieth."
    ),
)
def figB5(tables: Tables) -> Figure:
    return _draws(tables, 2)
