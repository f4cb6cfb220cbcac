"""Dacrydium elatum: Figures 2, 4, 7, 10-12 and D4."""

import numpy as np
from matplotlib.colors import PowerNorm
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from lifeluck.papers.case_figures import mark, rule
from lifeluck.papers.snyder2016 import panels
from lifeluck.plots import style
from lifeluck.plots.look import shades
from lifeluck.plots.style import Tables

TREE = panels.Species("dacrydium", "Dacrydium elatum", "diameter", "flowering years", smallest=1)


def _typical_tree(tables: Tables) -> tuple[float, float]:
    """Return the Lucky diameter, and the mean number of flowering years on reaching it."""
    return TREE.value(tables, "lucky_size"), TREE.value(tables, "count_at_lucky_size")


def fig2(tables: Tables) -> Figure:
    figure = panels.life_cycle(TREE, tables, "Flowering", "Annual probability")
    style.log_scale(figure.axes[2], "y")
    return figure


def fig4(tables: Tables) -> Figure:
    return panels.fates(TREE, tables, age=50)


def fig7(tables: Tables) -> Figure:
    figure = panels.elasticities(TREE, tables)
    by_size, by_age = figure.axes
    size = TREE.value(tables, "size_where_survival_overtakes_growth")
    age = TREE.value(tables, "age_where_survival_overtakes_growth")
    if np.isfinite(size):
        rule(by_size, size, f"Survival leads from {size:.0f} cm")
    if np.isfinite(age):
        rule(by_age, age, f"Survival leads from age {age:.0f}")
    return figure


def fig10(tables: Tables) -> Figure:
    figure = panels.at_death(TREE, tables)
    style.log_scale(figure.axes[0], "y")
    peak = TREE.value(tables, "second_mode_of_size_at_death")
    if np.isfinite(peak):
        rule(figure.axes[0], peak, f"Second peak: {peak:.0f} cm", side="left")
    return figure


def fig11(tables: Tables) -> Figure:
    count = TREE.value(tables, "lucky_count")
    rows = tables["dacrydium_by_count"].query("count < @count and size <= 60")
    grid = rows.pivot(index="count", columns="size", values="chance")
    figure, ((axis,),) = style.panels(1, 1, 3.4, 5.2)
    levels = np.linspace(0, 1, 11)
    pale = shades(style.BLUE)(np.linspace(0, 0.5, 10))  # under black labels
    filled = axis.contourf(grid.columns, grid.index, grid, levels, colors=pale)
    lines = axis.contour(
        grid.columns, grid.index, grid, levels[1:-1], colors="black", linewidths=0.5
    )
    axis.clabel(
        lines, levels[[1, 3, 5, 6, 7, 8, 9]], fmt=lambda level: f"{level:.0%}", fontsize="small"
    )
    size, so_far = _typical_tree(tables)
    chance = TREE.value(tables, "p_lucky_by_count_at_lucky_size")
    mark(axis, size, so_far, f"{chance:.0%}", (3, -4))
    axis.set(xlabel=TREE.size_label, ylabel="Flowering years so far")
    style.whole_numbers(axis.yaxis)
    label = f"Probability of {count:g} flowering years or more"
    style.colour_bar(figure, filled, axis, label, format=PercentFormatter(1))
    return TREE.headed(figure, tables)


def fig12(tables: Tables) -> Figure:
    return panels.fates(TREE, tables, age=50, prefix="count_")


def figD4(tables: Tables) -> Figure:
    rows = tables["dacrydium_by_count"].query("5 <= size <= 60")
    grid = rows.pivot(index="count", columns="size", values="visits_from_flowering_size")
    grid /= tables["dacrydium_by_size"]["width"].iloc[-1]
    figure, ((axis,),) = style.panels(1, 1, 3.4, 5.2)
    scale = PowerNorm(0.5, 0, grid.iloc[1:].max(axis=None))
    image = axis.pcolormesh(grid.columns, grid.index, grid, norm=scale, rasterized=True)
    axis.set(xlabel=TREE.size_label, ylabel="Flowering years so far")
    size, so_far = _typical_tree(tables)
    mark(axis, size, so_far, f"Mean at {size:g} cm: {so_far:.1f}", (22, -4), color="white")
    panels.count_ticks(axis.yaxis, grid.index[-1])
    style.colour_bar(figure, image, axis, "Expected years (per cm)", extend="max")
    return TREE.headed(figure, tables)
