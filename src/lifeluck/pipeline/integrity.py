"""A list of checksums, so that a result that was damaged after its job is made again.

Snakemake's own checksums do not serve: they are of inputs, and only of those with a newer date.
"""

import zlib
from collections.abc import Iterator, Mapping
from pathlib import Path

from lifeluck.base.files import PARTIAL, write_text

WORK = "_work"
CHECKSUMS = f"{WORK}/checksums"


def _checksum(path: Path) -> str:
    checksum = 0
    with path.open("rb") as file:
        for block in iter(lambda: file.read(2**20), b""):
            checksum = zlib.crc32(block, checksum)
    return f"{checksum:08x}"


def _entry(path: Path) -> Path | None:
    """Return the file that holds a result's checksum. The snapshot has none: git checks it."""
    results = next((parent for parent in path.parents if parent.name == "results"), None)
    if results is None or path.is_relative_to(results / "snapshot"):
        return None
    return results / CHECKSUMS / f"{path.relative_to(results)}.crc"


def record(path: Path) -> None:
    """Note the checksum of a file that a job has just made."""
    entry = _entry(path)
    if entry is not None:
        write_text(entry, _checksum(path))


def forget(path: Path) -> None:
    """While a job makes a file anew, its old checksum does not apply."""
    entry = _entry(path)
    if entry is not None:
        entry.unlink(missing_ok=True)


def set_aside_damaged(results: Path) -> dict[Path, Path]:
    """Rename each file that is not as its job left it, so that it is made again if needed."""
    moved = {}
    for entry in sorted((results / CHECKSUMS).rglob("*.crc")):
        path = results / entry.relative_to(results / CHECKSUMS).with_suffix("")
        if path.is_file() and _checksum(path).encode() != entry.read_bytes():
            kept = path
            while kept.exists():
                kept = kept.with_name(f"{kept.name}.changed")
            moved[path] = path.rename(kept)
    return moved


def settle(moved: Mapping[Path, Path]) -> Iterator[str]:
    """After the run, put back the results that it did not make. They may hold a user's edits."""
    for path, kept in moved.items():
        if path.parts[1] == WORK:
            kept.unlink()
            yield f"{path} was damaged, and is made again where it is needed."
        elif path.exists():
            yield f"{path} had been changed, and was made again. Yours is kept as {kept.name}."
        else:
            kept.rename(path)
            yield f"{path} is not as its job left it. This run did not touch it."


def remove_partial_files(*folders: Path) -> None:
    """Delete the half-written files that killed jobs left behind."""
    for folder in folders:
        for path in folder.rglob(f".*{PARTIAL}"):
            path.unlink(missing_ok=True)
