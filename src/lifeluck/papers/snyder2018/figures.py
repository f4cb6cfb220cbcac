"""Snyder & Ellner (2018): pluck or luck. Figures 1-8, B1-B5 and S1-S4."""

from collections.abc import Sequence

import matplotlib as mpl
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from lifeluck.pipeline import declare
from lifeluck.plots import style
from lifeluck.plots.style import Tables

PARAMETERS = {
    "s": "Survival to adulthood",
    "L": "Mean adult lifespan (years)",
    "F": "Mean clutch (offspring)",
    "b": "Chance of breeding, a year",
}
LRS = "Lifetime reproductive success (offspring)"


def surfaces(name: str, tables: Tables) -> Figure:
    table = tables["two_stage_shares"].query("figure == @name")
    parts = table.groupby(["clutch", "lifespan"], sort=False)
    shape = (2, 3) if len(parts) > 2 else (1, 2)
    figure, axes = style.panels(*shape, 0.5 + 2.2 * shape[0], sharex=True, sharey=True)
    levels = MaxNLocator(10, steps=[1, 2, 5, 10]).tick_values(0, 100 * table["share"].max())
    for axis, ((clutch, lifespan), rows) in zip(axes.flat, parts, strict=True):
        grid = 100 * rows.pivot(index="y", columns="x", values="share")
        filled = axis.contourf(grid.columns, grid.index, grid, levels, cmap="viridis")
        life = "" if lifespan == "semelparous" else f",\n{lifespan.replace('gau', 'Gau')} lifespan"
        axis.set(
            title=f"{clutch.capitalize()} clutch{life}",
            xlabel=PARAMETERS[rows["x_name"].iloc[0]],
            ylabel=PARAMETERS[rows["y_name"].iloc[0]],
        )
        box = {"facecolor": "white", "edgecolor": "none", "pad": 1.5}
        most = f"at most {grid.max(axis=None):.1f}%"
        axis.text(0.96, 0.04, most, ha="right", size=7, bbox=box, transform=axis.transAxes)
        axis.label_outer()
    style.colour_bar(
        figure, filled, axes, "Trait's share of LRS variance (%)", aspect=12 * shape[0]
    )
    style.letter(axes.flat)
    return figure


def _density(figure: Figure, axis: Axes, rows: pd.DataFrame, x: str, y: str, **bar: object) -> None:
    grid = rows.pivot(index=y, columns=x, values="density")
    filled = axis.contourf(grid.columns, grid.index, grid, 9, cmap="Blues")
    style.colour_bar(figure, filled, axis, "Probability density", **bar)


def _middle(rows: pd.DataFrame, share: float) -> pd.DataFrame:
    """The outcomes from that lower percentile to the matching upper one."""
    first, last = (rows.loc[rows["cumulative"] >= q, "lro"].min() for q in (share, 1 - share))
    return rows[rows["lro"].between(first, np.nan_to_num(last, nan=np.inf))]


def winners(tables: Tables) -> Figure:
    figure, axes = style.panels(1, 2, 3.0)
    for axis, (name, rows) in zip(
        axes[0], tables["two_stage_traits"].groupby("lifespan"), strict=True
    ):
        _density(figure, axis, _middle(rows, 0.05), "lro", "trait")
        axis.set(
            title=f"{name.capitalize()} lifespan",
            xlabel=LRS,
            ylabel="Trait: mean clutch (offspring)",
        )
    style.letter(axes.flat)
    return figure


def kittiwake(tables: Tables) -> Figure:
    figure, axes = style.panels(1, 1, 3.2, 4.8)
    _density(figure, axes[0, 0], _middle(tables["kittiwake_traits"], 0.05), "lro", "trait")
    axes[0, 0].set(
        title="Kittiwakes, with valid (capped) chances",
        xlabel=LRS,
        ylabel="Quality (standard deviations)",
    )
    return figure


def _courses(axes: Sequence[Axes], rows: pd.DataFrame, labels: dict[str, str], title: str) -> None:
    """A curve against age for each percentile."""
    percentiles = rows.groupby("percentile")
    colours = mpl.colormaps["viridis"](np.linspace(0, 0.85, len(percentiles)))
    for axis, (column, label) in zip(axes, labels.items(), strict=False):
        for (percentile, course), colour in zip(percentiles, colours, strict=True):
            axis.plot(
                course["age"],
                course[column],
                color=colour,
                linewidth=2.2 if percentile == 50 else 1,
                label=f"{percentile}th",
            )
        axis.set(xlabel="Age (years)", ylabel=label)
    style.log_scale(axes[0], "y")
    axes[0].figure.legend(
        *axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=5, title=title
    )


