"""`lifeluck analyse`: read, choose, measure and write."""

import sys
from argparse import Namespace

import pandas as pd
from tqdm import tqdm

from lifeluck.base.errors import InputError
from lifeluck.cli import inputs, output, summary
from lifeluck.models.model import Model
from lifeluck.pages.published import GROUPS
from lifeluck.questions.table import luck_table
from lifeluck.screening.flags import flags

MOST_WARNINGS = 10


def analyse(options: Namespace) -> None:
    models, rejected = inputs.read_models(options)
    if options.plot and len(models) != 1:
        raise InputError(
            f"--plot draws one model, but there are {len(models)}. Choose with --id:"
            + summary.choices(models)
        )
    with tqdm(total=len(models), unit=" models", delay=1, disable=None, leave=False) as progress:
        table = luck_table(models, progress.update)
    _warn(flagged := flags(models, table))
    if rejected:
        table = pd.concat([table, pd.DataFrame(rejected)], ignore_index=True).astype(
            {"n_stages": "Int64"}
        )
    if options.compare and (options.json or options.csv):
        table = summary.with_percentiles(table, options.compare)
    output.write(table, options, lambda: _in_words(table, models, options.compare))
    if options.html:
        output.write_page(_report(models, table, flagged, options.compare), options.html)
    if options.plot:
        _plot(models[0], table.iloc[0].to_dict(), options.compare, options.plot)


def _warn(found: pd.DataFrame) -> None:
    for row in found.head(MOST_WARNINGS).itertuples():
        print(f"Warning: model {row.model_id}: {row.detail}", file=sys.stderr)
    if (more := len(found) - MOST_WARNINGS) > 0:
        print(f"Warning: {more:,} more; lifeluck.flags lists all", file=sys.stderr)


def _in_words(table: pd.DataFrame, models: list[Model], group: str | None) -> str:
    if len(models) > output.MOST_IN_FULL:
        return summary.overview(table, group, models)
    rows = table.to_dict("records")
    parts = [summary.in_full(*pair, group) for pair in zip(models, rows, strict=False)]
    parts += [f"Model {row['model_id']}: {row['note']}" for row in rows[len(models) :]]
    return "\n\n".join(parts)


def _plot(model: Model, row: summary.Row, group: str | None, path: str) -> None:
    from lifeluck.pages.portrait import Portrait

    try:
        portrait = Portrait(model, row)
    except InputError as error:
        raise InputError(f"model {model.id} cannot be plotted: {error}") from None
    output.write_plot(lambda: portrait.page(summary.peers(row, group)), path)


def _report(
    models: list[Model], table: pd.DataFrame, flagged: pd.DataFrame, group: str | None
) -> str:
    """A model of no known group is placed among both animals and plants."""
    from lifeluck.pages.model_report import model_report

    both = [summary.published(name) for name in GROUPS]
    return model_report(models, table, flagged, lambda row: summary.peers(row, group) or both)
