"""A life cycle with fewer stages."""

from collections.abc import Iterable, Mapping

import numpy as np

from lifeluck.base.arrays import Array, ratio
from lifeluck.base.errors import InputError
from lifeluck.chain.kernel import normalised
from lifeluck.chain.stack import chain_of
from lifeluck.models.clutch import Breeding, Clutch, ClutchTable
from lifeluck.models.expansions import OneModel, one_model
from lifeluck.models.model import Model
from lifeluck.models.stages import Stages


def collapse(model: OneModel, groups: Iterable[Stages] | Mapping[str, Stages]) -> Model:
    """What is the same life cycle with some of its stages merged?

    Parameters
    ----------
    model : Model
    groups : list of lists, or dict
        The old stages of each new one, by name or by position from 0. Every stage is in exactly
        one group. The keys of a dict name the new stages.

    Returns
    -------
    Model
        With the same λ and stable structure, summed over each group. Lifespan, R0 and luck can
        all change, which shows how much they owe to the choice of stages.

    Notes
    -----
    The new U is P U Q, and likewise F. P sums over the stages of a group, and Q averages over
    them with the stable structure as weights (Salguero-Gómez & Plotkin 2010). A group that the
    stable population lacks gets the weights that a trickle of immigrants to every stage would give
    it. Sizes, and clutch laws by stage, are averaged in the same way.

    Examples
    --------
    >>> import lifeluck as ll
    >>> model = ll.Model([[0, 0], [0.5, 0.5]], [[0, 1], [0, 0]], stages=["young", "adult"])
    >>> merged = ll.collapse(model, {"all": ["young", "adult"]})
    >>> merged.stages, merged.U, merged.F
    (('all',), array([[0.5]]), array([[0.5]]))
    """
    model = one_model(model, "collapse")
    if isinstance(groups, str) or not np.iterable(groups):
        raise InputError(f"groups must be lists of stages, as in [[0], [1, 2]], not {groups!r}")
    given = groups.values() if isinstance(groups, Mapping) else groups
    members = [model.stage_indices(group, "groups") for group in given]
    P = _sums(model, members)
    shares = _shares(model, P)
    labels = model.stage_labels
    names = [" + ".join(labels[stage] for stage in group) for group in members]
    breeding = shares * model.U.sum(axis=0) if model.census == "post" else shares
    numbered = np.array_equal(model.sizes, np.arange(1, model.n_stages + 1))
    stages = names if model.stages else None
    if isinstance(groups, Mapping):
        stages = list(groups)
    return model.replace(
        U=P @ model.U @ shares.T,
        F=P @ model.F @ shares.T,
        birth=None if model.birth is None else P @ model.birth,
        clutch=_merged(model.clutch, breeding, P),
        stages=stages,
        sizes=None if numbered else shares @ model.sizes,
    )


def _sums(model: Model, members: list[list[int]]) -> Array:
    """Return a row for each group, with 1 for the stages in it."""
    P = np.zeros((len(members), model.n_stages))
    for number, group in enumerate(members):
        if not group:
            raise InputError(f"groups: group {number + 1} is empty")
        np.add.at(P[number], group, 1)
    for stage, count in enumerate(P.sum(axis=0)):
        if count != 1:
            raise InputError(
                f"groups: {model.stage_name(stage)}, at position {stage}, is listed {count:g} "
                "times, but every stage must be in exactly one group"
            )
    return P


def _shares(model: Model, P: Array) -> Array:
    """Return a row for each group, with the weight of each stage in it."""
    population = chain_of(model).population
    root = population.growth_rate[0]
    structure = population.structure.ravel()
    absent = structure == 0
    with_immigrants = np.ones(model.n_stages)
    if root > 0 and absent.any():  # equal weights could make the absent groups outgrow λ
        among = (model.U + model.F)[np.ix_(absent, absent)] / (root * (1 + 1e-9))
        with_immigrants[absent] = np.linalg.solve(np.eye(len(among)) - among, np.ones(len(among)))
    return normalised(P * np.where((P @ structure > 0)[:, None], structure, with_immigrants))


def _merged(law: Clutch, weights: Array, P: Array) -> Clutch:
    """Return a law for the groups, given the weight of each stage among those that draw from it."""
    if not law.by_stage:
        return law
    weights = np.where(weights.any(axis=1, keepdims=True), weights, P)
    if isinstance(law, ClutchTable):
        return ClutchTable(law.probabilities @ normalised(weights).T)
    if isinstance(law, Breeding):
        breeders = weights * law.probability
        chance = ratio(breeders.sum(axis=1), weights.sum(axis=1))
        return Breeding(chance, _merged(law.law, breeders, P))
    raise InputError(f"a clutch law of your own by stage ({type(law).__name__}) cannot be merged")