def idaho_courses(code: str, tables: Tables) -> Figure:
    rows = tables["idaho_by_age"].query("code == @code and age <= 25").copy()
    rows.loc[rows["age"] == 1, "size"] = np.nan  # seedlings have none
    figure, axes = style.panels(2, 2, 5.2)
    labels = {
        "survivorship": "Share still alive",
        "survival": "Survival to the next year",
        "size": "Mean size (log cm²)",
        "fecundity": "Mean recruits a year",
    }
    _courses(list(axes.flat), rows, labels, "Percentile of crowding as a seedling")
    style.letter(axes.flat)
    figure.suptitle(rows["species"].iloc[0], style="italic", size=9)
    return figure


def idaho_winners(code: str, tables: Tables) -> Figure:
    rows = tables["idaho_by_lifespan"].query("code == @code")
    figure = style.new_figure(4.2)
    axes = figure.subplot_mosaic("AB;AC", width_ratios=[1.4, 1])
    _density(figure, axes["A"], tables["idaho_crowding"].query("code == @code"), "lifespan", "w")
    axes["A"].set_ylabel("Log crowding as a seedling")
    axes["B"].plot(rows["lifespan"], rows["z_score"], "o-", markersize=2.5)
    axes["B"].set_ylabel("Mean log crowding\n(z-score)")
    axes["C"].plot(rows["lifespan"], rows["p_above_median"], "o-", markersize=2.5)
    axes["C"].set(ylabel="Chance of crowding\nabove the median", ylim=(0, 0.65))
    for axis in axes.values():
        axis.set_xlabel("Lifespan (years)")
    style.letter(axes[name] for name in "ABC")
    figure.suptitle(rows["species"].iloc[0], style="italic", size=9)
    return figure


def prototype_rates(tables: Tables) -> Figure:
    figure, axes = style.panels(2, 2, 5.2)
    for (number, quality), rows in tables["prototype_rates"].groupby(["set", "quality"]):
        look = {
            "color": style.PALETTE[(number - 1) % 6],
            "linestyle": "--" if quality else "-",
            "linewidth": 0.8 if quality else 1.5,
        }
        label = None if quality < 0 else f"Set {number}, quality {'±1' if quality else 0}"
        axes[0, 0].plot(rows["size"], rows["survival"], label=label, **look)
        axes[0, 1].plot(rows["size"], rows["fecundity"], **look)
        axes[1, (number - 1) % 2].plot(rows["size"], rows["next_size"], **look)
    labels = (
        "Survival",
        "Mean offspring a year",
        "Mean log size next year",
        "Mean log size next year",
    )
    for axis, label in zip(axes.flat, labels, strict=True):
        axis.set(xlabel="Log size", ylabel=label)
    for number, axis in enumerate(axes[1], 1):
        axis.axline((0, 0), slope=1, color=style.GREY, linestyle=":", linewidth=0.8)
        axis.set_title(f"Set {number}; dotted: no growth")
    figure.legend(loc="outside lower center", ncols=4)
    style.letter(axes.flat)
    return figure


def prototype_courses(number: int, tables: Tables) -> Figure:
    rows = tables["prototype_by_age"].query("set == @number")
    figure, axes = style.panels(2, 2, 5.2)
    labels = {
        "survivorship": "Share still alive",
        "size": "Mean log size",
        "fecundity": "Mean offspring a year",
    }
    _courses(list(axes.flat), rows, labels, f"Percentile of quality, in parameter set {number}")
    newborns = rows[rows["age"] == 0]
    axes[1, 1].plot(newborns["quality"], newborns["r0"], "o-", color=style.GREY, markersize=3.5)
    axes[1, 1].set(xlabel="Quality (standard deviations)", ylabel="R₀ (offspring)")
    style.letter(axes.flat)
    return figure


def prototype_draws(number: int, tables: Tables) -> Figure:
    rows = tables["prototype_draws"].query("set == @number")
    figure, axes = style.panels(2, 2, 5.0)
    labels = {
        "lifespan_sd": "S.d. of lifespan (years)",
        "trait_variance": "Variance from the trait (offspring²)",
        "luck_variance": "Variance from luck (offspring²)",
        "trait_share": "Trait's share of LRS variance",
    }
    for axis, (column, label) in zip(axes.flat, labels.items(), strict=True):
        axis.plot(
            rows["lifespan_mean"], rows[column], "o", markersize=3, markeredgewidth=0, alpha=0.6
        )
        axis.set(xlabel="Mean lifespan (years)", ylabel=label)
        style.log_scale(axis, "x" if column == "trait_share" else "xy")
    style.letter(axes.flat)
    figure.suptitle(f"{len(rows)} random perturbations of parameter set {number}", size=9)
    return figure


def four_term_check(tables: Tables) -> Figure:
    rows = tables["four_term_check"]
    figure, axes = style.panels(1, 1, 3.4, 3.6)
    axes[0, 0].axline((0, 0), slope=1, color=style.GREY, linewidth=0.8, label="1:1")
    axes[0, 0].plot(
        rows["sum"],
        rows["simulated"],
        "o",
        markersize=4,
        markerfacecolor="none",
        label="A random parameter set",
    )
    axes[0, 0].set(
        xlabel="Sum of the four terms (offspring²)", ylabel="Variance of simulated LRS (offspring²)"
    )
    axes[0, 0].legend()
    return figure


