"""One model in pictures: its luck by kind and by age, its distributions, and its place."""

import textwrap
from collections.abc import Sequence
from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lifeluck.base.errors import InputError
from lifeluck.base.measures import (
    KIND_LABELS,
    OUTCOME_UNITS,
    OUTCOMES,
    label,
    short_label,
)
from lifeluck.base.notices import Notice
from lifeluck.models.model import Model
from lifeluck.pages.words import LRO, number, percent, title
from lifeluck.plots import style
from lifeluck.questions.distribution import distribution
from lifeluck.questions.partition import partition
from lifeluck.reports.common import (
    SHOWN_OUTCOMES,
    Row,
    height_for_stages,
    picture_of_shares,
    shares_of,
)
from lifeluck.reports.formatting import written
from lifeluck.reports.life_cycle import life_cycle
from lifeluck.reports.published import COMPARED, Published
from lifeluck.reports.section import Block, Cell, Heading, KeyNumbers, Percent, Picture

SHOWN = 0.999  # the share of a distribution that is drawn
MOST_AGES = 20_000
PLACE = (
    "Each of the model's values as a percentile of the models that lifeluck keeps for Hernández "
    "et al. (2024), from COMADRE and COMPADRE (CC BY-SA 4.0) and PADRINO. Each model counts once, "
    "so much-studied species weigh more."
)


def pictures_of(model: Model, row: Row, groups: Sequence[Published], level: int) -> list[Block]:
    """Return what a page shows of one model beside its tables, under headings of this level."""
    cycle = [Heading("The life cycle", level), *life_cycle(model)]
    if np.isnan(row["lifespan_mean"]):
        return cycle
    try:
        portrait = Portrait(model, row)
    except InputError as error:
        return [*cycle, Notice("not_drawn", "its lives cannot be drawn: {why}", why=error.notice)]
    by_age = "The variance that each age adds to {}. Birth-state luck is not drawn."
    blocks: list[Block] = [
        *cycle,
        Heading("How much lives differ", level),
        KeyNumbers(portrait.key_numbers()),
        Picture(portrait.lifespans, "The exact chance of each lifespan, and their mean."),
        Picture(
            portrait.offspring_of_parents,
            "The exact chance of each number of offspring among those who have any.",
        ),
        Heading("At which ages and stages luck acts", level),
        Picture(partial(portrait.by_age, outcome="lifespan"), by_age.format("lifespan")),
        Picture(partial(portrait.by_age, outcome="lro_raw"), by_age.format("raw LRO")),
        Picture(
            portrait.partitions["lro_raw"].by_stage().plot,
            "The variance in raw LRO that arises in each stage, over all ages.",
            height_for_stages(model.n_stages),
        ),
    ]
    if groups:
        place = Picture(partial(portrait.place, groups=groups), PLACE, height=2.6)
        blocks += [Heading("Among published models", level), place]
    return blocks


