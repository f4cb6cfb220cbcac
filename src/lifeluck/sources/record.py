"""A record: a model as its source gives it, whether or not it is usable."""

from dataclasses import dataclass, field
from typing import Any

from lifeluck.base.arrays import Array
from lifeluck.base.errors import InputError
from lifeluck.models.model import Model, joined_notes

MAX_STAGES = 2000


@dataclass(slots=True)
class Record:
    """One entry of a source.

    metadata : `model_id`, `species` and the other names in docs/inputs.md, then the source's own.
    options : further arguments of `Model`, such as `birth` or `clutch`.
    problem : why the entry could not be read; the matrices may then be missing.
    recipe : the rows of PADRINO's tables that build the matrices, if these are missing.
    """

    metadata: dict[str, Any]
    U: Array | None = None
    F: Array | None = None
    interval: float | None = None
    stages: list[str] | None = None
    options: dict[str, Any] = field(default_factory=dict)
    note: str = ""
    problem: str = ""
    recipe: dict[str, Any] | None = field(default=None, repr=False)

    @property
    def id(self) -> str:
        return self.metadata["model_id"]

    def add_note(self, note: str) -> None:
        self.note = joined_notes(self.note, note)

    def model(self, integration: str = "midpoint", **options: Any) -> Model:
        """The checked model. `options` are arguments of `Model`, and override the record's."""
        if self.problem:
            raise InputError(self.problem)
        notes = [self.note]
        if self.metadata.get("clonal"):
            notes.append("clonal reproduction is left out")
        if self.interval is None and "interval" not in options:
            notes.append("the interval is unknown, so times are in steps")
        arguments: dict[str, Any] = {
            "interval": self.interval or 1.0,
            "stages": self.stages,
            "metadata": self.metadata,
            "note": joined_notes(*notes),
        }
        arguments |= self.options | options
        if self.U is not None and self.F is not None:
            return Model(self.U, self.F, **arguments)
        if self.recipe is None:
            raise InputError("the record has no matrices")
        from lifeluck.sources.padrino.build import deferred_model

        return deferred_model(self.recipe, integration, **arguments)
