"""Kittiwakes: Figure 4."""

from matplotlib.figure import Figure

from lifeluck.papers.case_figures import by_measure, rule
from lifeluck.papers.snyder2018 import panels
from lifeluck.plots import style
from lifeluck.plots.style import Tables

SETUPS = {  # the label, colour and sideways shift of each one's bars
    "capped": ("Capped, as in A", style.BLUE, -0.2),
    "published": ("Uncapped, as published", style.PALE, 0.2),
}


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
    for setup, (label, colour, shift) in SETUPS.items():
        percent = 100 * found.loc[["lro_raw", "lifespan"], setup]
        bars = shares.bar([shift, 1 + shift], percent, 0.4, color=colour, label=label)
        shares.bar_label(bars, fmt="%.0f%%", size="small", padding=2)
    shares.set_xticks([0, 1], ["Raw LRO", "Lifespan"])
    shares.set(ylabel="Share of the variance from quality (%)", ylim=(0, 100))
    shares.legend(loc="upper left")
    return panels.headed(figure, rows, "Black-legged kittiwake")
