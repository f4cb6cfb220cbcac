"""A report as JSON or CSV, for other programs.

One section is written by itself. Several are told apart by their names: these are the keys of the
JSON, and the column `section` of the CSV. Where there are notices, each row gets its own in
`notices`: those about its model, and those about the whole file.
"""

import json
import math
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from lifeluck.base.notices import Notice
from lifeluck.reports.formatting import labelled, written
from lifeluck.reports.section import Report, Section, Sentence

# The columns that name a row's models. Several ids in one cell are joined by "; ".
MODEL_COLUMNS = ("model_id", "model_ids", "model_ids_a", "model_ids_b")


def as_json(report: Report) -> str:
    """Return the report's numbers as JSON, with null for an undefined value."""
    notices = _by_model(report)
    sections = {section.name: _objects(section, notices) for section in report.sections}
    whole = sections if len(sections) > 1 else sections[report.sections[0].name]
    return json.dumps(whole, indent=2, allow_nan=False)


def as_table(report: Report) -> pd.DataFrame:
    """Return the report's numbers as one table, which is its CSV."""
    if len(report.sections) == 1:
        table = report.sections[0].rows
    else:
        tables = {section.name: section.rows for section in report.sections}
        table = pd.concat(tables, names=["section", None]).reset_index("section")
    notices = _by_model(report)
    if not notices:
        return table
    # A table without columns has no records, so one column is added.
    rows = table.filter(MODEL_COLUMNS).assign(row=0).to_dict("records")
    cells = [" | ".join(map(labelled, _notices_of(row, notices))) for row in rows]
    return table.assign(notices=cells)


def _by_model(report: Report) -> dict[str | None, list[Notice]]:
    """Return the notices about each model, and under None those about no one model."""
    notices: dict[str | None, list[Notice]] = {}
    for notice in report.all_notices():
        notices.setdefault(notice.fields.get("model_id"), []).append(notice)
    return notices


def _notices_of(row: Mapping[str, Any], notices: dict[str | None, list[Notice]]) -> list[Notice]:
    cells = [row[name] for name in MODEL_COLUMNS if isinstance(row.get(name), str)]
    if not cells:
        return [notice for own in notices.values() for notice in own]
    ids = [model_id for cell in cells for model_id in (cell, *cell.split("; "))]
    return [notice for key in [*dict.fromkeys(ids), None] for notice in notices.get(key, [])]


def _objects(section: Section, notices: dict[str | None, list[Notice]]) -> Any:
    data = _plain(section.rows if section.data is None else section.data)
    if notices:
        for row in data if isinstance(data, list) else [data]:
            row["notices"] = [
                {"level": notice.level, "code": notice.code, "message": written(notice)}
                for notice in _notices_of(row, notices)
            ]
    return data


def _plain(value: Any) -> Any:
    """Return the value in the types that JSON has."""
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if isinstance(value, pd.DataFrame):
        return _plain(value.to_dict("records"))
    if isinstance(value, np.ndarray | np.generic):
        return _plain(value.tolist())
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, Sentence | Notice):
        return written(value)
    return None if value is pd.NA else value
