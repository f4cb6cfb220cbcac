"""Genetic drift in a study's models, and what growth alone does to it."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from lifeluck.base.arrays import Array
from lifeluck.chain.drift import drift_terms
from lifeluck.chain.history import net_rates
from lifeluck.chain.kernel import Kernel
from lifeluck.comparative.kendall import kendall_tau
from lifeluck.comparative.stacking import chains
from lifeluck.comparative.variables import FEWEST_MODELS, SHUFFLES, by_group, species_of
from lifeluck.models.clutch import Poisson
from lifeluck.models.model import Model
from lifeluck.questions.drift import drift_table

COLUMNS = ["source", "model_id", "group", "species", "demographic_variance", "ne_over_n"]
COLUMNS += ["ne_over_adults", "ne_over_adults_stationary", "p_lineage_extinct", "note"]


def drift_tables(models: Sequence[Model]) -> dict[str, pd.DataFrame]:
    """Return the tables `drift` and `drift_placebo` (docs/results.md)."""
    table = drift_table(models)
    return {"drift": table[COLUMNS], "drift_placebo": _placebo(models, table)}


def _placebo(models: Sequence[Model], table: pd.DataFrame) -> pd.DataFrame:
    """Give each species the net reproductive rate R0 of another, by scaling its fecundities.

    Growth then has nothing to do with the life cycle, so any link that remains between λ and Ne
    is there by construction. A species is represented by its matrix of median λ.
    """
    random = np.random.default_rng(0)  # A stored table ignores the study's seed.
    has_answer = np.isfinite(table["ne_over_adults_stationary"].astype(float))
    answered = table[has_answer & (table["kind"] == "mpm")]  # The few IPMs would take most time.
    rows = []
    for group, members in by_group(answered.sort_values("lambda", kind="stable")):
        by_species = members.groupby(species_of(members)).groups.values()
        typical = [models[positions[len(positions) // 2]] for positions in by_species]
        if len(typical) < FEWEST_MODELS:
            continue
        r0 = np.empty(len(typical))
        for places, chain in chains(typical):
            r0[places] = net_rates(chain)
        factors = np.array([random.permutation(r0) / r0 for _ in range(SHUFFLES)])
        growth, ne = _with_scaled_fecundity(typical * SHUFFLES, factors.ravel())
        for shuffle, part in enumerate(np.split(np.arange(len(growth)), SHUFFLES), start=1):
            rows.append((group, shuffle, len(typical), kendall_tau(growth[part], ne[part])))
    return pd.DataFrame(rows, columns=["group", "shuffle", "n_species", "tau"])


def _with_scaled_fecundity(models: Sequence[Model], factors: Array) -> tuple[Array, Array]:
    """Return λ and Ne over adults, with Poisson clutches, after multiplying each F by a factor."""
    growth = np.empty(len(models))
    ne_over_adults = np.empty(len(models))
    for rows, chain in chains(models):
        F = chain.fertility.U * factors[rows][:, None, None, None]
        scaled = replace(chain, fertility=Kernel(F, chain.fertility.exit), laws=[Poisson()])
        terms = drift_terms(scaled)
        growth[rows] = terms.growth_rate
        ne_over_adults[rows] = terms.ne_over_adults
    return growth, ne_over_adults
