"""The lucky few (Snyder & Ellner 2016): who becomes Lucky, and how their lives differ.

Where a fate is impossible, every quantity given that fate is 0.
"""

from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from lifeluck.base.arrays import Array, ratio
from lifeluck.base.errors import InputError
from lifeluck.chain.counted import Counted
from lifeluck.chain.kernel import rows_times
from lifeluck.chain.perturbations import perturbations
from lifeluck.chain.stack import Reward, mortal_chain, user_axes
from lifeluck.models.clutch import Bernoulli
from lifeluck.models.expansions import Life, OneLife, one_life
from lifeluck.models.stages import Stages
from lifeluck.questions.distribution import checked_count
from lifeluck.questions.fate import Fate, by_stage
from lifeluck.questions.results import Labels, plot_by_stage, tidy

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

_RATES = {"growth_mean": "Mean growth", "growth_sd": "S.d. of growth"}


class _Slopes(NamedTuple):
    sensitivity: dict[str, Array]
    elasticity: dict[str, Array]


class LuckySensitivity(_Slopes):
    """The pair (sensitivity, elasticity) of the chance of becoming Lucky, each a dict by rate."""

    _life: Life
    _rows: Labels  # the stages or the ages

    def to_frame(self) -> "pd.DataFrame":
        """Return a row for each rate and stage or age, with `sensitivity` and `elasticity`."""
        columns = {name: np.array([*rates.values()]) for name, rates in self._asdict().items()}
        return tidy({"rate": list(self.sensitivity), **self._rows}, columns)

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the elasticity to each rate."""
        from lifeluck.plots.results import by_age

        series = {_RATES.get(rate, rate.capitalize()): x for rate, x in self.elasticity.items()}
        label = "Elasticity of the chance of becoming Lucky"
        if "age" in self._rows:
            return by_age(ax, np.multiply(self._rows["age"], self._life.interval), series, label)
        return plot_by_stage(ax, self._life, series, label)

    def __repr__(self) -> str:
        totals = ", ".join(f"{rate} {x.sum():.3g}" for rate, x in self.elasticity.items())
        return f"<LuckySensitivity; summed elasticity to {totals}>"


class LuckyFew:
    """The Lucky beside the rest, as `lucky_few` returns them.

    Sensitivities hold the stages at birth, and the clutches of those who breed, as they are.

    Attributes
    ----------
    probability : float
        The chance of becoming Lucky.
    lucky, unlucky : Fate
        The lives of each kind: `by_age(ages)`, `by_size()`, `birth`, `death`, `chance`, `kernel`.
    visits, death : (counts, n) array
        Over both fates, by the count so far or at the end, and by stage.

    Examples
    --------
    >>> import lifeluck as ll
    >>> model = ll.Model([[0.2, 0], [0.4, 0.8]], [[0, 1.5], [0, 0]], stages=["young", "adult"])
    >>> ll.lucky_few(model, states="adult").lucky.by_size()["visits"]
    array([1.25, 5.  ])
    """

    def __init__(self, model: Life, counted: Counted, threshold: int) -> None:
        self.model = model
        self.threshold = threshold
        self._counted = counted
        self.lucky = Fate(model, counted, threshold, "Lucky")
        self.unlucky = Fate(model, counted, threshold, "Unlucky")
        self.probability = self.lucky.probability

    @property
    def visits(self) -> Array:
        """Expected censuses by count and state, over both fates."""
        return user_axes(self.model, self._counted.visits)

    @property
    def death(self) -> Array:
        """The distribution of the final count and of the state at the last census."""
        return user_axes(self.model, self._counted.all_deaths)

    @cached_property
    def _effects(self) -> dict[str, Array]:
        """The effects of changing each rate in each state for a step, absolute and relative."""
        counted = self._counted
        lucky = self.lucky
        later = counted.kernel.after_environment(lucky._chance)
        effects = {}
        for rate, (value, derivative) in perturbations(self.model).items():
            effect = counted.before_collecting(rows_times(later, derivative))
            effect -= derivative.sum(axis=-2) * lucky._if_dying
            effects[rate] = np.array([effect, ratio(effect * value, self.probability)])
        return effects

    def sensitivity_by_size(self) -> LuckySensitivity:
        """Return the sensitivity to "survival", "growth_mean", "growth_sd" and "birth" by stage.

        Growth is next size. "birth" adds newborns to a stage and rescales the others.
        """
        found = LuckySensitivity({}, {})
        found._life = self.model
        found._rows = {"stage": self.model.stage_labels}
        for rate, effects in self._effects.items():
            for columns, effect in zip(found, effects, strict=True):
                columns[rate] = by_stage(effect * self._counted.visits)
        chain = self._counted.chain
        start = chain.cohort.sum(axis=-1, keepdims=True)
        born = self.lucky._chance[0] * start
        gain = born - (born * chain.birth[:, None]).sum(axis=-1, keepdims=True)
        found.sensitivity["birth"] = by_stage(gain)
        found.elasticity["birth"] = ratio(by_stage(gain * chain.birth[:, None]), self.probability)
        return found

    def sensitivity_by_age(self, ages: float) -> LuckySensitivity:
        """Return the sensitivity to each rate in all stages, for one step at ages 0, 1, ..."""
        effects = np.stack([*self._effects.values()], axis=1)
        count = checked_count(ages, "ages")
        sums = self._counted.by_age(effects, count)
        found = LuckySensitivity(*(dict(zip(self._effects, part, strict=True)) for part in sums))
        found._life = self.model
        found._rows = {"age": np.arange(count)}
        return found

    def sensitivity_to_birth_size(self) -> tuple[float, float]:
        """Return the derivative and elasticity by mean size at birth, or 0 if all are alike."""
        born = by_stage(self._counted.cohort)
        sizes = self.model.sizes
        gap = sizes - born @ sizes
        gain = by_stage((self.lucky._chance[0] - self.probability) * self._counted.cohort[0])
        if np.count_nonzero(born) <= 1:
            return 0.0, 0.0
        slope = ratio(gain @ gap, born @ gap**2)
        return float(slope), float(ratio(slope * (born @ sizes), self.probability))

    def to_frame(self) -> "pd.DataFrame":
        """Return a row for each fate and stage: `fate, stage, size, visits, survival, growth`."""
        lucky = self.lucky.by_size()
        unlucky = self.unlucky.by_size()
        columns = {name: np.array([lucky[name], unlucky[name]]) for name in lucky}
        return tidy({"fate": ["lucky", "unlucky"], "stage": self.model.stage_labels}, columns)

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw how many censuses the Lucky and the rest spend in each stage."""
        visits = {fate._name: fate.by_size()["visits"] for fate in (self.lucky, self.unlucky)}
        return plot_by_stage(ax, self.model, visits, "Expected number of censuses")

    def __repr__(self) -> str:
        return f"<LuckyFew: the chance of becoming Lucky is {self.probability:.4g}>"


