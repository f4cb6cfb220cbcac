import numpy as np
import pytest
from pytest import approx
from scipy import stats
from support import studies
from support.models import herb
from support.studies import BOOTSTRAP

import lifeluck as ll
from lifeluck.comparative import demographic_outcomes, ordination
from lifeluck.comparative.demographic_outcomes import SIXTEEN
from lifeluck.comparative.distributions import CLASS_COLUMNS, survey
from lifeluck.comparative.make_up import make_up
from lifeluck.comparative.shares import binned_quartiles, quantiles, shares
from lifeluck.comparative.summary import summary


@pytest.fixture
def luck():
    return studies.luck()


@pytest.fixture(scope="module")
def outcomes():
    return demographic_outcomes.outcomes(
        [record.model() for record in studies.kept(studies.records())]
    )


def resamples_of(table):
    draws = BOOTSTRAP.of(table.species)
    return [table.loc[table.index.repeat(w @ draws.members)] for w in draws.weights]


def test_shares_and_their_quartiles(luck):
    assert shares(luck).filter(like="lro_mu3").sum(axis=1).to_numpy() == approx(1)
    lowest = luck.sort_values("lambda").iloc[: binned_quartiles(luck).n[0]]
    expected = np.percentile(lowest.lro_var_survival / lowest.lro_var, [25, 50, 75])
    assert binned_quartiles(luck).loc[0, ["q25", "median", "q75"]].tolist() == approx(expected)
    assert binned_quartiles(luck).x_median[0] == lowest["lambda"].median()
    assert quantiles(luck).set_index("measure").p95.lro_var == approx(
        np.percentile(luck.lro_var, 95)
    )


def test_the_summary_by_model_and_by_species(luck):
    luck = luck.assign(lro_skew_birth=np.where(luck.index < 8, -1e22, 0))
    key = luck[["source", "model_id"]]
    steps = np.where(luck.index >= len(luck) - 3, "not immortal", "")
    tables = {
        "luck": luck,
        "screening": luck.assign(corrected=luck.index < 2, step=steps),
        "flags": key.iloc[[0, 0, 5]],
        "distributions": key.assign(p_zero=1 - luck.p_breed, gini=0.5, top1_share=np.nan)[::-1],
        "environments": luck.assign(model_ids="1 2", outcome="lro")
        .assign(var_environmental_share=luck["lambda"])
        .drop(columns="model_id"),
    }
    table = summary(tables, BOOTSTRAP).set_index("measure")
    share = luck.lro_var_survival / luck.lro_var
    expected = {
        "species": 20,
        "flagged": 2,
        "immortal_corrected": 2,
        "immortal_dropped": 3,
        "immortal": 5,
        "median_share_lro_var_survival_shrinking": share[luck["lambda"] < 1].median(),
        "lro_skew_birth_under_1_percent": 1,
        "lro_skew_birth_under_1_percent_in_size": 1 - 8 / len(luck),
        "lro_skew_below_poisson": 0,
        "median_share_lro_var_lead": (share - luck.lro_var_fecundity / luck.lro_var).median(),
        "median_share_lro_var_survival": share.median(),
        "median_share_lro_var_survival_growing": share[luck["lambda"] > 1].median(),
        "species_median_share_lro_var_survival": share.groupby(luck.species).median().median(),
        "species_median_p_zero": 1 - luck.groupby("species").p_breed.median().median(),
        "median_environment_share": luck["lambda"].median(),
    }
    assert table.value[list(expected)].to_dict() == approx(expected)
    fractions = [(rows.lifespan_skew >= 2).mean() for rows in resamples_of(luck)]
    row = table.loc["lifespan_skew_at_least_2"]
    assert (row.low, row.high) == approx(np.percentile(fractions, [2.5, 97.5], method="weibull"))


def test_the_make_up_counts_models_and_species(luck):
    classes = ["Mammalia"] * 6 + ["Insecta", "Insecta", "Actinopterygii", ""]
    table = luck.iloc[:10].assign(species=list("aaaaaabcde"), **{"class": classes})
    found = make_up(table, BOOTSTRAP).set_index("taxon")[
        ["n", "share", "n_species", "species_share"]
    ]
    assert found.loc["Mammalia"].tolist() == approx([6, 0.6, 1, 0.2])
    assert found.share[["vertebrates", "bony fish", "unknown"]].tolist() == approx([0.7, 0.1, 0.1])


def test_the_sixteen_outcomes_in_closed_form():
    """A juvenile stays with chance 0.5; an adult survives with chance 0.8."""
    row = demographic_outcomes.outcomes(
        [ll.Model([[0.5, 0], [0.2, 0.8]], [[0, 1], [0, 0]], 2)]
    ).iloc[0]
    assert (row.maturity_mean, row.maturity_sd) == approx((2 * 3, 2 * 2**0.5))
    assert (row.generation_mean, row.generation_sd) == approx((2 * (2 + 4), 2 * (2 + 20) ** 0.5))
    assert (row.lro_mean, row.lro_ofs) == approx((2, row.lro_var / 4))
    assert (row.parity, row.maturity_cv) == approx((22**0.5 / 6, 2**0.5 / 3))
    # Juveniles stay 2 ± √2 steps, and the 40% who mature live another 5 ± √20.
    sd = 2 * (2 + 0.4 * 20 + 0.4 * 0.6 * 25) ** 0.5
    assert (row.longevity_mean, row.longevity_sd, row.longevity_cv) == approx((8, sd, sd / 8))


