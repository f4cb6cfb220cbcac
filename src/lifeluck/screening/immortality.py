"""Apparent immortality: survival so near 1 that it is an artefact (Hernández et al. 2024)."""

from typing import Any

import numpy as np

from lifeluck.chain.spectrum import right_eigenpairs
from lifeluck.screening.settings import Screening


def _study(record: Any) -> tuple[str, str]:
    metadata = record.metadata
    return metadata["source"], metadata.get("study") or metadata.get("species") or record.id


def in_last_stage(settings: Screening, records: list[Any]) -> list[str]:
    """Scale the last column of U to the study's highest plausible survival, or give a reason."""
    threshold = settings.immortality_threshold
    last = [float(record.U[:, -1].sum()) for record in records]
    plausible: dict[tuple[str, str], float] = {}
    for record, survival in zip(records, last, strict=True):
        if survival <= threshold:
            plausible[_study(record)] = max(survival, plausible.get(_study(record), 0))
    reasons = []
    for record, survival in zip(records, last, strict=True):
        fault = f"apparently immortal: survival in the last stage is {survival:.6g}"
        if survival <= threshold:
            reasons.append("")
        elif settings.immortality != "correct":
            reasons.append(fault)
        elif _study(record) not in plausible:
            reasons.append(f"{fault}, and no model of the study has a value to correct it to")
        else:
            _lower_last_survival(record, survival, plausible[_study(record)])
            reasons.append("")
    return reasons


def _lower_last_survival(record: Any, survival: float, target: float) -> None:
    record.U = record.U * np.append(np.ones(len(record.U) - 1), target / survival)
    record.add_note(f"survival in the last stage is corrected from {survival:.6g} to {target:.6g}")
    record.metadata = record.metadata | {"corrected": True}


def in_common_sizes(settings: Screening, record: Any) -> str:
    """Reject an IPM that is immortal at its common sizes, and cap its survival at larger sizes."""
    structure = right_eigenpairs((record.U + record.F)[None])[1][0]
    # The bins up to k hold the given share of the stable population.
    k = int(np.searchsorted(np.cumsum(structure), settings.ipm_stable_share))
    k = min(k, len(structure) - 1)
    survival = record.U.sum(axis=0)
    highest = survival[: k + 1].max()
    if highest > settings.immortality_threshold:
        return f"apparently immortal: survival is {highest:.6g} at common sizes (bins 1 to {k + 1})"
    capped = (np.arange(len(survival)) > k) & (survival > survival[k])
    if settings.immortality == "correct" and capped.any():
        record.U = record.U * np.where(capped, survival[k] / np.maximum(survival, 1e-300), 1)
        record.add_note(f"survival above bin {k + 1} is capped at {survival[k]:.6g}")
        record.metadata = record.metadata | {"corrected": True}
    return ""
