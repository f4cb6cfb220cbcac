"""The tables that the examples of Snyder & Ellner (2016) share."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from lifeluck.base.arrays import Array, ratio
from lifeluck.chain.kernel import normalised
from lifeluck.chain.spectrum import right_eigenpairs
from lifeluck.models.model import Model
from lifeluck.papers.cases import Parameters, Tables, long_table, measures
from lifeluck.questions.by_state import moments_by_state
from lifeluck.questions.lucky import LuckyFew, lucky_few
from lifeluck.questions.partition import partition


def fates_by_size(few: LuckyFew) -> pd.DataFrame:
    """Tabulate both fates by size. If Lucky is a size, only the life before that size counts."""
    columns = {"size": few.model.sizes}
    for name, fate in (("lucky", few.lucky), ("unlucky", few.unlucky)):
        found = fate.by_size(until_lucky=few.threshold == 1)
        columns |= {f"{name}_{key}": found[key] for key in ("visits", "survival", "growth")}
    return pd.DataFrame(columns)


def fates_by_age(few: LuckyFew, ages: int) -> pd.DataFrame:
    """Tabulate both fates by age.

    `growth` is the survivors' own increment, and `size_change` is the change in mean size.
    They differ because who dies depends on size. The paper's growth by age is the second.
    """
    table = pd.DataFrame({"age": np.arange(ages + 1)})
    for name, fate in (("lucky", few.lucky), ("unlucky", few.unlucky)):
        found = fate.by_age(ages + 1)
        for key in ("survivorship", "size", "survival", "growth"):
            table[f"{name}_{key}"] = found[key]
        size = table[f"{name}_size"].where(table[f"{name}_survivorship"] > 0)
        table[f"{name}_size_change"] = size.shift(-1) - size
    for key in ("survivorship", "size"):
        lucky, unlucky = (table[f"{name}_{key}"].to_numpy() for name in ("lucky", "unlucky"))
        table[f"{key}_ratio"] = ratio(lucky, unlucky, np.nan)
    table["size_change_gap"] = table["lucky_size_change"] - table["unlucky_size_change"]
    return table.iloc[:-1]


def lucky_by_size(few: LuckyFew, ages: int) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Tabulate both fates and the elasticities of becoming Lucky, by size and by age."""
    by_size = few.sensitivity_by_size()
    by_age = few.sensitivity_by_age(ages)
    return (
        fates_by_size(few).join(pd.DataFrame(by_size.elasticity).add_prefix("elasticity_")),
        fates_by_age(few, ages).join(pd.DataFrame(by_age.elasticity).add_prefix("elasticity_")),
    )


class SizeStructured(NamedTuple):
    """The results for one IPM, to which its case adds what the paper quotes of that species."""

    summary: dict[str, float]
    by_size: pd.DataFrame
    by_age: pd.DataFrame
    by_count: pd.DataFrame

    def at(self, size: float, column: str) -> float:
        return float(np.interp(size, self.by_size["size"], self.by_size[column]))

    def tables(self, case: str) -> Tables:
        frames = self._asdict() | {"summary": measures(self.summary)}
        return {f"{case}_{name}": frame for name, frame in frames.items()}


def size_structured(model: Model, counted: Model, parameters: Parameters) -> SizeStructured:
    """Analyse both meanings of Lucky: reaching a size, and reaching a count of offspring.

    The offspring are those of `counted`, and the columns about them start with `count_`.
    """
    lucky = parameters["lucky"]
    ages = parameters["ages"]
    is_large = model.sizes >= lucky["size"]
    large = lucky_few(model, states=is_large)
    prolific = lucky_few(counted, offspring=lucky["count"], cap=lucky["cap"])
    by_size, by_age = lucky_by_size(large, ages)
    (root,), (stable,) = right_eigenpairs((model.U + model.F)[None])
    survival = model.U.sum(axis=0)
    mean, variance = moments_by_state(counted)
    yearly_count = counted.F.sum(axis=0)
    if model.census == "post":  # F includes the parent's survival
        yearly_count = yearly_count / survival
    parents = normalised(stable * model.F.sum(axis=0))
    by_size = by_size.join(fates_by_size(prolific).iloc[:, 1:].add_prefix("count_")).assign(
        survival=survival,
        yearly_count=yearly_count,
        count_mean=mean,
        count_sd=np.sqrt(variance),
        count_cv=ratio(np.sqrt(variance), mean, np.nan),
        remaining_life=moments_by_state(model, "lifespan")[0],
        stable=stable,
        parents=parents,
    )
    by_age = by_age.join(fates_by_age(prolific, ages).iloc[:, 1:].add_prefix("count_"))
    by_count = long_table(
        "chance", prolific.lucky.chance, count=np.arange(lucky["cap"] + 1), size=model.sizes
    ).assign(death=prolific.death.ravel(), visits=prolific.visits.ravel())
    summary = {
        "lambda": root,
        "p_lucky_by_size": large.probability,
        "p_lucky_by_count": prolific.probability,
        "p_count_zero": prolific.death[0].sum(),
        "elasticity_to_birth_size": large.sensitivity_to_birth_size()[1],
        "large_share_of_population": stable[is_large].sum(),
        "large_share_of_parents": parents[is_large].sum(),
    } | {f"lucky_{key}": value for key, value in lucky.items()}
    return SizeStructured(summary, by_size, by_age, by_count)


def sd_ratio(fixed_yield: Model, random_yield: Model) -> float:
    """Return the share of the s.d. of LRO that is left if every breeding has the same yield."""
    fixed, random = (partition(model).variance["total"] for model in (fixed_yield, random_yield))
    return (fixed / random) ** 0.5


def local_maxima(x: pd.Series, y: pd.Series) -> Array:
    """Return each x at which y stops rising and starts to fall."""
    slopes = np.sign(np.diff(y))
    return x.to_numpy()[1:-1][np.diff(slopes) == -2]
