"""What the figures of the real lives share."""

from collections.abc import Sequence

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lifeluck.papers.case_figures import finish
from lifeluck.plots import style
from lifeluck.plots.style import Tables


def rows_of(tables: Tables, name: str, organism: str) -> pd.DataFrame:
    return tables[name][tables[name]["organism"] == organism]


def estimates(
    axis: Axes, rows: pd.DataFrame, labels: Sequence[str], colours: Sequence[str], text: str
) -> None:
    """Draw each row's `estimate`, and its interval if it has one, under the formatted `text`."""
    places = range(len(rows))
    axis.hlines(places, rows["low"], rows["high"], colours, linewidth=0.9)
    for place, row in zip(places, rows.to_dict("records"), strict=True):
        point = (row["estimate"], place)
        axis.plot(*point, "o", color=colours[place], markersize=4)
        words = text.format(**row)
        axis.annotate(words, point, (0, 4), textcoords="offset points", ha="center", size="small")
    axis.set_yticks(places, labels)
    axis.set(ylim=(len(rows) - 0.5, -0.8), xmargin=0.12)
    axis.set_xlim(0, None)
    axis.tick_params(axis="y", length=0)


def finished(figure: Figure, rows: pd.DataFrame) -> Figure:
    """Letter the panels, and warn if the rows come from a stand-in."""
    return style.flagged(finish(figure), rows, "Not the published records")
