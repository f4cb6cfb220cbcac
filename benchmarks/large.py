"""Whole studies of simulated models, with what each job used beside what it asked for."""

import re
import tempfile
from collections.abc import Iterator
from pathlib import Path

import yaml
from measuring import ROOT
from released import build

from lifeluck.sources import store
from lifeluck.sources.simulated import simulate

ASKED = re.compile(r"\n    log: (\S+)\n(?:    .*\n)*?    resources: (.*)")
USED = re.compile(r"done: ([\d.]+) CPU seconds, (\d+) MB")


def jobs(folder: Path) -> Iterator[tuple[str, float, float]]:
    """Each job's log, and the shares of its time and memory that it used."""
    for log, resources in ASKED.findall(max(folder.glob(".snakemake/log/*")).read_text()):
        asked = dict(re.findall(r"(\w+)=(\d+)", resources))
        used = USED.search((folder / log).read_text())
        if used:
            yield (
                log,
                float(used[1]) / 60 / int(asked["runtime"]),
                int(used[2]) / int(asked["mem_mb"]),
            )


def prepare(folder: Path, models: int, with_species: bool) -> None:
    """A study like the main one, with all its variants."""
    records = simulate(models // 2, seed=1)[:models]
    assert len(records) == models
    for record in records if not with_species else ():
        del record.metadata["species"]
    store.save_records(records, folder / "simulated models.zip")
    study = {"like": "hernandez2024", "sources": ["simulated models.zip"], "tree": None}
    (folder / "config.yaml").write_text(yaml.safe_dump({"studies": {"large": study}}))


def study(models: int, with_species: bool) -> tuple[float, str]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        prepare(folder, models, with_species)
        _, cpu = build(ROOT, folder, "large")
        _, time, memory = (max(column) for column in zip(*jobs(folder), strict=True))
        kept = int((folder / "results/_work/large/count.txt").read_text())
        page = (folder / "results/large/explorer.html").stat().st_size / 1e6
    return cpu, (
        f"{kept:,} kept; {cpu:.0f} CPU s; no job used over {memory:.0%} of its memory or "
        f"{time:.0%} of its time; the explorer is {page:.0f} MB"
    )


def studies() -> Iterator[tuple[str, str]]:
    first, result = study(13_000, True)
    yield "A study of 13,000 simulated models", result
    for with_species in (True, False):
        cpu, result = study(130_000, with_species)
        task = "130,000" if with_species else "130,000, without species"
        yield task, f"{cpu / first:.1f}× the CPU time: {result}"
