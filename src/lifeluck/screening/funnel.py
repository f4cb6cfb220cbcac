"""Put the criteria in order, and run records through them."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from lifeluck.base.errors import InputError
from lifeluck.chain import spectrum
from lifeluck.screening import criteria, flags, immortality, species
from lifeluck.screening.criteria import Criterion, one_at_a_time, one_of, reject_if
from lifeluck.screening.exclusions import Exclusions
from lifeluck.screening.settings import Screening
from lifeluck.sources.record import Record

Steps = Iterator[tuple[str, Criterion]]
UNGROUPED = "unspecified"
# The columns of screening.csv that say where a record comes from, and their names in the sources
PROVENANCE = {
    "common_name": ("CommonName",),
    "class": (),
    "order": (),
    "family": (),
    "growth_form": (),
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
    """Return "mpm" for a matrix model, or "ipm" for an integral projection model."""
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
        Given a step's name, it says whether to leave that step out.

    Returns
    -------
    Screened
    """
    options = {}
    if settings.clutch:
        options["clutch"] = settings.clutch
    if settings.census:
        options["census"] = settings.census
    copies = [_labelled(record, options) for record in records]
    if settings.join_subspecies or settings.synonyms:
        species.join_names(copies, settings.join_subspecies, settings.synonyms)
    failed = [""] * len(copies)
    reasons = [""] * len(copies)
    funnel = []
    group_of = [record.metadata["group"] for record in copies]
    # A record without a species counts as a species of its own.
    species_of = [record.metadata.get("species") or row for row, record in enumerate(copies)]
    for kind, steps in (("mpm", _matrix_steps), ("ipm", _ipm_steps)):
        rows = [row for row, record in enumerate(copies) if kind_of(record) == kind]
        groups = sorted({group_of[row] for row in rows})
        for step, criterion in steps(settings):
            if skip(step):
                continue
            for row, reason in zip(rows, criterion([copies[row] for row in rows]), strict=True):
                if reason:
                    failed[row], reasons[row] = step, reason
            rows = [row for row in rows if not failed[row]]
            for group in groups:
                left = [species_of[row] for row in rows if group_of[row] == group]
                counts = {"n": len(left), "n_species": len(set(left))}
                funnel.append({"group": group, "kind": kind, "step": step} | counts)
    return Screened(copies, failed, reasons, funnel)


def _labelled(record: Record, options: dict[str, Any]) -> Record:
    """Return a copy that has the study's options, and a kind, source and group."""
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
        given = [metadata[key] for key in (name, *others) if metadata.get(key)]
        row[name] = given[0] if given else ""
    return row


def _matrix_steps(settings: Screening) -> Steps:
    yield from _first_steps(settings)
    yield "no missing value", partial(criteria.missing_values, settings.complete_a)
    if settings.split:
        yield "split into U and F", one_of("split", settings.split)
    yield "some reproduction", criteria.reproducing()
    yield from _no_clones(settings)
    yield "valid rates", criteria.invalid_rates
    if settings.irreducible:
        yield "irreducible", criteria.graph_is("irreducible", spectrum.irreducible)
    if settings.primitive:
        yield "primitive", criteria.graph_is("primitive", spectrum.primitive)
    yield from _study_design(settings)
    yield from _growth_and_time_step(settings)
    if settings.immortality != "ignore":
        yield "not immortal", partial(immortality.in_last_stage, settings)
    yield from _finite_lives(settings)
    yield from _not_excluded(settings)
    if settings.outlier_fence:
        yield "no outlier", partial(criteria.outliers, settings.outlier_fence)
    yield from _not_flagged(settings)
    # This comes last, so that a mean stands in where none of its years is kept.
    if not settings.repeated_means:
        yield "not a repeated mean", species.repeated_means


