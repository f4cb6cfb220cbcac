"""The section on a model that was fitted to records of individuals."""

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

import pandas as pd

from lifeluck.base import measures
from lifeluck.base.errors import InputError
from lifeluck.base.notices import Notice
from lifeluck.census.beyond_luck import LIMITS
from lifeluck.census.estimator import Fit
from lifeluck.census.sizes import SizeFit
from lifeluck.pages.words import LRO
from lifeluck.reports.fit_results import FitResults
from lifeluck.reports.section import (
    Block,
    Cell,
    Heading,
    Interval,
    Percent,
    Picture,
    Section,
    Sentence,
    Table,
)

if TYPE_CHECKING:
    from matplotlib.axes import Axes

SHOWN = (
    *("lifespan_mean", "lifespan_var", "lifespan_skew"),
    *("lro_raw_mean", "lro_raw_var", "lro_raw_skew", "lro_var", "lambda"),
)
CENSORING = "Lives seen from birth. Where the study cut them short, the model's are cut likewise."
ESTIMATE = ["Estimate", "95% interval"]


def fit_section(found: Sequence[FitResults], by: str = "") -> Section:
    """Return the section for one fit, or for the groups of the column `by`."""
    if by:
        finding = Sentence("A model is fitted to each {by}: {n} in all.", by=by, n=len(found))
        blocks: list[Block] = []
        for each in found:
            name = Sentence("{by} {group}", by=by, group=each.fit.model.id)
            blocks += [Heading(name), _finding(each), *_blocks(each, level=2)]
    else:
        finding, blocks = _finding(found[0]), _blocks(found[0], level=1)
    data = [each.as_data() for each in found]
    return Section(
        name="fit",
        title="The fit to the records",
        finding=finding,
        blocks=blocks,
        rows=pd.concat([each.as_rows() for each in found], ignore_index=True),
        notices=[_about(each, notice, by) for each in found for notice in each.notices],
        terms=[LRO] if found[0].fit.has_offspring else [],
        data=data if by else data[0],
    )


def _about(found: FitResults, notice: Notice, by: str) -> Notice:
    """Return the notice, marked as that of its group if there are groups."""
    if not by:
        return notice
    group = found.fit.model.id
    fields = notice.fields | {"model_id": group}
    return type(notice)(notice.code, notice.template, **fields).at(f"{by} {group}")


def _finding(found: FitResults) -> Sentence:
    shares = found.shares().set_index("kind")["estimate"]
    largest = Sentence(
        "{kind} makes {share} of the variance in {outcome}.",
        kind=measures.KIND_LABELS[shares.idxmax()],
        share=Percent(shares.max()),
        outcome=measures.OUTCOMES[found.outcome],
    )
    if shares.max() == 0:
        largest = Sentence("All lives are alike in {x}.", x=measures.OUTCOMES[found.outcome])
    lifespan = _with_interval(found, "lifespan_mean")
    if not found.fit.has_offspring:
        template = "The mean lifespan in years is {lifespan}. {largest}"
        return Sentence(template, lifespan=lifespan, largest=largest)
    return Sentence(
        "The chance that a newborn leaves no offspring is {none}. The mean number of offspring in "
        "a life is {mean}, and the mean lifespan in years is {lifespan}. {largest}",
        none=_with_interval(found, "p_no_offspring"),
        mean=found.best["lro_raw_mean"],
        lifespan=found.best["lifespan_mean"],
        largest=largest,
    )


def _cells(found: FitResults, name: str) -> list[Cell]:
    """Return a number's estimate and interval. Chances and shares are percentages."""
    estimate, low, high = found.interval([name]).iloc[0]
    if name in measures.MEASURES:
        return [estimate, Interval(low, high)]
    return [Percent(estimate), Interval(Percent(low), Percent(high))]


def _with_interval(found: FitResults, name: str) -> Sentence:
    estimate, ends = _cells(found, name)
    return Sentence("{estimate} (95% interval {ends})", estimate=estimate, ends=ends)


def _blocks(found: FitResults, level: int) -> list[Block]:
    parts = {
        "Is it more than luck?": _test(found),
        "How much luck, and of which kind": _luck(found),
        "Observed and expected lives": _lives(found),
        "The fitted rates": _rates(found),
        "How the records were read": _reading(found),
    }
    blocks: list[Block] = []
    for heading, part in parts.items():
        if part:
            blocks += [Heading(heading, level), *part]
    return blocks


