"""One model in pictures: its luck by kind and by age, its distributions, and its place."""

import textwrap
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lifeluck.base.names import LABELS, LUCKS
from lifeluck.models.model import Model
from lifeluck.pages.published import COMPARED, Published
from lifeluck.pages.words import LRO, OUTCOMES, number, percent, title
from lifeluck.plots import style
from lifeluck.plots.style import LUCK_COLOURS
from lifeluck.questions.distribution import distribution
from lifeluck.questions.partition import partition

LINES = dict(zip(LUCK_COLOURS, style.DASHES, strict=True))
SHOWN = 0.999  # of the individuals; for offspring, of the parents
MOST_AGES = 20_000


class Portrait:
    """What the pictures show of a model whose row of `luck_table` is `row`.

    Raises
    ------
    InputError
        If its lives have no distribution, as when some never die.
    """

    def __init__(self, model: Model, row: Mapping[str, Any]) -> None:
        self.model, self.row = model, row
        self.lifespan = distribution(model, "lifespan", tail=1e-7)
        self.offspring = distribution(model, "lro_raw", tail=1e-7)
        self.partitions = {outcome: partition(model, outcome) for outcome in OUTCOMES}

    def key_numbers(self) -> dict[str, str]:
        """The few numbers that say most, by label."""
        lifespan, offspring = self.lifespan, self.offspring
        return {
            "Mean lifespan (years)": number(lifespan.mean),
            "Mean offspring (raw LRO)": number(offspring.mean),
            "Have no offspring": percent(offspring.p_zero),
            "Offspring from the top 1%": percent(offspring.top_share()),
        }

    def shares(self, outcome: str) -> dict[str, float]:
        """Each kind of luck as a share of the variance; none if there is no variance."""
        variance = self.partitions[outcome].variance
        return {k: variance[k] / variance["total"] for k in LUCK_COLOURS if variance["total"] > 0}

    def by_kind(self, axis: Axes) -> None:
        """A bar for each outcome, split into kinds of luck."""
        shares = [self.shares(outcome) for outcome in OUTCOMES]
        rows, left = np.arange(len(shares)), np.zeros(len(shares))
        for kind, colour in LUCK_COLOURS.items():
            widths = np.array([100 * of_outcome.get(kind, 0) for of_outcome in shares])
            bars = axis.barh(rows, widths, 0.7, left, color=colour, label=LUCKS[kind])
            labels = [f"{width:.0f}" * int(width >= 3) for width in widths]
            axis.bar_label(bars, labels, label_type="center", color="white", weight="bold")
            left += widths
        for row in np.flatnonzero(left == 0).tolist():
            axis.text(1, row, "No luck: the outcome is certain", va="center", color=style.GREY)
        axis.set_yticks(rows, [name.partition(" (")[0] for name in OUTCOMES.values()])
        axis.set(title="Which luck makes the variance", xlabel="Share of the variance (%)")
        axis.set(xlim=(0, 100), ylim=(len(rows) - 0.5, -0.5))
        axis.legend(loc="center left", bbox_to_anchor=(1.01, 0.5))

    def by_age(self, axes: Sequence[Axes]) -> None:
        """The variance that each age adds, to lifespan and to raw LRO."""
        ages = min(len(self.lifespan.pmf) + 1, MOST_AGES)
        names = (("lifespan", "lifespan", "years"), ("lro_raw", "raw LRO", "offspring"))
        for axis, (outcome, name, unit) in zip(axes, names, strict=True):
            axis.set(title=f"Luck in {name}, by age", xlabel="Age (years)")
            axis.set_ylabel(f"Variance per time step\n({unit}²)")
            _lines(axis, self.partitions[outcome].by_age(ages).variance, self.model.interval)

    def distributions(self, axes: Sequence[Axes]) -> None:
        """Of lifespan, and of raw LRO among parents, who would be lost beside those with none."""
        lifespan, offspring = self.lifespan, self.offspring
        axes[0].set(title="Lifespan of all newborns", xlabel="Lifespan (years)")
        _chances(axes[0], lifespan.values[1:], lifespan.pmf[1:], lifespan.tail, lifespan.mean)
        axes[1].set_xlabel("Lifetime offspring (raw LRO)")
        if not (some := offspring.pmf[1:].sum() + offspring.tail):
            axes[1].set_title("Raw LRO")
            return style.say(axes[1], "Nobody has any offspring")
        axes[1].set_title(f"{percent(offspring.p_zero)} have no offspring. The others:")
        chances, tail = offspring.pmf[1:] / some, offspring.tail / some
        _chances(axes[1], offspring.values[1:], chances, tail, offspring.mean / some)

    def place(self, axis: Axes, groups: Sequence[Published]) -> None:
        """A row for each measure, with the percentage of published models that lie below."""
        values = [self.row[name] for name in COMPARED]
        for published, marker in zip(groups, style.MARKERS, strict=False):
            places = list(map(published.percentile, values, COMPARED))
            look: dict = {"color": style.group_colour(published.group), "clip_on": False}
            axis.plot(places, range(len(places)), marker, label=published.group, zorder=3, **look)
        labels = [f"{LABELS[name]}: {number(x)}" for name, x in zip(COMPARED, values, strict=True)]
        axis.set_yticks(range(len(labels)), labels)
        axis.set(xlim=(0, 100), ylim=(len(labels) - 0.5, -0.5), xticks=range(0, 101, 25))
        axis.set(title="Among " + " and ".join(published.name for published in groups))
        axis.set_xlabel("Published models with a lower value (%)")
        axis.axvline(50, color=style.PALE, linewidth=0.8)
        axis.grid(axis="y", color=style.PALE, linewidth=0.4)
        if len(groups) > 1:
            axis.legend(loc="center left", bbox_to_anchor=(1.01, 0.5))

    def page(self, groups: Sequence[Published]) -> Figure:
        """All on one sheet. It has the model's place if `groups` are given."""
        heights = [1.15, 1.25, 4.3, *[1.7] * bool(groups)]
        figure = style.new_figure(sum(heights))
        head, kinds, middle, *foot = style.stacked(figure, *heights)
        heading = textwrap.shorten(title(self.model), 75, placeholder="…")
        head.text(0.01, 0.95, heading, size="x-large", weight="bold", va="top")
        head.text(0.01, 0.66, " ".join(LRO.split()), color=style.GREY, size="small")
        for k, (label, text) in enumerate(self.key_numbers().items()):
            head.text(0.01 + k / 4, 0.33, text, size="xx-large")
            head.text(0.01 + k / 4, 0.17, label, color=style.GREY)
        first, grid = kinds.subplots(), middle.subplots(2, 2)
        self.by_kind(first)
        self.distributions(grid[0])
        self.by_age(grid[1])
        last = [part.subplots() for part in foot]
        for axis in last:
            self.place(axis, groups)
        style.letter([first, *grid.flat, *last])
        return figure


