"""Saved collections: a zip archive of JSON and raw numbers, in chunks that load on their own."""

import json
import os
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from lifeluck.base.arrays import Array
from lifeluck.base.errors import InputError
from lifeluck.base.files import replacing
from lifeluck.models import clutch
from lifeluck.models.expansions import Life, lives_of
from lifeluck.models.model import Model
from lifeluck.sources.collection import Collection
from lifeluck.sources.containers.items import DAMAGED
from lifeluck.sources.record import EXPANSIONS, Record, check_entries

FORMAT_VERSION = 2
FORMAT_1_ENTRIES = 2 * 10**8  # that format held PADRINO as matrices, and must still open
CHUNK = 250
HEADER = "lifeluck.json"
MAX_MEMBER_BYTES = 2**32
_ARGUMENTS = {
    "Model": ("birth", "clutch", "census", "sizes", "note"),
    "AgeStages": ("birth",),
    "Environments": ("transitions", "birth", "start"),
    "Traits": ("weights", "values"),
}
_FIELDS = ("interval", "stages", "note", "problem", "recipe", "options")


def save(models: Life | Iterable[Life], path: str | os.PathLike[str]) -> None:
    """Store models in one file, which `read` opens with every number and label as it was.

    Parameters
    ----------
    models : one or many of `Model`, `Environments`, `AgeStages` and `Traits`; or a `Collection`,
        whose rejected records are kept too. An `IPM` is stored as its matrices, and a collection
        from PADRINO as its formulas.
    path : the file to write, a zip archive. It is replaced whole or not at all.

    Examples
    --------
    >>> import tempfile, lifeluck as ll
    >>> good, bad = ll.Model([[0.8]], [[0.5]]), ll.Model([[0.3]], [[0.2]])
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     ll.save([good, ll.Environments.equally_likely([good, bad])], f"{folder}/models.zip")
    ...     first, second = ll.read(f"{folder}/models.zip")
    >>> second.models[1].U
    array([[0.3]])
    """
    lives = lives_of(models)
    recipes = models.recipes if isinstance(models, Collection) else {}
    whole = (model for life in lives if life not in recipes for model in _models(life))
    check_entries(path, sum(model.n_stages**2 for model in whole))
    records = [
        replace(recipes[life], metadata=life.metadata) if life in recipes else _record_of(life, k)
        for k, life in enumerate(lives, 1)
    ]
    if isinstance(models, Collection):
        records += models.rejected_records
    save_records(records, path, zipfile.ZIP_DEFLATED)


def _models(life: Life) -> list[Model]:
    return [life] if isinstance(life, Model) else [x for own in life.models for x in _models(own)]


def _record_of(life: Life, number: int) -> Record:
    metadata = {"model_id": str(number)} | life.metadata
    if isinstance(life, Model):
        options = {name: getattr(life, name) for name in _ARGUMENTS["Model"]}
        stages = list(life.stages) if life.stages else None
        return Record(metadata, life.U, life.F, life.interval, stages, options)
    kind = next(name for name, kind in EXPANSIONS.items() if isinstance(life, kind))
    options = {name: getattr(life, name) for name in _ARGUMENTS[kind]} | {"expansion": kind}
    if "start" in options and life.offspring_transitions is life.transitions:  # type: ignore[union-attr]
        del options["start"]  # it was not given, and giving it would change where offspring start
    members = [_record_of(member, k) for k, member in enumerate(life.models, 1)]
    return Record(metadata, options=options, members=members)


def save_records(
    records: Sequence[Record], path: str | os.PathLike[str], compression: int = zipfile.ZIP_STORED
) -> None:
    with replacing(path) as partial, zipfile.ZipFile(partial, "w") as archive:

        def add(name: str, content: str | bytes) -> None:
            archive.writestr(zipfile.ZipInfo(name), content, compression)  # dated 1980: stable

        add(HEADER, json.dumps({"format_version": FORMAT_VERSION, "records": len(records)}))
        for first in range(0, len(records), CHUNK):
            matrices: list[Array] = []
            rows = _rows(records[first : first + CHUNK], matrices)
            add(f"{first}.json", json.dumps({"records": rows}, default=_encoded))
            add(f"{first}.f8", b"".join(np.asarray(m, "<f8").tobytes() for m in matrices))


