"""Fingerprints of code, so that editing a module reruns the jobs that import it and no others."""

import hashlib
import os
import re
import shlex
import sys
from functools import cache
from pathlib import Path

PACKAGE = Path(__file__).parents[1]
_IMPORT = re.compile(r"^\s*from lifeluck([\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)
_ONLY_FOR_NOTEBOOKS = ("questions", "census")  # they draw in `.plot()`, which no job calls


@cache
def _text(path: Path) -> str:
    return path.read_text(encoding="utf-8")


@cache
def _imports(path: Path) -> list[Path]:
    found = []
    for module, names in _IMPORT.findall(_text(path)):
        if module.startswith(".plots") and path.parent.name in _ONLY_FOR_NOTEBOOKS:
            continue
        base = PACKAGE.joinpath(*module.split("."))
        found += [
            base.with_suffix(".py"),
            *(base / f"{name}.py" for name in re.findall(r"\w+", names)),
        ]
    return [file for file in found if file.is_file()]


def fingerprint(*files: Path) -> str:
    """Of these files and of all that they import from the package, directly or not."""
    seen, waiting = set(), list(files)
    while waiting:
        if (path := waiting.pop()) not in seen:
            seen.add(path)
            waiting += _imports(path)
    return hashlib.sha256("".join(sorted(map(_text, seen))).encode()).hexdigest()[:16]


def package_fingerprint() -> str:
    return fingerprint(*(file for file in PACKAGE.rglob("*.py") if "_project" not in file.parts))


def share_with_jobs(project: Path) -> None:
    """Let child processes start this Python, and find this copy of the package and its profiles."""
    os.environ["LIFELUCK_PROJECT"] = str(project)
    if PACKAGE.parent.name == "src":
        _put_first("PYTHONPATH", PACKAGE.parent)
    if os.name == "posix" and shlex.quote(sys.executable) != sys.executable:
        # Snakemake gives the shell this path unquoted, so a space in it would fail every job.
        _put_first("PATH", Path(sys.executable).parent)
        sys.executable = Path(sys.executable).name


def _put_first(variable: str, folder: Path) -> None:
    os.environ[variable] = os.pathsep.join(filter(None, [str(folder), os.environ.get(variable)]))
