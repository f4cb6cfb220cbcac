"""Intervals for luck measures, from the rates that could have given each model's data."""

import hashlib
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import groupby
from operator import itemgetter
from typing import Any

import numpy as np
import pandas as pd

from lifeluck.base.arrays import STACK_ENTRIES, Array, ratio
from lifeluck.base.errors import InputError
from lifeluck.chain.stack import chain_of
from lifeluck.models.clutch import Bernoulli, Breeding, Clutch, ClutchTable
from lifeluck.models.model import Model
from lifeluck.questions.table import MEASURES, luck_table

SampleSize = int | Sequence[int] | Mapping[str, int] | Array
LEVELS = {"low": 0.025, "median": 0.5, "high": 0.975}
PRIOR = 0.5  # Jeffreys': half an observation of each thing that can happen
FEWEST_EVENTS = 5
LEAST_DEFINED = 0.95  # of the resamples


def _weight(model: Model) -> int:
    """What a model takes of memory, in matrix entries."""
    return max(model.U.size, 100)


def _sizes(model: Model, sample_size: SampleSize) -> Array:
    """The individuals followed in each stage."""
    given: Any = sample_size
    if isinstance(given, Mapping):
        given = {str(name): size for name, size in given.items()}
        names = model.stages or [str(stage + 1) for stage in range(model.n_stages)]
        for stage in (k for k, name in enumerate(names) if name not in given):
            raise InputError(f"sample_size has no number for {model.stage_name(stage)}")
        given = [given[name] for name in names]
    if np.shape(given) not in ((), (model.n_stages,)):
        raise InputError(f"sample_size has {len(given)} numbers for {model.n_stages} stages")
    return np.broadcast_to(np.asarray(given, float), model.n_stages)


def _fates(model: Model) -> Array:
    """U, with the chance of death as a last row."""
    return np.vstack([model.U, np.maximum(1 - model.U.sum(axis=0), 0)])


def _breeding(model: Model, sizes: Array) -> tuple[Array, Array]:
    """By stage, the mean clutch and the number who were seen to have one, however small."""
    able = model.U.sum(axis=0) if model.census == "post" else 1.0
    return ratio(model.F.sum(axis=0), able), sizes * able


def _shares(counts: Array, possible: Array, random: np.random.Generator, draws: int) -> Array:
    """(draws, *counts.shape): columns from the Dirichlet posterior over what is possible."""
    gammas = random.standard_gamma((counts + PRIOR) * possible, (draws, *counts.shape))
    return ratio(gammas, gammas.sum(axis=1, keepdims=True))


def _chances(chance: Array, seen: Array, random: np.random.Generator, draws: int) -> Array:
    outcomes = np.array([chance, np.maximum(1 - chance, 0)])
    return _shares(seen * outcomes, np.array([chance > 0, chance >= 0]), random, draws)[:, 0]


def _clutches(
    law: Clutch, mean: Array, seen: Array, random: np.random.Generator, draws: int
) -> tuple[Array, list[Clutch]]:
    """(draws, n) mean clutches that could have given those seen, and the law of each draw."""
    if isinstance(law, ClutchTable):
        tables = _shares(seen * law.probabilities, law.probabilities > 0, random, draws)
        return np.arange(tables.shape[1]) @ tables, list(map(ClutchTable, tables))
    if isinstance(law, Breeding):
        chance = np.broadcast_to(law.probability, mean.shape)
        chances = _chances(chance, seen, random, draws)
        means, laws = _clutches(law.law, ratio(mean, chance), seen * chance, random, draws)
        return chances * means, list(map(Breeding, chances, laws))
    if isinstance(law, Bernoulli):
        return _chances(mean, seen, random, draws), [law] * draws
    # A gamma with the mean's own variance, which for Poisson clutches is the exact posterior
    scale = ratio(law.moments(mean)[1], seen * mean)
    means = scale * random.standard_gamma(ratio(mean, scale) + PRIOR, (draws, len(mean)))
    return np.where(scale > 0, means, mean), [law] * draws


