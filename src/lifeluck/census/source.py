"""Records of individuals as a source of the workflow: fitted whole, by year or by group."""

from collections.abc import Mapping
from typing import Any

from lifeluck.base.notices import collect
from lifeluck.census.estimator import Fit
from lifeluck.census.fit import fit_any
from lifeluck.models.model import Model
from lifeluck.sources.record import Record


def groups_of(fit: Fit, column: str) -> Mapping[str, Fit]:
    """Return `fit.by(column)`, and issue no warning."""
    with collect():
        return fit.by(column)


def fitted_records(path: Any, source: Mapping[str, Any]) -> list[Record]:
    """Return the models of a source with `records`.

    That key holds the options of `fit`, and `by`, which is a column or "year".
    """
    options = {} if source["records"] is True else dict(source["records"])
    by = options.pop("by", None)
    for key in ("encoding", "range", "interval", "birth", "clutch"):
        if source.get(key):
            options[key] = source[key]
    fit = fit_any(path, **options)
    if source.get("census") == "post":
        fit.fail("census: post does not apply to records, whose offspring are counted as seen")
    if not fit.has_offspring:
        fit.fail(
            "a study needs offspring, and these histories hold none. Give each stage's mean in "
            "the source, as records: {fecundity: {STAGE: MEAN}}"
        )
    if by is None:
        return [_record(fit.model)]
    if by == "year":
        return [_record(model) for model in fit.years().models]
    return [_record(group.model) for group in groups_of(fit, by).values()]


def _record(model: Model) -> Record:
    options = {"birth": model.birth, "clutch": model.clutch, "sizes": model.sizes}
    stages = list(model.stages) if model.stages else None
    return Record(model.metadata, model.U, model.F, model.interval, stages, options, model.note)
