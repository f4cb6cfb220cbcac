"""Recruitment, a chance of breeding, blanks and fatal breeding, against closed forms."""

import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from support import EXAMPLES

import lifeluck as ll
from lifeluck.base.notices import COMMAND
from lifeluck.census.recruitment import thinned

pytestmark = pytest.mark.filterwarnings("ignore::lifeluck.RecordsWarning")


def advice(fit):
    return {notice.code: notice.sentence(COMMAND) for notice in fit.notices}


def luck(fit):
    return ll.luck_table(fit.model).iloc[0]


def fledglings(seed=0):
    """Half survive, and have 4 fledglings, of which one in eight recruits: λ = 1."""
    random, alive, rows = np.random.default_rng(seed), np.arange(300), []
    for year in range(2000, 2020, 2):
        offspring = random.integers(2, 7, len(alive))
        rows.append(pd.DataFrame({"id": alive, "year": year, "offspring": offspring}))
        recruits = 1000 * year + np.arange(random.binomial(offspring.sum(), 1 / 8))
        alive = np.append(alive[random.random(len(alive)) < 0.5], recruits)
    return pd.concat(rows).assign(stage="adult", size=lambda rows: random.normal(size=len(rows)))


def test_offspring_that_are_not_recruits_get_a_warning_and_the_advice_gives_the_truth():
    records = fledglings().drop(columns="size")
    assert "--recruitment observed" in advice(ll.fit(records))["fewer_recruits"]
    fit = ll.fit(records, recruitment="observed")
    chance = (records.id.nunique() - 300) / records.query("year < 2018").offspring.sum()
    mean, variance = records.offspring.mean(), records.offspring.var(ddof=0)
    assert not fit.notices and fit.model.F[0, 0] == approx(chance * mean)
    thinned_variance = chance**2 * variance + chance * (1 - chance) * mean
    assert fit.model.clutch.moments(fit.model.F[0])[1] == approx(thinned_variance)
    assert fit.moments.expected_mean[1] == approx(fit.moments.observed_mean[1], rel=0.05)
    _, low, high = fit.intervals(100).set_index("measure").loc["lambda"][:3]
    assert low < 1 < high < low + 0.1
    assert np.std([model.F[0, 0] for model in fit.draws(100)]) > 0.01  # The chance is resampled.
    founded = ll.fit(records, recruitment="observed", cohort=True)  # Founders have no parents here.
    assert approx(fit.model.F) == founded.model.F
    assert fit.years().models[0].F[0, 0] == approx(0.5, rel=0.15)
    assert list(advice(ll.fit(records, recruitment=0.9))) == ["recruitment_differs"]


def test_recruitment_keeps_a_fit_by_size_an_ipm():
    counted, kept = (ll.fit_ipm(fledglings(), recruitment=x, bins=20) for x in (None, "0.125"))
    assert isinstance(kept.model, ll.IPM) and not kept.notices
    before, after = luck(counted), luck(kept)
    assert after.lro_raw_mean == approx(before.lro_raw_mean / 8)
    assert after.lro_raw_var == approx((before.lro_raw_var + 7 * before.lro_raw_mean) / 64)


@pytest.mark.parametrize("law", ["fixed", ll.Breeding(0.5, "fixed"), ll.NegativeBinomial(2)])
def test_any_law_is_thinned_binomially(law):
    model = ll.Model([[0.5]], [[3]], clutch=law)
    before, after = ll.partition(model), ll.partition(thinned(model, 0.2))
    assert after.variance["total"] == approx(0.04 * before.variance["total"] + 0.16 * before.mean)


@pytest.mark.parametrize("value", [0, 1.5, "many", True])
def test_recruitment_that_is_no_chance_is_refused(value):
    with pytest.raises(ll.InputError, match="a chance above 0 and up to 1"):
        ll.fit(fledglings(), recruitment=value)


