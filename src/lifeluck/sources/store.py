"""Saved collections: a zip archive of JSON and raw numbers, in chunks that load on their own."""

import json
import os
import zipfile
import zlib
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from lifeluck.base.errors import InputError
from lifeluck.base.files import replacing
from lifeluck.models import clutch
from lifeluck.models.model import Model
from lifeluck.sources.collection import Collection
from lifeluck.sources.record import Record

FORMAT_VERSION = 1
CHUNK = 250
HEADER = "lifeluck.json"
MAX_MEMBER_BYTES = 2**32
_FIELDS = ("interval", "stages", "note", "problem", "recipe")


def save(models: Iterable[Model], path: str | os.PathLike[str]) -> None:
    """Store models, and a collection's rejected records, in one file that `read` opens."""
    records = [_record_of(model, number) for number, model in enumerate(models, 1)]
    if isinstance(models, Collection):
        records += models.rejected_records
    save_records(records, path, zipfile.ZIP_DEFLATED)


def _record_of(model: Model, number: int) -> Record:
    if not isinstance(model, Model):
        raise InputError(f"only a Model can be saved, not {type(model).__name__}")
    options = {name: getattr(model, name) for name in ("birth", "clutch", "census", "sizes")}
    options["note"] = model.note
    stages = list(model.stages) if model.stages else None
    metadata = {"model_id": str(number)} | model.metadata
    return Record(metadata, model.U, model.F, model.interval, stages, options)


def save_records(
    records: Sequence[Record], path: str | os.PathLike[str], compression: int = zipfile.ZIP_STORED
) -> None:
    with replacing(path) as partial, zipfile.ZipFile(partial, "w") as archive:

        def add(name: str, content: str | bytes) -> None:
            archive.writestr(zipfile.ZipInfo(name), content, compression)  # dated 1980: stable

        add(HEADER, json.dumps({"format_version": FORMAT_VERSION, "records": len(records)}))
        for first in range(0, len(records), CHUNK):
            chunk = records[first : first + CHUNK]
            add(f"{first}.json", json.dumps(_described(chunk), default=_encoded))
            matrices = (m for record in chunk for m in (record.U, record.F) if m is not None)
            add(f"{first}.f8", b"".join(np.asarray(m, "<f8").tobytes() for m in matrices))


def _described(records: Sequence[Record]) -> dict[str, Any]:
    layouts: dict[tuple[str, ...], int] = {}  # metadata names, stored once for many records
    rows = [
        {name: getattr(record, name) for name in _FIELDS if getattr(record, name)}
        | {
            "n": 0 if record.U is None else len(record.U),
            "options": record.options,
            "layout": layouts.setdefault(tuple(record.metadata), len(layouts)),
            "metadata": list(record.metadata.values()),
        }
        for record in records
    ]
    return {"layouts": list(layouts), "records": rows}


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
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, LookupError, TypeError, ValueError) as error:
        raise InputError(f"{path}: the saved collection is damaged ({error})") from None


def count(path: str | os.PathLike[str]) -> int:
    with _opened(path) as (_, total):
        return total


def load(path: str | os.PathLike[str], start: int = 0, stop: int | None = None) -> list[Record]:
    """The records from `start` up to `stop`. Only their chunks are read."""
    with _opened(path) as (archive, total):
        stop = total if stop is None else min(stop, total)
        records: list[Record] = []
        for first in range(start - start % CHUNK, stop, CHUNK):
            records += _chunk(archive, first)[max(start - first, 0) : stop - first]
        return records


def load_models(
    path: str | os.PathLike[str], start: int | str = 0, stop: int | str | None = None
) -> list[Model]:
    """For records that are known to be usable, such as those that screening kept."""
    return [
        record.model() for record in load(path, int(start), None if stop is None else int(stop))
    ]


def _chunk(archive: zipfile.ZipFile, first: int) -> list[Record]:
    described = json.loads(archive.read(f"{first}.json"))
    numbers = np.frombuffer(archive.read(f"{first}.f8"), "<f8")
    records, position = [], 0
    for row in described["records"]:
        n, names = row.pop("n"), described["layouts"][row.pop("layout")]
        record = Record(dict(zip(names, row.pop("metadata"), strict=True)), **row)
        if n:
            record.U, record.F = numbers[position : position + 2 * n * n].reshape(2, n, n)
            position += 2 * n * n
        if isinstance(record.options.get("clutch"), dict):
            record.options["clutch"] = clutch.from_data(record.options["clutch"])
        records.append(record)
    return records
