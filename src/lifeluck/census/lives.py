"""Observed lifespans and LRO, beside the distributions that a model gives for the same watch."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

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
        at_birth = mortal_chain(model).birth[0] > 0
        if steps["continues"].any():  # whoever is in a stage that nobody enters was just born
            starts |= np.isin(steps["state"], np.flatnonzero(~model.U.any(axis=1)))
        starts &= np.isin(steps["state"], np.flatnonzero(at_birth))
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

    # The end of the study is known even for those that died before it. Other losses are estimated.
    horizons, going_on = lives["ahead"][lives["age"] == 0].to_numpy(), lives["ahead"] > 0
    last = int(max(lives["age"][cut].max(), horizons[np.isfinite(horizons)].max(initial=0)))

    def share(part: pd.Series, whole: pd.Series) -> Array:
        counts = (np.bincount(lives["age"], rows, last + 1) for rows in (part & whole, whole))
        return ratio(next(counts), next(counts), 1.0)[: last + 1]

    within_study = len(horizons) - np.searchsorted(np.sort(horizons), np.arange(last + 2))
    stays = ratio(within_study[1:], within_study[:-1])
    stays *= share(lives["survived"].notna(), going_on)
    stays = np.append(stays * share(lives["carries"], going_on & (lives["survived"] == 1)), 1.0)
    ages = {chance: model.replace(U=model.U * chance) for chance in set(stays)}
    return AgeStages([ages[chance] for chance in stays], mortal_chain(model).birth[0])


@dataclass
class Comparison:
    """The lives in `steps` beside those of `model`. Lifespan is in years."""

    steps: pd.DataFrame
    model: Model

    def _outcomes(self) -> Iterator[tuple[str, float, Array, int, Life]]:
        """Each with its unit, the totals in steps or offspring, the number cut short, and model."""
        for outcome, unit in (("lifespan", self.model.interval), ("lro_raw", 1.0)):
            if not (lives := watched(self.steps, self.model, outcome)).empty:
                by_life = lives.groupby("life")["offspring"]
                totals = (by_life.size() if outcome == "lifespan" else by_life.sum()).to_numpy()
                cut = len(totals) - int((lives["survived"] == 0).sum())
                yield outcome, unit, totals, cut, as_watched(self.model, lives)

    @cached_property
    def moments(self) -> pd.DataFrame:
        rows = []
        for outcome, unit, totals, cut, life in self._outcomes():
            exact, seen = partition(life, outcome), pd.Series(totals * unit)
            means, variances = (seen.mean(), exact.mean), (seen.var(), exact.variance["total"])
            rows.append((outcome, len(totals), cut, *means, *variances))
        return pd.DataFrame(rows, columns=MOMENTS)

    @cached_property
    def shares(self) -> pd.DataFrame:
        tables, moments = [], self.moments.set_index("outcome")
        for outcome, unit, totals, _, life in self._outcomes():
            mean, variance = moments.loc[outcome, ["expected_mean", "expected_var"]]
            reach = max(totals.max(), (mean + 3 * variance**0.5) / unit)
            last = int(min(reach + 1, RECURSION_COUNT))
            found = distribution(life, outcome, last - 1)
            counts = np.bincount(np.minimum(totals.round().astype(int), last), None, last + 1)
            values, expected = np.arange(last + 1), np.append(found.pmf, found.tail)
            columns = (outcome, values * unit, counts / len(totals), expected, values == last)
            table = pd.DataFrame(dict(zip(COLUMNS, columns, strict=True)))
            tables.append(table[values >= (outcome == "lifespan")])
        return pd.concat(tables, ignore_index=True) if tables else pd.DataFrame(columns=COLUMNS)