def plants(clutches, fatal=False, count=3000):
    """Survival is 0.6 at any size, so that a life has 2.5 time steps unless breeding is fatal."""
    random, alive, rows = np.random.default_rng(0), np.arange(count), []
    for year in range(60):
        offspring = clutches(random, len(alive))
        size = random.normal(2, 0.5, len(alive))
        rows.append(pd.DataFrame({"id": alive, "year": year, "size": size, "offspring": offspring}))
        alive = alive[(random.random(len(alive)) < 0.6) & ~(fatal & (offspring > 0))]
    return pd.concat(rows)


def few_flower(random, n):
    return (random.random(n) < 0.08) * random.poisson(20, n)


def few_and_uneven(random, n):
    """A breeder's clutch is geometric from 1, with mean 40."""
    return (random.random(n) < 0.3) * random.geometric(1 / 40, n)


def mostly_one(random, n):
    return random.choice(3, n, p=[0.2, 0.7, 0.1])


def by_size(records, **options):
    return ll.fit_ipm(records, complete=True, cohort=True, bins=20, **options)


@pytest.mark.parametrize(
    ("clutches", "breeds", "variance", "named"),
    [
        (few_flower, 0.08, 0.08 * 420 - 1.6**2, "zero-truncated"),
        (few_and_uneven, 0.3, 0.3 * 3160 - 12**2, "zero-truncated negative binomial"),
        (mostly_one, 0.8, 0.29, "observed frequencies"),
        (lambda random, n: random.integers(3, 6, n), 1, 2 / 3, "observed frequencies"),
        (lambda random, n: random.poisson(0.5, n), 1 - np.exp(-0.5), 0.5, "a log-linear mean."),
    ],
)
def test_the_clutch_law_follows_the_records_and_is_named(clutches, breeds, variance, named):
    fit = by_size(plants(clutches))
    assert luck(fit).p_breed == approx(breeds / (1 - 0.6 * (1 - breeds)), abs=0.015)
    assert ll.partition(fit.model).variance["fecundity"] == approx(2.5 * variance, rel=0.12)
    assert named in " ".join(fit.notes) and named in fit.method().text and not fit.notices
    assert ll.partition(fit.model.remeshed(30)).mean == approx(luck(fit).lro_raw_mean, rel=0.01)
    _, low, high = fit.intervals(10).set_index("measure").loc["lro_raw_var"][:3]
    assert 0.6 * high < low < high


def test_blanks_that_stand_for_none_get_a_warning_and_the_advice_gives_the_truth():
    records = plants(few_flower, count=1000)
    blank = records.assign(offspring=records.offspring.replace(0, np.nan))
    assert "--blank-is-zero" in advice(by_size(blank))["blanks_for_none"]
    staged = blank.drop(columns="size").assign(stage="plant")
    assert "blanks_for_none" in advice(ll.fit(staged, complete=True))
    assert approx(by_size(records).model.F) == by_size(blank, blank_is_zero=True).model.F


@pytest.mark.parametrize("sizes", [True, False])
@pytest.mark.parametrize("seeds", [1, 12])
def test_fatal_breeding_gets_a_warning_and_the_advice_gives_the_truth(sizes, seeds):
    """A fifth breed in each step, so 0.2 / (1 - 0.8 × 0.6) ever do, and each does so once."""
    records = plants(lambda random, n: seeds * (random.random(n) < 0.2), fatal=True)

    def fitted(**options):
        if sizes:
            return by_size(records, **options)
        return ll.fit(records.drop(columns="size").assign(stage="herb"), complete=True, **options)

    assert "--fatal-breeding" in advice(fitted())["fatal_breeding"]
    fit, ever = fitted(fatal_breeding=True, interval=2), 0.2 / 0.52
    found = luck(fit)
    assert found.p_breed == approx(ever, rel=0.05) and not fit.notices
    assert found.lro_raw_var == approx(seeds**2 * found.p_breed * (1 - found.p_breed), rel=1e-3)
    assert found.lifespan_mean == approx(2 / 0.52, rel=0.03)
    assert fit.beyond_luck().pattern == "unknown"
    assert all(ll.distribution(model, max_count=30).pmf[24] < 1e-9 for model in fit.draws(2))


