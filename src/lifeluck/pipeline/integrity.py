"""A ledger of checksums, so that a result that was damaged after its job is made again."""

import zlib
from collections.abc import Iterator
from pathlib import Path

from lifeluck.base.files import PARTIAL, write_text

WORK = "_work"
LEDGER = f"{WORK}/checksums"


def _checksum(path: Path) -> str:
    checksum = 0
    with path.open("rb") as file:
        while block := file.read(2**20):
            checksum = zlib.crc32(block, checksum)
    return f"{checksum:08x}"


def _entry(path: Path) -> Path | None:
    """Only files under `results` have one. The committed snapshot is git's to check."""
    results = next((parent for parent in path.parents if parent.name == "results"), None)
    if results is None or (name := path.relative_to(results)).parts[0] == "snapshot":
        return None
    return results / LEDGER / f"{name}.crc"


def record(path: Path) -> None:
    if entry := _entry(path):
        write_text(entry, _checksum(path))


def forget(path: Path) -> None:
    """While a job makes a file anew, its old checksum does not apply."""
    if entry := _entry(path):
        entry.unlink(missing_ok=True)


def set_aside_damaged(results: Path) -> Iterator[str]:
    """Remove damaged intermediates, and rename changed results, which may hold a user's edits."""
    for entry in sorted((results / LEDGER).rglob("*.crc")):
        name = entry.relative_to(results / LEDGER).with_suffix("")
        path = results / name
        if not path.is_file() or _checksum(path).encode() == entry.read_bytes():
            continue
        if name.parts[0] == WORK:
            path.unlink()
            yield f"{path} was damaged, and is made again where it is needed."
            continue
        kept = path
        while kept.exists():
            kept = kept.with_name(f"{kept.name}.changed")
        path.rename(kept)
        yield f"{path} is not as its job left it, and is made again. It is kept as {kept.name}."


def remove_partial_files(*folders: Path) -> None:
    """What killed jobs left behind."""
    for folder in folders:
        for path in folder.rglob(f".*{PARTIAL}"):
            path.unlink(missing_ok=True)
