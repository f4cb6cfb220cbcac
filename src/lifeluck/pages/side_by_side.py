"""What suits a study of few species: its models side by side, and its years."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from lifeluck.pages.words import particulars

FEWEST_SPECIES = 20  # for comparisons across species to lead a page
MOST_ROWS = 60
KINDS = ("survival", "growth", "fecundity", "birth")
Tables = Mapping[str, pd.DataFrame]


def counts(tables: Tables) -> dict[str, int]:
    """How many records were read, and how many models of how many species are kept."""
    totals = tables["summary"].groupby("measure")["value"].sum()
    return {name: int(totals.get(name, 0)) for name in ("records", "kept", "species")}


def shares(row: Mapping[str, Any], total: str) -> dict[str, float]:
    """Each kind of luck as a share of the column `total`; none if there is no variance."""
    return {kind: row[f"{total}_{kind}"] / row[total] for kind in KINDS if row[total] > 0}


def listed(row: Mapping[str, Any], about: Mapping[str, Any]) -> dict[str, Any]:
    """A row of a luck table, with what the table of models side by side adds to it."""
    return {**row, "shares": shares(row, "lro_var"), "particulars": particulars(about)}


def overview(tables: Tables) -> dict[str, Any]:
    """The first models, populations followed over years, and records that were screened out."""
    screening = tables["screening"]
    models, about = (
        table.head(MOST_ROWS).to_dict("records")
        for table in (tables["luck"], screening[screening["kept"]])
    )
    years = tables.get("environments", pd.DataFrame(columns=["outcome"]))
    years = years[years["outcome"] == "lro"].head(MOST_ROWS).fillna({"site": ""})
    return {
        "models": list(map(listed, models, about)),
        "years": [row | {"shares": _with_environment(row)} for row in years.to_dict("records")],
        "out": screening[~screening["kept"]].head(MOST_ROWS).to_dict("records"),
    }


def _with_environment(row: Mapping[str, Any]) -> dict[str, float]:
    own = shares(row, "var")
    return own and own | {"environment": row["var_environmental_share"]}
