"""The luck of each model under other analysis choices, as far as it differs from luck.csv.

`changes` needs the matrices; `changed` gives any variant's table back from tables alone.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from lifeluck.base.arrays import Array, ratio
from lifeluck.chain.stack import NEGLIGIBLE
from lifeluck.comparative.stacking import chains
from lifeluck.comparative.variables import CONCLUSIONS, KEY
from lifeluck.models.model import Model
from lifeluck.questions.table import luck_table
from lifeluck.screening.criteria import growth_rates_of
from lifeluck.screening.funnel import kind_of, screen
from lifeluck.screening.settings import Screening
from lifeluck.sources.record import Record

Variant = Mapping[str, Any]
LABELS = ["group", "species"]
RAW_CLUTCH = "clutch_size_raw"
AT_ONCE = 10_000  # models that are measured together, which bounds memory
_RESCREENED = ("clutch", "immortality", "lambda_range", "flagged", "ipm_integration")
# How the names of some steps of screening begin. A record that fails one fails in every variant.
_FINAL = (
    *("readable", "chosen", "no missing", "split", "not clonal", "irreducible", "primitive"),
    *("one sex", "treatment", "composite", "one state variable", "not indexed"),
    *("no stages of males", "not one season"),
)
_BUILDING = ("not excluded", "valid rates")  # the steps that give an IPM its matrices


def definitions(variant: Variant) -> dict[str, str]:
    """Name the column that stands for each variable of the conclusions in a variant."""
    names = {name: name for pair in CONCLUSIONS for name in pair}
    names["longevity"] = variant["longevity"]
    if variant["offspring"] == "raw":
        names |= {"lro_var": "lro_raw_var", "lro_skew": "lro_raw_skew"}
    if variant["clutch_size"] == "raw":
        names["clutch_size"] = RAW_CLUTCH
    return names


def raw_clutch_sizes(models: Sequence[Model]) -> Array:
    """Return raw offspring per time step and stable adult: Eq. 6 of Hernández et al. as printed."""
    sizes = np.empty(len(models))
    for rows, chain in chains(models):
        structure, fecundity = chain.population.structure, chain.fecundity
        adults = chain.total(structure * (fecundity > 0))
        offspring = chain.total(structure * fecundity)
        sizes[rows] = np.where(adults > NEGLIGIBLE, ratio(offspring, adults), np.nan)
    return sizes


class _SharedWork:
    """Keeps the slow results that variants share: screened records, built IPMs and known luck."""

    def __init__(self, load: Callable[[str], list[Record]], baseline: Screening) -> None:
        self.load = load
        self.baseline = baseline
        self.candidates: dict[str, list[Record]] = {}  # by source: those past the steps in _FINAL
        self.ipms: dict[tuple[str, str], list[tuple[Record, float]]] = {}  # by source and rule
        self.known_luck = pd.DataFrame()

    def luck_of(self, variant: Variant, baseline_luck: pd.DataFrame) -> pd.DataFrame:
        """Return a variant's luck table. The first call must be for the baseline."""
        kept = self._kept(variant)
        keys = pd.Index([_version(record, variant) for record in kept], dtype=str)
        if self.known_luck.columns.empty:
            rows = baseline_luck.set_index(KEY, drop=False).loc[[_key(record) for record in kept]]
            self.known_luck = rows.set_axis(keys)
        new = np.flatnonzero(~keys.isin(self.known_luck.index))
        if new.size:
            parts = [
                luck_table(models).reindex(columns=baseline_luck.columns)
                for models in _batches(kept, new)
            ]
            self.known_luck = pd.concat([self.known_luck, pd.concat(parts).set_axis(keys[new])])
        table = self.known_luck.loc[keys].reset_index(drop=True)
        if variant["clutch_size"] == "raw":
            sizes = [raw_clutch_sizes(models) for models in _batches(kept, np.arange(len(kept)))]
            table[RAW_CLUTCH] = np.concatenate([np.empty(0), *sizes])
        return table

    def _kept(self, variant: Variant) -> list[Record]:
        settings = replace(self.baseline, **{name: variant[name] for name in _RESCREENED})
        low, high = settings.lambda_range or (0, np.inf)
        matrices, ipms = [], []
        for source in variant["sources"]:
            matrices += [record for record in self._candidates(source) if kind_of(record) == "mpm"]
            built = self._built_ipms(source, settings.ipm_integration)
            ipms += [record for record, growth_rate in built if low <= growth_rate <= high]
        kept_matrices = screen(matrices, settings, skip=_is_final).kept
        kept_ipms = screen(ipms, replace(settings, lambda_range=None), skip=_is_final).kept
        return kept_matrices + kept_ipms

    def _candidates(self, source: str) -> list[Record]:
        if source not in self.candidates:
            settings = replace(self.baseline, clutch=None)
            screened = screen(self.load(source), settings, skip=lambda step: not _is_final(step))
            self.candidates[source] = screened.kept
        return self.candidates[source]

    def _built_ipms(self, source: str, rule: str) -> list[tuple[Record, float]]:
        """Return a source's IPMs with their matrices and their λ, which are both slow to find."""
        if (source, rule) not in self.ipms:
            recipes = [record for record in self._candidates(source) if kind_of(record) == "ipm"]
            settings = replace(self.baseline, clutch=None, ipm_integration=rule)
            built = screen(recipes, settings, skip=lambda step: step not in _BUILDING).kept
            self.ipms[source, rule] = list(zip(built, growth_rates_of(built), strict=True))
        return self.ipms[source, rule]


