"""A seeded collection of invented life histories, for running the workflow without data."""

import numpy as np

from lifeluck.base.arrays import Array
from lifeluck.sources.record import Record

# group, taxon, stages, juvenile survival, adult survival, stasis, shrinkage
_KINDS = (
    ("animals", "Mammalia", (4, 14), (0.55, 0.9), (0.7, 0.96), 0.0, 0.0),
    ("animals", "Aves", (2, 7), (0.3, 0.7), (0.5, 0.93), 0.0, 0.0),
    ("animals", "Actinopterygii", (4, 10), (0.02, 0.3), (0.4, 0.85), 0.2, 0.0),
    ("animals", "Reptilia", (3, 7), (0.2, 0.6), (0.7, 0.95), 0.6, 0.0),
    ("plants", "Herbaceous perennial", (3, 8), (0.1, 0.6), (0.5, 0.93), 0.45, 0.15),
    ("plants", "Tree", (5, 12), (0.3, 0.8), (0.9, 0.985), 0.9, 0.01),
    ("plants", "Shrub", (4, 9), (0.2, 0.7), (0.75, 0.96), 0.7, 0.08),
    ("plants", "Succulent", (4, 9), (0.1, 0.5), (0.85, 0.97), 0.8, 0.04),
)
_FLAWS = ("missing", "clonal", "manipulated", "barren", "immortal", "excess")


def simulate(species: int, seed: int) -> list[Record]:
    """Return one to six yearly models a species. One in ten has a flaw for screening to find."""
    records: list[Record] = []
    for number in range(species):
        random = np.random.default_rng([seed, number])
        group, taxon, stages, juvenile, adult, stasis, shrinkage = _KINDS[number % len(_KINDS)]
        n = int(random.integers(stages[0], stages[1] + 1))
        survival = np.linspace(random.uniform(*juvenile), random.uniform(*adult), n) ** 0.7
        growth = _growth(n, stasis, shrinkage, random)
        fertility = _fertility(n, group == "plants", random)
        typical_growth_rate = random.normal(1.0, 0.05)
        for year in range(int(random.integers(1, 7))):
            odds = survival / (1 - survival) * random.lognormal(0, 0.3, n)
            U = growth * np.minimum(odds / (1 + odds), 0.989)
            F = _scaled(fertility, U, typical_growth_rate + random.normal(0, 0.04))
            metadata = {
                "model_id": f"sim{len(records) + 1:04d}",
                "species": f"Simulated species {number + 1}",
                "study": f"simulated_{number + 1}",
                "group": group,
                "class": taxon if group == "animals" else "Magnoliopsida",
                "order": f"Simulated order {number % 24 + 1}",
                "growth_form": taxon if group == "plants" else "",
                "treatment": "Unmanipulated",
                "composite": "Individual",
                "site": "1",
                "year": str(year + 1),
                "simulated": True,
            }
            records.append(Record(metadata, U, F, 1.0, note="simulated"))
            if random.random() < 0.1:
                _spoil(records[-1], U, F, str(random.choice(_FLAWS)))
    return records


def _growth(n: int, stasis: float, shrinkage: float, random: np.random.Generator) -> Array:
    stay = stasis * random.uniform(0.7, 1.05, n)
    shrink = shrinkage * random.uniform(0.2, 1.0, n) * (np.arange(n) > 1)
    growth = np.diag(stay) + np.diag(shrink[1:], 1) + np.diag((1 - stay - shrink)[:-1], -1)
    growth[-1, -1] = 1 - shrink[-1]
    return growth


def _fertility(n: int, several_birth_stages: bool, random: np.random.Generator) -> Array:
    first_adult = int(random.integers(1, max(2, 2 * n // 3 + 1)))
    fertility = np.zeros((n, n))
    fertility[0, first_adult:] = np.arange(1, n - first_adult + 1) ** random.uniform(0, 1.5)
    if several_birth_stages and random.random() < 0.5:
        fertility[1] = random.uniform(0.02, 0.3) * fertility[0]
    return fertility


def _scaled(fertility: Array, U: Array, growth_rate: float) -> Array:
    """Return the multiple of `fertility` that gives the growth rate, or the lowest U allows."""
    growth_rate = max(growth_rate, np.abs(np.linalg.eigvals(U)).max() + 0.005)
    return fertility / np.trace(fertility @ np.linalg.inv(growth_rate * np.eye(len(U)) - U))


def _spoil(record: Record, U: Array, F: Array, flaw: str) -> None:
    if flaw == "missing":
        F[0, -1] = np.nan
    elif flaw == "barren":
        F[:] = 0
    elif flaw in ("immortal", "excess"):
        U[:, -1] *= (1.0 if flaw == "immortal" else 1.05) / U[:, -1].sum()
    else:
        record.metadata |= {"clonal": True} if flaw == "clonal" else {"treatment": "Fertilised"}
