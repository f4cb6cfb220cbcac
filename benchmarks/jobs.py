"""What a job gains by collecting garbage less often than Python would."""

import subprocess
import sys
import tempfile

from measuring import Rows, children_seconds

SCRIPT = """
from contextlib import nullcontext
from lifeluck.pipeline.jobs import job

with {frame}:
    from lifeluck.plots import style

    for number in range({figures}):
        style.render(lambda: style.panels(2, 3, 4)[0], ["figure.png", "figure.pdf"])
"""
WITH_SETTING = "job([], [])"
WITHOUT = "nullcontext()"


def garbage() -> Rows:
    for task, figures in (("A job that only starts", 0), ("A job that draws ten figures", 10)):
        times: dict[str, list[float]] = {WITH_SETTING: [], WITHOUT: []}
        for _ in range(3):
            for frame in times:  # in turn, so that a busy spell hits both
                times[frame].append(_seconds(SCRIPT.format(frame=frame, figures=figures)))
        ours = min(times[WITH_SETTING])
        usual = min(times[WITHOUT])
        yield (
            f"{task}, with less garbage collection",
            f"{ours / usual:.2f} of the time ({ours:.2f} s against {usual:.2f} s)",
        )


def _seconds(code: str) -> float:
    """Return the CPU time of a new process, from its start to its exit."""
    used_before = children_seconds()
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run([sys.executable, "-c", code], cwd=folder, check=True)
    return children_seconds() - used_before
