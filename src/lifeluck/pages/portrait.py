"""One model on one page: its luck by kind and by age, and both distributions."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lifeluck.plots import style
from lifeluck.plots.style import LUCK_COLOURS
from lifeluck.questions.distribution import Distribution
from lifeluck.questions.partition import ByAge, Partition

LINES = dict(zip(LUCK_COLOURS, style.DASHES, strict=True))
SHOWN = 0.999  # of the individuals; for offspring, of the parents


def _by_kind(axis: Axes, partition: Partition, name: str) -> None:
    kinds = [
        kind for kind in LUCK_COLOURS if (kind, partition.outcome) != ("fecundity", "lifespan")
    ]
    axis.set(title=f"{name}: luck by kind", xlabel="Share of the variance (%)")
    if not (total := partition.variance["total"]):
        return style.say(axis, "No luck: the outcome is certain")
    shares = [100 * partition.variance[kind] / total for kind in kinds]
    bars = axis.barh(
        [kind.capitalize() for kind in kinds], shares, 0.6, color=[LUCK_COLOURS[k] for k in kinds]
    )
    axis.bar_label(bars, fmt="%.1f", padding=2, size=7)
    axis.set(xlim=(0, 112), xticks=range(0, 101, 20))
    axis.invert_yaxis()


def _by_age(axis: Axes, by_age: ByAge, interval: float, name: str, unit: str) -> None:
    axis.set(
        title=f"{name}: luck by age", xlabel="Age (years)", ylabel=f"Variance ({unit}²) a step"
    )
    total = np.cumsum(sum(by_age.variance.values()))
    if not total[-1] > 0:
        return style.say(axis, "No luck after birth")
    ages = slice(max(int(np.searchsorted(total, 0.995 * total[-1])) + 2, 5))
    for kind, luck in by_age.variance.items():
        if luck.any():
            marker = "o" if len(luck[ages]) < 30 else ""
            look: dict = {"color": LUCK_COLOURS[kind], "marker": marker, "markersize": 2.5}
            axis.plot(
                by_age.age[ages] * interval,
                luck[ages],
                LINES[kind],
                label=kind.capitalize(),
                **look,
            )
    axis.legend(loc="upper right")


def _distribution(axis: Axes, found: Distribution, name: str, label: str) -> None:
    last = int(np.searchsorted(np.cumsum(found.pmf[1:]), SHOWN * (1 - found.pmf[0]))) + 2
    values, pmf = found.values[:last], found.pmf[:last]
    axis.plot(
        values[pmf > 0],
        pmf[pmf > 0],
        "o",
        color=style.GREY,
        markersize=3 if last < 80 else 1.5,
        markeredgewidth=0,
        rasterized=last > 5000,
    )
    axis.axvline(
        found.mean,
        color=style.VERMILION,
        linestyle="--",
        linewidth=0.9,
        label=f"Mean {found.mean:.3g}",
    )
    axis.set(title=f"{name}: distribution", xlabel=label, ylabel="Probability")
    if found.unit == 1:
        style.whole_numbers(axis.xaxis)
    style.log_scale(axis, "y" * bool(pmf.any()))
    axis.set_ylim(bottom=max(axis.get_ylim()[0], 1e-12))
    axis.legend(
        loc="upper right", title=f"{found.tail:.2g} lies beyond" if found.tail > 1e-4 else None
    )


def portrait(
    title: str, interval: float, outcomes: list[tuple[Partition, ByAge, Distribution]]
) -> Figure:
    """A column each for lifespan and for raw LRO."""
    figure, axes = style.panels(3, 2, 7.6, height_ratios=[1, 1.5, 1.5])
    names = (
        ("Lifespan", "years", "Lifespan (years)"),
        ("Offspring", "offspring", "Lifetime offspring"),
    )
    for column, (partition, by_age, found), (name, unit, label) in zip(
        axes.T, outcomes, names, strict=True
    ):
        _by_kind(column[0], partition, name)
        _by_age(column[1], by_age, interval, name, unit)
        _distribution(column[2], found, name, label)
    style.letter(axes.flat)
    figure.suptitle(title if len(title) < 90 else title[:87] + "...")
    return figure
