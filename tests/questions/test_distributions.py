import numpy as np
import pytest
from hypothesis import given, settings, strategies
from pytest import approx
from scipy import stats
from support.models import flattened, herb, random_model
from support.oracles import dense_pmf, simulate, within_error

import lifeluck as ll

TABLE = np.array([[1, 1, 0.5, 0.1], [0, 0, 0.2, 0.3], [0, 0, 0.3, 0.6]])
LAWS = {
    "poisson": (ll.Poisson(), stats.poisson(0.6)),
    "bernoulli": (ll.Bernoulli(), stats.bernoulli(0.6)),
    "negative binomial": (ll.NegativeBinomial(2), stats.nbinom(2, 2 / 2.6)),
    "breeding": (ll.Breeding(0.2, "fixed"), stats.rv_discrete(values=([0, 3], [0.8, 0.2]))),
    "thinned table": (ll.ClutchTable([[0], [0], [1]]), stats.binom(2, 0.3)),
}


def once(mean, **options):
    """A life of one step."""
    return ll.Model([[0]], [[mean]], **options)


@pytest.mark.parametrize("name", LAWS)
def test_clutch_laws_against_scipy(name):
    (law, oracle), mean, counts = LAWS[name], np.array([0.6]), np.arange(80)
    pmf = oracle.pmf(counts)
    central = [pmf @ (counts - 0.6) ** order for order in (2, 3, 4)]
    assert law.pmf(mean, 79)[:, 0] == approx(pmf, abs=1e-15)
    assert np.ravel(law.moments(mean)) == approx([0.6, *central])
    assert np.ravel(law.none_and_some(mean)) == approx([pmf[0], 1 - pmf[0]])
    assert law.pgf_complement(mean, np.array([0.3 + 0.4j])) == approx(
        1 - pmf @ (0.3 + 0.4j) ** counts
    )


@pytest.mark.parametrize("max_count", [0, 5, 150])  # the last is solved in blocks
def test_against_the_dense_size_by_offspring_model(max_count):
    model = herb(birth=[3, 1, 0, 0])
    chances = stats.poisson.pmf(np.arange(max_count + 1)[:, None], model.F.sum(axis=0))
    found, expected = (
        ll.distribution(model, max_count=max_count),
        dense_pmf(model.U, chances, model.birth),
    )
    assert found.pmf == approx(expected, rel=1e-10, abs=0)
    assert found.tail == approx(1 - expected.sum(), abs=1e-14)


def test_tiny_chances_keep_their_digits():
    assert ll.distribution(once(2), max_count=150).pmf == approx(
        stats.poisson.pmf(range(151), 2), rel=1e-11, abs=0
    )


@settings(max_examples=40)
@given(
    strategies.integers(0, 10**6),
    strategies.sampled_from(["poisson", "negative_binomial:0.5", ll.Breeding([0, 0, 0.3, 0.9])]),
    strategies.sampled_from(["pre", "post"]),
    strategies.sampled_from(["lifespan", "lro", "lro_raw"]),
)
def test_transform_recursion_and_engine_agree(seed, clutch, census, outcome):
    model = random_model(seed, fertility=40, clutch=clutch, census=census)
    recursion, transform = (ll.distribution(model, outcome, count) for count in (1023, 1024))
    assert transform.pmf[:-1] == approx(recursion.pmf, abs=2e-12)
    whole, row = ll.distribution(model, outcome, tail=1e-12), ll.luck_table(model).iloc[0]
    assert whole.pmf.sum() + whole.tail == approx(1, abs=1e-12) and whole.tail <= 1e-12
    assert whole.pmf @ whole.values == approx(row[f"{outcome}_mean"], rel=1e-7)
    assert whole.pmf @ (whole.values - whole.mean) ** 2 == approx(row[f"{outcome}_var"], rel=1e-6)


def test_a_table_of_chances_by_stage():
    F = np.outer([1, 0, 0, 0], np.arange(3) @ TABLE)
    model = herb().replace(F=F, clutch=ll.ClutchTable(TABLE))
    expected = dense_pmf(model.U, np.pad(TABLE, ((0, 28), (0, 0))), np.eye(4)[0])
    for count in (30, 2000):
        assert ll.distribution(model, max_count=count).pmf[:31] == approx(expected, abs=1e-12)


