"""The seasons section: each population's models as the seasons of one year, in a fixed order."""

import re
from collections.abc import Sequence

import pandas as pd

from lifeluck.base.errors import InputError
from lifeluck.base.measures import KIND_LABELS
from lifeluck.base.notices import COMMAND, Note, Notice, warn
from lifeluck.comparative.environments import mean_model
from lifeluck.models.expansions import Environments
from lifeluck.models.model import Model
from lifeluck.models.stages import quoted_list
from lifeluck.pages.words import LRO, particulars
from lifeluck.questions.partition import partition
from lifeluck.questions.table import luck_table
from lifeluck.reports import common
from lifeluck.reports.common import SHOWN_OUTCOMES, Row
from lifeluck.reports.luck import life_in_brief
from lifeluck.reports.plausibility import doubts_about
from lifeluck.reports.section import Block, Heading, ModelNote, Percent, Section, Sentence, Table

MOST_SEASONS = 53  # one for each week
_SEASONS = {"spring": 0, "summer": 1, "autumn": 2, "fall": 2, "winter": 3}
_SEASONS_OR_YEARS = {"wet", "dry", "rainy", "warm", "cold", "breeding", "non-breeding"}
_MONTH_NAMES = (
    "january february march april may june july august september october november december"
)
_MONTHS = {
    spelling: place
    for place, month in enumerate(_MONTH_NAMES.split())
    for spelling in (month, month[:3])
}
SEASONS = (
    "The seasons follow each other in the same order every year, so there is no environment luck. "
    "Life starts in the season after the one whose F produces the offspring. If several seasons "
    "have offspring, the season of birth is a further kind of luck, birth-environment luck."
)


def season_of(model: Model) -> str:
    """Return the season that a model's column `season` or its labels name, or "" if none."""
    if model.metadata.get("season"):
        return str(model.metadata["season"])
    label = f"{model.metadata.get('year') or ''} {model.id}"
    words = re.findall(r"[a-z]+", label.casefold())
    for word in words:
        if word in _SEASONS or word in _MONTHS:
            return word
    if "season" in words[1:]:  # as in "wet season"
        return f"{words[words.index('season', 1) - 1]} season"
    return ""


def refuse_seasons_as_years(models: Sequence[Model]) -> None:
    """Ask the user, if the models of a population are named like different seasons."""
    for members in _grouped(models):
        names = list(dict.fromkeys(filter(None, map(season_of, members))))
        if len(names) > 1:
            template = (
                "{names} look like seasons, but --years would put them in random order. If they "
                "follow each other within a year, give --seasons. If they are years, name them by "
                "their years alone."
            )
            raise InputError(Notice("seasons_as_years", template, names=quoted_list(names)))
        ids = [model.id.casefold() for model in members]
        if len(ids) == 2 and set(ids) <= _SEASONS_OR_YEARS:
            template = (
                "{names} are taken as kinds of year, which come in random order. If they are "
                "seasons, which follow each other within a year, give --seasons."
            )
            warn(Notice("seasons_or_years", template, names=quoted_list(ids)))


def lone_seasons(models: Sequence[Model]) -> list[Notice]:
    """Warn of each model that is only a season, but is taken as if that season never ended."""
    seasonal = [model for model in models if model.metadata.get("MatrixSeasonal") == "Yes"]
    for members in _grouped(models):
        if len(set(map(season_of, members)) - {""}) > 1:
            seasonal += members
    template = (
        "it seems to be one season, and is taken as if that season never ended. To join the "
        "seasons of a year, give --seasons."
    )
    return [Notice("lone_season", template).about(model.id) for model in seasonal]


def seasons_by_population(models: Sequence[Model]) -> list[list[Model]]:
    """Return the seasons of each population and year, in order."""
    years = _grouped(models)
    if all(len(seasons) == 1 for seasons in years):  # as in "autumn 2019" and "spring 2020"
        years = _grouped(models, by_year=False)
    return [_in_order(seasons) for seasons in years]


def _grouped(models: Sequence[Model], by_year: bool = True) -> list[list[Model]]:
    found: dict[tuple[str, ...], list[Model]] = {}
    for model in models:
        population = [str(model.metadata.get(name) or "") for name in common.POPULATION]
        year = _year(model) if by_year else ""
        found.setdefault((*population, year), []).append(model)
    return list(found.values())


def _year(model: Model) -> str:
    """Return the year of a season. One label, such as "summer 2019", may name both."""
    year = str(model.metadata.get("year") or "")
    if year and (model.metadata.get("season") or not season_of(model)):
        return year
    number = re.search(r"(?<!\d)(19|20)\d\d(?!\d)", year or model.id)
    return number[0] if number else ""


