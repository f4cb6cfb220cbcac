"""Classical summaries of a life history, for a stack of models."""

import numpy as np

from lifeluck.base.arrays import Array, ratio
from lifeluck.chain import spectrum
from lifeluck.chain.entropy import keyfitz_entropy
from lifeluck.chain.kernel import flat
from lifeluck.chain.measures import population_measures
from lifeluck.chain.moments import LifetimeTotal
from lifeluck.chain.stack import Chain
from lifeluck.chain.timing import maturity_ages, offspring_ages

STATIONARY = 1e-8  # where ln λ is smaller, ln R0 / ln λ is less accurate than its limit


def history_measures(chain: Chain, interval: Array) -> dict[str, Array]:
    """Return columns of `life_history`, one entry a model, with NaN where undefined."""
    population = population_measures(chain, interval)
    r0 = chain.averaged(net_rates(chain))
    log_growth = np.log(population["lambda"])
    by_r0 = np.log(r0) / log_growth * interval
    mean, variance = LifetimeTotal(chain, chain.clutches, order=2).moments
    matures = chain.until_breeding_stage.rows(np.sign(chain.fecundity))
    lifelong = {
        "r0": r0,
        "generation_time_r0": np.where(
            np.abs(log_growth) < STATIONARY, population["generation_time"], by_r0
        ),
        "generation_time_cohort": offspring_ages(chain)[0] * interval,
        "lifespan_mean": chain.total(chain.visits) * interval,
        "keyfitz_entropy": keyfitz_entropy(chain),
        "opportunity": ratio(variance, mean**2, np.nan),
    }
    immortal = chain.total(chain.immortal) > 0
    return {
        "lambda": population["lambda"],
        "generation_time": population["generation_time"],
        **{name: np.where(immortal, np.nan, values) for name, values in lifelong.items()},
        "p_mature": np.minimum(chain.expected(matures, chain.cohort), 1),
        "mature_age": maturity_ages(chain)[0] * interval,
    }


def net_rates(chain: Chain) -> Array:
    """Return R0 of each member, which is the largest eigenvalue of F N."""
    shape = chain.cohort.shape
    n = chain.survival.n_states

    def next_generation(newborns: Array) -> Array:
        return chain.fertility.push(chain.lifetime.columns(newborns.reshape(shape))).ravel()

    if n > spectrum.ITERATIVE and shape[0] == 1:
        pair = spectrum.arnoldi(next_generation, n)
        if pair:
            return np.array([pair[0]])
    by_offspring = chain.fertility.dense().swapaxes(0, 1).reshape(n, *shape)
    return spectrum.growth_rates(flat(chain.lifetime.rows(by_offspring)).swapaxes(0, 1))
