"""`lifeluck run`: Snakemake on the workflow that ships with the package."""

import argparse
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from lifeluck.base.errors import InputError

PROFILE_OPTIONS = ("--profile", "--workflow-profile")


def project() -> Path:
    """The folder of the Snakefile: inside an installed package, or the root of a checkout."""
    package = Path(__file__).parents[1]
    return package / "_project" if (package / "_project").is_dir() else package.parents[1]


def _with_shipped_profile(before: str, word: str) -> str:
    """`--profile profiles/slurm` means the shipped one, unless the folder has its own."""
    option, equals, value = word.partition("=") if word.startswith("--") else ("", "", word)
    shipped = project() / value
    if (option or before) in PROFILE_OPTIONS and not Path(value).exists() and shipped.is_dir():
        return f"{option}{equals}{shipped}"
    return word


def check_config_files(arguments: Sequence[str]) -> None:
    """Snakemake reads these before the Snakefile, and meets a bad one with a traceback."""
    from lifeluck.base.yaml_files import load_yaml

    parser = argparse.ArgumentParser(add_help=False, allow_abbrev=False)
    parser.add_argument("--configfile", "--configfiles", nargs="*", action="extend", default=[])
    for path in map(Path, parser.parse_known_args(arguments)[0].configfile):
        if not isinstance(load_yaml(path), dict):
            raise InputError(f"{path}: it holds no settings, such as `seed: 1`")


def run_workflow(arguments: Sequence[str]) -> int:
    check_config_files(arguments)
    command = [sys.executable, "-m", "snakemake", "--snakefile", str(project() / "Snakefile")]
    command += map(_with_shipped_profile, ["", *arguments], arguments)
    with subprocess.Popen(command) as run:
        try:
            return run.wait()
        except KeyboardInterrupt:  # Snakemake has it too, and is cancelling its jobs
            run.wait()
            return 130


if __name__ == "__main__":  # for ./run snakemake --configfile
    try:
        check_config_files(sys.argv[1:])
    except InputError as error:
        sys.exit(f"Error: {error}")
