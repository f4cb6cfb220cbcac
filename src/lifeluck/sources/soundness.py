"""What a database's record says about itself that makes its luck meaningless, or doubtful."""

import re
from collections.abc import Iterable

import numpy as np

from lifeluck.base.errors import InputError
from lifeluck.models.model import DeferredModel, Model
from lifeluck.sources.forms.matrix_checks import breeding_is_reachable
from lifeluck.sources.record import Record

UNDIVIDED = "the source does not split this matrix into survival and offspring, and luck needs both"
_MALE = re.compile(r"(?i)(?<![a-z])males?(?![a-z])")


def male_stages(stages: Iterable[str] | None) -> list[str]:
    """Return the stages whose names say that they are males alone."""
    return [name for name in stages or () if _MALE.search(name) and "female" not in name.lower()]


def is_undivided(record: Record | Model) -> bool:
    """Return True for a record of COMADRE or COMPADRE that has only the whole matrix A."""
    if record.metadata.get("MatrixSplit") in (None, "Divided") or record.U is None:
        return False
    return not (record.U > 0).any()


def unsound(record: Record) -> str:
    """Return why a record's luck cannot be measured or would mislead, or "" if it is sound.

    The kernel of an integral projection model is not built for this.
    """
    if is_undivided(record):
        return UNDIVIDED
    try:
        model = record.model()
    except InputError as error:
        return str(error)
    if male_stages(model.stages) and model.metadata.get("sex") != "M":
        return "some of its stages are males, who count as childless"
    if model.metadata.get("clonal"):
        return "it also reproduces clonally, and clones are not counted"
    if isinstance(model, DeferredModel):
        return ""
    if not model.F.any():
        return "it has no offspring, so only lifespan means anything"
    if not breeding_is_reachable(model.U, model.F):
        return "no newborn can reach a stage that breeds, so only lifespan means anything"
    return "some individuals never die" if _some_never_die(model) else ""


def _some_never_die(model: Model) -> bool:
    if model.U.sum(axis=0).max() < 1 - 1e-9:
        return False
    return bool(np.abs(np.linalg.eigvals(model.U)).max() > 1 - 1e-9)
