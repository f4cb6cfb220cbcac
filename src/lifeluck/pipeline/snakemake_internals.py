"""The few things that lifeluck needs from Snakemake and that have no documented route.

No other module reaches into Snakemake. If a new version moves one of these things, the function
here returns its fallback, and the run goes on as plain Snakemake would.
tests/pipeline/test_snakemake_internals.py fails when that happens.
"""

import logging
import os
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Any

# With any of these options, the user has chosen what Snakemake prints.
PRINTING_OPTIONS = ("verbose", "quiet", "printshellcmds", "debug_dag", "show_failed_logs")


def _falls_back_to(fallback: Any) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    """Make a function return `fallback` if Snakemake lacks something that the function uses."""

    def decorate(function: Callable[..., Any]) -> Callable[..., Any]:
        @wraps(function)
        def guarded(*arguments: Any) -> Any:
            try:
                return function(*arguments)
            except (AttributeError, ImportError, TypeError):
                return fallback

        return guarded

    return decorate


@_falls_back_to(False)
def is_module(workflow: Any, project: Path) -> bool:
    """Return True if lifeluck's rules are being used by another Snakefile."""
    return Path(workflow.main_snakefile).resolve() != (project / "Snakefile").resolve()


@_falls_back_to(())
def targets(workflow: Any) -> tuple[str, ...]:
    """Return the rules and files that the command asks for. The default target is not listed."""
    named = [Path(os.path.relpath(target)).as_posix() for target in workflow.dag_settings.targets]
    on_a_node = [job.rulename for job in workflow.dag_settings.target_jobs]
    return tuple(sorted(named + on_a_node))


@_falls_back_to(False)
def builds_files(workflow: Any) -> bool:
    """Return True in a user's own run, and False in a dry run or in a job on a cluster's node."""
    return workflow.is_main_process and not workflow.output_settings.dryrun


@_falls_back_to(None)
def deployment_methods(workflow: Any) -> set[str] | None:
    """Return what `--sdm` names, such as "conda". With none, jobs use Snakemake's own Python."""
    return {method.name.lower() for method in workflow.deployment_settings.deployment_method}


@_falls_back_to(False)
def on_event(event: str, action: Callable[[], None]) -> bool:
    """Call `action` the first time that Snakemake logs an event. Return True if that is set up.

    Snakemake's `onstart` hook comes too late to affect which jobs run. It is also skipped when
    there is nothing to do, and in a module.
    """
    from snakemake.logging import logger
    from snakemake_interface_logger_plugins.common import LogEvent

    awaited = getattr(LogEvent, event)
    has_happened = False

    def watch(record: logging.LogRecord) -> bool:
        nonlocal has_happened
        if getattr(record, "event", None) == awaited and not has_happened:
            has_happened = True
            action()
        return True

    logger.addFilter(watch)
    return True


@_falls_back_to(None)
def add_handler(handler: logging.Handler) -> None:
    """Send Snakemake's log to a handler, which Snakemake closes at the end of the run."""
    from snakemake.logging import logger

    logger.addHandler(handler)


@_falls_back_to(None)
def take_over_terminal(workflow: Any) -> tuple[str, str] | None:
    """Stop Snakemake from printing, unless the user has chosen what it prints.

    If it has been stopped, return the path of its own log, and the message with which it says
    that there is nothing to do.
    """
    from snakemake.common import NOTHING_TO_BE_DONE_MSG
    from snakemake.logging import logger

    if any(getattr(workflow.output_settings, option) for option in PRINTING_OPTIONS):
        return None
    log = ", ".join(os.path.relpath(path) for path in workflow.logger_manager.get_logfile())
    for handler in logger.handlers:
        if handler.name == "DefaultStreamHandler":
            logger.removeHandler(handler)
            return log, NOTHING_TO_BE_DONE_MSG
    return None


@_falls_back_to(None)
def offer_default_target(workflow: Any, rule: str) -> None:
    """Make `rule` the default target, unless there is one."""
    if workflow.default_target is None:
        workflow.default_target = rule
