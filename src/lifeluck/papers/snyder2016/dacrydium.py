"""A slow tree: four seedling stages, then an IPM in diameter. Only survivors flower."""

import numpy as np

from lifeluck.base.arrays import Array
from lifeluck.models.clutch import Breeding
from lifeluck.models.ipm import IPM, Discretisation
from lifeluck.models.model import Model, Perturbation
from lifeluck.models.quadrature import Normal
from lifeluck.papers.cases import (
    Parameters,
    Records,
    Tables,
    line,
    logistic,
    measures,
    mesh_of,
    record_of,
)
from lifeluck.papers.snyder2016.happy_few import sd_ratio, size_structured
from lifeluck.pipeline import declare
from lifeluck.questions.lucky import lucky_few

SEEDLINGS = 4
EVICTION = ("rescale", "extremes")


def flowering_model(parameters: Parameters, seedlings: Array) -> Model:
    """Its "offspring" are flowering years."""
    mesh, knots = mesh_of(parameters["diameter"]), parameters["survival"]
    a, b, c, sd = (parameters["growth"][name] for name in ("a", "b", "c", "sd"))

    def growth(x: Array) -> Normal:
        return Normal(x + b * c * x ** (c - 1) / (b + x**c / a) ** 2, sd)

    def survival(x: Array) -> Array:
        return np.interp(x, knots["sizes"], knots["values"])

    options = {"bins": mesh.bins, "nodes": parameters["nodes"], "eviction": EVICTION}
    trees = IPM(
        mesh.lower, mesh.upper, survival, growth, 0, growth(np.array(mesh.lower)), **options
    )
    U = np.pad(trees.U, (SEEDLINGS, 0))
    saplings = Discretisation(mesh, eviction=EVICTION).chances(growth(np.array(mesh.lower)))
    U[:, :SEEDLINGS] = np.vstack([seedlings[:SEEDLINGS], saplings * seedlings[SEEDLINGS]])
    sizes, flowering = (
        np.append(parameters["seedling_sizes"], mesh.midpoints),
        parameters["flowering"],
    )
    F = np.zeros(U.shape)
    F[0] = (
        U.sum(axis=0)
        * logistic(line(flowering["logit"], sizes))
        * (sizes >= flowering["from_size"])
    )

    def of_trees_only() -> dict[str, Perturbation]:
        alive = trees.U.sum(axis=0)
        found = {"survival": Perturbation(alive, trees.U / alive), **trees.perturbations()}  # type: ignore[misc]
        return {
            rate: Perturbation(*(np.pad(x, (SEEDLINGS, 0)) for x in parts))
            for rate, parts in found.items()
        }

    birth = np.eye(1, len(U))[0]
    return Model(U, F, 1, birth, "bernoulli", "post", sizes=sizes, perturbations=of_trees_only)


def with_seedlings(flowering: Model, mean: float, yields: str) -> Model:
    chance = flowering.F[0] / flowering.U.sum(axis=0)
    return flowering.replace(F=flowering.F * mean, clutch=Breeding(chance, yields))


@declare.case(
    tables={
        "dacrydium_summary": (
            "The chance of becoming Lucky in *Dacrydium elatum*, and other quantities that the "
            "paper quotes. The inputs are a stand-in, unless you have supplied the published "
            "ones."
        ),
        "dacrydium_by_size": (
            "The Lucky and the Unlucky in *Dacrydium elatum*, and the elasticities of becoming "
            "Lucky, by size. The inputs are a stand-in, unless you have supplied the published "
            "ones."
        ),
        "dacrydium_by_age": (
            "The Lucky and the Unlucky in *Dacrydium elatum*, and the elasticities of becoming "
            "Lucky, by age. The inputs are a stand-in, unless you have supplied the published "
            "ones."
        ),
        "dacrydium_by_count": (
            "The chance of becoming Lucky and of dying in *Dacrydium elatum*, by size and "
            "breeding so far. The inputs are a stand-in, unless you have supplied the published "
            "ones."
        ),
    }
)
def tables(parameters: Parameters, records: Records, seed: int) -> Tables:
    seedlings = (
        parameters["seedlings"]
        or record_of(records, parameters["model_id"]).U[: SEEDLINGS + 1, :SEEDLINGS]
    )
    flowering = flowering_model(parameters, np.array(seedlings, float))
    tree, steady = (
        with_seedlings(flowering, parameters["seedlings_if_flowering"], law)
        for law in ("poisson", "fixed")
    )
    summary, frames = size_structured(tree, flowering, parameters)
    sizes, lucky, first_flowers = (
        tree.sizes,
        parameters["lucky"],
        parameters["flowering"]["from_size"],
    )
    sapling = np.eye(1, len(sizes), SEEDLINGS)[0]
    summary |= {
        "p_sapling": lucky_few(tree, states=np.arange(SEEDLINGS, len(sizes))).probability,
        "p_die_before_flowering_size": lucky_few(
            tree, states=sizes >= first_flowers
        ).unlucky.probability,
        "age_at_lucky_size": frames["by_size"]["lucky_visits"].sum() - 1,
        "fixed_yield_sd_ratio": sd_ratio(
            steady.replace(birth=sapling), tree.replace(birth=sapling)
        ),
    }
    nearly_flowering = np.eye(1, len(sizes), int(np.searchsorted(sizes, first_flowers)) - 1)[0]
    from_there = lucky_few(
        flowering.replace(birth=nearly_flowering), offspring=lucky["count"], cap=lucky["cap"]
    )
    frames["by_count"]["visits_from_flowering_size"] = from_there.visits.ravel()
    frames["summary"] = measures(summary | {f"lucky_{key}": value for key, value in lucky.items()})
    return {f"dacrydium_{name}": frame for name, frame in frames.items()}
