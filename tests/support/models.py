"""Life cycles that many tests share."""

import numpy as np
from hypothesis import strategies

import lifeluck as ll

HERB_U = [[0.1, 0, 0, 0], [0.25, 0.45, 0.05, 0], [0, 0.3, 0.55, 0.1], [0, 0, 0.25, 0.82]]
HERB_F = [[0, 0, 0.4, 1.5], [0, 0, 0.02, 0.08], [0, 0, 0, 0], [0, 0, 0, 0]]


def herb(**options):
    """The model in examples/."""
    return ll.Model(HERB_U, HERB_F, **options)


def random_model(seed, n=4, sparse=0.3, fertility=1.0, **options):
    random = np.random.default_rng(seed)
    U = random.random((n, n)) * (random.random((n, n)) > sparse) + 0.05 * np.eye(n, k=-1)
    U += 0.02 * np.eye(n)
    U *= random.uniform(0.2, 0.93, n) / U.sum(axis=0)
    F = np.zeros((n, n))
    F[:2, n // 2 :] = fertility * random.uniform(0.05, 0.5, (min(n, 2), n - n // 2))
    return ll.Model(U, F, **options)


any_model = strategies.builds(
    random_model,
    strategies.integers(0, 2**32),
    strategies.integers(1, 9),
    clutch=strategies.sampled_from(["poisson", "fixed", "negative_binomial:0.7"]),
    census=strategies.sampled_from(["pre", "post"]),
    interval=strategies.sampled_from([0.25, 1, 5]),
)


def flattened(environments):
    """The same life as one plain model, with stages within environments."""
    models, moves = environments.models, environments.transitions
    U = np.block([[p * model.U for p, model in zip(row, models, strict=True)] for row in moves])
    F = np.block(
        [
            [p * model.F for p, model in zip(row, models, strict=True)]
            for row in environments.offspring_transitions
        ]
    )
    birth = np.kron(environments.start, environments.birth)
    return ll.Model(U, F, birth=birth, clutch=models[0].clutch, census=environments.census)
