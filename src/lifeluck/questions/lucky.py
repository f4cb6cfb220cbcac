"""The lucky few (Snyder & Ellner 2016): who becomes Lucky, and how their lives differ.

Where a fate is impossible, every quantity given that fate is 0.
"""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np
import scipy
from numpy.typing import ArrayLike

from lifeluck.base.arrays import Array, ratio
from lifeluck.base.errors import InputError
from lifeluck.chain.counted import Counted
from lifeluck.chain.kernel import rows_times
from lifeluck.chain.perturbations import perturbations
from lifeluck.chain.stack import Reward, mortal_chain, user_axes
from lifeluck.models.clutch import Bernoulli
from lifeluck.models.expansions import Life
from lifeluck.questions.distribution import checked_count

Columns = dict[str, Array]


class Sensitivity(NamedTuple):
    """Derivatives of the chance of becoming Lucky, by rate, and the same as elasticities."""

    sensitivity: Columns
    elasticity: Columns


def _by_stage(values: Array) -> Array:
    return values.reshape(-1, values.shape[-1]).sum(axis=0)


def _ages(counted: Counted, ages: int) -> Iterator[Array]:
    cohort = counted.cohort
    for _ in range(checked_count(ages, "ages")):
        yield cohort.ravel()
        cohort = counted.push(cohort)


class Fate:
    """The lives of those who will die Lucky, or of those who will not.

    Arrays by state have the count so far as their first axis. For a set of states, the count
    is 1 once an earlier census found the individual there.
    """

    def __init__(self, owner: "LuckyFew", final_counts: Array) -> None:
        self._owner, self._counted, self._final_counts = owner, owner._counted, final_counts
        self._if_dying = self._counted.if_dying(final_counts)
        chance = self._counted.rows(self._if_dying * self._counted.kernel.exit)
        self._chance = np.clip(chance, 0, 1)
        self.probability = float((self._chance * self._counted.cohort).sum())

    @property
    def chance(self) -> Array:
        """The chance of this fate by count and present state."""
        return user_axes(self._owner.model, self._chance)

    @property
    def birth(self) -> Array:
        """The distribution of the state at birth."""
        born = (self._chance * self._counted.cohort)[0]
        return user_axes(self._owner.model, ratio(born, self.probability))

    @property
    def death(self) -> Array:
        """The distribution of the final count and of the state at the last census."""
        deaths = self._owner._deaths * self._final_counts.reshape(-1, 1, 1, 1)
        return user_axes(self._owner.model, ratio(deaths, self.probability))

    @cached_property
    def kernel(self) -> "scipy.sparse.csr_array":
        """U given this fate, over the states of `chance.ravel()`."""
        chance, diagonal = self._chance.ravel(), scipy.sparse.diags_array
        kernel = self._counted.sparse()
        kernel = (diagonal(chance) @ kernel).tocsr()
        kernel.data = ratio(kernel.data, chance[kernel.indices])  # 1 / chance could overflow
        return kernel

    @cached_property
    def _per_state(self) -> Array:
        """Jointly with this fate: being alive, size, surviving the step, and growth in it."""
        sizes, chance = self._owner.model.sizes, self._chance
        survives = self._counted.pull(chance)
        growth = self._counted.pull(chance * sizes) - survives * sizes
        return np.array([chance, chance * sizes, survives, growth])

    def by_age(self, ages: int) -> Columns:
        """At ages 0, 1, ... steps: survivorship, mean size, survival and survivors' mean growth."""
        per_state = self._per_state.reshape(4, -1)
        sums = np.array([per_state @ cohort for cohort in _ages(self._counted, ages)])
        alive, size, survives, growth = sums.reshape(-1, 4).T
        return {
            "age": np.arange(ages),
            "survivorship": ratio(alive, self.probability),
            "size": ratio(size, alive),
            "survival": ratio(survives, alive),
            "growth": ratio(growth, survives),
        }

    def by_size(self, until_lucky: bool = False) -> Columns:
        """By stage: expected visits, survival and survivors' mean growth, over the whole life.

        With `until_lucky`, only the steps before the count reaches its threshold are taken.
        """
        counts = slice(self._owner.threshold if until_lucky else None)
        alive, _, survives, growth = map(
            _by_stage, (self._per_state * self._owner._visits)[:, counts]
        )
        return {
            "size": self._owner.model.sizes,
            "visits": ratio(alive, self.probability),
            "survival": ratio(survives, alive),
            "growth": ratio(growth, survives),
        }


