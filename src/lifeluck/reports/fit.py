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
from lifeluck.reports import common, fit_paper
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

CENSORING = (
    "These are the individuals that were followed from birth. Where the end of the study cut a "
    "life short (right-censoring), the model's lives are cut likewise, so the means can be lower "
    "than those of whole lives."
)
HEADINGS = {"birth": "Share of newborns", "offspring_var": "Offspring variance"}


def fit_section(found: Sequence[FitResults], by: str = "") -> Section:
    """Return the section for one fit, or for the groups of the column `by`."""
    data = []
    rows = []
    for each in found:
        text, cited = fit_paper.methods(each)
        data.append(each.as_data() | {"methods": text, "references": cited})
        rows.append(each.as_rows())
    if by:
        differences = fit_paper.differences(found)
        finding = fit_paper.finding_on_groups(differences, found, by)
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
        finding = _finding(found[0])
        blocks = _blocks(found[0], level=1)
        notices = found[0].notices
    return Section(
        name="fit",
        title="The fit to the records",
        finding=finding,
        blocks=[_picture_of_shares(found), *blocks],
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
    # A fitted model's note holds the fit's warnings, which the report has already.
    models = [each.fit.model.replace(note="") for each in found]
    return drift_section(models, Uncertainty(draws, method))


def _picture_of_shares(found: Sequence[FitResults]) -> Picture:
    outcome = measures.OUTCOMES[found[0].outcome]
    names = [each.fit.model.id for each in found]
    if len(found) == 1:
        names = [measures.capitalised(outcome)]
    return common.picture_of_shares([each.best_shares() for each in found], names, outcome)


def _groups(found: Sequence[FitResults], differences: pd.DataFrame, by: str) -> list[Block]:
    blocks: list[Block] = []
    if len(found) > 1:
        blocks.append(Heading("The groups compared"))
        blocks += fit_paper.groups_table(found, by)
        blocks += fit_paper.differences_tables(differences, found[0])
        blocks.append("Each group has a model of its own, and is resampled independently.")
    for each in found:
        name = Sentence("{by} {group}", by=by, group=each.fit.model.id)
        blocks += [Heading(name), _finding(each), *_blocks(each, level=2)]
    return blocks


def _finding(found: FitResults) -> Sentence:
    if not found.fit.has_offspring:
        return Sentence(
            "The mean lifespan in years is {lifespan}. {largest}",
            lifespan=_with_interval(found, "lifespan_mean"),
            largest=_largest_luck(found, "lifespan"),
        )
    offspring = "recruits" if found.fit.in_recruits else "offspring"
    return Sentence(
        "The chance that a newborn leaves no {offspring} is {none}. The mean number of "
        "{offspring} in a life is {mean}, and the mean lifespan in years is {lifespan}. "
        "{largest}{pluck}",
        offspring=offspring,
        pluck=_pluck(found),
        none=_with_interval(found, "p_no_offspring"),
        mean=found.best["lro_raw_mean"],
        lifespan=found.best["lifespan_mean"],
        largest=_largest_luck(found, f"lifetime {offspring} (raw LRO)"),
    )


def _largest_luck(found: FitResults, outcome: str) -> Sentence:
    shares = found.best_shares()
    kind = max(shares, key=shares.__getitem__)
    if shares[kind] == 0:
        return Sentence("All lives are alike in {outcome}.", outcome=outcome)
    return Sentence(
        "{kind} makes {share} of the variance in {outcome}.",
        kind=measures.KIND_LABELS[kind],
        share=Percent(shares[kind]),
        outcome=outcome,
    )


def _pluck(found: FitResults) -> Sentence | str:
    """Return the verdict of the test in brief, to follow the finding."""
    test = found.test
    if test is None or math.isnan(test.trait_share):
        return ""
    templates = {
        "lasting": " Lasting differences in fecundity explain {share} of that variance.",
        "none": " The records show no lasting differences in fecundity, but these could still "
        "explain up to {high} of that variance.",
        "fading": " Individuals differ in fecundity for a while, but the differences fade.",
        "regular": " Individuals breed more regularly than luck would have it.",
        "unknown": " The records cannot tell whether differences in fecundity last.",
    }
    template = templates[test.pattern]
    return Sentence(template, share=Percent(test.trait_share), high=Percent(test.high))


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
        "The correlation between an individual's residual offspring (observed minus expected) in "
        "two time steps, against the lag between them, with 95% intervals. Lasting differences "
        "keep the correlation above 0 at every lag."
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
                "intervals, and sampling error makes environment luck look larger than it is.",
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
        caption = (
            f"The distribution of {measures.OUTCOMES[row.outcome]}: observed, and by luck alone."
        )
        blocks.append(Picture(partial(_draw_lives, found.fit, row.outcome), caption))
    return [*blocks, Table(["Measure", "Observed", "Expected", "Lives", "Cut short"], rows)]


def _draw_lives(fit: Fit, outcome: str, axis: "Axes") -> None:
    from lifeluck.plots import records, style

    try:
        records.lives(axis, fit.lives, outcome)
    except InputError:  # A fixed clutch of a fraction has moments, but no distribution.
        style.say(axis, "The clutch law gives no whole numbers")


def _rates(found: FitResults) -> list[Block]:
    fit = found.fit
    model = fit.model
    parts = "stages"
    if isinstance(fit, SizeFit):
        parts = "size bins"
    elif model.n_stages == 1:
        parts = "stage"
    summary = Sentence(
        "The model has {count} {parts} and a time step of {step} {unit}. It is fitted to "
        "{individuals} individuals.",
        unit="year" if model.interval == 1 else "years",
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
    return HEADINGS.get(column, measures.capitalised(column.replace("_", " ")))
