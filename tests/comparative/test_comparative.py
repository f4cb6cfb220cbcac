import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats
from support.models import herb, random_model

import lifeluck as ll
from lifeluck.comparative import bootstrap, regressions, stochasticity
from lifeluck.comparative.correlations import correlations, species_correlations
from lifeluck.comparative.distributions import CLASS_COLUMNS, survey
from lifeluck.comparative.environments import environmental_luck
from lifeluck.comparative.shares import binned_quartiles, shares
from lifeluck.comparative.uncertainty import intervals


def named(model, model_id, **metadata):
    return model.replace(
        metadata={"model_id": str(model_id), "group": "animals", "kind": "mpm"} | metadata
    )


@pytest.fixture(scope="module")
def luck():
    about = ({"species": f"s{k % 20}", "order": f"o{k % 5}", "class": "Aves"} for k in range(80))
    return ll.luck_table(
        [named(random_model(k), k, **metadata) for k, metadata in enumerate(about)]
    )


def test_weighted_tau_is_scipy_on_the_resample(monkeypatch):
    monkeypatch.setattr(bootstrap, "PAIRS_AT_ONCE", 700)  # so that species straddle the chunks
    random = np.random.default_rng(0)
    x, y, species = random.integers(9, size=(3, 100))
    weights = random.integers(4, size=(5, 9))
    expected = [
        stats.kendalltau(np.repeat(x, w[species]), np.repeat(y, w[species]))[0] for w in weights
    ]
    assert bootstrap.weighted_taus(x, y, species, weights) == approx(expected)


def test_copies_of_a_species_do_not_narrow_the_interval(luck):
    once, tenfold = (
        bootstrap.species_interval(t, "lro_var", "lifespan_var", 500, 1)
        for t in (luck, pd.concat([luck] * 10))
    )
    assert tenfold[:3] == approx(once[:3]) and once.low < once.tau < once.high


def test_correlations_medians_and_holm(luck):
    table = species_correlations(luck, 200, 1)
    first, medians = table.iloc[0], luck.groupby("species")[["lifespan_var", "lro_var"]].median()
    assert (first.tau, first.p) == approx(tuple(stats.kendalltau(luck.lifespan_var, luck.lro_var)))
    assert first.tau == approx(correlations(luck).tau[0])
    assert first.tau_medians == approx(stats.kendalltau(*medians.T.to_numpy())[0])
    assert table.p_holm.min() == approx(45 * table.p.min(), abs=0) and len(table) == 45


def test_regressions_recover_a_planted_slope(luck):
    random = np.random.default_rng(0)
    species = random.normal(size=20)[np.arange(80) % 20]
    log_x = species + random.normal(0, 0.3, 80)
    planted = luck.assign(
        lifespan_var=10**log_x, lro_var=10 ** (0.5 * log_x + species + random.normal(0, 0.02, 80))
    )
    ordinary, mixed = (
        regressions.regressions(planted).iloc[0],
        regressions.mixed_models(planted, "order").iloc[0],
    )
    assert ordinary.slope == approx(np.polyfit(log_x, np.log10(planted.lro_var), 1)[0])
    assert ordinary.slope > 1.2  # confounded by species, which the mixed model sees through
    assert mixed.converged and mixed.slope == approx(0.5, abs=0.03)


def test_a_fit_that_does_not_converge_says_so(luck, monkeypatch):
    fit = regressions.MixedLM.fit
    monkeypatch.setattr(
        regressions.MixedLM, "fit", lambda self, method: fit(self, method=["nm"], maxiter=1)
    )
    row = regressions.mixed_models(luck, "order").iloc[0]
    assert not row.converged and np.isnan(row.slope) and "did not converge" in row.note


def test_too_few_models_get_a_note(luck):
    few = luck.iloc[:3]
    for table in (
        correlations(few),
        species_correlations(few, 100, 1),
        regressions.regressions(few),
        regressions.mixed_models(few, "order"),
    ):
        assert table.note.str.contains("too few").all()


def test_shares_and_their_quartiles(luck):
    assert shares(luck).filter(like="lro_mu3").sum(axis=1).to_numpy() == approx(1)
    lowest = luck.nsmallest(5, "lambda")
    first = binned_quartiles(luck).iloc[0]
    assert first["median"] == approx((lowest.lro_var_survival / lowest.lro_var).median())


def test_the_sixteen_outcomes_in_closed_form():
    """A juvenile stays with chance 0.5; an adult survives with chance 0.8."""
    row = stochasticity.outcomes([ll.Model([[0.5, 0], [0.2, 0.8]], [[0, 1], [0, 0]], 2)]).iloc[0]
    assert (row.maturity_mean, row.maturity_sd) == approx((2 * 3, 2 * 2**0.5))
    assert (row.generation_mean, row.generation_sd) == approx((2 * (2 + 4), 2 * (2 + 20) ** 0.5))
    assert (row.lro_mean, row.lro_ofs) == approx((2, row.lro_var / 4))


def test_principal_axes_are_eigenvectors_with_a_fixed_sign():
    values = np.random.default_rng(0).normal(size=(50, 6)).cumsum(axis=1)
    shares, axes, _ = stochasticity.principal_axes(values)
    assert np.corrcoef(values.T) @ axes.T == approx(axes.T * 6 * shares)
    assert stochasticity.principal_axes(-values[::-1])[1] == approx(axes)


def test_yearly_models_become_environments():
    models = [
        named(random_model(k), k, year=str(2000 + k % 4), site="a" if k < 5 else "b")
        for k in range(7)
    ]
    row = environmental_luck(models, 3, 0.5).set_index("outcome").loc["lro_raw"]
    expected = ll.partition(ll.Environments(models[:4], 0.5 * np.eye(4) + 0.125)).variance
    assert (row.model_ids, row.var_environment) == ("0 1 2 3", approx(expected["environment"]))
    assert "1 further" in row.note


def test_a_poisoned_model_is_a_row_with_a_reason():
    models = [
        herb(),
        herb().replace(F=herb().F * 1e300),
        herb(clutch="fixed"),
        ll.Model([[1]], [[1]]),
        herb(),
    ]
    table, luck = survey(models, 1e-8, 4095), ll.luck_table(models)
    assert table.gini[0] == table.gini[4] == approx(ll.distribution(herb()).gini)
    assert table.loc[0, list(CLASS_COLUMNS)].sum() == approx(1)
    assert (table.note[1:4] != "").all() and luck.note[1] and luck.note[3]
    assert luck.lro_var[0] == luck.lro_var[4] == ll.luck_table(herb()).lro_var[0]


def test_uncertainty_is_binomial_and_ignores_batches():
    models = [named(ll.Model([[0.6]], [[1]]), "a"), named(herb(), "b"), named(herb(), "c")]
    table = intervals(models, 400, 2000, seed=1)
    row = table.query("model_id == 'a' and measure == 'lifespan_mean'").iloc[0]
    assert [row.low, row.high] == approx(
        1 / (1 - stats.binom.ppf([0.025, 0.975], 400, 0.6) / 400), rel=0.01
    )
    apart = pd.concat([intervals([model], 400, 2000, seed=1) for model in models])
    pd.testing.assert_frame_equal(
        table.reset_index(drop=True), apart.reset_index(drop=True), check_exact=True
    )
