import numpy as np
import pytest
from pytest import approx
from support.models import herb

import lifeluck as ll

GOOD, BAD = herb().replace(F=3 * herb().F), herb().replace(U=0.6 * herb().U, F=0.2 * herb().F)


def test_without_structure_it_is_the_geometric_mean():
    years = ll.Environments([ll.Model([[0.5]], [[f]]) for f in (1, 0.1)], [[0.9, 0.3], [0.1, 0.7]])
    assert ll.stochastic_growth_rate(years) == approx(1.5**0.75 * 0.6**0.25, rel=1e-12)


def test_a_cycle_grows_as_the_product_of_its_matrices():
    three = [GOOD, BAD, herb()]
    product = np.linalg.multi_dot([model.U + model.F for model in reversed(three)])
    found = ll.stochastic_growth_rate(ll.Environments(three, np.roll(np.eye(3), 1, axis=0)), 300)
    assert found == approx(abs(np.linalg.eigvals(product)).max() ** (1 / 3), rel=1e-9)


def test_against_a_plain_simulation():
    random, A = np.random.default_rng(1), np.array([m.U + m.F for m in (GOOD, BAD)])
    now, sizes, logs = np.arange(1000) % 2, np.ones((1000, 4, 1)), []
    for _ in range(1050):
        now = np.where(random.random(1000) < 0.2, 1 - now, now)
        sizes = A[now] @ sizes
        logs.append(np.log(totals := sizes.sum(axis=1, keepdims=True)).mean())
        sizes /= totals
    years = ll.Environments.equally_likely([GOOD, BAD], autocorrelation=0.6)
    assert np.log(ll.stochastic_growth_rate(years)) == approx(np.mean(logs[50:]), abs=2e-3)
    assert ll.stochastic_growth_rate(years) < 0.95 * ll.growth_rate(years)


def test_extinction_no_weather_and_lives_without_a_shared_environment():
    nothing = ll.Model(np.zeros((4, 4)), np.zeros((4, 4)))
    assert ll.stochastic_growth_rate(ll.Environments.equally_likely([GOOD, nothing])) == 0
    assert ll.stochastic_growth_rate(GOOD) == ll.growth_rate(GOOD)
    with pytest.raises(ll.InputError, match="AgeStages"):
        ll.stochastic_growth_rate(ll.AgeStages([GOOD, BAD]))
