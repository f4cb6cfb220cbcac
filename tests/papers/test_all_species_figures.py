"""The forest plots of our findings show the values of findings.csv, each in its own row."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from lifeluck.papers.all_species import figures

SELECTIONS = [("all", "poisson", 40), ("all", "fixed", 40), ("Aves", "poisson", 25)]


def findings(*measures):
    rows = [
        {"group": "animals", "subset": subset, "clutch": clutch, "n_species": n, "measure": measure}
        for measure in measures
        for subset, clutch, n in SELECTIONS
    ]
    value = np.linspace(0.5, 0.9, len(rows))
    numbers = {"value": value, "low": value - 0.1, "high": value + 0.05, "null": value / 2}
    return pd.DataFrame(rows).assign(**numbers, null_low=np.nan, null_high=np.nan)


def marked(axis, marker):
    return next(line for line in axis.lines if line.get_marker() == marker).get_xydata()


def test_a_row_has_its_label_estimate_interval_and_null():
    table = findings("never_breed")
    (axis,) = figures.never_breed({"findings": table}).axes
    labels = [label.get_text() for label in axis.get_yticklabels()]
    assert labels == ["All animals (40)", "with fixed clutches", "Aves (25)"]
    assert marked(axis, "o") == approx(np.column_stack([table.value, axis.get_yticks()]))
    assert marked(axis, "D")[:, 0] == approx(table.null.to_numpy())
    ends = np.array(axis.collections[-1].get_segments())[:, :, 0]
    assert ends == approx(table[["low", "high"]].to_numpy())
    assert [text.get_text() for text in axis.texts] == ["50% (null 25%)"]
    assert axis.texts[0].get_position()[0] == table.value[0]


def test_growth_draws_the_ratio_at_the_same_mean_beside_the_observed_one():
    table = findings("lro_var_growing_within_given_mean", "lro_var_growing_within")
    axis = figures.growth({"findings": table}).axes[0]
    assert marked(axis, "o")[:, 0] == approx(table.value[:3].to_numpy())
    assert marked(axis, "D")[:, 0] == approx(table.value[3:].to_numpy())


@pytest.mark.parametrize("figure", [figures.years, figures.treatments])
def test_a_study_without_the_data_gets_a_remark(figure):
    (axis,) = figure({"findings": findings("never_breed")}).axes
    assert "Too few species" in axis.texts[0].get_text()
