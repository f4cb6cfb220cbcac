"""The weather's share of luck in one population, beside what sampling error would make of it."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

import numpy as np

from lifeluck.base.arrays import Array, ratio
from lifeluck.base.errors import InputError
from lifeluck.chain.kernel import normalised
from lifeluck.chain.moments import LifetimeTotal
from lifeluck.chain.stack import chain_of, stack
from lifeluck.comparative.environments import environmental_share, mean_model
from lifeluck.comparative.stacking import alike
from lifeluck.models.clutch import ClutchTable
from lifeluck.models.expansions import Environments
from lifeluck.models.model import Model
from lifeluck.questions.intervals import quantiles
from lifeluck.questions.partition import partition
from lifeluck.questions.population import growth_rate
from lifeluck.questions.weather import stochastic_growth_rate

SHOWN = ("lifespan", "lro_raw", "lro")  # the outcomes, in the order of the columns
RESAMPLES = 400
UNSAMPLED = 10**9  # a stage without individuals had its rates filled in, so they do not vary


def weather(
    years: Sequence[Model], autocorrelation: float, sample_sizes: Sequence[Array] | None
) -> dict[str, float]:
    """Give the growth rates, and each outcome's mean, variance and environmental share.

    The years are equally likely. `sample_sizes` holds, for each year, the individuals followed in
    each stage. With them come the mean and the 95th percentile of the share that sampling error
    alone would give, if all years were samples from one mean model.
    """
    life = Environments.equally_likely(years, autocorrelation)
    row = {"lambda": growth_rate(life), "stochastic_growth_rate": stochastic_growth_rate(life)}
    by_chance = {} if sample_sizes is None else _sampling_shares(life, sample_sizes)
    for outcome in SHOWN:
        parts = partition(life, outcome)
        found = {"mean": parts.mean, "var": parts.variance["total"]}
        found["environmental_share"] = float(environmental_share(parts.variance))
        shares = by_chance.get(outcome)
        if shares:
            found["sampling_share"] = float(np.mean(shares))
            found["sampling_high"] = float(quantiles(shares, [0.95])[0])
        row |= {f"{outcome}_{name}": value for name, value in found.items()}
    return row


def _sampling_shares(life: Environments, sample_sizes: Sequence[Array]) -> dict[str, list[float]]:
    """Return the environmental share in each simulated study of a population without weather."""
    # A table of clutches holds for one mean only.
    has_table = any(isinstance(model.clutch, ClutchTable) for model in life.models)
    years = [model.replace(clutch="poisson") if has_table else model for model in life.models]
    mean = mean_model(years)
    random = np.random.default_rng(0)
    draws = [
        simulated_estimates(mean, np.where(n > 0, n, UNSAMPLED), RESAMPLES, random)
        for n in sample_sizes
    ]
    studies = [Environments(drawn, life.transitions) for drawn in zip(*draws, strict=False)]
    found: dict[str, list[float]] = {outcome: [] for outcome in SHOWN}
    for rows in alike(studies):
        chain = stack([studies[row] for row in rows])
        for outcome, shares in found.items():
            total = LifetimeTotal(chain, chain.reward(outcome), order=2)
            share = environmental_share(total.parts("variance"))
            shares += share[np.isfinite(share) & (chain.total(chain.immortal) == 0)].tolist()
    return found


def simulated_estimates(
    model: Model, sizes: Array, n: int, random: np.random.Generator
) -> Iterator[Model]:
    """Yield what n simulated studies of this model would estimate, leaving out invalid models.

    Fates are multinomial. Offspring are Poisson, scaled to the variance of the model's own law.
    `lifeluck.draws` goes the other way, from data to rates, and its prior damps the spread.
    """
    fates = np.vstack([model.U, np.maximum(1 - model.U.sum(axis=0), 0)]).T
    mean, variance = (moment.ravel() for moment in chain_of(model).clutches.moments[:2])
    dispersion = np.maximum(ratio(variance, mean), 1e-6)
    for _ in range(n):
        U = random.multinomial(sizes, normalised(fates))[:, :-1].T / sizes
        F = model.F
        if model.census == "post":  # only survivors breed
            F = F * ratio(U.sum(axis=0), model.U.sum(axis=0))
        F = random.poisson(np.minimum(F * sizes / dispersion, 1e18)) * dispersion / sizes
        with suppress(InputError):
            yield Model(U, F, model.interval, model.birth, model.clutch, model.census)
