"""The share of luck that good and bad years make, in populations screened by their mean matrix.

Screening each year on its own would drop the worst and the best years, which matter most.
"""

import zlib
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from lifeluck.base.errors import InputError
from lifeluck.chain.moments import LifetimeTotal
from lifeluck.chain.stack import stack
from lifeluck.comparative import environments
from lifeluck.comparative.clutch_laws import LAWS, rounded
from lifeluck.comparative.environments import LRO_OUTCOMES, environmental_share, mean_model
from lifeluck.comparative.stacking import alike
from lifeluck.comparative.weather import simulated_estimates
from lifeluck.models.expansions import Environments
from lifeluck.models.model import Model
from lifeluck.screening.funnel import kind_of, screen
from lifeluck.screening.settings import Screening
from lifeluck.sources.record import Record

SAMPLE_SIZES = (25, 100)  # individuals per stage and year, which the databases do not give
MOST_POPULATIONS = 10  # of one species. The 42 long series of humans would take most of the time.
LABELS = [*environments.LABELS, "model_ids", "years", "years_kept"]
SHARES = ["share", "share_kept_years", *(f"share_sampling_{size}" for size in SAMPLE_SIZES)]


def years(
    records: Sequence[Record],
    kept: set[tuple[str, str]],
    settings: Screening,
    min_years: int,
    autocorrelation: float,
) -> pd.DataFrame:
    """How much of the variance in LRO do years make, and how much would sampling error alone?

    Parameters
    ----------
    records : sequence of Record
        All of the study's records, before screening.
    kept : set
        The source and id of each model that passes screening on its own.
    settings : Screening
    min_years, autocorrelation
        As for environments.csv.

    Returns
    -------
    DataFrame
        years.csv (docs/results.md).
    """
    populations = _populations(records, settings, min_years)
    means = [mean_model(population) for population in populations]
    reasons = _screen_means(means, settings)
    counted: Counter[str] = Counter()
    described = []
    behind: dict[str, list[list[Model]]] = {name: [] for name in SHARES}  # each population's years
    for population, mean, reason in zip(populations, means, reasons, strict=True):
        kept_years = [m for m in population if (m.metadata["source"], m.id) in kept]
        row: dict[str, Any] = {name: mean.metadata.get(name) or "" for name in environments.LABELS}
        row["model_ids"] = " ".join(model.id for model in population)
        row.update(years=len(population), years_kept=len(kept_years))
        row["note"] = ""
        if reason:
            row["note"] = f"its mean matrix fails screening: {reason}"
        elif row["species"] and counted[row["species"]] == MOST_POPULATIONS:
            row["note"] = (
                f"it is not computed: its species has {MOST_POPULATIONS} earlier populations"
            )
        else:
            counted[row["species"]] += 1
        described.append(row)
        own = {} if row["note"] else _years_by_share(population, mean, kept_years, row["model_ids"])
        for name in SHARES:
            members = own.get(name, [])
            behind[name].append(members if len(members) >= min_years else [])
    table = pd.DataFrame(described, columns=[*LABELS, "note"])
    table = table.merge(pd.DataFrame({"clutch": [*LAWS]}), how="cross")
    table = table.merge(pd.DataFrame({"outcome": LRO_OUTCOMES}), how="cross")
    for name in SHARES:
        laws = [*LAWS] if name == "share" else ["poisson"]
        table[name] = rounded(_shares(behind[name], laws, autocorrelation).ravel())
    unexplained = table["share"].isna() & (table["note"] == "")
    table.loc[unexplained, "note"] = "LRO does not vary, or some individuals never die"
    return table[[*LABELS, "clutch", "outcome", *SHARES, "note"]]


def _populations(
    records: Sequence[Record], settings: Screening, min_years: int
) -> list[list[Model]]:
    """Group the yearly matrices, without the criteria that an extreme year would fail."""
    lenient = replace(
        settings,
        irreducible=False,
        primitive=False,
        lambda_range=None,
        immortality="ignore",
        max_condition=None,
        childless=True,
        birth="stable",
        outlier_fence=None,
        flagged="keep",
        repeated_means=True,
    )
    dated = [
        record for record in records if kind_of(record) == "mpm" and record.metadata.get("year")
    ]
    passed = screen(
        dated, lenient, skip=lambda step: step in ("some reproduction", "I − U invertible")
    )
    populations = environments.populations([record.model() for record in passed.kept])
    by_year = [environments.one_a_year(population) for population in populations]
    return [population for population in by_year if len(population) >= min_years]


def _screen_means(means: list[Model], settings: Screening) -> list[str]:
    """Give each mean matrix's reason for failing. Its years cannot be corrected for immortality."""
    immortality = "ignore" if settings.immortality == "ignore" else "drop"
    records = []
    for mean in means:
        stages = list(mean.stages) if mean.stages else None
        options = {"clutch": mean.clutch, "census": mean.census}
        records.append(Record(mean.metadata, mean.U, mean.F, mean.interval, stages, options))
    return screen(records, replace(settings, immortality=immortality)).reasons


def _years_by_share(
    population: list[Model], mean: Model, kept_years: list[Model], ids: str
) -> dict[str, list[Model]]:
    """Return the years behind each of `SHARES`. The simulated years differ only by sampling."""
    found = {"share": population}
    if len(kept_years) < len(population):
        found["share_kept_years"] = kept_years
    random = np.random.default_rng(zlib.crc32(ids.encode()))  # A stored table ignores `seed`.
    truth = mean.replace(clutch="poisson", birth=population[0].birth)
    for size in SAMPLE_SIZES:
        sizes = np.full(truth.n_stages, size)
        estimates = simulated_estimates(truth, sizes, len(population), random)
        found[f"share_sampling_{size}"] = list(estimates)
    return found


@np.errstate(all="ignore")
def _shares(populations: list[list[Model]], laws: list[str], autocorrelation: float) -> np.ndarray:
    """Return the years' share of the variance, by population, clutch law and outcome."""
    lives = {}
    for position, population in enumerate(populations):
        if population:
            try:
                lives[position] = Environments.equally_likely(population, autocorrelation)
            except InputError as error:
                raise error.at(f"the years of model {population[0].id}") from None
    positions = list(lives)
    shares = np.full((len(populations), len(LAWS), len(LRO_OUTCOMES)), np.nan)
    for rows in alike(list(lives.values())):
        places = [positions[row] for row in rows]
        chain = stack([lives[place] for place in places])
        for law in laws:
            chain = chain.with_clutch(LAWS[law])
            is_mortal = chain.total(chain.immortal) == 0
            for column, outcome in enumerate(LRO_OUTCOMES):
                total = LifetimeTotal(chain, chain.reward(outcome), order=2)
                share = environmental_share(total.parts("variance"))
                shares[places, [*LAWS].index(law), column] = np.where(is_mortal, share, np.nan)
    return shares
