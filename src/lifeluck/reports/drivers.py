"""The drivers section: the elasticity of luck to each vital rate in each stage."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import partial
from typing import Any

import pandas as pd

from lifeluck.base.arrays import Array
from lifeluck.base.errors import InputError
from lifeluck.base.measures import capitalised, in_words
from lifeluck.base.notices import COMMAND
from lifeluck.models.model import Model
from lifeluck.pages.words import LRO, title
from lifeluck.questions.intervals import interval_ends
from lifeluck.questions.sensitivity import sensitivity
from lifeluck.reports import common
from lifeluck.reports.common import Row
from lifeluck.reports.section import (
    Block,
    Cell,
    Heading,
    Interval,
    ModelNote,
    Picture,
    Section,
    Sentence,
    Table,
)
from lifeluck.reports.uncertainty import Uncertainty

LABELS = ["model_id", "species", "measure", "measure_value"]
COLUMNS = [*LABELS, "stage", "rate", "value", "sensitivity", "elasticity", "note"]
ENDS = ["elasticity_low", "elasticity_high"]
INTERVAL_HEADINGS = ["rate", "elasticity", "95% interval"]
MOST_INTERVALS = 8  # that are shown for a model

# The elasticities of one measure in each model that has them, as `Sensitivity.by_rate` gives them
Elasticities = list[tuple[Model, pd.DataFrame]]


def drivers_section(
    models: Sequence[Model],
    measures: Sequence[str],
    rejected: Sequence[Row] = (),
    uncertainty: Uncertainty | None = None,
) -> Section:
    """Return the section. A model without derivatives keeps its row, with the reason."""
    found: dict[str, Elasticities] = {}
    tables = []
    failures = []
    for model in common.with_progress(models, "models"):
        for measure in measures:
            labels = common.labels_of(model) | {"measure": measure}
            try:
                result = sensitivity(model, measure)
                by_rate = result.by_rate()
                if uncertainty:
                    by_rate[ENDS] = _interval_ends(uncertainty.draws(model), measure)
            except InputError as error:
                if len(models) == len(measures) == 1:
                    raise error.at(f"model {model.id}") from None
                reason = error.notice.sentence(COMMAND)
                tables.append(pd.DataFrame([labels | {"note": reason}]))
                note = f"{in_words(measure)} has no elasticities: {reason}"
                failures.append(ModelNote(note, model.id, is_named=True))
                continue
            tables.append(by_rate.assign(**labels, measure_value=result.value, note=model.note))
            found.setdefault(measure, []).append((model, by_rate))
    rows = pd.concat([*tables, pd.DataFrame(rejected)], ignore_index=True)
    rows = rows.reindex(columns=COLUMNS + ENDS if uncertainty else COLUMNS)
    terms: list[str | Sentence] = [common.ELASTICITY, common.MOVES, LRO]
    if uncertainty:
        terms.insert(0, uncertainty.method)

    blocks: list[Block] = []
    show = _in_full if len(models) <= common.MOST_IN_FULL else _a_line_each
    for measure, elasticities in found.items():
        blocks += show(measure, elasticities)
    blocks += [*failures, *common.lines_of_notes(rejected)]
    findings = [_finding(measure, elasticities) for measure, elasticities in found.items()]
    return Section(
        "drivers",
        "The vital rates that luck depends on",
        Sentence.joined(findings) if findings else "No elasticity can be computed.",
        blocks,
        rows,
        terms=terms,
    )


def _interval_ends(draws: Iterable[Model], measure: str) -> Array:
    """Return the low and the high end of each elasticity's 95% interval, as two columns."""
    elasticities = []
    for draw in common.with_progress(draws, "draws"):
        with suppress(InputError):  # A rare draw has no derivative.
            elasticities.append(sensitivity(draw, measure).by_rate()["elasticity"].to_numpy())
    if len(elasticities) < 2:
        raise InputError(f"too few of the draws have elasticities of {measure} for an interval")
    return interval_ends(elasticities).T


def _intervals(by_rate: pd.DataFrame, most: int) -> list[list[Cell]]:
    """Return a line for each of the largest elasticities, if they have intervals."""
    if ENDS[0] not in by_rate:
        return []
    largest = by_rate[by_rate["elasticity"].abs() > 0]
    largest = largest.sort_values("elasticity", key=abs, ascending=False).head(most)
    return [
        [row.stage, row.rate, row.elasticity, Interval(row.elasticity_low, row.elasticity_high)]
        for row in largest.itertuples()
    ]


def _finding(measure: str, elasticities: Elasticities) -> Sentence:
    parts = [common.largest_part(by_rate, "elasticity") for _, by_rate in elasticities]
    largest = pd.DataFrame([part for part in parts if part])
    words = common.spelled_out(measure)
    if largest.empty:
        return Sentence("Every elasticity of {measure} is 0 or undefined.", measure=words)
    if len(elasticities) == 1:
        part = largest.iloc[0]
        return Sentence(
            "{measure} depends most on {rate} in {stage!r}: 1% more {rate} {direction} it by "
            "about {size}%.",
            measure=capitalised(words),
            rate=part["rate"],
            stage=part["stage"],
            size=abs(part["elasticity"]),
            direction="raises" if part["elasticity"] > 0 else "lowers",
        )
    counts = largest.value_counts(["rate", "stage"])
    rate, stage = counts.index[0]
    return Sentence(
        "In {most} of the {count} models, {measure} depends most on {rate} in {stage!r}.",
        measure=words,
        rate=rate,
        stage=stage,
        most=counts.iloc[0],
        count=len(elasticities),
    )


def _in_full(measure: str, elasticities: Elasticities) -> list[Block]:
    blocks: list[Block] = []
    for model, by_rate in elasticities:
        blocks += [
            Heading(f"{title(model)}: elasticity of {in_words(measure)}"),
            _picture(model, by_rate, measure),
            common.by_stage_and_rate(by_rate, "elasticity", float),
            Table(
                ["Largest elasticities", *INTERVAL_HEADINGS], _intervals(by_rate, MOST_INTERVALS), 2
            ),
            ModelNote(model.note, model.id),
        ]
    return blocks


def _a_line_each(measure: str, elasticities: Elasticities) -> list[Block]:
    rates = list(elasticities[0][1]["rate"].unique())
    lines = []
    intervals = []
    for model, by_rate in elasticities:
        by_stage = by_rate["elasticity"].to_numpy().reshape(-1, len(rates))
        lines.append([model.id, *by_stage.sum(axis=0)])
        intervals += [[model.id, *line] for line in _intervals(by_rate, 1)]
    return [
        Heading(f"Elasticity of {in_words(measure)}, summed over stages"),
        Table(["Model", *rates], lines),
        Table(["Largest elasticity of model", "stage", *INTERVAL_HEADINGS], intervals, labels=3),
        *(_picture(model, by_rate, measure) for model, by_rate in elasticities),
    ]


def _picture(model: Model, by_rate: pd.DataFrame, measure: str) -> Picture:
    caption = f"The elasticity of {in_words(measure)} to each vital rate in each stage."
    height = common.height_for_stages(model.n_stages)
    return Picture(partial(_draw, by_rate, measure), caption, height, title=title(model))


def _draw(by_rate: pd.DataFrame, measure: str, axis: Any) -> None:
    from lifeluck.plots.drivers import elasticities

    elasticities(axis, by_rate, measure)
