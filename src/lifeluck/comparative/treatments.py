"""What treatments do to luck: manipulated matrices against the controls of their own study."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import product

import numpy as np
import pandas as pd

from lifeluck.base.arrays import ratio
from lifeluck.comparative.bootstrap import Bootstrap
from lifeluck.comparative.environments import is_control
from lifeluck.comparative.variables import by_group, species_of
from lifeluck.questions.table import luck_table
from lifeluck.screening.funnel import screen
from lifeluck.screening.settings import Screening
from lifeluck.sources.record import Record

COMPARED = ["lambda", "lifespan_mean", "lifespan_var", "lro_raw_mean", "lro_raw_var", "lro_var"]
COMPARED += ["opportunity"]
RATIOS = [f"{measure}_ratio" for measure in COMPARED]
LABELS = ["source", "model_id", "group", "species", "treatment"]
MOST_IDS = 100  # of the controls that a row lists
# What a control must share with a manipulated matrix, from the closest match down
MATCHES = {"site and year": ("site", "year"), "year": ("year",), "site": ("site",)}
SUBSETS = {
    "all": lambda pairs: pairs,
    "same site and year": lambda pairs: pairs[pairs["matched_on"] == "site and year"],
    "lower lambda": lambda pairs: pairs[pairs["lambda_ratio"] < 1 - 1e-9],
    "higher lambda": lambda pairs: pairs[pairs["lambda_ratio"] > 1 + 1e-9],
}


def treatments(records: Callable[[], Iterable[Record]], settings: Screening) -> pd.DataFrame:
    """Divide the measures of each manipulated matrix by the medians of its controls.

    Both are screened as the study's own models are, but for treatment and for λ, which a treatment
    may change.
    """
    chosen = of_experiments(records)
    screened = screen(chosen, replace(settings, treatment=None, lambda_range=None))
    luck = luck_table([record.model() for record in screened.kept])
    luck["opportunity"] = ratio(luck["lro_raw_var"], luck["lro_raw_mean"] ** 2, np.nan)
    measured = list(zip(screened.kept, luck[COMPARED].to_numpy(float), strict=True))
    controls: dict[tuple, dict[str, np.ndarray]] = {}
    for record, values in measured:
        if not is_treated(record):
            for key in matching_keys(record):
                controls.setdefault(key, {})[record.id] = values
    typical = {key: _typical(found) for key, found in controls.items()}
    table = []
    kept = iter(measured)
    for record, verdict in zip(chosen, screened.verdicts, strict=True):
        row = verdict | {"treatment": record.metadata["treatment"], "note": verdict["reason"]}
        if verdict["kept"]:
            corrected_record, values = next(kept)
            row |= _against_controls(corrected_record, values, typical)
        if is_treated(record):
            table.append(row)
    return pd.DataFrame(table, columns=[*LABELS, "control_ids", "matched_on", *RATIOS, "note"])


def of_experiments(records: Callable[[], Iterable[Record]]) -> list[Record]:
    """Return the records of studies with a treatment. Reading twice saves memory."""
    studies = {_study(record) for record in records() if is_treated(record)}
    return [r for r in records() if r.metadata.get("treatment") and _study(r) in studies]


def is_treated(record: Record) -> bool:
    """Return True for a matrix model whose treatment is known, and is no control."""
    treatment = record.metadata.get("treatment")
    return bool(treatment) and not is_control(treatment) and record.metadata.get("kind") != "ipm"


def _study(record: Record) -> tuple:
    return tuple(record.metadata.get(name) or "" for name in ("source", "species", "study"))


def matching_keys(record: Record) -> Iterator[tuple]:
    """Yield what a record must share with its controls, for each of `MATCHES` in turn."""
    n_stages = 0 if record.U is None else len(record.U)
    stages = (n_stages, *(record.stages or ()))
    life = (*_study(record), record.metadata.get("sex"), record.interval, stages)
    for match, names in MATCHES.items():
        yield match, life, *(record.metadata.get(name) for name in names)


def _typical(controls: dict[str, np.ndarray]) -> tuple[str, np.ndarray]:
    """Return the ids of some controls as one text, and the medians of their measures."""
    ids = " ".join(list(controls)[:MOST_IDS])
    if len(controls) > MOST_IDS:
        ids += f" and {len(controls) - MOST_IDS} more"
    return ids, np.median(list(controls.values()), axis=0)


def _against_controls(record: Record, values: np.ndarray, typical: dict[tuple, tuple]) -> dict:
    matches = [key for key in matching_keys(record) if key in typical]
    if not matches:
        return {"note": "no control of its study shares its stages, and its site or year"}
    closest = matches[0]
    ids, medians = typical[closest]
    ratios = ratio(values, medians, np.nan)
    row = {"control_ids": ids, "matched_on": closest[0], "note": ""}
    if np.isnan(ratios).any():
        row["note"] = "a measure is undefined, or 0 in the controls"
    return row | dict(zip(RATIOS, ratios, strict=True))


def by_species(pairs: pd.DataFrame) -> pd.DataFrame:
    """Take each species' median ratios, on logs, in each subset of the pairs."""
    pairs = pairs[pairs["matched_on"].isin(MATCHES)].astype(dict.fromkeys(RATIOS, float))
    pairs = pairs.assign(species=species_of(pairs))
    tables = []
    for name, choose in SUBSETS.items():
        some = choose(pairs)
        logs = np.log(some[RATIOS].clip(lower=1e-300)).groupby([some["group"], some["species"]])
        table = np.exp(logs.median())
        table.insert(0, "n_pairs", logs.size())
        tables.append(table.reset_index().assign(pairs=name))
    return pd.concat(tables)[["pairs", "group", "species", "n_pairs", *RATIOS]]


def summary(species: pd.DataFrame, bootstrap: Bootstrap) -> pd.DataFrame:
    """Give the median ratio among species, and its interval, by subset of pairs and measure."""
    table = []
    for (group, rows), subset, measure in product(by_group(species), SUBSETS, COMPARED):
        own = rows[rows["pairs"] == subset].dropna(subset=f"{measure}_ratio")
        if len(own):
            logs = np.log(own[f"{measure}_ratio"])
            median = np.exp(bootstrap.of(own["species"]).quantile(logs, 0.5))
            fold = np.exp(logs.abs().median())
            table.append((group, subset, measure, own["n_pairs"].sum(), len(own), *median, fold))
    columns = ["group", "pairs", "measure", "n_pairs", "n_species", "ratio", "low", "high", "fold"]
    return pd.DataFrame(table, columns=columns)
