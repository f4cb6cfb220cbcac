"""From a source in the configuration to files, and to whether they can be had."""

from collections.abc import Iterable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from lifeluck.base.errors import InputError
from lifeluck.base.files import sha256
from lifeluck.pipeline import paths
from lifeluck.sources.download import Finder, Pinned


def finder(data_dirs: list[str], download: Mapping[str, Any]) -> Finder:
    return Finder(tuple(data_dirs), **download)


def pinned_files(source: Mapping[str, Any]) -> list[Pinned]:
    """Each address is a folder, to which a file's name is added. Own files are not pinned."""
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
    paths = [Path(source[key]).expanduser() for key in ("path", "U", "F") if key in source]
    for path in paths:
        if not path.exists():
            raise InputError(f"{path}: config.yaml names it, but it does not exist")
    files = (sorted(path.glob("*.txt")) if path.is_dir() else [path] for path in paths)
    return [str(file) for found in files for file in found]


def checksums(source: Mapping[str, Any]) -> dict[str, str]:
    found = {pinned.file: pinned.sha256 for pinned in pinned_files(source)}
    return found | {file: sha256(file) for file in own_files(source)}


def pinned_file(name: str, entry: Mapping[str, Any]) -> Pinned:
    """An entry of `files`, whose addresses are the file's own."""
    return Pinned(name, entry["sha256"], entry.get("urls", ()))


def digest(files: Iterable[str]) -> list[str]:
    """The checksums of those that no job makes."""
    return [sha256(file) for file in files if not file.startswith(paths.WORK)]


class Availability:
    """Whether entries of `sources` and `files` can be had. Users' own files count as present."""

    def __init__(self, settings: Mapping[str, Any]) -> None:
        self.finder = finder(settings["data_dirs"], settings["download"])
        self.pinned = {name: pinned_files(source) for name, source in settings["sources"].items()}
        self.made = {name: paths.records(name)[0] for name in self.pinned}
        for name, entry in settings["files"].items():
            self.pinned[name], self.made[name] = [pinned_file(name, entry)], paths.verified(name)
        self.obstacles: dict[str, list[str]] = {}

    def __call__(self, *names: str) -> bool:
        """Files are asked for side by side, so that a dead network costs one wait."""
        new = [name for name in dict.fromkeys(names) if name not in self.obstacles]
        self.obstacles |= {name: [] for name in new}
        wanted = [n for n in new if n in self.made and not Path(self.made[n]).exists()]
        if files := [(name, pinned) for name in wanted for pinned in self.pinned[name]]:
            with ThreadPoolExecutor(len(files)) as pool:
                answers = pool.map(self.finder.obstacles, [pinned for _, pinned in files])
            for (name, _), obstacles in zip(files, answers, strict=True):
                self.obstacles[name] += obstacles
        return not any(self.obstacles[name] for name in names)

    def at_hand(self, name: str) -> bool:
        """Whether it is in a data folder. Downloads do not count, so no run changes the answer."""
        found = map(self.finder.local, self.pinned.get(name, ()))
        return all(path and not path.is_relative_to(self.finder.cache) for path in found)

    def advice(self, names: Sequence[str], most_causes: int) -> list[str]:
        """A damaged copy is the first cause to name."""
        causes = list(dict.fromkeys(cause for name in names for cause in self.obstacles[name]))
        causes.sort(key=lambda cause: "checksum" not in cause)
        listed = ", ".join(names[:4]) + f" and {len(names) - 4} more" * (len(names) > 4)
        return [
            f"These data are neither present nor reachable: {listed}.",
            *(f"  {cause}" for cause in causes[:most_causes]),
            f"To supply them, put them in {' or '.join(map(str, self.finder.folders))}, or set "
            "LIFELUCK_DATA to their folder; config.yaml has their addresses.",
        ]
