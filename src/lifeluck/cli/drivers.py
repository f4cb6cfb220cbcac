"""`lifeluck analyse --drivers`: the elasticity of luck to each vital rate."""

from argparse import Namespace
from functools import partial
from typing import Any

import pandas as pd
from tqdm import tqdm

from lifeluck.base.errors import InputError
from lifeluck.base.measure_words import described
from lifeluck.chain.rates import RATES
from lifeluck.cli import output
from lifeluck.cli.output import Answer, Section
from lifeluck.models.model import Model
from lifeluck.pages import words
from lifeluck.questions.sensitivity import checked_measure, sensitivity

MEASURES = ("lifespan_var", "lro_raw_var")
LABELS = ["model_id", "species", "measure", "measure_value"]
COLUMNS = [*LABELS, "stage", "rate", "value", "sensitivity", "elasticity", "note"]
KEY = f"""An elasticity of 2 means that 1% more of the rate gives 2% more of the measure. Growth and
shrinkage are survivors' moves to later and earlier stages, in place of staying.
{words.LRO}"""


def answer(models: list[Model], rejected: list[dict], options: Namespace) -> Answer:
    measures = list(dict.fromkeys(map(checked_measure, options.measure or MEASURES)))
    tables, sections, panels = [], [], []
    lines: dict[str, list[list[str]]] = {}  # of the overview of many models, by measure
    for model in tqdm(models, unit=" models", delay=1, disable=None, leave=False):
        for measure in measures:
            labels = {"model_id": model.id, "species": model.metadata.get("species") or ""}
            labels["measure"], title = measure, words.title(model)
            try:
                found = sensitivity(model, measure)
            except InputError as error:
                if len(models) == len(measures) == 1:
                    raise InputError(f"model {model.id}: {error}") from None
                tables.append(pd.DataFrame([labels | {"note": str(error)}]))
                sections.append(Section("", remarks=[f"{title}, {measure}: {error}"]))
                continue
            by_rate = found.by_rate()
            tables.append(by_rate.assign(**labels, measure_value=found.value, note=model.note))
            panels.append((title, partial(_draw, by_rate, measure)))
            if len(models) <= output.MOST_IN_FULL:
                heading = f"{title}: elasticity of {described(measure)}"
                remarks = [f"Note: {model.note}"] * bool(model.note)
                table = output.by_stage_and_rate(by_rate, "elasticity", words.number)
                sections.append(Section(heading, table, remarks))
            else:
                sums = by_rate["elasticity"].to_numpy().reshape(-1, len(RATES)).sum(axis=0)
                lines.setdefault(measure, []).append([title, *map(words.number, sums)])
    rows = pd.concat([*tables, pd.DataFrame(rejected)], ignore_index=True).reindex(columns=COLUMNS)
    overviews = [
        Section(
            f"Elasticity of {described(measure)}, summed over stages (--id shows each stage)",
            pd.DataFrame(own, columns=["model", *RATES]),
        )
        for measure, own in lines.items()
    ]
    sections = [*overviews, *sections, *output.rejections(rejected)]
    return Answer("The vital rates that luck depends on", rows, sections, KEY, panels)


def _draw(by_rate: pd.DataFrame, measure: str, axis: Any) -> None:
    from lifeluck.plots.drivers import elasticities

    elasticities(axis, by_rate, measure)
