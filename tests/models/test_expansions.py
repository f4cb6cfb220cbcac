import numpy as np
import pytest
from pytest import approx
from scipy import stats
from support.models import flattened, herb, random_model
from support.oracles import within_error

import lifeluck as ll
from lifeluck.base.measures import LUCK_COLUMNS
from lifeluck.two_stage import Iteroparous, Semelparous

TOTALS = [name for name in LUCK_COLUMNS if not name.endswith(("birth", "growth"))]


def test_equal_environments_and_equal_traits_are_one_model():
    alone = ll.luck_table(herb()).iloc[0]
    for life in (
        ll.Environments([herb()] * 2, [[0.9, 0.3], [0.1, 0.7]]),
        ll.Traits([herb()] * 3, [1, 2, 3]),
    ):
        row = ll.luck_table(life).iloc[0]
        assert row[list(LUCK_COLUMNS)].to_dict() == approx(
            alone[list(LUCK_COLUMNS)].to_dict(), abs=1e-8
        )
        assert np.abs(row.filter(regex="environment|trait")).max() < 1e-12


@pytest.mark.parametrize(  # each of four solvers
    ("n", "count", "independent"), [(4, 3, False), (20, 10, False), (40, 40, False), (4, 3, True)]
)
def test_environments_are_their_flattened_model(n, count, independent):
    models = [random_model(seed, n, birth=np.arange(n) < 2) for seed in range(count)]
    life = ll.Environments.equally_likely(models, 0.4)
    if independent:
        life = ll.Environments(models, np.outer([0.7, 0, 0.3], np.ones(3)), start=[1, 2, 3])
    ours, plain = (ll.luck_table(each).iloc[0] for each in (life, flattened(life)))
    assert ours[TOTALS].to_dict() == approx(plain[TOTALS].to_dict(), rel=1e-7)
    assert ours.lro_var_growth + ours.lro_var_environment == approx(plain.lro_var_growth)
    assert ours.lro_var_birth + ours.lro_var_birth_environment == approx(plain.lro_var_birth)


def test_age_by_stage_models_are_their_flattened_model():
    life = ll.AgeStages([random_model(seed, 30) for seed in range(6)], np.eye(30)[0])
    ours, plain = (ll.luck_table(each).iloc[0] for each in (life, flattened(life)))
    assert ours[list(LUCK_COLUMNS)].to_dict() == approx(
        plain[list(LUCK_COLUMNS)].to_dict(), rel=1e-7, abs=1e-10
    )


@pytest.mark.parametrize("start", [None, [1, 3]])
def test_newborns_enter_the_next_environment(start):
    """Every life lasts one step, and only the first environment gives offspring: 3 on average.

    An offspring is in that environment with chance `good`: by the transitions, or by `start`.
    """
    models = [ll.Model([[0]], [[3]]), ll.Model([[0]], [[0]])]
    life = ll.Environments(models, [[0.2, 0.4], [0.8, 0.6]], start=start)
    born_good, good = (1 / 3, 0.2) if start is None else (0.25, 0.25)
    assert ll.growth_rate(life) == approx(3 * good)
    assert ll.life_history(life).r0[0] == approx(3 * good)
    assert ll.partition(life, "lro").mean == approx(born_good * 3 * good * (1 - np.exp(-3)))


def test_the_trait_share_is_the_law_of_total_variance_and_cumulance():
    models, weights = [random_model(seed) for seed in range(4)], np.array([0.1, 0.2, 0.3, 0.4])
    found, each = ll.partition(ll.Traits(models, weights)), list(map(ll.partition, models))
    gap, variances = (
        np.array([p.mean - found.mean for p in each]),
        np.array([p.variance["total"] for p in each]),
    )
    assert found.variance["trait"] == approx(weights @ gap**2)
    assert found.variance["total"] == approx(weights @ (gap**2 + variances))
    assert found.mu3["trait"] == approx(weights @ (gap**3 + 3 * gap * variances))
    assert found.skewness["total"] - found.skewness["trait"] == approx(
        weights @ [p.skewness["total"] for p in each]
    )


def test_the_trait_given_offspring_is_bayes_rule():
    given, chance = ll.trait_given(
        ll.Traits([ll.Model([[0]], [[m]]) for m in (1, 4)], [3, 1]), max_count=9
    )
    joint = stats.poisson.pmf(np.arange(10)[:, None], [1, 4]) * [0.75, 0.25]
    assert chance == approx(joint.sum(axis=1)) and given == approx(joint / chance[:, None])


