"""Iteroparity: the entropy of the ages at reproduction."""

import numpy as np

from lifeluck.base.arrays import Array, ratio
from lifeluck.chain.kernel import flat
from lifeluck.chain.stack import Chain

TOLERANCE = 1e-9  # on the error of closing the sum with a geometric tail
MAX_AGES = 2**22
MAX_BLOCK = 2**12  # ages of one model that are held at once
FIRST_DOUBLINGS = 5  # 32 ages are summed before the tail is first tried
TINY = 1e-200  # stands in for 0 under a logarithm
DOUBLING_STATES = 150  # above this, squaring U costs more than stepping through the first ages


def _entropy(p: Array) -> Array:
    """-Σ p ln p over the last axis."""
    return -np.vecdot(p, np.log(np.maximum(p, TINY)))


def _tail(ahead: Array) -> tuple[Array, Array]:
    """The entropy of the remaining ages if they are geometric, and how far that may be out.

    ahead[k] is f N^k x for the cohort x. A geometric tail has one ratio between successive k,
    and entropy is stationary there, so the error is of second order in the ratios' mismatch.
    """
    mass, ahead = ahead[1], np.maximum(ahead, TINY)
    before, steps, after = np.maximum(ahead[1:] / ahead[:-1], 1)
    mismatch = np.minimum(np.maximum(np.abs(steps / before - 1), np.abs(after / steps - 1)), 4)
    extra = steps - 1
    return mass * (
        np.log(steps / ahead[1]) + extra * np.log1p(1 / (extra + TINY))
    ), mass * mismatch**2


def reproductive_entropy(chain: Chain) -> Array:
    """-Σ p_a ln p_a with p_a ∝ f U^a c, in steps. NaN without offspring or convergence.

    Each model stops by its own test, so its result does not depend on the rest of the stack.
    """
    rows = [chain.fecundity]
    for _ in range(3):
        rows.append(chain.lifetime.rows(rows[-1]))
    offspring = chain.expected(rows[1], chain.cohort)
    ahead = ratio(np.concatenate(rows, axis=1), offspring[:, None, None])
    ahead = ahead.reshape(len(ahead), 4, -1)
    entropy, cohort = np.zeros(len(offspring)), chain.cohort
    if chain.kernel.n_states > DOUBLING_STATES:  # each stack then holds one model
        for _ in range(MAX_AGES if chain.kernel.environment is not None else cohort.size * 4):
            now = (ahead @ cohort.reshape(len(cohort), -1, 1)).sum(axis=0)
            tail, error = _tail(now)
            if error[0] <= TOLERANCE:
                return np.where(offspring > 0, entropy + tail, np.nan)
            entropy += _entropy(now[0])
            cohort = chain.kernel.push(cohort)
    entropy += _by_doubling(chain.kernel.dense(), ahead, cohort, chain.weights is not None)
    return np.where(offspring > 0, entropy, np.nan)


def _by_doubling(stride: Array, ahead: Array, cohort: Array, pooled: bool) -> Array:
    """Sum over blocks of ages that double in length: `stride` is U to that length.

    A block is (f at its later strides) x (the cohort at the first ages): one product.
    """
    cohorts, block = np.empty((*stride.shape[:2], 2**FIRST_DOUBLINGS)), ahead[:, :1]
    cohorts[..., 0] = flat(cohort)
    for known in (2**k for k in range(FIRST_DOUBLINGS)):
        np.matmul(stride, cohorts[..., :known], out=cohorts[..., known : 2 * known])
        stride = stride @ stride
    active = np.arange(1 if pooled else len(cohorts))
    entropy, age = np.zeros(len(active)), 0

    def pool(values: Array) -> Array:
        return values.sum(axis=0, keepdims=True) if pooled else values

    while age < MAX_AGES:
        entropy[active] += _entropy(pool(block @ cohorts).reshape(len(active), -1))
        age += block.shape[1] * cohorts.shape[-1]
        ahead = ahead @ stride
        tail, error = _tail(pool(ahead @ cohorts[..., :1])[..., 0].T)
        going = error > TOLERANCE
        if (left := np.count_nonzero(going)) < len(active):
            entropy[active] += np.where(going, 0, tail)
            if not left:
                return entropy
            active, ahead, block, cohorts, stride = (
                values[going] for values in (active, ahead, block, cohorts, stride)
            )
        block = block @ stride
        if block.shape[1] * cohorts.shape[-1] < MAX_BLOCK:
            block = np.concatenate([block, block @ stride], axis=1)
            stride = stride @ stride
    entropy[active] = np.nan
    return entropy