def _lines(axis: Axes, luck: Mapping[str, np.ndarray], interval: float) -> None:
    total = np.cumsum(np.sum(list(luck.values()), axis=0))
    if not total[-1] > 0:
        return style.say(axis, "No luck after birth")
    ages = np.arange(len(total))[: max(int(np.searchsorted(total, 0.995 * total[-1])) + 2, 5)]
    for kind in (kind for kind in LUCK_COLOURS if kind in luck and luck[kind].any()):
        look: dict = {"color": LUCK_COLOURS[kind], "marker": "o" * (len(ages) < 30), "ms": 2.5}
        axis.plot(ages * interval, luck[kind][ages], LINES[kind], label=LUCKS[kind], **look)
    axis.legend(loc="best")


def _chances(axis: Axes, values: np.ndarray, pmf: np.ndarray, tail: float, mean: float) -> None:
    last = int(np.searchsorted(np.cumsum(pmf), SHOWN)) + 1
    values, pmf = values[:last], pmf[:last]
    look: dict = {"ms": 3 if last < 80 else 1.5, "markeredgewidth": 0, "rasterized": last > 5000}
    axis.plot(values[pmf > 0], pmf[pmf > 0], "o", color=style.GREY, zorder=3, **look)
    axis.axvline(
        mean, color="black", linestyle=":", linewidth=0.9, label=f"Their mean {number(mean)}"
    )
    axis.set_ylabel("Probability")
    if (values % 1 == 0).all():
        style.whole_numbers(axis.xaxis, 6)
    style.log_scale(axis, "y" * bool(pmf.any()))
    axis.set(
        xlim=np.array([-0.03, 1.05]) * max(values[-1], mean),
        ylim=np.clip(axis.get_ylim(), 1e-12, 1.3),
    )
    axis.legend(loc="upper right", title=f"{percent(tail)} lie beyond" if tail > 1e-4 else None)
