"""The two-stage models: the trait's share, the trait given LRO, and two checks by simulation."""

from collections.abc import Iterator
from itertools import product
from statistics import NormalDist

import numpy as np
import pandas as pd

from lifeluck.models.expansions import Environments, Traits
from lifeluck.models.model import Model
from lifeluck.papers.cases import (
    Parameters,
    Records,
    Tables,
    long_table,
    measures,
    standard_normal,
    trait_density,
)
from lifeluck.questions.given import trait_given
from lifeluck.questions.partition import partition
from lifeluck.questions.selection import selection
from lifeluck.two_stage import CLUTCHES, LIFESPANS, Iteroparous, Semelparous

MEDIAN_GRADIENT = 0.16  # of selection in the wild, which the paper takes to be exponential
POINTS = 25  # along each axis of a surface
UNBOUNDED = ("L", "F")  # these are spaced by ratio, as the share changes most where they are small


def _axis(name: str, first: float, last: float) -> np.ndarray:
    if name in UNBOUNDED:
        return np.geomspace(first, last, POINTS)
    return np.linspace(first, last, POINTS)


def _surfaces(parameters: Parameters) -> Iterator[pd.DataFrame]:
    """Yield the trait's share of the variance on a grid, for each panel of each figure."""
    for figure, surface in parameters["surfaces"].items():
        x_name, y_name = surface["axes"]
        x = _axis(x_name, *surface["axes"][x_name])
        y = _axis(y_name, *surface["axes"][y_name])
        values = {x_name: x[:, None], y_name: y, **surface["fixed"]}
        lives: dict[tuple[str, str], Semelparous | Iteroparous] = {}
        for clutch in CLUTCHES:
            if "b" in values:
                lives[clutch, "semelparous"] = Semelparous(**values, clutch=clutch)
                continue
            for lifespan in LIFESPANS:
                lives[clutch, lifespan] = Iteroparous(**values, lifespan=lifespan, clutch=clutch)
        for (clutch, lifespan), life in lives.items():
            shares = life.trait_share(surface["trait"], parameters["cv"])
            table = long_table("share", shares, x=x, y=y)
            labels = {"figure": figure, "clutch": clutch, "lifespan": lifespan}
            yield table.assign(**labels, x_name=x_name, y_name=y_name, trait=surface["trait"])


def _quoted_shares(cv: float) -> dict[str, float]:
    """Compute the values in the paper's text. Its maxima are at the far corner of each surface."""
    found = {
        "one_poisson_clutch": Iteroparous(1, 2, 1, "constant").trait_share("F", cv),
        "constant_life": Iteroparous(0.8, 2, 10, "constant", "fixed").trait_share("F", cv),
    }
    for clutch, s in product(CLUTCHES, (0.9, 0.95, 1)):
        found[f"fig2_{clutch}_s{s}"] = Semelparous(s, 2, 0.5, 0.5, clutch).trait_share("F", cv)
    for clutch, s in product(CLUTCHES, (0.9, 1)):
        life = Semelparous(s, 20, 0.8, 0.5, clutch)
        ratio = life.small_variance_share({"b": cv})
        found[f"figS4_{clutch}_s{s}"] = life.trait_share("b", cv)
        found[f"figS4_{clutch}_s{s}_first_order"] = ratio / (1 + ratio)
    for spread in (0.2, 0.3):
        reach = NormalDist().inv_cdf(0.95) * spread
        found[f"percentile_ratio_cv{spread}"] = (1 + reach) / (1 - reach)
        found[f"selection_percentile_cv{spread}"] = 100 * (1 - 0.5 ** (spread / MEDIAN_GRADIENT))
    return found | {"eq4_printed_over_exact": _eq4_printed_over_exact()}


def _eq4_printed_over_exact(s: float = 0.6, F: float = 3, cv: float = 1e-4) -> float:
    """Divide Eq. 4's variance of mean LRO by the true one, where s and F vary together."""
    means = [Semelparous(s * k, F * k, 0.3, 0.2).moments()[0] for k in (1 - cv, 1 + cv)]
    return (2 + 2 / (s * F)) * cv**2 * np.mean(means) ** 2 / np.var(means)


