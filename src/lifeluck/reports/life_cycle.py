"""A model's life cycle: a diagram of its stages, or its matrices if it has too many for that."""

import textwrap
from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import PowerNorm
from matplotlib.patches import Circle, FancyArrowPatch

from lifeluck.models.model import Model
from lifeluck.pages.words import number
from lifeluck.plots import style
from lifeluck.reports.section import Block, Picture, Sentence

MOST_STAGES = 10
MOST_ARCS = 18
MOST_NAMED = 30
# Lengths are in inches.
RADIUS = 0.14  # of a stage
SPACING = 0.62  # between stages
NEAREST = 0.42  # that an arc bulges from the stages
FURTHEST = 1.1
DIAGRAM = (
    "The life cycle. The arrows to the right of the stages are offspring per time step (F). The "
    "others are the chances of surviving a time step and of staying or moving (U)."
)
MATRICES = "The life cycle, which has too many stages or arrows for a diagram. White is zero."


def life_cycle(model: Model) -> list[Block]:
    """Return the picture, and the stages' whole names, which a picture may cut short."""
    blocks: list[Block] = []
    if model.problem:
        return blocks
    if _has_diagram(model):
        height = SPACING * model.n_stages + 0.1
        blocks.append(Picture(partial(diagram, model=model), DIAGRAM, height))
    else:
        blocks.append(Picture(partial(_matrices, model=model), MATRICES, height=2.7, panels=2))
    if model.stages and model.n_stages <= MOST_NAMED:
        names = [f"({place}) {name}" for place, name in enumerate(model.stages, 1)]
        blocks.append(Sentence("Stages: {names}.", names="; ".join(names)))
    return blocks


def _has_diagram(model: Model) -> bool:
    """Whether the arrows of a diagram could be read."""
    arcs_of_survivors = np.count_nonzero(np.triu(model.U, 1) + np.tril(model.U, -2))
    most_arcs = int(max(arcs_of_survivors, np.count_nonzero(model.F)))
    return model.n_stages <= MOST_STAGES and most_arcs <= MOST_ARCS


def diagram(axis: Axes, model: Model) -> None:
    """Draw the stages in a column, with survivors' moves to the left and offspring to the right."""
    stages = []
    for place in range(model.n_stages):
        stage = Circle((0, -place * SPACING), RADIUS, fc="white", ec="black", zorder=3)
        axis.add_patch(stage)
        axis.text(0, stage.center[1], str(place + 1), ha="center", va="center_baseline", zorder=4)
        stages.append(stage)
    for matrix, side, kind in ((model.U, -1, "survival"), (model.F, 1, "fecundity")):
        moves = np.argwhere(matrix).tolist()
        longest = max([2, *(abs(to - start) for to, start in moves)])
        for to, start in moves:
            # An arc bulges more the further it goes, and more forwards than backwards.
            reach = max(abs(to - start) - 1, 0) + (0.5 if to > start else 0)
            bulge = NEAREST + (FURTHEST - NEAREST) * reach / max(longest - 0.5, 2.5)
            if kind == "survival" and to == start + 1:
                bulge = 0
            colour = style.LUCK_COLOURS[kind]
            _arrow(axis, stages[start], stages[to], side * bulge, matrix[to, start], colour)
    names = model.stages or [f"Stage {place + 1}" for place in range(model.n_stages)]
    labels = [textwrap.fill(name, 13, max_lines=3, placeholder="…") for name in names]
    axis.set_yticks([stage.center[1] for stage in stages], labels, parse_math=False)
    axis.set(xlim=(-FURTHEST - 0.15, FURTHEST + 0.15), xticks=[], aspect=1)
    axis.set_ylim(stages[-1].center[1] - SPACING / 2, SPACING / 2)
    axis.tick_params(length=0)
    axis.spines[:].set_visible(False)


def _arrow(axis: Axes, start: Circle, to: Circle, bulge: float, rate: float, colour: str) -> None:
    """Draw an arc that is furthest from the stages at `bulge`, and write its rate on it."""
    first = start.center[1]
    last = to.center[1]
    base = 0.0
    text_at = bulge
    if start is to:
        first = first + 0.08
        last = last - 0.08
        base = np.sign(bulge) * 0.1
        text_at = np.sign(bulge) * 0.5
        bulge = np.sign(bulge) * 0.34
    arc = FancyArrowPatch(
        (base, first),
        (base, last),
        arrowstyle="-|>",
        connectionstyle=f"arc3,rad={2 * (bulge - base) / (last - first)}",
        patchA=start,
        patchB=to,
        shrinkA=0,
        shrinkB=1,
        mutation_scale=8,
        color=colour,
        linewidth=0.9,
    )
    axis.add_patch(arc)
    backing = {"facecolor": "white", "edgecolor": "none", "pad": 0.6}
    # Long arcs can share their middle, so their rates stand nearer to where they start.
    along = 0.3 if abs(last - first) > 3.5 * SPACING else 0.5
    text_at *= 4 * along * (1 - along)
    height = first + along * (last - first)
    axis.text(text_at, height, number(rate), ha="center", va="center", c=colour, bbox=backing)


def _matrices(upper: Axes, lower: Axes, model: Model) -> None:
    edges = (0.5, model.n_stages + 0.5)
    for axis, matrix, title, label in (
        (upper, model.U, "U: survival and growth", "Probability per time step"),
        (lower, model.F, "F: reproduction", "Offspring per time step"),
    ):
        scale = PowerNorm(0.5, 0, matrix.max() or 1)  # so that small rates show
        cells = np.ma.masked_equal(matrix, 0)
        image = axis.imshow(cells, norm=scale, extent=(*edges, *edges[::-1]))
        axis.set(title=title, xlabel="Stage now", ylabel="Stage one time step later")
        style.whole_numbers(axis.xaxis)
        style.whole_numbers(axis.yaxis)
        style.colour_bar(axis.figure, image, axis, label)
