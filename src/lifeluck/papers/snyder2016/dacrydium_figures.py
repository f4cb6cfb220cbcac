"""Dacrydium elatum: Figures 2, 4, 7, 10-12 and D4."""

import numpy as np
from matplotlib.colors import PowerNorm
from matplotlib.figure import Figure

from lifeluck.papers.snyder2016 import panels
from lifeluck.plots import style
from lifeluck.plots.style import Tables

TREE = panels.Species("dacrydium", "Dacrydium elatum", "diameter", "flowering years", smallest=1)


def fig2(tables: Tables) -> Figure:
    figure = panels.life_cycle(TREE, tables, "Flowering", "Annual probability")
    style.log_scale(figure.axes[2], "y")
    return figure


def fig4(tables: Tables) -> Figure:
    return panels.fates(TREE, tables)


def fig7(tables: Tables) -> Figure:
    return panels.elasticities(TREE, tables)


def fig10(tables: Tables) -> Figure:
    figure = panels.at_death(TREE, tables)
    style.log_scale(figure.axes[0], "y")
    return figure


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


def fig12(tables: Tables) -> Figure:
    return panels.fates(TREE, tables, "count_")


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
