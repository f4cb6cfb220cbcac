"""The typed table: what a cell is, for models, records and exclusion lists alike."""

import shutil
import subprocess
from datetime import date

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lifeluck.base.errors import InputError
from lifeluck.base.notices import collect
from lifeluck.sources.table import dates
from lifeluck.sources.table.column import likely_missing_codes
from lifeluck.sources.table.ranges import CellRange, column_letter, column_number
from lifeluck.sources.table.reading import read_table


@pytest.fixture
def table_of(tmp_path):
    def table_of(text, **options):
        (tmp_path / "table.csv").write_text(text, "utf-8")
        return read_table(tmp_path / "table.csv", **options)

    return table_of


def test_ids_stay_text_and_numbers_follow_the_tables_decimal_mark(table_of):
    table = table_of("Données\n\nID;size;fate\n1.1;1,5;é\n1.10;NA;unknown\n", known=["id"])
    assert table.find("id").labels().names == ["1.1", "1.10"]
    assert np.array_equal(table.find("size").numbers(), [1.5, np.nan], equal_nan=True)
    assert table.row_numbers.tolist() == [4, 5]
    assert [column.heading for column in table.unused()] == ["fate"]
    assert table.find("fate").labels().codes.tolist() == [0, -1]


def test_labels_that_differ_by_case_spaces_or_zeros_are_joined_with_a_note(table_of):
    column = table_of("id,x\n007,1\n7,1\nPlot A,1\nplota,1\n70,1\n1 12,1\n11 2,1").find("id")
    with collect() as notices:
        assert column.labels().codes.tolist() == [0, 0, 1, 1, 2, 3, 4]
    assert notices[0].fields["groups"] == [["007", "7"], ["Plot A", "plota"]]
    assert len(column.labels(join_similar=False).names) == 7


@pytest.mark.parametrize(
    ("below", "summaries"),
    [
        ("Total,4,6", [4]),
        ("Summe:,4,6\nMean,2,3\nMax,3,4", [4, 5, 6]),
        (",4,6", [4]),
        ("Subtotal,4,6\nc,1,1\nd,1,1\nSubtotal,2,2\ne,5,5", [4, 7]),
        ("Max,3,4", []),  # an animal's name
        (",5,9", []),
        ("Total,1,1\nTotal,2,2", []),  # a group's name
    ],
)
def test_rows_of_totals_are_set_aside(table_of, tmp_path, below, summaries):
    table = table_of(f"id,y1,y2\na,1,2\nb,3,4\n{below}")
    assert list(table.summaries) == summaries
    assert len(read_table(pd.read_csv(tmp_path / "table.csv"))) == len(table)


@pytest.mark.parametrize(
    "text",
    [
        "model_id,reason\n12,as in Smith 2010\n13,as in Jones 1999 and 2004",
        "model_id;reason\n12;as in Smith, 2010, 2011\n13;twice",
        "A list\nmodel_id\treason\n12\tas in Smith 2010\n13\t1 2 3",
    ],
)
def test_numbers_in_a_sentence_do_not_choose_the_separator(table_of, text):
    table = table_of(text, known=["reason"])
    assert table.headings == ["model_id", "reason"] and table.find("model_id").texts == ["12", "13"]


def test_units_stand_in_a_heading_or_below_it(table_of):
    assert table_of("time (days),n\n1,2").find("time").years_per_unit == 1 / 365.25
    table = table_of("id,age\n,months\na,3")
    assert table.find("age").years_per_unit == 1 / 12 and len(table) == 1


@pytest.mark.parametrize(
    ("values", "codes"),
    [([3, 5, -99], [-99]), ([0, 4, 999], [999]), ([60, 99, 120], []), ([-80, -99, 3], [])],
)
def test_codes_for_missing_stand_far_from_the_other_values(values, codes):
    assert likely_missing_codes(np.array(values, float)) == codes


@given(
    st.dates(date(1969, 1, 13), date(2068, 12, 31)).filter(lambda day: day.day > 12),
    st.sampled_from(
        ["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%y", "%d-%b-%y", "%B %d, %Y", "%d.%m.%Y 00:00"]
    ),
)
def test_a_date_comes_back_in_any_spelling(day, spelling):
    assert dates.days_of([day.strftime(spelling)]) == [(day - date(1970, 1, 1)).days]


def test_day_and_month_are_told_apart_by_the_column_or_not_at_all():
    mixed = ["02/01/1970", "13/01/1970", "1970-02", "1970-01-01 18:00"]
    assert dates.days_of(mixed) == [1, 12, 31, 0.75]
    for texts in (["02/01/1970"], ["13/01/1970", "01/13/1970"]):
        with pytest.raises(InputError, match="cannot be told from the month"):
            dates.days_of(texts)


def test_rs_times_keep_their_own_time_zone(tmp_path):
    if not shutil.which("Rscript"):
        pytest.skip("needs Rscript")
    code = (
        'x <- data.frame(ct = as.POSIXct(c("2015-06-15", NA), tz = "Pacific/Auckland"));'
        'x$lt <- as.POSIXlt(c("2015-06-15 06:30", NA)); x$name <- c("\\x8a", "b");'
        'Encoding(x$name) <- "latin1"; saveRDS(x, "x.rds")'
    )
    subprocess.run(["Rscript", "-e", code], cwd=tmp_path, check=True)
    table = read_table(tmp_path / "x.rds")
    assert [column.text(0) for column in table.columns] == [
        "2015-06-15",
        "2015-06-15 06:30:00",
        "Š",
    ]


def test_a_range_keeps_the_addresses_of_its_cells(table_of):
    table = table_of("junk,,\n,id,n,9\n,a,1,9\n,b,x,9\n,c,3,9", range="$B$2:C4")
    assert table.headings == ["id", "n"]
    with pytest.raises(InputError, match='row 4, column n: "x" is text'):
        table.find("n").numbers()
    assert str(CellRange.parse("'My sheet'!d6:a3")) == "My sheet!A3:D6"
    assert all(column_number(column_letter(k)) == k for k in (0, 25, 26, 701, 702))
    for text in ("A3", "A3:?", "K1:L2"):
        with pytest.raises(InputError, match="range"):
            table_of("id,n\na,1", range=text)
