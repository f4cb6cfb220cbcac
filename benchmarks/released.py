"""Today's code beside the last release, which is taken from git, in one run."""

import os
import pickle
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from measuring import FINDER, ROOT, duration, kept_records, source_path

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


def library() -> Iterator[tuple[str, str]]:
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
            runs = [
                float(
                    subprocess.check_output([sys.executable, "-c", code], env=_environment(project))
                )
                for project in (old, ROOT) * 3  # in turn, so that a busy spell hits both
            ]
            before, now = min(runs[::2]), min(runs[1::2])
            yield task, f"{before / now:.1f}× as fast ({duration(now)} against {duration(before)})"


def build(project: Path, folder: Path, *targets: str) -> tuple[float, float]:
    """Wall and CPU seconds of a run on two cores."""
    folder.mkdir(exist_ok=True)
    command = [sys.executable, "-m", "snakemake", "-s", project / "Snakefile", "--cores", "2"]
    environment = _environment(project)
    used, start = resource.getrusage(resource.RUSAGE_CHILDREN), time.monotonic()
    done = subprocess.run([*command, *targets], cwd=folder, env=environment, capture_output=True)
    if done.returncode:
        raise ll.InputError(done.stderr.decode()[-2000:])
    now = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.monotonic() - start, sum(now[:2]) - sum(used[:2])


def workflow() -> Iterator[tuple[str, str]]:
    with checkout() as old:
        first = old / "first"
        before, cpu = build(old, first)
        yield "The release's default target, cold", f"{before:.0f} s, {cpu:.0f} CPU s"
        files = [path.relative_to(first) for path in first.glob("results/**/*.*")]
        same = [str(path) for path in files if "_work" not in path.parts]
        for task, targets in (
            (f"The same {len(same)} files today", same),
            ("Today's default target", []),
        ):
            folder = old / str(len(targets))
            now, cpu = build(ROOT, folder, *targets)
            yield task, f"{now / before:.2f} of that time ({now:.0f} s, {cpu:.0f} CPU s)"
        yield "Again, with nothing to do", f"{build(ROOT, folder)[0]:.1f} s"
