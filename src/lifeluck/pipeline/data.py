"""From a source in the configuration to files, and to whether they can be had."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from lifeluck.errors import InputError
from lifeluck.files import sha256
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


class Availability:
    """Whether sources can be had. Sources on the same hosts share one probe."""

    def __init__(self, where: Finder) -> None:
        self.finder = where
        self.answers: dict[tuple[str, ...], bool] = {}

    def __call__(self, source: Mapping[str, Any]) -> bool:
        missing = [pinned for pinned in pinned_files(source) if not self.finder.local(pinned)]
        return all(map(self._reachable, missing[:1]))

    def _reachable(self, pinned: Pinned) -> bool:
        hosts = tuple(url.split("/")[2] for url in pinned.urls)
        if hosts not in self.answers:
            self.answers[hosts] = self.finder.reachable(pinned)
        return self.answers[hosts]

    def advice(self, sources: Mapping[str, Mapping[str, Any]], studies: list[str]) -> str:
        files = [pinned for source in sources.values() for pinned in pinned_files(source)]
        damaged = [
            p
            for pinned in files
            if not self.finder.local(pinned)
            for p in self.finder.copies(pinned)
        ]
        names = ", ".join(
            source.get("file") or source["folder"] + "/" for source in sources.values()
        )
        return (
            f"These databases are neither present nor reachable: {names}.\n"
            + "".join(f"{path} has the wrong checksum, and is not used.\n" for path in damaged)
            + f"To supply them, put them in {' or '.join(map(str, self.finder.folders))}, or set "
            "LIFELUCK_DATA to their folder; config.yaml has their addresses.\n"
            f"Left out, wholly or in part: {', '.join(studies)}. Building what needs no download: "
            "results/demo (simulated data) and the self-contained case studies."
        )
