"""Any sections render together, in every format."""

import json

import numpy as np
import pandas as pd

from lifeluck.base.notices import Alarm, Note, Notice, Option
from lifeluck.reports import as_html
from lifeluck.reports.as_data import as_json, as_table
from lifeluck.reports.as_text import as_text
from lifeluck.reports.section import (
    Heading,
    Interval,
    PageOnly,
    Percent,
    Picture,
    Report,
    Section,
    Sentence,
    Signed,
    Table,
)

FIRST = Section(
    "first",
    "The first",
    Sentence("{name} has {share} (p = {p:.1g}).", name="<b>{x}", share=Percent(0.25), p=0.0123),
    [
        Heading("Drawn"),
        Picture(lambda axis: axis.plot([1, 2]), "A line."),
        Heading("Counted"),
        Table(
            ["Stage", "n", "change", "interval"], [["<i>", 12345, Signed(0.5), Interval(1, 2.5)]]
        ),
        PageOnly(lambda: ["Only on the page."]),
    ],
    pd.DataFrame({"model_id": ["a", "b"], "x": [1.5, np.nan]}),
    notices=[Alarm("old", "too old: {option}", model_id="b", option=Option("max_age"))],
    terms=["A term."],
)
SECOND = Section(
    "second", "The second", "So.", [], pd.DataFrame({"model_ids": ["a; b"]}), terms=["A term."]
)
REPORT = Report("Both", [FIRST, SECOND], [Note("unused", "a column is unused")])


def test_text_has_the_alarm_first_and_no_pictures():
    lines = [line for line in as_text(REPORT).splitlines() if line.strip("!=")]
    assert lines == [
        "Warning (do not trust this result): too old: --max-age",
        "Note: a column is unused",
        "The first",
        "<b>{x} has 25.0% (p = 0.01).",
        "Counted",
        "Stage       n  change  interval",
        "  <i>  12,345    +0.5  1 to 2.5",
        "The second",
        "So.",
        "A term.",
    ]


def test_a_page_has_it_all_and_keeps_text_as_text():
    page = as_html.as_html(REPORT)
    texts = [
        "Warning (do not trust this result): too old",
        "&lt;b&gt;{x} has 25.0%",
        "So.",
        "Note: a column",
        "data:image/png",
    ]
    texts += ["&lt;i&gt;", "12,345", "+0.5", "1 to 2.5", "Only on the page.", "A term."]
    places = [page.index(text) for text in texts]
    assert places == sorted(places)


def test_json_and_csv_name_the_sections_and_give_each_row_its_own_notices():
    found = json.loads(as_json(REPORT))
    assert [row["x"] for row in found["first"]] == [1.5, None]
    rows = found["first"] + found["second"]
    codes = [[notice["code"] for notice in row["notices"]] for row in rows]
    assert codes == [["unused"], ["old", "unused"], ["old", "unused"]]
    table = as_table(REPORT)
    assert list(table.section) == ["first", "first", "second"]
    assert ["too old" in cell for cell in table.notices] == [False, True, True]


def test_one_section_without_notices_is_only_its_rows():
    report = Report("One", [SECOND])
    assert json.loads(as_json(report)) == [{"model_ids": "a; b"}]
    assert list(as_table(report)) == ["model_ids"]


def test_what_is_cut_short_is_counted(monkeypatch):
    monkeypatch.setattr(as_html, "MOST_ROWS", 7)
    table = Table(["Model"], [[f"m{k}"] for k in range(9)])
    notices = [Notice("odd", "odd {k}", k=k) for k in range(18)] + [Notice("rare", "rare")]
    page = as_html.as_html(Report("", [Section("", "", "", [table], pd.DataFrame())], notices))
    assert "first 7 of 9" in page and ">m6<" in page and ">m7<" not in page
    assert "odd 14" in page and "odd 15" not in page and "3 more" in page and "rare" in page
