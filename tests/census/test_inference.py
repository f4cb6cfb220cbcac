"""Intervals and the test, in seeded studies whose truth is known."""

import itertools
import pickle

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from support.records import LAWS, STAGES, F, U, birds, trait_share

import lifeluck as ll
from lifeluck.base.measures import LUCK_COLUMNS
from lifeluck.census.beyond_luck import trait_shares
from lifeluck.census.resemblance import Resemblance

pytestmark = pytest.mark.filterwarnings("ignore::lifeluck.census.estimator.RecordsWarning")
CENSORED = {"cohorts": 6, "years": 8}


def resemblance(records):
    adult = (records.stage == "adult").astype(int)
    columns = (records.id, adult, records.offspring.astype(float), records.year)
    return Resemblance(*(column.to_numpy() for column in columns))


def test_intervals_cover_with_overdispersed_clutches_and_censoring():
    truth = ll.luck_table(ll.Model(U, F, clutch=ll.NegativeBinomial(1)))[list(LUCK_COLUMNS)].iloc[0]
    covered = []
    for seed in range(30):
        found = ll.fit(birds(seed, 300, law="overdispersed", **CENSORED)).intervals(100, seed)
        found = found.set_index("measure")
        covered.append((found.low - 1e-9 <= truth) & (truth <= found.high + 1e-9))
    coverage = pd.DataFrame(covered).mean()
    assert coverage.mean() > 0.92 and coverage.min() >= 0.8


def test_an_interval_is_as_wide_as_the_standard_error_of_complete_lives():
    """Of whole individuals: as they differ, resampling time steps would give too narrow a one."""
    records = birds(1, 2000, cv=1.5)
    fit = ll.fit(records, complete=True)
    found = fit.intervals(400).set_index("measure")
    assert found.equals(fit.intervals(400).set_index("measure")) and not found.note.any()
    lives = records.groupby("id").offspring
    for measure, totals in (("lifespan_mean", lives.size()), ("lro_raw_mean", lives.sum())):
        assert found.estimate[measure] == approx(totals.mean())
        assert found.high[measure] - found.low[measure] == approx(3.92 * totals.sem(), rel=0.15)


def test_the_intervals_are_those_of_the_public_draws():
    fit = ll.fit(birds(0, 200), complete=True)
    assert ll.intervals(fit.draws(40, seed=3), fit.model).equals(fit.intervals(40, seed=3))
    assert not fit.intervals(40, seed=4).equals(fit.intervals(40, seed=3))


def test_every_year_has_its_own_rates_but_the_recruits_of_all():
    """Recruits of year 1 are small, and those of year 2 large. No large one is seen in year 0."""
    rows = [(1, 0, "small", 1), (1, 1, "large", 2), (2, 0, "small", 3), (3, 1, "small", 0)]
    rows += [(3, 2, "large", 4), (4, 2, "large", 0), (5, 2, "large", 0), (6, 2, "large", 0)]
    records = pd.DataFrame(rows, columns=["id", "year", "stage", "offspring"])
    first, second, _ = ll.fit(records, complete=True).years().models
    assert first.birth.tolist() == second.birth.tolist() == [0.25, 0.75]
    assert first.U.tolist() == [[0, 0], [0.5, 0]] and second.U.tolist() == [[0, 0], [1, 0]]
    assert first.F.sum(axis=0) == approx([2, 1.2]) and second.F.sum(axis=0) == approx([0, 2])
    assert "large" in first.note and not second.note


def test_intervals_from_rare_transitions_say_that_they_are_unreliable():
    with pytest.warns(ll.RecordsWarning, match="unreliable.*only 8 individuals.*fewer than 5"):
        assert ll.fit(birds(3, 8), complete=True).intervals(20).note.all()


@pytest.mark.parametrize("law", LAWS)
def test_under_luck_alone_one_study_in_twenty_is_rejected(law):
    random, p = np.random.default_rng(0), []
    for seed in range(250):
        found = resemblance(birds(seed, 120, law=law, **CENSORED))
        p.append(found.p(found.permuted(59, random)))
    assert 0.015 < np.mean(np.array(p) <= 0.05) < 0.09


def test_p_is_that_of_every_permutation():
    individual, offspring = np.array([0, 0, 0, 1, 1, 2, 2]), np.array([3.0, 2, 3, 0, 1, 2, 0])

    def products(values):
        residual = np.array(values) - offspring.mean()
        return round(float((np.bincount(individual, residual) ** 2).sum()), 9)

    exact = np.mean([products(x) >= products(offspring) for x in itertools.permutations(offspring)])
    found = Resemblance(individual, np.zeros(7, int), offspring, np.arange(7))
    assert found.p(found.permuted(20_000, np.random.default_rng(0))) == approx(exact, abs=0.005)


