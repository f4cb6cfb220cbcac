"""The distribution of raw LRO for many models, summarised."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from lifeluck.base.arrays import Array, stacks
from lifeluck.base.errors import InputError
from lifeluck.chain import inequality
from lifeluck.chain.fundamental import SMALL
from lifeluck.chain.recursion import pmf_by_recursion
from lifeluck.chain.stack import Chain, stack
from lifeluck.models.clutch import Poisson
from lifeluck.models.model import Model
from lifeluck.questions.distribution import distribution
from lifeluck.questions.rows import labels

# The first count of each class in which a distribution is kept; the last class is open.
CLASS_STARTS = (0, 1, 2, 3, 4, 5, 7, 10, 15, 20, 30, 50, 100, 200, 500, 1000, 3000, 10000)
CLASS_COLUMNS = tuple(f"p_from_{start}" for start in CLASS_STARTS)
COLUMNS = ["p_zero", "gini", "top1_share", "bimodal", "tail", "max_count", "gini_error"]
COLUMNS += ["p_die_before_breeding_stage", *CLASS_COLUMNS, "note"]
SHORT = 63  # Most distributions end by this count, and those are computed many at a time.


class _Distribution(NamedTuple):
    """A distribution up to its last count, the chance beyond that, and what else a row needs."""

    pmf: Array
    tail: float
    mean: float
    p_die_before_breeding_stage: float


def survey(models: Sequence[Model], tail: float, cap: int) -> pd.DataFrame:
    """Return distributions.csv (docs/results.md), which has a row for each model."""
    rows = []
    with np.errstate(all="ignore"):
        short = _short_distributions(models, tail, min(cap, SHORT))
        for position, model in enumerate(models):
            try:
                rows.append(_row(short.get(position) or _on_its_own(model, tail, cap), tail))
            except (InputError, ArithmeticError, ValueError, np.linalg.LinAlgError) as error:
                rows.append({"note": str(error)})
    table = pd.DataFrame(rows, columns=COLUMNS).astype({"max_count": "Int64", "bimodal": "boolean"})
    return pd.DataFrame(labels(models))[["source", "model_id", "group", "species"]].join(table)


def _on_its_own(model: Model, tail: float, cap: int) -> _Distribution:
    lro = distribution(model, tail=tail, cap=cap)
    return _Distribution(lro.pmf, lro.tail, lro.mean, lro.p_die_before_breeding_stage)


def _short_distributions(
    models: Sequence[Model], tail: float, last: int
) -> dict[int, _Distribution]:
    """Return, by position, the distributions of small Poisson models that end by count `last`."""
    positions = [
        position
        for position, model in enumerate(models)
        if not model.problem and model.n_stages <= SMALL and model.clutch == Poisson()
    ]
    chosen = [models[position] for position in positions]
    found = {}
    for rows in stacks(chosen, lambda model: model.n_stages, lambda model: model.census):
        members = [chosen[row] for row in rows]
        if len(members) == 1:  # A lone model is summed in another order, and would round otherwise.
            members.append(members[0])
        for row, short in zip(rows, _of_stack(stack(members), tail, last), strict=False):
            if short is not None:
                found[positions[row]] = short
    return found


def _of_stack(chain: Chain, tail: float, last: int) -> Iterator[_Distribution | None]:
    clutches = chain.clutches
    pmfs = np.vecdot(pmf_by_recursion(chain, clutches, last), chain.cohort).sum(axis=-1).T
    p_breed = chain.expected(chain.ever_breeds, chain.cohort)
    means = chain.expected(chain.fecundity, chain.visits)
    dies_young = chain.p_die_before_breeding_stage
    is_mortal = chain.total(chain.immortal) == 0
    for member, pmf in enumerate(pmfs):
        exceeds = inequality.exceeds(pmf, max(p_breed[member] - pmf[1:].sum(), 0))
        ends = np.flatnonzero(exceeds <= tail * exceeds[0])
        if is_mortal[member] and ends.size:
            yield _Distribution(
                pmf[: ends[0] + 1], exceeds[ends[0]], means[member], dies_young[member]
            )
        else:
            yield None


def _row(lro: _Distribution, allowed_tail: float) -> dict:
    pmf, tail, mean, dies_young = lro
    gini, gini_error = inequality.gini(pmf, tail, mean)
    n_modes = len(inequality.modes(pmf, tail)) + inequality.has_mode_beyond(pmf, tail, mean)
    row = {
        "p_zero": pmf[0],
        "gini": gini,
        "top1_share": inequality.top_share(pmf, tail, mean, 0.01),
        "bimodal": n_modes > 1,
        "tail": tail,
        "max_count": len(pmf) - 1,
        "gini_error": gini_error,
        "p_die_before_breeding_stage": dies_young,
        "note": _note(lro, allowed_tail),
    }
    return row | dict(zip(CLASS_COLUMNS, _in_classes(pmf, tail), strict=True))


def _note(lro: _Distribution, allowed_tail: float) -> str:
    if lro.mean == 0:
        return "nobody breeds"
    if lro.tail > 0.01:
        return "over 1% of lives have more offspring than max_count, so top1_share is unknown"
    if lro.tail > allowed_tail * (1 - lro.pmf[0]):
        return "the distribution is cut off at max_count, and tail is the chance of more offspring"
    return ""


def _in_classes(pmf: Array, tail: float) -> Array:
    """Sum the chances by class of counts. The tail goes to the class in which it starts."""
    classes = np.searchsorted(CLASS_STARTS, np.arange(len(pmf) + 1), side="right") - 1
    return np.bincount(classes, np.append(pmf, tail), len(CLASS_STARTS))
