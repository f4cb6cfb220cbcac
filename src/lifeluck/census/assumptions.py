"""Notices for records that contradict what a fit assumes. Each names a remedy."""

import numpy as np
import pandas as pd

from lifeluck.base.arrays import Array
from lifeluck.base.notices import Notice, Option
from lifeluck.census.recruitment import OBSERVED, Recruitment
from lifeluck.chain.stack import chain_of, immortality
from lifeluck.models.model import Model

RECRUITMENT_CODES = {"recruitment_differs", "more_recruits", "fewer_recruits"}
RATE_COLUMNS = ["state", "offspring", "survived", "weight"]
FEWEST = 10  # time steps, for a pattern to count
MANY_BLANKS = 0.1  # of the time steps


def no_death_seen(model: Model) -> list[Notice]:
    immortal = chain_of(model).immortal
    if not immortal.any():
        return []
    return [
        Notice(
            "no_death_seen",
            "The model is {immortal}, as no such death was seen. Join stages by {merge}, or say "
            "how a death is marked by {dead}.",
            immortal=immortality(model, immortal),
            merge=Option("merge"),
            dead=Option("dead"),
        )
    ]


def breeding_and_death(steps: pd.DataFrame, classes: Array) -> list[Notice]:
    """Warn if offspring go with survival in the same time step, within classes."""
    known = steps[RATE_COLUMNS].assign(group=classes).dropna()
    residuals = []
    for column in ("offspring", "survived"):
        totals = (known[column] * known["weight"]).groupby(known["group"]).transform("sum")
        residuals.append(known[column] - totals / known.groupby("group")["weight"].transform("sum"))
    products = residuals[0] * residuals[1]
    total, error = known["weight"] @ products, np.sqrt(known["weight"] @ products**2)
    breeders = known[known["offspring"] > 0]
    if total < -2.5 * error and not breeders["survived"].any():
        return [
            Notice(
                "fatal_breeding",
                "All {count:,.0f} that bred died in that time step, but the model lets breeders "
                "live on, and so misjudges the variance of LRO. If breeding is fatal, give {flag}.",
                count=breeders["weight"].sum(),
                flag=Option("fatal_breeding", True),
            )
        ]
    if abs(total) <= 4 * error:
        return []
    return [
        Notice(
            "breeding_and_death",
            "Those that die have {how_many} offspring in that time step than survivors like "
            "them. The model takes the two as independent, and so misjudges the variance of LRO. "
            "To mend that, give breeders a stage of their own. In the test for lasting "
            "differences, {within} allows for it.",
            how_many="fewer" if total > 0 else "more",
            within=Option("within", "fate"),
        )
    ]


def blanks_for_none(steps: pd.DataFrame, by_stage: bool) -> list[Notice]:
    """Warn if offspring are often empty and never 0: in any one stage, or at all sizes."""
    filled_in = steps["continues"].shift(fill_value=False) & (steps["position"].diff() == 0)
    seen = steps.loc[~filled_in, RATE_COLUMNS].dropna(subset=["state", "survived"])
    groups = seen["state"] if by_stage else np.zeros(len(seen))
    blanks = (seen["weight"] * seen["offspring"].isna()).groupby(groups).sum()
    often = (blanks >= FEWEST) & (blanks >= MANY_BLANKS * seen["weight"].groupby(groups).sum())
    suspect = blanks[often & (seen["offspring"].groupby(groups).min() > 0)]
    if suspect.empty:
        return []
    return [
        Notice(
            "blanks_for_none",
            "The offspring are empty in {blanks:,.0f} time steps, and never 0 in others like them. "
            "An empty cell is read as unknown, so everybody is taken to breed, and LRO is far too "
            "high if it means none. If it does, give {zero}.",
            blanks=suspect.iloc[0],
            zero=Option("blank_is_zero", True),
        )
    ]


def offspring_and_recruits(seen: Recruitment, asked: float | str | None) -> list[Notice]:
    """Warn if the offspring, thinned as the user has asked, are not the recruits."""
    totals = seen.totals()
    chance = asked if isinstance(asked, float) else 1.0
    more_recruits = totals["recruits"] > chance * totals["offspring"]
    if not seen.far_apart(chance) or (asked == OBSERVED and not more_recruits):
        return []
    counted = "The records hold {recruits:,} recruits, from {offspring:,} offspring. "
    option = Option("recruitment", OBSERVED)
    if isinstance(asked, float):
        template = (
            counted + "That is far from the chance of {chance:g} that was given. To take the "
            "chance from the records, give {option}."
        )
        return [Notice("recruitment_differs", template, chance=asked, option=option, **totals)]
    if more_recruits:
        template = counted + (
            "Either many recruits are immigrants, or the offspring are counted in another unit, "
            "such as fruits. λ and weighted LRO then mean nothing. If there are immigrants, say "
            "where life starts by {birth}."
        )
        return [Notice("more_recruits", template, birth=Option("birth"), **totals)]
    template = counted + (
        "The model takes every offspring for a recruit, so λ and weighted LRO are too high. "
        "Give {option}, or the chance that an offspring is recruited."
    )
    return [Notice("fewer_recruits", template, option=option, **totals)]
