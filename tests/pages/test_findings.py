import re

import pandas as pd
import pytest

from lifeluck.pages.findings import fill
from lifeluck.papers.catalogue import papers
from lifeluck.papers.headlines import read_headlines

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


@pytest.mark.parametrize("name", papers())
def test_a_headline_quotes_only_the_tables_that_its_figure_draws(name):
    held = papers()[name]
    question, headlines = read_headlines(held.folder)
    figures = {figure.name: figure for figure in held.figures}
    assert question.endswith("?")
    for headline in headlines:
        quoted = re.findall(r"\{(\w+)\.", str(headline))
        assert quoted and set(quoted) <= set(figures[headline.figure].tables)


@pytest.mark.parametrize("text", ["questions: Why?", "headlines: [{figure: a, titel: b}]"])
def test_a_misspelt_key_of_the_headlines_is_refused(tmp_path, text):
    (tmp_path / "headlines.yaml").write_text(text)
    with pytest.raises(ValueError, match=r"headlines\.yaml.*(questions|titel)"):
        read_headlines(tmp_path)
