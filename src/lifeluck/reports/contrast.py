"""The contrast section: which vital rates, in which stages, make luck differ between two models."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from lifeluck.base.errors import InputError
from lifeluck.base.measures import capitalised, in_words, rate_label
from lifeluck.base.notices import COMMAND, Notice
from lifeluck.comparative.environments import mean_model
from lifeluck.models.model import Model, joined_notes
from lifeluck.pages.words import LRO
from lifeluck.questions.contrast import Contrast, check_alike, contrast
from lifeluck.reports import common
from lifeluck.reports.common import Row
from lifeluck.reports.contrast_pairs import Pair, Side
from lifeluck.reports.plausibility import doubts_about_mean
from lifeluck.reports.section import Block, Heading, ModelNote, Picture, Section, Sentence, Signed

LABELS = ["population", "a", "b", "model_ids_a", "model_ids_b", "measure"]
COLUMNS = [*LABELS, "value_a", "value_b", "total", "stage", "rate", "contribution", "note"]
CONTRIBUTIONS = "The contributions of the vital rates add up to the difference."


def contrast_section(
    pairs: Sequence[Pair], measures: Sequence[str], rejected: Sequence[Row] = ()
) -> Section:
    """Return the section. A pair that cannot be compared keeps its row, with the reason."""
    tables = []
    failures = []
    blocks: list[Block] = []
    notices: list[Notice] = []
    results: list[tuple[Pair, Contrast]] = []
    for pair in pairs:
        for measure in measures:
            labels = _labels(pair, measure)
            try:
                found = contrast(*_two_models(pair), measure)
            except InputError as error:
                tables.append(pd.DataFrame([labels | {"note": error.notice.sentence(COMMAND)}]))
                failures.append(error.notice.at(pair.title))
                continue
            note = _note(pair)
            values = {"value_a": found.a, "value_b": found.b, "total": found.total, "note": note}
            tables.append(found.parts.assign(**labels, **values))
            blocks += [*_blocks(pair, found), ModelNote(note, pair.title)]
            results.append((pair, found))
            for side in (pair.first, pair.second):
                notices += doubts_about_mean(side.models, f"{pair.population} {side.name}".strip())
    failures = list(dict.fromkeys(failures))
    if not results:
        raise InputError("\n  ".join(failure.sentence(COMMAND) for failure in failures[:10]))
    unread = pd.DataFrame([{"a": row["model_id"], "note": row["note"]} for row in rejected])
    return Section(
        "contrast",
        "Why luck differs",
        _finding(results),
        [*blocks, *failures, *common.lines_of_notes(rejected)],
        pd.concat([*tables, unread], ignore_index=True).reindex(columns=COLUMNS),
        notices,
        terms=[CONTRIBUTIONS, common.MOVES, LRO],
    )


def _labels(pair: Pair, measure: str) -> dict[str, Any]:
    return {
        "population": pair.population,
        "a": pair.first.name,
        "b": pair.second.name,
        "model_ids_a": "; ".join(model.id for model in pair.first.models),
        "model_ids_b": "; ".join(model.id for model in pair.second.models),
        "measure": measure,
    }


def _two_models(pair: Pair) -> tuple[Model, Model]:
    if not pair.second.models:
        raise InputError(f"there is no other {pair.by} to compare it with")
    for model in pair.models:
        check_alike(pair.first.models[0], model)
    return _mean(pair.first), _mean(pair.second)


def _mean(side: Side) -> Model:
    return mean_model(side.models) if len(side.models) > 1 else side.models[0]


def _note(pair: Pair) -> str:
    notes = []
    for side in (pair.first, pair.second):
        if len(side.models) > 1:
            notes.append(f"{side.name} is the mean of {len(side.models)} models")
    for name in ("year", "site"):
        first = {model.metadata.get(name) for model in pair.first.models}
        second = {model.metadata.get(name) for model in pair.second.models}
        if pair.by and pair.by != name and first != second:
            notes.append(f"their {name}s differ, which is part of the difference")
    notes += dict.fromkeys(model.note for model in pair.models)
    return joined_notes(*notes)


def _blocks(pair: Pair, found: Contrast) -> list[Block]:
    heading = Sentence(
        "{title}, in {measure}: {b} - {a} = {total}",
        title=pair.title,
        measure=in_words(found.measure, with_unit=True),
        b=found.b,
        a=found.a,
        total=Signed(found.total),
    )
    caption = f"What each vital rate adds to the difference in {in_words(found.measure)}."
    height = common.height_for_stages(pair.first.models[0].n_stages)
    return [
        Heading(heading),
        Picture(found.plot, caption, height, title=pair.title),
        common.by_stage_and_rate(found.parts, "contribution", Signed),
    ]


def _finding(results: Sequence[tuple[Pair, Contrast]]) -> Sentence:
    if len(results) <= common.MOST_IN_FULL:
        return Sentence.joined([_difference(pair, found) for pair, found in results])
    parts = [common.largest_part(found.parts, "contribution") for _, found in results]
    counts = pd.Series([part["rate"] for part in parts if part]).value_counts()
    if counts.empty:
        return Sentence("None of the {count} contrasts shows a difference.", count=len(results))
    return Sentence(
        "The largest contribution comes from {rate} in {most} of the {count} contrasts.",
        rate=rate_label(counts.index[0]).lower(),
        most=counts.iloc[0],
        count=len(results),
    )


def _difference(pair: Pair, found: Contrast) -> Sentence:
    part = common.largest_part(found.parts, "contribution")
    cause = Sentence("No vital rate makes a difference.")
    if part:
        cause = Sentence(
            "The largest contribution to the difference, {size}, comes from {rate} in {stage!r}.",
            size=Signed(part["contribution"]),
            rate=rate_label(part["rate"]).lower(),
            stage=part["stage"],
        )
    return Sentence(
        "{measure} is {b} in {second!r} and {a} in {first!r}{population}. {cause}",
        population=f" ({pair.population})" if pair.population else "",
        first=pair.first.name,
        second=pair.second.name,
        measure=capitalised(common.spelled_out(found.measure)),
        a=found.a,
        b=found.b,
        cause=cause,
    )
