"""Find totals by their arithmetic, whatever they are called."""

import numpy as np
import pandas as pd

from lifeluck.base.arrays import Array
from lifeluck.census.table import Table, first

FEWEST = 3  # censuses at which a row must agree with the others, and others that it must sum up


def summary_rows(table: Table, ids: list[str], year: Array, offspring: str | None) -> Array:
    """Mark the rows of any "individual" that holds the sum, mean or number of all the others."""
    marked = np.zeros(len(table), bool)
    if not ids or offspring is None or np.isnan(year).any():
        return marked
    individual = table.cells[ids[-1]].codes
    census = pd.factorize(year)[0]
    values = table.cells[offspring].numbers_or_nan
    while True:
        found = _one_summary(individual, census, np.where(marked, np.nan, values))
        if found is None:
            return marked
        rows = individual == found
        marked |= rows
        table.note(
            f'"{table.text(ids[-1], first(rows))}" (row {table.row_numbers[first(rows)]}) sums up '
            "the other rows, and is left out."
        )


def _one_summary(individual: Array, census: Array, values: Array) -> int | None:
    known = ~np.isnan(values)
    individual, census, values = individual[known], census[known], values[known]
    if not len(values):
        return None
    others = np.bincount(census)[census] - 1
    their_sum = np.bincount(census, values)[census] - values
    is_fraction = values % 1 != 0
    only_fraction = is_fraction & (np.bincount(census, is_fraction)[census] == 1)
    is_mean = np.abs(values - their_sum / np.maximum(others, 1)) < 0.051
    largest = np.zeros(census.max() + 1)
    np.maximum.at(largest, census, values)
    other_parents = np.bincount(census, values > 0)[census] - 1
    tests = [  # where a row agrees, and where that is no accident
        (values == their_sum, other_parents >= FEWEST),
        (values == others, (values == largest[census]) & (others > 5)),
        (is_mean, only_fraction),
    ]
    for agrees, is_telling in tests:
        telling = np.bincount(individual, agrees & is_telling & (others >= FEWEST))
        disagreeing = np.bincount(individual, ~agrees)
        found = (telling >= FEWEST) & (disagreeing == 0)
        if found.any():
            return first(found)
    return None
