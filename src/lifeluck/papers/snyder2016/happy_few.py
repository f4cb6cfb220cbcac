"""The tables that the examples of Snyder & Ellner (2016) share."""

import numpy as np
import pandas as pd

from lifeluck.chain.kernel import normalised
from lifeluck.chain.spectrum import right_eigenpairs
from lifeluck.models.model import Model
from lifeluck.papers.cases import Parameters, long_table
from lifeluck.questions.lucky import LuckyFew, lucky_few
from lifeluck.questions.partition import moments_by_state, partition


def fate_columns(few: LuckyFew, ages: int, prefix: str = "") -> tuple[dict, dict]:
    """Columns by size and by age, such as `lucky_growth` and `elasticity_survival`."""
    by_size, by_age = {"size": few.model.sizes}, {"age": np.arange(ages)}
    for name, fate in (("lucky", few.lucky), ("unlucky", few.unlucky)):
        sized, aged = fate.by_size(until_lucky=few.threshold == 1), fate.by_age(ages)
        by_size |= {
            f"{prefix}{name}_{key}": values for key, values in sized.items() if key != "size"
        }
        by_age |= {f"{prefix}{name}_{key}": values for key, values in aged.items() if key != "age"}
    if not prefix:
        by_size |= {f"elasticity_{k}": v for k, v in few.sensitivity_by_size().elasticity.items()}
        by_age |= {f"elasticity_{k}": v for k, v in few.sensitivity_by_age(ages).elasticity.items()}
    return by_size, by_age


def size_structured(
    model: Model, counted: Model, parameters: Parameters
) -> tuple[dict, dict[str, pd.DataFrame]]:
    """Lucky by size, and (columns `count_...`) by the count of `counted`'s offspring."""
    lucky, ages = parameters["lucky"], parameters["ages"]
    large = lucky_few(model, states=model.sizes >= lucky["size"])
    prolific = lucky_few(counted, offspring=lucky["count"], cap=lucky["cap"])
    (by_size, by_age), more = fate_columns(large, ages), fate_columns(prolific, ages, "count_")
    (root,), (stable,) = right_eigenpairs((model.U + model.F)[None])
    mean, variance = moments_by_state(counted)
    by_size |= more[0] | {
        "survival": model.U.sum(axis=0),
        "yearly_count": counted.F.sum(axis=0)
        / (model.U.sum(axis=0) if model.census == "post" else 1),
        "count_mean": mean,
        "count_sd": np.sqrt(variance),
        "stable": stable,
        "parents": normalised(stable * model.F.sum(axis=0)),
    }
    by_count = long_table(
        "chance", prolific.lucky.chance, count=np.arange(lucky["cap"] + 1), size=model.sizes
    )
    summary = {
        "lambda": root,
        "p_lucky_by_size": large.probability,
        "p_lucky_by_count": prolific.probability,
        "p_count_zero": prolific.death[0].sum(),
        "elasticity_to_birth_size": large.sensitivity_to_birth_size()[1],
    }
    frames = {
        "by_size": by_size,
        "by_age": by_age | more[1],
        "by_count": by_count.assign(death=prolific.death.ravel()),
    }
    return summary, {name: pd.DataFrame(columns) for name, columns in frames.items()}


def sd_ratio(fixed_yield: Model, random_yield: Model) -> float:
    """How much of the spread in LRO is left if every breeding has the same yield."""
    fixed, random = (partition(model).variance["total"] for model in (fixed_yield, random_yield))
    return (fixed / random) ** 0.5
