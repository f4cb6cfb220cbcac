"""The variants of a study: its analysis choices, changed one at a time or in every combination."""

from collections.abc import Callable, Mapping
from itertools import product
from typing import Any

Variant = dict[str, Any]
# Choices of which column stands for a quantity, as they are in the baseline
DEFINITIONS = {"clutch_size": "weighted", "offspring": "weighted", "longevity": "longevity"}
# Choices of screening, and what they are if a study does not say
SCREENING = {
    "ipm_integration": "midpoint",
    "flagged": "keep",
    "clutch": None,
    "immortality": "ignore",
    "lambda_range": None,
}
UNCROSSED = ("ipm_integration", "flagged", "clutch_size")  # Each would double the full grid.


def _label(choice: str, value: Any) -> str:
    if choice == "lambda_range":
        return "any" if value is None else f"{value[0]:g} to {value[1]:g}"
    if choice == "clutch" and not value:
        return "poisson"  # the law of every model that states none
    return str(value)


def variants(
    study: Mapping[str, Any], full: bool, is_available: Callable[[str], bool] = lambda _: True
) -> list[Variant]:
    """Return the baseline of a study, and then its alternatives.

    Parameters
    ----------
    study : mapping
        Its settings.
    full : bool
        Whether to combine choices, apart from those in `UNCROSSED`.
    is_available : callable
        Releases with a source of which this is false are left out.

    Returns
    -------
    list of dict
        Each has the value of every choice, and those as text in `labels`; its `sources`; as
        `name`, the choices that differ from the baseline; and as `model_set`, those of them
        that change the models and not only a definition.
    """
    grid = study["robustness"]
    releases = _releases(study, full, is_available)
    screening = {name: study["screening"].get(name, usual) for name, usual in SCREENING.items()}
    baseline: Variant = {"releases": "baseline", **screening, **DEFINITIONS}
    alternatives = {}
    for choice, value in baseline.items():
        offered = releases if choice == "releases" else grid.get(choice, ())
        alternatives[choice] = [x for x in offered if _label(choice, x) != _label(choice, value)]

    # With nothing crossed, the product has one member, which is the baseline.
    crossed = [choice for choice in baseline if choice not in UNCROSSED] if full else []
    found = []
    for values in product(*([baseline[choice], *alternatives[choice]] for choice in crossed)):
        found.append(baseline | dict(zip(crossed, values, strict=True)))
    for choice in reversed(alternatives):
        if choice not in crossed:
            found += [baseline | {choice: value} for value in alternatives[choice]]
    releases["baseline"] = study["sources"]
    return [_described(choices, baseline, releases) for choices in found]


def _releases(
    study: Mapping[str, Any], full: bool, is_available: Callable[[str], bool]
) -> dict[str, list[str]]:
    """Return the sources of each other release of the databases that is available."""
    offered = dict(study["robustness"]["releases"])
    if full:
        offered |= study["robustness"]["more_releases"]
    return {
        label: sources
        for label, sources in offered.items()
        if all(name in study["sources"] or is_available(name) for name in sources)
    }


def _described(choices: Variant, baseline: Variant, releases: Mapping[str, list[str]]) -> Variant:
    labels = {choice: _label(choice, value) for choice, value in choices.items()}
    changed = [choice for choice, value in choices.items() if value != baseline[choice]]

    def name(some: list[str]) -> str:
        return "; ".join(f"{choice}={labels[choice]}" for choice in some) or "baseline"

    names = {"name": name(changed), "model_set": name([c for c in changed if c not in DEFINITIONS])}
    return choices | names | {"labels": labels, "sources": releases[choices["releases"]]}


def variant_sources(found: list[Variant]) -> list[str]:
    """Return every source that some variant reads, each once."""
    return list(dict.fromkeys(name for variant in found for name in variant["sources"]))
