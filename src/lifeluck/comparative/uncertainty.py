"""Intervals for the luck of a study's models, given how many individuals were followed."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from lifeluck.base.errors import InputError
from lifeluck.base.measures import LUCK_COLUMNS
from lifeluck.models.model import Model
from lifeluck.questions.intervals import intervals_of, measures_of, quantiles
from lifeluck.questions.sampling import SampleSize, each_draw, sampling_doubt
from lifeluck.questions.table import luck_table

LABELS = ["source", "model_id", "group", "kind"]
COLUMNS = ["measure", "estimate", "low", "median", "high", "defined", "note"]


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
    estimates = luck[list(LUCK_COLUMNS)].astype(float)
    parts = [
        _of_one_model(model, estimates.iloc[row], sample_size, resamples, seed)
        for row, model in enumerate(models)
    ]
    numbers = pd.concat(parts, ignore_index=True) if parts else pd.DataFrame()
    labels = luck.loc[luck.index.repeat(len(LUCK_COLUMNS)), LABELS].reset_index(drop=True)
    table = labels.join(numbers.reindex(columns=COLUMNS))
    return table.assign(reliable=table["note"] == "")


def _of_one_model(
    model: Model, estimate: pd.Series, sample_size: SampleSize, resamples: int, seed: int
) -> pd.DataFrame:
    try:
        doubt = sampling_doubt(model, sample_size)
        values = measures_of(each_draw(model, sample_size, resamples, seed))
    except InputError as error:
        table = estimate.rename_axis("measure").reset_index(name="estimate")
        return table.assign(low=np.nan, median=np.nan, high=np.nan, defined=0, note=str(error))
    table = intervals_of(values, estimate)
    table["median"] = quantiles(values, [0.5])[0]
    if doubt:
        table["note"] = f"unreliable: {doubt}"
    return table
