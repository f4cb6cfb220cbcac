"""Today's code beside the last release, which is taken from git, in one run."""

import os
import pickle
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from measuring import FINDER, ROOT, Rows, children_seconds, duration, kept_records, source_path

import lifeluck as ll

RELEASE = "adef60a"
PREPARE = """
import pickle, time
import lifeluck as ll
models = [ll.Model(*parts) for parts in pickle.load(open({matrices!r}, "rb"))]
one = next(model for model in models if model.n_stages == 5)
times = []
for _ in range({repeats}):
    start = time.process_time()
    {work}
    times.append(time.process_time() - start)
print(min(times))
"""


@contextmanager
def checkout() -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as folder:
        archive = subprocess.check_output(["git", "-C", ROOT, "archive", RELEASE])
        subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
        yield Path(folder)


def _environment(project: Path) -> dict[str, str]:
    subprocess.run([sys.executable, "-m", "compileall", "-q", project / "src"], check=True)
    data = os.pathsep.join(str(folder.resolve()) for folder in FINDER.folders)
    return os.environ | {"PYTHONPATH": str(project / "src"), "LIFELUCK_DATA": data}


def library() -> Rows:
    models = [record.model() for record in kept_records() if not record.recipe]
    database = str(source_path("COMPADRE_v.6.23.5.0"))
    tasks = {
        f"`luck_table` on {len(models):,} matrices": ("ll.luck_table(models)", 7),
        "`luck_table` on one matrix of five stages": ("ll.luck_table([one])", 200),
        "`read` on COMPADRE 6.23.5.0": (f"ll.read({database!r})", 3),
    }
    with checkout() as old:
        matrices = old / "matrices"
        matrices.write_bytes(pickle.dumps([(m.U, m.F, m.interval) for m in models]))
        for task, (work, repeats) in tasks.items():
            code = PREPARE.format(matrices=str(matrices), work=work, repeats=repeats)
            times: dict[Path, list[float]] = {old: [], ROOT: []}
            for _ in range(3):
                for project in times:  # in turn, so that a busy spell hits both
                    command = [sys.executable, "-c", code]
                    printed = subprocess.check_output(command, env=_environment(project))
                    times[project].append(float(printed))
            before = min(times[old])
            now = min(times[ROOT])
            yield task, f"{before / now:.1f}× as fast ({duration(now)} against {duration(before)})"


def build(project: Path, folder: Path, *targets: str) -> tuple[float, float]:
    """Return the wall and CPU seconds of a run on two cores."""
    folder.mkdir(exist_ok=True)
    command = [sys.executable, "-m", "snakemake", "-s", project / "Snakefile", "--cores", "2"]
    environment = _environment(project)
    used_before = children_seconds()
    start = time.monotonic()
    done = subprocess.run([*command, *targets], cwd=folder, env=environment, capture_output=True)
    if done.returncode:
        raise ll.InputError(done.stderr.decode()[-2000:])
    return time.monotonic() - start, children_seconds() - used_before


def workflow() -> Rows:
    with checkout() as old:
        first = old / "first"
        before, cpu = build(old, first)
        yield "The release's default target, cold", f"{before:.0f} s, {cpu:.0f} CPU s"

        folder = old / "today"
        now, cpu = build(ROOT, folder)
        yield (
            "Today's default target",
            f"{now / before:.2f} of that time ({now:.0f} s, {cpu:.0f} CPU s)",
        )
        again, _ = build(ROOT, folder)
        yield "Again, with nothing to do", f"{again:.1f} s"

        files = [path.relative_to(first) for path in first.glob("results/**/*.*")]
        same = [str(path) for path in files if "_work" not in path.parts]
        now, cpu = build(ROOT, old / "same", *same)
        yield (
            f"The same {len(same)} files today",
            f"{now / before:.2f} of that time ({now:.0f} s, {cpu:.0f} CPU s)",
        )
