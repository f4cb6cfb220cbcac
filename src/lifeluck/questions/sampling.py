"""The models that a matrix allows, given how many individuals were followed to estimate it."""

import hashlib
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.random import Generator

from lifeluck.base.arrays import STACK_ENTRIES, Array, frozen, ratio, whole
from lifeluck.base.errors import InputError
from lifeluck.chain.stack import chain_of
from lifeluck.models.clutch import Bernoulli, Breeding, Clutch, ClutchTable
from lifeluck.models.expansions import OneModel, one_model
from lifeluck.models.model import Model

SampleSize = int | Sequence[int] | Mapping[str, int] | Array
PRIOR = 0.5  # Jeffreys' prior is half an observation of each thing that can happen.
FEWEST_EVENTS = 5  # A rate that rests on fewer events has an unreliable interval.


def _stage_keys(model: Model) -> Sequence[str]:
    """Return what a dict of sample sizes calls the stages: their names, or else "1", "2", ..."""
    return model.stages or [str(stage + 1) for stage in range(model.n_stages)]


def sample_sizes(model: Model, sample_size: SampleSize) -> Array:
    """Return the number of individuals that were followed in each stage."""
    if model.metadata.get("kind") == "ipm":
        raise InputError("the bins of an IPM are not sampled stages")
    given: Any = sample_size
    if hasattr(given, "items"):  # a dict or a pandas Series
        by_name = {str(name): size for name, size in given.items()}
        names = _stage_keys(model)
        for stage, name in enumerate(names):
            if name not in by_name:
                raise InputError(f"sample_size has no number for {model.stage_name(stage)}")
        given = [by_name[name] for name in names]
    sizes = frozen(given, "sample_size")
    if sizes.shape not in ((), (model.n_stages,)):
        raise InputError(f"sample_size has {sizes.size} numbers for {model.n_stages} stages")
    sizes = np.broadcast_to(sizes, model.n_stages)
    for stage, size in enumerate(sizes):
        if not 0 < size < np.inf:
            raise InputError(
                f"sample_size must be above 0, but is {size:g} for {model.stage_name(stage)}"
            )
    return sizes


def _fates(model: Model) -> Array:
    """Return U, with the chance of death as a last row."""
    death = np.maximum(1 - model.U.sum(axis=0), 0)
    return np.vstack([model.U, death])


def _draw_shares(counts: Array, possible: Array, random: Generator, n: int) -> Array:
    """Draw n matrices whose columns sum to 1, from the Dirichlet posterior of these counts."""
    gammas = random.standard_gamma((counts + PRIOR) * possible, (n, *counts.shape))
    return ratio(gammas, gammas.sum(axis=1, keepdims=True))


def _draw_chances(chance: Array, seen: Array, random: Generator, n: int) -> Array:
    """Draw n chances for each stage, given the share of those seen to which the event happened."""
    counts = seen * np.array([chance, np.maximum(1 - chance, 0)])
    possible = np.array([chance > 0, chance >= 0])
    return _draw_shares(counts, possible, random, n)[:, 0]


def _draw_clutches(
    law: Clutch, mean: Array, seen: Array, random: Generator, n: int
) -> tuple[Array, list[Clutch]]:
    """Draw n mean clutches for each stage, and return them with the clutch law of each draw."""
    if isinstance(law, ClutchTable):
        tables = _draw_shares(seen * law.probabilities, law.probabilities > 0, random, n)
        counts = np.arange(tables.shape[1])
        return counts @ tables, [ClutchTable(table) for table in tables]
    if isinstance(law, Breeding):
        chance = np.broadcast_to(law.probability, mean.shape)
        chances = _draw_chances(chance, seen, random, n)
        means, laws = _draw_clutches(law.law, ratio(mean, chance), seen * chance, random, n)
        return chances * means, [Breeding(*pair) for pair in zip(chances, laws, strict=True)]
    if isinstance(law, Bernoulli):
        return _draw_chances(mean, seen, random, n), [law] * n
    # A gamma with the variance of the sample mean. For Poisson clutches it is the exact posterior.
    variance = law.moments(mean)[1]
    scale = ratio(variance, seen * mean)
    means = scale * random.standard_gamma(ratio(mean, scale) + PRIOR, (n, len(mean)))
    return np.where(scale > 0, means, mean), [law] * n


