"""A slow tree: four seedling stages, then an IPM in diameter. Only survivors flower."""

from functools import partial

import numpy as np
import pandas as pd

from lifeluck.base.arrays import Array
from lifeluck.chain.kernel import normalised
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
    mesh_of,
    record_of,
)
from lifeluck.papers.snyder2016.lucky_tables import (
    SizeStructured,
    local_maxima,
    sd_ratio,
    size_structured,
)
from lifeluck.questions.lucky import lucky_few

SEEDLINGS = 4
EVICTION = ("rescale", "extremes")


def _growth(parameters: Parameters, x: Array) -> Normal:
    a, b, c, sd = (parameters["growth"][name] for name in ("a", "b", "c", "sd"))
    return Normal(x + b * c * x ** (c - 1) / (b + x**c / a) ** 2, sd)


def flowering_model(parameters: Parameters, seedlings: Array) -> Model:
    """Build the model whose "offspring" are the years in which a tree flowers."""
    mesh = mesh_of(parameters["diameter"])
    knots = parameters["survival"]
    growth = partial(_growth, parameters)

    def survival(x: Array) -> Array:
        return np.interp(x, knots["sizes"], knots["values"])

    options = {"bins": mesh.bins, "nodes": parameters["nodes"], "eviction": EVICTION}
    trees = IPM(
        mesh.lower, mesh.upper, survival, growth, 0, growth(np.array(mesh.lower)), **options
    )
    U = np.pad(trees.U, (SEEDLINGS, 0))
    saplings = Discretisation(mesh, eviction=EVICTION).chances(growth(np.array(mesh.lower)))
    U[:, :SEEDLINGS] = np.vstack([seedlings[:SEEDLINGS], saplings * seedlings[SEEDLINGS]])
    sizes = np.append(parameters["seedling_sizes"], mesh.midpoints)
    flowering = logistic(line(parameters["flowering"]["logit"], sizes))
    flowering[sizes < parameters["flowering"]["from_size"]] = 0
    F = np.zeros(U.shape)
    F[0] = U.sum(axis=0) * flowering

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


def _overtaken(rows: pd.DataFrame, x: str) -> float:
    """Return the `x` at which survival first overtakes growth as the rate of greater elasticity."""
    lead = np.sign(rows["elasticity_growth_mean"] - rows["elasticity_survival"])
    return rows.loc[lead.diff() == -2, x].min()


def _seedlings(tree: Model) -> dict[str, float]:
    """Compute survival through the seedling stages, also with the growth rates of the Lucky."""
    stays = np.diag(tree.U)[:SEEDLINGS]
    survival = tree.U.sum(axis=0)[:SEEDLINGS]
    is_sapling = np.arange(tree.n_stages) >= SEEDLINGS
    return {
        "p_sapling": lucky_few(tree, states=is_sapling).probability,
        # A Lucky seedling stays in its stage as often as any other, and advances where they die.
        "p_sapling_with_lucky_growth": np.prod(survival * (1 - stays) / (1 - survival * stays)),
    }


def _quoted(found: SizeStructured, parameters: Parameters) -> dict[str, float]:
    """Compute the values that the paper quotes for this species."""
    threshold = parameters["lucky"]["size"]
    by_size = found.by_size
    by_count = found.by_count
    large = by_size[by_size["size"] >= threshold]
    there = by_count[by_count["size"] == large["size"].iloc[0]]
    typical = normalised(there["visits"].to_numpy())
    deaths = by_count.groupby("size")["death"].sum()
    trees = deaths[deaths.index >= parameters["flowering"]["from_size"]]
    modes = local_maxima(trees.index.to_series(), trees)
    return {
        "p_die_before_flowering_size": 1 - trees.sum(),
        "age_at_lucky_size": by_size["lucky_visits"].sum() - 1,
        "mortality_at_lucky_size": 1 - found.at(threshold, "survival"),
        "count_cv_of_large_trees": np.average(large["count_cv"], weights=large["stable"]),
        "count_at_lucky_size": typical @ there["count"],
        "p_lucky_by_count_at_lucky_size": typical @ there["chance"],
        "p_lucky_by_count_at_lucky_size_from_zero": there["chance"].iloc[0],
        "second_mode_of_size_at_death": trees[modes].idxmax() if len(modes) else np.nan,
        "size_where_survival_overtakes_growth": _overtaken(by_size, "size"),
        "age_where_survival_overtakes_growth": _overtaken(found.by_age, "age"),
    }


def tables(parameters: Parameters, records: Records, seed: int) -> Tables:
    seedlings = parameters["seedlings"]
    if not seedlings:
        seedlings = record_of(records, parameters["model_id"]).U[: SEEDLINGS + 1, :SEEDLINGS]
    flowering = flowering_model(parameters, np.array(seedlings, float))
    tree = with_seedlings(flowering, parameters["seedlings_if_flowering"], "poisson")
    steady = with_seedlings(flowering, parameters["seedlings_if_flowering"], "fixed")
    found = size_structured(tree, flowering, parameters)
    sizes = tree.sizes
    lucky = parameters["lucky"]
    mesh = mesh_of(parameters["diameter"])
    is_seedling = np.arange(len(sizes)) < SEEDLINGS
    found.by_size["width"] = np.where(is_seedling, mesh.lower / SEEDLINGS, mesh.width)
    found.by_size["shrinks"] = np.where(is_seedling, np.nan, _growth(parameters, sizes).cdf(sizes))

    def born_in(model: Model, stage: int) -> Model:
        return model.replace(birth=np.arange(len(sizes)) == stage)

    nearly_flowering = int(np.searchsorted(sizes, parameters["flowering"]["from_size"])) - 1
    from_there = lucky_few(
        born_in(flowering, nearly_flowering), offspring=lucky["count"], cap=lucky["cap"]
    )
    found.by_count["visits_from_flowering_size"] = from_there.visits.ravel()
    found.summary.update(
        _seedlings(tree) | _quoted(found, parameters),
        fixed_yield_sd_ratio=sd_ratio(born_in(steady, SEEDLINGS), born_in(tree, SEEDLINGS)),
    )
    return found.tables("dacrydium")
