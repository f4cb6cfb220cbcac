"""Dacrydium elatum: Figures 2, 4, 7, 10-12 and D4."""

import numpy as np
from matplotlib.colors import PowerNorm
from matplotlib.figure import Figure

from lifeluck.papers.snyder2016 import panels
from lifeluck.pipeline import declare
from lifeluck.plots import style
from lifeluck.plots.style import Tables

TREE = panels.Species("dacrydium", "Dacrydium elatum", "diameter", "flowering years", smallest=1)


@declare.figure(
    tables=["dacrydium_summary", "dacrydium_by_size"],
    title="The life cycle of a slow tree",
    caption=(
        "*Dacrydium elatum*, or the stand-in named above the figure, by trunk diameter. (A) Annual "
        "survival, and a survivor's probability of flowering. (B) Mean and standard deviation of "
        "the flowering years still to come. (C) The sizes of a stable population, on a log scale. "
        "(D) The sizes of the parents of its seedlings."
    ),
    finding=(
        "In the stand-in, trees of {dacrydium_summary.value[measure=lucky_size]:g} cm or more are "
        "{dacrydium_summary.value[measure=large_share_of_population]:.0%} of the population and "
        "bear {dacrydium_summary.value[measure=large_share_of_parents]:.0%} of its seedlings."
    ),
)
def fig2(tables: Tables) -> Figure:
    figure = panels.life_cycle(TREE, tables, "Flowering", "Annual probability")
    style.log_scale(figure.axes[2], "y")
    return figure


@declare.figure(
    tables=["dacrydium_summary", "dacrydium_by_size", "dacrydium_by_age"],
    title="Trees that grow large, and the rest",
    caption=(
        "*Dacrydium elatum*, or the stand-in named above the figure. The Lucky reach a threshold "
        "diameter. (A) Survival to each age. (B) Mean diameter of the living. (C) Growth by "
        "diameter; just below the threshold, only a tree that does not grow stays Unlucky. (D) The "
        "change in B from one year to the next. B and D end where under one in a million is alive."
    ),
    finding=(
        "In the stand-in, {dacrydium_summary.value[measure=p_lucky_by_size]:.2%} of seedlings "
        "become Lucky, mostly by not dying: at age 50 they are only "
        "{dacrydium_by_age.size_ratio[age=50]:.2f} times as thick as the Unlucky, of whom "
        "{dacrydium_by_age.unlucky_survivorship[age=50]:.1%} are still alive."
    ),
)
def fig4(tables: Tables) -> Figure:
    return panels.fates(TREE, tables)


@declare.figure(
    tables=["dacrydium_summary", "dacrydium_by_size", "dacrydium_by_age"],
    title="When good fortune helps a tree most",
    caption=(
        "*Dacrydium elatum*, or the stand-in named above the figure. The elasticity of the "
        "probability of becoming Lucky is its percentage change for a 1% change in a rate: (A) at "
        "one diameter, summed in classes of 1 cm, and (B) at one age. The rates of the seedling "
        "stages are not changed."
    ),
    finding=(
        "In the stand-in, survival overtakes growth as the rate that matters most at "
        "{dacrydium_summary.value[measure=size_where_survival_overtakes_growth]:.0f} cm, or at age "
        "{dacrydium_summary.value[measure=age_where_survival_overtakes_growth]:.0f}."
    ),
)
def fig7(tables: Tables) -> Figure:
    return panels.elasticities(TREE, tables)


@declare.figure(
    tables=["dacrydium_summary", "dacrydium_by_size", "dacrydium_by_count"],
    title="Size and flowering years at death",
    caption=(
        "*Dacrydium elatum*, or the stand-in named above the figure. (A) Diameter at death, on a "
        "log scale. (B) Flowering years in a lifetime, among trees that ever flower."
    ),
    finding=(
        "In the stand-in, {dacrydium_summary.value[measure=p_count_zero]:.1%} of seedlings die "
        "without flowering, and deaths have a small second peak at "
        "{dacrydium_summary.value[measure=second_mode_of_size_at_death]:.0f} cm."
    ),
)
def fig10(tables: Tables) -> Figure:
    figure = panels.at_death(TREE, tables)
    style.log_scale(figure.axes[0], "y")
    return figure


