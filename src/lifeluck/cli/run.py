"""`lifeluck run`: Snakemake on the workflow that ships with the package."""

import argparse
import os
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from lifeluck.base.errors import InputError

PROFILE_OPTIONS = ("--profile", "--workflow-profile")
SNAKEMAKE = (sys.executable, "-m", "snakemake")


def project() -> Path:
    """Return the folder of the Snakefile: inside an installed package, or a checkout's root."""
    package = Path(__file__).parents[1]
    return package / "_project" if (package / "_project").is_dir() else package.parents[1]


def _with_shipped_profiles(arguments: Sequence[str]) -> list[str]:
    """Make `--profile profiles/slurm` mean the shipped one, unless the folder has its own."""
    words: list[str] = []
    for word in arguments:
        option, _, value = word.partition("=")
        words += [option, value] if option in PROFILE_OPTIONS and value else [word]
    for position in range(1, len(words)):
        shipped = project() / words[position]
        is_profile = words[position - 1] in PROFILE_OPTIONS
        if is_profile and shipped.is_dir() and not Path(words[position]).exists():
            words[position] = str(shipped)
    return words


def check_config_files(arguments: Sequence[str]) -> None:
    """Snakemake reads these before the Snakefile, and meets a bad one with a traceback."""
    from lifeluck.base.yaml_files import load_yaml

    parser = argparse.ArgumentParser(add_help=False, allow_abbrev=False)
    parser.add_argument("--configfile", "--configfiles", nargs="*", action="extend", default=[])
    for path in map(Path, parser.parse_known_args(arguments)[0].configfile):
        if not isinstance(load_yaml(path), dict):
            raise InputError(f"{path}: it holds no settings, such as `seed: 1`")


def environment() -> dict[str, str]:
    """Return the environment for Snakemake, with its caches moved if the home is not writable."""
    cache = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    if os.name == "nt" or _is_writable(cache):
        return dict(os.environ)
    spare = os.path.abspath(".snakemake/cache")
    if not _is_writable(spare):
        spare = tempfile.mkdtemp(prefix="lifeluck-")
    return {"MPLCONFIGDIR": f"{spare}/matplotlib", **os.environ, "XDG_CACHE_HOME": spare}


def _is_writable(folder: str) -> bool:
    try:
        os.makedirs(folder, exist_ok=True)
    except OSError:
        return False
    return os.access(folder, os.W_OK)


def run_workflow(arguments: Sequence[str]) -> int:
    check_config_files(arguments)
    snakefile = ["--snakefile", str(project() / "Snakefile")]
    return _wait_for([*SNAKEMAKE, *snakefile, *_with_shipped_profiles(arguments)])


def _wait_for(command: list[str]) -> int:
    with subprocess.Popen(command, env=environment()) as run:
        try:
            return run.wait()
        except KeyboardInterrupt:  # Snakemake has it too, and is cancelling its jobs
            run.wait()
            return 130


if __name__ == "__main__":  # ./run snakemake comes here
    try:
        check_config_files(sys.argv[1:])
    except InputError as error:
        sys.exit(f"Error: {error}")
    if os.name == "nt":
        sys.exit(_wait_for([*SNAKEMAKE, *sys.argv[1:]]))
    os.execve(sys.executable, [*SNAKEMAKE, *sys.argv[1:]], environment())