def resampled(model: Model, sample_size: SampleSize, resamples: int, seed: int) -> Iterator[Model]:
    """Models that could have given this one, had it come from following individuals for one step.

    Parameters
    ----------
    model : Model
    sample_size : int, (n,) ints, or a mapping from stage names to ints
        The individuals followed in each stage.
    resamples, seed : int
        The draws also depend on the model's source and id, and on nothing else.

    Yields
    ------
    Model
        A draw that is no valid model is left out.

    Notes
    -----
    Rates come from their posterior under Jeffreys' prior, and clutches vary by the model's own
    law. Death is always possible; any other rate of 0 stays 0.
    """
    name = hashlib.sha256(f"{model.metadata.get('source')}\n{model.id}".encode()).digest()
    random = np.random.default_rng([seed, int.from_bytes(name[:16])])
    sizes = _sizes(model, sample_size)
    possible = np.vstack([model.U > 0, np.ones(model.n_stages, bool)])
    for first in range(0, resamples, step := max(STACK_ENTRIES // _weight(model), 1)):
        draws = min(step, resamples - first)
        Us = _shares(sizes * _fates(model), possible, random, draws)[:, :-1]
        means, laws = _clutches(model.clutch, *_breeding(model, sizes), random, draws)
        means = means * Us.sum(axis=1) if model.census == "post" else means
        Fs = _shares(sizes * model.F, model.F > 0, random, draws) * means[:, None]
        for U, F, law in zip(Us, Fs, laws, strict=True):
            with suppress(InputError):
                yield Model(U, F, model.interval, model.birth, law, model.census)


def _doubt(model: Model, sizes: Array) -> str:
    """Why the data may hide a rate, or fix one too loosely for any interval to be trusted."""
    rare = f"was seen under {FEWEST_EVENTS} times"
    fates = np.round(sizes * _fates(model), 6)
    for stage in np.flatnonzero(fates[-1] < FEWEST_EVENTS).tolist():
        return f"death in {model.stage_name(stage)} {rare}"
    for to, stage in np.argwhere((model.U > 0) & (fates[:-1] < FEWEST_EVENTS)):
        return f"the move from {model.stage_name(stage)} to {model.stage_name(to)} {rare}"
    offspring = np.round(sizes * model.F.sum(axis=0), 6)
    for stage in np.flatnonzero(model.F.any(axis=0) & (offspring < FEWEST_EVENTS)).tolist():
        return f"{model.stage_name(stage)} had under {FEWEST_EVENTS} offspring in all"
    chain = chain_of(model)
    for stage in np.flatnonzero(~chain.survival.reachable(chain.cohort)).tolist():
        return f"nobody was seen to reach {model.stage_name(stage)}"
    return ""


def _measured(copies: Iterable[tuple[int, Model]]) -> Iterator[tuple[int, Array]]:
    """Each numbered model's measures, from as many at once as the engine stacks."""
    copies = iter(copies)
    while True:
        numbers, models, held = [], [], 0
        for number, model in copies:
            numbers.append(number)
            models.append(model)
            if (held := held + _weight(model)) >= STACK_ENTRIES:
                break
        if not models:
            return
        yield from zip(numbers, luck_table(models)[list(MEASURES)].to_numpy(), strict=True)


def _quantiles(values: Array) -> Array:
    """(measures, levels), over the resamples in which each measure is defined."""
    levels, whole = list(LEVELS.values()), np.isfinite(values).all(axis=0)
    found = np.empty((len(levels), values.shape[1]))
    found[:, whole] = np.quantile(values[:, whole], levels, axis=0)
    if not whole.all():  # nanquantile takes a column at a time, and is slow
        with warnings.catch_warnings(action="ignore"):  # of measures that are never defined
            found[:, ~whole] = np.nanquantile(values[:, ~whole], levels, axis=0)
    return found.T


def intervals(
    models: Sequence[Model], sample_size: SampleSize | None, resamples: int, seed: int
) -> pd.DataFrame:
    """How sure is each measure of luck, given how many individuals were followed?

    Parameters
    ----------
    models : sequence of Model
    sample_size, resamples, seed
        As for `resampled`. A model that `sample_size` does not fit gets a note, and no interval.

    Returns
    -------
    DataFrame
        uncertainty.csv (docs/results.md): a 95% interval for each model and measure.

    Examples
    --------
    >>> intervals([Model([[0.98]], [[0.5]])], 50, 200, seed=0).note.iloc[0]
    'unreliable: death in stage 1 was seen under 5 times'
    """
    if sample_size is None:
        raise InputError("config.yaml: give the study an uncertainty.sample_size first")
    luck, notes, sizes = luck_table(models), [], {}
    for row, (model, kind) in enumerate(zip(models, luck["kind"], strict=True)):
        try:
            if kind == "ipm":
                raise InputError("the bins of an IPM are not sampled stages")
            sizes[row] = _sizes(model, sample_size)
            notes.append((doubt := _doubt(model, sizes[row])) and f"unreliable: {doubt}")
        except InputError as error:
            notes.append(str(error))
    rows = sorted(sizes, key=lambda row: models[row].n_stages)  # so that stacks are full
    copies = ((row, m) for row in rows for m in resampled(models[row], sizes[row], resamples, seed))
    found = np.full((len(models), len(MEASURES), len(LEVELS)), np.nan)
    defined = np.zeros(found.shape[:2], int)
    for row, measured in groupby(_measured(copies), itemgetter(0)):
        values = np.array([measures for _, measures in measured])
        found[row], defined[row] = _quantiles(values), np.isfinite(values).sum(axis=0)
    note = np.repeat(np.array(notes, object), len(MEASURES))
    seldom = defined.ravel() < LEAST_DEFINED * resamples
    note[seldom & (note == "")] = "unreliable: it is undefined in over 5% of the resamples"
    return luck.loc[
        luck.index.repeat(len(MEASURES)), ["source", "model_id", "group", "kind"]
    ].assign(
        measure=MEASURES * len(models),
        estimate=luck[list(MEASURES)].to_numpy().ravel(),
        **dict(zip(LEVELS, found.reshape(-1, len(LEVELS)).T, strict=True)),
        defined=defined.ravel(),
        note=note,
        reliable=note == "",
    )
