"""The last lines of a run: what was built and found, what was left out, and what to open."""

from collections.abc import Iterator
from pathlib import Path

from lifeluck.pipeline import paths, stored
from lifeluck.pipeline.data import Availability
from lifeluck.pipeline.plan import Plan

MOST_HEADLINES = 4
MOST_CAUSES = 2


def closing_summary(
    plan: Plan, availability: Availability, jobs: int, seconds: float
) -> Iterator[str]:
    """At most 14 lines. A run of single files has no study to sum up."""
    if jobs:
        yield f"Done: {jobs} job{'s' * (jobs > 1)} in {seconds:.0f} s."
    else:
        yield "Nothing to be done: the results are up to date."
    studies = plan.default_studies() if plan.is_default else plan.named
    if studies:
        tables = sum(len(plan.tables(study)) for study in studies)
        figures = sum(len(plan.figures(study)) for study in studies)
        names = [study + " (simulated data)" * plan.is_simulated(study) for study in studies]
        yield f"results/ has {figures} figures and {tables} tables of {', '.join(names)}."
    if plan.is_default and (headlines := Path(paths.HEADLINES)).exists():
        lines = headlines.read_text("utf-8").splitlines()
        yield from (f"  - {line}" for line in lines[:MOST_HEADLINES])
    if plan.restored:
        yield (
            f"The per-model values of {' and '.join(plan.restored)} are the stored ones, as the "
            "databases could not be had. The statistics and figures were computed from them."
        )
    missing = plan.missing(None if plan.is_default else studies)
    if missing:
        yield "Left out: " + "; ".join(f"{study} ({_lost(plan, study)})" for study in missing) + "."
    if absent := [name for study in [*plan.restored, *missing] for name in plan.absent(study)]:
        yield from availability.advice(list(dict.fromkeys(absent)), MOST_CAUSES)
    if plan.is_default and (skipped := plan.settings["skip"]):
        yield f"Skipped, as config.yaml asks: {', '.join(skipped)}."
    if plan.is_default or studies:
        yield f"Open {paths.index(None if plan.is_default else studies[0])}"


def _lost(plan: Plan, study: str) -> str:
    if not plan.tables(study):
        has_stored = stored.made_with(plan.project, study) is not None
        return "all" + ", as its settings are not those of the stored values" * has_stored
    whole = plan.with_all_data()
    counts = {
        "figure": len(whole.figures(study)) - len(plan.figures(study)),
        "table": len(whole.tables(study)) - len(plan.tables(study)),
    }
    lost = [f"{count} {kind}{'s' * (count > 1)}" for kind, count in counts.items() if count]
    return " and ".join(lost) or "some rows"
