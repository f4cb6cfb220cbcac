"""Drift, against Hill's formula, AgeNe, enumeration and simulated populations."""

import itertools

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from support import SHARED
from support.models import herb, random_model

import lifeluck as ll

U = np.array([[0.2, 0, 0], [0.3, 0.4, 0.1], [0, 0.3, 0.75]])
F = np.array([[0, 0.3, 1.2], [0, 0, 0.2], [0, 0, 0]])
LAWS = ["poisson", "negative_binomial:0.7", ll.Breeding([0, 0.5, 0.8])]


def eigenvectors(model):
    roots, right = np.linalg.eig(model.U + model.F)
    k = roots.real.argmax()
    w = right[:, k].real / right[:, k].real.sum()
    v = np.linalg.inv(right)[k].real
    return roots[k].real, w, v / (v @ w)


def test_poisson_clutches_by_the_closed_form_with_a_step_of_two_years():
    model = ll.Model(U, F, interval=2)
    root, w, v = eigenvectors(model)
    s = U.sum(axis=0)
    survival = (v @ U) ** 2 * (1 - s) / s
    growth = v**2 @ U - (v @ U) ** 2 - survival
    found = ll.drift(model)
    assert found.by_stage["fecundity"].tolist() == approx(w * (v**2 @ F))
    assert found.by_stage["survival"].tolist() == approx(w * survival)
    assert found.by_stage["growth"].tolist() == approx(w * growth)
    assert found.by_stage["total"].sum() == approx(sum(found.parts.values()))
    assert found.generation_time == approx(2 * root / (v @ F @ w))
    assert [found.demographic_variance, found.ne_over_n, found.ne_over_adults] == approx(
        [0.537935, 0.391762, 0.703163], abs=1e-6
    )
    assert ll.drift(model, stationary=True).ne_over_adults == approx(0.530405, abs=1e-6)


@pytest.mark.parametrize("census", ["pre", "post"])
def test_a_table_of_clutches_by_listing_every_outcome(census):
    table = np.array([[1, 0.6, 0.1], [0, 0.1, 0.3], [0, 0.3, 0.6]])
    stages = np.array([[1, 1, 0.75], [0, 0, 0.25], [0, 0, 0]])
    breeds = U.sum(axis=0) if census == "post" else 1
    law = ll.ClutchTable(table)
    model = ll.Model(U, stages * law.mean * breeds, clutch=law, census=census)
    _, w, v = eigenvectors(model)
    expected = 0
    for j in range(3):
        outcomes = []
        for fate, count in itertools.product(range(4), range(3)):
            dies = fate == 3
            chance = (1 - U[:, j].sum() if dies else U[fate, j]) * table[count, j]
            for young in map(list, itertools.product(range(3), repeat=count)):
                value = v[young].sum() + (0 if dies else v[fate])
                lost = dies and census == "post"
                outcomes.append((chance * stages[young, j].prod(), 0 if lost else value))
        chances, values = np.transpose(outcomes)
        expected += w[j] * (chances @ values**2 - (chances @ values) ** 2)
    assert ll.drift(model).demographic_variance == approx(expected)


def next_year(model, counts, random):
    """One time step of many populations, whose clutches are Poisson or negative binomial."""
    fates = np.vstack([model.U, 1 - model.U.sum(axis=0)])
    after = np.zeros_like(counts)
    for j in range(model.n_stages):
        moved = random.multinomial(counts[:, j], fates[:, j])[:, :-1]
        parents, mean = counts[:, j], model.F[:, j]
        if model.census == "post":
            parents, mean = moved.sum(axis=1), mean / model.U[:, j].sum()
        if isinstance(model.clutch, ll.NegativeBinomial):
            parents = random.gamma(parents * model.clutch.size, 1 / model.clutch.size)
        after += moved + random.poisson(np.outer(parents, mean))
    return after


@pytest.mark.parametrize("census", ["pre", "post"])
@pytest.mark.parametrize("clutch", LAWS[:2])
def test_an_allele_drifts_in_simulated_populations_as_ne_says(census, clutch):
    """In a year, a haploid allele's frequency gains the variance p (1 - p) / (Ne T)."""
    model = ll.Model(U, F, clutch=clutch, census=census)
    _, w, v = eigenvectors(model)
    random = np.random.default_rng(1)
    half = np.tile(np.round(2000 * w).astype(int), (40_000, 1))
    one, other = (next_year(model, half, random) @ v for _ in range(2))
    found = ll.drift(model)
    ne = 0.25 / (one / (one + other)).var() / found.generation_time
    assert found.ne_over_n == approx(ne / 4000, rel=0.025)


