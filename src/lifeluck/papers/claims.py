"""Set each published claim beside our value.

A row of a paper's `claims.csv` names a result `table`, its rows (`where`, as for `tidy.select`) and
a `column`; the `figure` that shows it, if any; and the `reason` to give if it differs. A claim with
no table cannot be checked, and `reason` says why. `independent` is false if our reading of the
paper was chosen because it matches. `published` is exactly as printed, and `test` says what it is:

  equals         A number, such as 0.460, 2.6e6 or 15%. The tolerance is half a unit of its last
                 printed digit. If our models are not the paper's, `interval` names the two columns
                 of our 95% interval, and the number need only lie in that. A column of another
                 table, with the same `where`, is written table.column.
  count          A number of models or results, which must be that of the selected rows.
  sign           positive, negative or none. Where the row has a `p`, a sign needs p < 0.05, and
                 none needs the opposite. `interval` is only shown.
  signs          alike or opposite: of two selected rows, each of which needs p < 0.05.
  above, below   A bound on every selected row. `between` takes two, as "10 15".
  rises, falls   The shape of the selected rows, in order; so are `peaks` and `dips`, which turn
                 once. `published` is a few words.
  holds          Any other shape: our table has 1 if it holds and 0 if not.
  cosine         Loadings, whose angle to our column has a cosine of at least 0.95.
"""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from lifeluck.base.arrays import Array
from lifeluck.base.errors import InputError
from lifeluck.base.tidy import select

Claim = Mapping[str, str]
Tables = Mapping[str, pd.DataFrame]

COLUMNS = ["paper", "claim", "published", "ours", "tolerance", "verdict", "reason"]
COLUMNS += ["evidence", "independent", "low", "high", "p", "figure"]
NO_DATA = "its table was not made: the data are not available, or the study is skipped"
SIGNIFICANCE = 0.05
ALIGNED = 0.95
TURNS = {"rises": [1], "falls": [-1], "peaks": [1, -1], "dips": [-1, 1]}
EVIDENCE = {"equals": "number", "count": "number", "sign": "sign", "signs": "sign"}
EVIDENCE |= dict.fromkeys(["above", "below", "between"], "bound")
EVIDENCE |= dict.fromkeys([*TURNS, "holds", "cosine"], "shape")


def printed(text: str) -> tuple[float, float]:
    """A number as a paper prints it, and half a unit of its last digit."""
    number = Decimal(text.removesuffix("%")).scaleb(-2 * text.endswith("%"))
    return float(number), float(Decimal(5).scaleb(int(number.as_tuple().exponent) - 1))


def _turns(values: Array) -> list[int]:
    """The directions that a curve takes in turn. A change as small as rounding is none."""
    steps = np.diff(values)
    signs = np.sign(steps[np.abs(steps) > 1e-9 * np.abs(values).max()])
    return signs[np.diff(signs, prepend=0) != 0].astype(int).tolist()


def _compare(claim: Claim, values: Array, shown: Mapping[str, float]) -> tuple[bool, dict]:
    """Whether it agrees, and the cells that show why."""
    test, published, ours = claim["test"], claim["published"], values[0]
    if test in ("equals", "sign") and len(values) > 1:
        raise InputError(f"`where` leaves {len(values)} rows, not one")
    if test in ("equals", "count"):
        theirs, tolerance = printed(published)
        side = 1 if theirs > ours else -1
        tolerance += np.fmax(side * (shown.get("high" if side > 0 else "low", ours) - ours), 0)
        return abs(ours - theirs) <= tolerance * (1 + 1e-9), {"ours": ours, "tolerance": tolerance}
    if test == "sign":
        found = np.sign(ours) * (shown.get("p", 0) < SIGNIFICANCE)
        return found == {"positive": 1, "negative": -1, "none": 0}[published], {"ours": ours}
    if test == "signs":
        first, second = np.sign(values) * (shown["p"] < SIGNIFICANCE)
        return first * second == {"alike": 1, "opposite": -1}[published], {}
    if EVIDENCE[test] == "bound":
        bounds = [printed(bound)[0] for bound in published.split()]
        low, high = {"above": [*bounds, np.inf], "below": [-np.inf, *bounds]}.get(test, bounds)
        margins = np.minimum(values - low, high - values)
        inside = margins.min() > 0 or (test == "between" and margins.min() == 0)
        return inside, {"ours": values[margins.argmin()]}
    if test == "cosine":
        loadings = np.array(published.split(), float)
        cosine = abs(loadings @ values) / (np.linalg.norm(loadings) * np.linalg.norm(values))
        return cosine >= ALIGNED, {"ours": cosine, "tolerance": 1 - ALIGNED}
    return bool(values.all()) if test == "holds" else _turns(values) == TURNS[test], {}


