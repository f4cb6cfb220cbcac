"""What a paper needs of a fit: a table to copy, differences between groups, and the methods."""

from collections.abc import Sequence
from itertools import combinations

import numpy as np
import pandas as pd

from lifeluck import __version__
from lifeluck.base import measures
from lifeluck.census import references
from lifeluck.census.beyond_luck import BeyondLuck
from lifeluck.census.resemblance import FAR
from lifeluck.questions.intervals import intervals_of
from lifeluck.reports.common import spelled_out
from lifeluck.reports.fit_results import ENDS, FitResults
from lifeluck.reports.section import Block, Cell, Interval, Percent, Sentence, Table

SHOWN = (
    *("lifespan_mean", "lifespan_var", "lifespan_skew"),
    *("lro_raw_mean", "lro_raw_var", "lro_raw_skew", "lro_var", "lambda"),
)
ALL_PAIRS = 5  # Up to this many groups are compared in all pairs, and more only with the first.
ESTIMATE = ["Estimate", "95% interval"]
DIFFERENCE_COLUMNS = ["model_id", "minus", "measure", *ENDS]


def labels(found: FitResults) -> dict[str, str]:
    """Return the numbers that a paper would report: each one's name, and its label."""
    if not found.fit.has_offspring:
        shown = {name: measures.label(name) for name in SHOWN if name.startswith("lifespan")}
    else:
        shown = {name: measures.label(name) for name in SHOWN}
        shown["p_no_offspring"] = "Chance of no offspring"
    for kind in measures.kinds_of(found.outcome):
        shown[f"share_{kind}"] = measures.KIND_LABELS[kind]
    return shown


def cells(name: str, estimate: float, low: float, high: float) -> list[Cell]:
    """Return a number's estimate and interval. Chances and shares are percentages."""
    if name in measures.MEASURES:
        return [estimate, Interval(low, high)]
    return [Percent(estimate), Interval(Percent(low), Percent(high))]


def table_to_copy(found: FitResults) -> list[Block]:
    """Return the main numbers as one table, and its caption."""
    shown = labels(found)
    table = found.interval(shown)
    rows = [[shown[name], *cells(name, *table.loc[name])] for name in shown]
    caption = Sentence(
        "Luck in the lives of {name}, with 95% intervals from {draws} draws. Each kind of luck is "
        "a share of the variance in {outcome}.",
        name=found.fit.model.id,
        draws=len(found.draws),
        outcome=measures.OUTCOMES[found.outcome],
    )
    return [Table(["Measure", *ESTIMATE], rows), caption]


def groups_table(found: Sequence[FitResults], by: str) -> list[Block]:
    """Return the same table with a column for each group, if they are few enough."""
    if len(found) > ALL_PAIRS:
        return []
    shown = labels(found[0])
    tables = [each.interval(shown) for each in found]
    rows: list[list[Cell]] = [["Individuals", *(each.fit.individuals for each in found)]]
    for name, label in shown.items():
        both = (cells(name, *table.loc[name]) for table in tables)
        rows.append([label, *(Sentence("{x} ({ends})", x=x, ends=ends) for x, ends in both)])
    caption = Sentence(
        "Luck by {by}, with 95% intervals. Each kind of luck is a share of the variance in {x}.",
        by=by,
        x=measures.OUTCOMES[found[0].outcome],
    )
    return [Table(["Measure", *(each.fit.model.id for each in found)], rows), caption]


def differences(found: Sequence[FitResults]) -> pd.DataFrame:
    """Return each group's numbers `minus` those of an earlier group, with 95% intervals."""
    names = list(labels(found[0]))
    tables = []
    for first, second in combinations(found, 2):
        if len(found) > ALL_PAIRS and first is not found[0]:
            break
        # The groups share a seed, so each draw is paired with another than its own counterpart.
        other = np.roll(first.draws[names].to_numpy(), 1, axis=0)
        table = intervals_of(second.draws[names] - other, second.best[names] - first.best[names])
        tables.append(table.assign(model_id=second.fit.model.id, minus=first.fit.model.id))
    if not tables:
        return pd.DataFrame(columns=DIFFERENCE_COLUMNS)
    return pd.concat(tables, ignore_index=True)[DIFFERENCE_COLUMNS]


