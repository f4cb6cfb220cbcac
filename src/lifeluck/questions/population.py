"""The population that a life cycle gives rise to."""

from typing import TYPE_CHECKING

import numpy as np

from lifeluck.base.arrays import Array, ratio
from lifeluck.base.errors import InputError
from lifeluck.chain.spectrum import growth_rates
from lifeluck.chain.stack import chain_of, user_axes
from lifeluck.models.expansions import Life, OneLife, one_life
from lifeluck.models.model import Model
from lifeluck.questions.results import chosen, plot_by_stage, state_labels, tidy

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

_LABELS = {
    "structure": "Share of the stable population",
    "reproductive_value": "Reproductive value (a newborn's is 1)",
    "birth": "Share of newborns",
}


def growth_rate(model: OneLife) -> float:
    """By what factor does the population grow per time step, in the long run?

    Parameters
    ----------
    model : Model, Environments or Traits

    Returns
    -------
    float
        The growth rate λ. That of a PADRINO model counts clonal offspring too. For `Traits` it is
        the mean of the λ of each trait value.

    Notes
    -----
    λ is the largest real eigenvalue of U + F (Caswell 2001, chapter 4). For `Environments` it is
    the growth of the *expected* population, as if each individual met its own weather. A real
    population, in which all share each year's weather, grows at `stochastic_growth_rate`, which
    is lower.

    Examples
    --------
    >>> import lifeluck as ll
    >>> round(ll.growth_rate(ll.Model([[0.2, 0], [0.4, 0.8]], [[0, 1.5], [0, 0]])), 3)
    1.331
    """
    life = one_life(model)
    if isinstance(life, Model):
        return float(growth_rates((life.U + life.F + getattr(life, "C", 0))[None])[0])
    chain = chain_of(life)
    return float(chain.averaged(chain.population.growth_rate)[0])


class StablePopulation:
    """A population at its stable structure, as `stable_population` returns it.

    Attributes
    ----------
    growth_rate : float
        λ, per time step.
    structure : (n,) array
        The share of each stage, w. NaN if λ is 0.
    reproductive_value : (n,) array
        What an individual adds to the future population, v, with a newborn's as 1. NaN if
        newborns add nothing.
    birth : (n,) array
        The share of newborns in each stage, c, from which every lifetime measure starts.
    stages : tuple of str

    `Traits` and `Environments` put their axes first, and shares sum to 1 for each trait value.

    Examples
    --------
    >>> import lifeluck as ll
    >>> ll.stable_population(ll.Model([[0, 0], [0.5, 0.5]], [[0, 1], [0, 0]])).to_frame()
         stage  structure  reproductive_value  birth
    0  stage 1        0.5                 1.0    1.0
    1  stage 2        0.5                 2.0    0.0
    """

    def __init__(self, life: Life) -> None:
        if life.problem:
            raise InputError(life.problem)
        self._life = life
        self.stages = life.stage_labels
        chain = chain_of(life)
        found = chain.population
        lasting = np.where(found.growth_rate > 0, 1, np.nan)[:, None, None]
        at_birth = (found.value * chain.newborns).sum(axis=(1, 2), keepdims=True)
        self.growth_rate = float(chain.averaged(found.growth_rate)[0])
        self.structure: Array = user_axes(life, found.structure * lasting)
        self.reproductive_value: Array = user_axes(
            life, ratio(found.value, at_birth, np.nan) * lasting
        )
        self.birth: Array = user_axes(life, chain.newborns)

    def to_frame(self) -> "pd.DataFrame":
        """Return a row for each stage: `stage, structure, reproductive_value, birth`."""
        return tidy(state_labels(self._life), {name: getattr(self, name) for name in _LABELS})

    def plot(self, ax: "Axes | None" = None, what: str = "structure") -> "Axes":
        """Draw "structure", "reproductive_value" or "birth" by stage."""
        label = chosen(_LABELS, what, "what")
        return plot_by_stage(ax, self._life, {"": getattr(self, what)}, label)

    def __repr__(self) -> str:
        return f"<StablePopulation of {len(self.stages)} stages, λ {self.growth_rate:.4g}>"


def stable_population(model: OneLife) -> StablePopulation:
    """Which stages does the population settle into, what is each worth, and where does life start?

    Parameters
    ----------
    model : Model, Environments or Traits

    Returns
    -------
    StablePopulation
        `growth_rate`, and by stage `structure`, `reproductive_value` and `birth`.

    Notes
    -----
    w and v are the right and left eigenvectors of U + F for λ (Caswell 2001, chapter 4). Unless
    the model gives its own, the birth distribution is c = Fw / sum(Fw). Where the stable
    population has no offspring, c follows the row sums of F, and without any it is the first
    stage.

    Examples
    --------
    >>> import lifeluck as ll
    >>> U, F = [[0, 0, 0], [0, 0, 0], [0.2, 0.6, 0.5]], [[0, 0, 3], [0, 0, 1], [0, 0, 0]]
    >>> ll.stable_population(ll.Model(U, F)).birth
    array([0.75, 0.25, 0.  ])
    """
    return StablePopulation(one_life(model))
