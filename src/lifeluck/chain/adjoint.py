"""Exact derivatives of a measure by every entry of U and F, for a stack of plain models.

The engine's recursions are run backwards. Where the engine takes one solve forwards, this takes
one with the same factors, so all n² derivatives cost about as much as the measure itself. Arrays
over states are (members, 1, n); matrices have one more axis.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from lifeluck.base.arrays import Array, ratio
from lifeluck.base.measures import MEASURES
from lifeluck.chain.clutch_slopes import reward_slopes
from lifeluck.chain.kernel import rows_times
from lifeluck.chain.moments import LifetimeTotal, skewness
from lifeluck.chain.stack import NEGLIGIBLE, Chain, Reward


@dataclass(frozen=True)
class Gradient:
    """A measure and its derivatives.

    Attributes
    ----------
    value : (members,), the measure.
    U, F : (members, n, n), its derivatives by each entry.
    birth : (members, n), its derivatives by the weights at birth.
    """

    value: Array
    U: Array
    F: Array
    birth: Array


def gradient(chain: Chain, measure: str, interval: Array) -> Gradient:
    """Return a measure with its derivatives, which are NaN where there are none."""
    back = _Backwards(chain)
    scale = np.ones(len(interval))
    about = MEASURES[measure]
    if about.outcome:
        value = back.lifetime_total(about.outcome, about.statistic, about.kind)
        if about.outcome == "lifespan":
            scale = interval ** {"mean": 1, "var": 2, "skew": 0}[about.statistic]
        value = value * scale
    elif measure == "p_breed":
        value = back.chance_of_breeding()
    else:
        value = back.growth_rate()
        if measure == "lambda_annual":
            root = value
            value = root ** (1 / interval)
            scale = ratio(value, root * interval, np.nan)
    back.through_birth()
    if about.outcome and chain.survival.trapped.any():
        back.forbid_immortality()
    scale = scale[:, None, None]
    return Gradient(value, back.U[:, 0] * scale, back.F[:, 0] * scale, (back.birth * scale)[:, 0])


def _to(values: Array) -> Array:
    """Return values by the stage i that an entry (i, j) leads to."""
    return values[..., :, None]


def _from(values: Array) -> Array:
    """Return values by the stage j that an entry (i, j) leads from."""
    return values[..., None, :]


class _Mixture:
    """How the mean, variance and third moment of a mixture depend on one of its components.

    `weights` are the derivatives of the measure by those three moments of the mixture.
    """

    def __init__(self, component: Sequence[Array | float], mixture: Sequence[Array]) -> None:
        self.gap = component[0] - mixture[0]
        self.spread = component[1] + self.gap * self.gap
        self.excess = self.spread - mixture[1]
        self.third = component[2] + self.gap * (self.excess + 2 * (component[1] - mixture[1]))

    def by_chance(self, weights: Sequence[Array]) -> Array:
        """Return the derivative by the component's chance, but for a constant that all share."""
        return weights[0] * self.gap + weights[1] * self.spread + weights[2] * self.third

    def by_moment(self, k: int, weights: Sequence[Array]) -> Array:
        """Return the derivative by the component's moment k (0 is the mean), per unit chance."""
        if k == 0:
            return weights[0] + 2 * weights[1] * self.gap + 3 * weights[2] * self.excess
        return weights[1] + 3 * weights[2] * self.gap if k == 1 else weights[2]