def _version(record: Record, variant: Variant) -> str:
    """Name all that a record's luck depends on. Its note says how it was corrected."""
    integration = variant["ipm_integration"] if kind_of(record) == "ipm" else ""
    return f"{variant['clutch']} {integration} {_key(record)} {record.note}"


def _batches(records: list[Record], rows: Array) -> Iterator[list[Model]]:
    for first in range(0, len(rows), AT_ONCE):
        yield [records[row].model() for row in rows[first : first + AT_ONCE]]


def _is_final(step: str) -> bool:
    return step.startswith(_FINAL)


def _key(record: Record) -> tuple[str, str]:
    return record.metadata["source"], record.id


def changes(
    load: Callable[[str], list[Record]],
    luck: pd.DataFrame,
    variants: Sequence[Variant],
    settings: Screening,
) -> pd.DataFrame:
    """Which models does each variant add or drop, and which of their values does it change?

    Parameters
    ----------
    load : callable
        Gives the records of a source, by name.
    luck : DataFrame
        luck.csv of the baseline.
    variants : sequence of dict
        From `pipeline.variants.variants`, with the baseline first.
    settings : Screening
        The baseline's.

    Returns
    -------
    DataFrame
        variant_luck.csv (docs/results.md).
    """
    sets: dict[str, list[Variant]] = {}
    for variant in variants:
        sets.setdefault(variant["model_set"], []).append(variant)
    measures = _measures(variants)
    luck = luck.reindex(columns=KEY + LABELS + measures)
    work = _SharedWork(load, settings)
    parts = []
    for name, members in sets.items():
        with_raw_clutch = [variant for variant in members if variant["clutch_size"] == "raw"]
        variant = with_raw_clutch[0] if with_raw_clutch else members[0]
        rows = _differences(luck, work.luck_of(variant, luck), _measures(members))
        parts.append(pd.DataFrame({"model_set": [name], "change": "computed"}))
        if len(rows):
            parts.append(rows.assign(model_set=name))
    return pd.concat(parts).reindex(columns=["model_set", *KEY, "change", *LABELS, *measures])


def _measures(variants: Sequence[Variant]) -> list[str]:
    return list(dict.fromkeys(name for v in variants for name in definitions(v).values()))


def _differences(before: pd.DataFrame, after: pd.DataFrame, measures: list[str]) -> pd.DataFrame:
    """Return the models that are dropped or added, and the values that change in the others."""
    before = before.set_index(KEY)[LABELS + measures]
    after = after.set_index(KEY)[LABELS + measures]
    in_both = after.index.isin(before.index)
    new = after.loc[in_both, measures]
    old = before.loc[new.index, measures]
    # luck.csv has 12 digits.
    same = np.isclose(new.astype(float), old.astype(float), rtol=1e-11, atol=0, equal_nan=True)
    altered = ~same.all(axis=1)
    names = [" ".join(np.compress(row, measures)) for row in ~same[altered]]
    parts = [
        before.loc[~before.index.isin(after.index), []].assign(change="dropped"),
        new.mask(same)[altered].assign(change=names),
        after[~in_both].assign(change="added"),
    ]
    return pd.concat(parts).reset_index()


def changed(luck: pd.DataFrame, rows: pd.DataFrame) -> pd.DataFrame:
    """Rebuild the table of one set of models, from luck.csv and that set's rows of `changes`."""
    rows = rows.set_index(KEY)
    change = rows["change"]
    values = rows.drop(columns=["model_set", "change"])
    table = luck.set_index(KEY).reindex(columns=values.columns)
    altered = values[~change.isin(["computed", "dropped", "added"])]
    for names, some in altered.groupby(change):
        table.loc[some.index, names.split()] = some[names.split()]
    table = table[~table.index.isin(values.index[change == "dropped"])]
    return pd.concat([table, values[change == "added"]]).reset_index()
