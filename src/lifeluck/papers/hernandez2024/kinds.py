"""Hernández et al. (2024): which kind of luck is to blame. Figures 3-6, S16 and S17."""

from collections.abc import Sequence

import numpy as np
import seaborn as sns
from matplotlib.figure import Figure

from lifeluck.base.names import LABELS, LINEAR, short
from lifeluck.comparative.variables import by_group
from lifeluck.pipeline import declare
from lifeluck.plots import style
from lifeluck.plots.style import LUCK_COLOURS, Tables

OF_LRO = ("survival", "growth", "fecundity")
OF_LIFESPAN = ("survival", "growth", "birth")


def histograms(
    measure: str, kinds: Sequence[str], limits: tuple[float, float], tables: Tables
) -> Figure:
    """A row of histograms for each group. Shares beyond the limits are counted in the title."""
    groups = list(by_group(tables["shares"]))
    figure, axes = style.panels(len(groups), len(kinds), 0.4 + 1.95 * len(groups), sharex=True)
    edges = np.linspace(*limits, 26)
    for row, (group, models) in zip(axes, groups, strict=True):
        for axis, kind in zip(row, kinds, strict=True):
            shares = models[f"{measure}_{kind}"].dropna().round(9)
            inside = shares[shares.between(*limits)]
            sns.histplot(
                x=inside,
                bins=edges,
                color=LUCK_COLOURS[kind],
                alpha=1,
                edgecolor="white",
                linewidth=0.3,
                ax=axis,
            )
            facts = [f"{len(shares) - len(inside)} off scale"] * (len(shares) > len(inside))
            if len(shares):
                axis.axvline(shares.median(), color="black", linestyle="--", linewidth=0.8)
                facts.insert(0, f"median {round(100 * shares.median())}%".replace("-", "−"))
            axis.set(title=f"{kind.capitalize()} luck\n{'; '.join(facts)}", xlabel="", ylabel="")
            style.whole_numbers(axis.yaxis, 5)
            style.percent(axis.xaxis)
        row[0].set_ylabel(f"{group.capitalize()}: models")
    name = short(measure).replace("Lifespan", "lifespan")
    figure.supxlabel(f"Share of {name} (%). The median is dashed", size=8)
    style.letter(axes.flat)
    return figure


def along_traits(group: str, traits: Sequence[str], tables: Tables) -> Figure:
    quartiles = tables["quartiles"]
    present = set(tables["shares"]["group"])
    if group == "animals" and len(present) == 1 and present != {"plants"}:
        (group,) = present  # a study that does not tell animals from plants
    quartiles = quartiles[quartiles["group"] == group]
    if quartiles.empty:
        return style.message(f"Too few models of {group} to draw this figure")
    figure, axes = style.panels(2, 2, 5.0, sharey=True)
    for axis, x in zip(axes.flat, traits, strict=True):
        binned = quartiles[(quartiles["x"] == x) & ((quartiles["x_median"] > 0) | (x in LINEAR))]
        for kind, marker in zip(OF_LRO, style.MARKERS, strict=False):
            rows, colour = binned[binned["luck"] == kind], LUCK_COLOURS[kind]
            axis.fill_between(
                rows["x_median"], rows["q25"], rows["q75"], color=colour, alpha=0.18, linewidth=0
            )
            axis.plot(
                rows["x_median"],
                rows["median"],
                marker=marker,
                markersize=3,
                color=colour,
                label=f"{kind.capitalize()} luck",
            )
        style.log_scale(axis, "x" * (x not in LINEAR and len(binned) > 0))
        axis.set(xlabel=LABELS[x], ylim=(-0.02, 1.02))
        style.percent(axis.yaxis)
    for axis in axes[:, 0]:
        axis.set_ylabel("Share of LRO variance (%)")
    title = f"{group.capitalize()}: medians, with bands between the quartiles"
    figure.legend(
        *axes[0, 0].get_legend_handles_labels(), loc="outside lower center", ncols=3, title=title
    )
    style.letter(axes.flat)
    return figure


@declare.figure(
    tables=["shares"],
    caption=(
        "How the variance in LRO divides into survival, growth and fecundity luck, over models."
    ),
)
def fig3(tables: Tables) -> Figure:
    return histograms("lro_var", OF_LRO, (0, 1), tables)


@declare.figure(
    tables=["shares", "quartiles"],
    caption=(
        "Shares of the variance in LRO of animals along growth rate and reproductive strategy, in"
        " bins of equal numbers of models."
    ),
)
def fig4(tables: Tables) -> Figure:
    return along_traits("animals", ("lambda", "precocity", "iteroparity", "clutch_size"), tables)


@declare.figure(
    tables=["shares", "quartiles"],
    caption=(
        "Shares of the variance in LRO of plants along growth rate and pace of life, in bins of "
        "equal numbers of models."
    ),
)
def fig5(tables: Tables) -> Figure:
    return along_traits("plants", ("lambda", "generation_time", "longevity", "precocity"), tables)


@declare.figure(
    tables=["shares"],
    caption=(
        "How the skewness of LRO divides into kinds of luck, over models. A share can be negative"
        " or above 100%."
    ),
)
def fig6(tables: Tables) -> Figure:
    return histograms("lro_skew", OF_LRO, (-2.1, 2.9), tables)


@declare.figure(
    tables=["shares"],
    caption=(
        "How the variance in lifespan divides into survival, growth and birth luck, over models."
    ),
)
def figS16(tables: Tables) -> Figure:
    return histograms("lifespan_var", OF_LIFESPAN, (0, 1), tables)


@declare.figure(
    tables=["shares"],
    caption="How the skewness of lifespan divides into kinds of luck, over models.",
)
def figS17(tables: Tables) -> Figure:
    return histograms("lifespan_skew", OF_LIFESPAN, (-0.75, 1.75), tables)
