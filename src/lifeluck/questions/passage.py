"""How likely, and how soon, each stage is reached from each other."""

from typing import TYPE_CHECKING

import numpy as np

from lifeluck.base.arrays import Array
from lifeluck.chain.passage import first_passage
from lifeluck.chain.stack import chain_of
from lifeluck.models.expansions import OneModel, one_model
from lifeluck.models.model import Model
from lifeluck.models.stages import Stage
from lifeluck.questions.results import chosen, plot_by_stage, tidy

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

_LABELS = {
    "probability": "Chance of ever reaching the stage",
    "mean": "Mean time to reach the stage (years)",
    "variance": "Variance of that time (years²)",
    "stage_at_death": "Share of newborns that die in the stage",
}


class Passage:
    """First passage between stages, as `passage` returns it.

    Attributes
    ----------
    probability : (n, n) array
        [i, j] is the chance that an individual in stage j ever reaches stage i.
    mean, variance : (n, n) array
        The mean and variance of the years until it first does, among those who do. They are NaN
        where none can.
    stage_at_death : (n,) array
        The share of newborns whose last census is in each stage.
    stages : tuple of str

    Examples
    --------
    >>> import lifeluck as ll
    >>> model = ll.Model([[0.2, 0], [0.4, 0.8]], [[0, 1.5], [0, 0]], stages=["young", "adult"])
    >>> ll.passage(model).between("young", "adult")
    {'probability': 0.5, 'mean': 1.25, 'variance': 0.3125}
    """

    def __init__(self, model: Model) -> None:
        self._model = model
        self.stages = model.stage_labels
        chain = chain_of(model)
        chance, mean, variance = first_passage(model.U)
        self.probability: Array = chance
        self.mean: Array = mean * model.interval
        self.variance: Array = variance * model.interval**2
        self.stage_at_death: Array = (chain.survival.exit * chain.visits).ravel()

    @property
    def _matrices(self) -> dict[str, Array]:
        return {"probability": self.probability, "mean": self.mean, "variance": self.variance}

    def between(self, start: Stage, target: Stage) -> dict[str, float]:
        """Return the `probability`, `mean` and `variance` from one stage to another."""
        j = self._model.stage_index(start, "start")
        i = self._model.stage_index(target, "target")
        return {name: float(matrix[i, j]) for name, matrix in self._matrices.items()}

    def to_frame(self) -> "pd.DataFrame":
        """Return a row for each pair of stages: `from, to, probability, mean, variance`."""
        columns = {name: matrix.T for name, matrix in self._matrices.items()}
        return tidy({"from": self.stages, "to": self.stages}, columns)

    def plot(self, ax: "Axes | None" = None, what: str = "mean") -> "Axes":
        """Draw "mean", "variance" or "probability" as a heat map, or "stage_at_death"."""
        from lifeluck.plots.results import between_stages

        label = chosen(_LABELS, what, "what")
        if what == "stage_at_death":
            return plot_by_stage(ax, self._model, {"": self.stage_at_death}, label)
        return between_stages(ax, self.stages, self._model.sizes, self._matrices[what], label)

    def __repr__(self) -> str:
        first = self.stages[0]
        last = self.stages[-1]
        ends = self.between(0, len(self.stages) - 1)
        time = "" if np.isnan(ends["mean"]) else f", in {ends['mean']:.3g} years on average"
        return f"<Passage; from {first!r} to {last!r}: chance {ends['probability']:.3g}{time}>"


def passage(model: OneModel) -> Passage:
    """How likely is an individual to reach each stage, how soon, and where does it die?

    Parameters
    ----------
    model : Model
        With n stages. Stages that nobody dies from are allowed, and `stage_at_death` then lacks
        those who end in them.

    Returns
    -------
    Passage
        `probability`, `mean` and `variance` are (n, n), and [i, j] is first reaching i from j.
        Times are in years. A stage is reached from itself at once.

    Notes
    -----
    With D the matrix U whose column i is set to 0, the chance is Σ_t D^t[i, j], and its terms are
    the distribution of the time t (Cochran & Ellner 1992, who count one step more).
    `stage_at_death` is d ∘ Nc, for the chances of death d, N = (I - U)^-1 and the stages at
    birth c.

    Examples
    --------
    >>> import lifeluck as ll
    >>> times = ll.passage(ll.Model([[0.2, 0], [0.4, 0.8]], [[0, 1.5], [0, 0]]))
    >>> times.mean
    array([[0.  ,  nan],
           [1.25, 0.  ]])
    >>> times.stage_at_death
    array([0.5, 0.5])
    """
    return Passage(one_model(model, "passage"))
