"""From a source in the configuration to files, and to whether they can be had."""

from collections.abc import Mapping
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
    paths = [Path(source[key]).expanduser() for key in ("path", "F") if key in source]
    for path in paths:
        if not path.exists():
            raise InputError(f"{path}: a source in config.yaml names it, but it does not exist")
    files = (sorted(path.glob("*.txt")) if path.is_dir() else [path] for path in paths)
    return [str(file) for found in files for file in found]


def checksums(source: Mapping[str, Any]) -> dict[str, str]:
    found = {pinned.file: pinned.sha256 for pinned in pinned_files(source)}
    return found | {file: sha256(file) for file in own_files(source)}


def pinned_file(name: str, entry: Mapping[str, Any]) -> Pinned:
    """An entry of `files`, whose addresses are the file's own."""
    return Pinned(name, entry["sha256"], entry.get("urls", ()))


class Availability:
    """Whether an entry of `sources` or `files` can be had. Users' own files count as present."""

    def __init__(self, settings: Mapping[str, Any]) -> None:
        self.finder = finder(settings["data_dirs"], settings["download"])
        self.pinned = {name: pinned_files(source) for name, source in settings["sources"].items()}
        self.made = {name: paths.records(name)[0] for name in self.pinned}
        for name, entry in settings["files"].items():
            self.pinned[name], self.made[name] = [pinned_file(name, entry)], paths.verified(name)
        self.answers: dict[object, bool] = {}

    def __call__(self, name: str) -> bool:
        if name not in self.answers:
            made = name not in self.made or Path(self.made[name]).exists()
            self.answers[name] = made or all(map(self._reachable, self._absent(name)[:1]))
        return self.answers[name]

    def _absent(self, name: str) -> list[Pinned]:
        return [pinned for pinned in self.pinned[name] if not self.finder.local(pinned)]

    def _reachable(self, pinned: Pinned) -> bool:
        hosts = tuple(url.split("/")[2] for url in pinned.urls)
        if hosts not in self.answers:
            self.answers[hosts] = self.finder.reachable(pinned)
        return self.answers[hosts]

    def advice(self, missing: Mapping[str, list[str]]) -> str:
        names = list(dict.fromkeys(name for names in missing.values() for name in names))
        damaged = [p for name in names for f in self._absent(name) for p in self.finder.copies(f)]
        return (
            f"These data are neither present nor reachable: {', '.join(names)}.\n"
            + "".join(f"{path} has the wrong checksum, and is not used.\n" for path in damaged)
            + f"To supply them, put them in {' or '.join(map(str, self.finder.folders))}, or set "
            "LIFELUCK_DATA to their folder; config.yaml has their addresses.\n"
            f"Left out, wholly or in part: {', '.join(missing)}."
        )
