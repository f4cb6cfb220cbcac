"""Kittiwakes: age x breeding stage, with a quality that lifts survival and breeding."""

from dataclasses import replace

import numpy as np
import pandas as pd

from lifeluck.base.arrays import Array, ratio
from lifeluck.chain.kernel import Kernel
from lifeluck.chain.moments import LifetimeTotal
from lifeluck.chain.stack import Chain, mortal_chain
from lifeluck.models.clutch import ClutchTable
from lifeluck.models.expansions import Traits
from lifeluck.models.model import Model
from lifeluck.papers.cases import (
    Parameters,
    Records,
    Tables,
    logistic,
    measures,
    standard_normal,
    trait_density,
)
from lifeluck.questions.given import Conditional, life_course, trait_given

WITH_CHICKS = slice(3, None)
OLD = 30  # an age by which the mix of breeding stages has settled


def transitions(parameters: Parameters, quality: float, capped: bool) -> Array:
    """Return U for one quality. Unless `capped`, the best birds get negative probabilities."""
    rates = np.array(parameters["rates"], float)
    survival = rates[..., 0]
    moves = rates[..., 1:]
    logit = np.log(survival[3:, 1:] / (1 - survival[3:, 1:]))
    survival[3:, 1:] = logistic(logit * (1 + parameters["survival_effect"] * quality))
    breeding = moves[-1, :, WITH_CHICKS].sum(axis=1, keepdims=True)
    factor = 1 + parameters["breeding_effect"] * quality
    if capped:
        factor = min(factor, 1 / breeding.max())
    others = 1 - factor * breeding
    if capped:
        others = np.maximum(others, 0)  # it can be below 0 by rounding
    moves[-1, :, WITH_CHICKS] *= factor
    moves[-1, :, :3] *= others / (1 - breeding)
    ages, stages = survival.shape
    U = np.zeros((ages, stages, ages, stages))
    for age in range(ages):
        U[min(age + 1, ages - 1), :, age] = moves[age].T * survival[age]
    return U.reshape(ages * stages, -1)


def valid_model(parameters: Parameters) -> Traits:
    most = max(map(len, parameters["chicks"]))
    by_stage = np.array(
        [np.pad(chances, (0, most - len(chances))) for chances in parameters["chicks"]]
    )
    clutch = ClutchTable(np.tile(by_stage.T, len(parameters["rates"])))
    birth = np.eye(len(clutch.mean))[0]
    qualities, weights = standard_normal(parameters["quality"])
    F = np.outer(birth, clutch.mean)
    birds = [
        Model(transitions(parameters, z, True), F, birth=birth, clutch=clutch) for z in qualities
    ]
    return Traits(birds, weights, qualities)


def published_chain(parameters: Parameters, valid: Traits) -> Chain:
    """No `Model` takes negative chances, but the engine's moment formulas still evaluate."""
    chain = mortal_chain(valid)
    U = np.array([[transitions(parameters, z, capped=False)] for z in valid.values])
    return replace(chain, survival=Kernel(U, chain.survival.exit))


def _row(chain: Chain, outcome: str) -> dict[str, float]:
    total = LifetimeTotal(chain, chain.reward(outcome), order=3)
    variance, mu3, skewness = (total.parts(measure) for measure in ("variance", "mu3", "skewness"))
    return {
        "mean": total.moments[0][0],
        "trait_variance": variance["trait"][0],
        "luck_variance": (variance["total"] - variance["trait"])[0],
        "trait_share": ratio(variance["trait"], variance["total"])[0],
        "trait_share_of_mu3": ratio(mu3["trait"], mu3["total"])[0],
        "trait_share_of_skewness": ratio(skewness["trait"], skewness["total"])[0],
        "least_chance": chain.kernel.growth.min(),
    }


def _quoted(birds: Traits, found: Conditional) -> dict[str, float]:
    """Compute the values that the paper quotes for an average bird, and for quality given LRO."""
    average = life_course(birds.models[int(np.abs(birds.values).argmin())], OLD)
    adult_survival = average["survival"][-1]
    above = np.heaviside(birds.values, 0.5)  # half of the exactly average birds count as above
    median, top = np.searchsorted(np.cumsum(found.chance), [0.5, 0.9])
    rest = found.chance[: top + 1]
    top_above = birds.weights @ above - rest @ found.given[: top + 1] @ above
    return {
        "p_reach_age_5": average["survivorship"][4],
        "adult_survival": adult_survival,
        "adult_lifespan_cv": adult_survival**0.5,  # of a geometric number of years
        "p_zero": found.chance[0],
        "quality_at_median": found.given[median] @ birds.values,
        "childless_above_average": found.given[0] @ above,
        "top_tenth_above_average": top_above / (1 - rest.sum()),
    }


def tables(parameters: Parameters, records: Records, seed: int) -> Tables:
    birds = valid_model(parameters)
    chains = {"published": published_chain(parameters, birds), "capped": mortal_chain(birds)}
    rows = [
        {"setup": setup, "outcome": outcome} | _row(chain, outcome)
        for outcome in ("lro_raw", "lifespan")
        for setup, chain in chains.items()
    ]
    found = trait_given(birds, max_count=100)
    return {
        "kittiwake": pd.DataFrame(rows),
        "kittiwake_summary": measures(_quoted(birds, found)),
        "kittiwake_traits": trait_density(found, birds.values),
    }
