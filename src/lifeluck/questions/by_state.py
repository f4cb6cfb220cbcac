"""What is still to come in a life, by the state that it is in."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from lifeluck.base.arrays import Array
from lifeluck.chain.moments import LifetimeTotal, skewness
from lifeluck.chain.stack import mortal_chain, user_axes
from lifeluck.models.expansions import Life, OneLife, one_life
from lifeluck.questions.results import about, chosen, plot_by_stage, state_labels, tidy, unit_of

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

_LABELS = {
    "mean": "Mean remaining {outcome} ({unit})",
    "variance": "Variance of remaining {outcome} ({unit}²)",
    "skewness": "Skewness of remaining {outcome}",
    "p_breed": "Chance of ever breeding",
}


class _MeanAndVariance(NamedTuple):
    mean: Array
    variance: Array


class StateMoments(_MeanAndVariance):
    """The pair (mean, variance) by state, which also has `skewness` and `p_breed`."""

    skewness: Array
    p_breed: Array
    outcome: str
    _life: Life

    def to_frame(self) -> "pd.DataFrame":
        """Return a row for each state: `stage, mean, variance, skewness, p_breed`."""
        return tidy(state_labels(self._life), {name: getattr(self, name) for name in _LABELS})

    def plot(self, ax: "Axes | None" = None, what: str = "mean") -> "Axes":
        """Draw "mean", "variance", "skewness" or "p_breed" by stage."""
        label = about(chosen(_LABELS, what, "what"), self.outcome)
        return plot_by_stage(ax, self._life, {"": getattr(self, what)}, label)

    def __repr__(self) -> str:
        return f"<StateMoments of {self.outcome} in {self.mean.size} states: {', '.join(_LABELS)}>"


def moments_by_state(model: OneLife, outcome: str = "lro_raw") -> StateMoments:
    """What can an individual still expect, from each stage that it might start in?

    Parameters
    ----------
    model : Model, Environments or Traits
    outcome : {"lro_raw", "lro", "lifespan"}
        Raw LRO, weighted LRO, or lifespan in years with the present census included.

    Returns
    -------
    StateMoments
        It unpacks as `mean, variance`, and also has `skewness` and `p_breed`, the chance of having
        any offspring from now on. Each is (n,), after an axis for trait values and one for
        environments if the life has them. Skewness is NaN where the outcome is always 0. All
        but `p_breed` are NaN in a state that newborns never reach and some never die from.

    Notes
    -----
    With r_k the k-th raw moment of one time step's reward and N = (I - U)^-1, the raw moments of
    the total are m_k = [r_k + Σ_j C(k, j) r_(k-j) ∘ (m_j U)] N (Caswell 2011). The engine uses
    the same recursion on central moments, which keeps more digits.

    Examples
    --------
    >>> import lifeluck as ll
    >>> model = ll.Model([[0.2, 0], [0.4, 0.8]], [[0, 1.5], [0, 0]])
    >>> mean, variance = found = ll.moments_by_state(model, "lifespan")
    >>> mean, found.p_breed.round(2)
    (array([3.75, 5.  ]), array([0.47, 0.95]))
    """
    life = one_life(model)
    chain = mortal_chain(life)
    unit = unit_of(life, outcome)
    moments = LifetimeTotal(chain, chain.reward(outcome), order=3).by_state
    endless = chain.lifetime.rows(1.0 * chain.survival.trapped) > 0
    mean, variance, shape = (
        user_axes(life, np.where(endless, np.nan, values))
        for values in (moments[0] * unit, moments[1] * unit**2, skewness(moments))
    )
    found = StateMoments(mean, variance)
    found.skewness = np.where(mean > 0, shape, np.nan)
    found.p_breed = user_axes(life, chain.ever_breeds)
    found.outcome = outcome
    found._life = life
    return found
