"""Distributions given the start of a life, and what its outcome says about its start."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from lifeluck.base.arrays import Array, ratio
from lifeluck.base.errors import InputError
from lifeluck.base.measures import outcome_label
from lifeluck.chain.counted import Counted
from lifeluck.chain.kernel import normalised
from lifeluck.chain.recursion import pmf_by_recursion
from lifeluck.chain.stack import mortal_chain, user_axes
from lifeluck.models.expansions import Environments, Life, OneLife, Traits, one_life
from lifeluck.questions.distribution import checked_count, distribution
from lifeluck.questions.results import Columns, Labels, state_labels, tidy

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

_TITLES = {
    "trait": "Trait value",
    "environment": "Environment at birth",
    "age": "Age at birth",
    "stage": "Stage at birth",
}


class _GivenAndChance(NamedTuple):
    given: Array
    chance: Array


class Conditional(_GivenAndChance):
    """The pair (given, chance). `given[k]` is a distribution given an outcome of k.

    It is all 0 if k is impossible, and what it lacks of 1 lies beyond its last entry.
    `chance[k]` is the chance of k.
    """

    _labels: Labels  # along the two axes of `given`

    def to_frame(self) -> "pd.DataFrame":
        """Return a row for each entry of `given`: its two labels, `given` and `chance`."""
        chance = np.broadcast_to(self.chance[:, None], self.given.shape)
        return tidy(self._labels, {"given": self.given, "chance": chance})

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the distributions side by side, as a heat map."""
        from lifeluck.plots.results import grid

        x, y = ({_title(name): ticks} for name, ticks in self._labels.items())
        values = np.where(self.chance > 0, self.given.T, np.nan)
        return grid(ax, values, y | x, "Probability within the column")

    def __repr__(self) -> str:
        outcome, other = self._labels
        return f"<Conditional: {other} given {outcome}, {' x '.join(map(str, self.given.shape))}>"


def _title(name: str) -> str:
    if name in _TITLES:
        return _TITLES[name]
    return outcome_label(name)


def _conditional(given: Array, chance: Array, labels: Labels) -> Conditional:
    found = Conditional(given, chance)
    found._labels = labels
    return found


def _totals(life: Life, outcome: str, count: int) -> Labels:
    return {outcome: np.arange(count) * (life.interval if outcome == "lifespan" else 1)}


def _support(life: Life, outcome: str, count: float | None, name: str = "max_count") -> int:
    """Return the last total: the one given, or else one that leaves out a millionth."""
    if count is None:
        return len(distribution(life, outcome, tail=1e-6, cap=2047).pmf) - 1
    return checked_count(count, name)


def pmf_by_state(model: OneLife, outcome: str = "lro_raw", max_count: float | None = None) -> Array:
    """What is the chance of each lifetime total, from each stage that a life might start in?

    Parameters
    ----------
    model : Model, Environments or Traits
    outcome : {"lro_raw", "lro", "lifespan"}
        Raw LRO, weighted LRO, or lifespan in time steps.
    max_count : int, optional
        The last total. By default all but a millionth of newborns' totals above 0, up to 2,047.

    Returns
    -------
    (max_count + 1, n) array
        [r, j] is the chance of a total of r from stage j, in the order of `model.stage_labels`.
        Axes for trait values and for environments come before the stage, if the life has them.

    Notes
    -----
    This is the recursion of `distribution` (Tuljapurkar et al. 2020), not yet averaged over births.

    Examples
    --------
    >>> import lifeluck as ll
    >>> model = ll.Model([[0.2, 0], [0.4, 0.8]], [[0, 1.5], [0, 0]])
    >>> ll.pmf_by_state(model, "lifespan", max_count=2)
    array([[0.  , 0.  ],
           [0.4 , 0.2 ],
           [0.16, 0.16]])
    """
    life = one_life(model)
    chain = mortal_chain(life)
    count = _support(life, outcome, max_count)
    return user_axes(life, pmf_by_recursion(chain, chain.reward(outcome), count))


