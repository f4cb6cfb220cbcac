"""A shrub that often shrinks, in the form of the IPM for Artemisia ordosica."""

import numpy as np

from lifeluck.base.arrays import Array
from lifeluck.models.clutch import Breeding
from lifeluck.models.ipm import IPM
from lifeluck.models.quadrature import Normal
from lifeluck.papers.cases import Parameters, Records, Tables, line, logistic, mesh_of
from lifeluck.papers.snyder2016.lucky_tables import (
    SizeStructured,
    local_maxima,
    sd_ratio,
    size_structured,
)
from lifeluck.questions.given import life_course


def model(parameters: Parameters, yields: str = "poisson") -> IPM:
    survival = parameters["survival"]
    growth = parameters["growth"]
    birth = parameters["birth"]
    mesh = mesh_of(parameters["height"])

    def flowering(height: Array) -> Array:
        return logistic(line(parameters["flowering"]["logit"], height))

    return IPM(
        mesh.lower,
        mesh.upper,
        survival=lambda x: survival["most"] * logistic(line(survival["logit"], x)),
        growth=lambda x: Normal(line(growth["mean"], x), growth["sd"]),
        fecundity=lambda x: (
            flowering(x) * np.exp(line(parameters["seedlings_if_flowering"]["log"], x))
        ),
        offspring=Normal(birth["mean"], birth["sd"]),
        bins=mesh.bins,
        nodes=1,
        clutch=Breeding(flowering(mesh.midpoints), yields),
    )


def _quoted(found: SizeStructured, shrub: IPM, parameters: Parameters) -> dict[str, float]:
    """Compute the values that the paper quotes, at the heights and ages that it names."""
    threshold = parameters["lucky"]["size"]
    next_height = parameters["growth"]["mean"]
    small = found.by_size[found.by_size["size"] < threshold]
    growth = small["elasticity_growth_mean"]
    survival = small["elasticity_survival"]
    sd = small["elasticity_growth_sd"]
    birth = small["elasticity_birth"]
    at_two = life_course(shrub, 3)["size"][2]
    gap_by_size = (small["lucky_growth"] - small["unlucky_growth"]).mean()
    gap_by_count = (small["count_lucky_growth"] - small["count_unlucky_growth"]).mean()
    dips = local_maxima(small["size"], -growth)
    return {
        "fixed_yield_sd_ratio": sd_ratio(model(parameters, "fixed"), shrub),
        "remaining_life_at_lucky_size": found.at(threshold, "remaining_life"),
        "seedlings_at_lucky_size_over_most": (
            found.at(threshold, "count_mean") / found.by_size["count_mean"].max()
        ),
        "share_expecting_one_seedling_at_most": (
            found.by_size["stable"] @ (found.by_size["count_mean"] <= 1)
        ),
        "lucky_growth_at_24_cm": found.at(24, "lucky_growth"),
        "next_size_from_8_cm": float(line(next_height, np.array(8))),
        "size_at_age_2": at_two,
        "growth_at_age_2": line(next_height, at_two) - at_two,
        "growth_gap_by_count_over_by_size": gap_by_count / gap_by_size,
        "least_elasticity_of_growth_less_survival": (growth - survival).min(),
        "least_elasticity_of_survival_less_sd": (survival - sd).min(),
        "most_elasticity_of_birth_over_survival": birth.abs().max() / survival.max(),
        "size_of_elasticity_dip": dips[0] if len(dips) else np.nan,
        "age_of_most_growth_elasticity": found.by_age["elasticity_growth_mean"].idxmax(),
    }


def tables(parameters: Parameters, records: Records, seed: int) -> Tables:
    shrub = model(parameters)
    growth = parameters["growth"]
    found = size_structured(shrub, shrub, parameters)
    found.by_size["width"] = shrub.mesh.width
    next_height = Normal(line(growth["mean"], shrub.sizes), growth["sd"])
    found.by_size["shrinks"] = next_height.cdf(shrub.sizes)
    found.summary.update(_quoted(found, shrub, parameters))
    return found.tables("artemisia")
