"""Draws and intervals, against posteriors that are known in closed form."""

import numpy as np
import pytest
from scipy import stats

import lifeluck as ll
from lifeluck.base.measures import LUCK_COLUMNS, MEASURES
from lifeluck.questions.history import COLUMNS as HISTORY_COLUMNS


def by_measure(*arguments, **options):
    return ll.intervals(*arguments, **options).set_index("measure")


def test_the_ends_are_order_statistics_in_years():
    """Of 39 draws, the 2.5% and 97.5% quantiles are the least and the greatest."""
    steps = np.arange(2, 41)
    draws = (ll.Model([[1 - 1 / k]], [[1]], interval=2) for k in steps)
    row = by_measure(draws).loc["lifespan_mean"]
    assert [row.low, row.estimate, row.high, row.defined] == pytest.approx([4, 42, 80, 39])


def test_a_given_estimate_and_another_level():
    draws = [ll.Model([[0.5]], [[f]]) for f in range(1, 10)]
    row = by_measure(draws, ll.Model([[0.5]], [[2.5]]), level=0.6).loc["lro_raw_mean"]
    assert [row.low, row.estimate, row.high] == pytest.approx([4, 5, 16])


def test_draws_without_a_value_are_counted_and_noted():
    table = by_measure([ll.Model([[survival]], [[1]]) for survival in (0.5, 0.6, 1)])
    assert table.defined[["lifespan_mean", "lambda"]].tolist() == [2, 3]
    assert table.note["lifespan_mean"].startswith("unreliable") and table.note["lambda"] == ""
    assert table.index.tolist() == list(LUCK_COLUMNS)


def test_draws_of_environments_keep_their_own_kind_of_luck():
    good = ll.Model([[0.5]], [[2]])
    draws = [ll.Environments.equally_likely([good, good.replace(F=[[f]])]) for f in (0, 1, 2)]
    assert by_measure(draws).high["lro_var_environment"] > 0


def test_another_question_keeps_all_its_measures():
    """R0 is f / (1 - s), which is 2 f here."""
    draws = [ll.Model([[0.5]], [[f]], interval=2) for f in range(1, 10)]
    table = by_measure(draws, level=0.6, question=ll.life_history)
    assert table.index.tolist() == list(HISTORY_COLUMNS)
    assert table.loc["r0", ["low", "estimate", "high"]].tolist() == pytest.approx([4, 10, 16])


def test_draws_take_a_collection_of_one_model():
    model = ll.Model([[0.7]], [[1.5]])
    assert ll.draws([model], 40, 1)[0].U == ll.draws(model, 40, 1)[0].U


def test_draws_follow_the_beta_and_gamma_posteriors():
    model = ll.Model([[0.7]], [[1.5]], interval=2, stages=["adult"])
    draws = ll.draws(model, {"adult": 40}, 4000, seed=1)
    assert (len(draws), draws[0].stages, draws[0].interval) == (4000, ("adult",), 2)
    survival = stats.beta(28.5, 12.5)
    assert stats.kstest([draw.U[0, 0] for draw in draws], survival.cdf).pvalue > 0.01
    fecundity = stats.gamma(60.5, scale=1 / 40)
    assert stats.kstest([draw.F[0, 0] for draw in draws], fecundity.cdf).pvalue > 0.01
    row = by_measure(draws, model).loc["lifespan_mean"]
    expected = 2 / (1 - survival.ppf([0.025, 0.975]))
    assert [row.low, row.high] == pytest.approx(expected, rel=0.03)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda model: ll.draws(model, 0, 10), "above 0, but is 0 for stage 1"),
        (lambda model: ll.draws(model, [5, 5], 10), "2 numbers for 1 stages"),
        (lambda model: ll.draws(model, {"1": 5, "egg": 3}, 10), "no stage 'egg'"),
        (lambda model: ll.intervals(model), "at least two draws"),
        (lambda model: ll.intervals([]), "no draws"),
        (lambda model: ll.intervals([model, model], level=95), "such as 0.95, not 95"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ll.InputError, match=message):
        call(ll.Model([[0.5]], [[1]]))


def test_each_unit_says_how_its_measure_scales_with_the_time_step():
    rates = [[0.2, 0], [0.4, 0.8]], [[0, 1.5], [0, 0]]
    table = ll.luck_table([ll.Model(*rates, interval=step) for step in (1, 2)])
    factors = {"years": 2, "years²": 4, "years³": 8}
    for name in set(LUCK_COLUMNS) - {"lambda_annual"}:
        factor = factors.get(MEASURES[name].unit, 1)
        assert table[name][1] == pytest.approx(factor * table[name][0]), name
