"""The frame of every job: a log, bad input without a traceback, and checksums of its output.

Scripts import the rest of the package inside this frame, so that a failed import is logged too.
"""

import faulthandler
import gc
import logging
import os
import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from lifeluck.base.errors import InputError
from lifeluck.pipeline import integrity

ERROR, WARNING = "Error: ", "Warning: "
DONE = "done: "
QUIET = "LIFELUCK_QUIET_JOBS"  # set while the run itself shows what the logs say
logger = logging.getLogger("lifeluck")


class _Marked(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        marks = {logging.ERROR: ERROR, logging.WARNING: WARNING}
        return marks.get(record.levelno, "") + super().format(record)


@contextmanager
def job(logs: Iterable[str], outputs: Iterable[str]) -> Iterator[None]:
    """Run a script's work with these log files, and record the checksums of its outputs."""
    terminal = logging.StreamHandler()
    terminal.setLevel(logging.CRITICAL if os.environ.get(QUIET) else logging.WARNING)
    files = [logging.FileHandler(log, "w", "utf-8") for log in logs]
    for file in files:
        faulthandler.enable(file.stream or sys.stderr)  # a crash in compiled code is logged too
    handlers: list[logging.Handler] = [terminal, *files]
    for handler in handlers:
        handler.setFormatter(_Marked())
        logger.addHandler(handler)
    logger.setLevel(logging.INFO)
    logging.raiseExceptions = False  # a full disk is reported by the write that matters
    logger.info("BLAS threads: %s", os.environ.get("OMP_NUM_THREADS", "not limited"))
    paths = [Path(output) for output in outputs]
    try:
        for path in paths:
            integrity.forget(path)
        yield
        for path in paths:
            integrity.record(path)
    except InputError as error:
        logger.error("%s", error)
        sys.exit(1)
    except MemoryError:
        logger.error("The job ran out of memory.")
        sys.exit(1)
    except ImportError as error:
        logger.info("The import failed here:", exc_info=True)
        logger.error(
            "The Python in %s cannot import a package: %s\n"
            "`./run snakemake --cores 2` and `snakemake --cores 2 --sdm conda` install their own.",
            sys.prefix,
            error,
        )
        sys.exit(1)
    except Exception:
        logger.exception("This is a fault in lifeluck. Please report it, with this log.")
        sys.exit(1)
    logger.info(DONE + "%.1f CPU seconds, %s MB at most", time.process_time(), peak_megabytes())
    gc.freeze()  # or Python would look for garbage as it exits; docs/benchmarks.md has the gain


def peak_megabytes() -> int | None:
    """Return this process's peak memory, on Linux. `getrusage` would count its parent's too."""
    try:
        status = Path("/proc/self/status").read_text()
    except OSError:
        return None
    for line in status.splitlines():
        if line.startswith("VmHWM:"):
            return int(line.split()[1]) // 1024
    return None
