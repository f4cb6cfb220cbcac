"""Simulated lives of every kind have the exact distributions, and fit back to their model."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from support.models import HERB_F, HERB_U, herb
from support.oracles import within_error

import lifeluck as ll

GOOD, POOR = herb(), ll.Model(np.multiply(HERB_U, 0.6), np.multiply(HERB_F, 3))
WEATHER = ll.Environments([GOOD, POOR], [[0.9, 0.3], [0.1, 0.7]], birth=[0, 1, 1, 0])
TABLE = ll.ClutchTable([[0.5, 0.1], [0.5, 0], [0, 0.9]])
BORN = {"birth": [0, 1, 2, 1]}
LIVES = {
    "poisson": herb(interval=2, **BORN),
    "post-breeding": herb(census="post", **BORN),
    "negative binomial": herb(clutch=ll.NegativeBinomial(0.7), **BORN),
    "breeding": herb(clutch=ll.Breeding([1, 1, 0.2, 0.6]), **BORN),
    "bernoulli": ll.Model([[0.7]], [[0.4]], clutch="bernoulli"),
    "fixed": ll.Model([[0.7]], [[3]], clutch="fixed"),
    "table": ll.Model([[0.2, 0], [0.5, 0.6]], [[0.5, 1.8], [0, 0]], clutch=TABLE),
    "environments": WEATHER,
    "ages": ll.AgeStages([GOOD, POOR, GOOD], **BORN),
    "traits": ll.Traits([herb(**BORN), POOR.replace(**BORN)], [1, 3]),
    "traits in weather": ll.Traits(
        [WEATHER, ll.Environments([POOR, POOR], WEATHER.transitions, [0, 1, 1, 0])], [1, 1]
    ),
    "ipm": ll.IPM(
        0, 8, 0.75, ll.Normal(lambda z: 1 + 0.7 * z, 0.4), lambda z: z / 5, ll.Normal(1, 0.2)
    ),
}


@pytest.mark.parametrize("kind", LIVES)
def test_lives_have_the_exact_moments(kind):
    life = LIVES[kind]
    lives = ll.simulate(life, 40_000).groupby("id").offspring
    for outcome, totals in (("lifespan", lives.size() * life.interval), ("lro_raw", lives.sum())):
        exact, totals = ll.partition(life, outcome), totals.to_numpy()
        assert within_error(totals, exact.mean)
        assert within_error((totals - exact.mean) ** 2, exact.variance["total"])


def test_records_fit_back_to_their_model_however_the_study_ends():
    model = herb(stages=list("abcd"), birth=[3, 1, 0, 0])
    records = ll.simulate(model, 40_000, cohorts=8, years=9)
    assert set(records.year) == set(range(9))
    for given in (records, records[["id", "year", "stage", "offspring"]]):
        found = ll.fit(given, stages=model.stages).model
        assert_allclose(found.U, model.U, atol=0.02)
        assert_allclose(found.F.sum(axis=0), model.F.sum(axis=0), atol=0.05)
        assert_allclose(found.birth, [0.75, 0.25, 0, 0], atol=0.01)


@pytest.mark.filterwarnings("ignore::lifeluck.RecordsWarning")  # One model cannot fit all years.
def test_shared_years_are_recovered_as_environments():
    years = ll.Environments.equally_likely([ll.Model([[s]], [[s]]) for s in (0.2, 0.9)])
    records = ll.simulate(years, 20_000, cohorts=10, years=10, shared_years=True)
    assert (records.groupby("year").environment.nunique() == 1).all()
    truth = records.groupby("year").environment.first().map({1: 0.2, 2: 0.9})
    assert truth.nunique() == 2
    assert_allclose([m.U[0, 0] for m in ll.fit(records).years().models], truth, atol=0.03)


def test_the_seed_fixes_the_records():
    first = ll.simulate(WEATHER, 50, 3)
    assert first.equals(ll.simulate(WEATHER, 50, 3)) and not first.equals(ll.simulate(WEATHER, 50))


@pytest.mark.parametrize(
    ("life", "count", "options", "message"),
    [
        (GOOD, 0, {}, "individuals"),
        (GOOD, 2.5, {}, "individuals"),
        (GOOD, 9, {"cohorts": 3, "years": 2}, "years"),
        (GOOD, 9, {"shared_years": True}, "shared_years"),
        (ll.Model([[1.0]], [[1]]), 9, {}, "immortal"),
        (ll.Model([[1 - 1e-6]], [[1]]), 10**4, {}, "fewer individuals"),
    ],
)
def test_impossible_requests_are_refused(life, count, options, message):
    with pytest.raises(ll.InputError, match=message):
        ll.simulate(life, count, **options)


def test_the_time_step_survives_the_round_trip():
    assert ll.fit(ll.simulate(ll.Model([[0.5]], [[1]], interval=2.5), 50)).model.interval == 2.5
