"""What happens before and after a run that builds files. Other commands change nothing."""

import logging
import os
import re
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from lifeluck.base.errors import InputError
from lifeluck.pipeline import integrity, packages
from lifeluck.pipeline import snakemake_internals as internals
from lifeluck.pipeline.closing import closing_summary
from lifeluck.pipeline.console import Console
from lifeluck.pipeline.data import Availability
from lifeluck.pipeline.fingerprints import PACKAGE
from lifeluck.pipeline.plan import Plan

RESULTS = Path("results")
DOWNLOADS = Path("resources")


def checked(function: Callable[..., Any], *arguments: Any, **options: Any) -> Any:
    """Call a function. If the user's input is at fault, stop the run with the message alone."""
    try:
        return function(*arguments, **options)
    except InputError as error:
        print(f"Error: {error}", file=sys.stderr, flush=True)
        os._exit(1)  # Snakemake would add a traceback to any exception


class Run(logging.Handler):
    """Sets damaged results aside before the jobs are chosen, and says so at the end.

    It is a logging handler because Snakemake closes those however a run ends.
    """

    def __init__(self, workflow: Any, plan: Plan, availability: Availability) -> None:
        super().__init__()
        self.workflow = workflow
        self.project = plan.project
        self.is_module = internals.is_module(workflow, plan.project)
        self.summary = partial(closing_summary, plan, availability)
        self.set_aside: dict[Path, Path] = {}
        self.console: Console | None = None

    def start(self) -> None:
        if not internals.builds_files(self.workflow):
            return
        methods = internals.deployment_methods(self.workflow)
        if methods == set():
            checked(packages.check_installed, self.project)
        elif methods == {"conda"}:
            checked(packages.check_conda)
            print(
                "If conda has yet to create the environment, that takes minutes.", file=sys.stderr
            )
        internals.add_handler(self)
        if "--touch" not in sys.argv:
            self.set_aside = integrity.set_aside_damaged(RESULTS)
        # By this event the folder is locked, so no other run is writing in it.
        internals.on_event("RUN_INFO", lambda: integrity.remove_partial_files(RESULTS, DOWNLOADS))
        if not self.is_module:
            terminal = internals.take_over_terminal(self.workflow)
            if terminal is not None:
                self.console = Console(self.summary, *terminal)
                internals.add_handler(self.console)

    def emit(self, record: logging.LogRecord) -> None:
        """Ignore the log: only the end of the run matters here."""

    def close(self) -> None:
        for message in integrity.settle(self.set_aside):
            if self.console is None:
                print(message, file=sys.stderr)
            else:
                self.console.warn(message)
        self.set_aside = {}
        super().close()


def follow(workflow: Any, plan: Plan, availability: Availability) -> None:
    """Arrange for the check of results and the progress bar, should this command build files."""
    if not internals.on_event("WORKFLOW_STARTED", Run(workflow, plan, availability).start):
        print(
            "Warning: with this version of Snakemake, lifeluck cannot check whether results were "
            "damaged after they were made.",
            file=sys.stderr,
        )


def offer_default_target(workflow: Any, rule: str, is_module: bool) -> None:
    """Make `rule` the default target, which `default_target` cannot do from an included file.

    As a module, lifeluck waits until the run starts, so that the user's first rule comes first.
    """
    offer = partial(internals.offer_default_target, workflow, rule)
    if is_module:
        internals.on_event("WORKFLOW_STARTED", offer)
    else:
        offer()


def check_folder() -> None:
    """Stop if the working folder cannot be written to."""
    if not os.access(".", os.W_OK):
        raise InputError(
            f"{Path.cwd()} is read-only, and a run writes its results here. Name another folder "
            "with --directory"
        )


def share_with_jobs(project: Path) -> None:
    """Let jobs start this Python, and find this copy of the package and its profiles."""
    os.environ["LIFELUCK_PROJECT"] = str(project)
    if PACKAGE.parent.name == "src":
        _put_first("PYTHONPATH", PACKAGE.parent)
    if re.search(r"[^\w:./\\-]", sys.executable):
        # Snakemake gives the shell this path unquoted, so a space in it would fail every job.
        _put_first("PATH", Path(sys.executable).parent)
        sys.executable = Path(sys.executable).name


def _put_first(variable: str, folder: Path) -> None:
    others = os.environ.get(variable)
    os.environ[variable] = f"{folder}{os.pathsep}{others}" if others else str(folder)
