"""An Idaho shrub and grass: size x crowding.

Crowding moves independently of growth, so it is an environment, and the kernel of 3,660 states
stays in its factors. Mass that leaves either mesh is extra mortality, as in the published numbers.
"""

import numpy as np
import pandas as pd
import scipy

from lifeluck.base.arrays import Array
from lifeluck.chain.kernel import normalised
from lifeluck.models.expansions import Environments
from lifeluck.models.model import Model
from lifeluck.models.quadrature import Mesh, Normal
from lifeluck.papers.cases import (
    Parameters,
    Records,
    Tables,
    line,
    logistic,
    long_table,
    measures,
    mesh_of,
)
from lifeluck.questions.given import life_course, trait_given
from lifeluck.questions.partition import partition

PERCENTILES = (5, 25, 50, 75, 95)
PLATEAU_AGE = 100  # at which the paper reads off the mortality of old plants


def student_density(x: Array, centre: Array, scale: Array, df: float) -> Array:
    height = 1 / (scale * np.sqrt(df) * scipy.special.beta(0.5, df / 2))
    return height * (1 + ((x - centre) / scale) ** 2 / df) ** (-(df + 1) / 2)


def _student(mesh: Mesh, centre: Array, scale: Array, df: float) -> Array:
    """Return the chance of each bin by the midpoint rule, with a column for each centre."""
    return mesh.width * student_density(mesh.midpoints[:, None], centre, scale, df)


def model(
    parameters: Parameters, rates: Parameters, start: Array, recruits: float, steady: bool = False
) -> Environments:
    """Build one species' model. Stage 1 is the seedling, whose crowding has the weights `start`.

    With `steady`, every older plant has the same number of recruits every year.
    """
    sizes = mesh_of(rates["z"])
    crowding = mesh_of(rates["w"])
    z = sizes.midpoints
    w = crowding.midpoints
    z_clamped = np.clip(z, *rates["z"]["clamp"])
    w_clamped = np.clip(w, *rates["w"]["clamp"])

    change = rates["crowding"]
    next_w = line(change["mean"], w_clamped)
    moves = _student(crowding, next_w, line(change["scale"], w_clamped), change["df"])

    second = rates["second_size"]
    small = parameters["smallest"]
    second_size = second["small"] * Normal(small["mean"], small["sd"]).pdf(z)
    second_size += (1 - second["small"]) * Normal(second["mean"], second["sd"]).pdf(z)

    F = np.zeros((len(z) + 1, len(z) + 1))
    F[0, 1:] = recruits if steady else recruits * np.exp(z / 2)
    clutch = "fixed" if steady else "poisson"

    young = rates["seedling_survival"]
    old = rates["survival"]
    growth = rates["growth"]
    spread = (growth["tau"] * np.exp(growth["c"] * z_clamped)) ** -0.5
    models = []
    for level in range(len(w)):
        W = np.exp(w[level]) - parameters["offset"]
        W_clamped = np.exp(w_clamped[level]) - parameters["offset"]
        next_z = growth["a"] + growth["z"] * z_clamped + growth["W"] * W_clamped
        U = np.zeros(F.shape)
        U[1:, 0] = normalised(second_size) * logistic(young["a"] + young["W"] * W)
        U[1:, 1:] = _student(sizes, next_z, spread, growth["df"])
        U[1:, 1:] *= logistic(old["a"] + old["z"] * z + old["W"] * W)
        stays = moves[:, level].sum()  # on the mesh of crowding
        U *= stays / np.maximum(U.sum(axis=0) * stays, 1)  # the midpoint rule can overshoot 1
        models.append(Model(U, F, clutch=clutch, sizes=np.append(z[0], z)))
    return Environments(models, moves / moves.sum(axis=0), np.eye(len(F))[0], start=start)


def partitions(parameters: Parameters, rates: Parameters, start: Array) -> pd.DataFrame:
    """Compute one species' part of Table 2, with recruits scaled to a mean raw LRO of 1."""
    rows = []
    for name, steady in (("size-dependent", False), ("steady", True)):
        recruits = 1 / partition(model(parameters, rates, start, 1, steady)).mean
        terms = partition(model(parameters, rates, start, recruits, steady)).four_terms()
        variance = sum(terms.values())
        about = {"variance": variance, "constant": recruits}
        rows += [
            {"recruits": name, "term": term, "percent": 100 * value / variance} | about
            for term, value in terms.items()
        ]
    return pd.DataFrame(rows)


def _species_tables(parameters: Parameters, rates: Parameters) -> Tables:
    mesh = mesh_of(rates["w"])
    first = rates["first_crowding"]
    ages = parameters["ages"]
    w = mesh.midpoints
    prior = normalised(Normal(first["mean"], first["sd"]).pdf(w))
    table2 = partitions(parameters, rates, prior)
    plant = model(parameters, rates, prior, table2["constant"][0])
    courses = []
    for percentile in PERCENTILES:
        start = np.eye(len(w))[np.searchsorted(np.cumsum(prior), percentile / 100)]
        course = life_course(
            Environments(plant.models, plant.transitions, plant.birth, start=start), ages
        )
        courses.append(pd.DataFrame(course).assign(age=course["age"] + 1, percentile=percentile))
    lifespans = np.arange(1, ages + 1)
    given = trait_given(plant, "lifespan", ages).given[1:]
    above_median = np.clip((np.cumsum(prior) - 0.5) / np.maximum(prior, 1e-300), 0, 1)
    gap = w - prior @ w
    by_lifespan = {"lifespan": lifespans, "z_score": given @ gap / np.sqrt(prior @ gap**2)}
    percent = table2.query("recruits == 'size-dependent'").set_index("term")["percent"]
    summary = {
        "mortality_plateau": 1 - life_course(plant, PLATEAU_AGE)["survival"][-1],
        "percent_from_traits": percent["initial"] + percent["second_size"],
        "mean_w_seedlings": prior @ w,
    }
    return {
        "table2": table2,
        "idaho_summary": measures(summary),
        "idaho_by_age": pd.concat(courses),
        "idaho_crowding": long_table("density", given / mesh.width, lifespan=lifespans, w=w),
        "idaho_by_lifespan": pd.DataFrame(by_lifespan | {"p_above_median": given @ above_median}),
    }


def tables(parameters: Parameters, records: Records, seed: int) -> Tables:
    found: dict[str, list[pd.DataFrame]] = {}
    for code, rates in parameters["species"].items():
        for name, table in _species_tables(parameters, rates).items():
            table.insert(0, "code", code)
            found.setdefault(name, []).append(table.assign(species=rates["name"]))
    return {name: pd.concat(parts) for name, parts in found.items()}