def test_fatal_breeding_of_large_clutches_and_what_contradicts_it():
    records = plants(few_and_uneven, fatal=True)
    found = luck(by_size(records, fatal_breeding=True))
    lives = records.groupby("id").offspring.sum()
    assert [found.p_breed, found.lro_raw_var] == approx([(lives > 0).mean(), lives.var()], rel=0.03)
    with pytest.raises(ll.InputError, match=r"individual \d+ in 0 bred and survived"):
        by_size(plants(few_flower), fatal_breeding=True)


def test_the_iceplant_has_the_regressions_of_r(shared):
    columns = {"size": "log_size", "next_size": "log_size_next", "offspring": "flower_n"}
    path = shared / "data/lives/iceplant_ex.rda"
    assert "blanks_for_none" in advice(ll.fit_ipm(path, **columns))
    fit = ll.fit_ipm(path, blank_is_zero=True, **columns)
    found = [fit.regressions[rate].params for rate in ("survival", "growth", "fecundity")]
    assert np.ravel(found) == approx([2.696, 0.731, 0.0266, 0.8897, 1.568, 0.753], abs=6e-4)


def test_the_formula_engine_of_statsmodels_changes_nothing(monkeypatch):
    pytest.importorskip("formulaic")
    monkeypatch.setenv("SM_FORMULA_ENGINE", "formulaic")  # It is read on import.
    options = {"growth": "size + I(size**2)", "survival": "sqrt(size) + np.log(size)", "bins": 20}
    path = str(EXAMPLES / "invented_shrubs.csv")
    code = (
        f"import lifeluck as ll; print(ll.partition(ll.fit_ipm({path!r}, **{options}).model).mean)"
    )
    found = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert float(found.stdout) == approx(ll.partition(ll.fit_ipm(path, **options).model).mean)


def test_only_far_more_recruits_than_offspring_get_a_warning():
    records = fledglings().drop(columns="size")
    thrice, tenfold = (
        ll.fit(records.assign(offspring=1 * (records.id % every == 0))) for every in (6, 20)
    )
    assert "more_recruits" in advice(tenfold) and "more_recruits" not in advice(thrice)
    assert "take every offspring for a recruit" in " ".join(thrice.notes)


def test_a_group_is_warned_about_its_recruits_only_if_all_together_are():
    records = fledglings().drop(columns="size").assign(site=lambda rows: rows.id % 2)
    assert all("fewer_recruits" in advice(fit) for fit in ll.fit(records).by("site").values())
    source = records.assign(offspring=records.site)  # Site 1 has all the offspring.
    assert not advice(ll.fit(source).by("site")["1"])


def test_an_unknown_clutch_counts_as_the_mean_in_the_chance_of_recruitment():
    records = fledglings().drop(columns="size").reset_index(drop=True)
    half = records.assign(offspring=records.offspring.mask(records.index % 2 == 0))
    whole, found = (ll.fit(rows, recruitment="observed").model.F for rows in (records, half))
    assert found == approx(whole, rel=0.01)


def test_observed_clutches_keep_their_narrow_spread_where_the_mean_grows_with_size():
    """A clutch is 1 plus a binomial of 6, so the frequencies of all sizes together are too wide."""
    records = plants(mostly_one)
    chance = 1 / (1 + np.exp(-1.5 * (records["size"] - 2)))
    records["offspring"] = 1 + np.random.default_rng(1).binomial(6, chance)
    luck_in_clutches = ll.partition(by_size(records).model).variance["fecundity"]
    assert luck_in_clutches == approx(2.5 * np.mean(6 * chance * (1 - chance)), rel=0.08)
