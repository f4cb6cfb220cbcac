"""Which chance events are to blame: the partition of one life's luck."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lifeluck.base.arrays import Array
from lifeluck.base.errors import InputError
from lifeluck.chain.moments import MEASURES, LifetimeTotal
from lifeluck.chain.stack import mortal_chain, user_axes
from lifeluck.models.expansions import Life


@dataclass(frozen=True)
class ByAge:
    """Each kind of luck at ages 0, 1, ... (in steps). Luck at birth comes before age 0."""

    age: Array
    variance: dict[str, Array]
    mu3: dict[str, Array]
    skewness: dict[str, Array]


class Partition:
    """Variance, third central moment and skewness, each split into kinds of luck.

    A kind of luck is the expected drop in the measure on learning one more event (Hernández et
    al. 2024, section 4.4). `variance`, `mu3` and `skewness` map `total`, `birth`, `fecundity`,
    `survival` and `growth`, and where they apply `birth_environment`, `environment` and `trait`,
    to numbers. Lifespan is in years. Skewness is NaN if the outcome is always 0.
    """

    def __init__(self, life: Life, outcome: str) -> None:
        self.outcome = outcome
        self._chain = mortal_chain(life)
        self._total = LifetimeTotal(self._chain, self._chain.reward(outcome), order=3)
        unit = life.interval if outcome == "lifespan" else 1.0
        self.mean = float(self._total.moments[0][0]) * unit
        self._scales = {"variance": unit**2, "mu3": unit**3, "skewness": 1 if self.mean else np.nan}

    def _parts(self, measure: str) -> dict[str, float]:
        parts = self._total.parts(measure)
        return {kind: float(part[0]) * self._scales[measure] for kind, part in parts.items()}

    @cached_property
    def variance(self) -> dict[str, float]:
        return self._parts("variance")

    @cached_property
    def mu3(self) -> dict[str, float]:
        return self._parts("mu3")

    @cached_property
    def skewness(self) -> dict[str, float]:
        return self._parts("skewness")

    def by_age(self, ages: int) -> ByAge:
        """The luck of each of the first `ages` steps."""
        if ages < 0:
            raise InputError(f"the number of ages cannot be {ages}")
        drops = [self._total.step.drops(measure) for measure in MEASURES]
        per_state = np.array([[drop.ravel() for drop in kinds.values()] for kinds in drops])
        luck, cohort = np.empty((*per_state.shape[:2], ages)), self._chain.cohort
        for age in range(ages):
            luck[..., age] = per_state @ cohort.ravel()
            cohort = self._chain.kernel.push(cohort)
        measures = {
            measure: dict(zip(kinds, values * self._scales[measure], strict=True))
            for measure, kinds, values in zip(MEASURES, drops, luck, strict=True)
        }
        return ByAge(np.arange(ages), **measures)

    def four_terms(self) -> dict[str, float]:
        """The variance as in Eq. 8 of Snyder & Ellner (2018).

        `initial` (their term 4) is from all that is known at birth, `first_survival` (2) from
        surviving the first step, `second_size` (3) from the stage then reached, and `later` (1)
        from everything else. As there, that stage counts as drawn before survival is known.
        """
        chain, drops = self._chain, self._total.step.drops("variance")
        scale, survival = self._scales["variance"], chain.kernel.survival
        first_survival = drops["survival"] + chain.kernel.exit * drops["growth"]
        at_birth = ("trait", "birth", "birth_environment")
        terms = {
            "initial": sum(self.variance.get(kind, 0.0) for kind in at_birth),
            "first_survival": scale * float((chain.cohort * first_survival).sum()),
            "second_size": scale * float((chain.cohort * survival * drops["growth"]).sum()),
        }
        return terms | {"later": self.variance["total"] - sum(terms.values())}

    def __repr__(self) -> str:
        parts = ", ".join(f"{kind} {value:.4g}" for kind, value in self.variance.items())
        return f"<Partition of {self.outcome}; variance: {parts}>"


def partition(model: Life, outcome: str = "lro_raw") -> Partition:
    """Split the luck in "lifespan", "lro" (weighted offspring) or "lro_raw"."""
    return Partition(model, outcome)


def moments_by_state(model: Life, outcome: str = "lro_raw") -> tuple[Array, Array]:
    """The mean and variance of what is still to come, by present state."""
    chain = mortal_chain(model)
    mean, variance = LifetimeTotal(chain, chain.reward(outcome), order=2).by_state
    unit = model.interval if outcome == "lifespan" else 1.0
    return user_axes(model, mean) * unit, user_axes(model, variance) * unit**2
