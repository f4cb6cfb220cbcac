"""The distribution of raw LRO for many models, summarised."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from lifeluck.base.arrays import Array
from lifeluck.base.errors import InputError
from lifeluck.models.model import Model
from lifeluck.questions.distribution import distribution
from lifeluck.questions.rows import labels

# The first count of each class in which a distribution is kept; the last class is open.
CLASS_STARTS = (0, 1, 2, 3, 4, 5, 7, 10, 15, 20, 30, 50, 100, 200, 500, 1000, 3000, 10000)
CLASS_COLUMNS = tuple(f"p_from_{start}" for start in CLASS_STARTS)
MEASURES = ("p_zero", "gini", "top1_share", "bimodal", "tail", "max_count", "gini_error")


def _in_classes(pmf: Array, tail: float) -> Array:
    """The tail goes to the class in which it starts."""
    classes = np.searchsorted(CLASS_STARTS, np.arange(len(pmf) + 1), side="right") - 1
    return np.bincount(classes, np.append(pmf, tail), len(CLASS_STARTS))


def _summary(model: Model, tail: float, cap: int) -> dict:
    try:
        with np.errstate(all="ignore"):
            found = distribution(model, tail=tail, cap=cap)
            values = [found.p_zero, found.gini, found.top_share(), found.bimodal, found.tail]
            values += [len(found.pmf) - 1, found.gini_error]
            early_death = found.p_die_before_breeding_stage
    except (InputError, ArithmeticError, ValueError, np.linalg.LinAlgError) as error:
        return {"note": str(error)}
    row = dict(zip(MEASURES, values, strict=True)) | {"p_die_before_breeding_stage": early_death}
    row |= dict(zip(CLASS_COLUMNS, _in_classes(found.pmf, found.tail), strict=True))
    if not found.mean:
        return row | {"note": "nobody breeds"}
    if found.tail > 0.01:
        return row | {"note": "over 1% lie beyond the cap, so their share is unknown"}
    return row | {
        "note": "the support ends at its cap" * bool(found.tail > tail * (1 - found.p_zero))
    }


def survey(models: Sequence[Model], tail: float, cap: int) -> pd.DataFrame:
    columns = [*MEASURES, "p_die_before_breeding_stage", *CLASS_COLUMNS, "note"]
    table = pd.DataFrame([_summary(model, tail, cap) for model in models], columns=columns)
    names = pd.DataFrame(labels(models))[["source", "model_id", "group", "species"]]
    return pd.concat([names, table.astype({"max_count": "Int64", "bimodal": "boolean"})], axis=1)
