"""Observed lives beside those of a model that was fitted to them. Any file may be missing."""

import numpy as np
import pandas as pd
import scipy

from lifeluck.base.errors import InputError
from lifeluck.census.beyond_luck import BeyondLuck
from lifeluck.census.estimator import Fit
from lifeluck.census.fit import fit_any
from lifeluck.census.simulate import simulate
from lifeluck.census.source import groups_of
from lifeluck.papers.cases import Parameters, Parts, Records, Tables, joined
from lifeluck.papers.real_lives.field_records import READERS, Cohort, with_post_reproductive_stage
from lifeluck.questions.intervals import interval_ends

SIMULATED = 3000  # identical lives, to show what luck alone does to the test
GROUPS = ["factor", "level", "lives", "observed_mean", "se", "observed_var", "expected_var"]
EXPLAINED = ["factor", "levels", "share", "p"]


def _distributions(fit: Fit, poisson: Fit) -> Parts:
    """Tabulate both fits up to the last value that they share, which stands for that or more."""
    for outcome, own in fit.lives.groupby("outcome", sort=False):
        other = poisson.lives[poisson.lives["outcome"] == outcome]
        last = min(own["value"].max(), other["value"].max())
        own, other = (
            table.groupby(table["value"].clip(upper=last))[["observed", "expected"]].sum()
            for table in (own, other)
        )
        own = own.assign(expected_poisson=other["expected"], or_more=own.index == last)
        yield "lives_distributions", own.reset_index().assign(outcome=outcome)


def _variances(fits: dict[str, Fit], resamples: int, seed: int) -> Parts:
    """Tabulate the observed variances, with bootstrap intervals, and those of each fit."""
    fit = fits["observed"]
    random = np.random.default_rng(seed)
    for row in fit.moments.itertuples():
        seen = fit.lives[fit.lives["outcome"] == row.outcome]
        counts = random.multinomial(row.lives, seen["observed"], resamples)
        values = seen["value"]
        squares = counts @ values**2 - (counts @ values) ** 2 / row.lives
        low, high = interval_ends(squares / (row.lives - 1))
        rows: list[tuple] = [("records", row.observed_mean, row.observed_var, low, high)]
        for law, other in fits.items():
            if row.outcome == "lro_raw" or law == "observed":
                expected = other.moments.loc[row.Index, ["expected_mean", "expected_var"]]
                rows.append((f"{law}_clutches", *expected, np.nan, np.nan))
        table = pd.DataFrame(rows, columns=["basis", "mean", "variance", "low", "high"])
        yield "lives_moments", table.assign(outcome=row.outcome, lives=row.lives)


def _groups(fit: Fit, factor: str) -> Parts:
    """Fit a model to each group, and tabulate them, their mixture and what the groups explain."""
    moments = pd.concat({level: own.moments for level, own in groups_of(fit, factor).items()})
    for outcome, rows in moments.droplevel(1).rename_axis("level").groupby("outcome"):
        n = rows["lives"]
        about = {"outcome": outcome, "factor": factor}
        mean = np.average(rows["expected_mean"], weights=n)
        mixed = np.average(rows["expected_var"] + (rows["expected_mean"] - mean) ** 2, weights=n)
        row = {"basis": "groups", "mean": mean, "variance": mixed, "lives": n.sum()}
        yield "lives_moments", pd.DataFrame([row | about])
        errors = np.sqrt(rows["observed_var"] / n)
        yield "lives_groups", rows.reset_index().assign(se=errors.to_numpy(), **about)
        yield "lives_explained", pd.DataFrame([about | _analysis_of_variance(rows)])


def _analysis_of_variance(groups: pd.DataFrame) -> dict[str, float]:
    """Return the adjusted R² and the p of a one-way analysis, from the moments of each group."""
    n = groups["lives"]
    means = groups["observed_mean"]
    within = ((n - 1) * groups["observed_var"]).sum()
    between = n @ (means - np.average(means, weights=n)) ** 2
    df_within = n.sum() - len(n)
    df_between = len(n) - 1
    residual_variance = within / df_within
    total_variance = (within + between) / (df_within + df_between)
    p = scipy.special.fdtrc(df_between, df_within, between / df_between / residual_variance)
    return {"levels": len(n), "share": 1 - residual_variance / total_variance, "p": p}


