"""Luck in plain words and aligned columns."""

import math
from collections.abc import Mapping
from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from lifeluck.base.names import LABELS, short
from lifeluck.base.tidy import read_table
from lifeluck.cli.run import project
from lifeluck.models.model import Model
from lifeluck.questions.partition import partition

OUTCOMES = {"lifespan": "Lifespan (years)", "lro_raw": "Offspring", "lro": "Offspring that breed"}
KINDS = ("survival", "growth", "fecundity", "birth")
TRAITS = ("maturity_age", "longevity", "generation_time")
COMPARED = ("lifespan_var", "lifespan_skew", "lro_var", "lro_skew", "longevity", "generation_time")
Row = Mapping[str, Any]


def _number(value: float) -> str:
    if not math.isfinite(value):
        return "undefined"
    return f"{value:,.0f}" if 1000 <= abs(value) < 1e7 else f"{value:.3g}"


def _percent(share: float) -> str:
    if not math.isfinite(share):
        return "-"
    return f"{100 * share:.2g}%" if 1e-8 < share < 0.01 else f"{abs(share):.1%}"


def _aligned(rows: list[list[str]], left: int = 1) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join(
        "  ".join(
            cell.ljust(width) if k < left else cell.rjust(width)
            for k, (cell, width) in enumerate(zip(row, widths, strict=True))
        ).rstrip()
        for row in rows
    )


def title(model: Model) -> str:
    species = model.metadata.get("species")
    return f"{species} (model {model.id})" if species else f"Model {model.id}"


@cache
def _published(group: str) -> pd.DataFrame:
    quantiles = read_table(project() / "results/snapshot/quantiles.csv")
    return quantiles[quantiles["group"] == group].set_index("measure")


def percentile(value: Any, measure: str, group: str) -> Any:
    """Interpolated between every fifth percentile of the published models."""
    quantiles = _published(group).loc[measure].filter(regex=r"^p\d+$")
    return np.interp(value, quantiles.to_numpy(float), [int(name[1:]) for name in quantiles.index])


def with_percentiles(table: pd.DataFrame, group: str) -> pd.DataFrame:
    measures = _published(group).index
    return table.assign(
        **{f"{name}_percentile": percentile(table[name], name, group) for name in measures}
    )


def _place(value: float, measure: str, group: str) -> str:
    if not math.isfinite(value):
        return "-"
    share = percentile(value, measure, group)
    return "under 5%" if share < 5 else "over 95%" if share > 95 else f"{share:.0f}%"


def _comparison(row: Row, group: str) -> str:
    published = _published(group)
    header = [f"Among {published['n'].max():,} models of {group}", "this", "median", "models below"]
    rows = [
        [
            f"  {LABELS[name]}",
            _number(row[name]),
            _number(published["p50"][name]),
            _place(row[name], name, group),
        ]
        for name in COMPARED
    ]
    return (
        _aligned([header, *rows])
        + "\n  LRO is lifetime reproductive output, in offspring that breed."
    )


def _luck(model: Model, row: Row) -> list[str]:
    moments = [["In a lifetime", "mean", "s.d.", "skewness"]]
    shares = [["Share of the variance due to luck in", *KINDS]]
    for outcome, name in OUTCOMES.items():
        values = (row[f"{outcome}_mean"], row[f"{outcome}_var"] ** 0.5, row[f"{outcome}_skew"])
        moments.append([f"  {name}", *map(_number, values)])
        variance = partition(model, outcome).variance
        total = variance["total"] or math.nan
        shares.append(
            [f"  {name.partition(' (')[0]}", *(_percent(variance[kind] / total) for kind in KINDS)]
        )
    traits = [
        [short(name), _number(row[name]) + " years" * math.isfinite(row[name])] for name in TRAITS
    ]
    traits.insert(0, ["Chance of ever breeding", _percent(row["p_breed"])])
    return [_aligned(moments), _aligned(shares), _aligned(traits, left=2)]


def in_full(model: Model, row: Row, group: str | None) -> str:
    """`group` defaults to the model's own, if that is plants or animals."""
    step = f"{model.interval:g} year" + "s" * (model.interval != 1)
    growth = f"; growth rate {row['lambda']:.4g} a step" if math.isfinite(row["lambda"]) else ""
    parts = [f"{title(model)}\n{model.n_stages} stages; a step is {step}{growth}"]
    if math.isfinite(row["lifespan_mean"]):
        parts += _luck(model, row)
        if (group := group or row["group"]) in ("plants", "animals"):
            parts.append(_comparison(row, group))
    return "\n\n".join(parts + [f"Note: {row['note']}"] * bool(row["note"]))


def overview(table: pd.DataFrame, group: str | None) -> str:
    """A line for each model. Shares are of the variance in offspring that breed."""
    header = ["model", "species", "years", "s.d.", "offspring", "s.d.", *KINDS]
    rows, notes = [[*header, f"{group} below"] if group else header], []
    for row in table.fillna({"species": ""}).to_dict("records"):
        sizes = [
            row[f"{outcome}_{m}"] ** p
            for outcome in ("lifespan", "lro_raw")
            for m, p in (("mean", 1), ("var", 0.5))
        ]
        shares = [_percent(row[f"lro_var_{kind}"] / (row["lro_var"] or math.nan)) for kind in KINDS]
        place = [_place(row["lro_var"], "lro_var", group)] if group else []
        rows.append([row["model_id"], row["species"][:30], *map(_number, sizes), *shares, *place])
        notes += [f"{row['model_id']}: {row['note']}"] * bool(row["note"])
    key = "Shares are of the variance in offspring that breed. --id shows a model in full."
    return "\n".join([_aligned(rows, left=2), "", key, *notes])
