"""Whether jobs will find their packages. Planning needs only what Snakemake brings."""

import os
import shutil
import sys
import tomllib
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

from packaging.requirements import Requirement

from lifeluck.base.errors import InputError

REMEDIES = """\
Run one of these instead, in lifeluck's folder (on Windows, write `python run` for `./run`):
  ./run snakemake --cores 2          installs the packages into .venv
  snakemake --cores 2 --sdm conda    has conda install them, if you have conda"""


def lacking(project: Path) -> list[str]:
    """Return the packages that are missing or too old. An installed lifeluck has them all."""
    declared = project / "pyproject.toml"
    if not declared.is_file():
        return []
    found = []
    for line in tomllib.loads(declared.read_text("utf-8"))["project"]["dependencies"]:
        needed = Requirement(line)
        if needed.name == "snakemake":  # the Snakefile checks it
            continue
        try:
            installed = version(needed.name)
        except PackageNotFoundError:
            found.append(needed.name)
            continue
        if not needed.specifier.contains(installed, prereleases=True):
            found.append(f"{needed} (it has {installed})")
    return found


def check_installed(project: Path) -> None:
    names = lacking(project)
    if names:
        raise InputError(
            f"the Python of this Snakemake ({sys.prefix}) lacks {', '.join(names)}.\n{REMEDIES}"
        )


def check_conda() -> None:
    if not shutil.which("conda") and "CONDA_EXE" not in os.environ:
        raise InputError(f"--sdm conda needs the command conda, which was not found.\n{REMEDIES}")
