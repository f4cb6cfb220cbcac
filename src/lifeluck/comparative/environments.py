"""Environmental luck: the yearly matrices of a population as its equally likely environments."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from lifeluck.base.arrays import Array, ratio
from lifeluck.base.errors import InputError
from lifeluck.base.measures import PARTITIONED
from lifeluck.chain.moments import LifetimeTotal
from lifeluck.chain.stack import mortal_chain, stack
from lifeluck.comparative.stacking import alike
from lifeluck.models.expansions import Environments
from lifeluck.models.model import Model

DESIGN = ("source", "species", "study", "sex", "site", "treatment", "year")
CONTROLS = ("unmanipulated", "control", "ctrl", "untreated", "ambient", "none", "no treatment")
LABELS = ("source", "group", "species", "class", "growth_form", "sex", "site", "treatment")
LRO_OUTCOMES = ("lro", "lro_raw")
# The kinds of luck, in the order in which their events happen
IN_ORDER = ("birth", "birth_environment", "fecundity", "survival", "growth", "environment")
NUMBERS = [
    f"{measure}{suffix}"
    for measure in PARTITIONED
    for suffix in ("", *(f"_{kind}" for kind in IN_ORDER), "_environmental_share")
]


def is_control(treatment: str | None) -> bool:
    """Return True if a treatment's label says that nothing was done."""
    return str(treatment).strip().casefold() in CONTROLS


def populations(models: Sequence[Model]) -> list[list[Model]]:
    """Group the models that share their stages, time step and all of `DESIGN` but the year."""
    found: dict[tuple, list[Model]] = {}
    for model in models:
        about = [model.metadata.get(name) or "" for name in DESIGN if name != "year"]
        key = (*about, model.n_stages, model.stages, model.interval, model.census)
        found.setdefault(key, []).append(model)
    return list(found.values())


def one_a_year(members: Sequence[Model]) -> list[Model]:
    """Choose one model for each year, in order. A single plot's is preferred to pooled plots'."""
    years: dict[str, Model] = {}
    for model in sorted(members, key=lambda model: model.metadata.get("composite") == "Pooled"):
        year = model.metadata.get("year")
        if year and model.metadata.get("composite") != "Mean":
            years.setdefault(str(year), model)
    return [years[year] for year in sorted(years)]


def mean_model(models: Sequence[Model]) -> Model:
    """Return the model of the mean matrices. Its other settings are those of the first model."""
    U, F = np.mean([[model.U, model.F] for model in models], axis=0)
    return models[0].replace(U=U, F=F, birth=Environments.equally_likely(models).birth)


def environmental_share(parts: Mapping[str, Any]) -> Array:
    """Return the share of a partition's total that the environment makes, at birth and later."""
    return ratio(parts["birth_environment"] + parts["environment"], parts["total"], np.nan)


def environmental_luck(
    models: Sequence[Model], min_years: int, autocorrelation: float
) -> pd.DataFrame:
    """Return environments.csv: a row for each population, for weighted and for raw LRO."""
    described: list[dict[str, Any]] = []  # the labels of each population
    lives = {}  # by position in `described`
    for population in populations([m for m in models if m.metadata.get("kind") == "mpm"]):
        years = one_a_year(population)
        if len(years) < min_years:
            continue
        row: dict[str, Any] = {name: years[0].metadata.get(name) or "" for name in LABELS}
        row["model_ids"] = " ".join(model.id for model in years)
        row.update(years=len(years), autocorrelation=autocorrelation, note="")
        left_out = len(population) - len(years)
        if left_out:
            why = "they are means, or their year is unknown or already has a model"
            row["note"] = f"{left_out} further models are left out: {why}"
        try:
            lives[len(described)] = Environments.equally_likely(years, autocorrelation)
        except InputError as error:
            row["note"] = str(error)
        described.append(row)
    partitions = {
        outcome: dict(zip(lives, _partition_each(list(lives.values()), outcome), strict=True))
        for outcome in LRO_OUTCOMES
    }
    table = [
        row | {"outcome": outcome} | partitions[outcome].get(position, {})
        for position, row in enumerate(described)
        for outcome in LRO_OUTCOMES
    ]
    columns = [*LABELS, "model_ids", "years", "outcome", "autocorrelation", *NUMBERS, "note"]
    return pd.DataFrame(table, columns=columns)


def _partition_each(lives: Sequence[Environments], outcome: str) -> list[dict[str, Any]]:
    """Return the `NUMBERS` of each life, or a `note` on why it has none."""
    found: list[dict[str, Any]] = [{} for _ in lives]
    for rows in alike(lives):
        with np.errstate(all="ignore"):
            partitions = _partition_stack([lives[row] for row in rows], outcome)
        for row, partition in zip(rows, partitions, strict=True):
            found[row] = partition
    return found


def _partition_stack(lives: list[Environments], outcome: str) -> list[dict[str, Any]]:
    """Partition lives of one shape together. If any fails, take them one at a time."""
    try:
        chain = stack(lives) if len(lives) > 1 else mortal_chain(lives[0])
        if chain.immortal.any():
            raise InputError("some never die")
        total = LifetimeTotal(chain, chain.reward(outcome), order=3)
    except InputError as error:
        if len(lives) == 1:
            return [{"note": str(error)}]
        return [_partition_stack([life], outcome)[0] for life in lives]
    has_offspring = total.moments[0] != 0
    columns: dict[str, Array] = {}
    for prefix, statistic in PARTITIONED.items():
        parts = total.parts(statistic)
        if statistic == "skewness":
            parts = {kind: np.where(has_offspring, part, np.nan) for kind, part in parts.items()}
        columns[prefix] = parts["total"]
        for kind in IN_ORDER:
            columns[f"{prefix}_{kind}"] = parts[kind]
        columns[f"{prefix}_environmental_share"] = environmental_share(parts)
    rows = np.column_stack(list(columns.values())).tolist()
    return [dict(zip(columns, row, strict=True)) for row in rows]
