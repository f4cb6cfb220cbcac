"""Roe deer: age x body mass, with one fawn a year at most."""

import numpy as np
import pandas as pd

from lifeluck.chain import inequality
from lifeluck.models.expansions import AgeStages
from lifeluck.models.ipm import IPM
from lifeluck.models.quadrature import Normal
from lifeluck.papers.cases import Parameters, Records, Tables, line, logistic
from lifeluck.papers.tuljapurkar2020.reproductive_success import summary_and_distribution
from lifeluck.questions.by_state import moments_by_state
from lifeluck.questions.given import pmf_by_state


def _age_group(parameters: Parameters, rates: Parameters) -> IPM:
    def growth(mass: np.ndarray) -> Normal:
        variance = line(rates["growth_variance"], mass)
        variance = np.where(variance > 0, variance, parameters["least_variance"])
        return Normal(line(rates["growth_mean"], mass), np.sqrt(variance))

    def fawn(mass: np.ndarray) -> np.ndarray:
        return logistic(line(rates["breeding"], mass)) * logistic(line(rates["recruitment"], mass))

    mass = parameters["mass"]
    return IPM(
        mass["lower"],
        mass["upper"],
        survival=lambda mass: logistic(line(rates["survival"], mass)),
        growth=growth,
        fecundity=fawn if "breeding" in rates else 0,
        offspring=growth,  # a fawn's mass plays no part in its mother's LRO
        bins=mass["classes"],
        integration="midpoint",
        clutch="bernoulli",
    )


def model(parameters: Parameters, birth_class: int = 1) -> AgeStages:
    ages = []
    for rates in parameters["age_groups"]:
        ages += [_age_group(parameters, rates)] * rates["years"]
    birth = np.arange(1, parameters["mass"]["classes"] + 1) == birth_class
    return AgeStages(ages, birth)


def by_birth_size(deer: AgeStages, max_count: int = 60) -> pd.DataFrame:
    """Summarise the distribution of raw LRO for yearlings of every mass class."""
    pmfs = pmf_by_state(deer, max_count=max_count)[:, 0].T
    means, variances = moments_by_state(deer)
    tails = np.maximum(1 - pmfs.sum(axis=1), 0)
    modes = [inequality.modes(*known) for known in zip(pmfs, tails, strict=True)]
    dies = 1 - deer.models[0].U.sum(axis=0)
    table = pd.DataFrame(
        {
            "birth_class": np.arange(1, deer.n_stages + 1),
            "mass": deer.sizes,
            "mean": means[0],
            "sd": np.sqrt(variances[0]),
            "p_zero": pmfs[:, 0],
            "modes": list(map(len, modes)),
            "gini": [
                inequality.gini(*known)[0] for known in zip(pmfs, tails, means[0], strict=True)
            ],
            "tail": tails,
            "last_mode": [found[-1] for found in modes],
            "p_die_as_yearling": dies,
            "p_zero_if_surviving": (pmfs[:, 0] - dies) / (1 - dies),
        }
    )
    return table.assign(p_zero_drop_per_kg=-table["p_zero"].diff() / table["mass"].diff())


def tables(parameters: Parameters, records: Records, seed: int) -> Tables:
    shown = [
        summary_and_distribution(model(parameters, k), birth_class=k)
        for k in parameters["birth_classes"]
    ]
    summaries, distributions = zip(*shown, strict=True)
    sizes = by_birth_size(model(parameters))
    bimodal = sizes.loc[sizes["modes"] > 1, "birth_class"]
    ends = {
        "measure": ["first_bimodal_class", "last_bimodal_class"],
        "value": [bimodal.min(), bimodal.max()],
    }
    return {
        "roe_deer_summary": pd.concat([*summaries, pd.DataFrame({"birth_class": 0} | ends)]),
        "roe_deer_distribution": pd.concat(distributions),
        "roe_deer_birth_sizes": sizes,
    }
