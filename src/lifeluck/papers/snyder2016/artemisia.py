"""A shrub that often shrinks, in the form of the IPM for Artemisia ordosica."""

import numpy as np

from lifeluck.base.arrays import Array
from lifeluck.models.clutch import Breeding
from lifeluck.models.ipm import IPM
from lifeluck.models.quadrature import Normal
from lifeluck.papers.cases import Parameters, Records, Tables, line, logistic, measures, mesh_of
from lifeluck.papers.snyder2016.happy_few import sd_ratio, size_structured
from lifeluck.pipeline import declare


def model(parameters: Parameters, yields: str = "poisson") -> IPM:
    survival, growth, birth = (parameters[name] for name in ("survival", "growth", "birth"))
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


@declare.case(
    tables={
        "artemisia_summary": (
            "The chance of becoming Lucky in *Artemisia ordosica*, and other quantities that the "
            "paper quotes. The model is a synthetic shrub, unless you have supplied the published"
            " one."
        ),
        "artemisia_by_size": (
            "The Lucky and the Unlucky in *Artemisia ordosica*, and the elasticities of becoming "
            "Lucky, by size. The model is a synthetic shrub, unless you have supplied the "
            "published one."
        ),
        "artemisia_by_age": (
            "The Lucky and the Unlucky in *Artemisia ordosica*, and the elasticities of becoming "
            "Lucky, by age. The model is a synthetic shrub, unless you have supplied the "
            "published one."
        ),
        "artemisia_by_count": (
            "The chance of becoming Lucky and of dying in *Artemisia ordosica*, by size and "
            "breeding so far. The model is a synthetic shrub, unless you have supplied the "
            "published one."
        ),
    }
)
def tables(parameters: Parameters, records: Records, seed: int) -> Tables:
    shrub = model(parameters)
    summary, frames = size_structured(shrub, shrub, parameters)
    summary["fixed_yield_sd_ratio"] = sd_ratio(model(parameters, "fixed"), shrub)
    frames["summary"] = measures(
        summary | {f"lucky_{k}": v for k, v in parameters["lucky"].items()}
    )
    return {f"artemisia_{name}": frame for name, frame in frames.items()}
