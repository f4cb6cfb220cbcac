"""The choices that screening takes from `config.yaml`."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from lifeluck.base.errors import InputError
from lifeluck.sources.containers.items import cell_text, key
from lifeluck.sources.record import Record
from lifeluck.sources.tables import read_tables

_ID_COLUMNS = ("modelid", "model", "id", "matrixid", "modelname", "name")


@dataclass(frozen=True)
class Screening:
    """The settings, which `config.yaml` explains. The defaults reject only unusable records."""

    taxa: Mapping[str, Sequence[str]] = field(default_factory=dict)
    complete_a: bool = False
    split: Sequence[str] | None = None
    clonal: bool = True
    irreducible: bool = False
    primitive: bool = False
    two_sex: bool = True
    treatment: Sequence[str] | None = None
    composite: Sequence[str] | None = None
    lambda_range: Sequence[float] | None = None
    interval: str | float = "any"
    min_stages: int = 1
    max_condition: float | None = None
    immortality: str = "ignore"
    immortality_threshold: float = 0.99
    ipm_stable_share: float = 0.99
    ipm_integration: str = "midpoint"
    birth: str = "stable"
    clutch: str | None = None
    census: str | None = None
    outlier_fence: float | None = None
    flagged: str = "keep"
    exclude: Sequence[Mapping[str, Any]] = ()
    exclude_file: str | None = None


class Exclusions:
    """The user's list: ids, or ranges such as aaa144-aaa309, each with a reason."""

    def __init__(self, settings: Screening) -> None:
        entries = list(settings.exclude)
        if settings.exclude_file:
            entries += _read(Path(settings.exclude_file))
        self.reasons: dict[tuple[str, str], str] = {}
        for entry in entries:
            for model_id in _expanded(str(entry["model_id"])):
                self.reasons[entry.get("source") or "", model_id] = entry["reason"]

    def reason(self, record: Record) -> str:
        for source in (record.metadata.get("source", ""), ""):
            for model_id in (record.id, record.metadata.get("ipm_id", "")):
                reason = self.reasons.get((source, model_id))
                if reason:
                    return f"on the exclusion list: {reason}"
        return ""


def _expanded(text: str) -> list[str]:
    ends = re.fullmatch(r"(\D*)(\d{1,9})-\1(\d{1,9})", text)
    if not ends or not 0 < int(ends[3]) - int(ends[2]) < 10**6:
        return [text]
    numbers = range(int(ends[2]), int(ends[3]) + 1)
    return [text, *(f"{ends[1]}{number:0{len(ends[2])}d}" for number in numbers)]


def _read(path: Path) -> list[Mapping[str, Any]]:
    if not path.is_file():
        raise InputError(f"{path}: the exclusion list does not exist")
    for table in read_tables(path, columns=["reason"]).values():
        cells = {key(str(name)): table[name].map(_text) for name in table}
        ids = next((cells[name] for name in _ID_COLUMNS if name in cells), None)
        if ids is not None and "reason" in cells:
            reasons = cells["reason"].replace("", "no reason given")
            rows = ids.to_frame("model_id").assign(reason=reasons, source=cells.get("source", ""))
            return rows[ids != ""].to_dict("records")
    raise InputError(f"{path}: an exclusion list needs the columns model_id and reason")


def _text(cell: Any) -> str:
    return "" if cell != cell else cell_text(cell)
