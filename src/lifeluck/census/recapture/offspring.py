"""The offspring of each stage: from the occasions at which individuals were seen, or as given."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
import scipy

from lifeluck.base.arrays import Array
from lifeluck.base.errors import InputError
from lifeluck.base.notices import Notice, Option
from lifeluck.census.clutches import closest_to_observed, fitted_clutches, next_largest
from lifeluck.census.codes import folded
from lifeluck.census.recapture.captures import Captures
from lifeluck.models.clutch import Clutch, Poisson, clutch_law
from lifeluck.models.stages import quoted_list

BUNDLES = 2000  # Beyond this many, individuals are resampled in bundles, which is as good.


class GivenOffspring:
    """Mean offspring that the user gives by stage. Stages that are not named have none."""

    def __init__(self, fecundity: Any, stages: list[str], clutch: str | Clutch) -> None:
        self.law = Poisson() if clutch == "observed" else clutch_law(clutch)
        if not hasattr(fecundity, "items"):
            values = np.asarray(fecundity)
            if values.ndim == 0:  # One number holds for all stages.
                values = np.full(len(stages), fecundity)
            if len(values) != len(stages):
                raise InputError(f"fecundity has {len(values)} entries for {len(stages)} stages")
            fecundity = dict(zip(stages, values.tolist(), strict=True))
        self.means = _by_stage(fecundity, stages)

    def estimate(self) -> tuple[Array, Clutch]:
        return self.means, self.law

    def draw(self, random: np.random.Generator) -> tuple[Array, Clutch]:
        return self.estimate()


def _by_stage(fecundity: Mapping[Any, Any], stages: list[str]) -> Array:
    means = np.zeros(len(stages))
    names = [folded(stage) for stage in stages]
    for stage, mean in fecundity.items():
        if folded(stage) not in names:
            raise InputError(
                Notice(
                    "unknown_stage",
                    "{option} names no stage of the histories, which are {stages}",
                    option=Option("fecundity", {stage: mean}),
                    stages=quoted_list(stages),
                )
            )
        number = pd.to_numeric(pd.Series([mean], dtype=object), errors="coerce").iloc[0]
        if not 0 <= number < np.inf:
            raise InputError(f'the fecundity of stage "{stage}" must be 0 or more, not {mean!r}')
        means[stages.index(stage) if stage in stages else names.index(folded(stage))] = number
    return means


class ObservedOffspring:
    """The clutches that were seen in each stage. Draws resample the individuals."""

    def __init__(self, captures: Captures, clutches: pd.DataFrame, clutch: str | Clutch) -> None:
        n = len(captures.stages)
        known = np.bincount(clutches["stage"], minlength=n)
        if not known.all():
            raise InputError(
                Notice(
                    "no_known_clutch",
                    'the offspring of stage "{stage}" are never known. An empty cell is unknown. '
                    "If it means none, give {zero}",
                    stage=captures.stages[known.argmin()],
                    zero=Option("blank_is_zero", True),
                )
            )
        beyond = clutches.groupby("stage")["offspring"].agg(next_largest).to_numpy()
        self._sizes = np.unique(np.append(clutches["offspring"], beyond))
        self.law = closest_to_observed(self._sizes) if clutch == "observed" else clutch
        cell = np.searchsorted(self._sizes, clutches["offspring"]) * n + clutches["stage"]
        bundle = pd.factorize(clutches["history"])[0] % BUNDLES
        shape = (len(self._sizes) * n, bundle.max() + 1)
        self._by_bundle = scipy.sparse.csr_array((np.ones(len(cell)), (cell, bundle)), shape)
        self._counts = self._by_bundle.sum(axis=1).reshape(-1, n)
        self._smallest = (self._counts > 0).argmax(axis=0)
        self._beyond = np.searchsorted(self._sizes, beyond)

    def estimate(self) -> tuple[Array, Clutch]:
        return fitted_clutches(self._sizes, self._counts, self.law)

    def draw(self, random: np.random.Generator) -> tuple[Array, Clutch]:
        """Resample. As in the fit by counting, each stage gains a small and a large clutch."""
        weights = random.standard_exponential(self._by_bundle.shape[1])
        counts = (self._by_bundle @ weights).reshape(self._counts.shape)
        stages = np.arange(counts.shape[1])
        small, large = random.standard_exponential((2, len(stages)))
        counts[self._smallest, stages] += small
        counts[self._beyond, stages] += large * 2 * random.integers(2)
        return fitted_clutches(self._sizes, counts, self.law)
