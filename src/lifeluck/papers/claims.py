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
  about          A vague value: one that the paper hedges, and gives in words or to one digit
                 ("roughly half", "≈20%"; "nearly all" is 100%). Ours must be within a quarter of
                 it. "Nearly average" is 0, and ours must be within a quarter of an s.d. A vague
                 value counts as a bound, never as a number.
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
from itertools import groupby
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
COLUMNS += ["evidence", "independent", "low", "high", "p", "figure", "match", "note"]
NO_DATA = "its table was not made: the data are not available, or the study is skipped"
SIGNIFICANCE = 0.05
ALIGNED = 0.95
QUARTER = 0.25  # how far from a vague value ours may be, and beyond which a number is far off
ROUNDING = 1 + 1e-9  # a value exactly half a unit away agrees, whatever floating point makes of it
TURNS = {"rises": [1], "falls": [-1], "peaks": [1, -1], "dips": [-1, 1]}
EVIDENCE = {"equals": "number", "count": "number", "sign": "sign", "signs": "sign"}
EVIDENCE |= dict.fromkeys(["above", "below", "between", "about"], "bound")
EVIDENCE |= dict.fromkeys([*TURNS, "holds", "cosine"], "shape")


def _decimal(text: str) -> Decimal:
    if text.endswith("%"):
        return Decimal(text.removesuffix("%")).scaleb(-2)
    return Decimal(text)


def printed(text: str) -> tuple[float, float]:
    """Return the value of a number as a paper prints it, and half a unit of its last digit."""
    number = _decimal(text)
    last_digit = int(number.as_tuple().exponent)
    return float(number), float(Decimal(5).scaleb(last_digit - 1))


# Each test returns whether the claim agrees, and the cells of its row that show why.
Outcome = tuple[bool, dict[str, Any]]


def _number(claim: Claim, values: Array, beside: Mapping[str, float]) -> Outcome:
    ours = values[0]
    theirs, half_unit = printed(claim["published"])
    above = beside.get("high", ours) - ours
    below = ours - beside.get("low", ours)
    reach = above if theirs > ours else below  # of our interval, towards their value
    tolerance = half_unit + reach if reach > 0 else half_unit
    cells = {"ours": ours, "tolerance": tolerance}
    gap = abs(ours - theirs)
    if gap <= half_unit * ROUNDING:
        return True, cells | {"match": "digit"}
    if gap <= tolerance * ROUNDING:
        return True, cells | {"match": "interval", "note": _how_far(ours, theirs)}
    return False, cells


def _how_far(ours: float, theirs: float) -> str:
    """Describe a gap that is large, although it lies within our interval."""
    if ours * theirs < 0:
        return "ours has the opposite sign"
    if theirs and abs(ours / theirs - 1) > QUARTER:
        return f"ours is {ours / theirs:.3g} times the published value"
    return ""


def _sign(claim: Claim, values: Array, beside: Mapping[str, float]) -> Outcome:
    signs = np.sign(values)
    if not beside.get("p", 0) < SIGNIFICANCE:
        signs = np.zeros(len(values))
    if claim["test"] == "signs":
        first, second = signs
        return first * second == {"alike": 1, "opposite": -1}[claim["published"]], {}
    theirs = {"positive": 1, "negative": -1, "none": 0}[claim["published"]]
    cells = {"ours": values[0]}
    if theirs and signs[0] == theirs and beside.get("low", np.nan) < 0 < beside.get("high", np.nan):
        cells["note"] = "the sign holds among models, but the interval among species includes 0"
    return signs[0] == theirs, cells


def _limits(claim: Claim) -> list[float]:
    """Return the limits of a bound. Those of a vague value lie a quarter of it to each side."""
    limits = [printed(text)[0] for text in claim["published"].split()]
    if claim["test"] != "about":
        return limits
    (value,) = limits
    reach = QUARTER * abs(value) if value else QUARTER
    return [value - reach, value + reach]


def _bound(claim: Claim, values: Array, beside: Mapping[str, float]) -> Outcome:
    """Our value is the one that comes nearest to breaking the bound, or breaks it most."""
    if claim["test"] == "above":
        margins = values - _limits(claim)[0]
        agrees = margins.min() > 0
    elif claim["test"] == "below":
        margins = _limits(claim)[0] - values
        agrees = margins.min() > 0
    else:
        low, high = _limits(claim)
        margins = np.minimum(values - low, high - values)
        agrees = margins.min() >= 0
    return agrees, {"ours": values[margins.argmin()]}


