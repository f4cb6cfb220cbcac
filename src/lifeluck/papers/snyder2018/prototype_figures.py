"""The prototype IPM: Figures B1-B5."""

import numpy as np
from matplotlib.figure import Figure

from lifeluck.papers.snyder2018 import panels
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


def figB2(tables: Tables) -> Figure:
    return _courses(tables, 1)


def figB3(tables: Tables) -> Figure:
    return _courses(tables, 2)


def figB4(tables: Tables) -> Figure:
    return _draws(tables, 1)


def figB5(tables: Tables) -> Figure:
    return _draws(tables, 2)
