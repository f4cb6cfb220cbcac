"""The models of a source, with the records that are no usable model."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from lifeluck.base.errors import InputError
from lifeluck.base.notices import Notice, warn
from lifeluck.models.expansions import Life
from lifeluck.models.model import DeferredModel, Model
from lifeluck.sources.record import Record
from lifeluck.sources.table.table import in_brief

if TYPE_CHECKING:
    import pandas as pd

MOST_WARNINGS = 3  # of one kind; any more are joined into one
CONTEXT = ("site", "year", "treatment")


class Rejected(NamedTuple):
    id: str
    reason: str


class UnknownModel(InputError, KeyError):
    """No usable model has the id."""

    __str__ = InputError.__str__  # KeyError would put the message in quotes


class Collection(Sequence[Model]):
    """The models that `read` found: a sequence, in which a model's id is also a key.

    Parameters
    ----------
    records : the entries of a source, usable or not.
    name : of the source, for messages.
    options : arguments of `Model` for every model.

    Attributes
    ----------
    rejected : the id and reason of each record that is no usable model.
    metadata : a DataFrame with a row for each model, in order.

    Examples
    --------
    >>> import lifeluck as ll
    >>> U, F = [[0, 0], [0.4, 0.7]], [[0, 1.5], [0, 0]]
    >>> models = ll.read({"bird": {"U": U, "F": F}, "ghost": {"U": U}})
    >>> models
    <Collection dict: 1 model, 1 rejected>
    >>> models["bird"] is models[0]
    True
    >>> models.to_frame()[["model_id", "n_stages"]]
      model_id  n_stages
    0     bird         2
    1    ghost      <NA>
    """

    def __init__(self, records: Iterable[Record], name: str = "", **options: Any) -> None:
        self.name = name
        self.rejected_records: list[Record] = []
        self._models: list[Any] = []
        self.recipes: dict[Life, Record] = {}  # of the models that are built on use
        self.cautions: dict[Life, tuple[Notice, ...]] = {}
        for record in records:
            try:
                life = record.life(**options)
            except InputError as error:
                problem = record.problem or str(error)
                self.rejected_records.append(replace(record, problem=problem, refusal=error.notice))
                continue
            self._models.append(life)
            if record.cautions:
                self.cautions[life] = record.cautions
            if record.recipe:
                self.recipes[life] = replace(record, options=record.options | options)
        self.rejected = [Rejected(record.id, record.problem) for record in self.rejected_records]

    def warn_of(self, models: Iterable[Model]) -> None:
        """Issue the warnings that reading gave for some models. Many of a kind become one."""
        by_code: dict[str, list[Notice]] = defaultdict(list)
        for model in models:
            place = f"{self.name}: model {_id(model)}" if len(self) > 1 else self.name
            for notice in self.cautions.get(model, ()):
                by_code[notice.code].append(notice.about(_id(model), place))
        for notices in by_code.values():
            ids = list(dict.fromkeys(notice.fields["model_id"] for notice in notices))
            if len(ids) > MOST_WARNINGS:
                notices = [_for_many(notices[0], ids)]
            for notice in notices:
                warn(notice)

    def __len__(self) -> int:
        return len(self._models)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, str):
            return self.by_id(index)
        if isinstance(index, float) and index.is_integer():  # as R sends whole numbers
            index = int(index)
        return self._models[index]

    def __iter__(self) -> Iterator[Model]:
        return iter(self._models)

    def __contains__(self, item: object) -> bool:
        return item in (self._by_id if isinstance(item, str) else self._models)

    @cached_property
    def metadata(self) -> "pd.DataFrame":
        """Return a row for each model, in order."""
        import pandas as pd

        table = pd.DataFrame([model.metadata for model in self._models])
        return table.assign(
            n_stages=[model.n_stages for model in self._models],
            interval=[model.interval for model in self._models],
        )

    def to_frame(self) -> "pd.DataFrame":
        """Return a row for each model, and then for each rejected record, with why in `note`."""
        import pandas as pd

        rows = [
            model.metadata
            | {"n_stages": model.n_stages, "interval": model.interval}
            | {"rejected": False, "note": _known_note(model)}
            for model in self._models
        ]
        rows += [x.metadata | {"rejected": True, "note": x.problem} for x in self.rejected_records]
        table = pd.DataFrame(rows)
        first = ["model_id", "species", *CONTEXT, "n_stages", "interval", "rejected", "note"]
        first = [name for name in first if name in table or name == "n_stages"]
        columns = list(dict.fromkeys([*first, *table]))
        return table.reindex(columns=columns).astype({"n_stages": "Int64"})

    @cached_property
    def _by_id(self) -> dict[str, list[Model]]:
        models: dict[str, list[Model]] = {}
        for model in self._models:
            models.setdefault(_id(model), []).append(model)
        return models

    def by_id(self, id: int | float | str) -> Model:
        """Return the one model with an id, given as a number or as text."""
        models = self.with_id(id)
        if len(models) > 1:
            raise UnknownModel(
                f"{self.name}: {len(models)} models have the id {id}. Take one by its position, "
                f"or all with .with_id(){models_to_choose(models)}"
            )
        return models[0]

    def with_id(self, id: int | float | str) -> list[Model]:
        """Return every model with an id. A source may give one id to several."""
        text = str(id).strip()
        text = text if text in self._by_id else text.removesuffix(".0")
        if text in self._by_id:
            return self._by_id[text]
        for rejected in self.rejected:
            if rejected.id == text:
                raise UnknownModel(f"{self.name}: model {text} was rejected: {rejected.reason}")
        levels = [_id(model) for model in self._models if model.metadata.get("ipm_id") == text]
        if levels:
            hint = f"; its levels are {', '.join(levels)}"
        else:
            hint = f". There are:{models_to_choose(self)}"
        raise UnknownModel(f"{self.name}: no model has the id {text}{hint}")

    def by_species(self, name: str) -> list[Model]:
        """Return the models whose species contains `name`, in any letter case."""
        return [model for model in self._models if _is_of_species(model.metadata, name)]

    def rejected_of_species(self, name: str) -> list[Record]:
        return [record for record in self.rejected_records if _is_of_species(record.metadata, name)]

    def __repr__(self) -> str:
        models = "1 model" if len(self) == 1 else f"{len(self)} models"
        return f"<Collection {self.name}: {models}, {len(self.rejected)} rejected>"


def models_to_choose(models: Sequence[Model], most: int = 12) -> str:
    """Return a line for each model, with its id, species, site, year and treatment."""
    lines = []
    for model in models[:most]:
        about = [f"{name} {model.metadata[name]}" for name in CONTEXT if model.metadata.get(name)]
        if model.metadata.get("species"):
            about.insert(0, model.metadata["species"])
        lines.append(f"{_id(model)}: {', '.join(about)}" if about else _id(model))
    if len(models) > most:
        lines.append(f"and {len(models) - most} more")
    return "".join(f"\n  {line}" for line in lines)


def _for_many(first: Notice, ids: list[str]) -> Notice:
    """Return the warning of the first model, followed by the ids of the others that have one."""
    template = "{first}. {count:,} models have this kind of warning. The others are {others}"
    fields = {"first": first, "count": len(ids), "others": in_brief(ids[1:], most=8)}
    return Notice(first.code, template, **first.fields | fields)


def _id(model: Model) -> str:
    return str(model.metadata.get("model_id", ""))


def _known_note(model: Model) -> str:
    """Return a model's note, or the part of it that is known without building its matrices."""
    return model._note if isinstance(model, DeferredModel) else model.note


def _is_of_species(metadata: dict[str, Any], name: str) -> bool:
    wanted = " ".join(name.replace("_", " ").casefold().split())
    return wanted in (metadata.get("species") or "").casefold()
