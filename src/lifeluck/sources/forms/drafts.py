"""What the forms share: the user's choices, and models that are found but not yet built."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from lifeluck.base.errors import InputError
from lifeluck.sources.containers.items import Names
from lifeluck.sources.record import Record

SPLITS = {
    "first_row": "the first row is offspring",
    "first_row_off_diagonal": "the first row is offspring, but for staying in the first stage",
    "above_diagonal": "all above the diagonal is offspring; nobody shrinks",
    "last_column": "the last column is offspring; breeding is fatal",
}
TIMINGS = ("census", "textbook")
Step = Callable[[Record], None]


@dataclass
class Choices:
    """The options of `read`. A form `take`s those it applies, so the rest can be reported."""

    transposed: bool | None = None
    split: str | None = None
    clonal: bool = False
    timing: str | None = None
    encoding: str | None = None
    interval: float | None = None
    taken: set[str] = field(default_factory=lambda: {"interval", "taken"})

    def __post_init__(self) -> None:
        for name, allowed in (("split", tuple(SPLITS)), ("timing", TIMINGS)):
            value = getattr(self, name)
            if value not in (None, *allowed):
                raise InputError(f"{name} must be one of {', '.join(allowed)}, not {value!r}")

    def take(self, name: str) -> Any:
        self.taken.add(name)
        return getattr(self, name)

    @property
    def unused(self) -> list[str]:
        return [name for name, value in vars(self).items() if value and name not in self.taken]


class Draft(NamedTuple):
    """A model of `size` stages. Each step fills in its record, or raises an `InputError`."""

    names: Names
    size: int
    steps: list[Step]
