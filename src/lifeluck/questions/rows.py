"""A table with a row for each of many lives, measured in stacks. No life can stop the others."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd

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
# A function that measures a stack, given its time steps.
Measuring = Callable[[Chain, Array], Columns]
# A function that marks, from the measures and the immortal lives, where each reason for an
# undefined value applies, and where each other caveat does.
Causes = Callable[[Columns, Array], tuple[Columns, Columns]]


def tabulate(
    lives: Sequence[Life],
    names: Sequence[str],
    measure: Measuring,
    causes: Causes,
    progress: Callable[[int], object] | None = None,
) -> pd.DataFrame:
    """Return a row for each life: labels, the measures in `names` and any others, and a note."""
    columns = {name: np.full(len(lives), np.nan) for name in names}
    notes = [life.note for life in lives]
    for rows in stacks(lives, lambda life: life.n_stages, _stack_kind):
        for some, values, reasons in _measure_apart(lives, rows, measure, causes):
            for name, column in values.items():
                if name not in columns:
                    columns[name] = np.full(len(lives), np.nan)
                columns[name][some] = column
            for row, reason in zip(some.tolist(), reasons, strict=True):
                if reason not in notes[row]:
                    notes[row] = joined_notes(notes[row], reason)
        if progress:
            progress(len(rows))
    table = pd.DataFrame(labels(lives) | columns | {"note": notes})
    if not lives:  # pandas cannot tell the type of an empty list.
        text = dict.fromkeys([*LABELS, *TAXONOMY, "note"], "str")
        return table.astype(text | {"n_stages": "int"})
    return table


def labels(lives: Sequence[Life]) -> dict[str, list]:
    """Return the columns that say which model a row is."""
    columns: dict[str, list] = {}
    for name in LABELS + TAXONOMY:
        cells = [life.metadata.get(name) or "" for life in lives]
        columns[name] = [cell if isinstance(cell, str) else _text(cell) for cell in cells]
    columns["model_id"] = [str(life.metadata.get("model_id", n)) for n, life in enumerate(lives, 1)]
    columns["kind"] = [kind or "mpm" for kind in columns["kind"]]
    columns["n_stages"] = [life.n_stages for life in lives]
    columns["interval"] = [life.interval for life in lives]
    return columns


def _text(cell: Any) -> str:
    return "" if pd.isna(cell) else str(cell)


def _measure_apart(
    lives: Sequence[Life], rows: list[int], measure: Measuring, causes: Causes
) -> Iterator[tuple[Array, Columns, list[str]]]:
    """Yield rows with their measures and reasons. A stack that fails is halved until it works."""
    try:
        values, reasons = _measure([lives[row] for row in rows], measure, causes)
    except (np.linalg.LinAlgError, InputError) as error:
        if len(rows) == 1:
            yield np.array(rows), {}, [str(error)]
        else:
            yield from _measure_apart(lives, rows[::2], measure, causes)
            yield from _measure_apart(lives, rows[1::2], measure, causes)
    else:
        yield np.array(rows), values, reasons


def _stack_kind(life: Life) -> Hashable:
    """Return a key that lives of one stack share. Only small plain models are stacked."""
    if isinstance(life, Model) and life.n_stages <= DOUBLING_STATES:
        return life.census
    return object()


@np.errstate(all="ignore")  # an overflow becomes a note
def _measure(lives: list[Life], measure: Measuring, causes: Causes) -> tuple[Columns, list[str]]:
    """Return the measures of one stack, and the reasons for each life's undefined values."""
    for life in lives:
        if life.problem:
            raise InputError(life.problem)
    chain = chain_of(lives[0]) if len(lives) == 1 else stack(lives)
    found = measure(chain, np.array([life.interval for life in lives]))
    values = np.array(list(found.values()))
    values[np.isinf(values)] = np.nan
    measures = dict(zip(found, values, strict=True))

    immortal_states = chain.immortal.reshape(len(lives), -1)
    immortal = np.asarray(immortal_states.any(axis=1))
    reasons = [""] * len(lives)
    for row in np.flatnonzero(immortal).tolist():
        reasons[row] = immortality(lives[row], immortal_states[row])
    undefined, caveats = causes(measures, immortal)
    explained = np.array([immortal, *undefined.values()]).any(axis=0)
    overflow = {"some values overflow": np.isnan(values).any(axis=0) & ~explained}
    for reason, applies in (undefined | overflow | caveats).items():
        for row in applies.nonzero()[0].tolist():
            reasons[row] = joined_notes(reasons[row], reason)
    return measures, reasons
