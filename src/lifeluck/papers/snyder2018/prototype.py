"""The prototype IPM in size, with a quality that is fixed for life.

The paper gives only the mean and variance of a clutch, and perturbs the model 500 times. So its
two moments come from its own Eqs. B2-B4, for all qualities at once.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
import scipy

from lifeluck.base.arrays import Array
from lifeluck.chain.kernel import normalised
from lifeluck.models.model import Model
from lifeluck.models.quadrature import Normal
from lifeluck.papers.cases import (
    Parameters,
    Records,
    Tables,
    logistic,
    long_table,
    mesh_of,
    standard_normal,
)
from lifeluck.questions.given import life_course

PERCENTILES = (5, 25, 50, 75, 95)
LONGEST = 0.05  # the share of the draws that stands for the limit of long lifespans
RESAMPLES = 1000


@dataclass(frozen=True)
class Plants:
    """The vital rates, with a row for each quality and a column for each size in `x`."""

    p: Mapping[str, float]
    adult_size: float
    qualities: Array
    x: Array

    def _scaled(self, name: str) -> Array:
        return self.qualities[:, None] * self.p[name]

    def survival(self) -> Array:
        return logistic(self.p["s1"] * (self.x - self.p["s0"] + 2 * self._scaled("CV_s")))

    def next_size(self) -> Array:
        target = self.adult_size + self._scaled("CV_xbar")
        return self.p["b_G"] * self.x + (1 - self.p["b_G"]) * target

    def fecundity(self) -> Array:
        return np.maximum(self.p["b_F"] * (self.x - self.p["x_c"]) * (1 + self._scaled("CV_F")), 0)

    def birth(self) -> Array:
        return normalised(Normal(self._scaled("CV_x0"), self.p["sigma_x0"]).pdf(self.x))

    def U(self) -> Array:
        """Return U by the midpoint rule. Growth beyond the mesh is spread over the mesh."""
        exponent = -0.5 * np.square((self.x - self.next_size()[..., None]) / self.p["sigma_x1"])
        exponent -= exponent.max(axis=-1, keepdims=True)
        growth = np.exp(np.maximum(exponent, -80))  # tinier numbers slow a solver, to no purpose
        return (growth * (self.survival() / growth.sum(axis=-1))[..., None]).mT

    def moments(self) -> tuple[Array, Array]:
        """Return a newborn's mean and mean square, by outcome (raw LRO, lifespan) and quality."""
        leaving = np.eye(len(self.x)) - self.U()
        clutch = self.fecundity()
        visits = np.linalg.solve(leaving, self.birth()[..., None])[..., 0]
        rewards = np.array([clutch, np.ones(clutch.shape)])
        to_come = np.moveaxis(np.linalg.solve(leaving.mT, np.moveaxis(rewards, 0, -1)), -1, 0)
        squares = rewards * (2 * to_come - rewards)
        squares[0] += self.p["A"] * clutch ** self.p["b"]
        return (rewards * visits).sum(axis=-1), (squares * visits).sum(axis=-1)


def pluck_and_luck(
    values: Mapping[str, float], adult_size: float, grid: Mapping[str, Parameters]
) -> dict[str, float]:
    qualities, weights = standard_normal(grid["quality"])
    weights = normalised(weights)
    plants = Plants(values, adult_size, qualities, mesh_of(grid["size"]).midpoints)
    means, squares = plants.moments()
    mean = means @ weights
    variance = squares @ weights - mean**2
    trait = (means[0] - mean[0]) ** 2 @ weights
    return {
        "lro_mean": mean[0],
        "trait_variance": trait,
        "luck_variance": variance[0] - trait,
        "trait_share": trait / variance[0],
        "lifespan_mean": mean[1],
        "lifespan_sd": variance[1] ** 0.5,
    }


def _draws(
    values: Parameters, parameters: Parameters, random: np.random.Generator
) -> Iterator[dict]:
    settings = parameters["draws"]
    for factors in random.lognormal(0, settings["sd"], (settings["count"], len(values))):
        drawn = Parameters(dict(zip(values, factors * list(values.values()), strict=True)), "sets.")
        yield drawn | pluck_and_luck(drawn, parameters["adult_size"], settings["grid"])


