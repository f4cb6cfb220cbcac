"""Artemisia ordosica: Figures 3, 5, 8 and D1-D3."""

from matplotlib.figure import Figure

from lifeluck.papers.case_figures import mark, remark
from lifeluck.papers.snyder2016 import panels
from lifeluck.plots import style
from lifeluck.plots.style import Tables

SHRUB = panels.Species("artemisia", "Artemisia ordosica", "height", "seedlings")


def fig3(tables: Tables) -> Figure:
    figure = panels.life_cycle(SHRUB, tables, "Seedlings", "Survival, or seedlings, per year")
    figure.axes[2].set_ylim(0, None)
    return figure


def fig5(tables: Tables) -> Figure:
    return panels.fates(SHRUB, tables, age=5)


def fig8(tables: Tables) -> Figure:
    figure = panels.elasticities(SHRUB, tables)
    age = SHRUB.value(tables, "age_of_most_growth_elasticity")
    most = tables["artemisia_by_age"]["elasticity_growth_mean"].max()
    mark(figure.axes[1], age, most, f"Peak at age {age:.0f}", (12, -1))
    return figure


def figD1(tables: Tables) -> Figure:
    rows = tables["artemisia_by_size"]
    sizes, values = panels.per_centimetre(rows, "elasticity_birth")
    _, survival = panels.per_centimetre(rows, "elasticity_survival")
    small = sizes < SHRUB.value(tables, "lucky_size")
    figure, ((axis,),) = style.panels(1, 1, 3.0, 4.8)
    axis.axhline(0, color=style.PALE, linewidth=0.6)
    axis.plot(sizes[small], values[small], label="Being born at this height")
    axis.plot(sizes[small], survival[small], "--", label="Survival at this height (Figure 8)")
    share = SHRUB.value(tables, "most_elasticity_of_birth_over_survival")
    remark(axis, f"The peak for birth is {share:.0%}\nof that for survival")
    figure.legend(loc="outside lower center", ncols=2, title="Elasticity of becoming Lucky to")
    axis.set(xlabel="Height (cm)", ylabel="Elasticity (per cm)")
    style.whole_numbers(axis.xaxis)
    return SHRUB.headed(figure, tables)


def figD2(tables: Tables) -> Figure:
    return panels.at_death(SHRUB, tables)


def figD3(tables: Tables) -> Figure:
    return panels.fates(SHRUB, tables, age=5, prefix="count_")
