"""Which models a contrast sets against each other."""

from collections.abc import Sequence
from dataclasses import dataclass

from lifeluck.base.errors import InputError
from lifeluck.comparative.environments import DESIGN, is_control
from lifeluck.models.model import Model

# The models of each population, by their treatment, site or year
Groups = dict[tuple[tuple[str, str], ...], dict[str, list[Model]]]


@dataclass(frozen=True)
class Side:
    """One side of a contrast, which is the mean of its models."""

    name: str
    models: Sequence[Model]


@dataclass(frozen=True)
class Pair:
    """The second side is compared with the first. It has no models if there is nothing to compare.

    `by` is the column in which they differ, if they were chosen by one.
    """

    first: Side
    second: Side
    population: str = ""
    by: str = ""

    @property
    def models(self) -> list[Model]:
        return [*self.first.models, *self.second.models]

    @property
    def title(self) -> str:
        difference = " minus ".join(side.name for side in (self.second, self.first) if side.name)
        return f"{self.population}: {difference}" if self.population else difference


def pair_of(first: Model, second: Model) -> Pair:
    """Return the pair of two models, named by their ids."""
    return Pair(Side(first.id, [first]), Side(second.id, [second]))


def pairs_by(models: Sequence[Model], by: str) -> list[Pair]:
    """Within each population, pair the control with each other value of the column `by`."""
    if not any(model.metadata.get(by) for model in models):
        raise InputError(f"--by {by}: the file has no column {by}. Give --id A --id B")
    groups = _grouped(models, by, averaged=["year"])
    if all(len(levels) == 1 for levels in groups.values()):  # No site has two to compare.
        groups = _grouped(models, by, averaged=["year", "site"])
    pairs = []
    for population, levels in groups.items():
        about = dict(population)
        names = [about[name] for name in ("species", "site", "treatment") if about.get(name)]
        sides = [Side(level, _without_means(own)) for level, own in levels.items()]
        control, *others = sorted(sides, key=lambda side: not is_control(side.name))
        for other in others or [Side("", [])]:
            pairs.append(Pair(control, other, ", ".join(names), by))
    return pairs


def _grouped(models: Sequence[Model], by: str, averaged: Sequence[str]) -> Groups:
    fixed = [name for name in DESIGN if name != by and name not in averaged]
    groups: Groups = {}
    for model in models:
        population = tuple((name, str(model.metadata.get(name) or "")) for name in fixed)
        level = str(model.metadata.get(by) or f"no {by}")
        groups.setdefault(population, {}).setdefault(level, []).append(model)
    return groups


def _without_means(models: list[Model]) -> list[Model]:
    """Leave out a mean matrix, which a database may list beside those that it averages."""
    return [model for model in models if model.metadata.get("composite") != "Mean"] or models