class LuckyFew:
    """`lucky` and `unlucky` describe each fate; `probability` is the chance of the first.

    Sensitivities hold the stages at birth, and the clutches of those who breed, as they are.
    """

    def __init__(self, model: Life, counted: Counted, threshold: int) -> None:
        self.model, self._counted, self.threshold = model, counted, threshold
        reached = 1.0 * (np.arange(counted.cap + 1) >= threshold)
        self.lucky, self.unlucky = Fate(self, reached), Fate(self, 1 - reached)
        self.probability = self.lucky.probability

    @cached_property
    def _visits(self) -> Array:
        return self._counted.columns(self._counted.cohort)

    @cached_property
    def _deaths(self) -> Array:
        return self._counted.deaths(self._visits)

    @property
    def visits(self) -> Array:
        """Expected censuses by count and state, over both fates."""
        return user_axes(self.model, self._visits)

    @property
    def death(self) -> Array:
        """The distribution of the final count and of the state at the last census."""
        return user_axes(self.model, self._deaths)

    @cached_property
    def _effects(self) -> dict[str, Array]:
        """For each rate and state: what a unit change for one step does, and a proportional one."""
        counted, lucky = self._counted, self.lucky
        later, effects = counted.kernel.after_environment(lucky._chance), {}
        for rate, (value, derivative) in perturbations(self.model).items():
            effect = counted.before_collecting(rows_times(later, derivative))
            effect -= derivative.sum(axis=-2) * lucky._if_dying
            effects[rate] = np.array([effect, ratio(effect * value, self.probability)])
        return effects

    def sensitivity_by_size(self) -> Sensitivity:
        """To "survival", "growth_mean" and "growth_sd" in each stage, and to "birth".

        Growth is next size. "birth" adds newborns to a stage and rescales the others.
        """
        found = Sensitivity({}, {})
        for rate, effects in self._effects.items():
            for columns, effect in zip(found, effects, strict=True):
                columns[rate] = _by_stage(effect * self._visits)
        chain = self._counted.chain
        start = chain.cohort.sum(axis=-1, keepdims=True)
        by_stage = self.lucky._chance[0] * start
        gain = by_stage - (by_stage * chain.birth[:, None]).sum(axis=-1, keepdims=True)
        found.sensitivity["birth"] = _by_stage(gain)
        found.elasticity["birth"] = ratio(_by_stage(gain * chain.birth[:, None]), self.probability)
        return found

    def sensitivity_by_age(self, ages: int) -> Sensitivity:
        """To each rate in all stages at once, for one step at ages 0, 1, ..."""
        effects = np.array(list(self._effects.values())).reshape(len(self._effects), 2, -1)
        sums = np.array([effects @ cohort for cohort in _ages(self._counted, ages)])
        sums = sums.reshape(-1, *effects.shape[:2]).T
        return Sensitivity(*(dict(zip(self._effects, part, strict=True)) for part in sums))

    def sensitivity_to_birth_size(self) -> tuple[float, float]:
        """The derivative by mean size at birth, and the elasticity; 0 if all are born alike."""
        born, sizes = _by_stage(self._counted.cohort), self.model.sizes
        gap = sizes - born @ sizes
        gain = _by_stage((self.lucky._chance[0] - self.probability) * self._counted.cohort[0])
        slope = ratio(gain @ gap, born @ gap**2 * (np.count_nonzero(born) > 1))
        return float(slope), float(ratio(slope * (born @ sizes), self.probability))


def lucky_few(
    model: Life,
    *,
    states: ArrayLike | None = None,
    offspring: int | None = None,
    events: int | None = None,
    cap: int | None = None,
) -> LuckyFew:
    """Compare the Lucky with the rest. Give one meaning of Lucky.

    Parameters
    ----------
    states : ever being in one of these stages: a mask, or positions from 0.
    offspring : having at least so many offspring.
    events : having offspring in at least so many steps.
    cap : count on to here, for the distribution of the count at death.
    """
    if sum(meaning is not None for meaning in (states, offspring, events)) != 1:
        raise InputError("say what is Lucky with exactly one of states, offspring and events")
    chain = mortal_chain(model)
    reward, threshold = chain.clutches, offspring if events is None else events
    if states is not None:
        reward = Reward(np.broadcast_to(_mask(model, states), reward.mean.shape), [Bernoulli()])
    elif events is not None:
        reward = Reward(reward.none_and_some[1], [Bernoulli()], reward.after_survival)
    threshold = 1 if threshold is None else checked_count(threshold, "the Lucky count")
    counted = Counted(chain, reward, max(threshold, checked_count(cap or 1, "cap")))
    return LuckyFew(model, counted, threshold)


def _mask(model: Life, states: ArrayLike) -> Array:
    given, n = np.atleast_1d(states), model.n_stages
    if given.dtype == bool and given.shape == (n,):
        return 1.0 * given
    if given.dtype.kind not in "iu" or given.min() < 0 or given.max() >= n:
        raise InputError(f"states must be a mask of {n} stages, or positions from 0 to {n - 1}")
    return 1.0 * np.isin(np.arange(n), given)
