"""The worked examples' tables, each computed once, and field files with known answers."""

import tempfile
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from lifeluck.base.tidy import read_table, write_table
from lifeluck.papers.cases import case_tables, load_parameters
from lifeluck.papers.catalogue import papers
from lifeluck.pipeline.records import own_records
from lifeluck.sources import store
from support import SHARED

CASES = {
    case.name: case.module.with_suffix(".yaml") for held in papers().values() for case in held.cases
}
SOURCES = {"hadza": "hadza_life_table.csv"}
ONE_PROCESS = pytest.mark.xdist_group("cases")
_FOLDER = tempfile.TemporaryDirectory()


def _shared(name):
    if not (SHARED / "data" / name).exists():
        pytest.skip("needs the databases and field data in ../shared")
    return SHARED / "data" / name


@cache
def saved(source):
    path, file = Path(_FOLDER.name) / source, _shared(SOURCES.get(source, f"{source}.RData"))
    store.save_records(own_records(source, {"path": file}, 0), path)
    return path


def as_written(tables):
    """As a figure or a claim gets them."""
    for name, table in tables.items():
        write_table(table, Path(_FOLDER.name) / name)
    return {name: read_table(Path(_FOLDER.name) / name) for name in tables}


def run(case, path):
    parameters = load_parameters(path)
    source = parameters.get("preferred_source") or parameters.get("source")
    files = {key: str(_shared(name)) for key, name in parameters.get("files", {}).items()}
    return as_written(case_tables(case, path, [saved(source)] if source else [], 1, files))


@cache
def tables(case):
    return run(case, CASES[case])


def values(summary):
    return summary.set_index("measure")["value"]


def simulated_field(seed=1, plants=2100):
    """ARTR's two files. Survival has the logit 0.5 + 0.6 z - 1.5 W, or -W in a seedling."""
    random = np.random.default_rng(seed)
    w, z = random.normal(-1.5, 1, plants), random.normal(2, 1.2, plants).clip(-1)
    seedling = np.arange(plants) % 2 == 0
    z[seedling] = np.log(0.25)
    W = np.maximum(np.exp(w) - 0.0025, 0)
    logit = np.where(seedling, -W, 0.5 + 0.6 * z - 1.5 * W)
    first = pd.DataFrame({"trackID": np.arange(plants), "area": np.exp(z), "W.ARTR": W})
    first = first.assign(
        quad=[f"Q{k % 7}" for k in range(plants)],
        year=30 + np.arange(plants) % 5,
        age=np.where(seedling, 1, 4),
        seedling=1 * seedling,
        survives=1 * (random.random(plants) < 1 / (1 + np.exp(-logit))),
    )
    first.loc[first["year"] == 30, ["age", "seedling"]] = 4, 0  # no age is in doubt
    tiny = random.random(plants) < 0.6
    second = np.where(tiny, np.log(0.25), random.normal(1.5, 0.8, plants))
    grown = np.exp(np.where(seedling, second, 0.4 + 0.9 * z + random.normal(0, 0.3, plants)))
    next_w = -0.2 + 0.9 * w + 0.4 * random.standard_t(4, plants)
    later = first.assign(year=first["year"] + 1, age=first["age"] + 1, seedling=0, area=grown)
    later["W.ARTR"] = np.maximum(np.exp(next_w) - 0.0025, 0)
    logit = 0.5 + 0.6 * np.log(grown) - 1.5 * later["W.ARTR"]
    later["survives"] = 1 * (random.random(plants) < 1 / (1 + np.exp(-logit)))
    alive = first["survives"] == 1
    survival = pd.concat([first, later[alive]], ignore_index=True).assign(species="ARTR")
    growth = first.assign(**{"area.t1": grown, "allEdge": 0})[alive]
    growth = growth[["quad", "year", "trackID", "area.t1", "allEdge"]].reset_index(drop=True)
    return {
        "ARTR_survival": survival.assign(Group=survival["quad"].str[1] > "3"),
        "ARTR_growth": growth,
    }


def run_field(folder, frames):
    """`frames` holds tables, or the bytes of files."""
    files = {key: Path(folder) / f"{key}.csv" for key in frames}
    for key, content in frames.items():
        is_table = isinstance(content, pd.DataFrame)
        files[key].write_bytes(content.to_csv(index=False).encode() if is_table else content)
    paths = {key: str(path) for key, path in files.items()}
    return as_written(case_tables("idaho_field", CASES["idaho_field"], [], 0, paths))


@cache
def simulated_tables():
    return run_field(_FOLDER.name, simulated_field())
