"""Two entropies that have no closed form, summed over ages until the rest is geometric.

Both are built from `ahead[k]` = g N^k x for k = 0..3, the cohort x and a rate g by state. A
geometric tail has one ratio between successive k, so their mismatch says how far it may be out.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from lifeluck.base.arrays import Array, ratio
from lifeluck.chain.kernel import flat
from lifeluck.chain.stack import Chain

TOLERANCE = 1e-9  # on the error of closing the sum with a geometric tail
MAX_AGES = 2**22
MAX_BLOCK = 2**12  # values of one model that are held at once
FIRST_DOUBLINGS = 5  # 32 ages are summed before the tail is first tried
TINY = 1e-200  # stands in for 0 under a logarithm or a fraction
DOUBLING_STATES = 150  # above this, squaring U costs more than stepping through the first ages


class _Sum(NamedTuple):
    """How one of the entropies is summed.

    Attributes
    ----------
    unit : the k whose value is scaled to 1 at birth.
    width : how many k the terms need.
    terms : sums the terms, from an array (models, any, k, ages).
    tail : gives the rest of the sum and its error, from an array (k, models).
    """

    unit: int
    width: int
    terms: Callable[[Array], Array]
    tail: Callable[[Array], tuple[Array, Array]]


def reproductive_entropy(chain: Chain) -> Array:
    """Return -Σ p_a ln p_a with p_a ∝ f U^a c. It is NaN without offspring or convergence."""
    return _over_ages(chain, chain.fecundity, _Sum(1, 1, _shannon_terms, _shannon_tail))


def keyfitz_entropy(chain: Chain) -> Array:
    """Return the life expectancy that is lost at death, over that at birth."""
    return _over_ages(chain, chain.kernel.exit, _Sum(2, 3, _keyfitz_terms, _keyfitz_tail))


def _shannon_terms(ahead: Array) -> Array:
    p = ahead.reshape(len(ahead), -1)
    return -np.vecdot(p, np.log(np.maximum(p, TINY)))


def _shannon_tail(ahead: Array) -> tuple[Array, Array]:
    """Return the entropy of a geometric tail, and its error, which is of second order."""
    mass = ahead[1]
    steps, mismatch = _geometric(ahead)
    by_age = np.log(steps / (mass + TINY)) + (steps - 1) * np.log1p(1 / (steps - 1 + TINY))
    return mass * by_age, mass * mismatch**2


def _keyfitz_terms(ahead: Array) -> Array:
    deaths, alive, remaining = np.moveaxis(ahead, 2, 0).reshape(3, len(ahead), -1)
    return np.vecdot(deaths / (alive + TINY), remaining)


def _keyfitz_tail(ahead: Array) -> tuple[Array, Array]:
    return ahead[2], ahead[2] * _geometric(ahead)[1]


def _geometric(ahead: Array) -> tuple[Array, Array]:
    """Return the mean number of steps of a geometric tail, and the mismatch of the ratios."""
    ahead = np.maximum(ahead, TINY)
    before, steps, after = np.maximum(ahead[1:] / ahead[:-1], 1)
    return steps, np.minimum(np.maximum(np.abs(steps / before - 1), np.abs(after / steps - 1)), 4)


def _over_ages(chain: Chain, rate: Array, wanted: _Sum) -> Array:
    """Sum over ages. Each model stops by its own test, whatever else is in the stack."""
    rows = [rate]
    for _ in range(3):
        rows.append(chain.lifetime.rows(rows[-1]))
    unit = chain.expected(rows[wanted.unit], chain.cohort)
    ahead = ratio(np.concatenate(rows, axis=1), unit[:, None, None]).reshape(len(rate), 4, -1)
    total = np.where(unit > 0, 0, np.nan)
    cohort = chain.cohort
    if chain.kernel.n_states > DOUBLING_STATES:  # each stack then holds one model
        for _ in range(MAX_AGES if chain.kernel.environment is not None else cohort.size * 4):
            now = (ahead @ flat(cohort)[..., None]).sum(axis=0)
            tail, error = wanted.tail(now)
            if error[0] <= TOLERANCE:
                return total + tail
            total += wanted.terms(now[None, None, : wanted.width])
            cohort = chain.kernel.push(cohort)
    return total + _by_doubling(chain.kernel.dense(), ahead, cohort, len(unit), wanted)


def _by_doubling(stride: Array, ahead: Array, cohort: Array, models: int, wanted: _Sum) -> Array:
    """Sum over blocks of ages that double in length: `stride` is U to that length.

    A block is (the rows at their later strides) x (the cohort at the first ages): one product.
    """
    first_ages = 2**FIRST_DOUBLINGS
    block = ahead[:, : wanted.width]
    cohorts = np.empty((*stride.shape[:2], first_ages))
    cohorts[..., 0] = flat(cohort)
    for known in (2**k for k in range(FIRST_DOUBLINGS)):
        np.matmul(stride, cohorts[..., :known], out=cohorts[..., known : 2 * known])
        stride = stride @ stride
    active = np.arange(models)  # the models whose sums are still going
    total = np.zeros(models)
    age = 0
    pooled = models < len(cohorts)  # The members are the values of one trait.

    def pool(values: Array) -> Array:
        return values.sum(axis=0, keepdims=True) if pooled else values

    while age < MAX_AGES:
        values = pool(block @ cohorts).reshape(len(active), -1, wanted.width, first_ages)
        total[active] += wanted.terms(values)
        age += values.shape[1] * first_ages
        ahead = ahead @ stride
        tail, error = wanted.tail(pool(ahead @ cohorts[..., :1])[..., 0].T)
        going = error > TOLERANCE
        left = np.count_nonzero(going)
        if left < len(active):
            total[active] += np.where(going, 0, tail)
            if not left:
                return total
            active, ahead, block, cohorts, stride = (
                array[going] for array in (active, ahead, block, cohorts, stride)
            )
        block = block @ stride
        if values[0].size < MAX_BLOCK:
            block = np.concatenate([block, block @ stride], axis=1)
            stride = stride @ stride
    total[active] = np.nan
    return total
