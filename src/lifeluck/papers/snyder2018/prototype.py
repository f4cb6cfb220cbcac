"""The prototype IPM in size, with a quality that is fixed for life."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NoReturn

import numpy as np
import pandas as pd
import scipy

from lifeluck.base.arrays import Array
from lifeluck.base.errors import InputError
from lifeluck.chain.moments import LifetimeTotal
from lifeluck.chain.stack import mortal_chain
from lifeluck.models.clutch import Clutch
from lifeluck.models.expansions import Traits
from lifeluck.models.ipm import IPM
from lifeluck.models.quadrature import Mesh, Normal
from lifeluck.papers.cases import Parameters, Records, Tables, logistic, mesh_of, standard_normal
from lifeluck.pipeline import declare
from lifeluck.questions.given import life_course

PERCENTILES = (5, 25, 50, 75, 95)


@dataclass(frozen=True)
class PowerVariance(Clutch):
    """A variance of A x mean^b. The paper says no more, so only two moments exist."""

    A: float
    b: float

    def moments(self, mean: Array) -> list[Array]:
        return [mean, self.A * mean**self.b, mean * np.nan, mean * np.nan]

    def _unknown(self, *_: object) -> NoReturn:
        raise InputError("only the mean and variance of this clutch law are known")

    none_and_some = pmf = pgf_complement = _unknown  # type: ignore[assignment]


@dataclass(frozen=True)
class Plant:
    """The vital rates at one quality."""

    p: Mapping[str, float]
    adult_size: float
    q: float

    def survival(self, x: Array) -> Array:
        return logistic(self.p["s1"] * (x - self.p["s0"] + 2 * self.p["CV_s"] * self.q))

    def growth(self, x: Array) -> Normal:
        target = self.adult_size + self.q * self.p["CV_xbar"]
        return Normal(self.p["b_G"] * x + (1 - self.p["b_G"]) * target, self.p["sigma_x1"])

    def fecundity(self, x: Array) -> Array:
        return np.maximum(self.p["b_F"] * (x - self.p["x_c"]) * (1 + self.q * self.p["CV_F"]), 0)

    def model(self, mesh: Mesh) -> IPM:
        born = Normal(self.q * self.p["CV_x0"], self.p["sigma_x0"])
        rates = (self.survival, self.growth, self.fecundity, born)
        options: dict = {
            "birth": born.pdf(mesh.midpoints),
            "clutch": PowerVariance(self.p["A"], self.p["b"]),
        }
        return IPM(
            mesh.lower, mesh.upper, *rates, bins=mesh.bins, integration="midpoint", **options
        )


def model(values: Mapping[str, float], adult_size: float, grid: Mapping[str, Parameters]) -> Traits:
    qualities, weights = standard_normal(grid["quality"])
    plants = [Plant(values, adult_size, q).model(mesh_of(grid["size"])) for q in qualities]
    return Traits(plants, weights, qualities)


def pluck_and_luck(plants: Traits) -> dict[str, float]:
    chain = mortal_chain(plants)
    lro, lifespan = (
        LifetimeTotal(chain, chain.reward(name), 2) for name in ("lro_raw", "lifespan")
    )
    total, trait = (lro.parts("variance")[kind][0] for kind in ("total", "trait"))
    return {
        "lro_mean": lro.moments[0][0],
        "trait_variance": trait,
        "luck_variance": total - trait,
        "trait_share": trait / total,
        "lifespan_mean": lifespan.moments[0][0],
        "lifespan_sd": lifespan.moments[1][0] ** 0.5,
    }


def _draws(
    values: Parameters, parameters: Parameters, random: np.random.Generator
) -> Iterator[dict]:
    settings = parameters["draws"]
    for factors in random.lognormal(0, settings["sd"], (settings["count"], len(values))):
        drawn = {
            name: value * factor
            for (name, value), factor in zip(values.items(), factors, strict=True)
        }
        yield drawn | pluck_and_luck(model(drawn, parameters["adult_size"], settings["grid"]))


def _courses(values: Parameters, parameters: Parameters) -> Iterator[pd.DataFrame]:
    for percentile in PERCENTILES:
        q = scipy.special.ndtri(percentile / 100)
        plant = Plant(values, parameters["adult_size"], q).model(
            mesh_of(parameters["grid"]["size"])
        )
        chain = mortal_chain(plant)
        r0 = chain.total(chain.visits * chain.fecundity)[0]
        yield pd.DataFrame(life_course(plant, parameters["ages"])).assign(
            percentile=percentile, quality=q, r0=r0
        )


def _rates(values: Parameters, adult_size: float) -> Iterator[pd.DataFrame]:
    x = np.linspace(-1, 3, 41)
    for plant in (Plant(values, adult_size, q) for q in (-1, 0, 1)):
        rates = {
            "survival": plant.survival(x),
            "fecundity": plant.fecundity(x),
            "next_size": plant.growth(x).mean(),
        }
        yield pd.DataFrame({"quality": plant.q, "size": x} | rates)


def _set_tables(values: Parameters, parameters: Parameters, random: np.random.Generator) -> Tables:
    draws = pd.DataFrame(_draws(values, parameters, random))
    standardised = (draws - draws.mean()) / draws.std()
    coefficients = np.linalg.lstsq(standardised[list(values)], standardised["trait_share"])[0]
    longest = draws[draws["lifespan_mean"] >= draws["lifespan_mean"].quantile(0.95)]
    summary = pluck_and_luck(model(values, parameters["adult_size"], parameters["grid"]))
    return {
        "tableB2": pd.DataFrame({"parameter": list(values), "coefficient": coefficients}),
        "prototype_summary": pd.DataFrame(
            [summary | {"trait_share_long_lived": longest["trait_share"].mean()}]
        ),
        "prototype_rates": pd.concat(_rates(values, parameters["adult_size"])),
        "prototype_by_age": pd.concat(_courses(values, parameters)),
        "prototype_draws": draws,
    }


@declare.case(
    tables={
        "tableB2": (
            "Table B2: standardised regression coefficients of the trait's share on the "
            "prototype's parameters. The leading signs reproduce, and their sizes do not."
        ),
        "prototype_summary": "Pluck and luck in the prototype at its two parameter sets.",
        "prototype_rates": "The prototype's vital rates by size and quality.",
        "prototype_by_age": "The prototype's survival, size and fecundity by age and quality.",
        "prototype_draws": "Pluck, luck and lifespan for random perturbations of the parameters.",
    },
    random=True,
)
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