class Portrait:
    """What the pictures show of a model whose row of `luck_table` is `row`.

    Raises
    ------
    InputError
        If its lives have no distribution, as when some never die.
    """

    def __init__(self, model: Model, row: Row) -> None:
        self.model = model
        self.row = row
        self.lifespan = distribution(model, "lifespan", tail=1e-7)
        self.offspring = distribution(model, "lro_raw", tail=1e-7)
        self.partitions = {outcome: partition(model, outcome) for outcome in SHOWN_OUTCOMES}

    def key_numbers(self) -> dict[str, Cell]:
        """Return the few numbers that say most, by label."""
        return {
            "Mean lifespan (years)": self.lifespan.mean,
            "Mean offspring (raw LRO)": self.offspring.mean,
            "Have no offspring": Percent(self.offspring.p_zero),
            "Offspring from the top 1%": Percent(self.offspring.top_share()),
        }

    def by_age(self, axis: Axes, outcome: str) -> None:
        """Draw the variance that each age adds, up to the age by which nearly all is added."""
        axis.set(title=f"Luck in {OUTCOMES[outcome]}, by age", xlabel="Age (years)")
        axis.set_ylabel(f"Variance per time step\n({OUTCOME_UNITS[outcome]}²)")
        steps = min(len(self.lifespan.pmf) + 1, MOST_AGES)
        luck = self.partitions[outcome].by_age(steps).variance
        so_far = np.cumsum(np.sum(list(luck.values()), axis=0))
        if not so_far[-1] > 0:
            style.say(axis, "No luck after birth")
            return
        last = max(int(np.searchsorted(so_far, 0.995 * so_far[-1])) + 2, 5)
        ages = np.arange(len(so_far))[:last]
        marker = "o" if len(ages) < 30 else ""
        for (kind, colour), dashes in zip(style.LUCK_COLOURS.items(), style.DASHES, strict=False):
            if kind in luck and luck[kind].any():
                look: dict = {"color": colour, "marker": marker, "markersize": 2.5}
                years = ages * self.model.interval
                axis.plot(years, luck[kind][ages], dashes, label=KIND_LABELS[kind], **look)
        axis.legend(loc="best")

    def lifespans(self, axis: Axes) -> None:
        """Draw the distribution of lifespan."""
        lifespan = self.lifespan
        axis.set(title="Lifespan of all newborns", xlabel="Lifespan (years)")
        _chances(axis, lifespan.values[1:], lifespan.pmf[1:], lifespan.tail, lifespan.mean)

    def offspring_of_parents(self, axis: Axes) -> None:
        """Draw the distribution of raw LRO among parents. The childless would dwarf them."""
        offspring = self.offspring
        axis.set_xlabel("Lifetime offspring (raw LRO)")
        parents = offspring.pmf[1:].sum() + offspring.tail
        if parents == 0:
            axis.set_title("Raw LRO")
            style.say(axis, "Nobody has any offspring")
            return
        axis.set_title(f"{percent(offspring.p_zero)} have no offspring. The others:")
        chances = offspring.pmf[1:] / parents
        tail = offspring.tail / parents
        _chances(axis, offspring.values[1:], chances, tail, offspring.mean / parents)

    def place(self, axis: Axes, groups: Sequence[Published], with_values: bool = False) -> None:
        """Draw a row for each measure, with the percentage of published models that lie below."""
        rows = range(len(COMPARED))
        for among, marker in zip(groups, style.MARKERS, strict=False):
            places = [among.percentile(self.row[name], name) for name in COMPARED]
            look: dict = {"color": style.group_colour(among.group), "clip_on": False, "zorder": 3}
            axis.plot(
                places, rows, marker, label=f"{among.count:,} models of {among.group}", **look
            )
        if with_values:
            axis.set_yticks(rows, [f"{label(name)}: {number(self.row[name])}" for name in COMPARED])
        else:
            axis.set_yticks(rows, [textwrap.fill(short_label(name), 17) for name in COMPARED])
        axis.set(xlim=(0, 100), ylim=(len(rows) - 0.5, -0.5), xticks=range(0, 101, 25))
        axis.set(title="Among published models", xlabel="Models with a lower value (%)")
        axis.axvline(50, color=style.PALE, linewidth=0.8)
        axis.grid(axis="y", color=style.PALE, linewidth=0.4)
        if len(groups) == 1:
            axis.set_title(f"Among {groups[0].count:,} published models of {groups[0].group}")
        else:
            axis.legend(loc="center left", bbox_to_anchor=(1.01, 0.5))

    def sheet(self, groups: Sequence[Published]) -> Figure:
        """Return all the pictures on one sheet, with the model's place if `groups` are given."""
        heights = [1.15, 1.25, 4.3]
        if groups:
            heights.append(1.7)
        figure = style.new_figure(sum(heights))
        parts = style.stacked(figure, *heights)
        heading = textwrap.shorten(title(self.model), 75, placeholder="…")
        parts[0].text(0.01, 0.95, heading, size="x-large", weight="bold", va="top")
        parts[0].text(0.01, 0.66, LRO, color=style.GREY, size="small")
        for column, (name, value) in enumerate(self.key_numbers().items()):
            parts[0].text(0.01 + column / 4, 0.33, written(value), size="xx-large")
            parts[0].text(0.01 + column / 4, 0.17, name, color=style.GREY)
        axes = [parts[1].subplots(), *parts[2].subplots(2, 2).flat]
        kinds = picture_of_shares([shares_of(luck.variance) for luck in self.partitions.values()])
        kinds.draw(axes[0])
        axes[0].set_title(kinds.title)
        self.lifespans(axes[1])
        self.offspring_of_parents(axes[2])
        self.by_age(axes[3], "lifespan")
        self.by_age(axes[4], "lro_raw")
        if groups:
            axes.append(parts[3].subplots())
            self.place(axes[5], groups, with_values=True)
        style.letter(axes)
        return figure


def _chances(axis: Axes, values: np.ndarray, pmf: np.ndarray, tail: float, mean: float) -> None:
    count = int(np.searchsorted(np.cumsum(pmf), SHOWN)) + 1
    values = values[:count]
    pmf = pmf[:count]
    look: dict = {"markersize": 3 if count < 80 else 1.5, "rasterized": count > 5000}
    axis.plot(values[pmf > 0], pmf[pmf > 0], "o", color=style.GREY, mew=0, zorder=3, **look)
    key = f"Mean: {number(mean)}"
    if tail > 1e-4:
        key += f"; {percent(tail)} lie beyond the last point"
    axis.axvline(mean, color="black", linestyle=":", linewidth=0.9, label=key)
    axis.set_ylabel("Probability")
    if (values % 1 == 0).all():
        style.whole_numbers(axis.xaxis, 6)
    if pmf.any():
        style.log_scale(axis, "y")
    widest = max(values[-1], mean)
    axis.set(xlim=(-0.03 * widest, 1.05 * widest), ylim=np.clip(axis.get_ylim(), 1e-12, 1.3))
    axis.legend(loc="best")