class _Backwards:
    """Adds up derivatives by U, F and the birth distribution, from a measure back to the rates."""

    def __init__(self, chain: Chain) -> None:
        self.chain = chain
        self.U, self.F = np.zeros((2, *chain.kernel.U.shape))
        self.birth = np.zeros(chain.fecundity.shape)
        self.derived = np.array([given is None for given in chain.given_birth])[:, None, None]

    def growth_rate(self) -> Array:
        population = self.chain.population
        v = population.value
        w = population.structure
        overlap = (v * w).sum(axis=-1, keepdims=True)
        tied = self.chain.repeated_root[:, None, None]
        by_entry = _to(ratio(v, overlap * ~tied, np.nan)) * _from(w)
        self.U += by_entry
        self.F += by_entry
        return population.growth_rate

    def chance_of_breeding(self) -> Array:
        self.birth += self.chain.ever_breeds
        self._through_breeding(self.chain.cohort)
        return self.chain.total(self.chain.ever_breeds * self.chain.cohort)

    def lifetime_total(self, outcome: str, statistic: str, kind: str) -> Array:
        chain = self.chain
        reward = chain.reward(outcome)
        total = LifetimeTotal(chain, reward, order=3)
        if kind:
            value, by_reward = self._kind_of_luck(total, reward, kind)
        else:
            value, weights = _statistic(total.moments, statistic)
            by_reward = self._moments(total, reward, weights)
        if outcome != "lifespan":
            variance, third, _ = reward_slopes(reward)
            by_mean = by_reward[0] + by_reward[1] * variance + by_reward[2] * third
            by_offspring = _from(self._through_census(reward, by_mean))
            if outcome == "lro":
                self.F += _to(chain.ever_breeds) * by_offspring
                self._through_breeding((chain.fertility.U * by_offspring).sum(axis=-1))
            else:
                self.F += by_offspring
        return np.where(chain.total(chain.immortal) > 0, np.nan, value)

    def _moments(self, total: LifetimeTotal, reward: Reward, weights: Array) -> list[Array]:
        """Carry back derivatives by a total's moments, and return those by a step's reward."""
        chain = self.chain
        U = chain.kernel.U
        weights = weights[..., None, None]
        birth = _Mixture(total.by_state, [moment[:, None, None] for moment in total.moments])
        self.birth += birth.by_chance(list(weights))
        # A step is a mixture of fates. A reward that does not depend on them is taken out first.
        after = [_to(m) for m in total.by_state]
        before = [_from(m) for m in total.by_state]
        for k, own in enumerate(map(_from, reward.moments[:3])):
            if reward.after_survival:
                after[k] = after[k] + own
            else:
                before[k] = before[k] - own
        lives = _Mixture(after, before)
        dies = _Mixture([0.0] * 3, before)
        by_state = [_from(np.zeros(self.birth.shape))] * 3
        for k in (2, 1, 0):
            direct = chain.cohort * birth.by_moment(k, list(weights))
            by_higher = (U * lives.by_moment(k, by_state)).sum(axis=-1)
            by_state[k] = _from(chain.lifetime.columns(direct + by_higher))
        self.U += lives.by_chance(by_state) - dies.by_chance(by_state)
        if reward.after_survival:
            return [(U * lives.by_moment(k, by_state)).sum(axis=-2) for k in range(3)]
        return [weight[..., 0, :] for weight in by_state]

    def _kind_of_luck(
        self, total: LifetimeTotal, reward: Reward, kind: str
    ) -> tuple[Array, list[Array]]:
        """Return a kind of luck in the variance, and its derivatives by a step's reward.

        The luck is what one step adds in each stage, times the visits there.
        """
        chain = self.chain
        mean = total.by_state[0]
        visits = chain.visits
        U = chain.kernel.U
        s = chain.kernel.survival
        d = chain.kernel.exit
        zero = np.zeros(mean.shape)
        collecting = chain.collecting(reward)
        bonus = reward.mean * reward.after_survival  # what only a survivor collects
        ahead = ratio(chain.kernel.pull(mean), s)
        # Where nobody survives, the entry that is raised becomes the survivors' only fate.
        gap = np.where(_from(s) > 0, _to(mean) - _from(ahead), 0)
        added = zero
        by_entry = _from(zero)
        by_mean = zero
        by_reward = [zero] * 3
        if kind == "birth":
            spread = mean - total.moments[0][:, None, None]
            self.birth += spread**2
            by_mean = 2 * chain.cohort * spread
        elif kind == "growth":
            added = (U * gap**2).sum(axis=-2)
            by_entry = gap**2
            by_mean = 2 * (U * gap * _from(visits)).sum(axis=-1)
        elif kind == "survival":
            added = s * d * (ahead + bonus) ** 2
            stake = _to(mean) - gap + _from(bonus)
            by_entry = stake * (_from(d - s) * stake + 2 * _from(d) * gap)
            by_stake = 2 * d * (ahead + bonus) * visits
            by_mean = chain.kernel.push(by_stake)
            by_reward[0] = s * by_stake * reward.after_survival
        else:
            added = collecting * reward.moments[1]
            by_reward[1] = collecting * visits
            by_entry = _from(reward.moments[1] * reward.after_survival)
        to_come = chain.lifetime.rows(added)
        by_mean = chain.lifetime.columns(by_mean)
        self.birth += to_come
        self.U += _from(visits) * (_to(to_come) + by_entry)
        self.U += _from(by_mean) * (_to(mean) + _from(bonus))
        by_reward[0] = by_reward[0] + collecting * by_mean
        return total.parts("variance")[kind], by_reward

    def _through_census(self, reward: Reward, by_mean: Array) -> Array:
        """Turn derivatives by the breeders' mean clutch into those by the stage's offspring."""
        if not reward.after_survival:
            return by_mean
        by_offspring = ratio(by_mean, self.chain.survival.survival)
        self.U -= _from(by_offspring * reward.mean)
        return by_offspring

    def _through_breeding(self, by_chance: Array) -> None:
        """Carry back the derivatives by B, the chance of ever breeding from each stage."""
        chain = self.chain
        clutches = chain.clutches
        B = chain.ever_breeds
        none, some = clutches.none_and_some
        waiting = chain.until_breeding.columns(by_chance)
        self.U += _from(waiting) * (_from(none) * _to(B) + _from(some * clutches.after_survival))
        gain = chain.collecting(clutches) - chain.survival.pull(B)
        by_mean = waiting * gain * reward_slopes(clutches)[2]
        self.F += _from(self._through_census(clutches, by_mean))

    def through_birth(self) -> None:
        """Carry back the derivatives by c = Fw / sum(Fw), where that was not given."""
        chain = self.chain
        F = chain.fertility.U
        self.birth -= (self.birth * chain.cohort).sum(axis=-1, keepdims=True)
        if not (self.birth * self.derived).any():
            return
        w = chain.population.structure
        renews = (chain.fecundity * w).sum(axis=-1, keepdims=True) > NEGLIGIBLE
        parents = np.where(renews, w, 1.0)  # as in `Chain.birth`
        offspring = (chain.fecundity * parents).sum(axis=-1, keepdims=True)
        by_offspring = ratio(self.birth * self.derived, offspring)
        self.F += _to(by_offspring) * _from(parents)
        by_structure = rows_times(by_offspring, F) * renews
        moving = by_structure.any(axis=(1, 2))
        if moving.any():
            by_entry = _to(chain.through_structure(by_structure, moving)) * _from(w[moving])
            self.U[moving] += by_entry
            self.F[moving] += by_entry

    def forbid_immortality(self) -> None:
        """Set NaN for each entry that would open a way to a stage that never dies."""
        chain = self.chain
        endless = _to(chain.lifetime.rows(1.0 * chain.survival.trapped) > 0)
        self.U[endless & _from(chain.visits > 0)] = np.nan
        self.F[endless & _from(self.derived) & (chain.fertility.U == 0)] = np.nan


def _statistic(moments: Sequence[Array], name: str) -> tuple[Array, Array]:
    """Return a statistic, and its derivatives by the mean, variance and third moment."""
    weights = np.zeros((3, len(moments[0])))
    if name != "skew":
        k = ("mean", "var").index(name)
        weights[k] = 1
        return moments[k], weights
    value = skewness(moments)
    weights[1:] = ratio(-1.5 * value, moments[1], np.nan), ratio(1, moments[1] ** 1.5, np.nan)
    return np.where(moments[0] > 0, value, np.nan), weights
