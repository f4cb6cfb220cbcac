"""The years section: each population's yearly models as its weather."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from lifeluck.base.arrays import Array
from lifeluck.base.errors import InputError
from lifeluck.base.measures import outcome_label
from lifeluck.base.notices import COMMAND, Notice, collect, warn
from lifeluck.comparative.environments import one_a_year, populations
from lifeluck.comparative.weather import weather
from lifeluck.models.model import Model, joined_notes
from lifeluck.models.stages import quoted_list
from lifeluck.pages.words import LRO
from lifeluck.reports import common
from lifeluck.reports.common import SHOWN_OUTCOMES, Row
from lifeluck.reports.plausibility import doubts_about_mean
from lifeluck.reports.seasons import refuse_seasons_as_years
from lifeluck.reports.section import (
    Block,
    Cell,
    Heading,
    ModelNote,
    Percent,
    Picture,
    Section,
    Sentence,
    Table,
)

POPULATIONS_IN_A_PICTURE = 5
# The time grows with the square of the years or faster. The longest field studies have under 100.
MOST_YEARS = 500
MOST_SAMPLED_YEARS = 120
SHARE = (
    "The environment's share is the part of the variance among lives that comes from the years "
    "that each happens to meet."
)
SAMPLING = (
    "Matrices from samples differ even if all years are really alike. The column on sampling error "
    "gives the share that this alone would make: its mean, and its 95th percentile."
)
NO_SAMPLING = (
    "Yearly matrices also differ by sampling error. The option --sample-size shows the share that "
    "this alone would give."
)


def years_section(
    models: Sequence[Model],
    rejected: Sequence[Row] = (),
    autocorrelation: float = 0.0,
    sample_size: Sequence[int] | None = None,
) -> Section:
    """Return the section, with a row for each population. Its years are equally likely."""
    dated = any(model.metadata.get("year") for model in models)
    refuse_seasons_as_years(models)
    rows = []
    with collect() as notices:
        for members in common.with_progress(populations(models), "populations"):
            rows.append(_population(members, dated, autocorrelation, sample_size))
    done = [row for row in rows if "lambda" in row]
    if not done:
        reasons = "".join(f"\n  {_name(row)}: {row['note']}" for row in rows[:10])
        raise InputError(f"--years has no population whose years can be combined:{reasons}")
    unread = [{"model_ids": row["model_id"], "note": row["note"]} for row in rejected]
    table = pd.DataFrame(rows + unread).astype({"years": "Int64"})
    table["note"] = table.pop("note")

    blocks: list[Block] = []
    for first in range(0, len(done), POPULATIONS_IN_A_PICTURE):
        some = done[first : first + POPULATIONS_IN_A_PICTURE]
        caption = "The share of each outcome's variance that comes from good and bad years."
        blocks.append(Picture(partial(_draw, some), caption, height=1.3 + 0.5 * len(some)))
    for row in rows:
        blocks += _blocks(row)
    blocks += common.lines_of_notes(rejected)
    terms = [SHARE, SAMPLING if "lifespan_sampling_share" in table else NO_SAMPLING, LRO]
    return Section(
        "years", "The weather's share of luck", _finding(done), blocks, table, notices, terms
    )


def _population(
    members: list[Model], dated: bool, autocorrelation: float, sample_size: Sequence[int] | None
) -> dict[str, Any]:
    years = one_a_year(members) if dated else members
    notes = list(dict.fromkeys(model.note for model in years))
    if not dated:
        notes.append("the file gives no years, so each model counts as one")
    if any(model.metadata.get("MatrixSeasonal") == "Yes" for model in years):
        notes.append("the source marks these matrices as seasonal, so they are not whole years")
    used = set(years)
    unused = [model.id for model in members if model not in used]
    if unused:
        notes.append(f"left out, as means or as second models of a year: {quoted_list(unused)}")
    row: dict[str, Any] = {name: members[0].metadata.get(name) or "" for name in common.POPULATION}
    row["model_ids"] = "; ".join(model.id for model in years)
    row["years"] = len(years)
    row["autocorrelation"] = autocorrelation
    try:
        if len(years) < 2:
            raise InputError("fewer than two years share this species, site, treatment and stages")
        sizes = _sample_sizes(years, sample_size)
        if sizes is None and any("sample_sizes" in model.metadata for model in years):
            notes.append("some years lack sample sizes")
        _check_limits(len(years), sampled=sizes is not None)
        row |= weather(years, autocorrelation, sizes)
        for notice in doubts_about_mean(years, f"the mean year of {_name(row)}"):
            warn(notice)
    except InputError as error:
        notes.append(error.notice.sentence(COMMAND))
    return row | {"note": joined_notes(*notes)}


def _check_limits(count: int, sampled: bool) -> None:
    most = MOST_SAMPLED_YEARS if sampled else MOST_YEARS
    if count > most:
        template = (
            "there are {count:,} years, over the limit of {most} ({usual} without sample sizes, "
            "{sampled} with them). If they are simulated, take a random sample of them. If they "
            "are draws from a posterior, they are not weather: see --parameters"
        )
        limits = {"most": most, "usual": MOST_YEARS, "sampled": MOST_SAMPLED_YEARS}
        raise InputError(Notice("too_many_years", template, count=count, **limits))


def _sample_sizes(years: Sequence[Model], given: Sequence[int] | None) -> list[Array] | None:
    """Return the individuals followed in each year and stage, or None if a year lacks them."""
    n_stages = years[0].n_stages
    if given and len(given) not in (1, n_stages):
        raise InputError(f"--sample-size has {len(given)} numbers for {n_stages} stages")
    sizes = []
    for model in years:
        stated = given or model.metadata.get("sample_sizes")
        if stated is None:
            return None
        counts = np.nan_to_num(np.array(stated, float)).round().astype(int)
        sizes.append(np.broadcast_to(counts, n_stages))
    return sizes


def _name(row: Row) -> str:
    names = [str(row[name]) for name in ("species", "site", "treatment") if row[name]]
    return ", ".join(names) or f"Models {quoted_list(row['model_ids'].split('; '))}"


def _finding(rows: Sequence[Row]) -> Sentence:
    varied = [row for row in rows if np.isfinite(row["lro_raw_environmental_share"])]
    if not varied:
        return Sentence("All have the same number of offspring, whichever years they meet.")
    shares = [row["lro_raw_environmental_share"] for row in varied]
    if len(varied) == 1:
        template = "Differences between years make {low} of {measure}. "
    else:
        template = "In {count} populations, differences between years make {low} to {high} of "
        template += "{measure}. "
    sampled = [row for row in varied if "lro_raw_sampling_high" in row]
    beyond = [
        row for row in sampled if row["lro_raw_environmental_share"] > row["lro_raw_sampling_high"]
    ]
    if not sampled:
        template += (
            "Some or all of that may be sampling error in the yearly matrices, and not weather."
        )
    elif len(varied) > 1:
        template += (
            "That is more than sampling error would give in {beyond} of the {sampled} tested."
        )
    elif beyond:
        template += "That is more than sampling error would give."
    else:
        template += "Sampling error alone could give as much."
    return Sentence(
        template,
        measure=common.spelled_out("lro_raw_var"),
        low=Percent(min(shares)),
        high=Percent(max(shares)),
        count=len(varied),
        beyond=len(beyond),
        sampled=len(sampled),
    )


def _blocks(row: Row) -> list[Block]:
    unit = "year" if row["years"] == 1 else "years"
    heading = Heading(Sentence("{name}: {n} {unit}", name=_name(row), n=row["years"], unit=unit))
    note = ModelNote(row["note"], row["model_ids"])
    if "lambda" not in row:
        return [heading, note]
    headings = ["In a lifetime", "mean", "s.d.", "environment's share"]
    sampled = "lifespan_sampling_share" in row
    if sampled:
        headings.append("sampling error alone")
    lines = []
    for outcome in SHOWN_OUTCOMES:
        line = [outcome_label(outcome), row[f"{outcome}_mean"], row[f"{outcome}_var"] ** 0.5]
        line.append(Percent(row[f"{outcome}_environmental_share"]))
        if sampled:
            line.append(_sampling_error(row, outcome))
        lines.append(line)
    growth = Sentence(
        "The stochastic growth rate is {stochastic:.3f} per time step, so in the long run the "
        "population {trend}. The growth rate of the expected population size is {expected:.3f}.",
        stochastic=row["stochastic_growth_rate"],
        trend=_trend(row["stochastic_growth_rate"]),
        expected=row["lambda"],
    )
    return [heading, Table(headings, lines), growth, note]


def _sampling_error(row: Row, outcome: str) -> Cell:
    if f"{outcome}_sampling_share" not in row:
        return None
    mean = row[f"{outcome}_sampling_share"]
    high = row[f"{outcome}_sampling_high"]
    return Sentence("{mean}, up to {high}", mean=Percent(mean), high=Percent(high))


def _trend(growth_rate: float) -> str:
    if round(growth_rate, 3) == 1:
        return "stays about the same"
    return "grows" if growth_rate > 1 else "shrinks"


def _draw(rows: Sequence[Row], axis: Any) -> None:
    from lifeluck.plots.drivers import environment_shares

    environment_shares(axis, pd.DataFrame(rows), [_name(row) for row in rows])
