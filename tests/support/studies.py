"""A small comparative study, for the tests of statistics and of their figures."""

from functools import cache

import numpy as np

import lifeluck as ll
from lifeluck.comparative.bootstrap import Bootstrap
from lifeluck.screening.funnel import screen
from lifeluck.screening.settings import Screening
from lifeluck.sources.record import Record

BOOTSTRAP = Bootstrap(400, 1)
SCREENING = {"lambda_range": [0.3, 3], "immortality": "correct", "irreducible": True}


def records(count=80, source="a", seed=0):
    """Three stages; 20 species in 5 orders. Some are nearly immortal, and one has a long step."""
    random, found = np.random.default_rng(seed), []
    for k in range(count):
        U = np.diag(random.uniform(0.1, 0.4, 3)) + np.diag(random.uniform(0.1, 0.5, 2), -1)
        U[2, 2] = 0.995 if k % 11 == 0 else random.uniform(0.3, 0.95)
        F = np.outer([1, 0, 0], [0, *random.lognormal(0, 1, 2)])
        about = {"source": source, "model_id": str(k), "group": "animals", "kind": "mpm"}
        about |= {"species": f"Genus s{k % 20}", "order": f"o{k % 5}", "class": "Aves"}
        found.append(Record(about, U, F, 55 if k == 3 else 1))
    return found


def kept(found, **choices):
    return screen(found, Screening(**SCREENING | choices)).kept


def luck_of(found, **choices):
    return ll.luck_table([record.model() for record in kept(found, **choices)])


@cache
def luck():
    return luck_of(records())


def newick(names, seed=0):
    """A random tree, with some forks of three."""
    random, parts = np.random.default_rng(seed), [name.replace(" ", "_") for name in names]
    while len(parts) > 1:
        joined = [f"{part}:{random.uniform(0.1, 1):.3f}" for part in parts[: random.integers(2, 4)]]
        parts = [*parts[len(joined) :], f"({','.join(joined)})"]
    return parts[0] + ";"


def study(**alternatives):
    """Settings as the workflow resolves them."""
    grid = {"releases": {}, "more_releases": {}} | alternatives
    return {"sources": ["a"], "screening": SCREENING, "robustness": grid}
