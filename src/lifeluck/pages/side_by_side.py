"""What suits a study of few species: its models side by side, and its years."""

from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd

from lifeluck.comparative.variables import species_of

FEWEST_SPECIES = 20  # for comparisons across species to lead a page
MOST_ROWS = 60
KINDS = ("survival", "growth", "fecundity", "birth")
KEYS = ["source", "model_id"]
Tables = Mapping[str, pd.DataFrame]


def counts(tables: Tables) -> dict[str, int]:
    """How many records were read, and how many models of how many species are kept."""
    luck = tables["luck"]
    species = species_of(luck).nunique()
    return {"records": len(tables["screening"]), "models": len(luck), "species": species}


def shares(row: Mapping[str, Any], total: str, kinds: Iterable[str] = KINDS) -> dict[str, float]:
    """Each kind of luck as a share of the column `total`; none if there is no variance."""
    return {kind: row[f"{total}_{kind}"] / row[total] for kind in kinds if row[total] > 0}


def overview(tables: Tables) -> dict[str, Any]:
    """The first models, populations followed over years, and records that were screened out."""
    screening = tables["screening"]
    where = screening.reindex(columns=[*KEYS, "site", "year", "treatment"], fill_value="")
    models = tables["luck"].head(MOST_ROWS).merge(where.drop_duplicates(KEYS), "left", KEYS)
    years = tables.get("environments", pd.DataFrame(columns=["outcome"]))
    years = years[years["outcome"] == "lro_raw"].head(MOST_ROWS).fillna({"site": ""})
    return {
        "models": [row | {"shares": shares(row, "lro_var")} for row in models.to_dict("records")],
        "years": [row | {"shares": _with_environment(row)} for row in years.to_dict("records")],
        "out": screening[~screening["kept"]].head(MOST_ROWS).to_dict("records"),
    }


def _with_environment(row: Mapping[str, Any]) -> dict[str, float]:
    own = shares(row, "var")
    return own and own | {"environment": row["var_environmental_share"]}
