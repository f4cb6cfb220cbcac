"""The per-model tables that ship with lifeluck, from which a study starts without its databases."""

import json
import lzma
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from lifeluck.base.files import replacing

FOLDER = "results/snapshot"
FORMAT_VERSION = 1
# The tables that need the matrices. All others are computed from these.
PER_MODEL = (
    "screening",
    "funnel",
    "luck",
    "flags",
    "distributions",
    "outcomes",
    "environments",
    "ipm_integration",
    "variant_luck",
    "drivers",
    "treatments",
    "raw_luck",
    "clutch_laws",
    "years",
    "treatment_pairs",
    "drift",
    "drift_placebo",
)
STATISTICAL = ("bootstrap", "higher_taxon", "tree")  # settings that none of them depends on


def tables(names: Iterable[str]) -> list[str]:
    """Return those of a study's tables that are stored."""
    return [name for name in names if name in PER_MODEL]


def table(study: str, name: str) -> str:
    return f"{FOLDER}/{study}/{name}.csv.xz"


def provenance_file(study: str) -> str:
    return f"{FOLDER}/{study}/made_with.json"


def provenance(study: Mapping[str, Any], sources: Mapping[str, Mapping[str, Any]]) -> str:
    """Return, as JSON, the settings and data that the tables depend on. Addresses are left out."""
    config = {key: value for key, value in study.items() if key not in STATISTICAL}
    data = {}
    for name, source in sources.items():
        data[name] = {key: value for key, value in source.items() if key != "urls"}
    content = {"format_version": FORMAT_VERSION, "config": config, "data": data}
    return json.dumps(content, indent=1, sort_keys=True, ensure_ascii=False) + "\n"


def made_with(project: Path, study: str) -> Any:
    """Return the provenance of a study's stored tables, or None if it has none."""
    path = project / provenance_file(study)
    return json.loads(path.read_text("utf-8")) if path.is_file() else None


def pack(result: str, archive: str) -> None:
    compressed = lzma.compress(Path(result).read_bytes(), preset=6 | lzma.PRESET_EXTREME)
    with replacing(archive) as partial:
        partial.write_bytes(compressed)


def unpack(archive: str, result: str) -> None:
    with replacing(result) as partial:
        partial.write_bytes(lzma.decompress(Path(archive).read_bytes()))
