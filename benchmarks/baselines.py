"""The published methods, written plainly in NumPy."""

import numpy as np
from scipy.stats import poisson

from lifeluck.base.arrays import Array


def _shape(m1: Array, m2: Array, m3: Array) -> Array:
    """Variance and skewness from raw moments."""
    variance = m2 - m1**2
    third = m3 - 3 * m1 * m2 + 2 * m1**3
    return np.array([variance, np.where(variance > 0, third / np.abs(variance) ** 1.5, 0)])


def _partition(U: Array, birth: Array, rewards: list[Array], ages: int) -> Array:
    N, survival = np.linalg.inv(np.eye(len(U)) - U), U.sum(axis=0)
    m1 = rewards[0] @ N
    m2 = (rewards[1] + 2 * rewards[0] * (m1 @ U)) @ N
    m3 = (rewards[2] + 3 * rewards[1] * (m1 @ U) + 3 * rewards[0] * (m2 @ U)) @ N
    moments = np.array([m1, m2, m3])
    stage, clutch = _shape(*moments), _shape(*(moments @ U))
    survived = survival * _shape(*(moments @ (U / np.where(survival > 0, survival, 1))))
    drops = [stage - clutch, clutch - survived, survived - stage @ U]
    luck, cohort = np.zeros((3, ages, 2)), birth
    for age in range(ages):
        for kind, drop in enumerate(drops):
            luck[kind, age] = drop @ cohort
        cohort = U @ cohort
    return luck.sum(axis=1)


def luck_by_age_sums(U: Array, F: Array, ages: int) -> tuple[Array, Array]:
    """Hernández et al.: the partitions of LRO and lifespan, for one model, an age at a time.

    It leaves out kurtosis, raw LRO, third moments and the traits, which `luck_table` includes.
    """
    roots, vectors = np.linalg.eig(U + F)
    birth = F @ np.abs(vectors[:, roots.real.argmax()])
    birth /= birth.sum()
    breeds = -np.expm1(-F.sum(axis=0))
    f = breeds @ np.linalg.inv(np.eye(len(U)) - U * (1 - breeds)) @ F
    with np.errstate(all="ignore"):
        lro = _partition(U, birth, [f, f + f**2, f + 3 * f**2 + f**3], ages)
        return lro, _partition(U, birth, [np.ones(len(U))] * 3, ages)


def pmf_by_dense_matrix(U: Array, F: Array, max_count: int, invert: bool) -> Array:
    """Snyder & Ellner: the size x offspring matrix, and its fundamental matrix or one solve."""
    n, count = len(U), max_count + 1
    chances = poisson.pmf(np.arange(count)[:, None], F.sum(axis=0))
    whole = np.zeros((count, n, count, n))
    for total in range(count):
        whole[total:, :, total] = U * chances[: count - total, None]
    system = np.eye(count * n) - whole.reshape(count * n, -1)
    visits = (
        np.linalg.inv(system)[:, 0] if invert else np.linalg.solve(system, np.eye(count * n)[0])
    )
    dying = visits.reshape(count, n) * (1 - U.sum(axis=0))
    return np.sum([np.convolve(dying[:, j], chances[:, j])[:count] for j in range(n)], axis=0)
