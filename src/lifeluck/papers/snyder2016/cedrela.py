"""Cedrela odorata: a matrix model by age and size."""

import numpy as np

from lifeluck.base.arrays import Array
from lifeluck.models.expansions import AgeStages
from lifeluck.models.model import Model
from lifeluck.papers.cases import Parameters, Records, Tables, measures, record_of
from lifeluck.papers.snyder2016.lucky_tables import lucky_by_size
from lifeluck.questions.lucky import lucky_few
from lifeluck.questions.partition import partition


def _reduced(stored: Array, age_class: int, parameters: Parameters) -> Array:
    """Return U with the largest sizes pooled, and with the paper's survival for all adults."""
    n = parameters["size_classes"]
    adult_survival = parameters["adult_survival"]
    whole = np.pad(stored, (0, max(n - len(stored), 0)))
    for repair in parameters["repairs"]:
        if repair["age_class"] == age_class:
            whole[repair["to"] - 1, repair["from"] - 1] = repair["value"]
    U = np.vstack([whole[: n - 1, :n], whole[n - 1 :, :n].sum(axis=0)])
    U[:, -1] = 0
    for stage in range(parameters["adult_class"] - 1, n):
        if not U[:, stage].any():  # no tree of this age was seen in this size class
            U[stage, stage] = 1
        U[:, stage] *= adult_survival / U[:, stage].sum()
    return U


def model(parameters: Parameters, records: Records, clutch: str = "poisson") -> AgeStages:
    n = parameters["size_classes"]
    F = np.zeros((n, n))
    F[0, parameters["adult_class"] - 1 :] = parameters["recruits"]
    stored = [
        record_of(records, parameters["first_model_id"] + k).U
        for k in range(parameters["age_classes"])
    ]
    ages = [
        Model(_reduced(U, k, parameters), F, 10, clutch=clutch) for k, U in enumerate(stored, 1)
    ]
    return AgeStages(ages, birth=np.eye(n)[0])


def tables(parameters: Parameters, records: Records, seed: int) -> Tables:
    tree = model(parameters, records)
    few = lucky_few(tree, states=tree.sizes >= parameters["adult_class"])
    by_size, by_age = lucky_by_size(few, parameters["ages"])
    poisson = partition(tree)
    variance = poisson.variance["total"]
    fixed_variance = partition(model(parameters, records, "fixed")).variance["total"]

    def among_lucky(variance_of_all: float) -> float:
        """Only the Lucky breed, so their moments are everyone's divided by their share."""
        mean_square = (variance_of_all + poisson.mean**2) / few.probability
        return mean_square - (poisson.mean / few.probability) ** 2

    share_among_lucky = among_lucky(fixed_variance) / among_lucky(variance)
    summary = {
        "p_lucky": few.probability,
        "lro_mean": poisson.mean,
        "lro_sd": variance**0.5,
        "fixed_yield_sd_ratio": (fixed_variance / variance) ** 0.5,
        "fixed_yield_sd_ratio_among_lucky": share_among_lucky**0.5,
        "lucky_size": parameters["adult_class"],
        "age_classes": parameters["age_classes"],
    }
    return {
        "cedrela_summary": measures(summary),
        "cedrela_by_size": by_size.assign(death=few.death.sum(axis=(0, 1))),
        "cedrela_by_age": by_age,
    }
