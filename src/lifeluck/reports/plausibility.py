"""Checks of plausibility: could this result be true of a living thing?

A file can be read without a fault and still mean something else: a rate per thousand, a stage
for the dead, ages in days. Each check here names what is wrong, and its likely cause.
"""

import math
import re
from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from lifeluck.base.notices import Alarm, Notice, Option
from lifeluck.comparative.environments import mean_model
from lifeluck.models.model import EULER_LOTKA, Model
from lifeluck.questions.table import luck_table
from lifeluck.reports.common import Row
from lifeluck.screening.flags import flags
from lifeluck.sources.soundness import male_stages
from lifeluck.sources.table.units import YEARS

MOST_OFFSPRING = 100  # of a mean life, in a population that grows fast
# Mean lifespans that are beyond the oldest individuals known: trees, clams, tortoises and whales
OLDEST = 5000
OLDEST_ANIMAL = 500
OLDEST_TETRAPOD = 200
TETRAPODS = ("Mammalia", "Aves", "Reptilia", "Amphibia")
LONG_LIVED_PHYLA = ("Porifera", "Cnidaria")  # Sponges and corals can be as old as trees.
# Flags that an alarm repeats or explains
SYMPTOMS = ("long_life", "long_generation", "no_ageing", "few_offspring", "male_stages")

_DEAD = re.compile(r"\W*(\d+\W+)?(dead|death|deaths|died|deceased|mortality)\W*", re.IGNORECASE)
# An age or a range of ages, such as "5", "age 5-9", "day 3", "10-20 days" or "15+"
_AGE = re.compile(
    r"(?P<before>[a-z]*)[ _]*(?P<start>\d+(\.\d+)?) *((-|–|to) *\d+(\.\d+)?|\+)? *(?P<after>[a-z]*)"
)


def doubts_about(model: Model, row: Row) -> list[Notice]:
    """Return an alarm for each thing that cannot be true, or that contradicts the model's labels.

    `row` is the model's row of `luck_table`. A sound model gets none. What is only doubtful in
    a database's record gets a warning.

    Examples
    --------
    >>> import lifeluck as ll
    >>> model = ll.Model([[0.5]], [[1000]])
    >>> [alarm.code for alarm in doubts_about(model, ll.luck_table(model).iloc[0])]
    ['explosive_growth']
    """
    if model.problem:
        return []
    return [*_of_labels(model), *_of_matrices(model), *_of_results(model, row)]


def doubts_about_each(models: Sequence[Model], table: pd.DataFrame) -> list[Notice]:
    """Return each model's alarms, and its `flags` as warnings. `table` is their `luck_table`."""
    notices = []
    alarmed = set()
    for place, (model, row) in enumerate(zip(models, table.to_dict("records"), strict=True)):
        for notice in doubts_about(model, row):
            notices.append(notice.about(row["model_id"]))
            if notice.level == "alarm":
                alarmed.add(place)
    for flag in flags(models, table).itertuples():
        if not (flag.Index in alarmed and flag.flag in SYMPTOMS):
            notices.append(Notice(flag.flag, "{detail}", detail=flag.detail).about(flag.model_id))
    return notices


def doubts_about_mean(models: Sequence[Model], name: str) -> list[Notice]:
    """Return the alarms of the models' mean, for a result that rests on all of them together."""
    mean = mean_model(models) if len(models) > 1 else models[0]
    row = luck_table(mean).to_dict("records")[0]
    return [notice.about(models[0].id, name) for notice in doubts_about(mean, row)]


def _of_labels(model: Model) -> Iterator[Notice]:
    stages = model.stages or ()
    dead = [stage for stage in stages if _DEAD.fullmatch(stage)]
    if dead:
        yield Alarm(
            "dead_stage",
            "the stage {stage!r} counts as alive, so lives are too long. Remove its row and "
            "column: death is what a column of U lacks to sum to 1.",
            stage=dead[0],
        )
    males = male_stages(stages)
    if 0 < len(males) < len(stages) and model.metadata.get("sex") != "M":
        yield Alarm(
            "male_stages",
            "some stages are of males, such as {stage!r}. Males without offspring in F count as "
            "childless, and becoming male counts as luck, so the luck in offspring is not that of "
            "either sex. Use a model of females and their daughters.",
            stage=males[0],
        )
    elif model.metadata.get("sex") == "M/F" and not males:
        yield Notice(
            "both_sexes",
            "the source says that this study treats males and females apart. If some stages are "
            "of males, they count as childless. Use a model of females and their daughters.",
        )
    about = model.metadata
    is_unstated = "ProjectionInterval" in about and not about["ProjectionInterval"]
    if is_unstated and model.interval == 1 and not about.get("AnnualPeriodicity"):
        yield Notice(
            "unknown_step",
            "the database gives no length for a time step, so it is taken as a year. If the paper "
            "says otherwise, give {option}.",
            option=Option("interval"),
        )
    years = _years_between_ages(model)
    if years and not 2 / 3 < years / model.interval < 3 / 2:
        yield Alarm(
            "step_and_ages",
            "the stages {first!r} and {second!r} are ages {years:.3g} years apart, but a time step "
            "is taken as {step:.3g}, so every age and lifespan is wrong. Give {option}.",
            first=stages[1],
            second=stages[2],
            years=years,
            step=model.interval,
            option=Option("interval", float(f"{years:.4g}")),
        )


