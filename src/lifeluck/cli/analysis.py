"""`lifeluck analyse`: read, choose, measure and write."""

import json
import sys
from argparse import Namespace
from pathlib import Path

import numpy as np
import pandas as pd
from tqdm import tqdm

from lifeluck.base.errors import InputError
from lifeluck.base.tidy import to_csv, write_table
from lifeluck.cli import inputs, summary
from lifeluck.models.model import Model
from lifeluck.questions.table import luck_table

PLOT_FORMATS = (".pdf", ".png", ".svg")
PLOT_AGES = 20_000
MOST_IN_FULL = 3  # more models than this are summarised a line each


def analyse(options: Namespace) -> None:
    _check(options)
    models, rejected = inputs.read_models(options)
    if options.plot and len(models) != 1:
        ids = ", ".join(model.id for model in models[:8]) + ", ..." * (len(models) > 8)
        raise InputError(
            f"--plot draws one model, but there are {len(models)}. Choose with --id: {ids}"
        )
    with tqdm(total=len(models), unit=" models", delay=1, disable=None, leave=False) as progress:
        table = luck_table(models, progress.update)
    if rejected:
        table = pd.concat([table, pd.DataFrame(rejected)], ignore_index=True).astype(
            {"n_stages": "Int64"}
        )
    _write(table, models, options)
    if options.plot:
        _plot(models[0], options.plot)


def _check(options: Namespace) -> None:
    if options.plot and Path(options.plot).suffix.lower() not in PLOT_FORMATS:
        raise InputError(f"{options.plot}: a plot's name must end in {', '.join(PLOT_FORMATS)}")
    read = [Path(path) for path in inputs.files(options)]
    for output in map(Path, filter(None, [options.csv, options.plot])):
        if output.exists() and any(path.exists() and output.samefile(path) for path in read):
            raise InputError(f"{output} is an input, and would be overwritten")


def _write(table: pd.DataFrame, models: list[Model], options: Namespace) -> None:
    if options.compare and (options.json or options.csv):
        table = summary.with_percentiles(table, options.compare)
    if options.json:
        rows = table.astype(object).where(table.notna(), None).to_dict("records")
        print(json.dumps(rows, indent=2, default=np.generic.item))
    elif options.csv == "-":
        sys.stdout.write(to_csv(table))
    elif options.csv:
        write_table(table, options.csv)
        print(f"Wrote {len(table)} rows to {options.csv}", file=sys.stderr)
    elif len(models) > MOST_IN_FULL:
        print(summary.overview(table, options.compare))
    else:
        rows = table.to_dict("records")
        parts = [
            summary.in_full(*pair, options.compare) for pair in zip(models, rows, strict=False)
        ]
        parts += [f"Model {row['model_id']}: {row['note']}" for row in rows[len(models) :]]
        print("\n\n".join(parts))


def _plot(model: Model, path: str) -> None:
    from lifeluck.pages.portrait import portrait
    from lifeluck.plots import style
    from lifeluck.questions.distribution import distribution
    from lifeluck.questions.partition import partition

    try:
        found = [distribution(model, outcome, tail=1e-7) for outcome in ("lifespan", "lro_raw")]
    except InputError as error:
        raise InputError(f"model {model.id} cannot be plotted: {error}") from None
    parts = [partition(model, each.outcome) for each in found]
    ages = min(len(found[0].pmf) + 1, PLOT_AGES)
    outcomes = [(part, part.by_age(ages), each) for part, each in zip(parts, found, strict=True)]
    style.render(lambda: portrait(summary.title(model), model.interval, outcomes), [path])
    print(f"Drew {path}", file=sys.stderr)
