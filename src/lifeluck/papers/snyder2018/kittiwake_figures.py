"""Kittiwakes: Figure 4."""

from matplotlib.figure import Figure

from lifeluck.papers.snyder2018 import panels
from lifeluck.plots import style
from lifeluck.plots.style import Tables


def fig4(tables: Tables) -> Figure:
    rows = panels.central(tables["kittiwake_traits"])
    figure, ((axis,),) = style.panels(1, 1, 3.4, 4.8)
    panels.densities(figure, {axis: rows}, "lro", "trait")
    axis.set(xlabel="Raw LRO (chicks)", ylabel="Quality (standard deviations)")
    return panels.headed(figure, rows, "Black-legged kittiwake")
