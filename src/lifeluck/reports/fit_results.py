"""The numbers in the report of a fit, from its `.model` and its `.draws`."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from lifeluck.base.arrays import Array, ratio, whole
from lifeluck.base.errors import InputError
from lifeluck.base.measures import LUCK_COLUMNS, kinds_of
from lifeluck.base.notices import Notice
from lifeluck.census.beyond_luck import BeyondLuck
from lifeluck.census.estimator import Fit
from lifeluck.census.tested_steps import EFFECTS
from lifeluck.chain.moments import LifetimeTotal
from lifeluck.chain.stack import Chain
from lifeluck.models.expansions import Environments, Life
from lifeluck.models.model import Model
from lifeluck.questions.intervals import intervals_of, measures_of
from lifeluck.questions.partition import partition
from lifeluck.questions.rows import Columns, tabulate
from lifeluck.questions.table import luck_table
from lifeluck.reports.plausibility import doubts_about

ENDS = ["estimate", "low", "high"]
ROW_COLUMNS = ["model_id", "part", "level", "measure", *ENDS, "note"]


@dataclass(frozen=True)
class FitResults:
    """All that is found from one fit.

    Attributes
    ----------
    best : the model's luck measures, its `p_no_offspring`, and each kind's `share_` of `outcome`.
    draws : the same for each draw, a row a draw.
    test : the test for lasting differences, if the fit has one.
    years : a model for each year, if they were asked for.
    """

    fit: Fit
    seed: int
    best: pd.Series
    draws: pd.DataFrame
    test: BeyondLuck | None
    years: Environments | None

    @classmethod
    def of(
        cls,
        fit: Fit,
        resamples: int | None = None,
        seed: int = 0,
        within: Iterable[str] = (),
        years: bool = False,
        allow_for: Iterable[str] = EFFECTS,
    ) -> "FitResults":
        """Compute the results. The arguments are the options of `lifeluck fit`."""
        try:
            partition(fit.model)
        except InputError as error:  # A fit's own notice says more than the engine's error.
            causes = [notice for notice in fit.notices if notice.code == "no_death_seen"]
            fit.fail(causes[0] if causes else error.notice)
        count = fit.usual_draws if resamples is None else whole(resamples, "resamples", 2)
        test = None
        if fit.has_test or within:
            test = fit.beyond_luck(seed, within=within, allow_for=allow_for)
        return cls(
            fit,
            seed,
            best=_numbers_of([fit.model], _outcome_of(fit)).iloc[0],
            draws=_numbers_of(fit.draws(count, seed), _outcome_of(fit)),
            test=test,
            years=fit.years() if years else None,
        )

    @property
    def outcome(self) -> str:
        """The outcome whose variance is split into kinds of luck."""
        return _outcome_of(self.fit)

    @property
    def notices(self) -> list[Notice]:
        """The fit's warnings, and the alarms if its result is not plausible."""
        row = self.best.to_dict() | {"interval": self.fit.model.interval}
        alarms = doubts_about(self.fit.model, row)
        # That alarm blames the layout of a matrix, and the fit's doubts give the real cause.
        alarms = [alarm for alarm in alarms if alarm.code != "nobody_matures"]
        return [*alarms, *self.fit.notices, *self.fit.interval_notices()]

    def interval(self, names: Iterable[str]) -> pd.DataFrame:
        """Return the estimate and 95% interval of some numbers, by their names."""
        return intervals_of(self.draws[list(names)], self.best).set_index("measure")[ENDS]

    def intervals(self) -> pd.DataFrame:
        """Return the table of `Fit.intervals`."""
        return self.fit.qualified(intervals_of(self.draws[list(LUCK_COLUMNS)], self.best))

    def shares(self) -> pd.DataFrame:
        """Return each `kind` of luck's share of the variance, with its interval."""
        kinds = kinds_of(self.outcome)
        table = self.interval(f"share_{kind}" for kind in kinds)
        return table.set_axis(pd.Index(kinds, name="kind")).reset_index()

    def best_shares(self) -> dict[str, float]:
        """Return the estimate of each kind of luck's share of the variance."""
        return {kind: self.best[f"share_{kind}"] for kind in kinds_of(self.outcome)}

    def shares_with_years(self) -> dict[str, float]:
        """Return the same shares among years that differ. It is empty unless they were fitted."""
        if self.years is None:
            return {}
        parts = dict(partition(self.years, self.outcome).variance)
        parts["environment"] = parts.get("environment", 0) + parts.get("birth_environment", 0)
        kinds = [*kinds_of(self.outcome), "environment"]
        return {kind: float(ratio(parts[kind], parts["total"])) for kind in kinds}

    def models_to_save(self) -> list[Model]:
        """Return the model of each year if years were fitted, or else the one model."""
        pooled = self.fit.model
        if self.years is None:
            return [pooled]
        models = []
        for model in self.years.models:
            name = {"model_id": f"{pooled.id} {model.id}"}
            models.append(model.replace(metadata=pooled.metadata | model.metadata | name))
        return models

    def as_data(self) -> dict[str, Any]:
        """Return every number, by its key in the JSON."""
        fit = self.fit
        model = fit.model
        data = {
            "model_id": model.id,
            "individuals": fit.individuals,
            "stages": model.stages,
            "interval": model.interval,
            "U": model.U,
            "F": model.F,
            "rates": fit.to_frame(),
            "intervals": self.intervals(),
            "shares": self.shares_with_years() or self.best_shares(),
            "share_intervals": self.shares(),
            "shares_of": self.outcome,
            "beyond_luck": None,
            "moments": fit.moments,
            "counts": fit.counts,
            "notes": fit.notes,
            "warnings": self.notices,
        }
        if fit.has_offspring:
            data["p_no_offspring"] = self.interval(["p_no_offspring"]).iloc[0].to_dict()
        if self.test:
            [numbers] = self.test.to_frame().to_dict("records")
            data["beyond_luck"] = numbers | {
                "verdict": self.test.verdict,
                "by_lag": self.test.by_lag,
            }
        return data | fit.extra_tables() | fit.extra_numbers()

    def as_rows(self) -> pd.DataFrame:
        """Return the numbers as one tidy table, in which `part` names the key of the JSON."""
        fit = self.fit
        with_years = pd.DataFrame(self.shares_with_years().items(), columns=["level", "estimate"])
        parts = {
            "intervals": self.intervals(),
            "share_intervals": self.shares().rename(columns={"kind": "level"}),
            "shares_with_years": with_years,
            "rates": _tidy(fit.to_frame()),
            "moments": _tidy(fit.moments),
            "counts": pd.DataFrame(fit.counts.items(), columns=["measure", "estimate"]),
            "numbers": pd.DataFrame(fit.extra_numbers().items(), columns=["measure", "estimate"]),
        }
        for name in ("share_intervals", "shares_with_years"):
            parts[name] = parts[name].assign(measure=f"share of {self.outcome}_var")
        if fit.has_offspring:
            parts["p_no_offspring"] = self.interval(["p_no_offspring"]).reset_index()
        if self.test:
            parts["beyond_luck"] = _test_rows(self.test)
            lags = self.test.by_lag.rename(columns={"lag": "level", "correlation": "estimate"})
            parts["by_lag"] = lags.assign(measure="correlation")
        parts |= {name: _tidy(table) for name, table in fit.extra_tables().items()}
        tables = [table.assign(part=name) for name, table in parts.items() if len(table)]
        rows = pd.concat(tables, ignore_index=True).assign(model_id=fit.model.id)
        return rows.reindex(columns=ROW_COLUMNS)


