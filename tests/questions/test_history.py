"""Passage times, life histories, the stable population, collapsing and moments by state."""

import json
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats
from scipy.linalg import block_diag
from support.models import flattened, herb, random_model
from support.oracles import exact_moments, exact_rows

import lifeluck as ll
from lifeluck.questions.history import COLUMNS

NAMES = ["seed", "small", "medium", "large"]


def test_against_rage_and_luckier(shared, release):
    for case in json.loads((shared / "reference/life_history_rage.json").read_text()):
        model = release(case["release"]).by_id(case["matrix_id"]).replace(birth={0: 1})
        row, times, n = ll.life_history(model).iloc[0], ll.passage(model), model.n_stages
        merged = ll.collapse(model, [*range(n - 2), [n - 2, n - 1]])
        ours = row.to_dict() | {
            "stage_at_death": times.stage_at_death,
            "passage_mean": times.mean,
            "passage_variance": times.variance,
            "last_two_merged_U": merged.U,
            "last_two_merged_F": merged.F,
        }
        for name in case.keys() - {"release", "matrix_id"}:
            expected = np.array(case[name], float)
            assert ours[name] == approx(expected, rel=1e-7, abs=1e-12, nan_ok=True), name


def exact_passage(U, target):
    """Σ_t C(t + k, k) D^t[target] for k = 0, 1, 2 gives the chance and two moments."""
    D = np.vectorize(Fraction, otypes=[object])(U)
    D[:, target] = Fraction(0)
    sums = [np.array([Fraction(i == target) for i in range(len(D))])]
    for _ in range(3):
        sums.append(exact_rows(sums[-1], D))
    for chance, first, second in zip(*sums[1:], strict=True):
        steps = first / chance if chance else np.nan
        yield chance, steps - 1, 2 * second / chance - steps - steps**2 if chance else np.nan


@pytest.mark.parametrize(
    "U",
    [
        random_model(3, 7, sparse=0.6).U,
        [[0.3, 0, 0], [1e-12, 0.5, 0], [0, 0.25, 1 - 2.0**-40]],  # rare, then nearly immortal
        [[0.3, 0.6 - 1e-9, 0], [0.7 - 1e-9, 0.4, 0], [1e-10, 0, 0.5]],  # a nearly closed cycle
        0.7 * np.eye(5, k=-1),  # certain times
    ],
)
def test_passage_against_exact_arithmetic(U):
    found = ll.passage(ll.Model(U, np.zeros_like(U), interval=2))
    expected = np.array([list(exact_passage(np.array(U), i)) for i in range(len(U))], float)
    ours = np.stack([found.probability, found.mean / 2, found.variance / 4], axis=-1)
    assert ours == approx(expected, rel=1e-11, abs=0, nan_ok=True)


def test_passage_to_stages_that_nobody_leaves():
    found = ll.passage(ll.Model([[0.5, 0, 0], [0.1, 1, 0], [0.3, 0, 1]], np.zeros((3, 3))))
    assert found.probability[:, 0] == approx([1, 0.2, 0.6]) and found.probability[2, 1] == 0
    assert (found.mean[2, 0], found.variance[2, 0]) == approx((2, 2))
    assert found.stage_at_death == approx([0.2, 0, 0])


def test_passage_up_a_long_ladder_is_negative_binomial():
    U = 0.3 * np.eye(320) + 0.6 * np.eye(320, k=-1)  # its halves are solved by LAPACK
    ends = ll.passage(ll.Model(U, 0 * U)).between("stage 1", 319)
    waits = stats.nbinom(319, 0.7)
    assert list(ends.values()) == approx(
        [(6 / 7) ** 319, 319 + waits.mean(), waits.var()], rel=1e-10, abs=0
    )


