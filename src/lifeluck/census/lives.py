"""Observed lifespans and LRO, beside the distributions that a model gives for the same watch."""

import numpy as np
import pandas as pd

from lifeluck.base.arrays import Array, ratio
from lifeluck.chain.stack import mortal_chain
from lifeluck.models.expansions import AgeStages, Life
from lifeluck.models.model import Model
from lifeluck.questions.distribution import RECURSION_COUNT, distribution
from lifeluck.questions.partition import partition

COLUMNS = ["outcome", "value", "observed", "expected", "or_more"]
MOMENTS = ["outcome", "lives", "cut_short", "observed_mean", "expected_mean"]
MOMENTS += ["observed_var", "expected_var"]


def watched(steps: pd.DataFrame, model: Model, outcome: str) -> pd.DataFrame:
    """The time steps of those seen from birth, up to the first that is not known."""
    starts = steps["newborn"].to_numpy(copy=True)
    if not hasattr(model, "mesh"):  # the user may have said in which stages life starts
        starts &= np.isin(steps["state"], np.flatnonzero(mortal_chain(model).birth[0]))
    known = steps["offspring"].notna().to_numpy() | (outcome == "lifespan")
    carries = steps["continues"].to_numpy() & known & np.roll(known, -1)
    heads = starts | ~np.roll(carries, 1)
    run = np.cumsum(heads) - 1
    age = np.arange(len(steps)) - np.flatnonzero(heads)[run]
    return steps.assign(life=run, age=age, carries=carries)[(starts & known)[heads][run]]


def as_watched(model: Model, lives: pd.DataFrame) -> Life:
    """The model, with the end of the watch as one more way for a life to end."""
    if not (cut := ~lives["carries"] & (lives["survived"] != 0)).any():
        return model

    def by_age(rows: pd.Series) -> Array:
        return np.bincount(lives["age"], rows)

    fate_known = by_age(lives["survived"].notna()) / np.bincount(lives["age"])
    stays = fate_known * ratio(by_age(lives["carries"]), by_age(lives["survived"] == 1), 1.0)
    stays = [*stays[: lives["age"][cut].max() + 1], 1.0]
    ages = {chance: model.replace(U=model.U * chance) for chance in set(stays)}
    return AgeStages([ages[chance] for chance in stays], mortal_chain(model).birth[0])


def compare(steps: pd.DataFrame, model: Model) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The share of lives with each value, and their moments. Lifespan is in years."""
    shares, moments = [], []
    for outcome, unit in (("lifespan", model.interval), ("lro_raw", 1.0)):
        if (lives := watched(steps, model, outcome)).empty:
            continue
        life, by_life = as_watched(model, lives), lives.groupby("life")["offspring"]
        totals = (by_life.size() if outcome == "lifespan" else by_life.sum()).to_numpy()
        cut = len(totals) - int((lives["survived"] == 0).sum())
        exact = partition(life, outcome)
        seen = totals.mean() * unit, totals.var(ddof=len(totals) > 1) * unit**2
        moments.append(
            (outcome, len(totals), cut, seen[0], exact.mean, seen[1], exact.variance["total"])
        )
        reach = max(totals.max(), (exact.mean + 3 * exact.variance["total"] ** 0.5) / unit)
        last = int(min(reach + 1, RECURSION_COUNT))
        found = distribution(life, outcome, last - 1)
        counts = np.bincount(np.minimum(totals.round().astype(int), last), None, last + 1)
        values = np.arange(last + 1)
        columns = (outcome, values * unit, counts / len(totals), np.append(found.pmf, found.tail))
        table = pd.DataFrame(dict(zip(COLUMNS, (*columns, values == last), strict=True)))
        shares.append(table[values >= (outcome == "lifespan")])
    table = pd.concat(shares, ignore_index=True) if shares else pd.DataFrame(columns=COLUMNS)
    return table, pd.DataFrame(moments, columns=MOMENTS)
