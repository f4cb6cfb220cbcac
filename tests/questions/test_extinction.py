"""The extinction of a lineage, against closed forms and simulation."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy.special import lambertw

import lifeluck as ll

U = np.array([[0.2, 0, 0], [0.3, 0.4, 0.1], [0, 0.3, 0.75]])
F = np.array([[0, 0.3, 1.2], [0, 0, 0.2], [0, 0, 0]])


def annual(mean, clutch="poisson"):
    return ll.Model([[0]], [[mean]], clutch=clutch)


@pytest.mark.parametrize("mean", [1.01, 2, 60])
def test_poisson_annuals_by_lamberts_function(mean):
    expected = -lambertw(-mean * math.exp(-mean)).real / mean
    assert ll.extinction(annual(mean)).probability == approx(expected, rel=1e-10, abs=0)


@pytest.mark.parametrize("excess", [1, 1e-3, 1e-6, 1e-9])
def test_geometric_clutches_close_to_a_growth_rate_of_1(excess):
    """The chance of extinction is 1 / mean."""
    risk = ll.extinction(annual(1 + excess, "negative_binomial:1"))
    assert 1 - risk.probability == approx(excess / (1 + excess), rel=1e-6)
    assert risk.founders(0.9) == approx(math.ceil(math.log(10) / math.log1p(excess)), rel=1e-6)


def test_by_a_given_time_at_a_growth_rate_of_1():
    model = annual(1, "negative_binomial:1").replace(interval=2)
    found = [ll.extinction(model, steps).probability for steps in (0, 1, 9, 999)]
    assert found == approx([0, 1 / 2, 9 / 10, 999 / 1000], rel=1e-12)
    assert ll.extinction(model).probability == 1
    assert ll.extinction(model).founders(0.5) == math.inf


class OwnPoisson(ll.Poisson):
    successes = ll.Clutch.successes


@pytest.mark.parametrize(
    ("model", "expected"),
    [
        (ll.Model([[0.8]], [[0.8]], clutch="fixed", census="post"), 0.2 / 0.8),
        (ll.Model([[0.8]], [[0.5]], clutch="bernoulli"), 0.1 / 0.4),
        (annual(1.5, ll.ClutchTable([[0.25], [0], [0.75]])), 1 / 3),
        (annual(1.5, ll.Breeding(0.75, "fixed")), 1 / 3),
        (annual(2, OwnPoisson()), 0.20318786997998),
        (annual(1, "fixed"), 0),
        (ll.Model([[0.3, 0], [0.2, 1]], np.zeros((2, 2))), 5 / 7),
    ],
)
def test_other_laws_and_lines_that_cannot_end(model, expected):
    assert ll.extinction(model).probability == approx(expected)
    assert ll.extinction(model, 300).probability == approx(expected)


def test_a_part_that_only_replaces_itself_is_certain_to_end():
    model = ll.Model(np.zeros((3, 3)), [[2, 0, 0.5], [1, 1, 0], [0, 0, 0]])
    found = ll.extinction(model).by_stage
    assert found[1] == 1
    assert found[[0, 2]] == approx([0.20318786997998, math.exp(-0.5 * (1 - 0.20318786997998))])


@pytest.mark.parametrize("census", ["pre", "post"])
def test_stages_against_simulated_lineages(census):
    model = ll.Model(U, F, census=census)
    random = np.random.default_rng(0)
    fates = np.vstack([U, 1 - U.sum(axis=0)])
    counts = np.repeat(np.eye(3, dtype=int), 20_000, axis=0)
    for _ in range(8):
        moved = [random.multinomial(counts[:, j], fates[:, j])[:, :3] for j in range(3)]
        if census == "post":
            counts = np.sum(moved, axis=2).T / U.sum(axis=0)
        counts = sum(moved) + random.poisson(counts @ F.T)
    extinct = (counts.sum(axis=1) == 0).reshape(3, -1).mean(axis=1)
    assert ll.extinction(model, 8).by_stage == approx(extinct, abs=0.01)
    assert ll.extinction(model).by_stage == approx(ll.extinction(model, 500).by_stage, rel=1e-12)


def test_founders():
    risk = ll.extinction(ll.Model(U, F, stages=["seed", "small", "large"]))
    assert risk.by_stage == approx([0.884249, 0.691331, 0.464089], abs=1e-6)
    for stage, chance in [(None, risk.probability), ("large", risk.by_stage[2])]:
        count = risk.founders(0.95, stage)
        assert chance**count <= 0.05 < chance ** (count - 1)
    assert ll.extinction(annual(2, "negative_binomial:1")).founders(0.75) == 2
    assert "weather, density dependence" in repr(risk)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ll.extinction(annual(1.5, "fixed")), "whole numbers"),
        (lambda: ll.extinction(annual(2), -1), "steps must be a whole number"),
        (lambda: ll.extinction(annual(2)).founders(95), "such as 0.95, not 95"),
        (lambda: ll.extinction(ll.Environments.equally_likely([annual(2)] * 2)), "environments"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ll.InputError, match=message):
        call()
