import re

import pandas as pd
import pytest

from lifeluck.pages.findings import fill
from lifeluck.pages.headlines import HEADLINES, QUESTIONS
from lifeluck.papers.catalogue import papers

TABLES = {
    "t": pd.DataFrame(
        {"group": ["a", "a", "b"], "age": [1, 2, 1], "x": [-0.126, 2798.0, None], "n": 7.0}
    )
}


def test_fields_choose_rows_and_take_formats():
    sentence = "{t.x[group=a;age=1]:.2f}, {t.x[age>=2]}, {t.n:d}, {t.group[age=2]}"
    assert fill(sentence, TABLES) == "−0.13, 2,798, 7, a"


@pytest.mark.parametrize(
    "field",
    ["{t.x[group=a]}", "{t.x[group=b]}", "{t.x[group=c]}", "{t.y}", "{u.x}", "{t.n[age]}", "{n}"],
)
def test_a_field_that_names_no_single_value_is_refused(field):
    with pytest.raises(LookupError):
        fill(field, TABLES)


def test_the_front_page_speaks_only_of_what_the_papers_declare():
    assert QUESTIONS.keys() <= papers().keys()
    for study, lines in HEADLINES.items():
        held = papers()[study]
        for line in lines:
            assert line.figure in [figure.name for figure in held.figures]
            assert line.sentence.count("{}") == len(line.values)
            assert set(re.findall(r"\{(\w+)\.", " ".join(line.values.values()))) <= set(held.tables)
