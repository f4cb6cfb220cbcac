"""Hernández et al. (2024): which models are kept."""

from matplotlib.figure import Figure

from lifeluck.papers.study_figures import screening_funnel
from lifeluck.plots.style import Tables


def funnel(tables: Tables) -> Figure:
    return screening_funnel(tables)
