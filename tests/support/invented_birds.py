"""The example records of birds, and their rates as counted without lifeluck."""

import pandas as pd
from numpy.testing import assert_allclose
from pytest import approx

import lifeluck as ll
from lifeluck.census.fit import fit_any
from support import EXAMPLES

BIRDS = pd.read_csv(EXAMPLES / "invented_birds.csv")
STAGES = ["fledgling", "yearling", "adult"]


def counted(records):
    """U, by counting with nothing but pandas. `fate_known` marks the rows that count."""
    known = records.get("fate_known", records["year"] < records["year"].max())
    following = records.sort_values("year").groupby("id")["stage"].shift(-1)
    moves = pd.crosstab(following.fillna("dead")[known], records["stage"][known], normalize=1)
    return moves.reindex(index=STAGES, columns=STAGES, fill_value=0).to_numpy()


U = counted(BIRDS)
F = BIRDS.groupby("stage")["offspring"].mean()[STAGES].to_numpy()


def check(fit, U=U, F=F, interval=1):
    assert fit.model.stages == tuple(STAGES) and fit.model.interval == approx(interval, rel=1e-2)
    assert_allclose(fit.model.U, U)
    assert_allclose(fit.model.F.sum(axis=0), F)


def objection(records, **options):
    """The refusal, or else the first warning."""
    try:
        return fit_any(records, **options).notices[0]
    except ll.InputError as error:
        return error.notice
