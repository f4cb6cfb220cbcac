"""What a job gains by not looking for garbage as it exits."""

import subprocess
import sys

from measuring import Rows, children_seconds

IMPORTS = "import gc, lifeluck.questions.table"


def short_job() -> Rows:
    with_freeze, without = [], []
    for _ in range(10):  # in turn, so that a busy spell hits both
        with_freeze.append(_seconds(f"{IMPORTS}; gc.freeze()"))
        without.append(_seconds(IMPORTS))
    ours, usual = min(with_freeze), min(without)
    yield (
        "A job that only imports the engine, with `gc.freeze` at its end",
        f"{ours / usual:.2f} of the time without it ({ours:.2f} s against {usual:.2f} s)",
    )


def _seconds(code: str) -> float:
    """Return the CPU time of a new process, from its start to its exit."""
    used_before = children_seconds()
    subprocess.run([sys.executable, "-c", code], check=True)
    return children_seconds() - used_before
