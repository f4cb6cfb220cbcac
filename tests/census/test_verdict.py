"""Only a resemblance that does not fade is called lasting. benchmarks/verdicts.py gives rates."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf
from pytest import approx
from support.records import birds

import lifeluck as ll
from lifeluck.census.beyond_luck import pattern_of
from lifeluck.census.expected_offspring import levels_of, main_effects
from lifeluck.census.resemblance import Resemblance

pytestmark = pytest.mark.filterwarnings("ignore::lifeluck.RecordsWarning")


def runs(rows, random):
    """Good and poor years, with means of 3.6 and 0.4, which a bird keeps with chance 0.75."""
    switches = random.random(len(rows)) < np.where(rows.age == 0, 0.5, 0.25)
    return np.where(np.cumsum(switches) % 2, 3.6, 0.4)


MEANS = {
    "ageing": lambda rows, random: 3 * np.exp(-0.2 * rows.age),
    "trend": lambda rows, random: np.exp(0.1 * rows.year.clip(upper=25) - 1),
    "years": lambda rows, random: random.lognormal(0, 0.8, 200)[rows.year],
    "sex": lambda rows, random: np.where(rows.sex == "F", 2, 0.7),
    "runs": runs,
    "quality": lambda rows, random: random.gamma(0.35**-2, 0.35**2, 10_000)[rows.id],
}


def study(cause, seed=0, count=500):
    rows, random = birds(seed, count, cohorts=15), np.random.default_rng([seed, 1])
    rows = rows.assign(age=rows.groupby("id").cumcount(), sex=np.where(rows.id % 2, "F", "M"))
    return rows.assign(offspring=random.poisson(MEANS[cause](rows, random) * (rows.age > 0)))


def pattern(rows, effects=("year", "age", "sex")):
    rows = rows.assign(sex=rows.id % 2, adult=np.sign(rows.age))
    columns = (rows[name].to_numpy() for name in ("id", "adult", "offspring", "year"))
    found = Resemblance(*columns, [levels_of(rows[name].to_numpy(float)) for name in effects])
    return pattern_of(found, found.permuted(39, np.random.default_rng(0)))


@pytest.mark.parametrize("cause", MEANS)
def test_only_differences_in_quality_are_often_called_lasting(cause):
    lasting = sum(pattern(study(cause, seed)) == "lasting" for seed in range(20))
    assert lasting >= 15 if cause == "quality" else lasting <= 2


@pytest.mark.parametrize(
    ("cause", "effect"), [("ageing", "age"), ("trend", "year"), ("sex", "sex")]
)
def test_year_age_and_sex_are_allowed_for_by_default(cause, effect):
    fit = ll.fit(study(cause, count=1500).drop(columns="age"), complete=True, cohort=True)
    test = fit.beyond_luck(permutations=99)
    assert test.pattern == "none" and "effects of year, age and sex are allowed" in test.verdict
    assert fit.beyond_luck(allow_for=(), permutations=99).p == 0.01
    assert test.trait_cv < 0.1 and effect in test.allowed_for


def test_runs_fade_as_their_chain_does_and_their_share_is_that_of_the_far_lags():
    """The means have variance 2.56, and are correlated by 0.5 a step. Poisson adds 2."""
    fit = ll.fit(study("runs", count=3000).eval("year = 2 * year"), complete=True)
    test = fit.beyond_luck(permutations=99)
    truth = 2.56 / 4.56 * 0.5**test.by_lag.lag
    assert test.by_lag.lag.tolist() == list(range(1, 11))  # in time steps, which are two years
    assert test.by_lag.correlation[:4].to_numpy() == approx(truth[:4], abs=0.04)
    assert ((test.by_lag.low < truth) & (truth < test.by_lag.high)).sum() >= 8
    width = (test.by_lag.high - test.by_lag.low)[0]
    assert width == approx(3.92 / test.by_lag.pairs[0] ** 0.5, rel=0.2)
    assert test.pattern == "fading" and "for life" not in test.verdict
    # Lag k has weight 0.8^k among the pairs, so the far lags have Var(q) = 0.64 × 0.125 / 3.
    assert test.trait_cv**2 == approx(0.027, abs=0.015)


def test_a_lag_counts_time_steps_across_unknown_offspring():
    rows = study("quality").query("age <= 3")
    rows = rows.assign(offspring=rows.offspring.mask(rows.age == 2))
    by_lag = ll.fit(rows, complete=True).beyond_luck(permutations=19).by_lag
    assert by_lag[["lag", "pairs"]].to_numpy().tolist() == [[2, (rows.age == 3).sum()]]


def test_lives_too_short_for_far_lags_cannot_show_that_a_difference_lasts():
    rows = study("quality", count=4000).query("age <= 2")
    test = ll.fit(rows, complete=True).beyond_luck(permutations=99)
    assert (test.p, test.pattern) == (0.01, "unknown") and "for life" not in test.verdict


def test_founders_of_unknown_age_are_left_out_only_if_fecundity_changes_with_age():
    for cause, left_out in (("ageing", True), ("quality", False)):
        rows = study(cause, count=1000).query("5 <= year < 15").drop(columns="age")
        test = ll.fit(rows).beyond_luck(permutations=99)
        assert test.of_unknown_age == left_out * (rows.year == 5).sum()
        assert test.pattern == ("none" if left_out else "lasting")


def test_the_main_effects_are_those_of_a_poisson_regression():
    rows = study("years").query("0 < age < 6 and year < 15").assign(sex=lambda rows: rows.id % 2)
    expected = smf.poisson("offspring ~ C(sex) + C(year) + C(age)", rows).fit(disp=False).predict()
    offspring, sex, year, age = rows[["offspring", "sex", "year", "age"]].to_numpy().T
    assert main_effects(offspring, sex, [year, age]) == approx(expected, rel=1e-3, abs=1e-6)


def test_an_unknown_effect_is_refused():
    with pytest.raises(ll.InputError, match="year, age and sex, not 'site'"):
        ll.fit(study("sex"), complete=True).beyond_luck(allow_for="site")


def test_a_model_that_does_not_fit_the_lives_says_so():
    """Survival is 0.5 or 0.9 for life: lifespan has variance 62, and one rate gives 30."""
    alike = ll.Model([[5 / 6]], [[1]], interval=2)
    unlike = ll.Traits([alike.replace(U=[[survival]]) for survival in (0.5, 0.9)], [1, 1])
    assert not ll.fit(ll.simulate(alike, 1000)).notices
    records = ll.simulate(unlike, 1000)
    [notice] = ll.fit(records).notices
    years = 2 * pd.Series(records.groupby("id").size())
    assert notice.code == "poor_fit" and notice.fields["observed"] == approx(years.var())
    assert notice.fields["expected"] == approx(years.mean() * (years.mean() - 2))
    assert "lifespan variance (years²)" in str(notice)


def test_fitted_means_do_not_bias_the_resemblance_in_small_studies():
    """A class holds 5 birds, so uncorrected products would give a Var(q) of about -0.017."""
    random, (individual, time) = np.random.default_rng(0), np.divmod(np.arange(90), 6)
    found = [
        Resemblance(individual, individual % 3, random.poisson(2, 90), time, [time]).all.variance
        for _ in range(300)
    ]
    assert abs(np.mean(found)) < 3 * np.std(found) / 300**0.5


def test_a_resemblance_that_is_not_shown_at_the_far_lags_is_not_called_lasting():
    """The birds do differ, but too few live long enough to show it."""
    rows = study("quality", count=3000)
    few_live_on = rows[(rows.age <= 2) | ((rows.id < 60) & (rows.age <= 4))]
    test = ll.fit(few_live_on, complete=True).beyond_luck(permutations=99)
    assert test.p == 0.01 and test.p_fading > 0.05 and test.p_far > 0.05
    assert test.pattern == "unknown"
