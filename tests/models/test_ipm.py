import math

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, stats
from support.oracles import within_error

import lifeluck as ll


def survival(z):
    return 0.9 / (1 + np.exp(2 - z))


def ipm(sd=0.6, upper=9, **options):
    rates = {
        "survival": survival,
        "growth": lambda z: ll.Normal(1 + 0.8 * z, sd),
        "fecundity": lambda z: 0.1 * z**2,
    }
    return ll.IPM(-1, upper, **rates | {"offspring": ll.Normal(2, 0.4)} | options)


def test_bin_to_bin_is_the_double_integral():
    model = ipm(bins=10, eviction="death")
    expected, _ = integrate.dblquad(
        lambda y, z: survival(z) * stats.norm.pdf(y, 1 + 0.8 * z, 0.6), 2, 3, 3, 4
    )
    assert model.U[4, 3] == approx(expected, rel=1e-9)


def test_the_midpoint_rule_and_scipy_distributions():
    model = ipm(
        bins=50, integration="midpoint", eviction="death", growth=lambda z: stats.t(4, z, 0.5)
    )
    z = model.sizes
    assert approx(survival(z) * stats.t.pdf(z[:, None], 4, z, 0.5) * 0.2) == model.U


@pytest.mark.parametrize("integration", ["midpoint", "bin_to_bin"])
def test_against_simulation_in_continuous_size(integration):
    random, count = np.random.default_rng(0), 200_000
    alive, size, offspring = np.arange(count), random.normal(2, 0.4, count), np.zeros(count)
    while alive.size:
        offspring[alive] += random.poisson(0.1 * size**2)
        survives = random.random(alive.size) < survival(size)
        alive, size = alive[survives], random.normal(1 + 0.8 * size[survives], 0.6)
    found = ll.partition(ipm(bins=200, upper=11, integration=integration))
    assert within_error(offspring, found.mean) and within_error(
        (offspring - found.mean) ** 2, found.variance["total"]
    )


def test_eviction_is_reported_and_treated_as_asked():
    models = {
        rule: ipm(upper=5, bins=30, nodes=1, eviction=rule)
        for rule in ("death", "rescale", "extremes")
    }
    z = models["death"].sizes
    above, below = stats.norm.sf(5, 1 + 0.8 * z, 0.6), stats.norm.cdf(-1, 1 + 0.8 * z, 0.6)
    assert models["death"].evicted["growth"] == approx(above + below)
    assert models["death"].U.sum(axis=0) == approx(survival(z) * (1 - above - below))
    assert approx(models["death"].U / (1 - above - below)) == models["rescale"].U
    assert models["extremes"].U[-1] == approx(models["death"].U[-1] + survival(z) * above)
    assert (
        models["rescale"].eviction_report()["growth_per_life"]
        > 100 * ipm().eviction_report()["growth_per_life"]
    )


def test_the_convergence_check_tells_coarse_from_fine():
    assert ipm(bins=200).convergence()["converged"].all()
    coarse = ipm(bins=8).convergence().set_index("measure")
    assert not coarse["converged"].all()
    assert coarse.finer["lro_mean"] == approx(ll.luck_table(ipm(bins=16)).lro_mean[0])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"survival": lambda z: 0.2 * z + 0.5}, "survival at size .* is 1"),
        ({"fecundity": lambda z: z}, "fecundity at size -0.99.* is -0.99"),
        ({"sd": 1e-4, "integration": "midpoint"}, "growth from size .* between midpoints"),
        ({"sd": 0.02, "integration": "midpoint", "eviction": "death"}, "lifts survival"),
        ({"upper": -2}, "mesh"),
        ({"bins": 10**6}, "8000"),
        ({"eviction": "wrap"}, "wrap"),
    ],
)
def test_bad_rates_name_the_size(options, message):
    with pytest.raises(ValueError, match=message):
        ipm(**options)


def test_rates_may_take_one_size_at_a_time():
    found = ipm(
        survival=lambda z: 0.9 / (1 + math.exp(2 - z)), fecundity=lambda z: 1 if z > 4 else 0
    )
    expected = ipm(fecundity=lambda z: z > 4)
    assert np.array([found.U, found.F]) == approx(np.array([expected.U, expected.F]))


def test_a_negative_spread_is_refused():
    """As a line fitted to the spread gives beyond the data."""
    with pytest.raises(ll.InputError, match=r"growth from size 6\.0.* standard deviation of -"):
        ipm(growth=ll.Normal(lambda z: z, lambda z: 0.6 - z / 10))
