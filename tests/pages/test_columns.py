"""docs/results.md explains every column of the worked examples' tables."""

import pytest
from support.cases import CASES, ONE_PROCESS, tables
from support.columns import undocumented

from lifeluck.papers.claims import COLUMNS

pytestmark = ONE_PROCESS


@pytest.mark.parametrize("case", sorted(CASES))
def test_every_column_of_a_case_is_explained(case):
    assert undocumented(tables(case)) == []


def test_a_column_is_explained_only_under_its_own_table():
    assert undocumented({"reproduction": [*COLUMNS, "gini"]}) == [("reproduction", "gini")]
