"""Every number in a row of luck.csv, for a stack of models."""

from collections.abc import Sequence

import numpy as np

from lifeluck.base.arrays import Array, ratio
from lifeluck.base.measures import OUTCOMES, PARTITIONED
from lifeluck.chain.entropy import reproductive_entropy
from lifeluck.chain.fundamental import SMALL
from lifeluck.chain.kernel import flat
from lifeluck.chain.moments import LifetimeTotal, kurtosis, skewness
from lifeluck.chain.stack import NEGLIGIBLE, Chain, Rewards

# These stay meaningful when some individuals never die.
POPULATION_COLUMNS = ("lambda", "lambda_annual", "p_breed", "generation_time", "clutch_size")


def luck_measures(chain: Chain, interval: Array) -> dict[str, Array]:
    """Return the columns of luck.csv, with NaN where undefined. Times are in years."""
    columns = population_measures(chain, interval)
    for outcomes in _together(chain):
        rewards = [chain.reward(outcome) for outcome in outcomes]
        moments = np.array([[reward.moments[k] for reward in rewards] for k in range(4)])
        total = LifetimeTotal(chain, Rewards(list(moments), rewards[0].after_survival))
        columns |= _outcome_measures(outcomes, total, interval)
        if outcomes[0] == "lifespan":
            columns |= _breeder_measures(chain, total.by_state[0][0], interval)
    columns["iteroparity"] = reproductive_entropy(chain)
    if chain.immortal.any():
        immortal = chain.total(chain.immortal) > 0
        for name in columns.keys() - POPULATION_COLUMNS:
            columns[name] = np.where(immortal, np.nan, columns[name])
    return columns


def _together(chain: Chain) -> Sequence[Sequence[str]]:
    """Group the outcomes that can share a pass: in a small model, with one order of events."""
    if chain.survival.n_states > SMALL:
        return [[outcome] for outcome in OUTCOMES]
    if chain.after_survival:
        return [["lifespan"], ["lro", "lro_raw"]]
    return [list(OUTCOMES)]


def _outcome_measures(
    outcomes: Sequence[str], total: LifetimeTotal, interval: Array
) -> dict[str, Array]:
    moments = total.moments
    one = np.ones_like(interval)
    unit = np.concatenate([interval if outcome == "lifespan" else one for outcome in outcomes])
    ever = np.where(moments[0] > 0, 1.0, np.nan)  # no shape for an outcome that is always 0
    scales = {"var": unit**2, "skew": ever, "mu3": unit**3}
    found = {
        ("mean", ""): moments[0] * unit,
        ("var", ""): moments[1] * scales["var"],
        ("skew", ""): skewness(moments) * ever,
        ("kurt", ""): kurtosis(moments),
    }
    if outcomes[0] != "lro_raw":  # The table does not split raw LRO into kinds of luck.
        for name, measure in PARTITIONED.items():
            for kind, part in total.parts(measure).items():
                if kind != "total":
                    found[name, f"_{kind}"] = part * scales[name]
    table = np.array(list(found.values())).reshape(len(found), len(outcomes), -1)
    columns = {}
    for place, outcome in enumerate(outcomes):
        for (name, kind), values in zip(found, table[:, place], strict=True):
            if kind and outcome == "lro_raw":
                continue
            if kind == "_fecundity" and outcome == "lifespan":
                continue
            columns[f"{outcome}_{name}{kind}"] = values
    return columns


def _breeder_measures(chain: Chain, life_expectancy: Array, interval: Array) -> dict[str, Array]:
    """Return ages among breeders. For `longevity`, they must also survive their first breeding."""
    some = chain.clutches.none_and_some[1]
    before_breeding = chain.until_breeding.columns(chain.cohort)
    afterwards = some * chain.kernel.pull(life_expectancy)

    def mean_years(chance: Array, extra_steps: Array | float) -> Array:
        steps = chain.expected(chance + extra_steps, before_breeding)
        return ratio(steps, chain.expected(chance, chain.cohort), np.nan) * interval

    maturity = mean_years(chain.ever_breeds, 0.0)
    longevity = mean_years(chain.until_breeding.rows(chain.survival.survival * some), afterwards)
    return {
        "p_breed": chain.expected(chain.ever_breeds, chain.cohort),
        "longevity": longevity,
        "breeder_lifespan": mean_years(chain.ever_breeds, afterwards),
        "maturity_age": maturity,
        "precocity": 1 - maturity / longevity,
    }


def population_measures(chain: Chain, interval: Array) -> dict[str, Array]:
    """Return measures at the stable structure; with a trait, their means over its values."""
    population = chain.population
    w = population.structure
    v = population.value

    def stable(values: Array) -> Array:
        return np.vecdot(flat(values), flat(w))

    def share(top: Array, bottom: Array) -> Array:
        return ratio(top, np.where(bottom > NEGLIGIBLE * top, bottom, 0), np.nan)

    root = population.growth_rate
    generation = share(root * stable(v), stable(chain.fertility.pull(v)))
    adults = stable(np.sign(chain.fecundity))
    clutch = stable(chain.weighted_fecundity) * share(np.ones_like(adults), adults)
    return {
        "lambda": chain.averaged(root),
        "lambda_annual": chain.averaged(root) ** (1 / interval),
        "generation_time": chain.averaged(np.where(root > 0, generation, np.nan)) * interval,
        "clutch_size": chain.averaged(clutch),
    }
