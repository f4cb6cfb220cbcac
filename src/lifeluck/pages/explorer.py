"""The explorer: one page to search a study's records and compare its models."""

import base64
import hashlib
import json
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from lifeluck.base.measures import KIND_LABELS, KINDS, MEASURES, OUTCOMES, kinds_of, label
from lifeluck.comparative.variables import LIFE_HISTORY
from lifeluck.pages.glossary import STEPS
from lifeluck.pages.render import FOLDER, render
from lifeluck.papers import NAMES as PAPERS
from lifeluck.papers.catalogue import contents
from lifeluck.pipeline import paths

SCRIPTS = ("records", "groups", "search", "describe", "scatter", "main")
KEYS = ["source", "model_id"]
NAMES = ["species", "common_name", "group", "class", "order", "family", "growth_form"]
ORIGIN = ["authors", "published", "journal", "doi", "site", "country", "year", "treatment"]
TEXTS = [*KEYS, *NAMES, *ORIGIN, "composite", "kind", "step", "reason", "unsound"]
MOMENTS = [f"{outcome}_{moment}" for outcome in OUTCOMES for moment in ("mean", "var", "skew")]
PARTS = [f"{outcome}_var_{kind}" for outcome in OUTCOMES for kind in kinds_of(outcome)]
TRAITS = [*LIFE_HISTORY, "lambda", "n_stages"]
DRIFT = ["ne_over_n", "ne_over_adults", "ne_over_adults_stationary", "p_lineage_extinct"]
# The steps of screening that find a fault in a model. No command is offered for what fails them.
FAULTS = [
    "split into U and F",
    "some reproduction",
    "valid rates",
    "one sex",
    "no stages of males",
    "not one season",
    "not immortal",
    "I − U well conditioned",
]


def _numbers(values: pd.Series) -> str:
    """Pack numbers as 32-bit floats in base 64, which is quick both to write and to read."""
    with np.errstate(over="ignore"):
        return base64.b64encode(values.to_numpy(float, na_value=np.nan).astype("<f4")).decode()


def _texts(values: pd.Series) -> dict[str, list]:
    """Pack each distinct text once, with its runs, as neighbouring records share most texts."""
    codes, texts = pd.factorize(values.astype(object).fillna("").astype(str))
    starts = np.flatnonzero(np.diff(codes, prepend=-1))
    return {
        "texts": texts.tolist(),
        "codes": codes[starts].tolist(),
        "lengths": np.diff(starts, append=len(codes)).tolist(),
    }


def _flags(luck: pd.DataFrame, flags: pd.DataFrame) -> pd.Series:
    """Return each model's flags, with a line for each."""
    lines = flags.groupby(KEYS)["detail"].agg("\n".join)
    return lines.reindex(pd.MultiIndex.from_frame(luck[KEYS]))


def _records(screening: pd.DataFrame) -> pd.DataFrame:
    """Return the records' texts. One without a common name gets that of its species, if known."""
    records = screening.reindex(columns=TEXTS, fill_value="")
    named = records[(records["common_name"] != "") & (records["species"] != "")]
    of_species = records["species"].map(named.groupby("species")["common_name"].first())
    records["common_name"] = records["common_name"].mask(records["common_name"] == "", of_species)
    return records


def _data(tables: dict[str, pd.DataFrame]) -> dict[str, Any]:
    """Pack the tables. The kept records are the rows of luck and of distributions, in order."""
    luck, records = tables["luck"], _records(tables["screening"])
    numbers = luck.filter(["interval", "p_breed", *MOMENTS, *PARTS, *TRAITS])
    distributions = tables["distributions"]
    classes = [name for name in distributions if name.startswith("p_from_")]
    numbers = numbers.join(distributions[["gini", "top1_share", "tail", *classes]])
    remarks = {"note": luck["note"], "flags": _flags(luck, tables["flags"])}
    if "drift" in tables:
        drift = luck[KEYS].merge(tables["drift"], "left", KEYS)
        numbers = numbers.join(drift[DRIFT])
        remarks["drift_note"] = drift["note"]
    labels = {name: label(name) for name in [*MOMENTS, *TRAITS, *DRIFT] if name in numbers}
    return {
        "records": {name: _texts(records[name]) for name in TEXTS},
        "remarks": {name: _texts(values) for name, values in remarks.items()},
        "models": {name: _numbers(numbers[name]) for name in numbers},
        "labels": labels,
        "traits": [name for name in TRAITS if name in labels],
        "drift": [name for name in DRIFT if name in labels],
        "linear": [name for name in labels if not MEASURES[name].logarithmic],
        "lucks": KIND_LABELS,
        "steps": STEPS,
        "faults": FAULTS,
        "classStarts": [int(name.removeprefix("p_from_")) for name in classes],
        "collections": {source: paths.records(source)[0] for source in records["source"].unique()},
    }


def _title(study: str, simulated: bool) -> str:
    if study == "all_species":
        title = "Explore all species"
    elif study in PAPERS:
        title = f"Explore the species of {contents(study).paper.citation}"
    else:
        title = f"Explore the models of {study}"
    return f"{title} (simulated data)" if simulated else title


def explorer_page(
    study: str,
    screening: pd.DataFrame,
    luck: pd.DataFrame,
    distributions: pd.DataFrame,
    simulated: bool = False,
    flags: pd.DataFrame | None = None,
    stored: bool = False,
    credits: Sequence[str] = (),
    drift: pd.DataFrame | None = None,
) -> str:
    """Return the text of a study's explorer, from its tables of those names.

    Users' text travels as JSON with every < escaped, and the script inserts it only as text.
    `stored` says that the tables are those that ship with lifeluck.
    """
    if flags is None:
        flags = pd.DataFrame(columns=[*KEYS, "detail"])
    tables = {"luck": luck, "distributions": distributions, "screening": screening, "flags": flags}
    if drift is not None:
        tables["drift"] = drift
    data: dict[str, Any] = _data(tables) | {"stored": stored, "keptFile": paths.kept(study)}
    script = "".join((FOLDER / f"assets/explorer/{name}.js").read_text("utf-8") for name in SCRIPTS)
    return render(
        "explorer.html",
        title=_title(study, simulated),
        tables=list(tables),
        simulated=simulated,
        stored=stored,
        credits=credits,
        scripted=" ".join([*data["labels"].values(), *(KIND_LABELS[k] for k in KINDS), "Gini"]),
        code=script,
        code_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        data=json.dumps(data, separators=(",", ":")).replace("<", "\\u003c"),
    )
