"""Intervals for luck measures, from resampling the data that could have given each model."""

import hashlib
import warnings
from collections.abc import Sequence

import numpy as np
import pandas as pd

from lifeluck.arrays import STACK_ENTRIES
from lifeluck.errors import InputError
from lifeluck.model import Model
from lifeluck.table import MEASURES, luck_table

COLUMNS = ["source", "model_id", "group", "measure", "estimate", "low", "median", "high"]


def resampled(model: Model, sample_size: int, resamples: int, seed: int) -> list[Model]:
    """As if `sample_size` individuals of each stage were followed for one step.

    Their fates are multinomial and their offspring Poisson. The draws depend on the seed and on
    the model's source and id, and so not on batches. A draw that is no valid model is left out.
    """
    name = hashlib.sha256(f"{model.metadata.get('source')}\n{model.id}".encode()).digest()
    random = np.random.default_rng([seed, int.from_bytes(name[:16])])
    fates = np.vstack([model.U, np.maximum(1 - model.U.sum(axis=0), 0)]).T
    fates /= fates.sum(axis=1, keepdims=True)
    shape = (resamples, *model.U.shape)
    Us = random.multinomial(sample_size, fates, shape[:2])[..., :-1].mT / sample_size
    Fs = random.poisson(np.minimum(sample_size * model.F, 1e18), shape) / sample_size
    copies = []
    for U, F in zip(Us, Fs, strict=True):
        try:
            copies.append(Model(U, F, model.interval, model.birth, model.clutch, model.census))
        except InputError:
            continue
    return copies


def intervals(models: Sequence[Model], sample_size: int, resamples: int, seed: int) -> pd.DataFrame:
    """95% intervals: a row for each model and measure. `defined` counts the usable resamples."""
    if not sample_size:
        raise InputError("config.yaml: give the study an uncertainty.sample_size first")
    estimates = luck_table(models)
    found = np.full((len(models), len(MEASURES), 4), np.nan)
    waiting: dict[int, list[Model]] = {}

    def measure_waiting() -> None:
        values = luck_table([m for copies in waiting.values() for m in copies])[list(MEASURES)]
        ends = np.cumsum([len(copies) for copies in waiting.values()])
        for row, block in zip(waiting, np.split(values.to_numpy(float), ends), strict=False):
            found[row, :, :3] = _quantiles(block)
            found[row, :, 3] = np.isfinite(block).sum(axis=0)
        waiting.clear()

    held = 0
    for row, model in sorted(enumerate(models), key=lambda pair: pair[1].n_stages):
        if model.metadata.get("kind") != "ipm":
            waiting[row] = resampled(model, sample_size, resamples, seed)
            if (held := held + resamples * max(model.U.size, 100)) > STACK_ENTRIES:
                measure_waiting()
                held = 0
    measure_waiting()
    table = estimates.loc[estimates.index.repeat(len(MEASURES)), [*COLUMNS[:3], "kind"]]
    table = table.assign(
        measure=MEASURES * len(models), estimate=estimates[list(MEASURES)].to_numpy().ravel()
    )
    table[["low", "median", "high", "defined"]] = found.reshape(-1, 4)
    note = np.where(table["kind"] == "ipm", "the bins of an IPM are not sampled stages", "")
    return table[[*COLUMNS, "defined"]].assign(note=note)


def _quantiles(values: np.ndarray) -> np.ndarray:
    """(measures, 3), over the resamples in which each is defined."""
    if not len(values):
        return np.full((values.shape[1], 3), np.nan)
    levels, whole = [0.025, 0.5, 0.975], np.isfinite(values).all(axis=0)
    found = np.empty((3, values.shape[1]))
    found[:, whole] = np.quantile(values[:, whole], levels, axis=0)
    if not whole.all():  # nanquantile takes a column at a time, and is slow
        with warnings.catch_warnings(action="ignore"):  # of measures that are never defined
            found[:, ~whole] = np.nanquantile(values[:, ~whole], levels, axis=0)
    return found.T
