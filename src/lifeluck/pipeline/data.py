"""From a source in the configuration to files, and to whether they are available."""

from collections.abc import Iterable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from lifeluck.base.errors import InputError
from lifeluck.base.files import sha256
from lifeluck.pipeline import paths
from lifeluck.sources.download import Finder, Pinned

MOST_NAMES = 4


def finder(data_dirs: list[str], download: Mapping[str, Any]) -> Finder:
    return Finder(tuple(data_dirs), **download)


def pinned_files(source: Mapping[str, Any]) -> list[Pinned]:
    """Return the files of a database, with their checksums. Each of its addresses is a folder."""
    if "file" in source:
        files = {source["file"]: source["sha256"]}
    else:
        files = {f"{source['folder']}/{name}": sha for name, sha in source.get("files", {}).items()}
    return [
        Pinned(
            file,
            checksum,
            [f"{url.rstrip('/')}/{Path(file).name}" for url in source.get("urls", ())],
        )
        for file, checksum in files.items()
    ]


def own_files(source: Mapping[str, Any]) -> list[str]:
    """Return the user's files that a source names. A folder stands for its PADRINO tables."""
    files = []
    for key in ("path", "U", "F"):
        if key not in source:
            continue
        path = Path(source[key]).expanduser()
        if not path.exists():
            raise InputError(f"{path}: config.yaml names it, but it does not exist")
        files += sorted(path.glob("*.txt")) if path.is_dir() else [path]
    return [str(file) for file in files]


def checksums(source: Mapping[str, Any]) -> dict[str, str]:
    found = {pinned.file: pinned.sha256 for pinned in pinned_files(source)}
    return found | {file: sha256(file) for file in own_files(source)}


def pinned_file(name: str, entry: Mapping[str, Any]) -> Pinned:
    """Return an entry of `files`. Each of its addresses is that of the file itself."""
    return Pinned(name, entry["sha256"], entry.get("urls", ()))


def digest(files: Iterable[str]) -> list[str]:
    """Return the checksum of each of these files that no job makes."""
    return [sha256(file) for file in files if not file.startswith(paths.WORK)]


class Availability:
    """Tells whether entries of `sources` and `files` are on disk or can be downloaded.

    Users' own files count as present. Each entry is looked for once.
    """

    def __init__(self, settings: Mapping[str, Any]) -> None:
        self.finder = finder(settings["data_dirs"], settings["download"])
        self.pinned: dict[str, list[Pinned]] = {}
        self.copy_in_results: dict[str, str] = {}
        for name, source in settings["sources"].items():
            self.pinned[name] = pinned_files(source)
            self.copy_in_results[name] = paths.records(name)[0]
        for name, entry in settings["files"].items():
            self.pinned[name] = [pinned_file(name, entry)]
            self.copy_in_results[name] = paths.verified(name)
        self.obstacles: dict[str, list[str]] = {}

    def __call__(self, *names: str) -> bool:
        """Return True if all are available. Files are looked for in parallel."""
        to_find = []
        for name in names:
            if name not in self.obstacles:
                self.obstacles[name] = []
                if name in self.pinned and not Path(self.copy_in_results[name]).exists():
                    to_find += [(name, pinned) for pinned in self.pinned[name]]
        if to_find:
            with ThreadPoolExecutor(len(to_find)) as pool:
                answers = pool.map(self.finder.obstacles, [pinned for _, pinned in to_find])
            for (name, _), obstacles in zip(to_find, answers, strict=True):
                self.obstacles[name] += obstacles
        return not any(self.obstacles[name] for name in names)

    def is_on_disk(self, name: str) -> bool:
        """Return True if it is in a data folder. Downloads do not count, so no run changes this."""
        copies = [self.finder.local(pinned) for pinned in self.pinned.get(name, ())]
        return all(path and not path.is_relative_to(self.finder.cache) for path in copies)

    def advice(self, names: Sequence[str], most_causes: int) -> list[str]:
        """Return lines that say why these data are missing, and how to supply them."""
        # A damaged copy is the first cause to name.
        damaged = [
            cause
            for name in names
            for pinned in self.pinned[name]
            for cause in self.finder.damaged_copies(pinned)
        ]
        others = [cause for name in names for cause in self.obstacles[name]]
        causes = list(dict.fromkeys(damaged + others))
        listed = ", ".join(names[:MOST_NAMES])
        if len(names) > MOST_NAMES:
            listed += f" and {len(names) - MOST_NAMES} more"
        return [
            f"These data are neither present nor reachable: {listed}.",
            *(f"  {cause}" for cause in causes[:most_causes]),
            f"To supply them, put them in {' or '.join(map(str, self.finder.folders))}, or set "
            "LIFELUCK_DATA to their folder; config.yaml has their addresses.",
        ]
