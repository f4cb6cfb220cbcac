"""Environmental luck: the yearly matrices of a population as its equally likely environments."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from lifeluck.base.errors import InputError
from lifeluck.models.expansions import Environments
from lifeluck.models.model import Model
from lifeluck.questions.partition import partition

LABELS = ("source", "group", "species", "class", "growth_form", "site")
MEASURES = {"var": "variance", "skew": "skewness", "mu3": "mu3"}
KINDS = ("birth", "birth_environment", "fecundity", "survival", "growth", "environment")
NUMBERS = [
    f"{measure}{suffix}"
    for measure in MEASURES
    for suffix in ("", *(f"_{kind}" for kind in KINDS), "_environmental_share")
]


def populations(models: Sequence[Model], min_years: int) -> Iterator[tuple[list[Model], str]]:
    """A model a year for each study, site and set of stages, with a note on any left out."""
    found: dict[tuple, list[Model]] = {}
    for model in models:
        about = model.metadata
        if about.get("year") and about.get("kind") == "mpm":
            where = tuple(about.get(name) for name in ("source", "species", "study", "site"))
            found.setdefault((*where, model.n_stages, model.stages, model.interval), []).append(
                model
            )
    for members in found.values():
        years: dict[str, Model] = {}
        for model in sorted(members, key=lambda model: model.metadata.get("composite") == "Pooled"):
            years.setdefault(model.metadata["year"], model)
        if len(years) >= min_years:
            extra = len(members) - len(years)
            note = f"{extra} further models of the same years are left out" * bool(extra)
            yield [years[year] for year in sorted(years)], note


def _parts(models: list[Model], autocorrelation: float, outcome: str) -> dict:
    with np.errstate(all="ignore"):
        found = partition(Environments.equally_likely(models, autocorrelation), outcome)
        row: dict = {}
        for prefix, measure in MEASURES.items():
            parts = getattr(found, measure)
            row |= {prefix: parts["total"]} | {f"{prefix}_{kind}": parts[kind] for kind in KINDS}
            share = np.float64(parts["environment"] + parts["birth_environment"]) / parts["total"]
            row[f"{prefix}_environmental_share"] = share
    return row


def environmental_luck(
    models: Sequence[Model], min_years: int, autocorrelation: float
) -> pd.DataFrame:
    """A row for each population and for weighted and raw LRO."""
    table = []
    for members, note in populations(models, min_years):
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
