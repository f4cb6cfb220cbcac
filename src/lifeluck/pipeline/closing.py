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
    """Yield at most 14 lines. A run that asks for single files has no study to sum up."""
    if jobs:
        yield f"Done: {_count(jobs, 'job')} in {seconds:.0f} s."
    else:
        yield "Nothing to be done: the results are up to date."
    studies = plan.default_studies() if plan.is_default else plan.named
    if studies:
        yield _what_was_built(plan, studies)
    headlines = Path(paths.HEADLINES)
    if plan.is_default and headlines.exists():
        for line in headlines.read_text("utf-8").splitlines()[:MOST_HEADLINES]:
            yield f"  - {line}"
    yield from _what_was_missing(plan, availability)
    if plan.is_default and plan.settings["skip"]:
        yield f"Skipped, as config.yaml asks: {', '.join(plan.settings['skip'])}."
    if plan.is_default:
        yield f"Open {paths.index()}"
    elif studies:
        yield f"Open {paths.index(studies[0])}"


def _what_was_built(plan: Plan, studies: list[str]) -> str:
    tables = sum(len(plan.tables(study)) for study in studies)
    figures = sum(len(plan.figures(study)) for study in studies)
    names = ", ".join(plan.label(study) for study in studies)
    return f"results/ has {_count(figures, 'figure')} and {_count(tables, 'table')} of {names}."


def _what_was_missing(plan: Plan, availability: Availability) -> Iterator[str]:
    restored = plan.restored_studies()
    if restored:
        *others, last = restored
        names = f"{', '.join(others)} and {last}" if others else last
        yield (
            f"The per-model values of {names} are the stored ones, as the "
            "databases are not available. The statistics and figures were computed from them."
        )
    missing = plan.missing(None if plan.is_default else plan.named)
    if missing:
        yield "Left out: " + "; ".join(f"{study} ({_lost(plan, study)})" for study in missing) + "."
    absent = [name for study in [*restored, *missing] for name in plan.absent(study)]
    if absent:
        yield from availability.advice(list(dict.fromkeys(absent)), MOST_CAUSES)


def _lost(plan: Plan, study: str) -> str:
    """Say how much of a study was left out for lack of data."""
    if not plan.tables(study):
        if stored.made_with(plan.project, study) is None:
            return "all"
        return "all, as its settings are not those of the stored values"
    whole = plan.with_all_data()
    counts = {
        "figure": len(whole.figures(study)) - len(plan.figures(study)),
        "table": len(whole.tables(study)) - len(plan.tables(study)),
    }
    lost = [_count(number, noun) for noun, number in counts.items() if number]
    return " and ".join(lost) or "some rows"


def _count(number: int, noun: str) -> str:
    return f"1 {noun}" if number == 1 else f"{number} {noun}s"
