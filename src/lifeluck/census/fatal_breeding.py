"""A life in which whoever breeds dies.

The engine takes a time step's offspring and survival as independent, given the stage. So each
stage in which only some breed is split in two: those that will breed and die, and the others.
"""

import numpy as np

from lifeluck.base.arrays import Array, ratio
from lifeluck.models.clutch import Bernoulli, Breeding, Clutch, ClutchTable, Fixed
from lifeluck.models.model import Model


def with_fatal_breeding(model: Model) -> Model:
    """Return the model with its stages split. The breeding ones come after all the others.

    `model` has the survival and the offspring of all in a stage, breeders or not.
    """
    n = model.n_stages
    survival = model.U.sum(axis=0)
    breeds, law = _breeders(model)
    split = np.flatnonzero((breeds > 0) & (breeds < 1))
    waits = np.ones(n)  # the chance of entering a stage itself, and not its breeding part
    waits[split] = 1 - breeds[split]
    entering = np.vstack([np.diag(waits), np.diag(breeds)[split]])

    U = np.zeros((len(entering), len(entering)))
    U[:, :n] = entering @ ratio(model.U, np.maximum(waits, survival))
    of_breeders = entering @ ratio(model.F, breeds)
    F = np.hstack([of_breeders, of_breeders[:, split]])
    F[:, split] = 0
    if isinstance(law, ClutchTable):
        table = np.hstack([law.probabilities, law.probabilities[:, split]])
        table[:, split] = 0
        table[0, split] = 1
        law = ClutchTable(table)
    stages = None
    if model.stages:
        stages = [*model.stages, *(f"{model.stages[stage]} (breeding)" for stage in split)]
    return Model(
        U,
        F,
        model.interval,
        None if model.birth is None else entering @ model.birth,
        law,
        stages=stages,
        sizes=np.append(model.sizes, model.sizes[split]),
        note=model.note,
    )


def _breeders(model: Model) -> tuple[Array, Clutch]:
    """Return the chance of breeding in each stage, and the law of a breeder's clutch."""
    law, mean = model.clutch, model.F.sum(axis=0)
    if isinstance(law, Bernoulli):
        return mean, Fixed()
    if isinstance(law, ClutchTable):
        breeds = law.probabilities[1:].sum(axis=0)
        table = ratio(law.probabilities, breeds)
        table[0] = breeds == 0
        return np.where(law.probabilities[0] == 0, 1, breeds), ClutchTable(table)
    dies = np.where(mean > 0, 1 - model.U.sum(axis=0), 0)
    if isinstance(law, Breeding):
        return np.minimum(law.probability, dies), law.law
    return dies, law  # A named law is that of all who die.
