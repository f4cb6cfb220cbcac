"""The records of a source in the configuration."""

import shutil
import tempfile
from collections import Counter
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from lifeluck.base.errors import InputError
from lifeluck.pipeline.data import pinned_files
from lifeluck.sources.download import Finder
from lifeluck.sources.reading import READING, read_records
from lifeluck.sources.record import Record
from lifeluck.sources.simulated import simulate


def own_records(name: str, source: Mapping[str, Any], seed: int) -> list[Record]:
    """Return the records of a user's own files, or simulated ones."""
    if "simulate" in source:
        return _described(simulate(source["simulate"], seed), name, source)
    paths = {key: Path(source[key]).expanduser() for key in ("path", "F", "U") if key in source}
    return _described(_read(source, paths), name, source)


def fetched_records(name: str, source: Mapping[str, Any], finder: Finder) -> list[Record]:
    """Return the records of a database, which is found or downloaded and then verified."""
    paths = [finder.fetch(pinned) for pinned in pinned_files(source)]
    if "file" in source:
        return _described(_read(source, {"path": paths[0]}), name, source)
    with tempfile.TemporaryDirectory() as folder:  # the verified files may lie in several
        for path in paths:
            shutil.copyfile(path, Path(folder) / path.name)
        return _described(_read(source, {"path": Path(folder)}), name, source)


def _read(source: Mapping[str, Any], paths: dict[str, Path]) -> list[Record]:
    if "records" in source:  # of individuals, to which models are fitted
        from lifeluck.census.source import fitted_records

        return fitted_records(paths["path"], source)
    files: dict[str, Any] = dict(paths)
    if source.get("whole") and "path" in files:  # the file holds A, which is not split into U and F
        files["A"] = files.pop("path")
    options = {key: source[key] for key in (*READING, "interval") if key in source}
    records = read_records(**files, **options)
    if not records:
        raise InputError(f"{paths['path']}: it holds no records")
    seen: Counter[str] = Counter()
    for record in records:  # a study's tables are joined by id
        seen[record.id] += 1
        if seen[record.id] > 1:
            record.add_note(f"an earlier model also has the id {record.id}")
            record.metadata["model_id"] += f"#{seen[record.id]}"
        if record.members:
            record.problem = f"a study takes single models, not {record.options['expansion']}"
    return records


def _described(records: list[Record], name: str, source: Mapping[str, Any]) -> list[Record]:
    """Add the source's name, and whatever else the configuration says about its models."""
    options = {}
    if "records" not in source:  # a fit to records has applied these already
        options = {key: source[key] for key in ("birth", "clutch", "census") if source.get(key)}
    for record in records:
        record.metadata |= {key: source[key] for key in ("group", "species") if key in source}
        record.metadata["source"] = name
        record.interval = source.get("interval", record.interval)
        record.options |= options
    return records
