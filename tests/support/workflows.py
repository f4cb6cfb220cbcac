"""Run the workflow in a folder of its own, without the databases and without a network."""

import os
import re
import subprocess
import sys

import yaml

from lifeluck.pipeline.settings import merged
from support import ROOT

OFFLINE = {"data_dirs": [], "download": {"enabled": False}}
SMALL = {"sources": {"simulated": {"simulate": 16}}}
STUDIES = ("hernandez2024", "varas2022", "all_species")
# Rough pictures and few resamples, in every study
QUICK = SMALL | {
    "figures": {"formats": ["png"], "dpi": 50},
    "studies": {name: {"bootstrap": 100} for name in STUDIES},
}
SNAKEMAKE = "import gc; gc.disable(); from snakemake.cli import main; main()"  # starts sooner
LUCK = "results/demo/tables/luck.csv"
ENVIRONMENT = {name: value for name, value in os.environ.items() if name != "LIFELUCK_DATA"} | {
    "NO_PROXY": "127.0.0.1"
}


def configure(folder, *changes):
    folder.mkdir(parents=True, exist_ok=True)
    config = OFFLINE
    for change in changes:
        config = merged(config, change)
    (folder / "config.yaml").write_text(yaml.safe_dump(config))
    return folder


def command(*arguments, project=ROOT, cores=2):
    return [
        sys.executable,
        *("-c", SNAKEMAKE),
        "-s",
        str(project / "Snakefile"),
        "--cores",
        str(cores),
        *map(str, arguments),
    ]


def execute(folder, words, succeeds=True, **options):
    """Everything that a command printed."""
    options = {"env": ENVIRONMENT, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT} | options
    done = subprocess.run(words, cwd=folder, encoding="utf-8", timeout=800, **options)
    assert (done.returncode == 0) == succeeds, done.stdout[-4000:]
    return done.stdout


def snakemake(folder, *arguments, succeeds=True, project=ROOT, cores=2, **options):
    return execute(folder, command(*arguments, project=project, cores=cores), succeeds, **options)


def planned(folder, *arguments, **options):
    """The rules that a run would start."""
    output = snakemake(folder, "--dry-run", *arguments, **options)
    return set(re.findall(r"^(?:local)?(?:rule|checkpoint) (\S+):$", output, re.MULTILINE))
