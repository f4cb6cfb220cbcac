"""From draws of a model to an interval for each measure, by one rule for quantiles."""

import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from lifeluck.base.arrays import STACK_ENTRIES, Array, stack_entries
from lifeluck.base.errors import InputError
from lifeluck.models.expansions import Life, Lives, lives_of, one_life
from lifeluck.models.model import EULER_LOTKA
from lifeluck.questions.table import luck_table

LEAST_DEFINED = 0.95  # An interval is unreliable if its measure is defined in fewer of the draws.
SELDOM_DEFINED = "unreliable: it is undefined in over 5% of the resamples"

_NOT_MEASURES = ["n_stages", "interval", EULER_LOTKA]  # These numbers only describe the input.

Question = Callable[[list[Life]], pd.DataFrame]  # such as `luck_table`: a row for each life


def quantiles(values: ArrayLike, levels: Sequence[float]) -> Array:
    """Return quantiles over draws, which lie along the first axis. Undefined draws are left out.

    The k-th smallest of n draws is the quantile k / (n + 1), which is type 6 in R. A new draw then
    falls between two quantiles as often as their levels say, even where the draws are few.

    Examples
    --------
    >>> quantiles([3, 1, float("nan"), 2], [0.25, 0.5]).tolist()
    [1.0, 2.0]
    """
    draws = np.asarray(values, float)
    if len(draws) == 0:
        return np.full((len(levels), *draws.shape[1:]), np.nan)
    columns = draws.reshape(len(draws), -1)
    complete = np.isfinite(columns).all(axis=0)
    found = np.empty((len(levels), columns.shape[1]))
    found[:, complete] = np.quantile(columns[:, complete], levels, axis=0, method="weibull")
    if not complete.all():  # nanquantile is slow, so it gets only the columns that need it
        gappy = columns[:, ~complete]
        gappy = np.where(np.isfinite(gappy), gappy, np.nan)
        with warnings.catch_warnings(action="ignore"):  # It warns of a column with no value.
            found[:, ~complete] = np.nanquantile(gappy, levels, axis=0, method="weibull")
    return found.reshape(len(levels), *draws.shape[1:])


def interval_ends(values: ArrayLike, level: float = 0.95) -> Array:
    """Return the low and the high end of a central interval over draws, as two rows."""
    if not 0 < level < 1:
        raise InputError(f"level must lie between 0 and 1, such as 0.95, not {level}")
    tail = round((1 - level) / 2, 12)
    return quantiles(values, [tail, 1 - tail])


def _batches(draws: Lives) -> Iterator[list[Life]]:
    """Yield the draws a few at a time, so that a generator of them is never held whole."""
    if isinstance(draws, Mapping) or not isinstance(draws, Iterable):
        draws = lives_of(draws)
    batch: list[Life] = []
    entries = 0
    for draw in draws:
        life = one_life(draw)
        batch.append(life)
        entries += stack_entries(life.n_stages)
        if entries >= STACK_ENTRIES:
            yield batch
            batch = []
            entries = 0
    if batch:
        yield batch


def measures_of(draws: Lives, question: Question = luck_table) -> pd.DataFrame:
    """Return a row for each draw, with a column for each measure that the question gives."""
    parts = []
    for batch in _batches(draws):
        numbers = question(batch).select_dtypes("number")
        parts.append(numbers.drop(columns=_NOT_MEASURES, errors="ignore"))
    if not parts:
        raise InputError("there are no draws to take intervals from")
    return pd.concat(parts, ignore_index=True)


def intervals_of(
    values: pd.DataFrame, estimate: pd.Series | None = None, level: float = 0.95
) -> pd.DataFrame:
    """Return `intervals` for any numbers: `values` has a row for each draw."""
    draws = values.to_numpy(float)
    low, high = interval_ends(draws, level)
    if estimate is None:
        best = quantiles(draws, [0.5])[0]
    else:
        best = estimate.reindex(values.columns).to_numpy(float)
    defined = np.isfinite(draws).sum(axis=0)
    return pd.DataFrame(
        {
            "measure": values.columns,
            "estimate": best,
            "low": np.where(np.isnan(best), np.nan, low),
            "high": np.where(np.isnan(best), np.nan, high),
            "defined": defined,
            "note": np.where(defined < LEAST_DEFINED * len(draws), SELDOM_DEFINED, ""),
        }
    )


def intervals(
    draws: Lives,
    estimate: Life | None = None,
    *,
    level: float = 0.95,
    question: Question = luck_table,
) -> pd.DataFrame:
    """How sure is each measure of luck, given models that the data allow?

    Parameters
    ----------
    draws : models
        They may come from `draws`, from a fit's `draws`, or from your own posterior or bootstrap.
    estimate : Model, optional
        The model that fits best. Without it, a measure's estimate is its median over the draws.
    level : float
        The share of the draws that an interval holds.
    question : function
        It gives a row of measures for each of several models, as `luck_table`, `drift_table` and
        `life_history` do.

    Returns
    -------
    DataFrame
        A row for each `measure`, with its `estimate` and the `low` and `high` ends of its interval.
        `defined` counts the draws in which it has a value, and `note` warns if these are too few.

    Notes
    -----
    The ends are quantiles over the draws, by the rule that R calls type 6.

    Examples
    --------
    >>> import lifeluck as ll
    >>> draws = [ll.Model([[survival]], [[1]]) for survival in (0.5, 0.75, 0.8)]
    >>> table = ll.intervals(draws, level=0.5).set_index("measure")
    >>> table.loc["lifespan_mean", ["estimate", "low", "high"]].astype(float).round(2).tolist()
    [4.0, 2.0, 5.0]
    """
    values = measures_of(draws, question)
    if len(values) < 2:
        raise InputError("an interval needs at least two draws, but there is only one model")
    if estimate is None:
        return intervals_of(values, None, level)
    return intervals_of(values, measures_of([estimate], question).iloc[0], level)
