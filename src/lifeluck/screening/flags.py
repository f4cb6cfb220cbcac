"""Flags: reasons to doubt a model that is nevertheless a valid life cycle."""

import hashlib
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import Any

import numpy as np
import pandas as pd

from lifeluck.base.errors import InputError
from lifeluck.models.expansions import Lives, lives_of
from lifeluck.models.model import Model
from lifeluck.questions.table import luck_table
from lifeluck.screening.stage_names import NEWBORN, SEED, is_adult, males_beside_females

# In years. The oldest known trees are about 5,000, and forest plots are censused every 5 or 10.
LONGEST_GENERATION = 1000
LONGEST_LIFE = 5000
LONGEST_STEP = 10
FEWEST_OFFSPRING = 0.001
WIDEST_LIFESPAN_SD = 40  # years, in a mammal or bird. That of humans is under 35.
DECIMALS = 4  # to which duplicates agree: few papers print more
Flags = Iterator[tuple[str, str]]


def flags(models: Lives, luck: pd.DataFrame | None = None) -> pd.DataFrame:
    """Which models are implausible, entered twice, or perhaps wrongly built?

    A flag is a reason to look at a model's source, and no proof of a mistake.

    Parameters
    ----------
    models : Model, or any number of them
    luck : DataFrame, optional
        Their `luck_table`, if it is at hand. A generator of models is then never held whole.

    Returns
    -------
    DataFrame
        A row for each flag: `source`, `model_id`, `flag`, and the reason in words as `detail`.
        Its index is the model's position among `models`.

    Notes
    -----
    docs/results.md defines each flag. `delayed_breeding` follows Kendall et al. (2019).

    Examples
    --------
    >>> flags(Model([[0.5]], [[1.0]], interval=55)).detail.tolist()
    ['one time step is 55 years, over 10']
    """
    if luck is None or not isinstance(models, Iterator):
        models = lives_of(models)
    if luck is None:
        luck = luck_table(models)
    found: list[tuple[int, str, str]] = []
    originals: dict[bytes, str] = {}
    field_studies = defaultdict(list)
    needed = ["model_id", "generation_time", "longevity", "lro_raw_mean", "lifespan_var"]
    rows = luck[needed].itertuples(index=False)
    for position, (model, row) in enumerate(zip_longest(models, rows)):
        if model is None or row is None:
            raise InputError("luck must be these models' luck_table, with a row for each model")
        if not isinstance(model, Model):
            raise InputError(f"flags takes plain models, not {type(model).__name__}: use .models")
        if model.problem:
            continue
        own = [*_implausible(model, row), *_misbuilt(model), *_delayed_breeding(model)]
        digest = _digest(model)
        if digest in originals:
            own.append(("duplicate", f"it has the same U and F as model {originals[digest]}"))
        originals.setdefault(digest, row.model_id)
        found += [(position, *flag) for flag in own]
        study = _field_study(model)
        if study:
            field_studies[study].append((position, model.metadata["YearPublication"]))
    for (_, author, start, end), entries in field_studies.items():
        latest = max(year for _, year in entries)
        detail = f"the same fieldwork ({author}, {start}-{end}) was published again in {latest}"
        found += [(place, "republished", detail) for place, year in entries if year != latest]
    table = pd.DataFrame(found, columns=["position", "flag", "detail"]).astype({"position": int})
    table = table.set_index("position").rename_axis(None).sort_index(kind="stable")
    return luck[["source", "model_id"]].reset_index(drop=True).join(table, how="inner")


def reasons(models: Sequence[Model], luck: pd.DataFrame | None = None) -> list[str]:
    """Join the details of each model's flags in one text, which is empty if it has none."""
    details: list[list[str]] = [[] for _ in models]
    for position, detail in flags(models, luck)["detail"].items():
        details[position].append(detail)
    return ["; ".join(own) for own in details]


