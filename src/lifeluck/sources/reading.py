"""`read`: tell what a path holds, and hand it to the reader of that form."""

import gc
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from lifeluck.base.errors import InputError
from lifeluck.sources import compadre, store
from lifeluck.sources.collection import Collection
from lifeluck.sources.padrino import tables as padrino
from lifeluck.sources.record import Record
from lifeluck.sources.text import forms

PathLike = str | os.PathLike[str]


def read(
    path: PathLike,
    F: PathLike | None = None,
    *,
    transposed: bool | None = None,
    encoding: str | None = None,
    **options: Any,
) -> Collection:
    """The models in a file or PADRINO folder, in any form of docs/inputs.md.

    Parameters
    ----------
    F : the table of F, if `path` is the table of U.
    transposed : whether rows are the stages moved from. By default columns are, and a table
        that looks otherwise is refused.
    encoding : of a text file that is neither Unicode nor Western European.
    options : `interval`, `birth`, `clutch` or `census` for every model, and for PADRINO
        `integration`: "midpoint" or "bin_to_bin".

    Raises
    ------
    ValueError if the file cannot be read, or if its only model cannot. Among several models,
    one that cannot be used goes to `.rejected`.
    """
    with _no_garbage_collection():
        records = read_records(path, F, transposed=transposed, encoding=encoding)
        collection = Collection(records, str(path), **options)
    if len(records) == 1 and collection.rejected:
        id, reason = collection.rejected[0]
        named = any(str(file) in reason for file in (path, F) if file)
        raise InputError(reason if named else f"{path}: model {id}: {reason}")
    return collection


def read_records(
    path: PathLike,
    F: PathLike | None = None,
    *,
    transposed: bool | None = None,
    encoding: str | None = None,
) -> list[Record]:
    """Every record at a path, usable or not."""
    path = Path(path)
    try:
        with _no_garbage_collection():
            if F is not None:
                records = forms.read_tables([path, Path(F)], transposed, encoding)
            elif path.is_dir():
                records = padrino.read_folder(path)
            elif path.suffix.lower() in (".rdata", ".rda", ".rds") or path.open("rb").read(2) in (
                b"\x1f\x8b",
                b"BZ",
                b"\xfd7",
                b"RD",
                b"X\n",
            ):
                records = compadre.read_r_file(path)
            elif store.is_store(path):
                records = store.load(path)
            else:
                records = forms.read_tables([path], transposed, encoding)
    except OSError as error:
        raise InputError(f"{error.filename or path}: cannot be read: {error.strerror}") from None
    for record in records:
        record.metadata.setdefault("source", path.resolve().name if path.is_dir() else path.stem)
    return records


@contextmanager
def _no_garbage_collection() -> Iterator[None]:
    """A database is a million small objects without cycles: looking for some doubles the time."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()