def _outcome_of(fit: Fit) -> str:
    return "lro_raw" if fit.has_offspring else "lifespan"


def _numbers_of(models: Iterable[Model], outcome: str) -> pd.DataFrame:
    """Return a row for each model, as `FitResults.draws` has."""
    table = measures_of(models, _luck_with_raw_parts)
    table["p_no_offspring"] = 1 - table["p_breed"]
    for kind in kinds_of(outcome):
        table[f"share_{kind}"] = ratio(table[f"{outcome}_var_{kind}"], table[f"{outcome}_var"])
    return table


def _luck_with_raw_parts(lives: list[Life]) -> pd.DataFrame:
    """Return `luck_table`, with the kinds of luck in the variance of raw LRO as well."""
    names = {f"lro_raw_var_{kind}": kind for kind in kinds_of("lro_raw")}

    def raw_parts(chain: Chain, interval: Array) -> Columns:
        parts = LifetimeTotal(chain, chain.reward("lro_raw"), order=2).parts("variance")
        return {name: parts[kind] for name, kind in names.items()}

    raw = tabulate(lives, list(names), raw_parts, lambda measures, immortal: ({}, {}))
    table = luck_table(lives)
    defined = np.isfinite(table["lro_raw_var"])
    return pd.concat([table, raw[list(names)].where(defined, axis=0)], axis=1)


def _tidy(table: pd.DataFrame) -> pd.DataFrame:
    """Return a row for each number of a table. Its first column and any text are the `level`."""
    if table.empty:
        return table
    numbers = table.iloc[:, 1:].select_dtypes("number")
    labels = table.drop(columns=numbers.columns).astype(str)
    level = labels.agg(" ".join, axis=1).str.strip()
    if "estimate" in numbers:
        return numbers.assign(level=level)
    return numbers.assign(level=level).melt("level", var_name="measure", value_name="estimate")


def _test_rows(test: BeyondLuck) -> pd.DataFrame:
    numbers = test.to_frame().select_dtypes("number").drop(columns=["low", "high"])
    rows = numbers.melt(var_name="measure", value_name="estimate").set_index("measure")
    rows.loc["trait_share", ["low", "high"]] = test.low, test.high
    rows.loc["trait_share", ["level", "note"]] = test.pattern, test.verdict
    return rows.reset_index()