def _draw_rates(
    model: Model, sizes: Array, random: Generator, n: int
) -> tuple[Array, Array, list[Clutch]]:
    """Draw n of each of U, F and the clutch law."""
    possible = np.vstack([model.U > 0, np.ones(model.n_stages, bool)])  # Anyone can die.
    U = _draw_shares(sizes * _fates(model), possible, random, n)[:, :-1]
    fecundity = model.F.sum(axis=0)
    if model.census == "post":  # Only survivors were seen to breed.
        survival = model.U.sum(axis=0)
        clutch = ratio(fecundity, survival)
        means, laws = _draw_clutches(model.clutch, clutch, sizes * survival, random, n)
        means = means * U.sum(axis=1)
    else:
        means, laws = _draw_clutches(model.clutch, fecundity, sizes, random, n)
    offspring_stages = _draw_shares(sizes * model.F, model.F > 0, random, n)
    return U, offspring_stages * means[:, None], laws


def each_draw(model: Model, sample_size: SampleSize, n: int, seed: int = 0) -> Iterator[Model]:
    """Yield the models of `draws` one by one, so that they need not all be held."""
    name = hashlib.sha256(f"{model.metadata.get('source')}\n{model.id}".encode()).digest()
    random = np.random.default_rng([seed, int.from_bytes(name[:16])])
    sizes = sample_sizes(model, sample_size)
    at_once = max(STACK_ENTRIES // max(model.U.size, 100), 1)
    for first in range(0, n, at_once):
        rates = _draw_rates(model, sizes, random, min(at_once, n - first))
        for U, F, law in zip(*rates, strict=True):
            try:
                draw = Model(
                    U, F, model.interval, model.birth, law, model.census, stages=model.stages
                )
            except InputError:  # such as a mean clutch that its law cannot have
                continue
            yield draw


def draws(model: OneModel, sample_size: SampleSize, n: int = 1000, seed: int = 0) -> list[Model]:
    """Which models could have given this matrix, if it came from samples of this size?

    Parameters
    ----------
    model : Model
    sample_size : a number, one for each stage, or a dict of them by stage
        The individuals that were followed for one time step in each stage. A dict goes by the
        stages' names, or by their numbers from 1 if they have none.
    n : int
        How many models to draw.
    seed : int
        The random numbers depend on this, on the model's source and id, and on nothing else.

    Returns
    -------
    list of Model
        Give them to `intervals`. A draw that is no valid model is left out, which is rare.

    Notes
    -----
    The rates come from their posterior under Jeffreys' prior, and clutches vary by the model's own
    law. Death is always possible, but any other rate of 0 stays 0.

    Examples
    --------
    >>> import lifeluck as ll
    >>> model = ll.Model([[0.5]], [[1]])
    >>> table = ll.intervals(ll.draws(model, 100, 1000), model).set_index("measure")
    >>> table.loc["lifespan_mean", ["estimate", "low", "high"]].astype(float).round(1).tolist()
    [2.0, 1.7, 2.5]
    """
    model = one_model(model, "draws")
    if hasattr(sample_size, "keys"):
        for name in map(str, sample_size.keys()):
            if name not in _stage_keys(model):
                raise InputError(f"sample_size: there is no stage {name!r}")
    return list(each_draw(model, sample_size, whole(n, "n", 1), whole(seed, "seed")))


def sampling_doubt(model: Model, sample_size: SampleSize) -> str:
    """Say why samples of this size are too small for intervals to be trusted, or return ""."""
    sizes = sample_sizes(model, sample_size)
    seen = np.round(sizes * _fates(model), 6)
    seldom = f"was seen under {FEWEST_EVENTS} times"
    for stage, deaths in enumerate(seen[-1]):
        if deaths < FEWEST_EVENTS:
            return f"death in {model.stage_name(stage)} {seldom}"
    rare_moves = np.argwhere((model.U > 0) & (seen[:-1] < FEWEST_EVENTS))
    if len(rare_moves):
        to, start = rare_moves[0]
        return f"the move from {model.stage_name(start)} to {model.stage_name(to)} {seldom}"
    for stage, fecundity in enumerate(model.F.sum(axis=0)):
        if fecundity > 0 and round(sizes[stage] * fecundity, 6) < FEWEST_EVENTS:
            return f"{model.stage_name(stage)} had under {FEWEST_EVENTS} offspring in all"
    chain = chain_of(model)
    reached = chain.survival.reachable(chain.cohort).ravel()
    if not reached.all():
        return f"nobody was seen to reach {model.stage_name(int(reached.argmin()))}"
    return ""
