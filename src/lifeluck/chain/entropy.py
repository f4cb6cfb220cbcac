"""Iteroparity: the entropy of the ages at reproduction."""

import numpy as np

from lifeluck.base.arrays import Array, ratio
from lifeluck.chain.stack import Chain

TOLERANCE = 1e-9  # on the error of closing the sum with a geometric tail
MAX_AGES = 2**22
MAX_BLOCK_ENTRIES = 2**12  # states x ages of one model that are held at once
DOUBLING_STATES = 150  # above this, squaring U costs more than stepping through the first ages


def _terms(p: Array) -> Array:
    return -p * np.log(np.where(p > 0, p, 1))


def _tail(ahead: Array) -> tuple[Array, Array]:
    """The entropy of the remaining ages if they are geometric, and how far that may be out.

    ahead[:, k] is f N^k x for the cohort x. A geometric tail has one ratio between successive k,
    and entropy is stationary there, so the error is of second order in the ratios' mismatch.
    """
    mass = ahead[:, 1]
    steps = np.maximum(ratio(ahead[:, 2], mass, 1), 1)
    others = ratio(ahead[:, [0, 3]], ahead[:, [1, 2]]) * np.stack([steps, 1 / steps], axis=1)
    mismatch = np.minimum(np.abs(others - 1).max(axis=1), 4)
    geometric = np.log(steps) + (steps - 1) * np.log1p(ratio(1, steps - 1))
    return _terms(mass) + mass * geometric, mass * mismatch**2


def reproductive_entropy(chain: Chain) -> Array:
    """-Σ p_a ln p_a with p_a ∝ f U^a c, in steps. NaN without offspring or convergence.

    Each model stops by its own test, so its result does not depend on the rest of the stack.
    """
    rows = [chain.fecundity]
    for _ in range(3):
        rows.append(chain.lifetime.rows(rows[-1]))
    offspring = chain.total(rows[1] * chain.cohort)
    ahead = ratio(np.stack(rows, axis=1), offspring[:, None, None, None])
    ahead = ahead.reshape(len(ahead), 4, -1)
    entropy, cohort = np.zeros(len(offspring)), chain.cohort
    if chain.kernel.n_states > DOUBLING_STATES:  # each stack then holds one model
        for _ in range(MAX_AGES if chain.kernel.environment is not None else cohort.size * 4):
            now = (ahead @ cohort.reshape(len(cohort), -1, 1)).sum(axis=0).T
            tail, error = _tail(now)
            if error[0] <= TOLERANCE:
                return np.where(offspring > 0, entropy + tail, np.nan)
            entropy += _terms(now[:, 0])
            cohort = chain.kernel.push(cohort)
    entropy += _by_doubling(chain.kernel.dense(), ahead, cohort, chain.weights is not None)
    return np.where(offspring > 0, entropy, np.nan)


def _by_doubling(stride: Array, ahead: Array, cohort: Array, pooled: bool) -> Array:
    """Sum over blocks of ages that double in length: `stride` is U to that length."""
    cohorts = cohort.reshape(len(cohort), -1, 1)
    active = np.arange(1 if pooled else len(cohorts))
    entropy, age = np.zeros(len(active)), 0

    def pool(values: Array) -> Array:
        return values.sum(axis=0, keepdims=True) if pooled else values

    while age < MAX_AGES:
        entropy[active] += _terms(pool(ahead[:, :1] @ cohorts)[:, 0]).sum(axis=-1)
        age += cohorts.shape[-1]
        ahead = ahead @ stride
        tail, error = _tail(pool(ahead @ cohorts[..., :1])[..., 0])
        done = ~(error > TOLERANCE)
        entropy[active[done]] += tail[done]
        if done.all():
            return entropy
        if done.any():
            active, ahead, cohorts, stride = (x[~done] for x in (active, ahead, cohorts, stride))
        if cohorts[0].size < MAX_BLOCK_ENTRIES:
            cohorts = np.concatenate([cohorts, stride @ cohorts], axis=-1)
            stride = stride @ stride
    entropy[active] = np.nan
    return entropy
