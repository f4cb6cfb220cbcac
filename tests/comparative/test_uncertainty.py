import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats
from support.models import herb

import lifeluck as ll
from lifeluck.comparative.uncertainty import intervals

TREE = np.array([[0.5, 0, 0], [0.03, 0.9, 0], [0, 0.04, 0.98]]), np.outer([1, 0, 0], [0, 0, 2])
BIRD = np.array([[0, 0], [0.4, 0.7]]), np.outer([1, 0], [0, 3])


def test_survival_has_jeffreys_interval_with_a_size_for_each_stage():
    model = ll.Model([[0.6, 0], [0, 0.5]], [[1, 0], [0, 0]], stages=["a", "b"], interval=2)
    expected = 2 / (1 - stats.beta.ppf([0.025, 0.5, 0.975], 60.5, 40.5))
    for sizes in ([100, 9], {"b": 9, "a": 100}):
        row = intervals([model], sizes, 2000, 1).query("measure == 'lifespan_mean'").iloc[0]
        assert [row.low, row["median"], row.high] == approx(expected, rel=0.02)
        assert row.estimate == approx(5) and row.defined == 2000


@pytest.mark.parametrize(
    ("law", "variance"),
    [
        ("poisson", 0.6),
        ("negative_binomial:0.2", 0.6 + 0.36 / 0.2),
        ("bernoulli", 0.24),
        ("fixed", 0),
        (ll.ClutchTable([[0.8], [0], [0], [0.2]]), 1.8 - 0.36),
        (ll.Breeding(0.3, "fixed"), 1.2 - 0.36),
    ],
)
@pytest.mark.parametrize("census", ["pre", "post"])
def test_the_mean_clutch_varies_by_the_models_own_law(law, variance, census):
    able = 0.5 if census == "post" else 1
    model = ll.Model([[0.5]], [[0.6 * able]], clutch=law, census=census)
    copies = ll.draws(model, 1000, 400, 0)
    means = [copy.F.item() / (copy.U.item() if census == "post" else 1) for copy in copies]
    assert len(means) == 400 and np.mean(means) == approx(0.6, abs=0.02)
    assert np.std(means) == approx((variance / 1000 / able) ** 0.5, rel=0.12)


def studies(truth, size, draw_offspring, count):
    """Models estimated from simulated field studies."""
    U, F = truth.U, truth.F
    random, fates = np.random.default_rng(0), np.vstack([U, 1 - U.sum(axis=0)]).T
    for k in range(count):
        moves = random.multinomial(size, fates).T[:-1]
        offspring = draw_offspring(random, size * F)
        yield truth.replace(U=moves / size, F=offspring / size, metadata={"model_id": str(k)})


def covered(truth, table, measure):
    rows, value = table[table.measure == measure], ll.luck_table(truth)[measure][0]
    return ((rows.low <= value) & (value <= rows.high)), rows.reliable


def test_overdispersed_clutches_are_covered():
    def overdispersed(random, total):  # 100 clutches, each of size 0.3
        return random.negative_binomial(30, 30 / (30 + total))

    truth = ll.Model(*BIRD, clutch="negative_binomial:0.3")
    table = intervals(list(studies(truth, 100, overdispersed, 100)), 100, 100, 0)
    for measure in ("lambda", "lro_raw_mean", "lro_var"):
        inside, reliable = covered(truth, table, measure)
        assert reliable.all() and inside.mean() >= 0.88


def test_the_slow_tree_is_marked_until_enough_are_followed():
    truth, poisson = ll.Model(*TREE), np.random.Generator.poisson
    few = intervals(list(studies(truth, 50, poisson, 100)), 50, 2, 0)
    assert not few.reliable.any() and few.note.str.startswith("unreliable: ").all()
    many = intervals(list(studies(truth, 600, poisson, 60)), 600, 100, 0)
    inside, reliable = covered(truth, many, "lro_var")
    assert reliable.mean() > 0.9 and inside[reliable].mean() >= 0.88


@pytest.mark.parametrize(
    ("model", "size", "note"),
    [
        (ll.Model(*TREE), 200, "unreliable: death in stage 3 was seen under 5 times"),
        (ll.Model(*TREE), [100, 500, 500], "the move from stage 1 to stage 2 was seen under 5"),
        (ll.Model([[0.5]], [[0.01]]), 100, "stage 1 had under 5 offspring"),
        (ll.Model(np.eye(2) / 2, [[0, 1], [0, 0]]), 100, "nobody was seen to reach stage 2"),
        (ll.Model(*TREE), [50, 50], "sample_size has 2 numbers for 3 stages"),
        (ll.Model(*BIRD, stages=["young", "old"]), {"young": 9}, "no number for stage 2 (old)"),
    ],
)
def test_a_row_that_cannot_be_trusted_says_why(model, size, note):
    row = intervals([model], size, 2, 0).iloc[0]
    assert note in row.note and not row.reliable


def test_intervals_ignore_batches():
    models = [herb(metadata={"model_id": name}) for name in "ab"]
    together = intervals(models, 400, 50, 1).reset_index(drop=True)
    apart = pd.concat([intervals([model], 400, 50, 1) for model in models], ignore_index=True)
    pd.testing.assert_frame_equal(together, apart, check_exact=True)