@pytest.mark.parametrize("census", ["pre", "post"])
@pytest.mark.parametrize("clutch", LAWS)
def test_a_stationary_population_follows_hill(census, clutch):
    model = ll.Model(U, np.diag([1, 0, 0]) @ F, clutch=clutch, census=census)
    still = model.replace(F=model.F / ll.life_history(model).r0[0])
    row = ll.luck_table(still).iloc[0]
    hill = row.generation_time / row.lro_raw_var / row.lifespan_mean
    assert ll.drift(model, stationary=True).ne_over_n == approx(hill)
    assert ll.drift(model, male=model).ne_over_n == approx(hill)


def leslie(survival, fecundity):
    matrix = np.zeros((len(survival),) * 2)
    matrix[0] = fecundity
    return ll.Model(np.diag(np.asarray(survival)[:-1], -1), matrix)


def test_two_sexes_by_hand():
    """Annual females; males live two years, and those that reach the second sire all young."""
    found = ll.drift(ll.Model([[0]], [[3]]), male=leslie([0.5, 0], [0, 7]))
    generation, variance, individuals, adults = (1 + 2) / 2, (1 + 2) / 2, (1 + 1.5) / 2, 0.75
    assert found.ne_over_n == approx(generation / variance / individuals)
    assert found.ne_over_adults == approx(generation / variance / adults)
    assert found.by_stage["sex"].tolist() == ["female", "male", "male"]


@pytest.mark.skipif(not SHARED.exists(), reason="needs AgeNe's values in ../shared")
def test_agene():
    tables = pd.read_csv(SHARED / "reference/agene_life_tables.csv").groupby(["species", "sex"])
    for row in pd.read_csv(SHARED / "reference/agene_values.csv").itertuples():
        sexes = (tables.get_group((row.species, sex)) for sex in ("female", "male"))
        female, male = (leslie(table.survival, table.fecundity) for table in sexes)
        found = ll.drift(female, male=male)
        assert found.ne_over_n == approx(row.Ne / row.N_total, rel=1e-8)
        assert found.generation_time == approx(row.generation_length, rel=1e-8)


NO_ANSWER = {
    "nobody breeds": ll.Model(U, 0 * F),
    "no unique stable": ll.Model(np.kron(np.eye(2), U), np.kron(np.eye(2), F)),
    "no offspring that add": ll.Model([[0.1, 0], [0.2, 0.9]], [[0.1, 0], [0, 0]]),
    "without environments": ll.Environments.equally_likely([herb(), herb()]),
    "or traits": ll.Traits([herb(), herb()], [1, 1]),
}


@pytest.mark.parametrize("reason", NO_ANSWER)
def test_no_answer_is_an_error_or_a_row_with_its_reason(reason):
    with pytest.raises(ll.InputError, match=reason):
        ll.drift(NO_ANSWER[reason])
    table = ll.drift_table([NO_ANSWER[reason], ll.Model(U, F)])
    assert reason in table.note[0] and np.isnan(table.ne_over_n[0])
    assert table.note[1] == "" and table.ne_over_n[1] == approx(0.391762)


def test_like_parts_of_which_one_feeds_the_other_have_no_unique_stable_population():
    moves = np.kron(np.eye(2), U)
    moves[3, 0] = 0.1
    with pytest.raises(ll.InputError, match="no unique"):
        ll.drift(ll.Model(moves, np.kron(np.eye(2), F)))


def test_caveats():
    assert "periodic" in ll.drift(leslie([0.5, 0], [0, 2])).note
    assert ll.drift(ll.Model([[0]], [[1]], clutch="fixed")).ne_over_n == np.inf
    with pytest.raises(ll.InputError, match="cannot be made stationary"):
        ll.drift(ll.Model([[0, 0], [0.1, 0]], [[0, 0.9], [0, 0]], clutch="bernoulli"), True)


def test_the_table_repeats_each_model_alone():
    laws = ["poisson", "negative_binomial:2", "bernoulli"]
    models = [random_model(seed, clutch=laws[seed % 3], interval=2) for seed in range(12)]
    for model, row in zip(models, ll.drift_table(models).itertuples(), strict=True):
        alone = ll.drift(model)
        assert row.ne_over_adults == approx(alone.ne_over_adults)
        assert row.generation_time == approx(alone.generation_time)
        assert row.demographic_variance_growth == approx(alone.parts["growth"])
        assert row.p_lineage_extinct == approx(ll.extinction(model).probability)
        if not row.note:
            assert row.ne_over_n_stationary == approx(ll.drift(model, True).ne_over_n)
