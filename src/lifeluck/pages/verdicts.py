"""A paper's claims beside our values: their counts by kind, and those that differ."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from lifeluck.pages.words import number
from lifeluck.papers.claims import read_claims, reproduction

Claim = dict[str, Any]
EVIDENCE = ("number", "sign", "bound", "shape")  # the strongest first
SHOWN = ("claim", "figure", "verdict", "match", "reason", "note", "evidence", "independent")


def judged(study: str, files: Sequence[str], tables: Mapping[str, pd.DataFrame]) -> list[Claim]:
    """Return the study's rows of reproduction.csv, judged here so that no other study is needed."""
    claims = []
    for row in reproduction(read_claims(files), {study: tables}).to_dict("records"):
        texts = {"published": row["published"], "ours": _ours(row), "detail": _detail(row)}
        claim = {name: row[name] for name in SHOWN}
        claims.append(claim | {name: _with_minus(text) for name, text in texts.items()})
    return claims


def tally(claims: Sequence[Claim]) -> dict[str, dict[str, Any]]:
    """Count the verdicts of each kind of evidence.

    Agreements are listed by their `match`, which is empty but for numbers. There is no total, as a
    sign that agrees is not worth a number that agrees, nor an interval a digit.
    """
    tallies = {}
    for kind in EVIDENCE:
        of_kind = [claim for claim in claims if claim["evidence"] == kind]
        if not of_kind:
            continue
        agreeing = [claim for claim in of_kind if claim["verdict"] == "agrees"]
        counts = Counter(claim["match"] for claim in agreeing)
        independent = Counter(claim["match"] for claim in agreeing if claim["independent"])
        verdicts = Counter(claim["verdict"] for claim in of_kind)
        matches = ("digit", "interval") if kind == "number" else ("",)
        tallies[kind] = {
            "agrees": [
                {"match": match, "count": counts[match], "independent": independent[match]}
                for match in matches
            ],
            "differs": verdicts["differs"],
            "not run": verdicts["not run"],
        }
    return tallies


def differences(claims: Sequence[Claim]) -> dict[str, list[Claim]]:
    """Group the claims that differ by their cause, in the paper's order."""
    by_cause: dict[str, list[Claim]] = {}
    for claim in claims:
        if claim["verdict"] == "differs":
            by_cause.setdefault(claim["reason"], []).append(claim)
    return by_cause


def _with_minus(text: str) -> str:
    return re.sub(r"(?<!\w)-(?=\d)", "−", text)


def _ours(claim: Claim) -> str:
    """Write our value, with more decimals than the paper prints, so that a difference shows."""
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
    """Word our interval and p-value. Where both are given, they treat the models differently."""
    parts = []
    if pd.notna(claim["low"]) and pd.notna(claim["high"]):
        parts.append(f"95% interval: {number(claim['low'])} to {number(claim['high'])}")
    p = claim["p"]
    if pd.notna(p):
        parts.append("p < 0.001" if p < 0.001 else f"p = {p:.2g}")
    if len(parts) == 2:
        return f"{parts[1]} among models; from resampling species, {parts[0]}"
    return "".join(parts)
