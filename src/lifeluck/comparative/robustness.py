"""The main conclusions under other analysis choices."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import pandas as pd

from lifeluck.comparative.bootstrap import Interval, species_interval
from lifeluck.comparative.variables import by_group
from lifeluck.questions.table import luck_table
from lifeluck.screening.funnel import screen
from lifeluck.screening.settings import Screening
from lifeluck.sources.record import Record

CONCLUSIONS = (
    ("lifespan_var", "lro_var"),
    ("lifespan_skew", "lro_skew"),
    ("lro_var", "lro_skew"),
    ("lifespan_var", "lifespan_skew"),
    ("lifespan_var", "longevity"),
    ("lro_var", "longevity"),
    ("lro_var", "generation_time"),
    ("lro_var", "clutch_size"),
)
CHOICES = ("offspring", "clutch", "immortality", "lambda_range", "longevity", "releases")


def robustness(
    records: Sequence[Record],
    variants: Sequence[Mapping[str, Any]],
    settings: Screening,
    resamples: int,
    seed: int,
) -> pd.DataFrame:
    """τ and its interval for each conclusion, under variants that share records and clutch law."""
    screened: dict[str, pd.DataFrame] = {}
    known: dict[tuple[str, str, str], dict] = {}  # by model and correction, which the note holds
    table = []
    for variant in variants:
        choices = {name: variant[name] for name in ("immortality", "lambda_range")}
        if str(choices) not in screened:
            kept = screen(records, replace(settings, clutch=variant["clutch"], **choices)).kept
            keys = [(record.metadata["source"], record.id, record.note) for record in kept]
            new = {key: record for key, record in zip(keys, kept, strict=True) if key not in known}
            rows = luck_table([record.model() for record in new.values()]).to_dict("records")
            known |= dict(zip(new, rows, strict=True))
            screened[str(choices)] = pd.DataFrame([known[key] for key in keys])
        labels = variant["labels"]
        for group, models in by_group(luck) if len(luck := screened[str(choices)]) else ():
            models = _with_definitions(models, variant)
            table += [
                {"group": group, "x": x, "y": y, "variant": variant["name"], **labels}
                | species_interval(models, x, y, resamples, seed)._asdict()
                for x, y in CONCLUSIONS
            ]
    numbers = [name for name in Interval._fields if name not in ("p", "note")]
    return pd.DataFrame(table, columns=["group", "x", "y", "variant", *numbers, *CHOICES, "note"])


def _with_definitions(luck: pd.DataFrame, variant: Mapping[str, Any]) -> pd.DataFrame:
    """Rounded as luck.csv is, so that values which differ only by rounding stay tied."""
    names = {name: name for pair in CONCLUSIONS for name in pair} | {
        "longevity": variant["longevity"]
    }
    if variant["offspring"] == "raw":
        names |= {"lro_var": "lro_raw_var", "lro_skew": "lro_raw_skew"}
    columns = {name: [float(f"{x:.12g}") for x in luck[source]] for name, source in names.items()}
    return luck[["source", "model_id", "species"]].assign(**columns)
