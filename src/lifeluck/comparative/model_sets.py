"""The luck of each model under other analysis choices, as far as it differs from luck.csv.

`changes` needs the matrices; `changed` gives any variant's table back from tables alone.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from lifeluck.base.arrays import Array, ratio, stacks
from lifeluck.chain.stack import NEGLIGIBLE, stack
from lifeluck.comparative.variables import CONCLUSIONS
from lifeluck.models.model import Model
from lifeluck.questions.table import luck_table
from lifeluck.screening.funnel import kind_of, screen
from lifeluck.screening.settings import Screening
from lifeluck.sources.record import Record

Variant = Mapping[str, Any]
KEY, LABELS = ["source", "model_id"], ["group", "species"]
RAW_CLUTCH = "clutch_size_raw"
AT_ONCE = 10_000  # models that are measured together, which bounds memory
_RESCREENED = ("clutch", "immortality", "lambda_range", "flagged", "ipm_integration")
# A record that fails one of these steps of screening fails it in every variant.
_FINAL = (
    *("readable", "chosen", "no missing", "split", "not clonal", "irreducible", "primitive"),
    *("one sex", "treatment", "composite", "one state variable", "not indexed"),
)
_BUILDING = ("not excluded", "valid rates")  # the steps that give an IPM its matrices


def definitions(variant: Variant) -> dict[str, str]:
    """For each variable of the conclusions, the column that stands for it in a variant."""
    names = {name: name for pair in CONCLUSIONS for name in pair}
    names["longevity"] = variant["longevity"]
    if variant["offspring"] == "raw":
        names |= {"lro_var": "lro_raw_var", "lro_skew": "lro_raw_skew"}
    if variant["clutch_size"] == "raw":
        names["clutch_size"] = RAW_CLUTCH
    return names


def raw_clutch_sizes(models: Sequence[Model]) -> Array:
    """Eq. 6 of Hernández et al. as printed: raw offspring per time step and stable adult."""
    sizes = np.empty(len(models))
    for rows in stacks(models, lambda model: model.n_stages, lambda model: model.census):
        chain = stack([models[row] for row in rows])
        structure, fecundity = chain.population.structure, chain.fecundity
        adults = chain.total(structure * (fecundity > 0))
        sizes[rows] = ratio(
            chain.total(structure * fecundity), adults * (adults > NEGLIGIBLE), np.nan
        )
    return sizes


class _Work:
    """What the variants share, so that nothing is screened, built or measured twice."""

    def __init__(self, load: Callable[[str], list[Record]], settings: Screening) -> None:
        self.load, self.settings = load, settings
        self.candidates: dict[str, list[Record]] = {}  # by source: those past the steps in _FINAL
        self.built: dict[tuple[str, str], Record] = {}  # IPMs, under the baseline's rule
        self.ipms: dict[str, list[Record]] = {}
        self.known = pd.DataFrame()

    def kept(self, variant: Variant) -> list[Record]:
        """Screening takes matrices and IPMs apart, and several releases share their IPMs."""
        settings = replace(self.settings, **{name: variant[name] for name in _RESCREENED})
        records = [record for source in variant["sources"] for record in self._of(source)]
        matrices, ipms = ([r for r in records if kind_of(r) == kind] for kind in ("mpm", "ipm"))
        name = str(list(map(_key, ipms))) if settings == self.settings else ""
        if settings.ipm_integration == self.settings.ipm_integration:
            ipms = [self.built.get(_key(record), record) for record in ipms]
        ipms = self.ipms.get(name) or screen(ipms, settings, _is_final).kept
        if name:
            self.ipms[name] = ipms
        return screen(matrices, settings, _is_final).kept + ipms

    def _of(self, source: str) -> list[Record]:
        if source not in self.candidates:
            settings = replace(self.settings, clutch=None)
            found = screen(self.load(source), settings, lambda step: not _is_final(step)).kept
            ipms = [record for record in found if record.recipe]
            built = screen(ipms, settings, lambda step: step not in _BUILDING).kept
            self.built |= {_key(record): record for record in built}
            self.candidates[source] = found
        return self.candidates[source]

    def measured(self, variant: Variant, luck: pd.DataFrame) -> pd.DataFrame:
        """The columns of `luck` for a variant. The first must be the one that `luck` is of."""
        kept = self.kept(variant)
        rule = {"ipm": variant["ipm_integration"], "mpm": ""}
        # A record's note says how it was corrected.
        keys = pd.Index(
            [f"{variant['clutch']} {rule[kind_of(r)]} {_key(r)} {r.note}" for r in kept], dtype=str
        )
        if self.known.columns.empty:
            self.known = luck.set_index(KEY, drop=False).loc[list(map(_key, kept))].set_axis(keys)
        if (new := np.flatnonzero(~keys.isin(self.known.index))).size:
            parts = (luck_table(m).reindex(columns=luck.columns) for m in _batches(kept, new))
            self.known = pd.concat([self.known, pd.concat(parts).set_axis(keys[new])])
        table = self.known.loc[keys].reset_index(drop=True)
        if variant["clutch_size"] == "raw":
            sizes = map(raw_clutch_sizes, _batches(kept, np.arange(len(kept))))
            table[RAW_CLUTCH] = np.concatenate([np.empty(0), *sizes])
        return table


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
    luck, work, parts = luck.reindex(columns=KEY + LABELS + measures), _Work(load, settings), []
    for name, members in sets.items():
        wanted = max(members, key=lambda variant: variant["clutch_size"] == "raw")
        rows = _differences(luck, work.measured(wanted, luck), _measures(members))
        parts += [pd.DataFrame({"model_set": [name], "change": "computed"})]
        parts += [rows.assign(model_set=name)] * bool(len(rows))
    return pd.concat(parts).reindex(columns=["model_set", *KEY, "change", *LABELS, *measures])


def _measures(variants: Sequence[Variant]) -> list[str]:
    return list(dict.fromkeys(name for v in variants for name in definitions(v).values()))


def _differences(before: pd.DataFrame, after: pd.DataFrame, measures: list[str]) -> pd.DataFrame:
    before, after = (table.set_index(KEY)[LABELS + measures] for table in (before, after))
    old = after.index.isin(before.index)
    new, previous = after.loc[old, measures], before.loc[after.index[old], measures]
    # luck.csv has 12 digits.
    differs = ~np.isclose(new.astype(float), previous.astype(float), 1e-11, 0, equal_nan=True)
    names = [" ".join(np.compress(row, measures)) for row in differs[differs.any(axis=1)]]
    parts = [
        before.loc[~before.index.isin(after.index), []].assign(change="dropped"),
        new.where(differs)[differs.any(axis=1)].assign(change=names),
        after[~old].assign(change="added"),
    ]
    return pd.concat(parts).reset_index()


def changed(luck: pd.DataFrame, rows: pd.DataFrame) -> pd.DataFrame:
    """The labels and measures of one set of models, from luck.csv and its rows of `changes`."""
    rows = rows.set_index(KEY)
    change, rows = rows["change"], rows.drop(columns=["model_set", "change"])
    table = luck.set_index(KEY).reindex(columns=rows.columns)
    for names, some in rows[~change.isin(["computed", "dropped", "added"])].groupby(change):
        table.loc[some.index, names.split()] = some[names.split()]
    table = table[~table.index.isin(rows.index[change == "dropped"])]
    return pd.concat([table, rows[change == "added"]]).reset_index()
