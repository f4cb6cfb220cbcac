"""The report of `lifeluck analyse`: read the models, and make each section that is asked for."""

from argparse import Namespace
from collections.abc import Sequence
from contextlib import suppress
from functools import partial

import pandas as pd
from tqdm import tqdm

from lifeluck.base.errors import InputError
from lifeluck.base.notices import Notice, collect
from lifeluck.cli import inputs
from lifeluck.cli.run import project
from lifeluck.models.model import Model
from lifeluck.pages.words import title
from lifeluck.questions.sampling import each_draw, sampling_doubt
from lifeluck.questions.table import luck_table
from lifeluck.reports.drivers import drivers_section
from lifeluck.reports.intervals import intervals_section
from lifeluck.reports.luck import luck_section
from lifeluck.reports.published import read_published
from lifeluck.reports.section import Report, Section, Sentence
from lifeluck.reports.years import years_section
from lifeluck.screening.flags import flags
from lifeluck.sources.collection import models_to_choose


def report_of(options: Namespace) -> Report:
    sections = []
    with collect() as notices:
        models, rejected = inputs.read_models(options)
        if options.luck:
            if options.plot and len(models) > 1:
                raise InputError(
                    f"--plot draws one model, but there are {len(models)}. Choose with --id:"
                    + models_to_choose(models)
                )
            table = _luck_table(models)
            notices += _flags(models, table)
            published = read_published(project())
            sections.append(luck_section(models, table, rejected, published, options.compare))
        if options.intervals:
            sections.append(_intervals(models, options))
        if options.years:
            autocorrelation = options.autocorrelation or 0.0
            sections.append(years_section(models, rejected, autocorrelation, options.sample_size))
        if options.drivers:
            sections.append(drivers_section(models, options.measure, rejected))
    return Report(_title(models, sections), sections, notices)


def _title(models: Sequence[Model], sections: Sequence[Section]) -> str:
    if len(models) == 1:
        return title(models[0])
    if len(sections) == 1:
        return sections[0].title
    return "Luck in your models"


def _luck_table(models: Sequence[Model]) -> pd.DataFrame:
    with tqdm(total=len(models), unit=" models", delay=1, disable=None, leave=False) as progress:
        return luck_table(models, progress.update)


def _flags(models: Sequence[Model], table: pd.DataFrame) -> list[Notice]:
    return [
        Notice(row.flag, "model {model_id}: {detail}", model_id=row.model_id, detail=row.detail)
        for row in flags(models, table).itertuples()
    ]


def _intervals(models: Sequence[Model], options: Namespace) -> Section:
    sizes = options.sample_size if len(options.sample_size) > 1 else options.sample_size[0]
    doubts = []
    for model in models:
        with suppress(InputError):  # The section gives the reason in this model's row.
            doubt = sampling_doubt(model, sizes)
            if doubt:
                template = "model {model_id}: the intervals may be unreliable, because {doubt}"
                doubts.append(Notice("small_sample", template, model_id=model.id, doubt=doubt))
    method = Sentence(
        "The intervals hold 95% of {count} models, drawn as if {sizes} individuals had been "
        "followed for one time step in {stages} (Jeffreys' prior). They cover sampling error "
        "alone: the stages are taken as right, and any move or fecundity of 0 stays 0.",
        count=options.resamples,
        sizes=", ".join(map(str, options.sample_size)),
        stages="each stage" if len(options.sample_size) == 1 else "the stages in turn",
    )
    draws = partial(each_draw, sample_size=sizes, n=options.resamples, seed=options.seed)
    return intervals_section(models, draws, method, doubts)
