"""A table with a row for each of many lives, measured in stacks. No life can stop the others."""

from collections.abc import Callable, Hashable, Sequence
from functools import cache
from itertools import accumulate

import numpy as np
import pandas as pd
from pandas.api.internals import create_dataframe_from_blocks

from lifeluck.base.arrays import Array, stacks
from lifeluck.base.errors import InputError
from lifeluck.chain.entropy import DOUBLING_STATES
from lifeluck.chain.stack import Chain, chain_of, immortality, stack
from lifeluck.models.expansions import Life
from lifeluck.models.model import Model, joined_notes

LABELS = ("source", "model_id", "group", "kind", "species")
TAXONOMY = ("class", "order", "family", "growth_form")
NO_RENEWAL = "the stable population does not renew itself, so generation time is undefined"

Columns = dict[str, Array]
Measure = Callable[[Chain, Array], Columns]  # of a stack and its intervals
# From the measures and which lives are immortal: why values are undefined, and other caveats
Causes = Callable[[Columns, Array], tuple[Columns, Columns]]

_TEXT = pd.api.types.pandas_dtype("str")
_index = cache(pd.Index)


def tabulate(
    lives: Sequence[Life],
    names: Sequence[str],
    measure: Measure,
    causes: Causes,
    progress: Callable[[int], object] | None = None,
) -> pd.DataFrame:
    """Labels, the columns in `names`, any others that `measure` gives, and a note."""
    places = {name: place for place, name in enumerate(names)}
    blocks, notes = [], [""] * len(lives)

    def fill(rows: list[int]) -> None:
        try:
            found, values, reasons = _measure([lives[row] for row in rows], measure, causes)
        except (np.linalg.LinAlgError, InputError) as error:
            if len(rows) > 1:  # find the one at fault
                fill(rows[::2])
                fill(rows[1::2])
                return
            reasons = [str(error)]
        else:
            blocks.append(
                ([[places.setdefault(name, len(places))] for name in found], rows, values)
            )
        for row, reason in zip(rows, reasons, strict=True):
            own = lives[row].note
            notes[row] = own if reason in own else joined_notes(own, reason)

    for rows in stacks(lives, lambda life: life.n_stages, _stack_kind):
        fill(rows)
        if progress:
            progress(len(rows))
    numbers = np.full((len(places), len(lives)), np.nan)
    for columns, rows, values in blocks:
        numbers[columns, rows] = values
    return _frame(labels(lives), tuple(places), numbers, notes)


def labels(lives: Sequence[Life]) -> dict[str, list]:
    """The columns that say which model a row is."""
    names = LABELS + TAXONOMY
    cells = [life.metadata.get(name) or "" for life in lives for name in names]
    columns: dict[str, list] = {name: cells[k :: len(names)] for k, name in enumerate(names)}
    columns["model_id"] = [str(life.metadata.get("model_id", n)) for n, life in enumerate(lives, 1)]
    columns["kind"] = [kind or "mpm" for kind in columns["kind"]]
    columns["n_stages"] = [life.n_stages for life in lives]
    columns["interval"] = [life.interval for life in lives]
    return columns


def _stack_kind(life: Life) -> Hashable:
    stackable = isinstance(life, Model) and life.n_stages <= DOUBLING_STATES
    return life.census if stackable else object()


@np.errstate(all="ignore")  # an overflow becomes a note
def _measure(
    lives: list[Life], measure: Measure, causes: Causes
) -> tuple[list[str], Array, list[str]]:
    """The names of the measures, their values (measures, lives), and each life's reasons."""
    for life in lives:
        if life.problem:
            raise InputError(life.problem)
    chain = chain_of(lives[0]) if len(lives) == 1 else stack(lives)
    measures = measure(chain, np.array([life.interval for life in lives]))
    values = np.array(list(measures.values()))
    values[np.isinf(values)] = np.nan

    immortal = chain.immortal.reshape(len(lives), -1)
    endless, reasons = np.asarray(immortal.any(axis=1)), [""] * len(lives)
    for row in endless.nonzero()[0]:
        reasons[row] = immortality(lives[row], immortal[row])
    undefined, caveats = causes(dict(zip(measures, values, strict=True)), endless)
    explained = np.array([endless, *undefined.values()]).any(axis=0)
    overflow = {"some values overflow": np.isnan(values).any(axis=0) & ~explained}
    texts, marks = zip(*(undefined | overflow | caveats).items(), strict=True)
    for text, row in zip(*np.array(marks).nonzero(), strict=True):
        reasons[row] = joined_notes(reasons[row], texts[text])
    return list(measures), values, reasons


def _frame(
    own: dict[str, list], names: tuple[str, ...], numbers: Array, notes: list[str]
) -> pd.DataFrame:
    """Built from blocks, as `DataFrame(dict)` takes half as long as the engine for one life."""
    columns, count = _index((*own, *names, "note")).copy(deep=True), len(notes)
    *words, n_stages, interval = own.values()
    text = pd.array([cell for cells in (*words, notes) for cell in cells], dtype=_TEXT)
    *texts, note = (text[k * count : (k + 1) * count] for k in range(len(words) + 1))
    blocks = [*texts, np.array([n_stages], int), np.vstack([interval, numbers]), note]
    ends = list(accumulate(1 if block.ndim == 1 else len(block) for block in blocks))
    placed = list(zip(blocks, map(np.arange, [0, *ends], ends), strict=True))
    return create_dataframe_from_blocks(placed, pd.RangeIndex(count), columns)
