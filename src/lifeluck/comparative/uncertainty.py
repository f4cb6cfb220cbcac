"""Intervals for the luck of a study's models, given how many individuals were followed."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from lifeluck.base.arrays import Array
from lifeluck.base.errors import InputError
from lifeluck.base.measures import LUCK_COLUMNS
from lifeluck.models.model import Model
from lifeluck.questions.intervals import LEAST_DEFINED, SELDOM_DEFINED, measures_of, quantiles
from lifeluck.questions.sampling import SampleSize, each_draw, sampling_doubt
from lifeluck.questions.table import luck_table

LABELS = ["source", "model_id", "group", "kind"]
LEVELS = {"low": 0.025, "median": 0.5, "high": 0.975}
DRAWS_AT_ONCE = 2000  # Measuring several models' draws together is faster, up to about this many.


def intervals(
    models: Sequence[Model], sample_size: SampleSize | None, resamples: int, seed: int
) -> pd.DataFrame:
    """How sure is each measure of luck, given how many individuals were followed?

    Parameters
    ----------
    models : sequence of Model
    sample_size, resamples, seed
        As for `lifeluck.draws`. A model that `sample_size` does not fit gets only a note.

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
    luck = luck_table(models)
    estimates = luck[list(LUCK_COLUMNS)].to_numpy(float)
    ends = np.full((len(LEVELS), *estimates.shape), np.nan)
    defined = np.zeros(estimates.shape, int)
    notes = np.full(estimates.shape, "", object)
    sampled = []
    for row, model in enumerate(models):
        try:
            doubt = sampling_doubt(model, sample_size)
        except InputError as error:
            notes[row] = str(error)
            continue
        sampled.append(row)
        if doubt:
            notes[row] = f"unreliable: {doubt}"

    sampled.sort(key=lambda row: models[row].n_stages)  # The engine stacks models of one size.
    at_once = max(DRAWS_AT_ONCE // resamples, 1)
    for first in range(0, len(sampled), at_once):
        rows = sampled[first : first + at_once]
        measured = _measured([models[row] for row in rows], sample_size, resamples, seed)
        for row, values in zip(rows, measured, strict=True):
            ends[:, row] = quantiles(values, list(LEVELS.values()))
            defined[row] = np.isfinite(values).sum(axis=0)
    notes[(defined < LEAST_DEFINED * resamples) & (notes == "")] = SELDOM_DEFINED

    table = luck.loc[luck.index.repeat(len(LUCK_COLUMNS)), LABELS].reset_index(drop=True)
    table["measure"] = np.tile(LUCK_COLUMNS, len(models))
    table["estimate"] = estimates.ravel()
    for name, values in zip(LEVELS, ends, strict=True):
        table[name] = values.ravel()
    return table.assign(defined=defined.ravel(), note=notes.ravel(), reliable=notes.ravel() == "")


def _measured(
    models: Sequence[Model], sample_size: SampleSize, resamples: int, seed: int
) -> list[Array]:
    """Return for each model an array with a row of measures for each of its valid draws."""
    counts = [0] * len(models)

    def all_draws() -> Iterator[Model]:
        for place, model in enumerate(models):
            for draw in each_draw(model, sample_size, resamples, seed):
                counts[place] += 1
                yield draw

    try:
        values = measures_of(all_draws())[list(LUCK_COLUMNS)].to_numpy(float)
    except InputError:  # No draw was a valid model.
        values = np.empty((0, len(LUCK_COLUMNS)))
    return np.split(values, np.cumsum(counts)[:-1])
