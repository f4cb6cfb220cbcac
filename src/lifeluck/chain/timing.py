"""When offspring come, as Varas Enríquez et al. (2022) measure it. Times are in steps."""

from collections.abc import Callable

import numpy as np

from lifeluck.base.arrays import Array, ratio
from lifeluck.chain.stack import Chain


def _conditional_age(
    chain: Chain, weight: Array, solve: Callable[[Array], Array]
) -> tuple[Array, Array]:
    """Return the mean and s.d. of the age a, from 0, under the weights `weight` U^a c."""
    sums = []
    for _ in range(3):  # Σ_a C(a + k, k) weight U^a c, for k = 0, 1, 2
        weight = solve(weight)
        sums.append(chain.total(weight * chain.cohort))
    first, second = (ratio(total, sums[0], np.nan) for total in sums[1:])
    variance = 2 * second - first - first**2
    return first - 1, np.sqrt(np.where(variance < 1e-12 * first**2, 0, variance))


def offspring_ages(chain: Chain) -> tuple[Array, Array]:
    """Return the mean and s.d. of a parent's age over all of a cohort's offspring."""
    return _conditional_age(chain, chain.fecundity, chain.lifetime.rows)


def maturity_ages(chain: Chain) -> tuple[Array, Array]:
    """Return the mean and s.d. of the censuses up to the first in a breeding stage, if reached."""
    mean, sd = _conditional_age(chain, 1.0 * (chain.fecundity > 0), chain.until_breeding_stage.rows)
    return mean + 1, sd
