"""The drivers section: the elasticity of luck to each vital rate in each stage."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import pandas as pd

from lifeluck.base.errors import InputError
from lifeluck.base.measures import in_words
from lifeluck.base.notices import COMMAND
from lifeluck.models.model import Model
from lifeluck.pages.words import LRO, title
from lifeluck.questions.sensitivity import sensitivity
from lifeluck.reports import common
from lifeluck.reports.common import Row
from lifeluck.reports.section import Block, Heading, Picture, Section, Sentence, Table

LABELS = ["model_id", "species", "measure", "measure_value"]
COLUMNS = [*LABELS, "stage", "rate", "value", "sensitivity", "elasticity", "note"]
ELASTICITY = "An elasticity of 2 means that 1% more of the rate gives 2% more of the measure."

# The elasticities of one measure in each model that has them, as `Sensitivity.by_rate` gives them
Elasticities = list[tuple[Model, pd.DataFrame]]


def drivers_section(
    models: Sequence[Model], measures: Sequence[str], rejected: Sequence[Row] = ()
) -> Section:
    """Return the section. A model without derivatives keeps its row, with the reason."""
    found: dict[str, Elasticities] = {}
    tables, failures = [], []
    for model in common.with_progress(models, "models"):
        for measure in measures:
            labels = common.labels_of(model) | {"measure": measure}
            try:
                result = sensitivity(model, measure)
            except InputError as error:
                if len(models) == len(measures) == 1:
                    raise error.at(f"model {model.id}") from None
                tables.append(pd.DataFrame([labels | {"note": error.notice.sentence(COMMAND)}]))
                failures.append(error.notice.at(measure).at(title(model)))
                continue
            by_rate = result.by_rate()
            tables.append(by_rate.assign(**labels, measure_value=result.value, note=model.note))
            found.setdefault(measure, []).append((model, by_rate))
    rows = pd.concat([*tables, pd.DataFrame(rejected)], ignore_index=True).reindex(columns=COLUMNS)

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
        terms=[ELASTICITY, common.MOVES, LRO],
    )


def _finding(measure: str, elasticities: Elasticities) -> Sentence:
    parts = [common.largest_part(by_rate, "elasticity") for _, by_rate in elasticities]
    largest = pd.DataFrame([part for part in parts if part])
    words = in_words(measure)
    if largest.empty:
        return Sentence("No vital rate has an effect on {measure}.", measure=words)
    if len(elasticities) == 1:
        part = largest.iloc[0]
        return Sentence(
            "The rate that {measure} depends on most is {rate} in {stage!r}: 1% more of it gives "
            "{size}% {direction}.",
            measure=words,
            rate=part["rate"],
            stage=part["stage"],
            size=abs(part["elasticity"]),
            direction="more" if part["elasticity"] > 0 else "less",
        )
    counts = largest.value_counts(["rate", "stage"])
    rate, stage = counts.index[0]
    return Sentence(
        "The rate that {measure} depends on most is {rate} in {stage!r}, in {most} of the {count} "
        "models.",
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
            *common.noted(model.note),
        ]
    return blocks


def _a_line_each(measure: str, elasticities: Elasticities) -> list[Block]:
    rates = list(elasticities[0][1]["rate"].unique())
    lines = []
    for model, by_rate in elasticities:
        by_stage = by_rate["elasticity"].to_numpy().reshape(-1, len(rates))
        lines.append([title(model), *by_stage.sum(axis=0)])
    return [
        Heading(f"Elasticity of {in_words(measure)}, summed over stages"),
        Table(["Model", *rates], lines),
        *(_picture(model, by_rate, measure) for model, by_rate in elasticities),
    ]


def _picture(model: Model, by_rate: pd.DataFrame, measure: str) -> Picture:
    caption = f"{title(model)}: the elasticity of {in_words(measure)} to each rate in each stage."
    height = common.height_for_stages(model.n_stages)
    return Picture(partial(_draw, by_rate, measure), caption, height, title=title(model))


def _draw(by_rate: pd.DataFrame, measure: str, axis: Any) -> None:
    from lifeluck.plots.drivers import elasticities

    elasticities(axis, by_rate, measure)
