"""Observed lifespans and LRO, beside those that a model gives under the same right-censoring."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from lifeluck.base.arrays import Array, ratio
from lifeluck.chain.stack import mortal_chain
from lifeluck.models.expansions import AgeStages, Life
from lifeluck.models.ipm import IPM
from lifeluck.models.model import Model
from lifeluck.questions.distribution import RECURSION_COUNT, distribution
from lifeluck.questions.partition import partition

SHARE_COLUMNS = ["outcome", "value", "observed", "expected", "or_more"]
MOMENT_COLUMNS = [
    *("outcome", "lives", "cut_short"),
    *("observed_mean", "expected_mean", "observed_var", "expected_var"),
]


def seen_from_birth(steps: pd.DataFrame, model: Model, outcome: str) -> pd.DataFrame:
    """Return the time steps of those seen from birth, up to the first that is not known.

    The added columns number the `life`, give its `age` in time steps, and say whether the next
    row is `followed` on from this one.
    """
    newborn = steps["newborn"].to_numpy(copy=True)
    if not isinstance(model, IPM):
        if steps["continues"].any():  # whoever is in a stage that nobody enters was just born
            never_entered = np.flatnonzero(~model.U.any(axis=1))
            newborn |= np.isin(steps["state"], never_entered)
        birth_stages = np.flatnonzero(mortal_chain(model).birth[0] > 0)
        newborn &= np.isin(steps["state"], birth_stages)
    known = steps["offspring"].notna().to_numpy() | (outcome == "lifespan")
    followed = steps["continues"].to_numpy() & known & np.roll(known, -1)
    starts_run = newborn | ~np.roll(followed, 1)
    run = np.cumsum(starts_run) - 1
    age = np.arange(len(steps)) - np.flatnonzero(starts_run)[run]
    from_birth = (newborn & known)[starts_run][run]
    return steps.assign(life=run, age=age, followed=followed)[from_birth]


def censored(model: Model, lives: pd.DataFrame) -> Life:
    """Return the model, with censoring at each age as one more way for a life to end."""
    lost = ~lives["followed"] & (lives["survived"] != 0)
    if not lost.any():
        return model

    # The end of the study is known even for those that died before it. Other losses are estimated.
    censuses_left = lives["ahead"][lives["age"] == 0].to_numpy()
    longest_possible = censuses_left[np.isfinite(censuses_left)].max(initial=0)
    oldest = int(max(lives["age"][lost].max(), longest_possible))

    def share_by_age(part: pd.Series, whole: pd.Series) -> Array:
        in_part = np.bincount(lives["age"], part & whole, oldest + 1)
        in_whole = np.bincount(lives["age"], whole, oldest + 1)
        return ratio(in_part, in_whole, 1.0)[: oldest + 1]

    ended = np.searchsorted(np.sort(censuses_left), np.arange(oldest + 2))
    within_study = len(censuses_left) - ended
    study_goes_on = lives["ahead"] > 0
    kept = ratio(within_study[1:], within_study[:-1])
    kept *= share_by_age(lives["survived"].notna(), study_goes_on)
    kept *= share_by_age(lives["followed"], study_goes_on & (lives["survived"] == 1))
    kept = np.append(kept, 1.0)
    models = {chance: model.replace(U=model.U * chance) for chance in set(kept)}
    return AgeStages([models[chance] for chance in kept], mortal_chain(model).birth[0])


@dataclass(frozen=True)
class Outcome:
    """One outcome of the observed lives.

    totals : of each life, in time steps or in offspring.
    unit : what turns a total into years or offspring.
    cut_short : the number of lives that are censored.
    expected : the model, censored likewise.
    """

    name: str
    totals: Array
    unit: float
    cut_short: int
    expected: Life


@dataclass
class Comparison:
    """The lives in `steps` beside those of `model`. Lifespan is in years."""

    steps: pd.DataFrame
    model: Model

    def outcomes(self) -> list[Outcome]:
        """Return lifespan and raw LRO, but for one that no life from birth gives."""
        found = []
        for name in ("lifespan", "lro_raw"):
            lives = seen_from_birth(self.steps, self.model, name)
            if lives.empty:
                continue
            by_life = lives.groupby("life")["offspring"]
            if name == "lifespan":
                totals, unit = by_life.size().to_numpy(), self.model.interval
            else:
                totals, unit = by_life.sum().to_numpy(), 1.0
            cut_short = len(totals) - int((lives["survived"] == 0).sum())
            found.append(Outcome(name, totals, unit, cut_short, censored(self.model, lives)))
        return found

    @cached_property
    def moments(self) -> pd.DataFrame:
        rows = []
        for outcome in self.outcomes():
            exact = partition(outcome.expected, outcome.name)
            seen = pd.Series(outcome.totals * outcome.unit)
            means = (seen.mean(), exact.mean)
            variances = (seen.var(), exact.variance["total"])
            rows.append((outcome.name, len(seen), outcome.cut_short, *means, *variances))
        return pd.DataFrame(rows, columns=MOMENT_COLUMNS)

    @cached_property
    def shares(self) -> pd.DataFrame:
        tables = [self._shares_of(outcome) for outcome in self.outcomes()]
        if not tables:
            return pd.DataFrame(columns=SHARE_COLUMNS)
        return pd.concat(tables, ignore_index=True)

    def _shares_of(self, outcome: Outcome) -> pd.DataFrame:
        moments = self.moments.set_index("outcome").loc[outcome.name]
        far_out = moments["expected_mean"] + 3 * moments["expected_var"] ** 0.5
        reach = max(outcome.totals.max(), far_out / outcome.unit)
        last = int(min(reach + 1, RECURSION_COUNT))
        exact = distribution(outcome.expected, outcome.name, last - 1)
        totals = np.minimum(outcome.totals.round().astype(int), last)
        values = np.arange(last + 1)
        table = pd.DataFrame(
            {
                "outcome": outcome.name,
                "value": values * outcome.unit,
                "observed": np.bincount(totals, minlength=last + 1) / len(totals),
                "expected": np.append(exact.pmf, exact.tail),
                "or_more": values == last,
            }
        )
        if outcome.name == "lifespan":  # every life lasts at least one time step
            return table[values >= 1]
        return table
