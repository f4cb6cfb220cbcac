"""Choose the time steps for the test of lasting differences, and what to allow for in them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from lifeluck.base.arrays import Array
from lifeluck.base.notices import Notice, Option
from lifeluck.census.estimator import EFFECTS
from lifeluck.census.expected_offspring import changes_with_age, levels_of
from lifeluck.census.histories import Histories
from lifeluck.census.resemblance import Resemblance


@dataclass(frozen=True)
class TestedSteps:
    """The time steps with known offspring, and their `group`, within which the test shuffles.

    `effects` are those of the `EFFECTS` that were asked for and that vary in the records.
    """

    steps: pd.DataFrame
    effects: tuple[str, ...]
    of_unknown_age: int

    @classmethod
    def of(
        cls, histories: Histories, classes: Array, within: Sequence[str], allow_for: Sequence[str]
    ) -> "TestedSteps":
        for name in allow_for:
            if name not in EFFECTS:
                template = (
                    "{option} takes year, age and sex, not {name!r}. To compare only time steps "
                    "that agree in another column, give {within}"
                )
                options = {"option": Option("allow_for"), "within": Option("within")}
                histories.table.fail(Notice("unknown_effect", template, name=name, **options))
        steps = histories.steps
        keys = [classes, *(_values_of(histories, name) for name in within)]
        group = steps.groupby(keys, dropna=False).ngroup()
        steps = steps[["individual", "state", "offspring", *EFFECTS]]
        steps = steps.assign(time=_time(steps), group=group)
        steps = steps.dropna(subset=["state", "offspring"])
        effects = [name for name in EFFECTS if name in allow_for]
        effects = [name for name in effects if steps[name].nunique() > 1]
        if histories.rows.unit == "age" and "year" in effects:  # The ages stand in for years.
            effects.remove("year")

        left_out = 0
        aged = steps[steps["age"].notna()]
        columns = (aged[name].to_numpy() for name in ("offspring", "group", "age"))
        if "age" in effects and len(aged) < len(steps) and changes_with_age(*columns):
            left_out = steps["individual"].nunique() - aged["individual"].nunique()
            steps = aged
        return cls(steps, tuple(effects), left_out)

    @property
    def some_bred_twice(self) -> bool:
        bred = self.steps["individual"][self.steps["offspring"] > 0]
        return bool(bred.duplicated().any())

    def resemblance(self) -> Resemblance:
        names = ("individual", "group", "offspring", "time")
        individual, group, offspring, time = (self.steps[name].to_numpy() for name in names)
        factors = [levels_of(self.steps[name].to_numpy(float)) for name in self.effects]
        return Resemblance(individual, group, offspring, time, factors)


def _time(steps: pd.DataFrame) -> Array:
    """Return the time steps since the first census; without years, since the individual's first."""
    years = np.unique(steps["year"])
    if len(years) < 2 or np.isnan(years).any():
        return steps.groupby("individual").cumcount().to_numpy()
    return np.round((steps["year"].to_numpy() - years[0]) / np.diff(years).min())


def _values_of(histories: Histories, name: str) -> Array:
    """Return each time step's "fate", "year" or "age", or its code in a column."""
    steps, table = histories.steps, histories.table
    if name == "fate":
        next_stage = 0 if histories.rows.kind == "size" else steps["next"].fillna(-1)
        return (steps["survived"] * (2 + next_stage)).to_numpy()  # 0 is death
    if name in ("year", "age"):
        if steps[name].isna().all():
            table.fail(f"within: the records do not give the {name}")
        return steps[name].to_numpy()
    codes, _ = table.groups(table.heading(name, "within"))
    return codes[steps["position"]]
