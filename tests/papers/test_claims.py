import re

import pandas as pd
import pytest
from pytest import approx
from support import ROOT

from lifeluck.papers.catalogue import papers
from lifeluck.papers.claims import EVIDENCE, printed, read_claims, reproduction

TABLE = pd.DataFrame(
    {
        "k": [1, 2, 3, 4],
        "value": [0.466, 0.9, -0.02, -0.3],
        "low": [0.3, 0.8, -0.2, -0.4],
        "high": [0.6, 1.0, 0.2, -0.2],
        "p": [0.001, 0.001, 0.83, 0.01],
    }
)


def judged(test, published, where, interval="", table=TABLE):
    claim = {"paper": "p", "claim": "c", "table": "t", "column": "value", "reason": "a cause"}
    claim |= {"test": test, "published": published, "where": where, "interval": interval}
    return reproduction([claim | {"independent": ""}], {"p": {"t": table, "u": TABLE}}).iloc[0]


def test_precision_is_that_of_the_print():
    found = [printed(text) for text in ("0.460", "2.6e6", "15%", "450", "-0.8")]
    assert found == [(0.46, 0.0005), (2.6e6, 5e4), (0.15, 0.005), (450, 0.5), (-0.8, 0.05)]


@pytest.mark.parametrize(
    ("test", "yes", "no", "where", "interval"),
    [
        ("equals", "0.47", "0.470", "k=1", ""),
        ("equals", "47%", "46%", "k=1", ""),
        ("equals", "0.59", "0.61", "k=1", "low high"),
        ("equals", "0.31", "0.29", "k=1", "u.low u.high"),
        ("count", "2", "3", "value>0", ""),
        ("count", "0", "1", "value>1", ""),
        ("signs", "alike", "opposite", "k<3", ""),
        ("signs", "opposite", "alike", "k>1;k!=3", ""),
        ("sign", "none", "negative", "k=3", ""),
        ("sign", "negative", "none", "k=4", "low high"),
        ("above", "0.4", "0.5", "k<3", ""),
        ("below", "0.95", "0.5", "", ""),
        ("between", "0.4 0.9", "0.5 1", "k<=2", ""),
        ("about", "0.6", "0.7", "k=1", ""),
        ("about", "40%", "30%", "k=1", ""),
        ("about", "-0.39", "-0.41", "k=4", ""),
        ("cosine", "-1 -2", "2 1", "k<3", ""),
    ],
)
def test_verdicts(test, yes, no, where, interval):
    agreeing, differing = (judged(test, published, where, interval) for published in (yes, no))
    assert (agreeing.verdict, agreeing.reason) == ("agrees", "")
    assert (differing.verdict, differing.reason) == ("differs", "a cause")


@pytest.mark.parametrize(("shape", "where"), [("rises", "k<3"), ("falls", "k>1"), ("peaks", "")])
def test_a_curve_has_one_shape(shape, where):
    shapes = ("rises", "falls", "peaks", "dips")
    assert [test for test in shapes if judged(test, "", where).verdict == "agrees"] == [shape]


def test_signs_are_compared_only_if_both_are_significant():
    assert judged("signs", "alike", "k>2").verdict == "differs"
    assert judged("signs", "alike", "k=1").verdict == "not run"


def test_the_tolerance_reaches_the_end_of_our_interval():
    assert judged("equals", "0.5", "k=1", "low high").tolerance == approx(0.6 - 0.466 + 0.05)


def test_a_number_agrees_to_the_digit_or_only_within_our_interval():
    rows = [judged("equals", text, "k=1", "low high") for text in ("0.47", "0.46", "0.31", "0.7")]
    assert [row.match for row in rows] == ["digit", "interval", "interval", ""]
    assert [row.note for row in rows] == ["", "", "ours is 1.5 times the published value", ""]
    assert judged("equals", "0.15", "k=3", "low high").note == "ours has the opposite sign"
    assert judged("above", "0.4", "k=1").match == ""


def test_a_vague_value_is_a_bound_with_its_limits_stated():
    half = judged("about", "0.5", "k=1")
    assert (half.evidence, half.published, half.match) == (
        "bound",
        "about 0.5 (0.375 to 0.625)",
        "",
    )
    assert [judged("about", "0", f"k={k}").verdict for k in (3, 4)] == ["agrees", "differs"]


def test_a_sign_says_if_its_interval_includes_zero():
    assert "includes 0" in judged("sign", "negative", "k=3", "low high", TABLE.assign(p=0.001)).note
    assert judged("sign", "negative", "k=4", "low high").note == ""


def test_a_stand_in_is_no_evidence():
    row = judged("equals", "0.47", "k=1", table=TABLE.assign(stand_in="toy"))
    assert row.verdict == "not run" and "the toy gives 0.466" in row.reason


def test_an_ambiguous_claim_is_an_error():
    with pytest.raises(ValueError, match=r"p/claims\.csv, 'c'.*4 rows"):
        judged("equals", "1", "")


@pytest.mark.parametrize(
    "held", [p for p in papers().values() if p.claims.exists()], ids=lambda p: p.name
)
def test_claims_name_what_their_paper_has_and_stand_once(held):
    claims = pd.DataFrame(read_claims([held.claims]))
    assert set(claims.test) <= set(EVIDENCE) and set(claims.table) <= {"", *held.tables}
    assert set(claims.figure) <= {"", *(figure.name for figure in held.figures)}
    assert not claims.duplicated(["claim"]).any()
    assert (claims.reason[claims.table == ""] != "").all()


@pytest.mark.parametrize(
    "held", [p for p in papers().values() if p.claims.exists()], ids=lambda p: p.name
)
def test_the_manual_has_the_tallies_of_the_stored_reproduction_table(held):
    author, year = held.name[:4].title(), held.name[-4:]
    manual = (ROOT / "docs/papers.md").read_text("utf-8")
    rows = re.search(rf"\| {author}.*\({year}\) (\|.*\n(\| \| .*\n)*)", manual)[1]
    cells = re.findall(r"(\w+)(?:, (?:to the|within our) (\w+))? \| (\d+) \| (\d+) \|(.*)", rows)
    stored = pd.read_csv(ROOT / "results/snapshot/reproduction.csv", keep_default_na=False)
    stored = stored[stored.paper == held.name]
    assert stored.claim.tolist() == [claim["claim"] for claim in read_claims([held.claims])]
    assert {kind for kind, *_ in cells} == set(stored.evidence)
    for kind, match, agree, independent, rest in cells:
        of_kind = stored[stored.evidence == kind]
        agreeing = of_kind[(of_kind.verdict == "agrees") & (of_kind.match == match)]
        assert [int(agree), int(independent)] == [len(agreeing), agreeing.independent.sum()]
        if match != "interval":
            others = [(of_kind.verdict == verdict).sum() for verdict in ("differs", "not run")]
            assert list(map(int, re.findall(r"\d+", rest))) == others
