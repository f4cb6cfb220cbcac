"""Fill the page's template with a study's tables."""

import base64
import hashlib
import html
import json
import re
from importlib.resources import files

import pandas as pd

from lifeluck.base.names import LABELS, LINEAR
from lifeluck.comparative.distributions import CLASS_COLUMNS, CLASS_STARTS
from lifeluck.questions.table import MEASURES

KEYS = ["source", "model_id"]
SHOWN = [name for name in MEASURES if not re.search("_mu3_|_kurt|_annual", name)]
SHAPE = ["p_zero", "gini", "top1_share", "tail", *CLASS_COLUMNS]


def _numbers(values: pd.Series) -> list[float | None]:
    return [None if pd.isna(value) else float(f"{value:.4g}") for value in values]


def _texts(values: pd.Series) -> dict[str, list]:
    """Each distinct text once."""
    codes, texts = pd.factorize(values)
    return {"texts": list(texts), "codes": codes.tolist()}


def _data(screening: pd.DataFrame, luck: pd.DataFrame, distributions: pd.DataFrame) -> dict:
    """The kept records are the rows of `luck` and of `distributions`, in order."""
    return {
        "records": {
            name: _texts(screening[name]) for name in [*KEYS, "species", "group", "reason"]
        },
        "notes": _texts(luck["note"]),
        "models": {name: _numbers(luck[name]) for name in ["n_stages", "interval", *SHOWN]}
        | {name: _numbers(distributions[name]) for name in SHAPE},
        "labels": LABELS,
        "linear": LINEAR,
        "classStarts": CLASS_STARTS,
    }


def explorer_page(
    study: str,
    screening: pd.DataFrame,
    luck: pd.DataFrame,
    distributions: pd.DataFrame,
    simulated: bool = False,
) -> str:
    """Users' text travels as JSON with every < escaped, and the script inserts it only as text."""
    page, css, script = (
        files(__package__).joinpath(f"assets/explorer.{kind}").read_text("utf-8")
        for kind in ("html", "css", "js")
    )
    data = json.dumps(_data(screening, luck, distributions), separators=(",", ":"))
    parts = {
        "title": html.escape(study + " (simulated data)" * simulated),
        "css": css,
        "script": script,
        "script_hash": base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        "data": data.replace("<", "\\u003c"),
    }
    return re.sub(r"\{\{(\w+)\}\}", lambda name: parts[name[1]], page)
