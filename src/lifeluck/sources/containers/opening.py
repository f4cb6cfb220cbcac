"""Tell a container by its content, and give the sheets and matrices in it."""

import bz2
import gzip
import io
import lzma
import os
import zipfile
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from lifeluck.base.errors import InputError
from lifeluck.base.notices import Note, warn
from lifeluck.sources import rdata
from lifeluck.sources.containers import foreign, nested, text
from lifeluck.sources.containers.items import DAMAGED, MAX_BYTES, Item, Sheet, too_large
from lifeluck.sources.containers.matlab import read_matlab
from lifeluck.sources.containers.r_objects import r_view
from lifeluck.sources.containers.workbook import read_workbook

_PACKINGS: dict[bytes, Callable[..., Any]] = {
    b"\x1f\x8b": gzip.open,
    b"BZh": bz2.open,
    b"\xfd7zXZ": lzma.open,
}


@dataclass(frozen=True)
class Contents:
    """The items of a file, whose `kind` is text, workbook, R, MATLAB or Python."""

    file: str
    kind: str
    items: list[Item]

    @property
    def stem(self) -> str:
        return Path(_unpacked_name(self.file)).stem


def is_path(source: Any) -> bool:
    return isinstance(source, str | os.PathLike)


def open_contents(source: Any, encoding: str | None = None) -> Contents:
    """Return the contents of a file, DataFrame or array, or of a dictionary or list of these."""
    if not is_path(source):
        name = type(source).__name__
        return Contents(name, "Python", _walked(source, nested.python_view, name, ("",)))
    return _contents(file_bytes(Path(source)), str(source), encoding)


def file_bytes(path: Path) -> bytes:
    """Return what a file holds, unpacked if it is gzip, bzip2 or xz."""
    try:
        with path.open("rb") as file:
            if path.stat().st_size > MAX_BYTES:
                raise too_large(path)
            data = file.read(MAX_BYTES + 1)  # a pipe has no size
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None
    return _unpacked(data, str(path))


def _unpacked(data: bytes, file: str) -> bytes:
    if len(data) > MAX_BYTES:
        raise too_large(file)
    opener = next((o for start, o in _PACKINGS.items() if data.startswith(start)), None)
    try:
        data = opener(io.BytesIO(data)).read(MAX_BYTES + 1) if opener else data
    except DAMAGED as error:
        raise InputError(f"{file}: the file is truncated or damaged ({error})") from None
    if len(data) > MAX_BYTES:
        raise too_large(file)
    return data


def _unpacked_name(file: str) -> str:
    stem, suffix = os.path.splitext(file)
    return stem if suffix.lower() in (".gz", ".bz2", ".xz") else file


def _contents(data: bytes, file: str, encoding: str | None, in_zip: bool = False) -> Contents:
    suffix = Path(_unpacked_name(file)).suffix.lower()
    items: list[Any]
    foreign.check_first_bytes(data, file)
    if data.startswith(rdata.HEADERS) or suffix in (".rdata", ".rda", ".rds"):
        value, is_workspace = rdata.load(data, file)
        return Contents(file, "R", _walked(value, r_view, file, () if is_workspace else ("",)))
    if data.startswith(b"MATLAB") or (suffix == ".mat" and b"\0" in data[:4]):
        return Contents(file, "MATLAB", _walked(read_matlab(data, file), lambda x: x, file, ()))
    if data.startswith(b"PK\x03\x04"):
        kind, items = _zipped(data, file, encoding, in_zip)
    elif data.startswith(b"\xd0\xcf\x11\xe0"):
        kind, items = "workbook", read_workbook(data, file, "xls")
    else:
        content = text.decode(data, file, encoding)
        foreign.check_text(content, file)
        kind, items = "text", [Sheet.of_cells(file, ("",), text.cells(content, file))]
    items = [item for item in items if not isinstance(item, Sheet) or item.height]
    if not items:
        raise InputError(f"{file}: the file is empty")
    return Contents(file, kind, items)


def _walked(value: Any, view: nested.View, file: str, names: tuple[str, ...]) -> list[Item]:
    try:
        return list(nested.walk(value, view, file, names))
    except InputError:
        raise
    except (TypeError, ValueError, LookupError, AttributeError, RecursionError) as error:
        raise InputError(f"{file}: an object in it is damaged ({error})") from None


def _zipped(data: bytes, file: str, encoding: str | None, in_zip: bool) -> tuple[str, list[Any]]:
    """Return a workbook's sheets, or else the items of each file in the archive, by its name."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
        names = archive.namelist()
        if sum(member.file_size for member in archive.infolist()) > MAX_BYTES:
            raise too_large(file)
        if "word/document.xml" in names:
            raise foreign.not_a_table(file, "a Word document", "Copy the table to a spreadsheet")
        if in_zip or {"[Content_Types].xml", "mimetype"} & set(names):
            kind = "xlsx" if "xl/workbook.xml" in names else "other"
            return "workbook", read_workbook(data, file, kind)
        visible = (n for n in sorted(names) if not n.endswith("/") and Path(n).name[:1] != ".")
        members, size = {}, 0
        for name in visible:  # each may be packed again
            members[name] = _unpacked(archive.read(name), file)
            size += len(members[name])
            if size > MAX_BYTES:
                raise too_large(file)
    except InputError:
        raise
    except DAMAGED as error:
        raise InputError(f"{file}: not a readable .xlsx, .ods or .zip file ({error})") from None
    inner = []
    for name, member in members.items():
        try:
            inner.append(_contents(member, f"{file}/{name}", encoding, in_zip=True))
        except InputError as error:
            if error.notice.code != "foreign_file" or len(members) == 1:
                raise
            kind = error.notice.fields["kind"]
            note = Note("unused_file", "not used, as it is {kind}", kind=kind)
            warn(note.at(f"{file}/{name}"))
    return "text", [replace(x, names=(c.stem, *x.names)) for c in inner for x in c.items]
