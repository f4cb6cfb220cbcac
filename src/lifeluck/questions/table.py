"""`luck_table`: a row of luck measures for each model."""

import re
from collections.abc import Callable, Hashable, Iterable, Sequence

import numpy as np
import pandas as pd

from lifeluck.base.arrays import Array, ratio, stacks
from lifeluck.base.errors import InputError
from lifeluck.chain.entropy import DOUBLING_STATES
from lifeluck.chain.measures import TRAITS, luck_measures
from lifeluck.chain.stack import OUTCOMES, Chain, chain_of, immortality, stack
from lifeluck.models.expansions import Life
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


def luck_table(
    models: Iterable[Life] | Life, progress: Callable[[int], object] | None = None
) -> pd.DataFrame:
    """The columns of luck.csv (docs/results.md), a row for each model, in order.

    An undefined value is NaN and `note` says why; no model can stop the others. Environments
    and traits add a column for each of their kinds of luck. `progress` is told how many more
    models are done.
    """
    lives = [models] if isinstance(models, Life) else list(models)
    for life in lives:
        if not isinstance(life, Life):
            raise InputError(f"luck_table takes models, not a {type(life).__name__}")
    columns = {name: np.full(len(lives), np.nan) for name in MEASURES}
    notes = [""] * len(lives)

    def fill(rows: list[int]) -> None:
        try:
            measures, reasons = _measure([lives[row] for row in rows])
        except (np.linalg.LinAlgError, InputError) as error:
            if len(rows) > 1:  # find the one at fault
                for row in rows:
                    fill([row])
                return
            measures, reasons = {}, [str(error)]
        for name, values in measures.items():
            if name not in columns:
                columns[name] = np.full(len(lives), np.nan)
            columns[name][rows] = values
        for row, reason in zip(rows, reasons, strict=True):
            own = lives[row].note
            notes[row] = own if reason in own else joined_notes(own, reason)

    for rows in stacks(lives, lambda life: life.n_stages, _stack_kind):
        fill(rows)
        if progress:
            progress(len(rows))
    return pd.DataFrame(labels(lives) | columns | {"note": notes})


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
    columns: dict[str, list] = {
        name: [life.metadata.get(name) or "" for life in lives] for name in LABELS + TAXONOMY
    }
    columns["model_id"] = [str(life.metadata.get("model_id", n)) for n, life in enumerate(lives, 1)]
    columns["kind"] = [kind or "mpm" for kind in columns["kind"]]
    columns["n_stages"] = [life.n_stages for life in lives]
    columns["interval"] = [life.interval for life in lives]
    return columns


def _stack_kind(life: Life) -> Hashable:
    stackable = isinstance(life, Model) and life.n_stages <= DOUBLING_STATES
    return life.census if stackable else object()


def _measure(lives: list[Life]) -> tuple[dict[str, Array], list[str]]:
    for life in lives:
        if life.problem:
            raise InputError(life.problem)
    with np.errstate(all="ignore"):  # an overflow becomes a note
        chain = chain_of(lives[0]) if len(lives) == 1 else stack(lives)
        measures = luck_measures(chain, np.array([life.interval for life in lives]))
        measures = {name: np.where(np.isinf(x), np.nan, x) for name, x in measures.items()}
        return measures, _reasons(lives, chain, measures)


def _reasons(lives: list[Life], chain: Chain, measures: dict[str, Array]) -> list[str]:
    """Why values are undefined or need care, for each model."""
    missing = {name: np.isnan(values) for name, values in measures.items()}
    immortal = chain.total(chain.immortal) > 0
    childless = measures["p_breed"] == 0
    breeding = ~immortal & ~childless
    causes = {
        "nobody breeds, so ages at breeding and the shape of LRO are undefined": childless,
        "breeding is always fatal, so longevity and precocity are undefined": breeding
        & missing["longevity"]
        & ~missing["breeder_lifespan"],
        "the stable population does not renew itself, so generation time is undefined": missing[
            "generation_time"
        ],
        "no offspring ever breeds, so weighted LRO is 0": breeding & (measures["lro_mean"] == 0),
        "iteroparity did not converge": breeding & missing["iteroparity"],
    }
    for outcome in OUTCOMES:
        certain = (measures[f"{outcome}_var"] == 0) & (measures[f"{outcome}_mean"] > 0)
        causes[f"{outcome} is certain, so its kurtosis is undefined"] = certain
    explained = np.any([immortal, *causes.values()], axis=0)
    causes["some values overflow"] = ~explained & np.any(list(missing.values()), axis=0)
    parts = np.abs([values for name, values in measures.items() if name.startswith("lro_skew_")])
    causes["the parts of LRO skewness are huge and cancel: use those of mu3"] = parts.max(
        axis=0
    ) > CANCELLING * np.maximum(np.abs(measures["lro_skew"]), 1)

    reasons: list[list[str]] = [[] for _ in lives]
    for row in np.flatnonzero(immortal):
        states = chain.immortal if chain.weights is not None else chain.immortal[row]
        reasons[row].append(immortality(lives[row], states))
    for cause, rows in causes.items():
        for row in np.flatnonzero(rows):
            reasons[row].append(cause)
    return ["; ".join(reason) for reason in reasons]
