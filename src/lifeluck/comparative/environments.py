"""Environmental luck: the yearly matrices of a population as its equally likely environments."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from lifeluck.base.arrays import Array, ratio
from lifeluck.base.errors import InputError
from lifeluck.models.expansions import Environments
from lifeluck.models.model import Model
from lifeluck.questions.partition import partition

DESIGN = ("source", "species", "study", "sex", "site", "treatment", "year")
CONTROLS = ("unmanipulated", "control", "ctrl", "untreated", "ambient", "none", "no treatment")
LABELS = ("source", "group", "species", "class", "growth_form", "sex", "site", "treatment")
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


def _parts(models: list[Model], autocorrelation: float, outcome: str) -> dict:
    with np.errstate(all="ignore"):
        found = partition(Environments.equally_likely(models, autocorrelation), outcome)
        row: dict = {}
        for prefix, measure in MEASURES.items():
            parts = getattr(found, measure)
            row |= {prefix: parts["total"]} | {f"{prefix}_{kind}": parts[kind] for kind in KINDS}
            row[f"{prefix}_environmental_share"] = float(environmental_share(parts))
    return row


def environmental_luck(
    models: Sequence[Model], min_years: int, autocorrelation: float
) -> pd.DataFrame:
    """A row for each population and treatment, and for weighted and raw LRO."""
    table = []
    for population in populations([m for m in models if m.metadata.get("kind") == "mpm"]):
        if len(members := one_a_year(population)) < min_years:
            continue
        extra = len(population) - len(members)
        note = f"{extra} further models are left out: means, or of no new year" * bool(extra)
        row = {name: members[0].metadata.get(name) or "" for name in LABELS}
        row |= {"model_ids": " ".join(model.id for model in members), "years": len(members)}
        for outcome in ("lro", "lro_raw"):
            try:
                numbers = _parts(members, autocorrelation, outcome) | {"note": note}
            except InputError as error:
                numbers = {"note": str(error)}
            table.append(row | {"outcome": outcome, "autocorrelation": autocorrelation} | numbers)
    columns = [*LABELS, "model_ids", "years", "outcome", "autocorrelation", *NUMBERS, "note"]
    return pd.DataFrame(table, columns=columns)
