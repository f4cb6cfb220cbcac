"""Hernández et al. (2024): luck against life-history traits. Figures 2 and S7-S15."""

from functools import partial

from matplotlib.figure import Figure

from lifeluck.comparative.variables import LIFE_HISTORY, PACE, RESPONSES, STRATEGY, by_group
from lifeluck.figures import heatmap, scatter, style
from lifeluck.figures.names import short
from lifeluck.figures.style import Drawing, Tables


def correlation_grids(tables: Tables) -> Figure:
    taus, groups = tables["correlations"], [group for group, _ in by_group(tables["luck"])]
    figure, axes = style.panels(2, 1, 5.2, gridspec_kw={"height_ratios": [5, 4], "hspace": 0.08})
    heatmap.tau_grid(axes[0, 0], taus, LIFE_HISTORY[:-1], LIFE_HISTORY[1:], groups)
    heatmap.tau_grid(axes[1, 0], taus, RESPONSES, LIFE_HISTORY, groups)
    axes[0, 0].set_title(f"Among traits. {heatmap.key_to(groups)}")
    axes[1, 0].set_title("Luck against traits")
    style.letter(axes.flat)
    style.colour_bar(figure, heatmap.SCALE, axes, "Kendall's τ", shrink=0.6)
    return figure


def fish(tables: Tables) -> Figure:
    taus = tables["correlations"]
    taus = taus[
        (taus["x"] == "lifespan_skew") & taus["y"].isin(LIFE_HISTORY) & (taus["group"] != "animals")
    ]
    counts = taus.groupby("group")["n"].max()
    groups = sorted(counts.index, key=lambda group: (group != "non-fish", group))
    figure, axes = style.panels(1, 1, 2.2, 6)
    entries = [
        (LIFE_HISTORY.index(row.y) - 0.46, groups.index(row.group), 0.92, row.tau, row.p < 0.05)
        for row in taus.itertuples()
    ]
    heatmap.cells(axes[0, 0], entries, size=7)
    names = [f"{group.capitalize()}, n = {counts[group]}" for group in groups]
    heatmap.label_grid(axes[0, 0], names, [heatmap.two_lines(short(name)) for name in LIFE_HISTORY])
    axes[0, 0].set_title("Lifespan skewness against traits. Grey: p ≥ 0.05")
    style.colour_bar(figure, heatmap.SCALE, axes, "Kendall's τ", aspect=12)
    return figure


_GRIDS = {
    7: ("lifespan_var", PACE),
    8: ("lifespan_var", STRATEGY),
    9: ("lro_var", STRATEGY),
    10: ("lro_var", PACE),
    11: ("lifespan_skew", PACE),
    12: ("lifespan_skew", STRATEGY),
    13: ("lro_skew", PACE),
    14: ("lro_skew", STRATEGY),
}
FIGURES: dict[str, Drawing] = {"fig2": correlation_grids, "figS15": fish} | {
    f"figS{number}": partial(scatter.pair_grid, pairs=[(trait, response) for trait in traits])
    for number, (response, traits) in _GRIDS.items()
}
