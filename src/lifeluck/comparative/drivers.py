"""Which vital rates luck is most elastic to: in each model, and across species."""

from collections.abc import Sequence
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd

from lifeluck.base.arrays import Array, stacks
from lifeluck.chain.adjoint import gradient
from lifeluck.chain.rates import RATES, elasticities
from lifeluck.chain.stack import stack
from lifeluck.comparative.bootstrap import Bootstrap
from lifeluck.comparative.kendall import resampled_tau
from lifeluck.comparative.variables import by_group, species_of
from lifeluck.models.model import Model
from lifeluck.questions.rows import labels

VARIANCES = ("lifespan_var", "lro_var", "lro_raw_var")
CELLS = list(product(VARIANCES, RATES))
COLUMNS = [f"{measure}_{rate}" for measure, rate in CELLS]
UNDEFINED = "the measure is 0 or undefined, or has no derivative"


def drivers(models: Sequence[Model]) -> pd.DataFrame:
    """Return a row for each model, measure and rate, with the elasticity summed over stages."""
    found = np.full((len(models), len(VARIANCES), len(RATES)), np.nan)
    for rows in stacks(models, lambda model: model.n_stages, lambda model: model.census):
        with np.errstate(all="ignore"):  # an overflow becomes a note
            found[rows] = _elasticities([models[row] for row in rows])
    values = np.where(np.isfinite(found), found, np.nan).ravel()
    table = pd.DataFrame(labels(models))[["source", "model_id"]]
    table = table.merge(pd.DataFrame(CELLS, columns=["measure", "rate"]), how="cross")
    # What is left of a sum that cancels is rounding, and would rank species by chance.
    return table.assign(
        elasticity=values.round(10) + 0.0, note=np.where(np.isnan(values), UNDEFINED, "")
    )


def _elasticities(models: list[Model]) -> Array:
    chain = stack(models)
    interval = np.ones(len(models))  # an elasticity has no unit
    U, F = chain.survival.U[:, 0], chain.fertility.U[:, 0]
    try:
        found = [elasticities(gradient(chain, name, interval), U, F) for name in VARIANCES]
    except np.linalg.LinAlgError:
        if len(models) == 1:
            return np.full((1, len(VARIANCES), len(RATES)), np.nan)
        return np.concatenate([_elasticities([model]) for model in models])
    return np.stack(found, axis=1).sum(axis=2)


def read_elasticities(path: str | Path) -> pd.DataFrame:
    """Read drivers.csv as a row for each model, without its labels."""
    values = pd.read_csv(path, usecols=["elasticity"], dtype=float, skip_blank_lines=False)
    return pd.DataFrame(values.to_numpy().reshape(-1, len(COLUMNS)), columns=COLUMNS)


def by_species(luck: pd.DataFrame, by_model: pd.DataFrame) -> pd.DataFrame:
    """Take each species' median generation time and elasticities. Both tables match by row."""
    rows = by_model.set_axis(luck.index).assign(
        generation_time=luck["generation_time"].astype(float)
    )
    species = species_of(luck).rename("species")
    grouped = rows[["generation_time", *COLUMNS]].groupby([luck["group"], species])
    table = grouped.median()
    table.insert(0, "n_models", grouped.size())
    return table.reset_index()


def summary(species: pd.DataFrame, bootstrap: Bootstrap) -> pd.DataFrame:
    """Give the median of each elasticity among species, and its trend with generation time."""
    table = []
    for (group, rows), measure in product(by_group(species), VARIANCES):
        rows = rows.set_index("species")
        by_rate = rows[[f"{measure}_{rate}" for rate in RATES]].set_axis(RATES, axis=1).dropna()
        if by_rate.empty:
            continue
        resamples = bootstrap.of(by_rate.index)
        largest = by_rate.abs().idxmax(axis=1)
        for rate in RATES:
            row = {"group": group, "measure": measure, "rate": rate, "n_species": len(by_rate)}
            row["median"], row["low"], row["high"] = resamples.quantile(by_rate[rate], 0.5)
            row["largest"] = (largest == rate).mean()
            trend = resampled_tau(rows, "generation_time", f"{measure}_{rate}", bootstrap)
            row.update(tau=trend.tau, tau_low=trend.low, tau_high=trend.high, note=trend.note)
            table.append(row)
    numbers = ["n_species", "median", "low", "high", "largest", "tau", "tau_low", "tau_high"]
    return pd.DataFrame(table, columns=["group", "measure", "rate", *numbers, "note"])