def test_a_cv_of_35_percent_is_found_in_500_birds_and_its_share_is_estimated():
    fits = (ll.fit(birds(seed, 500, cv=0.35), complete=True) for seed in range(12))
    found = pd.concat(fit.beyond_luck(permutations=99).to_frame() for fit in fits)
    truth = trait_share(0.35)
    assert (found.p <= 0.05).mean() > 0.8 and found.trait_cv.mean() == approx(0.35, rel=0.1)
    assert found.trait_share.mean() == approx(truth, rel=0.2)
    assert ((found.low < truth) & (truth < found.high)).sum() >= 9


def test_the_detectable_share_is_found_in_four_studies_of_five():
    detectable = ll.fit(birds(0, 500), complete=True).beyond_luck().detectable_share
    cvs, random = np.linspace(0, 1, 200), np.random.default_rng(0)
    cv = np.interp(detectable, trait_share(cvs), cvs)
    studies = (resemblance(birds(seed, 500, cv)) for seed in range(100))
    assert np.mean([x.p(x.permuted(99, random)) <= 0.05 for x in studies]) == approx(0.8, abs=0.12)


def test_the_share_is_that_of_traits():
    """The fitted clutches are those of all together: here a gamma mixture of Poisson ones."""
    pooled = ll.Model(U, F, clutch=ll.NegativeBinomial(4))
    assert trait_shares([pooled], 0.25) == approx(trait_share(0.5))


def test_no_evidence_is_not_called_no_difference():
    for seed in range(4):
        found = ll.fit(birds(seed, 100), complete=True).beyond_luck(permutations=99)
        assert found.p > 0.05 and found.high > 0.005 and found.detectable_share > 0.005
        assert "does not show that individuals are alike" in found.verdict
    assert pickle.loads(pickle.dumps(found)).moments.equals(found.moments)


def test_breeding_in_alternate_years_is_not_called_luck():
    records = birds(0, 300, cv=0.3)
    records["offspring"] *= (records.year + records.id) % 2
    records["offspring"] += 3 * (records.stage == "adult") * ((records.year + records.id) % 2)
    found = ll.fit(records, complete=True).beyond_luck()
    assert found.p_regular == 0.001 and "hides lasting differences" in found.verdict


@pytest.mark.parametrize("cause", ["year", "site"])
def test_what_is_held_fixed_is_not_counted(cause):
    records = birds(0, 600, cohorts=20).assign(site=lambda rows: rows.id % 2)
    good = records.site if cause == "site" else records.year > 12
    records["offspring"] *= 1 + 2 * good
    fit = ll.fit(records, complete=True)
    assert fit.beyond_luck(allow_for=()).p == 0.001
    assert fit.beyond_luck(allow_for=(), within=cause).p > 0.05
    with pytest.raises(ll.InputError, match="within: there is no column 'plot'"):
        fit.beyond_luck(within="plot")


def test_offspring_that_go_with_survival_get_a_warning():
    records = birds(0, 600)
    records["offspring"] *= records.id.duplicated(keep="last")
    with pytest.warns(ll.RecordsWarning, match="Those that die have fewer offspring"):
        ll.fit(records, complete=True)


@pytest.mark.parametrize("lost", [0, 0.2])
def test_expected_lives_are_cut_short_as_the_observed_ones_were(lost):
    records = birds(0, 20_000, **CENSORED)
    records = records.assign(offspring=records.offspring.mask(records.index % 100 < 100 * lost))
    fit = ll.fit(records, stages=STAGES)
    assert fit.lives.observed.to_numpy() == approx(fit.lives.expected.to_numpy(), abs=0.008)
    assert fit.moments.observed_var.to_numpy() == approx(fit.moments.expected_var, rel=0.04)
    assert fit.moments.lives[0] == 20_000 and fit.moments.cut_short[0] > 3000


def test_no_expected_life_outlasts_the_study_though_no_recruit_lived_to_its_end():
    founders = birds(0, 300, years=7).query("year > 0")
    recruits = birds(1, 300, cohorts=6, years=7).query("year > id % 6 - 1 > 0")
    spans = recruits.groupby("id").year.transform("size")
    fit = ll.fit(pd.concat([founders, recruits[spans < 3].eval("id = id + 300")]))
    lifespans = fit.lives.query("outcome == 'lifespan'")
    assert lifespans.expected[lifespans.value < 5.5].sum() == approx(1)


def test_a_row_that_counts_individuals_is_as_sure_as_they_are():
    table = pd.DataFrame(
        {"stage": "adult", "fate": ["adult", "dead"], "offspring": 1, "count": 5000}
    )
    survival = [model.U[0, 0] for model in ll.fit(table).draws(200)]
    assert np.std(survival) == approx(0.5 / 100, rel=0.2)
