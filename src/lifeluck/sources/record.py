"""A record: a model as its source gives it, whether or not it is usable."""

from dataclasses import dataclass, field
from typing import Any

from lifeluck.arrays import Array
from lifeluck.errors import InputError
from lifeluck.model import Model

MAX_STAGES = 2000


@dataclass(slots=True)
class Record:
    """One entry of a source.

    metadata : `model_id`, `species` and the other names in docs/inputs.md, then the source's own.
    problem : why the entry could not be read; the matrices may then be missing.
    recipe : instead of matrices, the rows of PADRINO's tables that build them.
    """

    metadata: dict[str, Any]
    U: Array | None = None
    F: Array | None = None
    interval: float | None = None
    stages: list[str] | None = None
    birth: list[float] | None = None
    note: str = ""
    problem: str = ""
    recipe: dict[str, Any] | None = field(default=None, repr=False)

    @property
    def id(self) -> str:
        return self.metadata["model_id"]

    def model(self, **options: Any) -> Model:
        """The checked model. `options` are arguments of `Model`, and override the record's."""
        if self.problem or self.U is None or self.F is None:
            raise InputError(self.problem or "the record has no matrices")
        notes = [self.note]
        if self.metadata.get("clonal"):
            notes.append("clonal reproduction is left out")
        if self.interval is None and "interval" not in options:
            notes.append("the interval is unknown, so times are in steps")
        own = {"interval": self.interval or 1.0, "birth": self.birth}
        note = "; ".join(filter(None, notes))
        return Model(
            self.U, self.F, stages=self.stages, metadata=self.metadata, note=note, **own | options
        )
