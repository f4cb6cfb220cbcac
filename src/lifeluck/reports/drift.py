"""The drift section: the effective size of the population, and the fate of a founder's lineage."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

import pandas as pd

from lifeluck.base.errors import InputError
from lifeluck.base.measures import DRIFT_COLUMNS, KIND_LABELS, label
from lifeluck.models.model import Model
from lifeluck.pages.words import title
from lifeluck.questions.drift import Drift, drift, drift_table
from lifeluck.questions.extinction import LEFT_OUT, extinction
from lifeluck.questions.intervals import intervals
from lifeluck.reports import common
from lifeluck.reports.common import Row
from lifeluck.reports.section import (
    Block,
    Cell,
    Heading,
    Interval,
    ModelNote,
    Percent,
    Picture,
    Section,
    Sentence,
    Table,
)
from lifeluck.reports.uncertainty import Uncertainty

if TYPE_CHECKING:
    from matplotlib.axes import Axes

SHOWN = (
    "demographic_variance",
    "ne_over_n",
    "ne_over_adults",
    "ne_over_adults_stationary",
    "p_lineage_extinct",
)
CHANCE = 0.95  # Founders are counted for this chance that a lineage lasts.
TERMS = [
    "Ne, the effective population size, is the size of an ideal population that loses genetic "
    "variation as fast as this one. N is the number of individuals in all stages, and adults are "
    "those in the stages that have offspring. Both count the two sexes: the sex ratio is taken as "
    "even, and males as living and breeding like females. For a stationary population, fecundity "
    "is first scaled so that it neither grows nor shrinks.",
    "The demographic variance is the variance of what one individual adds to the population in a "
    "time step, by surviving and breeding, counted in reproductive value.",
]


def drift_section(
    models: Sequence[Model], uncertainty: Uncertainty | None = None, rejected: Sequence[Row] = ()
) -> Section:
    """Return the section, with 95% intervals if there are draws."""
    table = drift_table(models)
    answered = table["demographic_variance"].notna()
    if not answered.any():
        raise InputError(table["note"][0]).at(f"model {table['model_id'][0]}")
    rows = table.to_dict("records")
    terms: list[str | Sentence] = list(TERMS)
    if uncertainty:
        terms.insert(0, uncertainty.method)
        for place in common.with_progress(answered.index[answered], "models"):
            rows[place] |= _intervals(models[place], uncertainty)
    blocks: list[Block] = []
    data = [dict(row) for row in [*rows, *rejected]]
    if len(models) <= common.MOST_IN_FULL:
        for place in answered.index[answered]:
            by_stage = _by_stage(models[place])
            data[place]["by_stage"] = by_stage
            blocks += _in_full(models[place], rows[place], by_stage)
        blocks += common.lines_of_notes(table[~answered].to_dict("records"))
    else:
        blocks += _side_by_side(rows)
    finding = _finding(rows[0]) if len(models) == 1 else _finding_of_many(table[answered])
    blocks += common.lines_of_notes(rejected)
    blocks.append(
        f"A lineage, which is one individual and its descendants, may die out. {LEFT_OUT}"
    )
    table = pd.DataFrame([*rows, *rejected])
    heading = "Genetic drift and extinction"
    return Section("drift", heading, finding, blocks, table, terms=terms, data=data)


def _intervals(model: Model, uncertainty: Uncertainty) -> dict[str, float | str]:
    """Return the further columns of a model's row."""
    estimate = None if uncertainty.by_median else model
    table = intervals(uncertainty.draws(model), estimate, question=drift_table)
    columns: dict[str, float | str] = {}
    for row in table[table["measure"].isin(DRIFT_COLUMNS)].itertuples():
        columns[row.measure] = row.estimate
        columns[f"{row.measure}_low"] = row.low
        columns[f"{row.measure}_high"] = row.high
    doubtful = table[
        table["measure"].isin(SHOWN) & table["estimate"].notna() & (table["note"] != "")
    ]
    columns["interval_note"] = "; ".join(
        f"{label(row.measure)}: {row.note}" for row in doubtful.itertuples()
    )
    return columns


def _by_stage(model: Model) -> pd.DataFrame:
    """Return each stage's part of the demographic variance, and the fate of founders in it."""
    table = drift(model).to_frame()
    try:
        fates = extinction(model).to_frame(CHANCE)
    except InputError:  # The model's note gives the reason.
        return table
    return table.assign(p_lineage_extinct=fates["probability"], founders=fates["founders"])


def _value(name: str, value: float) -> float | Percent:
    return Percent(value) if name == "p_lineage_extinct" else value


def _interval(row: Row, name: str) -> Interval | None:
    if math.isnan(row.get(f"{name}_low", math.nan)):
        return None
    return Interval(_value(name, row[f"{name}_low"]), _value(name, row[f"{name}_high"]))


