"""Which conclusions hold under every analysis choice."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from lifeluck.base.names import short
from lifeluck.comparative.variables import by_group
from lifeluck.pipeline import declare
from lifeluck.plots import heatmap, style
from lifeluck.plots.style import Tables

DISPUTED = "offspring=raw"
_READABLE = {"lambda_range": "λ", "breeder_lifespan": "of all breeders", "_": " ", "=": ": "}


def _signs(rows: pd.DataFrame) -> np.ndarray:
    """+1 or -1 where the interval excludes 0."""
    return 1 * (rows["low"].to_numpy() > 0) - 1 * (rows["high"].to_numpy() < 0)


def _pair_name(x: str, y: str) -> str:
    return "\nvs\n".join(heatmap.two_lines(short(name)) for name in (x, y))


def _readable(variant: str) -> str:
    for old, new in _READABLE.items():
        variant = variant.replace(old, new)
    return variant[:1].upper() + variant[1:] if variant[0] != "λ" else variant


def _verdicts(axis: Axes, rows: pd.DataFrame, place: float) -> None:
    for column, (_, pair) in enumerate(rows.groupby(["x", "y"], sort=False)):
        signs = _signs(pair)
        same = (signs == signs[0]).sum()
        word = ("holds" if signs[0] else "none") if same == len(signs) else "varies"
        text, weight = f"{word}\n{same}/{len(signs)}", "bold" if word == "holds" else "normal"
        axis.text(column, place, text, ha="center", va="center", size=6.5, weight=weight)


def one_at_a_time(tables: Tables) -> Figure:
    table = tables["robustness"]
    groups, variants = list(by_group(table)), list(table["variant"].unique())
    pairs = list(dict.fromkeys(zip(table["x"], table["y"], strict=True)))
    figure, axes = style.panels(
        len(groups), 1, 1.3 + 0.21 * (len(variants) + 4) * len(groups), sharex=True
    )
    for axis, (group, rows) in zip(axes[:, 0], groups, strict=True):
        entries = [
            (
                pairs.index((row.x, row.y)) - 0.46,
                variants.index(row.variant),
                0.92,
                row.tau,
                sign != 0,
            )
            for row, sign in zip(rows.itertuples(), _signs(rows), strict=True)
        ]
        heatmap.cells(axis, entries, size=6.5)
        if DISPUTED in variants:
            corner = (-0.49, variants.index(DISPUTED) - 0.5)
            axis.add_patch(Rectangle(corner, len(pairs) - 0.02, 1, fill=False, linewidth=1.2))
        names = [*map(_readable, variants), ""]
        heatmap.label_grid(axis, names, [_pair_name(*pair) for pair in pairs], size=6.5)
        _verdicts(axis, rows, len(variants) + 0.4)
        axis.set_yticks(
            [*range(len(variants)), len(variants) + 0.4], [*names[:-1], "As in the baseline"]
        )
        axis.set(ylim=(len(variants) + 1.3, -0.5), title=group.capitalize())
    style.colour_bar(figure, heatmap.SCALE, axes, "Kendall's τ", shrink=0.5)
    key = "Grey: the 95% interval from resampling species includes 0."
    boxed = "\nBoxed: raw offspring, as in Varas Enríquez et al.; Hernández et al. weight them."
    figure.supxlabel(key + boxed * (DISPUTED in variants), size=8)
    style.letter(axes.flat)
    return figure


def full_grid(tables: Tables) -> Figure:
    groups = list(by_group(tables["robustness_full"]))
    figure, axes = style.panels(len(groups), 1, 1.3 + 2.4 * len(groups), sharex=True)
    for axis, (group, rows) in zip(axes[:, 0], groups, strict=True):
        pairs = dict(iter(rows.groupby(["x", "y"], sort=False)))
        for column, pair in enumerate(pairs.values()):
            for k, (offspring, some) in enumerate(pair.groupby("offspring", sort=False)):
                x = column - 0.35 + 0.4 * k + np.linspace(0, 0.3, len(some))
                label = f"{str(offspring).capitalize()} offspring" if column == 0 else None
                axis.plot(
                    x,
                    some["tau"],
                    style.MARKERS[k],
                    markersize=1.6,
                    markeredgewidth=0,
                    color=style.PALETTE[k],
                    label=label,
                )
        _verdicts(axis, rows, 1.08)
        axis.axhline(0, color="black", linewidth=0.6)
        axis.set_xticks(range(len(pairs)), [_pair_name(*pair) for pair in pairs], size=6.5)
        axis.set(
            ylim=(-1, 1.25),
            yticks=[-1, -0.5, 0, 0.5, 1],
            ylabel="Kendall's τ",
            title=group.capitalize(),
        )
    title = "A point for each combination. Counts: how many have the baseline's conclusion"
    figure.legend(
        *axes[0, 0].get_legend_handles_labels(),
        loc="outside lower center",
        ncols=2,
        markerscale=3,
        title=title,
    )
    style.letter(axes.flat)
    return figure


@declare.figure(
    tables=["robustness"],
    caption=(
        "Kendall's τ for the main conclusions when one analysis choice changes at a time. A "
        "conclusion holds if its interval stays on the baseline's side of 0 in every row. The row"
        " for raw offspring is the choice on which the two comparative papers differ."
    ),
    new=True,
)
def robustness(tables: Tables) -> Figure:
    return one_at_a_time(tables)


@declare.figure(
    tables=["robustness_full"],
    caption="Kendall's τ for the main conclusions under every combination of analysis choices.",
    new=True,
)
def robustness_full(tables: Tables) -> Figure:
    return full_grid(tables)
