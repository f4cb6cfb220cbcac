"""Independent answers: exact fractions, simulated lives, and the dense size x offspring model."""

from fractions import Fraction
from math import comb

import numpy as np


def exact_rows(values, U):
    """values (I - U)^-1, by elimination in fractions."""
    n = len(U)
    rows = [[(i == j) - U[j][i] for j in range(n)] + [values[i]] for i in range(n)]
    for k in range(n):
        rows[k] = [x / rows[k][k] for x in rows[k]]
        for i in set(range(n)) - {k}:
            rows[i] = [a - rows[i][k] * b for a, b in zip(rows[i], rows[k], strict=True)]
    return np.array([row[-1] for row in rows], object)


def exact_moments(U, birth, f=None):
    """Mean and central moments of lifespan, or of Poisson offspring, from raw moments."""
    U, birth = (np.vectorize(Fraction, otypes=[object])(x) for x in (U, birth))
    steps = [np.full(len(U), Fraction(1))] * 4
    if f is not None:
        f = np.array([Fraction(x) for x in f], object)
        steps = [f, f + f**2, f + 3 * f**2 + f**3, f + 7 * f**2 + 6 * f**3 + f**4]
    raw = []
    for k in range(1, 5):
        cross = sum(comb(k, j) * steps[k - j - 1] * (raw[j - 1] @ U) for j in range(1, k))
        raw.append(exact_rows(steps[k - 1] + cross, U))
    m1, m2, m3, m4 = (moment @ birth / birth.sum() for moment in raw)
    return (
        m1,
        m2 - m1**2,
        m3 - 3 * m1 * m2 + 2 * m1**3,
        m4 - 4 * m1 * m3 + 6 * m1**2 * m2 - 3 * m1**4,
    )


def simulate(model, birth, count, seed, clutch=lambda random, mean: random.poisson(mean)):
    """For each life: its lifespan, offspring, breeding events, first breeding and highest stage."""
    random, n = np.random.default_rng(seed), model.n_stages
    cumulative, mean = np.cumsum(model.U, axis=0), model.F.sum(axis=0)
    mean = mean / cumulative[-1] if model.census == "post" else mean
    names = ("lifespan", "offspring", "events", "first", "highest", "last")
    lives = {name: np.zeros(count, int) for name in names}
    alive, stage = np.arange(count), random.choice(n, count, p=birth)
    while alive.size:
        following = (random.random(alive.size) > cumulative[:, stage]).sum(axis=0)
        young = clutch(random, mean[stage]) * ((following < n) | (model.census == "pre"))
        lives["lifespan"][alive] += 1
        lives["offspring"][alive] += young.astype(int)
        lives["events"][alive] += young > 0
        lives["highest"][alive], lives["last"][alive] = (
            np.maximum(lives["highest"][alive], stage),
            stage,
        )
        first = alive[(young > 0) & (lives["first"][alive] == 0)]
        lives["first"][first] = lives["lifespan"][first]
        alive, stage = alive[following < n], following[following < n]
    return lives


def within_error(sample, expected, sigmas=4.5):
    return abs(np.mean(sample) - expected) <= sigmas * np.std(sample) / len(sample) ** 0.5


def dense_pmf(U, chances, birth):
    """P(total = r) from the whole matrix, for chances[k, stage] of a clutch of k before death."""
    count, n = chances.shape
    whole = sum(np.kron(np.eye(count, k=-k), U * chances[k]) for k in range(count))
    visits = np.linalg.solve(np.eye(count * n) - whole, np.pad(birth, (0, (count - 1) * n)))
    dying = visits.reshape(count, n) * (1 - U.sum(axis=0))
    return sum(np.convolve(dying[:, j], chances[:, j])[:count] for j in range(n))