def test_the_classes_of_an_annuals_poisson_clutch():
    row = survey([ll.Model([[0]], [[6]])], 1e-9, 1000).iloc[0]
    assert (row.p_zero, row.p_from_0, row.p_from_4) == approx(stats.poisson.pmf([0, 0, 4], 6))
    assert row.p_from_7 == approx(stats.poisson.pmf([7, 8, 9], 6).sum())


@pytest.mark.parametrize("census", ["pre", "post"])
def test_short_distributions_together_are_those_of_each_model_alone(census):
    clutches = [0.1, 0.5, 1, 30]
    models = [
        ll.Model([[0.2, 0], [0.3, 0.6]], [[0, f], [0, 0]], 2, census=census) for f in clutches
    ]
    table = survey(models, 1e-6, 4095)
    for row, model in zip(table.itertuples(), models, strict=True):
        alone = ll.distribution(model, tail=1e-6, cap=4095)
        assert (row.max_count, row.bimodal) == (len(alone.pmf) - 1, alone.bimodal)
        assert (row.p_zero, row.gini, row.top1_share, row.p_die_before_breeding_stage) == approx(
            (alone.p_zero, alone.gini, alone.top_share(), 0.5 / 0.8)
        )
    assert survey(models[:1], 1e-6, 4095).iloc[0].equals(table.iloc[0])


def test_table_1_and_pearson_on_logarithms(outcomes):
    row = demographic_outcomes.quantile_table(outcomes, BOOTSTRAP).iloc[1]
    levels = ["q2.5", "q25", "median", "q75", "q97.5"]
    assert row[levels].tolist() == approx(np.percentile(outcomes.lro_var, [2.5, 25, 50, 75, 97.5]))
    assert row.q25 < row.median_low < row["median"] < row.median_high < row.q75
    signed = outcomes.assign(lro_skew=outcomes.lro_skew - 3)
    table = demographic_outcomes.pearson(signed).set_index(["x", "y"])[["r", "p"]]
    mean, variance = np.log(signed.lro_mean), np.log(signed.lro_var)
    assert table.loc["lro_mean", "lro_var"].tolist() == approx(list(stats.pearsonr(mean, variance)))
    assert table.r["lro_mean", "lro_skew"] == approx(np.corrcoef(mean, signed.lro_skew)[0, 1])


def test_table_4_splits_the_variance(outcomes):
    def parts(rows):
        within, between = (rows.longevity_sd**2).mean(), rows.longevity_mean.var()
        return within, between, between / (within + between)

    longevity, lro = demographic_outcomes.variance_components(outcomes, BOOTSTRAP).itertuples()
    assert (longevity.within, longevity.between, longevity.k) == approx(parts(outcomes))
    assert (lro.within, lro.between) == approx((outcomes.lro_var.mean(), outcomes.lro_mean.var()))
    ks = [parts(rows)[2] for rows in resamples_of(outcomes)]
    assert (longevity.k_low, longevity.k_high) == approx(
        np.percentile(ks, [2.5, 97.5], method="weibull")
    )


def test_principal_axes_are_eigenvectors_with_a_fixed_sign():
    values = np.random.default_rng(0).normal(size=(50, 6)).cumsum(axis=1)
    shares, axes, _ = ordination.principal_axes(values)
    assert np.corrcoef(values.T) @ axes.T == approx(axes.T * 6 * shares)
    assert ordination.principal_axes(-values[::-1])[1] == approx(axes)


def test_intervals_and_influence_of_axes_against_doing_them_again(outcomes):
    def axes(rows):
        return ordination.principal_axes(rows[list(SIXTEEN)].to_numpy())[:2]

    tables, whole = ordination.pca(outcomes, BOOTSTRAP), axes(outcomes)[1]
    again = [axes(rows) for rows in resamples_of(outcomes)]
    second = tables["pca_variance"].iloc[1]
    assert (second.low, second.high) == approx(
        np.percentile([s[1] for s, _ in again], [2.5, 97.5], method="weibull")
    )
    loadings = [a[0, 2] * np.sign(a[0] @ whole[0]) for _, a in again]
    row = tables["table2"].iloc[2]
    assert (row.pc1_low, row.pc1_high) == approx(
        np.percentile(loadings, [2.5, 97.5], method="weibull")
    )
    without = np.array([axes(outcomes.drop(k))[1][2] for k in outcomes.index])
    worst, found = np.abs(without @ whole[2]).argmin(), tables["pca_influence"].query("axis == 3")
    assert set(found.model_id) == {outcomes.model_id[worst]}
    assert abs(found.loading @ without[worst]) == approx(1)
    assert found.cosine.iloc[0] == approx(abs(without[worst] @ whole[2]))


@pytest.mark.parametrize("count", [0, 3])
def test_too_few_outcomes_get_a_note(outcomes, count):
    few = outcomes.iloc[:count]
    for table in (
        demographic_outcomes.variance_components(few, BOOTSTRAP),
        ordination.pca(few, BOOTSTRAP)["pca_variance"],
    ):
        assert table.note.str.contains("too few").sum() == len(table) >= bool(count)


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