def _shape(claim: Claim, values: Array, beside: Mapping[str, float]) -> Outcome:
    if claim["test"] == "holds":
        return bool(values.all()), {}
    if claim["test"] == "cosine":
        loadings = np.array(claim["published"].split(), float)
        cosine = abs(loadings @ values) / (np.linalg.norm(loadings) * np.linalg.norm(values))
        return cosine >= ALIGNED, {"ours": cosine, "tolerance": 1 - ALIGNED}
    steps = np.diff(values)
    steps = steps[np.abs(steps) > 1e-9 * np.abs(values).max()]  # smaller ones are rounding
    directions = [direction for direction, _ in groupby(np.sign(steps))]
    return directions == TURNS[claim["test"]], {}


TESTS = {"number": _number, "sign": _sign, "bound": _bound, "shape": _shape}


def _beside(claim: Claim, rows: pd.DataFrame, tables: Tables) -> dict[str, float]:
    """Look up our interval, and the p-value of a sign."""
    beside = {}
    if EVIDENCE[claim["test"]] == "sign" and "p" in rows:
        beside["p"] = rows["p"].max()
    for end, name in zip(("low", "high"), claim["interval"].split(), strict=False):
        table, _, column = name.rpartition(".")
        found = select(tables[table], claim["where"]) if table else rows
        beside[end] = found[column].iloc[0] if len(found) else np.nan
    return beside


def _not_run(reason: str) -> dict[str, Any]:
    return {"verdict": "not run", "reason": reason}


def _judged(claim: Claim, tables: Tables) -> dict[str, Any]:
    if not claim["table"]:
        return _not_run(claim["reason"])
    if claim["table"] not in tables:
        return _not_run(NO_DATA)
    test = claim["test"]
    rows = select(tables[claim["table"]], claim["where"])
    values = rows[claim["column"]].dropna().to_numpy(float)
    if test == "count":
        values = np.array([len(values)])
    needed = 2 if test == "signs" else 1
    if len(values) < needed:
        return _not_run("the study has no value for it")
    if test in ("equals", "sign") and len(values) > 1:
        raise InputError(f"`where` leaves {len(values)} rows, not one")

    beside = _beside(claim, rows, tables)
    agrees, cells = TESTS[EVIDENCE[test]](claim, values, beside)
    stand_in = rows["stand_in"].iloc[0] if "stand_in" in rows and len(rows) else ""
    if stand_in:
        gives = "this shape" if agrees else "another shape"
        if "ours" in cells:
            gives = f"{cells['ours']:.3g}"
        return _not_run(
            f"the published inputs are not available; the {stand_in} gives {gives}, which is no "
            "evidence either way"
        )
    if agrees:
        return beside | cells | {"verdict": "agrees", "reason": ""}
    return beside | cells | {"verdict": "differs", "reason": claim["reason"] or "no cause is known"}


def _described(claim: Claim) -> dict[str, Any]:
    test = claim["test"]
    published = claim["published"]
    if test == "equals" and published.endswith("%"):  # as a share, like ours
        published = f"{_decimal(published):f}"
    elif test == "about":
        low, high = _limits(claim)
        published = f"about {printed(published)[0]:g} ({low:g} to {high:g})"
    elif EVIDENCE[test] == "bound":
        published = f"{test} " + " and ".join(f"{limit:g}" for limit in _limits(claim))
    return {
        "published": "1" if test == "cosine" else published,
        "evidence": EVIDENCE[test],
        "independent": claim["independent"].lower() != "false",
    }


def read_claims(paths: Iterable[str | Path]) -> list[dict[str, str]]:
    """Read the rows of each claims.csv as text. The name of its folder is the paper."""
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
    """Judge every claim. `tables` holds the result tables that exist, by paper and name."""
    rows = []
    for claim in claims:
        try:
            judged = _judged(claim, tables.get(claim["paper"], {}))
            rows.append({**claim, "match": "", "note": "", **_described(claim), **judged})
        except (ArithmeticError, LookupError, ValueError) as error:
            place = f"{claim['paper']}/claims.csv, {claim['claim']!r}"
            raise InputError(f"{place} cannot be checked: {error!r}") from None
    return pd.DataFrame(rows, columns=COLUMNS)
