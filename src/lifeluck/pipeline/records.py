"""The records of a source in the configuration."""

import shutil
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from lifeluck.base.errors import InputError
from lifeluck.pipeline.data import pinned_files
from lifeluck.sources.download import Finder
from lifeluck.sources.reading import read_records
from lifeluck.sources.record import Record
from lifeluck.sources.simulated import simulate


def own_records(name: str, source: Mapping[str, Any], seed: int) -> list[Record]:
    if "simulate" in source:
        return _described(simulate(source["simulate"], seed), name, source)
    paths = [Path(source[key]).expanduser() for key in ("path", "F") if key in source]
    return _described(_read(source, paths), name, source)


def fetched_records(name: str, source: Mapping[str, Any], finder: Finder) -> list[Record]:
    paths = [finder.fetch(pinned) for pinned in pinned_files(source)]
    if "file" in source:
        return _described(_read(source, paths), name, source)
    with tempfile.TemporaryDirectory() as folder:  # the verified files may lie in several
        for path in paths:
            shutil.copyfile(path, Path(folder) / path.name)
        return _described(read_records(folder), name, source)


def _read(source: Mapping[str, Any], paths: list[Path]) -> list[Record]:
    records = read_records(
        *paths, transposed=source.get("transposed"), encoding=source.get("encoding")
    )
    if not records:
        raise InputError(f"{paths[0]}: it holds no records")
    return records


def _described(records: list[Record], name: str, source: Mapping[str, Any]) -> list[Record]:
    """With the source's name, and whatever else the configuration says about its models."""
    for record in records:
        record.metadata |= {key: source[key] for key in ("group", "species") if key in source}
        record.metadata["source"] = name
        record.interval = source.get("interval", record.interval)
        record.options |= {
            key: source[key] for key in ("birth", "clutch", "census") if source.get(key)
        }
    return records
