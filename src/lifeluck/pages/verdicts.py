"""A paper's claims beside our values, and their counts by kind of evidence."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from lifeluck.pages.words import number
from lifeluck.papers.claims import read_claims, reproduction

Claim = dict[str, Any]
EVIDENCE = ("number", "sign", "bound", "shape")  # the strongest first
SHOWN = ("claim", "figure", "published", "verdict", "reason", "evidence", "independent")


def judged(study: str, files: Sequence[str], tables: Mapping[str, pd.DataFrame]) -> list[Claim]:
    """The study's rows of reproduction.csv, judged here so that no other study is needed."""
    rows = reproduction(read_claims(files), {study: tables}).to_dict("records")
    return [
        {name: row[name] for name in SHOWN} | {"ours": _ours(row), "detail": _detail(row)}
        for row in rows
    ]


def tally(claims: Sequence[Claim]) -> dict[str, dict[str, int]]:
    """For each kind of evidence, the count of each verdict, and of `independent` agreements.

    There is no total, as a sign that agrees is not worth a number that agrees.
    """
    counts: dict[str, Counter[str]] = {kind: Counter() for kind in EVIDENCE}
    for claim in claims:
        of_kind = counts[claim["evidence"]]
        of_kind[claim["verdict"]] += 1
        if claim["verdict"] == "agrees" and claim["independent"]:
            of_kind["independent"] += 1
    names = ("agrees", "independent", "differs", "not run")
    return {kind: {n: found[n] for n in names} for kind, found in counts.items() if found}


def _ours(claim: Claim) -> str:
    """A number gets at least one more decimal than the paper prints, so that a difference shows."""
    ours = claim["ours"]
    if pd.isna(ours):
        return {"agrees": "as published", "differs": "not so"}.get(claim["verdict"], "–")
    if claim["evidence"] != "number" or "e" in claim["published"].lower():
        return number(ours)
    if float(ours).is_integer():
        return f"{ours:.0f}"
    decimals = len(claim["published"].partition(".")[2]) + 1
    return max(f"{ours:.{decimals}f}", number(ours), key=len)


def _detail(claim: Claim) -> str:
    parts = []
    if pd.notna(claim["low"]) and pd.notna(claim["high"]):
        parts.append(f"95%: {number(claim['low'])} to {number(claim['high'])}")
    p = claim["p"]
    if pd.notna(p):
        parts.append("p < 0.001" if p < 0.001 else f"p = {p:.2g}")
    return "; ".join(parts)
