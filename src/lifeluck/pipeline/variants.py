"""The variants of a study: its analysis choices, changed one at a time or in every combination."""

from collections.abc import Mapping
from itertools import product
from typing import Any

Variant = dict[str, Any]


def _label(choice: str, value: Any) -> str:
    if choice == "lambda_range":
        return "any" if value is None else f"{value[0]:g} to {value[1]:g}"
    return str(value or "poisson")  # only the clutch law can be left open


def variants(study: Mapping[str, Any], full: bool) -> list[Variant]:
    """The baseline first. `name` lists the choices that differ from it."""
    grid, screening = study["robustness"], study["screening"]
    releases = (
        {"baseline": study["sources"]} | grid["releases"] | (grid["more_releases"] if full else {})
    )
    baseline = {
        "releases": "baseline",
        "clutch": screening.get("clutch"),
        "immortality": screening.get("immortality", "ignore"),
        "lambda_range": screening.get("lambda_range"),
        "offspring": "weighted",
        "longevity": "longevity",
    }
    others = {
        choice: [
            other
            for other in (releases if choice == "releases" else grid[choice])
            if _label(choice, other) != _label(choice, value)
        ]
        for choice, value in baseline.items()
    }
    if full:
        levels = product(*([value, *others[choice]] for choice, value in baseline.items()))
        found = [dict(zip(baseline, values, strict=True)) for values in levels]
    else:
        found = [baseline, *(baseline | {c: v} for c in reversed(others) for v in others[c])]
    return [_described(choices, baseline, releases) for choices in found]


def _described(choices: Variant, baseline: Variant, releases: Mapping[str, list[str]]) -> Variant:
    labels = {choice: _label(choice, value) for choice, value in choices.items()}
    changed = [f"{c}={labels[c]}" for c, value in choices.items() if value != baseline[c]]
    name = "; ".join(changed) or "baseline"
    return choices | {"name": name, "labels": labels, "sources": releases[choices["releases"]]}


def variant_batches(study: Mapping[str, Any], full: bool) -> list[list[Variant]]:
    """Variants that share sources and clutch law share most of their work, and so a job."""
    batches: dict[tuple[str, str], list[Variant]] = {}
    for variant in variants(study, full):
        batches.setdefault((variant["releases"], variant["clutch"]), []).append(variant)
    return list(batches.values())
