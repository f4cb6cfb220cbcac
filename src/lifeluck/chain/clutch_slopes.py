"""How a clutch law changes with its mean."""

from functools import singledispatch

import numpy as np

from lifeluck.base.arrays import Array, ratio
from lifeluck.chain.stack import Reward
from lifeluck.models import clutch


def reward_slopes(reward: Reward) -> Array:
    """Return how the variance, third moment and chance of some offspring change with the mean."""
    means = reward.mean.reshape(len(reward.laws), -1, reward.mean.shape[-1])
    found = [_slopes(law, mean) for law, mean in zip(reward.laws, means, strict=True)]
    return np.stack(found, axis=1).reshape(3, *reward.mean.shape)


@singledispatch
def _slopes(law: clutch.Clutch, mean: Array) -> Array:
    """Return a law's slopes. Those of a user's own law are differences of the fourth order."""
    step = np.where(mean > 0, -2e-4 * np.maximum(mean, np.minimum(1000 * mean, 1)), 2e-4)
    means = [mean + k * step for k in range(5)]  # downwards, as a law may have a largest mean
    values = [[*law.moments(each)[1:3], law.none_and_some(each)[1]] for each in means]
    return np.tensordot([-25, 48, -36, 16, -3], values, 1) / (12 * step)


@_slopes.register(clutch.Poisson)
@_slopes.register(clutch.Bernoulli)
@_slopes.register(clutch.NegativeBinomial)
@_slopes.register(clutch.ClutchTable)
def _by_thinning(law: clutch.Clutch, mean: Array) -> Array:
    """Return the slopes of a law whose kth factorial cumulant goes as meanᵏ, as under thinning."""
    variance, third = law.moments(mean)[1:3]
    second = ratio(variance - mean, mean)
    third = ratio(third - 3 * variance + 2 * mean, mean)
    one = law.pmf(mean, 1)[1]
    return np.array([1 + 2 * second, 1 + 6 * second + 3 * third, ratio(one, mean, 1)])


@_slopes.register
def _fixed(law: clutch.Fixed, mean: Array) -> Array:
    return np.zeros((3, *mean.shape))


@_slopes.register
def _breeding(law: clutch.Breeding, mean: Array) -> Array:
    size = ratio(mean, law.probability)
    skips = 1 - law.probability
    variance, third, some = _slopes(law.law, size)
    spread = law.law.moments(size)[1] + size * variance + (2 * skips - 1) * size**2
    return np.array([variance + 2 * skips * size, third + 3 * skips * spread, some])
