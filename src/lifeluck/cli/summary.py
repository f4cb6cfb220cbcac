"""Luck in plain words and aligned columns."""

import math
import textwrap
from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

import pandas as pd

from lifeluck.base.names import LABELS
from lifeluck.base.tidy import read_table
from lifeluck.cli.run import project
from lifeluck.models.model import Model
from lifeluck.pages.published import COMPARED, GROUPS, Published
from lifeluck.pages.words import LRO, OUTCOMES, assumptions, number, particulars, percent, title
from lifeluck.questions.partition import partition

KINDS = {kind: kind for kind in ("survival", "growth", "fecundity")} | {"birth": "birth state"}
TRAITS = {
    "maturity_age": "Age at maturity",
    "longevity": "Longevity (lifespan of those that breed)",
    "generation_time": "Generation time",
}
MOST_CHOICES = 12
Row = Mapping[str, Any]


def _aligned(rows: list[list[str]], left: int = 1) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join(
        "  ".join(
            cell.ljust(width) if k < left else cell.rjust(width)
            for k, (cell, width) in enumerate(zip(row, widths, strict=True))
        ).rstrip()
        for row in rows
    )


@cache
def published(group: str) -> Published:
    """The models of "plants" or of "animals" that the main study keeps."""
    quantiles = read_table(project() / "results/snapshot/quantiles.csv")
    return Published(group, quantiles[quantiles["group"] == group].set_index("measure"))


def peers(row: Row, group: str | None) -> list[Published]:
    """The group asked for, or else the model's own if that is plants or animals."""
    return [published(name) for name in GROUPS if name == (group or row["group"])]


def percentile(value: Any, measure: str, group: str) -> Any:
    """The percentage of the published models of a group that lie below a value."""
    return published(group).percentile(value, measure)


def with_percentiles(table: pd.DataFrame, group: str) -> pd.DataFrame:
    """A luck table with a column for the percentile of each main measure."""
    measures = published(group).quantiles.index
    return table.assign(
        **{f"{name}_percentile": percentile(table[name], name, group) for name in measures}
    )


def _comparison(row: Row, among: Published) -> str:
    rows = [
        [
            f"  {LABELS[name]}",
            number(row[name]),
            number(among.median(name)),
            among.place(row[name], name),
        ]
        for name in COMPARED
    ]
    return _aligned([[f"Among {among.name}", "this", "median", "models below"], *rows])


def _luck(model: Model, row: Row) -> list[str]:
    moments = [["In the life of a newborn", "mean", "s.d.", "skewness"]]
    shares = [["Share of the variance due to luck in", *KINDS.values()]]
    for outcome, name in OUTCOMES.items():
        values = (row[f"{outcome}_mean"], row[f"{outcome}_var"] ** 0.5, row[f"{outcome}_skew"])
        moments.append([f"  {name}", *map(number, values)])
        variance = partition(model, outcome).variance
        total = variance["total"] or math.nan
        shares.append(
            [f"  {name.partition(' (')[0]}", *(percent(variance[kind] / total) for kind in KINDS)]
        )
    traits = [
        [label, number(row[name]) + " years" * math.isfinite(row[name])]
        for name, label in TRAITS.items()
    ]
    traits.insert(0, ["Chance of ever breeding", percent(row["p_breed"])])
    return [LRO, _aligned(moments), _aligned(shares), _aligned(traits, left=2)]


def _heading(model: Model, growth: float) -> str:
    lines = [title(model), particulars(model.metadata), assumptions(model)]
    lines[-1] += f"; growth rate λ = {growth:.4g} per time step" * math.isfinite(growth)
    textbook = model.metadata.get("lambda_euler_lotka")
    if textbook and f"{textbook:.4g}" != f"{growth:.4g}":
        lines += textwrap.wrap(
            f"The Euler-Lotka growth rate is {textbook:.4g}: textbooks count offspring at birth, "
            "and λ at the next census, one time step later. --timing textbook uses their timing.",
            79,
        )
    return "\n".join(filter(None, lines))


def in_full(model: Model, row: Row, group: str | None) -> str:
    """One model in a few small tables. `group` defaults to the model's own."""
    parts = [_heading(model, row["lambda"])]
    if math.isfinite(row["lifespan_mean"]):
        parts += _luck(model, row) + [_comparison(row, among) for among in peers(row, group)]
    return "\n\n".join(parts + [f"Note: {row['note']}"] * bool(row["note"]))


def choices(models: Sequence[Model]) -> str:
    """The first models' ids; a line each, if they have sites or years to choose them by."""
    rows = [
        [f"  {model.id}", model.metadata.get("species") or "", particulars(model.metadata)]
        for model in models[:MOST_CHOICES]
    ]
    rest = len(models) - len(rows)
    if not any(about for *_, about in rows):
        return " " + ", ".join(model.id for model in models[:MOST_CHOICES]) + ", ..." * bool(rest)
    return "\n" + _aligned(rows, left=3) + f"\n  and {rest:,} more" * bool(rest)


def overview(table: pd.DataFrame, group: str | None, models: Sequence[Model] = ()) -> str:
    """A line for each row of a luck table. With its `models`, that has their sites and years."""
    about = [particulars(model.metadata) for model in models] + [""] * (len(table) - len(models))
    header = ["model", "species", "lifespan", "s.d.", "raw LRO", "s.d.", *KINDS.values()]
    rows, notes = [[*header, f"{group} below"] if group else header], []
    for row in table.fillna({"species": ""}).to_dict("records"):
        sizes = [
            row[f"{outcome}_{m}"] ** p
            for outcome in ("lifespan", "lro_raw")
            for m, p in (("mean", 1), ("var", 0.5))
        ]
        shares = [percent(row[f"lro_var_{kind}"] / (row["lro_var"] or math.nan)) for kind in KINDS]
        place = [published(group).place(row["lro_var"], "lro_var")] if group else []
        rows.append([row["model_id"], row["species"][:30], *map(number, sizes), *shares, *place])
        notes += [f"{row['model_id']}: {row['note']}"] * bool(row["note"])
    lines = zip(_aligned(rows, left=2).split("\n"), ["", *about], strict=False)
    key = (
        "Lifespan (years) and raw LRO are means. The percentages split the variance in weighted "
        "LRO into kinds of luck"
        + f", and the last is the share of published {group} with less of it" * bool(group)
        + ". --id shows a model in full."
    )
    listed = [f"{line}  {text[:50]}".rstrip() for line, text in lines]
    return "\n".join([*listed, "", LRO, textwrap.fill(key, 79), *notes])
