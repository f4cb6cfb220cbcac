"""The distribution of raw LRO for many models, summarised."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from lifeluck.base.arrays import Array
from lifeluck.base.errors import InputError
from lifeluck.models.model import Model
from lifeluck.questions.distribution import Distribution, distribution
from lifeluck.questions.rows import labels

# The first count of each class in which a distribution is kept; the last class is open.
CLASS_STARTS = (0, 1, 2, 3, 4, 5, 7, 10, 15, 20, 30, 50, 100, 200, 500, 1000, 3000, 10000)
CLASS_COLUMNS = tuple(f"p_from_{start}" for start in CLASS_STARTS)
COLUMNS = ["p_zero", "gini", "top1_share", "bimodal", "tail", "max_count", "gini_error"]
COLUMNS += ["p_die_before_breeding_stage", *CLASS_COLUMNS, "note"]


def survey(models: Sequence[Model], tail: float, cap: int) -> pd.DataFrame:
    """Return distributions.csv (docs/results.md), which has a row for each model."""
    table = pd.DataFrame([_row(model, tail, cap) for model in models], columns=COLUMNS)
    names = pd.DataFrame(labels(models))[["source", "model_id", "group", "species"]]
    return pd.concat([names, table.astype({"max_count": "Int64", "bimodal": "boolean"})], axis=1)


def _row(model: Model, tail: float, cap: int) -> dict:
    try:
        with np.errstate(all="ignore"):
            lro = distribution(model, tail=tail, cap=cap)
            row = {
                "p_zero": lro.p_zero,
                "gini": lro.gini,
                "top1_share": lro.top_share(),
                "bimodal": lro.bimodal,
                "tail": lro.tail,
                "max_count": len(lro.pmf) - 1,
                "gini_error": lro.gini_error,
                "p_die_before_breeding_stage": lro.p_die_before_breeding_stage,
                "note": _note(lro, tail),
            }
    except (InputError, ArithmeticError, ValueError, np.linalg.LinAlgError) as error:
        return {"note": str(error)}
    return row | dict(zip(CLASS_COLUMNS, _in_classes(lro.pmf, lro.tail), strict=True))


def _note(lro: Distribution, allowed_tail: float) -> str:
    if lro.mean == 0:
        return "nobody breeds"
    if lro.tail > 0.01:
        return "over 1% lie beyond the cap, so their share is unknown"
    if lro.tail > allowed_tail * (1 - lro.p_zero):
        return "the support ends at its cap"
    return ""


def _in_classes(pmf: Array, tail: float) -> Array:
    """Sum the chances by class of counts. The tail goes to the class in which it starts."""
    classes = np.searchsorted(CLASS_STARTS, np.arange(len(pmf) + 1), side="right") - 1
    return np.bincount(classes, np.append(pmf, tail), len(CLASS_STARTS))
