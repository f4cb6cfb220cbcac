"""What it costs to go from records to an answer, and how often the answer is right."""

import tempfile
import warnings
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from measuring import Rows, duration, in_new_process, seconds

import lifeluck as ll
from lifeluck.base.measures import LUCK_COLUMNS

BIRD = ll.Model([[0, 0], [0.5, 0.8]], [[0, 1], [0, 0]], stages=["young", "adult"])
UNEVEN = BIRD.replace(clutch=ll.NegativeBinomial(1))
FIELD = ["id", "year", "stage", "offspring"]


def records() -> Rows:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "records.csv"
        for rows in (100_000, 1_000_000):
            table = ll.simulate(UNEVEN, rows // 2, cohorts=20, years=20)
            table[FIELD].head(rows).to_csv(path, index=False)
            yield (
                f"A file of {rows:,} records to a model, 1,000 resamples and the test",
                in_new_process(
                    f"import lifeluck as ll; fit = ll.fit({str(path)!r})\n"
                    "fit.intervals(1000); fit.beyond_luck().lives"
                ),
            )
    yield "A million simulated lives", duration(seconds(partial(ll.simulate, BIRD, 10**6), 1))


def calibration(studies: int = 200) -> Rows:
    """Measure coverage and the test. This takes a few minutes, and so is run by itself."""
    truth = ll.luck_table(UNEVEN)[list(LUCK_COLUMNS)].iloc[0]
    # Four equally likely qualities, with a CV of 0.35
    varied = [BIRD.replace(F=BIRD.F * (1 + 0.35 * x / 5**0.5)) for x in (-3, -1, 1, 3)]
    birds = ll.Traits(varied, np.ones(4))
    covered, alike, unlike = [], [], []
    for seed in range(studies):
        fit = ll.fit(ll.simulate(UNEVEN, 300, seed, cohorts=6, years=8)[FIELD])
        found = fit.intervals(200, seed).set_index("measure")
        covered.append((found["low"] - 1e-9 <= truth) & (truth <= found["high"] + 1e-9))
        alike.append(fit.beyond_luck(seed, permutations=199).p)
        unlike.append(ll.fit(ll.simulate(birds, 500, seed)).beyond_luck(seed, permutations=199))
    coverage = pd.DataFrame(covered).mean()
    parts = ll.partition(birds).variance
    share = parts["trait"] / parts["total"]
    yield (
        "95% intervals cover the truth: 300 birds, overdispersed clutches, an 8-year study",
        f"{coverage.median():.1%} for the median measure, {coverage.min():.1%} for the worst",
    )
    yield "The test rejects luck alone in the same birds", f"{np.mean(np.array(alike) <= 0.05):.1%}"
    yield (
        "It finds a CV of 0.35 in 500 birds, and its interval covers their trait share",
        f"{np.mean([test.p <= 0.05 for test in unlike]):.1%}, and "
        f"{np.mean([test.low <= share <= test.high for test in unlike]):.1%}",
    )


if __name__ == "__main__":
    warnings.simplefilter("ignore", ll.RecordsWarning)
    for line in calibration():
        print(*line, sep=": ")
