"""The intervals section: how sure each measure of luck is, given draws of each model."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from lifeluck.base.errors import InputError
from lifeluck.base.measures import label, short_label
from lifeluck.base.notices import COMMAND, Notice
from lifeluck.models.model import Model
from lifeluck.pages.words import LRO, title
from lifeluck.questions.intervals import intervals
from lifeluck.reports import common
from lifeluck.reports.section import Block, Heading, Interval, Picture, Section, Sentence, Table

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

Draws = Callable[[Model], Iterable[Model]]  # the models that the data allow, in place of this one


def intervals_section(
    models: Sequence[Model], draws: Draws, method: str | Sentence, doubts: Sequence[Notice] = ()
) -> Section:
    """Return the section. `method` says where the draws come from, and `doubts` what they lack."""
    tables, failures = [], []
    found: list[tuple[Model, pd.DataFrame]] = []
    for model in common.with_progress(models, "models"):
        labels = common.labels_of(model)
        try:
            table = intervals(draws(model), model)
        except InputError as error:
            if len(models) == 1:
                raise error.at(f"model {model.id}") from None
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
        blocks.append(_a_line_each(found))
    return Section(
        "intervals",
        "How sure the numbers are",
        _finding([table for _, table in found]),
        [*blocks, method, *common.lines_of_notes(failures)],
        pd.concat([*tables, pd.DataFrame(failures)], ignore_index=True).reindex(columns=COLUMNS),
        doubts,
        terms=[LRO],
    )


def _interval(table: pd.DataFrame, measure: str) -> Interval | None:
    if np.isnan(table["low"][measure]):
        return None
    return Interval(table["low"][measure], table["high"][measure])


def _finding(tables: Sequence[pd.DataFrame]) -> Sentence:
    if len(tables) == 1:
        return Sentence(
            "The 95% interval is {lifespan} years for mean lifespan, and {variance} for the "
            "variance in raw LRO.",
            lifespan=_interval(tables[0], "lifespan_mean") or "undefined",
            variance=_interval(tables[0], "lro_raw_var") or "undefined",
        )
    ends = pd.DataFrame([table.loc["lro_raw_var"] for table in tables])
    ends = ends[ends["low"] > 0]
    return Sentence(
        "In the median model, the 95% interval of the variance in raw LRO spans a factor of {x}.",
        x=(ends["high"] / ends["low"]).median(),
    )


def _in_full(model: Model, table: pd.DataFrame) -> list[Block]:
    rows = [[label(name), table["estimate"][name], _interval(table, name)] for name in SHOWN]
    shown = table.loc[list(SHOWN)]
    caption = "Each measure's 95% interval, as a multiple of its estimate."
    blocks: list[Block] = [
        Heading(f"{title(model)}: intervals"),
        Picture(partial(_draw, shown), caption, height=2.8, title=title(model)),
        Table(["Measure", "estimate", "95% interval"], rows),
    ]
    for note, measures in shown.groupby("note").groups.items():
        if note:
            blocks += common.noted(f"{', '.join(map(short_label, measures))}: {note}")
    return blocks


def _a_line_each(found: Sequence[tuple[Model, pd.DataFrame]]) -> Table:
    rows = [[model.id, *(_interval(table, name) for name in IN_BRIEF)] for model, table in found]
    return Table(["95% intervals of model", *map(label, IN_BRIEF)], rows)


def _draw(table: pd.DataFrame, axis: Any) -> None:
    from lifeluck.plots.results import relative_intervals

    positive = table[(table["low"] > 0) & (table["estimate"] > 0)]
    ends = positive[["low", "high"]].div(positive["estimate"], axis=0)
    relative_intervals(axis, [short_label(name) for name in ends.index], ends.to_numpy())
