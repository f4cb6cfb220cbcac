"""What a capture-recapture fit costs, and how often its intervals cover the truth."""

import sys
import tempfile
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
from measuring import Rows, in_new_process

import lifeluck as ll
from lifeluck.base.measures import LUCK_COLUMNS

# Five stages that can stay, grow or shrink
PLANT = (
    np.diag([0.3, 0.4, 0.45, 0.5, 0.7]) + np.diag([0.3] * 4, -1) + np.diag([0.05, 0.1, 0.1, 0.2], 1)
)
BIRD = ll.Model(
    [[0, 0, 0], [0.4, 0.5, 0.2], [0.1, 0.25, 0.6]],
    [[0, 0.3, 1.5], [0, 0, 0], [0, 0, 0]],
    stages=["young", "non-breeder", "breeder"],
)
DIPPER = ll.Model([[0.7]], [[0.3]], stages=["adult"])


def histories(individuals: int, occasions: int = 20, seed: int = 0) -> pd.DataFrame:
    """Return histories of the five stages, each seen with a chance of 0.5."""
    random = np.random.default_rng(seed)
    n = len(PLANT)
    onward = np.cumsum(np.column_stack([PLANT, np.zeros(n)]), axis=0).T  # The last row is death.
    marked = random.integers(occasions - 1, size=individuals)
    stage = np.full(individuals, n)
    letters = np.full((individuals, occasions), "0")
    for occasion in range(occasions):
        stage = (random.random((individuals, 1)) >= onward[stage]).sum(axis=1)
        new = marked == occasion
        stage[new] = random.integers(n, size=new.sum())
        seen = new | ((stage < n) & (random.random(individuals) < 0.5))
        letters[seen, occasion] = np.array(list("ABCDE"))[stage[seen]]
    return pd.DataFrame({"ch": letters.view(f"U{occasions}").ravel()})


def recapture() -> Rows:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "histories.csv"
        for individuals in (100_000, 1_000_000):
            histories(individuals).to_csv(path, index=False)
            yield (
                f"A file of {individuals:,} capture histories (20 occasions, 5 stages) to a model "
                "and 1,000 draws",
                in_new_process(
                    "import lifeluck as ll\n"
                    f"ll.fit({str(path)!r}, birth='A', fecundity={{'E': 2}}).intervals(1000)"
                ),
            )


def coverage(model: ll.Model, individuals: int, detection: str, studies: int) -> pd.Series:
    """Return the share of studies whose 95% interval holds each measure's true value."""
    truth = ll.luck_table(model)[list(LUCK_COLUMNS)].iloc[0].astype(float)
    covered = []
    for seed in range(studies):
        lives = ll.simulate(model, individuals, seed, cohorts=7, years=8)
        seen = np.random.default_rng([seed, 1]).random(len(lives)) < 0.5
        records = lives.loc[seen, ["id", "year", "stage", "offspring"]]
        found = ll.fit(records, detection=detection).intervals(200, seed).set_index("measure")
        covered.append((found["low"] - 1e-9 <= truth) & (truth <= found["high"] + 1e-9))
    return pd.DataFrame(covered).mean()[truth.dropna().index]


def calibration(studies: int = 300) -> Rows:
    """Measure the coverage of intervals. This takes five minutes, and so is run by itself."""
    designs = {
        "one stage, 400 born, constant detection": (DIPPER, 400, "constant"),
        "three stages, 1,000 born, detection by stage": (BIRD, 1000, "stage"),
        "three stages, 1,000 born, detection by year": (BIRD, 1000, "year"),
    }
    for name, design in designs.items():
        shares = coverage(*design, studies)
        yield (
            f"95% intervals cover the truth, at a detection of 0.5 over 8 years: {name}",
            f"{shares.median():.1%} for the median measure, {shares.min():.1%} for the worst "
            f"({shares.idxmin()})",
        )


if __name__ == "__main__":
    warnings.simplefilter("ignore", ll.RecordsWarning)
    for line in calibration(*map(int, sys.argv[1:])):
        print(*line, sep=": ", flush=True)
