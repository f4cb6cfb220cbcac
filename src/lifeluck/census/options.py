"""The choices that say how records are read."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from lifeluck.base.errors import InputError

GAPS = ("fill", "dormant", "split")
DUPLICATES = ("first", "last", "sum")
CELLS = ("stage", "size", "offspring")
# The headings that are known without being told. The first that a table has is taken.
HEADINGS = {
    "id": ("id", "individual", "individualid", "indiv", "ind", "tag", "ring", "band", "plant"),
    "year": ("year", "census", "time", "occasion", "yr", "month", "week", "day", "date"),
    "stage": ("stage", "state", "class", "stageclass", "from"),
    "size": ("size", "z", "logsize"),
    "age": ("age",),
    "offspring": (
        *("offspring", "young", "fledglings", "chicks", "births", "recruits", "fecundity"),
        *("clutch", "clutchsize", "eggs", "seeds", "fruits"),
    ),
    "fate": ("fate", "nextstage", "stagenext", "to"),
    "next_size": ("nextsize", "sizenext", "z1", "sizet1"),
    "survived": ("survived", "surv", "survival", "survives"),
    "alive": ("alive",),
    "count": ("count", "n", "freq", "frequency"),
}


@dataclass(frozen=True)
class Options:
    """See `fit` for what each means. Those named in `HEADINGS` hold a column's name."""

    id: str | Sequence[str] | None = None
    year: str | None = None
    stage: str | None = None
    size: str | None = None
    age: str | None = None
    offspring: str | None = None
    fate: str | None = None
    next_size: str | None = None
    survived: str | None = None
    alive: str | None = None
    count: str | None = None
    table: str | None = None
    encoding: str | None = None
    cells: str | None = None
    stages: Sequence[Any] | None = None
    merge: Mapping[Any, Any] | None = None
    dead: Any = ()
    max_age: float | None = None
    last_census: Any = None
    complete: bool = False
    cohort: bool = False
    gaps: str | None = None
    duplicates: str | None = None
    blank_is_zero: bool = False
    interval: float | None = None

    def __post_init__(self) -> None:
        for name, allowed in (("gaps", GAPS), ("duplicates", DUPLICATES), ("cells", CELLS)):
            if (value := getattr(self, name)) not in (None, *allowed):
                raise InputError(f"{name} must be one of {', '.join(allowed)}, not {value!r}")

    @classmethod
    def of(cls, given: Mapping[str, Any]) -> "Options":
        for name in sorted(given.keys() - cls.__annotations__.keys()):
            raise InputError(f"records have no option {name}: use {', '.join(cls.__annotations__)}")
        return cls(**given)


def listed(value: Any) -> list[Any]:
    """An option that takes one value or several."""
    if value is None:
        return []
    return [value] if isinstance(value, str | int | float) else list(value)
