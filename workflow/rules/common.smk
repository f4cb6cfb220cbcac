# The settings, the plan, and the few helpers that rules share. The logic is in lifeluck.pipeline.

import re
import sys
from pathlib import Path

PROJECT = Path(str(workflow.current_basedir)).parents[1].resolve()
ENVIRONMENT = str(PROJECT / "envs/environment.yaml")

# The code beside this workflow is used, installed or not.
if (PROJECT / "src/lifeluck").is_dir():
    sys.path.insert(0, str(PROJECT / "src"))

from lifeluck.base.yaml_files import load_yaml
from lifeluck.papers.catalogue import papers
from lifeluck.pipeline import (
    data,
    fingerprints,
    paths,
    running,
    settings,
    snakemake_internals,
    stored,
)
from lifeluck.pipeline import report as entries
from lifeluck.pipeline.paths import table
from lifeluck.pipeline.plan import Plan
from lifeluck.pipeline.resources import batch_needs, needs
from lifeluck.pipeline.running import checked


def of_study(function, *arguments, **options):
    """Return an input or parameter that depends on the job's study."""
    return lambda wildcards: checked(function, wildcards.study, *arguments, **options)


def setting(key):
    return lambda wildcards: PLAN.studies[wildcards.study][key]


def one_of(names):
    """Return a wildcard constraint that matches just these names."""
    return "|".join(map(re.escape, names)) or "(?!)"


def fingerprint(script, *modules):
    """As a parameter, this reruns a job when its script or anything that it imports changes."""
    return lambda wildcards: fingerprints.fingerprint(PROJECT / f"scripts/{script}.py", *modules)


def tables(*names, study=""):
    """Return result tables by name, the smaller ones with a place in the report."""
    files = {name: table(name, study or paths.STUDY) for name in names}
    return files | {
        name: report(file, **entries.table_entry(PLAN, name, study))
        for name, file in files.items()
        if entries.shows_table(name, study)
    }


def gathered(name):
    """Return the parts of a table, which are known once screening has said how many models are kept."""
    return lambda wildcards: paths.batches(
        name,
        wildcards.study,
        int(Path(checkpoints.count_kept.get(**wildcards).output[0]).read_text()),
        SETTINGS["batch_size"],
    )


def by_content(files):
    """As a parameter, this reruns a job when a user's input changes, whatever its date."""
    return lambda wildcards: data.digest(files(wildcards))


def requested():
    """Return the command's targets. Those of a workflow that uses this module are not ours."""
    return () if IS_MODULE else snakemake_internals.targets(workflow)


# The shipped config.yaml gives the defaults; one in the working folder changes them.
if Path("config.yaml").exists() and checked(load_yaml, Path("config.yaml")):

    configfile: "config.yaml"


checked(running.check_folder)
running.share_with_jobs(PROJECT)
SETTINGS = checked(settings.resolve, config, PROJECT, papers())
SOURCES = SETTINGS["sources"]
AVAILABILITY = data.Availability(SETTINGS)
IS_MODULE = snakemake_internals.is_module(workflow, PROJECT)
PLAN = Plan(SETTINGS, papers(), AVAILABILITY, PROJECT, requested)
running.follow(workflow, PLAN, AVAILABILITY)


wildcard_constraints:
    study=one_of(PLAN.names),
    start=r"\d+",
    stop=r"\d+",
