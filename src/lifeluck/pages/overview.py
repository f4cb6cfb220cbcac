"""What leads the page of a user's study: its models, years and treatments, or their medians."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from lifeluck.pages.words import MOST_ROWS, particulars

FEWEST_SPECIES = 20  # for comparisons across species to lead a page
SHOWN_KINDS = ("survival", "growth", "fecundity", "birth")
MEDIANS = ["p_zero", *(f"share_lro_var_{kind}" for kind in SHOWN_KINDS)]
Tables = Mapping[str, pd.DataFrame]
Row = dict[str, Any]


def counts(tables: Tables) -> dict[str, int]:
    """Count the records and the kept models, the species of both, and models that name none."""
    totals = tables["summary"].groupby("measure")["value"].sum()
    species = tables["luck"]["species"]
    screened = tables["screening"]["species"]
    found = {name: int(totals.get(name, 0)) for name in ("records", "kept")}
    return found | {
        "species": species[species != ""].nunique(),
        "species_read": screened[screened != ""].nunique(),
        "unnamed": int((species == "").sum()),
    }


def is_small(counted: Mapping[str, int]) -> bool:
    """Tell whether a study has few species. Many models without a species make it large too."""
    return counted["species"] < FEWEST_SPECIES and counted["unnamed"] <= MOST_ROWS


def shares(row: Mapping[str, Any], total: str) -> dict[str, float]:
    """Return each kind of luck as a share of the column `total`, if there is any variance."""
    if not row[total] > 0:
        return {}
    return {kind: row[f"{total}_{kind}"] / row[total] for kind in SHOWN_KINDS}


def _model_row(row: Mapping[str, Any], about: Mapping[str, Any]) -> Row:
    """Add to a row of the luck table its shares of luck, and its site, year and treatment."""
    return {**row, "shares": shares(row, "lro_var"), "particulars": particulars(about)}


def small_study(tables: Tables) -> dict[str, list[Row]]:
    """Return the first rows of each table that a small study leads with."""
    screening = tables["screening"]
    about = _first(screening[screening["kept"]])
    return {
        "models": list(map(_model_row, _first(tables["luck"]), about)),
        "years": _years(tables["environments"]) if "environments" in tables else [],
        "treatments": _first(tables["treatments"]) if "treatments" in tables else [],
        "drivers": _drivers(tables["driver_species"]) if "driver_species" in tables else [],
        "out": _first(screening[~screening["kept"]]),
    }


def median_species(tables: Tables) -> list[Row]:
    """Return what a large study leads with: for each group, the medians over its species."""
    summary = tables["summary"].pivot_table("value", "group", "measure")
    wanted = {"species": "species"} | {f"species_median_{name}": name for name in MEDIANS}
    medians = summary.reindex(columns=list(wanted)).rename(columns=wanted)
    return _first(medians.dropna(subset="p_zero").reset_index())


def _first(table: pd.DataFrame) -> list[Row]:
    return table.head(MOST_ROWS).to_dict("records")


def _years(environments: pd.DataFrame) -> list[Row]:
    rows = _first(environments[environments["outcome"] == "lro"])
    for row in rows:
        row["shares"] = shares(row, "var")
        if row["shares"]:
            row["shares"]["environment"] = row["var_environmental_share"]
    return rows


def _drivers(by_species: pd.DataFrame) -> list[Row]:
    return _first(by_species.dropna(subset="lro_raw_var_survival"))