def _estimates(draws: Array) -> Array:
    """Return the standardised coefficients of the trait's share, then that share in long lives.

    The columns of `draws` are the parameters, the share and the mean lifespan.
    """
    share = draws[:, -2]
    lifespan = draws[:, -1]
    correlations = np.corrcoef(draws[:, :-1].T)
    coefficients = np.linalg.lstsq(correlations[:-1, :-1], correlations[-1, :-1])[0]
    return np.append(coefficients, share[lifespan >= np.quantile(lifespan, 1 - LONGEST)].mean())


def _with_ranges(draws: Array, random: np.random.Generator) -> pd.DataFrame:
    """Add the range of 95% of other sets of draws. Theirs and ours both vary, hence the √2."""
    estimates = _estimates(draws)
    resampled = [_estimates(random.choice(draws, len(draws))) for _ in range(RESAMPLES)]
    reach = 1.96 * np.sqrt(2) * np.std(resampled, axis=0)
    return pd.DataFrame({"value": estimates, "low": estimates - reach, "high": estimates + reach})


def _courses(plants: Plants, ages: int) -> Iterator[pd.DataFrame]:
    """Yield the life course at each percentile of quality."""
    U = plants.U()
    clutch = plants.fecundity()
    birth = plants.birth()
    (r0, _), _ = plants.moments()
    for k, percentile in enumerate(PERCENTILES):
        plant = Model(U[k], np.outer(birth[k], clutch[k]), birth=birth[k], sizes=plants.x)
        course = pd.DataFrame(life_course(plant, ages))
        yield course.assign(percentile=percentile, quality=plants.qualities[k], r0=r0[k])


def _set_tables(values: Parameters, parameters: Parameters, random: np.random.Generator) -> Tables:
    adult_size = parameters["adult_size"]
    x = mesh_of(parameters["grid"]["size"]).midpoints
    summary = pluck_and_luck(values, adult_size, parameters["grid"])
    draws = pd.DataFrame(_draws(values, parameters, random))
    found = _with_ranges(draws[[*values, "trait_share", "lifespan_mean"]].to_numpy(), random)
    coefficients = found[:-1].rename(columns={"value": "coefficient"})
    coefficients.insert(0, "parameter", list(values))
    at_risk = draws["lifespan_mean"] - 1  # everyone is alive at the first census
    long_lived = found.iloc[-1]
    summary |= {
        "trait_share_long_lived": long_lived["value"],
        "low": long_lived["low"],
        "high": long_lived["high"],
        "trait_share_median": draws["trait_share"].median(),
        "lifespan_sd_slope": at_risk @ draws["lifespan_sd"] / (at_risk @ at_risk),
    }
    for name in ("lifespan_sd", "trait_variance", "luck_variance"):
        summary[f"{name}_rank_correlation"] = draws[name].rank().corr(at_risk.rank())
    shown = Plants(values, adult_size, np.array([-1, 0, 1]), np.linspace(-1, 3, 41))
    rates = long_table("survival", shown.survival(), quality=shown.qualities, size=shown.x)
    spread = Plants(values, adult_size, np.linspace(-2, 2, 21), x)
    percentiles = Plants(values, adult_size, scipy.special.ndtri(np.divide(PERCENTILES, 100)), x)
    return {
        "tableB2": coefficients,
        "prototype_summary": pd.DataFrame([summary]),
        "prototype_rates": rates.assign(
            fecundity=shown.fecundity().ravel(), next_size=shown.next_size().ravel()
        ),
        "prototype_by_age": pd.concat(_courses(percentiles, parameters["ages"])),
        "prototype_by_quality": long_table("r0", spread.moments()[0][0], quality=spread.qualities),
        "prototype_draws": draws,
    }


def tables(parameters: Parameters, records: Records, seed: int) -> Tables:
    sets = {
        number: _set_tables(values, parameters, np.random.default_rng([seed, number]))
        for number, values in enumerate(parameters["sets"], 1)
    }
    stacked = {
        name: pd.concat({k: found[name] for k, found in sets.items()}, names=["set"])
        for name in sets[1]
    }
    return {name: table.reset_index(0) for name, table in stacked.items()}