def test_a_life_history_against_sums_over_ages():
    model = random_model(2, 5, fertility=3, interval=0.5)
    A, f, ages = model.U + model.F, model.F.sum(axis=0), np.arange(600)
    born = model.F @ np.linalg.matrix_power(A / ll.growth_rate(model), 999).sum(axis=1)
    powers = np.array([np.linalg.matrix_power(model.U, age) for age in ages])
    cohorts = powers @ born / born.sum()
    deaths, remaining = cohorts * (1 - model.U.sum(axis=0)), powers.sum(axis=(0, 1))
    expectancy = cohorts @ remaining / cohorts.sum(axis=1)
    r0 = max(np.linalg.eigvals(model.F @ powers.sum(axis=0)).real)
    mean, variance, *_ = exact_moments(model.U, born, f)
    young = model.U * (f == 0)
    arrivals = np.array([np.linalg.matrix_power(young, a) @ cohorts[0] @ (f > 0) for a in ages])
    expected = {
        "r0": r0,
        "generation_time_r0": 0.5 * np.log(r0) / np.log(ll.growth_rate(model)),
        "generation_time_cohort": 0.5 * np.average(ages, weights=cohorts @ f),
        "lifespan_mean": 0.5 * cohorts.sum(),
        "keyfitz_entropy": deaths.sum(axis=1) @ expectancy / expectancy[0],
        "opportunity": float(variance / mean**2),
        "p_mature": arrivals.sum(),
        "mature_age": 0.5 * np.average(ages + 1, weights=arrivals),
    }
    assert ll.life_history(model).iloc[0][list(expected)].to_dict() == approx(expected, rel=1e-9)


def test_life_histories_at_the_edges():
    stationary, childless = ll.Model([[0.75]], [[0.25]]), ll.Model([[0.5]], [[0]])
    table = ll.life_history([stationary, childless, ll.Model([[1]], [[1]])])
    assert table.loc[0, ["generation_time_r0", "keyfitz_entropy"]].tolist() == approx([4, 1])
    assert table.r0.tolist() == approx([1, 0, np.nan], nan_ok=True)
    assert [note[:13] for note in table.note] == ["", "nobody breeds", "immortal: nob"]


@pytest.mark.parametrize("n", [4, 60])  # the second takes Arnoldi's path
def test_the_life_history_of_environments_is_that_of_their_flattened_model(n):
    life = ll.Environments.equally_likely([random_model(s, n, birth={0: 1}) for s in range(3)], 0.5)
    table = ll.life_history([life, flattened(life)])[list(COLUMNS)].to_numpy()
    assert table[0] == approx(table[1], rel=1e-8)


def test_the_life_history_of_a_trait_is_that_of_a_mixed_cohort():
    models = [random_model(seed, birth={0: 1}) for seed in range(2)]
    U, F = (block_diag(*(getattr(model, name) for model in models)) for name in "UF")
    lives = ll.Traits(models, [1, 3]), ll.Model(U, F, birth={0: 1, 4: 3})
    table = ll.life_history(lives).loc[:, "generation_time_cohort":"mature_age"].to_numpy()
    assert table[0] == approx(table[1], rel=1e-8)


def test_the_stable_population_solves_its_equations():
    model, found = herb(), ll.stable_population(herb())
    A, w, v = model.U + model.F, found.structure, found.reproductive_value
    assert (A @ w, v @ A) == (approx(found.growth_rate * w), approx(found.growth_rate * v))
    assert (w.sum(), v @ found.birth) == approx((1, 1))
    assert found.birth == approx(model.F @ w / (model.F @ w).sum())
    assert np.isnan(ll.stable_population(ll.Model([[0]], [[0]])).structure).all()


def test_a_long_life_cycle_that_never_renews_itself_has_a_lifespan():
    row = ll.luck_table(ll.Model(0.5 * np.eye(50, k=-1), np.zeros((50, 50)))).iloc[0]
    assert (row["lambda"], row.lifespan_mean) == approx((0, 2))


