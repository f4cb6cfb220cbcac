import numpy as np
import pandas as pd
import pytest
from hypothesis import given, strategies
from pytest import approx
from support.models import any_model, random_model
from support.oracles import exact_moments, simulate, within_error

import lifeluck as ll
from lifeluck.base.measures import LUCK_COLUMNS

OUTCOMES = strategies.sampled_from(["lifespan", "lro", "lro_raw"])


def measures(*models):
    return ll.luck_table(models)[list(LUCK_COLUMNS)].to_numpy()


@given(any_model, OUTCOMES)
def test_parts_sum_to_totals(model, outcome):
    found = ll.partition(model, outcome)
    for parts in (found.variance, found.mu3, found.skewness):
        assert sum(parts.values()) - parts["total"] == approx(parts["total"], rel=1e-9, abs=1e-12)
    assert min(found.variance.values()) >= 0
    assert sum(found.four_terms().values()) == approx(found.variance["total"])


@given(any_model, OUTCOMES)
def test_luck_by_age_sums_to_the_closed_form(model, outcome):
    found = ll.partition(model, outcome)
    for measure in ("variance", "skewness"):
        for kind, luck in getattr(found.by_age(500), measure).items():
            assert luck.sum() == approx(getattr(found, measure)[kind], rel=1e-8, abs=1e-10)


@given(any_model, strategies.randoms())
def test_relabelling_stages_changes_nothing(model, random):
    order = random.sample(range(model.n_stages), model.n_stages)
    shuffled = model.replace(U=model.U[order][:, order], F=model.F[order][:, order])
    assert measures(shuffled) == approx(measures(model), rel=1e-7, abs=1e-8, nan_ok=True)


@given(strategies.lists(any_model, min_size=2, max_size=12))
def test_a_row_has_the_same_bits_alone_and_in_a_batch(models):
    np.testing.assert_array_equal(measures(*models), np.vstack([measures(m) for m in models]))


def test_a_large_batch_has_the_same_bits_as_its_rows():
    """Its elimination has another layout in memory, and its last member another eigensolver."""
    models = [random_model(seed, 12) for seed in range(20)]
    models.append(ll.Model(np.eye(12) / 2 + np.eye(12, k=-1) / 4, np.zeros((12, 12))))
    np.testing.assert_array_equal(measures(*models), np.vstack([measures(m) for m in models]))


def test_a_single_age_at_breeding_has_no_entropy():
    assert ll.luck_table(ll.Model([[0]], [[2]])).iteroparity[0] == 0


def test_large_models_agree_with_their_small_equivalent():
    """Splitting each stage into 60 equal parts takes the LU and Arnoldi paths."""
    small, even = random_model(1), np.full((60, 60), 1 / 60)
    large = ll.Model(np.kron(small.U, even), np.kron(small.F, even))
    assert measures(large) == approx(measures(small), rel=1e-8, abs=1e-9)


ILL_CONDITIONED = {
    "nearly immortal": ([[0.5, 0], [0.25, 1 - 2.0**-40]], [0, 0.001]),
    "nearly closed cycle": ([[0.3, 0.6 - 1e-13], [0.7 - 1e-13, 0.4]], [0.5, 2]),
    "nearly certain lifespan": ((1 - 1e-12) * np.eye(30, k=-1), [0] * 29 + [1]),
    "nearly nobody grows": ([[0.1, 0, 0], [1e-14, 0.5, 0], [0, 1e-9, 0.999]], [0, 0, 1e6]),
}


@pytest.mark.parametrize("name", ILL_CONDITIONED)
@pytest.mark.parametrize("outcome", ["lifespan", "lro_raw"])
def test_ill_conditioned_models_against_exact_arithmetic(name, outcome):
    U, f = ILL_CONDITIONED[name]
    birth = np.eye(len(f))[0]
    mean, variance, third, fourth = exact_moments(U, birth, f if outcome == "lro_raw" else None)
    expected = [mean, variance, float(third) / float(variance) ** 1.5, fourth / variance**2 - 3]
    row = ll.luck_table(ll.Model(U, np.outer(birth, f), birth=birth)).iloc[0]
    found = [row[f"{outcome}_{moment}"] for moment in ("mean", "var", "skew", "kurt")]
    assert found == approx(list(map(float, expected)), rel=1e-10, abs=0)


LAWS = {
    "poisson": ("poisson", lambda random, mean: random.poisson(mean)),
    "bernoulli": ("bernoulli", lambda random, mean: random.random(len(mean)) < mean),
    "overdispersed": (
        "negative_binomial:2",
        lambda random, mean: random.negative_binomial(2, 2 / (2 + mean)),
    ),
    "sometimes": (
        ll.Breeding(0.4),
        lambda random, mean: random.poisson(mean / 0.4) * (random.random(len(mean)) < 0.4),
    ),
}


@pytest.mark.parametrize("law", LAWS)
@pytest.mark.parametrize("census", ["pre", "post"])
def test_against_simulated_lives(law, census):
    birth = [0.7, 0.3, 0, 0]
    model = random_model(5, fertility=0.3, birth=birth, clutch=LAWS[law][0], census=census)
    lives, row = (
        pd.DataFrame(simulate(model, birth, 300_000, 1, LAWS[law][1])),
        ll.luck_table(model).iloc[0],
    )
    for outcome, column in (("lifespan", "lifespan"), ("lro_raw", "offspring")):
        mean, variance, skew, kurt = (
            row[f"{outcome}_{m}"] for m in ("mean", "var", "skew", "kurt")
        )
        for order, expected in enumerate(
            [0, variance, skew * variance**1.5, (kurt + 3) * variance**2], 1
        ):
            assert within_error((lives[column] - mean) ** order, expected)
    breeders = lives[lives.offspring > 0]
    assert within_error(lives.offspring > 0, row.p_breed)
    assert within_error(breeders["first"], row.maturity_age)
    assert within_error(breeders.lifespan, row.breeder_lifespan)
    assert within_error(breeders.lifespan[breeders.lifespan > breeders["first"]], row.longevity)
