"""Records as the command and the workflow take them: by stage or by size, whole or in parts."""

import warnings
from collections.abc import Mapping
from typing import Any

from lifeluck.census.fitted import Fit, RecordsWarning
from lifeluck.census.options import Options
from lifeluck.census.sizes import DEFAULTS, SizeFit
from lifeluck.census.stages import StageFit, state_kind
from lifeluck.census.table import open_table
from lifeluck.census.wide import lengthened
from lifeluck.models.model import Model
from lifeluck.sources.record import Record

YEARS = "year"


def fit_any(records: Any, clutch: str = "observed", birth: Any = None, **options: Any) -> Fit:
    """`fit`, or `fit_ipm` if there are sizes and no stages. Warnings are only listed."""
    table = lengthened(open_table(records, Options.of(options)))
    if (kind := state_kind(table)) != "size":
        return StageFit(table, kind, clutch=clutch, birth=birth)
    if birth is not None:
        table.fail("birth names stages, but these records have sizes")
    return SizeFit(table, kind, rates=DEFAULTS, clutch=clutch)


def groups_of(fit: Fit, column: str) -> dict[str, Fit]:
    with warnings.catch_warnings(action="ignore", category=RecordsWarning):
        return fit.by(column)


def fitted_records(path: Any, source: Mapping[str, Any]) -> list[Record]:
    """The models of a source with `records`: the options of `fit`, and `by`, a column or "year"."""
    options = {} if source["records"] is True else dict(source["records"])
    by = options.pop("by", None)
    options |= {
        key: source[key] for key in ("encoding", "interval", "birth", "clutch") if source.get(key)
    }
    fit = fit_any(path, **options)
    if source.get("census") == "post":
        fit.fail("census: post does not apply to records, whose offspring are counted as seen")
    if by is None:
        return [_record(fit.model)]
    if by == YEARS:
        return [_record(model) for model in fit.years().models]
    return [_record(group.model) for group in groups_of(fit, by).values()]


def _record(model: Model) -> Record:
    options = {"birth": model.birth, "clutch": model.clutch, "sizes": model.sizes}
    stages = list(model.stages) if model.stages else None
    return Record(model.metadata, model.U, model.F, model.interval, stages, options, model.note)
