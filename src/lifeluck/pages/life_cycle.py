"""A model's life cycle: a diagram of its stages, or its matrices if it has too many for that."""

import textwrap

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import PowerNorm
from matplotlib.figure import Figure
from matplotlib.patches import Circle, FancyArrowPatch

from lifeluck.models.model import Model
from lifeluck.plots import style

MOST_STAGES, MOST_ARCS = 10, 18
RADIUS = 0.16  # of a stage. Lengths here are in inches
RISE = 0.26  # of an arc, for each stage that it passes


def has_diagram(model: Model) -> bool:
    """Whether the arrows of a diagram could be read."""
    below = np.count_nonzero(np.triu(model.U, 1) + np.tril(model.U, -2))
    return model.n_stages <= MOST_STAGES and int(max(below, np.count_nonzero(model.F))) <= MOST_ARCS


def life_cycle(model: Model) -> Figure:
    """The diagram, or else U and F as pictures."""
    if not has_diagram(model):
        return _matrices(model)
    figure, axes = style.panels(1, 1, 1)
    figure.set_figheight(diagram(axes[0, 0], model) + 0.55)
    return figure


def diagram(axis: Axes, model: Model, width: float = style.WIDTH - 0.3) -> float:
    """Stages in a row, with offspring above and survivors below. Returns the height in inches."""
    spacing = min(width / model.n_stages, 1.6)
    stages = [
        Circle((k * spacing, 0), RADIUS, facecolor="white", edgecolor="black", zorder=3)
        for k in range(model.n_stages)
    ]
    heights = [RADIUS, -RADIUS]
    for number, stage in enumerate(stages, 1):
        axis.add_patch(stage)
        axis.text(stage.center[0], 0, str(number), ha="center", va="center_baseline", zorder=4)
    for matrix, side in ((model.U, -1), (model.F, 1)):
        for to, start in np.argwhere(matrix).tolist():
            straight = side < 0 and to == start + 1
            height = side * (0.38 + RISE * (abs(to - start) - 1 + 0.5 * (to > start)))
            heights.append(0 if straight else side * 0.42 if to == start else height)
            _arrow(axis, stages[start], stages[to], heights[-1], matrix[to, start], side > 0)
    names = model.stages or [f"Stage {k + 1}" for k in range(model.n_stages)]
    letters = int(spacing * 15)
    labels = [textwrap.fill(name, letters, max_lines=3, placeholder="…") for name in names]
    middle, (low, high) = stages[-1].center[0] / 2, (min(heights) - 0.12, max(heights) + 0.12)
    axis.set_xticks([stage.center[0] for stage in stages], labels)
    axis.set(xlim=(middle - width / 2, middle + width / 2), ylim=(low, high), yticks=[], aspect=1)
    axis.tick_params(length=0)
    axis.spines[:].set_visible(False)
    return high - low


def _arrow(axis: Axes, start: Circle, to: Circle, height: float, rate: float, birth: bool) -> None:
    """An arc that peaks at `height`, where its rate is written."""
    (left, _), (right, _), base = start.center, to.center, 0.0
    if start is to:
        left, right, base = left - 0.09, right + 0.09, np.sign(height) * 0.12
    colour = style.LUCK_COLOURS["fecundity" if birth else "survival"]
    axis.add_patch(
        FancyArrowPatch(
            (left, base),
            (right, base),
            arrowstyle="-|>",
            connectionstyle=f"arc3,rad={-2 * (height - base) / (right - left)}",
            patchA=start,
            patchB=to,
            shrinkA=0,
            shrinkB=1,
            mutation_scale=8,
            color=colour,
            linewidth=0.9,
        )
    )
    axis.text(
        (left + right) / 2,
        height + np.sign(height) * 0.06 * (start is to),
        f"{rate:,.0f}" if 999.5 <= rate < 1e6 else f"{rate:.3g}",
        ha="center",
        va="center",
        size="small",
        color=colour,
        bbox={"facecolor": "white", "edgecolor": "none", "pad": 0.6},
    )


def _matrices(model: Model) -> Figure:
    figure, axes = style.panels(1, 2, 3.1)
    edges = (0.5, model.n_stages + 0.5)
    parts = (
        (model.U, "U: survival and growth", "Probability per time step"),
        (model.F, "F: reproduction", "Offspring per time step"),
    )
    for axis, (matrix, title, label) in zip(axes.flat, parts, strict=True):
        scale = PowerNorm(0.5, 0, matrix.max() or 1)  # so that small rates show
        image = axis.imshow(
            np.ma.masked_equal(matrix, 0), norm=scale, extent=(*edges, *edges[::-1])
        )
        axis.set(title=title, xlabel="Stage now", ylabel="Stage one time step later")
        style.whole_numbers(axis.xaxis)
        style.whole_numbers(axis.yaxis)
        style.colour_bar(figure, image, axis, label)
    return figure
