"""These fail when a new Snakemake moves something that lifeluck reaches for."""

import json
import logging
import sys

import pytest
from support.workflows import execute

from lifeluck.pipeline import snakemake_internals as internals

SNAKEFILE = """
import json, logging
from pathlib import Path
from lifeluck.pipeline import snakemake_internals as internals

seen = {"messages": []}
seen["module"] = [internals.is_module(workflow, Path(folder)) for folder in (".", "..")]

class Listener(logging.Handler):
    def emit(self, record):
        seen["messages"].append(record.getMessage())

    def close(self):
        Path("seen.json").write_text(json.dumps(seen))

def start():
    seen["methods"] = sorted(internals.deployment_methods(workflow))
    seen["targets"] = internals.targets(workflow)
    seen["builds"] = internals.builds_files(workflow)
    seen["terminal"] = internals.take_over_terminal(workflow)
    internals.add_handler(Listener())
    Path("made").touch()  # in time to leave nothing to do

internals.on_event("WORKFLOW_STARTED", start)

rule:
    output: "made"
    shell: "exit 1"
"""


def test_the_installed_snakemake_has_all_that_is_used(tmp_path):
    (tmp_path / "Snakefile").write_text(SNAKEFILE)
    command = [sys.executable, "-m", "snakemake", "--cores", "1", "./made", "--sdm", "env-modules"]
    printed = execute(tmp_path, command)
    seen = json.loads((tmp_path / "seen.json").read_text())
    log, up_to_date = seen["terminal"]
    assert (seen["targets"], seen["module"], seen["builds"]) == (["made"], [False, True], True)
    assert up_to_date in seen["messages"] and up_to_date in (tmp_path / log).read_text()
    assert up_to_date not in printed and seen["methods"] == ["env_modules"]


@pytest.mark.parametrize("name", ["targets", "builds_files", "take_over_terminal"])
def test_a_snakemake_that_lacks_them_runs_plainly(name):
    handlers = list(logging.getLogger("snakemake.logging").handlers)
    assert not getattr(internals, name)(object())
    assert not internals.on_event("AN_EVENT_THAT_HAS_GONE", print)
    assert logging.getLogger("snakemake.logging").handlers == handlers
