"""Put the criteria in order, and run records through them."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from lifeluck.base.errors import InputError
from lifeluck.chain import spectrum
from lifeluck.screening import criteria, flags, immortality
from lifeluck.screening.criteria import Criterion, each, listed
from lifeluck.screening.settings import Exclusions, Screening
from lifeluck.sources.record import Record

Steps = Iterator[tuple[str, Criterion]]
UNGROUPED = "unspecified"
# The columns of screening.csv that say where a record comes from, and their names in the sources
PROVENANCE = {
    "common_name": ("CommonName",),
    **dict.fromkeys(("class", "order", "family", "growth_form"), ()),
    "authors": ("Authors",),
    "published": ("YearPublication", "pub_year"),
    "journal": ("Journal",),
    "doi": ("DOI_ISBN",),
    "site": (),
    "country": ("Country",),
    "year": ("start_year",),
    "treatment": (),
    "composite": (),
}


@dataclass(frozen=True)
class Screened:
    """The outcome of `screen`.

    Attributes
    ----------
    records : list of Record
        Copies of them all, in order, with any corrections.
    steps, reasons : list of str
        For each, the step that it failed and why; empty if it is kept.
    funnel : list of dict
        The rows of funnel.csv.
    """

    records: list[Record]
    steps: list[str]
    reasons: list[str]
    funnel: list[dict[str, Any]]

    @property
    def kept(self) -> list[Record]:
        """The records that pass every step."""
        return [record for record, step in zip(self.records, self.steps, strict=True) if not step]

    @property
    def verdicts(self) -> list[dict[str, Any]]:
        """The rows of screening.csv."""
        return list(map(_verdict, self.records, self.steps, self.reasons))


def kind_of(record: Record) -> str:
    """Whether a record is a matrix model, "mpm", or an integral projection model, "ipm"."""
    return record.metadata.get("kind", "mpm")


def screen(
    records: Sequence[Record], settings: Screening, skip: Callable[[str], bool] = lambda _: False
) -> Screened:
    """Which records does a study keep, and why not the others?

    Parameters
    ----------
    records : sequence of Record
        These are left as they are.
    settings : Screening
    skip : callable
        Whether to leave out a step, given its name.

    Returns
    -------
    Screened
    """
    options = {name: value for name in ("clutch", "census") if (value := getattr(settings, name))}
    copies = [_labelled(record, options) for record in records]
    failed, reasons, funnel = [""] * len(copies), [""] * len(copies), []
    group_of = [record.metadata["group"] for record in copies]
    for kind, steps in (("mpm", _matrix_steps), ("ipm", _ipm_steps)):
        rows = [row for row, record in enumerate(copies) if kind_of(record) == kind]
        counts = Counter(group_of[row] for row in rows)
        everything = "records", each(lambda _: "")
        for step, criterion in (everything, *steps(settings), *_flags(settings)):
            if skip(step):
                continue
            for row, reason in zip(rows, criterion([copies[row] for row in rows]), strict=True):
                if reason:
                    failed[row], reasons[row] = step, reason
                    counts[group_of[row]] -= 1
            rows = [row for row in rows if not failed[row]]
            for group, n in sorted(counts.items()):
                funnel.append({"group": group, "kind": kind, "step": step, "n": n})
    return Screened(copies, failed, reasons, funnel)


def _labelled(record: Record, options: dict[str, Any]) -> Record:
    metadata = record.metadata
    if not ("kind" in metadata and "source" in metadata and metadata.get("group")):
        group = metadata.get("group") or UNGROUPED
        metadata = {"kind": "mpm", "source": ""} | metadata | {"group": group}
    return replace(record, metadata=metadata, options=record.options | options)


def _verdict(record: Record, step: str, reason: str) -> dict[str, Any]:
    metadata = record.metadata
    row = {
        name: metadata.get(name) or ""
        for name in ("source", "model_id", "group", "kind", "species")
    }
    corrected = bool(metadata.get("corrected"))
    row |= {"kept": not reason, "reason": reason, "step": step, "corrected": corrected}
    for name, others in PROVENANCE.items():
        row[name] = metadata.get(name) or next(filter(None, map(metadata.get, others)), "")
    return row


def _first_steps(settings: Screening) -> Steps:
    yield "readable", each(lambda record: record.problem)
    for name, allowed in settings.taxa.items():
        yield f"chosen {name}", listed(name, allowed, required=True)


def _no_clones(settings: Screening) -> Steps:
    if not settings.clonal:
        yield "not clonal", each(lambda r: r.metadata.get("clonal") and "clonal reproduction")


def _design(settings: Screening) -> Steps:
    if not settings.two_sex:
        yield "one sex", each(lambda r: r.metadata.get("sex") == "M/F" and "a two-sex model")
    for name in ("treatment", "composite"):
        if allowed := getattr(settings, name):
            yield f"{name}: {' or '.join(allowed)}", listed(name, allowed)


def _scale(settings: Screening) -> Steps:
    if settings.lambda_range:
        low, high = settings.lambda_range
        yield f"{low:g} ≤ λ ≤ {high:g}", criteria.growth_rate_within(low, high)
    if settings.interval != "any":
        yield "interval known", each(lambda r: r.interval is None and "the interval is unknown")
    if not isinstance(years := settings.interval, str):
        yield f"interval of {years:g} y", criteria.interval_of(years)
    if (least := settings.min_stages) > 1:
        yield f"{least} stages or more", criteria.stages_at_least(least)


def _last_steps(settings: Screening) -> Steps:
    yield "I − U invertible", criteria.mortal()
    if settings.max_condition:
        yield "I − U well conditioned", criteria.condition_at_most(settings.max_condition)
    if settings.birth == "first_stage":
        yield "offspring from stage 1", _childless_from_first_stage


def _flags(settings: Screening) -> Steps:
    if settings.flagged == "drop":
        yield "not flagged", lambda records: flags.reasons([record.model() for record in records])


def _childless_from_first_stage(records: list[Any]) -> list[str]:
    for record in records:
        record.options = record.options | {"birth": np.eye(1, len(record.U))[0]}
    return criteria.childless(records)


def _matrix_steps(settings: Screening) -> Steps:
    yield from _first_steps(settings)
    yield "no missing value", partial(criteria.missing_values, settings.complete_a)
    if settings.split:
        yield "split into U and F", listed("split", settings.split)
    yield "some reproduction", criteria.reproducing()
    yield from _no_clones(settings)
    yield "valid rates", criteria.invalid_rates
    for name, test in (("irreducible", spectrum.irreducible), ("primitive", spectrum.primitive)):
        if getattr(settings, name):
            yield name, criteria.graph_is(name, test)
    yield from _design(settings)
    yield from _scale(settings)
    if settings.immortality != "ignore":
        yield "not immortal", partial(immortality.in_last_stage, settings)
    yield from _last_steps(settings)
    if (exclusions := Exclusions(settings)).reasons:
        yield "not excluded", each(exclusions.reason)
    if settings.outlier_fence:
        yield "no outlier", criteria.outliers(settings.outlier_fence)


def _ipm_steps(settings: Screening) -> Steps:
    """What needs no matrix comes first, so that few are built."""
    yield from _first_steps(settings)
    if (exclusions := Exclusions(settings)).reasons:
        yield "not excluded", each(exclusions.reason)
    yield "one state variable", each(lambda r: r.metadata.get("general") and "a general IPM")
    yield "not indexed", each(lambda r: r.metadata.get("level") and "one of several levels")
    yield from _no_clones(settings)
    yield from _design(settings)
    yield "valid rates", each(partial(_build, settings.ipm_integration))
    yield "some reproduction", criteria.reproducing()
    yield from _scale(settings)
    if settings.immortality != "ignore":
        yield "not immortal", each(partial(immortality.in_common_sizes, settings))
    yield from _last_steps(settings)


def _build(integration: str, record: Record) -> str:
    try:
        model = record.model(integration)
    except InputError as error:
        return str(error)
    if not (problem := model.problem):
        record.U, record.F, record.metadata = model.U, model.F, model.metadata
    return problem
