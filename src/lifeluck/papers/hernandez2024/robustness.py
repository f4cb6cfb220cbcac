"""Which conclusions hold, among species, under every analysis choice."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from lifeluck.base.names import short
from lifeluck.papers.study_figures import finish, main_groups
from lifeluck.plots import heatmap, style
from lifeluck.plots.style import Tables

TAU = "Kendall's τ among species"
_VARIANTS = {
    "baseline": "Baseline",
    "offspring=raw": "Raw LRO in place of weighted",
    "longevity=breeder_lifespan": "Longevity of all breeders",
    "clutch_size=raw": "Raw clutch size (Eq. 6)",
    "lambda_range=any": "Any growth rate λ",
    "immortality=drop": "Near-immortal models dropped",
    "immortality=ignore": "Near-immortal models unchanged",
    "immortality=correct": "Near-immortal models corrected",
    "clutch=negative_binomial": "Geometric clutches",
    "clutch=negative_binomial:1": "Geometric clutches",
    "flagged=drop": "Flagged models dropped",
    "flagged=keep": "Flagged models kept",
    "ipm_integration=bin_to_bin": "IPMs integrated bin to bin",
    "ipm_integration=midpoint": "IPMs by the midpoint rule",
}


def variant_label(name: str) -> str:
    """A variant of robustness.csv in plain words."""
    choice, _, value = name.partition("=")
    law, _, size = value.replace("_", " ").capitalize().partition(":")
    return _VARIANTS.get(name) or {
        "lambda_range": f"Growth rate λ from {value}",
        "clutch": f"{law} clutches" + f", size {size}" * bool(size),
    }.get(choice, f"Releases {value}")


def _pair_label(x: str, y: str) -> str:
    """Without "weighted", since a variant may make either raw."""
    first, second = (heatmap.two_lines(short(name).removeprefix("Weighted ")) for name in (x, y))
    return f"{first}\nand\n{second if second.startswith('LRO') else second.lower()}"


def _pairs(rows: pd.DataFrame) -> dict[tuple[str, str], pd.DataFrame]:
    return dict(iter(rows.groupby(["x", "y"], sort=False)))


def _agreement(rows: pd.DataFrame) -> str:
    """How many variants reach the conclusion of the first, which is the baseline."""
    first = rows["conclusion"].iloc[0]
    return f"{first}\nin {(rows['conclusion'] == first).sum()} of {len(rows)}"


def robustness(tables: Tables) -> Figure:
    table = tables["robustness"]
    if table["tau_species"].isna().all():
        return style.message("Too few species to correlate")
    groups = list(main_groups(table).items())
    variants, pairs = list(table["variant"].unique()), list(_pairs(table))
    height = 0.9 + 0.19 * (len(variants) + 4) * len(groups)
    figure, axes = style.panels(len(groups), 1, height, sharex=True)
    for axis, (group, rows) in zip(axes[:, 0], groups, strict=True):
        places = [
            (pairs.index((row.x, row.y)) - 0.46, variants.index(row.variant), 0.92)
            for row in rows.itertuples()
        ]
        values = zip(rows["tau_species"], rows["conclusion"] != "unclear", strict=True)
        heatmap.cells(axis, [(*at, *value) for at, value in zip(places, values, strict=True)])
        labels, foot = list(map(variant_label, variants)), len(variants) + 0.4
        heatmap.label_grid(axis, labels, [_pair_label(*pair) for pair in pairs])
        for pair, some in _pairs(rows).items():
            place = pairs.index(pair), foot
            axis.text(*place, _agreement(some), ha="center", va="center", size="small")
        axis.set_yticks([*range(len(variants)), foot], [*labels, "Baseline's conclusion"])
        axis.set(ylim=(foot + 0.9, -0.5), title=group.capitalize())
    heatmap.colour_bar(figure, axes, TAU, shrink=0.4)
    figure.supxlabel("Hatched: the 95% interval includes 0", size="small")
    return finish(figure, axes.flat, table)


def robustness_full(tables: Tables) -> Figure:
    if not (groups := list(main_groups(tables["robustness_full"]).items())):
        return style.message()
    figure, axes = style.panels(len(groups), 1, 1.2 + 2.3 * len(groups), sharex=True)
    for axis, (group, rows) in zip(axes[:, 0], groups, strict=True):
        pairs = _pairs(rows)
        for k, (offspring, some) in enumerate(rows.groupby("offspring", sort=False)):
            members = some.groupby(["x", "y"], sort=False)
            spread = 0.3 * (members.cumcount() + 0.5) / members["x"].transform("size")
            look = {"markersize": 2, "markeredgewidth": 0, "color": style.PALETTE[k]}
            places = members.ngroup() - 0.35 + 0.4 * k + spread
            label = f"{str(offspring).capitalize()} LRO"
            axis.plot(places, some["tau_species"], style.MARKERS[k], label=label, **look)
        for column, some in enumerate(pairs.values()):
            axis.text(column, 1.1, _agreement(some), ha="center", va="center", size="small")
        axis.axhline(0, color="black", linewidth=0.6)
        axis.set_xticks(range(len(pairs)), [_pair_label(*pair) for pair in pairs])
        axis.set(ylim=(-1, 1.3), yticks=np.linspace(-1, 1, 5), ylabel=TAU, title=group.capitalize())
    handles = axes[0, 0].get_legend_handles_labels()
    figure.legend(*handles, loc="outside lower center", ncols=2, markerscale=3)
    return finish(figure, axes.flat, tables["robustness_full"])