@declare.figure(
    tables=["two_stage_shares"],
    caption=(
        "The trait's share of the variance in lifetime reproductive success (LRS) in the "
        "iteroparous model, when clutch size varies."
    ),
)
def fig1(tables: Tables) -> Figure:
    return surfaces("fig1", tables)


@declare.figure(
    tables=["two_stage_shares"],
    caption=(
        "The trait's share of the variance in lifetime reproductive success (LRS) in the "
        "semelparous model, when clutch size varies."
    ),
)
def fig2(tables: Tables) -> Figure:
    return surfaces("fig2", tables)


@declare.figure(
    tables=["two_stage_traits"],
    caption="The distribution of mean clutch size given LRS, from its 5th to its 95th percentile.",
)
def fig3(tables: Tables) -> Figure:
    return winners(tables)


@declare.figure(
    tables=["kittiwake_traits"],
    caption=(
        "The distribution of quality given LRS in kittiwakes, from its 5th to its 95th percentile."
    ),
)
def fig4(tables: Tables) -> Figure:
    return kittiwake(tables)


@declare.figure(
    tables=["idaho_by_age"],
    caption=(
        "*Artemisia tripartita*: survival, size and recruits by age, for percentiles of crowding "
        "as a seedling."
    ),
)
def fig5(tables: Tables) -> Figure:
    return idaho_courses("ARTR", tables)


@declare.figure(
    tables=["idaho_by_age"],
    caption=(
        "*Pseudoroegneria spicata*: survival, size and recruits by age, for percentiles of "
        "crowding as a seedling."
    ),
)
def fig6(tables: Tables) -> Figure:
    return idaho_courses("PSSP", tables)


@declare.figure(
    tables=["idaho_by_lifespan", "idaho_crowding"],
    caption="*Artemisia tripartita*: what lifespan says about crowding as a seedling.",
)
def fig7(tables: Tables) -> Figure:
    return idaho_winners("ARTR", tables)


@declare.figure(
    tables=["idaho_by_lifespan", "idaho_crowding"],
    caption="*Pseudoroegneria spicata*: what lifespan says about crowding as a seedling.",
)
def fig8(tables: Tables) -> Figure:
    return idaho_winners("PSSP", tables)


@declare.figure(
    tables=["prototype_rates"],
    caption="The prototype's vital rates by size and quality.",
)
def figB1(tables: Tables) -> Figure:
    return prototype_rates(tables)


@declare.figure(
    tables=["prototype_by_age"],
    caption="The prototype with parameter set 1: the course of life, and R₀, by quality.",
)
def figB2(tables: Tables) -> Figure:
    return prototype_courses(1, tables)


@declare.figure(
    tables=["prototype_by_age"],
    caption="The prototype with parameter set 2: the course of life, and R₀, by quality.",
)
def figB3(tables: Tables) -> Figure:
    return prototype_courses(2, tables)


@declare.figure(
    tables=["prototype_draws"],
    caption="Pluck and luck against mean lifespan, for random perturbations of parameter set 1.",
)
def figB4(tables: Tables) -> Figure:
    return prototype_draws(1, tables)


@declare.figure(
    tables=["prototype_draws"],
    caption="Pluck and luck against mean lifespan, for random perturbations of parameter set 2.",
)
def figB5(tables: Tables) -> Figure:
    return prototype_draws(2, tables)


@declare.figure(
    tables=["four_term_check"],
    caption="The variance of simulated lives against the sum of the four terms of Eq. 8.",
)
def figS1(tables: Tables) -> Figure:
    return four_term_check(tables)


@declare.figure(
    tables=["two_stage_shares"],
    caption=(
        "The trait's share of the variance in lifetime reproductive success (LRS) in the "
        "iteroparous model, when mean lifespan varies."
    ),
)
def figS2(tables: Tables) -> Figure:
    return surfaces("figS2", tables)


@declare.figure(
    tables=["two_stage_shares"],
    caption=(
        "The trait's share of the variance in lifetime reproductive success (LRS) in the "
        "iteroparous model, when juvenile survival varies. It is a formal calculation: some "
        "survival values exceed 1."
    ),
)
def figS3(tables: Tables) -> Figure:
    return surfaces("figS3", tables)


@declare.figure(
    tables=["two_stage_shares"],
    caption=(
        "The trait's share of the variance in lifetime reproductive success (LRS) in the "
        "semelparous model, when the chance of breeding varies. It is a formal calculation: the "
        "chances of breeding and dying sum to 1.3."
    ),
)
def figS4(tables: Tables) -> Figure:
    return surfaces("figS4", tables)
