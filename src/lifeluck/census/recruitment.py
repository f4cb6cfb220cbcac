"""From the offspring that were counted (eggs, seeds, fledglings) to the recruits that they give."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from lifeluck.base.arrays import Array, ratio
from lifeluck.base.errors import InputError
from lifeluck.base.notices import Notice, Option
from lifeluck.models.clutch import (
    Bernoulli,
    Breeding,
    Clutch,
    ClutchTable,
    Fixed,
    NegativeBinomial,
    Poisson,
)
from lifeluck.models.model import Model

OBSERVED = "observed"
APART = 1.25  # Offspring and recruits that differ by this factor get a note.
FAR_FEWER = 1.8  # Recruits that are fewer by this factor get a warning.
FAR_MORE = 5.0  # More recruits may be immigrants, whom λ rightly leaves out, so this bar is higher.


def checked_recruitment(value: Any) -> float | str | None:
    """Return the option `recruitment` as None, "observed" or a chance."""
    if value is None or value == OBSERVED:
        return value
    try:
        chance = np.nan if isinstance(value, bool) else float(value)
    except (TypeError, ValueError):
        chance = np.nan
    if not 0 < chance <= 1:
        template = '{option} must be "observed", or a chance above 0 and up to 1, not {value!r}'
        raise InputError(
            Notice("bad_recruitment", template, option=Option("recruitment"), value=value)
        )
    return chance


def thinned(model: Model, chance: float) -> Model:
    """Return the model in which each offspring is kept with this chance."""
    if chance == 1:
        return model
    law = thinned_law(model.clutch, model.F.sum(axis=0), chance)
    return model.replace(F=model.F * chance, clutch=law)


def thinned_law(law: Clutch, mean: Array, chance: float) -> Clutch:
    """Return the law of what is kept from clutches that have this law and these means by stage."""
    if isinstance(law, Poisson | NegativeBinomial | Bernoulli):
        return law  # Thinning changes only the mean of these.
    if isinstance(law, Breeding):
        of_breeders = thinned_law(law.law, ratio(mean, law.probability), chance)
        return law if of_breeders is law.law else Breeding(law.probability, of_breeders)
    if isinstance(law, Fixed):
        law = ClutchTable(law.pmf(mean, int(law.counts(mean).max())))
    if isinstance(law, ClutchTable):
        return ClutchTable(law.pmf(mean * chance, len(law.probabilities) - 1))
    template = "{option} cannot be applied to a clutch law of your own"
    raise InputError(Notice("law_not_thinned", template, option=Option("recruitment")))


@dataclass(frozen=True)
class Recruitment:
    """The recruits in the records, and the offspring of the time steps before them.

    Both are by individual. `offspring_while_recruiting` leaves out the time steps after the last
    recruit, when a study may have stopped marking new individuals.
    """

    recruits: Array
    offspring: Array
    offspring_while_recruiting: float

    @classmethod
    def of(cls, steps: pd.DataFrame, classes: Array) -> "Recruitment":
        """Count them in some time steps. An unknown clutch counts as the mean of its class."""
        offspring = steps["offspring"].fillna(steps["offspring"].groupby(classes).transform("mean"))
        offspring = offspring.fillna(0) * steps["weight"]
        # A stage-fate table lists a recruit in the time step of its birth, without a stage.
        listed_at_birth = steps["birth"].notna() & steps["state"].isna()
        if listed_at_birth.any():
            is_recruit = listed_at_birth
            followed = steps["survived"].notna()
            last_birth = steps["census"][is_recruit].max()
        else:
            is_recruit = steps["birth"].notna() & (steps["census"] > steps["census"].min())
            followed = (steps["ahead"] > 0) & (steps["census"] < steps["census"].max())
            last_birth = steps["census"][is_recruit].max() - 1
        return cls(
            recruits=np.bincount(steps["individual"], is_recruit * steps["weight"]),
            offspring=np.bincount(steps["individual"], offspring.where(followed, 0)),
            offspring_while_recruiting=offspring[followed & (steps["census"] <= last_birth)].sum(),
        )

    def chance(self, weights: Array) -> float:
        """Return the recruits over the offspring, but at most 1, with weights on individuals."""
        return min(float(weights @ self.recruits / (weights @ self.offspring)), 1.0)

    def disagree(self, factor: float, chance: float = 1.0) -> bool:
        """Return whether offspring times `chance` and recruits differ clearly, by this factor."""
        recruits = self.recruits.sum()
        most = self.offspring.sum() * chance
        least = self.offspring_while_recruiting * chance
        if recruits == 0 or most == 0:
            return False
        nearest = np.clip(recruits, least, most)
        clear = abs(recruits - nearest) > 4 * np.sqrt(recruits + nearest)
        return bool(clear and not recruits / factor < nearest < recruits * factor)

    def far_apart(self, chance: float = 1.0) -> bool:
        """Return whether the recruits are so far from the offspring times `chance` as to warn."""
        more_recruits = self.recruits.sum() > chance * self.offspring.sum()
        return self.disagree(FAR_MORE if more_recruits else FAR_FEWER, chance)

    def totals(self) -> dict[str, int]:
        return {"offspring": round(self.offspring.sum()), "recruits": round(self.recruits.sum())}
