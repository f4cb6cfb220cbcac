"""`luck_table`: a row of luck measures for each model."""

import re
from collections.abc import Callable

import numpy as np
import pandas as pd

from lifeluck.base.arrays import Array, ratio
from lifeluck.base.measures import LUCK_COLUMNS, OUTCOMES
from lifeluck.chain.measures import luck_measures
from lifeluck.models.expansions import Lives, lives_of
from lifeluck.models.model import EULER_LOTKA
from lifeluck.questions.rows import NO_RENEWAL, Columns, tabulate

CANCELLING = 1000  # A part of skewness that is this many times its total gets a note.


def luck_table(models: Lives, progress: Callable[[int], object] | None = None) -> pd.DataFrame:
    """How variable are lifespan and offspring, and which kinds of luck make them so?

    Parameters
    ----------
    models : Model, Environments or Traits, or any number of them
        The keys of a dict become the ids of its models.
    progress : callable, optional
        A function that is called with the number of models done since its last call.

    Returns
    -------
    DataFrame
        A row for each model, in order, with the columns of luck.csv (docs/results.md): the mean,
        variance, skewness and kurtosis of `lifespan`, of `lro_raw` (lifetime reproductive output)
        and of `lro` (the same, with each offspring weighted by its own chance of breeding); their
        kinds of luck; and life-history traits. Times are in years. An undefined value is NaN and
        `note` says why; no model can stop the others. Environments and traits add a column for
        each of their kinds of luck, and life tables add `lambda_euler_lotka`.

    Notes
    -----
    The measures are those of Hernández et al. (2024), summed over all ages in closed form: see
    `moments_by_state` and `partition`. A row does not depend on the other models.

    Examples
    --------
    >>> import lifeluck as ll
    >>> model = ll.Model([[0.2, 0], [0.4, 0.8]], [[0, 1.5], [0, 0]])
    >>> ll.luck_table(model)[["lifespan_mean", "lifespan_var", "lifespan_var_survival"]].round(2)
       lifespan_mean  lifespan_var  lifespan_var_survival
    0           3.75         16.56                   16.3
    """
    lives = lives_of(models)
    table = tabulate(lives, LUCK_COLUMNS, luck_measures, _causes, progress)
    if any(EULER_LOTKA in life.metadata for life in lives):
        table[EULER_LOTKA] = [life.metadata.get(EULER_LOTKA, np.nan) for life in lives]
    return table


def compare_measures(
    first: pd.DataFrame, second: pd.DataFrame, names: tuple[str, str]
) -> pd.DataFrame:
    """Return two luck tables of the same models, a row for each model and measure.

    `change` is relative to the first value; for a part of a partition, to its total.
    """
    parts = []
    for measure in LUCK_COLUMNS:
        whole = re.sub("_(birth|survival|growth|fecundity)$", "", measure)
        total = first[whole] if whole in first else first.filter(like=f"{whole}_").sum(axis=1)
        before = first[measure].to_numpy()
        after = second[measure].to_numpy()
        columns = {"model_id": first["model_id"], "measure": measure, names[0]: before}
        parts.append(columns | {names[1]: after, "change": ratio(after - before, total.abs())})
    table = pd.concat(map(pd.DataFrame, parts)).sort_index(kind="stable")
    return table.reset_index(drop=True)


def _causes(measures: Columns, immortal: Array) -> tuple[Columns, Columns]:
    """Mark the lives to which each reason for an undefined value applies, and each caveat."""
    childless = measures["p_breed"] == 0
    breeding = ~(immortal | childless)
    fatal = breeding & np.isnan(measures["longevity"]) & ~np.isnan(measures["breeder_lifespan"])
    undefined = {
        "nobody breeds, so ages at breeding and the shape of LRO are undefined": childless,
        "breeding is always fatal, so longevity and precocity are undefined": fatal,
        NO_RENEWAL: np.isnan(measures["generation_time"]),
        "no offspring ever breeds, so weighted LRO is 0": breeding & (measures["lro_mean"] == 0),
        "iteroparity did not converge": breeding & np.isnan(measures["iteroparity"]),
    }
    for outcome, words in OUTCOMES.items():
        certain = (measures[f"{outcome}_var"] == 0) & (measures[f"{outcome}_mean"] > 0)
        undefined[f"{words} is certain, so its kurtosis is undefined"] = certain
    parts = np.abs([values for name, values in measures.items() if name.startswith("lro_skew_")])
    huge = parts.max(axis=0) > CANCELLING * np.maximum(np.abs(measures["lro_skew"]), 1)
    return undefined, {"the parts of LRO skewness are huge and cancel: use those of mu3": huge}
