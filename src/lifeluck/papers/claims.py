"""Set each published claim beside our value.

A row of `claims.csv` names a result table, the rows of it (`where`) and a column. Its `test`:
  close     within `tolerance`           relative  within that share of the published value
  sign      "positive" or "negative"     above, below  on that side of the published value
  cosine    a list of numbers, whose angle to our column has a cosine of at least 1 - `tolerance`
"""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from lifeluck.base.errors import InputError

COLUMNS = ["paper", "claim", "published", "ours", "tolerance", "verdict", "reason"]
NO_DATA = "the study was not run: its data are not available, or it is skipped"


def _selected(table: pd.DataFrame, where: str) -> pd.DataFrame:
    for condition in filter(None, where.split(";")):
        name, _, value = condition.partition("=")
        table = table[table[name].astype(str) == value]
    return table


def _compare(test: str, published: str, ours: np.ndarray, tolerance: float) -> tuple[float, bool]:
    """Our value, and whether it agrees."""
    if test == "cosine":
        theirs = np.array(published.split(), float)
        cosine = abs(theirs @ ours) / (np.linalg.norm(theirs) * np.linalg.norm(ours))
        return cosine, cosine >= 1 - tolerance
    value = ours[0]
    if test == "sign":
        return value, value > 0 if published == "positive" else value < 0
    gap = value - float(published)
    agrees = {
        "close": abs(gap) <= tolerance,
        "relative": abs(gap) <= tolerance * abs(float(published)),
        "above": gap > 0,
        "below": gap < 0,
    }
    if test not in agrees:
        raise InputError(f"claims.csv: the test {test!r} is unknown")
    return value, agrees[test]


def _judged(claim: Mapping[str, str], table: pd.DataFrame | None) -> dict:
    if not claim["table"] or table is None:
        return {"verdict": "not run", "reason": NO_DATA if claim["table"] else claim["reason"]}
    rows = _selected(table, claim["where"])
    values = rows[claim["column"]].to_numpy(float)
    if not len(values) or np.isnan(values).any():
        return {"verdict": "not run", "reason": "the study has no value for it"}
    ours, agrees = _compare(
        claim["test"], claim["published"], values, float(claim["tolerance"] or 0)
    )
    if "stand_in" in rows and (label := rows["stand_in"].iloc[0]):
        reason = f"the published inputs are not available; the {label} gives {ours:.3g}"
        return {"verdict": "not run", "reason": f"{reason}, which is no evidence either way"}
    reason = "" if agrees else claim["reason"] or "no cause is known"
    return {"ours": ours, "verdict": "agrees" if agrees else "differs", "reason": reason}


def _shown(claim: Mapping[str, str]) -> dict[str, str]:
    test, published, tolerance = claim["test"], claim["published"], claim["tolerance"]
    if test in ("above", "below"):
        return {"published": f"{test} {published}", "tolerance": ""}
    if test == "relative":
        tolerance = f"{float(tolerance) * abs(float(published)):.6g}"
    return {"published": "1" if test == "cosine" else published, "tolerance": tolerance}


def reproduction(
    claims: pd.DataFrame, tables: Mapping[tuple[str, str], pd.DataFrame]
) -> pd.DataFrame:
    """`claims` is all text; `tables` holds those that exist, by paper and name."""
    rows = [
        claim | _shown(claim) | _judged(claim, tables.get((claim["paper"], claim["table"])))
        for claim in claims.to_dict("records")
    ]
    return pd.DataFrame(rows, columns=COLUMNS)