def _test(found: FitResults) -> list[Block]:
    if found.test is None:
        return []
    return [found.test.verdict, LIMITS]


def _luck(found: FitResults) -> list[Block]:
    known = set(found.intervals()["measure"])
    rows = [[measures.label(name), *_cells(found, name)] for name in SHOWN if name in known]
    if found.fit.has_offspring:
        rows.append(["Chance of no offspring", *_cells(found, "p_no_offspring")])
    of_what = f"Share of {measures.OUTCOMES[found.outcome]} variance"
    shares: list[list[Cell]] = [
        [measures.KIND_LABELS[kind], *_cells(found, f"share_{kind}")]
        for kind in measures.kinds_of(found.outcome)
    ]
    blocks: list[Block] = [Table(["Measure", *ESTIMATE], rows), Table([of_what, *ESTIMATE], shares)]
    if found.years:
        with_years: list[list[Cell]] = [
            [measures.KIND_LABELS[kind], Percent(share)]
            for kind, share in found.shares_with_years().items()
        ]
        blocks.append(
            Sentence(
                "With a model for each of {count} years, the shares are as follows. They have no "
                "intervals, and sampling error adds to the environment's.",
                count=len(found.years.models),
            )
        )
        blocks.append(Table([of_what, "Estimate"], with_years))
    return blocks


def _lives(found: FitResults) -> list[Block]:
    moments = found.fit.moments
    if moments.empty:
        return []
    blocks: list[Block] = [CENSORING]
    rows: list[list[Cell]] = []
    for row in moments.itertuples():
        mean, variance = (measures.label(f"{row.outcome}_{name}") for name in ("mean", "var"))
        rows.append([mean, row.observed_mean, row.expected_mean, row.lives, row.cut_short])
        rows.append([variance, row.observed_var, row.expected_var, row.lives, row.cut_short])
        caption = f"Observed {measures.OUTCOMES[row.outcome]}, and that under luck alone."
        blocks.append(Picture(partial(_draw_lives, found.fit, row.outcome), caption))
    return [*blocks, Table(["Measure", "Observed", "Expected", "Lives", "Cut short"], rows)]


def _draw_lives(fit: Fit, outcome: str, axis: "Axes") -> None:
    from lifeluck.plots import records, style

    try:
        records.lives(axis, fit.lives, outcome)
    except InputError:  # A fixed clutch of a fraction has moments, but no distribution.
        style.say(axis, "The clutch law gives no whole numbers")


def _rates(found: FitResults) -> list[Block]:
    fit, model = found.fit, found.fit.model
    parts = "stages"
    if isinstance(fit, SizeFit):
        parts = "size bins"
    elif model.n_stages == 1:
        parts = "stage"
    summary = Sentence(
        "{name}: {individuals} individuals in {count} {parts}. Years per time step: {step}.",
        name=model.id,
        individuals=fit.individuals,
        count=model.n_stages,
        parts=parts,
        step=model.interval,
    )
    blocks: list[Block] = [summary]
    if isinstance(fit, SizeFit):
        for rate, words in fit.pictures().items():
            blocks.append(Picture(partial(fit.plot, rate=rate), f"{words}: records and fit."))
    blocks.append(_table(fit.to_frame()))
    for name, table in fit.extra_tables().items():
        blocks.append(_table(table.rename(columns={table.columns[0]: name})))
    for name, value in fit.extra_numbers().items():
        blocks.append(Sentence("{name}: {value:.6g}.", name=_in_words(name), value=value))
    return blocks


def _reading(found: FitResults) -> list[Block]:
    blocks: list[Block] = []
    if found.fit.counts:
        blocks.append(Table(["Records", "Number"], list(found.fit.counts.items())))
    if found.fit.notes:
        blocks.append(" ".join(found.fit.notes))
    return blocks


def _table(frame: pd.DataFrame) -> Table:
    """Return a table with its headings in words, and any `low` and `high` as one interval."""
    if {"low", "high"} <= set(frame):
        ends = list(map(Interval, frame["low"], frame["high"]))
        frame = frame.assign(low=ends).drop(columns="high").rename(columns={"low": "95% interval"})
    return Table.of(frame.rename(columns=_in_words))


def _in_words(column: str) -> str:
    words = [{"var": "variance"}.get(word, word) for word in column.split("_")]
    return measures.capitalised(" ".join(words))