def _ipm_steps(settings: Screening) -> Steps:
    """The steps that need no matrix come first, so that few IPMs are built."""
    yield from _first_steps(settings)
    yield from _not_excluded(settings)
    yield "one state variable", reject_if(_is("general"), "the IPM has several state variables")
    yield "not indexed", reject_if(_is("level"), "the IPM is one of a set, as of years or sites")
    yield from _no_clones(settings)
    yield from _study_design(settings)
    yield "valid rates", one_at_a_time(partial(_build, settings.ipm_integration))
    yield "some reproduction", criteria.reproducing()
    yield from _growth_and_time_step(settings)
    if settings.immortality != "ignore":
        yield "not immortal", one_at_a_time(partial(immortality.in_common_sizes, settings))
    yield from _finite_lives(settings)
    yield from _not_flagged(settings)


def _first_steps(settings: Screening) -> Steps:
    yield "records", one_at_a_time(lambda _: "")  # the funnel starts with them all
    yield "readable", one_at_a_time(lambda record: record.problem)
    for name, allowed in settings.taxa.items():
        yield f"chosen {name}", one_of(name, allowed, required=True)


def _no_clones(settings: Screening) -> Steps:
    if not settings.clonal:
        yield "not clonal", reject_if(_is("clonal"), "the model has clonal reproduction")


def _study_design(settings: Screening) -> Steps:
    if not settings.two_sex:
        yield "one sex", reject_if(_has_two_sexes, "it is a two-sex model")
    if not settings.male_stages:
        yield "no stages of males", one_at_a_time(criteria.with_male_stages)
    if not settings.seasonal:
        yield "not one season", reject_if(criteria.is_one_season, "it is the matrix of one season")
    for name, allowed in (("treatment", settings.treatment), ("composite", settings.composite)):
        if allowed:
            yield f"{name}: {' or '.join(allowed)}", one_of(name, allowed)


def _growth_and_time_step(settings: Screening) -> Steps:
    if settings.lambda_range:
        low, high = settings.lambda_range
        yield f"{low:g} ≤ λ ≤ {high:g}", partial(criteria.growth_rate_within, low, high)
    if settings.interval != "any":
        yield "interval known", reject_if(_lacks_interval, "the time step is unknown")
    if not isinstance(settings.interval, str):
        years = settings.interval
        yield f"interval of {years:g} y", one_at_a_time(partial(criteria.other_interval, years))
    if settings.min_stages > 1:
        least = settings.min_stages
        yield f"{least} stages or more", one_at_a_time(partial(criteria.too_few_stages, least))


def _finite_lives(settings: Screening) -> Steps:
    yield "I − U invertible", criteria.mortal()
    if settings.max_condition:
        yield "I − U well conditioned", partial(criteria.condition_at_most, settings.max_condition)
    if settings.birth == "first_stage":
        yield "offspring from stage 1", _childless_from_first_stage
    if not settings.childless:
        yield "some newborns breed", criteria.childless


def _not_excluded(settings: Screening) -> Steps:
    exclusions = Exclusions(settings)
    if exclusions.entries:
        yield "not excluded", one_at_a_time(exclusions.reason)


def _not_flagged(settings: Screening) -> Steps:
    if settings.flagged == "drop":
        yield "not flagged", lambda records: flags.reasons([record.model() for record in records])


def _is(name: str) -> Callable[[Record], bool]:
    return lambda record: bool(record.metadata.get(name))


def _has_two_sexes(record: Record) -> bool:
    return record.metadata.get("sex") == "M/F"


def _lacks_interval(record: Record) -> bool:
    return record.interval is None


def _childless_from_first_stage(records: list[Any]) -> list[str]:
    """Start every life in the first stage, and reject the records that then have no offspring."""
    for record in records:
        record.options = record.options | {"birth": np.eye(len(record.U))[0]}
    return criteria.childless(records)


def _build(integration: str, record: Record) -> str:
    """Give an IPM's record its matrices, or say why they cannot be built."""
    try:
        model = record.model(integration)
    except InputError as error:
        return str(error)
    if not model.problem:
        record.U, record.F, record.metadata = model.U, model.F, model.metadata
    return model.problem
