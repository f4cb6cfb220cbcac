"""Timing and memory, and the lines of the report."""

import resource
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path

from lifeluck.papers.catalogue import papers
from lifeluck.pipeline import data, settings
from lifeluck.pipeline.records import fetched_records
from lifeluck.screening.funnel import screen
from lifeluck.screening.settings import Screening
from lifeluck.sources.record import Record

Rows = Iterator[tuple[str, str]]  # each a task and its result

ROOT = Path(__file__).parents[1]
CONFIG = settings.resolve({}, ROOT, papers())
FINDER = data.finder(CONFIG["data_dirs"], CONFIG["download"])


def seconds(work: Callable[[], object], repeats: int = 3) -> float:
    """Return the least CPU time of several runs."""
    times = []
    for _ in range(repeats):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def in_new_process(code: str) -> str:
    """Return the CPU seconds and peak memory of some code on its own, with its imports."""
    ending = (
        "\nimport time; from lifeluck.pipeline.jobs import peak_megabytes"
        "\nprint(f'{time.process_time():.1f} s, {peak_megabytes()} MB')"
    )
    return subprocess.check_output([sys.executable, "-c", code + ending], text=True).strip()


def children_seconds() -> float:
    """Return the CPU time of all the processes that this one has started and that have ended."""
    used = resource.getrusage(resource.RUSAGE_CHILDREN)
    return used.ru_utime + used.ru_stime


def duration(time: float) -> str:
    return f"{1000 * time:.3g} ms" if time < 0.9995 else f"{time:.3g} s"


def speedup(task: str, ours: float, theirs: float) -> tuple[str, str]:
    return task, f"{theirs / ours:.0f}× faster ({duration(ours)} against {duration(theirs)})"


def source_path(name: str) -> Path:
    source = CONFIG["sources"][name]
    paths = [FINDER.fetch(pinned) for pinned in data.pinned_files(source)]
    return paths[0].parent if "folder" in source else paths[0]


@cache
def kept_records() -> list[Record]:
    """Return the records that the main study keeps."""
    study = CONFIG["studies"]["hernandez2024"]
    records = []
    for name in study["sources"]:
        records += fetched_records(name, CONFIG["sources"][name], FINDER)
    return screen(records, Screening(**study["screening"])).kept
