"""Kittiwakes: Figure 4."""

from matplotlib.figure import Figure

from lifeluck.papers.case_figures import by_measure, rule
from lifeluck.papers.snyder2018 import panels
from lifeluck.plots import style
from lifeluck.plots.style import Tables

SETUPS = {"capped": "Capped, as in A", "published": "Uncapped, as published"}


def fig4(tables: Tables) -> Figure:
    rows = panels.central(tables["kittiwake_traits"])
    summary = by_measure(tables["kittiwake_summary"])
    figure, ((quality, shares),) = style.panels(1, 2, 3.4, width_ratios=[2.2, 1])
    panels.densities(figure, {quality: rows}, "lro", "trait")
    quality.axhline(0, color=style.GREY, linewidth=0.6)
    top_tenth = f"Of the top tenth, {summary['top_tenth_above_average']:.0%}\nare above average"
    rule(quality, panels.lro_quantile(rows, 0.9), top_tenth, height=0.1)
    childless = f"Of those with no chicks, {summary['childless_above_average']:.0%}"
    rule(quality, 0, f"{childless}\nare above average", height=0.1)
    quality.set(xlabel="Raw LRO (chicks)", ylabel="Quality (standard deviations from the mean)")

    found = tables["kittiwake"].pivot(index="outcome", columns="setup", values="trait_share")
    found = 100 * found.loc[["lro_raw", "lifespan"], list(SETUPS)].rename(columns=SETUPS)
    found.plot.bar(ax=shares, color=[style.BLUE, style.PALE], width=0.8, ylim=(0, 100), xlabel="")
    for bars in shares.containers:
        shares.bar_label(bars, fmt="%.0f%%", size="small", padding=2)
    shares.set_xticks([0, 1], ["Raw LRO", "Lifespan"], rotation=0)
    shares.set_ylabel("Share of the variance from quality (%)")
    shares.legend(loc="upper left")
    return panels.headed(figure, rows, "Black-legged kittiwake")
