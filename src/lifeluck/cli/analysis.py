"""`lifeluck analyse`: read, choose, measure and write."""

import sys
from argparse import Namespace

import pandas as pd
from tqdm import tqdm

from lifeluck.base.errors import InputError
from lifeluck.cli import inputs, output, summary
from lifeluck.models.model import Model
from lifeluck.questions.table import luck_table
from lifeluck.screening.flags import flags

PLOT_AGES = 20_000
MOST_WARNINGS = 10


def analyse(options: Namespace) -> None:
    models, rejected = inputs.read_models(options)
    if options.html:
        raise InputError("--html goes with --drivers or --years")
    if options.plot and len(models) != 1:
        ids = ", ".join(model.id for model in models[:8]) + ", ..." * (len(models) > 8)
        raise InputError(
            f"--plot draws one model, but there are {len(models)}. Choose with --id: {ids}"
        )
    with tqdm(total=len(models), unit=" models", delay=1, disable=None, leave=False) as progress:
        table = luck_table(models, progress.update)
    _warn(flags(models, table))
    if rejected:
        table = pd.concat([table, pd.DataFrame(rejected)], ignore_index=True).astype(
            {"n_stages": "Int64"}
        )
    if options.compare and (options.json or options.csv):
        table = summary.with_percentiles(table, options.compare)
    output.write(table, options, lambda: _in_words(table, models, options.compare))
    if options.plot:
        _plot(models[0], options.plot)


def _warn(found: pd.DataFrame) -> None:
    for row in found.head(MOST_WARNINGS).itertuples():
        print(f"Warning: model {row.model_id}: {row.detail}", file=sys.stderr)
    if (more := len(found) - MOST_WARNINGS) > 0:
        print(f"Warning: {more:,} more; lifeluck.flags lists all", file=sys.stderr)


def _in_words(table: pd.DataFrame, models: list[Model], group: str | None) -> str:
    if len(models) > output.MOST_IN_FULL:
        return summary.overview(table, group)
    rows = table.to_dict("records")
    parts = [summary.in_full(*pair, group) for pair in zip(models, rows, strict=False)]
    parts += [f"Model {row['model_id']}: {row['note']}" for row in rows[len(models) :]]
    return "\n\n".join(parts)


def _plot(model: Model, path: str) -> None:
    from lifeluck.pages.portrait import portrait
    from lifeluck.questions.distribution import distribution
    from lifeluck.questions.partition import partition

    try:
        found = [distribution(model, outcome, tail=1e-7) for outcome in ("lifespan", "lro_raw")]
    except InputError as error:
        raise InputError(f"model {model.id} cannot be plotted: {error}") from None
    parts = [partition(model, each.outcome) for each in found]
    ages = min(len(found[0].pmf) + 1, PLOT_AGES)
    outcomes = [(part, part.by_age(ages), each) for part, each in zip(parts, found, strict=True)]
    output.write_plot(lambda: portrait(summary.title(model), model.interval, outcomes), path)