def test_collapsing_keeps_the_growth_rate_and_structure():
    model = herb(stages=NAMES, birth=[1, 2, 3, 4], sizes=[1, 2, 4, 8], interval=2)
    merged = ll.collapse([model], [["large", "medium"], "seed", [1.0]])
    w, after = ll.stable_population(model).structure, ll.stable_population(merged)
    assert after.growth_rate == approx(ll.growth_rate(model))
    assert after.structure == approx([w[2] + w[3], w[0], w[1]])
    assert (merged.stages, merged.interval) == (("large + medium", "seed", "small"), 2)
    assert merged.birth == approx([0.7, 0.1, 0.2])
    assert merged.sizes == approx([np.average([4, 8], weights=w[2:]), 1, 2])


@pytest.mark.parametrize("census", ["pre", "post"])
def test_collapsing_mixes_the_clutch_laws_of_the_stages(census):
    chances, U = np.array([[1, 1, 0.5, 0.1], [0, 0, 0.2, 0.3], [0, 0, 0.3, 0.6]]), herb().U
    breeding = U.sum(axis=0) if census == "post" else np.ones(4)
    F, some = np.outer([1, 0, 0, 0], np.arange(3) @ chances * breeding), 1 - chances[0]
    given_some = ll.ClutchTable([[1, 1, 0, 0], [0, 0, 0.4, 1 / 3], [0, 0, 0.6, 2 / 3]])
    for law in (ll.ClutchTable(chances), ll.Breeding(some, given_some)):
        model = ll.Model(U, F, clutch=law, census=census)
        merged, w = ll.collapse(model, [0, 1, [2, 3]]), ll.stable_population(model).structure
        mixture = np.average(chances[:, 2:], axis=1, weights=(w * breeding)[2:])
        assert merged.clutch.pmf(np.array([0, 0, mixture @ [0, 1, 2]]), 2)[:, 2] == approx(mixture)


@pytest.mark.parametrize(
    ("groups", "message"),
    [
        ([[0], [1, 2]], r"stage 4 \(large\), at position 3, is listed 0 times"),
        ([[0, 1], [1, 2, 3]], "listed 2 times"),
        ([[0, 1, 2, 3], []], "group 2 is empty"),
        ([[1], [2], [3, 4]], "no stage 4"),
        (2, "lists of stages"),
    ],
)
def test_bad_groups_are_refused(groups, message):
    with pytest.raises(ll.InputError, match=message):
        ll.collapse(herb(stages=NAMES), groups)


def test_moments_by_state_against_exact_arithmetic():
    model = herb()
    mean, variance = found = ll.moments_by_state(model)
    f = model.F.sum(axis=0)
    exact = np.array([exact_moments(model.U, start, f) for start in np.eye(4)], float).T
    assert (mean, variance) == (approx(exact[0]), approx(exact[1]))
    assert found.skewness == approx(exact[2] / exact[1] ** 1.5)
    never = np.zeros(4)
    for _ in range(500):
        never = np.exp(-f) * (1 - model.U.sum(axis=0) + never @ model.U)
    assert found.p_breed == approx(1 - never)


def test_no_moments_from_an_unreachable_stage_that_leads_to_immortality():
    U = [[0.5, 0, 0], [0, 0.5, 0], [0, 0.1, 1]]
    frame = ll.moments_by_state(ll.Model(U, np.zeros((3, 3))), "lifespan").to_frame()
    pd.testing.assert_series_equal(frame["mean"], pd.Series([2, np.nan, np.nan], name="mean"))


def test_collapsing_stages_that_the_stable_population_lacks_keeps_lambda():
    """Equal weights would give the first two stages a growth rate of 0.5."""
    model = ll.Model([[0, 0, 0], [0.9, 0.1, 0], [0, 0.5, 0.3]], np.zeros((3, 3)))
    assert ll.growth_rate(ll.collapse(model, [[0, 1], [2]])) == approx(0.3)
