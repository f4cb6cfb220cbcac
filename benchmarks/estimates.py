"""From a file of posterior draws and a matrix of formulas to intervals."""

import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from measuring import Rows, duration, seconds

import lifeluck as ll

STAGES = 10
DRAWS = 10_000


def _write_model(path: Path) -> None:
    lines = ["matrix,from,to,value"]
    for stage in range(1, STAGES + 1):
        if stage < STAGES:
            lines.append(f"U,{stage},{stage},phi[{stage}] * (1 - psi[{stage}])")
            lines.append(f"U,{stage},{stage + 1},phi[{stage}] * psi[{stage}]")
        else:
            lines.append(f"U,{stage},{stage},phi[{stage}]")
        if stage > STAGES / 2:
            lines.append(f"F,{stage},1,exp(b0 + b1 * {stage})")
    path.write_text("\n".join(lines))


def posterior() -> Rows:
    random = np.random.default_rng(0)
    draws = {"b0": random.normal(0, 0.1, DRAWS), "b1": random.normal(0.1, 0.01, DRAWS)}
    for stage in range(1, STAGES + 1):
        draws[f"phi[{stage}]"] = random.beta(80, 20, DRAWS)
        if stage < STAGES:
            draws[f"psi[{stage}]"] = random.beta(50, 50, DRAWS)
    with tempfile.TemporaryDirectory() as folder:
        model = Path(folder, "model.csv")
        table = Path(folder, "draws.csv")
        _write_model(model)
        pd.DataFrame(draws).to_csv(table, index=False)
        time = seconds(lambda: ll.intervals(ll.read(model, parameters=table)))
    yield (
        f"{DRAWS:,} posterior draws of {STAGES} stages, from the files to intervals",
        duration(time),
    )