def _resemblance(basis: str, test: BeyondLuck) -> Parts:
    yield "lives_lags", test.by_lag.assign(basis=basis)
    yield "lives_patterns", test.to_frame().assign(basis=basis)


def _stopping(cohort: Cohort, permutations: int, seed: int) -> Parts:
    """Add a stage after the last offspring, and test identical lives that have such a stage."""
    records = with_post_reproductive_stage(cohort)
    fit = fit_any(records, complete=True, cohort=True)
    expected = fit.moments.set_index("outcome").loc["lro_raw"]
    row = {"outcome": "lro_raw", "basis": "post_reproductive", "lives": expected["lives"]}
    row |= {"mean": expected["expected_mean"], "variance": expected["expected_var"]}
    yield "lives_moments", pd.DataFrame([row])
    test = fit.beyond_luck(seed, within="fate", allow_for=(), permutations=permutations)
    yield from _resemblance("post_reproductive", test)

    identical = simulate(fit.model, SIMULATED, seed)[["id", "age", "offspring"]]
    test = fit_any(identical).beyond_luck(seed, within="fate", permutations=99)
    yield from _resemblance("simulated_identical", test)


def _compared(cohort: Cohort, parameters: Parameters, seed: int) -> Parts:
    fits = {
        law: fit_any(cohort.records, clutch=law, interval=1, **cohort.options)
        for law in ("observed", "poisson", "fixed")
    }
    fit = fits["observed"]
    yield from _distributions(fit, fits["poisson"])
    yield from _variances(fits, parameters["resamples"], seed)
    if cohort.group:
        yield from _groups(fit, cohort.group)
    for within in cohort.tests:
        test = fit.beyond_luck(seed, within=within, permutations=parameters["permutations"])
        yield "lives_tests", test.to_frame().assign(verdict=test.verdict)
        if within == cohort.tests[0]:
            yield from _resemblance("records", test)
    if cohort.stops_breeding:
        yield from _stopping(cohort, parameters["permutations"], seed)
    counts = cohort.left_out | {"individuals": fit.individuals} | fit.counts
    rows = [*counts.items(), *((f"warning: {warning}", np.nan) for warning in fit.warnings)]
    yield "lives_records", pd.DataFrame(rows, columns=["what", "number"])


COLUMNS = {
    "lives_distributions": [
        *("outcome", "unit", "value", "or_more", "observed", "expected", "expected_poisson")
    ],
    "lives_moments": ["outcome", "unit", "basis", "lives", "mean", "variance", "low", "high"],
    "lives_groups": ["outcome", "unit", *GROUPS],
    "lives_explained": ["outcome", *EXPLAINED],
    "lives_tests": [
        *("within", "repeated", "p", "p_regular", "trait_share", "low", "high"),
        *("detectable_share", "trait_cv", "verdict", "pattern", "p_fading", "p_far", "allowed_for"),
    ],
    "lives_lags": ["basis", "lag", "correlation", "low", "high", "pairs"],
    "lives_patterns": ["basis", "pattern", "p", "p_fading", "trait_share", "low", "high"],
    "lives_records": ["what", "number"],
}


def _all_organisms(parameters: Parameters, seed: int) -> Parts:
    for organism, path in parameters["files"].items():
        if organism not in READERS:
            raise InputError(f"files.{organism} is unknown: use {', '.join(READERS)}")
        cohort = READERS[organism](path)
        units = {"lifespan": cohort.unit, "lro_raw": cohort.options.get("offspring", "offspring")}
        for name, part in _compared(cohort, parameters, seed):
            unit = part["outcome"].map(units) if "outcome" in part else ""
            yield name, part.assign(organism=organism, unit=unit)


def tables(parameters: Parameters, records: Records, seed: int) -> Tables:
    columns = {name: ["organism", *own] for name, own in COLUMNS.items()}
    return joined(_all_organisms(parameters, seed), columns)
