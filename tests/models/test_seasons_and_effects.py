"""Seasons against the annual model, and normal effects against the lognormal's moments."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy.special import expit
from support.models import random_model

import lifeluck as ll

SUMMER = ll.Model([[0, 0], [0.6, 0.9]], [[0, 2], [0, 0]])
WINTER = ll.Model([[0, 0], [0.3, 0.6]], [[0, 0], [0, 0]])


@pytest.mark.parametrize("order", [(SUMMER, WINTER), (WINTER, SUMMER)])
def test_seasons_give_the_annual_model_whichever_comes_first(order):
    year = ll.Environments.seasons(order)
    annual = ll.Model([[0, 0], [0.3, 0.9 * 0.6]], [[0, 2], [0, 0]])
    parts = ll.partition(year)
    assert parts.mean == approx(ll.partition(annual).mean)
    assert parts.variance["total"] == approx(ll.partition(annual).variance["total"])
    assert parts.variance["environment"] == parts.variance["birth_environment"] == 0
    assert ll.stochastic_growth_rate(year) ** 2 == approx(1.14)
    assert ll.partition(year, "lifespan").mean == approx((1 + 0.3 * 1.9 / 0.46) / 2)


def test_each_season_has_its_own_stages_at_birth():
    seasons = [random_model(seed, interval=0.25) for seed in range(3)]
    seasons[1] = seasons[1].replace(F=seasons[1].F[::-1])
    following = np.roll(np.eye(3), 1, axis=0)
    U, F = (
        np.block([[p * getattr(season, name) for p, season in zip(row, seasons, strict=True)]
                  for row in following])
        for name in "UF"
    )  # fmt: skip
    table = ll.luck_table([ll.Environments.seasons(seasons), ll.Model(U, F, interval=0.25)])
    for name in ("lambda_annual", "p_breed", "lro_var", "lro_raw_skew", "lifespan_var"):
        assert table[name][0] == approx(table[name][1]), name
    at_birth = table.lro_var_birth[0] + table.lro_var_birth_environment[0]
    assert at_birth == approx(table.lro_var_birth[1])


def test_seasons_of_unequal_length_get_a_warning():
    with pytest.warns(ll.InputWarning, match="differ in length"):
        year = ll.Environments.seasons([SUMMER.replace(interval=0.3), WINTER.replace(interval=0.7)])
    assert ll.luck_table(year).lambda_annual[0] == approx(1.14)


def bird(survival, fecundity):
    return ll.Model([[expit(1 + survival)]], [[np.exp(fecundity)]])


COVARIANCE = np.array([[0.5, -0.1], [-0.1, 0.2]])
LABELLED = pd.DataFrame(COVARIANCE, ["survival", "fecundity"], ["survival", "fecundity"])


@pytest.mark.parametrize(
    ("make_model", "covariance"),
    [
        (bird, COVARIANCE),
        (lambda effects: bird(*effects), COVARIANCE),
        (lambda effects: bird(**effects), LABELLED.iloc[::-1]),
        (bird, np.array([[0.4, 0.2], [0.2, 0.1]])),
        (bird, np.diag([0.3, 0])),
    ],
)
def test_normal_effects_in_survival_and_fecundity(make_model, covariance):
    """Mean LRO given the effects s and f is exp(f) + exp(1 + s + f)."""
    matrix = COVARIANCE if isinstance(covariance, pd.DataFrame) else covariance

    def expected(s, f):
        return np.exp(s + np.array([s, f]) @ matrix @ [s, f] / 2)

    mean = expected(0, 1) + expected(1, 1)
    pluck = expected(0, 2) + 2 * expected(1, 2) + expected(2, 2) - mean**2
    parts = ll.partition(ll.Traits.normal(make_model, covariance))
    assert [parts.mean, parts.variance["trait"]] == approx([mean, pluck], rel=1e-8)


def test_no_variance_is_no_pluck():
    assert ll.partition(ll.Traits.normal(lambda z: bird(z, 0), 0)).variance["trait"] == 0


@pytest.mark.parametrize(
    ("covariance", "message"),
    [(-1, "negative variance"), ([[1, 2], [0, 1]], "symmetric"), (1, "with the effects -?[0-9]")],
)
def test_bad_effects(covariance, message):
    with pytest.raises(ll.InputError, match=message):
        ll.Traits.normal(lambda z: ll.Model([[0.5 + z]], [[1]]), covariance)
