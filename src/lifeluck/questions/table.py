"""`luck_table`: a row of luck measures for each model."""

import re
from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import cache
from itertools import accumulate

import numpy as np
import pandas as pd
from pandas.api.internals import create_dataframe_from_blocks

from lifeluck.base.arrays import Array, ratio, stacks
from lifeluck.base.errors import InputError
from lifeluck.chain.entropy import DOUBLING_STATES
from lifeluck.chain.measures import TRAITS, luck_measures
from lifeluck.chain.stack import OUTCOMES, Chain, chain_of, immortality, stack
from lifeluck.models.expansions import Life, OneLife, lives_of
from lifeluck.models.model import Model, joined_notes

LABELS = ("source", "model_id", "group", "kind", "species")
TAXONOMY = ("class", "order", "family", "growth_form")
MEASURES = (
    "lambda",
    "lambda_annual",
    "p_breed",
    *(f"{outcome}_{name}" for outcome in OUTCOMES for name in ("mean", "var", "skew", "kurt")),
    *(
        f"{outcome}_{name}_{kind}"
        for outcome, kinds in (
            ("lifespan", ("birth", "survival", "growth")),
            ("lro", ("birth", "survival", "growth", "fecundity")),
        )
        for name in ("var", "skew", "mu3")
        for kind in kinds
    ),
    *TRAITS,
)
CANCELLING = 1000  # skewness parts this many times their total are flagged
_TEXT = pd.api.types.pandas_dtype("str")
_columns = cache(pd.Index)


def luck_table(
    models: Iterable[OneLife] | Life, progress: Callable[[int], object] | None = None
) -> pd.DataFrame:
    """The columns of luck.csv (docs/results.md), a row for each model, in order.

    An undefined value is NaN and `note` says why; no model can stop the others. Environments
    and traits add a column for each of their kinds of luck. `progress` is told how many more
    models are done.
    """
    lives = lives_of(models)
    rows_of = {name: row for row, name in enumerate(MEASURES)}
    blocks, notes = [], [""] * len(lives)

    def fill(some: list[int]) -> None:
        try:
            names, values, reasons = _measure([lives[position] for position in some])
        except (np.linalg.LinAlgError, InputError) as error:
            if len(some) > 1:  # find the one at fault
                fill(some[::2])
                fill(some[1::2])
                return
            reasons = [str(error)]
        else:
            blocks.append(
                ([rows_of.setdefault(name, len(rows_of)) for name in names], some, values)
            )
        for position, reason in zip(some, reasons, strict=True):
            own = lives[position].note
            notes[position] = own if reason in own else joined_notes(own, reason)

    for some in stacks(lives, lambda life: life.n_stages, _stack_kind):
        fill(some)
        if progress:
            progress(len(some))
    numbers = np.full((len(rows_of), len(lives)), np.nan)
    for rows, some, values in blocks:
        numbers[np.ix_(rows, some)] = values
    return labelled(lives, tuple(rows_of), numbers, notes)


def labelled(
    lives: Sequence[Life], names: tuple[str, ...], numbers: Array, notes: list[str]
) -> pd.DataFrame:
    """A row for each life: its labels, a column for each row of `numbers`, and its note.

    Built from blocks, as `DataFrame(dict)` would take as long as the engine does for one model.
    """
    own, count = labels(lives), len(lives)
    columns = _columns((*own, *names, "note")).copy(deep=True)
    n_stages, interval = own.pop("n_stages"), own.pop("interval")
    text = pd.array([cell for cells in (*own.values(), notes) for cell in cells], dtype=_TEXT)
    texts = [text[k * count : (k + 1) * count] for k in range(len(own) + 1)]
    blocks = [*texts[:-1], np.array([n_stages], int), np.vstack([interval, numbers]), texts[-1]]
    ends = list(accumulate(1 if block.ndim == 1 else len(block) for block in blocks))
    places = map(np.arange, [0, *ends], ends)
    return create_dataframe_from_blocks(
        list(zip(blocks, places, strict=True)), pd.RangeIndex(count), columns
    )


def compare_measures(
    first: pd.DataFrame, second: pd.DataFrame, names: tuple[str, str]
) -> pd.DataFrame:
    """Two luck tables of the same models, a row for each model and measure.

    `change` is relative to the first value; for a part of a partition, to its total.
    """
    parts = []
    for measure in MEASURES:
        whole = re.sub("_(birth|survival|growth|fecundity)$", "", measure)
        total = first[whole] if whole in first else first.filter(like=f"{whole}_").sum(axis=1)
        before, after = first[measure].to_numpy(), second[measure].to_numpy()
        columns = {"model_id": first["model_id"], "measure": measure, names[0]: before}
        parts.append(columns | {names[1]: after, "change": ratio(after - before, total.abs())})
    table = pd.concat(map(pd.DataFrame, parts)).sort_index(kind="stable")
    return table.reset_index(drop=True)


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


def _measure(lives: list[Life]) -> tuple[list[str], Array, list[str]]:
    """The names of the measures, their values (measures, lives), and each life's reasons."""
    for life in lives:
        if life.problem:
            raise InputError(life.problem)
    with np.errstate(all="ignore"):  # an overflow becomes a note
        chain = chain_of(lives[0]) if len(lives) == 1 else stack(lives)
        measures = luck_measures(chain, np.array([life.interval for life in lives]))
        values = np.array(list(measures.values()))
        values[np.isinf(values)] = np.nan
        return list(measures), values, _reasons(lives, chain, list(measures), values)


def _reasons(lives: list[Life], chain: Chain, names: list[str], values: Array) -> list[str]:
    """Why values are undefined or need care, for each model."""
    measures, gaps = dict(zip(names, values, strict=True)), np.isnan(values)
    missing = dict(zip(names, gaps, strict=True))
    immortal = chain.immortal.reshape(len(lives), -1).any(axis=1)
    childless = measures["p_breed"] == 0
    breeding = ~(immortal | childless)
    causes = {
        "nobody breeds, so ages at breeding and the shape of LRO are undefined": childless,
        "breeding is always fatal, so longevity and precocity are undefined": breeding
        & (missing["longevity"] > missing["breeder_lifespan"]),
        "the stable population does not renew itself, so generation time is undefined": missing[
            "generation_time"
        ],
        "no offspring ever breeds, so weighted LRO is 0": breeding & (measures["lro_mean"] == 0),
        "iteroparity did not converge": breeding & missing["iteroparity"],
    }
    for outcome in OUTCOMES:
        certain = (measures[f"{outcome}_var"] == 0) & (measures[f"{outcome}_mean"] > 0)
        causes[f"{outcome} is certain, so its kurtosis is undefined"] = certain
    explained = np.array([immortal, *causes.values()]).any(axis=0)
    causes["some values overflow"] = gaps.any(axis=0) > explained
    parts = np.abs([measures[name] for name in names if name.startswith("lro_skew_")])
    huge = parts.max(axis=0) > CANCELLING * np.maximum(np.abs(measures["lro_skew"]), 1)
    causes["the parts of LRO skewness are huge and cancel: use those of mu3"] = huge

    reasons, texts = [""] * len(lives), list(causes)
    for row in immortal.nonzero()[0]:
        states = chain.immortal if chain.weights is not None else chain.immortal[row]
        reasons[row] = immortality(lives[row], states)
    for cause, row in zip(*np.array(list(causes.values())).nonzero(), strict=True):
        reasons[row] = joined_notes(reasons[row], texts[cause])
    return reasons
