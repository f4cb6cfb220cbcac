"""Write files so that a reader finds the whole of one or nothing."""

import hashlib
import os
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from lifeluck.base.errors import InputError

PARTIAL = ".partial"


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[Path]:
    """Yield a hidden file to write, which takes the name `path` only if the block succeeds."""
    path = Path(path)
    partial = path.with_name(f".{path.name}.{os.getpid()}{PARTIAL}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        yield partial
        with partial.open("rb+") as file:
            os.fsync(file.fileno())  # a full disk or a quota may only show here
        partial.replace(path)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror or error}") from None
    finally:
        with suppress(OSError):
            partial.unlink()


def write_text(path: str | os.PathLike[str], text: str) -> None:
    with replacing(path) as partial:
        partial.write_bytes(text.encode())


def sha256(path: str | os.PathLike[str]) -> str:
    with open(path, "rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def concatenate(parts: Iterable[str], path: str) -> None:
    """Join CSV files that share a header, in constant memory."""
    with replacing(path) as partial, partial.open("wb") as whole:
        for part in parts:
            with open(part, "rb") as file:
                header = file.readline()
                if whole.tell() == 0:
                    whole.write(header)
                shutil.copyfileobj(file, whole)
