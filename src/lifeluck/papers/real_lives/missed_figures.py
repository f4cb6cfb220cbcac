"""Lifespans with and without a chance of being missed, and our rates beside published ones."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lifeluck.papers.case_figures import remark
from lifeluck.papers.real_lives.panels import estimates, finished, rows_of
from lifeluck.plots import style
from lifeluck.plots.style import Tables

BASES = {  # the label, colour, marker and line of each
    "recapture": ("Capture-recapture", style.BLUE, "o", "-"),
    "always_seen": ("Perfect detection\nassumed", style.VERMILION, "s", "--"),
    "published": ("Published posterior", style.GREY, "D", ":"),
}


def _survivorship(axis: Axes, table: pd.DataFrame) -> None:
    last = table["age"][table["alive"] > 0.02].max() + 1
    for basis, rows in table[table["age"] <= last].groupby("basis", sort=False):
        label, colour, marker, line = BASES[str(basis)]
        axis.plot(rows["age"], rows["alive"], c=colour, marker=marker, ms=3, ls=line, label=label)
    axis.set(title="Survivorship", ylabel="Still alive (%)", ylim=(0, 1.03))
    axis.set_xlabel(f"Time from the start ({table['unit'].iloc[0]})")
    style.percent(axis.yaxis)
    style.whole_numbers(axis.xaxis)
    axis.legend(loc="center right")


def _variances(axis: Axes, luck: pd.DataFrame) -> None:
    rows = luck[luck["measure"] == "lifespan_var"].set_index("basis")
    rows = rows.loc[[x for x in ("always_seen", "recapture", "published") if x in rows.index]]
    labels = [BASES[basis][0] for basis in rows.index]
    colours = [BASES[basis][1] for basis in rows.index]
    estimates(axis, rows, labels, colours, "{estimate:.1f} ({low:.1f} to {high:.1f})")
    missed = rows.loc["always_seen", "share_missed"]
    axis.set_title(f"Assuming perfect detection hides {missed:.0%}")
    axis.set_xlabel(f"Variance in lifespan ({rows['unit'].iloc[0]}²)")


def _rates(axis: Axes, rates: pd.DataFrame) -> None:
    rates = rates.assign(name=rates["rate"].str.capitalize() + ": " + rates["level"])
    names = rates["name"][rates["basis"] == "published"].tolist()
    for basis, label, shift in (("recapture", "Our fit", -0.17), ("published", "Published", 0.17)):
        rows = rates[rates["basis"] == basis].set_index("name").loc[names]
        _, colour, marker, _ = BASES[basis]
        places = np.arange(len(names)) + shift
        axis.hlines(places, rows["low"], rows["high"], color=colour, linewidth=1)
        axis.plot(rows["estimate"], places, marker, color=colour, ms=3, label=label)
    axis.set_yticks(range(len(names)), names)
    axis.set(title="Our rates beside the published posterior", ylim=(len(names) - 0.5, -0.5))
    axis.set(xlabel="Probability per occasion", xlim=(0, 1))
    axis.legend(loc="lower right")


def _figure(tables: Tables, organism: str) -> Figure:
    luck = rows_of(tables, "missed_luck", organism)
    rates = rows_of(tables, "missed_rates", organism)
    has_published = (rates["basis"] == "published").any()
    heights = (2.4, 2.1) if has_published else (2.4,)
    figure = style.new_figure(sum(heights))
    parts = style.stacked(figure, *heights)
    survivorship, variances = parts[0].subplots(1, 2)
    _survivorship(survivorship, rows_of(tables, "missed_survivorship", organism))
    detection = rates.query("basis == 'recapture' and rate == 'detection'")
    seen = [f"Detection, {row.level}: {row.estimate:.0%}" for row in detection.itertuples()]
    remark(survivorship, "\n".join(seen), side="right")
    _variances(variances, luck)
    if has_published:
        _rates(parts[1].subplots(), rates)
    return finished(figure, luck)


def dippers(tables: Tables) -> Figure:
    return _figure(tables, "dippers")


def shearwaters(tables: Tables) -> Figure:
    return _figure(tables, "shearwaters")
