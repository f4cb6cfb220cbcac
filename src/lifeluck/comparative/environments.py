"""Environmental luck: the yearly matrices of a population as its equally likely environments."""

from collections.abc import Mapping, Sequence
from operator import attrgetter
from typing import Any

import numpy as np
import pandas as pd

from lifeluck.base.arrays import Array, ratio, stacks
from lifeluck.base.errors import InputError
from lifeluck.chain.moments import LifetimeTotal
from lifeluck.chain.stack import mortal_chain, stack
from lifeluck.models.expansions import Environments
from lifeluck.models.model import Model

DESIGN = ("source", "species", "study", "sex", "site", "treatment", "year")
CONTROLS = ("unmanipulated", "control", "ctrl", "untreated", "ambient", "none", "no treatment")
LABELS = ("source", "group", "species", "class", "growth_form", "sex", "site", "treatment")
OUTCOMES = ("lro", "lro_raw")
MEASURES = {"var": "variance", "skew": "skewness", "mu3": "mu3"}
KINDS = ("birth", "birth_environment", "fecundity", "survival", "growth", "environment")
NUMBERS = [
    f"{measure}{suffix}"
    for measure in MEASURES
    for suffix in ("", *(f"_{kind}" for kind in KINDS), "_environmental_share")
]


def is_control(treatment: str | None) -> bool:
    return str(treatment).strip().casefold() in CONTROLS


def populations(models: Sequence[Model]) -> list[list[Model]]:
    """The models that share their stages, interval and all of `DESIGN` but the year."""
    found: dict[tuple, list[Model]] = {}
    for model in models:
        about = [model.metadata.get(name) or "" for name in DESIGN if name != "year"]
        key = (*about, model.n_stages, model.stages, model.interval, model.census)
        found.setdefault(key, []).append(model)
    return list(found.values())


def one_a_year(members: Sequence[Model]) -> list[Model]:
    """The first model of each year, in order. A single plot's goes before one of pooled plots."""
    years: dict[str, Model] = {}
    for model in sorted(members, key=lambda model: model.metadata.get("composite") == "Pooled"):
        if (year := model.metadata.get("year")) and model.metadata.get("composite") != "Mean":
            years.setdefault(str(year), model)
    return [years[year] for year in sorted(years)]


def mean_model(models: Sequence[Model]) -> Model:
    """The mean of the matrices, with the first's other settings."""
    U, F = np.mean([[model.U, model.F] for model in models], axis=0)
    return models[0].replace(U=U, F=F, birth=Environments.equally_likely(models).birth)


def environmental_share(parts: Mapping[str, Any]) -> Array:
    """Of a partition's total: that of the environment at birth, and of all later ones."""
    return ratio(parts["birth_environment"] + parts["environment"], parts["total"], np.nan)


def _parts(lives: list[Environments], outcome: str) -> list[dict[str, Any]]:
    """The numbers of each of some lives of one shape, or a note on why it has none."""
    try:
        chain = stack(lives) if len(lives) > 1 else mortal_chain(lives[0])
        if chain.immortal.any():
            raise InputError("some never die")
        total = LifetimeTotal(chain, chain.reward(outcome), order=3)
    except InputError as error:
        if len(lives) == 1:
            return [{"note": str(error)}]
        return [row for life in lives for row in _parts([life], outcome)]
    found: dict[str, Array] = {}
    for prefix, measure in MEASURES.items():
        parts = total.parts(measure)
        if measure == "skewness":
            parts = {kind: np.where(total.moments[0], v, np.nan) for kind, v in parts.items()}
        found |= {prefix: parts["total"]} | {f"{prefix}_{kind}": parts[kind] for kind in KINDS}
        found[f"{prefix}_environmental_share"] = environmental_share(parts)
    return [dict(zip(found, row, strict=True)) for row in np.transpose([*found.values()]).tolist()]


def environmental_luck(
    models: Sequence[Model], min_years: int, autocorrelation: float
) -> pd.DataFrame:
    """A row for each population and treatment, and for weighted and raw LRO."""
    table: list[dict[str, Any]] = []
    lives, places = [], []
    for population in populations([m for m in models if m.metadata.get("kind") == "mpm"]):
        if len(members := one_a_year(population)) < min_years:
            continue
        extra = len(population) - len(members)
        note = f"{extra} further models are left out: means, or of no new year" * bool(extra)
        row = {name: members[0].metadata.get(name) or "" for name in LABELS}
        row |= {"model_ids": " ".join(model.id for model in members), "years": len(members)}
        try:
            lives.append(Environments.equally_likely(members, autocorrelation))
            places.append(len(table))
        except InputError as error:
            note = str(error)
        row |= {"autocorrelation": autocorrelation, "note": note}
        table += [row | {"outcome": outcome} for outcome in OUTCOMES]
    shapes = attrgetter("n_stages", "census")
    for rows in stacks(lives, lambda life: life.n_stages * life.n_environments, shapes):
        for offset, outcome in enumerate(OUTCOMES):
            with np.errstate(all="ignore"):
                found = _parts([lives[k] for k in rows], outcome)
            for k, numbers in zip(rows, found, strict=True):
                table[places[k] + offset] |= numbers
    columns = [*LABELS, "model_ids", "years", "outcome", "autocorrelation", *NUMBERS, "note"]
    return pd.DataFrame(table, columns=columns)