def _in_order(seasons: list[Model]) -> list[Model]:
    """Keep the order of the file, unless the calendar orders the seasons' names otherwise."""
    names = [season_of(season).casefold() for season in seasons]
    for calendar in (_SEASONS, _MONTHS):
        if all(name in calendar for name in names):
            places = [calendar[name] for name in names]
            steps_from_first = [(place - places[0]) % 12 for place in places]
            order = sorted(range(len(seasons)), key=steps_from_first.__getitem__)
            if order != sorted(order):
                template = "the seasons are taken in the calendar's order, not the file's: {names}"
                warn(Note("reordered", template, names=quoted_list(names[k] for k in order)))
            return [seasons[k] for k in order]
    return seasons


def year_of(seasons: Sequence[Model]) -> Environments:
    """Return the life that passes through these seasons, named by their ids."""
    if not 2 <= len(seasons) <= MOST_SEASONS:
        raise InputError(
            f"a year needs 2 to {MOST_SEASONS} seasons that share their species, site, treatment "
            f"and year, but that of model {seasons[0].id} has {len(seasons)}"
        )
    names = [season_of(season).casefold() for season in seasons]
    for name in filter(None, names):
        if names.count(name) > 1:
            raise InputError(f"{name!r} comes twice in a year. Choose one year's seasons with --id")
    life = Environments.seasons(seasons)
    life.metadata["model_id"] = "; ".join(season.id for season in seasons)
    return life


def seasons_section(years: Sequence[Sequence[Model]], rejected: Sequence[Row] = ()) -> Section:
    """Return the section, with a row of `luck_table` for each year of seasons."""
    rows = []
    failures = []
    findings = []
    blocks: list[Block] = []
    notices: list[Notice] = []
    for seasons in years:
        ids = "; ".join(season.id for season in seasons)
        try:
            life = year_of(seasons)
            shares = [common.shares_of(partition(life, name).variance) for name in SHOWN_OUTCOMES]
        except InputError as error:
            failures.append({"model_id": ids, "note": error.notice.sentence(COMMAND)})
            continue
        row = luck_table(life).to_dict("records")[0] | {"seasons": len(seasons)}
        rows.append(row)
        average = mean_model(life.models)
        notices += [notice.about(ids, f"seasons {ids}") for notice in doubts_about(average, row)]
        findings.append(life_in_brief(row, shares[SHOWN_OUTCOMES.index("lro_raw")]))
        blocks.append(Heading(_name(seasons)))
        if len(years) > 1:
            blocks.append(findings[-1])
        blocks += _blocks(row, shares)
    if not rows:
        raise InputError(f"--seasons: {failures[0]['note']}")
    table = pd.DataFrame([*rows, *failures, *rejected]).astype({"n_stages": "Int64"})
    finding = findings[0] if len(years) == 1 else _finding_of_many(pd.DataFrame(rows))
    blocks += common.lines_of_notes([*failures, *rejected])
    return Section(
        "seasons", "Luck through the seasons", finding, blocks, table, notices, [SEASONS, LRO]
    )


def _name(seasons: Sequence[Model]) -> str:
    years = dict.fromkeys(map(_year, seasons))
    about = seasons[0].metadata | {"year": " to ".join(filter(None, years))}
    population = ", ".join(filter(None, [about.get("species"), particulars(about)]))
    order = " then ".join(season_of(season) or season.id for season in seasons)
    return f"{population or 'Seasons'}: {order}"


def _finding_of_many(table: pd.DataFrame) -> Sentence:
    return Sentence(
        "In the {count} sets of seasons, a newborn has {low} to {high} offspring on average.",
        count=len(table),
        low=table["lro_raw_mean"].min(),
        high=table["lro_raw_mean"].max(),
    )


def _blocks(row: Row, shares: Sequence[dict[str, float]]) -> list[Block]:
    growth = Sentence(
        "Each season counts as {step:.3g} years. The growth rate is λ = {annual:.4g} a year.",
        step=row["interval"],
        annual=row["lambda_annual"],
    )
    kinds = [kind for kind in KIND_LABELS if any(own.get(kind, 0) > 1e-12 for own in shares)]
    shares = [{kind: own[kind] for kind in kinds if own} for own in shares]
    lines = [
        [KIND_LABELS[kind], *(Percent(own[kind]) if own else None for own in shares)]
        for kind in kinds
    ]
    return [
        growth,
        common.picture_of_shares(shares),
        common.moments_table(row),
        Table(["Share of the variance", *common.OUTCOME_NAMES], lines),
        ModelNote(row["note"], row["model_id"]),
    ]
