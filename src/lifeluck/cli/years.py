"""`lifeluck analyse --years`: each population's yearly models as its weather."""

from argparse import Namespace
from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from tqdm import tqdm

from lifeluck.base.arrays import Array
from lifeluck.base.errors import InputError
from lifeluck.cli import output
from lifeluck.cli.output import Answer, Section
from lifeluck.comparative.environments import one_a_year, populations
from lifeluck.comparative.weather import weather
from lifeluck.models.model import Model, joined_notes
from lifeluck.models.stages import listed
from lifeluck.pages import words

LABELS = ("species", "study", "sex", "site", "treatment")
POPULATIONS_A_PANEL = 5
KEY = f"""The environment's share is that of the variance among lives which comes from the years
that each happens to meet.
{words.LRO}"""
SAMPLING = """
Sampling error alone is the mean share, and its 95th percentile, if all years were really alike."""
NO_SAMPLING = """
Yearly matrices also differ by sampling error: --sample-size shows the share that it would give."""


def answer(models: list[Model], rejected: list[dict], options: Namespace) -> Answer:
    dated = any(model.metadata.get("year") for model in models)
    groups = tqdm(populations(models), unit=" populations", delay=1, disable=None, leave=False)
    rows = [_population(members, dated, options) for members in groups]
    done = [row for row in rows if "lambda" in row]
    if not done:
        reasons = "".join(f"\n  {_name(row)}: {row['note']}" for row in rows[:10])
        raise InputError(f"--years has no population whose years can be combined:{reasons}")
    table = pd.DataFrame(
        rows + [{"model_ids": row["model_id"], "note": row["note"]} for row in rejected]
    ).astype({"years": "Int64"})
    table["note"] = table.pop("note")
    panels = [
        ("", partial(_draw, done[first : first + POPULATIONS_A_PANEL]))
        for first in range(0, len(done), POPULATIONS_A_PANEL)
    ]
    sections = [*map(_section, rows), *output.rejections(rejected)]
    key = KEY + (SAMPLING if "lifespan_sampling_share" in table else NO_SAMPLING)
    return Answer("The weather's share of luck", table, sections, key, panels)


def _population(members: list[Model], dated: bool, options: Namespace) -> dict[str, Any]:
    years = one_a_year(members) if dated else members
    notes = list(dict.fromkeys(model.note for model in years))
    if not dated:
        notes.append("the file gives no years, so each model counts as one")
    if unused := [model.id for model in members if model not in years]:
        notes.append(f"left out as means, or as of no new year: {listed(unused)}")
    row: dict[str, Any] = {name: members[0].metadata.get(name) or "" for name in LABELS}
    row |= {"model_ids": "; ".join(model.id for model in years), "years": len(years)}
    row["autocorrelation"] = autocorrelation = options.autocorrelation or 0.0
    try:
        if len(years) < 2:
            raise InputError("fewer than two years share this species, site, treatment and stages")
        sizes = _sample_sizes(years, options.sample_size)
        if sizes is None and any("sample_sizes" in model.metadata for model in years):
            notes.append("some years lack sample sizes")
        row |= weather(years, autocorrelation, sizes)
    except InputError as error:
        notes.append(str(error))
    return row | {"note": joined_notes(*notes)}


def _sample_sizes(years: Sequence[Model], given: list[int] | None) -> list[Array] | None:
    n = years[0].n_stages
    if given and len(given) not in (1, n):
        raise InputError(f"--sample-size has {len(given)} numbers for {n} stages")
    sizes = [given or model.metadata.get("sample_sizes") for model in years]
    if any(each is None for each in sizes):
        return None
    return [
        np.broadcast_to(np.nan_to_num(np.array(x, float)), n).round().astype(int) for x in sizes
    ]


def _name(row: dict[str, Any]) -> str:
    named = ", ".join(str(row[name]) for name in ("species", "site", "treatment") if row[name])
    return named or f"Models {row['model_ids']}"


def _section(row: dict[str, Any]) -> Section:
    heading = f"{_name(row)}: {row['years']} year{'s' * (row['years'] != 1)}"
    remarks = [f"Note: {row['note']}"] * bool(row["note"])
    if "lambda" not in row:
        return Section(heading, remarks=remarks)
    lines = []
    for outcome, name in words.OUTCOMES.items():
        line = {"In a lifetime": name, "mean": words.number(row[f"{outcome}_mean"])}
        line["s.d."] = words.number(row[f"{outcome}_var"] ** 0.5)
        line["environment's share"] = words.percent(row[f"{outcome}_environmental_share"])
        if f"{outcome}_sampling_share" in row:
            typical, high = (
                words.percent(row[f"{outcome}_sampling_{x}"]) for x in ("share", "high")
            )
            line["sampling error alone"] = f"{typical}, up to {high}"
        lines.append(line)
    growth = (
        f"Stochastic growth rate {row['stochastic_growth_rate']:.3f} per time step; "
        f"the expected population grows by {row['lambda']:.3f}"
    )
    return Section(heading, pd.DataFrame(lines).fillna("-"), [growth, *remarks])


def _draw(rows: list[dict[str, Any]], axis: Any) -> None:
    from lifeluck.plots.drivers import environment_shares

    environment_shares(axis, pd.DataFrame(rows), list(map(_name, rows)))