def differences_tables(table: pd.DataFrame, found: FitResults) -> list[Block]:
    """Return a table for each pair of groups. Shares differ by percentage points."""
    blocks: list[Block] = []
    for (second, first), own in table.groupby(["model_id", "minus"], sort=False):
        rows = []
        for name, *numbers in own[["measure", *ENDS]].itertuples(index=False):
            label = labels(found)[name]
            if name not in measures.MEASURES:
                label += " (percentage points)"
                numbers = [100 * x for x in numbers]
            estimate, low, high = (0.0 if abs(x) < 1e-9 else x for x in numbers)
            rows.append([label, estimate, Interval(low, high)])
        blocks.append(Table([f"{second} minus {first}", *ESTIMATE], rows))
    return blocks


def finding_on_groups(table: pd.DataFrame, found: Sequence[FitResults], by: str) -> Sentence:
    """Return how the groups differ in the variance of their outcome. `table` is `differences`."""
    name = f"{found[0].outcome}_var"
    rows = table[table["measure"] == name]
    if rows.empty:
        return Sentence("There is only one {by}.", by=by)
    if len(rows) > 1:
        return Sentence(
            "In {clear} of the {pairs} pairs of groups by {by}, the difference in {measure} has a "
            "95% interval that excludes 0. There is no correction for multiple comparisons.",
            pairs=len(rows),
            by=by,
            clear=int(((rows["low"] > 0) | (rows["high"] < 0)).sum()),
            measure=spelled_out(name),
        )
    row = rows.iloc[0]
    return Sentence(
        "{measure} is {second_value} for {by} {second} and {first_value} for {by} {first}. The "
        "difference is {estimate} (95% interval {ends}), so the records {show} that they differ.",
        measure=measures.capitalised(spelled_out(name)),
        second_value=found[1].best[name],
        first_value=found[0].best[name],
        by=by,
        second=row["model_id"],
        first=row["minus"],
        estimate=row["estimate"],
        ends=Interval(row["low"], row["high"]),
        show="show" if row["low"] > 0 or row["high"] < 0 else "do not show",
    )


def methods(found: FitResults) -> tuple[str, list[str]]:
    """Return a paragraph on what was done for this fit, and its references."""
    own = found.fit.method()
    outcome = "lifespan"
    if found.fit.has_offspring:
        outcome = "lifespan and of lifetime reproductive output (LRO)"
    sentences = [
        own.text,
        f"With lifeluck {__version__} we computed the exact moments of {outcome}, and split the "
        "variance into kinds of luck (Hernández et al. 2024). Intervals hold the central 95% of "
        f"{len(found.draws):,} draws (seed {found.seed}).",
    ]
    cited = [*own.references, references.HERNANDEZ]
    if found.years:
        sentences.append(
            f"For environment luck we fitted each of {len(found.years.models)} years separately, "
            "and took them as independent and equally likely."
        )
    if found.test and found.test.permutations:
        sentences.append(_method_of_test(found.test))
        cited.append(references.SNYDER)
    return " ".join(filter(None, sentences)), sorted(set(cited))


def _method_of_test(test: BeyondLuck) -> str:
    allowed = ", ".join(["state", *test.allowed_for, *test.within])
    left_out = ""
    if test.of_unknown_age:
        left_out = f" Individuals of unknown age ({test.of_unknown_age:,}) were left out of it."
    return (
        "To test for lasting differences in fecundity, we summed the products of each individual's "
        f"residual offspring in different time steps (allowing for: {allowed}), and compared that "
        f"with {test.permutations:,} permutations.{left_out} We counted a resemblance as lasting "
        f"only if it was also found at lags of {FAR} or more, and was neither significantly "
        "weaker there than at lag 1 nor under half as strong. Its share of the variance in LRO "
        "follows Snyder & Ellner (2018)."
    )
