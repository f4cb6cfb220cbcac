"""Observed lifespans and LRO, beside those that a model gives under the same right-censoring."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from lifeluck.base.arrays import Array, ratio
from lifeluck.base.measures import in_words
from lifeluck.base.notices import Notice, Option, Wording
from lifeluck.chain.moments import LifetimeTotal
from lifeluck.chain.stack import mortal_chain
from lifeluck.models.expansions import AgeStages, Life
from lifeluck.models.model import Model
from lifeluck.questions.distribution import RECURSION_COUNT, distribution

FEWEST_LIVES = 30  # for judging the fit
FAR_OFF = 3  # standard errors, from which on the model does not fit,
MATTERS = 1.15  # if it is also off by this factor
SHARE_COLUMNS = ["outcome", "value", "observed", "expected", "or_more"]
MOMENT_COLUMNS = [
    *("outcome", "lives", "cut_short"),
    *("observed_mean", "expected_mean", "observed_var", "expected_var"),
]


def seen_from_birth(steps: pd.DataFrame, model: Model, outcome: str, by_size: bool) -> pd.DataFrame:
    """Return the time steps of those seen from birth, up to the first that is not known.

    The added columns number the `life`, give its `age` in time steps, and say whether the next
    row is `followed` on from this one.
    """
    newborn = steps["newborn"].to_numpy(copy=True)
    if not by_size:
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
    steps = steps[["offspring", "survived", "ahead"]]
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

    @cached_property
    def exact(self) -> list[float]:
        """The model's mean, and its second, third and fourth central moments, of the totals."""
        chain = mortal_chain(self.expected)
        return [
            float(moment[0]) for moment in LifetimeTotal(chain, chain.reward(self.name)).moments
        ]

    def misfit(self, kind: str) -> Notice | None:
        """Return a notice if the observed mean or variance lies far from the model's.

        Each is compared on a log scale, with the standard error that studies of this many lives
        would have under the model.
        """
        lives = len(self.totals)
        mean, variance, _, fourth = self.exact
        if lives < FEWEST_LIVES or variance == 0:
            return None
        variance_of_variance = (fourth - variance**2 * (lives - 3) / (lives - 1)) / lives
        compared = {
            "var": (self.totals.var(ddof=1), variance, np.sqrt(variance_of_variance), self.unit**2),
            "mean": (self.totals.mean(), mean, np.sqrt(variance / lives), self.unit),
        }
        causes = "age, year, condition or site"
        other_model: Option | str = Option("stage", "age")
        if kind == "age":
            causes = "year, condition or site"
            other_model = "a model with stages, such as one for life after the last offspring"
        for statistic, (observed, expected, error, unit) in compared.items():
            if observed == 0:
                continue
            if abs(np.log(observed / expected)) > max(FAR_OFF * error / expected, np.log(MATTERS)):
                return Notice(
                    "poor_fit",
                    "The model does not fit the {lives:,} lives that were seen from birth: their "
                    "{measure} is {observed:,.3g}, and the model's is {expected:,.3g}. The rates "
                    "may depend not only on {kind}, but also on {causes}. Try {other}, or "
                    "{groups}.",
                    lives=lives,
                    measure=in_words(f"{self.name}_{statistic}", with_unit=True),
                    observed=observed * unit,
                    expected=expected * unit,
                    kind=kind,
                    causes=causes,
                    other=other_model,
                    groups=Wording("a fit for each group, by fit.by(column)", "--by COLUMN"),
                )
        return None


@dataclass
class Comparison:
    """The lives in `steps` beside those of `model`. Lifespan is in years."""

    steps: pd.DataFrame
    model: Model
    kind: str  # of state: "stage", "age" or "size"

    @cached_property
    def outcomes(self) -> list[Outcome]:
        """Lifespan and raw LRO, but for one that no life from birth gives."""
        found: list[Outcome] = []
        if (self.steps["weight"] != 1).any():  # Rows that count individuals are no lives.
            return found
        for name in ("lifespan", "lro_raw"):
            lives = seen_from_birth(self.steps, self.model, name, self.kind == "size")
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

    def misfits(self) -> list[Notice]:
        """Return a notice for the first outcome that the model does not fit, if there is one."""
        notices = (outcome.misfit(self.kind) for outcome in self.outcomes)
        return [notice for notice in notices if notice][:1]

    @cached_property
    def moments(self) -> pd.DataFrame:
        rows = []
        for outcome in self.outcomes:
            mean, variance, *_ = outcome.exact
            seen = pd.Series(outcome.totals * outcome.unit)
            means = (seen.mean(), mean * outcome.unit)
            variances = (seen.var(), variance * outcome.unit**2)
            rows.append((outcome.name, len(seen), outcome.cut_short, *means, *variances))
        return pd.DataFrame(rows, columns=MOMENT_COLUMNS)

    @cached_property
    def shares(self) -> pd.DataFrame:
        tables = [self._shares_of(outcome) for outcome in self.outcomes]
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
