"""Every number in a row of luck.csv, for a stack of models."""

import numpy as np

from lifeluck.base.arrays import Array, ratio
from lifeluck.chain.entropy import reproductive_entropy
from lifeluck.chain.moments import LifetimeTotal, kurtosis, skewness
from lifeluck.chain.stack import NEGLIGIBLE, OUTCOMES, Chain

_PARTITIONED = {"var": ("variance", 2), "skew": ("skewness", 0), "mu3": ("mu3", 3)}
TRAITS = (
    "longevity",
    "breeder_lifespan",
    "maturity_age",
    "generation_time",
    "precocity",
    "iteroparity",
    "clutch_size",
)
# These stay meaningful when some individuals never die.
POPULATION_COLUMNS = ("lambda", "lambda_annual", "p_breed", "generation_time", "clutch_size")


def luck_measures(chain: Chain, interval: Array) -> dict[str, Array]:
    """Columns of luck.csv, one entry a model, with NaN where undefined. Times are in years."""
    columns = _population_measures(chain, interval)
    lifespan = LifetimeTotal(chain, chain.reward("lifespan"))
    for outcome in OUTCOMES:
        if outcome == "lifespan":
            columns |= _outcome_measures(outcome, lifespan, interval)
        else:
            total = LifetimeTotal(chain, chain.reward(outcome))
            columns |= _outcome_measures(outcome, total, np.ones_like(interval))
    columns |= _breeder_measures(chain, lifespan.by_state[0], interval)
    columns["iteroparity"] = reproductive_entropy(chain)
    immortal = chain.total(chain.immortal) > 0
    return {
        name: values if name in POPULATION_COLUMNS else np.where(immortal, np.nan, values)
        for name, values in columns.items()
    }


def _outcome_measures(outcome: str, total: LifetimeTotal, unit: Array) -> dict[str, Array]:
    moments = total.moments
    ever = np.where(moments[0] > 0, 1.0, np.nan)  # no shape for an outcome that is always 0
    columns = {
        f"{outcome}_mean": moments[0] * unit,
        f"{outcome}_var": moments[1] * unit**2,
        f"{outcome}_skew": skewness(moments) * ever,
        f"{outcome}_kurt": kurtosis(moments),
    }
    if outcome == "lro_raw":
        return columns
    for suffix, (measure, power) in _PARTITIONED.items():
        for kind, part in total.parts(measure).items():
            if kind != "total" and (outcome, kind) != ("lifespan", "fecundity"):
                columns[f"{outcome}_{suffix}_{kind}"] = part * (unit**power if power else ever)
    return columns


def _breeder_measures(chain: Chain, life_expectancy: Array, interval: Array) -> dict[str, Array]:
    """Ages among those who breed. `longevity` also asks that they survive their first breeding."""
    some = chain.clutches.none_and_some[1]
    before_breeding = chain.until_breeding.columns(chain.cohort)
    afterwards = some * chain.kernel.pull(life_expectancy)

    def mean_years(chance: Array, extra_steps: Array | float) -> Array:
        steps = chain.total((chance + extra_steps) * before_breeding)
        return ratio(steps, chain.total(chance * chain.cohort), np.nan) * interval

    maturity = mean_years(chain.ever_breeds, 0.0)
    longevity = mean_years(chain.until_breeding.rows(chain.survival.survival * some), afterwards)
    return {
        "p_breed": chain.total(chain.ever_breeds * chain.cohort),
        "longevity": longevity,
        "breeder_lifespan": mean_years(chain.ever_breeds, afterwards),
        "maturity_age": maturity,
        "precocity": 1 - maturity / longevity,
    }


def _population_measures(chain: Chain, interval: Array) -> dict[str, Array]:
    """Measures at the stable structure; with a trait, their means over its values."""
    population = chain.population
    w, v = population.structure, population.value

    def by_member(values: Array) -> Array:
        return values.reshape(len(values), -1).sum(axis=-1)

    def share(top: Array, bottom: Array) -> Array:
        return ratio(top, np.where(bottom > NEGLIGIBLE * top, bottom, 0), np.nan)

    def pooled(values: Array) -> Array:
        return values if chain.weights is None else np.array([chain.weights @ values])

    root = population.growth_rate
    generation = share(root * by_member(v * w), by_member(chain.fertility.pull(v) * w))
    adults = by_member(w * (chain.fecundity > 0))
    clutch = by_member(chain.weighted_fecundity * w) * share(np.ones_like(adults), adults)
    return {
        "lambda": pooled(root),
        "lambda_annual": pooled(root) ** (1 / interval),
        "generation_time": pooled(np.where(root > 0, generation, np.nan)) * interval,
        "clutch_size": pooled(clutch),
    }
