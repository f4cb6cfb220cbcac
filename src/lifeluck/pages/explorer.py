"""The explorer: one page to search a study's records and compare its models."""

import base64
import hashlib
import json
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from lifeluck.base.measures import KIND_LABELS, MEASURES, label
from lifeluck.comparative.distributions import CLASS_COLUMNS, CLASS_STARTS
from lifeluck.pages.glossary import REASONS
from lifeluck.pages.render import FOLDER, render
from lifeluck.pipeline import paths

SCRIPTS = ("records", "search", "describe", "scatter", "main")
KEYS = ["source", "model_id"]
TEXTS = [*KEYS, "species", "common_name", "group", "class", "order", "family", "growth_form"]
TEXTS += ["authors", "published", "journal", "doi", "site", "country", "year", "treatment"]
TEXTS += ["composite", "reason"]
PLOTTED = ["lifespan_var", "lro_var", "lifespan_skew", "lro_skew", "lro_raw_var", "lro_raw_skew"]
PLOTTED += ["lifespan_mean", "lro_mean", "lro_raw_mean", "longevity", "maturity_age"]
PLOTTED += ["generation_time", "precocity", "iteroparity", "clutch_size", "lambda", "n_stages"]
LABELS = {name: label(name) for name in PLOTTED}
NUMBERS = f"^(interval|p_breed|{'|'.join(PLOTTED)}|(lro|lifespan)_var_.*)$"
SHAPE = ["gini", "top1_share", "tail", *CLASS_COLUMNS]


def _numbers(values: pd.Series) -> str:
    """As 32-bit floats in base 64, which is quick both to write and to read."""
    with np.errstate(over="ignore"):
        return base64.b64encode(values.to_numpy(float, na_value=np.nan).astype("<f4")).decode()


def _texts(values: pd.Series) -> dict[str, list]:
    """Each distinct text once, and its runs, as neighbouring records share most of theirs."""
    codes, texts = pd.factorize(values.astype(object).fillna("").astype(str))
    starts = np.flatnonzero(np.diff(codes, prepend=-1))
    return {
        "texts": texts.tolist(),
        "codes": codes[starts].tolist(),
        "lengths": np.diff(starts, append=len(codes)).tolist(),
    }


def _flags(luck: pd.DataFrame, flags: pd.DataFrame) -> pd.Series:
    """Each model's flags, a line each."""
    lines: dict[tuple[str, str], str] = {}
    for source, model_id, detail in flags[[*KEYS, "detail"]].itertuples(index=False):
        lines[source, model_id] = f"{lines.get((source, model_id), '')}\n{detail}".strip()
    return pd.Series([lines.get(key, "") for key in luck[KEYS].itertuples(index=False, name=None)])


def _data(
    screening: pd.DataFrame, luck: pd.DataFrame, distributions: pd.DataFrame, flags: pd.DataFrame
) -> dict[str, Any]:
    """The kept records are the rows of `luck` and of `distributions`, in order."""
    records = screening.reindex(columns=TEXTS, fill_value="")
    numbers = pd.concat([luck.filter(regex=NUMBERS), distributions[SHAPE]], axis=1)
    return {
        "records": {name: _texts(records[name]) for name in TEXTS},
        "remarks": {"note": _texts(luck["note"]), "flags": _texts(_flags(luck, flags))},
        "models": {name: _numbers(numbers[name]) for name in numbers},
        "labels": {name: LABELS[name] for name in PLOTTED if name in luck},
        "lucks": KIND_LABELS,
        "reasons": REASONS,
        "linear": [name for name in PLOTTED if not MEASURES[name].logarithmic],
        "classStarts": CLASS_STARTS,
        "collections": {source: paths.records(source)[0] for source in records["source"].unique()},
    }


def explorer_page(
    study: str,
    screening: pd.DataFrame,
    luck: pd.DataFrame,
    distributions: pd.DataFrame,
    simulated: bool = False,
    flags: pd.DataFrame | None = None,
    stored: bool = False,
    credits: Sequence[str] = (),
) -> str:
    """The text of a study's explorer, from its tables of those names.

    Users' text travels as JSON with every < escaped, and the script inserts it only as text.
    `stored` says that the tables are those that ship with lifeluck.
    """
    flags = pd.DataFrame(columns=[*KEYS, "detail"]) if flags is None else flags
    script = "".join((FOLDER / f"assets/explorer/{name}.js").read_text("utf-8") for name in SCRIPTS)
    data = _data(screening, luck, distributions, flags) | {
        "stored": stored,
        "keptFile": paths.kept(study),
    }
    return render(
        "explorer.html",
        title=f"Explorer: {study} (simulated data)" if simulated else f"Explorer: {study}",
        simulated=simulated,
        stored=stored,
        credits=credits,
        scripted=" ".join([*LABELS.values(), *KIND_LABELS.values(), "Gini"]),
        code=script,
        code_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        data=json.dumps(data, separators=(",", ":")).replace("<", "\\u003c"),
    )
