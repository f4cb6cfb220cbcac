"""Treated matrices against their controls, beside a placebo: untreated ones against each other."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from lifeluck.base.arrays import Array, ratio
from lifeluck.comparative import treatments
from lifeluck.comparative.clutch_laws import LAWS, lro_measures, rounded
from lifeluck.comparative.stacking import chains
from lifeluck.models.model import Model
from lifeluck.screening.funnel import screen
from lifeluck.screening.settings import Screening
from lifeluck.screening.species import repeated_means
from lifeluck.sources.record import Record

LABELS = ["source", "model_id", "group", "species", "class", "growth_form"]
RATIOS = ["lambda_ratio", *(f"opportunity_ratio_{law}" for law in LAWS)]


def treatment_pairs(records: Sequence[Record], settings: Screening) -> pd.DataFrame:
    """Return treatment_pairs.csv: each matrix of an experiment over the median of its controls.

    An untreated matrix is matched as a treated one is, but to the other untreated ones. Both are
    screened as the study's models are, but for treatment and for λ, which a treatment may change.
    """
    chosen = treatments.of_experiments(lambda: records)
    lenient = replace(settings, treatment=None, lambda_range=None, repeated_means=True)
    kept = screen(chosen, lenient).kept
    if not settings.repeated_means:
        kept = _without_repeated_means(kept)
    values = _measured([record.model() for record in kept])
    controls: dict[tuple, list[int]] = {}
    for row, record in enumerate(kept):
        if not treatments.is_treated(record):
            for key in treatments.matching_keys(record):
                controls.setdefault(key, []).append(row)
    table = []
    for row, record in enumerate(kept):
        for key in treatments.matching_keys(record):  # from the closest match down
            others = [other for other in controls.get(key, ()) if other != row]
            if others:
                ratios = rounded(ratio(values[row], np.median(values[others], axis=0), np.nan))
                labels = [record.metadata.get(name) or "" for name in LABELS]
                pair = "treatment" if treatments.is_treated(record) else "placebo"
                table.append((*labels, pair, key[0], *ratios))
                break
    return pd.DataFrame(table, columns=[*LABELS, "pair", "matched_on", *RATIOS])


def _without_repeated_means(records: list[Record]) -> list[Record]:
    """Leave out the mean matrices that repeat kept matrices of the same treatment."""
    by_treatment: dict[str, list[Record]] = {}
    for record in records:
        by_treatment.setdefault(record.metadata["treatment"], []).append(record)
    kept = []
    for members in by_treatment.values():
        reasons = repeated_means(members)
        kept += [record for record, reason in zip(members, reasons, strict=True) if not reason]
    return kept


def _measured(models: list[Model]) -> Array:
    """Return each model's λ, and the variance of raw LRO over its squared mean under each law."""
    values = np.empty((len(models), len(RATIOS)))
    for rows, chain in chains(models):
        values[rows, 0] = chain.population.growth_rate
        for column, law in enumerate(LAWS.values(), start=1):
            found = lro_measures(chain.with_clutch(law))
            values[rows, column] = ratio(found["lro_raw_var"], found["lro_raw_mean"] ** 2, np.nan)
    return values