def _implausible(model: Model, luck: Any) -> Flags:
    for flag, name, years, most in (
        ("long_generation", "the generation time", luck.generation_time, LONGEST_GENERATION),
        ("long_life", "the mean lifespan of breeders", luck.longevity, LONGEST_LIFE),
        ("long_time_step", "one time step", model.interval, LONGEST_STEP),
    ):
        if years > most:
            yield flag, f"{name} is {years:,.0f} years, over {most:,}"
    mean = luck.lro_raw_mean
    if mean < FEWEST_OFFSPRING:
        detail = f"a newborn has {mean:.2g} offspring in its life on average"
        yield "few_offspring", f"{detail}, under {FEWEST_OFFSPRING}"
    spread = luck.lifespan_var**0.5
    if model.metadata.get("class") in ("Mammalia", "Aves") and spread > WIDEST_LIFESPAN_SD:
        yield (
            "no_ageing",
            f"the standard deviation of lifespan is {spread:,.0f} years, over "
            f"{WIDEST_LIFESPAN_SD}: in a mammal or bird, this suggests that the model lacks ageing",
        )


def _birth_stages(model: Model) -> list[str]:
    if not model.stages:
        return []
    return [model.stages[stage] for stage in np.flatnonzero(model.F.any(axis=1))]


def _misbuilt(model: Model) -> Flags:
    names = _birth_stages(model)
    if names and all(SEED.match(name) for name in names):
        detail = "so none can germinate in its first time step, which may add a false delay"
        yield "seed_stage", f"all offspring enter a seed stage ({', '.join(names)}), {detail}"
    males = males_beside_females(model.stages)
    if males:
        detail = "so sons count as childless, and becoming male as growth luck"
        yield "male_stages", f"males have stages of their own ({', '.join(males)}), {detail}"
    form = model.metadata.get("growth_form")
    is_perennial = model.metadata.get("group") == "plants" and form and form != "Annual"
    if is_perennial and model.n_stages <= 2:
        detail = "so its survival and fecundity hardly change with age or size"
        yield "few_stages", f"this perennial plant has fewer than three stages, {detail}"


def _census_follows_breeding(model: Model) -> bool:
    if model.census == "post" or model.metadata.get("CensusType") == "Postbreeding":
        return True
    names = _birth_stages(model)
    if not names or model.metadata.get("group") == "plants":
        return False
    return all(NEWBORN.search(name) for name in names)


def _delayed_breeding(model: Model) -> Flags:
    """If the census follows breeding, a stage should have the offspring of those that mature."""
    if not _census_follows_breeding(model):
        return
    breeds = model.F.any(axis=0)
    moves = model.U > 0
    reached_without_offspring = moves[:, ~breeds].any(axis=1)
    # One sign: a stage has offspring, though others reach all the same stages without any.
    leads_elsewhere = moves[~reached_without_offspring].any(axis=0)
    suspect = breeds & moves.any(axis=0) & ~leads_elsewhere
    # Another: a stage of breeding adults is reached without offspring.
    if model.stages:
        adult = np.array([is_adult(name) for name in model.stages])
        suspect |= breeds & adult & reached_without_offspring
    if suspect.any():
        stage = model.stage_name(int(suspect.argmax()))
        yield (
            "delayed_breeding",
            "the census seems to follow breeding, yet some individuals that are about to mature "
            f"have no offspring, unlike those in {stage}: they may breed one time step too late",
        )


def _digest(model: Model) -> bytes:
    """Return a checksum that duplicates share."""
    about = repr((model.metadata.get("species"), model.interval)).encode()
    rates = np.round([model.U, model.F], DECIMALS) + 0.0  # no negative zero
    return hashlib.sha256(about + rates.tobytes()).digest()


def _field_study(model: Model) -> tuple[str, ...] | None:
    """Return the species, first author, and first and last year, if the database gives them."""
    names = ("species", "Authors", "StudyStart", "StudyEnd", "YearPublication")
    species, authors, start, end, published = map(model.metadata.get, names)
    if species and authors and start and end and published:
        return species, str(authors).partition(";")[0], start, end
    return None
