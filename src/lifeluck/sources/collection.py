"""The models of a source, with the records that are no usable model."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from lifeluck.base.errors import InputError
from lifeluck.models.model import Model
from lifeluck.sources.record import Record

if TYPE_CHECKING:
    import pandas as pd


class Rejected(NamedTuple):
    id: str
    reason: str


class UnknownModel(InputError, KeyError):
    """No usable model has the id."""

    __str__ = InputError.__str__  # KeyError would put the message in quotes


class Collection(Sequence[Model]):
    """A sequence of models. `rejected` holds the id and reason of every other record."""

    def __init__(self, records: Iterable[Record], name: str = "", **options: Any) -> None:
        self.name = name
        self.rejected_records: list[Record] = []
        self._models: list[Model] = []
        for record in records:
            try:
                self._models.append(record.model(**options))
            except InputError as error:
                self.rejected_records.append(replace(record, problem=str(error)))
        self.rejected = [Rejected(record.id, record.problem) for record in self.rejected_records]

    def __len__(self) -> int:
        return len(self._models)

    def __getitem__(self, index: Any) -> Any:
        return self._models[index]

    @cached_property
    def metadata(self) -> "pd.DataFrame":
        """A row for each model, in order."""
        import pandas as pd

        table = pd.DataFrame([model.metadata for model in self._models])
        return table.assign(
            n_stages=[model.n_stages for model in self._models],
            interval=[model.interval for model in self._models],
        )

    @cached_property
    def _by_id(self) -> dict[str, Model]:
        return {model.id: model for model in reversed(self._models)}

    def by_id(self, id: int | float | str) -> Model:
        """The model with an id, given as a number or as text."""
        text = str(int(id) if isinstance(id, float) and id.is_integer() else id).strip()
        if text in self._by_id:
            return self._by_id[text]
        for rejected in self.rejected:
            if rejected.id == text:
                raise UnknownModel(f"{self.name}: model {text} was rejected: {rejected.reason}")
        levels = [model.id for model in self._models if model.metadata.get("ipm_id") == text]
        hint = f"; its levels are {', '.join(levels)}" if levels else ""
        raise UnknownModel(f"{self.name}: no model has the id {text}{hint}")

    def by_species(self, name: str) -> list[Model]:
        """The models whose species contains `name`, in any letter case."""
        return [model for model in self._models if _is_of_species(model.metadata, name)]

    def rejected_of_species(self, name: str) -> list[Record]:
        return [record for record in self.rejected_records if _is_of_species(record.metadata, name)]

    def __repr__(self) -> str:
        return f"<Collection {self.name}: {len(self)} models, {len(self.rejected)} rejected>"


def _is_of_species(metadata: dict[str, Any], name: str) -> bool:
    wanted = " ".join(name.replace("_", " ").casefold().split())
    return wanted in (metadata.get("species") or "").casefold()
