"""Artemisia ordosica: Figures 3, 5, 8 and D1-D3."""

from matplotlib.figure import Figure

from lifeluck.papers.snyder2016 import panels
from lifeluck.pipeline import declare
from lifeluck.plots import style
from lifeluck.plots.style import Tables

SHRUB = panels.Species("artemisia", "Artemisia ordosica", "height", "seedlings")


@declare.figure(
    tables=["artemisia_summary", "artemisia_by_size"],
    title="The life cycle of a shrub",
    caption=(
        "*Artemisia ordosica*, or the stand-in named above the figure, by height. (A) Annual "
        "survival and mean seedlings. (B) Mean and standard deviation of the seedlings still to "
        "come. (C) The sizes of a stable population. (D) The sizes of the parents of its seedlings."
    ),
    finding=(
        "In the synthetic shrub, plants of {artemisia_summary.value[measure=lucky_size]:g} cm or "
        "more are {artemisia_summary.value[measure=large_share_of_population]:.0%} of the "
        "population and bear {artemisia_summary.value[measure=large_share_of_parents]:.0%} of its "
        "seedlings."
    ),
)
def fig3(tables: Tables) -> Figure:
    return panels.life_cycle(SHRUB, tables, "Seedlings", "Survival, or seedlings, per year")


@declare.figure(
    tables=["artemisia_summary", "artemisia_by_size", "artemisia_by_age"],
    title="Shrubs that grow tall, and the rest",
    caption=(
        "*Artemisia ordosica*, or the stand-in named above the figure. The Lucky reach a threshold "
        "height at least once. (A) Survival to each age. (B) Mean height of the living. (C) Growth "
        "by height, before the threshold is reached. (D) The change in B from one year to the "
        "next. D ends once growth has all but stopped."
    ),
    finding=(
        "In the synthetic shrub, the {artemisia_summary.value[measure=p_lucky_by_size]:.1%} that "
        "become Lucky also grow faster: at age 5 they are "
        "{artemisia_by_age.size_ratio[age=5]:.2f} times as tall as the Unlucky."
    ),
)
def fig5(tables: Tables) -> Figure:
    return panels.fates(SHRUB, tables)


@declare.figure(
    tables=["artemisia_summary", "artemisia_by_size", "artemisia_by_age"],
    title="When good fortune helps a shrub most",
    caption=(
        "*Artemisia ordosica*, or the stand-in named above the figure. The elasticity of the "
        "probability of becoming Lucky is its percentage change for a 1% change in a rate: (A) at "
        "one height, and (B) at one age."
    ),
    finding=(
        "In the synthetic shrub, growth matters more than survival at every height, and matters "
        "most at age {artemisia_summary.value[measure=age_of_most_growth_elasticity]:.0f}."
    ),
)
def fig8(tables: Tables) -> Figure:
    return panels.elasticities(SHRUB, tables)


@declare.figure(
    tables=["artemisia_summary", "artemisia_by_size"],
    title="Height at birth matters little",
    caption=(
        "*Artemisia ordosica*, or the stand-in named above the figure. The elasticity of the "
        "probability of becoming Lucky to the share of seedlings born at each height."
    ),
    finding=(
        "In the synthetic shrub, the largest elasticity to height at birth is "
        "{artemisia_summary.value[measure=most_elasticity_of_birth_over_survival]:.0%} of the "
        "largest to survival."
    ),
)
def figD1(tables: Tables) -> Figure:
    sizes, values = panels.per_centimetre(tables["artemisia_by_size"], "elasticity_birth")
    born = sizes <= sizes[abs(values) >= 0.001 * abs(values).max()].max()
    figure, ((axis,),) = style.panels(1, 1, 3.0, 4.8)
    axis.axhline(0, color=style.PALE, linewidth=0.6)
    axis.plot(sizes[born], values[born], label="Elasticity")
    axis.set(xlabel="Height at birth (cm)", ylabel="Elasticity of becoming Lucky (per cm)")
    style.whole_numbers(axis.xaxis)
    return SHRUB.headed(figure, tables)


@declare.figure(
    tables=["artemisia_summary", "artemisia_by_size", "artemisia_by_count"],
    title="Height and seedlings at death",
    caption=(
        "*Artemisia ordosica*, or the stand-in named above the figure. (A) Height at death. (B) "
        "Seedlings in a lifetime, among shrubs that have any."
    ),
    finding=(
        "In the synthetic shrub, {artemisia_summary.value[measure=p_count_zero]:.0%} of plants die "
        "without a seedling."
    ),
)
def figD2(tables: Tables) -> Figure:
    return panels.at_death(SHRUB, tables)


@declare.figure(
    tables=["artemisia_summary", "artemisia_by_size", "artemisia_by_age"],
    title="Shrubs with many seedlings, and the rest",
    caption=(
        "*Artemisia ordosica*, or the stand-in named above the figure. As Figure 5, but the Lucky "
        "reach a number of seedlings. (A) Survival to each age. (B) Mean height of the living. (C) "
        "Growth by height. (D) The change in B from one year to the next. D ends once growth has "
        "all but stopped."
    ),
    finding=(
        "In the synthetic shrub, the lead of the Lucky in growth is "
        "{artemisia_summary.value[measure=growth_gap_by_count_over_by_size]:.0%} of what it is "
        "when Lucky means tall."
    ),
)
def figD3(tables: Tables) -> Figure:
    return panels.fates(SHRUB, tables, "count_")
