"""Artemisia ordosica: Figures 3, 5, 8 and D1-D3."""

from matplotlib.figure import Figure

from lifeluck.papers.snyder2016 import panels
from lifeluck.plots import style
from lifeluck.plots.style import Tables

SHRUB = panels.Species("artemisia", "Artemisia ordosica", "height", "seedlings")


def fig3(tables: Tables) -> Figure:
    return panels.life_cycle(SHRUB, tables, "Seedlings", "Survival, or seedlings, per year")


def fig5(tables: Tables) -> Figure:
    return panels.fates(SHRUB, tables)


def fig8(tables: Tables) -> Figure:
    return panels.elasticities(SHRUB, tables)


def figD1(tables: Tables) -> Figure:
    sizes, values = panels.per_centimetre(tables["artemisia_by_size"], "elasticity_birth")
    born = sizes <= sizes[abs(values) >= 0.001 * abs(values).max()].max()
    figure, ((axis,),) = style.panels(1, 1, 3.0, 4.8)
    axis.axhline(0, color=style.PALE, linewidth=0.6)
    axis.plot(sizes[born], values[born], label="Elasticity")
    axis.set(xlabel="Height at birth (cm)", ylabel="Elasticity of becoming Lucky (per cm)")
    style.whole_numbers(axis.xaxis)
    return SHRUB.headed(figure, tables)


def figD2(tables: Tables) -> Figure:
    return panels.at_death(SHRUB, tables)


def figD3(tables: Tables) -> Figure:
    return panels.fates(SHRUB, tables, "count_")
