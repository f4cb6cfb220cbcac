"""How much luck in lifespan is lost if perfect detection of marked animals is assumed."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from lifeluck.base.errors import InputError
from lifeluck.census.estimator import Fit
from lifeluck.census.fit import fit_any
from lifeluck.census.recapture.fit import RecaptureFit
from lifeluck.models.model import Model
from lifeluck.papers.cases import Parameters, Parts, Records, Tables, joined
from lifeluck.questions.given import life_course
from lifeluck.questions.intervals import intervals_of, measures_of
from lifeluck.sources.table.reading import read_tables

BREEDER, NON_BREEDER = "breeder", "non-breeder"
SHOWN = ["lifespan_mean", "lifespan_var"]
LONGEST = 30  # time steps, up to which survivorship is tabulated
POSTERIOR = {  # the published name of each rate and level
    "phiB": ("survival", BREEDER),
    "phiNB": ("survival", NON_BREEDER),
    "psiBNB": ("move", f"{BREEDER} to {NON_BREEDER}"),
    "psiNBB": ("move", f"{NON_BREEDER} to {BREEDER}"),
    "pB": ("detection", BREEDER),
    "pNB": ("detection", NON_BREEDER),
}
ENDS = ["estimate", "low", "high"]
COLUMNS = {
    "missed_luck": ["basis", "unit", "measure", *ENDS, "share_missed"],
    "missed_rates": ["basis", "rate", "level", *ENDS],
    "missed_survivorship": ["basis", "unit", "age", "alive"],
}


@dataclass(frozen=True)
class Study:
    """`unit` is what the occasions count, and `options` are those of `fit`."""

    unit: str
    options: dict[str, Any]


STUDIES = {
    "dippers": Study("years", {"merge": {"1": "adult"}, "birth": "adult"}),
    # Its occasions are unevenly spaced years, which the source takes as equal steps.
    "shearwaters": Study(
        "occasions", {"merge": {"1": BREEDER, "2": NON_BREEDER}, "birth": NON_BREEDER}
    ),
}


def tables(parameters: Parameters, records: Records, seed: int) -> Tables:
    columns = {name: ["organism", *own] for name, own in COLUMNS.items()}
    return joined(_all_organisms(parameters, seed), columns)


def _all_organisms(parameters: Parameters, seed: int) -> Parts:
    files = dict(parameters["files"])
    posterior = files.pop("shearwater_posterior", None)
    for organism, path in files.items():
        if organism not in STUDIES:
            raise InputError(f"files.{organism} is unknown: use {', '.join(STUDIES)}")
        published = _posterior(posterior) if posterior and organism == "shearwaters" else None
        compared = _compared(path, STUDIES[organism], published, parameters["draws"], seed)
        for name, table in compared.items():
            yield name, table.assign(organism=organism, unit=STUDIES[organism].unit)


def _compared(
    path: str, study: Study, posterior: pd.DataFrame | None, draws: int, seed: int
) -> Tables:
    fit = fit_any(path, detection="stage", **study.options)
    assert isinstance(fit, RecaptureFit)
    fits = {"recapture": fit, "always_seen": _as_always_seen(fit, study)}
    luck = [_luck(own.draws(draws, seed), own.model).assign(basis=x) for x, own in fits.items()]
    rates = [fit.rates.assign(basis="recapture")]
    if posterior is not None:
        luck.append(_luck(_models(posterior), None).assign(basis="published"))
        published = intervals_of(posterior[list(POSTERIOR)])
        published[["rate", "level"]] = list(POSTERIOR.values())
        rates.append(published.assign(basis="published"))
    measures = pd.concat(luck, ignore_index=True)
    with_detection = measures["measure"].map(luck[0].set_index("measure")["estimate"])
    missed = 1 - measures["estimate"] / with_detection
    return {
        "missed_luck": measures.assign(
            share_missed=missed.where(measures["basis"] == "always_seen")
        ),
        "missed_rates": pd.concat(rates),
        "missed_survivorship": pd.concat(
            _survivorship(own.model).assign(basis=basis) for basis, own in fits.items()
        ),
    }


def _as_always_seen(fit: RecaptureFit, study: Study) -> Fit:
    """Count the same histories: a bird dies when last seen, and keeps its stage across a gap."""
    stages = fit.model.stages
    birth = study.options["birth"]
    return fit_any(fit.sightings(), stages=stages, birth=birth, gaps="fill", blank_is_zero=True)


def _luck(draws: Iterable[Model], best: Model | None) -> pd.DataFrame:
    """Return the measures of lifespan. Without a `best` model, the estimate is the median."""
    estimate = None if best is None else measures_of([best]).iloc[0]
    return intervals_of(measures_of(draws)[SHOWN], estimate)


def _survivorship(model: Model) -> pd.DataFrame:
    course = life_course(model, LONGEST + 1)
    return pd.DataFrame({"age": course["age"], "alive": course["survivorship"]})


def _posterior(path: str) -> pd.DataFrame:
    chains = [table.to_frame() for table in read_tables(path, known=POSTERIOR)]
    chains = [chain for chain in chains if set(POSTERIOR) <= set(chain)]
    if not chains:
        raise InputError(f"{path} has no table with the columns {', '.join(POSTERIOR)}")
    return pd.concat(chains, ignore_index=True)


def _models(posterior: pd.DataFrame) -> Iterable[Model]:
    """Yield a model for each draw. Survival goes by the stage that is left."""
    for draw in posterior.itertuples():
        moves = np.array([[1 - draw.psiBNB, draw.psiNBB], [draw.psiBNB, 1 - draw.psiNBB]])
        yield Model(moves * [draw.phiB, draw.phiNB], np.zeros((2, 2)), birth=[0, 1])
