"""One fate of `lucky_few`: the lives of those who will be Lucky, or of those who will not."""

from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
import scipy

from lifeluck.base.arrays import Array, ratio
from lifeluck.chain.counted import Counted
from lifeluck.chain.stack import user_axes
from lifeluck.models.expansions import Life
from lifeluck.questions.distribution import checked_count
from lifeluck.questions.results import Columns

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes


def by_stage(values: Array) -> Array:
    """Sum over everything but the stage."""
    return values.reshape(-1, values.shape[-1]).sum(axis=0)


class Fate:
    """The lives of those who will die Lucky, or of those who will not.

    Arrays by state have the count so far as their first axis. For a set of states, the count
    is 1 once an earlier census found the individual there.
    """

    def __init__(self, model: Life, counted: Counted, threshold: int, name: str) -> None:
        self._model = model
        self._counted = counted
        self._threshold = threshold
        self._name = name
        reached = np.arange(counted.cap + 1) >= threshold
        final_counts = np.where(reached if name == "Lucky" else ~reached, 1.0, 0.0)
        self._final_counts = final_counts
        self._if_dying = self._counted.if_dying(final_counts)
        chance = self._counted.rows(self._if_dying * self._counted.kernel.exit)
        self._chance = np.clip(chance, 0, 1)
        self.probability = float((self._chance * self._counted.cohort).sum())

    @property
    def chance(self) -> Array:
        """The chance of this fate by count and present state."""
        return user_axes(self._model, self._chance)

    @property
    def birth(self) -> Array:
        """The distribution of the state at birth."""
        born = (self._chance * self._counted.cohort)[0]
        return user_axes(self._model, ratio(born, self.probability))

    @property
    def death(self) -> Array:
        """The distribution of the final count and of the state at the last census."""
        deaths = self._counted.all_deaths * self._final_counts.reshape(-1, 1, 1, 1)
        return user_axes(self._model, ratio(deaths, self.probability))

    @cached_property
    def kernel(self) -> "scipy.sparse.csr_array":
        """U given this fate, over the states of `chance.ravel()`."""
        chance = self._chance.ravel()
        kernel = (scipy.sparse.diags_array(chance) @ self._counted.sparse()).tocsr()
        kernel.data = ratio(kernel.data, chance[kernel.indices])  # 1 / chance could overflow
        return kernel

    @cached_property
    def _per_state(self) -> Array:
        """The chance of this fate, and its products with size, survival and growth in a step."""
        sizes = self._model.sizes
        chance = self._chance
        survives = self._counted.pull(chance)
        growth = self._counted.pull(chance * sizes) - survives * sizes
        return np.array([chance, chance * sizes, survives, growth])

    def by_age(self, ages: float) -> Columns:
        """Return survivorship, mean size, survival and survivors' growth at ages 0, 1, ..."""
        sums = self._counted.by_age(self._per_state, checked_count(ages, "ages"))
        alive, size, survives, growth = sums
        columns = {
            "age": np.arange(len(alive)),
            "survivorship": ratio(alive, self.probability),
            "size": ratio(size, alive),
            "survival": ratio(survives, alive),
            "growth": ratio(growth, survives),
        }
        return Columns(columns, self._model)

    def by_size(self, until_lucky: bool = False) -> Columns:
        """Return expected visits, survival and survivors' growth by stage, over the whole life.

        With `until_lucky`, only the steps before the count reaches its threshold are taken.
        """
        counts = slice(self._threshold if until_lucky else None)
        over_life = (self._per_state * self._counted.visits)[:, counts]
        alive, _, survives, growth = map(by_stage, over_life)
        columns = {
            "size": self._model.sizes,
            "visits": ratio(alive, self.probability),
            "survival": ratio(survives, alive),
            "growth": ratio(growth, survives),
        }
        return Columns(columns, self._model)

    def to_frame(self) -> "pd.DataFrame":
        """Return `by_size` as a table."""
        return self.by_size().to_frame()

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the expected number of censuses in each stage."""
        return self.by_size().plot(ax)

    def __repr__(self) -> str:
        return f"<Fate: {self._name}, with chance {self.probability:.4g}>"
