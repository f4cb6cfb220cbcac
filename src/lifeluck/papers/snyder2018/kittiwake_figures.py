"""Kittiwakes: Figure 4."""

from matplotlib.figure import Figure

from lifeluck.papers.snyder2018 import panels
from lifeluck.pipeline import declare
from lifeluck.plots import style
from lifeluck.plots.style import Tables


@declare.figure(
    tables=["kittiwake_traits"],
    title="Quality is needed for success, and is not enough",
    caption=(
        "Kittiwakes: the distribution of a bird's lifelong quality, which lifts survival and "
        "breeding, given its raw LRO, from the 5th to the 95th percentile of raw LRO. The breeding "
        "of the best birds is capped, so that no probability is negative."
    ),
    finding=(
        "Of the most successful tenth of birds, "
        "{kittiwake_summary.value[measure=top_tenth_above_average]:.0%} are of above-average "
        "quality, but so are {kittiwake_summary.value[measure=childless_above_average]:.0%} of "
        "those that never fledge a chick."
    ),
)
def fig4(tables: Tables) -> Figure:
    rows = panels.central(tables["kittiwake_traits"])
    figure, ((axis,),) = style.panels(1, 1, 3.4, 4.8)
    panels.densities(figure, {axis: rows}, "lro", "trait")
    axis.set(xlabel="Raw LRO (chicks)", ylabel="Quality (standard deviations)")
    return panels.headed(figure, rows, "Black-legged kittiwake")