def _finding(row: Row) -> Sentence:
    if math.isnan(row["ne_over_adults"]):
        return Sentence("Nothing in this life is left to chance, so the population does not drift.")
    return Sentence(
        "The effective population size Ne is {adults} times the number of adults, and {all} times "
        "that of all individuals. {lineage}",
        adults=row["ne_over_adults"],
        all=row["ne_over_n"],
        lineage=_lineage(row),
    )


def _lineage(row: Row) -> Sentence | str:
    chance = row["p_lineage_extinct"]
    if math.isnan(chance):
        return ""
    if chance == 1 and row.get("p_lineage_extinct_low", 1) < 1:
        return Sentence(
            "At the estimated rates the population does not grow, so every lineage dies out. But "
            "the 95% interval of the chance that a newborn's lineage dies out reaches down to "
            "{low}.",
            low=Percent(row["p_lineage_extinct_low"]),
        )
    if chance == 1:
        return "The population does not grow, so a lineage is certain to die out in the end."
    return Sentence("By luck alone, {p} of newborns' lineages die out.", p=Percent(chance))


def _finding_of_many(table: pd.DataFrame) -> Sentence:
    ratios = table["ne_over_adults"]
    return Sentence(
        "In {count} models, the effective population size Ne is from {low} to {high} times the "
        "number of adults, with a median of {median}.",
        count=int(ratios.count()),
        low=ratios.min(),
        high=ratios.max(),
        median=ratios.median(),
    )


def _in_full(model: Model, row: Row, by_stage: pd.DataFrame) -> list[Block]:
    headings = ["Measure", "value"]
    lines: list[list[Cell]] = [[label(name), _value(name, row[name])] for name in SHOWN]
    if "interval_note" in row:
        headings = ["Measure", "estimate", "95% interval"]
        for line, name in zip(lines, SHOWN, strict=True):
            line.append(_interval(row, name))
    found = drift(model)
    caption = "What each kind of luck adds to the demographic variance, stage by stage."
    height = common.height_for_stages(model.n_stages)
    return [
        Heading(f"{title(model)}: drift"),
        Table(headings, lines),
        ModelNote(row["note"], row["model_id"]),
        ModelNote(row.get("interval_note", ""), row["model_id"]),
        Picture(found.plot, caption, height, title=title(model)),
        *_shares(found),
        *_founders(by_stage),
    ]


def _shares(found: Drift) -> list[Block]:
    total = found.demographic_variance
    if total == 0:
        return []
    table = found.by_stage.set_index("stage")
    sums = table.sum().to_frame(common.ALL_STAGES).T
    table = pd.concat([table, sums]) if len(table) <= common.MOST_STAGES else sums
    lines = [[stage, *map(Percent, parts / total)] for stage, parts in table.iterrows()]
    kinds = [KIND_LABELS[kind].lower() for kind in found.parts]
    return [Table(["Share of the demographic variance", *kinds, "all"], lines)]


def _founders(by_stage: pd.DataFrame) -> list[Block]:
    if "founders" not in by_stage or (by_stage["p_lineage_extinct"] == 1).all():
        return []
    every = math.ceil(len(by_stage) / common.MOST_STAGES)
    lines: list[list[Cell]] = []
    for row in by_stage.iloc[::every].itertuples():
        count = int(row.founders) if math.isfinite(row.founders) else "none is enough"
        lines.append([row.stage, Percent(row.p_lineage_extinct), count])
    key = (
        f"That many founders give a {CHANCE:.0%} chance that at least one lineage lasts. In a "
        "model of females, it is the number of females."
    )
    if every > 1:
        key += f" The table shows one stage in {every}."
    return [Table(["Founder's stage", "its lineage dies out", "founders needed"], lines), key]


def _side_by_side(rows: Sequence[Row]) -> list[Block]:
    lines = []
    for row in rows:
        line: list[Cell] = [row["model_id"]]
        for name in SHOWN:
            value = _value(name, row[name])
            ends = _interval(row, name)
            line.append(Sentence("{value} ({ends})", value=value, ends=ends) if ends else value)
        lines.append(line)
    headings = ["Model", "demographic variance", "Ne/N", "Ne/adults", "if stationary"]
    table = pd.DataFrame(rows).dropna(subset="ne_over_adults")
    caption = "Ne over the number of adults, against the population's growth rate, in each model."
    return [
        Picture(lambda axis: _draw_many(axis, table), caption),
        Table([*headings, "a lineage dies out"], lines),
        *common.lines_of_notes(rows),
    ]


def _draw_many(axis: "Axes", table: pd.DataFrame) -> None:
    from lifeluck.plots import style

    axis.plot(table["lambda"], table["ne_over_adults"], "o", markersize=4, alpha=0.7)
    axis.set(xlabel=label("lambda"), ylabel=label("ne_over_adults"))
    style.log_scale(axis, "y")