def test_four_terms_in_closed_form():
    """A seedling survives with chance s, becomes one of two sizes, and has one Poisson clutch."""
    s, means = np.array([0.6, 0.2]), np.array([2.0, 8.0])
    models = [
        ll.Model(np.outer([0, p / 2, p / 2], [1, 0, 0]), np.outer([1, 0, 0], [0, *means]))
        for p in s
    ]
    terms = ll.partition(ll.Traits(models, [1, 1])).four_terms()
    expected = {
        "initial": np.var(5 * s),
        "first_survival": np.mean(means**2) * np.mean(s * (1 - s)),
    }
    assert terms == approx(
        expected | {"second_size": np.mean(s**2) * means.var(), "later": s.mean() * 5}
    )


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (
            lambda: ll.Environments([herb()] * 2, [[0.9, 0.1], [0.3, 0.7]]),
            "from environment 1 sum to 1.2",
        ),
        (
            lambda: ll.Environments([herb(), random_model(0, 3)], np.eye(2)),
            "environment 2 has n_stages 3",
        ),
        (lambda: ll.Traits([herb()], [1, 2]), "2 weights"),
        (lambda: ll.Environments.equally_likely([herb()] * 3, -0.9), "at least -0.5"),
    ],
)
def test_bad_expansions_are_refused(make, message):
    with pytest.raises(ValueError, match=message):
        make()


@pytest.mark.parametrize("clutch", ["fixed", "poisson"])
def test_two_stage_formulas_against_the_engine(clutch):
    def share(model_of):
        found = ll.partition(ll.Traits([model_of(0.7), model_of(1.3)], [1, 1])).variance
        return found["trait"] / found["total"]

    def iteroparous(factor):
        return ll.Model([[0, 0], [0.6, 1 - 1 / (5 * factor)]], [[0, 2], [0, 0]], clutch=clutch)

    def semelparous(factor):
        return ll.Model(
            [[0, 0, 0], [0.6, 0.5, 0], [0, 0.3, 0]], np.eye(3, k=2) * 3 * factor, clutch=clutch
        )

    assert Iteroparous(0.6, 2, 5, "geometric", clutch).trait_share("L", 0.3) == approx(
        share(iteroparous)
    )
    assert Semelparous(0.6, 3, 0.3, 0.2, clutch).trait_share("F", 0.3) == approx(share(semelparous))


@pytest.mark.parametrize(
    ("kind", "means"),
    [
        (Iteroparous, {"s": 0.6, "F": 3, "L": 4}),
        (Semelparous, {"s": 0.6, "F": 3, "b": 0.3, "d": 0.2}),
    ],
)
def test_the_small_variance_share_is_the_limit_of_the_exact_one(kind, means):
    """All traits follow one variable, so each pair has a correlation of 1 or -1."""
    signed = dict(zip(means, [1e-4, 2e-4, -1.5e-4, 1.2e-4], strict=False))
    mean, variance = kind(
        **{k: v * (1 + signed[k] * np.array([-1, 1])) for k, v in means.items()}
    ).moments()
    correlations = {(a, b): np.sign(signed[a] * signed[b]) for a in means for b in means if a < b}
    found = kind(**means).small_variance_share({k: abs(v) for k, v in signed.items()}, correlations)
    assert found == approx(mean.var() / variance.mean(), rel=1e-4)


def test_a_misspelt_trait_in_a_correlation_is_refused():
    with pytest.raises(ll.InputError, match="unknown trait 'f'"):
        Iteroparous(0.6, 3, 4).small_variance_share({"s": 0.1, "F": 0.1}, {("s", "f"): -0.5})


def test_selection_and_drift_against_simulated_populations():
    survival, values, size = 0.5, np.array([0.8, 1.0, 1.2]), 60
    models = [ll.Model([[0, 0], [survival, 0]], [[0, x / survival], [0, 0]]) for x in values]
    predicted, random = (
        ll.selection(ll.Traits(models, [1, 1, 1], values), size),
        np.random.default_rng(0),
    )
    traits = np.resize(values, size)
    offspring = random.poisson(traits / survival * (random.random((200_000, size)) < survival))
    changes = offspring @ traits / offspring.sum(axis=1) - 1
    assert within_error(changes, predicted.expected + predicted.against_luck)
    assert not within_error(changes, predicted.expected)  # Eq. 9 alone misses by a term in 1 / N
    assert changes.var() == approx(predicted.variance, rel=0.05)
    adult_cv = survival**0.5
    by_equation_11 = (1 - survival + adult_cv**2) / survival
    assert ll.partition(models[1]).variance["total"] == approx(by_equation_11)


def test_drift_when_the_trait_varies_much():
    models = [ll.Model([[0, 0], [0.4, 0]], [[0, x / 0.4], [0, 0]]) for x in (1, 2)]
    _, small_variance, _ = found = ll.selection(ll.Traits(models, [9, 1], [1, 2]), 400.0)
    random = np.random.default_rng(0)
    common, rare = (
        random.poisson(x / 0.4 * random.binomial(parents, 0.4, 200_000))
        for x, parents in ((1, 360), (2, 40))
    )
    simulated = np.var(rare / (common + rare))
    assert found.variance_full == approx(simulated, rel=0.02) and small_variance < simulated / 2