@declare.figure(
    tables=["dacrydium_summary", "dacrydium_by_count"],
    title="Size foretells a long flowering life",
    caption=(
        "*Dacrydium elatum*, or the stand-in named above the figure. The probability of reaching "
        "the Lucky number of flowering years, by present diameter and flowering years so far. "
        "Trees below flowering size have had none, so the upper left is hypothetical."
    ),
    finding=(
        "In the stand-in, a tree of {dacrydium_summary.value[measure=lucky_size]:g} cm with the "
        "usual record has a probability of "
        "{dacrydium_summary.value[measure=p_lucky_by_count_at_lucky_size]:.0%} of flowering "
        "{dacrydium_summary.value[measure=lucky_count]:g} times."
    ),
)
def fig11(tables: Tables) -> Figure:
    count = TREE.value(tables, "lucky_count")
    rows = tables["dacrydium_by_count"].query("count < @count and size <= 60")
    grid = rows.pivot(index="count", columns="size", values="chance")
    figure, ((axis,),) = style.panels(1, 1, 3.4, 5.2)
    filled = axis.contourf(grid.columns, grid.index, grid, np.linspace(0, 1, 11))
    axis.set(xlabel=TREE.size_label, ylabel="Flowering years so far")
    style.whole_numbers(axis.yaxis)
    style.colour_bar(figure, filled, axis, f"Probability of {count:g} flowering years or more")
    return TREE.headed(figure, tables)


@declare.figure(
    tables=["dacrydium_summary", "dacrydium_by_size", "dacrydium_by_age"],
    title="Trees that flower often, and the rest",
    caption=(
        "*Dacrydium elatum*, or the stand-in named above the figure. As Figure 4, but the Lucky "
        "reach a number of flowering years. (A) Survival to each age. (B) Mean diameter of the "
        "living. (C) Growth by diameter. (D) The change in B from one year to the next. B and D "
        "end where under one in a million is alive."
    ),
    finding=(
        "In the stand-in, {dacrydium_summary.value[measure=p_lucky_by_count]:.2%} of seedlings "
        "live to flower {dacrydium_summary.value[measure=lucky_count]:g} times, and at age 50 they "
        "are only {dacrydium_by_age.count_size_ratio[age=50]:.2f} times as thick as the rest."
    ),
)
def fig12(tables: Tables) -> Figure:
    return panels.fates(TREE, tables, "count_")


@declare.figure(
    tables=["dacrydium_summary", "dacrydium_by_size", "dacrydium_by_count"],
    title="The path of a tree that starts to flower",
    caption=(
        "*Dacrydium elatum*, or the stand-in named above the figure. The years that a tree just "
        "below flowering size can expect to spend at each diameter and number of flowering years. "
        "The colour scale is of square roots, and the years before the first flowering exceed it."
    ),
    finding=(
        "In the stand-in, a tree of {dacrydium_summary.value[measure=lucky_size]:g} cm has "
        "flowered {dacrydium_summary.value[measure=count_at_lucky_size]:.1f} times on average."
    ),
)
def figD4(tables: Tables) -> Figure:
    rows = tables["dacrydium_by_count"].query("5 <= size <= 60")
    grid = rows.pivot(index="count", columns="size", values="visits_from_flowering_size")
    grid /= tables["dacrydium_by_size"]["width"].iloc[-1]
    figure, ((axis,),) = style.panels(1, 1, 3.4, 5.2)
    scale = PowerNorm(0.5, 0, grid.iloc[1:].max(axis=None))
    image = axis.pcolormesh(grid.columns, grid.index, grid, norm=scale, rasterized=True)
    axis.set(xlabel=TREE.size_label, ylabel="Flowering years so far")
    panels.count_ticks(axis.yaxis, grid.index[-1])
    style.colour_bar(figure, image, axis, "Expected years (per cm)", extend="max")
    return TREE.headed(figure, tables)
