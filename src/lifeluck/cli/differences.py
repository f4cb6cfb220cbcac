"""`lifeluck contrast`: choose the pairs, and split each one's difference."""

from argparse import Namespace
from collections.abc import Iterator
from typing import NamedTuple

import pandas as pd

from lifeluck.base.errors import InputError
from lifeluck.base.measure_words import described
from lifeluck.cli import inputs, output, summary
from lifeluck.cli.output import Answer, Section
from lifeluck.comparative.environments import DESIGN, is_control, mean_model
from lifeluck.models.model import Model, joined_notes
from lifeluck.pages import words
from lifeluck.questions.contrast import check_alike, contrast
from lifeluck.questions.sensitivity import checked_measure

LABELS = ["population", "a", "b", "model_ids_a", "model_ids_b", "measure"]
COLUMNS = [*LABELS, "value_a", "value_b", "total", "stage", "rate", "contribution", "note"]
KEY = f"""The contributions add up to the difference. Growth and shrinkage are survivors' moves to
later and earlier stages, in place of staying.
{words.LRO}"""


class Pair(NamedTuple):
    """Two named sides, each the mean of its models. The second is empty if there is none."""

    population: str
    names: tuple[str, str]
    sides: tuple[list[Model], list[Model]]


def answer(options: Namespace) -> Answer:
    measures = list(dict.fromkeys(map(checked_measure, options.measure or ["lro_raw_var"])))
    models, rejected = inputs.read_models(options)
    pairs = list(_pairs_by(models, options.by)) if options.by else [_only_pair(models)]
    tables, sections, panels = [], [], []
    for pair, measure in ((pair, measure) for pair in pairs for measure in measures):
        ids = ("; ".join(model.id for model in side) for side in pair.sides)
        labels = dict(zip(LABELS, (pair.population, *pair.names, *ids, measure), strict=True))
        title = ": ".join(
            filter(None, [pair.population, " minus ".join(filter(None, pair.names[::-1]))])
        )
        try:
            if not pair.sides[1]:
                raise InputError(f"there is no other {options.by} to compare it with")
            for model in (*pair.sides[0], *pair.sides[1]):
                check_alike(pair.sides[0][0], model)
            a, b = (mean_model(side) if side[1:] else side[0] for side in pair.sides)
            found = contrast(a, b, measure)
        except InputError as error:
            tables.append(pd.DataFrame([labels | {"note": str(error)}]))
            sections.append(Section("", remarks=[f"{title}: {error}"]))
            continue
        note = _note(pair, options.by)
        values = {"value_a": found.a, "value_b": found.b, "total": found.total, "note": note}
        tables.append(found.parts.assign(**labels, **values))
        heading = (
            f"{title}, in {described(measure, with_unit=True)}: {words.number(found.b)} - "
            f"{words.number(found.a)} = {output.signed(found.total)}"
        )
        table = output.by_stage_and_rate(found.parts, "contribution", output.signed)
        sections.append(Section(heading, table, [f"Note: {note}"] * bool(note)))
        panels.append((title, found.plot))
    if not panels:
        raise InputError("\n  ".join(dict.fromkeys(each.remarks[0] for each in sections[:10])))
    unread = pd.DataFrame([{"a": row["model_id"], "note": row["note"]} for row in rejected])
    rows = pd.concat([*tables, unread], ignore_index=True).reindex(columns=COLUMNS)
    return Answer("Why luck differs", rows, sections + output.rejections(rejected), KEY, panels)


def _only_pair(models: list[Model]) -> Pair:
    if len(models) != 2:
        raise InputError(
            f"a contrast is of two models, not {len(models)}: give --id A --id B, or --by "
            f"treatment. The ids are:{summary.choices(models)}"
        )
    return Pair("", (models[0].id, models[1].id), (models[:1], models[1:]))


def _pairs_by(models: list[Model], by: str) -> Iterator[Pair]:
    """Within each population, the control against each other value of `by`."""
    if not any(model.metadata.get(by) for model in models):
        raise InputError(f"--by {by}: the file has no column {by}. Give --id A --id B")
    for free in ([by, "year"], [by, "year", "site"]):  # each treatment may have its own sites
        fixed = [name for name in DESIGN if name not in free]
        found: dict[tuple[str, ...], dict[str, list[Model]]] = {}
        for model in models:
            population = tuple(str(model.metadata.get(name) or "") for name in fixed)
            level = str(model.metadata.get(by) or f"no {by}")
            found.setdefault(population, {}).setdefault(level, []).append(model)
        if any(len(levels) > 1 for levels in found.values()):
            break
    for population, levels in found.items():
        about = dict(zip(fixed, population, strict=True))
        name = ", ".join(filter(None, map(about.get, ("species", "site", "treatment"))))
        control, *others = sorted(levels, key=lambda level: not is_control(level))
        for other in others or [""]:
            sides = _without_means(levels[control]), _without_means(levels.get(other, []))
            yield Pair(name, (control, other), sides)


def _without_means(models: list[Model]) -> list[Model]:
    """A database may list the mean of its matrices beside them."""
    return [model for model in models if model.metadata.get("composite") != "Mean"] or models


def _note(pair: Pair, by: str | None) -> str:
    notes = [
        f"{name} is the mean of {len(side)} models" * (len(side) > 1)
        for name, side in zip(pair.names, pair.sides, strict=True)
    ]
    for name in ("year", "site"):
        first, second = ({model.metadata.get(name) for model in side} for side in pair.sides)
        if by not in (None, name) and first != second:
            notes.append(f"their {name}s differ, which is part of the difference")
    return joined_notes(*notes, *dict.fromkeys(model.note for side in pair.sides for model in side))