def _beside(claim: Claim, rows: pd.DataFrame, tables: Tables) -> dict[str, float]:
    """Our interval, and the p of a sign."""
    shown = {"p": rows["p"].max()} if EVIDENCE[claim["test"]] == "sign" and "p" in rows else {}
    for end, name in zip(("low", "high"), claim["interval"].split(), strict=False):
        table, _, column = name.rpartition(".")
        found = select(tables[table], claim["where"]) if table else rows
        shown[end] = found[column].iloc[0] if len(found) else np.nan
    return shown


def _judged(claim: Claim, tables: Tables) -> dict[str, Any]:
    if claim["table"] not in tables:
        return {"verdict": "not run", "reason": NO_DATA if claim["table"] else claim["reason"]}
    rows = select(tables[claim["table"]], claim["where"])
    values = rows[claim["column"]].to_numpy(float)
    values = values[~np.isnan(values)]
    if claim["test"] == "count":
        values = np.array([len(values)])
    if len(values) < 1 + (claim["test"] == "signs"):
        return {"verdict": "not run", "reason": "the study has no value for it"}
    shown = _beside(claim, rows, tables)
    agrees, cells = _compare(claim, values, shown)
    if "stand_in" in rows and len(rows) and (label := rows["stand_in"].iloc[0]):
        gives = f"{cells['ours']:.3g}" if cells else "this shape" if agrees else "another shape"
        reason = f"the published inputs are not available; the {label} gives {gives}"
        return {"verdict": "not run", "reason": f"{reason}, which is no evidence either way"}
    reason = "" if agrees else claim["reason"] or "no cause is known"
    return shown | cells | {"verdict": "agrees" if agrees else "differs", "reason": reason}


def _described(claim: Claim) -> dict[str, Any]:
    test, published = claim["test"], claim["published"]
    if test == "equals" and published.endswith("%"):  # as a share, like ours
        published = f"{Decimal(published[:-1]).scaleb(-2):f}"
    elif EVIDENCE[test] == "bound":
        published = f"{test} " + " and ".join(f"{printed(x)[0]:g}" for x in published.split())
    return {
        "published": "1" if test == "cosine" else published,
        "evidence": EVIDENCE[test],
        "independent": claim["independent"].lower() != "false",
    }


def read_claims(paths: Iterable[str | Path]) -> list[dict[str, str]]:
    """The rows of each file, as text. Its folder names the paper."""
    return [
        {"paper": Path(path).parent.name} | row
        for path in paths
        for row in pd.read_csv(path, dtype=str, keep_default_na=False).to_dict("records")
    ]


def named_tables(claims: Iterable[Claim]) -> set[str]:
    return {
        name
        for claim in claims
        for name in (claim["table"], *(end.rpartition(".")[0] for end in claim["interval"].split()))
    }


def reproduction(claims: Iterable[Claim], tables: Mapping[str, Tables]) -> pd.DataFrame:
    """`tables` holds those that exist, by paper and name."""
    rows = []
    for claim in claims:
        try:
            judged = _judged(claim, tables.get(claim["paper"], {}))
            rows.append({**claim, **_described(claim), **judged})
        except (ArithmeticError, LookupError, ValueError) as error:
            place = f"{claim['paper']}/claims.csv, {claim['claim']!r}"
            raise InputError(f"{place} cannot be checked: {error!r}") from None
    return pd.DataFrame(rows, columns=COLUMNS)
