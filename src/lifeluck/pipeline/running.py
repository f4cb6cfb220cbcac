"""What happens around a run that builds something. Other commands change nothing."""

import logging
import os
from functools import partial
from pathlib import Path
from typing import Any

from lifeluck.base.errors import InputError
from lifeluck.pipeline import integrity
from lifeluck.pipeline.closing import closing_summary
from lifeluck.pipeline.console import Console
from lifeluck.pipeline.data import Availability
from lifeluck.pipeline.plan import Plan

RESULTS = Path("results")


class Run(logging.Handler):
    """Follows Snakemake's log, as its hooks come too late to affect which jobs run, and are not
    called when there is nothing to do or the workflow is a module."""

    def __init__(self, workflow: Any, plan: Plan, availability: Availability) -> None:
        super().__init__()
        self.workflow, self.logger = workflow, workflow.logger_manager.logger
        self.is_module = not workflow.modifier.is_main_snakefile()
        self.summary = partial(closing_summary, plan, availability)
        self.changed: dict[Path, Path] = {}
        self.console: Console | None = None
        self.is_cleaned = False
        if workflow.is_main_process:
            self.logger.addFilter(self._notice_start)

    def _notice_start(self, record: logging.LogRecord) -> bool:
        builds = not self.workflow.output_settings.dryrun
        if getattr(record, "event", None) == "workflow_started" and builds:
            self.logger.addHandler(self)
            self._calm_down()
        return True

    def _calm_down(self) -> None:
        """Unless the user has chosen what Snakemake prints."""
        chosen = self.workflow.output_settings
        options = ("verbose", "quiet", "printshellcmds", "debug_dag", "show_failed_logs")
        if self.is_module or any(getattr(chosen, option) for option in options):
            return
        for handler in list(self.logger.handlers):
            if handler.name == "DefaultStreamHandler":
                self.logger.removeHandler(handler)
                logs = map(os.path.relpath, self.workflow.logger_manager.get_logfile())
                self.console = Console(self.summary, ", ".join(logs))
                self.logger.addHandler(self.console)

    def emit(self, record: logging.LogRecord) -> None:
        if str(record.msg).startswith("Building DAG") and not self.workflow.touch:
            self.changed |= integrity.set_aside_damaged(RESULTS)
        elif getattr(record, "event", None) == "run_info" and not self.is_cleaned:
            self.is_cleaned = True  # the folder is now locked, so no other run is writing
            integrity.remove_partial_files(RESULTS, Path("resources"))

    def close(self) -> None:
        changed, self.changed = self.changed, {}
        for notice in integrity.settle(changed):
            record = logging.makeLogRecord({"msg": notice, "levelno": logging.WARNING})
            (self.console or logging.StreamHandler()).handle(record)
        super().close()


def check_folder() -> None:
    if not os.access(".", os.W_OK):
        raise InputError(
            f"{Path.cwd()} is read-only, and a run writes its results here. Name another folder "
            "with --directory"
        )


def offer_default(workflow: Any, rule: str) -> None:
    """`default_target: True` would override the first rule of a workflow that uses this module."""
    if workflow.default_target is None:
        workflow.default_target = rule if workflow.modifier.is_main_snakefile() else _Fallback(rule)


class _Fallback(str):
    """A default target that gives way to the next rule, as Snakemake takes it for none yet."""

    def __bool__(self) -> bool:
        return False
