"""Whole studies of simulated models, with what each job used beside what it asked for."""

import re
import tempfile
from collections.abc import Iterator
from pathlib import Path

import yaml
from measuring import ROOT, Rows
from released import build

from lifeluck.sources import store
from lifeluck.sources.simulated import simulate

ASKED = re.compile(r"\n    log: (\S+)\n(?:    .*\n)*?    resources: (.*)")
USED = re.compile(r"done: ([\d.]+) CPU seconds, (\d+) MB")


def jobs(folder: Path) -> Iterator[tuple[str, float, float]]:
    """Yield each job's log, and the shares of its time and memory that it used."""
    last_run = max(folder.glob(".snakemake/log/*")).read_text()
    for log, resources in ASKED.findall(last_run):
        asked = dict(re.findall(r"(\w+)=(\d+)", resources))
        used = USED.search((folder / log).read_text())
        if used:
            share_of_time = float(used[1]) / 60 / int(asked["runtime"])
            share_of_memory = int(used[2]) / int(asked["mem_mb"])
            yield log, share_of_time, share_of_memory


def prepare(folder: Path, models: int, with_species: bool) -> None:
    """Set up a study like the main one, with all its variants."""
    records = simulate(models // 2, seed=1)[:models]
    assert len(records) == models
    if not with_species:
        for record in records:
            del record.metadata["species"]
    store.save_records(records, folder / "simulated models.zip")
    study = {"like": "hernandez2024", "sources": ["simulated models.zip"], "tree": None}
    (folder / "config.yaml").write_text(yaml.safe_dump({"studies": {"large": study}}))


def study(models: int, with_species: bool) -> tuple[float, str]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        prepare(folder, models, with_species)
        _, cpu = build(ROOT, folder, "large")
        _, times, memories = zip(*jobs(folder), strict=True)
        kept = int((folder / "results/_work/large/count.txt").read_text())
        page = (folder / "results/large/explorer.html").stat().st_size / 1e6
    return cpu, (
        f"{kept:,} kept; {cpu:.0f} CPU s; no job used over {max(memories):.0%} of its memory or "
        f"{max(times):.0%} of its time; the explorer is {page:.0f} MB"
    )


def studies() -> Rows:
    first, result = study(13_000, True)
    yield "A study of 13,000 simulated models", result
    for with_species in (True, False):
        cpu, result = study(130_000, with_species)
        task = "130,000" if with_species else "130,000, without species"
        yield task, f"{cpu / first:.1f}× the CPU time: {result}"