def _winners(settings: Parameters) -> tuple[pd.DataFrame, dict[str, float]]:
    """Tabulate mean clutch size given raw LRO. Winners are at the 90th percentile of raw LRO."""
    z, weights = standard_normal({"values": 161, "reach": 4})
    clutches = settings["mean"] + settings["sd"] * z
    years = settings["lifespan"]
    frames = []
    summary = {}
    for name, U in (("fixed", np.eye(years, k=-1)), ("geometric", np.array([[1 - 1 / years]]))):
        birth = np.eye(len(U))[0]
        F = np.outer(birth, np.ones(len(U)))
        life = Traits([Model(U, F * clutch, birth=birth) for clutch in clutches], weights)
        found = trait_given(life, max_count=settings["max_count"])
        table = trait_density(found, clutches)
        table.insert(3, "lifespan", name)
        frames.append(table)
        winners = found.given[np.searchsorted(np.cumsum(found.chance), 0.9)]
        summary[f"winner_trait_{name}"] = z[winners.argmax()]
        summary[f"winners_below_average_{name}"] = winners @ np.heaviside(-z, 0.5)
    return pd.concat(frames), summary


def _selection_check(settings: Parameters, random: np.random.Generator) -> Iterator[dict]:
    """A juvenile matures or dies; an adult has one Poisson clutch, whose mean is the trait."""
    survival = settings["juvenile_survival"]
    values = np.linspace(0.8, 1.2, 5)
    lives = [Model([[0, 0], [survival, 0]], [[0, x / survival], [0, 0]]) for x in values]
    for size in settings["population_sizes"]:
        traits = np.resize(values, size)
        predicted = selection(Traits(lives, [np.mean(traits == x) for x in values], values), size)
        shape = (settings["individuals"] // size, size)
        matures = random.random(shape) < survival
        offspring = random.poisson(np.where(matures, traits / survival, 0))
        changes = offspring @ traits / np.maximum(offspring.sum(axis=1), 1) - traits.mean()
        yield {"population_size": size, **predicted._asdict()} | {
            "simulated_mean": changes.mean(),
            "simulated_mean_se": changes.std() / len(changes) ** 0.5,
            "simulated_variance": changes.var(),
        }


def _four_term_check(settings: Parameters, random: np.random.Generator) -> Iterator[dict]:
    """Crowding W is 1 or 2 and may fall by 1; size Z at age 2 is 5 or 10; LRO is Poisson(Z - W)."""
    sizes = np.array([5, 10])
    count = settings["individuals"]
    easing = [[1, 0.5, 0], [0, 0.5, 0.5], [0, 0, 0.5]]
    for _ in range(settings["parameter_sets"]):
        survival = np.append(0, np.sort(random.random(2))[::-1])
        large = random.random()
        U, F = np.zeros((2, 3, 3, 3))
        U[:, 1:, 0] = np.outer(survival, [1 - large, large])
        F[:, 0, 1:] = sizes - np.arange(3)[:, None]
        life = Environments(list(map(Model, U, F)), easing, [1, 0, 0], start=[0, 1, 1])
        paths = list(product((1, 2), (0, 1), (0, 1)))  # crowding, whether it eases, size
        chances = [survival[W] / 4 * (large if k else 1 - large) for W, _, k in paths]
        *living, dead = random.multinomial(count, [*chances, 1 - sum(chances)])
        means = np.repeat([sizes[k] - W + eased for W, eased, k in paths], living)
        simulated = np.append(random.poisson(means), np.zeros(dead)).var()
        terms = partition(life).four_terms()
        yield terms | {"sum": sum(terms.values()), "simulated": simulated}


def tables(parameters: Parameters, records: Records, seed: int) -> Tables:
    traits, winners = _winners(parameters["winners"])
    first, second = np.random.default_rng(seed).spawn(2)
    check = pd.DataFrame(_four_term_check(parameters["four_term_check"], second))
    gaps = {"four_term_median_gap": (check["simulated"] / check["sum"] - 1).abs().median()}
    return {
        "two_stage_summary": measures(_quoted_shares(parameters["cv"]) | winners | gaps),
        "two_stage_shares": pd.concat(_surfaces(parameters)),
        "two_stage_traits": traits,
        "selection": pd.DataFrame(_selection_check(parameters["selection"], first)),
        "four_term_check": check,
    }