def lucky_few(
    model: OneLife,
    *,
    states: Stages | None = None,
    offspring: float | None = None,
    events: float | None = None,
    cap: float | None = None,
) -> LuckyFew:
    """Who becomes Lucky, and how do their lives differ from the rest?

    Say what is Lucky with exactly one of `states`, `offspring` and `events`.

    Parameters
    ----------
    model : Model, Environments or Traits
    states : names, positions from 0, or an (n,) mask
        Ever being in one of these stages, whatever shrinkage follows.
    offspring : int
        Having at least so many offspring.
    events : int
        Having offspring in at least so many time steps.
    cap : int, optional
        How far to count, if `death` should tell apart the counts beyond the Lucky one.

    Returns
    -------
    LuckyFew

    Notes
    -----
    The state is extended by a count of offspring, events or visits so far. If q is the chance of
    a fate by state, the lives with that fate follow U[i, j] q[i] / q[j] (Snyder & Ellner 2016).

    Examples
    --------
    >>> import lifeluck as ll
    >>> ll.lucky_few(ll.Model([[0.5]], [[1]], clutch="fixed"), offspring=3)
    <LuckyFew: the chance of becoming Lucky is 0.25>
    """
    life = one_life(model)
    if sum(meaning is not None for meaning in (states, offspring, events)) != 1:
        raise InputError("say what is Lucky with exactly one of states, offspring and events")
    chain = mortal_chain(life)
    reward = chain.clutches
    if states is not None:
        threshold = 1
        reward = Reward(np.broadcast_to(_mask(life, states), reward.mean.shape), [Bernoulli()])
    elif events is not None:
        threshold = checked_count(events, "the Lucky count")
        reward = Reward(reward.none_and_some[1], [Bernoulli()], reward.after_survival)
    elif offspring is not None:
        threshold = checked_count(offspring, "the Lucky count")
    counted = Counted(chain, reward, max(threshold, checked_count(cap or 1, "cap")))
    return LuckyFew(life, counted, threshold)


def _mask(life: Life, states: Stages) -> Array:
    stages = life.stage_indices(states, "states")
    if len(stages) == life.n_stages > len(set(stages)) and max(stages) <= 1:
        raise InputError("states: numbers are positions from 0; a mask takes True and False")
    return 1.0 * np.isin(np.arange(life.n_stages), stages)
