"""Selection and drift when success is partly luck (Snyder & Ellner 2018, Eqs. 9-11)."""

from typing import NamedTuple

from lifeluck.base.errors import InputError
from lifeluck.chain.moments import LifetimeTotal
from lifeluck.chain.stack import mortal_chain
from lifeluck.models.expansions import Traits


class Selection(NamedTuple):
    """The change of the mean trait in one generation, to first order in 1 / N.

    expected : Eq. 9; variance : Eq. 10, the drift.
    against_luck : what adds to `expected` if luck itself varies with the trait, which the paper
    leaves out: selection against variance in offspring number.
    """

    expected: float
    variance: float
    against_luck: float


def selection(model: Traits, population_size: int, outcome: str = "lro_raw") -> Selection:
    """For an asexual population whose offspring inherit `model.values` exactly."""
    if not isinstance(model, Traits) or population_size < 1:
        raise InputError("selection needs Traits, and a population of at least 1")
    chain = mortal_chain(model)
    fitness, luck = LifetimeTotal(chain, chain.reward(outcome), order=2).by_member
    weights, gap = model.weights, model.values - model.weights @ model.values
    if not (mean := weights @ fitness):
        raise InputError("nobody has offspring, so there is no next generation")
    per_individual = 1 / (mean**2 * population_size)
    return Selection(
        expected=float(weights @ (gap * fitness) / mean * (1 + weights @ luck * per_individual)),
        variance=float((weights @ luck) * (weights @ gap**2) * per_individual),
        against_luck=float(-weights @ (gap * luck) * per_individual),
    )


def drift(juvenile_survival: float, adult_cv: float, population_size: int) -> float:
    """Var(w | x) / N in a stable population where adults' LRO has the given CV (Eq. 11)."""
    return (1 - juvenile_survival + adult_cv**2) / (juvenile_survival * population_size)