def _years_between_ages(model: Model) -> float | None:
    """Return the years between the ages that name a Leslie matrix's stages, if they are ages."""
    moves = model.U - np.diag(np.diag(model.U, -1), -1)
    is_leslie = model.n_stages >= 3 and not moves[:, :-1].any() and model.U.any()
    if not (is_leslie and model.stages):
        return None
    ages = []
    units = set()
    for stage in model.stages:
        age = _AGE.fullmatch(stage.strip().casefold())
        if age is None:
            return None
        ages.append(float(age["start"]))
        units |= {word for word in (age["before"], age["after"]) if word not in ("", "age", "ages")}
    # A single letter, as in "d1" or "h2", may as well be a code for a class.
    if any(len(unit) < 2 or unit not in YEARS for unit in units):
        return None
    lengths = {YEARS[unit] for unit in units}
    gaps = np.diff(ages)[1:]  # The first class may be shorter than the rest.
    if len(lengths) > 1 or gaps[0] <= 0 or not np.allclose(gaps, gaps[0]):
        return None
    if lengths:
        return gaps[0] * lengths.pop()
    # Ages without a unit are years, unless the file or the user has given the time step.
    is_default = model.interval == 1 and EULER_LOTKA not in model.metadata
    return gaps[0] if is_default else None


def _of_matrices(model: Model) -> Iterator[Notice]:
    U = model.U
    F = model.F
    if model.metadata.get("split") == "Indivisible" and U.any():
        yield Notice(
            "doubtful_split",
            "the source says that survival and reproduction cannot be told apart in this matrix. "
            "Luck depends on how they were split.",
        )
    if model.metadata.get("MatrixFec") == "No" and not F.any():
        yield Alarm(
            "fecundity_unmeasured",
            "the study did not measure reproduction, so all seem childless. Only lifespan has a "
            "meaning here.",
        )
    born_into_later_stages = np.tril(F, -1).any()
    if born_into_later_stages and not U.any():
        yield Alarm(
            "no_survivors",
            "U is empty, so every life ends after one time step, and moves between stages count "
            "as offspring. F is probably the whole matrix, with survival in it.",
        )
    elif born_into_later_stages and U[0, 1:].any() and not U[1:].any() and not F[0, 1:].any():
        yield Alarm(
            "swapped",
            "all survivors return to the first stage, and offspring are born in later ones. U and "
            "F are probably swapped.",
        )


def _of_results(model: Model, row: Row) -> Iterator[Notice]:
    if model.F.any() and row["p_breed"] == 0:
        yield Alarm(
            "nobody_matures",
            "some stages have offspring, yet no newborn ever reaches them. A rate of growth is "
            "0, as in a small sample, or the rows are the stage now: then give {option}.",
            option=Option("transposed", True),
        )
    if math.isnan(row["lifespan_mean"]) and (model.U.sum(axis=0) > 1 - 1e-9).any():
        yield Alarm(
            "never_die",
            "some individuals never die. A survival was probably rounded to 1, no death was seen "
            "in a small sample, or U holds offspring or a stage for the dead.",
        )
    lifespan = np.fmax(row["lifespan_mean"], row["longevity"])
    if lifespan > _oldest(model):
        yield Alarm(
            "too_old",
            "a life lasts {years:,.0f} years on average{who}, longer than any is known to. A "
            "survival is probably too near 1, or a time step is shorter than it is taken to be: "
            "then give {option}.",
            years=lifespan,
            who="" if lifespan == row["lifespan_mean"] else " among those that breed",
            option=Option("interval"),
        )
    if _grows_explosively(row):
        yield Alarm(
            "explosive_growth",
            "a life has {offspring:,.0f} offspring on average, and λ is {rate:.3g} per time step. "
            "No population keeps that up. Fecundity is probably per 100 or 1,000, holds a code for "
            "a missing value, or counts eggs or seeds without their chance of reaching the first "
            "stage.",
            rate=row["lambda"],
            offspring=row["lro_raw_mean"],
        )


def _grows_explosively(row: Row) -> bool:
    """A tree may have hundreds of offspring, but over so long that the population barely grows."""
    if not (row["lambda"] > 1 and row["lro_raw_mean"] > MOST_OFFSPRING):
        return False
    growth_a_year = math.log(row["lambda"]) / row["interval"]
    growth_a_generation = growth_a_year * row["generation_time"]
    return growth_a_year > math.log(2) or growth_a_generation > math.log(MOST_OFFSPRING)


def _oldest(model: Model) -> float:
    about = model.metadata
    if about.get("class") in TETRAPODS:
        return OLDEST_TETRAPOD
    if about.get("group") == "animals" and about.get("Phylum") not in LONG_LIVED_PHYLA:
        return OLDEST_ANIMAL
    return OLDEST