@pytest.mark.parametrize("count", [20, 1500])
def test_expansions_are_their_flattened_models(count):
    models = [random_model(seed, clutch="negative_binomial") for seed in range(3)]
    life = ll.Environments(
        models, [[0.5, 0.2, 0.1], [0.3, 0.7, 0.1], [0.2, 0.1, 0.8]], [1, 2, 0, 0]
    )
    pmfs = [ll.distribution(m, max_count=count).pmf for m in (life, flattened(life), *models)]
    assert pmfs[0] == approx(pmfs[1], abs=1e-12)
    mixture = ll.distribution(ll.Traits(models, [1, 1, 2]), max_count=count).pmf
    assert mixture == approx(np.array([0.25, 0.25, 0.5]) @ pmfs[2:], abs=1e-12)


def test_summaries_of_a_geometric_lifespan():
    found, oracle = (
        ll.distribution(ll.Model([[0.9]], [[0]], interval=2), "lifespan"),
        stats.geom(0.1),
    )
    assert found.gini == approx(0.9 / 1.9)
    assert (found.mean, found.quantile(0.5), found.quantile(0.99)) == approx(
        (20, *2 * oracle.ppf([0.5, 0.99]))
    )
    assert found.modes == [1] and not found.bimodal
    assert found.top_share(0.9**20) == approx(0.9**20 * (20 + 10) / 10)  # no memory
    individuals, years = found.lorenz()
    assert 1 - 2 * np.trapezoid(years, individuals) == approx(found.gini)


def test_summaries_do_not_depend_on_max_count():
    short, whole = ll.distribution(herb(), max_count=3), ll.distribution(herb())
    assert (short.gini, short.top_share(), short.quantile(0.99)) == (
        whole.gini,
        whole.top_share(),
        whole.quantile(0.99),
    )


def test_the_cap_is_reported_and_bounds_the_error():
    capped, whole = ll.distribution(herb(), cap=20), ll.distribution(herb())
    assert len(capped.pmf) == 21 and capped.tail == approx(whole.pmf[21:].sum())
    assert 0 < abs(capped.gini - whole.gini) <= capped.gini_error
    assert np.isnan([capped.top_share(), capped.quantile(0.999)]).all()


def test_modes_within_and_beyond_the_support():
    model = ll.Model([[0, 0], [0.3, 0]], [[0, 500.5], [0, 0]])
    assert ll.distribution(model).modes == [0, 500]
    assert ll.distribution(model, cap=50).bimodal
    assert ll.distribution(model).p_die_before_breeding_stage == approx(0.7)


def test_kullback_leibler_and_gram_charlier():
    three, five = ll.distribution(once(3)), ll.distribution(once(5))
    assert three.kullback_leibler(five) == approx(3 * np.log(3 / 5) + 2)
    assert three.kullback_leibler(ll.distribution(once(0.5, clutch="bernoulli"))) == np.inf
    large = ll.distribution(once(100))
    errors = [
        np.abs(c - large.pmf).max()
        for c in (large.gram_charlier(), stats.norm.pdf(large.values, 100, 10))
    ]
    assert errors[0] < errors[1] / 10


@pytest.mark.parametrize("census", ["pre", "post"])
def test_lifespan_given_offspring_against_simulation(census):
    model = herb(birth=[0, 1, 0, 0], census=census)
    lives, (given, chance) = (
        simulate(model, model.birth, 200_000, 3),
        ll.lifespan_given_lro(model, 4),
    )
    assert chance == approx(ll.distribution(model, max_count=4).pmf)
    for count, pmf in enumerate(given):
        assert within_error(
            lives["lifespan"][lives["offspring"] == count], pmf @ np.arange(len(pmf))
        )


def test_nobody_breeds_and_what_cannot_be_asked():
    barren = ll.distribution(ll.Model([[0.5]], [[0]]))
    assert list(barren.pmf) == [1] and barren.tail == 0 and np.isnan(barren.gini)
    with pytest.raises(ValueError, match="whole numbers"):
        ll.distribution(once(1.5, clutch="fixed"))
    with pytest.raises(ValueError, match="-1"):
        ll.distribution(herb(), max_count=-1)


@pytest.mark.parametrize("mean", [15, 30])  # Only the second makes exp(mean (z - 1)) negligible.
def test_the_generating_function_of_large_clutches(mean):
    z = np.array([-0.5 + 0.1j, -0.9j - 0.4])
    found = ll.Poisson().pgf_complement(np.array(mean), z)
    assert found == approx(1 - np.exp(mean * (z - 1)), rel=0, abs=3e-16)
