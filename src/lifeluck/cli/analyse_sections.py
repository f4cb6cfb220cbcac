"""The report of `lifeluck analyse`: read the models, and make each section that is asked for."""

from argparse import Namespace
from collections.abc import Sequence
from contextlib import suppress

import pandas as pd
from tqdm import tqdm

from lifeluck.base.errors import InputError
from lifeluck.base.notices import collect, warn
from lifeluck.cli import inputs, parameters
from lifeluck.cli.run import project
from lifeluck.models.model import Model
from lifeluck.pages.words import title
from lifeluck.questions.table import luck_table
from lifeluck.reports.drift import drift_section
from lifeluck.reports.drivers import drivers_section
from lifeluck.reports.intervals import intervals_section
from lifeluck.reports.luck import luck_section
from lifeluck.reports.plausibility import doubts_about_each
from lifeluck.reports.published import read_published
from lifeluck.reports.seasons import lone_seasons, seasons_by_population, seasons_section, year_of
from lifeluck.reports.section import Report, Section
from lifeluck.reports.uncertainty import Uncertainty, from_sample_size
from lifeluck.reports.years import years_section
from lifeluck.sources.collection import models_to_choose


def report_of(options: Namespace) -> Report:
    """Return the report, with every notice that was raised on the way."""
    with collect() as notices:
        rejected: list[dict] = []
        uncertainty = None
        if options.parameters:
            estimate, uncertainty = parameters.read_estimate(options)
            models = [estimate]
        else:
            models, rejected = inputs.read_models(options)
        if options.sample_size and not options.years:  # The years section has its own use for it.
            uncertainty = from_sample_size(options.sample_size, options.resamples, options.seed)
        sections = []
        if options.seasons:
            sections += _of_seasons(models, rejected, uncertainty)
        if options.years:
            autocorrelation = options.autocorrelation or 0.0
            sections.append(years_section(models, rejected, autocorrelation, options.sample_size))
        if options.luck or options.drivers or options.drift:
            sections += _of_each_model(models, rejected, uncertainty, options)
    return Report(_title(models, sections), sections, notices)


def _of_seasons(
    models: list[Model], rejected: list[dict], uncertainty: Uncertainty | None
) -> list[Section]:
    years = seasons_by_population(models)
    sections = [seasons_section(years, rejected)]
    if uncertainty:
        lives = []
        for seasons in years:
            with suppress(InputError):  # The seasons section gives the reason.
                lives.append(year_of(seasons))
        sections.append(intervals_section(lives, uncertainty))
    return sections


def _of_each_model(
    models: list[Model], rejected: list[dict], uncertainty: Uncertainty | None, options: Namespace
) -> list[Section]:
    if options.plot and options.luck and len(models) > 1:
        raise InputError(
            f"--plot draws one model, but there are {len(models)}. Choose with --id:"
            + models_to_choose(models)
        )
    table = _luck_table(models)
    for notice in [*doubts_about_each(models, table), *lone_seasons(models)]:
        warn(notice)
    sections = []
    if options.luck:
        published = read_published(project())
        sections.append(luck_section(models, table, rejected, published, options.compare))
        if uncertainty:
            sections.append(intervals_section(models, uncertainty))
    if options.drivers:
        sections.append(drivers_section(models, options.measure, rejected, uncertainty))
    if options.drift:
        sections.append(drift_section(models, uncertainty, rejected))
    return sections


def _title(models: Sequence[Model], sections: Sequence[Section]) -> str:
    if len(models) == 1:
        return title(models[0])
    if len(sections) == 1:
        return sections[0].title
    return "Luck in your models"


def _luck_table(models: Sequence[Model]) -> pd.DataFrame:
    with tqdm(total=len(models), unit=" models", delay=1, disable=None, leave=False) as progress:
        return luck_table(models, progress.update)
