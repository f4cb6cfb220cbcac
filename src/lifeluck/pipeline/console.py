"""A calm run: a progress bar and a closing summary in place of Snakemake's account of each job.

This is a logging handler that the Snakefile installs. A logger plugin would have to be installed
as a package of its own and be named in every command or profile, and would silence dry runs too.
"""

import logging
import os
import sys
import time
from collections.abc import Callable, Iterable
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from lifeluck.pipeline.jobs import DONE, ERROR, QUIET, WARNING

MOST_WARNINGS = 60
CAUSE_LINES = 8


class Console(logging.Handler):
    """Shows the events that Snakemake logs.

    `summary(jobs, seconds)` gives the last lines of a run that succeeds. `log` is the path of
    Snakemake's own log, and `up_to_date` is what it logs when there is nothing to do.
    """

    def __init__(
        self, summary: Callable[[int, float], Iterable[str]], log: str, up_to_date: str
    ) -> None:
        super().__init__(logging.INFO)
        self.summary = summary
        self.log = log
        self.up_to_date = up_to_date
        self.start = time.monotonic()
        self.running: dict[int, Any] = {}
        self.failed: dict[tuple[str, ...], Any] = {}  # by output, as a retry may still make it
        self.errors: list[str] = []
        self.last_error: dict[int, str] = {}  # what Snakemake said just before each failure
        self.warnings: set[str] = set()
        self.done = 0
        self.tenths = 0  # how far the run had got when progress was last printed
        self.bar: Any = None
        self.is_finished = False
        self.is_closed = False
        os.environ[QUIET] = "1"

    def emit(self, record: Any) -> None:
        event = getattr(record, "event", None)
        message = record.getMessage()
        if event == "job_info":
            self.running[record.jobid] = record
            if self.bar is not None:
                self.bar.set_postfix_str(_name(record))
        elif event == "job_finished" and record.job_id in self.running:
            job = self.running.pop(record.job_id)
            self.failed.pop(tuple(job.output), None)
            for line in _log_of(job).splitlines():
                if line.startswith(WARNING):
                    self.warn(line)
        elif event == "job_error":
            self.failed[tuple(record.output)] = record
            self.last_error[record.jobid] = self.errors[-1] if self.errors else ""
        elif event == "run_info" and hasattr(record, "stats"):
            self._progress(0, record.stats["total"])
        elif event == "progress":
            self._progress(record.done, record.total)
        elif record.levelno >= logging.ERROR:
            self.errors.append(message.strip())
        elif record.levelno >= logging.WARNING:
            self.warn(message)
        elif message == self.up_to_date:
            self.is_finished = True

    def _say(self, text: str) -> None:
        if self.bar is None:
            print(text, file=sys.stderr, flush=True)
        else:
            self.bar.write(text, sys.stderr)

    def warn(self, text: str) -> None:
        """Print a warning, unless it has been printed or there have been too many."""
        if text not in self.warnings:
            self.warnings.add(text)
            if len(self.warnings) < MOST_WARNINGS:
                self._say(text)
            elif len(self.warnings) == MOST_WARNINGS:
                self._say("There are more warnings, in logs/.")

    def _progress(self, done: int, total: int) -> None:
        self.done = done
        self.is_finished = done == total
        if sys.stderr.isatty() and find_spec("tqdm"):  # a user's own Snakemake may lack it
            if self.bar is None:
                from tqdm import tqdm

                layout = "{percentage:3.0f}% |{bar:30}| {n} of {total} jobs, {elapsed}{postfix}"
                self.bar = tqdm(total=total, bar_format=layout, leave=False, dynamic_ncols=True)
            self.bar.total = total
            self.bar.n = done
            self.bar.refresh()
        elif not done or 10 * done // total > self.tenths:
            self.tenths = 10 * done // total
            self._say(f"{done} of {total} jobs done")

    def close(self) -> None:
        if self.is_closed:
            return
        self.is_closed = True
        if self.bar is not None:
            self.bar.close()
            self.bar = None
        if self.is_finished and not self.failed:
            lines = self.summary(self.done, time.monotonic() - self.start)
        else:
            lines = self._explain_failure()
        self._say("\n".join(["", *lines]))
        super().close()

    def _explain_failure(self) -> list[str]:
        whole = f"Snakemake's log: {self.log}"
        if not self.failed:
            causes = self.errors[-1:] or ["It was stopped. Run it again to go on from here."]
            return ["The run did not finish.", *causes, whole]
        first, *others = self.failed.values()
        lines = []
        if others:
            lines.append(f"{len(others) + 1} jobs failed, and this is the first. {whole}")
        lines.append(f"The run failed in {_name(self.running.get(first.jobid, first))}.")
        snakemake_says = getattr(first, "rule_msg", "") or self.last_error[first.jobid]
        lines += _cause(_log_of(first), snakemake_says)
        return [*lines, f"Its log: {', '.join(first.log) or self.log}"]


def _cause(log: str, snakemake_says: str) -> list[str]:
    """Say why a job failed, from how far its log got."""
    _, mark, message = log.partition(ERROR)
    if mark:
        return _shortened(mark + message)
    if not log:
        verdict = "Its script never started."
    elif log.splitlines()[-1].startswith(DONE):
        verdict = "Its script finished, but Snakemake did not accept the result."
    elif "Fatal Python error" in log:
        verdict = "Python crashed. The log says where."
    else:
        verdict = "It was killed while it ran, perhaps for using too much memory or time."
    return [verdict, *_shortened(snakemake_says)]


def _shortened(text: str) -> list[str]:
    """Return the lines of a message. Of a traceback, keep the start and the cause at its end."""
    lines = text.strip().splitlines()
    if len(lines) > CAUSE_LINES:
        return [lines[0], "...", *lines[2 - CAUSE_LINES :]]
    return lines


def _name(job: Any) -> str:
    wildcards = getattr(job, "wildcards", {})
    for key in ("study", "source", "file"):
        if key in wildcards:
            return f"{job.rule_name} ({wildcards[key]})"
    return job.rule_name


def _log_of(job: Any) -> str:
    with suppress(OSError, IndexError):
        return Path(job.log[0]).read_text("utf-8", "replace")
    return ""
