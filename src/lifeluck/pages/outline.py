"""What a study's page is to hold, as plain values. The workflow imports this, so it stays light."""

from collections.abc import Mapping
from dataclasses import asdict
from functools import cache
from pathlib import Path
from typing import Any

from lifeluck.papers.headlines import read_headlines
from lifeluck.pipeline import paths
from lifeluck.pipeline.contents import Figure
from lifeluck.pipeline.plan import OPTIONAL, Plan
from lifeluck.pipeline.settings import resolve

_ONLY_INTERVALS = ("bootstrap", "uncertainty")  # settings that change no finding


def outline(study: str, plan: Plan) -> dict[str, Any]:
    """Describe a study's results: what is declared, and what the settings and data allow."""
    held = plan.contents(study)
    drawn = plan.figures(study)
    missing = plan.missing([study]).get(study, [])
    undrawn = [figure for figure in held.figures if figure not in drawn]
    optional = [figure for figure in undrawn if OPTIONAL.intersection(figure.tables)]
    all_new = not held.claims.exists()  # a study with no published claims regenerates no paper
    question, headlines = read_headlines(held.folder)
    return {
        "name": study,
        "question": question if plan.is_published(study) else "",
        "headlines": [asdict(headline) for headline in headlines],
        "title": held.paper.title,
        "citation": held.paper.citation,
        # A study that is built by name, in a new folder, has no front page to link to.
        "has_front": plan.takes_stored or Path(paths.index()).exists(),
        "is_paper": plan.is_published(study),
        "all_new": all_new,
        "comparative": study in plan.studies,
        "stored": plan.is_stored(study),
        "simulated": plan.is_simulated(study),
        "as_shipped": plan.is_published(study) and _as_shipped(study, plan),
        "claims_files": _claims(study, plan),
        "data": [name for name in plan.needs(study) if name not in missing],
        "missing": missing,
        "tables": {name: held.tables[name] for name in plan.tables(study)},
        "figures": [_declared(figure, all_new) for figure in drawn],
        "on_request": [figure.title for figure in optional],
        "undrawn": [figure.label or figure.title for figure in undrawn if figure not in optional],
        "formats": plan.formats,
        "dpi": plan.settings["figures"]["dpi"],
    }


def shown_files(study: str, plan: Plan) -> list[str]:
    """List every file that a study's page shows, judges or links to. A page never stands empty."""
    files = plan.results(study) if plan.tables(study) else plan.named_target(study)
    return [path for path in files if path != paths.index(study)] + _claims(study, plan)


def story_file(study: str = paths.STUDY) -> str:
    """Return the file in which a study's page leaves what the front page says of it."""
    return f"{paths.WORK}/{study}/story.json"


def _claims(study: str, plan: Plan) -> list[str]:
    return plan.claims(study) if plan.is_published(study) else []


def _declared(figure: Figure, all_new: bool) -> dict[str, Any]:
    fields = ("name", "label", "title", "caption", "finding", "tables")
    _, appendix, _ = figure.order()
    declared = {name: getattr(figure, name) for name in fields}
    return declared | {"new": figure.new or all_new, "appendix": bool(appendix)}


def _as_shipped(study: str, plan: Plan) -> bool:
    """Tell whether the study has the settings and data for which its findings were worded."""

    def choices(settings: Mapping[str, Any]) -> list[Any]:
        options = settings["studies"].get(study, {}) | dict.fromkeys(_ONLY_INTERVALS)
        cases = [settings["cases"].get(case.name) for case in plan.contents(study).cases]
        data = [(settings["sources"] | settings["files"]).get(name) for name in plan.needs(study)]
        return [options, cases, [{**(entry or {}), "urls": None} for entry in data]]

    return choices(plan.settings) == choices(_shipped(plan))


@cache
def _shipped(plan: Plan) -> Mapping[str, Any]:
    return resolve({}, plan.project, plan.papers)
