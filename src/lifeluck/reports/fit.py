"""The section on a model that was fitted to records of individuals."""

import math
from collections.abc import Iterable, Sequence
from functools import partial
from typing import TYPE_CHECKING

import pandas as pd

from lifeluck.base import measures
from lifeluck.base.errors import InputError
from lifeluck.base.notices import Notice, Option
from lifeluck.census.beyond_luck import LIMITS
from lifeluck.census.estimator import Fit
from lifeluck.census.recapture.fit import RecaptureFit
from lifeluck.census.sizes import SizeFit
from lifeluck.models.model import Model
from lifeluck.pages.words import LRO
from lifeluck.reports import fit_paper
from lifeluck.reports.drift import drift_section
from lifeluck.reports.fit_results import ROW_COLUMNS, FitResults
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
from lifeluck.reports.uncertainty import Uncertainty

if TYPE_CHECKING:
    from matplotlib.axes import Axes

CENSORING = "Lives seen from birth. Where the study cut them short, the model's are cut likewise."


def fit_section(found: Sequence[FitResults], by: str = "") -> Section:
    """Return the section for one fit, or for the groups of the column `by`."""
    data, rows = [], []
    for each in found:
        text, cited = fit_paper.methods(each)
        data.append(each.as_data() | {"methods": text, "references": cited})
        rows.append(each.as_rows())
    if by:
        differences = fit_paper.differences(found)
        finding = fit_paper.clear_differences(differences, found[0], by)
        blocks = _groups(found, differences, by)
        for own in data:
            own["differences"] = differences[differences["model_id"] == own["model_id"]]
        tidy = differences.assign(part="differences", level="minus " + differences["minus"])
        rows.append(tidy.reindex(columns=ROW_COLUMNS))
        notices = [
            notice.about(each.fit.model.id, f"{by} {each.fit.model.id}")
            for each in found
            for notice in each.notices
        ]
    else:
        finding, blocks, notices = _finding(found[0]), _blocks(found[0], 1), found[0].notices
    return Section(
        name="fit",
        title="The fit to the records",
        finding=finding,
        blocks=blocks,
        rows=pd.concat([table for table in rows if len(table)], ignore_index=True),
        notices=notices,
        terms=[LRO] if found[0].fit.has_offspring else [],
        data=data if by else data[0],
    )


def fitted_drift_section(found: Sequence[FitResults]) -> Section:
    """Return the section on drift in the fitted models, with intervals from the same draws."""
    if not found[0].fit.has_offspring:
        template = "drift needs offspring: give {option}"
        found[0].fit.fail(Notice("drift_without_offspring", template, option=Option("fecundity")))
    by_id = {each.fit.model.id: each for each in found}

    def draws(model: Model) -> Iterable[Model]:
        own = by_id[model.id]
        return own.fit.draws(len(own.draws), own.seed)

    method = "The intervals of drift come from the same draws as those of the fit."
    return drift_section([each.fit.model for each in found], Uncertainty(draws, method))


def _groups(found: Sequence[FitResults], differences: pd.DataFrame, by: str) -> list[Block]:
    blocks: list[Block] = []
    if len(found) > 1:
        blocks.append(Heading("The groups compared"))
        blocks += fit_paper.groups_table(found, by)
        blocks += fit_paper.differences_tables(differences, found[0])
        blocks.append("Each group has a model of its own. A difference's draws are independent.")
    for each in found:
        name = Sentence("{by} {group}", by=by, group=each.fit.model.id)
        blocks += [Heading(name), _finding(each), *_blocks(each, level=2)]
    return blocks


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
        "The chance that a newborn leaves no {offspring} is {none}. The mean number of "
        "{offspring} in a life is {mean}, and the mean lifespan in years is {lifespan}. "
        "{largest}{pluck}",
        offspring="recruits" if found.fit.in_recruits else "offspring",
        pluck=_pluck(found),
        none=_with_interval(found, "p_no_offspring"),
        mean=found.best["lro_raw_mean"],
        lifespan=found.best["lifespan_mean"],
        largest=largest,
    )


def _pluck(found: FitResults) -> Sentence | str:
    """Return the verdict of the test in brief, to follow the finding."""
    test = found.test
    if test is None or math.isnan(test.trait_share):
        return ""
    templates = {
        "lasting": " Lasting differences in fecundity explain {share} of it.",
        "none": " No lasting difference in fecundity is shown, but up to {high} is possible.",
        "fading": " Individuals have runs of good and poor time steps, which fade.",
        "regular": " Individuals breed more regularly than luck would have it.",
        "unknown": " The records cannot tell whether differences in fecundity last.",
    }
    share, high = Percent(test.trait_share), Percent(test.high)
    return Sentence(templates[test.pattern], share=share, high=high)


def _with_interval(found: FitResults, name: str) -> Sentence:
    estimate, ends = fit_paper.cells(name, *found.interval([name]).iloc[0])
    return Sentence("{estimate} (95% interval {ends})", estimate=estimate, ends=ends)


def _blocks(found: FitResults, level: int) -> list[Block]:
    parts = {
        "Is it more than luck?": _test(found),
        "How much luck, and of which kind": _luck(found),
        "Observed and expected lives": _lives(found),
        "The fitted rates": _rates(found),
        "How the records were read": _reading(found),
        "Methods": _methods(found),
    }
    blocks: list[Block] = []
    for heading, part in parts.items():
        if part:
            blocks += [Heading(heading, level), *part]
    return blocks


def _test(found: FitResults) -> list[Block]:
    if found.test is None:
        return []
    test = found.test
    if test.by_lag.empty:
        return [test.verdict, LIMITS]
    rows: list[list[Cell]] = [
        [row.lag, row.correlation, Interval(row.low, row.high), row.pairs]
        for row in test.by_lag.itertuples()
    ]
    caption = (
        "How an individual's offspring, less those expected, correlate between time steps that lie "
        "this far apart, with 95% intervals. Lasting differences keep the correlation above 0."
    )
    headings = ["Lag (time steps)", "Correlation", "95% interval", "Pairs"]
    return [test.verdict, LIMITS, Picture(test.plot_lags, caption), Table(headings, rows)]


def _luck(found: FitResults) -> list[Block]:
    blocks = fit_paper.table_to_copy(found)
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
        blocks.append(Table(["With years", "Share"], with_years))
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
    if isinstance(fit, RecaptureFit):
        height = 1.0 + 0.22 * len(fit.rates)
        blocks.append(Picture(fit.plot, "Each rate, with its 95% interval.", max(height, 2.0)))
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


def _methods(found: FitResults) -> list[Block]:
    text, cited = fit_paper.methods(found)
    return [text, *cited]


def _table(frame: pd.DataFrame) -> Table:
    """Return a table with its headings in words, and any `low` and `high` as one interval."""
    if {"low", "high"} <= set(frame):
        ends = list(map(Interval, frame["low"], frame["high"]))
        frame = frame.assign(low=ends).drop(columns="high").rename(columns={"low": "95% interval"})
    return Table.of(frame.rename(columns=_in_words))


def _in_words(column: str) -> str:
    words = [{"var": "variance"}.get(word, word) for word in column.split("_")]
    return measures.capitalised(" ".join(words))
