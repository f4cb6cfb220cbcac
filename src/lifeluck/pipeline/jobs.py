"""The frame of every job: a log, bad input without a traceback, and checksums of its output."""

import logging
import os
import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from lifeluck.base.errors import InputError
from lifeluck.pipeline import integrity

logger = logging.getLogger("lifeluck")


@contextmanager
def job(logs: Iterable[str], outputs: Iterable[str]) -> Iterator[None]:
    terminal = logging.StreamHandler()
    terminal.setLevel(logging.WARNING)
    logger.addHandler(terminal)
    for log in logs:
        logger.addHandler(logging.FileHandler(log, "w", "utf-8"))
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
        logger.error("Error: %s", error)
        sys.exit(1)
    except Exception:
        logger.exception("This is a fault in lifeluck. Please report it, with this log.")
        sys.exit(1)
    logger.info("done: %.1f CPU seconds, %s MB at most", time.process_time(), peak_megabytes())


def peak_megabytes() -> int | None:
    """This process's own. `getrusage` would count the parent's at the time of the fork."""
    try:
        status = Path("/proc/self/status").read_text()
    except OSError:
        return None
    return int(status.partition("VmHWM:")[2].split()[0]) // 1024 if "VmHWM:" in status else None
