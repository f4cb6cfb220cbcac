"""The intervals section: how sure each measure of luck is, given draws of each model."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from lifeluck.base.errors import InputError
from lifeluck.base.measures import label, short_label
from lifeluck.base.notices import COMMAND, Note
from lifeluck.models.expansions import Life
from lifeluck.pages.words import LRO, title
from lifeluck.questions.intervals import intervals
from lifeluck.reports import common
from lifeluck.reports.section import (
    Block,
    Heading,
    Interval,
    Percent,
    Picture,
    Section,
    Sentence,
    Table,
)
from lifeluck.reports.uncertainty import Uncertainty

COLUMNS = ["model_id", "species", "measure", "estimate", "low", "high", "defined", "note"]
SHOWN = (
    "lambda",
    "p_breed",
    "lifespan_mean",
    "lifespan_var",
    "lro_raw_mean",
    "lro_raw_var",
    "lro_raw_skew",
    "lro_var",
)
IN_BRIEF = ("lambda", "lifespan_mean", "lro_raw_var")  # what a line for each model shows


def intervals_section(models: Sequence[Life], uncertainty: Uncertainty) -> Section:
    """Return the section. A model without intervals keeps its row, with the reason."""
    tables = []
    failures = []
    found: list[tuple[Life, pd.DataFrame]] = []
    for model in common.with_progress(models, "models"):
        labels = common.labels_of(model)
        try:
            table = intervals(uncertainty.draws(model), None if uncertainty.by_median else model)
        except InputError as error:
            if len(models) == 1:
                raise error.at(f"model {labels['model_id']}") from None
            failures.append(labels | {"note": error.notice.sentence(COMMAND)})
            continue
        tables.append(table.assign(**labels))
        found.append((model, table.set_index("measure")))
    if not found:
        raise InputError(f"no model has intervals: {failures[0]['note']}")
    blocks: list[Block] = []
    if len(models) <= common.MOST_IN_FULL:
        for model, table in found:
            blocks += _in_full(model, table)
    else:
        blocks += [_picture_of_many(found), _a_line_each(found)]
    return Section(
        "intervals",
        "How sure the numbers are",
        _finding([table for _, table in found]),
        [*blocks, *common.lines_of_notes(failures)],
        pd.concat([*tables, pd.DataFrame(failures)], ignore_index=True).reindex(columns=COLUMNS),
        terms=[uncertainty.method, LRO],
    )


def _interval(table: pd.DataFrame, measure: str) -> Interval | None:
    if np.isnan(table["low"][measure]):
        return None
    return Interval(_value(measure, table["low"][measure]), _value(measure, table["high"][measure]))


def _value(measure: str, value: float) -> float | Percent:
    return Percent(value) if measure == "p_breed" else value


def _finding(tables: Sequence[pd.DataFrame]) -> Sentence:
    if len(tables) == 1:
        return Sentence(
            "The 95% interval is {lifespan} years for mean lifespan, and {variance} for the "
            "variance in lifetime offspring.",
            lifespan=_interval(tables[0], "lifespan_mean") or "undefined",
            variance=_interval(tables[0], "lro_raw_var") or "undefined",
        )
    ends = pd.DataFrame([table.loc["lro_raw_var"] for table in tables])
    ends = ends[ends["low"] > 0]
    return Sentence(
        "In the median model, the 95% interval of {measure} spans a factor of {factor}.",
        measure=common.spelled_out("lro_raw_var"),
        factor=(ends["high"] / ends["low"]).median(),
    )


def _in_full(model: Life, table: pd.DataFrame) -> list[Block]:
    rows = []
    for name in SHOWN:
        rows.append([label(name), _value(name, table["estimate"][name]), _interval(table, name)])
    shown = table.loc[list(SHOWN)]
    caption = "Each measure's 95% interval, as a multiple of its estimate."
    blocks: list[Block] = [
        Heading(f"{title(model)}: intervals"),
        Picture(partial(_draw, shown.rename(short_label)), caption, height=2.8, title=title(model)),
        Table(["Measure", "estimate", "95% interval"], rows),
    ]
    for note, measures in shown.groupby("note").groups.items():
        if note:
            names = ", ".join(map(short_label, measures))
            blocks.append(Note("note", "{names}: {note}", names=names, note=note))
    return blocks


def _a_line_each(found: Sequence[tuple[Life, pd.DataFrame]]) -> Table:
    rows = []
    for model, table in found:
        ends = [_interval(table, name) for name in IN_BRIEF]
        rows.append([common.labels_of(model)["model_id"], *ends])
    return Table(["95% intervals of model", *map(label, IN_BRIEF)], rows)


def _picture_of_many(found: Sequence[tuple[Life, pd.DataFrame]]) -> Picture:
    caption = "The 95% interval of the variance in raw LRO, as a multiple of its estimate."
    if len(found) > common.MOST_BARS:
        found = found[: common.MOST_BARS]
        caption += " Only the first models are shown."
    names = [common.labels_of(model)["model_id"] for model, _ in found]
    table = pd.DataFrame([table.loc["lro_raw_var"] for _, table in found], index=names)
    return Picture(partial(_draw, table), caption, height=0.8 + 0.3 * len(found))


def _draw(table: pd.DataFrame, axis: Any) -> None:
    from lifeluck.plots.results import relative_intervals

    positive = table[(table["low"] > 0) & (table["estimate"] > 0)]
    ends = positive[["low", "high"]].div(positive["estimate"], axis=0)
    relative_intervals(axis, list(ends.index), ends.to_numpy())
