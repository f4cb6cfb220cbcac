"""Which chance events are to blame: the partition of one life's luck."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from lifeluck.base.arrays import Array, ratio
from lifeluck.base.errors import InputError
from lifeluck.base.measures import KIND_LABELS
from lifeluck.chain.moments import LifetimeTotal
from lifeluck.chain.stack import mortal_chain
from lifeluck.models.expansions import OneLife, one_life
from lifeluck.questions.distribution import checked_count
from lifeluck.questions.results import about, chosen, tidy, unit_of

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

_LABELS = {
    "variance": "Variance of {outcome} ({unit}²)",
    "mu3": "Third central moment of {outcome} ({unit}³)",
    "skewness": "Skewness of {outcome}",
}


def _drawn(result: "Partition | ByAge | ByStage", measure: str) -> tuple[dict, str]:
    """Return the kinds of luck that the outcome can have, and a label for the measure."""
    label = about(chosen(_LABELS, measure, "measure"), result.outcome)
    parts = dict(getattr(result, measure))
    parts.pop("total", None)
    if result.outcome == "lifespan":
        del parts["fecundity"]
    return parts, label


@dataclass(frozen=True)
class ByAge:
    """Each kind of luck at ages 0, 1, ... (in time steps). Luck at birth comes before age 0."""

    age: Array
    variance: dict[str, Array]
    mu3: dict[str, Array]
    skewness: dict[str, Array]
    outcome: str
    interval: float

    def to_frame(self) -> "pd.DataFrame":
        """Return a row for each age and kind of luck: `age, kind, variance, mu3, skewness`."""
        columns = {name: np.transpose([*getattr(self, name).values()]) for name in _LABELS}
        return tidy({"age": self.age, "kind": list(self.variance)}, columns)

    def plot(self, ax: "Axes | None" = None, measure: str = "variance") -> "Axes":
        """Draw each kind of luck against age, for "variance", "mu3" or "skewness"."""
        from lifeluck.plots.results import by_age

        parts, label = _drawn(self, measure)
        series = {KIND_LABELS[kind]: luck for kind, luck in parts.items()}
        return by_age(ax, self.age * self.interval, series, f"{label}, per time step")

    def __repr__(self) -> str:
        return f"<ByAge of {self.outcome}, {len(self.age)} ages: {', '.join(self.variance)}>"


@dataclass(frozen=True)
class ByStage:
    """Each kind of luck by the stage in which it happens. Luck at birth comes before any stage."""

    variance: dict[str, Array]
    mu3: dict[str, Array]
    skewness: dict[str, Array]
    outcome: str
    stages: tuple[str, ...]
    sizes: Array

    def to_frame(self) -> "pd.DataFrame":
        """Return a row for each stage and kind of luck: `stage, kind, variance, mu3, skewness`."""
        columns = {name: np.transpose([*getattr(self, name).values()]) for name in _LABELS}
        return tidy({"stage": self.stages, "kind": list(self.variance)}, columns)

    def plot(self, ax: "Axes | None" = None, measure: str = "variance") -> "Axes":
        """Draw each kind of luck in each stage, for "variance", "mu3" or "skewness"."""
        from lifeluck.plots.results import by_stage

        parts, label = _drawn(self, measure)
        series = {KIND_LABELS[kind]: luck for kind, luck in parts.items()}
        return by_stage(ax, self.stages, self.sizes, series, label)

    def __repr__(self) -> str:
        kinds = ", ".join(self.variance)
        return f"<ByStage of {self.outcome}, {len(self.stages)} stages: {kinds}>"


class Partition:
    """Variance, third central moment and skewness by kind of luck, as `partition` returns them.

    Attributes
    ----------
    outcome : str
    mean : float
        Lifespan is in years.
    variance, mu3, skewness : dict of float
        `total`, and its parts `birth`, `fecundity`, `survival` and `growth`; where they apply,
        also `birth_environment`, `environment` and `trait`. Skewness is NaN if the outcome is
        always 0.

    Examples
    --------
    >>> import lifeluck as ll
    >>> ll.partition(ll.Model([[0.5]], [[1]]))
    <Partition of lro_raw; variance: total 4, birth 0, fecundity 2, survival 2, growth 0>
    """

    def __init__(self, life: OneLife, outcome: str) -> None:
        life = one_life(life)
        self.outcome = outcome
        self._life = life
        self._chain = mortal_chain(life)
        self._total = LifetimeTotal(self._chain, self._chain.reward(outcome), order=3)
        unit = unit_of(life, outcome)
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

    def by_age(self, ages: float) -> ByAge:
        """Return the luck of each of the first `ages` time steps."""
        ages = checked_count(ages, "ages")
        drops = [self._total.step.drops(measure) for measure in _LABELS]
        per_state = np.array([[drop.ravel() for drop in kinds.values()] for kinds in drops])
        luck = np.empty((*per_state.shape[:2], ages))
        cohort = self._chain.cohort
        for age in range(ages):
            luck[..., age] = per_state @ cohort.ravel()
            cohort = self._chain.kernel.push(cohort)
        measures = {
            measure: dict(zip(kinds, values * self._scales[measure], strict=True))
            for measure, kinds, values in zip(_LABELS, drops, luck, strict=True)
        }
        return ByAge(
            np.arange(ages), **measures, outcome=self.outcome, interval=self._life.interval
        )

    def by_stage(self) -> ByStage:
        """Return the luck that happens in each stage, over all ages.

        It is what one time step there adds, times a newborn's expected visits. Each kind of luck
        sums over the stages to its part of the total.
        """
        measures: dict[str, dict[str, Array]] = {}
        for measure in _LABELS:
            measures[measure] = {}
            for kind, drop in self._total.step.drops(measure).items():
                luck = (drop * self._chain.visits).sum(axis=(0, 1))
                measures[measure][kind] = luck * self._scales[measure]
        life = self._life
        return ByStage(**measures, outcome=self.outcome, stages=life.stage_labels, sizes=life.sizes)

    def by_breeding(self) -> dict[str, float]:
        """Split the variance of LRO into two parts, `breeding_or_not` and `among_breeders`.

        If a share p of newborns ever breed, the first is mean² (1 - p) / p: the variance that would
        remain if all breeders had the same LRO. The second is p times the variance among breeders.
        """
        if self.outcome == "lifespan":
            raise InputError('by_breeding splits the outcome "lro_raw" or "lro", not "lifespan"')
        p_breed = float(self._chain.expected(self._chain.ever_breeds, self._chain.cohort)[0])
        total = self.variance["total"]
        between = float(ratio(self.mean**2 * (1 - p_breed), p_breed))
        between = min(max(between, 0.0), total)  # Rounding could put it just outside.
        return {"breeding_or_not": between, "among_breeders": total - between}

    def four_terms(self) -> dict[str, float]:
        """Return the variance as in Eq. 8 of Snyder & Ellner (2018).

        `initial` (their term 4) is from all that is known at birth, `first_survival` (2) from
        surviving the first step, `second_size` (3) from the stage then reached, and `later` (1)
        from everything else. As there, that stage counts as drawn before survival is known.
        """
        chain = self._chain
        drops = self._total.step.drops("variance")
        scale = self._scales["variance"]
        survival = chain.kernel.survival
        first_survival = drops["survival"] + chain.kernel.exit * drops["growth"]
        at_birth = ("trait", "birth", "birth_environment")
        terms = {
            "initial": sum(self.variance.get(kind, 0.0) for kind in at_birth),
            "first_survival": scale * float((chain.cohort * first_survival).sum()),
            "second_size": scale * float((chain.cohort * survival * drops["growth"]).sum()),
        }
        return terms | {"later": self.variance["total"] - sum(terms.values())}

    def to_frame(self) -> "pd.DataFrame":
        """Return a row for the total and for each kind of luck: `kind, variance, mu3, skewness`."""
        columns = {name: np.array([*getattr(self, name).values()]) for name in _LABELS}
        return tidy({"kind": list(self.variance)}, columns)

    def plot(self, ax: "Axes | None" = None, measure: str = "variance") -> "Axes":
        """Draw a bar for each kind of luck, for "variance", "mu3" or "skewness"."""
        from lifeluck.plots.results import by_kind

        return by_kind(ax, *_drawn(self, measure))

    def __repr__(self) -> str:
        parts = ", ".join(f"{kind} {value:.4g}" for kind, value in self.variance.items())
        return f"<Partition of {self.outcome}; variance: {parts}>"


def partition(model: OneLife, outcome: str = "lro_raw") -> Partition:
    """Which chance events make lives differ: birth, survival, growth, fecundity or weather?

    Parameters
    ----------
    model : Model, Environments or Traits
    outcome : {"lro_raw", "lro", "lifespan"}
        Raw LRO (lifetime reproductive output); weighted LRO, in which each offspring counts by
        its own chance of breeding; or lifespan in years.

    Returns
    -------
    Partition
        `variance`, `mu3` (the third central moment) and `skewness`, each a total and its parts.

    Notes
    -----
    A kind of luck is the expected drop in a measure φ of the lifetime total on learning one more
    event (Hernández et al. 2024, section 4.4). By stage, let φ0 hold at a census, φ1 once the
    clutch is known, and φ2 once survival is. With survival s, the birth distribution c and
    N = (I - U)^-1, the sums over all ages are: birth φ - φ0 c, fecundity (φ0 - φ1) N c, survival
    (φ1 - s ∘ φ2) N c, and growth (s ∘ φ2 - φ0 U) N c.

    Examples
    --------
    >>> import lifeluck as ll
    >>> parts = ll.partition(ll.Model([[0.2, 0], [0.4, 0.8]], [[0, 1.5], [0, 0]])).variance
    >>> round(parts["survival"] / parts["total"], 2)
    0.85
    """
    return Partition(model, outcome)