def trait_given(
    model: OneLife, outcome: str = "lro_raw", max_count: float | None = None
) -> Conditional:
    """What does an individual's success say about the trait that it was born with?

    Parameters
    ----------
    model : Traits, Environments or Model
        For `Environments` the trait is the environment at birth; for a `Model`, the stage.
    outcome, max_count
        As for `pmf_by_state`.

    Returns
    -------
    Conditional
        It unpacks as `given, chance`. `given[k]`, of shape (trait values,), is the distribution of
        the trait among those with a total of k, and `chance[k]` is the chance of that total.

    Notes
    -----
    By Bayes' rule, P(x | k) = P(k | x) P(x) / P(k) (Snyder & Ellner 2018, Eq. 2).

    Examples
    --------
    >>> import lifeluck as ll
    >>> poor, good = (ll.Model([[0.5]], [[f]]) for f in (1, 2))
    >>> ll.trait_given(ll.Traits([poor, good], [1, 1])).given[[0, 10]].round(2)
    array([[0.76, 0.24],
           [0.14, 0.86]])
    """
    life = one_life(model)
    chain = mortal_chain(life)
    count = _support(life, outcome, max_count)
    joint = pmf_by_recursion(chain, chain.reward(outcome), count) * chain.cohort
    # The axes of `joint` are total, trait value, environment and stage.
    if isinstance(life, Traits):
        joint = joint.sum(axis=(2, 3))
    elif isinstance(life, Environments):
        joint = joint.sum(axis=(1, 3))
    else:
        joint = joint.sum(axis=(1, 2))
    axis, values = next(iter(state_labels(life).items()))
    labels = _totals(life, outcome, count + 1) | {axis: values}
    return _conditional(normalised(joint), joint.sum(axis=1), labels)


def lifespan_given_lro(
    model: OneLife, max_count: float, max_steps: float | None = None, outcome: str = "lro_raw"
) -> Conditional:
    """How long did those live who had a given number of offspring?

    Parameters
    ----------
    model : Model, Environments or Traits
    max_count : int
        The largest number of offspring.
    max_steps : int, optional
        The longest life, in time steps. By default all but a millionth of lives, up to 2,047.
    outcome : {"lro_raw", "lro"}
        Raw or weighted LRO.

    Returns
    -------
    Conditional
        It unpacks as `given, chance`. `given[k, a]`, of shape (max_count + 1, max_steps + 1), is
        the chance of having lived a time steps, given k offspring. `chance[k]` is the chance of k.

    Notes
    -----
    The cohort is followed over stage x offspring so far (Snyder & Ellner 2016). Deaths at age a
    with k offspring, over all deaths with k, are `given[k, a]`.

    Examples
    --------
    >>> import lifeluck as ll
    >>> model = ll.Model([[0.5]], [[0.5]], clutch="bernoulli")
    >>> ll.lifespan_given_lro(model, max_count=0, max_steps=2).given
    array([[0.    , 0.75  , 0.1875]])
    """
    life = one_life(model)
    count = checked_count(max_count) + 1
    if outcome == "lifespan":
        raise InputError('lifespan_given_lro takes the outcome "lro_raw" or "lro"')
    chain = mortal_chain(life)
    steps = _support(life, "lifespan", max_steps, "max_steps")
    counted = Counted(chain, chain.reward(outcome), count)
    joint = np.zeros((count, steps + 1))
    cohort = counted.cohort
    for age in range(1, steps + 1):
        joint[:, age] = counted.deaths(cohort)[:-1].sum(axis=(1, 2, 3))
        cohort = counted.push(cohort)
    chance = counted.all_deaths[:-1].sum(axis=(1, 2, 3))
    labels = _totals(life, outcome, count) | _totals(life, "lifespan", steps + 1)
    return _conditional(ratio(joint, chance[:, None]), chance, labels)


def life_course(model: OneLife, ages: float) -> Columns:
    """What is the life table of a cohort: survivorship, survival, size and fecundity by age?

    Parameters
    ----------
    model : Model, Environments or Traits
    ages : int
        How many ages, from 0, in time steps.

    Returns
    -------
    Columns
        A dict of (ages,) arrays: `age`, `survivorship` (lx), and the mean `survival` (px), `size`
        and `fecundity` (mx) of the living, which are 0 once nobody is.

    Notes
    -----
    The cohort at age a is U^a c, for the birth distribution c. Survivorship is its sum, and the
    others are means over it (Cochran & Ellner 1992).

    Examples
    --------
    >>> import lifeluck as ll
    >>> ll.life_course(ll.Model([[0.2, 0], [0.4, 0.8]], [[0, 1.5], [0, 0]]), 3)["survivorship"]
    array([1.  , 0.6 , 0.44])
    """
    life = one_life(model)
    count = checked_count(ages, "ages")
    chain = mortal_chain(life)
    values = np.broadcast_arrays(1.0, chain.kernel.survival, life.sizes, chain.fecundity)
    per_state = np.reshape(values, (4, -1))
    cohort = chain.cohort
    sums = np.empty((4, count))
    for age in range(count):
        sums[:, age] = per_state @ cohort.ravel()
        cohort = chain.kernel.push(cohort)
    means = dict(zip(("survival", "size", "fecundity"), ratio(sums[1:], sums[0]), strict=True))
    return Columns({"age": np.arange(count), "survivorship": sums[0]} | means, life)
