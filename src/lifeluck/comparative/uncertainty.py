"""Intervals for luck measures, from resampling the data that could have given each model."""

import hashlib
import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import groupby
from operator import itemgetter

import numpy as np
import pandas as pd

from lifeluck.base.arrays import STACK_ENTRIES, Array
from lifeluck.base.errors import InputError
from lifeluck.models.model import Model
from lifeluck.questions.table import MEASURES, luck_table

LEVELS = {"low": 0.025, "median": 0.5, "high": 0.975}


def _weight(model: Model) -> int:
    """What a model takes of memory, in matrix entries."""
    return max(model.U.size, 100)


def resampled(model: Model, sample_size: int, resamples: int, seed: int) -> Iterator[Model]:
    """As if `sample_size` individuals of each stage were followed for one step.

    Their fates are multinomial and their offspring Poisson. The draws depend on the seed and on
    the model's source and id, and so not on batches. A draw that is no valid model is left out.
    """
    name = hashlib.sha256(f"{model.metadata.get('source')}\n{model.id}".encode()).digest()
    random = np.random.default_rng([seed, int.from_bytes(name[:16])])
    fates = np.vstack([model.U, np.maximum(1 - model.U.sum(axis=0), 0)]).T
    fates /= fates.sum(axis=1, keepdims=True)
    for first in range(0, resamples, step := max(STACK_ENTRIES // _weight(model), 1)):
        shape = (min(step, resamples - first), *model.U.shape)
        Us = random.multinomial(sample_size, fates, shape[:2])[..., :-1].mT / sample_size
        Fs = random.poisson(np.minimum(sample_size * model.F, 1e18), shape) / sample_size
        for U, F in zip(Us, Fs, strict=True):
            with suppress(InputError):
                yield Model(U, F, model.interval, model.birth, model.clutch, model.census)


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
    models: Sequence[Model], sample_size: int | None, resamples: int, seed: int
) -> pd.DataFrame:
    """95% intervals: a row for each model and measure. `defined` counts the usable resamples."""
    if not sample_size:
        raise InputError("config.yaml: give the study an uncertainty.sample_size first")
    luck = luck_table(models)
    rows = luck[luck["kind"] != "ipm"].sort_values("n_stages").index  # so that stacks are full
    copies = (
        (row, m) for row in rows for m in resampled(models[row], sample_size, resamples, seed)
    )
    found = np.full((len(models), len(MEASURES), len(LEVELS)), np.nan)
    defined = np.zeros(found.shape[:2], int)
    for row, measured in groupby(_measured(copies), itemgetter(0)):
        values = np.array([measures for _, measures in measured])
        found[row], defined[row] = _quantiles(values), np.isfinite(values).sum(axis=0)
    labels = luck.loc[luck.index.repeat(len(MEASURES)), ["source", "model_id", "group", "kind"]]
    return labels.assign(
        measure=MEASURES * len(models),
        estimate=luck[list(MEASURES)].to_numpy().ravel(),
        **dict(zip(LEVELS, found.reshape(-1, len(LEVELS)).T, strict=True)),
        defined=defined.ravel(),
        note=np.where(labels["kind"] == "ipm", "the bins of an IPM are not sampled stages", ""),
    )
