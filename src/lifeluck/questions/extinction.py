"""Whether one founder's lineage dies out, and how many founders a release needs."""

import math
from numbers import Real
from typing import TYPE_CHECKING

import numpy as np

from lifeluck.base.arrays import Array, whole
from lifeluck.base.errors import InputError
from lifeluck.chain.lineage import lineages_by, lineages_ever
from lifeluck.chain.stack import chain_of
from lifeluck.models.expansions import OneModel
from lifeluck.models.model import Model
from lifeluck.models.stages import Stage
from lifeluck.questions.drift import NOT_WHOLE, constant_model
from lifeluck.questions.results import plot_by_stage, tidy

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

MOST_STEPS = 100_000
LEFT_OUT = (
    "This is the risk from individual luck alone. It leaves out weather, density dependence and "
    "the need to find a mate, and each of these can make the real risk much higher."
)


class Extinction:
    """The chance that one founder's lineage dies out, as `extinction` returns it.

    Attributes
    ----------
    by_stage : (n,) array
        The chance by the founder's stage.
    probability : float
        The chance for a newborn founder.
    steps : int or None
        The time step by which it has died out, or None for ever.
    stages : tuple of str
    note : str
        What the calculation leaves out.

    Examples
    --------
    >>> import lifeluck as ll
    >>> ll.extinction(ll.Model([[0]], [[2]])).founders(0.99)
    3
    """

    note = LEFT_OUT

    def __init__(self, model: Model, steps: int | None) -> None:
        chain = chain_of(model)
        lineages = lineages_ever(chain) if steps is None else lineages_by(chain, steps)
        if np.isnan(lineages.lasts).any():
            raise InputError(f'{NOT_WHOLE}. Give whole numbers, or a law such as "poisson"')
        self._model = model
        self._birth = chain.birth[0]
        self._lasts = lineages.lasts.ravel()
        self.steps = steps
        self.stages = model.stage_labels
        self.by_stage: Array = lineages.extinct.ravel()
        self.probability = self._chances(None)[1]

    def _chances(self, stage: Stage | None) -> tuple[float, float]:
        """Return the chances that a founder's lineage lasts, and that it is extinct."""
        if stage is not None:
            position = self._model.stage_index(stage)
            return float(self._lasts[position]), float(self.by_stage[position])
        lasts = float(self._birth @ self._lasts)
        if lasts < 0.5:
            return lasts, 1 - lasts
        return lasts, float(self._birth @ self.by_stage)

    def founders(self, chance: float = 0.95, stage: Stage | None = None) -> float:
        """Return the fewest founders that give this chance that at least one lineage lasts.

        They are newborns, unless `stage` gives a name or a position from 0. They count as the model
        does, so that a model of females gives the number of females. The result is a whole number,
        or infinity if every lineage is certain to die out.
        """
        if not (isinstance(chance, Real) and 0 < chance < 1):
            raise InputError(f"the chance must lie between 0 and 1, such as 0.95, not {chance!r}")
        lasts, extinct = self._chances(stage)
        if lasts == 0:
            return math.inf
        if extinct == 0:
            return 1
        log_extinct = math.log1p(-lasts) if lasts < 0.5 else math.log(extinct)
        needed = math.log1p(-chance) / log_extinct
        if math.isinf(needed):
            return math.inf
        return math.ceil(needed * (1 - 1e-12))  # Rounding must not turn exactly 2 into 3.

    def to_frame(self, chance: float = 0.95) -> "pd.DataFrame":
        """Return a row for each stage: `stage, probability`, and the `founders` for a `chance`."""
        founders = [self.founders(chance, stage) for stage in range(len(self.stages))]
        columns = {"probability": self.by_stage, "founders": np.array(founders, float)}
        return tidy({"stage": self.stages}, columns)

    def _when(self) -> str:
        return "ever" if self.steps is None else f"within {self.steps} time steps"

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the chance by the founder's stage."""
        label = f"Chance that the lineage dies out ({self._when()})"
        return plot_by_stage(ax, self._model, {"": self.by_stage}, label)

    def __repr__(self) -> str:
        return (
            f"<Extinction of a newborn's lineage, {self._when()}: chance {self.probability:.4g}; "
            "without weather, density dependence or finding mates>"
        )


def extinction(model: OneModel, steps: float | None = None) -> Extinction:
    """How likely is one founder's lineage to die out, and how many founders are needed?

    Parameters
    ----------
    model : Model
        With any clutch law and census. An IPM is a model.
    steps : int, optional
        The time step by which the lineage has died out. Without it, the chance that it ever does.

    Returns
    -------
    Extinction
        `by_stage`, `probability` for a newborn, and `founders(chance, stage)`.

    Notes
    -----
    Founders and their descendants are independent. **Weather, density dependence and the need to
    find a mate are left out**, and each can make the real risk much higher.

    By the founder's stage, the chance by step t is q_t = κ(q_(t-1) Φ) ∘ (1 - s + q_(t-1) U), from
    q_0 = 0. Here κ is the clutch's generating function, s is survival, and Φ is F with columns
    scaled to sum to 1 (Caswell 2001, chapter 15). The chance of ever dying out is the least fixed
    point. It is exactly 1 if λ is at most 1, unless nothing is left to chance.

    Examples
    --------
    >>> import lifeluck as ll
    >>> U = [[0.2, 0, 0], [0.3, 0.4, 0.1], [0, 0.3, 0.75]]
    >>> risk = ll.extinction(ll.Model(U, [[0, 0.3, 1.2], [0, 0, 0.2], [0, 0, 0]]))
    >>> risk.by_stage.round(3), risk.founders(0.95, stage=2)
    (array([0.884, 0.691, 0.464]), 4)
    """
    if steps is None:
        return Extinction(constant_model(model), None)
    return Extinction(constant_model(model), whole(steps, "steps", most=MOST_STEPS))