def _rows(records: Sequence[Record], matrices: list[Array]) -> list[dict[str, Any]]:
    """Return the records as JSON rows, and add their U and F to `matrices`.

    Neighbours share most of their metadata, so a row holds only its `changes` from the last.
    """
    rows: list[dict[str, Any]] = []
    names: list[str] = []
    last: list[Any] = []
    for record in records:
        row = {name: getattr(record, name) for name in _FIELDS if getattr(record, name)}
        values = list(record.metadata.values())
        last_names, names = names, list(record.metadata)
        if names != last_names or not rows:
            row["metadata"] = record.metadata
        else:
            row["changes"] = {
                name: new
                for name, new, old in zip(names, values, last, strict=True)
                if new is not old and (type(new) is not str or new != old)
            }
        last = values
        if record.U is not None and record.F is not None:
            row["n"] = len(record.U)
            matrices += record.U, record.F
        if record.members:
            row["members"] = _rows(record.members, matrices)
        rows.append(row)
    return rows


def _encoded(value: Any) -> Any:
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    return clutch.to_data(value) if isinstance(value, clutch.Clutch) else str(value)


def is_store(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(30 + len(HEADER))[30:] == HEADER.encode()


@contextmanager
def _opened(path: str | os.PathLike[str]) -> Iterator[tuple[zipfile.ZipFile, int]]:
    try:
        with zipfile.ZipFile(path) as archive:
            if any(member.file_size > MAX_MEMBER_BYTES for member in archive.infolist()):
                raise InputError(f"{path}: too large: a part unpacks to over 4 GB")
            header = json.loads(archive.read(HEADER))
            if header["format_version"] > FORMAT_VERSION:
                raise InputError(
                    f"{path}: saved in format {header['format_version']} by a newer lifeluck; "
                    f"this one reads up to {FORMAT_VERSION}"
                )
            yield archive, header["records"]
    except (InputError, FileNotFoundError, PermissionError):
        raise
    except (*DAMAGED, LookupError, TypeError, AttributeError) as error:
        raise InputError(f"{path}: the saved collection is damaged ({error})") from None


def count(path: str | os.PathLike[str]) -> int:
    with _opened(path) as (_, total):
        return total


def load(path: str | os.PathLike[str], start: int = 0, stop: int | None = None) -> list[Record]:
    """Return the records from `start` up to `stop`. Only their chunks are read."""
    with _opened(path) as (archive, total):
        stop = total if stop is None else min(stop, total)
        records: list[Record] = []
        for first in range(start - start % CHUNK, stop, CHUNK):
            records += _chunk(archive, first)[max(start - first, 0) : stop - first]
        return records


def load_checked(path: str | os.PathLike[str]) -> list[Record]:
    """Return all the records of a user's file, which must keep to the limit on entries."""
    with _opened(path) as (archive, _):
        sizes = (x.file_size for x in archive.infolist() if x.filename.endswith(".f8"))
        entries = sum(sizes) // 16  # U and F, at 8 bytes each
        is_first = json.loads(archive.read(HEADER))["format_version"] == 1
        if not (is_first and entries <= FORMAT_1_ENTRIES):
            check_entries(path, entries)
    records = load(path)
    if not all(map(_is_intact, records)):
        raise InputError(f"{path}: the saved collection is damaged (a name in it is unknown)")
    return records


def _is_intact(record: Record) -> bool:
    """Return True if a record and its members have an id, and only known options."""
    kind = record.options.get("expansion", "") if record.members else "Model"
    others = ("expansion",) if record.members else ("integration", "interval", "stages", "clonal")
    known = {*_ARGUMENTS.get(kind, ()), *others}
    named = kind in _ARGUMENTS and "model_id" in record.metadata and record.options.keys() <= known
    return named and all(map(_is_intact, record.members or ()))


def load_models(
    path: str | os.PathLike[str], start: int | str = 0, stop: int | str | None = None
) -> list[Model]:
    """Return the models of records that are known to be usable, such as those screening kept."""
    records = load(path, int(start), None if stop is None else int(stop))
    return [record.model() for record in records]


def _chunk(archive: zipfile.ZipFile, first: int) -> list[Record]:
    described = json.loads(archive.read(f"{first}.json"))
    numbers, position = np.frombuffer(archive.read(f"{first}.f8"), "<f8"), 0

    def records(rows: list[dict[str, Any]]) -> Iterator[Record]:
        nonlocal position
        metadata: dict[str, Any] = {}
        for row in rows:
            if "layout" in row:  # format 1 has all the values in every row
                names = described["layouts"][row.pop("layout")]
                metadata = dict(zip(names, row.pop("metadata"), strict=True))
            elif "changes" in row:
                metadata = metadata | row.pop("changes")
            else:
                metadata = row.pop("metadata")
            n, members = row.pop("n", 0), row.pop("members", None)
            record = Record(metadata, **row)
            if n:
                record.U, record.F = numbers[position : position + 2 * n * n].reshape(2, n, n)
                position += 2 * n * n
            if members:
                record.members = list(records(members))
            if isinstance(record.options.get("clutch"), dict):
                record.options["clutch"] = clutch.from_data(record.options["clutch"])
            yield record

    return list(records(described["records"]))
