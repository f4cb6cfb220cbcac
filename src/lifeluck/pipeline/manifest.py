"""What a study was made from."""

import json
import platform
from collections.abc import Iterable, Mapping
from importlib.metadata import version
from typing import Any

from lifeluck import __version__
from lifeluck.base.files import sha256
from lifeluck.pipeline.data import checksums

FORMAT_VERSION = 1
PACKAGES = ("numpy", "scipy", "pandas", "matplotlib", "statsmodels", "snakemake")


def package_versions() -> dict[str, str]:
    return {"python": platform.python_version()} | {name: version(name) for name in PACKAGES}


def manifest(
    about: Mapping[str, Any],
    sources: Mapping[str, Mapping[str, Any]],
    other_files: Iterable[str],
    code: str,
) -> str:
    """Return JSON without a time or a machine's name, so that equal runs give equal bytes."""
    content = {
        "format_version": FORMAT_VERSION,
        **about,
        "code": {"version": __version__, "fingerprint": code},
        "packages": package_versions(),
        "data": {
            name: {"config": source, "sha256": checksums(source)}
            for name, source in sources.items()
        },
        "other_files": {file: sha256(file) for file in other_files},
    }
    return json.dumps(content, indent=2, ensure_ascii=False) + "\n"
