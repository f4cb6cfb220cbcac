"""The one-file report of a user's own models."""

import textwrap
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from lifeluck.base.errors import InputError
from lifeluck.base.names import LABELS, LUCKS
from lifeluck.models.model import Model
from lifeluck.pages import side_by_side
from lifeluck.pages.life_cycle import has_diagram, life_cycle
from lifeluck.pages.portrait import Portrait
from lifeluck.pages.published import Published
from lifeluck.pages.report import Block, KeyNumbers, Notice, Picture, SideBySide, report
from lifeluck.pages.words import LRO, OUTCOMES, assumptions, particulars, percent, title
from lifeluck.plots import style

Row = Mapping[str, Any]
Sections = dict[str, list[Block]]
MOST_IN_FULL, MOST_NAMED, MOST_LISTED = 6, 30, 1000
TRAITS = ("lambda", "maturity_age", "longevity", "generation_time", "precocity", "iteroparity")
LEAD = (
    "Every individual in a model has the same odds, so all the differences between their lives "
    f"are luck. {LRO}"
)
DIAGRAM = (
    "The life cycle. The arrows above the stages are offspring per time step (F). The others are "
    "the chances of surviving a time step and of staying or moving (U)."
)
MATRICES = "The life cycle, which has too many stages or arrows for a diagram. White is zero."


def model_report(
    models: Sequence[Model],
    table: pd.DataFrame,
    flags: pd.DataFrame,
    peers: Callable[[Row], Sequence[Published]],
) -> str:
    """The text of a page on one model, or on several side by side and then each in turn.

    Parameters
    ----------
    models : sequence of Model
    table : DataFrame
        Their `luck_table`, followed by a row for each record that could not be read.
    flags : DataFrame
        What is suspect about them, as `lifeluck.flags` gives it.
    peers : callable
        From a row, the published models among which to place it.

    Returns
    -------
    str
    """
    rows = table.fillna({"species": ""}).to_dict("records")
    if len(rows) == len(models) == 1:
        heading, sections = title(models[0]), _in_full(models[0], rows[0], peers(rows[0]))
    else:
        heading, sections = "Your models", _several(models, rows, peers)
    if len(flags):
        warnings = flags[["model_id", "detail"]].set_axis(["Model", "Why it is flagged"], axis=1)
        notice = Notice("Some entries or values are suspect. They are listed under Flags.")
        sections = {"": []} | sections | {"Flags": [warnings.head(MOST_LISTED)]}
        if len(flags) > MOST_LISTED:
            sections["Flags"].append(f"lifeluck.flags lists all {len(flags):,}.")
        sections[""].append(notice)
    return report(heading, LEAD, sections)


def _several(
    models: Sequence[Model], rows: Sequence[Row], peers: Callable[[Row], Sequence[Published]]
) -> Sections:
    about = [model.metadata for model in models] + [{}] * (len(rows) - len(models))
    listed = list(map(side_by_side.listed, rows[:MOST_LISTED], about))
    sections: Sections = {"Side by side": [SideBySide(listed)]}
    if len(models) > MOST_IN_FULL:
        sections["Side by side"].append(
            f"For a full report of each, choose up to {MOST_IN_FULL} models with --id or --species."
        )
    if len(rows) > MOST_LISTED:
        cut = (
            f"These are the first {MOST_LISTED:,} of {len(rows):,} records. --csv writes them all."
        )
        sections["Side by side"].insert(0, Notice(cut))
    if len(models) > MOST_IN_FULL:
        return sections
    for place, (model, row) in enumerate(zip(models, rows, strict=False), 1):
        parts = _in_full(model, row, peers(row)).values()
        sections[f"{place}. {title(model)}"] = [block for part in parts for block in part]
    return sections


def _in_full(model: Model, row: Row, groups: Sequence[Published]) -> Sections:
    notes: list[Block] = [Notice(f"Note: {row['note']}.")] if row["note"] else []
    cycle: list[Block] = [_described(model)]
    if not model.problem:
        cycle.append(
            Picture(partial(life_cycle, model), DIAGRAM if has_diagram(model) else MATRICES)
        )
    if (
        model.stages and model.n_stages <= MOST_NAMED
    ):  # a picture cuts long names, and lacks scripts
        cycle.append(f"Stages: {'; '.join(f'({k}) {n}' for k, n in enumerate(model.stages, 1))}.")
    try:
        portrait = Portrait(model, row)
    except InputError as error:
        return {"": [Notice(f"No luck can be computed: {error}.")], "The life cycle": cycle}
    traits = {"Trait": [LABELS[n] for n in TRAITS], "Value": [row[n] for n in TRAITS]}
    return {
        "": [KeyNumbers(portrait.key_numbers()), *notes],
        "The life cycle": cycle,
        "How much lives differ": [
            _moments(row),
            Picture(
                lambda: _figure(2.5, portrait.distributions, 2),
                "The exact chance of each lifespan, and of each number of offspring among those "
                "who have any. The dotted lines are their means.",
            ),
        ],
        "Which luck, and when": [
            _largest(portrait.shares("lro_raw")),
            Picture(
                lambda: _figure(1.5, lambda axes: portrait.by_kind(axes[0])),
                "The variance of each outcome, split by the kind of chance event that makes it.",
            ),
            Picture(
                lambda: _figure(2.5, portrait.by_age, 2),
                "The variance added at each age. Birth-state luck comes before age 0.",
            ),
        ],
        "Among published models": [
            Picture(
                lambda: _figure(2.1, lambda axes: portrait.place(axes[0], groups)),
                "Each of the model's values as a percentile of the models that lifeluck keeps for "
                "Hernández et al. (2024), from COMADRE and COMPADRE (CC BY-SA 4.0) and PADRINO. "
                "Each model counts once, so much-studied species weigh more.",
            ),
        ],
        "Life history": [pd.DataFrame(traits)],
    }


def _described(model: Model) -> str:
    breeders = "only survivors breed" if model.census == "post" else "breeding comes before death"
    law = textwrap.shorten(str(model.clutch).removesuffix("()"), 80)
    said = f"{assumptions(model)}, in which {breeders}. Offspring per time step: {law}."
    return "; ".join(filter(None, [particulars(model.metadata), said]))


def _figure(height: float, draw: Callable[[Any], None], columns: int = 1) -> Figure:
    figure, axes = style.panels(1, columns, height)
    draw(axes[0])
    return figure


def _moments(row: Row) -> pd.DataFrame:
    values = [
        (name, row[f"{outcome}_mean"], row[f"{outcome}_var"] ** 0.5, row[f"{outcome}_skew"])
        for outcome, name in OUTCOMES.items()
    ]
    return pd.DataFrame(values, columns=["Of a newborn", "Mean", "Standard deviation", "Skewness"])


def _largest(shares: Mapping[str, float]) -> str:
    if not shares:
        return "Raw LRO is the same for all."
    kind = max(shares, key=shares.__getitem__)
    return f"{LUCKS[kind]} makes the most variance in raw LRO: {percent(shares[kind])}."
