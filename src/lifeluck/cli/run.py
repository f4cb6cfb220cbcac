"""`lifeluck run`: Snakemake on the workflow that ships with the package."""

import subprocess
import sys
from pathlib import Path

PROFILE_OPTIONS = ("--profile", "--workflow-profile")


def project() -> Path:
    """The folder of the Snakefile: inside an installed package, or the root of a checkout."""
    package = Path(__file__).parents[1]
    return package / "_project" if (package / "_project").is_dir() else package.parents[1]


def _with_shipped_profile(option: str, value: str) -> str:
    """`--profile profiles/slurm` means the shipped one, unless the folder has its own."""
    shipped = project() / value
    is_shipped = option in PROFILE_OPTIONS and not Path(value).exists() and shipped.is_dir()
    return str(shipped) if is_shipped else value


def run_workflow(arguments: list[str]) -> int:
    command = [sys.executable, "-m", "snakemake", "--snakefile", str(project() / "Snakefile")]
    command += map(_with_shipped_profile, ["", *arguments], arguments)
    try:
        return subprocess.call(command)
    except KeyboardInterrupt:
        return 130
